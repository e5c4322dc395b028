/** A clicker's PageDown and PageUp: which widget takes a press, and when the slide turns instead. */

/** @type {Record<string, number>} */
const KEYS = { PageDown: 1, PageUp: -1 };
const DECK = '.reveal, [data-jp-deck-mode="presenting"]';
const WAITING = `.reveal section:not(.present), .reveal .fragment:not(.visible),
  .jp-deck-mod-onscreen:not(.jp-deck-mod-visible)`;
// Each widget on a page has its own copy of this script, so they speak through an event.
const PRESS = "cg-press";

/**
 * Decks keep their other slides, and the fragments still to come, in the page.
 * @param {Element} root
 */
const onShow = (root) =>
  root.clientHeight > 0 &&
  getComputedStyle(root).visibility === "visible" &&
  !root.closest(WAITING);

/**
 * Whether the slide has revealed something since this widget, which PageUp must take back first.
 * @param {Element} root
 */
function overtaken(root) {
  const latest = root.closest(".reveal section")?.querySelectorAll(".current-fragment") ?? [];
  return latest.length > 0 && ![...latest].some((fragment) => fragment.contains(root));
}

/**
 * The widgets that may take a press, in turn: the one in focus, then the others on the stage.
 * @param {number} by
 */
function audience(by) {
  const shown = [...document.querySelectorAll(".cg-widget")].filter(onShow);
  const full = shown.filter((root) => root.matches(".cg-full"));
  if (full.length) return full;
  const focused = shown.filter((root) => root.contains(document.activeElement));
  const staged = shown.filter((root) => root.closest(`[data-cg-page], ${DECK}`));
  if (by > 0) return [...focused, ...staged];
  return [...focused, ...staged.reverse()].filter((root) => !overtaken(root));
}

/**
 * When no widget has a step left, the key goes on to the slides or the page. So do the keys that
 * leave a notebook's cell or run it.
 * @param {HTMLElement} root
 * @param {(by: number) => boolean} step
 * @param {() => boolean} asItOpened
 * @param {AbortSignal} signal
 */
export function listenForKeys(root, step, asItOpened, signal) {
  root.addEventListener(PRESS, (event) => {
    const by = /** @type {CustomEvent<number>} */ (event).detail;
    const full = root.matches(".cg-full");
    // In a deck PageUp only undoes, so it passes over a widget that no press has changed.
    if (by < 0 && !full && root.closest(DECK) && asItOpened()) return;
    if (step(by) || full) event.preventDefault();
  });

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const by = KEYS[event.key];
    /** @param {Element} widget */
    const takes = (widget) =>
      !widget.dispatchEvent(new CustomEvent(PRESS, { detail: by, cancelable: true }));
    if (by && audience(by).some(takes)) {
      event.preventDefault();
      event.stopImmediatePropagation();
      return;
    }
    const cell = root.closest(".jp-Cell");
    const leaving = by || event.key === "Escape" || (event.key === "Enter" && event.shiftKey);
    const focused = root.contains(document.activeElement) && !root.matches(".cg-full");
    if (leaving && focused && cell instanceof HTMLElement) {
      event.preventDefault();
      event.stopImmediatePropagation();
      cell.focus({ preventScroll: true });
      cell.dispatchEvent(new KeyboardEvent("keydown", event));
    }
  }
  window.addEventListener("keydown", onKey, { capture: true, signal });
}
