// The playground's page: it sends the texts as they are typed, and shows what the server makes of them.

import { find, make } from "./dom.js";
import { Editor } from "./editor.js";
import { TraceView } from "./trace.js";
import { TreeView } from "./tree.js";

/** @typedef {{ name: string, notation: string, stamp: string, text: string }} SavedFile */
/** @typedef {{ title: string, notation: string, grammar: string, input: string }} Example */
/** @typedef {{ grammar?: SavedFile, input?: SavedFile, examples: Example[] }} Start */
/**
 * @typedef {object} View
 * @property {import("./editor.js").Problem[]} problems
 * @property {import("./editor.js").Problem[]} errors
 * @property {import("./tree.js").TreeElement[]} tree
 * @property {string} note
 * @property {string[]} entries
 * @property {{ html: string, steps: import("./trace.js").Step[] }} [panel] The server has escaped the users' text in it.
 */

/** How long typing must pause before the texts are sent. */
const PAUSE_MILLISECONDS = 80;
const PANELS_OF_THE_INPUT = ["trace", "search"];
const KEYS = /** @type {const} */ (["grammar", "input"]);

const editors = { grammar: new Editor("grammar", "problems"), input: new Editor("input", "errors") };
const tree = new TreeView(editors.input);
const trace = new TraceView(editors.input);
const panelBox = find("panel", HTMLDivElement);
const whyBox = find("why", HTMLDivElement);
const entry = find("entry", HTMLSelectElement);

/** @type {Start} */
let files = { examples: [] };
/** The texts as they were loaded or last saved. */
const kept = { grammar: "", input: "" };
let notation = "ll";
let panel = "conflicts";
let isPanelStale = true;
let isDue = false;
let timer = 0;
/** @type {AbortController | undefined} */
let running;

/** @param {string} text */
function say(text, hasFailed = false) {
  const status = find("status", HTMLSpanElement);
  status.textContent = text;
  status.classList.toggle("failed", hasFailed);
}

/** @param {unknown} error */
function report(error) {
  const isUnreachable = error instanceof TypeError || !(error instanceof Error);
  say(isUnreachable ? "The playground's server does not answer." : error.message, true);
}

/**
 * @param {string} path
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 */
async function ask(path, body, signal) {
  const post = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body), signal };
  const response = await fetch(path, body && post);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function question() {
  /** @param {string} id */
  const isOn = (id) => find(id, HTMLInputElement).checked;
  /** @param {string} id */
  const choice = (id) => find(id, HTMLSelectElement).value;
  return {
    grammar: editors.grammar.field.value,
    input: editors.input.field.value,
    notation,
    entry: Math.max(0, entry.selectedIndex),
    panel: isPanelStale ? panel : null,
    of: find("of", HTMLInputElement).value,
    steps: isOn("steps"),
    numbers: isOn("numbers"),
    asWritten: isOn("as-written"),
    recovery: choice("recovery"),
    top: choice("top"),
    order: choice("order"),
  };
}

/** @param {boolean} changesPanel */
function changed(changesPanel) {
  isPanelStale ||= changesPanel;
  isDue = true;
  document.body.ariaBusy = "true";
  window.clearTimeout(timer);
  timer = window.setTimeout(update, PAUSE_MILLISECONDS);
}

/** One request runs at a time. Its answer is shown only if nothing has changed since. */
async function update() {
  if (running || !isDue) return;
  isDue = false;
  running = new AbortController();
  const slow = window.setTimeout(() => say("Working…"), 400);
  try {
    const asked = question();
    const view = await ask("view", asked, running.signal);
    if (!isDue) show(view, asked.top);
  } catch (error) {
    if (!running.signal.aborted) report(error);
  }
  window.clearTimeout(slow);
  running = undefined;
  document.body.ariaBusy = String(isDue);
  await update();
}

/**
 * @param {View} view
 * @param {string} top
 */
function show(view, top) {
  say(hasChanges() && files.grammar ? "Not saved" : "");
  editors.grammar.show(view.problems, []);
  editors.input.show(view.errors, [...view.tree, ...(view.panel?.steps ?? [])]);
  tree.show(view.tree, view.note);
  if (view.entries.length > 0) {
    const chosen = entry.value;
    entry.replaceChildren(...view.entries.map((name) => new Option(name, name, false, name === chosen)));
    entry.hidden = view.entries.length === 1;
  }
  if (view.panel) {
    isPanelStale = false;
    panelBox.innerHTML = view.panel.html;
    whyBox.replaceChildren();
    trace.show(view.panel.steps, top);
  }
}

