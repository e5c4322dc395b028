/** The marks in the Explorer's picture: paths, arrows and their labels. */

import { along, inner, minus, norm, scaled } from "../_shared/cg.js";
import { linesInView } from "../_shared/clip.js";
import { svg } from "../_shared/dom.js";
import { placeLabels } from "../_shared/labels.js";
import { arrow, dot } from "../_shared/picture.js";
import { angleMark, angleText, contour } from "../_shared/plane.js";
import { energy, isBowl, quarterTurn, solve, unit } from "../_shared/quadratic.js";

/** @import { State } from "./explorer.js" */
/** @import { Plane } from "../_shared/plane.js" */
/** @import { Run } from "../_shared/runs.js" */
/**
 * @typedef {object} Sketch marks, with the labels that they want and the lines to keep those off
 * @property {import("../_shared/dom.js").Child[]} marks
 * @property {import("../_shared/labels.js").Label[]} labels
 * @property {number[][][]} lines
 */

const MOST_DOTS = 40;
const FEW_RUNS = 4; // more than these share the ink, and only the legend names them
const CROWDED = 26; // points nearer than this share one label

/**
 * A run's colour and dashes, which its entry in the legend shares.
 * @param {Run} run
 * @param {Run[]} runs
 */
export function lookOf(run, runs) {
  const colour = run.method === "steepest descent" ? "cg-steepest" : run.home ? "" : "cg-x";
  const recorded = runs.filter((other) => other.home).indexOf(run);
  const dashes = run.home ? `cg-dashes-${recorded % 3}` : run.method === "cg" ? "" : "cg-dashed";
  return `${colour} ${dashes}`;
}

/**
 * The path so far, over a ghost of the path to come.
 * @param {Sketch} sketch
 * @param {Plane} plane
 * @param {State} state
 * @param {Run} run
 */
function drawPath(sketch, plane, { problem, runs, progress }, run) {
  // An exact run can go beyond what a float holds.
  const points = run.x.filter((x) => x.every(Number.isFinite)).map(plane.toScreen);
  if (!points.length) return;
  const share = Math.min(1, FEW_RUNS / runs.length);
  const done = points.slice(0, Math.floor(progress) + 1);
  const [here, next] = [done[done.length - 1], points[done.length]];
  const head = next ? along(here, progress % 1, minus(next, here)) : here;
  const dots = [...done.slice(0, share * MOST_DOTS), head].map((p) =>
    dot(p, "", run.id === "cg" ? 5 : 3.5),
  );
  const ghost = linesInView([head, ...points.slice(done.length)], plane, "cg-ghost", share / 4);
  const path = linesInView([...done, head], plane, "cg-path", share);
  const look = { class: lookOf(run, runs), "data-run": run.id };
  sketch.marks.push(svg("g", look, ...ghost, ...path, ...dots));
  sketch.lines.push(points.slice(0, share * MOST_DOTS));
  if (runs.length > 1 && share === 1 && points.length > 1) {
    const place = placeToName(points, plane.toScreen(solve(problem.A, problem.b)));
    const label = { text: run.label, class: look.class, verbatim: true, optional: true };
    sketch.labels.push({ ...label, ...place });
  }
}

/**
 * Runs share their first step, so a run is named at the end of its second, or else beside it.
 * @param {number[][]} points
 * @param {number[]} goal
 */
function placeToName(points, goal) {
  const [from, to] = points.slice(points.length > 2 ? 1 : 0);
  const away = minus(to, goal);
  if (norm(away) > CROWDED && norm(away) < norm(minus(from, goal)) && points.length > 3) {
    return { at: to, towards: along(unit(minus(to, from)), 1, unit(minus(to, points[3]))) };
  }
  const at = along(from, Math.min(0.5, 160 / norm(minus(to, from))), minus(to, from));
  const across = quarterTurn(minus(to, from));
  return { at, towards: scaled(inner(across, minus(at, points[0])) < 0 ? -1 : 1, across) };
}

/**
 * Name the subject's iterates, and the solution.
 * @param {Sketch} sketch
 * @param {Plane} plane
 * @param {State} state
 */
function nameIterates(sketch, plane, { problem, runs, subject, progress }) {
  const goal = plane.toScreen(solve(problem.A, problem.b));
  const start = plane.toScreen(problem.x0);
  const reached = subject.x.slice(0, Math.min(Math.floor(progress), 3) + 1).map(plane.toScreen);
  const arrived = reached.findIndex((point) => norm(minus(point, goal)) < 1e-3);
  const names = [
    { text: arrived < 0 ? "solution $x$" : `$x_${arrived} = x$`, at: goal, class: "" },
    { text: "$x_0$", at: start, class: "cg-x" },
    ...reached.map((at, i) => ({ text: `$x_${i}$`, at, class: lookOf(subject, runs) })),
  ];
  const apart = names.filter(({ at }, k) =>
    names.slice(0, k).every((other) => norm(minus(at, other.at)) > (k > 1 ? CROWDED : 1)),
  );
  for (const name of apart) {
    const towards = name.at === goal ? minus(goal, start) : minus(name.at, goal);
    sketch.labels.push({ ...name, towards });
    sketch.lines.push([name.at]);
  }
}

