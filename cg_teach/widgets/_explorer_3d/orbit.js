/** The camera: it glides to each stage's pose, and turns by mouse, touch and arrow keys. */

import { inner, minus } from "../_shared/cg.js";
import { ARROWS } from "../_shared/handle.js";
import { clamp } from "../_shared/picture.js";
import { basisAt, blend, poseFor } from "./view.js";

/** @import { Frame, Model } from "../_shared/frame.js" */
/** @import { Story } from "./story.js" */
/** @import { Pose } from "./view.js" */

const GLIDE_MS = 1000;
const DEGREES_PER_UNIT = 0.4;
const KEY_STRIDE = 15;

/**
 * @param {import("../_shared/picture.js").Picture} picture
 * @param {(shift: number[]) => void} turn called with each small move, in picture units
 */
function listenForTurns({ node, locate }, turn) {
  let grip = [0, 0];
  let turning = false;
  node.tabIndex = 0;
  node.addEventListener("pointerdown", (event) => {
    // The start's handle has taken the press, if its default is prevented.
    if (event.button !== 0 || event.defaultPrevented || !event.isPrimary) return;
    grip = locate(event);
    turning = event.pointerType !== "touch";
    node.setPointerCapture(event.pointerId);
  });
  node.addEventListener("pointermove", (event) => {
    if (!node.hasPointerCapture(event.pointerId)) return;
    const before = grip;
    grip = locate(event);
    const [dx, dy] = minus(grip, before);
    // A finger that sets off up or down is scrolling the page.
    turning ||= Math.abs(dx) > Math.abs(dy);
    if (turning) turn([dx, dy]);
  });
  node.addEventListener("keydown", (event) => {
    if (event.target !== node || !(event.key in ARROWS)) return;
    event.preventDefault();
    turn(ARROWS[event.key].map((way) => way * KEY_STRIDE * (event.shiftKey ? 5 : 1)));
  });
}

/**
 * The pose is refitted at each stage, and when the problem changes other than by dragging.
 * @param {Frame} frame
 * @param {Model} model
 * @param {import("../_shared/picture.js").Picture} picture
 */
export function createOrbit(frame, model, picture) {
  const still = matchMedia("(prefers-reduced-motion: reduce)");
  /** @type {{story: Story, stage: number, key: string, pose: Pose}} */
  let fitted;
  /** @type {{pose: Pose, progress: number}} */
  let shown;
  /** @type {typeof shown} */
  let from;
  let started = -Infinity;
  let animation = 0;

  /** @type {(stage: number, x0?: number[]) => string} */
  const keyOf = (stage, x0 = model.get("x0")) =>
    JSON.stringify([stage, model.get("A"), model.get("b"), x0]);

  /**
   * The reader's turn lasts for as long as the stages share their angles.
   * @param {number} stage
   * @returns {number[]}
   */
  function anglesAt(stage) {
    const [stages, [turnedAt, ...turned]] = [model.get("_stages"), model.get("_turn")];
    const { angles } = stages[stage];
    return String(stages[turnedAt]?.angles) === String(angles) ? turned : angles;
  }

  listenForTurns(picture, ([dx, dy]) => {
    const { story, stage } = fitted;
    const [yaw, pitch] = anglesAt(stage);
    // For some starts the story's directions are left-handed, and its angles run the other way.
    const [[right], [, , eye]] = [0, 90].map((angle) => basisAt(story, stage, [angle, 0]));
    const [around, over] = [-Math.sign(inner(right, eye)) * dx, dy].map((v) => v * DEGREES_PER_UNIT);
    frame.set({ _turn: [stage, yaw + around, clamp(pitch + over, -90, 90)] });
  });

  function refit() {
    fitted.key = "";
    frame.redraw();
  }
  frame.onReset(refit);
  frame.signal.addEventListener("abort", () => cancelAnimationFrame(animation));

  return {
    refit,
    /** @param {number[]} x0 a new start, for which the picture keeps still */
    drag(x0) {
      fitted.key = keyOf(fitted.stage, x0);
      frame.set({ x0 });
    },
    /**
     * Call on every redraw, for the pose and the stage to draw. Both glide.
     * @param {Story} story
     * @param {number} stage
     */
    follow(story, stage) {
      if (fitted?.key !== keyOf(stage)) {
        const sameSystem = String([fitted?.story.A, fitted?.story.cg.b]) === String([story.A, story.cg.b]);
        [from, started] = [shown, sameSystem && !still.matches ? performance.now() : -Infinity];
        fitted = { story, stage, key: keyOf(stage), pose: poseFor(story, stage, anglesAt(stage)) };
      }
      const pose = { ...fitted.pose, basis: basisAt(fitted.story, stage, anglesAt(stage)) };
      const time = (performance.now() - started) / GLIDE_MS;
      shown = { pose, progress: stage };
      cancelAnimationFrame(animation);
      if (time < 1) {
        const t = time * time * (3 - 2 * time);
        const progress = from.progress + t * (stage - from.progress);
        shown = { pose: blend(from.pose, pose, t), progress: Math.min(progress, story.last) };
        animation = requestAnimationFrame(frame.redraw);
      }
      return shown;
    },
  };
}
