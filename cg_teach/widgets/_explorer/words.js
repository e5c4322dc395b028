/** What the Explorer says: its caption, and the lines of the algorithm with their numbers. */

import { inner, minus, norm, times } from "../_shared/cg.js";
import { html, patch } from "../_shared/dom.js";
import { checkRows, firstZero, stepToCheck } from "../_shared/indicator.js";
import { eigen, energy } from "../_shared/quadratic.js";
import { format, formatVector, stepsText, typeset } from "../_shared/text.js";

/** @import { State } from "./explorer.js" */
/** @import { Facts, Run } from "../_shared/runs.js" */

/** @type {(run: Run, i: number) => string} */
const residualText = ({ r }, i) =>
  `the residual is ${format(norm(r[i]) / norm(r[0]), 2)} times as long as at the start`;

/** @param {State} state */
function notABowl({ problem, facts, runs: [cg] }) {
  const i = cg.alpha.length;
  const shape = eigen(problem.A).values[1] > 0 ? "A saddle" : "A dome";
  const start = `${shape}, bluer where it is lower: $A$ is not positive definite, and there is no minimum.`;
  if (cg.stop !== "indefinite") return `${start} From this start, ${ending(facts, cg)}`;
  const curvature = `$d_{${i}}^T A d_{${i}}$ = ${format(energy(problem.A, cg.d[i]))}`;
  return `${start} CG stops at $x_{${i}}$, where ${curvature} is not positive.`;
}

/** The steps of plain CG beyond the two that it needs in exact arithmetic. @param {Run} run */
export const extraSteps = ({ method, preconditioned, alpha }) =>
  method === "cg" && !preconditioned ? Math.max(0, alpha.length - 2) : 0;

/** Why a run that has not converged stopped, by the name of Python's reason. @param {Run} run */
function cause(run) {
  /** @type {Record<string, string>} */
  const causes = {
    stagnated: "rounding keeps the true residual $b − Ax$ above the tolerance",
    indefinite: `$A$ ${run.preconditioned ? "or $M$ " : ""}is not positive definite`,
    breakdown: "(11) or (18) would divide by zero",
    overflow: "the numbers grew too large",
    underflow: "the numbers grew too small to square",
    digits: "the fractions grew too long",
    memory: "the recording reached its memory limit",
  };
  return causes[run.stop] ?? residualText(run, run.alpha.length);
}

/** @type {(run: Run) => string} */
const nameOf = ({ home, method }) =>
  home ? "The recorded run" : method === "cg" ? "CG" : "Steepest descent";

/** @type {(facts: Facts, run: Run) => string} */
function ending(facts, run) {
  const { alpha, stop, home } = run;
  const [name, count] = [nameOf(run), stepsText(alpha.length)];
  if (stop !== "converged") {
    const verb = { maxiter: "has not converged", stagnated: "stagnates" }[stop] ?? "stops";
    return `${name} ${verb} after ${count}: ${cause(run)}.`;
  }
  if (extraSteps(run)) {
    const extra = extraSteps(run) > 1 ? "steps" : "step";
    return `${name} reaches the solution in ${count}. Exact arithmetic needs 2 at most: rounding cost the extra ${extra}.`;
  }
  if (home || alpha.length !== 1 || firstZero(facts, run) !== 1) {
    return `${name} reaches the solution in ${count}.`;
  }
  return `${name} needs just one step: $r_0$ is an eigenvector of $A$, and points straight at the solution.`;
}

/** The subject's end, and how the longest of the other runs stands. @param {State} state */
function endings({ facts, runs, subject, step }) {
  const [rival] = runs
    .filter((run) => run !== subject && !(run.home && subject.home))
    .sort((a, b) => b.alpha.length - a.alpha.length);
  if (rival?.alpha.length > step) {
    return `${ending(facts, subject)} ${nameOf(rival)} goes on: after ${stepsText(step)}, ${residualText(rival, step)}.`;
  }
  if (rival?.alpha.length > subject.alpha.length) return `${ending(facts, subject)} ${ending(facts, rival)}`;
  const dare = subject.id === "cg" && subject.stop === "converged" && subject.alpha.length === 2;
  return `${ending(facts, subject)}${dare ? " Drag $x_0$ and try to make it miss." : ""}`;
}