/** @type {(layers: string[]) => boolean} */
const hasArrows = (layers) => layers.includes("arrows") || layers.includes("stretch");

/**
 * The arrows at x_i. They share one scale, chosen so that they can be seen.
 * @param {Sketch} sketch
 * @param {Plane} plane
 * @param {State} state
 * @param {number} i
 */
function drawArrows(sketch, plane, { problem, subject, layers, stretch, step }, i) {
  const at = plane.toScreen(subject.x[i]);
  const [r, d] = [subject.r[i], subject.d[i]].map(plane.vector);
  const reach = Math.min(76, plane.width / 7);
  const showR = layers.includes("arrows") && !stretch;
  const showD = i <= step;
  const scale = reach / (showR ? Math.max(norm(r), norm(d)) : norm(d));
  const outwards = minus(at, plane.toScreen(solve(problem.A, problem.b)));
  /** @type {(v: number[], text: string, look: string) => void} */
  const add = (v, text, look) => {
    const tip = along(at, 1, v);
    sketch.marks.push(arrow(at, tip, look));
    sketch.lines.push([at, tip]);
    sketch.labels.push({ text, at: tip, towards: i ? v : outwards, class: look.split(" ")[0] });
  };
  const same = showR && showD && norm(minus(r, d)) <= 1e-9 * norm(r);
  if (showD) add(scaled(scale, d), same ? `$d_{${i}} = r_{${i}}$` : `$d_{${i}}$`, "cg-d cg-bold");
  if (showR && !same) add(scaled(scale, r), `$r_{${i}}$`, "cg-r");
  if (i === 0 || (!showR && !showD) || !hasArrows(layers)) return;

  // The previous arrow is carried here, so that the angle between the two can be seen.
  const [name, now] = showR ? ["r", r] : ["d", d];
  const before = unit(plane.vector((showR ? subject.r : subject.d)[i - 1]));
  add(scaled(0.75 * reach, before), `$${name}_{${i - 1}}$`, `cg-${name} cg-carried`);
  sketch.marks.push(angleMark(at, before, now));
  if (!showR || Math.abs(inner(before, unit(now))) > 1e-6) {
    const towards = unit(along(before, 1, unit(now)));
    const text = angleText(before, now);
    sketch.labels.push({ text, at: along(at, 14, towards), towards, optional: showR });
  }
}

/**
 * The iterates that get arrows: the latest with a residual, and x₀ while there is room.
 * With no layer that asks for them, only a direction that stopped the run is shown.
 * @param {Plane} plane
 * @param {State} state
 */
function arrowSteps(plane, { subject, layers, step, line: lineNumber, progress }) {
  const steps = subject.alpha.length;
  if (!hasArrows(layers)) return subject.stop === "indefinite" && progress >= steps ? [steps] : [];
  const last = subject.stop === "converged" ? steps - 1 : steps;
  const latest = Math.min(Math.floor(progress), lineNumber >= 3 ? step + 1 : step, last);
  const room = latest === 1 && norm(plane.vector(minus(subject.x[1], subject.x[0]))) > 125;
  const wanted = room ? [1, 0] : [latest];
  return wanted.filter((i) => i >= 0 && norm(subject.r[i]) > 0 && norm(subject.d[i]) > 0);
}

/**
 * @param {Plane} plane
 * @param {State} state
 * @param {number} radius of the ellipse that carries the handles
 * @param {number[][]} axisEnds
 * @param {number[][][]} spots where the grid's numbers are
 */
export function scene(plane, state, radius, axisEnds, spots) {
  const { problem, runs, subject, progress } = state;
  const centre = solve(problem.A, problem.b);
  /** @type {Sketch} */
  const sketch = { marks: [], labels: [], lines: [...spots, ...axisEnds.map((end) => [end])] };
  if (isBowl(problem.A)) {
    const i = Math.min(Math.floor(progress), subject.alpha.length);
    const [from, to = from] = subject.x.slice(i, i + 2);
    const level = energy(problem.A, minus(along(from, progress % 1, minus(to, from)), centre));
    if (level < (1e3 * radius) ** 2) {
      sketch.marks.push(contour(plane, problem.A, centre, level ** 0.5, "cg-contour cg-level"));
    }
  }
  sketch.marks.push(...axisEnds.flatMap((end) => linesInView([plane.toScreen(centre), end], plane, "cg-spoke")));
  nameIterates(sketch, plane, state);
  for (const run of [...runs].reverse()) drawPath(sketch, plane, state, run);
  for (const i of arrowSteps(plane, state)) drawArrows(sketch, plane, state, i);
  return [...sketch.marks, ...placeLabels(sketch.labels, plane, sketch.lines)];
}
