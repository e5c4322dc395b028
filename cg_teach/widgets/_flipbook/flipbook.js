/** The Flipbook: one of Python's pictures at a time. */

import { html, patch, setAttributes, svg } from "../_shared/dom.js";
import { createFrame } from "../_shared/frame.js";
import { createPicture } from "../_shared/picture.js";
import { createPlayer } from "../_shared/player.js";

/**
 * @typedef {object} Page
 * @property {string} webp in base64
 * @property {number[]} size in pixels
 * @property {boolean} blocky whether its pixels are shown as squares
 * @property {number[][]} photographs left, top, width and height of each, as fractions
 */

/**
 * The page as ink, which a dark theme inverts, under windows onto its photographs as they are.
 * @param {Page} page
 */
function sheet({ webp, size: [width, height], blocky, photographs }) {
  const source = { href: `data:image/webp;base64,${webp}`, width, height };
  const image = (className = "") =>
    svg("image", { ...source, class: className, "image-rendering": blocky ? "pixelated" : null });
  const windows = photographs.map(([left, top, across, down]) => {
    const box = { x: left * width, y: top * height, width: across * width, height: down * height };
    return svg("svg", { ...box, viewBox: Object.values(box).join(" ") }, image());
  });
  const drawn = photographs[0]?.join() !== "0,0,1,1";
  return svg("svg", { viewBox: `0 0 ${width} ${height}` }, drawn && image("cg-ink"), ...windows);
}

/** @param {import("../_shared/frame.js").View} view */
export function render(view) {
  const { model } = view;
  const frame = createFrame(view, "Flipbook");
  /** @type {Page[]} */
  const pages = model.get("_pages");
  /** @type {string[]} */
  const captions = model.get("_captions");
  /** @type {(step: number) => string} */
  const describe = (step) => `frame ${step + 1} of ${pages.length}`;
  const player = createPlayer(frame, {
    get: () => model.get("step"),
    set: (step) => frame.set({ step }),
    last: () => pages.length - 1,
    describe,
  });
  const picture = createPicture("", "cg-flipbook");
  const tallest = Math.max(...pages.map(({ size: [width, height] }) => height / width));
  picture.node.style.setProperty("--cg-aspect", String(tallest));
  // Every sheet is loaded at the start, so that turning to one never flickers.
  const sheets = pages.map(sheet);
  picture.draw(...sheets);
  frame.root.classList.add("cg-book");
  frame.body.append(picture.node);
  frame.header.append(player.node);

  function draw() {
    picture.measure();
    player.update();
    const step = player.position();
    sheets.forEach((node, k) => setAttributes(node, { display: k === step ? null : "none" }));
    setAttributes(picture.node, { role: "img", "aria-label": captions[step] || describe(step) });
    patch(frame.caption, captions.some(Boolean) && html("span", {}, captions[step]));
  }

  return frame.start(draw, player.step);
}
