/** Drawing things in space: glass surfaces, and lines that grow fainter behind them. */

import { along, minus, norm, scaled } from "../_shared/cg.js";
import { svg } from "../_shared/dom.js";
import { arrow, coordinates } from "../_shared/picture.js";
import { unit } from "../_shared/quadratic.js";
import { between, combine, corners, pieces, ring, silhouette } from "./space.js";

/** @import { Oval, Slab, Vector } from "./space.js" */
/** @typedef {ReturnType<typeof createPen>} Pen */

const SAMPLES = 12;
const PARALLELS = [-60, -30, 0, 30, 60].map((degrees) => (degrees * Math.PI) / 180);
const DOT = 7;
const CELLS = 10;
const SHADES = [0, 0.3, 0.62, 0.86, 1];

/**
 * The light on a unit sphere, which each ellipsoid stretches to its own outline.
 * @param {string} id
 */
export const shading = (id) =>
  svg(
    "radialGradient",
    { id, cx: 0.5, cy: 0.5, r: 0.5, fx: 0.36, fy: 0.26, class: "cg-shading" },
    ...SHADES.map((offset) => svg("stop", { offset })),
  );

/**
 * @param {import("./view.js").Lens} lens
 * @param {(place: Vector) => boolean} hidden
 * @param {string} shadingId
 */
export function createPen(lens, hidden, shadingId) {
  /** @type {(lines: Vector[][]) => string} */
  const outline = (lines) => lines.map((line) => `M${coordinates(line.map(lens.toScreen))}`).join("");

  /**
   * @param {ReturnType<typeof pieces>} all
   * @param {string} className
   */
  function stroke(all, className) {
    const paths = [true, false].map((behind) => {
      const d = outline(all.filter((piece) => piece.hidden === behind).map(({ points }) => points));
      return svg("path", { d, class: behind ? "cg-behind" : null });
    });
    return svg("g", { class: `cg-line ${className}` }, ...paths);
  }

  /** @type {(from: Vector, to: Vector) => ReturnType<typeof pieces>} */
  function segment(from, to) {
    const samples = Array.from({ length: SAMPLES + 1 }, (_, k) => between(from, to, k / SAMPLES));
    return pieces(samples, hidden).map(({ hidden, points }) => ({
      hidden,
      points: [points[0], points[points.length - 1]],
    }));
  }
  /** @type {(all: Vector[][], className: string) => SVGElement} */
  const curves = (all, className) => stroke(all.flatMap((line) => pieces(line, hidden)), className);
  /** @type {(all: Vector[][], className: string) => SVGElement} */
  const lines = (all, className) =>
    stroke(all.flatMap((line) => line.slice(1).flatMap((to, k) => segment(line[k], to))), className);
  /** @type {(points: Vector[], className: string) => SVGElement} */
  const fill = (points, className) => svg("path", { d: `${outline([points])}Z`, class: className });

  /** @param {Oval} solid */
  function glass({ centre, arms }) {
    const matrix = [...silhouette(arms.map(lens.vector)).flat(), ...lens.toScreen(centre)];
    const ball = svg("circle", { r: 1, transform: `matrix(${matrix})`, fill: `url(#${shadingId})` });
    const [u, v, middle] = [0, 2, 4].map((k) => matrix.slice(k, k + 2));
    const rim = `M${coordinates(ring({ centre: middle, arms: [u, v] }))}Z`;
    const veil = svg("circle", { r: 1, transform: `matrix(${matrix})`, class: "cg-veil" });
    const edge = svg("path", { d: rim, class: "cg-line cg-rim" });
    return svg("g", {}, veil, ball, edge);
  }

  /** @param {Oval} solid drawn like a globe, with its longest axis from pole to pole */
  function mesh({ centre, arms: [pole, u, v] }) {
    const parallels = PARALLELS.map((latitude) => ({
      centre: along(centre, Math.sin(latitude), pole),
      arms: [u, v].map((arm) => scaled(Math.cos(latitude), arm)),
    }));
    const meridians = [u, v].map((arm) => ({ centre, arms: [pole, arm] }));
    return curves([...parallels, ...meridians].map(ring), "cg-mesh");
  }

  /** @param {Slab} slab a rectangle, ruled in squares */
  function sheet(slab) {
    const cell = (2 * Math.max(...slab.arms.map(norm))) / CELLS;
    const rules = [0, 1].flatMap((axis) => {
      const [across, down] = [slab.arms[axis], slab.arms[1 - axis]];
      const count = Math.round((2 * norm(across)) / cell);
      return Array.from({ length: Math.max(count - 1, 0) }, (_, k) =>
        [-1, 1].map((end) => combine(slab.centre, [(2 * (k + 1)) / count - 1, end], [across, down])),
      );
    });
    const edge = corners(slab);
    return [fill(edge, "cg-sheet"), lines(rules, "cg-rules"), lines([[...edge, edge[0]]], "cg-edge")];
  }

  return {
    curves,
    lines,
    fill,
    glass,
    mesh,
    sheet,
    /**
     * An arrow that starts at the edge of the dot at its tail.
     * @param {Vector[]} ends
     * @param {string} className
     */
    arrow(ends, className) {
      const [tail, tip] = ends.map(lens.toScreen);
      const gap = Math.min(1, DOT / norm(minus(tip, tail)));
      return arrow(between(tail, tip, gap), tip, className);
    },
    /**
     * The mark of a right angle, as the eye sees it. Rounding may have left none to mark.
     * @param {Vector} at
     * @param {Vector[]} pair
     */
    square(at, pair, side = 15) {
      const [u, v] = pair.map(unit);
      const corner = [u, along(u, 1, v), v].map((arm) => along(at, side / lens.scale, arm));
      const right = Math.abs(norm(minus(u, v)) - Math.SQRT2) < 1e-3;
      const edge = svg("path", { d: outline([corner]), class: "cg-line cg-angle" });
      return right && svg("g", {}, fill([at, ...corner], "cg-cut"), edge);
    },
  };
}
