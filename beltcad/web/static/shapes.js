/**
 * A picture as plain values, and the elements that follow it. Only what has changed is touched: new elements would each
 * need their style, their text's shape and the focus again, which a drag has no time for.
 */

import { keepingFocus, svg } from "./dom.js";

/** @import { XY } from "./types.js" */

/**
 * @typedef {Record<string, string | number | false | null | undefined>} Attributes
 * @typedef {{tag: string, attributes: Attributes, content: Shape[] | string}} Shape
 * @typedef {Shape | false | null | undefined | "" | 0} Maybe
 */

/** @type {WeakMap<Element, Shape[]>} */
const shown = new WeakMap();

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {...Maybe} children
 * @returns {Shape}
 */
export function shape(tag, attributes, ...children) {
  return { tag, attributes, content: children.filter((each) => !!each) };
}

/**
 * It stands on whole pixels, so that it is sharp, and stays still while what it belongs to barely moves.
 * @param {XY} at
 * @param {string} words
 * @param {string} [kind] its class
 * @param {number} [turnDeg] clockwise
 * @returns {Shape}
 */
export function text([x, y], words, kind, turnDeg) {
  const transform = `translate(${Math.round(x)} ${Math.round(y)})${turnDeg ? ` rotate(${turnDeg})` : ""}`;
  return { tag: "text", attributes: { class: kind, transform }, content: words };
}

/**
 * @param {string} words
 * @returns {Shape}
 */
export const title = (words) => ({ tag: "title", attributes: {}, content: words });

/**
 * @param {Element} element whose content nothing else changes
 * @param {Shape[]} shapes
 */
export function redraw(element, shapes) {
  keepingFocus(element, () => followAll(element, shown.get(element) ?? [], shapes));
  shown.set(element, shapes);
}

/**
 * @param {Shape} own
 * @returns {Element}
 */
function made({ tag, attributes, content }) {
  return svg(tag, attributes, ...(typeof content === "string" ? [content] : content.map(made)));
}

/**
 * @param {Element} parent
 * @param {Shape[]} old
 * @param {Shape[]} fresh
 */
function followAll(parent, old, fresh) {
  if (!old.length && !fresh.length) return;
  const elements = [...parent.children];
  fresh.forEach((each, n) => (old[n] ? follow(elements[n], old[n], each) : parent.append(made(each))));
  for (const spare of elements.slice(fresh.length)) spare.remove();
}

/**
 * @param {Element} element
 * @param {Shape} old
 * @param {Shape} fresh
 */
function follow(element, old, fresh) {
  // The focus must not stay with an element that now stands for something else.
  if (old.tag !== fresh.tag || old.attributes["data-focus"] !== fresh.attributes["data-focus"]) {
    return element.replaceWith(made(fresh));
  }
  for (const name in { ...old.attributes, ...fresh.attributes }) {
    const value = fresh.attributes[name];
    if (value === old.attributes[name]) continue;
    if (value || value === 0) element.setAttribute(name, String(value));
    else element.removeAttribute(name);
  }
  if (typeof fresh.content !== "string") followAll(element, /** @type {Shape[]} */ (old.content), fresh.content);
  else if (fresh.content !== old.content) element.textContent = fresh.content;
}
