// Where the page's texts come from and go to: files, built-in examples, and cases.

import { download, find } from "./dom.js";
import { ask, describe, say } from "./server.js";

/** @typedef {{ name: string, notation: string, stamp: string, text: string }} SavedFile */
/** @typedef {{ title: string, notation: string, grammar: string, input: string, cases: string }} Example */
/** @typedef {{ grammar?: SavedFile, input?: SavedFile, cases: string | null, examples: Example[] }} Project */
/** @typedef {"grammar" | "input"} Key */

/** @type {Key[]} */
const KEYS = ["grammar", "input"];

export class Files {
  notation = "ll";
  /** The cases of a built-in example, which only the page holds. */
  exampleCases = "";
  /** @type {string | null} The rule that the input starts at, or null for the first entry point. */
  start = null;
  /** @type {Project} */
  #project = { cases: null, examples: [] };
  /** The texts as they were loaded or last saved. */
  #saved = { grammar: "", input: "", cases: "" };
  /** @type {{ text: string, start: string | null } | undefined} The user's own input, while a case's is shown. */
  #setAside;
  #editors;
  #replaced;

  /**
   * @param {Record<Key, import("./editor.js").Editor>} editors
   * @param {(key: Key) => void} replaced Called before a text is replaced by an unrelated one.
   */
  constructor(editors, replaced) {
    this.#editors = editors;
    this.#replaced = replaced;
    for (const key of KEYS) editors[key].field.addEventListener("input", () => this.#sayIfSaved());
    find("own-input", HTMLButtonElement).addEventListener("click", () => this.#leaveCase());
    find("save", HTMLButtonElement).addEventListener("click", () => this.#save());
    document.addEventListener("keydown", (event) => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.#save();
    });
    window.addEventListener("beforeunload", (event) => this.#wouldLoseWork() && event.preventDefault());
  }

  /** @param {Project} project */
  open(project) {
    this.#project = project;
    const { grammar, input } = project;
    if (grammar) this.#load({ notation: grammar.notation, grammar: grammar.text, input: input?.text ?? "", cases: "" });
    else this.#offerExamples();
  }

  get casesPath() {
    return this.#project.cases;
  }

  /** What the server needs for any answer. */
  texts() {
    const { grammar, input } = this.#editors;
    return { grammar: grammar.text, input: input.text, notation: this.notation, start: this.start };
  }

  /** @param {Key} key */
  isEdited(key) {
    return this.#ownText(key) !== this.#saved[key];
  }

  casesWereSaved() {
    this.#saved.cases = this.exampleCases;
  }

  /**
   * Shows a case's input. The user's own is set aside, so that Save never writes a case over the input's file.
   * @param {string} name
   * @param {string} text
   * @param {string | null} start
   */
  showCase(name, text, start) {
    this.#setAside ??= { text: this.#editors.input.text, start: this.start };
    find("case-name", HTMLSpanElement).textContent = `Case: ${name}`;
    this.#showInput(text, start);
  }

  #leaveCase() {
    const own = this.#setAside;
    this.#setAside = undefined;
    if (own) this.#showInput(own.text, own.start);
  }

  /**
   * @param {string} text
   * @param {string | null} start
   */
  #showInput(text, start) {
    this.start = start;
    find("borrowed", HTMLParagraphElement).hidden = !this.#setAside;
    find("input-name", HTMLElement).textContent = this.#setAside ? "" : (this.#project.input?.name ?? "");
    this.#replaced("input");
    this.#editors.input.load(text);
  }

  /** @param {Key} key */
  #ownText(key) {
    return key === "input" && this.#setAside ? this.#setAside.text : this.#editors[key].text;
  }

  #editedFiles() {
    return KEYS.filter((key) => this.#project[key] && this.isEdited(key));
  }

  #wouldLoseWork() {
    return this.isEdited("grammar") || this.#editedFiles().length > 0 || this.exampleCases !== this.#saved.cases;
  }

  #sayIfSaved(ifSaved = "") {
    say("status", this.#editedFiles().length > 0 ? "Not saved" : ifSaved);
  }

  /** An example has no file, so it is saved as a download. */
  async #save() {
    try {
      if (this.#project.grammar) {
        await this.#saveFiles();
      } else {
        this.#saved.grammar = this.#editors.grammar.text;
        download(`grammar.${this.notation}`, this.#saved.grammar);
      }
      this.#sayIfSaved("Saved");
    } catch (error) {
      say("status", describe(error), true);
    }
  }

  async #saveFiles() {
    const edited = this.#editedFiles();
    const request = Object.fromEntries(edited.map((key) => [key, { ...this.#project[key], text: this.#ownText(key) }]));
    const stamps = await ask("save", request);
    for (const key of edited) {
      const file = this.#project[key];
      if (file) file.stamp = stamps[key];
      this.#saved[key] = request[key].text;
    }
  }

  /** @param {Omit<Example, "title">} texts */
  #load({ notation, grammar, input, cases }) {
    this.notation = notation;
    this.exampleCases = cases;
    this.#saved = { grammar, input, cases };
    this.#setAside = undefined;
    find("grammar-name", HTMLElement).textContent = this.#project.grammar?.name ?? `.${notation}`;
    this.#replaced("grammar");
    this.#editors.grammar.load(grammar);
    this.#showInput(input, null);
  }

  #offerExamples() {
    const { examples } = this.#project;
    const picker = find("examples", HTMLSelectElement);
    picker.append(...examples.map((example) => new Option(example.title)));
    picker.hidden = false;
    let shown = 0;
    picker.addEventListener("change", () => {
      if (this.#wouldLoseWork() && !window.confirm("Drop your changes to this example?")) {
        picker.selectedIndex = shown;
        return;
      }
      shown = picker.selectedIndex;
      this.#load(examples[shown]);
    });
    this.#load(examples[0]);
  }
}
