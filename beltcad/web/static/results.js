/** The right-hand column: the status, the figures, the findings and the other belts. */

import { byId, html, refill, table } from "./dom.js";
import { showField } from "./forms.js";
import { currentStage, onChange, store, tryTo } from "./store.js";

/** @import { Finding, Neighbour, Tile } from "./types.js" */

const unfolded = new Set(["Details"]);
let shownTiles = "";

/**
 * @param {string} status
 * @param {string} words
 */
export function showStatus(status, words) {
  if (byId("status").textContent === words) return;
  byId("status").className = status;
  byId("status").textContent = words;
}

/** @param {Tile[]} tiles */
export function showTiles(tiles) {
  if (JSON.stringify(tiles) === shownTiles) return;
  shownTiles = JSON.stringify(tiles);
  const tile = (/** @type {Tile} */ { label, value, detail, bad }) =>
    html(
      "div",
      { class: bad && "bad", "data-tile": label },
      html("dt", {}, label),
      html("dd", {}, html("strong", {}, value), html("span", {}, detail)),
    );
  refill(byId("tiles"), ...tiles.map(tile));
}

function statusWords() {
  const { status, findings, kind } = store.state;
  const count = findings.length;
  return {
    ok: kind === "pulley" ? "This pulley can be made" : "This drive works",
    warning: `It works, with ${count} ${count === 1 ? "warning" : "warnings"}`,
    failed: kind === "pulley" ? "This pulley cannot be made" : "This drive does not work",
    wrong: "The spec needs mending",
  }[status];
}

/**
 * An edit may have been under way as the cure was clicked, so it is taken from the answer to that edit.
 * @param {Finding} clicked
 */
function presentCure(clicked) {
  const { findings } = store.state;
  const isSame = (/** @type {Finding} */ each) => each.code === clicked.code && each.subject === clicked.subject;
  const cure = (findings.includes(clicked) ? clicked : findings.find(isSame))?.cure;
  if (!cure) throw new Error("after your last change, that cure no longer applies");
  return cure.action;
}

/**
 * @param {Finding} finding
 * @param {number} n
 */
function findingItem(finding, n) {
  const { status, subject, message, key, cure } = finding;
  const apply = () => tryTo(() => presentCure(finding));
  return html(
    "li",
    { class: status },
    html("p", {}, html("strong", {}, `${status === "failed" ? "Failed" : "Warning"}, ${subject}: `), message),
    cure && html("button", { click: apply, "data-focus": `cure ${n}` }, cure.words),
    key && html("button", { click: () => showField(key), "data-focus": `show ${n}` }, "Show field"),
  );
}

/** @param {Neighbour} neighbour */
function neighbourRow({ name, length_mm: lengthMm, centres, margin, doubt }) {
  const click = () => tryTo({ kind: "take", length_mm: lengthMm });
  return [
    html("button", { click, class: "link", title: "Use this belt", "data-focus": `belt ${name}` }, name),
    centres,
    html("span", { class: doubt && "doubt" }, [margin, doubt].filter(Boolean).join(", ")),
  ];
}

/**
 * @param {string} title
 * @param {Node} content
 */
function fold(title, content) {
  const details = html(
    "details",
    { open: unfolded.has(title) },
    html("summary", { "data-focus": title }, title),
    content,
  );
  details.addEventListener("toggle", () => (details.open ? unfolded.add(title) : unfolded.delete(title)));
  return details;
}

export function showResults() {
  const { state } = store;
  const { tiles, rows, neighbours, notes } = currentStage();
  showStatus(state.status, statusWords());
  showTiles(tiles);
  byId("train").hidden = !state.train;
  refill(byId("train"), `${state.train}. `, html("strong", {}, `Stage ${store.stage + 1} alone:`));
  refill(byId("findings"), ...state.findings.map(findingItem));
  const terms = (/** @type {[string, string][]} */ own) =>
    html("dl", {}, ...own.flatMap(([term, words]) => [html("dt", {}, term), html("dd", {}, words)]));
  // Steps and shafts stand side by side, as the column is narrow.
  const turned = state.table[0]?.map((_, column) => state.table.map((row) => row[column]));
  refill(
    byId("details"),
    turned && html("div", { class: "wide", tabindex: 0 }, table(turned)),
    neighbours.length > 0 && table([["Other belts", "Centres", "Margin"], ...neighbours.map(neighbourRow)]),
    ...state.machine.folds.map((each) => fold(each.title, terms(each.rows))),
    rows.length > 0 && fold("Details", terms(rows)),
    notes.length > 0 && fold("Chosen and assumed", html("ul", {}, ...notes.map((note) => html("li", {}, note)))),
  );
}

export function startResults() {
  onChange(showResults);
}
