// A text field with marks, and the list of its problems.
//
// A field cannot mark its own text. So a copy lies under it, cut into pieces at every offset where a mark may
// start or end.

import { find, make, reveal } from "./dom.js";

/** @typedef {import("./dom.js").Span} Span */
/** @typedef {Span & { text: string }} Edit */
/** @typedef {Partial<Span> & { severity: string, message: string, help: string, edits: Edit[] }} Problem */

export class Editor {
  /** @type {(Span & { element: HTMLElement })[]} */
  #pieces = [];
  #copy;
  #list;

  /**
   * @param {string} id
   * @param {string} listId
   */
  constructor(id, listId) {
    this.field = find(id, HTMLTextAreaElement);
    this.#copy = /** @type {HTMLElement} */ (this.field.previousElementSibling);
    this.#list = find(listId, HTMLUListElement);
    this.field.addEventListener("scroll", () => this.#follow());
    this.field.addEventListener("input", () => this.#forget());
  }

  /** @param {string} text */
  load(text) {
    this.field.value = text;
    this.field.setSelectionRange(0, 0);
    this.#forget();
  }

  /**
   * @param {Problem[]} problems
   * @param {Span[]} spans Those that may be marked later.
   */
  show(problems, spans) {
    const text = this.field.value;
    const edges = [...problems, ...spans].flatMap(({ start, end }) => [start ?? 0, end ?? 0]);
    const cuts = [...new Set([0, text.length, ...edges])].sort((a, b) => a - b);
    this.#pieces = cuts.map((start, index) => {
      const end = cuts[index + 1] ?? start;
      return { start, end, element: make("span", text.slice(start, end)) };
    });
    this.#copy.replaceChildren(...this.#pieces.map((piece) => piece.element), "\n");
    for (const { start, end, severity } of problems) {
      if (start === undefined || end === undefined) continue;
      for (const piece of this.#inside({ start, end })) piece.element.classList.add(severity);
      // What is missing has no text to mark.
      const next = start === end && this.#pieces.find((piece) => piece.start === start);
      if (next) next.element.before(make("span", "\u200b", "gap"));
    }
    this.#list.replaceChildren(...problems.map((problem) => this.#item(problem)));
    this.#follow();
  }

  /**
   * Marks one span, or none.
   * @param {Span | undefined} span
   */
  mark(span, scrolls = false) {
    for (const piece of this.#pieces) piece.element.classList.remove("marked");
    const marked = span ? this.#inside(span) : [];
    for (const piece of marked) piece.element.classList.add("marked");
    if (scrolls && marked.length > 0) {
      reveal(this.#copy, marked[0].element);
      this.field.scrollTop = this.#copy.scrollTop;
    }
  }

  /**
   * Where the piece of text under the pointer starts.
   * @param {MouseEvent} event
   */
  offsetUnder(event) {
    const under = document.elementsFromPoint(event.clientX, event.clientY);
    return this.#pieces.find((piece) => under.includes(piece.element))?.start;
  }

  /** @param {Span} span */
  #inside({ start, end }) {
    return this.#pieces.filter((piece) => start <= piece.start && piece.start < end);
  }

  /** @param {Problem} problem */
  #item({ start, end, severity, message, help, edits }) {
    const item = make("li", message, severity);
    if (help) item.append(make("small", help));
    item.addEventListener("click", (event) => {
      if (start === undefined || end === undefined || event.target instanceof HTMLButtonElement) return;
      this.mark({ start, end }, true);
      this.field.focus();
      this.field.setSelectionRange(start, end);
    });
    if (edits.length > 0) {
      const button = make("button", "Apply");
      button.addEventListener("click", () => this.#apply(edits));
      item.prepend(button);
    }
    return item;
  }

  /** @param {Edit[]} edits In the order of the text. */
  #apply(edits) {
    for (const { start, end, text } of [...edits].reverse()) this.field.setRangeText(text, start, end);
    this.field.dispatchEvent(new Event("input"));
  }

  /** The offsets of marks and edits no longer hold once the text has changed. */
  #forget() {
    this.#pieces = [];
    this.#copy.replaceChildren();
    for (const button of this.#list.querySelectorAll("button")) button.disabled = true;
  }

  #follow() {
    this.#copy.scrollTo(this.field.scrollLeft, this.field.scrollTop);
  }
}
