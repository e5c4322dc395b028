/** Paths of any length, cut down to what is in view and what a browser can dash within a frame. */

import { along, minus, norm } from "./cg.js";
import { line } from "./picture.js";

const MARGIN = 20;
const MOST_INK = 12000;
const MOST_SEGMENTS = 1200;
const FEW_POINTS = 60;
const GRAIN = 3;

/**
 * The part of a segment that lies in a picture, if any.
 * @param {number[]} from
 * @param {number[]} to
 * @param {{width: number, height: number}} size
 */
function clip(from, to, { width, height }) {
  const way = minus(to, from);
  let [enters, leaves] = [0, 1];
  [width, height].forEach((length, axis) => {
    const edges = [-MARGIN, length + MARGIN].map((edge) => (edge - from[axis]) / way[axis]);
    enters = Math.max(enters, Math.min(...edges));
    leaves = Math.min(leaves, Math.max(...edges));
  });
  if (!(enters <= leaves)) return null;
  return [enters ? along(from, enters, way) : from, leaves < 1 ? along(from, leaves, way) : to];
}

/** @param {number[][]} points */
function thinned(points) {
  const kept = [points[0]];
  for (const point of points.slice(1, -1)) {
    if (norm(minus(point, kept[kept.length - 1])) > GRAIN) kept.push(point);
  }
  return [...kept, points[points.length - 1]];
}

/**
 * As many of the first segments as a share of the ink will draw.
 * @param {number[][][]} segments
 * @param {number} share
 */
function affordable(segments, share) {
  let ink = share * MOST_INK;
  const most = segments.slice(0, Math.ceil(share * MOST_SEGMENTS));
  return most.filter(([from, to], k) => (ink -= norm(minus(to, from))) >= 0 || k === 0);
}

/**
 * Lines for what is in view of a path. One that scribbles on and on loses its middle.
 * @param {number[][]} points
 * @param {{width: number, height: number}} size
 * @param {string} className
 * @param {number} share of the picture's ink, where there are several paths
 */
export function linesInView(points, size, className, share = 1) {
  const corners = points.length > FEW_POINTS ? thinned(points) : points;
  const segments = corners
    .slice(1)
    .map((to, k) => clip(corners[k], to, size))
    .filter((segment) => segment !== null);
  const first = affordable(segments, share / 2);
  const last = affordable(segments.slice(first.length).reverse(), share / 2).reverse();
  /** @type {number[][][]} */
  const pieces = [];
  for (const [from, to] of [...first, ...last]) {
    const piece = pieces.at(-1);
    if (piece?.at(-1) === from) piece.push(to);
    else pieces.push([from, to]);
  }
  return pieces.map((piece) => line(piece, className));
}
