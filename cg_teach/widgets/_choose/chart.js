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
 * One curve's title, rules and line, and the answer's marks.
 * @param {Curve & {top: number, bottom: number, points: number[][]} & ReturnType<typeof verticalScale>} panel
 * @param {{width: number, height: number}} size
 * @param {number | null} answer how far across it stands, once it has been found
 * @param {{text: string, x: number}[]} named
 */
function drawPanel({ title, look, zero, top, bottom, points, y, levels }, size, answer, named) {
  /** @param {number} level */
  const across = (level) => [LEFT, size.width - RIGHT].map((x) => [x, y(level)]);
  const rules = levels.flatMap((level) => [
    line(across(level), level === 0 && zero ? "cg-thin cg-muted" : "cg-grid"),
    svg("text", { x: LEFT - 6, y: y(level) + 4, class: "cg-tick cg-end" }, format(level)),
  ]);
  const curve = [svgText(title, { x: 2, y: top - 11, class: look }), ...rules, line(points, look)];
  if (answer === null) return curve;
  const upright = [top, bottom].map((end) => [answer, end]);
  const labels = named.map(({ text, x }, j) => ({ text, at: [x, y(0)], towards: [1 - 2 * j, 2 * j - 1] }));
  return [
    ...curve,
    line(upright, "cg-thin cg-dashed cg-muted"),
    ...named.map(({ x }, j) => svg("circle", { cx: x, cy: y(0), r: 5 + 4 * j, class: "cg-line cg-thin" })),
    ...placeLabels(labels, size, [[points[0], points[points.length - 1]], upright, across(0)]),
  ];
}

/**
 * Sliding the number moves only a cursor, so the curves are a backdrop.
 * @param {import("../_shared/picture.js").Picture} picture
 * @param {{name: string, range: number[], value: number, best: number, curves: Curve[], marks: Mark[]}} chart
 */
export function drawCharts(picture, { name, range: [low, high], value, best, curves, marks }) {
  const { width, height } = picture;
  /** @param {number} v */
  const x = (v) => LEFT + ((v - low) / (high - low)) * (width - LEFT - RIGHT);
  const even = Array.from({ length: 81 }, (_, k) => low + (k / 80) * (high - low));
  const samples = [...even, best].sort((a, b) => a - b);
  const band = (height - AXIS) / curves.length;
  const panels = curves.map((curve, k) => {
    const [top, bottom] = [k * band + TITLE, (k + 1) * band];
    const heights = samples.map(curve.at);
    const { y, levels } = verticalScale(curve.zero ? [...heights, 0] : heights, top, bottom);
    return { ...curve, top, bottom, y, levels, points: samples.map((v, j) => [x(v), y(heights[j])]) };
  });
  picture.backdrop([low, high, panels, marks], () => {
    const named = marks.map(({ text, value }) => ({ text, x: x(value) }));
    const answer = marks.length ? x(best) : null;
    return [
      ...panels.flatMap((panel) => drawPanel(panel, picture, answer, panel.zero ? named : [])),
      ...ticks(low, high, width / 75)
        .filter((v) => x(v) < width - 40)
        .map((v) => svg("text", { x: x(v), y: height - 8, class: "cg-tick cg-middle" }, format(v))),
      svgText(name, { x: width - 4, y: height - 7, class: "cg-end" }),
    ];
  });
  picture.draw(
    line([[x(value), TITLE], [x(value), height - AXIS]], "cg-cursor"),
    ...panels.map(({ at, y, look }) => dot([x(value), y(at(value))], look, 5.5)),
  );
}
