// The requests that need a built grammar. They run one at a time, the most urgent first, and an edit stops the one
// that runs, which also stops the server's work on it. So nothing slow stands between an edit and its tree.

import { describe, say, setBusy } from "./server.js";

/**
 * @typedef {object} Job
 * @property {(signal: AbortSignal) => Promise<(() => void)>} run Asks the server, and returns what shows the answer.
 * @property {(message: string) => void} fail
 */

/** How long typing must pause before the texts are sent. */
const PAUSE_MILLISECONDS = 80;
/** After this time the page says that it is working. */
const SLOW_MILLISECONDS = 400;

export class Queue {
  /** @type {Set<Job>} */
  #due = new Set();
  /** @type {{ job: Job, controller: AbortController } | undefined} */
  #running;
  /** @type {number | undefined} */
  #pause;
  /** @type {Job[]} Those that failed with the last build. They are tried again with the next request. */
  #failed = [];
  #jobs;

  /** @param {Job[]} jobs The most urgent first. The first one builds the grammar. */
  constructor(jobs) {
    this.#jobs = jobs;
  }

  /** Runs all jobs again, and stops the build of the grammar as it was. */
  restart() {
    this.#stop();
    this.request(...this.#jobs);
  }

  /**
   * Runs some jobs again. A build goes on, since they all need it.
   * @param {Job[]} jobs
   */
  request(...jobs) {
    if (this.#running?.job !== this.#jobs[0]) this.#stop();
    for (const job of [...jobs, ...this.#failed.splice(0)]) this.#due.add(job);
    setBusy(this, true);
    window.clearTimeout(this.#pause);
    this.#pause = window.setTimeout(() => {
      this.#pause = undefined;
      this.#work();
    }, PAUSE_MILLISECONDS);
  }

  #stop() {
    if (!this.#running) return;
    this.#due.add(this.#running.job);
    this.#running.controller.abort();
  }

  async #work() {
    while (!this.#running && this.#pause === undefined) {
      const job = this.#jobs.find((job) => this.#due.has(job));
      if (!job) return setBusy(this, false);
      await this.#run(job);
    }
  }

  /** @param {Job} job Its answer is shown only if it has not been requested again meanwhile. */
  async #run(job) {
    const controller = new AbortController();
    this.#due.delete(job);
    this.#running = { job, controller };
    const slow = window.setTimeout(() => say("progress", "Working…"), SLOW_MILLISECONDS);
    try {
      const show = await job.run(controller.signal);
      say("progress", "");
      if (!this.#due.has(job)) show();
    } catch (error) {
      if (!controller.signal.aborted) this.#fail(job, describe(error));
    } finally {
      window.clearTimeout(slow);
      this.#running = undefined;
    }
  }

  /**
   * If the build has failed, the other jobs would only fail in the same way, perhaps as slowly.
   * @param {Job} job
   * @param {string} message
   */
  #fail(job, message) {
    say("progress", message, true);
    job.fail(message);
    if (job !== this.#jobs[0] || this.#due.has(job)) return;
    for (const waiting of this.#due) waiting.fail(message);
    this.#failed = [job, ...this.#due];
    this.#due.clear();
  }
}
