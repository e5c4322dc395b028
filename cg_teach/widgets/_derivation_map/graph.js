/** The map itself: stations, lines and a legend. It is built once, then only restyled. */

import { patch, setAttributes, svg } from "../_shared/dom.js";
import { EM, drawFormula } from "./data.js";
import { coordinates } from "../_shared/picture.js";
import { svgText } from "../_shared/text.js";

/** @import { Equation, MapData, Row, Verdict } from "./data.js" */

const RADIUS = 10;
const BEND = 7;
const LEGEND_LINE = 22;
const SHAPES = {
  step: "M-10 0a10 10 0 1 0 20 0a10 10 0 1 0 -20 0z",
  definition: "M-9-9h18v18h-18z",
  decision: "M0-13L13 0 0 13-13 0z",
};
const SPOKEN = { holds: "holds", fails: "fails", lost: "route lost, still true", aside: "" };
const HOLDS = { holds: true, fails: false, lost: true, aside: null };

/** @param {number} x @param {number} y */
const at = (x, y) => `translate(${x} ${y})`;

/**
 * The point a distance along the way from one point to another.
 * @param {number[]} from
 * @param {number[]} to
 * @param {number} distance
 * @param {number} most the greatest fraction of the way
 */
function towards([x, y], [u, v], distance, most = 1) {
  const t = Math.min(most, distance / Math.hypot(u - x, v - y));
  return [x + t * (u - x), y + t * (v - y)];
}

/**
 * A line with rounded corners, whose arrowhead just touches the last station.
 * @param {number[][]} corners in ems
 */
function drawLine(corners) {
  const points = corners.map(([x, y]) => [x * EM, y * EM]);
  const [before, centre] = points.slice(-2);
  const tip = towards(centre, before, RADIUS + 0.5);
  points[points.length - 1] = towards(centre, before, RADIUS + 4);
  const bends = points.slice(1, -1).map((corner, k) => {
    const [into, out] = [points[k], points[k + 2]].map((end) => towards(corner, end, BEND, 0.5));
    return `L${coordinates([into])}Q${coordinates([corner, out])}`;
  });
  const d = `M${coordinates([points[0]])}${bends.join("")}L${coordinates(points.slice(-1))}`;
  const angle = (Math.atan2(centre[1] - before[1], centre[0] - before[0]) * 180) / Math.PI;
  const transform = `${at(tip[0], tip[1])} rotate(${angle})`;
  const head = svg("path", { d: "M0 0l-4.6 2.8v-5.6z", transform, class: "cg-solid" });
  return svg("g", { class: "cg-map-line" }, svg("path", { d, class: "cg-line" }), head);
}

/** @type {(eq: Equation, x: number) => SVGElement[]} */
export const drawStation = ({ kind, number }, x) => [
  svg("path", { d: SHAPES[kind], transform: at(x, 0), class: `cg-map-station cg-map-${kind}` }),
  svg("text", { x, y: 3.9, class: "cg-map-number" }, String(number)),
];

/** A cross and a tick. The state of the row decides which shows. @param {number} x */
function drawMarks(x) {
  const transform = at(x, 0);
  return [
    svg("path", { d: "M-3.5-3.5l7 7m0-7l-7 7", transform, class: "cg-map-cross" }),
    svg("path", { d: "M-4 .5l2.8 3L4.5-4", transform, class: "cg-map-tick" }),
  ];
}

/** The note beside an equation where an assumption comes in. @param {Equation} eq @param {number} x */
function drawTag({ kind, assumption }, x) {
  if (!assumption && kind !== "decision") return null;
  const text = svgText(assumption ? `$${assumption[1]}$` : "decision", { y: assumption ? 5.5 : 5 });
  const pill = svg("rect", { x: -37, y: -12, width: 74, height: 24, rx: 12 });
  const attributes = { class: "cg-map-tag", transform: `${at(x - 32, 0)} scale(0.76)` };
  return svg("g", attributes, pill, text);
}

/**
 * @param {MapData} map
 * @param {Equation} eq
 * @param {Row} row
 */
function drawRow(map, eq, row) {
  const [x, text, end, height] = [row.x, row.text, row.end, row.height].map((ems) => ems * EM);
  const { width, ascent, descent } = map.formulas[eq.latex];
  const baseline = descent > 0.5 ? (ascent - descent) / 2 : 0.25;
  const box = { y: 1 - height / 2, height: height - 2, rx: 6 };
  return svg(
    "g",
    {
      class: "cg-map-row",
      role: "radio",
      transform: at(0, row.y * EM),
      "data-equation": eq.number,
    },
    svg("rect", { ...box, x: x - RADIUS, width: end - x + RADIUS, class: "cg-map-target" }),
    svg("rect", { ...box, x: text - 4, width: end - text + 4, class: "cg-map-band" }),
    ...drawStation(eq, x),
    drawFormula(map, eq.latex, text, baseline * EM),
    ...drawMarks(text + width * EM + 10),
    drawTag(eq, end),
  );
}

