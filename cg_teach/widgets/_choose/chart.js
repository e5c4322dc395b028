/** Small charts of functions of one number, stacked on one axis, with marks where it should be. */

import { svg } from "../_shared/dom.js";
import { placeLabels } from "../_shared/labels.js";
import { dot, line, ticks } from "../_shared/picture.js";
import { format, svgText } from "../_shared/text.js";

/** @typedef {{title: string, look: string, at: (value: number) => number, zero?: boolean}} Curve */
/** @typedef {{text: string, value: number}} Mark */

const [LEFT, RIGHT, TITLE, AXIS] = [50, 14, 32, 26];

/**
 * @param {number[]} heights
 * @param {number} top
 * @param {number} bottom
 */
function verticalScale(heights, top, bottom) {
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  /** @param {number} height */
  const y = (height) => bottom - 8 - ((height - low) / (high - low || 1)) * (bottom - top - 12);
  return { y, levels: high > low ? ticks(low, high, 5.5) : [] };
}

/**
 * @param {{width: number, height: number}} size
 * @param {{name: string, range: number[], value: number, best: number, curves: Curve[], marks: Mark[]}} chart
 */
export function charts({ width, height }, { name, range: [low, high], value, best, curves, marks }) {
  /** @param {number} v */
  const x = (v) => LEFT + ((v - low) / (high - low)) * (width - LEFT - RIGHT);
  const even = Array.from({ length: 81 }, (_, k) => low + (k / 80) * (high - low));
  const samples = [...even, best].sort((a, b) => a - b);
  const band = (height - AXIS) / curves.length;
  const drawn = curves.flatMap((curve, k) => {
    const [top, bottom] = [k * band + TITLE, (k + 1) * band];
    const heights = samples.map(curve.at);
    const { y, levels } = verticalScale(curve.zero ? [...heights, 0] : heights, top, bottom);
    const points = samples.map((v, j) => [x(v), y(heights[j])]);
    const here = [x(value), y(curve.at(value))];
    const rules = levels.flatMap((level) => [
      line(
        [[LEFT, y(level)], [x(high), y(level)]],
        level === 0 && curve.zero ? "cg-thin cg-muted" : "cg-grid",
      ),
      svg("text", { x: LEFT - 6, y: y(level) + 4, class: "cg-tick cg-end" }, format(level)),
    ]);
    const named = k === curves.length - 1 ? marks : [];
    const spots = named.map((mark) => [x(mark.value), y(0)]);
    const labels = named.map(({ text }, j) => ({
      text,
      at: spots[j],
      towards: [1 - 2 * j, 2 * j - 1],
    }));
    const upright = [top, bottom].map((end) => [x(best), end]);
    const obstacles = [
      [points[0], points[points.length - 1]],
      upright,
      [[LEFT, y(0)], [width, y(0)]],
    ];
    return [
      svgText(curve.title, { x: 2, y: top - 11, class: curve.look }),
      ...rules,
      marks.length > 0 && line(upright, "cg-thin cg-dashed cg-muted"),
      line(points, curve.look),
      ...spots.map(([cx, cy], j) =>
        svg("circle", { cx, cy, r: 5 + 4 * j, class: "cg-line cg-thin" }),
      ),
      dot(here, curve.look, 5.5),
      ...placeLabels(labels, { width, height }, obstacles),
    ];
  });
  const numbers = ticks(low, high, width / 75)
    .filter((v) => x(v) < width - 40)
    .map((v) => svg("text", { x: x(v), y: height - 8, class: "cg-tick cg-middle" }, format(v)));
  return [
    line(
      [[x(value), TITLE], [x(value), height - AXIS]],
      "cg-cursor",
    ),
    ...drawn,
    ...numbers,
    svgText(name, { x: width - 4, y: height - 7, class: "cg-end" }),
  ];
}
