// A trace, with buttons to go through it. The token that the parser looks at is marked in the input.

import { find, make, reveal } from "./dom.js";

/** @typedef {import("./spans.js").Span & { stack: string, input: string, action: string }} Step */

const MILLISECONDS_A_STEP = 500;

export class TraceView {
  /** @type {{ step: Step, row: HTMLElement }[]} */
  #rows = [];
  #current = 0;
  /** @type {number | undefined} */
  #timer;
  #box = find("trace", HTMLDivElement);
  #play = find("play", HTMLButtonElement);
  #editor;

  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    find("restart", HTMLButtonElement).addEventListener("click", () => this.#jump(0));
    find("back", HTMLButtonElement).addEventListener("click", () => this.#jump(this.#current - 1));
    find("step", HTMLButtonElement).addEventListener("click", () => this.#jump(this.#current + 1));
    this.#play.addEventListener("click", () => (this.#timer === undefined ? this.#start() : this.#pause()));
  }

  /**
   * @param {Step[]} steps
   * @param {string} top The side on which the stack has its top.
   */
  show(steps, top) {
    const table = make("table", "", "ruled mono");
    table.insertRow().append(...["stack", "input", "action"].map((heading) => make("th", heading)));
    this.#rows = steps.map((step, index) => {
      const row = make("tr");
      row.append(...[step.stack, step.input, step.action].map((text) => make("td", text)));
      row.addEventListener("click", () => this.#jump(index));
      table.append(row);
      return { step, row };
    });
    this.#box.className = `scroll top-${top}`;
    this.#box.replaceChildren(...(steps.length > 0 ? [table] : []));
    this.#jump(0);
  }

  #start() {
    if (this.#current + 1 >= this.#rows.length) this.#go(0);
    this.#play.textContent = "Pause";
    this.#timer = window.setInterval(() => {
      this.#go(this.#current + 1);
      if (this.#current + 1 >= this.#rows.length) this.#pause();
    }, MILLISECONDS_A_STEP);
  }

  #pause() {
    window.clearInterval(this.#timer);
    this.#timer = undefined;
    this.#play.textContent = "Play";
  }

  /** @param {number} index */
  #jump(index) {
    this.#pause();
    this.#go(index);
  }

  /** @param {number} index */
  #go(index) {
    this.#current = Math.max(0, Math.min(index, this.#rows.length - 1));
    this.#rows.forEach(({ row }, own) => {
      row.classList.toggle("marked", own === this.#current);
      row.classList.toggle("ahead", own > this.#current);
    });
    const current = this.#rows.at(this.#current);
    this.#editor.mark(current?.step);
    if (current) reveal(this.#box, current.row);
  }
}
