/** What Choose α and Choose β share: one number, slid until a product crosses zero. */

import { createCamera, startHandle } from "../_shared/camera.js";
import { inner, minus } from "../_shared/cg.js";
import { drawCharts } from "./chart.js";
import { button, html, patch, setAttributes, slider } from "../_shared/dom.js";
import { createFrame } from "../_shared/frame.js";
import { createHandle, star } from "../_shared/handle.js";
import { indicator } from "../_shared/indicator.js";
import { placeLabels } from "../_shared/labels.js";
import { clamp, createPicture } from "../_shared/picture.js";
import { drawBackdrop, fitPlane } from "../_shared/plane.js";
import { problemOf, solve, whyNotDrawable } from "../_shared/quadratic.js";
import { run } from "../_shared/runs.js";
import { format, formatVector, typeset } from "../_shared/text.js";

/** @import { Plane } from "../_shared/plane.js" */
/** @import { Facts, Run } from "../_shared/runs.js" */
/** @import { Sketch } from "../_explorer/scene.js" */
/**
 * @typedef {object} Choice one decision, for one run
 * @property {number} best
 * @property {number} notch the slider has 100 notches, one of them at `best`
 * @property {number} notchesBelow
 * @property {(value: number) => number[]} point where the handle stands; linear in the value
 * @property {import("./chart.js").Curve[]} curves
 * @property {import("./chart.js").Mark[]} marks
 * @property {(value: number) => import("../_shared/runs.js").Verdict} verdict
 * @property {(plane: Plane, value: number) => Sketch} sketch
 * @property {(value: number, holds: boolean) => string} caption
 */
/**
 * @typedef {object} Decision
 * @property {string} title
 * @property {string} question
 * @property {string} trait
 * @property {string} symbol
 * @property {number} equation
 * @property {string} formula the name of the button that jumps to the answer
 * @property {(run: Run, facts: Facts) => Choice | string} choice a string says why there is nothing to choose
 */

const NOTCHES = 100;
const MAGNET = 1.5;

/** @type {(choice: Choice) => number[]} */
const rangeOf = ({ best, notch, notchesBelow }) =>
  [-notchesBelow, NOTCHES - notchesBelow].map((count) => best + count * notch);

/**
 * @param {import("../_shared/frame.js").View} view
 * @param {Decision} decision
 */
