/** The frame around every widget: its parts, redrawing, reset and full screen. */

import { listenForKeys } from "./clicker.js";
import { button, html, patch, setIcon } from "./dom.js";
import { savePictures } from "./save.js";
import { typeset } from "./text.js";

/**
 * @typedef {object} Model the part of anywidget's model that the widgets use
 * @property {(name: string) => any} get
 * @property {(name: string, value: any) => void} set
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 * @property {() => void} save_changes
 */
/** @typedef {{model: Model, el: HTMLElement}} View */
/** @typedef {ReturnType<typeof createFrame>} Frame */

const DRAG_SYNC_MS = 200;

/** @param {HTMLElement} root */
function fullScreenButton(root) {
  const element = button("", () => show(!root.classList.contains("cg-full")));
  /** @param {boolean} full */
  function show(full) {
    root.classList.toggle("cg-full", full);
    setIcon(element, full ? "shrink" : "expand", full ? "Leave full screen" : "Full screen");
    // Where the browser refuses, as a phone may, the class alone fills the window.
    if (full) root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement === root) document.exitFullscreen();
  }
  root.addEventListener("fullscreenchange", () => document.fullscreenElement || show(false));
  root.addEventListener("keydown", (event) => event.key === "Escape" && show(false));
  show(false);
  return element;
}

/**
 * Send changes to Python at once, but in a drag only now and then, and again on letting go.
 * JupyterLab spends longer on a message than a widget does on a frame.
 * @param {HTMLElement} root
 * @param {Model} model
 */
function createSender(root, model) {
  let dragging = false;
  let timer = 0;
  function send() {
    clearTimeout(timer);
    timer = 0;
    model.save_changes();
  }
  root.addEventListener("gotpointercapture", () => (dragging = true));
  for (const type of ["pointerup", "lostpointercapture"]) {
    root.addEventListener(type, () => {
      dragging = false;
      if (timer) send();
    });
  }
  return () => (dragging ? (timer ||= setTimeout(send, DRAG_SYNC_MS)) : send());
}

/**
 * Fill header, body and controls, then `return frame.start(draw, step)` from render.
 * @param {View} view
 * @param {string} name
 */
export function createFrame({ model, el }, name) {
  const life = new AbortController();
  const header = html("div", { class: "cg-header" });
  const body = html("div", { class: "cg-body" });
  const caption = html("div", { class: "cg-caption", role: "status" });
  const controls = html("div", { class: "cg-controls" });
  const root = html("div", { class: "cg-widget", role: "group", "aria-label": name, tabindex: -1 });
  root.dataset.lmSuppressShortcuts = "true";
  // JupyterLab matches its shortcuts on the focused element before it ever looks at the root.
  root.addEventListener("focusin", ({ target }) => {
    if (target instanceof Element) target.setAttribute("data-lm-suppress-shortcuts", "true");
  });
  const filename = `${name.toLowerCase().replaceAll(" ", "-")}.svg`;
  const save = setIcon(
    button("", () => savePictures(root, filename)),
    "save",
    "Save as SVG",
  );
  const again = setIcon(button("", reset), "reset", "Reset");
  const tools = html("div", { class: "cg-tools" }, again, save, fullScreenButton(root));
  root.append(html("div", { class: "cg-top" }, header, tools), body, caption, controls);
  el.append(root);

  const send = createSender(root, model);
  let draw = () => {};
  let pending = false;
  let said = "";
  /** The traits that the reader has changed, as they were before. @type {Record<string, unknown>} */
  const opening = {};
  /** @type {(() => void)[]} */
  const resets = [];

  /** Draw once, however many things have just changed. */
  function redraw() {
    if (pending) return;
    pending = true;
    queueMicrotask(() => {
      pending = false;
      if (!life.signal.aborted) draw();
    });
  }

  /**
   * Change traits, here at once and in Python when it is free.
   * @param {Record<string, unknown>} traits
   */
  function set(traits) {
    for (const [trait, value] of Object.entries(traits)) {
      if (!(trait in opening)) opening[trait] = model.get(trait);
      model.set(trait, value);
    }
    send();
    redraw();
  }

  function reset() {
    set(opening);
    for (const listener of resets) listener();
  }

  const asItOpened = () =>
    JSON.stringify(Object.keys(opening).map((trait) => model.get(trait))) ===
    JSON.stringify(Object.values(opening));

  return {
    root,
    header,
    tools,
    body,
    caption,
    controls,
    redraw,
    /** Aborts when the view is removed. */
    signal: life.signal,
    set,
    /**
     * Reset restores every trait that set() has changed. A listener restores what is not a trait.
     * @param {() => void} listener
     */
    onReset: (listener) => void resets.push(listener),
    /**
     * Write the caption, which a screen reader reads out.
     * @param {string} prose with $formulas$
     */
    say(prose) {
      if (prose !== said) patch(caption, typeset(prose));
      said = prose;
    },
    /**
     * @param {() => void} onDraw called now, and whenever a trait or a size changes
     * @param {(by: number) => boolean} onStep takes a clicker's ±1; false if it cannot move
     * @returns {() => void} the clean-up, for render to return
     */
    start(onDraw, onStep) {
      draw = onDraw;
      const sizes = new ResizeObserver(() => requestAnimationFrame(redraw));
      for (const node of [root, ...root.querySelectorAll(".cg-picture")]) sizes.observe(node);
      model.on("change", redraw);
      listenForKeys(root, onStep, asItOpened, life.signal);
      redraw();
      return () => {
        life.abort();
        sizes.disconnect();
        model.off("change", redraw);
        root.remove();
      };
    },
  };
}
