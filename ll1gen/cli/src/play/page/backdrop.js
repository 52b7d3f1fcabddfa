// Draws the lines of a text field that are in sight, with their numbers, colours and marks.
//
// A field cannot colour its own text. So its text is transparent, and this copy lies under it. The field still does
// all the editing: the caret, the selection, undo, and input methods.

import { LINE_HEIGHT, make, revealRow, rowsInSight } from "./dom.js";
import { firstWhere } from "./spans.js";

/** @typedef {import("./spans.js").Span} Span */
/** @typedef {Span & { name: string }} Colour */
/** @typedef {Span & { severity: string, message: string }} Mark */
/**
 * @typedef {object} Picture
 * @property {string} text
 * @property {Colour[]} colours In order, and apart from each other.
 * @property {Mark[]} marks
 * @property {Span} [pointed] The text of the node or step that the user points at.
 */

/** The rest of a longer line stays plain, since all of a line is drawn. */
const MOST_COLOURS_A_LINE = 1000;

export class Backdrop {
  /** @type {Picture} */
  #picture = { text: "", colours: [], marks: [] };
  #lineStarts = [0];
  /** @type {(Span & { element: HTMLElement })[]} */
  #pieces = [];
  #drawn = [0, 0];
  #lines = make("div");
  #numbers = make("div");
  #field;

  /** @param {HTMLTextAreaElement} field */
  constructor(field) {
    this.#field = field;
    field.previousElementSibling?.append(this.#lines);
    field.parentElement?.previousElementSibling?.append(this.#numbers);
    field.addEventListener("scroll", () => this.#follow());
    new ResizeObserver(() => this.#follow()).observe(field);
  }

  /** @param {Picture} picture */
  draw(picture) {
    const { text } = picture;
    if (text !== this.#picture.text) {
      this.#lineStarts = [0];
      for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.#lineStarts.push(at + 1);
    }
    this.#picture = picture;
    this.#drawn = [0, 0];
    this.#numbers.style.width = `${Math.max(3, String(this.#lineStarts.length).length)}ch`;
    this.#follow();
  }

  /**
   * Scrolls the field until an offset shows.
   * @param {number} offset
   */
  reveal(offset) {
    revealRow(this.#field, firstWhere(this.#lineStarts.length, (line) => this.#lineStarts[line] > offset) - 1);
    this.#follow();
    const piece = this.#pieces.find(({ start, end }) => start <= offset && offset < end);
    if (!piece) return;
    const left = piece.element.getBoundingClientRect().left - this.#field.getBoundingClientRect().left;
    const width = this.#field.clientWidth;
    if (left < 0 || left > width - LINE_HEIGHT) this.#field.scrollLeft += left - width / 2;
  }

  /**
   * The offset of the character under the pointer.
   * @param {MouseEvent} event
   */
  offsetUnder({ clientX, clientY }) {
    const under = document.elementsFromPoint(clientX, clientY);
    const piece = this.#pieces.find(({ element }) => under.includes(element));
    const text = piece?.element.firstChild;
    if (!piece || !text) return undefined;
    const range = new Range();
    range.setStart(text, 0);
    const reachesPointer = (/** @type {number} */ index) => {
      range.setEnd(text, index + 1);
      return range.getBoundingClientRect().right > clientX;
    };
    return piece.start + firstWhere(piece.end - piece.start - 1, reachesPointer);
  }

  #follow() {
    const [first, end] = rowsInSight(this.#field, this.#lineStarts.length);
    if (first !== this.#drawn[0] || end !== this.#drawn[1]) this.#drawLines(first, end);
    const top = first * LINE_HEIGHT - this.#field.scrollTop;
    this.#lines.style.translate = `${-this.#field.scrollLeft}px ${top}px`;
    this.#numbers.style.translate = `0 ${top}px`;
  }

  /**
   * @param {number} first
   * @param {number} end
   */
  #drawLines(first, end) {
    this.#drawn = [first, end];
    this.#pieces = [];
    const lines = [];
    const numbers = [];
    for (let index = first; index < end; index++) {
      const next = this.#lineStarts[index + 1] ?? this.#picture.text.length + 1;
      const line = { start: this.#lineStarts[index], end: next - 1 };
      const starting = this.#picture.marks.filter(({ start }) => line.start <= start && start <= line.end);
      const worst = starting.find((mark) => mark.severity === "error") ?? starting.at(0);
      const number = make("div", String(index + 1), worst?.severity);
      if (worst) number.title = starting.map((mark) => mark.message).join("\n");
      numbers.push(number);
      lines.push(this.#drawLine(line));
    }
    this.#lines.replaceChildren(...lines);
    this.#numbers.replaceChildren(...numbers);
  }

  /**
   * Cuts a line into pieces wherever a colour or a mark starts or ends.
   * @param {Span} line
   */
  #drawLine(line) {
    const { text, colours, marks, pointed } = this.#picture;
    const from = firstWhere(colours.length, (index) => colours[index].end > line.start);
    const to = firstWhere(colours.length, (index) => colours[index].start >= line.end);
    const own = colours.slice(from, Math.min(to, from + MOST_COLOURS_A_LINE));
    const named = marks.map(({ start, end, severity }) => ({ start, end, name: severity }));
    if (pointed) named.push({ ...pointed, name: "marked" });
    const overlays = named.filter(({ start, end }) => start <= line.end && line.start <= end);

    const edges = [line, ...own, ...overlays].flatMap(({ start, end }) => [start, end]);
    const cuts = [...new Set(edges)].filter((at) => line.start <= at && at <= line.end).sort((a, b) => a - b);
    const row = make("div");
    cuts.forEach((start, index) => {
      // What is missing, and a line's end, have no text to mark.
      const isGap = (/** @type {Mark} */ mark) => mark.start === start && (mark.end === start || start === line.end);
      const gap = marks.find(isGap);
      if (gap) row.append(make("span", "", `gap ${gap.severity}`));
      const end = cuts.at(index + 1);
      if (end === undefined) return;
      const element = make("span", text.slice(start, end));
      const colour = own.at(firstWhere(own.length, (at) => own[at].end > start));
      if (colour && colour.start <= start) element.dataset.colour = colour.name;
      for (const overlay of overlays) {
        if (overlay.start <= start && start < overlay.end) element.classList.add(overlay.name);
      }
      this.#pieces.push({ start, end, element });
      row.append(element);
    });
    return row;
  }
}
