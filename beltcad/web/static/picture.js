/** Draws the scenes of the layout. It works out nothing but where things go on the screen. */

import { Room, towards, widthOf } from "./room.js";
import { shape, text, title } from "./shapes.js";
import { clearances, corners, enclosure, obstacles, tensions } from "./surroundings.js";

/** @import { Camera } from "./camera.js" */
/** @import { Loads, Mark, Running, Scene, Units, Wheel, XY } from "./types.js" */

/**
 * @typedef {object} Shown
 * @property {Camera} camera
 * @property {(Scene | null)[]} scenes one for each stage
 * @property {number} stage the selected one
 * @property {number} index of the selected pulley
 * @property {Mark[]} marks
 * @property {Units} units
 * @property {import("./types.js").Machine["around"]} around
 * @property {number} obstacle the selected one, or -1
 * @property {number} loadCase the chosen one, or -1
 *
 * @typedef {Shown & {scene: Scene | null, loads: Loads | null, room: Room}} View with the selected stage's scene
 * @typedef {(view: View) => import("./shapes.js").Maybe[]} Layer
 */

export const UNIT_MM = { mm: 1, in: 25.4 };
const LINE_PX = 14;
const LONGEST_ARROW_PX = 64;
const SMALL_PX = 30; // the radius of a pulley that a handle or an arrow would hide
const LARGE_PX = 72; // the radius of one that has room for its words
const FAR_PX = 30; // from a pulley, at which its words could be taken for another's
const HANDLES = new Map([
  ["travel-start", "start of the travel"],
  ["travel-end", "end of the travel"],
  ["pivot", "pivot"],
  ["start", "first clamp"],
  ["end", "second clamp"],
]);

/**
 * @param {Camera} camera
 * @param {Wheel} wheel
 */
const radiusOf = (camera, wheel) => Math.max(wheel.radius_mm, ...wheel.steps_mm) * camera.scale;

/** @param {Running} wheel */
const pullOf = (wheel) => ((wheel.load?.deg ?? 90) * Math.PI) / 180;

/** @param {View} view */
const running = ({ scene, loads }) =>
  scene && loads ? scene.wheels.map((each, n) => ({ ...each, ...loads.wheels[n] })) : [];

/**
 * @param {XY} at
 * @param {number} angle
 */
function arrowhead(at, angle) {
  return shape("path", { class: "head", d: `M${at}L${towards(at, angle + 2.7, 9)}L${towards(at, angle - 2.7, 9)}z` });
}

/** @type {Layer} */
function grid({ camera, units, room }) {
  const length = camera.roundLength(50, UNIT_MM[units]);
  const step = length * UNIT_MM[units] * camera.scale;
  const [x, y] = camera.toScreen([0, 0]);
  const lines = [];
  room.take([14 + step / 2, camera.height - 22], [step / 2, 11]);
  for (let at = x % step; at < camera.width; at += step) lines.push(`M${at} 0V${camera.height}`);
  for (let at = y % step; at < camera.height; at += step) lines.push(`M0 ${at}H${camera.width}`);
  return [
    shape("path", { class: "grid", d: lines.join("") }),
    shape("path", { class: "axes", d: `M0 ${y}H${camera.width}M${x} 0V${camera.height}` }),
    shape("path", { class: "dimension", d: `M14 ${camera.height - 18}v5h${step}v-5` }),
    text([14 + step / 2, camera.height - 21], `${length} ${units}`, "faint"),
  ];
}

/**
 * @param {Camera} camera
 * @param {Wheel} wheel
 * @param {import("./shapes.js").Attributes} attributes
 */
function disc(camera, wheel, attributes) {
  const [cx, cy] = camera.toScreen(wheel.at);
  const r = wheel.radius_mm * camera.scale;
  const radii = [r, ...wheel.steps_mm.map((each) => each * camera.scale)].sort((a, b) => b - a);
  const tooth = wheel.teeth && (Math.PI * (r - 2)) / wheel.teeth;
  return shape(
    "g",
    attributes,
    shape("circle", { class: "reach", cx, cy, r: Math.max(radii[0] + 4, 14) }),
    ...radii.map((each) => shape("circle", { class: "rim", cx, cy, r: each })),
    tooth && tooth > 1 ? shape("circle", { class: "teeth", cx, cy, r: r - 2, "stroke-dasharray": tooth }) : null,
    shape("path", { class: "centre", d: `M${cx - 5} ${cy}h10M${cx} ${cy - 5}v10` }),
  );
}

