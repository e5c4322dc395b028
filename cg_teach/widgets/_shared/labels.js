/** Placing labels so that they miss each other, the lines and the picture's edges. */

import { svg } from "./dom.js";
import { svgText, textWidth } from "./text.js";

/**
 * @typedef {object} Label
 * @property {string} text prose with $formulas$
 * @property {number[]} at the point that it names
 * @property {number[]} [towards] the side that it prefers, as a direction
 * @property {string} [class]
 * @property {boolean} [optional] placed last, and left out rather than laid across a line
 * @property {boolean} [verbatim] a user's words: dollars are dollars
 */
/** @typedef {{x: number, y: number, width: number}} Box centred on x, y */

const HEIGHT = 22;
const CROSSING = 5; // what it costs to lie across a line: more than any place clear of lines
const DIRECTIONS = Array.from({ length: 16 }, (_, k) => (k * Math.PI) / 8);

/**
 * @param {Box} a
 * @param {Box} b
 */
function overlap(a, b) {
  return Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < HEIGHT;
}

/**
 * Whether a segment, or a point given as a segment of no length, comes near a box.
 * @param {Box} box
 * @param {{from: number[], to: number[]}} segment
 */
function crosses(box, { from, to }) {
  const margin = from === to ? 7 : 1;
  const halfWidth = box.width / 2 + margin;
  const halfHeight = HEIGHT / 2 + margin;
  const dx = (to[0] - from[0]) / 2;
  const dy = (to[1] - from[1]) / 2;
  const x = from[0] + dx - box.x;
  const y = from[1] + dy - box.y;
  // They meet unless an axis of the box, or the segment's normal, separates them.
  return (
    Math.abs(x) <= halfWidth + Math.abs(dx) &&
    Math.abs(y) <= halfHeight + Math.abs(dy) &&
    Math.abs(x * dy - y * dx) <= halfWidth * Math.abs(dy) + halfHeight * Math.abs(dx)
  );
}

/**
 * The places that a label may take, each with how little it likes it.
 * @param {Label} label
 */
function candidates({ text, at, towards = [1, -1], verbatim }) {
  const width = textWidth(verbatim ? text.replaceAll("$", "S") : text) + 4;
  const wish = Math.atan2(towards[1], towards[0]);
  return [8, 20].flatMap((gap) =>
    DIRECTIONS.map((angle) => {
      const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
      const reach = Math.min(width / 2 / Math.abs(dx), HEIGHT / 2 / Math.abs(dy)) + gap;
      const cost = gap / 6 - Math.cos(angle - wish);
      return { x: at[0] + reach * dx, y: at[1] + reach * dy, width, cost };
    }),
  );
}

/**
 * Text elements for labels, the most important first. One with no room is left out.
 * @param {Label[]} labels
 * @param {{width: number, height: number}} picture
 * @param {number[][][]} lines polylines to keep clear of; one of a single point is a dot
 */
export function placeLabels(labels, { width, height }, lines = []) {
  const segments = lines.flatMap((line) =>
    (line.length === 1 ? line : line.slice(1)).map((to, k) => ({ from: line[k], to })),
  );
  /** @type {Box[]} */
  const taken = [];
  /** @param {Box} box */
  const free = (box) =>
    Math.abs(box.x - width / 2) <= (width - box.width) / 2 &&
    Math.abs(box.y - height / 2) <= (height - HEIGHT) / 2 &&
    !taken.some((other) => overlap(box, other));

  const queue = [...labels].sort((a, b) => Number(a.optional ?? 0) - Number(b.optional ?? 0));
  return queue.flatMap((label) => {
    let best;
    for (const box of candidates(label).filter(free).sort((a, b) => a.cost - b.cost)) {
      if (best && best.cost <= box.cost) break;
      for (const segment of segments) if (crosses(box, segment)) box.cost += CROSSING;
      if (!best || box.cost < best.cost) best = box;
    }
    if (!best || (label.optional && best.cost > CROSSING)) return [];
    taken.push(best);
    const place = { x: best.x, y: best.y + 4, class: `cg-label ${label.class ?? ""}` };
    return [label.verbatim ? svg("text", place, label.text) : svgText(label.text, place)];
  });
}
