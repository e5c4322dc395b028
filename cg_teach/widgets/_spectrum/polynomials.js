/** What CG does to a spectrum and a first error, as exact arithmetic would have it. */

import { along, cgStep, inner, norm } from "../_shared/cg.js";

export const SOLVED = 1e-12;

/** @typedef {{left: number[], error: number, alpha: number, beta: number}} Stage */

/**
 * The eigenvalues that CG sees: each distinct one in whose directions there is some error.
 * @param {number[]} eigenvalues
 * @param {number[]} sizes of the first error, in the energy norm
 */
export const active = (eigenvalues, sizes) => [...new Set(eigenvalues.filter((_, j) => sizes[j]))];

/**
 * One stage for each k from 0 to n: the fraction of the error left in each eigen-direction, and
 * of the energy error. Once the system is solved, α is 0 and nothing changes.
 * @param {number[]} eigenvalues
 * @param {number[]} sizes
 * @param {boolean} steepest
 */
export function stages(eigenvalues, sizes, steepest = false) {
  // Equal eigenvalues act as one. Kept apart, rounding would make a cluster of them.
  const values = active(eigenvalues, sizes);
  const first = values.map((value) => norm(sizes.filter((_, j) => eigenvalues[j] === value)));
  const b = values.map((value, j) => first[j] * Math.sqrt(value));
  /** @param {number[]} v */
  const multiply = (v) => v.map((value, j) => values[j] * value);
  /** @type {Stage[]} */
  const found = [{ left: eigenvalues.map(() => 1), error: 1, alpha: 0, beta: 0 }];
  const solved = { left: eigenvalues.map(() => 0), error: 0 };
  const residuals = [b];
  let state = { x: b.map(() => 0), r: b, d: b };
  while (found.length <= eigenvalues.length && found[found.length - 1].error > 0) {
    const { alpha, x, ...next } = cgStep(multiply, state);
    // An outlier would let rounding show within a few steps, and this picture is of the theory.
    const r = steepest ? next.r : [...residuals, ...residuals].reduce(withoutPart, next.r);
    const beta = steepest ? 0 : inner(r, r) / inner(state.r, state.r);
    state = { x, r, d: along(r, beta, state.d) };
    residuals.push(r);
    const fractions = r.map((value, j) => value / b[j]);
    const left = eigenvalues.map((value) => fractions[values.indexOf(value)] ?? 0);
    const error = norm(fractions.map((value, j) => value * first[j])) / norm(first);
    found.push({ alpha, beta, ...(error > SOLVED ? { left, error } : solved) });
  }
  while (found.length <= eigenvalues.length) found.push({ ...solved, alpha: 0, beta: 0 });
  return found;
}

/** @type {(v: number[], u: number[]) => number[]} */
const withoutPart = (v, u) => along(v, -inner(u, v) / inner(u, u), u);

/**
 * P_k(λ), by (13) and (14) with λ in place of A. A k between two steps goes part of the way.
 * @param {Stage[]} run
 * @param {number} k
 * @param {number} lambda
 */
export function polynomial(run, k, lambda) {
  let [r, d] = [1, 1];
  for (let i = 0; i < k; i++) {
    r -= Math.min(1, k - i) * run[i + 1].alpha * lambda * d;
    d = r + run[i + 1].beta * d;
  }
  return r;
}

/**
 * Chebyshev's polynomial for an interval, scaled to be 1 at zero.
 * @param {number[]} interval
 * @param {number} k
 * @param {number} lambda
 */
export function chebyshev([low, high], k, lambda) {
  let value = 1;
  for (let j = 0.5; j < k; j++) {
    value *= 1 - (2 * lambda) / (high + low + (high - low) * Math.cos((j * Math.PI) / k));
  }
  return value;
}

/** @type {(kappa: number, k: number) => number} */
export const bound = (kappa, k) => 2 * ((Math.sqrt(kappa) - 1) / (Math.sqrt(kappa) + 1)) ** k;
