/** Numbers and short formulas, for HTML and for SVG. */

import { html, svg } from "./dom.js";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SCRIPT_SIZE = 0.72;

/**
 * A number as a reader would write it: −0.173, 208, 1.2×10⁻⁷.
 * @param {number} value
 * @param {number} digits significant digits
 */
export function format(value, digits = 3) {
  if (!Number.isFinite(value)) return "undefined";
  const [mantissa, power] = value
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  if (power >= -3 && power < 5) {
    return String(Number(value.toPrecision(Math.max(digits, power + 1)))).replace("-", "−");
  }
  const raised = String(power)
    .replace("-", "⁻")
    .replace(/\d/g, (d) => SUPERSCRIPTS[Number(d)]);
  return `${mantissa}×10${raised}`.replace("-", "−");
}

/**
 * @param {number[]} vector
 * @param {number} digits
 */
export function formatVector(vector, digits = 3) {
  return `(${vector.map((value) => format(value, digits)).join(",\u00a0")})`;
}

/** @type {(count: number) => string} */
export const stepsText = (count) => `${count} step${count === 1 ? "" : "s"}`;

/** @typedef {{text: string, kind: "plain" | "maths" | "variable" | "sub" | "sup"}} Piece */

/**
 * Split prose in which formulas stand between dollars: "so $r_i^T r_{i+1} = 0$".
 * @param {string} source
 * @returns {Piece[]}
 */
function pieces(source) {
  return source.split("$").flatMap((part, index) => {
    if (index % 2 === 0) return part ? [{ text: part, kind: "plain" }] : [];
    const tokens = part.matchAll(/([_^])(?:\{([^}]*)\}|(.))|([A-Za-zα-ω])|[^_^A-Za-zα-ω]+/g);
    return [...tokens].map(([text, mark, group, single, letter]) => {
      const kind = mark ? (mark === "_" ? "sub" : "sup") : letter ? "variable" : "maths";
      return /** @type {Piece} */ ({ text: mark ? (group ?? single) : text, kind });
    });
  });
}

/**
 * Our own prose with formulas, as HTML. A user's words go in as plain strings instead.
 * @param {string} source
 */
export function typeset(source) {
  const parts = source.split("$").map((part, index) => {
    if (index % 2 === 0) return part;
    const symbols = pieces(`$${part}$`).map(({ text, kind }) => {
      return kind === "maths"
        ? text
        : html(kind === "sub" || kind === "sup" ? kind : "i", {}, text);
    });
    return html("span", { class: "cg-maths" }, ...symbols);
  });
  return html("span", {}, ...parts);
}

/**
 * The same, as SVG text.
 * @param {string} source
 * @param {import("./dom.js").Attributes} attributes
 */
export function svgText(source, attributes) {
  let height = 0;
  const spans = pieces(source).map(({ text, kind }) => {
    const next = kind === "sub" ? 4 : kind === "sup" ? -6 : 0;
    const dy = next - height;
    const dx = height > 0 && next < 0 ? -5 : null; // a superscript stands over its subscript
    height = next;
    return svg("tspan", { dx, dy: dy || null, class: `cg-text-${kind}` }, text);
  });
  return svg("text", attributes, ...spans);
}

/** @type {Map<string, number>} */
const widths = new Map();
const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

document.fonts.addEventListener("loadingdone", () => widths.clear());

let serif = "";

/** A host may give widgets its own mathematical typeface. Reading it costs a restyling. */
function mathsFamily() {
  const widget = serif ? null : document.querySelector(".cg-widget");
  if (widget) serif = getComputedStyle(widget).getPropertyValue("--cg-serif");
  return serif || "Times, serif";
}

/**
 * The width of svgText(source), found without a layout. The sizes are those of shared.css.
 * @param {string} source
 */
export function textWidth(source) {
  let width = widths.get(source) ?? 0;
  if (width) return width;
  for (const { text, kind } of pieces(source)) {
    const maths = `${kind === "variable" ? "italic " : ""}18px ${mathsFamily()}`;
    ruler.font = kind === "plain" ? "14px system-ui, sans-serif" : maths;
    width += ruler.measureText(text).width * (kind === "sub" || kind === "sup" ? SCRIPT_SIZE : 1);
  }
  widths.set(source, width);
  return width;
}
