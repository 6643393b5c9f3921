/** A frame's drawing: it is dropped on the page, read for its pulleys and obstacles, and shown behind the layout. */

import { choose } from "./chosen.js";
import { byId, html, messageOf, offerFile, refill, svg, toast } from "./dom.js";
import { ask } from "./server.js";
import { about, inTurn, onChange, replaceText, select, store } from "./store.js";
import { showView } from "./tabs.js";

/** @import { Camera } from "./camera.js" */
/** @import { Box } from "./types.js" */

/** @type {{key: string | null, box: Box | null, layers: string[]}} */
let drawn = { key: null, box: null, layers: [] };
/** @type {string | null} */
let wanted = null;
/** How often a drawing has been laid under the drive, which then calls for a new view. */
let layings = 0;
/** Whether that left the pulleys to be dragged to their places, so that all of the drawing must be seen. */
let isUnplaced = false;
/** @type {Map<string, Blob>} the drawings, by the names that the server gave them */
const dropped = new Map();

export const frameNow = () => ({ ...drawn, layings, isUnplaced });

/** @param {() => Promise<object>} how */
function lay(how) {
  return inTurn(async () => {
    const asked = await how();
    const { text, told, is_placed: isPlaced } = await ask("lay", { ...about(), ...asked });
    await replaceText(text, { locks: isPlaced ? [] : undefined });
    await fetchDrawing();
    isUnplaced = "file" in asked && !isPlaced;
    layings++;
    showView("layout");
    choose({ side: "machine" });
    if (told.length) toast(`${told.map(messageOf).join(". ")}.`);
  }).catch((error) => toast(messageOf(error)));
}

/** @param {File} file */
export function dropFrame(file) {
  if (store.state.kind === "pulley") return toast("One pulley has no frame: open a drive first.");
  return lay(async () => {
    const kept = await ask(`frame?name=${encodeURIComponent(file.name)}`, file);
    dropped.set(kept.file, new Blob([await file.arrayBuffer()])); // as it is now, whatever becomes of the file
    return kept;
  });
}

/** For a spec that is saved as a download, which only names its frame. */
export function offerFrame() {
  const name = store.state.given["frame.file"];
  const content = dropped.get(name);
  if (content) {
    offerFile(content, name);
    toast(`Keep ${name} beside the spec: it is the frame's drawing.`);
  } else if (name) toast("The spec only names its frame's drawing: drop that on the page again when you open it.");
}

export function frameButton() {
  /** @type {HTMLInputElement} */
  const input = html("input", { type: "file", id: "frame-file", accept: ".dxf", hidden: true });
  input.addEventListener("change", () => {
    for (const file of input.files ?? []) dropFrame(file);
    input.value = "";
  });
  const words = store.state.machine.frame ? "Another DXF…" : "Open a DXF…";
  return [html("button", { click: () => input.click(), "data-focus": "open frame" }, words), input];
}

/**
 * @param {string} id
 * @param {string} label
 * @param {[string, string][]} options the value and the words of each
 */
function choice(id, label, options) {
  const list = html(
    "select",
    { id, "data-focus": id },
    ...options.map(([value, words]) => html("option", { value }, words)),
  );
  const row = html("div", { class: "row" }, html("label", { for: id }, label), html("span", { class: "box" }, list));
  return { list, row };
}

/** They start empty each time, so that to read one more layer leaves the rest alone. */
export function layerRows() {
  /** @type {[string, string][]} */
  const layers = [["", "as they are"], ...drawn.layers.map((name) => /** @type {[string, string]} */ ([name, name]))];
  const [pulleys, circles, obstacles] = [
    choice("layer-Pulleys", "Pulleys’ layer", layers),
    choice("layer-circles", "Its circles are", [
      ["", "the pulleys"],
      ["shafts", "their shafts"],
    ]),
    choice("layer-Obstacles", "Obstacles’ layer", layers),
  ];
  const click = () => {
    const [own, others] = [pulleys, obstacles].map(({ list }) => list.value || null);
    if (!own && !others) return toast("Choose a layer first.");
    return lay(async () => ({ layers: { pulleys: own, obstacles: others, as_shafts: Boolean(circles.list.value) } }));
  };
  const title = "The circles of one layer replace the pulleys, and the closed shapes of another join the obstacles";
  return [
    pulleys.row,
    circles.row,
    obstacles.row,
    html("button", { click, title, "data-focus": "read layers" }, "Read these layers"),
  ];
}

/** @type {Promise<void>} */
let fetching = Promise.resolve();

function fetchDrawing() {
  const key = store.state.machine.frame;
  if (key === wanted) return fetching;
  wanted = key;
  const found = key ? ask("backdrop", about()).catch(() => null) : Promise.resolve(null);
  return (fetching = found.then((drawing) => {
    if (wanted !== key || (!key && !drawn.key)) return;
    drawn = { key, box: drawing?.box ?? null, layers: drawing?.layers ?? [] };
    refill(byId("frame"), drawing && svg("path", { d: drawing.path }));
    select(store.stage, store.index);
  }));
}

/**
 * The drawing may have thousands of lines, so it lies in a picture of its own, which a drag does not paint again.
 * @param {Camera} camera
 */
export function placeFrame(camera) {
  if (byId("frame").getAttribute("transform") === camera.transform) return;
  byId("backdrop").style.height = `${camera.height}px`;
  byId("frame").setAttribute("transform", camera.transform);
}

export function startFrame() {
  onChange(fetchDrawing);
}
