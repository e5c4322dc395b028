/** What the switches do to the iterates: their distance from the solution, beside CG's. */

import { svg } from "../_shared/dom.js";
import { dot, line } from "../_shared/picture.js";
import { format, formatVector } from "../_shared/text.js";

/** @import { Outcome } from "./data.js" */

// One scale for every setting, so that they can be compared. Zero sits a little below it.
const [ZERO, TOP] = [-6.6, 5];
const TICKS = { 0: 0, "10⁻³": 1e-3, 1: 1, "10³": 1e3 };

/**
 * @param {import("../_shared/picture.js").Picture} picture
 * @param {Outcome[]} outcomes the first is CG's
 * @param {Outcome} outcome
 */
export function drawErrors(picture, outcomes, outcome) {
  const { width, height } = picture.measure();
  const last = Math.max(...outcomes.map(({ errors }) => errors.length)) - 1;
  const [left, right, top, bottom] = [36, width - 10, 24, height - 21];
  /** @param {number} error @param {number} i */
  const place = (error, i) => [
    left + ((right - left) * i) / last,
    bottom - ((bottom - top) * (Math.max(Math.log10(error), ZERO) - ZERO)) / (TOP - ZERO),
  ];
  /** @param {string} text @param {number} x @param {number} y @param {string} anchor */
  const tick = (text, x, y, anchor) =>
    svg("text", { x, y, class: "cg-tick", "text-anchor": anchor }, text);
  /** @param {number[]} errors @param {string} className */
  const curve = (errors, className) => [
    line(errors.map(place), className),
    ...errors.map((error, i) => dot(place(error, i), className.split(" ")[0], 3.4)),
  ];
  const grid = Object.entries(TICKS).flatMap(([text, error]) => [
    line([place(error, 0), place(error, last)], "cg-grid"),
    tick(text, left - 8, place(error, 0)[1] + 4, "end"),
  ]);
  const steps = Array.from({ length: last + 1 }, (_, i) =>
    tick(String(i), place(0, i)[0], height - 4, "middle"),
  );
  const cg = outcomes[0].errors;
  const [x, y] = place(0, cg.length - 1);
  const intact = outcome === outcomes[0];
  picture.draw(
    svg("text", { x: 0, y: 14, class: "cg-map-caption" }, "Distance to the solution, step by step"),
    ...grid,
    ...steps,
    ...curve(cg, intact ? "cg-x" : "cg-muted cg-thin cg-dashed"),
    svg(
      "text",
      { x: x + 8, y: y - 5, class: `cg-map-caption ${intact ? "cg-x" : "cg-muted"}` },
      "CG",
    ),
    ...(intact ? [] : curve(outcome.errors, "cg-map-bad")),
  );
}

/** @param {Outcome} outcome */
export function describeIterates({ errors, iterate, solution }) {
  const [n, last] = [solution.length, errors.length - 1];
  const reached = `$x_${n}$ = ${formatVector(iterate)}`;
  if (errors[n] === 0) return `${reached} is the solution: ${n} unknowns, ${n} steps.`;
  const [soon, late] = [n, last].map((i) => format(Number(errors[i].toPrecision(2))));
  const fate = errors[last] > errors[0] ? "blows up" : "creeps closer";
  return `$x_${n}$ misses the solution by ${soon}. The run ${fate}: $x_${last}$ misses by ${late}.`;
}
