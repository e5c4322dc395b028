/** The Explorer's handles: the start, the minimum, and the ends of an ellipse's axes. */

import { startHandle } from "../_shared/camera.js";
import { along, inner, minus, norm, scaled, times } from "../_shared/cg.js";
import { createHandle } from "../_shared/handle.js";
import { tidy } from "../_shared/plane.js";
import {
  energy,
  fromEigen,
  isBowl,
  quarterTurn,
  solve,
  unit,
  whyNotDrawable,
} from "../_shared/quadratic.js";
import { format, formatVector } from "../_shared/text.js";

const SHORTEST_AXIS = 12;

/**
 * Returns the function that places the handles, and tells where they are.
 * @param {import("../_shared/picture.js").Picture} picture
 * @param {import("../_shared/camera.js").Camera} camera
 * @param {import("../_shared/runs.js").Facts} facts
 */
export function createHandles(picture, camera, facts) {
  /** @type {import("../_shared/plane.js").Plane} */
  let plane;
  /** @type {import("../_shared/quadratic.js").Problem} */
  let problem;

  /**
   * Pull one axis to a point. The other keeps its length, and the minimum stays put.
   * @param {number} k
   * @param {number[]} point
   */
  function pullAxis(k, point) {
    const centre = solve(problem.A, problem.b);
    const arm = minus(plane.toWorld(point), centre);
    if (norm(plane.vector(arm)) < SHORTEST_AXIS) return;
    const [pulled, old] = [unit(arm), camera.axes[1 - k]];
    const other = scaled(inner(quarterTurn(pulled), old) < 0 ? -1 : 1, quarterTurn(pulled));
    const values = [camera.radius ** 2 / inner(arm, arm), energy(problem.A, old)];
    const [[p, q], [, s]] = fromEigen(values, [pulled, other]);
    const grain = 10 ** (Math.floor(Math.log10(Math.min(...values))) - 3);
    const A = [[p, q], [q, s]].map((row) => row.map((v) => tidy(Math.round(v / grain) * grain)));
    camera.axes = k ? [other, pulled] : [pulled, other];
    change({ A, b: times(A, centre).map(tidy) });
  }

  /** @param {Partial<import("../_shared/quadratic.js").Problem>} traits */
  const change = (traits) =>
    whyNotDrawable({ ...problem, ...traits }, facts) || camera.drag(traits);

  const axes = ["First", "Second"].map((which, k) =>
    createHandle(picture, {
      name: `${which} axis of the ellipse`,
      class: "cg-muted cg-axis-handle",
      shape: "diamond",
      move: (point) => pullAxis(k, point),
    }),
  );
  const minimum = createHandle(picture, {
    name: "Minimum, the solution x",
    shape: "star",
    makeRoom: camera.forget,
    move: (point) => change({ b: times(problem.A, plane.pick(point)).map(tidy) }),
  });
  const start = startHandle(picture, camera, (point) => change({ x0: plane.pick(point) }));

  /**
   * @param {typeof plane} newPlane
   * @param {typeof problem} newProblem
   * @param {boolean} stretched
   * @returns {number[][]} the ends of the axes on screen, if they are shown
   */
  return function place(newPlane, newProblem, stretched) {
    [plane, problem] = [newPlane, newProblem];
    const centre = solve(problem.A, problem.b);
    start.place(plane.toScreen(problem.x0), formatVector(problem.x0));
    minimum.place(plane.toScreen(centre), formatVector(centre));
    return camera.axes.flatMap((axis, k) => {
      const value = energy(problem.A, axis);
      const shown = isBowl(problem.A) && !stretched;
      const end = shown ? plane.toScreen(along(centre, camera.radius / value ** 0.5, axis)) : null;
      axes[k].place(end, `eigenvalue ${format(value)}`);
      return end ? [end] : [];
    });
  };
}
