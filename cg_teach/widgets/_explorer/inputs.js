/** The Explorer's inputs other than dragging: legend, layers, typed numbers and presets. */

import { button, fill, html, patch, setAttributes, svg } from "../_shared/dom.js";
import { lookOf } from "./scene.js";
import { extraSteps } from "./words.js";
import { line } from "../_shared/picture.js";
import { isBowl, problemOf, whyNotDrawable } from "../_shared/quadratic.js";
import { stepsText, typeset } from "../_shared/text.js";

/** @import { State } from "./explorer.js" */
/** @import { Frame, Model } from "../_shared/frame.js" */
/** @import { Problem } from "../_shared/quadratic.js" */

/** @type {(a: unknown, b: unknown) => boolean} */
export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** @type {(model: Model, layer: string) => string[]} */
function toggled(model, layer) {
  const layers = /** @type {string[]} */ (model.get("layers"));
  return layers.includes(layer) ? layers.filter((other) => other !== layer) : [...layers, layer];
}

/**
 * @param {import("../_shared/runs.js").Run} run
 * @param {Problem} problem
 */
function outcome(run, { A, b, x0 }) {
  const count = stepsText(run.alpha.length);
  const onItsWay = run.stop === "maxiter" && !run.home && isBowl(A);
  const fate = run.stop === "stagnated" ? "stagnated" : "unsolved";
  const unfinished = onItsWay ? `${run.alpha.length}+ steps` : `${count}, ${fate}`;
  const extra = extraSteps(run);
  const finished = extra ? `${count}, ${extra} of them for rounding` : count;
  const result = run.stop === "converged" ? finished : unfinished;
  /** @type {(u: number[], v: number[]) => boolean} */
  const differ = (u, v) => u.some((value, k) => Math.abs(value - v[k]) > 1e-3 * Math.hypot(...v));
  if (differ(run.A.flat(), A.flat()) || differ(run.b, b)) return `${result}, on another system`;
  return differ(run.x[0], x0) ? `${result}, from its own start` : result;
}

/**
 * One entry for each run, which makes it the subject, and the switch for steepest descent.
 * @param {Frame} frame
 * @param {Model} model
 */
export function createLegend(frame, model) {
  const entries = html("span", { class: "cg-legend" });
  const steepest = button("", () => {
    const layers = toggled(model, "steepest");
    frame.set({ layers, _subject: layers.includes("steepest") ? "steepest descent" : "cg" });
  });
  let shown = "";

  /** @param {State} state */
  function update({ runs, hidden, subject, problem, layers }) {
    const on = layers.includes("steepest");
    patch(steepest, html("span", {}, on ? "×" : "+ Steepest descent"));
    setAttributes(steepest, { "aria-label": on ? "Hide steepest descent" : null });
    const outcomes = runs.map((run) => outcome(run, problem));
    const content = JSON.stringify([[...runs, ...hidden].map((run) => run.id), outcomes]);
    if (content !== shown) {
      const chips = runs.map((run, k) => {
        const stroke = line(
          [[2, 5], [26, 5]],
          lookOf(run, runs),
        );
        const chip = button(null, () => frame.set({ _subject: run.id }), { "data-run": run.id });
        const swatch = svg("svg", { class: "cg-swatch", viewBox: "0 0 28 10" }, stroke);
        const words = html(
          "span",
          {},
          run.label,
          html("span", { class: "cg-note" }, ` · ${outcomes[k]}`),
        );
        fill(chip, swatch, words);
        return chip;
      });
      const ways = hidden.map((run) =>
        button(`${run.label} · hidden: restore its A and b`, () => frame.set({ ...run.home })),
      );
      fill(entries, ...chips, ...ways);
    }
    shown = content;
    for (const chip of entries.querySelectorAll("button[data-run]")) {
      const chosen = chip.getAttribute("data-run") === subject.id;
      const alone = runs.length === 1;
      setAttributes(chip, { "aria-pressed": alone ? null : chosen, disabled: alone ? "" : null });
    }
  }
  return { nodes: [entries, steepest], update };
}

/**
 * @param {Frame} frame
 * @param {Model} model
 */
