/** Play, pause, step and scrub through positions 0 to last. */

import { button, html, patch, setAttributes, setIcon, slider } from "./dom.js";
import { createGlide } from "./glide.js";
import { clamp } from "./picture.js";

const GLIDE_MS = 350;
const SHORT_RUN = 6;

/**
 * Where a clicker stops: at every step of a short run, and ever further apart in a long one.
 * @param {number} last
 * @param {number} opening
 */
export function clickerStops(last, opening) {
  const stops = [0, opening, last];
  for (let k = 1; k < last; k = last <= SHORT_RUN || k < 3 ? k + 1 : 3 * k) stops.push(k);
  return [...new Set(stops)].filter((k) => k <= last).sort((a, b) => a - b);
}

/**
 * Stops at even strides, for a run whose middle matters as much as its start.
 * @param {number} last
 * @param {number} opening
 * @param {number} presses roughly how many the whole run takes
 */
export function evenStops(last, opening, presses) {
  const stride = Math.ceil(last / presses);
  const all = Array.from({ length: last + 1 }, (_, k) => k);
  return all.filter((k) => k === 0 || k === last || (k - opening) % stride === 0);
}

/**
 * @typedef {object} PlayerOptions
 * @property {() => number} get the position
 * @property {(position: number) => void} set
 * @property {() => number} last
 * @property {(position: number) => string} [describe] the words beside the slider
 * @property {number} [dwell] how long Play rests on a position, in milliseconds
 */

/**
 * Call update() at the start of every redraw. It returns the position to draw, which glides.
 * @param {import("./frame.js").Frame} frame
 * @param {PlayerOptions} options
 */
export function createPlayer(frame, { get, set, last, describe, dwell = 1100 }) {
  const position = () => clamp(get(), 0, last());
  const glide = createGlide(frame, GLIDE_MS);
  let timer = 0;

  function pause() {
    clearTimeout(timer);
    timer = 0;
    frame.redraw();
  }

  function advance() {
    set(position() < last() ? position() + 1 : 0);
    // A long run speeds up as it goes, since its first steps are the ones to watch.
    const haste = last() > 10 ? Math.max(0, position() - 2) : 0;
    timer = setTimeout(advance, Math.max(150, dwell * 0.85 ** haste));
    if (position() === last()) pause();
  }

  /** @param {number} target */
  function goTo(target) {
    pause();
    if (target < 0 || target > last()) return false;
    set(target);
    return true;
  }

  /** @param {number} by */
  const step = (by) => goTo(position() + by);
  const opening = get();
  /** A clicker's press. @param {number} by @param {number[]} stops */
  function leap(by, stops = clickerStops(last(), opening)) {
    const ahead = stops.filter((stop) => by * (stop - position()) > 0);
    return goTo(ahead.at(by > 0 ? 0 : -1) ?? -1);
  }
  const back = setIcon(
    button("", () => step(-1)),
    "back",
    "Step back",
  );
  const forward = setIcon(
    button("", () => step(1)),
    "forward",
    "Step forward",
  );
  const play = button("", () => (timer ? pause() : advance()), { class: "cg-button cg-primary" });
  const scrub = slider("Step", goTo, { min: 0, step: 1 });
  const words = html("span", { class: "cg-readout" });
  frame.onReset(pause);
  frame.signal.addEventListener("abort", () => clearTimeout(timer));

  function update() {
    const now = position();
    patch(words, new Text(describe?.(now) ?? `step ${now} of ${last()}`));
    setAttributes(scrub, { max: last(), "aria-valuetext": words.textContent }).value = String(now);
    setIcon(play, timer ? "pause" : "play", timer ? "Pause" : "Play");
    // Not `disabled`, which would drop the keyboard's focus at either end.
    setAttributes(back, { "aria-disabled": now === 0 });
    setAttributes(forward, { "aria-disabled": now === last() });
    return clamp(glide(now), 0, last());
  }

  const node = html("div", { class: "cg-player" }, play, back, forward, scrub, words);
  return { node, update, step, leap, position };
}
