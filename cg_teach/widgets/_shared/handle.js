/** A point that moves by mouse, touch and arrow keys. */

import { setAttributes, svg } from "./dom.js";
import { clamp } from "./picture.js";

/** @type {Record<string, number[]>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SHAPES = {
  circle: "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0",
  diamond: "M0-6L6 0 0 6-6 0z",
  star: "M0-10L2.8-3.8 9.5-3.1 4.5 1.5 5.9 8.1 0 4.7-5.9 8.1-4.5 1.5-9.5-3.1-2.8-3.8z",
};
const EDGE = 10;

/** @param {number[]} point where to draw a star that cannot be dragged */
export const star = ([x, y]) =>
  svg("path", { d: SHAPES.star, class: "cg-knob", transform: `translate(${x} ${y})` });

/**
 * @typedef {object} HandleOptions
 * @property {string} name what a screen reader says
 * @property {(point: number[]) => void} move called with the place asked for, in picture units
 * @property {(by: number) => void} [nudge] takes over the arrow keys: ±1, or ±5 with Shift
 * @property {() => void} [makeRoom] called when it is let go at the picture's edge
 * @property {string} [class]
 * @property {keyof typeof SHAPES} [shape]
 */

/**
 * Add a handle above a picture's marks. It moves only when a redraw calls place().
 * @param {import("./picture.js").Picture} picture
 * @param {HandleOptions} options
 */
export function createHandle(picture, { name, move, nudge, shape = "circle", ...options }) {
  const node = svg(
    "g",
    { class: `cg-handle ${options.class ?? ""}`, tabindex: 0, role: "button", "aria-label": name },
    svg("circle", { r: 15, class: "cg-halo" }),
    svg("path", { d: SHAPES[shape], class: "cg-knob" }),
  );
  node.setAttribute("aria-roledescription", "point to drag, or to move with the arrow keys");
  picture.node.append(node);
  let at = [0, 0];
  let grip = { at, x: 0, y: 0 };

  /** @param {number[]} point */
  const moveWithin = ([x, y]) =>
    move([clamp(x, EDGE, picture.width - EDGE), clamp(y, EDGE, picture.height - EDGE)]);

  node.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    event.preventDefault();
    grip = { at, x: event.pageX, y: event.pageY };
    node.setPointerCapture(event.pointerId);
    node.focus({ preventScroll: true });
  });
  node.addEventListener("pointermove", (event) => {
    if (!node.hasPointerCapture(event.pointerId)) return;
    // Measured from the grip, so that text which rewraps above the picture cannot shake it.
    const moved = [event.pageX - grip.x, event.pageY - grip.y];
    moveWithin(grip.at.map((value, axis) => value + moved[axis] / picture.zoom));
  });
  function release() {
    const gap = Math.min(...at, picture.width - at[0], picture.height - at[1]);
    if (gap < 2 * EDGE) options.makeRoom?.();
  }
  node.addEventListener("pointerup", release);
  node.addEventListener("keyup", release);
  // Browsers ignore touch-action inside an SVG, and would scroll the page instead.
  node.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  node.addEventListener("keydown", (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    const [dx, dy] = ARROWS[event.key].map((value) => value * (event.shiftKey ? 5 : 1));
    if (nudge) nudge(dx - dy);
    else moveWithin([at[0] + 6 * dx, at[1] + 6 * dy]);
  });

  return {
    node,
    /**
     * @param {number[] | null} point null hides the handle
     * @param {string} value read out after its name
     * @param {number[] | null} drawnAt where it stands, if others have pushed it aside
     */
    place(point, value = "", drawnAt = point) {
      at = point ?? at;
      setAttributes(node, {
        display: point ? null : "none",
        transform: `translate(${drawnAt ?? at})`,
        "aria-label": value ? `${name}, ${value}` : name,
      });
    },
  };
}