export function renderDecision(view, decision) {
  const { model } = view;
  const { trait, symbol } = decision;
  const facts = model.get("_facts");
  const frame = createFrame(view, decision.title);
  const picture = createPicture("Contours of the quadratic, and the step being chosen");
  const chart = createPicture(`How the choice depends on ${symbol}`, "cg-chart");
  const camera = createCamera(frame, model);
  /** @type {Plane} */
  let plane;
  /** @type {Choice | null} */
  let choice = null;

  /** The slider counts notches from the best value, so that it can land exactly there. */
  const notches = (value = model.get(trait)) => (choice ? (value - choice.best) / choice.notch : 0);

  /** @param {number} count */
  function choose(count) {
    if (!choice) return;
    const within = clamp(count, -choice.notchesBelow, NOTCHES - choice.notchesBelow);
    frame.set({ [trait]: choice.best + within * choice.notch, ...(within ? {} : { _found: true }) });
  }

  /** @type {(by: number, size: number) => void} to the next multiple of size notches */
  const stride = (by, size) => choose(size * by * (Math.floor((by * notches()) / size + 1e-9) + 1));

  const opening = { [trait]: model.get(trait), _found: model.get("_found") };

  /** A clicker's story: from where it opened, half way to the answer, and then there. @param {number} by */
  function press(by) {
    if (!choice) return false;
    const [start, now] = [notches(opening[trait]), notches()];
    const [arrived, beyondHalf] = [Math.abs(now) < 1e-6, now / start < 0.5 + 1e-6];
    if (by > 0 ? arrived : model.get(trait) === opening[trait]) return false;
    const halfWay = { ...opening, [trait]: (opening[trait] + choice.best) / 2 };
    if (by < 0) frame.set(now / start < 0.5 - 1e-6 ? halfWay : opening);
    else if (beyondHalf || !start) choose(0);
    else frame.set(halfWay);
    return true;
  }

  /** @param {number[]} point */
  function dragTo(point) {
    if (!choice) return;
    const { best, notch } = choice;
    const [origin, next] = [best, best + notch].map(choice.point).map(plane.toScreen);
    const way = minus(next, origin);
    const count = inner(minus(point, origin), way) / inner(way, way);
    choose(Math.abs(count) < MAGNET ? 0 : count);
  }

  /** @param {number[]} point */
  function dragStart(point) {
    const x0 = plane.pick(point);
    if (!whyNotDrawable({ ...problemOf(model), x0 }, facts)) camera.drag({ x0 });
  }

  const start = startHandle(picture, camera, dragStart);
  const handle = createHandle(picture, {
    name: `Your choice of ${symbol}`,
    class: "cg-d",
    move: dragTo,
    nudge: (by) => stride(Math.sign(by), 2 * Math.abs(by)),
  });
  const input = slider(symbol, choose, { step: 1 });
  const readout = html("span", { class: "cg-value" });
  const verdict = html("div", { class: "cg-panel cg-decision" });
  const answer = button(decision.formula, () => choose(0));
  frame.header.append(html("span", { class: "cg-title" }, typeset(decision.question)));
  frame.body.append(picture.node, chart.node);
  frame.controls.append(html("div", { class: "cg-player" }, readout, input, answer), verdict);
  frame.root.append(frame.caption);

  /**
   * @param {Choice} choice
   * @param {number} value
   */
  function drawChoice(choice, value) {
    const { notchesBelow, best, curves } = choice;
    const [low, high] = rangeOf(choice);
    const range = [Math.min(low, value), Math.max(high, value)];
    const result = choice.verdict(value);
    const marks = result.holds || model.get("_found") ? choice.marks : [];
    setAttributes(input, { min: -notchesBelow, max: NOTCHES - notchesBelow });
    input.ariaValueText = format(value);
    input.value = String(Math.round(notches()));
    patch(readout, typeset(`$${symbol}$ = ${format(value)}`));
    patch(verdict, indicator(facts, decision.equation, 0, result));
    frame.say(choice.caption(value, result.holds === true));
    drawCharts(chart, { name: `$${symbol}$`, range, value, best, curves, marks });
  }

  function draw() {
    for (const each of [picture, chart]) each.measure();
    const problem = problemOf(model);
    const cg = run(problem, "cg", facts);
    const found = decision.choice(cg, facts);
    const value = model.get(trait);
    choice = typeof found === "string" ? null : found;
    for (const control of [input, answer]) control.toggleAttribute("disabled", !choice);
    if (choice) drawChoice(choice, value);
    else {
      chart.backdrop([], () => []);
      chart.draw();
      patch(
        verdict,
        indicator(facts, decision.equation, 0, { holds: null, sides: [], note: "Nothing to choose." }),
      );
      frame.say(String(found));
    }

    camera.follow([...cg.x, ...(choice ? rangeOf(choice).map(choice.point) : [])]);
    plane = fitPlane(camera.anchors, picture);
    const centre = solve(problem.A, problem.b);
    const [goal, from] = [centre, problem.x0].map(plane.toScreen);
    const { marks, labels, lines } = choice?.sketch(plane, value) ?? {
      marks: [],
      labels: [],
      lines: [],
    };
    labels.push({ text: "$x_0$", at: from, towards: minus(from, goal), class: "cg-x" });
    labels.push({ text: "solution $x$", at: goal, towards: minus(goal, from) });
    const spots = drawBackdrop(picture, plane, problem, camera.radius, true);
    picture.draw(
      ...marks,
      star(goal),
      ...placeLabels(labels, plane, [...lines, ...spots, [goal], [from]]),
    );
    start.place(from, formatVector(problem.x0));
    handle.place(choice && plane.toScreen(choice.point(value)), format(value));
  }

  return frame.start(draw, press);
}
