/** The marks in the picture at any point of the story, and their labels. */

import { along, inner, minus, norm, scaled } from "../_shared/cg.js";
import { svg } from "../_shared/dom.js";
import { star } from "../_shared/handle.js";
import { placeLabels } from "../_shared/labels.js";
import { clamp, dot } from "../_shared/picture.js";
import { unit } from "../_shared/quadratic.js";
import { createPen, shading } from "./pen.js";
import {
  behindEllipsoid,
  behindSheet,
  between,
  beyondPlane,
  combine,
  corners,
  ellipsoid,
  flattened,
  ORIGIN,
  resized,
  ring,
} from "./space.js";
import { STAGE } from "./story.js";

/** @import { Child } from "../_shared/dom.js" */
/** @import { Vector } from "./space.js" */
/** @import { Story } from "./story.js" */
/** @import { Lens } from "./view.js" */
/** @typedef {ReturnType<typeof createSketch>} Sketch */

const { START, LINE, PLANE, SPACE, WALL, FACE, STEEPEST, FREE } = STAGE;
const CROWDED = 14; // points nearer than this share one label
const GRID = Array.from({ length: 25 }, (_, k) => (k - 12) / 5);
const FACING = 0.94; // the cosine at which the wall starts to look like the plane's own picture

/**
 * @param {Story} story
 * @param {Lens} lens
 * @param {number} progress the stage, or a place between two
 * @param {string} shadingId
 */
function createSketch(story, lens, progress, shadingId) {
  /** @type {(...stages: number[]) => number} 1 at these stages, fading to 0 at their neighbours */
  const during = (...stages) => stages.reduce((sum, k) => sum + Math.max(0, 1 - Math.abs(progress - k)), 0);
  const facing = clamp((Math.abs(inner(lens.eye, story.normal)) - FACING) / (0.999 - FACING), 0, 1);
  const flat = during(FACE) * facing;
  const radius = story.levels.reduce((sum, level, stage) => sum + during(stage) * level, 0);
  const body = ellipsoid(story.spectrum, radius);
  const veils = [
    during(SPACE, STEEPEST) < 0.9 && radius > 0 && behindEllipsoid(body, lens.eye),
    during(PLANE, SPACE, FREE) > 0.5 && behindSheet(story.floor, lens.eye),
    during(WALL, FACE, STEEPEST) > 0.5 && behindSheet(story.wall, lens.eye),
  ].filter((veil) => veil !== false);
  /** @type {Child[]} */
  const marks = [];
  /** @type {import("../_shared/labels.js").Label[]} */
  const labels = [];
  /** @type {number[][][]} */
  const obstacles = [];
  let strength = 1;
  return {
    ...{ during, flat, body, progress, lens, marks, labels, obstacles },
    pen: createPen(lens, (place) => flat < 0.9 && veils.some((veil) => veil(place)), shadingId),
    /**
     * Draw a part as strongly as it belongs to this moment.
     * @param {string} name
     * @param {number} opacity
     * @param {() => Child[]} draw
     */
    part(name, opacity, draw) {
      strength = opacity;
      const attributes = { class: `cg-${name}`, opacity: opacity < 1 ? opacity : null };
      marks.push(svg("g", attributes, ...(opacity > 0.01 ? draw() : [])));
    },
    /**
     * Label a place in the part being drawn.
     * @param {string} text
     * @param {Vector} place
     * @param {Vector} away the side to prefer
     * @param {string} look
     */
    name(text, place, away, look = "") {
      const label = { text, at: lens.toScreen(place), towards: lens.vector(away), class: look };
      if (strength > 0.6) labels.push(label);
    },
    /**
     * Label the corner of a shape that stands out furthest to one side of the screen.
     * @param {string} text
     * @param {import("./space.js").Slab} slab
     * @param {number[]} towards
     * @param {string} look
     */
    nameCorner(text, slab, towards, look) {
      const places = corners(slab).map(lens.toScreen);
      const [at] = places.sort((a, b) => inner(minus(b, a), towards));
      if (strength > 0.6) labels.push({ text, at, towards, class: look });
    },
    /** @param {Vector[]} points a line for labels to keep off */
    avoid: (points) => void obstacles.push(points.map(lens.toScreen)),
  };
}

/**
 * The space searched: a line, which widens into a plane, which rises into a box.
 * @param {Sketch} sketch
 * @param {Story} story
 */
