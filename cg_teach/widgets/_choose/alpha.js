/** Choose α: the first decision, (9), and the formula (11) that it leads to. */

import { along, inner, minus, norm, scaled, times } from "../_shared/cg.js";
import { renderDecision } from "./choose.js";
import { arrow, line } from "../_shared/picture.js";
import { angleMark, angleText, contour } from "../_shared/plane.js";
import { energy, solve, unit } from "../_shared/quadratic.js";
import { check } from "../_shared/runs.js";
import { format } from "../_shared/text.js";

const NOTCHES_TO_BEST = 65; // of 100: the middle of the slider would give it away

/** @type {import("./choose.js").Decision["choice"]} */
function choice({ A, b, x: [x0], r: [r0], d: [d0], alpha }, facts) {
  if (alpha.length === 0)
    return "$x_0$ is already the solution, so there is no step to size. Drag it away.";
  const best = inner(r0, r0) / inner(r0, times(A, d0)); // (11)
  /** @param {number} value */
  const point = (value) => along(x0, value, d0);
  /** @param {number} value */
  const residual = (value) => along(r0, -value, times(A, d0));
  /** @param {number[]} v */
  const f = (v) => energy(A, v) / 2 - inner(b, v);

  /** @type {import("./choose.js").Choice["sketch"]} */
  function sketch(plane, value) {
    const centre = solve(A, b);
    const [from, at] = [x0, point(value)].map(plane.toScreen);
    const scale = Math.min(120, plane.width / 4) / norm(plane.vector(r0));
    const [before, after] = [r0, residual(value)].map((r) => scaled(scale, plane.vector(r)));
    const carried = along(at, 62, unit(before));
    const tip = along(at, Math.max(1, 44 / norm(after)), after);
    const rail = [-2000, 2000].map((length) => along(from, length, unit(before)));
    const vanished = norm(after) < 1e-6;
    const between = unit(along(unit(before), 1, unit(after)));
    const angle = { text: angleText(before, after), at: along(at, 18, between), towards: between };
    return {
      marks: [
        contour(
          plane,
          A,
          centre,
          energy(A, minus(point(value), centre)) ** 0.5,
          "cg-contour cg-level",
        ),
        line(rail, "cg-d cg-rail"),
        line([from, at], "cg-d cg-path"),
        arrow(at, carried, "cg-r cg-carried"),
        !vanished && arrow(at, tip, "cg-r"),
        !vanished && angleMark(at, before, after),
      ],
      labels: [
        { text: "$x_1$", at, towards: scaled(-1, between), class: "cg-d" },
        {
          text: vanished ? "$r_1 = 0$" : "$r_1$",
          at: vanished ? at : tip,
          towards: after,
          class: "cg-r",
        },
        { text: "$r_0$", at: carried, towards: scaled(-1, between), class: "cg-r" },
        {
          text: "$α d_0$",
          at: scaled(0.5, along(from, 1, at)),
          towards: scaled(-1, after),
          class: "cg-d",
        },
        ...(vanished ? [] : [angle]),
      ],
      lines: [rail, [at, tip], [at]],
    };
  }

  return {
    best,
    notch: best / NOTCHES_TO_BEST,
    notchesBelow: NOTCHES_TO_BEST,
    point,
    sketch,
    curves: [
      {
        title: "height of the bowl, $f(x_0 + α d_0)$",
        look: "cg-x",
        at: (value) => f(point(value)),
      },
      { title: "$r_0^T r_1$", look: "cg-r", at: (value) => inner(r0, residual(value)), zero: true },
    ],
    marks: [{ text: `(11): ${format(best)}`, value: best }],
    verdict: (value) =>
      check({ A, r: [r0, residual(value)], d: [d0, d0], beta: [0, 0] }, facts)[9][0],
    caption(value, holds) {
      if (holds)
        return "The bottom of the slice. Here $r_0^T r_1 = 0$, which is (9), and this $α$ is the one that (11) gives.";
      return value < best
        ? "Too short: the bowl still falls along $d_0$, and $r_0^T r_1 > 0$. Slide $x_1$ further."
        : "Too far: the bowl is rising again along $d_0$, and $r_0^T r_1 < 0$. Slide $x_1$ back.";
    },
  };
}

/** @param {import("../_shared/frame.js").View} view */
export const render = (view) =>
  renderDecision(view, {
    title: "Choose alpha",
    question: "How far along $d_0$ should the step go?",
    trait: "alpha",
    symbol: "α",
    equation: 9,
    formula: "Use (11)",
    choice,
  });