/** @param {State} state */
export function caption(state) {
  const { problem, facts, subject, step, line, stretch } = state;
  const steps = subject.alpha.length;
  if (!subject.home && eigen(problem.A).values[0] <= 0) return notABowl(state);
  if (steps === 0 && subject.stop === "converged") {
    const why = norm(subject.r[0]) ? "to within the tolerance, so" : "so $r_0 = 0$ and";
    return `$x_0$ is already the solution, ${why} there is no step to take. Drag it away.`;
  }
  if (stretch === 1) {
    return "The ellipses are now circles. In this view, conjugate directions are perpendicular.";
  }
  if (stretch) return "The plane is being stretched. The run is the same; only the view changes.";
  if (step >= steps) return endings(state);
  if (step === 0 && line === 0) {
    return subject.home
      ? "This run was recorded in Python. Press play to follow it."
      : "Press play. Drag the start $x_0$, the solution ★, or a ◆ to reshape the bowl.";
  }
  if (subject.home) return `At $x_{${step}}$, ${residualText(subject, step)}.`;
  if (subject.id === "cg" && step >= firstZero(facts, subject)) {
    return `In exact arithmetic CG would be done, but rounding has left a little: ${residualText(subject, step)}.`;
  }
  const [i, j] = line ? [step, step + 1] : [step - 1, step];
  return [
    subject.method === "cg"
      ? `$x_{${j}}$ is the lowest point along $d_{${i}}$. The next direction $d_{${j}}$ is $r_{${j}}$ plus a multiple of $d_{${i}}$.`
      : `$x_{${j}}$ is the lowest point along $d_{${i}}$. Steepest descent now turns a right angle, to follow $r_{${j}}$.`,
    `$α_{${i}}$ says how far to go along $d_{${i}}$: to the lowest point on that line.`,
    `The step ends at $x_{${j}}$, where the line just touches a contour.`,
    `The new residual $r_{${j}}$ is perpendicular to $r_{${i}}$.`,
    `$β_{${j}}$ says how much of $d_{${i}}$ to keep in the next direction.`,
  ][line];
}

/** @type {(facts: Facts) => string[][]} */
const linesOf = ({ algorithm, formulas }) => [
  ["", "$d_0 = r_0 = b − Ax_0$"],
  ...algorithm.map((k) => [`(${k})`, `$${formulas[k]}$`]),
];

/**
 * One line of the algorithm at step i, with the numbers put in.
 * @param {Facts} facts
 * @param {Run} run
 * @param {number} line
 * @param {number} i
 */
function worked(facts, run, line, i) {
  const { A, b, x, r, d, alpha, beta, method, preconditioned, stop } = run;
  const [j, n, v] = [i + 1, format, formatVector];
  const plain = method === "cg" && !preconditioned;
  if (line === 0) {
    const other = norm(minus(d[0], r[0])) ? `; this run has $d_0$ = ${v(d[0])}` : "";
    return `$r_0$ = ${v(b)} − ${v(times(A, x[0]))} = ${v(r[0])}${other}`;
  }
  // What is left of r once a run has converged is rounding noise, and is shown as 0.
  const solved = stop === "converged" && j === alpha.length && j >= firstZero(facts, run);
  const [rj, dj, betaJ] = solved ? [[0, 0], [0, 0], 0] : [r[j], d[j], beta[j]];
  const [rr, equals] = [n(inner(r[i], r[i])), solved ? "≈" : "="];
  return [
    plain
      ? `$α_{${i}}$ = ${rr} / ${n(energy(A, d[i]))} = ${n(alpha[i])}`
      : `This run takes $α_{${i}}$ = ${n(alpha[i])}`,
    `$x_{${j}}$ = ${v(x[i])} + ${n(alpha[i])} ${v(d[i])} = ${v(x[j])}`,
    `$r_{${j}}$ = ${v(r[i])} − ${n(alpha[i])} ${v(times(A, d[i]))} ${equals} ${v(rj)}`,
    plain
      ? `$β_{${j}}$ ${equals} ${n(inner(rj, rj))} / ${rr} = ${n(betaJ)}`
      : `This run takes $β_{${j}}$ = ${n(betaJ)}`,
    preconditioned
      ? `This run takes $d_{${j}}$ = ${v(dj)}`
      : `$d_{${j}}$ ${equals} ${v(rj)} + ${n(betaJ)} ${v(d[i])} = ${v(dj)}`,
  ][line - 1];
}

/**
 * The step that the algorithm is at: the one under way, or else the one just taken.
 * @param {State} state
 */
function currentStep({ subject, step, line }) {
  return Math.max(0, Math.min(line ? step : step - 1, subject.alpha.length - 1));
}

/** @type {(title: string, i: number) => HTMLElement} */
const heading = (title, i) =>
  html(
    "div",
    { class: "cg-heading" },
    html("span", { class: "cg-title" }, title),
    i >= 0 && typeset(`$i = ${i}$`),
  );

/**
 * @param {HTMLElement} panel
 * @param {State} state
 */
export function showAlgorithm(panel, state) {
  const { facts, subject, step, line } = state;
  const finished = step >= subject.alpha.length;
  const lit = (!finished && line) || (Math.min(step, subject.alpha.length) ? 5 : 0);
  const rows = linesOf(facts).map(([number, formula], k) =>
    html(
      "div",
      { class: "cg-code-line", "aria-current": k === lit ? "step" : null },
      html("span", { class: "cg-note" }, number),
      typeset(formula),
      k === lit &&
        html("span", { class: "cg-worked" }, typeset(worked(facts, subject, k, currentStep(state)))),
    ),
  );
  const i = subject.alpha.length ? currentStep(state) : -1;
  patch(panel, heading(`Following ${subject.label}`, i), ...rows);
}

/**
 * @param {HTMLElement} panel
 * @param {State} state
 */
export function showChecks(panel, { facts, subject, step }) {
  const i = stepToCheck(facts, subject, step);
  patch(panel, heading(`Checking ${subject.label}`, i), ...checkRows(facts, subject, i, step));
}
