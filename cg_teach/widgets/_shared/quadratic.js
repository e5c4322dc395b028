/** The geometry of a symmetric 2 × 2 system. Nothing here touches the page. */

import { along, inner, norm, scaled, times } from "./cg.js";

/** @typedef {{A: number[][], b: number[], x0: number[]}} Problem */

/** @type {(model: import("./frame.js").Model) => Problem} */
export const problemOf = (model) => ({ A: model.get("A"), b: model.get("b"), x0: model.get("x0") });
/** @type {(v: number[]) => number[]} */
export const unit = (v) => scaled(1 / (norm(v) || 1), v);
/** @type {(v: number[]) => number[]} */
export const quarterTurn = ([x, y]) => [-y, x];
/** @type {(A: number[][], v: number[]) => number} vᵀAv */
export const energy = (A, v) => inner(v, times(A, v));
/** @type {(u: number[], v: number[]) => number} */
export const degreesBetween = (u, v) =>
  (Math.atan2(Math.abs(inner(quarterTurn(u), v)), inner(u, v)) * 180) / Math.PI;

/**
 * @param {number[][]} A
 * @param {number[]} b
 */
export function solve([[p, q], [r, s]], b) {
  return scaled(1 / (p * s - q * r), [s * b[0] - q * b[1], p * b[1] - r * b[0]]);
}

/**
 * Eigenvalues, the smaller first, and their unit eigenvectors.
 * @param {number[][]} A
 */
export function eigen([[p, q], [, s]]) {
  const [mean, radius] = [(p + s) / 2, Math.hypot((p - s) / 2, q)];
  const angle = Math.atan2(2 * q, p - s) / 2;
  const steep = [Math.cos(angle), Math.sin(angle)];
  return { values: [mean - radius, mean + radius], vectors: [quarterTurn(steep), steep] };
}

/** @type {(A: number[][]) => boolean} */
export const isBowl = (A) => eigen(A).values[0] > 0;

/**
 * The symmetric matrix with these eigenvalues and eigenvectors.
 * @param {number[]} values
 * @param {number[][]} vectors
 */
export function fromEigen(values, [u, v]) {
  return [0, 1].map((row) => along(scaled(values[0] * u[row], u), values[1] * v[row], v));
}

/**
 * The map that keeps areas, and at amount = 1 turns the ellipses of A into circles.
 * @param {number[][]} A
 * @param {number} amount
 */
export function stretching(A, amount) {
  const { values, vectors } = eigen(A);
  const factor = (values[1] / values[0]) ** (amount / 4);
  return amount
    ? fromEigen([1 / factor, factor], vectors)
    : [[1, 0], [0, 1]];
}

/**
 * Why a problem cannot be drawn, or "" if it can.
 * @param {Problem} problem
 * @param {import("./runs.js").Facts} facts
 */
export function whyNotDrawable({ A, b, x0 }, { largest, worstCondition }) {
  const sizes = [...A.flat(), ...b, ...x0].filter(Boolean).map(Math.abs);
  if (sizes.some((size) => size > largest || size < 1 / largest)) {
    return "That is too large or too small to draw. Try a number nearer to 1.";
  }
  const [small, large] = eigen(A)
    .values.map(Math.abs)
    .sort((u, v) => u - v);
  const singular = large >= worstCondition * small;
  return singular ? "That A is singular, so there is no one solution. Change an entry." : "";
}
