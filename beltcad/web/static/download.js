/** Builds the parts, shows what was measured, and hands over the zip. */

import { bytesOf } from "./address.js";
import { byId, dialogById, html, inputById, messageOf, offerFile, refill, table, toast } from "./dom.js";
import { order } from "./server.js";
import { about, onChange, settled, store } from "./store.js";
import { sendText } from "./text.js";

const dialog = dialogById("download-dialog");
let controller = new AbortController();
let isWorking = false;
/** The tag of the spec that the dialog's words are about. */
let saidOf = AbortSignal.abort();

/**
 * @param {string} kind
 * @param {string} words
 * @param {...import("./dom.js").Child} more
 */
function say(kind, words, ...more) {
  saidOf = store.tag;
  refill(byId("outcome"), html("p", { class: `verdict ${kind}` }, words), ...more);
  if (!dialog.open && kind !== "working") toast(words);
}

/** @param {string[]} lines */
const list = (lines) => html("ul", {}, ...lines.map((line) => html("li", {}, line)));

function showButtons() {
  const { status, overloaded } = store.state;
  const button = inputById("build");
  button.textContent = overloaded ? "Build it all the same, marked as overloaded" : "Build and download";
  const hasFocus = [button, byId("cancel-build")].some((each) => each === document.activeElement);
  button.disabled = isWorking || ((status === "failed" || status === "wrong") && !overloaded);
  byId("cancel-build").hidden = !isWorking;
  if (hasFocus) (isWorking ? byId("cancel-build") : button).focus();
}

/** @param {any} built */
function deliver(built) {
  if (!built.zip)
    return say("failed", "The files do not agree with the calculation, so you do not get them.", list(built.failures));
  const blob = new Blob([bytesOf(built.zip)], { type: "application/zip" });
  offerFile(blob, built.name);
  const measured = built.table.some((/** @type {string[]} */ row) => row[0] !== "build");
  const checks = measured
    ? `All ${built.checks} checks agree with the calculation.`
    : "Nothing was measured: that needs STEP, STL or DXF.";
  say(
    built.forced || !measured ? "warning" : "ok",
    `${checks}${built.forced ? " The drive is overloaded, and its files say so." : ""}`,
    html(
      "p",
      {},
      html("button", { class: "link", click: () => offerFile(blob, built.name) }, built.name),
      ` holds ${built.files} files.`,
    ),
    measured &&
      html("div", { class: "wide", tabindex: 0 }, table([["File", "Checks", "Largest error"], ...built.table])),
  );
}

async function build() {
  const formats = [...byId("formats").querySelectorAll("input")].filter((box) => box.checked).map((box) => box.value);
  if (!formats.length) return say("failed", "Choose at least one kind of file.");
  isWorking = true;
  showButtons();
  controller = new AbortController();
  await settled();
  const { tag } = store;
  const signal = AbortSignal.any([tag, controller.signal]);
  const progress = (/** @type {import("./types.js").Progress} */ { words, share }) =>
    say("working", `${words}…`, html("progress", { value: share, "aria-label": "Progress of the build" }));
  progress({ words: "Starting", share: 0 });
  try {
    const asked = { ...about(), formats: formats.join(), force: store.state.overloaded };
    const built = await order("build", asked, signal, progress);
    // An edit that is under way makes these the files of an older spec.
    sendText();
    await settled();
    signal.throwIfAborted();
    deliver(built);
  } catch (error) {
    if (tag.aborted) say("warning", "The spec has changed, so its build was stopped. Build it again.");
    else say("failed", signal.aborted ? "Cancelled." : `${messageOf(error)}.`);
  }
  isWorking = false;
  showButtons();
}

/** Takes away what was said of an older spec, and says what keeps this one from being built. */
function update() {
  showButtons();
  if (isWorking || !saidOf.aborted) return;
  const { status, findings } = store.state;
  const failures = findings
    .filter((each) => each.status === "failed")
    .map((each) => `${each.subject}: ${each.message}`);
  const words = status === "wrong" ? "Mend the spec first:" : "It does not work as it is:";
  refill(byId("outcome"), ...(failures.length ? [html("p", { class: "verdict failed" }, words), list(failures)] : []));
}

async function open() {
  await settled();
  if (!dialog.open) dialog.showModal();
  byId(isWorking ? "cancel-build" : "build").focus();
}

export function startDownload() {
  onChange(update);
  byId("download").addEventListener("click", open);
  byId("build").addEventListener("click", build);
  byId("cancel-build").addEventListener("click", () => controller.abort());
}
