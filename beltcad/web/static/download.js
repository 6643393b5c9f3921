/** Builds the parts, shows what was measured, and hands over the zip. */

import { bytesOf } from "./address.js";
import { byId, dialogById, html, inputById, messageOf, offerFile, refill, table } from "./dom.js";
import { order } from "./server.js";
import { about, settled, store } from "./store.js";

const dialog = dialogById("download-dialog");
let controller = new AbortController();

/**
 * @param {string} kind
 * @param {string} words
 * @param {...import("./dom.js").Child} more
 */
function say(kind, words, ...more) {
  refill(byId("outcome"), html("p", { class: `verdict ${kind}` }, words), ...more);
}

/** @param {string[]} lines */
const list = (lines) => html("ul", {}, ...lines.map((line) => html("li", {}, line)));

/** @param {boolean} isWorking */
function showButtons(isWorking) {
  const { status, overloaded } = store.state;
  const button = inputById("build");
  button.textContent = overloaded ? "Build it all the same, marked as overloaded" : "Build and download";
  button.disabled = isWorking || ((status === "failed" || status === "wrong") && !overloaded);
  byId("cancel-build").hidden = !isWorking;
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
  const { signal } = (controller = new AbortController());
  const progress = (/** @type {import("./types.js").Progress} */ { words, share }) =>
    say("working", `${words}…`, html("progress", { value: share, "aria-label": "Progress of the build" }));
  showButtons(true);
  progress({ words: "Starting", share: 0 });
  try {
    deliver(
      await order("build", { ...about(), formats: formats.join(), force: store.state.overloaded }, signal, progress),
    );
  } catch (error) {
    say("failed", signal.aborted ? "Cancelled." : `${messageOf(error)}.`);
  }
  showButtons(false);
  if (!dialog.open && !signal.aborted) dialog.showModal();
}

async function open() {
  await settled();
  // A build goes on while its dialog is closed.
  if (byId("cancel-build").hidden) {
    const { status, findings } = store.state;
    const failures = findings
      .filter((each) => each.status === "failed")
      .map((each) => `${each.subject}: ${each.message}`);
    if (failures.length)
      say("failed", status === "wrong" ? "Mend the spec first:" : "It does not work as it is:", list(failures));
    else refill(byId("outcome"));
    showButtons(false);
  }
  dialog.showModal();
  byId("build").focus();
}

export function startDownload() {
  byId("download").addEventListener("click", open);
  byId("build").addEventListener("click", build);
  byId("cancel-build").addEventListener("click", () => controller.abort());
}
