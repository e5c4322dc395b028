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

/** @type {(grid: Grid, i: number, j: number) => string} */
export function square({ x, y, cell }, i, j) {
  const gap = cell > 12 ? 1 : 0;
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

/**
 * The matrix as far as a step. Squares of one shade share a path, which keeps a long run quick.
 * @param {Run} run
 * @param {"r" | "d"} kind
 * @param {Grid} grid
 * @param {number} step
 * @param {{shades: number[], negligible: number}} precision
 */
export function drawMatrix(run, kind, grid, step, { shades, negligible }) {
  const { x, y, cell, count } = grid;
  const known = Math.min(step + 1, run[kind].length);
  const paths = Array(shades.length + 1).fill("");
  const numbers = [];
  let neighbours = "";
  for (let i = 0; i < known; i++) {
    for (let j = 0; j < known; j++) {
      const cos = cosine(run, kind, i, j);
      const level = shade(cos, shades);
      if (level) paths[level] += square(grid, i, j);
      if (Math.abs(i - j) === 1 && cell > 7) neighbours += square(grid, i, j);
      if (cell < ROOM_FOR_A_NUMBER) continue;
      const style = numberStyle(level, shades);
      const place = { x: x + (j + 0.5) * cell, y: y + (i + 0.5) * cell + 4, class: style };
      numbers.push(svg("text", place, numeral(run[kind][i][j], cos, negligible)));
    }
  }
  /** @type {(cells: number, style: string) => SVGElement} */
  const block = (cells, style) =>
    svg("rect", { x, y, width: cells * cell, height: cells * cell, class: style });
  const tints = paths.map((d, level) => d && svg("path", { d, ...tint(kind, level, shades) }));
  return svg(
    "g",
    { "data-matrix": `${kind} ${run.name}` },
    block(count, "cg-pairs-ahead"),
    block(known, "cg-pairs-paper"),
    block(count, "cg-line cg-grid"),
    ...tints,
    svg("path", { d: neighbours, class: "cg-pairs-outline" }),
    ...numbers,
    ...indices(grid),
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
