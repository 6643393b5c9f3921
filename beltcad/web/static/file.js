/** Saves the spec, and follows its file. A spec from a link or an example is never taken for that file. */

import { fragmentOf } from "./address.js";
import { byId, html, messageOf, offerFile, toast } from "./dom.js";
import { ask, Refused } from "./server.js";
import { inTurn, onChange, openText, settled, store } from "./store.js";

const POLL_MS = 700;

/** @type {string | null} */
let fileName = null;
/** The file as this page last read or wrote it. */
let saved = { text: "", version: "" };
let saves = 0;

/** The tab's own memory, so that after a reload its unsaved edits still belong to the file. */
export function resumes() {
  const kept = JSON.parse(sessionStorage.getItem("file") ?? "null");
  if (!fileName || kept?.fragment !== location.hash || kept.token !== localStorage.getItem("token")) return false;
  saved = kept.saved;
  return true;
}

export const nameOfFile = () => fileName;
export const fileIsEmpty = () => fileName !== null && store.fromFile && !saved.text.trim();
const isUnsaved = () => store.state.text !== saved.text;

/** @param {string} otherwise the text to start from, where the file does not exist yet */
export async function openFile(otherwise) {
  saved = await ask("file");
  await openText(saved.text.trim() ? saved.text : otherwise, { fromFile: true, anew: true });
}

function showWhere() {
  const fragment = fragmentOf(store.state.text);
  if (location.hash !== fragment) history.replaceState(null, "", fragment);
  const kept = { fragment, saved, token: localStorage.getItem("token") };
  try {
    sessionStorage.setItem("file", JSON.stringify(store.fromFile ? kept : null));
  } catch {
    sessionStorage.removeItem("file"); // it is full
  }
  byId("where").textContent = store.fromFile ? `${fileName}, ${isUnsaved() ? "not saved" : "saved"}` : "";
  byId("save").textContent = store.fromFile ? "Save" : "Save spec…";
  if (!store.fromFile) byId("banner").hidden = true;
}

function offerSpec() {
  offerFile(new Blob([store.state.text], { type: "application/toml" }), `${store.state.name || "drive"}.toml`);
}

export function save() {
  return inTurn(async () => {
    if (!store.fromFile) return offerSpec();
    saves++;
    saved = await ask("save", { text: store.state.text, version: saved.version });
    showWhere();
  }).catch((error) => (error instanceof Refused && error.status === 409 ? showConflict() : toast(messageOf(error))));
}

function showConflict() {
  const banner = byId("banner");
  if (!banner.hidden) return;
  const load = () => ask("file").then(take, (error) => toast(messageOf(error)));
  banner.replaceChildren(
    html("span", {}, `${fileName} was saved by another program, and your changes here are not in it.`),
    html("button", { click: load }, "Load the file"),
    html("button", { click: offerSpec }, "Download my version"),
  );
  banner.hidden = false;
}

/** @param {typeof saved} found */
async function take(found) {
  saved = found;
  byId("banner").hidden = true;
  await openText(found.text);
}

async function follow() {
  const before = saves;
  // An editor may remove or empty the file for a moment while it saves.
  const found = store.fromFile ? await ask("file").catch(() => null) : null;
  await settled();
  if (found?.text && store.fromFile && saves === before && found.version !== saved.version) {
    if (isUnsaved() && saved.text && found.text !== store.state.text) showConflict();
    else await take(found).catch((error) => toast(messageOf(error)));
  }
  setTimeout(follow, POLL_MS);
}

/** @param {string | null} name */
export function startFile(name) {
  fileName = name;
  onChange(showWhere);
  byId("save").addEventListener("click", save);
  if (name) setTimeout(follow, POLL_MS);
}
