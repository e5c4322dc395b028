/** Spectrum's two pictures: the polynomial over the errors that it leaves, and convergence. */

import { svg } from "../_shared/dom.js";
import { clamp, dot, line, ticks } from "../_shared/picture.js";
import { bound, chebyshev, polynomial } from "./polynomials.js";
import { format, svgText } from "../_shared/text.js";

/** @import { Picture } from "../_shared/picture.js" */
/** @import { Stage } from "./polynomials.js" */
/** @typedef {{width: number, height: number}} Size */
/** @typedef {{ends: number[], log: boolean}} Axis */
/** @typedef {ReturnType<typeof layOut>} Layout */
/**
 * @typedef {object} Scene
 * @property {number[]} eigenvalues
 * @property {number[]} sizes of the first error
 * @property {number[]} interval the smallest eigenvalue and the largest
 * @property {Axis} axis
 * @property {number} floor the least error that is drawn
 * @property {number} headroom
 * @property {Stage[]} run
 * @property {Stage[]} steepest
 * @property {number} step
 * @property {number} shown the step, or a place between two while it glides
 * @property {boolean} withChebyshev
 */

const [LEFT, RIGHT, TOP] = [46, 12, 24];
const HANDLE = 17;
const SAMPLES = 240;

/**
 * From one interval to another, and back.
 * @param {number[]} from
 * @param {number[]} to
 */
function scale(from, [p, q], log = false) {
  const [a, b] = log ? from.map(Math.log) : from;
  return {
    /** @param {number} value */
    at: (value) => p + (((log ? Math.log(value) : value) - a) / (b - a)) * (q - p),
    /** @param {number} place */
    valueAt(place) {
      const value = a + ((place - p) / (q - p)) * (b - a);
      return log ? Math.exp(value) : value;
    },
  };
}

/** @type {(floor: number, bottom: number, top: number) => ReturnType<typeof scale>} */
function errorScale(floor, bottom, top) {
  const { at, valueAt } = scale([floor, 3], [bottom, top], true);
  return { at: (value) => Math.max(at(Math.max(Math.abs(value), floor)), top - 8), valueAt };
}

/**
 * The same up to ±1. Beyond, any height fits in the headroom.
 * @param {number} height
 * @param {number} headroom
 */
function squeezed(height, headroom) {
  const excess = Math.log(clamp(Math.abs(height), 1, Number.MAX_VALUE));
  return clamp(height, -1, 1) * (1 + (headroom * excess) / (headroom + excess));
}

/** @type {(value: number) => string} */
const short = (value) => format(value).replace(/^1×/, "");

/** @type {(width: number, y: number, text: string) => SVGElement} */
function rule(width, y, text) {
  const label = svg("text", { x: LEFT - 6, y: y + 4, class: "cg-tick cg-end" }, text);
  return svg("g", {}, line([[LEFT, y], [width - RIGHT, y]], "cg-grid"), label);
}

/** @type {(width: number, floor: number, y: (value: number) => number) => SVGElement[]} */
const errorRules = (width, floor, y) => [
  rule(width, y(1), "1"),
  rule(width, y(floor ** 0.5), short(floor ** 0.5)),
  rule(width, y(floor), `≤${short(floor)}`),
];

/** @type {(x: number, y: number, value: number) => SVGElement} */
const tick = (x, y, value) => svg("text", { x, y, class: "cg-tick cg-label" }, short(value));

/**
 * The places nearest to the given ones that keep their order, and are a gap apart.
 * @param {number[]} xs
 * @param {number} low
 * @param {number} high
 */
function spread(xs, low, high) {
  const gap = Math.min(HANDLE, (high - low) / xs.length);
  const order = xs.map((_, j) => j).sort((i, j) => xs[i] - xs[j]);
  /** Neighbours that touch, with where each would have the whole row start. @type {number[][]} */
  const groups = [];
  /** @param {number[]} group */
  const mean = (group) => group.reduce((sum, x) => sum + x) / group.length;
  order.forEach((j, rank) => {
    let group = [xs[j] - rank * gap];
    while (groups.length && mean(groups[groups.length - 1]) > mean(group)) {
      group = group.concat(groups.pop() ?? []);
    }
    groups.push(group);
  });
  const starts = groups.flatMap((group) => group.map(() => mean(group)));
  const last = high - (xs.length - 1) * gap;
  return xs.map((_, j) => clamp(starts[order.indexOf(j)], low, last) + order.indexOf(j) * gap);
}

