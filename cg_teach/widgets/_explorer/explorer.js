/** The Explorer: reads the traits into one State, and hands that to each part to draw. */

import { createCamera } from "../_shared/camera.js";
import { along, minus, norm } from "../_shared/cg.js";
import { html, slider } from "../_shared/dom.js";
import { createHandles } from "./handles.js";
import {
  createEditor,
  createLayerMenu,
  createLegend,
  createPresets,
  same,
} from "./inputs.js";
import { scene } from "./scene.js";
import { caption, showAlgorithm, showChecks } from "./words.js";
import { createFrame } from "../_shared/frame.js";
import { createGlide } from "../_shared/glide.js";
import { clamp, createPicture } from "../_shared/picture.js";
import { drawBackdrop, fitPlane } from "../_shared/plane.js";
import { clickerStops, createPlayer } from "../_shared/player.js";
import { isBowl, problemOf, solve, stretching, unit } from "../_shared/quadratic.js";
import { run } from "../_shared/runs.js";
import { stepsText } from "../_shared/text.js";

/** @import { Frame, Model, View } from "../_shared/frame.js" */
/** @import { Run } from "../_shared/runs.js" */
/**
 * @typedef {object} State
 * @property {import("../_shared/quadratic.js").Problem} problem
 * @property {import("../_shared/runs.js").Facts} facts
 * @property {string[]} layers
 * @property {Run[]} runs those on show, CG first
 * @property {Run[]} hidden runs from Python that belong to another bowl
 * @property {Run} subject the run that arrows, caption and panels follow
 * @property {number} step how many whole steps have been taken
 * @property {number} line how many lines of the next step have run
 * @property {number} progress how far along the paths are drawn, in steps
 * @property {number} stretch from 0 to 1
 */

const LINES_PER_STEP = 5;
const STRETCH_MS = 1400;

/** @param {Model} model */
function runsOf(model) {
  const [problem, facts] = [problemOf(model), model.get("_facts")];
  const recorded = /** @type {Run[]} */ (model.get("_overlays"));
  /** @param {{A: number[][], b: number[]}} [system] */
  const onShow = (system) => same([system?.A, system?.b], [problem.A, problem.b]);
  const hidden = recorded.filter((other) => !onShow(other) && !onShow(other.home));
  const runs = [run(problem, "cg", facts), ...recorded.filter((other) => !hidden.includes(other))];
  if (model.get("layers").includes("steepest")) runs.push(run(problem, "steepest descent", facts));
  const subject = runs.find(({ id }) => id === model.get("_subject")) ?? runs[0];
  return { problem, facts, runs, hidden, subject };
}

/** Where the direction that stops a run on a saddle points, which the view must show. @param {Run} run */
function roomForLastArrow({ A, b, x, d, stop, alpha: { length: i } }) {
  const reach = 0.4 * norm(minus(x[0], solve(A, b)));
  return stop === "indefinite" ? [along(x[i], reach, unit(d[i]))] : [];
}

/**
 * The player moves a step at a time, or a line at a time while the algorithm is on show.
 * @param {Frame} frame
 * @param {Model} model
 */
function createClock(frame, model) {
  const stride = () => (model.get("layers").includes("algorithm") ? LINES_PER_STEP : 1);
  const opening = model.get("step");
  let steps = 0;
  let shared = true; // whether the run that the words follow takes all of those steps
  const player = createPlayer(frame, {
    get() {
      const [step, line] = model.get("_line");
      return model.get("step") * stride() + (step === model.get("step") ? line % stride() : 0);
    },
    set(position) {
      const step = Math.floor(position / stride());
      const line = position % stride();
      frame.set({ step, _line: line ? [step, line] : [0, 0] });
    },
    last: () => steps * stride(),
    describe(position) {
      const step = Math.floor(position / stride());
      if (!steps) return "no steps";
      return shared ? `${step} of ${stepsText(steps)} done` : `after ${stepsText(step)}`;
    },
  });
  /** A clicker takes the lines of the first two steps one by one. @param {number} by */
  function leap(by) {
    const lines = Array.from({ length: stride() * Math.min(2, steps) }, (_, k) => k);
    const later = clickerStops(steps, opening).map((step) => step * stride());
    return player.leap(by, [...lines, ...later.filter((stop) => stop >= lines.length)]);
  }
  /** @param {{runs: Run[], subject: Run}} current */
  function read({ runs, subject }) {
    steps = Math.max(...runs.map(({ alpha }) => alpha.length));
    shared = steps === subject.alpha.length;
    const [drawn, position, n] = [player.update(), player.position(), stride()];
    // Of a step's five lines, the second is the one that moves x.
    const progress = n === 1 ? drawn : Math.floor(drawn / n) + clamp((drawn % n) - 1, 0, 1);
    return { step: Math.floor(position / n), line: position % n, progress };
  }
  return { node: player.node, leap, read };
}

