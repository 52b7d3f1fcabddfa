// The tree, a row for each node and token. Pointing at a row marks its text, and the other way round.

import { LINE_HEIGHT, find, make, revealRow, rowsInSight } from "./dom.js";
import { changeBetween, moved } from "./spans.js";

/** @typedef {import("./spans.js").Span} Span */
/** @typedef {Span & { depth: number, kind: string, label: string, name: string, text: string }} TreeElement */

/** Deeper rows are indented no further. */
const MOST_INDENT = 40;
/** The most characters of a folded node's text that its row shows. */
const MOST_PREVIEW = 60;

/**
 * What a node is known by from one tree to the next.
 * @param {TreeElement} node
 */
const identity = ({ start, depth, name }) => `${start} ${depth} ${name}`;

export class TreeView {
  /** @type {TreeElement[]} Each node comes before its children. */
  #elements = [];
  /** The input that the tree was made from. */
  #text = "";
  /** @type {Map<string, TreeElement>} */
  #folded = new Map();
  /** @type {number[]} The indices of the elements that no fold hides. */
  #unhidden = [];
  /** @type {Map<number, HTMLElement>} The rows in sight, by the indices of their elements. */
  #rows = new Map();
  /** @type {number | undefined} */
  #marked;
  /** The element that the arrow keys move from. */
  #cursor = 0;
  #box = find("tree", HTMLDivElement);
  #sheet = /** @type {HTMLElement} */ (this.#box.firstElementChild);
  #editor;

  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    const field = editor.field;
    field.addEventListener("mousemove", (event) => this.#pointAt(editor.offsetUnder(event)));
    // Without a mouse, the caret points.
    for (const name of ["click", "keyup"]) field.addEventListener(name, () => this.#pointAt(field.selectionStart));
    for (const side of [field, this.#box]) side.addEventListener("mouseleave", () => this.#mark(undefined));
    this.#box.addEventListener("keydown", (event) => this.#press(event));
    this.#box.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(this.#box);
    const nodes = () => this.#elements.filter((_, index) => index > 0 && this.#hasChildren(index));
    find("fold", HTMLButtonElement).addEventListener("click", () => this.#setFolds(nodes()));
    find("unfold", HTMLButtonElement).addEventListener("click", () => this.#setFolds([]));
  }

  /**
   * Shows the tree of the editor's present text. A folded node stays folded, even if an edit has moved it.
   * @param {TreeElement[]} elements
   */
  show(elements) {
    const change = changeBetween(this.#text, this.#editor.text);
    this.#elements = elements;
    this.#text = this.#editor.text;
    this.#marked = undefined;
    this.#box.classList.remove("outdated");
    this.#setFolds(moved([...this.#folded.values()], change));
  }

  /** Dims the last tree, so that the pane does not flash while a rule is half typed. Returns whether there is one. */
  outdate() {
    if (!this.#fitsText()) this.show([]);
    this.#box.classList.add("outdated");
    return this.#elements.length > 0;
  }

  clear() {
    this.#folded.clear();
    this.#cursor = 0;
    this.show([]);
  }

  #fitsText() {
    return this.#text === this.#editor.text;
  }

  /** @param {number} index */
  #hasChildren(index) {
    return this.#elements[index + 1]?.depth > this.#elements[index].depth;
  }

  /** @param {number} index */
  #isFolded(index) {
    return this.#hasChildren(index) && this.#folded.has(identity(this.#elements[index]));
  }

  /** @param {number} index */
  #toggle(index) {
    const node = this.#elements[index];
    if (!this.#hasChildren(index)) return;
    if (!this.#folded.delete(identity(node))) this.#folded.set(identity(node), node);
    this.#layOut();
  }

  /** @param {TreeElement[]} nodes */
  #setFolds(nodes) {
    this.#folded = new Map(nodes.map((node) => [identity(node), node]));
    this.#layOut();
  }

  #layOut() {
    this.#unhidden = [];
    let deepest = Infinity;
    this.#elements.forEach(({ depth }, index) => {
      if (depth > deepest) return;
      deepest = this.#isFolded(index) ? depth : Infinity;
      this.#unhidden.push(index);
    });
    this.#cursor = this.#last((index) => index <= this.#cursor) ?? 0;
    this.#sheet.style.height = `${this.#unhidden.length * LINE_HEIGHT}px`;
    this.#rows.clear();
    this.#draw();
  }

  /**
   * The last element that passes a test, among those that no fold hides.
   * @param {(index: number) => boolean} test
   */
  #last(test) {
    return this.#unhidden.filter(test).at(-1);
  }