/**
 * The polynomial stands over the λ axis. Below, each eigenvalue has a column for its handles.
 * @param {Size} size
 * @param {Scene} scene
 */
export function layOut({ width, height }, { eigenvalues, axis, floor, headroom }) {
  const x = scale(axis.ends, [LEFT, width - RIGHT], axis.log);
  const [bottom, base] = [0.49 * height, height - 28];
  const y = scale([-1 - headroom, 1 + headroom], [bottom, TOP]).at;
  const row = bottom + 42;
  const columns = spread(eigenvalues.map(x.at), LEFT + 5, width - RIGHT);
  return { width, bottom, row, base, x, y, columns, error: errorScale(floor, base, row + 17) };
}

/** The fraction left in each eigen-direction, part of the way through a step. @param {Scene} scene */
function fractions({ run, shown }) {
  const [before, after] = [run[Math.floor(shown)], run[Math.ceil(shown)]];
  return before.left.map((value, j) => value + (shown % 1) * (after.left[j] - value));
}

/**
 * @param {Layout} layout
 * @param {Scene} scene
 */
function polynomialPanel({ width, x, y }, scene) {
  const { eigenvalues, sizes, axis, run, shown, step, interval, headroom } = scene;
  /** @type {(point: number[]) => number[]} */
  const place = ([lambda, value]) => [x.at(lambda), y(squeezed(value, headroom))];
  const across = scale([0, SAMPLES], [LEFT, width - RIGHT]).at;
  const samples = Array.from({ length: SAMPLES + 1 }, (_, k) => x.valueAt(across(k)));
  // Beside an outlier the curve is too steep to evaluate, so there the run's own value is used.
  const known = fractions(scene).flatMap((value, j) => (sizes[j] ? [[eigenvalues[j], value]] : []));
  const between = samples.filter((at) => known.every(([v]) => Math.abs(v - at) > at * 1e-5));
  const curve = [...between.map((at) => [at, polynomial(run, shown, at)]), ...known];
  const rival = () => samples.map((at) => place([at, chebyshev(interval, step, at)]));
  const name = `CG’s polynomial $P_{${step}}(λ)$`;
  const title = scene.withChebyshev ? `${name}, and $C_{${step}}$ dashed` : `${name}, 1 at $λ = 0$`;
  return [
    svgText(title, { x: LEFT, y: TOP - 7 }),
    line(axis.ends.map((end) => place([end, 0])), "cg-muted cg-thin cg-zero"),
    scene.withChebyshev && line(rival(), "cg-muted cg-dashed cg-thin cg-chebyshev"),
    line(curve.sort((a, b) => a[0] - b[0]).map(place), "cg-x cg-polynomial"),
    ...known.map((point) => line([place([point[0], 0]), place(point)], "cg-r")),
    ...known.map((point) => dot(place(point), "cg-r", 3.8)),
    !axis.log && dot(place([0, 1]), "", 4.5),
  ];
}

/** @type {(axis: Axis, width: number) => number[]} */
function axisTicks({ ends: [low, high], log }, width) {
  if (!log) return ticks(low, high, width / 70);
  const powers = ticks(Math.log10(low), Math.log10(high), width / 50).filter(Number.isInteger);
  if (powers.length < 2) return ticks(low, high, 4);
  return powers.map((power) => Number(`1e${power}`));
}

/**
 * The rules and words, which no drag changes.
 * @param {Layout} layout
 * @param {number} floor
 */
