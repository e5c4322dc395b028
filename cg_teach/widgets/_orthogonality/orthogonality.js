/** Orthogonality: which pairs of residuals are perpendicular, and which directions conjugate. */

import { html, setAttributes, svg } from "../_shared/dom.js";
import { createFrame } from "../_shared/frame.js";
import { drawKey, drawProgress, drawShades, square } from "./pairs.js";
import { clamp, createPicture } from "../_shared/picture.js";
import { createPlayer, evenStops } from "../_shared/player.js";
import { format, svgText } from "../_shared/text.js";

/** @import { Grid, Run } from "./pairs.js" */
/**
 * @typedef {object} Tables
 * @property {Run[]} runs the trace, and its rival
 * @property {number} last the last step that was sent
 * @property {number} steps the last step of the trace
 * @property {number} epsilon
 * @property {number[]} shades the cosine at which each deeper shade begins
 * @property {number} negligible the largest cosine that is written ≈0
 * @property {boolean} preconditioned
 */

const KINDS = /** @type {const} */ (["r", "d"]);
const MOST_PRESSES = 6;
const MARGIN = { top: 46, bottom: 40, left: 22 };
/** @type {Record<string, number[]>} */
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** @type {(kind: "r" | "d", pair: (number | string)[], withM: boolean) => string} */
const product = (kind, [i, j], withM) =>
  `${kind}_{${i}}^T${kind === "d" ? "A" : withM ? "M" : ""}${kind}_{${j}}`;

/**
 * Where a picture's two matrices stand.
 * @param {{width: number, height: number}} picture
 * @param {number} count
 * @returns {Grid[]}
 */
function layOut({ width, height }, count) {
  const room = height - MARGIN.top - MARGIN.bottom;
  const side = Math.min(width / 2 - MARGIN.left - 7, room);
  const y = MARGIN.top + (room - side) / 2;
  const lefts = [width / 2 - side - 4, width / 2 + MARGIN.left];
  return lefts.map((x) => ({ x, y, cell: side / count, count }));
}

/**
 * All that is the same at every step.
 * @param {"r" | "d"} kind
 * @param {Grid[]} grids
 * @param {Tables} tables
 */
function backdrop(kind, grids, tables) {
  const { runs, preconditioned } = tables;
  const { y, cell, count } = grids[0];
  const side = cell * count;
  const centre = (grids[0].x + grids[1].x + side) / 2;
  const question = kind === "r" ? "Residuals perpendicular?" : "Directions conjugate?";
  const title = `${question}  $${product(kind, ["i", "j"], preconditioned)}$`;
  const matrices = runs.flatMap((run, k) => {
    const colour = run.name.startsWith("steepest") ? "cg-steepest" : "cg-x";
    return [
      svg("text", { x: grids[k].x + side / 2, y: y - 7, class: `cg-middle ${colour}` }, run.name),
      drawShades(run, kind, grids[k], tables.shades),
    ];
  });
  const heading = svgText(title, { x: centre, y: y - 29, class: "cg-middle" });
  return [heading, ...matrices, drawKey(kind, [centre, y + side + 35], tables)];
}

/**
 * The chosen pair's products, in words.
 * @param {Tables} tables
 * @param {number} step
 * @param {number[]} pair
 */
function caption({ runs, preconditioned }, step, [i, j]) {
  const sentences = runs.map((run, k) => {
    if (Math.max(i, j) >= run.r.length) return `${run.name} stopped at step ${run.r.length - 1}.`;
    const values = KINDS.map(
      (kind) => `$${product(kind, [i, j], preconditioned && !k)} = ${format(run[kind][i][j])}$`,
    );
    return `${run.name}: ${values.join(" and ")}.`;
  });
  const [{ r, noise }] = runs;
  if (r[step][step] === 0) sentences[0] += ` With $r_{${step}} = 0$, the run is over.`;
  if (noise.includes(step)) sentences[0] += ` Here $r_{${step}}$ is zero but for rounding.`;
  return sentences.map((text) => text[0].toUpperCase() + text.slice(1)).join(" ");
}

/** @param {import("../_shared/frame.js").View} view */
export function render(view) {
  const frame = createFrame(view, "Orthogonality");
  /** @type {Tables} */
  const tables = view.model.get("_tables");
  const player = createPlayer(frame, {
    get: () => view.model.get("step"),
    set: (step) => frame.set({ step }),
    last: () => tables.last,
  });
  /** Until a pair is chosen, the newest step is paired with the first. @type {number[] | null} */
  let chosen = null;
  const pair = () => (chosen ?? [Infinity, 0]).map((k) => clamp(k, 0, player.position()));

  frame.onReset(() => (chosen = null));

  /** @param {number[]} wanted */
  function choose(wanted) {
    chosen = wanted;
    frame.redraw();
  }

  const pictures = KINDS.map((kind) => {
    const name = `Products of ${kind === "r" ? "residuals" : "directions"}`;
    const picture = createPicture(`${name}. The arrow keys choose a pair.`, "cg-pairs");
    /** @param {PointerEvent} event */
    function point(event) {
      const [px, py] = picture.locate(event);
      const { x, y, cell } = layOut(picture, tables.last + 1)[px < picture.width / 2 ? 0 : 1];
      const wanted = [(py - y) / cell, (px - x) / cell].map(Math.floor);
      if (wanted.every((k) => k >= 0 && k <= player.position())) choose(wanted);
    }
    picture.node.tabIndex = 0;
    picture.node.addEventListener("pointerdown", point);
    picture.node.addEventListener("pointermove", point);
    picture.node.addEventListener("pointerleave", (event) => {
      if (event.pointerType === "mouse") chosen = null;
      frame.redraw();
    });
    picture.node.addEventListener("keydown", (event) => {
      if (!(event.key in MOVES)) return;
      event.preventDefault();
      choose(pair().map((k, axis) => k + MOVES[event.key][axis]));
    });
    return picture;
  });

  const markers = pictures.map(({ node }) =>
    node.appendChild(svg("path", { class: "cg-pairs-chosen" })),
  );
  const { last, steps } = tables;
  const cut = steps > last && ` These are the first ${last} of ${steps} steps.`;
  const hint = "Each square shows one pair’s cosine. Point at it to read the product.";
  frame.header.append(html("span", { class: "cg-note" }, hint, cut));
  frame.body.append(...pictures.map(({ node }) => node));
  frame.controls.append(player.node);

  function draw() {
    const grids = pictures.map((picture) => layOut(picture.measure(), tables.last + 1));
    player.update();
    const step = player.position();
    const [i, j] = pair();
    KINDS.forEach((kind, k) => {
      const [picture, both] = [pictures[k], grids[k]];
      picture.backdrop(both, () => backdrop(kind, both, tables));
      picture.draw(...tables.runs.map((run, m) => drawProgress(run, kind, both[m], step, tables)));
      setAttributes(markers[k], { d: both.map((grid) => square(grid, i, j)).join("") });
    });
    frame.say(caption(tables, step, [i, j]));
  }

  const stops = evenStops(last, Math.min(view.model.get("step"), last), MOST_PRESSES);
  return frame.start(draw, (by) => player.leap(by, stops));
}