/** @type {Layer} */
function pulleys({ camera, scenes, stage, index, room }) {
  const wheels = scenes.flatMap((scene, s) => (scene?.wheels ?? []).map((wheel, i) => ({ wheel, s, i })));
  // The smaller of two on one shaft lies on top.
  const isUnder = (/** @type {Wheel} */ wheel) =>
    wheels.some((other) => String(other.wheel.at) === String(wheel.at) && other.wheel.radius_mm < wheel.radius_mm);
  return [...wheels.filter(({ wheel }) => isUnder(wheel)), ...wheels.filter(({ wheel }) => !isUnder(wheel))].map(
    ({ wheel, s, i }) => {
      const radius = radiusOf(camera, wheel);
      room.take(camera.toScreen(wheel.at), radius > LARGE_PX ? [8, 8] : [radius, radius]);
      return disc(camera, wheel, {
        class: `wheel ${wheel.role} ${s === stage && i === index ? "selected" : ""} ${s > stage ? "later" : ""}`,
        tabindex: 0,
        role: "button",
        "aria-label": `${wheel.name}, ${wheel.words}`,
        "data-focus": `${s} ${i} pulley`,
      });
    },
  );
}

/** @type {Layer} */
function belts({ camera, scenes, stage, scene }) {
  const paths = scenes.map((each, s) => {
    if (!each) return null;
    const kind = `belt ${each.fits ? "" : "impossible"} ${s === stage ? "" : "other"} ${s > stage ? "later" : ""}`;
    const dashes = !each.fits && `${9 / camera.scale} ${5 / camera.scale}`;
    const width = Math.max(each.belt_mm, 3 / camera.scale);
    return shape("path", { class: kind, d: each.belt, "stroke-width": width, "stroke-dasharray": dashes });
  });
  const track = scene?.track && shape("path", { class: "track", d: scene.track });
  return [
    shape("g", { transform: camera.transform }, ...paths, track),
    scene?.arm && shape("path", { class: "arm", d: `M${scene.arm.map((at) => camera.toScreen(at)).join("L")}` }),
  ];
}

/** @type {Layer} */
function centres({ camera, scene, room }) {
  if (!scene?.centres) return [];
  const [a, b] = scene.wheels.map((wheel) => camera.toScreen(wheel.at));
  const along = Math.atan2(a[1] - b[1], b[0] - a[0]);
  const up = along + (Math.abs(along) <= Math.PI / 2 ? 1 : -1) * (Math.PI / 2);
  const reach = Math.max(...scene.wheels.map((wheel) => radiusOf(camera, wheel))) + 24;
  const [from, to] = [towards(a, up, reach), towards(b, up, reach)];
  const middle = towards([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2], up, 6);
  const half = widthOf(scene.centres) / 2;
  room.take(towards(middle, up, 4), [8 + half * Math.abs(Math.cos(along)), 8 + half * Math.abs(Math.sin(along))]);
  const lines = `M${towards(a, up, 9)}L${towards(from, up, 5)}M${towards(b, up, 9)}L${towards(to, up, 5)}M${from}L${to}`;
  const words = text(middle, scene.centres, "name", 90 - (up * 180) / Math.PI);
  const heads = [arrowhead(from, along + Math.PI), arrowhead(to, along)];
  return [shape("g", { class: "dimension" }, shape("path", { d: lines }), ...heads, words)];
}

/**
 * One that would hide a small pulley stands beside it, on a leader.
 * @type {Layer}
 */
