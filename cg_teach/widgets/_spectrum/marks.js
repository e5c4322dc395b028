/** Spectrum's two pictures: the polynomial over the errors that it leaves, and convergence. */

import { svg } from "../_shared/dom.js";
import { placeLabels } from "../_shared/labels.js";
import { clamp, dot, line, ticks } from "../_shared/picture.js";
import { bound, chebyshev, polynomial } from "./polynomials.js";
import { format, svgText } from "../_shared/text.js";

/** @import { Stage } from "./polynomials.js" */
/** @typedef {{width: number, height: number}} Size */
/**
 * @typedef {object} Scene
 * @property {number[]} eigenvalues
 * @property {number[]} interval the smallest and the largest
 * @property {number} end of the λ axis
 * @property {Stage[]} run
 * @property {Stage[]} steepest
 * @property {number} step
 * @property {number} shown the step, or a place between two while it glides
 * @property {boolean} withChebyshev
 */

const LEFT = 46;
const RIGHT = 12;
const FLOOR = 1e-6;
const LEVELS = { 1: "1", 0.01: "10⁻²", 0.0001: "10⁻⁴", [FLOOR]: "≤10⁻⁶" };
const LANE = 12;
const SAMPLES = 240;

/** @type {(from: number[], to: number[]) => (value: number) => number} */
const scale = ([a, b], [p, q]) => (value) => p + ((value - a) / (b - a)) * (q - p);

/** @type {(bottom: number, top: number) => (value: number) => number} */
function logScale(bottom, top) {
  const linear = scale([Math.log(FLOOR), Math.log(3)], [bottom, top]);
  return (value) => linear(Math.log(Math.max(Math.abs(value), FLOOR)));
}

/** @type {(width: number, y: number, text: string) => SVGElement} */
function rule(width, y, text) {
  const label = svg("text", { x: LEFT - 6, y: y + 4, class: "cg-tick cg-end" }, text);
  return svg("g", {}, line([[LEFT, y], [width - RIGHT, y]], "cg-grid"), label);
}

/** @type {(width: number, y: (value: number) => number) => SVGElement[]} */
const logRules = (width, y) =>
  Object.entries(LEVELS).map(([level, text]) => rule(width, y(Number(level)), text));

/** @type {(x: number, y: number, value: number) => SVGElement} */
const tick = (x, y, value) => svg("text", { x, y, class: "cg-tick cg-middle" }, format(value));

/** @type {(size: Size, end: number, x: number) => number} */
export const eigenvalueAt = ({ width }, end, x) => scale([LEFT, width - RIGHT], [0, end])(x);

/**
 * Where the handles stand. Those that would hide each other pile up, three high.
 * @param {Size} size
 * @param {Scene} scene
 */
export function handlePlaces({ width, height }, { eigenvalues, end }) {
  const xs = eigenvalues.map(scale([0, end], [LEFT, width - RIGHT]));
  const taken = [-Infinity, -Infinity, -Infinity];
  const places = xs.map((x) => [x, height - 30]);
  for (const place of [...places].sort((a, b) => a[0] - b[0])) {
    const free = taken.findIndex((x) => place[0] - x >= LANE);
    const lane = free < 0 ? taken.indexOf(Math.min(...taken)) : free;
    taken[lane] = place[0];
    place[1] -= lane * LANE;
  }
  return places;
}

/** The fraction left in each eigen-direction, part of the way through a step. @param {Scene} scene */
function fractions({ run, shown }) {
  const [before, after] = [run[Math.floor(shown)], run[Math.ceil(shown)]];
  return before.left.map((value, j) => value + (shown % 1) * (after.left[j] - value));
}

/**
 * @param {Scene} scene
 * @param {(lambda: number) => number} x
 * @param {{width: number, top: number, bottom: number}} box
 */
