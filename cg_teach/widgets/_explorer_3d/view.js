/** Where the eye is: for each stage, after a turn, and on the way. Nothing touches the page. */

import { along, inner, norm, scaled, times } from "../_shared/cg.js";
import { unit } from "../_shared/quadratic.js";
import { AXES, between, combine, corners, cross, ORIGIN, point, slabAround } from "./space.js";
import { STAGE } from "./story.js";

/** @import { Oval, Vector } from "./space.js" */
/** @import { Story } from "./story.js" */
/**
 * @typedef {object} Pose
 * @property {Vector[]} basis right, up, and towards the viewer
 * @property {Vector} centre the place in the middle of the picture
 * @property {number[]} reach how far the picture must see from there, across and up
 */
/** @typedef {ReturnType<typeof project>} Lens */

const MARGIN = 16;
const RADIANS = Math.PI / 180;

/**
 * Towards the eye, onwards and upwards, before any turn. The line is seen from above the floor,
 * which puts the point where it touches on the ellipsoid's outline.
 * @param {Story} story
 * @param {number} stage
 */
function turntable({ first, side, up, normal, forward, x, steps }, stage) {
  if (stage > STAGE.LINE) return [scaled(-1, normal), forward, up];
  const [ahead, aside] = steps > 1 ? unit(times([first, side], scaled(-1, x[0]))) : [1, 0];
  return [up, ...[[ahead, aside], [aside, -ahead]].map((w) => combine(ORIGIN, w, [first, side]))];
}

/**
 * @param {Story} story
 * @param {number} stage
 * @param {number[]} angles in degrees, as in stages.py
 */
export function basisAt(story, stage, angles) {
  const [front, onwards, pole] = turntable(story, stage);
  const [yaw, pitch] = angles.map((angle) => angle * RADIANS);
  const level = combine(ORIGIN, [Math.cos(yaw), Math.sin(yaw)], [front, onwards]);
  const eye = combine(ORIGIN, [Math.cos(pitch), Math.sin(pitch)], [level, pole]);
  const top = combine(ORIGIN, [-Math.sin(pitch), Math.cos(pitch)], [level, pole]);
  return [cross(top, eye), top, eye];
}

/**
 * @param {Story} story
 * @param {number} stage
 * @returns {Oval[]} what must be in the picture
 */
function subjects({ x, bodies, floor, box, wall, wallOval, steepest, size }, stage) {
  /** @type {(centre: Vector) => Oval} a point, with room for its label */
  const ball = (centre) => ({ centre, arms: AXES.map((axis) => scaled(0.07 * size, axis)) });
  const onFloor = [bodies[2], ...corners(floor).map(point)];
  return [
    [bodies[0], ball(x[0])],
    [bodies[0], ball(x[0])],
    onFloor,
    corners(box).map(point),
    [bodies[1], ...[x[0], ...corners(wall)].map(ball)],
    [wallOval, point(x[1]), point(x[2])],
    [...x, ...steepest].map(ball),
    onFloor,
  ][stage];
}

/**
 * @param {Story} story
 * @param {number} stage
 * @param {number[]} angles
 * @returns {Pose}
 */
export function poseFor(story, stage, angles) {
  const basis = basisAt(story, stage, angles);
  const { centre, arms } = slabAround(basis, subjects(story, stage), 0.02 * story.size);
  return { basis, centre, reach: arms.slice(0, 2).map(norm) };
}

/**
 * Part of the way from one pose to another, turning about one fixed axis.
 * @param {Pose} from
 * @param {Pose} to
 * @param {number} t
 * @returns {Pose}
 */
export function blend(from, to, t) {
  if (t >= 1) return to;
  const pairs = from.basis.map((v, k) => [v, to.basis[k]]);
  const spin = combine(ORIGIN, [0.5, 0.5, 0.5], pairs.map(([u, v]) => cross(u, v)));
  const cosine = (pairs.reduce((sum, [u, v]) => sum + inner(u, v), 0) - 1) / 2;
  // A half turn has no spin, but a vector and its image add up to its axis.
  const sums = pairs.map(([u, v]) => along(u, 1, v)).sort((u, v) => norm(v) - norm(u));
  const axis = unit(norm(spin) > 1e-9 ? spin : sums[0]);
  const angle = t * Math.atan2(norm(spin), cosine);
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return {
    basis: from.basis.map((v) => combine(scaled(c, v), [s, (1 - c) * inner(axis, v)], [cross(axis, v), axis])),
    centre: between(from.centre, to.centre, t),
    reach: between(from.reach, to.reach, t),
  };
}

/**
 * A parallel projection, so that facing a plane shows its true lengths and angles.
 * @param {Pose} pose
 * @param {{width: number, height: number}} size
 */
export function project({ basis: [right, top, eye], centre, reach }, { width, height }) {
  const middle = [width / 2, height / 2];
  const scale = Math.min(...middle.map((half, k) => Math.max(half - MARGIN, MARGIN) / reach[k]));
  const rows = [scaled(scale, right), scaled(-scale, top)];
  return {
    width,
    height,
    eye,
    scale,
    /** @type {(v: Vector) => number[]} a vector on screen, rather than a place */
    vector: (v) => times(rows, v),
    /** @param {Vector} place there are thousands in a frame, so this is written out */
    toScreen(place) {
      const x = place[0] - centre[0];
      const y = place[1] - centre[1];
      const z = place[2] - centre[2];
      return rows.map((row, k) => middle[k] + row[0] * x + row[1] * y + row[2] * z);
    },
    /** @type {(shift: number[]) => Vector} the move, at one depth, that looks like this */
    toWorld: ([dx, dy]) => combine(ORIGIN, [dx / scale, -dy / scale], [right, top]),
  };
}