function handles({ camera, scene, stage, room }) {
  return (scene?.handles ?? []).map(({ kind, index, at }) => {
    const own = camera.toScreen(at);
    const hidden = scene?.wheels
      .map((wheel) => ({ centre: camera.toScreen(wheel.at), radius: Math.max(radiusOf(camera, wheel), 10) }))
      .find(
        ({ centre, radius }) => radius < SMALL_PX && Math.hypot(own[0] - centre[0], own[1] - centre[1]) < radius + 9,
      );
    const way = hidden ? Math.atan2(hidden.centre[1] - own[1], own[0] - hidden.centre[0]) : 0;
    const [x, y] = hidden ? room.beside(hidden.centre, way, hidden.radius + 6, [7, 7]) : room.take(own, [7, 7]);
    const attributes = {
      class: "handle",
      tabindex: 0,
      role: "button",
      "aria-label": HANDLES.get(kind),
      "data-focus": `${stage} ${index} ${kind}`,
    };
    return shape(
      "g",
      attributes,
      title(HANDLES.get(kind) ?? kind),
      hidden && shape("path", { class: "leader", d: `M${own}L${x} ${y}` }),
      shape("circle", { class: "reach", cx: x, cy: y, r: 9 }),
      shape("rect", { x: x - 5, y: y - 5, width: 10, height: 10, rx: kind === "pivot" ? 5 : 1 }),
    );
  });
}

/**
 * Draws nothing, but keeps the words off the take-up's travel and the marks along it.
 * @type {Layer}
 */
function travel({ camera, scene, marks, room }) {
  const [from, to] = (scene?.handles ?? []).filter(({ kind }) => kind.startsWith("travel")).map(({ at }) => at);
  for (let share = 0; to && share < 1; share += 0.125)
    room.take(camera.toScreen([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]), [3, 3]);
  for (const mark of marks) room.take(camera.toScreen(mark.at), [4, 4]);
  return [];
}

/** @type {Layer} */
function shaftLoads(view) {
  const [{ camera, room }, wheels] = [view, running(view)];
  const mostN = Math.max(...wheels.map((wheel) => wheel.load?.n ?? 0));
  return wheels.map((wheel) => {
    if (!wheel.load) return null;
    const [radius, pull] = [radiusOf(camera, wheel), pullOf(wheel)];
    const foot = towards(camera.toScreen(wheel.at), pull, radius < SMALL_PX ? radius : 0);
    const tip = towards(foot, pull, 14 + ((LONGEST_ARROW_PX - 14) * wheel.load.n) / mostN);
    const [x, y] = room.beside(tip, pull, 3, [widthOf(wheel.load.words) / 2, LINE_PX / 2]);
    const stem = shape("path", { d: `M${foot}L${towards(tip, pull, -6)}` });
    return shape("g", { class: "load" }, stem, arrowhead(tip, pull), text([x, y + 4], wheel.load.words));
  });
}

/** @type {Layer} */
function rotation(view) {
  const [{ camera }, wheel] = [view, running(view).find((each) => each.role === "driver")];
  if (!wheel?.turns || radiusOf(camera, wheel) <= 20) return [];
  const [centre, back] = [camera.toScreen(wheel.at), pullOf(wheel) + Math.PI];
  const [sense, r] = [wheel.turns === "ccw" ? 1 : -1, Math.min(0.62 * radiusOf(camera, wheel), 24)];
  const [from, to] = [towards(centre, back - sense, r), towards(centre, back + sense, r)];
  const arc = shape("path", { d: `M${from}A${r} ${r} 0 0 ${sense > 0 ? 0 : 1} ${to}` });
  return [shape("g", { class: "turn" }, arc, arrowhead(to, back + sense * (0.8 + Math.PI / 2)))];
}

/** @type {Layer} */
function names(view) {
  const { camera, room } = view;
  return running(view).map((wheel, _, all) => {
    const [radius, pull] = [radiusOf(camera, wheel), pullOf(wheel)];
    const name = wheel.name.length > 20 ? `${wheel.name.slice(0, 19)}…` : wheel.name;
    const lines = [name, wheel.words, ...(wheel.speed ? [wheel.speed] : [])];
    const half = /** @type {XY} */ ([Math.max(...lines.map(widthOf)) / 2, (lines.length * LINE_PX) / 2 + 1]);
    // Away from the belt's pull, where the spans are not. Two pulleys have more room below.
    const away = all.length === 2 || (radius > LARGE_PX && Math.sin(pull) > -0.5) ? -Math.PI / 2 : pull + Math.PI;
    const centre = camera.toScreen(wheel.at);
    const [x, y] = room.beside(centre, away, radius > LARGE_PX ? 14 : radius + 10, half);
    const words = lines.map((line, n) => text([x, y - half[1] + (n + 0.85) * LINE_PX], line, n ? "" : "name"));
    return shape("g", {}, ...words, leader(centre, radius, [x, y], half));
  });
}

