/** The layers of the layout for what stands round the belt, and for a load case's tensions. */

import { widthOf } from "./room.js";
import { shape, text, title } from "./shapes.js";

/** @import { Layer } from "./picture.js" */
/** @import { Room } from "./room.js" */
/** @import { XY } from "./types.js" */

const MOST_WORDED = 12; // of more obstacles, only the selected one and those that are too near have words
const HIDDEN_PX = 70; // the size of an obstacle that words would hide

/** @type {Layer} */
export function enclosure({ camera, around }) {
  const paths = around.map(({ kind, path }) => shape("path", { class: kind, d: path }));
  return [paths.length > 0 && shape("g", { class: "around", transform: camera.transform }, ...paths)];
}

/** @type {Layer} */
export function obstacles({ camera, scene, stage, obstacle, room }) {
  return (scene?.obstacles ?? []).map(({ name, path, box, words, bad }, n) => {
    const [[left, bottom], [right, top]] = box.map((at) => camera.toScreen(at));
    if (Math.max(right - left, bottom - top) < HIDDEN_PX) {
      room.take([(left + right) / 2, (top + bottom) / 2], [(right - left) / 2, (bottom - top) / 2]);
    }
    const attributes = {
      class: `obstacle ${bad ? "bad" : ""} ${n === obstacle ? "selected" : ""}`,
      tabindex: n === Math.max(obstacle, 0) ? 0 : -1,
      role: "button",
      "aria-label": `${name}, ${words}`,
      "data-focus": `${stage} ${n} obstacle`,
    };
    const shapes = ["body", "reach"].map((kind) =>
      shape("path", { class: kind, d: path, transform: camera.transform }),
    );
    return shape("g", attributes, title(name), ...shapes);
  });
}

/** @type {Layer} */
export function corners({ camera, scene, stage, obstacle, room }) {
  const own = scene?.obstacles[obstacle]?.corners ?? [];
  return own.map((at, n) => {
    const [x, y] = room.take(camera.toScreen(at), [5, 5]);
    const label = own.length > 1 ? `corner ${n + 1}` : "size";
    return shape(
      "g",
      {
        class: "handle",
        tabindex: 0,
        role: "button",
        "aria-label": label,
        "data-focus": `${stage} ${obstacle} corner ${n}`,
      },
      shape("circle", { class: "reach", cx: x, cy: y, r: 6 }),
      shape("rect", { x: x - 3, y: y - 3, width: 6, height: 6 }),
    );
  });
}

/**
 * @param {Room} room
 * @param {XY} from
 * @param {XY} to
 * @param {number} distance in pixels
 * @param {string} words
 */
function besideLine(room, from, to, distance, words) {
  const middle = /** @type {XY} */ ([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]);
  const across = Math.atan2(from[1] - to[1], to[0] - from[0]) + Math.PI / 2;
  const [x, y] = room.beside(middle, across, distance, [widthOf(words) / 2, 7]);
  return text([x, y + 4], words);
}

/** @type {Layer} */
export function clearances({ camera, scene, obstacle, room }) {
  return (scene?.obstacles ?? []).map(({ gap, near, words, bad }, n, all) => {
    if (!words || !(bad || n === obstacle || all.length <= MOST_WORDED)) return null;
    const [from, to] = (gap ?? [near, near]).map((at) => camera.toScreen(at));
    const parts = [shape("path", { d: `M${from}L${to}` }), besideLine(room, from, to, 4, words)];
    return shape("g", { class: `clearance ${bad ? "bad" : ""}` }, ...parts);
  });
}

/** @param {number} share from 0 for the slackest span of any case to 1 for the tightest */
const colourOf = (share) => `color-mix(in oklch increasing hue, var(--slack), var(--tight) ${100 * share}%)`;

/** @type {Layer} */
export function tensions({ camera, scene, loads, room }) {
  if (!scene || !loads?.spans.length) return [];
  const spans = scene.spans.map((ends, n) => {
    const { words, share } = loads.spans[n];
    const [from, to] = ends.map((at) => camera.toScreen(at));
    const width = Math.max(scene.belt_mm * camera.scale + 1, 5);
    return shape(
      "g",
      { class: "span", style: `color: ${colourOf(share)}` },
      shape("path", { d: `M${from}L${to}`, "stroke-width": width }),
      besideLine(room, from, to, width / 2 + 3, words),
    );
  });
  const half = widthOf(loads.words) / 2;
  const [x, y] = room.take([14 + half, 14], [half, 9]);
  return [...spans, text([x, y + 4], loads.words, "faint")];
}
