/** An SVG picture, and the marks drawn on it. Lengths are in units: pixels, until full screen. */

import { patch, svg } from "./dom.js";

const UNITS_PER_EM = 14;

/** @typedef {ReturnType<typeof createPicture>} Picture */

/**
 * A picture as large as CSS makes it. Call measure(), then draw(...marks), on every redraw.
 * @param {string} name what a screen reader says
 * @param {string} className
 */
export function createPicture(name, className = "") {
  const marks = svg("g", { "aria-hidden": true });
  const attributes = { class: `cg-picture ${className}`, role: "group", "aria-label": name };
  const behind = svg("g", { "aria-hidden": true });
  const node = svg("svg", attributes, behind, marks);
  let drawnFrom = "";
  const picture = {
    node,
    width: 600,
    height: 340,
    zoom: 1,
    measure() {
      const box = node.getBoundingClientRect();
      if (box.width && box.height) {
        picture.zoom = parseFloat(getComputedStyle(node).fontSize) / UNITS_PER_EM;
        picture.width = box.width / picture.zoom;
        picture.height = box.height / picture.zoom;
      }
      const viewBox = `0 0 ${picture.width} ${picture.height}`;
      if (node.getAttribute("viewBox") !== viewBox) node.setAttribute("viewBox", viewBox);
      return { width: picture.width, height: picture.height };
    },
    /** @param {...import("./dom.js").Child} children */
    draw: (...children) => patch(marks, ...children),
    /**
     * Marks behind the others, which are made again only when what they depend on changes.
     * @param {unknown[]} inputs
     * @param {() => import("./dom.js").Child[]} make
     */
    backdrop(inputs, make) {
      const now = JSON.stringify(inputs);
      if (now !== drawnFrom) patch(behind, ...make());
      drawnFrom = now;
    },
    /**
     * Where a pointer is, in units.
     * @param {MouseEvent} event
     */
    locate({ clientX, clientY }) {
      const { left, top } = node.getBoundingClientRect();
      return [(clientX - left) / picture.zoom, (clientY - top) / picture.zoom];
    },
  };
  return picture;
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * Points as they stand in a path's d.
 * @param {number[][]} points
 */
export const coordinates = (points) =>
  points.map(([x, y]) => `${Math.round(x * 100) / 100},${Math.round(y * 100) / 100}`).join(" ");

/**
 * @param {number[][]} points
 * @param {string} className such as "cg-x cg-dashed"
 */
export const line = (points, className) =>
  svg("polyline", { points: coordinates(points), class: `cg-line ${className}` });

/**
 * @param {number[]} point
 * @param {string} className
 */
export const dot = ([cx, cy], className, r = 4) =>
  svg("circle", { cx, cy, r, class: `cg-dot ${className}` });

/**
 * @param {number[]} from
 * @param {number[]} to
 * @param {string} className
 */
export function arrow(from, to, className) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length < 1) return null;
  const size = Math.min(11, length) / length;
  const [dx, dy] = [(to[0] - from[0]) * size, (to[1] - from[1]) * size];
  const neck = [to[0] - dx, to[1] - dy];
  const barbs = [0.42, -0.42].map((side) => [neck[0] + side * dy, neck[1] - side * dx]);
  const head = svg("polygon", { points: coordinates([to, ...barbs]), class: "cg-solid" });
  return svg("g", { class: `cg-arrow ${className}` }, line([from, neck], ""), head);
}

/**
 * Round numbers between two ends: at most about `count` of them.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 */
export function ticks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const gap = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / gap);
  const length = Math.floor(high / gap) - first + 1;
  return Array.from({ length }, (_, k) => Number(((first + k) * gap).toPrecision(12)));
}
