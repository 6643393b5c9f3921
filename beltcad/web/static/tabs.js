/** The views in the middle. Only the one that is seen is kept up to date. */

import { byId, html, messageOf, present } from "./dom.js";
import { order } from "./server.js";
import { about, onChange, store } from "./store.js";

/** @type {Record<string, () => void>} */
let views = {};
let current = "layout";
let opening = 0;

/**
 * Words over a view. Empty ones take it away.
 * @param {string} view
 * @param {string} words
 * @param {string} kind
 * @param {Node | null} more
 */
export function notify(view, words, kind = "", more = null) {
  const notice = /** @type {HTMLElement} */ (byId(view).querySelector(":scope > .notice"));
  if (!words && notice.hidden) return;
  notice.replaceChildren(...present([words, more]));
  notice.className = `notice ${kind}`;
  notice.hidden = !words;
}

/** A view that a worker makes. A newer spec or a newer request cancels it, and its old content cannot be used. */
export class Ordered {
  /**
   * @param {string} view
   * @param {string} name of the request
   * @param {string} working
   * @param {(result: any, tag: AbortSignal) => unknown} show gets the tag of the spec that the result belongs to
   */
  constructor(view, name, working, show) {
    this.view = view;
    this.name = name;
    this.working = working;
    this.show = show;
    this.asked = "";
    this.controller = new AbortController();
    this.tag = AbortSignal.abort();
  }

  /**
   * @param {string | null} obstacle why it cannot be made now
   * @param {object} options
   * @param {() => object} extras of the request, which do not change the result
   */
  async update(obstacle, options = {}, extras = () => ({})) {
    const [asked, { tag }] = [JSON.stringify(options), store];
    if (asked === this.asked && tag === this.tag) return;
    Object.assign(this, { asked, tag });
    this.controller.abort();
    const signal = AbortSignal.any([tag, (this.controller = new AbortController()).signal]);
    const panel = byId(this.view);
    panel.classList.add("stale");
    panel.ariaBusy = String(!obstacle);
    signal.addEventListener("abort", () => (panel.ariaBusy = "false"));
    notify(this.view, obstacle ?? this.working, obstacle ? "" : "working");
    if (obstacle) return;
    try {
      const result = await order(this.name, { ...about(), ...options, ...extras() }, signal);
      if (signal.aborted) return;
      notify(this.view, "");
      await this.show(result, tag);
      if (signal.aborted) return;
      panel.classList.remove("stale");
    } catch (error) {
      if (signal.aborted) return;
      this.asked = "";
      const again = html("button", { click: () => this.update(obstacle, options, extras) }, "Try again");
      notify(this.view, `${messageOf(error)}.`, "failed", again);
    }
    panel.ariaBusy = "false";
  }
}

export function withoutParts() {
  return store.state.has_parts ? null : "There are no parts to show until what has failed is mended.";
}

/** @param {string} name */
export function showView(name) {
  current = name;
  for (const each of Object.keys(views)) {
    byId(each).hidden = each !== name;
    byId(`tab-${each}`).ariaSelected = String(each === name);
    byId(`tab-${each}`).tabIndex = each === name ? 0 : -1;
  }
  views[name]();
}

function update() {
  const { kind, readable } = store.state;
  if (opening !== store.version.opening && current === "layout")
    current = !readable ? "text" : kind === "pulley" ? "sheets" : current;
  opening = store.version.opening;
  byId("tab-shafts").hidden = !store.state.machine.names.shaft.length;
  showView(byId(`tab-${current}`).hidden ? "layout" : current);
}

/** @param {Record<string, () => void>} given each view's update, in the order of the tabs */
export function startTabs(given) {
  views = given;
  const names = Object.keys(views);
  for (const name of names)
    byId(`tab-${name}`).addEventListener("click", ({ detail }) => {
      showView(name);
      if (detail) byId(`tab-${name}`).blur(); // after a click, the arrow keys are for the view
    });
  byId("tabs").addEventListener("keydown", (event) => {
    const shown = names.filter((name) => !byId(`tab-${name}`).hidden);
    const way = { ArrowLeft: shown.length - 1, ArrowRight: 1 }[event.key];
    if (!way) return;
    showView(shown[(shown.indexOf(current) + way) % shown.length]);
    byId(`tab-${current}`).focus();
  });
  onChange(update);
}
