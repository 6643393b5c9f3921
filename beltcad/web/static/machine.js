/** The panels for all that stands round the belt. They are shown in place of the drive's when asked for. */

import { choose, chosen } from "./chosen.js";
import { byId, html, table } from "./dom.js";
import { fieldRow, fieldRows } from "./forms.js";
import { frameButton, frameNow, layerRows } from "./frame.js";
import { chips } from "./panels.js";
import { onChange, store, tryTo } from "./store.js";
import { showView } from "./tabs.js";

/** @import { Child } from "./dom.js" */
/** @import { Panel } from "./forms.js" */
/** @typedef {"obstacle" | "case" | "shaft"} List */

const machine = () => store.state.machine;

/**
 * @param {string} words
 * @param {(event: MouseEvent) => unknown} click
 * @param {import("./dom.js").Attributes} more
 */
const button = (words, click, more = {}) =>
  html("button", { click, "data-focus": more["aria-label"] ?? words, ...more }, words);

/** @param {Child[]} children */
const line = (...children) => html("div", { class: "arrange" }, ...children);

/** @param {string} words */
const hint = (words) => html("p", { class: "hint" }, words);

/**
 * @param {List} list
 * @param {string[]} main
 */
function rowsOf(list, main) {
  const identities = main.map((key) => `${list}.${key}`);
  return fieldRows([list], identities, (identity) => identity.replace(".", `[${chosen()[list] + 1}].`));
}

/** @param {List} list */
function removing(list) {
  const click = () => tryTo({ kind: "discard", table: list, number: chosen()[list] });
  return button("Remove", click, { "aria-label": `Remove this ${list}` });
}

/** @param {List} list selects its last member */
const chooseLast = (list) => choose({ [list]: machine().names[list].length - 1 });

function framePanel() {
  if (!machine().frame) return [line(...frameButton()), hint("Or drop your frame's drawing on the page.")];
  const remove = button("Remove", () => tryTo({ kind: "discard", table: "frame" }), {
    "aria-label": "Remove the frame",
  });
  return [line(...frameButton(), remove), ...layerRows(), ...fieldRows(["frame"], [])];
}

/**
 * A pointer goes on to draw it. A key puts one beside the drive, for the arrow keys to move.
 * @param {string} words
 * @param {string} tool
 */
function drawing(words, tool) {
  const click = async (/** @type {MouseEvent} */ { detail }) => {
    showView("layout");
    if (detail) return choose({ tool: chosen().tool === tool ? "" : tool });
    if (!(await tryTo({ kind: "drop", drag: { index: 0, handle: tool, to: [0, 0] } }))) return;
    chooseLast("obstacle");
    /** @type {SVGElement | null} */ (byId("canvas").querySelector(".obstacle.selected"))?.focus();
  };
  return button(words, click, { "aria-pressed": String(chosen().tool === tool) });
}

const isRound = () => `obstacle[${chosen().obstacle + 1}].at_mm` in store.state.given;

function obstaclePanel() {
  const names = machine().names.obstacle;
  const tools = [drawing("Draw a box", "new-box"), drawing("Draw a circle", "new-circle")];
  if (!names.length) return [line(...tools)];
  /** @type {HTMLSelectElement} */
  const list = html(
    "select",
    { "aria-label": "Obstacle", "data-focus": "obstacle", change: () => choose({ obstacle: list.selectedIndex }) },
    ...names.map((name, n) => html("option", { selected: n === chosen().obstacle }, name)),
  );
  const main = isRound() ? ["at_mm", "diameter_mm"] : ["outline_mm"];
  return [line(...tools), line(list, removing("obstacle")), ...rowsOf("obstacle", main)];
}