function drawSearched({ pen, part, name, nameCorner, avoid, during, progress }, story) {
  const { x, first, side, floor, box, floorSlice } = story;
  const [length, width, height] = [LINE, PLANE, SPACE].map((k) => clamp(progress - k + 1, 0, 1));
  const middle = along(x[0], inner(minus(floor.centre, x[0]), first), first);
  const ends = [-1, 1].map((end) => between(x[0], along(middle, end, floor.arms[0]), length));
  const sheet = {
    centre: between(middle, floor.centre, width),
    arms: [floor.arms[0], scaled(width, floor.arms[1])],
  };
  part("floor", during(PLANE, FREE) + 0.6 * during(SPACE), () => {
    if (!during(SPACE)) nameCorner("the plane searched", sheet, [0.2, 1], "cg-d");
    avoid([...corners(sheet), corners(sheet)[0]]);
    return pen.sheet(sheet);
  });
  part("floor-slices", during(PLANE) ** 3, () => {
    const rings = [1, 2 / 3, 1 / 3].map((factor) => ring(resized(floorSlice, factor)));
    return [...rings.map((points) => pen.fill(points, "cg-cut")), pen.curves(rings, "cg-slice")];
  });
  part("box", during(SPACE), () => {
    const bottom = corners(floor);
    const grown = corners(box).map((corner, k) => between(bottom[k % 4], corner, height));
    const [low, high] = [grown.slice(0, 4), grown.slice(4)];
    const faces = low.map((corner, k) => [corner, high[k], high[(k + 1) % 4], low[(k + 1) % 4]]);
    nameCorner("all of space", box, [-0.5, -1], "cg-d");
    faces.forEach(avoid);
    const edges = pen.lines([...faces.map((face) => face.slice(0, 3)), [...low, low[0]]], "cg-edge");
    return [...[high, ...faces].map((face) => pen.fill(face, "cg-sheet")), edges];
  });
  part("searched-line", during(LINE) + 0.4 * during(PLANE), () => {
    name("the line searched", ends[1], along(first, -1, side), "cg-d");
    avoid(ends);
    return [pen.lines([ends], "")];
  });
}

/**
 * The plane that is conjugate to d₀, and its slices of the ellipsoids.
 * @param {Sketch} sketch
 * @param {Story} story
 */
function drawWall({ pen, part, name, nameCorner, avoid, during, flat, lens }, story) {
  const { wall, forward, up, normal, size, x } = story;
  part("wall", during(WALL, FACE, STEEPEST) * (1 - flat), () => {
    const text = "the plane conjugate to $d_0$";
    if (during(STEEPEST) < 0.5) nameCorner(text, wall, [-0.3, -1], "cg-wall");
    else name(text, along(x[2], 30 / lens.scale, normal), normal, "cg-wall");
    avoid([...corners(wall), corners(wall)[0]]);
    return pen.sheet(wall);
  });
  part("wall-grid", flat, () => {
    const rules = [[forward, up], [up, forward]].flatMap((axes) =>
      GRID.map((k) => [GRID[0], -GRID[0]].map((end) => combine(ORIGIN, [k * size, end * size], axes))),
    );
    return [pen.curves(rules, "cg-plane-grid")];
  });
}

/**
 * Where the wall cuts the ellipsoids. Face on, they are drawn as the Explorer draws its contours.
 * @param {Sketch} sketch
 * @param {Story} story
 */
function drawSlices({ pen, part, during, flat, body, lens }, { wallSlice, radii, normal }) {
  const shown = during(WALL, FACE);
  const inside = radii[2] / radii[1];
  /** @type {(factor: number) => Vector[]} */
  const cut = (factor) => ring(resized(wallSlice, factor));
  part("contours", flat, () =>
    [inside / 2, inside, 1, 1.35, 1.75, 2.2, 2.7].map((factor, k) =>
      pen.fill(cut(factor), k < 5 ? "cg-contour cg-shaded" : "cg-contour"),
    ),
  );
  part("wall-slices", shown * (1 - flat), () => [
    pen.fill(beyondPlane(body, normal, lens.eye), "cg-veil"),
    ...[1, inside].map((factor) => pen.fill(cut(factor), "cg-cut")),
  ]);
  part("wall-slices", shown, () => [pen.curves([1, inside].map(cut), "cg-slice")]);
}

/**
 * @param {Sketch} sketch
 * @param {Story} story
 */
function drawEllipsoids({ pen, part, during, flat, body }, { spectrum, radii }) {
  // An earlier ellipsoid lingers, so that the next is seen to be smaller.
  [0.22 * during(LINE), 0, 0.4 * during(SPACE)].forEach((opacity, i) =>
    part("shell", opacity, () => [pen.glass(ellipsoid(spectrum, radii[i]))]),
  );
  const strength = (1 - flat) * (1 - during(STEEPEST) - 0.3 * during(FREE));
  part("ellipsoid", strength, () => [pen.glass(body), pen.mesh(body)]);
}

/**
 * @param {Sketch} sketch
 * @param {Story} story
 */
function drawSteepest({ pen, part, name, avoid, during, lens }, { steepest, normal }) {
  part("steepest", during(STEEPEST), () => {
    const later = steepest.slice(2);
    const feet = later.map((place) => [place, flattened(place, normal)]);
    if (later.length) name("steepest descent’s $x_2$", later[0], scaled(-1, normal), "cg-steepest");
    avoid(steepest);
    const dots = later.map((place, k) => dot(lens.toScreen(place), "", k ? 3 : 5));
    return [pen.lines(feet, "cg-drop"), pen.lines([steepest.slice(1)], "cg-dashed"), ...dots];
  });
}

