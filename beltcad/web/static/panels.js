/** The panels of the left-hand column. */

import { html } from "./dom.js";
import { fieldRows } from "./forms.js";
import { currentStage, select, store, tryTo } from "./store.js";

/** @import { Child } from "./dom.js" */
/** @import { Panel } from "./forms.js" */

/**
 * @param {string} words
 * @param {string} how
 * @param {{label?: string, disabled?: boolean, then?: () => void}} more
 */
function tool(words, how, { label, disabled, then } = {}) {
  const click = async () => (await tryTo({ kind: "arrange", how })) && then?.();
  return html("button", { click, disabled, title: label, "aria-label": label, "data-focus": how }, words);
}

/**
 * @param {string} label
 * @param {string[]} names
 * @param {number} current
 * @param {(n: number) => void} choose
 * @param {Child[]} more
 */
export function chips(label, names, current, choose, ...more) {
  const chip = (/** @type {string} */ name, /** @type {number} */ n) =>
    html(
      "button",
      { "aria-pressed": String(n === current), click: () => choose(n), "data-focus": `${label} ${n}` },
      name,
    );
  return html("div", { class: "chips", role: "group", "aria-label": label }, ...names.map(chip), ...more);
}

function stageChips() {
  const count = store.state.stages.length;
  const names = store.state.stages.map((_, n) => `Stage ${n + 1}`);
  const add = tool("+ Stage", "add-stage", { label: "Add a stage", then: () => select(count, 1) });
  const remove = tool("Remove", "remove-stage", { label: "Remove this stage", disabled: count < 2 });
  return chips("Stages", names, store.stage, (n) => select(n, store.index), add, remove);
}

function pulleyTools() {
  const { stage, index } = store;
  const { pulleys, take_up: takeUp, is_open: isOpen } = currentStage();
  const selectNew = () => {
    const added = currentStage().pulleys.findLastIndex((name) => !pulleys.includes(name));
    select(stage, added < 0 ? index : added);
  };
  const first = isOpen ? 0 : 1; // a loop's driver keeps the first place
  const kinds = Object.entries({ none: "none", slide: "it slides", pivot: "it swings" });
  const own = takeUp?.index === index ? takeUp.kind : "none";
  const choose = async () => {
    await tryTo({ kind: "arrange", how: mount.value });
    mount.value = own; // it is made anew if the choice was taken
  };
  /** @type {HTMLSelectElement} */
  const mount = html(
    "select",
    { id: "take-up", "data-focus": "take-up", change: choose },
    ...kinds.map(([value, words]) => html("option", { value, selected: value === own }, words)),
  );
  const last = pulleys.length - 1;
  return [
    chips(
      "Pulleys",
      pulleys,
      index,
      (n) => select(stage, n),
      tool("+ Add", "add", { label: "Add a pulley", then: selectNew }),
    ),
    html(
      "div",
      { class: "arrange" },
      tool("←", "earlier", {
        label: "Earlier along the belt",
        disabled: index <= first,
        then: () => select(stage, index - 1),
      }),
      tool("→", "later", {
        label: "Later along the belt",
        disabled: index < first || index === last,
        then: () => select(stage, index + 1),
      }),
      tool("Flip", "flip", { label: "Flip to the belt's other side", disabled: !isOpen && (index === 0 || last < 2) }),
      !(isOpen || store.state.kind === "train") &&
        tool("Drives", "drive", { label: "Make it the driver", disabled: !index, then: () => select(stage, 0) }),
      tool("Remove", "remove", { label: "Remove this pulley", disabled: index < first || last <= first }),
    ),
    !isOpen &&
      html(
        "div",
        { class: "row" },
        html("label", { for: "take-up" }, "Take-up"),
        html("span", { class: "box" }, mount),
      ),
  ];
}

/** The tables that one pulley has no use for are shown only while the spec has keys in them. */
function strayTables() {
  const paths = store.state.kind === "pulley" ? Object.keys(store.state.given) : [];
  return ["duty", "plate", "guard"].filter((table) => paths.some((path) => path.startsWith(`${table}.`)));
}

/** @type {Panel[]} */
export const PANELS = [
  {
    title: "Duty",
    shape: () => currentStage().main.duty,
    content: () => store.state.kind !== "pulley" && fieldRows(["duty", "carriage"], currentStage().main.duty),
  },
  {
    title: "Belt",
    shape: () => currentStage().main.belt,
    content: () => [
      store.state.kind === "train" && stageChips(),
      ...fieldRows(["belt", "layout", "belt.ends", "belt.iso5292", "belt.iso5295"], currentStage().main.belt),
    ],
  },
  {
    title: "Pulley",
    shape: () => [currentStage().pulleys, currentStage().main.pulleys, currentStage().take_up],
    content: () => [
      ...(store.state.kind === "pulley" ? [] : pulleyTools()),
      ...fieldRows(["pulley"], currentStage().main.pulleys[store.index]),
    ],
  },
  {
    title: "General",
    shape: () => [currentStage().is_open, strayTables()],
    content: () => {
      const { kind } = store.state;
      const tables = ["", "limits", "drawing", "placement"];
      const mayBeTrain = kind === "drive" && !currentStage().is_open;
      return [
        ...(kind === "pulley"
          ? fieldRows(["", "limits", "drawing", "placement", ...strayTables()], [])
          : fieldRows(tables, ["name"])),
        mayBeTrain && tool("Add a second stage", "add-stage", { then: () => select(1, 1) }),
      ];
    },
  },
];
