/** The layout under the pointer and the keys. The server says what each move means. */

import { Camera } from "./camera.js";
import { byId, inputById, refill } from "./dom.js";
import { picture, UNIT_MM } from "./picture.js";
import { showResults, showStatus, showTiles } from "./results.js";
import { ask } from "./server.js";
import { about, currentStage, select, settled, store, tryTo } from "./store.js";
import { notify } from "./tabs.js";

/** @import { Mark, Scene, XY } from "./types.js" */
/** @typedef {{stage: number, index: number, handle: string}} Grip */

const SNAP_PX = 9;
const ARROWS = new Map([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, 1]],
  ["ArrowDown", [0, -1]],
]);

const canvas = byId("canvas");
const camera = new Camera(canvas);
/** @type {(Scene | null)[]} */
let scenes = [];
/** @type {Mark[]} */
let marks = [];
/** Whether the user has panned or zoomed, and so keeps the view. */
let isSteered = false;
let opening = 0;
/**
 * Without a grip it pans.
 * @type {{grip: Grip | null, from: XY, start: XY, to: XY | null, free: boolean} | null}
 */
let drag = null;
let isAsking = false;

const drawn = () => scenes.filter((scene) => scene !== null);

function draw() {
  const shown = inputById("snap").checked && !inputById("lock").checked ? marks : [];
  refill(canvas, ...picture(camera, scenes, { ...store, marks: shown, units: store.state.units }));
}

/** @param {EventTarget | null} target */
function gripOf(target) {
  const name = target instanceof Element && target.closest("[data-focus]")?.getAttribute("data-focus");
  if (!name) return null;
  const [stage, index, handle] = name.split(" ");
  const grip = { stage: Number(stage), index: Number(index), handle };
  // A later stage's driver is moved by the belt that drives its shaft.
  for (const [s, scene] of grip.stage && !grip.index ? scenes.slice(0, grip.stage).entries() : []) {
    const feeding = scene?.wheels.findIndex((wheel) => String(wheel.at) === String(placeOf(grip))) ?? -1;
    if (feeding > 0) return { stage: s, index: feeding, handle };
  }
  return grip;
}

/** @param {Grip} grip */
function placeOf({ stage, index, handle }) {
  const scene = /** @type {Scene} */ (scenes[stage]);
  return (scene.handles.find((each) => each.kind === handle) ?? scene.wheels[index]).at;
}

function gridMm() {
  const unitMm = UNIT_MM[store.state.units];
  return Math.min(1000, Math.max(0.001, camera.roundLength(0.8, unitMm) * unitMm));
}

/**
 * @param {Grip} grip
 * @param {XY} to
 * @param {boolean} free
 */
function dragTo({ index, handle }, to, free) {
  const snaps = inputById("snap").checked && !free;
  return {
    index,
    handle,
    to,
    snap_mm: snaps ? SNAP_PX / camera.scale : 0,
    grid_mm: gridMm(),
    locked: inputById("lock").checked,
  };
}

/** One request at a time, always for the latest place. */
async function follow() {
  if (isAsking || !drag?.grip || !drag.to) return;
  const own = drag;
  const { grip, to } = drag;
  isAsking = true;
  const moved = await ask("drag", { ...about(), stage: grip.stage, drag: dragTo(grip, to, own.free) }).catch(
    () => null,
  );
  isAsking = false;
  if (drag === own && moved) {
    scenes[grip.stage] = moved.scene;
    draw();
    showTiles(moved.tiles);
    showStatus(
      moved.failure ? "blocked" : "moving",
      moved.failure ? "It does not work here" : "Let go to check it in full",
    );
    notify("layout", moved.failure ?? "", "failed");
  }
  if (drag !== own || own.to !== to) follow();
}

/** @param {PointerEvent} event */
function press(event) {
  if (event.button !== 0 || store.state.status === "wrong") return;
  event.preventDefault();
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  const grip = gripOf(event.target);
  if (grip && (grip.stage !== store.stage || grip.index !== store.index)) select(grip.stage, grip.index);
  const gripped = grip && canvas.querySelector(`[data-focus="${grip.stage} ${grip.index} ${grip.handle}"]`);
  if (gripped instanceof SVGElement) gripped.focus({ preventScroll: true });
  drag = { grip, from: camera.pointedAt(event), start: grip ? placeOf(grip) : camera.centre, to: null, free: false };
  canvas.setPointerCapture(event.pointerId);
}

/** @param {PointerEvent} event */
function move(event) {
  if (!drag) return;
  const at = camera.pointedAt(event);
  const [x, y] = [at[0] - drag.from[0], at[1] - drag.from[1]];
  if (!drag.to && Math.hypot(x, y) * camera.scale < 3) return;
  const to = /** @type {XY} */ ([drag.start[0] + x, drag.start[1] + y]);
  if (drag.grip && String(to) === String(drag.to)) return;
  drag.to = to;
  drag.free = event.altKey;
  if (drag.grip) return void follow();
  camera.centre = [camera.centre[0] - x, camera.centre[1] - y];
  isSteered = true;
  draw();
}

