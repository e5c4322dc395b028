/** One exercise: its input, its buttons and its verdict. */

import { html } from "../../../cg_teach/widgets/_shared/dom.js";
import { outsideHost } from "./files.js";
import { editor, field } from "./inputs.js";
import * as python from "./python.js";
import * as store from "./store.js";
import { verdictNode } from "./verdict.js";

const NOTICE = outsideHost
  ? `Answering loads Python (Pyodide ${SETTINGS.version}, up to ${python.MOST_MB} MB) from ${outsideHost}.`
  : "Answering loads Python from this site.";

/**
 * @param {string} text
 * @param {() => void} action
 */
export function button(text, action, kind = "cg-minor") {
  const node = html("button", { type: "button", class: kind }, text);
  node.addEventListener("click", action);
  return node;
}

/** @param {HTMLElement} card */
function withoutPython(card) {
  const solution = button("Show the solution", () => {
    const fold = [...card.querySelectorAll("details")].at(-1);
    fold?.toggleAttribute("open", true);
    fold?.querySelector("summary")?.focus();
  });
  const href = document.querySelector(".cg-download a")?.getAttribute("href") ?? "";
  const why = `Python could not be loaded from ${outsideHost || "this site"}`;
  const ways = "Press Check to try again, or compare with the solution, or use the notebook.";
  return html(
    "div",
    { class: "cg-feedback" },
    html("p", {}, `${why}, so your answer cannot be checked here. ${ways}`),
    html("p", { class: "cg-inline" }, solution, html("a", { href, download: "" }, "Download the notebook")),
  );
}

/**
 * Bring an exercise's card to life.
 * @param {HTMLElement} card
 * @returns {() => void} a function that empties it
 */
export function enliven(card) {
  const name = card.dataset.exercise ?? "";
  const place = /** @type {HTMLElement} */ (card.querySelector(".cg-answer"));
  const { variable = "" } = place.dataset;
  const starter = place.textContent ?? "";
  const title = card.querySelector("strong")?.textContent?.replace(/ \(.*/, "") ?? name;
  const input = (variable ? editor : field)({ label: `Your answer to ${title}`, onType, onCheck });
  const clear = button("Clear", onClear);
  const [doing, outcome] = [html("span"), html("div", { role: "status" })];
  const bar = html("progress", { "aria-label": "Loading Python", value: 0 });
  const progress = html("p", { class: "cg-inline cg-progress", hidden: "" }, bar, doing);

  let turn = 0; // only the latest check may show its verdict
  let [begun, waits] = [false, 0];
  /** @type {store.Saved | undefined} */
  let cleared;

  /** @param {Node} [node] */
  function say(node) {
    outcome.replaceChildren(node ?? "");
    outcome.dispatchEvent(new Event("cg-added", { bubbles: true }));
  }

  /** @param {boolean} [passed] */
  function mark(passed) {
    if (passed === undefined) delete card.dataset.passed;
    else card.dataset.passed = String(passed);
    cleared = undefined;
    clear.textContent = "Clear";
  }

  /** @param {boolean} [passed] */
  function record(passed) {
    mark(passed);
    store.save(name, { text: input.get(), passed });
  }

  /** @param {store.Saved} [saved] */
  function show({ text, passed } = { text: starter }) {
    turn += 1;
    input.set(text);
    mark(typeof passed === "boolean" ? passed : undefined);
    if (passed === true) say(verdictNode({ passed, attempted: true, verdict: "**✓ Correct.**" }));
    else say();
  }

  /**
   * Show progress until Python has done something, and the ways out if it cannot be loaded.
   * @template T
   * @param {Promise<T>} work
   */
  async function waitFor(work) {
    waits += 1;
    progress.hidden = false;
    try {
      return await work;
    } catch (error) {
      console.warn(error);
      say(withoutPython(card));
      return null;
    } finally {
      progress.hidden = --waits === 0;
    }
  }

  function onType() {
    if (card.dataset.passed === "true") say();
    record();
    if (!begun) waitFor(python.start());
    begun = true;
  }

  async function onCheck() {
    const mine = ++turn;
    let text = "";
    record();
    const attempt = () => {
      if (mine !== turn) return null;
      text = input.get();
      return { name, text, variable };
    };
    const verdict = await waitFor(python.check(attempt));
    if (!verdict || mine !== turn) return;
    // A tick must never stand beside a text that has changed since it was checked.
    const current = text === input.get();
    say(current || !verdict.passed ? verdictNode(verdict) : undefined);
    if (current) record(verdict.passed);
  }

  function empty() {
    store.forget(name);
    show();
  }

  function onClear() {
    if (cleared) {
      store.save(name, cleared);
      return show(cleared);
    }
    const before = { text: input.get(), passed: store.load(name)?.passed };
    empty();
    if (before.text === starter) return;
    cleared = before;
    clear.textContent = "Undo";
  }

  python.loading.addEventListener("progress", (event) => {
    [doing.textContent, bar.value] = /** @type {CustomEvent<[string, number]>} */ (event).detail;
  });
  const buttons = html("span", { class: "cg-inline" }, button("Check", onCheck, "cg-major"), clear);
  place.replaceChildren(
    html("div", { class: "cg-inline" }, input.node, buttons),
    html("p", { class: "cg-small" }, `${input.help} ${NOTICE} Your answer stays in this browser.`),
    progress,
    outcome,
  );
  show(store.load(name));
  store.watch(name, show);
  return empty;
}
