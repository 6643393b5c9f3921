/** Saves the spec, and follows its file. A spec from a link or an example is never taken for that file. */

import { fragmentOf } from "./address.js";
import { byId, html, messageOf, offerFile, toast } from "./dom.js";
import { offerFrame } from "./frame.js";
import { ask, Refused } from "./server.js";
import { inTurn, onChange, replaceText, resume, store } from "./store.js";
import { sendText } from "./text.js";

/** @typedef {{text: string, version: string}} Saved */

const POLL_MS = 700;
const MOST_KEPT = 500_000; // letters of history that outlast a reload

/** @type {string | null} */
let fileName = null;
/** What the page's edits started from: the file's text and version, or a first spec where there was no file. */
let base = { text: "", version: "" };
/** The file as it was last seen. Its text is empty if it is missing or cannot be read. */
let disk = base;
let saves = 0;
/** What was last saved as a download. */
let offered = { text: "", opening: 0 };

export const nameOfFile = () => fileName;
const isGone = () => !disk.text.trim();
export const fileIsEmpty = () => fileName !== null && store.version.fromFile && isGone();
const offeredText = () => (offered.opening === store.version.opening ? offered.text : null);
export const savedText = () => (store.version.fromFile && !isGone() ? disk.text : offeredText());
const isOvertaken = () => store.version.fromFile && !isGone() && disk.version !== base.version;
const hasOwnEdits = () => ![base.text, disk.text].includes(store.version.text);

/** The tab remembers its history, so that a reload changes nothing. Resolves to whether there was one. */
export async function resumed() {
  const kept = JSON.parse(sessionStorage.getItem("session") ?? "null");
  if (kept?.fragment !== location.hash || kept.token !== localStorage.getItem("token")) return false;
  base = kept.base;
  if (fileName) disk = await look();
  await resume(kept.history);
  return true;
}

function remember() {
  const fragment = fragmentOf(store.version.text);
  if (location.hash !== fragment) history.replaceState(null, "", fragment);
  const { versions, at } = store.history;
  const reach = Math.floor(MOST_KEPT / 2 / Math.max(1, ...versions.map(({ text }) => text.length)));
  const near = { versions: versions.slice(Math.max(0, at - reach), at + reach + 1), at: Math.min(at, reach) };
  try {
    const token = localStorage.getItem("token");
    sessionStorage.setItem("session", JSON.stringify({ fragment, token, base, history: near }));
  } catch {
    sessionStorage.removeItem("session"); // it is full
  }
}

/** @param {string} otherwise the text to start from, where the file does not exist yet */
export function openFile(otherwise) {
  return inTurn(async () => {
    disk = await ask("file");
    await take(isGone() ? otherwise : disk.text, true);
  });
}

/**
 * @param {string} text
 * @param {boolean} anew
 */
async function take(text, anew) {
  const { version } = disk;
  await replaceText(text, { fromFile: true, anew });
  base = { text, version };
  showWhere();
}

function showWhere() {
  remember();
  const { fromFile, text } = store.version;
  const words = isGone() && base.version ? "gone: Save writes it again" : text === disk.text ? "saved" : "not saved";
  byId("where").textContent = fromFile ? `${fileName}, ${words}` : "";
  byId("save").textContent = fromFile ? "Save" : "Save spec…";
  byId("banner").hidden = !(isOvertaken() && hasOwnEdits());
  dispatchEvent(new Event("beltcad-file"));
}

function offerSpec() {
  offerFile(new Blob([store.version.text], { type: "application/toml" }), `${store.state.name || "drive"}.toml`);
  offerFrame();
  offered = store.version;
  showWhere();
}

export function save() {
  return inTurn(async () => {
    if (!store.version.fromFile) return offerSpec();
    try {
      base = disk = await ask("save", { text: store.version.text, version: base.version });
    } catch (error) {
      if (!(error instanceof Refused && error.status === 409)) throw error;
      disk = await look();
      toast(`It is not saved, as another program has changed ${fileName}: choose above which to keep.`);
    } finally {
      saves++;
    }
    showWhere();
  }).catch((error) => toast(messageOf(error)));
}

function saveOver() {
  byId("toast").hidden = true;
  base = { ...base, version: disk.version };
  return save();
}

/** @returns {Promise<Saved>} */
function look() {
  return ask("file").catch((error) => (error.status === 422 ? { text: "", version: "" } : disk));
}

/** @param {() => boolean} isWanted is asked in its turn, after the edits that are under way */
function load(isWanted) {
  sendText();
  return inTurn(async () => (isWanted() ? take(disk.text, false) : undefined)).catch((error) =>
    toast(messageOf(error)),
  );
}

async function follow() {
  const before = saves;
  const found = store.version?.fromFile ? await look() : null;
  if (found && saves === before) {
    const isNew = found.version !== disk.version;
    disk = found;
    if (isNew) showWhere();
    const mayFollow = () => isOvertaken() && !hasOwnEdits();
    if (mayFollow()) await load(mayFollow);
  }
  setTimeout(follow, POLL_MS);
}

/** @param {string | null} name */
export function startFile(name) {
  fileName = name;
  onChange(showWhere);
  byId("save").addEventListener("click", save);
  byId("banner").append(
    html("span", {}, `${fileName} was saved by another program, and your changes here are not in it.`),
    html("button", { click: () => load(isOvertaken) }, "Load the file"),
    html("button", { click: offerSpec }, "Download my version"),
    html("button", { click: saveOver }, "Save mine over it"),
  );
  if (name) setTimeout(follow, POLL_MS);
}