/**
 * From a pulley to its words, where those have found room only far from it.
 * @param {XY} centre
 * @param {number} radius
 * @param {XY} middle of the words
 * @param {XY} half
 */
function leader(centre, radius, middle, half) {
  const [x, y] = [middle[0] - centre[0], centre[1] - middle[1]];
  if (Math.hypot(Math.max(0, Math.abs(x) - half[0]), Math.max(0, Math.abs(y) - half[1])) < radius + FAR_PX) return null;
  const [way, reach] = [
    Math.atan2(y, x),
    Math.hypot(x, y) * (1 - Math.min(half[0] / Math.abs(x), half[1] / Math.abs(y))),
  ];
  return shape("path", { class: "belongs", d: `M${towards(centre, way, radius)}L${towards(centre, way, reach)}` });
}

/** @type {Layer} */
function troubles({ camera, scenes, room }) {
  const all = scenes.flatMap(
    (scene) =>
      scene?.troubles.map((each) => ({
        ...("at" in each ? { ...each, radius_mm: 0 } : scene.wheels[each.index]),
        words: each.words,
      })) ?? [],
  );
  const places = new Map(all.toReversed().map((trouble) => [String(trouble.at), trouble]));
  return [...places.values()].map(({ at, radius_mm: radiusMm, words }) => {
    const [cx, cy] = camera.toScreen(at);
    const r = Math.max(radiusMm * camera.scale + 9, 16);
    const [x, y] = room.beside([cx, cy], Math.PI / 2, r + 3, [widthOf(words) / 2 + 2, LINE_PX / 2]);
    return shape("g", { class: "trouble" }, shape("circle", { cx, cy, r }), text([x, y + 4], words));
  });
}

/**
 * Each has its name where there is room for it: upright over a row of marks, and else beside it.
 * @type {Layer}
 */
function stockMarks({ camera, marks, room }) {
  const places = marks.map((mark) => camera.toScreen(mark.at));
  const [first, last] = [places[0], places[places.length - 1]];
  const isRow = marks.length > 1 && Math.abs(last[0] - first[0]) > Math.abs(last[1] - first[1]);
  return marks.flatMap((mark, n) => {
    const [x, y] = places[n];
    const diamond = shape("path", { class: "mark", d: `M${x - 4} ${y}l4 -4l4 4l-4 4z` }, title(mark.name));
    const reach = 0.45 * widthOf(mark.name);
    const at = towards(places[n], isRow ? Math.PI / 2 : 0, 12 + reach);
    const half = /** @type {XY} */ (isRow ? [10, reach] : [reach, 7]);
    if (room.covered(at, half) >= 1) return [diamond];
    room.take(at, half);
    return [diamond, text(isRow ? [x + 4, y - 12] : [x + 12, y + 4], mark.name, "stock", isRow ? -90 : 0)];
  });
}

/** From the bottom up. An earlier layer also has the first choice of the room. */
const LAYERS = [
  grid,
  enclosure,
  obstacles,
  pulleys,
  belts,
  centres,
  handles,
  travel,
  corners,
  tensions,
  shaftLoads,
  rotation,
  names,
  troubles,
  clearances,
  stockMarks,
];

/**
 * What can be dragged names itself in data-focus: its stage, its pulley, and which handle it is.
 * @param {Shown} shown
 */
export function picture(shown) {
  const scene = shown.scenes[shown.stage] ?? null;
  const loads = scene && (scene.loads[shown.loadCase] ?? scene.loads.duty);
  const view = { ...shown, scene, loads, room: new Room(shown.camera) };
  return LAYERS.map((layer) => shape("g", {}, ...layer(view)));
}
