/** The plane of a 2 × 2 system on screen: equal axes, a grid, contours and angles. */

import { along, inner, minus, norm, scaled, times } from "./cg.js";
import { svg } from "./dom.js";
import { coordinates, line, ticks } from "./picture.js";
import { degreesBetween, eigen, energy, solve, unit } from "./quadratic.js";
import { format } from "./text.js";

/** @typedef {ReturnType<typeof fitPlane>} Plane */

const MARGIN = 44;
const FAR = 1e5;
const SHADED_RINGS = 6;
const MOST_RINGS = 18;
const numberSpots = new WeakMap();

/**
 * A view that shows some points, after a linear map, at one scale on both axes.
 * @param {number[][]} points
 * @param {{width: number, height: number}} size
 * @param {number[][]} map
 */
export function fitPlane(
  points,
  { width, height },
  map = [[1, 0], [0, 1]],
) {
  const columns = [0, 1].map((axis) => points.map((point) => times(map, point)[axis]));
  const [low, high] = [Math.min, Math.max].map((end) => columns.map((values) => end(...values)));
  const [centre, span] = [scaled(0.5, along(low, 1, high)), minus(high, low)];
  const room = [width, height].map((length) => Math.max(length - 2 * MARGIN, MARGIN));
  const scale = Math.min(room[0] / span[0], room[1] / span[1]);
  /** @type {(v: number[]) => number[]} */
  const flip = ([x, y]) => [x, -y];
  /** @type {(point: number[]) => number[]} */
  const toWorld = (point) =>
    solve(map, along(centre, 1 / scale, flip(minus(point, [width / 2, height / 2]))));
  return {
    width,
    height,
    toWorld,
    corners: [[0, 0], [width, 0], [width, height], [0, height]].map(toWorld),
    /** @type {(point: number[]) => number[]} */
    toScreen(point) {
      const offset = flip(minus(times(map, point), centre));
      return along([width / 2, height / 2], Math.min(scale, FAR / norm(offset)), offset);
    },
    /** @type {(v: number[]) => number[]} a vector on screen, rather than a place */
    vector: (v) => scaled(scale, flip(times(map, v))),
    /** @type {(point: number[]) => number[]} the round numbers within a pixel of a place */
    pick(point) {
      const grain = 10 ** Math.floor(Math.log10(1 / scale));
      return toWorld(point).map((value) => tidy(Math.round(value / grain) * grain));
    },
  };
}

/** @type {(value: number) => number} drops the rounding noise from a short decimal */
export const tidy = (value) => Number(value.toPrecision(14));

/**
 * Grid lines to go under the contours, and their numbers to go over them, at `spots`.
 * @param {Plane} plane
 * @param {boolean} numbered
 */
export function grid({ corners, toScreen, width, height }, numbered) {
  const columns = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  const [low, high] = [Math.min, Math.max].map((end) => columns.map((values) => end(...values)));
  const [first, second] = ticks(0, Math.min(...minus(high, low)), 5);
  const gap = second - first;
  const lines = [];
  const numbers = [];
  const spots = [];
  for (const axis of [0, 1]) {
    const start = Math.ceil(low[axis] / gap);
    for (let k = 0; k < 60 && (start + k) * gap < high[axis]; k++) {
      const value = tidy((start + k) * gap);
      const ends = [low, high].map((end) => toScreen(axis ? [end[0], value] : [value, end[1]]));
      lines.push(line(ends, value ? "cg-plane-grid" : "cg-plane-grid cg-axis"));
      const [x, y] = axis ? [4, ends[0][1] + 4] : [ends[0][0], height - 5];
      const text = format(value, 6);
      const room = axis ? y > 14 && y < height - 22 : x > 30 && x < width - 4 * text.length - 4;
      const sparse = axis || text.length < 6 || (start + k) % 2 === 0;
      const place = { x, y, class: "cg-tick", "text-anchor": axis ? "start" : "middle" };
      if (!(numbered && room && sparse)) continue;
      numbers.push(svg("text", place, text));
      spots.push([[axis ? x + 5 * text.length : x, y - 4]]);
    }
  }
  return { lines: svg("g", {}, ...lines), numbers: svg("g", {}, ...numbers), spots };
}

/**
 * Draw a system's contours and grid behind a picture's marks, if they have changed.
 * @param {import("./picture.js").Picture} picture
 * @param {Plane} plane
 * @param {{A: number[][], b: number[]}} system
 * @param {number} radius
 * @param {boolean} numbered
 * @returns {number[][][]} the places of the grid's numbers, for labels to keep off
 */
export function drawBackdrop(picture, plane, { A, b }, radius, numbered) {
  picture.backdrop([A, b, radius, numbered, plane.corners, plane.width], () => {
    const { lines, numbers, spots } = grid(plane, numbered);
    numberSpots.set(picture, spots);
    return [contours(plane, A, solve(A, b), radius), lines, numbers];
  });
  return numberSpots.get(picture);
}

