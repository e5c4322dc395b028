/** A number that takes a moment to reach its new value, unless the reader prefers no motion. */

import { clamp } from "./picture.js";

/**
 * Call the function returned on every redraw, with the true value. It gives the value to draw.
 * @param {import("./frame.js").Frame} frame
 * @param {number} milliseconds
 */
export function createGlide(frame, milliseconds) {
  const still = matchMedia("(prefers-reduced-motion: reduce)");
  let glide = { from: NaN, to: NaN, start: 0 };
  let animation = 0;
  frame.signal.addEventListener("abort", () => cancelAnimationFrame(animation));

  function shown() {
    const t = clamp((performance.now() - glide.start) / milliseconds, 0, 1);
    return t === 1 ? glide.to : glide.from + (glide.to - glide.from) * (1 - (1 - t) ** 2);
  }

  /** @param {number} value */
  return function follow(value, atOnce = false) {
    if (value !== glide.to) {
      const printing = document.documentElement.matches(".cg-printing");
      const jump = atOnce || still.matches || printing || Number.isNaN(glide.to);
      glide = { from: jump ? value : shown(), to: value, start: performance.now() };
    }
    const drawn = shown();
    cancelAnimationFrame(animation);
    if (drawn !== value) animation = requestAnimationFrame(frame.redraw);
    return drawn;
  };
}
