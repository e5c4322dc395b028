/** Explorer3D: reads the traits into one Story, and shows a stage of it. */

import { along, minus } from "../_shared/cg.js";
import { html, patch } from "../_shared/dom.js";
import { createFrame } from "../_shared/frame.js";
import { createHandle } from "../_shared/handle.js";
import { checkRows, stepToCheck } from "../_shared/indicator.js";
import { createPicture } from "../_shared/picture.js";
import { tidy } from "../_shared/plane.js";
import { createPlayer } from "../_shared/player.js";
import { problemOf } from "../_shared/quadratic.js";
import { formatVector } from "../_shared/text.js";
import { createOrbit } from "./orbit.js";
import { scene } from "./scene.js";
import { STAGE, storyOf } from "./story.js";
import { project } from "./view.js";
import { caption } from "./words.js";

const READING_MS = 5000;

/** @param {import("../_shared/frame.js").View} view */
export function render(view) {
  const { model } = view;
  const frame = createFrame(view, "Explorer 3D");
  const [facts, stages] = [model.get("_facts"), model.get("_stages")];
  const picture = createPicture(
    "Ellipsoids of the quadratic, and the path of the iterates. The arrow keys turn them.",
    "cg-space",
  );
  const orbit = createOrbit(frame, model, picture);
  const shadingId = `cg-shading-${Math.random().toString(36).slice(2)}`;
  let story = storyOf(problemOf(model), facts, stages);
  /** @type {import("./view.js").Lens} */
  let lens;

  const start = createHandle(picture, {
    name: "Start point x₀",
    class: "cg-x",
    makeRoom: orbit.refit,
    move(place) {
      const shift = lens.toWorld(minus(place, lens.toScreen(story.path[0])));
      const grain = 10 ** Math.floor(Math.log10(1 / lens.scale));
      const x0 = along(story.cg.x[0], 1, shift).map((v) => tidy(Math.round(v / grain) * grain));
      const drawable = (/** @type {number} */ v) => v < facts.largest && v > 1 / facts.largest;
      if (x0.filter(Boolean).map(Math.abs).every(drawable)) orbit.drag(x0);
    },
  });
  const player = createPlayer(frame, {
    get: () => model.get("step"),
    set: (step) => frame.set({ step }),
    last: () => story.last,
    describe: (stage) => `view ${stage + 1} of ${story.last + 1}`,
    dwell: READING_MS,
  });
  const title = html("span", { class: "cg-title" });
  const checks = html("div", { class: "cg-panel" });
  frame.root.classList.add("cg-explorer-3d", "cg-roomy");
  frame.header.append(title);
  frame.controls.append(player.node);
  frame.body.append(
    html("div", { class: "cg-main" }, picture.node, frame.controls),
    html("div", { class: "cg-side" }, frame.caption, checks),
  );

  let told = ""; // turning changes neither the story nor its words

  /** @param {number} stage */
  function tell(stage) {
    patch(title, new Text(stages[stage].title));
    frame.say(caption(story, stage));
    const taken = stage < STAGE.SPACE ? stage : story.steps;
    patch(checks, ...checkRows(facts, story.cg, stepToCheck(facts, story.cg, taken), taken));
  }

  function draw() {
    const size = picture.measure();
    const problem = JSON.stringify(problemOf(model));
    if (!told.startsWith(problem)) story = storyOf(problemOf(model), facts, stages);
    player.update();
    const stage = player.position();
    if (told !== problem + stage) tell(stage);
    told = problem + stage;
    const { pose, progress } = orbit.follow(story, stage);
    lens = project(pose, size);
    const { marks, flat } = scene(story, lens, progress, shadingId);
    picture.draw(...marks);
    // A hidden handle would drop the focus, and with it the clicker.
    if (flat > 0.5 && document.activeElement === start.node) picture.node.focus();
    start.place(flat > 0.5 ? null : lens.toScreen(story.path[0]), formatVector(story.cg.x[0]));
  }

  return frame.start(draw, player.step);
}
