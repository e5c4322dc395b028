/** What is true at each stage. */

import { inner, norm } from "../_shared/cg.js";
import { unit } from "../_shared/quadratic.js";
import { format } from "../_shared/text.js";
import { cross } from "./space.js";
import { STAGE } from "./story.js";

/** @import { Story } from "./story.js" */

const ARRIVED = 1e-6; // of the first error

const CAPTIONS = [
  "The quadratic has one value all over this ellipsoid, and is lowest at its centre ★. The first direction $d_0 = r_0$ is perpendicular to the surface. Drag to turn the picture, or to move $x_0$.",
  "Shrink the ellipsoid until the line only touches it. That point is $x_1$, the lowest on the line. The new residual $r_1$ is perpendicular to the line.",
  "$d_0$ and $d_1$ span a plane, and it touches a smaller ellipsoid at $x_2$. CG looked only along $d_1$, yet it found the lowest point of the whole plane.",
  "$d_0$, $d_1$ and $d_2$ span all of space. Its lowest point is the solution, so the ellipsoid shrinks to a point, and $x_3 = x$.",
  "This plane passes through $x_1$ with normal $Ad_0$, so every direction in it is conjugate to $d_0$. It holds the solution, and CG never leaves it.",
  "Sliced by the plane, the ellipsoids are ellipses. Projected onto it, $r_1$ lies along $d_1$, and $r_2$ is in it already. From $x_1$ on, this is CG with two unknowns.",
  "Edge on, the plane is a line. Steepest descent shares $x_1$, but then follows $r_1$ out of the plane. Its error has a part along $d_0$ again, which the first step had removed.",
  "(9) asks only that neighbours be perpendicular: $r_0$ and $r_1$, then $r_1$ and $r_2$. But $r_2$ stands upright on the whole plane searched, and $r_0$ lies in that plane.",
];

const EARLY = [
  "$x_0$ is already the solution, so $r_0 = 0$ and there is no step to take.",
  "$x_0$ lies on an axis of its ellipsoid, so $r_0$ is an eigenvector of $A$. The line passes through the solution, and one step is enough.",
  "The plane already holds the solution, so two steps are enough: the first error is a mix of just two eigenvectors of $A$.",
];

/** @param {Story} story */
function earlyEnding({ steps, miss, spectrum: { values }, cg }) {
  const why = cg.stop === "converged" ? "the residual is within its tolerance" : "rounding bars the way";
  if (miss > ARRIVED && steps > 0) {
    const left = `the error is still ${format(miss, 2)} times as long as at the start`;
    return `CG stops at $x_${steps}$, because ${why}, although ${left}.`;
  }
  if (steps === 0 && miss > 1e-13) {
    return "$r_0$ is already within CG’s tolerance, so it takes no step. Move $x_0$ further away.";
  }
  const repeated = [0, 1].filter((k) => values[k + 1] - values[k] <= 1e-12 * values[2]).length;
  const rest =
    steps === 3 - repeated
      ? `No start needs more, since $A$ has only ${["one eigenvalue", "two different eigenvalues"][steps - 1]}.`
      : "Move $x_0$ to see more.";
  return `${EARLY[steps]} ${rest}`;
}

/** @param {Story} story */
function rounding({ steps, cg, path }) {
  const left = format(norm(path[3]) / norm(path[0]), 2);
  const end = cg.stop === "converged" ? `takes ${steps} steps` : `stops short after ${steps} steps`;
  return `In exact arithmetic $x_3$ would be the solution. Here rounding leaves an error ${left} times as long as the first, and CG ${end}.`;
}

/**
 * @param {Story} story
 * @param {number} stage
 */
export function caption(story, stage) {
  const { steps, cg, miss } = story;
  if (steps < 3 && stage === steps) return earlyEnding(story);
  const exact = steps <= 3 && cg.stop === "converged" && miss <= ARRIVED;
  if (stage === STAGE.SPACE && !exact) return rounding(story);
  if (stage === STAGE.FREE) {
    const [u, v] = [cg.r[0], cg.r[2]].map(unit);
    const degrees = format((Math.atan2(norm(cross(u, v)), inner(u, v)) * 180) / Math.PI, 4);
    return degrees === "90"
      ? `${CAPTIONS[stage]} So $r_0$ and $r_2$ meet at 90° too.`
      : `${CAPTIONS[stage]} That is in exact arithmetic: rounding has left them at ${degrees}°.`;
  }
  const proviso = stage > STAGE.SPACE && !exact ? " Here rounding blurs that." : "";
  return CAPTIONS[stage] + proviso;
}
