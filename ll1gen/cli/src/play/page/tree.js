// The tree, a row for each node and token. Pointing at a row marks its text, and the other way round.

import { find, make, reveal } from "./dom.js";

/** @typedef {import("./dom.js").Span & { depth: number, kind: string, label: string, text: string }} TreeElement */

/** Deeper rows are indented no further. */
const MOST_INDENT = 60;

export class TreeView {
  /** @type {{ element: TreeElement, row: HTMLElement }[]} */
  #rows = [];
  #box = find("tree", HTMLDivElement);
  #editor;

  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    const field = editor.field;
    field.addEventListener("mousemove", (event) => this.#pointAt(editor.offsetUnder(event)));
    // Without a mouse, the caret points.
    for (const name of ["click", "keyup"]) field.addEventListener(name, () => this.#pointAt(field.selectionStart));
    for (const side of [field, this.#box]) side.addEventListener("mouseleave", () => this.#mark(undefined));
  }

  /**
   * @param {TreeElement[]} elements
   * @param {string} note
   */
  show(elements, note) {
    this.#rows = elements.map((element) => {
      const row = make("div");
      row.style.paddingLeft = `${0.6 + Math.min(element.depth, MOST_INDENT)}em`;
      row.append(make("span", element.label, element.kind), make("small", element.text));
      for (const name of ["mouseenter", "click"]) row.addEventListener(name, () => this.#mark(element, true));
      return { element, row };
    });
    this.#box.replaceChildren(...this.#rows.map(({ row }) => row), make("p", note));
  }

  /** @param {number | undefined} offset */
  #pointAt(offset) {
    // Of the rows around an offset, the last is the innermost.
    const around = this.#rows.filter(({ element }) => offset !== undefined && element.start <= offset && offset < element.end);
    const innermost = around.at(-1);
    this.#mark(innermost?.element);
    if (innermost) reveal(this.#box, innermost.row);
  }

  /** @param {TreeElement | undefined} marked */
  #mark(marked, scrollsText = false) {
    for (const { element, row } of this.#rows) row.classList.toggle("marked", element === marked);
    this.#editor.mark(marked, scrollsText);
  }
}
