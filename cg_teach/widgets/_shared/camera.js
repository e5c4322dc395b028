/** What a picture of the plane keeps still while the reader drags, and the handle on x₀. */

import { along, inner, minus, norm, scaled } from "./cg.js";
import { createHandle } from "./handle.js";
import { eigen, problemOf, solve } from "./quadratic.js";

/** @import { Problem } from "./quadratic.js" */
/** @typedef {ReturnType<typeof createCamera>} Camera */

/**
 * @param {Problem} problem
 * @param {number[][]} points to show too, unless they have run far away
 * @param {import("./runs.js").Facts} facts
 */
function frameProblem({ A, b, x0 }, points, { mostZoomOut }) {
  const centre = solve(A, b);
  const error = minus(x0, centre);
  const distance = norm(error) > 1e-9 * norm(centre) ? norm(error) : norm(centre) || 1;
  const { values, vectors } = eigen(A);
  const radius = 0.55 * distance * Math.min(...values.map(Math.abs)) ** 0.5;
  // The axes point away from the start, so that their handles keep off the path.
  const axes = vectors.map((v) => scaled(inner(v, error) > 0 ? -1 : 1, v));
  const around = [[1, 0], [-1, 0], [0, 1], [0, -1]].map((v) => along(centre, 0.4 * distance, v));
  const near = points.filter((point) => norm(minus(point, centre)) < mostZoomOut * distance);
  const tip = along(centre, 0.55 * distance, axes[0]);
  return { anchors: [x0, tip, ...around, ...near], axes, radius };
}

/**
 * The view is refitted when the problem changes, except by dragging, and after forget().
 * @param {import("./frame.js").Frame} frame
 * @param {import("./frame.js").Model} model
 */
export function createCamera(frame, model) {
  const facts = model.get("_facts");
  let fitted = "";
  const camera = {
    ...frameProblem(problemOf(model), [], facts),
    /** @param {number[][]} points */
    follow(points) {
      const problem = problemOf(model);
      const key = JSON.stringify(problem);
      if (key !== fitted) Object.assign(camera, frameProblem(problem, points, facts));
      fitted = key;
    },
    forget() {
      fitted = "";
      frame.redraw();
    },
    /** @param {Partial<Problem>} change */
    drag(change) {
      fitted = JSON.stringify({ ...problemOf(model), ...change });
      frame.set(change);
    },
  };
  frame.onReset(camera.forget);
  return camera;
}

/**
 * @param {import("./picture.js").Picture} picture
 * @param {Camera} camera
 * @param {(point: number[]) => void} move
 */
export const startHandle = (picture, camera, move) =>
  createHandle(picture, { name: "Start point x₀", class: "cg-x", move, makeRoom: camera.forget });
