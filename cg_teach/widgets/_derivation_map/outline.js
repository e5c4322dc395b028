/** The map as a back row can read it: numbers alone, and the two formulas that matter, large. */

import { html, patch, svg } from "../_shared/dom.js";
import { BADGES } from "./card.js";
import { inlineFormula } from "./data.js";
import { drawLegend, drawStation } from "./graph.js";

/** @import { MapData, Verdict } from "./data.js" */

const [TITLES, STRIDE, ROW, LEGEND] = [118, 28, 27, 46];
const LEGEND_SCALE = 0.8;

/**
 * One part of the derivation, as a row of stations.
 * @param {MapData} map
 * @param {[title: string, numbers: number[]]} part
 * @param {Verdict[]} verdicts
 * @param {number} picked
 */
function drawPart(map, [title, numbers], verdicts, picked) {
  const stations = numbers.map((number, k) =>
    svg(
      "g",
      {
        transform: `translate(${TITLES + (k + 0.5) * STRIDE} 0)`,
        "data-station": number,
        "data-state": verdicts[number - 1].state,
      },
      svg("circle", { r: 12.5, class: number === picked ? "cg-map-ring" : "cg-map-target" }),
      ...drawStation(map.equations[number - 1], 0),
      svg("path", { d: "M8-12l4 4m0-4l-4 4", class: "cg-map-cross" }),
    ),
  );
  return [svg("text", { x: TITLES - 4, y: 3.7, class: "cg-map-part" }, title), ...stations];
}

/**
 * @param {MapData} map
 * @param {(number: number) => void} pick
 */
export function createOutline(map, pick) {
  const width = TITLES + STRIDE * Math.max(...map.parts.map(([, numbers]) => numbers.length));
  const height = ROW * map.parts.length;
  const stations = svg("svg", {
    class: "cg-picture cg-map-outline",
    viewBox: `0 0 ${width} ${height + LEGEND * LEGEND_SCALE}`,
    role: "img",
    "aria-label": "The 35 equations, by number",
  });
  const formulas = html("div", { class: "cg-panel cg-map-spotlight" });
  stations.addEventListener("click", ({ target }) => {
    const station = /** @type {Element} */ (target).closest("[data-station]");
    if (station) pick(Number(station.getAttribute("data-station")));
  });

  /**
   * @param {Verdict[]} verdicts
   * @param {number} picked
   */
  function update(verdicts, picked) {
    const rows = map.parts.map((part, k) =>
      svg("g", { transform: `translate(0 ${(k + 0.5) * ROW})` }, ...drawPart(map, part, verdicts, picked)),
    );
    const transform = `translate(50 ${height}) scale(${LEGEND_SCALE})`;
    patch(stations, ...rows, svg("g", { transform }, ...drawLegend(13, true)));
    const first = verdicts.findIndex(({ state }) => state === "fails") + 1;
    const lines = [...new Set([first || picked, picked])].flatMap((number) => {
      const { state } = verdicts[number - 1];
      const words = number === first ? "✗ the first to fail" : BADGES[state];
      const badge = html("span", { class: "cg-map-badge", "data-state": state }, words);
      return [
        html("div", { class: "cg-row" }, html("b", {}, `(${number})`), badge),
        html("div", { class: "cg-map-large" }, inlineFormula(map, map.equations[number - 1].latex)),
      ];
    });
    patch(formulas, ...lines);
  }
  return { nodes: [stations, formulas], update };
}
