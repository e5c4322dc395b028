/** Spectrum: drag eigenvalues and the first error, and watch CG choose its polynomial. */

import { button, html, setAttributes } from "../_shared/dom.js";
import { createFrame } from "../_shared/frame.js";
import { createHandle } from "../_shared/handle.js";
import { clamp, createPicture } from "../_shared/picture.js";
import { createPlayer, evenStops } from "../_shared/player.js";
import { active, bound, SOLVED, stages } from "./polynomials.js";
import { drawConvergence, drawSpectrum, layOut } from "./marks.js";
import { format, stepsText } from "../_shared/text.js";

const MOST_PRESSES = 9;

/** @param {import("./marks.js").Scene} scene */
function caption({ eigenvalues, sizes, run, steepest, step, interval, floor }) {
  const kappa = interval[1] / interval[0];
  /** @param {number} error */
  const amount = (error) => (error ? format(error) : `less than ${format(SOLVED)}`);
  const needed = stepsText(run.findIndex(({ error }) => error <= floor));
  const outlook = `CG needs ${needed} to leave ${format(floor).replace(/^1×/, "")} or less.`;
  if (step === 0) {
    return `$κ = ${format(kappa)}$. Before the first step $P_0 = 1$, and all of the error is left. ${outlook}`;
  }
  const which = sizes.every(Boolean) ? "every eigenvalue" : "every eigenvalue that had any error";
  const own =
    step < active(eigenvalues, sizes).length
      ? `CG leaves ${amount(run[step].error)} of the energy error`
      : `${which} is a root, so CG leaves no error`;
  return (
    `After ${stepsText(step)} ${own}; steepest descent leaves ${amount(steepest[step].error)}. ` +
    `With $κ = ${format(kappa)}$, the Chebyshev bound is ${format(bound(kappa, step))}. ${outlook}`
  );
}

/** @param {import("../_shared/frame.js").View} view */
export function render(view) {
  const { model } = view;
  const { smallest, largest, floor, logBeyond, headroom } = model.get("_limits");
  const frame = createFrame(view, "Spectrum");
  const spectrum = createPicture("Eigenvalues, polynomial and errors", "cg-spectrum");
  const convergence = createPicture("Energy error at each step", "cg-convergence");
  /** @type {() => number[]} */
  const eigenvalues = () => model.get("eigenvalues");
  /** @type {() => number[]} */
  const sizes = () => eigenvalues().map((_, j) => model.get("first_error")?.[j] ?? 1);
  const player = createPlayer(frame, {
    get: () => model.get("step"),
    set: (step) => frame.set({ step }),
    last: () => eigenvalues().length,
  });
  /** @type {ReturnType<typeof createHandle>[][]} */
  const handles = [];
  /** @type {import("./marks.js").Layout} */
  let layout;
  // The axis fits a spectrum that arrives whole, and holds still under the hand.
  let axis = { ends: [0, 1], log: false };
  let fitted = "";
  /** @param {number[]} values */
  const fitOf = (values) => `${values} ${model.get("log_axis")}`;
  const unit = () => 10 ** Math.floor(Math.log10(axis.ends[1] / 100));
  frame.onReset(() => (fitted = ""));

  /** Round numbers let two eigenvalues meet exactly. @type {(j: number, value: number) => void} */
  function move(j, value) {
    const [low, high] = axis.ends;
    const rounded = axis.log
      ? clamp(value, low, high).toPrecision(2)
      : (clamp(Math.round(value / unit()), 1, Math.floor(high / unit())) * unit()).toPrecision(6);
    const allowed = clamp(Number(rounded), smallest, largest);
    const moved = eigenvalues().map((old, k) => (k === j ? allowed : old));
    fitted = fitOf(moved);
    frame.set({ eigenvalues: moved });
  }

  /** At the floor, a size becomes 0. One at least must not. @type {(j: number, size: number) => void} */
  function resize(j, size) {
    const rounded = size < 1.5 * floor ? 0 : Math.min(Number(size.toPrecision(1)), 1);
    const first_error = sizes().map((old, k) => (k === j ? rounded : old));
    if (first_error.some(Boolean)) frame.set({ first_error });
  }

  /** @param {number} j */
  const column = (j) => [
    createHandle(spectrum, {
      name: `First error ${j + 1}`,
      class: "cg-muted",
      shape: "diamond",
      move: ([, y]) => resize(j, layout.error.valueAt(y)),
      nudge: (by) => resize(j, (sizes()[j] || floor) * 10 ** by),
    }),
    createHandle(spectrum, {
      name: `Eigenvalue ${j + 1}`,
      class: "cg-r",
      move: ([x]) => move(j, layout.x.valueAt(x)),
      nudge(by) {
        const value = eigenvalues()[j];
        move(j, axis.log ? value * 1.2 ** by : value + 2 * by * unit());
      },
    }),
  ];

  const presets = Object.entries(model.get("_presets")).map(([name, values]) => {
    const label = name[0].toUpperCase() + name.slice(1);
    function choose() {
      fitted = "";
      frame.set({ eigenvalues: values, first_error: null, log_axis: null });
    }
    return { values, node: button(label, choose) };
  });
  const rival = button("Chebyshev", () => frame.set({ chebyshev: !model.get("chebyshev") }));
  const logarithmic = button("Log axis", () => frame.set({ log_axis: !axis.log }));
  const hint = html("span", { class: "cg-note cg-hint" }, "or drag ● and ◆");
  frame.header.append(...presets.map(({ node }) => node), hint);
  frame.body.append(spectrum.node, convergence.node);
  frame.controls.append(player.node, logarithmic, rival);

  function draw() {
    const [values, first] = [eigenvalues(), sizes()];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    if (fitted !== fitOf(values)) {
      const log = model.get("log_axis") ?? high > logBeyond * low;
      axis = { ends: log ? [low / 2, 2 * high] : [0, 1.04 * high], log };
      fitted = fitOf(values);
    }
    for (const each of [spectrum, convergence]) each.measure();
    const scene = {
      eigenvalues: values,
      sizes: first,
      interval: [low, high],
      axis,
      floor,
      headroom,
      run: stages(values, first),
      steepest: stages(values, first, true),
      shown: player.update(),
      step: player.position(),
      withChebyshev: model.get("chebyshev"),
    };
    layout = layOut(spectrum, scene);
    drawSpectrum(spectrum, layout, scene);
    drawConvergence(convergence, scene);
    while (handles.length < values.length) handles.push(column(handles.length));
    for (const { node } of handles.splice(values.length).flat()) node.remove();
    handles.forEach(([size, eigenvalue], j) => {
      const { x, error, columns, row } = layout;
      size.place([columns[j], error.at(first[j])], format(first[j]));
      eigenvalue.place([x.at(values[j]), row], format(values[j], 8), [columns[j], row]);
    });
    for (const preset of presets) {
      setAttributes(preset.node, { "aria-pressed": `${preset.values}` === `${values}` });
    }
    setAttributes(rival, { "aria-pressed": scene.withChebyshev });
    setAttributes(logarithmic, { "aria-pressed": axis.log });
    frame.say(caption(scene));
  }

  const opening = model.get("step");
  const stops = () => evenStops(eigenvalues().length, opening, MOST_PRESSES);
  return frame.start(draw, (by) => player.leap(by, stops()));
}
