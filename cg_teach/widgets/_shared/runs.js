/**
 * Whole runs, and the verdicts on (9), (17) and (35), as cg_teach.cg and check give them.
 * Up to three unknowns, Python adds and multiplies in this same order, so the rounding is the same.
 */

import { cgStep, inner, minus, norm, times } from "./cg.js";
import { energy } from "./quadratic.js";

/** @import { Problem } from "./quadratic.js" */
/**
 * @typedef {object} Verdict
 * @property {boolean | null} holds
 * @property {number[]} sides
 * @property {string} [note] why there is no verdict, or that rounding has eaten the digits
 */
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
 * @property {number} tiny the smallest number that has all its digits
 * @property {{power: number, eaten: number, cancelled: number, margin: number}} tolerance
 * @property {string} eaten the note on a gap that rounding explains
 * @property {number} largest the largest entry that can be drawn
 * @property {number} worstCondition
 * @property {number} mostZoomOut how far a view widens for a run, against the first error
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
  const tolerance = facts.rtol * (norm(b) || norm(r0));
  const states = [{ x: x0, r: r0, d: r0, alpha: 0, beta: 0 }];
  let stop;
  do {
    const state = states[states.length - 1];
    stop = whyStop({ A, b, ...state }, tolerance, facts.tiny, states.length > facts.maxiter);
    if (stop) break;
    const next = cgStep((v) => times(A, v), state);
    if (method !== "cg") Object.assign(next, { beta: 0, d: next.r });
    const numbers = [...next.x, inner(next.r, next.r), energy(A, next.d)];
    if (numbers.every(Number.isFinite)) states.push(next);
    else stop = "overflow";
  } while (!stop);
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
 * The twin of Run._reason in _run/stopping.py. It gives "" to go on.
 * @param {{A: number[][], b: number[], x: number[], r: number[], d: number[]}} state
 * @param {number} tolerance
 * @param {number} tiny
 * @param {boolean} last whether the steps are used up
 */
function whyStop({ A, b, x, r, d }, tolerance, tiny, last) {
  const [rr, dAd, trueResidual] = [inner(r, r), energy(A, d), minus(b, times(A, x))];
  const [small, solved] = [norm(r) <= tolerance, norm(trueResidual) <= tolerance];
  if (small && solved) return "converged";
  if (small && norm(minus(trueResidual, r)) > tolerance) return "stagnated";
  if (rr >= tiny && dAd >= tiny && !last) return "";
  if (solved) return "converged";
  if (rr >= tiny && dAd >= tiny) return "maxiter";
  if (small) return "stagnated";
  return rr < tiny || dAd > 0 ? "underflow" : "indefinite";
}

/** @type {(A: number[][], v: number[]) => number} */
const aNorm = (A, v) => Math.sqrt(Math.abs(energy(A, v)));

/**
 * The largest defect that rounding explains at each step: the twin of _verify/rounding.py.
 * @param {Pick<Run, "A" | "r" | "d" | "beta">} run
 * @param {Facts["tolerance"]} tolerance
 */
function explained({ A, r, d, beta }, { power, margin }) {
  const normOfA = Math.max(...A.map((row) => row.reduce((sum, a) => sum + Math.abs(a), 0)));
  const unit = Number.EPSILON * margin;
  /** @type {(...vectors: number[][]) => number} */
  const flatness = (...vectors) =>
    Math.max(...vectors.map(norm)) / Math.max(...vectors.map((v) => aNorm(A, v)));
  let carried = 0;
  return d.slice(1).map((next, i) => {
    const flat = flatness(d[i]);
    const own =
      normOfA * flat * Math.max(flat, flatness(r[i]), flatness(r[i], r[i + 1]), flatness(d[i], next));
    const inherited =
      i && beta[i] && Math.abs(beta[i]) * (aNorm(A, d[i - 1]) / aNorm(A, d[i])) ** 2 * carried;
    carried = inherited + normOfA * flat ** 2 * (1 + Math.max(1, norm(next) / norm(d[i])));
    return Math.max(unit * (own + inherited), Number.EPSILON ** power);
  });
}

/**
 * Each side is evaluated on its own, and the gap is held against the size of their terms.
 * @param {Pick<Run, "A" | "r" | "d" | "beta">} run
 * @param {Facts} facts
 * @returns {Record<string, Verdict[]>}
 */
export function check({ A, r, d, beta }, facts) {
  const allowed = explained({ A, r, d, beta }, facts.tolerance);
  /** @type {(measure: (i: number) => [sides: number[], size: number]) => Verdict[]} */
  const judge = (measure) => {
    /** @type {Verdict[]} */
    const verdicts = allowed.map((bound, i) => {
      const [sides, size] = measure(i);
      const gap = Math.max(...sides) - Math.min(...sides);
      const defect = gap === 0 ? 0 : gap / size;
      const holds = defect <= bound || !(bound < 1);
      if (!holds || defect <= Number.EPSILON ** facts.tolerance.eaten) return { holds, sides };
      return { holds, sides, note: facts.eaten.replace("{gap}", defect.toExponential(1)) };
    });
    const undecided = verdicts.every(({ note }) => note);
    return undecided ? verdicts.map((verdict) => ({ ...verdict, holds: null })) : verdicts;
  };
  return {
    9: judge((i) => [[inner(r[i], r[i + 1]), 0], norm(r[i]) * Math.max(norm(r[i]), norm(r[i + 1]))]),
    17: judge((i) => {
      const size = aNorm(A, d[i]) * Math.max(aNorm(A, d[i]), aNorm(A, d[i + 1]));
      return [[inner(d[i], times(A, d[i + 1])), 0], size];
    }),
    35: judge((i) => {
      const by35 = inner(r[i + 1], r[i + 1]) / inner(r[i], r[i]);
      const by18 = -inner(d[i], times(A, r[i + 1])) / energy(A, d[i]);
      const sides = [beta[i + 1], by35, by18];
      const terms = Math.max(aNorm(A, r[i]), aNorm(A, r[i + 1])) / aNorm(A, d[i]);
      return [sides, Math.max(1, terms, ...sides.map(Math.abs))];
    }),
  };
}
