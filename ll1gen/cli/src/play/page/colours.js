// Fetches an editor's colours. The server makes them without a build, so they do not wait in the queue.

import { ask, setBusy } from "./server.js";
import { changeBetween, moved } from "./spans.js";

export class Colours {
  #isDue = false;
  #isRunning = false;
  #editor;
  #question;

  /**
   * @param {import("./editor.js").Editor} editor
   * @param {(text: string) => object} question
   */
  constructor(editor, question) {
    this.#editor = editor;
    this.#question = question;
    editor.field.addEventListener("input", () => this.renew());
  }

  /** One request runs at a time, so fast typing makes fewer requests and no backlog. */
  async renew() {
    this.#isDue = true;
    if (this.#isRunning) return;
    this.#isRunning = true;
    setBusy(this, true);
    while (this.#isDue) {
      this.#isDue = false;
      await this.#fetch();
    }
    this.#isRunning = false;
    setBusy(this, false);
  }

  async #fetch() {
    const text = this.#editor.text;
    // The queue reports a server that does not answer. Until it does, the old colours stay.
    /** @type {[number, number, string][] | null} */
    const answer = await ask("colours", this.#question(text)).catch(() => null);
    if (!answer) return;
    const colours = answer.map(([start, end, name]) => ({ start, end, name }));
    this.#editor.colour(moved(colours, changeBetween(text, this.#editor.text)));
  }
}