/**
 * The path so far, with its iterates. Facing the wall, the first step is left out: it is not there.
 * @param {Sketch} sketch
 * @param {Story} story
 */
function drawPath({ pen, part, name, avoid, progress, flat, lens }, { path, steps, miss, up }) {
  const taken = progress >= SPACE ? steps : Math.min(Math.floor(progress), steps);
  const done = path.slice(0, taken + 1);
  const route = taken < steps ? [...done, between(path[taken], path[taken + 1], progress % 1)] : done;
  const arrived = taken === steps && miss * norm(path[0]) * lens.scale < 0.5;
  const named = [lens.toScreen(ORIGIN)];
  /** @param {number} i */
  function iterate(i) {
    const at = lens.toScreen(path[i]);
    const room = named.every((other) => norm(minus(at, other)) > (i ? CROWDED : 1));
    if (room && i <= 3) name(`$x_${i}$`, path[i], along(unit(path[i]), -1, up), "cg-x");
    named.push(at);
    avoid([path[i]]);
    return dot(at, "", 5);
  }
  avoid(route.slice(flat > 0.5 ? 1 : 0));
  part("x", 1 - flat, () => [pen.lines([route.slice(0, 2)], "cg-route"), iterate(0)]);
  part("x", 1, () => [
    route.length > 1 && pen.lines([route.slice(1)], "cg-route"),
    ...done.slice(1).map((_, k) => iterate(k + 1)),
  ]);
  part("solution", 1, () => {
    name(arrived ? `$x_{${steps}} = x$` : "solution $x$", ORIGIN, minus(up, unit(path[0])));
    avoid([ORIGIN]);
    return [star(lens.toScreen(ORIGIN))];
  });
}

/**
 * Arrows show directions only: their lengths are chosen so that they can be seen.
 * @param {Sketch} sketch
 * @param {Story} story
 */
function drawArrows({ pen, part, name, avoid, during, lens }, story) {
  const { x, steps, normal, forward } = story;
  const { r, d } = story.cg;
  const reach = Math.min(72, lens.width / 7) / lens.scale;
  /** @type {(at: Vector, v: Vector, text: string, look: string, length?: number) => Child} */
  function arrow(at, v, text, look, length = 1) {
    const tip = along(at, length * reach, unit(v));
    name(text, tip, v, look.split(" ")[0]);
    avoid([at, tip]);
    return pen.arrow([at, tip], look);
  }
  /** @type {(stage: number, least: number, draw: () => Child[]) => void} */
  const at = (stage, least, draw) => part("arrows", steps >= least ? during(stage) ** 3 : 0, draw);
  /** @type {(i: number) => number} short enough not to overshoot the next iterate */
  const within = (i) => clamp((0.7 * norm(minus(x[i + 1], x[i]))) / reach, 0.4, 1.1);
  const carried = "cg-r cg-carried";

  at(START, 1, () => [arrow(x[0], d[0], "$d_0 = r_0$", "cg-d cg-bold")]);
  at(LINE, 2, () => [pen.square(x[1], [r[0], r[1]]), arrow(x[1], r[1], "$r_1$", "cg-r")]);
  at(PLANE, 3, () => [pen.square(x[2], [d[1], r[2]]), arrow(x[2], r[2], "$r_2$", "cg-r")]);
  at(WALL, 3, () => [pen.square(x[1], [normal, forward]), arrow(x[1], normal, "$Ad_0$", "", 1.15)]);
  at(FACE, 3, () => [
    pen.square(x[2], [forward, r[2]]),
    arrow(x[1], d[1], "$d_1$", "cg-d cg-bold", within(1)),
    arrow(x[2], d[2], "$d_2$", "cg-d cg-bold", within(2)),
    arrow(x[2], r[2], "$r_2$", "cg-r", 0.9),
    arrow(x[2], flattened(r[1], normal), "$r_1$, projected", carried, 0.9),
  ]);
  at(FREE, 3, () => [
    ...[[r[0], r[1]], [r[1], r[2]]].map((pair) => pen.square(x[2], pair, 13)),
    svg("g", { class: "cg-r cg-found" }, pen.square(x[2], [r[0], r[2]], 30)),
    arrow(x[2], r[2], "$r_2$", "cg-r cg-bold", 1.5),
    arrow(x[2], r[0], "$r_0$", "cg-r cg-bold", 1.5),
    arrow(x[2], r[1], "$r_1$", "cg-r cg-bold", 1.5),
  ]);
}

/**
 * @param {Story} story
 * @param {Lens} lens
 * @param {number} progress
 * @param {string} shadingId
 */
export function scene(story, lens, progress, shadingId) {
  const sketch = createSketch(story, lens, progress, shadingId);
  for (const draw of [drawSearched, drawWall, drawEllipsoids, drawSlices, drawSteepest, drawPath, drawArrows]) {
    draw(sketch, story);
  }
  // The last to be drawn matter most, and choose their places first.
  const labels = placeLabels(sketch.labels.reverse(), lens, sketch.obstacles);
  return { marks: [shading(shadingId), ...sketch.marks, ...labels], flat: sketch.flat };
}
