// The list of problems under an editor.

import { find, make } from "./dom.js";

/** @typedef {import("./spans.js").Span} Span */
/** @typedef {Span & { text: string }} Edit */
/** @typedef {Partial<Span> & { severity: string, place: string, message: string, help: string, edits: Edit[] }} Problem */
/** @typedef {{ select(span: Span): void, apply(edits: Edit[]): void }} Subject */

export class ProblemList {
  #list;
  #subject;

  /**
   * @param {string} id
   * @param {Subject} subject
   */
  constructor(id, subject) {
    this.#list = find(id, HTMLUListElement);
    this.#subject = subject;
  }

  /** @param {Problem[]} problems */
  show(problems) {
    this.#list.replaceChildren(...problems.map((problem) => this.#item(problem)));
  }

  /** The offsets of problems and of their edits no longer hold once the text has changed. */
  expire() {
    for (const button of this.#list.querySelectorAll("button")) button.disabled = true;
  }

  /** @param {Problem} problem */
  #item({ start, end, severity, place, message, help, edits }) {
    const link = make("button", "", "message");
    link.append(make("span", place, "place"), " ", message);
    if (help) link.append(" ", make("small", help));
    if (start === undefined || end === undefined) link.disabled = true;
    else link.addEventListener("click", () => this.#subject.select({ start, end }));
    const item = make("li", "", severity);
    item.append(link);
    if (edits.length > 0) {
      const button = make("button", "Apply");
      button.addEventListener("click", () => this.#subject.apply(edits));
      item.append(button);
    }
    return item;
  }
}
