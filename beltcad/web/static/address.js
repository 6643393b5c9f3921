/** The spec after the # of the address, as base64url of its UTF-8. The browser never sends that part anywhere. */

/** @param {string} text */
export function fragmentOf(text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
  return `#spec=${btoa(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** @param {string} base64 */
export function bytesOf(base64) {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/**
 * Null where the address holds no spec.
 * @param {string} address
 */
export function textIn(address) {
  const packed = address.trim().split("#spec=")[1];
  if (packed === undefined) return null;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytesOf(packed.replaceAll("-", "+").replaceAll("_", "/")));
  } catch {
    throw new Error("the link is damaged: ask for it again, in one piece");
  }
}
