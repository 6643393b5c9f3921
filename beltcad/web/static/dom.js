/** Builds elements. Text only ever goes in as text, so no name can become markup. */

/** @typedef {Node | string | null | false | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes a function listens to the event of its name
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  element.append(...present(children));
  return element;
}

/** @param {Child[]} children */
export function present(children) {
  return /** @type {(Node | string)[]} */ (children.filter(Boolean));
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
export function inputById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * Replaces an element's content, and gives the focus back to the child with the same data-focus, or else to another.
 * @param {Element} element
 * @param {...Child} children
 */
export function refill(element, ...children) {
  keepingFocus(element, () => element.replaceChildren(...present(children)));
}

/**
 * @param {Element} element
 * @param {() => void} change
 */
export function keepingFocus(element, change) {
  const focused = element.contains(document.activeElement) && document.activeElement?.getAttribute("data-focus");
  change();
  if (!focused || element.contains(document.activeElement)) return;
  const again =
    element.querySelector(`[data-focus="${CSS.escape(focused)}"]:not(:disabled)`) ??
    element.querySelector('[aria-pressed="true"], [data-focus]');
  if (again instanceof HTMLElement || again instanceof SVGElement) again.focus({ preventScroll: true });
}

/** @param {Child[][]} rows the first is the heading */
export function table([heading, ...rows]) {
  const head = html("thead", {}, html("tr", {}, ...heading.map((cell) => html("th", { scope: "col" }, cell))));
  const body = rows.map((row) => html("tr", {}, ...row.map((cell) => html("td", {}, cell))));
  return html("table", {}, head, html("tbody", {}, ...body));
}

/** @param {string} source a drawing by the server, which has escaped its texts */
export function drawing(source) {
  const named = source.replace(/^<svg(?! xmlns)/, '<svg xmlns="http://www.w3.org/2000/svg"');
  return new DOMParser().parseFromString(named, "image/svg+xml").documentElement;
}

/** @param {unknown} error */
export function messageOf(error) {
  const words = error instanceof Error ? error.message : String(error);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

const LONGEST_CLICK_MS = 2000;
let clicking = Promise.resolve();

// To press a button ends the typing in a field. The answer to that must not replace the button before it is let go.
addEventListener("pointerdown", ({ target }) => {
  if (!(target instanceof Element && target.closest("button, summary, input[type=checkbox]"))) return;
  clicking = new Promise((resolve) => {
    addEventListener("pointerup", () => setTimeout(resolve), { once: true });
    setTimeout(resolve, LONGEST_CLICK_MS);
  });
});

export const clickIsOver = () => clicking;

let toastTimer = 0;

/** @param {string} words */
export function toast(words) {
  const element = byId("toast");
  element.textContent = words;
  element.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.hidden = true), 3000 + 40 * words.length);
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function offerFile(blob, name) {
  const address = URL.createObjectURL(blob);
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** @param {string} id */
export function dialogById(id) {
  const dialog = /** @type {HTMLDialogElement} */ (byId(id));
  dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
  return dialog;
}