  #draw() {
    const [first, end] = rowsInSight(this.#box, this.#unhidden.length);
    const indices = this.#unhidden.slice(first, end);
    const rows = indices.map((index) => this.#rows.get(index) ?? this.#row(index));
    this.#rows = new Map(indices.map((index, at) => [index, rows[at]]));
    this.#sheet.style.paddingTop = `${first * LINE_HEIGHT}px`;
    const isDrawn = rows.length === this.#sheet.children.length && rows.every((row) => row.isConnected);
    if (!isDrawn) this.#sheet.replaceChildren(...rows);
    for (const [index, row] of this.#rows) {
      row.classList.toggle("marked", index === this.#marked);
      row.ariaSelected = String(index === this.#cursor);
    }
    this.#box.setAttribute("aria-activedescendant", `element-${this.#cursor}`);
  }

  /** @param {number} index */
  #row(index) {
    const { start, end, depth, kind, label, name, text } = this.#elements[index];
    const row = make("div", "", kind);
    row.id = `element-${index}`;
    row.setAttribute("role", "treeitem");
    row.ariaLevel = String(depth + 1);
    row.style.setProperty("--depth", String(Math.min(depth, MOST_INDENT)));
    if (this.#hasChildren(index)) row.ariaExpanded = String(!this.#isFolded(index));
    if (label) row.append(make("span", `${label}:`, "label"), " ");
    row.append(make("span", name, "name"));
    if (text) row.append(" ", make("span", text, "text"));
    if (this.#isFolded(index)) {
      const preview = this.#text.slice(start, Math.min(end, start + MOST_PREVIEW)).replace(/\s+/g, " ");
      row.append(" ", make("span", end - start > MOST_PREVIEW ? `${preview}…` : preview, "preview"));
    }
    // A row also comes under a resting pointer when the keys scroll the tree, so only a move counts.
    row.addEventListener("mousemove", () => this.#mark(index, true));
    row.addEventListener("click", () => {
      this.#moveCursor(index);
      this.#toggle(index);
    });
    return row;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const cursor = this.#cursor;
    const row = this.#unhidden.indexOf(cursor);
    if (row < 0 || event.ctrlKey || event.metaKey || event.altKey) return;
    const isOpen = this.#hasChildren(cursor) && !this.#isFolded(cursor);
    const parent = () => this.#last((index) => index < cursor && this.#elements[index].depth < this.#elements[cursor].depth);
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowUp: () => this.#moveCursor(this.#unhidden[row - 1]),
      ArrowDown: () => this.#moveCursor(this.#unhidden[row + 1]),
      ArrowLeft: () => (isOpen ? this.#toggle(cursor) : this.#moveCursor(parent())),
      ArrowRight: () => (isOpen ? this.#moveCursor(cursor + 1) : this.#toggle(cursor)),
      Home: () => this.#moveCursor(0),
      End: () => this.#moveCursor(this.#unhidden.at(-1)),
      Enter: () => this.#toggle(cursor),
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** @param {number | undefined} index */
  #moveCursor(index) {
    if (index === undefined) return;
    this.#cursor = index;
    revealRow(this.#box, this.#unhidden.indexOf(index));
    this.#mark(index, true);
  }

  /** @param {number | undefined} offset */
  #pointAt(offset) {
    if (offset === undefined || !this.#fitsText()) return this.#mark(undefined);
    // Of the rows around an offset, the last is the innermost.
    const innermost = this.#last((index) => this.#elements[index].start <= offset && offset < this.#elements[index].end);
    if (innermost !== undefined) revealRow(this.#box, this.#unhidden.indexOf(innermost));
    this.#mark(innermost);
  }

  /** @param {number | undefined} index */
  #mark(index, scrollsText = false) {
    this.#marked = index;
    this.#draw();
    this.#editor.mark(index !== undefined && this.#fitsText() ? this.#elements[index] : undefined, scrollsText);
  }
}
