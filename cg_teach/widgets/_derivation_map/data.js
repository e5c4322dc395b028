/** What Python sends the derivation map, and how its typeset formulas are drawn. */

import { svg } from "../_shared/dom.js";

/**
 * @typedef {object} Equation
 * @property {number} number
 * @property {"definition" | "decision" | "step"} kind
 * @property {number[]} sources
 * @property {string} reason
 * @property {string} latex
 * @property {string[]} sides in LaTeX
 * @property {[string, string] | null} assumption the switch that breaks it, and its formula
 */
/**
 * @typedef {object} Formula in ems
 * @property {number} width
 * @property {number} ascent
 * @property {number} descent
 * @property {number[][]} marks outline, and its x and y in thousandths of an em
 * @property {string} plain
 */
/** @typedef {{column: number, x: number, y: number, height: number, text: number, end: number}} Row */
/**
 * @typedef {object} Layout in ems
 * @property {number} width
 * @property {number} height
 * @property {Row[]} rows
 * @property {[string, number, number][]} headings
 * @property {[number, number, number[][]][]} lines source, target and corners
 */
/**
 * @typedef {object} Verdict
 * @property {"holds" | "fails" | "lost" | "aside"} state
 * @property {number[]} breaks the steps at which the route breaks
 * @property {number[]} failed the steps i at which the sides differ
 * @property {(number | number[])[][]} sides by step
 */
/** @typedef {{verdicts: Verdict[], errors: number[], iterate: number[], solution: number[]}} Outcome */
/**
 * @typedef {object} MapData
 * @property {Equation[]} equations
 * @property {string[][]} switches name, label and what is changed, in the order of a setting's bits
 * @property {Layout} layout
 * @property {[title: string, numbers: number[]][]} parts of the derivation
 * @property {number[]} landmarks the results that a clicker visits
 * @property {Outcome[]} outcomes by setting, with one bit for each switch
 * @property {Record<string, Formula>} formulas by LaTeX
 * @property {string[]} outlines relative path data, in thousandths of an em
 */

/** Units of a picture to the em. */
export const EM = 14;

/**
 * A formula, with the left end of its baseline at x, y.
 * @param {MapData} map
 * @param {string} latex
 */
export function drawFormula({ formulas, outlines }, latex, x = 0, y = 0) {
  const d = formulas[latex].marks.map(([outline, dx, dy]) => `M${dx} ${dy}${outlines[outline]}`);
  const transform = `translate(${x} ${y}) scale(${EM / 1000})`;
  return svg("path", { class: "cg-map-formula", transform, d: d.join("") });
}

/**
 * A formula that sits in a line of HTML.
 * @param {MapData} map
 * @param {string} latex
 */
export function inlineFormula(map, latex) {
  const { width, ascent, descent, plain } = map.formulas[latex];
  const viewBox = [0, -ascent, width, ascent + descent].map((ems) => ems * EM).join(" ");
  const node = svg("svg", { viewBox, role: "img", "aria-label": plain }, drawFormula(map, latex));
  node.style.width = `${width}em`;
  node.style.height = `${ascent + descent}em`;
  node.style.verticalAlign = `${-descent}em`;
  return node;
}
