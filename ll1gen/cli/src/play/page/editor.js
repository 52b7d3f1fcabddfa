// A text field with line numbers, colours and marks, and the list of its problems.

import { Backdrop } from "./backdrop.js";
import { find } from "./dom.js";
import { ProblemList } from "./problems.js";
import { changeBetween, moved } from "./spans.js";

/** @typedef {import("./spans.js").Span} Span */
/** @typedef {import("./problems.js").Problem} Problem */

export class Editor {
  /** @type {import("./backdrop.js").Picture} */
  #picture = { text: "", colours: [], marks: [] };
  #backdrop;
  #list;

  /**
   * @param {string} id
   * @param {string} listId
   */
  constructor(id, listId) {
    this.field = find(id, HTMLTextAreaElement);
    this.#backdrop = new Backdrop(this.field);
    this.#list = new ProblemList(listId, this);
    this.field.addEventListener("input", () => this.#followEdit());
    this.field.addEventListener("mousemove", (event) => this.#explain(this.offsetUnder(event)));
    this.#draw({});
  }

  get text() {
    return this.#picture.text;
  }

  /**
   * Replaces the whole text, and tells the field's listeners as typing would.
   * @param {string} text
   */
  load(text) {
    this.field.value = text;
    this.field.setSelectionRange(0, 0);
    this.field.scrollTo(0, 0);
    this.#list.show([]);
    this.#draw({ text: this.field.value, colours: [], marks: [] });
    this.field.dispatchEvent(new Event("input"));
  }

  /** @param {import("./backdrop.js").Colour[]} colours */
  colour(colours) {
    this.#draw({ colours });
  }

  /** @param {Problem[]} problems */
  show(problems) {
    const marks = problems.flatMap(({ start, end, severity, message }) =>
      start === undefined || end === undefined ? [] : [{ start, end, severity, message }],
    );
    this.#list.show(problems);
    this.#draw({ marks });
  }

  /**
   * Marks one span, or none.
   * @param {Span | undefined} pointed
   */
  mark(pointed, scrolls = false) {
    if (pointed !== this.#picture.pointed) this.#draw({ pointed });
    if (pointed && scrolls) this.#backdrop.reveal(pointed.start);
  }

  /** @param {Span} span */
  select({ start, end }) {
    this.field.focus();
    this.field.setSelectionRange(start, end);
    this.#backdrop.reveal(start);
  }

  /** @param {import("./problems.js").Edit[]} edits In the order of the text. */
  apply(edits) {
    for (const edit of [...edits].reverse()) {
      this.select(edit);
      // Only this command puts an edit into the field's history, from where Ctrl+Z can undo it.
      if (document.execCommand("insertText", false, edit.text)) continue;
      this.field.setRangeText(edit.text);
      this.field.dispatchEvent(new Event("input"));
    }
  }

  /** @param {MouseEvent} event */
  offsetUnder(event) {
    return this.#backdrop.offsetUnder(event);
  }

  /**
   * Gives the messages at an offset as a tooltip.
   * @param {number | undefined} offset
   */
  #explain(offset) {
    const marks = this.#picture.marks.filter(({ start, end }) => offset !== undefined && start <= offset && offset <= end);
    this.field.title = marks.map((mark) => mark.message).join("\n");
  }

  #followEdit() {
    const { colours, marks } = this.#picture;
    const text = this.field.value;
    const change = changeBetween(this.#picture.text, text);
    this.#list.expire();
    this.#draw({ text, colours: moved(colours, change), marks: moved(marks, change), pointed: undefined });
  }

  /** @param {Partial<import("./backdrop.js").Picture>} changes */
  #draw(changes) {
    this.#picture = { ...this.#picture, ...changes };
    this.#backdrop.draw(this.#picture);
  }
}
