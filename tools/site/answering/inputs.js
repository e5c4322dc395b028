/** Where an answer is typed: a field for one found by hand, and an editor for code. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import {
  bracketMatching,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import { html } from "../../../cg_teach/widgets/_shared/dom.js";

/**
 * @typedef {object} Input
 * @property {HTMLElement} node
 * @property {string} help
 * @property {() => string} get
 * @property {(text: string) => void} set does not count as the reader's typing
 */

/** @typedef {{label: string, onType: () => void, onCheck: () => void}} Wiring */

/**
 * @param {Wiring} wiring
 * @returns {Input}
 */
export function field({ label, onType, onCheck }) {
  const plain = { autocomplete: "off", autocapitalize: "off", autocorrect: "off" };
  const words = { "aria-label": label, placeholder: "Your answer", enterkeyhint: "go" };
  const node = html("input", { type: "text", spellcheck: "false", ...plain, ...words });
  node.addEventListener("input", onType);
  node.addEventListener("keydown", ({ key, isComposing }) => {
    if (key === "Enter" && !isComposing) onCheck();
  });
  const help = "Type a number like 7/3, or several like 1/3, -2.";
  return { node, help, get: () => node.value, set: (text) => (node.value = text) };
}

/**
 * Tab is left to the browser, so that it moves on. Enter indents, and Backspace undoes a level.
 * @param {Wiring} wiring
 * @returns {Input}
 */
export function editor({ label, onType, onCheck }) {
  let setting = false;
  const run = () => (onCheck(), true);
  const view = new EditorView({
    extensions: [
      keymap.of([{ key: "Shift-Enter", run }, ...defaultKeymap, ...historyKeymap]),
      [pythonLanguage, indentUnit.of("    "), indentOnInput(), bracketMatching()],
      [syntaxHighlighting(classHighlighter), lineNumbers(), history(), EditorView.lineWrapping],
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && !setting && onType()),
    ],
  });
  return {
    node: view.dom,
    help: "NumPy is np. Shift+Enter checks, and Ctrl+] and Ctrl+[ indent.",
    get: () => view.state.doc.toString(),
    set(insert) {
      setting = true;
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
      setting = false;
    },
  };
}
