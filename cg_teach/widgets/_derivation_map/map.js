/** The derivation map: four switches, the map, one equation up close, and the iterates. */

import { button, fill, html, setAttributes } from "../_shared/dom.js";
import { createFrame } from "../_shared/frame.js";
import { cardContent } from "./card.js";
import { inlineFormula } from "./data.js";
import { createGraph } from "./graph.js";
import { describeIterates, drawErrors } from "./iterates.js";
import { clamp, createPicture } from "../_shared/picture.js";
import { typeset } from "../_shared/text.js";

/** @import { MapData, Verdict } from "./data.js" */

const NARROW_PX = 640;
/** @type {Record<string, number>} */
const MOVES = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1, Home: -35, End: 35 };

/**
 * @param {MapData} map
 * @param {string[]} broken
 * @param {Verdict[]} verdicts
 */
function summary({ switches }, broken, verdicts) {
  if (!broken.length) return "Pick an equation, or break an assumption on a 4 × 4 system.";
  const changes = switches.filter(([name]) => broken.includes(name)).map(([, , change]) => change);
  /** @param {string} state */
  const count = (state) => verdicts.filter((verdict) => verdict.state === state).length;
  const others = count("lost") > 1 ? `${count("lost")} lose their route` : "loses its route";
  const lost = count("lost") ? ` Another ${others}.` : "";
  const cause = changes.length === 1 ? changes[0] : `${changes.length} assumptions broken`;
  return `${count("fails")} equations fail with ${cause}.${lost}`;
}

/** @param {import("../_shared/frame.js").View} view */
export function render(view) {
  const { model } = view;
  const frame = createFrame(view, "Derivation map");
  /** @type {MapData} */
  const map = model.get("_map");
  const names = map.switches.map(([name]) => name);
  /** @returns {string[]} */
  const broken = () => model.get("broken");

  /** @param {string} name */
  function flip(name) {
    frame.set({ broken: names.filter((other) => broken().includes(other) !== (other === name)) });
  }

  /** A clicker goes from no switch through each one alone. @param {number} by */
  function step(by) {
    const next = names.indexOf(broken().at(-1) ?? "") + by;
    if (next < -1 || next >= names.length) return false;
    frame.set({ broken: next < 0 ? [] : [names[next]] });
    return true;
  }

  // On a phone the card lies over the map, below its equation, and picking that again puts it away.
  let cardOpen = true;

  /** @param {number} number */
  function pick(number) {
    cardOpen = number !== model.get("equation") || !cardOpen;
    frame.set({ equation: number });
    graph.rows[number - 1].focus();
  }

  const switches = map.switches.map(([name, label, change]) =>
    button(typeset(label), () => flip(name), {
      class: "cg-button cg-map-switch",
      "data-switch": name,
      title: change,
    }),
  );
  const status = html("span", { class: "cg-note cg-map-status", role: "status" });
  const holder = html("div", { class: "cg-map-holder" });
  const banner = html("div", { class: "cg-map-banner", "aria-hidden": true });
  const card = html("div", {
    class: "cg-panel cg-map-card",
    role: "group",
    "aria-label": "The equation picked",
  });
  const errors = createPicture("Distance to the solution at each step", "cg-map-errors");
  const fate = html("div", { class: "cg-map-fate", role: "status" });
  const body = html(
    "div",
    { class: "cg-map" },
    holder,
    card,
    html("div", { class: "cg-map-iterates" }, errors.node, fate),
  );
  frame.header.append(...switches, status);
  frame.body.append(body);
  let graph = createGraph(map, map.wide, pick);
  let shown = "";
  holder.append(graph.node, banner);

  holder.addEventListener("keydown", (event) => {
    const picked = model.get("equation");
    const next = clamp(picked + (MOVES[event.key] ?? 0), 1, map.equations.length);
    if (!(event.key in MOVES) && event.key !== " ") return;
    event.preventDefault();
    if (next !== picked || event.key === " ") pick(next);
  });

  /** One column or three, and where the card hangs when there is one. @param {number} picked */
  function arrange(picked) {
    const narrow = frame.root.clientWidth > 0 && frame.root.clientWidth < NARROW_PX;
    const layout = narrow ? map.narrow : map.wide;
    if (layout !== graph.layout) {
      graph = createGraph(map, layout, pick);
      fill(holder, graph.node, banner);
    }
    body.classList.toggle("cg-map-narrow", narrow);
    card.hidden = narrow && !cardOpen;
    const below = () =>
      graph.rows[picked - 1].getBoundingClientRect().bottom - holder.getBoundingClientRect().top;
    card.style.marginTop = narrow ? `${below() + 3}px` : "";
  }

  function draw() {
    const picked = model.get("equation");
    const setting = broken().reduce((bits, name) => bits + 2 ** names.indexOf(name), 0);
    const outcome = map.outcomes[setting];
    arrange(picked);
    graph.update(outcome.verdicts, picked, broken());
    if (shown !== `${setting} ${picked}`) {
      const eq = map.equations[picked - 1];
      fill(card, ...cardContent(map, eq, outcome.verdicts[picked - 1], pick));
      fill(banner, html("small", {}, `(${picked})`), inlineFormula(map, eq.latex));
    }
    if (!shown.startsWith(`${setting} `)) {
      switches.forEach((node, k) =>
        setAttributes(node, { "aria-pressed": broken().includes(names[k]) }),
      );
      fill(status, summary(map, broken(), outcome.verdicts));
      fill(fate, typeset(describeIterates(outcome)));
    }
    shown = `${setting} ${picked}`;
    drawErrors(errors, map.outcomes, outcome);
  }

  return frame.start(draw, step);
}