function spectrumBackdrop({ width, bottom, row, base, y, error }, floor) {
  const band = { x: LEFT, width: width - LEFT - RIGHT, height: y(1) - TOP, class: "cg-squeezed" };
  const key = "Error in each eigen-direction: first ◆, and now";
  return [
    ...[TOP, y(-1)].map((edge) => svg("rect", { ...band, y: edge })),
    ...[-1, 0, 1].map((value) => rule(width, y(value), format(value))),
    rule(width, TOP, "∞"),
    rule(width, bottom, "−∞"),
    svgText("$λ$", { x: LEFT - 14, y: row + 5, class: "cg-end" }),
    ...errorRules(width, floor, error.at),
    svg("text", { x: Math.min(LEFT, width - 335), y: base + 22 }, key),
  ];
}

/**
 * @param {Picture} picture
 * @param {Layout} layout
 * @param {Scene} scene
 */
export function drawSpectrum(picture, layout, scene) {
  const { width, bottom, row, base, x, columns, error } = layout;
  const { eigenvalues, sizes, axis, floor } = scene;
  const bars = fractions(scene).map((value, j) => {
    const y = error.at(value * sizes[j]);
    const box = { x: columns[j] - 3, y, width: 6, height: base - y };
    return svg("rect", { ...box, class: "cg-dot cg-r", "data-left": value * sizes[j] });
  });
  const leaders = eigenvalues.map(x.at).flatMap((at, j) => [
    line([[at, TOP], [at, bottom]], "cg-grid"),
    line([[at, bottom], [at, bottom + 17], [columns[j], row - 7]], "cg-r cg-leader"),
    line([[columns[j], row], [columns[j], base]], "cg-grid"),
  ]);
  picture.backdrop([width, base], () => spectrumBackdrop(layout, floor));
  picture.draw(
    ...leaders,
    ...polynomialPanel(layout, scene),
    ...axisTicks(axis, width)
      .filter((value) => x.at(value) < width - 3.5 * short(value).length)
      .map((value) => tick(x.at(value), bottom + 13, value)),
    ...bars,
  );
}

/**
 * @param {Picture} picture
 * @param {Scene} scene
 */
export function drawConvergence(picture, scene) {
  const { width, height } = picture;
  const { run, steepest, interval, floor, step, shown } = scene;
  const n = run.length - 1;
  const x = scale([0, n], [LEFT, width - RIGHT]).at;
  const bottom = height - 58;
  const y = errorScale(floor, bottom, TOP).at;
  /** @type {(errors: number[]) => number[][]} */
  const points = (errors) => errors.map((error, k) => [x(k), y(error)]);
  const [own, slow] = [run, steepest].map((stages) => points(stages.map(({ error }) => error)));
  const promise = points(run.map((_, k) => bound(interval[1] / interval[0], k)));
  /** @type {(offset: number, text: string, style: string) => SVGElement} */
  function key(offset, text, style) {
    const at = width / 2 + offset;
    const label = svg("text", { x: at + 22, y: height - 6, class: "cg-tick" }, text);
    return svg("g", {}, line([[at, height - 10], [at + 17, height - 10]], style), label);
  }
  const steps = ticks(0, n, width / 30).filter(Number.isInteger);
  picture.backdrop([width, height, n], () => [
    svgText("Energy error $‖e_k‖_A / ‖e_0‖_A$", { x: Math.min(LEFT, width - 205), y: TOP - 7 }),
    ...errorRules(width, floor, y),
    ...steps.map((k) => tick(x(k), bottom + 19, k)),
    svgText("step $k$", { x: x(n / 2), y: bottom + 35, class: "cg-middle cg-muted" }),
    key(-158, "CG", "cg-x"),
    key(-108, "steepest descent", "cg-steepest cg-dotted"),
    key(27, "Chebyshev bound", "cg-muted cg-dashed"),
  ]);
  picture.draw(
    line([[x(shown), TOP], [x(shown), bottom]], "cg-muted cg-thin cg-faint"),
    line(promise, "cg-muted cg-dashed"),
    line(slow, "cg-steepest cg-dotted"),
    line(own, "cg-x"),
    ...own.map((point, k) => dot(point, "cg-x", k === step ? 6.5 : 3.5)),
  );
}