/**
 * The curve eᵀAe = ±radius² around a centre: an ellipse, or on a saddle four hyperbolas.
 * Filled, it covers the places that are lower than both the curve and, on a saddle, the centre.
 * @param {Plane} plane
 * @param {number[][]} A
 * @param {number[]} centre
 * @param {number} radius
 * @param {string} className
 */
export function contour(plane, A, centre, radius, className) {
  const { values, vectors } = eigen(A);
  const [u, v] = vectors.map((w, k) =>
    plane.vector(scaled(radius / Math.abs(values[k]) ** 0.5, w)),
  );
  const middle = plane.toScreen(centre);
  /** @type {(a: number, b: number) => number[]} */
  const at = (a, b) => along(along(middle, a, u), b, v);
  if (values[0] * values[1] > 0) {
    const k = 0.5523; // a cubic with handles this long is a quarter of a circle
    const arcs = [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ].flatMap(([c, s]) => [at(c - k * s, s + k * c), at(k * c - s, k * s + c), at(-s, c)]);
    const outside = values[0] < 0 ? `M-9-9H${plane.width + 9}V${plane.height + 9}H-9Z` : "";
    const d = `M${coordinates([at(1, 0)])}C${coordinates(arcs)}Z${outside}`;
    return svg("path", { d, class: className });
  }
  const diagonal = norm([plane.width, plane.height]);
  const reach = Math.asinh(diagonal / Math.max(norm(u), norm(v)));
  const ts = Array.from({ length: 41 }, (_, k) => (k / 20 - 1) * reach);
  const lower = [1, -1].map((side) => {
    const branch = ts.map((t) => at(side * Math.cosh(t), Math.sinh(t)));
    const beyond = [branch[40], branch[0]].map((end) => along(end, side * diagonal, unit(u)));
    return `M${coordinates([...branch, ...beyond])}Z`;
  });
  const higher = [1, -1].map(
    (side) => `M${coordinates(ts.map((t) => at(Math.sinh(t), side * Math.cosh(t))))}`,
  );
  return svg(
    "g",
    {},
    svg("path", { d: lower.join(""), class: className }),
    svg("path", { d: higher.join(""), class: "cg-contour" }),
  );
}

/**
 * The contours that fill the view, bluer where it is lower. The second has the given radius.
 * @param {Plane} plane
 * @param {number[][]} A
 * @param {number[]} centre
 * @param {number} radius
 */
export function contours(plane, A, centre, radius) {
  const { values } = eigen(A);
  const farthest = Math.max(...plane.corners.map((corner) => energy(A, minus(corner, centre))));
  // On a saddle the shading begins at the two level lines through the centre.
  const level = () => contour(plane, A, centre, radius / 1e3, "cg-contour cg-shaded cg-falling");
  const rings = values[0] * values[1] > 0 ? [] : [level()];
  for (let k = 1; k <= (values[0] * values[1] > 0 ? MOST_RINGS : MOST_RINGS / 2); k++) {
    const size = radius * (k / 2) ** 1.2;
    if (values[0] > 0 && k > SHADED_RINGS && size ** 2 > farthest) break;
    const shade = k > SHADED_RINGS ? "" : values[0] > 0 ? "cg-shaded" : "cg-shaded cg-falling";
    rings.push(contour(plane, A, centre, size, `cg-contour ${shade}`));
  }
  return svg("g", {}, ...rings);
}

/**
 * The mark between two directions on screen: a square if they are perpendicular, or else an arc.
 * @param {number[]} at
 * @param {number[]} first
 * @param {number[]} second
 */
export function angleMark(at, first, second) {
  const [u, v] = [unit(first), unit(second)];
  if (Math.abs(inner(u, v)) < 1e-6) {
    const corner = [u, along(u, 1, v), v].map((offset) => along(at, 13, offset));
    return line(corner, "cg-angle cg-right-angle");
  }
  const sweep = u[0] * v[1] - u[1] * v[0] > 0 ? 1 : 0;
  const [from, to] = [u, v].map((w) => coordinates([along(at, 18, w)]));
  return svg("path", { d: `M${from}A18 18 0 0 ${sweep} ${to}`, class: "cg-line cg-angle" });
}

/**
 * An angle in words, which says 90° only of a right angle.
 * @param {number[]} u
 * @param {number[]} v
 */
export function angleText(u, v) {
  const degrees = degreesBetween(u, v);
  const gap = Math.abs(degrees - 90);
  if (gap < 1e-4) return "90°";
  return gap < 0.05 ? "nearly 90°" : `${degrees.toFixed(gap < 1 ? 1 : 0)}°`;
}
