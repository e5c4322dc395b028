/** One equation's two sides in numbers, and whether it holds. */

import { html } from "./dom.js";
import { format, typeset } from "./text.js";

/** @type {(formula: string, i: number) => string} */
const atStep = (formula, i) => formula.replaceAll("_{i+1}", `_{${i + 1}}`).replaceAll("_i", `_{${i}}`);

/** @param {import("./runs.js").Verdict} verdict */
function inNumbers({ holds, sides, note }) {
  if (holds === null) return note;
  if (sides.length === 2) {
    return `${format(sides[0])} ${holds ? (sides[0] ? "≈" : "=") : "≠"} 0`;
  }
  if (holds && sides.every((side) => Math.abs(side) < 1e-10)) return "0 ≈ 0; by (18), 0";
  // Sides that differ must look different, so a near miss gets more digits.
  const apart = [3, 5, 8].find((n) => new Set(sides.map((side) => format(side, n))).size > 1);
  const [beta, by35, by18] = sides.map((side) => format(side, holds ? 3 : (apart ?? 12)));
  const relation = beta === by35 ? "=" : holds ? "≈" : "≠";
  return `${beta} ${relation} ${by35}; ${holds || beta !== by35 ? "" : "but "}by (18), ${by18}`;
}

/**
 * @param {import("./runs.js").Facts} facts
 * @param {number} equation 9, 17 or 35
 * @param {number} i
 * @param {import("./runs.js").Verdict} verdict
 */
export function indicator({ formulas }, equation, i, verdict) {
  const { holds, sides } = verdict;
  return html(
    "div",
    {
      class: "cg-indicator",
      "data-equation": equation,
      "data-holds": holds,
      "data-step": i,
      "data-sides": JSON.stringify(sides),
    },
    html("span", { class: "cg-note" }, `(${equation})`),
    typeset(`$${atStep(formulas[equation], i)}$`),
    html("span", { class: "cg-verdict" }, holds === null ? "–" : holds ? "✓ holds" : "✗ fails"),
    html("span", { class: "cg-sides" }, inNumbers(verdict)),
  );
}