async function release() {
  const { grip, to, free } = drag ?? {};
  drag = null;
  if (
    grip &&
    to &&
    !(await tryTo({ kind: "drop", stage: grip.stage, drag: { ...dragTo(grip, to, Boolean(free)), dropped: true } }))
  ) {
    cancel();
  }
}

function cancel() {
  drag = null;
  showLayout();
  showResults();
}

/** @param {KeyboardEvent} event */
async function step(event) {
  const [grip, way] = [gripOf(event.target), ARROWS.get(event.key)];
  if (grip && (event.key === "Enter" || event.key === " ")) select(grip.stage, grip.index);
  if (grip?.handle === "pulley" && event.key === "Delete")
    tryTo({ kind: "arrange", how: "remove", stage: grip.stage, index: grip.index });
  if (!grip || !way) return;
  event.preventDefault();
  await (stepping = stepping.then(() => stepOnce(grip, way, event.shiftKey)));
}

let stepping = Promise.resolve();

/**
 * To the next stock belt where one is marked that way, and else by the grid.
 * @param {Grip} grip
 * @param {number[]} way
 * @param {boolean} isLong
 */
async function stepOnce(grip, way, isLong) {
  if (grip.stage !== store.stage || grip.index !== store.index) select(grip.stage, grip.index);
  await settled();
  await marking;
  if (!scenes[grip.stage]?.wheels[grip.index]) return;
  const [x, y] = placeOf(grip);
  const ahead = (/** @type {Mark} */ { at }) => (at[0] - x) * way[0] + (at[1] - y) * way[1];
  const usable = inputById("snap").checked && !inputById("lock").checked && grip.handle === "pulley" ? marks : [];
  const [next] = usable
    .filter(
      (mark) => mark.index === grip.index && ahead(mark) > 0.01 + 0.5 * Math.hypot(mark.at[0] - x, mark.at[1] - y),
    )
    .sort((a, b) => ahead(a) - ahead(b));
  const length = gridMm() * (isLong ? 10 : 2);
  const to = /** @type {XY} */ (next?.at ?? [x + way[0] * length, y + way[1] * length]);
  // A step is shorter than the snapping distance, and must still end on a stock belt.
  const snapMm = inputById("snap").checked ? 1e-3 : 0;
  await tryTo({ kind: "drop", drag: { ...dragTo(grip, to, false), snap_mm: snapMm, dropped: true } });
}

let marking = Promise.resolve();

export function showLayout() {
  const { state } = store;
  const isNew = opening !== store.opening;
  opening = store.opening;
  if (isNew) [isSteered, wasChosen, inputById("lock").checked] = [false, false, currentStage().locked];
  // A spec that is wrong for a moment keeps its last picture.
  if (state.status !== "wrong" || isNew) scenes = state.stages.map((stage) => stage.scene);
  for (const id of ["snap", "lock"]) inputById(id).disabled = currentStage().is_open || state.kind === "pulley";
  canvas.classList.toggle("stale", state.status === "wrong");
  const words = state.kind === "pulley" ? "One pulley has no layout: see it in 3D, or on its sheet." : "";
  notify("layout", state.status === "wrong" ? "The layout follows once the spec is mended." : words);
  camera.measure();
  if (drawn().length && !isSteered && !drag) camera[isNew ? "fit" : "keepInView"](drawn());
  marks = [];
  draw();
  const asked = about();
  if (state.status === "wrong" || !currentStage().scene) return;
  marking = ask("marks", asked).then(
    (found) => {
      if (asked.text !== store.state.text || asked.index !== store.index || asked.stage !== store.stage) return;
      marks = found;
      draw();
    },
    () => {},
  );
}

function fit() {
  isSteered = false;
  camera.measure();
  if (drawn().length) camera.fit(drawn());
  draw();
}

/** @param {WheelEvent} event */
function zoom(event) {
  event.preventDefault();
  if (drag) return;
  camera.zoom(camera.pointedAt(event), Math.exp(-Math.sign(event.deltaY) * 0.15));
  isSteered = true;
  draw();
}

/** Whether the belt was beltcad's choice when it was locked. It is so again when it is unlocked. */
let wasChosen = false;

function toggleLock() {
  const { prefix, take_up: takeUp } = currentStage();
  const path = `${prefix}belt.length_mm`;
  if (inputById("lock").checked) wasChosen = Boolean(store.state.chosen[path]?.fix);
  else if (wasChosen && takeUp && path in store.state.given) tryTo({ kind: "type", path, text: "" });
}

export function startLayout() {
  byId("lock").addEventListener("change", toggleLock);
  canvas.addEventListener("pointerdown", press);
  // Where there is the first, it comes at once and not with the next frame.
  for (const name of ["pointerrawupdate", "pointermove"])
    canvas.addEventListener(name, (event) => move(/** @type {PointerEvent} */ (event)));
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", cancel);
  canvas.addEventListener("keydown", step);
  canvas.addEventListener("wheel", zoom, { passive: false });
  addEventListener("keydown", (event) => event.key === "Escape" && drag && cancel());
  for (const id of ["snap", "lock"]) byId(id).addEventListener("change", draw);
  byId("fit").addEventListener("click", fit);
  new ResizeObserver(() => store.state && !byId("layout").hidden && fit()).observe(byId("views"));
}
