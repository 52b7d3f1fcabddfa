// Requests to the server, and what the page's header says of them.

import { find } from "./dom.js";

/** @type {Set<object>} */
const workers = new Set();

/**
 * @param {string} path
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 */
export async function ask(path, body, signal) {
  const post = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body), signal };
  const response = await fetch(path, body && post);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @param {unknown} error */
export function describe(error) {
  const isUnreachable = error instanceof TypeError || !(error instanceof Error);
  return isUnreachable ? "The playground's server does not answer." : error.message;
}

/**
 * @param {"status" | "progress"} place The first is for saving, and the second for all other requests.
 * @param {string} text
 */
export function say(place, text, hasFailed = false) {
  const element = find(place, HTMLSpanElement);
  element.textContent = text;
  element.classList.toggle("failed", hasFailed);
}

/**
 * The page is busy as long as any of its workers is.
 * @param {object} worker
 * @param {boolean} isBusy
 */
export function setBusy(worker, isBusy) {
  if (isBusy) workers.add(worker);
  else workers.delete(worker);
  document.body.ariaBusy = String(workers.size > 0);
}
