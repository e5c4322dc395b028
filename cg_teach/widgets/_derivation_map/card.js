/** One equation up close: the move in words, its sources, and both sides in numbers. */

import { button, html } from "../_shared/dom.js";
import { inlineFormula } from "./data.js";
import { format, formatVector, typeset } from "../_shared/text.js";

/** @import { Equation, MapData, Verdict } from "./data.js" */

export const BADGES = { holds: "✓ holds", fails: "✗ fails", lost: "✓ route lost, still true", aside: "" };

/** @param {number[]} numbers */
function list(numbers) {
  return new Intl.ListFormat("en-GB").format(numbers.map((number) => `(${number})`));
}

/**
 * @param {Equation} eq
 * @param {Verdict} verdict
 */
function remark({ number, kind }, { state, breaks }) {
  if (state === "aside") return "It defines x, so no switch breaks it. After four steps:";
  if (state === "holds") return "";
  if (kind === "decision") return "The switch overrules this decision.";
  const where = breaks.length === 1 && breaks[0] === number ? "here" : `at ${list(breaks)}`;
  const route = `The paper's route breaks ${where}`;
  return state === "lost" ? `${route}, but (30) also follows from (26) and (17).` : `${route}.`;
}

/**
 * @param {MapData} map
 * @param {Equation} eq
 * @param {Verdict} verdict
 */
function sidesTable(map, eq, { state, sides, failed }) {
  const written = eq.latex.split(" = ").length;
  const formulas = eq.sides.map((side, k) => {
    // (32) and (35) are also held against the formula that they were derived from.
    const first = k >= written && map.equations.find((other) => other.sides.includes(side));
    const note = first && html("small", {}, `(${first.number}):`);
    return html("th", { scope: "col" }, note, inlineFormula(map, side));
  });
  // Plain spaces, so that a vector can wrap.
  const rows = sides.map((values, i) => {
    const cells = values.map((value) =>
      Array.isArray(value)
        ? html("td", { class: "cg-map-vector" }, formatVector(value).replace(/\s/g, " "))
        : html("td", {}, format(value, 4)),
    );
    if (state === "aside") return html("tr", {}, html("td"), ...cells, html("td"));
    const fails = failed.includes(i);
    const mark = html(
      "span",
      { role: "img", "aria-label": fails ? "differ" : "agree" },
      fails ? "✗" : "✓",
    );
    const step = html("th", { scope: "row" }, String(i));
    return html("tr", { "data-agree": !fails }, step, ...cells, html("td", {}, mark));
  });
  const corner = state === "aside" ? html("td") : html("th", { scope: "col" }, typeset("$i$"));
  const head = html("thead", {}, html("tr", {}, corner, ...formulas, html("td")));
  return html(
    "table",
    { "aria-label": "The sides, step by step" },
    head,
    html("tbody", {}, ...rows),
  );
}

/**
 * @param {MapData} map
 * @param {Equation} eq
 * @param {Verdict} verdict
 * @param {(number: number) => void} pick
 */
export function cardContent(map, eq, verdict, pick) {
  const links = eq.sources.map((number) =>
    button(`(${number})`, () => pick(number), {
      title: map.formulas[map.equations[number - 1].latex].plain,
    }),
  );
  const origin = eq.kind !== "step" ? `a ${eq.kind}` : links.length ? "from" : "from symmetry";
  const badge = html(
    "span",
    { class: "cg-map-badge", "data-state": verdict.state },
    BADGES[verdict.state],
  );
  const said = remark(eq, verdict);
  return [
    html("div", { class: "cg-row" }, html("b", {}, `(${eq.number})`), origin, ...links, badge),
    html(
      "div",
      {},
      typeset(eq.reason),
      said && html("span", { "data-state": verdict.state }, ` ${said}`),
    ),
    sidesTable(map, eq, verdict),
  ];
}
