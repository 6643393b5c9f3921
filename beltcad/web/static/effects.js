/** Words for what an edit has changed beside the thing that the user went for. */

/** @import { Action } from "./store.js" */
/** @import { Field, State } from "./types.js" */
/** @typedef {Action & {stage: number, index: number}} Done */

const MOVED_MM = 0.05;

/**
 * The keys that an action is meant to set, or whose paths it moves.
 * @param {Done} action
 */
function ownKeys({ kind, how }) {
  if (["drop", "step"].includes(kind)) return /at_mm|target|obstacle/;
  if (kind !== "arrange") return /^$/;
  return ["slide", "pivot", "none"].includes(String(how))
    ? /at_mm|slide_to|pivot_mm|swing|target/
    : /pulley|target|shaft/;
}

/**
 * Which other keys it had to fix or let go.
 * @param {State} before
 * @param {State} after
 * @param {Done} action
 * @param {Record<string, Field>} fields
 */
function otherKeys(before, after, action, fields) {
  const isSame = before.kind === after.kind && before.stages.length === after.stages.length;
  if (!isSame || ["cure", "add", "discard"].includes(action.kind)) return [];
  const only = (/** @type {State} */ has, /** @type {State} */ lacks) =>
    Object.keys(has.given).filter((key) => key !== action.path && !(key in lacks.given) && !ownKeys(action).test(key));
  const labels = (/** @type {string[]} */ keys) =>
    [...new Set(keys.map((key) => `“${fields[key.replace(/^stage\[\d\]\.|\[\d+\]/g, "")].label}”`))].join(", ");
  const [fixed, freed] = [only(after, before), only(before, after)];
  const isUnsprung = action.kind === "arrange" && freed.some((key) => key.includes(".spring_"));
  return [
    fixed.length && `Now fixed: ${labels(fixed)}.`,
    freed.length && `No longer fixed: ${labels(freed)}.`,
    isUnsprung && "The take-up has no spring now: give it one again under More.",
  ];
}

/**
 * Where beltcad has chosen anew after an edit that does not look like one of the drive.
 * @param {State} before
 * @param {State} after
 * @param {Done} action
 */
function newChoice(before, after, { kind, stage, index }) {
  const belts = (/** @type {State} */ own) => own.stages.map((each) => each.tiles[0]?.value).join(", ");
  const obstacles = (/** @type {State} */ own) => String(own.stages[0].scene?.obstacles.map((each) => each.path));
  const [old, now] = [before, after].map((own) => own.stages[stage]);
  const [oldTakeUp, takeUp] = [old, now].map((own) => own?.take_up && own.pulleys[own.take_up.index]);
  const isOfAnother = ["drop", "step", "type"].includes(kind) && now?.take_up?.index !== index;
  if (before.status === "wrong" || after.status === "wrong") return "";
  if (before.units !== after.units)
    return `Shafts, bores and keys that beltcad chooses are now ${after.units === "in" ? "inch" : "metric"} sizes. Yours stay.`;
  if (takeUp && oldTakeUp && takeUp !== oldTakeUp && now.pulleys.includes(oldTakeUp))
    return `The take-up is now ${takeUp}, and no longer ${oldTakeUp}.`;
  if (takeUp && oldTakeUp && isOfAnother && old.scene?.track !== now.scene?.track)
    return `The slide of ${takeUp} is laid anew, so that the belt can still be fitted and tensioned.`;
  if (obstacles(before) !== obstacles(after) && belts(before) !== belts(after))
    return `Among these obstacles beltcad chooses another drive: ${belts(after)}.`;
  return "";
}

/**
 * What else a pulley or a stage has taken with it.
 * @param {State} before
 * @param {State} after
 * @param {Done} action
 */
function afterRemoval(before, after, { how, stage, index }) {
  if (how !== "remove" && how !== "remove-stage") return [];
  const shafts = before.machine.names.shaft.filter((name) => !after.machine.names.shaft.includes(name));
  const old = how === "remove" ? before.stages[stage].scene?.wheels.toSpliced(index, 1) : undefined;
  const now = after.stages[stage];
  const moved = now?.scene?.wheels.find(
    ({ at }, n) => old && !now.take_up && Math.hypot(at[0] - old[n].at[0], at[1] - old[n].at[1]) > MOVED_MM,
  );
  return [
    shafts.length && `Removed with it: ${shafts.join(", ")}.`,
    moved && `${moved.name} has moved to where a stock belt fits. Type its “Position” to put it back.`,
  ];
}

/**
 * @param {State} before
 * @param {State} after
 * @param {Done} action
 * @param {Record<string, Field>} fields
 */
export function sideEffects(before, after, action, fields) {
  const words = [
    newChoice(before, after, action),
    ...afterRemoval(before, after, action),
    ...otherKeys(before, after, action, fields),
  ];
  return words.filter(Boolean).join(" ");
}
