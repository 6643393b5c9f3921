/** "What is this pulley?", from a STEP file or from caliper readings. */

import { byId, dialogById, html, inputById, messageOf, refill, table } from "./dom.js";
import { ask, order } from "./server.js";
import { openText, store } from "./store.js";

const dialog = dialogById("identify-dialog");
let controller = new AbortController();

/**
 * @param {string} kind
 * @param {string} words
 * @param {...import("./dom.js").Child} more
 */
function say(kind, words, ...more) {
  refill(byId("recognised"), html("p", { class: `verdict ${kind}` }, words), ...more);
}

/** @param {(signal: AbortSignal) => Promise<any>} asking */
async function recognise(asking) {
  controller.abort();
  const { signal } = (controller = new AbortController());
  say("working", "Measuring…");
  try {
    const found = await asking(signal);
    if (signal.aborted) return;
    const text = found.replacement + (store.state.units === "in" ? '\n[drawing]\nunits = "in"\n' : "");
    const click = () => openText(text, { fromFile: false, anew: true }).then(() => dialog.close());
    say(
      found.replacement ? "ok" : "warning",
      found.verdict,
      found.table.length > 0 && html("div", { class: "wide", tabindex: 0 }, table(found.table)),
      ...found.notes.map((/** @type {string} */ note) => html("p", {}, note)),
      found.replacement &&
        html("div", { class: "line end" }, html("button", { class: "primary", click }, "Design its replacement")),
    );
  } catch (error) {
    if (!signal.aborted) say("failed", `${messageOf(error)}.`);
  }
}

function open() {
  for (const input of byId("calipers").querySelectorAll("input")) {
    input.placeholder = input.name === "teeth" ? "" : store.state.units;
  }
  if (!dialog.open) dialog.showModal();
}

/** @param {File} file */
export function inspectDropped(file) {
  open();
  return recognise((signal) => order(`inspect?units=${store.state.units}`, file, signal));
}

export function startIdentify() {
  byId("identify").addEventListener("click", open);
  dialog.addEventListener("close", () => controller.abort());
  inputById("step-file").addEventListener("change", () => {
    for (const file of inputById("step-file").files ?? []) inspectDropped(file);
  });
  byId("calipers").addEventListener("submit", (event) => {
    event.preventDefault();
    const readings = Object.fromEntries(new FormData(/** @type {HTMLFormElement} */ (event.target)));
    recognise(() => ask("identify", { readings, units: store.state.units }));
  });
}
