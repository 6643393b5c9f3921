/** Requests to the designer's own server. */

/** @import { Progress } from "./types.js" */

const GONE = "beltcad does not answer: start `beltcad serve` again. This address holds your spec, so nothing is lost";

// The token leaves the address, so that a link can be shared.
const given = new URLSearchParams(location.search).get("token");
if (given) {
  localStorage.setItem("token", given);
  history.replaceState(null, "", location.pathname + location.hash);
}

export class Refused extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} name
 * @param {object} [body] a file goes as it is, and anything else as JSON
 * @param {AbortSignal} [signal]
 */
async function request(name, body, signal) {
  const response = await fetch(`/api/${name}`, {
    method: body ? "POST" : "GET",
    headers: { authorization: `Bearer ${localStorage.getItem("token")}` },
    body: body instanceof Blob ? body : JSON.stringify(body),
    signal,
    cache: "no-store",
  }).catch(gone);
  if (response.ok) return response;
  const isJson = response.headers.get("content-type") === "application/json";
  throw new Refused(isJson ? (await response.json()).error : await response.text(), response.status);
}

/**
 * @param {Error} error
 * @returns {never}
 */
function gone(error) {
  throw error.name === "AbortError" ? error : new Refused(GONE, 0);
}

/**
 * @param {string} name
 * @param {object} [body]
 * @returns {Promise<any>}
 */
export async function ask(name, body) {
  return (await request(name, body)).json();
}

/**
 * Work in a worker. To abort the request cancels it.
 * @param {string} name
 * @param {object} body
 * @param {AbortSignal} signal
 * @param {(progress: Progress) => void} [onProgress]
 * @returns {Promise<any>}
 */
export async function order(name, body, signal, onProgress) {
  const stream = /** @type {ReadableStream} */ ((await request(name, body, signal)).body);
  const reader = stream.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (;;) {
    const { value, done } = await reader.read().catch(gone);
    if (done) throw new Refused(GONE, 0);
    const lines = value.split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? "";
    for (const message of lines.map((line) => JSON.parse(line))) {
      if ("error" in message) throw new Refused(message.error, 422);
      if ("result" in message) return message.result;
      onProgress?.(message.progress);
    }
  }
}
