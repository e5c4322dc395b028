/** Whole runs, and the verdicts on (9), (17) and (35), as cg_teach.cg and check give them. */

import { cgStep, inner, minus, norm, times } from "./cg.js";
import { energy } from "./quadratic.js";

/** @import { Problem } from "./quadratic.js" */
/** @typedef {{holds: boolean | null, sides: number[], note?: string}} Verdict */
/**
 * @typedef {object} Run
 * @property {string} id
 * @property {string} label
 * @property {string} method
 * @property {string} stop
 * @property {number[][]} A
 * @property {number[]} b
 * @property {number[][]} x
 * @property {number[][]} r
 * @property {number[][]} d
 * @property {number[]} alpha
 * @property {number[]} beta
 * @property {Record<string, Verdict[]>} checks by equation, then by step
 * @property {boolean} [preconditioned]
 * @property {Problem} [home] for a run from Python: the problem that it was laid over
 */
/**
 * @typedef {object} Facts Python's limits, tolerances and equations, from facts.py
 * @property {number} rtol
 * @property {number} maxiter
 * @property {{power: number, factor: number, loosest: number}} tolerance
 * @property {number} largest the largest entry that can be drawn
 * @property {number} worstCondition
 * @property {number[]} algorithm the numbers of its five equations
 * @property {Record<number, string>} formulas
 */

/**
 * @param {Problem} problem
 * @param {"cg" | "steepest descent"} method
 * @param {Facts} facts
 * @returns {Run}
 */
export function run({ A, b, x0 }, method, facts) {
  const r0 = minus(b, times(A, x0));
  const target = Math.max(facts.rtol * (norm(b) || norm(r0)), Number.EPSILON * norm(r0));
  const states = [{ x: x0, r: r0, d: r0, alpha: 0, beta: 0 }];
  let stop = "";
  while (!stop) {
    const state = states[states.length - 1];
    if (norm(state.r) <= target) stop = "converged";
    else if (!(energy(A, state.d) > 0)) stop = "indefinite";
    else if (states.length > facts.maxiter) stop = "maxiter";
    else {
      const next = cgStep((v) => times(A, v), state);
      states.push(method === "cg" ? next : { ...next, beta: 0, d: next.r });
    }
  }
  const recorded = {
    A,
    x: states.map((state) => state.x),
    r: states.map((state) => state.r),
    d: states.map((state) => state.d),
    alpha: states.slice(1).map((state) => state.alpha),
    beta: states.map((state) => state.beta),
  };
  const label = method === "cg" ? "CG" : "Steepest descent";
  return { ...recorded, id: method, label, method, stop, b, checks: check(recorded, facts) };
}

/**
 * Each side is evaluated on its own, and the gap is held against the size of their terms.
 * @param {Pick<Run, "A" | "r" | "d" | "beta">} run
 * @param {Facts} facts
 * @returns {Record<string, Verdict[]>}
 */
export function check({ A, r, d, beta }, { tolerance: { power, factor, loosest } }) {
  const steps = d.slice(1).map((_, i) => i);
  const largest = Math.max(...A.map((row) => row.reduce((sum, a) => sum + Math.abs(a), 0)));
  const cancellation = steps.map((i) => (largest * inner(d[i], d[i])) / Math.abs(energy(A, d[i])));
  const rounding = factor * Number.EPSILON * Math.max(1, ...cancellation);
  const tolerance = Math.min(Math.max(Number.EPSILON ** power, rounding), loosest);
  /** @type {(v: number[]) => number} */
  const aNorm = (v) => Math.sqrt(Math.abs(energy(A, v)));
  /** @type {(sides: number[], size: number) => Verdict} */
  const verdict = (sides, size) => ({
    sides,
    holds: Math.max(...sides) - Math.min(...sides) <= tolerance * size,
  });
  return {
    9: steps.map((i) => {
      const size = norm(r[i]) * Math.max(norm(r[i]), norm(r[i + 1]));
      return verdict([inner(r[i], r[i + 1]), 0], size);
    }),
    17: steps.map((i) => {
      const size = aNorm(d[i]) * Math.max(aNorm(d[i]), aNorm(d[i + 1]));
      return verdict([inner(d[i], times(A, d[i + 1])), 0], size);
    }),
    35: steps.map((i) => {
      const by35 = inner(r[i + 1], r[i + 1]) / inner(r[i], r[i]);
      const by18 = -inner(d[i], times(A, r[i + 1])) / energy(A, d[i]);
      const size = Math.max(1, by35, Math.max(aNorm(r[i]), aNorm(r[i + 1])) / aNorm(d[i]));
      return verdict([beta[i + 1], by35, by18], size);
    }),
  };
}
