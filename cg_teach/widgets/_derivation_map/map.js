/** The derivation map: four switches, the map, one equation up close, and the iterates. */

import { button, fill, html, setAttributes } from "../_shared/dom.js";
import { createFrame } from "../_shared/frame.js";
import { cardContent } from "./card.js";
import { inlineFormula } from "./data.js";
import { createGraph } from "./graph.js";
import { describeIterates, drawErrors } from "./iterates.js";
import { createOutline } from "./outline.js";
import { clamp, createPicture } from "../_shared/picture.js";
import { typeset } from "../_shared/text.js";

/** @import { MapData, Verdict } from "./data.js" */

const NARROW_EMS = 42; // as in the style sheets
/** @type {Record<string, number>} */
const MOVES = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1, Home: -35, End: 35 };

/**
 * @param {MapData} map
 * @param {string[]} broken
 * @param {Verdict[]} verdicts
 */
function summary({ switches }, broken, verdicts) {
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

  /** @type {boolean} */
  const switchable = model.get("_switches");
  const opening = { equation: model.get("equation"), broken: broken() };
  /** @param {string[]} on */
  const lastOf = (on) => names.indexOf(on.at(-1) ?? "");

  /** A clicker goes from no switch through each one alone. @param {number} by */
  function nextSwitch(by) {
    const next = lastOf(broken()) + by;
    if (next < -1 || next >= names.length) return false;
    const alone = next < 0 ? [] : [names[next]];
    frame.set({ broken: next === lastOf(opening.broken) ? opening.broken : alone });
    return true;
  }

  /** With no switches, it goes from one result of the derivation to the next. @param {number} by */
  function nextLandmark(by) {
    const ahead = [...map.landmarks, opening.equation].filter((k) => by * (k - model.get("equation")) > 0);
    if (ahead.length) frame.set({ equation: by > 0 ? Math.min(...ahead) : Math.max(...ahead) });
    return ahead.length > 0;
  }

  /** @param {number} number */
  function pick(number) {
    frame.set({ equation: number });
    // After the redraw, which on a phone may have to turn to its column.
    queueMicrotask(() => graph.rows[number - 1].focus({ preventScroll: true }));
  }

  // A phone shows one column at a time: that of the equation which is picked.
  const columns = [0, 1, 2].map((column) =>
    map.equations.map((eq) => eq.number).filter((k) => map.layout.rows[k - 1].column === column),
  );
  const tabs = columns.map((numbers) => button("", () => frame.set({ equation: numbers[0] })));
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
    { class: `cg-map ${switchable ? "" : "cg-map-plain"}` },
    html("div", { class: "cg-row cg-map-tabs" }, ...tabs),
    holder,
    card,
    switchable && html("div", { class: "cg-map-iterates" }, errors.node, fate),
  );
  frame.header.append(...(switchable ? switches : []), status);
  frame.body.append(body);
  const graph = createGraph(map, pick);
  const outline = createOutline(map, (equation) => frame.set({ equation }));
  body.append(...outline.nodes);
  let shown = "";
  holder.append(graph.node, banner);

  holder.addEventListener("keydown", (event) => {
    const picked = model.get("equation");
    const next = clamp(picked + (MOVES[event.key] ?? 0), 1, map.equations.length);
    if (!(event.key in MOVES) && event.key !== " ") return;
    event.preventDefault();
    pick(next);
  });

  /**
   * @param {number} picked
   * @param {Verdict[]} verdicts
   */
  function arrange(picked, verdicts) {
    const style = getComputedStyle(frame.root);
    const width = body.clientWidth / parseFloat(style.fontSize);
    const narrow = width > 0 && width <= NARROW_EMS;
    // A host, such as a slide, may say that it is read from too far away for 35 formulas.
    const afar = !narrow && style.getPropertyValue("--cg-from-afar") !== "";
    if (body.classList.toggle("cg-map-afar", afar)) outline.update(verdicts, picked);
    body.classList.toggle("cg-map-narrow", narrow);
    graph.show(narrow ? map.layout.rows[picked - 1].column : null);
    columns.forEach((numbers, k) => {
      const failing = numbers.filter((number) => verdicts[number - 1].state === "fails").length;
      const count = failing > 0 && html("b", { class: "cg-map-bad" }, `✗${failing}`);
      fill(tabs[k], `(${numbers[0]})–(${numbers.at(-1)})`, count);
      setAttributes(tabs[k], { "aria-pressed": numbers.includes(picked) });
    });
  }

  function draw() {
    const picked = model.get("equation");
    const setting = broken().reduce((bits, name) => bits + 2 ** names.indexOf(name), 0);
    const outcome = map.outcomes[setting];
    arrange(picked, outcome.verdicts);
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
      const invitation = switchable
        ? "Pick an equation, or break an assumption on a 4 × 4 system."
        : "Pick an equation to see where it comes from, and its two sides on a 4 × 4 system.";
      fill(status, setting ? summary(map, broken(), outcome.verdicts) : invitation);
      fill(fate, typeset(describeIterates(outcome)));
    }
    shown = `${setting} ${picked}`;
    if (switchable) drawErrors(errors, map.outcomes, outcome);
  }

  return frame.start(draw, switchable ? nextSwitch : nextLandmark);
}