/** @param {string} name */
function openPanel(name) {
  panel = name;
  for (const tab of document.querySelectorAll("[data-panel]")) {
    tab.ariaSelected = String(tab.getAttribute("data-panel") === name);
  }
  for (const part of document.querySelectorAll("[data-for]")) {
    part.toggleAttribute("hidden", part.getAttribute("data-for") !== name);
  }
  changed(true);
}

/** @param {Element} cell */
async function explain(cell) {
  panelBox.querySelector(".chosen")?.classList.remove("chosen");
  cell.classList.add("chosen");
  const numbers = cell.getAttribute("data-cell")?.split(" ").map(Number);
  /** @type {View} */
  const view = await ask("view", { ...question(), input: "", panel: "why", cell: numbers });
  if (cell.isConnected) whyBox.innerHTML = view.panel?.html ?? "";
}

function hasChanges() {
  return KEYS.some((key) => (files[key] || key === "grammar") && editors[key].field.value !== kept[key]);
}

/** An example has no file, so it is saved as a download. */
async function save() {
  const texts = { grammar: editors.grammar.field.value, input: editors.input.field.value };
  if (files.grammar) {
    const edited = KEYS.filter((key) => texts[key] !== kept[key]);
    const stamps = await ask("save", Object.fromEntries(edited.map((key) => [key, { ...files[key], text: texts[key] }])));
    for (const key of KEYS) {
      const file = files[key];
      if (file && stamps[key]) file.stamp = stamps[key];
    }
  } else {
    const link = make("a");
    link.href = URL.createObjectURL(new Blob([texts.grammar]));
    link.download = `grammar.${notation}`;
    link.click();
    URL.revokeObjectURL(link.href);
  }
  Object.assign(kept, texts);
  say("Saved");
}

/** @param {Omit<Example, "title">} texts */
function load(texts) {
  notation = texts.notation;
  for (const key of KEYS) {
    editors[key].load(texts[key]);
    kept[key] = editors[key].field.value;
    find(`${key}-name`, HTMLElement).textContent = files[key]?.name ?? (key === "grammar" ? `.${notation}` : "");
  }
  running?.abort();
  changed(true);
}

function offerExamples() {
  const picker = find("examples", HTMLSelectElement);
  picker.append(...files.examples.map((example) => new Option(example.title)));
  find("picker", HTMLLabelElement).hidden = false;
  let shown = 0;
  picker.addEventListener("change", () => {
    if (hasChanges() && !window.confirm("Drop your changes to this grammar?")) {
      picker.selectedIndex = shown;
      return;
    }
    shown = picker.selectedIndex;
    load(files.examples[shown]);
  });
  load(files.examples[0]);
}

function listen() {
  editors.grammar.field.addEventListener("input", () => {
    // This also stops the server's build.
    running?.abort();
    changed(true);
  });
  for (const control of [editors.input.field, entry]) {
    control.addEventListener("input", () => changed(PANELS_OF_THE_INPUT.includes(panel)));
  }
  for (const controls of document.querySelectorAll(".controls")) controls.addEventListener("input", () => changed(true));
  for (const tab of document.querySelectorAll("[data-panel]")) {
    tab.addEventListener("click", () => openPanel(tab.getAttribute("data-panel") ?? panel));
  }
  panelBox.addEventListener("click", (event) => {
    const cell = event.target instanceof Element && event.target.closest("[data-cell]");
    // Only the tab of diagrams has the rules that links lead to.
    if (panel !== "diagrams") event.preventDefault();
    if (cell) explain(cell).catch(report);
  });
  find("save", HTMLButtonElement).addEventListener("click", () => save().catch(report));
  document.addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save().catch(report);
  });
  window.addEventListener("beforeunload", (event) => hasChanges() && event.preventDefault());
}

async function start() {
  files = await ask("start");
  listen();
  openPanel(panel);
  if (files.grammar) {
    load({ notation: files.grammar.notation, grammar: files.grammar.text, input: files.input?.text ?? "" });
  } else {
    offerExamples();
  }
}

document.body.ariaBusy = "true";
start().catch(report);
