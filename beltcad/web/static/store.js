/**
 * The one spec that is open, and its one history. All else that the page shows is derived from the present version.
 * Changes go to the server one after another.
 */

import { clickIsOver, messageOf, toast } from "./dom.js";
import { sideEffects } from "./effects.js";
import { ask } from "./server.js";

/** @import { Field, State } from "./types.js" */

/**
 * @typedef {object} Version
 * @property {string} text
 * @property {boolean} fromFile whether it belongs to the file that the designer was started with
 * @property {boolean[]} locks for each stage, whether edits must keep its belt
 * @property {number} opening differs for each spec that was opened, as against edited
 *
 * @typedef {{versions: Version[], at: number}} History
 * @typedef {{kind: string, [more: string]: unknown}} Action
 */

const MOST_VERSIONS = 200;

/** @type {History} */
let history = { versions: [], at: -1 };
let lifetime = new AbortController();

export const store = {
  /** The server's answer for the present version. */
  state: /** @type {State} */ (/** @type {unknown} */ (null)),
  fields: /** @type {Record<string, Field>} */ ({}),
  stage: 0,
  index: 1,
  get version() {
    return history.versions[history.at];
  },
  get history() {
    return history;
  },
  /** The tag of the present spec: it is aborted once there is another. Keep it with whatever you ask about the spec. */
  get tag() {
    return lifetime.signal;
  },
};

const listeners = /** @type {(() => void)[]} */ ([]);
let queue = Promise.resolve();
let waiting = 0;

/** @param {() => void} listener is called after each change of the version or the selection */
export function onChange(listener) {
  listeners.push(listener);
}

export function currentStage() {
  return store.state.stages[store.stage];
}

/** @param {number} stage */
export function isLocked(stage) {
  return Boolean(store.version.locks[stage]);
}

/** What every request about the open spec starts with. */
export function about() {
  return { text: store.version.text, from_file: store.version.fromFile, stage: store.stage, index: store.index };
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

/** Resolves once no change is under way. */
export async function settled() {
  while (waiting) await queue;
}

/** @param {() => Promise<void>} work */
export function inTurn(work) {
  document.body.ariaBusy = String(++waiting > 0);
  const done = queue.then(work).finally(() => (document.body.ariaBusy = String(--waiting > 0)));
  queue = done.catch(() => {});
  return done;
}

/**
 * @param {{text: string, fromFile: boolean}} version
 * @param {Action} [action]
 * @returns {Promise<State>}
 */
async function solve({ text, fromFile }, action) {
  const state = await ask("solve", { text, from_file: fromFile, action });
  await clickIsOver();
  return state;
}

/**
 * The only place where the spec changes.
 * @param {History} next
 * @param {State} state the answer for its present version
 */
function show(next, state) {
  const [before, after, old] = [store.version, next.versions[next.at], lifetime];
  [history, store.state] = [next, state];
  if (before?.opening !== after.opening) Object.assign(store, { stage: 0, index: 1 });
  if (before?.text !== after.text || before.fromFile !== after.fromFile || before.opening !== after.opening) {
    lifetime = new AbortController();
    old.abort();
  }
  select(store.stage, store.index);
}

/**
 * Adds a version after the present one, unless nothing has changed.
 * @param {State} state
 * @param {Partial<Version>} changes
 */
function commit(state, changes) {
  const version = { ...store.version, text: state.text, ...changes };
  // A lock holds only while the spec gives the belt.
  version.locks = state.stages.map((stage, n) => Boolean(version.locks[n]) && stage.gives_belt);
  if (JSON.stringify(version) === JSON.stringify(store.version)) return show(history, state);
  const versions = [...history.versions.slice(0, history.at + 1), version].slice(-MOST_VERSIONS);
  show({ versions, at: versions.length - 1 }, state);
}

/**
 * Rejects with the server's words if it cannot be done, and then nothing changes.
 * @param {Action | (() => Action)} wanted a function is called in its turn, and so sees the edits before it
 */
export function act(wanted) {
  const selected = { stage: store.stage, index: store.index };
  return inTurn(async () => {
    const action = { ...selected, ...(typeof wanted === "function" ? wanted() : wanted) };
    const state = await solve(store.version, { ...action, locked: isLocked(action.stage) });
    const words = sideEffects(store.state, state, action, store.fields);
    if (words) toast(words);
    const locks = [...store.version.locks];
    if (action.kind === "lock") locks[action.stage] = true;
    if (action.kind === "arrange" && state.stages.length < locks.length) locks.splice(action.stage, 1);
    commit(state, { locks });
  });
}

/**
 * The same, where no field can show a refusal. Resolves to whether it was done.
 * @param {Action | (() => Action)} wanted
 */
export function tryTo(wanted) {
  return act(wanted).then(
    () => true,
    (error) => (toast(messageOf(error)), false),
  );
}

/** @param {number} stage keeps the length that the spec gives */
export function unlock(stage) {
  return inTurn(async () => commit(store.state, { locks: store.version.locks.with(stage, false) }));
}

/**
 * For work that has its turn already.
 * @param {string} text
 * @param {{fromFile?: boolean, anew?: boolean, locks?: boolean[]}} how `anew` is another spec, not an edit of this one
 */
export async function replaceText(
  text,
  { fromFile = store.version.fromFile, anew = false, locks = store.version?.locks } = {},
) {
  const state = await solve({ text, fromFile });
  if (!anew) return commit(state, { fromFile, locks });
  const opening = 1 + Math.max(0, ...history.versions.map((each) => each.opening));
  commit(state, { fromFile, opening, locks: state.stages.map((stage) => stage.take_up !== null) });
}

/**
 * @param {string} text
 * @param {{fromFile?: boolean, anew?: boolean}} [how]
 */
export function openText(text, how) {
  return inTurn(() => replaceText(text, how));
}

/** @param {History} kept from before a reload */
export function resume(kept) {
  return inTurn(async () => show(kept, await solve(kept.versions[kept.at])));
}

/** @param {number} steps */
function travel(steps) {
  return inTurn(async () => {
    const at = history.at + steps;
    if (history.versions[at]) show({ ...history, at }, await solve(history.versions[at]));
  }).catch((error) => toast(messageOf(error)));
}

export const undo = () => travel(-1);
export const redo = () => travel(1);
export const canUndo = () => history.at > 0;
export const canRedo = () => history.at < history.versions.length - 1;
