// The tab of cases, and the dialog that keeps the input as one.

import { download, find, make } from "./dom.js";
import { ask, describe } from "./server.js";

/** @typedef {"passed" | "failed" | "skipped" | "waiting"} Verdict */
/** @typedef {{ name: string, start: string | null, input: string, verdict: Verdict, details: string }} Case */
/** @typedef {{ cases: Case[], note: string, isFault: boolean }} Listing */

const WORDS = { passed: "passed", failed: "failed", skipped: "skipped", waiting: "not run" };
/** The most characters of a case's input that its row shows. */
const MOST_EXCERPT = 120;

export class Cases {
  /** @type {string | undefined} The name of the case that was last kept, until its row has been shown. */
  #newest;
  /** The listing that is shown, as JSON. */
  #shown = "";
  #list = find("cases", HTMLUListElement);
  #dialog = find("keep-dialog", HTMLDialogElement);
  #name = find("keep-name", HTMLInputElement);
  #fault = find("keep-fault", HTMLParagraphElement);
  #keepButton = find("keep", HTMLButtonElement);
  #expectation = "";
  #files;
  #kept;

  /**
   * @param {import("./files.js").Files} files
   * @param {() => void} kept Called when there is a new case.
   */
  constructor(files, kept) {
    this.#files = files;
    this.#kept = kept;
    this.#keepButton.addEventListener("click", () => this.#askForName());
    find("keep-cancel", HTMLButtonElement).addEventListener("click", () => this.#dialog.close());
    find("keep-form", HTMLFormElement).addEventListener("submit", (event) => {
      event.preventDefault();
      this.#keep();
    });
    find("download-cases", HTMLButtonElement).addEventListener("click", () => {
      download("grammar.lltest", files.exampleCases);
      files.casesWereSaved();
    });
  }

  /**
   * Says what a new case would expect, or with `undefined`, that none can be kept.
   * @param {string | undefined} expectation
   */
  offer(expectation) {
    this.#expectation = expectation ?? "";
    this.#keepButton.disabled = expectation === undefined;
    this.#describeNewCase();
  }

  /** @param {AbortSignal} signal */
  async run(signal) {
    const listing = await ask("cases", { ...this.#question(), input: "" }, signal);
    return () => this.#show(listing);
  }

  /** @param {string} note */
  fail(note) {
    this.#show({ cases: [], note, isFault: true });
  }

  #question() {
    return { ...this.#files.texts(), cases: this.#files.exampleCases };
  }

  /** @param {Listing} listing */
  #show(listing) {
    // New rows would take away the keyboard's focus, and swallow a click that has begun.
    const json = JSON.stringify(listing);
    if (json === this.#shown) return;
    this.#shown = json;
    const { cases, note, isFault } = listing;
    const count = (/** @type {string} */ verdict) => cases.filter((own) => own.verdict === verdict).length;
    const counts = Object.entries(WORDS).flatMap(([verdict, word]) => (count(verdict) ? [`${count(verdict)} ${word}`] : []));
    const place = this.#files.casesPath ?? "this example";
    const none = `There is no case in ${place} yet. “Keep as a case” adds the input as one.`;
    const summary = cases.length > 0 ? `${counts.join(", ")} in ${place}` : none;
    find("cases-summary", HTMLSpanElement).textContent = isFault ? "" : summary;
    find("download-cases", HTMLButtonElement).hidden = this.#files.exampleCases === "";

    const noteBox = find("cases-note", HTMLParagraphElement);
    noteBox.textContent = note;
    noteBox.classList.toggle("fault", isFault);

    const tally = find("tally", HTMLSpanElement);
    const [passed, failed] = [count("passed"), count("failed")];
    tally.textContent = isFault ? "!" : passed + failed > 0 ? `${passed}/${passed + failed}` : "";
    tally.className = isFault || failed > 0 ? "failed" : "passed";

    const rows = new DocumentFragment();
    for (const own of cases) rows.append(this.#row(own));
    this.#list.replaceChildren(rows);
    this.#list.children[cases.findIndex((own) => own.name === this.#newest)]?.scrollIntoView({ block: "nearest" });
    this.#newest = undefined;
  }

  /** @param {Case} own */
  #row(own) {
    const button = make("button");
    button.title = "Load this case's input";
    button.append(make("span", WORDS[own.verdict], "verdict"), " ", make("span", own.name, "name"));
    if (own.start) button.append(" ", make("small", `from ${own.start}`));
    if (own.verdict === "skipped") button.append(" ", make("small", "needs your scanner"));
    button.append(" ", make("code", own.input.slice(0, MOST_EXCERPT)));
    button.addEventListener("click", () => this.#files.showCase(own.name, own.input, own.start));
    const row = make("li", "", own.verdict);
    row.append(button);
    if (own.details) row.append(diff(own.details));
    return row;
  }

  #askForName() {
    this.#name.value = "";
    this.#fault.textContent = "";
    this.#describeNewCase();
    this.#dialog.showModal();
  }

  #describeNewCase() {
    const path = this.#files.casesPath;
    const inPage = "An example has no file, so the case stays in this page until you download the cases.";
    const place = path ? `It is added to ${path}.` : inPage;
    const isUnsaved = path && this.#files.isEdited("grammar");
    const caveat = isUnsaved ? " It is made with the grammar in this page, which is not saved." : "";
    find("keep-note", HTMLParagraphElement).textContent = `${this.#expectation} ${place}${caveat}`;
  }

  async #keep() {
    const submit = find("keep-submit", HTMLButtonElement);
    const name = this.#name.value.trim();
    submit.disabled = true;
    try {
      /** @type {{ text?: string }} */
      const { text } = await ask("keep", { ...this.#question(), name });
      if (text !== undefined) this.#files.exampleCases = text;
      this.#newest = name;
      this.#kept();
      this.#dialog.close();
    } catch (error) {
      this.#fault.textContent = describe(error);
    }
    submit.disabled = false;
  }
}

/** @param {string} text */
function diff(text) {
  const box = make("div", "", "diff");
  const kind = (/** @type {string} */ line) => ({ "- ": "expected", "+ ": "actual" })[line.slice(0, 2)];
  const lines = text.trimEnd().split("\n");
  if (lines.some(kind)) box.append(make("small", "- expected   + actual"));
  box.append(...lines.map((line) => make("div", line, kind(line))));
  return box;
}
