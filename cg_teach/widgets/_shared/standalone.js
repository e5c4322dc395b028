/** The second host: a plain page, where a stand-in takes the place of Jupyter's model. */

/** @import { Model } from "./frame.js" */

/**
 * @param {Record<string, unknown>} state
 * @returns {Model}
 */
function standInModel(state) {
  const events = new EventTarget();
  return {
    get: (name) => state[name],
    set(name, value) {
      if (JSON.stringify(value) === JSON.stringify(state[name])) return;
      state[name] = value;
      events.dispatchEvent(new Event(`change:${name}`));
      events.dispatchEvent(new Event("change"));
    },
    on: (event, listener) => events.addEventListener(event, listener),
    off: (event, listener) => events.removeEventListener(event, listener),
    save_changes() {},
  };
}

/**
 * Start each waiting copy of one widget, once.
 * @param {string} script
 * @param {(view: {model: Model, el: HTMLElement}) => unknown} render
 */
export function start(script, render) {
  for (const el of document.querySelectorAll(`[data-cg-script="${script}"][data-cg-state]`)) {
    if (!(el instanceof HTMLElement)) continue;
    const model = standInModel(JSON.parse(el.dataset.cgState ?? "{}"));
    delete el.dataset.cgState;
    el.replaceChildren();
    render({ model, el });
  }
}
