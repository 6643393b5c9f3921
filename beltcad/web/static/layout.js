/** The layout under the pointer and the keys. The server says what each move means. */

import { ARROWS, Camera, wheelFactor, ZOOM_KEYS } from "./camera.js";
import { choose, chosen } from "./chosen.js";
import { byId, inputById } from "./dom.js";
import { frameNow, placeFrame } from "./frame.js";
import { picture, UNIT_MM } from "./picture.js";
import { showResults, showStatus, showTiles } from "./results.js";
import { ask } from "./server.js";
import { redraw } from "./shapes.js";
import { about, currentStage, isLocked, select, settled, store, tryTo, unlock } from "./store.js";
import { notify } from "./tabs.js";

/** @import { Mark, Scene, XY } from "./types.js" */
/** @typedef {{stage: number, index: number, handle: string, corner?: number, start?: XY}} Grip */

const SNAP_PX = 9;
const VERDICT_SHARE = 1 / 5; // of a drag's time, at most
const REST_MS = 60;

const canvas = byId("canvas");
const camera = new Camera(canvas);
/** @type {(Scene | null)[]} */
let scenes = [];
/** @type {Mark[]} */
let marks = [];
/** Whether the user has panned or zoomed, and so keeps the view. */
let isSteered = false;
let opening = "";
let layings = 0;
/**
 * Without a grip it pans. `amount` is that of belt in its last verdict, and the next is `due` at that time.
 * @type {{grip: Grip | null, from: XY, start: XY, to: XY | null, free: boolean, amount?: number, due: number} | null}
 */
let drag = null;
let isAsking = false;
let resting = 0;
/** Drawing gives the focus back, which is no choice of the user's. */
let isDrawing = false;

const drawn = () => scenes.filter((scene) => scene !== null);

function draw() {
  const shown = inputById("snap").checked && !isLocked(store.stage) ? marks : [];
  const { stage, index, state } = store;
  isDrawing = true;
  const { side, obstacle, case: loadCase } = chosen();
  const machine = { around: state.machine.around, obstacle: side === "machine" ? obstacle : -1, loadCase };
  canvas.classList.toggle("moving", Boolean(drag?.grip && drag.to && !isOfObstacle(drag.grip)));
  placeFrame(camera);
  redraw(canvas, picture({ camera, scenes, stage, index, marks: shown, units: state.units, ...machine }));
  isDrawing = false;
}

/** @param {Grip} grip */
const isOfObstacle = ({ handle }) => /^(obstacle|corner|new-)/.test(handle);

/** @param {Grip | null} grip selects its pulley or its obstacle */
function selectOwner(grip) {
  if (!grip) return;
  if (!isOfObstacle(grip)) {
    if (grip.stage !== store.stage || grip.index !== store.index) select(grip.stage, grip.index);
  } else if (chosen().side !== "machine" || chosen().obstacle !== grip.index) {
    choose({ side: "machine", obstacle: grip.index });
  }
}

/** @param {EventTarget | null} target */
function namedBy(target) {
  const name = target instanceof Element && target.closest("[data-focus]")?.getAttribute("data-focus");
  if (!name) return null;
  const [stage, index, handle, corner] = name.split(" ");
  return { stage: Number(stage), index: Number(index), handle, corner: Number(corner ?? 0) };
}

/**
 * A later stage's driver is moved by the belt that drives its shaft.
 * @param {Grip} grip
 */
function fedBy(grip) {
  for (const [s, scene] of grip.stage && !grip.index && !isOfObstacle(grip)
    ? scenes.slice(0, grip.stage).entries()
    : []) {
    const feeding = scene?.wheels.findIndex((wheel) => String(wheel.at) === String(placeOf(grip))) ?? -1;
    if (feeding > 0) return { ...grip, stage: s, index: feeding };
  }
  return grip;
}

/** @param {EventTarget | null} target */
function gripOf(target) {
  const grip = namedBy(target);
  return grip && fedBy(grip);
}