/** @param {View} view */
export function render(view) {
  const { model } = view;
  const frame = createFrame(view, "Explorer");
  const picture = createPicture("Contours of the quadratic, and the path of the iterates");
  const camera = createCamera(frame, model);
  const placeHandles = createHandles(picture, camera, model.get("_facts"));
  const clock = createClock(frame, model);
  const [legend, menu] = [createLegend(frame, model), createLayerMenu(frame, model)];
  const editor = createEditor(frame, model);
  const presets = createPresets(frame, model.get("_presets"), camera.forget);
  const range = { min: 0, max: 1, step: 0.02 };
  const stretcher = slider("Stretch into circles", (_stretch) => frame.set({ _stretch }), range);
  const glide = createGlide(frame, STRETCH_MS);
  let clicked = NaN; // the stretch that a clicker asked for, which takes its time
  const parts = {
    checks: html("div", { class: "cg-panel" }),
    algorithm: html("div", { class: "cg-panel cg-algorithm" }),
    editor: editor.node,
    presets: presets.node,
    stretch: html("label", { class: "cg-stretch" }, "ellipses", stretcher, "circles"),
  };
  const side = html(
    "div",
    { class: "cg-side" },
    parts.checks,
    parts.algorithm,
    editor.node,
    presets.node,
  );
  frame.root.classList.add("cg-explorer");
  frame.header.append(...legend.nodes);
  frame.tools.prepend(menu.node);
  frame.controls.append(clock.node, parts.stretch);
  frame.body.append(
    html("div", { class: "cg-main" }, picture.node, frame.controls, frame.caption),
    side,
  );
  let overlays = model.get("_overlays");

  /** @param {string[]} layers */
  function showLayers(layers) {
    for (const [layer, node] of Object.entries(parts)) {
      node.toggleAttribute("hidden", !layers.includes(layer));
    }
    const panels = side.querySelectorAll(":scope > :not([hidden])").length;
    side.toggleAttribute("hidden", panels === 0);
    const tall = layers.includes("checks") && layers.includes("algorithm");
    frame.root.classList.toggle("cg-crowded", tall && panels > 2);
    frame.root.classList.toggle("cg-roomy", !tall && panels < 3);
  }

  const canStretch = () => model.get("layers").includes("stretch") && isBowl(model.get("A"));

  /** A clicker's story: the steps, and then the stretch. @param {number} by */
  function press(by) {
    const stretch = model.get("_stretch");
    if (!(by < 0 && canStretch() && stretch > 0) && clock.leap(by)) return true;
    clicked = by > 0 ? 1 : 0;
    if (!canStretch() || stretch === clicked) return false;
    frame.set({ _stretch: clicked });
    return true;
  }

  function draw() {
    const layers = model.get("layers");
    showLayers(layers);
    const size = picture.measure(); // before anything else changes, so that it costs no layout
    const current = runsOf(model);
    const { problem, runs } = current;
    stretcher.toggleAttribute("disabled", !isBowl(problem.A));
    const wanted = model.get("_stretch");
    const stretch = canStretch() ? glide(wanted, wanted !== clicked) : 0;
    stretcher.valueAsNumber = stretch;
    /** @type {State} */
    const state = { ...current, ...clock.read(current), layers, stretch };
    for (const part of [legend, menu, editor, presets]) part.update(state);
    if (layers.includes("checks")) showChecks(parts.checks, state);
    if (layers.includes("algorithm")) showAlgorithm(parts.algorithm, state);
    frame.say(caption(state));

    if (overlays !== model.get("_overlays")) camera.forget();
    overlays = model.get("_overlays");
    camera.follow([...runs.flatMap(({ x }) => x.slice(0, 20)), ...roomForLastArrow(runs[0])]);
    const plane = fitPlane(camera.anchors, size, stretching(problem.A, stretch));
    const spots = drawBackdrop(picture, plane, problem, camera.radius, !stretch);
    const axisEnds = placeHandles(plane, problem, stretch > 0);
    picture.draw(...scene(plane, state, camera.radius, axisEnds, spots));
  }

  return frame.start(draw, press);
}