/**
 * On one line under the whole map, or on two under one column of it.
 * @param {number} top
 * @param {boolean} narrow
 */
export function drawLegend(top, narrow) {
  /** @type {[keyof typeof SHAPES, string, string, number, number][]} */
  const entries = [
    ["definition", "holds", "definition", 0, 0],
    ["decision", "holds", "decision", 100, 0],
    ["step", "holds", "proved", 195, 0],
    ["step", "fails", "fails", 0, 1],
    ["step", "lost", "route lost, still true", 100, 1],
  ];
  const items = entries.map(([kind, state, words, x, line]) => {
    const place = narrow ? at(x + 10, top + line * LEGEND_LINE) : at(x + 30 + line * 310, top);
    return svg(
      "g",
      { transform: place, "data-state": state, class: "cg-map-key" },
      svg("path", {
        d: SHAPES[kind],
        transform: "scale(0.65)",
        class: `cg-map-station cg-map-${kind}`,
      }),
      ...drawMarks(17),
      svg("text", { x: line ? 27 : 13, y: 4.5 }, words),
    );
  });
  return items;
}

/**
 * @param {MapData} map
 * @param {(number: number) => void} pick
 */
export function createGraph(map, pick) {
  const { layout } = map;
  const rows = map.equations.map((eq, k) => drawRow(map, eq, layout.rows[k]));
  const lines = layout.lines.map(([from, to, corners]) => ({ from, to, node: drawLine(corners) }));
  const headings = layout.headings.map(([title, x, y]) =>
    svg("text", { x: x * EM, y: y * EM + 5, class: "cg-map-heading" }, title),
  );
  const legend = svg("g", { "aria-hidden": true });
  // The inner picture cuts the other columns off, however wide the outer one is.
  const view = svg(
    "svg",
    {},
    svg("g", { "aria-hidden": true }, ...lines.map((line) => line.node), ...headings),
    ...rows,
  );
  const node = svg("svg", { class: "cg-picture cg-map-graph" }, view, legend);
  setAttributes(node, { role: "radiogroup", "aria-label": "The 35 equations" });

  /** Show one column, or with null all three. @param {number | null} column */
  function show(column) {
    /** @param {number} k */
    const edge = (k) => EM * Math.max(0, ...layout.rows.filter((r) => r.column < k).map((r) => r.end));
    const narrow = column !== null;
    const [left, right] = narrow ? [edge(column) + 1, edge(column + 1) + 1] : [0, layout.width * EM];
    const widest = Math.max(...[0, 1, 2].map((k) => edge(k + 1) - edge(k)));
    const [width, height] = [narrow ? widest : right, layout.height * EM];
    const whole = height + LEGEND_LINE * (narrow ? 2 : 1);
    setAttributes(view, { width: right - left, height, viewBox: `${left} 0 ${right - left} ${height}` });
    setAttributes(node, { viewBox: `0 0 ${width} ${whole}` }).style.aspectRatio = `${width} / ${whole}`;
    patch(legend, ...drawLegend(height + 13, narrow));
  }
  rows.forEach((row, k) => row.addEventListener("click", () => pick(k + 1)));

  /**
   * @param {Verdict[]} verdicts
   * @param {number} picked
   * @param {string[]} broken
   */
  function update(verdicts, picked, broken) {
    map.equations.forEach(({ number, latex, assumption }, k) => {
      const { state } = verdicts[k];
      setAttributes(rows[k], {
        "aria-label": `(${number}) ${map.formulas[latex].plain}. ${SPOKEN[state]}`,
        "aria-checked": number === picked,
        tabindex: number === picked ? 0 : -1,
        "data-state": state,
        "data-holds": HOLDS[state],
        "data-source": map.equations[picked - 1].sources.includes(number) || null,
        "data-withheld": (assumption && broken.includes(assumption[0])) || null,
      });
    });
    for (const { from, to, node } of lines) {
      const cut = ["fails", "lost"].includes(verdicts[from - 1].state);
      setAttributes(node, { "data-cut": cut || null, "data-lit": to === picked || null });
    }
  }

  return { node, rows, show, update };
}
