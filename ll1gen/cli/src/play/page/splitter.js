// The bars between panes. One is dragged, or moved with the arrow keys; Enter or a double click puts it back.

import { find } from "./dom.js";

/** In pixels: the step of an arrow key, and the least size of a pane. */
const STEP = 20;
const LEAST = 100;

export class Splitter {
  #bar;
  #pane;
  #isVertical;

  /** @param {HTMLElement} bar It sets the size of the pane before it, and the pane after it takes what is left. */
  constructor(bar) {
    this.#bar = bar;
    this.#pane = find(bar.getAttribute("aria-controls") ?? "", HTMLElement);
    this.#isVertical = bar.getAttribute("aria-orientation") === "vertical";
    bar.addEventListener("pointerdown", (event) => this.#drag(event));
    bar.addEventListener("keydown", (event) => this.#press(event));
    bar.addEventListener("dblclick", () => this.#reset());
    new ResizeObserver(() => this.#announce()).observe(this.#pane);
  }

  /** @param {HTMLElement} element */
  #size(element) {
    return this.#isVertical ? element.offsetWidth : element.offsetHeight;
  }

  /** The size of both panes together. On a narrow page the panes are stacked, and each can be as high as the window. */
  #room() {
    const parent = this.#pane.parentElement;
    return (parent && this.#size(parent)) || window.innerHeight;
  }

  /** @param {PointerEvent} press */
  #drag(press) {
    if (press.button !== 0) return;
    const position = (/** @type {PointerEvent} */ event) => (this.#isVertical ? event.pageX : event.pageY);
    const origin = position(press) - this.#size(this.#pane);
    const move = (/** @type {PointerEvent} */ event) => this.#resize(position(event) - origin);
    this.#bar.setPointerCapture(press.pointerId);
    this.#bar.addEventListener("pointermove", move);
    const drop = () => this.#bar.removeEventListener("pointermove", move);
    this.#bar.addEventListener("lostpointercapture", drop, { once: true });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [less, more] = this.#isVertical ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"];
    const size = this.#size(this.#pane);
    const wanted = { [less]: size - STEP, [more]: size + STEP, Home: 0, End: Infinity }[event.key];
    if (wanted !== undefined) this.#resize(wanted);
    else if (event.key === "Enter") this.#reset();
    else return;
    event.preventDefault();
  }

  /** @param {number} size */
  #resize(size) {
    this.#pane.style.setProperty("--size", `${Math.max(LEAST, Math.min(size, this.#room() - LEAST))}px`);
  }

  #reset() {
    this.#pane.style.removeProperty("--size");
  }

  #announce() {
    this.#bar.ariaValueNow = String(Math.round((100 * this.#size(this.#pane)) / this.#room()));
  }
}
