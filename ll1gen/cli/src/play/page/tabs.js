// The tabs, and the panels that the server draws for them.

import { find, make } from "./dom.js";
import { ask, describe } from "./server.js";
import { TraceView } from "./trace.js";

/**
 * @typedef {object} Panel
 * @property {string} html The server has escaped the users' text in it.
 * @property {import("./trace.js").Step[]} steps
 * @property {boolean | null} numbers Whether a table's cells hold numbers.
 */

const PANELS_OF_THE_INPUT = ["trace", "search"];

export class Tabs {
  #open = "conflicts";
  /** Until the user ticks or unticks the box, the server numbers the productions of a wide table. */
  #hasChosenNumbers = false;
  #tabs = [...find("tabs", HTMLDivElement).querySelectorAll("button")];
  #panel = find("panel", HTMLDivElement);
  #why = find("why", HTMLDivElement);
  #numbers = find("numbers", HTMLInputElement);
  #trace;
  #texts;
  #changed;

  /**
   * @param {import("./editor.js").Editor} input
   * @param {() => object} texts
   * @param {(name: string) => void} changed Called when a panel must be fetched again.
   */
  constructor(input, texts, changed) {
    this.#trace = new TraceView(input);
    this.#texts = texts;
    this.#changed = changed;
    for (const tab of this.#tabs) {
      tab.addEventListener("click", () => this.open(tab.dataset.panel ?? ""));
      tab.addEventListener("keydown", (event) => this.#press(tab, event));
    }
    this.#numbers.addEventListener("input", () => (this.#hasChosenNumbers = true));
    find("tab", HTMLDivElement).addEventListener("input", () => changed(this.#open));
    this.#panel.addEventListener("click", (event) => this.#click(event));
    this.#select();
  }

  get readsInput() {
    return PANELS_OF_THE_INPUT.includes(this.#open);
  }

  /** @param {string} name */
  open(name) {
    if (name !== this.#open) this.clear();
    this.#open = name;
    this.#select();
    this.#changed(name);
  }

  clear() {
    this.#show({ html: "", steps: [], numbers: null }, "left");
    find("tab", HTMLDivElement).scrollTo(0, 0);
  }

  /** @param {AbortSignal} signal */
  async run(signal) {
    // The tab of cases has a job of its own, which also runs while the tab is closed.
    if (this.#open === "cases") return () => {};
    const question = this.#question();
    const panel = await ask("panel", question, signal);
    return () => this.#show(panel, question.top);
  }

  /** @param {string} message */
  fail(message) {
    this.clear();
    if (this.#open !== "cases") this.#panel.append(make("p", message, "note fault"));
  }

  #select() {
    for (const tab of this.#tabs) {
      const isOpen = tab.dataset.panel === this.#open;
      tab.ariaSelected = String(isOpen);
      tab.tabIndex = isOpen ? 0 : -1;
    }
    for (const part of document.querySelectorAll("[data-for]")) {
      part.toggleAttribute("hidden", part.getAttribute("data-for") !== this.#open);
    }
  }

  #question() {
    const isOn = (/** @type {string} */ id) => find(id, HTMLInputElement).checked;
    const choice = (/** @type {string} */ id) => find(id, HTMLSelectElement).value;
    return {
      ...this.#texts(),
      panel: this.#open,
      of: find("of", HTMLInputElement).value,
      steps: isOn("steps"),
      numbers: this.#hasChosenNumbers ? this.#numbers.checked : null,
      asWritten: isOn("as-written"),
      recovery: choice("recovery"),
      top: choice("top"),
      order: choice("order"),
    };
  }

  /**
   * @param {Panel} panel
   * @param {string} top The side on which a trace's stack has its top.
   */
  #show({ html, steps, numbers }, top) {
    this.#panel.innerHTML = html;
    this.#why.replaceChildren();
    this.#trace.show(steps, top);
    if (numbers !== null) this.#numbers.checked = numbers;
  }

  /**
   * @param {HTMLButtonElement} tab
   * @param {KeyboardEvent} event
   */
  #press(tab, event) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const next = step && this.#tabs.at((this.#tabs.indexOf(tab) + step) % this.#tabs.length);
    if (!next) return;
    next.focus();
    next.click();
  }

  /** @param {MouseEvent} event */
  async #click(event) {
    // Only the tab of diagrams has the rules that links lead to.
    if (this.#open !== "diagrams") event.preventDefault();
    const cell = event.target instanceof Element && event.target.closest("[data-cell]");
    if (!cell) return;
    this.#panel.querySelector(".chosen")?.classList.remove("chosen");
    cell.classList.add("chosen");
    const isWanted = () => cell.isConnected && cell.classList.contains("chosen");
    const numbers = cell.getAttribute("data-cell")?.split(" ").map(Number);
    try {
      /** @type {Panel} */
      const { html } = await ask("panel", { ...this.#question(), panel: "why", cell: numbers });
      if (isWanted()) this.#why.innerHTML = html;
    } catch (error) {
      if (isWanted()) this.#why.textContent = describe(error);
    }
  }
}
