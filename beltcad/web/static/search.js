/** The catalogue's other drives for the duty, as a table that sorts. */

import { byId, html, inputById, refill, table } from "./dom.js";
import { currentStage, store, tryTo } from "./store.js";
import { notify, Ordered, showView } from "./tabs.js";

/**
 * @typedef {object} Found
 * @property {[string, number | string][]} cells each as it is shown, and as it sorts; the last names the warnings
 * @property {string[]} warnings in full
 * @property {object} edits
 */

/** @type {{headings: string[], rows: Found[], findings: string[]}} */
let found = { headings: [], rows: [], findings: [] };
let foundFor = AbortSignal.abort();
const sorting = { column: 0, way: 1 };

/** @param {number} column */
function sortBy(column) {
  Object.assign(sorting, { column, way: sorting.column === column ? -sorting.way : 1 });
  draw();
}

/** @param {Found} row */
function cellsOf({ cells, warnings, edits }) {
  const tag = foundFor;
  const use = () => {
    if (tag.aborted) throw new Error("that drive was found for the spec before your last change: choose again");
    return { kind: "cure", edits };
  };
  const click = async () => (await tryTo(use)) && showView("layout");
  const shown = cells.map(([words]) => words);
  const inFull = html("div", {}, ...warnings.map((words) => html("p", {}, words)));
  const folded =
    warnings.length > 0 && html("details", { name: "warnings" }, html("summary", {}, shown.at(-1)), inFull);
  return [...shown.slice(0, -1), folded, html("button", { click, "aria-label": `Use ${cells[1][0]}` }, "Use")];
}

function draw() {
  const { column, way } = sorting;
  const rows = found.rows.toSorted((first, second) => {
    const [a, b] = [first.cells[column][1], second.cells[column][1]];
    return way * (typeof a === "string" ? a.localeCompare(String(b), "en", { numeric: true }) : a - Number(b));
  });
  const headings = found.headings.map((words, n) =>
    html("button", { class: "link", click: () => sortBy(n), "data-focus": `sort ${n}` }, words),
  );
  const drawn = table([[...headings, ""], ...rows.map(cellsOf)]);
  drawn.querySelectorAll("th")[column].ariaSort = way > 0 ? "ascending" : "descending";
  refill(byId("found"), rows.length > 0 && drawn);
}

const view = new Ordered("search", "search", "Searching the catalogue…", (result, tag) => {
  [found, foundFor] = [result, tag];
  byId("found").inert = false;
  draw();
  notify("search", found.findings.join(" "), "failed");
});

export function showSearch() {
  const { kind, status } = store.state;
  const { pulleys, is_open: isOpen, is_geared: isGeared, take_up: takeUp } = currentStage();
  const isPair = kind === "drive" && pulleys.length === 2 && !isOpen && !isGeared && !takeUp;
  const obstacle = isPair
    ? null
    : "Search is for one belt on two pulleys, without steps or a take-up. Search first, then add the rest.";
  byId("found").inert = foundFor.aborted;
  if (obstacle) refill(byId("found"));
  view.update(status === "wrong" ? "Mend the spec first." : obstacle, {
    keeps_given: inputById("keeps-given").checked,
  });
}

export function startSearch() {
  byId("keeps-given").addEventListener("change", showSearch);
}
