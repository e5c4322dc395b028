/** Choose β: the second decision, (17), and the formulas (18) and (35) that it leads to. */

import { along, inner, minus, norm, scaled, times } from "../_shared/cg.js";
import { renderDecision } from "./choose.js";
import { linesInView } from "../_shared/clip.js";
import { arrow, dot, line } from "../_shared/picture.js";
import { contour } from "../_shared/plane.js";
import { energy, solve, unit } from "../_shared/quadratic.js";
import { check } from "../_shared/runs.js";
import { format } from "../_shared/text.js";

/** @type {import("./choose.js").Decision["choice"]} */
function choice({ A, b, x: [x0, x1], r: [r0, r1], d: [d0], alpha, checks }, facts) {
  if (alpha.length < 2) {
    const when = alpha.length ? "The first step lands on" : "$x_0$ is already";
    return `${when} the solution, so there is no second direction to choose. Drag $x_0$ elsewhere.`;
  }
  const [, by35, best] = checks[35][0].sides;
  const [centre, Ad0] = [solve(A, b), times(A, d0)];
  /** @param {number} value */
  const direction = (value) => along(r1, value, d0); // (14)
  // The arrows are drawn to one scale, at which the right d₁ reaches over half way.
  const scale = 0.6 * alpha[1];
  /** @param {number} value */
  const point = (value) => along(x1, scale, direction(value));
  /** @param {number} value the lowest point along d₁ */
  const landing = (value) =>
    along(x1, inner(r1, direction(value)) / energy(A, direction(value)), direction(value));
  /** @param {number} value */
  const verdict = (value) =>
    check({ A, r: [r0, r1], d: [d0, direction(value)], beta: [0, value] }, facts)[17][0];

  /** @type {import("./choose.js").Choice["sketch"]} */
  function sketch(plane, value) {
    const [from, at, elbow, tip, end] = [x0, x1, point(0), point(value), landing(value)].map(
      plane.toScreen,
    );
    const back = minus(from, at);
    const ray = [at, along(at, 2000, unit(minus(tip, at)))];
    const rail = [-2000, 2000].map((length) => along(elbow, length, unit(back)));
    const side = scaled(value < 0 ? -1 : 1, back);
    /** @type {(u: number[], v: number[]) => number[]} */
    const middle = (u, v) => scaled(0.5, along(u, 1, v));
    const missed = !verdict(value).holds;
    const labels = [
      { text: "$x_1$", at, towards: minus(at, elbow), class: "cg-x" },
      { text: "$d_1$", at: middle(at, tip), towards: scaled(-1, side), class: "cg-d" },
      { text: "$r_1$", at: middle(at, elbow), towards: side, class: "cg-r" },
      { text: "$d_0$", at: middle(from, at), towards: minus(at, elbow), class: "cg-d" },
      missed && { text: "$x_2$", at: end, towards: back, class: "cg-x" },
      norm(minus(tip, elbow)) > 24 && {
        text: "$β d_0$",
        at: middle(elbow, tip),
        towards: minus(elbow, at),
        class: "cg-d",
      },
    ];
    return {
      marks: [
        contour(
          plane,
          A,
          centre,
          energy(A, minus(landing(value), centre)) ** 0.5,
          "cg-contour cg-level",
        ),
        line(rail, "cg-muted cg-rail"),
        line(ray, "cg-d cg-thin"),
        line([from, at], "cg-x cg-path"),
        arrow(from, middle(from, at), "cg-d cg-bold"),
        ...linesInView([elbow, tip], plane, "cg-d cg-dashed"),
        arrow(at, along(tip, -7, unit(minus(tip, at))), "cg-d cg-bold"),
        arrow(at, elbow, "cg-r"),
        dot(at, "cg-x", 5),
        dot(end, "cg-x", 5),
      ],
      labels: labels.filter((label) => label !== false),
      lines: [[from, at, elbow, tip], ray, [tip], [end]],
    };
  }

  // β = 0 falls on a notch too, and the slider reaches well to either side of both.
  // The answer is kept off its middle, which would give it away.
  const notchesToZero = Math.min(30, Math.max(1, 10 * Math.round((6 * norm(r1)) / norm(d0))));
  return {
    best,
    notch: best / notchesToZero,
    notchesBelow: 50 + Math.max(10, notchesToZero),
    point,
    sketch,
    verdict,
    curves: [
      {
        title: "distance from $x_2$ to the solution",
        look: "cg-x",
        at: (value) => norm(minus(landing(value), centre)),
      },
      { title: "$d_0^T A d_1$", look: "cg-d", at: (value) => inner(Ad0, direction(value)), zero: true },
    ],
    marks: [
      { text: `(18): ${format(best)}`, value: best },
      { text: `(35): ${format(by35)}`, value: by35 },
    ],
    caption(value, holds) {
      if (holds)
        return "Now $d_1$ points at the solution, and $d_0^T A d_1 = 0$, which is (17). Formulas (18) and (35) both give this $β$.";
      const start =
        value === 0
          ? "With $β = 0$, $d_1 = r_1$: this is steepest descent."
          : "$d_1 = r_1 + β d_0$ is not conjugate to $d_0$.";
      return `${start} Even the lowest point along it, $x_2$, misses the solution. Swing $d_1$ round.`;
    },
  };
}

/** @param {import("../_shared/frame.js").View} view */
export const render = (view) =>
  renderDecision(view, {
    title: "Choose beta",
    question: "How much of $d_0$ should the next direction keep?",
    trait: "beta",
    symbol: "β",
    equation: 17,
    formula: "Use (18)",
    choice,
  });