function polynomialPanel(scene, x, { width, top, bottom }) {
  const { eigenvalues, end, run, shown, step, interval } = scene;
  const y = scale([-1.2, 1.2], [bottom, top]);
  /** @type {(point: number[]) => number[]} */
  const place = ([lambda, value]) => [x(lambda), y(clamp(value, -99, 99))];
  const samples = Array.from({ length: SAMPLES + 1 }, (_, k) => (k * end) / SAMPLES);
  // Beside an outlier the curve is too steep to evaluate, so there the run's own value is used.
  const known = fractions(scene).map((value, j) => [eigenvalues[j], value]);
  const between = samples.filter((at) => eigenvalues.every((v) => Math.abs(v - at) > end * 1e-6));
  const curve = [...between.map((at) => [at, polynomial(run, shown, at)]), ...known];
  const rival = samples.map((at) => place([at, chebyshev(interval, step, at)]));
  const frame = { y: top, width, height: bottom - top };
  const clipped = svg(
    "svg",
    { ...frame, viewBox: `0 ${top} ${width} ${frame.height}` },
    scene.withChebyshev && line(rival, "cg-muted cg-dashed cg-thin cg-chebyshev"),
    line(curve.sort((a, b) => a[0] - b[0]).map(place), "cg-x cg-polynomial"),
    ...known.map((point) => line([place([point[0], 0]), place(point)], "cg-r")),
    ...known.map((point) => dot(place(point), "cg-r", 3.8)),
    dot(place([0, 1]), "", 4.5),
  );
  const name = `CG’s polynomial $P_{${step}}(λ)$`;
  const title = scene.withChebyshev ? `${name}, and $C_{${step}}$ dashed` : `${name}, 1 at $λ = 0$`;
  return [
    svgText(title, { x: LEFT, y: top - 7 }),
    ...[-1, 0, 1].map((value) => rule(width, y(value), format(value))),
    line([place([0, 0]), place([end, 0])], "cg-muted cg-thin cg-zero"),
    clipped,
  ];
}

/**
 * @param {Size} size
 * @param {Scene} scene
 */
export function spectrumMarks({ width, height }, scene) {
  const { eigenvalues, end } = scene;
  const x = scale([0, end], [LEFT, width - RIGHT]);
  const [top, base, axis] = [24, height - 68, height - 30];
  const bottom = top + 0.6 * (base - top - 28);
  const y = logScale(base, bottom + 28);
  const bars = fractions(scene).map((value, j) => {
    const box = { x: x(eigenvalues[j]) - 2.5, y: y(value), width: 5, height: base - y(value) };
    return svg("rect", { ...box, class: "cg-dot cg-r", "data-left": value });
  });
  const guides = eigenvalues.map((v) => line([[x(v), top], [x(v), axis]], "cg-grid"));
  const heading = { x: LEFT, y: bottom + 21, class: "cg-label cg-start" };
  return [
    ...guides,
    ...polynomialPanel(scene, x, { width, top, bottom }),
    ...logRules(width, y),
    svgText("Error left in each eigen-direction", heading),
    ...bars,
    line([[x(0), axis], [x(end), axis]], "cg-muted cg-thin"),
    ...ticks(0, end, width / 55).map((value) => tick(x(value), height - 3, value)),
    svgText("$λ$", { x: LEFT - 12, y: axis + 5, class: "cg-end" }),
  ];
}

/**
 * @param {Size} size
 * @param {Scene} scene
 */
export function convergenceMarks({ width, height }, { run, steepest, interval, step, shown }) {
  const n = run.length - 1;
  const x = scale([0, n], [LEFT, width - RIGHT]);
  const [top, bottom] = [24, height - 38];
  const y = logScale(bottom, top);
  /** @type {(errors: number[]) => number[][]} */
  const points = (errors) => errors.map((error, k) => [x(k), y(error)]);
  const [own, slow] = [run, steepest].map((stages) => points(stages.map(({ error }) => error)));
  const promise = points(run.map((_, k) => bound(interval[1] / interval[0], k)));
  const name = { text: "CG", at: own[Math.ceil(0.6 * n)], towards: [-1, 1], class: "cg-x" };
  /** @type {(row: number, text: string, style: string) => SVGElement} */
  function key(row, text, style) {
    const at = bottom - 14 - 18 * row;
    const label = svg("text", { x: LEFT + 34, y: at + 4, class: "cg-label cg-start" }, text);
    return svg("g", {}, line([[LEFT + 6, at], [LEFT + 28, at]], style), label);
  }
  const steps = ticks(0, n, width / 30).filter(Number.isInteger);
  return [
    svgText("Energy error $‖e_k‖_A / ‖e_0‖_A$", { x: Math.min(LEFT, width - 205), y: top - 7 }),
    ...logRules(width, y),
    ...steps.map((k) => tick(x(k), bottom + 17, k)),
    svgText("step $k$", { x: x(n / 2), y: height - 4, class: "cg-middle cg-muted" }),
    line([[x(shown), top], [x(shown), bottom]], "cg-muted cg-thin cg-faint"),
    line(promise, "cg-muted cg-dashed"),
    line(slow, "cg-steepest cg-dotted"),
    line(own, "cg-x"),
    ...own.map((point, k) => dot(point, "cg-x", k === step ? 6.5 : 3.5)),
    key(1, "Chebyshev bound", "cg-muted cg-dashed"),
    key(0, "steepest descent", "cg-steepest cg-dotted"),
    ...placeLabels([name], { width, height }, [own, slow, promise]),
  ];
}
