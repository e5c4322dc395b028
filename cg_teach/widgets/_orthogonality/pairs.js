/** Drawing one matrix of products: a square for each pair of steps, shaded by its cosine. */

import { svg } from "../_shared/dom.js";
import { ticks } from "../_shared/picture.js";
import { format } from "../_shared/text.js";

const ROOM_FOR_A_NUMBER = 27;

/**
 * @typedef {object} Run
 * @property {string} name
 * @property {number[][]} r the products of residuals
 * @property {number[][]} d the products of directions, through A
 * @property {number[]} noise the steps whose vectors are zero but for rounding
 */
/** @typedef {{x: number, y: number, cell: number, count: number}} Grid */

/**
 * The |cosine| of the angle between two of a run's vectors: 0 if either is zero.
 * @param {Run} run
 * @param {"r" | "d"} kind
 * @param {number} i
 * @param {number} j
 */
function cosine(run, kind, i, j) {
  const table = run[kind];
  if (table[i][j] === 0 || run.noise.includes(i) || run.noise.includes(j)) return 0;
  const [both, first, second] = [table[i][j], table[i][i], table[j][j]].map(Math.abs);
  return both / Math.sqrt(first) / Math.sqrt(second);
}

/** How many of Python's thresholds a cosine reaches. @type {(cos: number, shades: number[]) => number} */
const shade = (cos, shades) => shades.filter((threshold) => cos >= threshold).length;

/** @type {(kind: string, level: number, shades: number[]) => import("../_shared/dom.js").Attributes} */
const tint = (kind, level, shades) => ({
  class: `cg-solid cg-${kind}`,
  "fill-opacity": level / shades.length,
});

/** @type {(level: number, shades: number[]) => string} */
const numberStyle = (level, shades) =>
  `cg-pairs-number ${level > 0.75 * shades.length ? "cg-pairs-on-dark" : ""}`;

/** @type {(size: number) => string} */
const powerOfTen = (size) => format(10 ** Math.round(Math.log10(size)), 1).replace(/^1×|^0/, "");

/** @type {(product: number, cos: number, negligible: number) => string} */
function numeral(product, cos, negligible) {
  if (product === 0) return "0";
  if (cos < negligible) return "≈0";
  if (cos < 0.005) return powerOfTen(cos);
  return Number.isFinite(cos) ? format(Number(cos.toFixed(2))).replace(/^0/, "") : "–";
}

/** @type {(grid: Grid, i: number, j: number, gap?: number) => string} */
export function square({ x, y, cell }, i, j, gap = cell > 12 ? 1 : 0) {
  const [left, top] = [Math.round(x + j * cell + gap), Math.round(y + i * cell + gap)];
  const right = Math.round(x + (j + 1) * cell - gap);
  const bottom = Math.round(y + (i + 1) * cell - gap);
  return `M${left} ${top}H${right}V${bottom}H${left}z`;
}

/** Step numbers along the left and the bottom. @param {Grid} grid */
function indices({ x, y, cell, count }) {
  const all = Array.from({ length: count }, (_, k) => k);
  return (cell > 18 ? all : ticks(0, count - 1, 5)).flatMap((k) => {
    const middle = (k + 0.5) * cell;
    const below = { x: x + middle, y: y + count * cell + 14, class: "cg-tick cg-middle" };
    const beside = { x: x - 4, y: y + middle + 4, class: "cg-tick cg-end" };
    return [svg("text", below, String(k)), svg("text", beside, String(k))];
  });
}

/** The first so many rows and columns. @type {(grid: Grid, cells: number) => string} */
const block = (grid, cells) => square({ ...grid, cell: cells * grid.cell }, 0, 0, 0);

/**
 * The whole run's shading. Squares of one shade share a path, which keeps a long run quick.
 * @param {Run} run
 * @param {"r" | "d"} kind
 * @param {Grid} grid
 * @param {number[]} shades
 */
export function drawShades(run, kind, grid, shades) {
  const paths = Array(shades.length + 1).fill("");
  run[kind].forEach((row, i) =>
    row.forEach((_, j) => (paths[shade(cosine(run, kind, i, j), shades)] += square(grid, i, j))),
  );
  const tints = paths.map((d, level) => level > 0 && d && svg("path", { d, ...tint(kind, level, shades) }));
  return svg("g", { "data-shades": `${kind} ${run.name}` }, ...tints, ...indices(grid));
}

/**
 * What a step changes: a cover over the pairs to come, the neighbours' outlines, and the numbers.
 * @param {Run} run
 * @param {"r" | "d"} kind
 * @param {Grid} grid
 * @param {number} step
 * @param {{shades: number[], negligible: number}} precision
 */
export function drawProgress(run, kind, grid, step, { shades, negligible }) {
  const { x, y, cell, count } = grid;
  const known = [...run[kind].keys()].slice(0, step + 1);
  const neighbours = known.slice(1).map((k) => square(grid, k, k - 1) + square(grid, k - 1, k));
  const numbers = (cell < ROOM_FOR_A_NUMBER ? [] : known).flatMap((i) =>
    known.map((j) => {
      const cos = cosine(run, kind, i, j);
      const style = numberStyle(shade(cos, shades), shades);
      const place = { x: x + (j + 0.5) * cell, y: y + (i + 0.5) * cell + 4, class: style };
      return svg("text", place, numeral(run[kind][i][j], cos, negligible));
    }),
  );
  return svg(
    "g",
    { "data-matrix": `${kind} ${run.name}` },
    svg("path", { d: block(grid, count) + block(grid, known.length), class: "cg-pairs-ahead" }),
    svg("path", { d: block(grid, count), class: "cg-line cg-grid" }),
    svg("path", { d: cell > 7 ? neighbours.join("") : "", class: "cg-pairs-outline" }),
    ...numbers,
  );
}

/**
 * The key to the shading, centred on a point.
 * @param {"r" | "d"} kind
 * @param {number[]} centre
 * @param {{epsilon: number, shades: number[]}} precision
 */
export function drawKey(kind, [x, y], { epsilon, shades }) {
  const [width, left] = [40, x - 108];
  const samples = [epsilon, Math.min(epsilon ** 0.5, 1e-4), 0.01, 0.2, 1].filter((v) => v >= epsilon);
  const swatches = samples.flatMap((cos, k) => {
    const [box, level] = [{ x: left + k * width, y: y - 13, width, height: 17 }, shade(cos, shades)];
    const words = { x: box.x + width / 2, y, class: numberStyle(level, shades) };
    return [
      svg("rect", { ...box, ...tint(kind, level, shades) }),
      svg("rect", { ...box, class: "cg-line cg-grid" }),
      svg("text", words, numeral(cos, cos, 0)),
    ];
  });
  const right = left + samples.length * width;
  return svg(
    "g",
    {},
    svg("text", { x: left - 5, y, class: "cg-tick cg-end" }, "|cosine|"),
    ...swatches,
    svg("rect", { x: right + 16, y: y - 10, width: 11, height: 11, class: "cg-pairs-outline" }),
    svg("text", { x: right + 32, y, class: "cg-tick" }, kind === "r" ? "(9)" : "(17)"),
  );
}
