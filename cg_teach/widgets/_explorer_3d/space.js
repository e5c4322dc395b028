/** Ellipsoids, planes and what they hide. The solution is the origin; nothing touches the page. */

import { along, inner, minus, norm, scaled, times } from "../_shared/cg.js";
import { eigen, unit } from "../_shared/quadratic.js";

/** @typedef {number[]} Vector */
/** @typedef {{values: number[], vectors: Vector[]}} Spectrum */
/** @typedef {{centre: Vector, arms: Vector[]}} Oval an ellipse or an ellipsoid, by its semi-axes */
/** @typedef {{centre: Vector, arms: Vector[]}} Slab a segment, rectangle or box, by its half-sides */

export const ORIGIN = [0, 0, 0];
export const AXES = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const SWEEPS = 8;
const RING_POINTS = 72;
const CIRCLE = Array.from({ length: RING_POINTS + 1 }, (_, k) =>
  [Math.cos, Math.sin].map((wave) => wave((2 * Math.PI * k) / RING_POINTS)),
);
const GRAZING = 1e-6;

/** @type {(u: Vector, v: Vector) => number} inner, written out for the thousands in a frame */
const dot = (u, v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
/** @type {(u: Vector, v: Vector) => Vector} */
export const cross = ([a, b, c], [p, q, r]) => [b * r - c * q, c * p - a * r, a * q - b * p];
/** @type {(from: Vector, to: Vector, t: number) => Vector} */
export const between = (from, to, t) => from.map((value, k) => value + t * (to[k] - value));
/** @type {(start: Vector, weights: number[], vectors: Vector[]) => Vector} */
export const combine = (start, weights, vectors) =>
  start.map((value, axis) => vectors.reduce((sum, v, k) => sum + weights[k] * v[axis], value));
/** @type {(v: Vector, normal: Vector) => Vector} the part of v in the plane with this unit normal */
export const flattened = (v, normal) => along(v, -inner(v, normal), normal);
/** @type {(A: number[][], basis: Vector[]) => number[][]} A as a plane's own coordinates see it */
export const restricted = (A, basis) => basis.map((u) => times(basis, times(A, u)));

/**
 * Eigenvalues, the smallest first, and unit eigenvectors: Jacobi's method, a plane at a time.
 * @param {number[][]} A
 * @returns {Spectrum}
 */
export function spectrumOf(A) {
  const vectors = [...AXES];
  for (let k = 0; k < 3 * SWEEPS; k++) {
    const [i, j] = [[0, 1], [0, 2], [1, 2]][k % 3];
    const pair = [vectors[i], vectors[j]];
    const turned = eigen(restricted(A, pair)).vectors;
    [vectors[i], vectors[j]] = turned.map((weights) => combine(ORIGIN, weights, pair));
  }
  return { values: vectors.map((v) => inner(v, times(A, v))), vectors };
}

/** @type {(spectrum: Spectrum, b: Vector) => Vector} the solution of Ax = b */
export const solutionOf = ({ values, vectors }, b) =>
  combine(ORIGIN, vectors.map((v, k) => inner(v, b) / values[k]), vectors);

/** @type {(spectrum: Spectrum, e: Vector) => number} √(eᵀAe), which rounding cannot make NaN */
export const radiusOf = ({ values, vectors }, e) =>
  norm(vectors.map((v, k) => inner(v, e) * values[k] ** 0.5));

/** @type {(spectrum: Spectrum, radius: number) => Oval} the surface eᵀAe = radius² */
export const ellipsoid = ({ values, vectors }, radius) => ({
  centre: ORIGIN,
  arms: vectors.map((v, k) => scaled(radius / values[k] ** 0.5, v)),
});

/**
 * Where a plane cuts the ellipsoid through one of its points.
 * @param {number[][]} A
 * @param {Vector[]} basis two perpendicular unit vectors in the plane
 * @param {Vector} point
 * @returns {Oval} centred on the lowest point of the plane
 */
export function slice(A, basis, point) {
  const { values, vectors } = eigen(restricted(A, basis));
  const flat = { values, vectors: vectors.map((weights) => combine(ORIGIN, weights, basis)) };
  const offset = solutionOf(flat, times(A, point));
  return { centre: minus(point, offset), arms: ellipsoid(flat, radiusOf(flat, offset)).arms };
}

/** @type {(shape: Oval, factor: number) => Oval} */
export const resized = ({ centre, arms }, factor) => ({
  centre,
  arms: arms.map((arm) => scaled(factor, arm)),
});

/** @type {(ellipse: Oval) => Vector[]} points around it, ending where they began */
export const ring = ({ centre, arms: [u, v] }) =>
  CIRCLE.map(([c, s]) => centre.map((value, k) => value + c * u[k] + s * v[k]));

/**
 * The symmetric map that takes the unit circle to an ellipsoid's outline.
 * @param {number[][]} arms its semi-axes, as they are seen on screen
 */
export function silhouette(arms) {
  const [xs, ys] = [0, 1].map((axis) => arms.map((arm) => arm[axis]));
  const area = norm(cross(xs, ys));
  const [p, q, s] = [inner(xs, xs) + area, inner(xs, ys), inner(ys, ys) + area];
  return [[p, q], [q, s]].map((row) => scaled(1 / (Math.sqrt(p + s) || 1), row));
}

/**
 * The least slab with these unit axes that holds some shapes, with a margin.
 * @param {Vector[]} axes
 * @param {Oval[]} shapes a point is an oval with no arms
 * @param {number} margin
 * @returns {Slab}
 */
export function slabAround(axes, shapes, margin = 0) {
  const start = shapes[0].centre;
  const ends = axes.map((axis) => {
    const places = shapes.flatMap(({ centre, arms }) => {
      const [middle, reach] = [inner(minus(centre, start), axis), norm(times(arms, axis))];
      return [middle - reach, middle + reach];
    });
    return [Math.min(...places), Math.max(...places)];
  });
  return {
    centre: combine(start, ends.map(([low, high]) => (low + high) / 2), axes),
    arms: ends.map(([low, high], k) => scaled((high - low) / 2 + margin, axes[k])),
  };
}

/** @type {(centre: Vector) => Oval} */
export const point = (centre) => ({ centre, arms: [] });

/**
 * A rectangle's corners in order; or those of a box's bottom, and then of its top.
 * @param {Slab} slab
 */
export function corners({ centre, arms }) {
  const square = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
  const heights = arms.length > 2 ? [-1, 1] : [0];
  return heights.flatMap((z) => square.map((signs) => combine(centre, [...signs, z], arms)));
}

/** @type {(arms: Vector[]) => Vector[]} inner products with these give a point's weights */
const duals = (arms) => arms.map((arm) => scaled(1 / inner(arm, arm), arm));

/**
 * @param {Oval} solid an ellipsoid
 * @param {Vector} eye the unit vector towards the viewer
 * @returns {(place: Vector) => boolean} whether a place is inside it or behind it
 */
export function behindEllipsoid({ arms }, eye) {
  const toSphere = duals(arms);
  const ray = unit(times(toSphere, eye));
  return (place) => {
    const z = [dot(toSphere[0], place), dot(toSphere[1], place), dot(toSphere[2], place)];
    const depth = dot(z, ray);
    return Math.sqrt(depth * depth + 1 - dot(z, z)) - depth > GRAZING;
  };
}

/**
 * The part of an ellipsoid's near side that lies beyond a plane through its centre.
 * @param {Oval} solid
 * @param {Vector} normal the plane's
 * @param {Vector} eye
 * @returns {Vector[]} its edge: half of the outline, and half of the cut
 */
export function beyondPlane({ centre, arms }, normal, eye) {
  // Stretched into a sphere, both halves are great semicircles, hinged on one diameter.
  const ray = unit(times(duals(arms), eye));
  const pole = unit(times(arms, scaled(Math.sign(inner(normal, eye)), normal)));
  const hinge = unit(cross(ray, pole));
  const halves = [[hinge, cross(ray, hinge)], [scaled(-1, hinge), cross(pole, hinge)]];
  return halves.flatMap((pair) =>
    ring({ centre, arms: pair.map((v) => combine(ORIGIN, v, arms)) }).slice(0, RING_POINTS / 2),
  );
}

/**
 * @param {Slab} sheet a rectangle
 * @param {Vector} eye
 * @returns {(place: Vector) => boolean}
 */
export function behindSheet({ centre, arms }, eye) {
  const [toSquare, normal] = [duals(arms), cross(unit(arms[0]), unit(arms[1]))];
  const least = GRAZING * Math.min(...arms.map(norm));
  return (place) => {
    const distance = (dot(centre, normal) - dot(place, normal)) / dot(eye, normal);
    return (
      distance > least &&
      toSquare.every((w) => Math.abs(dot(place, w) + distance * dot(eye, w) - dot(centre, w)) < 1)
    );
  };
}

/**
 * Cut a polyline where it passes out of sight.
 * @param {Vector[]} points close enough together that no piece hides between two
 * @param {(place: Vector) => boolean} hidden
 * @returns {{hidden: boolean, points: Vector[]}[]}
 */
export function pieces(points, hidden) {
  const found = [{ hidden: hidden(points[0]), points: [points[0]] }];
  points.slice(1).forEach((next, k) => {
    const piece = found[found.length - 1];
    if (hidden(next) === piece.hidden) return void piece.points.push(next);
    let [before, after] = [points[k], next];
    for (let halving = 0; halving < 6; halving++) {
      const middle = between(before, after, 0.5);
      if (hidden(middle) === piece.hidden) before = middle;
      else after = middle;
    }
    piece.points.push(after);
    found.push({ hidden: !piece.hidden, points: [after, next] });
  });
  return found;
}
