// Finding and making elements. Users' text gets into the page only as `textContent`.

/** The height of a line of an editor and of a row of the tree, in pixels. The style sheets get it from here. */
export const LINE_HEIGHT = 19;
document.documentElement.style.setProperty("--line", `${LINE_HEIGHT}px`);

/** The rows that are drawn beyond each edge of a box, so that scrolling shows no gap. */
const SPARE_ROWS = 20;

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

/**
 * The first row to draw in a box that scrolls, and the row after the last. Drawing only these keeps long texts quick.
 * @param {HTMLElement} box
 * @param {number} count The number of all rows.
 */
export function rowsInSight(box, count) {
  const first = Math.floor(box.scrollTop / LINE_HEIGHT) - SPARE_ROWS;
  const end = Math.ceil((box.scrollTop + box.clientHeight) / LINE_HEIGHT) + SPARE_ROWS;
  return [Math.max(0, Math.min(first, count - 1)), Math.min(end, count)];
}

/**
 * Scrolls a box no further than it takes to show a row, with a row of room on each side.
 * @param {HTMLElement} box
 * @param {number} row
 */
export function revealRow(box, row) {
  const least = (row + 2) * LINE_HEIGHT - box.clientHeight;
  const most = (row - 1) * LINE_HEIGHT;
  box.scrollTop = Math.min(most, Math.max(least, box.scrollTop));
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const link = make("a");
  link.href = URL.createObjectURL(new Blob([text]));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