export function createLayerMenu(frame, model) {
  /** @type {string[][]} */
  const menu = model.get("_menu");
  const boxes = menu.map(([layer]) => html("input", { type: "checkbox", value: layer }));
  const rows = menu.map(([, name], k) => html("label", {}, boxes[k], typeset(name)));
  const summary = html("summary", { class: "cg-button" }, "Layers");
  const node = html("details", { class: "cg-menu" }, summary, html("div", {}, ...rows));
  for (const box of boxes) {
    box.addEventListener("change", () => frame.set({ layers: toggled(model, box.value) }));
  }
  /** @param {PointerEvent} event */
  const closeFromOutside = (event) => (node.open &&= event.composedPath().includes(node));
  document.addEventListener("pointerdown", closeFromOutside, { signal: frame.signal });
  /** @param {State} state */
  const update = ({ layers }) => boxes.forEach((box) => (box.checked = layers.includes(box.value)));
  return { node, update };
}

/**
 * A decimal or a fraction as people type it, or NaN.
 * @param {string} text
 */
function readNumber(text) {
  const parts = text.replaceAll("−", "-").split("/");
  const decimal = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;
  if (parts.length > 2 || !parts.every((part) => decimal.test(part))) return NaN;
  return Number(parts[0]) / Number(parts[1] ?? 1);
}

/**
 * Fields for A, b and x₀. The two that lie off A's diagonal are one number.
 * @param {Frame} frame
 * @param {Model} model
 */
export function createEditor(frame, model) {
  const names = ["A11", "A12", "A21", "A22", "b1", "b2", "x0 first", "x0 second"];
  const fields = names.map((name) => html("input", { "aria-label": name, spellcheck: false }));
  const message = html("div", { class: "cg-complaint", role: "alert" });
  /** @type {(name: string, from: number, to: number) => HTMLElement[]} */
  const group = (name, from, to) => [
    typeset(name),
    html("span", { class: `cg-matrix cg-entries-${to - from}` }, ...fields.slice(from, to)),
  ];
  const row = [...group("$A$", 0, 4), ...group("$b$", 4, 6), ...group("$x_0$", 6, 8)];
  const node = html(
    "div",
    { class: "cg-panel" },
    html("div", { class: "cg-editor" }, ...row),
    message,
  );
  /** @type {number[]} */
  let values = [];
  /** @type {string[]} */
  let written = [];

  /** @param {number} k */
  function read(k) {
    if (k === 1 || k === 2) fields[3 - k].value = fields[k].value;
    // A field shows a rounded number, so one that is untouched keeps its full value.
    const typed = fields.map((field, j) =>
      field.value === written[j] ? values[j] : readNumber(field.value),
    );
    const problem = {
      A: [typed.slice(0, 2), typed.slice(2, 4)],
      b: typed.slice(4, 6),
      x0: typed.slice(6),
    };
    fields.forEach((field, j) => (field.ariaInvalid = String(!Number.isFinite(typed[j]))));
    message.textContent = typed.every(Number.isFinite)
      ? whyNotDrawable(problem, model.get("_facts"))
      : "Type a number, such as 3, −0.5 or 1/3.";
    if (message.textContent) return;
    [values, written] = [typed, fields.map((field) => field.value)];
    frame.set(problem);
  }
  fields.forEach((field, k) => field.addEventListener("input", () => read(k)));
  frame.onReset(() => (values = []));

  function update() {
    const now = Object.values(problemOf(model)).flat(2);
    if (same(now, values)) return;
    values = now;
    written = now.map((value) => String(Number(value.toPrecision(3))));
    fields.forEach((field, k) => {
      if (field.value !== written[k]) field.value = written[k];
      setAttributes(field, { "aria-invalid": false });
    });
    message.textContent = "";
  }
  return { node, update };
}

/**
 * @param {Frame} frame
 * @param {Record<string, Problem>} presets
 * @param {() => void} refit
 */
export function createPresets(frame, presets, refit) {
  const problems = Object.values(presets);
  const buttons = Object.keys(presets).map((name, k) =>
    button(name, () => {
      refit();
      frame.set(problems[k]);
    }),
  );
  const node = html("div", { class: "cg-row", role: "group", "aria-label": "Presets" }, ...buttons);
  /** @param {State} state */
  const update = ({ problem }) =>
    buttons.forEach((preset, k) => setAttributes(preset, { "aria-pressed": same(problem, problems[k]) }));
  return { node, update };
}
