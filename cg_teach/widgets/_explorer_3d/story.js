/** What there is to show of one run: its ellipsoids and its two planes. Nothing touches the page. */

import { inner, minus, norm, scaled, times } from "../_shared/cg.js";
import { unit } from "../_shared/quadratic.js";
import { run } from "../_shared/runs.js";
import {
  AXES,
  corners,
  cross,
  ellipsoid,
  point,
  radiusOf,
  resized,
  slabAround,
  slice,
  solutionOf,
  spectrumOf,
} from "./space.js";

/** @import { Oval, Vector } from "./space.js" */
/** @typedef {ReturnType<typeof storyOf>} Story */

/** The player's positions. Up to SPACE, each is also the number of steps that CG has taken. */
export const STAGE = { START: 0, LINE: 1, PLANE: 2, SPACE: 3, WALL: 4, FACE: 5, STEEPEST: 6, FREE: 7 };
const STEEPEST_STEPS = 12;
const LONGEST = 1.6; // a longer ellipsoid, against the first error, may run out of the picture

/**
 * The first plane is drawn as a floor, so the second, whose normal lies in it, is a wall.
 * @param {number[][]} A
 * @param {Vector[]} r the residuals that are not zero
 * @param {Vector} error the first
 */
function directions(A, r, error) {
  const first = r.length ? unit(r[0]) : AXES[0];
  const spare = AXES.reduce((a, b) => (Math.abs(inner(a, first)) < Math.abs(inner(b, first)) ? a : b));
  const level = unit(cross(first, r.length > 1 ? unit(r[1]) : spare));
  const side = cross(level, first);
  const up = scaled(r.length > 2 && inner(level, error) > 0 ? -1 : 1, level);
  const normal = unit(r.length > 1 ? times(A, first) : minus(first, side));
  const forward = unit(cross(normal, level));
  return { first, side, up, normal, forward: scaled(inner(forward, side) < 0 ? -1 : 1, forward) };
}

/**
 * @param {import("../_shared/quadratic.js").Problem} problem
 * @param {import("../_shared/runs.js").Facts} facts
 * @param {{ellipsoid: number}[]} stages from stages.py
 */
export function storyOf(problem, facts, stages) {
  const { A, b } = problem;
  const spectrum = spectrumOf(A);
  const solution = solutionOf(spectrum, b);
  const cg = run(problem, "cg", facts);
  const descent = run(problem, "steepest descent", { ...facts, maxiter: STEEPEST_STEPS });
  const steps = cg.alpha.length;
  const [path, steepest] = [cg, descent].map(({ x }) => x.map((xi) => minus(xi, solution)));
  const x = [0, 1, 2, 3].map((i) => path[Math.min(i, steps)]);
  const size = steps ? norm(x[0]) : norm(solution) || 1;
  const radii = x.map((e) => (steps ? radiusOf(spectrum, e) : size * spectrum.values[0] ** 0.5));
  const axes = directions(A, cg.r.slice(0, steps), x[0]);
  const { first, side, up, forward } = axes;

  /** @type {(oval: Oval, longest?: number) => Oval} as much of it as the picture makes room for */
  const inView = (oval, longest = LONGEST * size) =>
    resized(oval, Math.min(1, longest / norm(oval.arms[0]) || 0));
  const floorSlice = slice(A, [first, side], x[1]);
  const wallSlice = slice(A, [forward, up], x[1]);
  const underfoot = point(scaled(inner(x[0], up), up));
  const onFloor = [...x.slice(0, 3).map(point), inView(floorSlice), underfoot];
  const floor = slabAround([first, side], onFloor, 0.14 * size);
  const bodies = radii.map((radius) => inView(ellipsoid(spectrum, radius)));
  return {
    ...axes,
    A,
    spectrum,
    solution,
    cg,
    steps,
    last: steps < 3 ? steps : STAGE.FREE,
    /** How far the last iterate is from the solution, against the first. */
    miss: norm(path[steps]) / size,
    size,
    path,
    steepest,
    x,
    radii,
    /** At each stage, the radius of the ellipsoid that is shaded. */
    levels: stages.map((stage) => radii[stage.ellipsoid]),
    bodies,
    floorSlice,
    wallSlice,
    wallOval: inView(wallSlice, 1.2 * norm(x[1])),
    floor,
    box: slabAround([first, side, up], [...corners(floor).map(point), bodies[2]]),
    wall: slabAround([forward, up], [point(x[1]), inView(wallSlice)], 0.08 * size),
  };
}