function casePanel() {
  const [names, shown] = [machine().names.case, chosen().case];
  const click = async () => (await tryTo({ kind: "add", table: "case" })) && chooseLast("case");
  const add = button("+ Case", click, { "aria-label": "Add a load case" });
  if (!names.length) return [line(add)];
  const [heading = ["Case"], ...rows] = machine().cases;
  const cells = names.map((name, n) => [
    button(name, () => choose({ case: n === shown ? -1 : n }), {
      "aria-pressed": String(n === shown),
      "data-focus": `case ${n}`,
    }),
    ...(rows[n] ?? []).slice(1),
  ]);
  const power = `case[${shown + 1}].torque_nm` in store.state.given ? "torque_nm" : "power_kw";
  return [
    html("div", { id: "cases" }, table([heading, ...cells])),
    line(add, shown >= 0 && removing("case")),
    ...(shown < 0 ? [hint("Choose one to see its tensions.")] : rowsOf("case", ["name", "share", power, "speed_rpm"])),
  ];
}

function supplyPanel() {
  return machine().pulleys.flatMap(({ name, where, buys, words }) => {
    const option = (/** @type {string} */ verb, /** @type {boolean} */ value) =>
      button(verb, () => tryTo({ kind: "type", path: `${where}buy`, text: String(value) }), {
        "aria-label": `${verb} ${name}`,
        "aria-pressed": String(buys === value),
      });
    const options = buys !== null && html("span", { class: "switch" }, option("Make", false), option("Buy", true));
    return [html("div", { class: "arrange supply" }, html("span", {}, name), options), words && hint(words)];
  });
}

function shaftPanel() {
  const { names, pulleys } = machine();
  const driver = pulleys.find((each) => each.drives);
  // A spec that is refused lists no pulleys, and this field may be the one to mend.
  const given = Object.keys(store.state.given).find((path) => path.endsWith("].motor"));
  const motor = driver ? `${driver.where}motor` : given;
  const adding = pulleys
    .filter((each) => each.takes_shaft)
    .map(({ name, stage, index }) =>
      button(`+ Shaft for ${name}`, async () => {
        if (!(await tryTo({ kind: "add", table: "shaft", stage, index }))) return;
        chooseLast("shaft");
        showView("shafts");
        /** @type {HTMLElement | null} */ (byId("forms").querySelector('.chips [aria-pressed="true"]'))?.focus();
      }),
    );
  const own = () => [
    chips("Shafts", names.shaft, chosen().shaft, (n) => choose({ shaft: n }), removing("shaft")),
    ...rowsOf("shaft", ["diameter_mm", "bearing", "bearings_mm"]),
  ];
  return [motor && fieldRow("pulley.motor", motor), line(...adding), ...(names.shaft.length ? own() : [])];
}

function enclosurePanel() {
  const tables = /** @type {const} */ (["plate", "guard"]);
  const boxes = tables.map((name) => {
    const change = async () => {
      await tryTo({ kind: box.checked ? "add" : "discard", table: name });
      box.checked = machine()[name];
    };
    /** @type {HTMLInputElement} */
    const box = html("input", { type: "checkbox", checked: machine()[name], change, "data-focus": name });
    return html("label", {}, box, { plate: "Mounting plate", guard: "Guard" }[name]);
  });
  const present = tables.filter((name) => machine()[name]);
  return [line(...boxes), ...fieldRows(present, [])];
}

/** @type {Panel[]} */
export const MACHINE_PANELS = [
  { title: "Frame", shape: () => [machine().frame, frameNow()], content: framePanel },
  { title: "Obstacles", shape: () => [machine().names.obstacle, isRound()], content: obstaclePanel },
  { title: "Motor and shafts", shape: () => machine().names.shaft, content: shaftPanel },
  { title: "Plate and guard", shape: () => [machine().plate, machine().guard], content: enclosurePanel },
  { title: "Load cases", shape: () => [machine().names.case, machine().cases], content: casePanel },
  { title: "Buy or make", shape: () => machine().pulleys, content: supplyPanel },
];

export function startMachine() {
  for (const side of ["drive", "machine"]) {
    byId(`side-${side}`).addEventListener("click", () => choose({ side }));
    onChange(() => (byId(`side-${side}`).ariaPressed = String(chosen().side === side)));
  }
  onChange(() => (byId("sides").hidden = store.state.kind === "pulley"));
}
