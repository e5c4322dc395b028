/** The checks: an equation's two sides in numbers, whether it holds, and at which step to ask. */

import { inner, norm, times } from "./cg.js";
import { html } from "./dom.js";
import { format, typeset } from "./text.js";

/** @import { Facts, Run } from "./runs.js" */

const MEANINGS = {
  9: "Are the residuals perpendicular?",
  17: "Are the directions conjugate?",
  35: "Do the formulas for $β$ agree?",
};

/** @type {(formula: string, i: number) => string} */
const atStep = (formula, i) => formula.replaceAll("_{i+1}", `_{${i + 1}}`).replaceAll("_i", `_{${i}}`);

/**
 * @typedef {import("./runs.js").Verdict & {terms?: number[], scale?: number}} Shown
 * The terms add up to the left side, and the scale is what that is small beside.
 */

/** @param {Shown} verdict */
function inNumbers({ holds, sides, note, terms, scale }) {
  if (!sides.length) return note;
  // Rounding explains this gap, so the sides are given with no claim about them.
  if (note) return `${sides.map((side) => format(side)).join(" against ")}. ${note}`;
  if (sides.length === 2) {
    const cancels = terms?.some((term) => Math.abs(sides[0]) <= 1e-3 * Math.abs(term));
    // A large number can be rounding noise, but it is not "≈ 0" until one sees beside what.
    if (holds && scale && !cancels && Math.abs(sides[0]) > 1e-6) {
      return `${format(sides[0])} ≈ 0 beside ${format(scale)}`;
    }
    const sum = terms?.map((term) => format(term)).join(" + ").replaceAll("+ −", "− ");
    if (holds) return `${sum ?? format(sides[0])} ${sides[0] ? "≈" : "="} 0`;
    return `${sum ? `${sum} = ` : ""}${format(sides[0])} ≠ 0`;
  }
  if (holds && sides.every((side) => Math.abs(side) < 1e-10)) return "0 ≈ 0; by (18), 0";
  // Sides that differ must look different, so a near miss gets more digits.
  const apart = [3, 5, 8].find((n) => new Set(sides.map((side) => format(side, n))).size > 1);
  const [beta, by35, by18] = sides.map((side) => format(side, holds ? 3 : (apart ?? 12)));
  const relation = beta === by35 ? "=" : holds ? "≈" : "≠";
  return `${beta} ${relation} ${by35}; ${holds || beta !== by35 ? "" : "but "}by (18), ${by18}`;
}

/**
 * @param {Facts} facts
 * @param {number} equation 9, 17 or 35
 * @param {number} i negative before the first step
 * @param {Shown} verdict
 */
export function indicator({ formulas }, equation, i, verdict) {
  const { holds, sides, note } = verdict;
  const word = holds === null ? "–" : !holds ? "✗ fails" : note ? "≈ within rounding" : "✓ holds";
  return html(
    "div",
    {
      class: "cg-indicator",
      "data-equation": equation,
      "data-holds": holds,
      "data-step": i < 0 ? null : i,
      "data-sides": JSON.stringify(sides),
    },
    html("span", { class: "cg-note" }, `(${equation})`),
    typeset(`$${i < 0 ? formulas[equation] : atStep(formulas[equation], i)}$`),
    html("span", { class: "cg-verdict" }, word),
    html("span", { class: "cg-sides" }, inNumbers(verdict)),
  );
}

/**
 * The first step at which a run's residual is zero but for rounding, or else Infinity.
 * @param {Facts} facts
 * @param {Run} run
 */
export function firstZero({ tolerance }, { r, method, preconditioned }) {
  const cancelled = Number.EPSILON ** tolerance.cancelled;
  const finite = method === "cg" && !preconditioned ? r[0].length : Infinity;
  const k = r.findIndex((v, k) => k > 0 && (k === finite || norm(v) <= cancelled * norm(r[k - 1])));
  return k < 0 ? Infinity : k;
}

/**
 * The i to check after some steps: the latest at which r_i and r_{i+1} are both real, if any.
 * @param {Facts} facts
 * @param {Run} run
 * @param {number} step
 */
export const stepToCheck = (facts, run, step) =>
  Math.min(step, run.alpha.length, Math.max(1, firstZero(facts, run) - 1)) - 1;

/**
 * The three checks at step i, each under its meaning, and then what is to be said of a zero.
 * @param {Facts} facts
 * @param {Run} run
 * @param {number} i negative before the first step
 * @param {number} step how many steps have been taken
 */
export function checkRows(facts, run, i, step = i + 1) {
  const { A, r, d, checks } = run;
  /** A product that is 0 shows nothing, so its terms are written out. @param {string} k */
  function terms(k) {
    if (k === "35") return {};
    const u = k === "9" ? r[i] : d[i];
    const [now, next] = [i, i + 1].map((j) => (k === "9" ? r[j] : times(A, d[j])));
    const scale = inner(u, now);
    return i + 1 < firstZero(facts, run) ? { scale, terms: u.map((w, j) => w * next[j]) } : { scale };
  }
  const waiting = { holds: null, sides: [], note: "\u00a0" };
  const rows = Object.entries(MEANINGS).flatMap(([k, meaning]) => [
    html("div", { class: "cg-meaning" }, typeset(meaning)),
    indicator(facts, Number(k), i, i < 0 ? waiting : { ...checks[k][i], ...terms(k) }),
  ]);
  return [...rows, html("div", { class: "cg-remark" }, typeset(remark(facts, run, i, step)))];
}

/** @type {(facts: Facts, run: Run, i: number, step: number) => string} */
function remark(facts, run, i, step) {
  if (i < 0) return run.alpha.length ? "Take a step, and they are tested." : "There is no step to test.";
  const k = firstZero(facts, run);
  if (step < k) return "";
  const zero = norm(run.r[k]) ? `$r_{${k}}$ is zero but for rounding` : `$r_{${k}}$ is zero`;
  if (i + 1 >= k) return `${zero}, so these only compare 0 with 0.`;
  return `${zero}, so $i = ${k - 1}$ would only compare 0 with 0.`;
}
