// Finding and making elements. Users' text gets into the page only as `textContent`.

/** @typedef {{ start: number, end: number }} Span */

/**
 * The element with an id, which must be of a type.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 */
export function make(tag, text = "", className = "") {
  const element = document.createElement(tag);
  element.textContent = text;
  if (className) element.className = className;
  return element;
}

/**
 * Scrolls a box until a child of it shows. Unlike `scrollIntoView`, this leaves the page where it is.
 * @param {HTMLElement} box
 * @param {HTMLElement} child
 */
export function reveal(box, child) {
  const outer = box.getBoundingClientRect();
  const inner = child.getBoundingClientRect();
  if (inner.top < outer.top || inner.top + 24 > outer.bottom) {
    box.scrollTop += inner.top - outer.top - outer.height / 2;
  }
}
