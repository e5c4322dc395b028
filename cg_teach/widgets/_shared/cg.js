/** The one CG that runs in the browser, for what changes under the hand. Python is its judge. */

/** @type {(u: number[], v: number[]) => number} */
export const inner = (u, v) => u.reduce((sum, value, k) => sum + value * v[k], 0);
/** @type {(v: number[]) => number} */
export const norm = (v) => Math.hypot(...v);
/** @type {(factor: number, v: number[]) => number[]} */
export const scaled = (factor, v) => v.map((value) => factor * value);
/** @type {(u: number[], factor: number, v: number[]) => number[]} */
export const along = (u, factor, v) => u.map((value, k) => value + factor * v[k]);
/** @type {(u: number[], v: number[]) => number[]} */
export const minus = (u, v) => along(u, -1, v);
/** @type {(A: number[][], v: number[]) => number[]} */
export const times = (A, v) => A.map((row) => inner(row, v));

/**
 * One step, from x_i, r_i and d_i to α_i, β_{i+1} and the next three vectors.
 * @param {(v: number[]) => number[]} multiply v ↦ Av
 * @param {{x: number[], r: number[], d: number[]}} state
 */
export function cgStep(multiply, { x, r, d }) {
  const Ad = multiply(d);
  const alpha = inner(r, r) / inner(d, Ad); // (32)
  const next = along(r, -alpha, Ad); // (13)
  const beta = inner(next, next) / inner(r, r); // (35)
  return { alpha, beta, x: along(x, alpha, d), r: next, d: along(next, beta, d) }; // (12), (14)
}