/** @param {Grip} grip */
function placeOf({ stage, index, handle, corner, start }) {
  const scene = /** @type {Scene} */ (scenes[stage]);
  if (start) return start;
  if (handle === "obstacle") return scene.obstacles[index].at;
  if (handle === "corner") return scene.obstacles[index].corners[corner ?? 0];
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
function dragTo({ stage, index, handle, corner, start }, to, free) {
  const snaps = inputById("snap").checked && !free;
  return {
    index,
    handle,
    corner,
    start,
    to,
    snap_mm: snaps ? SNAP_PX / camera.scale : 0,
    grid_mm: gridMm(),
    locked: isLocked(stage),
  };
}

/**
 * One request at a time, always for the latest place. The loads of many cases take longer than a frame, so between
 * their verdicts only the places are asked for. A pointer that rests always gets its verdict.
 */
async function follow(isResting = false) {
  if (isAsking || !drag?.grip || !drag.to) return;
  clearTimeout(resting);
  const own = drag;
  const { grip, to } = drag;
  const [{ tag }, start] = [store, performance.now()];
  const amount = isResting || start >= own.due || isOfObstacle(grip) ? null : own.amount;
  isAsking = true;
  const asked = { ...about(), stage: grip.stage, case: chosen().case, amount, drag: dragTo(grip, to, own.free) };
  const moved = await ask("drag", asked).catch(() => null);
  isAsking = false;
  if (moved?.verdict) {
    own.amount = moved.verdict.amount;
    own.due = tag.aborted ? 0 : start + (performance.now() - start) / VERDICT_SHARE;
  }
  // The server works on the next place while this one is drawn.
  if (drag !== own || own.to !== to || tag.aborted) follow();
  else if (amount) resting = setTimeout(follow, REST_MS, true);
  if (drag !== own || !moved || tag.aborted) return;
  scenes[grip.stage] = { ...scenes[grip.stage], ...moved.scene };
  draw();
  if (moved.verdict) showVerdict(moved.verdict);
}

/** @param {{tiles: import("./types.js").Tile[], failure: string | null}} verdict */
function showVerdict({ tiles, failure }) {
  showTiles(tiles);
  showStatus(failure ? "blocked" : "moving", failure ? "It does not work here" : "Let go to check it in full");
  notify("layout", failure ?? "", "failed");
}

/** @param {PointerEvent} event */
function press(event) {
  if (event.button !== 0) return;
  if (store.state.status === "wrong") return selectOwner(gripOf(event.target));
  event.preventDefault();
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  const { tool } = chosen();
  const name = !tool && /** @type {Element} */ (event.target).closest("[data-focus]")?.getAttribute("data-focus");
  const drawing = { stage: store.stage, index: 0, handle: tool, start: camera.pointedAt(event) };
  const grip = tool && scenes[store.stage] ? drawing : gripOf(event.target);
  if (!tool) selectOwner(grip);
  const own = grip && isOfObstacle(grip) ? name : `${grip?.stage} ${grip?.index} ${grip?.handle}`;
  const gripped = canvas.querySelector(`[data-focus="${own}"]`);
  if (gripped instanceof SVGElement) gripped.focus({ preventScroll: true });
  const start = grip ? placeOf(grip) : camera.centre;
  drag = { grip, from: camera.pointedAt(event), start, to: null, free: false, due: 0 };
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
  if (grip?.start && to) choose({ tool: "", obstacle: store.state.machine.names.obstacle.length - 1 });
}

function cancel() {
  drag = null;
  showLayout();
  showResults();
}

/**
 * The keys act on the selection, or on the handle that has the focus, unless a control needs them itself.
 * @param {KeyboardEvent} event
 */
function pressKey(event) {
  if (event.key === "Escape" && drag) return cancel();
  if (event.key === "Escape" && store.state && chosen().tool) return choose({ tool: "" });
  const target = /** @type {Element} */ (event.target);
  const isTaken = target.closest("input:not([type=checkbox]), select, textarea, dialog, [role=tab], .wide");
  if (isTaken || byId("layout").hidden || drag || event.ctrlKey || event.metaKey || event.altKey) return;
  const focused = canvas.contains(target) ? gripOf(target) : null;
  if (focused?.handle === "pulley" && event.key === "Delete") tryTo({ kind: "arrange", how: "remove", ...focused });
  if (focused?.handle === "obstacle" && event.key === "Delete") {
    tryTo({ kind: "discard", table: "obstacle", number: focused.index });
  }
  if (ZOOM_KEYS.has(event.key)) zoom(camera.centre, ZOOM_KEYS.get(event.key) ?? 1);
  const way = ARROWS.get(event.key);
  if (!way || !scenes[store.stage] || store.state.status === "wrong") return;
  event.preventDefault();
  const grip = focused ?? fedBy({ stage: store.stage, index: store.index, handle: "pulley" });
  const length = gridMm() * (event.shiftKey ? 10 : 2);
  tryTo({ kind: "step", ...grip, by: way.map((each) => each * length), to_stock: inputById("snap").checked });
}

/** @param {FocusEvent} event selects the pulley that Tab has reached */
function focus({ target }) {
  selectOwner(isDrawing ? null : namedBy(target));
}

export function showLayout() {
  const { state } = store;
  const now = `${store.version.opening} ${frameNow().layings} ${state.machine.plate} ${state.machine.guard}`;
  const isNew = opening !== now;
  const isWhole = frameNow().isUnplaced && frameNow().layings !== layings;
  [opening, { layings }] = [now, frameNow()];
  if (isNew) isSteered = false;
  inputById("lock").checked = isLocked(store.stage);
  byId("fit-frame").hidden = !frameNow().box;
  // A spec that is wrong for a moment keeps its last picture.
  const isStale = state.status === "wrong" && !currentStage().scene;
  if (!isStale || isNew) scenes = state.stages.map((stage) => stage.scene);
  for (const id of ["snap", "lock"]) inputById(id).disabled = currentStage().is_open || state.kind === "pulley";
  canvas.classList.toggle("stale", isStale);
  const words = state.kind === "pulley" ? "One pulley has no layout: see it in 3D, or on its sheet." : "";
  notify("layout", isStale ? "The layout follows once the spec is mended." : words);
  canvas.classList.toggle("drawing", Boolean(chosen().tool));
  if (chosen().tool) notify("layout", "Drag on the layout to draw it. Escape gives that up.", "asking");
  camera.measure();
  camera.others = [
    ...(frameNow().box ?? []),
    ...state.machine.around.flatMap((each) => each.box),
    ...drawn().flatMap((scene) => scene.obstacles.flatMap((each) => [each.near, each.at])),
  ];
  if (drawn().length && !isSteered && !drag) isNew ? camera.fit(drawn(), isWhole) : camera.keepInView(drawn());
  isSteered ||= isWhole;
  marks = [];
  draw();
  const [asked, { tag }] = [about(), store];
  if (state.status === "wrong" || !currentStage().scene) return;
  ask("marks", asked).then(
    (found) => {
      if (tag.aborted || asked.index !== store.index || asked.stage !== store.stage) return;
      marks = found;
      draw();
    },
    () => {},
  );
}

function fit(isWhole = false) {
  camera.measure();
  if (drawn().length) camera.fit(drawn(), isWhole);
  isSteered = isWhole;
  draw();
}

/**
 * @param {XY} about
 * @param {number} factor
 */
function zoom(about, factor) {
  camera.zoom(about, factor);
  isSteered = true;
  draw();
}

/** @param {WheelEvent} event */
function turnWheel(event) {
  event.preventDefault();
  if (!drag) zoom(camera.pointedAt(event), wheelFactor(event));
}

async function toggleLock() {
  if (inputById("lock").checked) await tryTo({ kind: "lock" });
  else await unlock(store.stage);
  await settled();
  inputById("lock").checked = isLocked(store.stage);
}

export function startLayout() {
  byId("lock").addEventListener("change", toggleLock);
  canvas.addEventListener("pointerdown", press);
  // Where there is the first, it comes at once and not with the next frame.
  for (const name of ["pointerrawupdate", "pointermove"])
    canvas.addEventListener(name, (event) => move(/** @type {PointerEvent} */ (event)));
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", cancel);
  // On the canvas itself, this listener would make Chromium stop there with Tab.
  byId("layout").addEventListener(
    "focusin",
    (event) => canvas.contains(/** @type {Node} */ (event.target)) && focus(event),
  );
  canvas.addEventListener("wheel", turnWheel, { passive: false });
  addEventListener("keydown", pressKey);
  byId("snap").addEventListener("change", draw);
  byId("fit").addEventListener("click", () => fit());
  byId("fit-frame").addEventListener("click", () => fit(true));
  new ResizeObserver(() => store.state && !byId("layout").hidden && fit()).observe(byId("views"));
}
