/** Spectrum: drag eigenvalues, and watch CG choose its polynomial. */

import { button, html } from "../_shared/dom.js";
import { createFrame } from "../_shared/frame.js";
import { createHandle } from "../_shared/handle.js";
import { clamp, createPicture } from "../_shared/picture.js";
import { createPlayer } from "../_shared/player.js";
import { bound, SOLVED, stages } from "./polynomials.js";
import { convergenceMarks, eigenvalueAt, handlePlaces, spectrumMarks } from "./marks.js";
import { format } from "../_shared/text.js";

/** @param {import("./marks.js").Scene} scene */
function caption({ eigenvalues, run, steepest, step, interval }) {
  const kappa = interval[1] / interval[0];
  if (step === 0) {
    return `$κ = ${format(kappa)}$. Before the first step $P_0 = 1$, and all of the error is left.`;
  }
  const after = `After ${step} step${step === 1 ? "" : "s"}`;
  const left = run[step].error ? format(run[step].error) : `less than ${format(SOLVED)}`;
  const own =
    step < new Set(eigenvalues).size
      ? `${after} CG leaves ${left} of the energy error`
      : `${after} every eigenvalue is a root, so CG leaves no error`;
  return (
    `${own}; steepest descent leaves ${format(steepest[step].error)}. ` +
    `With $κ = ${format(kappa)}$, the Chebyshev bound is ${format(bound(kappa, step))}.`
  );
}

/** @param {import("../_shared/frame.js").View} view */
export function render(view) {
  const { model } = view;
  const frame = createFrame(view, "Spectrum");
  const spectrum = createPicture("Eigenvalues, polynomial and errors", "cg-spectrum");
  const convergence = createPicture("Energy error at each step", "cg-convergence");
  /** @type {() => number[]} */
  const eigenvalues = () => model.get("eigenvalues");
  const player = createPlayer(frame, {
    get: () => model.get("step"),
    set: (step) => frame.set({ step }),
    last: () => eigenvalues().length,
  });
  /** @type {ReturnType<typeof createHandle>[]} */
  const handles = [];
  // The axis fits a spectrum that arrives whole, and holds still under the hand.
  let axis = { end: 1, unit: 1, fitted: "" };

  /** Round numbers let two eigenvalues meet exactly. @type {(j: number, value: number) => void} */
  function move(j, value) {
    const { end, unit } = axis;
    const units = clamp(Math.round(value / unit), 1, Math.floor(end / unit));
    const rounded = Number((units * unit).toPrecision(6));
    const moved = eigenvalues().map((old, k) => (k === j ? rounded : old));
    axis.fitted = String(moved);
    frame.set({ eigenvalues: moved });
  }

  /** @param {number} j */
  const handle = (j) =>
    createHandle(spectrum, {
      name: `Eigenvalue ${j + 1}`,
      class: "cg-r",
      move: ([x]) => move(j, eigenvalueAt(spectrum, axis.end, x)),
      nudge: (by) => move(j, eigenvalues()[j] + 2 * by * axis.unit),
    });

  const presets = Object.entries(model.get("_presets")).map(([name, values]) => {
    const label = name[0].toUpperCase() + name.slice(1);
    return { values, node: button(label, () => frame.set({ eigenvalues: values })) };
  });
  const toggle = button("Chebyshev", () => frame.set({ chebyshev: !model.get("chebyshev") }));
  const hint = html("span", { class: "cg-note" }, "or drag the eigenvalues");
  frame.header.append(...presets.map(({ node }) => node), hint);
  frame.body.append(spectrum.node, convergence.node);
  frame.controls.append(player.node, toggle);

  function draw() {
    const values = eigenvalues();
    const interval = [Math.min(...values), Math.max(...values)];
    if (axis.fitted !== String(values)) {
      const end = 1.04 * interval[1];
      axis = { end, unit: 10 ** Math.floor(Math.log10(end / 100)), fitted: String(values) };
    }
    const [left, right] = [spectrum.measure(), convergence.measure()];
    const scene = {
      eigenvalues: values,
      interval,
      end: axis.end,
      run: stages(values),
      steepest: stages(values, true),
      shown: player.update(),
      step: player.position(),
      withChebyshev: model.get("chebyshev"),
    };
    spectrum.draw(...spectrumMarks(left, scene));
    convergence.draw(...convergenceMarks(right, scene));
    while (handles.length < values.length) handles.push(handle(handles.length));
    while (handles.length > values.length) handles.pop()?.node.remove();
    handlePlaces(left, scene).forEach((place, j) => handles[j].place(place, format(values[j])));
    for (const { node, values } of presets) node.ariaPressed = `${String(values) === axis.fitted}`;
    toggle.ariaPressed = String(scene.withChebyshev);
    frame.say(caption(scene));
  }

  return frame.start(draw, player.step);
}
