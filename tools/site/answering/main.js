/** The exercises of a lesson's page, checked by the course's own Python. */

import { html } from "../../../cg_teach/widgets/_shared/dom.js";
import { button, enliven } from "./box.js";
import { forgetAll } from "./store.js";

const cards = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-exercise]")]);
const emptiers = cards.map(enliven);

const clearAll = button("Clear all my answers", () => {
  if (!confirm("Clear your answers and ticks in every lesson?")) return;
  for (const empty of emptiers) empty();
  forgetAll();
});
const lastCard = [...document.querySelectorAll(".cg-exercise")].at(-1);
lastCard?.after(html("p", { class: "cg-inline cg-small" }, "On a shared computer?", clearAll));
