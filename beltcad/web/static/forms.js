/** The forms, made from the fields that the server lists. */

import { chooseOwner, chosen } from "./chosen.js";
import { byId, html, refill } from "./dom.js";
import { Row, showLegend } from "./field.js";
import { currentStage, onChange, select, store } from "./store.js";
import { showView } from "./tabs.js";

/** @import { Child } from "./dom.js" */

/**
 * @typedef {object} Panel
 * @property {string} title
 * @property {() => unknown} shape what its content depends on, beside the selection and the values of its rows
 * @property {() => Child[] | false} content false leaves the panel out
 */

/** @type {Map<string, Row>} */
let rows = new Map();
/** The rows before the forms were last built, to be used again. */
let earlier = rows;
/** What the forms were built for. They are built anew only when that changes, so that typing is not disturbed. */
let shape = "";
const unfolded = new Set();

/** @param {string} identity a field's table and key */
function pathOf(identity) {
  const { prefix } = currentStage();
  if (identity.startsWith("pulley.")) return `${prefix}pulley[${store.index + 1}].${identity.slice(7)}`;
  return /^(belt|layout)\./.test(identity) ? prefix + identity : identity;
}

/**
 * @param {string} title
 * @param {Child[]} content
 * @param {string} name
 */
function fold(title, content, name) {
  const summary = html("summary", { "data-focus": `fold ${name}` }, title, html("span", { class: "count" }));
  const details = html("details", { open: unfolded.has(name) }, summary, ...content);
  details.addEventListener("toggle", () => (details.open ? unfolded.add(name) : unfolded.delete(name)));
  return details;
}

/**
 * One key's row.
 * @param {string} identity its table and key, such as "case.power_kw"
 * @param {string} path where it is in the spec, such as "case[2].power_kw"
 */
export function fieldRow(identity, path = pathOf(identity)) {
  const made = earlier.get(path) ?? new Row(store.fields[identity], path);
  rows.set(path, made);
  return made.element;
}

/**
 * The rows for every key of these tables.
 * @param {string[]} tables
 * @param {string[]} main the keys that are not folded away
 * @param {(identity: string) => string} placed gives each key's path
 */
export function fieldRows(tables, main, placed = pathOf) {
  const row = (/** @type {string} */ identity) => fieldRow(identity, placed(identity));
  /** @type {Map<string, string[]>} */
  const groups = new Map();
  for (const table of tables) {
    for (const [identity, field] of Object.entries(store.fields)) {
      if (field.table === table && !main.includes(identity)) {
        groups.set(field.group, [...(groups.get(field.group) ?? []), identity]);
      }
    }
  }
  if (main.length && groups.size === 1)
    return [...main.map(row), fold("More", [...groups.values()][0].map(row), tables[0])];
  const folds = [...groups].map(([group, members]) => fold(group, members.map(row), `${tables[0]} ${group}`));
  return main.length ? [...main.map(row), fold("More", folds, tables[0])] : folds;
}

let opening = 0;
let side = "";

/** @param {Record<string, Panel[]>} sides */
function update(sides) {
  const panels = sides[chosen().side];
  const { state, version, stage, index } = store;
  const shapes = panels.map((panel) => panel.shape());
  const wanted = JSON.stringify([version.opening, state.kind, state.stages.length, stage, index, chosen(), shapes]);
  const isNew = wanted !== shape;
  const scrolled = isNew && side === chosen().side ? byId("forms").scrollTop : 0; // to ask forces a layout
  if (isNew) {
    earlier = opening === version.opening ? rows : new Map();
    [shape, opening, rows] = [wanted, version.opening, new Map()];
    // Moving a row takes its focus away, so that is put back.
    const focused = document.activeElement;
    const sections = panels.map(({ title, content }) => {
      const children = content();
      return children && html("section", { "aria-label": title }, html("h2", {}, title), ...children);
    });
    refill(byId("forms"), ...sections);
    if (focused instanceof HTMLElement && focused.isConnected) focused.focus({ preventScroll: true });
  }
  for (const row of rows.values()) row.update();
  for (const details of byId("forms").querySelectorAll("details")) {
    const count = details.querySelectorAll('[data-state="given"]').length;
    const badge = /** @type {Element} */ (details.querySelector(".count"));
    badge.textContent = count ? `${count} fixed` : "";
  }
  // While the rows were on their way, the column was too short for its place.
  if (isNew) byId("forms").scrollTop = scrolled;
  side = chosen().side;
}

/** @param {string} path goes to its field, on whichever pulley and in whichever fold */
export function showField(path) {
  const place = (/** @type {string} */ list, /** @type {number} */ otherwise) =>
    Number(path.match(new RegExp(`${list}\\[(\\d+)\\]`))?.[1] ?? otherwise + 1) - 1;
  chooseOwner(path);
  select(place("stage", store.stage), place("pulley", store.index));
  const row = rows.get(path);
  if (!row) return showView("text");
  for (let up = row.element.closest("details"); up; up = up.parentElement?.closest("details") ?? null) up.open = true;
  row.control.focus();
  row.element.scrollIntoView({ block: "nearest" });
}

/** @param {Record<string, Panel[]>} sides */
export function startForms(sides) {
  showLegend();
  onChange(() => update(sides));
}
