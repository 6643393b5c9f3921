/** The spec that is open, its history, and what is selected. Changes go to the server one after another. */

import { messageOf, toast } from "./dom.js";
import { ask } from "./server.js";

/** @import { Field, State } from "./types.js" */

const MOST_UNDONE = 200;

export const store = {
  state: /** @type {State} */ (/** @type {unknown} */ (null)),
  fields: /** @type {Record<string, Field>} */ ({}),
  stage: 0,
  index: 1,
  /** Whether the text is that of the file which the designer was started with. */
  fromFile: false,
  /** Goes up with each spec that is opened, as against edited. */
  opening: 0,
};

/** @typedef {{text: string, fromFile: boolean}} Version */
const past = /** @type {Version[]} */ ([]);
const future = /** @type {Version[]} */ ([]);
const listeners = /** @type {(() => void)[]} */ ([]);
let queue = Promise.resolve();
let waiting = 0;

/** @param {() => void} listener is called after each change of the state or the selection */
export function onChange(listener) {
  listeners.push(listener);
}

export function currentStage() {
  return store.state.stages[store.stage];
}

/** What every request about the open spec starts with. */
export function about() {
  return { text: store.state.text, from_file: store.fromFile, stage: store.stage, index: store.index };
}

/**
 * @param {number} stage
 * @param {number} index
 */
export function select(stage, index) {
  store.stage = Math.min(stage, store.state.stages.length - 1);
  store.index = Math.max(0, Math.min(index, currentStage().pulleys.length - 1));
  for (const listener of listeners) listener();
}

/** Resolves once the changes that are under way have been shown. */
export const settled = () => queue;

/** @param {() => Promise<void>} work */
export function inTurn(work) {
  document.body.ariaBusy = String(++waiting > 0);
  const done = queue.then(work).finally(() => (document.body.ariaBusy = String(--waiting > 0)));
  queue = done.catch(() => {});
  return done;
}

/**
 * @param {State} state
 * @param {boolean} fromFile
 * @param {Version[] | null} history gets the version that is left
 */
function show(state, fromFile, history) {
  if (history && store.state && (state.text !== store.state.text || fromFile !== store.fromFile)) {
    history.push({ text: store.state.text, fromFile: store.fromFile });
    history.splice(0, history.length - MOST_UNDONE);
  }
  Object.assign(store, { state, fromFile });
  select(store.stage, store.index);
}

/**
 * Says which other keys an action had to fix or let go.
 * @param {State} before
 * @param {State} after
 * @param {{kind?: string, path?: string}} action
 */
function tellSideEffects(before, after, { kind, path }) {
  if (kind === "cure" || before.kind !== after.kind || before.stages.length !== after.stages.length) return;
  // A pulley's paths move with its place in the list, and a drag is meant to set places.
  const unremarkable = kind === "arrange" ? /pulley|target/ : kind === "drop" ? /at_mm|target/ : /^$/;
  const labels = (/** @type {State} */ has, /** @type {State} */ lacks) => {
    const own = Object.keys(has.given).filter(
      (key) => key !== path && !(key in lacks.given) && !unremarkable.test(key),
    );
    return [...new Set(own.map((key) => store.fields[key.replace(/^stage\[\d\]\.|\[\d+\]/g, "")].label))].join(", ");
  };
  const [fixed, freed] = [labels(after, before), labels(before, after)];
  const words = [fixed && `Now fixed: ${fixed}.`, freed && `No longer fixed: ${freed}.`].filter(Boolean).join(" ");
  if (words) toast(words);
}

/**
 * Rejects with the server's words if it cannot be done, and then nothing changes.
 * @param {object} action
 */
export function act(action) {
  const { stage, index } = store;
  return inTurn(async () => {
    const state = await ask("solve", { ...about(), action: { stage, index, ...action } });
    future.length = 0;
    tellSideEffects(store.state, state, action);
    show(state, store.fromFile, past);
  });
}

/**
 * The same, where no field can show a refusal. Resolves to whether it was done.
 * @param {object} action
 */
export function tryTo(action) {
  return act(action).then(
    () => true,
    (error) => (toast(messageOf(error)), false),
  );
}

/**
 * @param {string} text
 * @param {{fromFile?: boolean, anew?: boolean}} how `anew` is another spec, not an edit of this one
 */
export function openText(text, { fromFile = store.fromFile, anew = false } = {}) {
  return inTurn(async () => {
    const state = await ask("solve", { text, from_file: fromFile });
    if (anew) Object.assign(store, { stage: 0, index: 1, opening: store.opening + 1 });
    future.length = 0;
    show(state, fromFile, past);
  });
}

/**
 * @param {Version[]} from
 * @param {Version[]} to
 */
function travel(from, to) {
  return inTurn(async () => {
    const version = from.at(-1);
    if (!version) return;
    const state = await ask("solve", { text: version.text, from_file: version.fromFile });
    from.pop();
    show(state, version.fromFile, to);
  }).catch((error) => toast(messageOf(error)));
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);
export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;
