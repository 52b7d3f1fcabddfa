// The playground's page: it sends the texts as they are typed, and shows what the server makes of them.

import { Cases } from "./cases.js";
import { Colours } from "./colours.js";
import { find, make } from "./dom.js";
import { Editor } from "./editor.js";
import { Files } from "./files.js";
import { Queue } from "./queue.js";
import { ask, describe, say } from "./server.js";
import { Splitter } from "./splitter.js";
import { Tabs } from "./tabs.js";
import { TreeView } from "./tree.js";

/** @typedef {{ entries: string[], others: string[] }} Starts */
/**
 * @typedef {object} View
 * @property {import("./problems.js").Problem[]} problems
 * @property {import("./problems.js").Problem[]} errors
 * @property {import("./tree.js").TreeElement[] | null} tree
 * @property {boolean} isFirstTree
 * @property {string} note
 * @property {Starts | null} starts The rules that the input can start at.
 * @property {number | null} parser The number by which the server knows the grammar's parser.
 */

const FIRST_TREE = "The grammar has a conflict. This is the first tree, and the input may have others.";

/** @type {number | null} The last parser that was built, which colours the input. */
let parser = null;

const editors = { grammar: new Editor("grammar", "problems"), input: new Editor("input", "errors") };
const entry = find("entry", HTMLSelectElement);
const tree = new TreeView(editors.input);
const files = new Files(editors, forget);
const tabs = new Tabs(editors.input, () => files.texts(), renewPanel);
const cases = new Cases(files, showCases);
/** @type {import("./queue.js").Job} */
const panes = { run: fetchView, fail: showNoTree };
const queue = new Queue([panes, tabs, cases]);
const colours = {
  grammar: new Colours(editors.grammar, (grammar) => ({ grammar, notation: files.notation })),
  input: new Colours(editors.input, (input) => ({ input, parser, start: files.start })),
};

/** @param {AbortSignal} signal */
async function fetchView(signal) {
  const view = await ask("view", files.texts(), signal);
  return () => show(view);
}

/** @param {View} view */
function show(view) {
  editors.grammar.show(view.problems);
  editors.input.show(view.errors);
  if (view.starts) offerStarts(view.starts);
  if (view.parser !== null && view.parser !== parser) {
    parser = view.parser;
    colours.input.renew();
  }
  if (!view.tree) return showNoTree(view.note);
  tree.show(view.tree);
  annotateTree(view.isFirstTree ? `${FIRST_TREE} ${view.note}` : view.note);
  cases.offer(expectation(view));
}

/** @param {string} reason */
function showNoTree(reason) {
  annotateTree(tree.outdate() ? `${reason} The last tree is shown.` : reason);
  cases.offer(undefined);
}

/** @param {string} note */
function annotateTree(note) {
  find("tree-note", HTMLParagraphElement).textContent = note.trim();
}

/** @param {View} view */
function expectation({ isFirstTree, errors }) {
  const isAccepted = errors.length === 0;
  if (!isFirstTree) return `The case will expect the present ${isAccepted ? "tree" : "errors"}.`;
  return `The grammar has a conflict, so the case will expect only that the input is ${isAccepted ? "accepted" : "rejected"}.`;
}

/** @param {Starts} starts */
function offerStarts({ entries, others }) {
  const chosen = files.start ?? entries[0];
  // A rule that is being renamed stays chosen, and the tree's pane says that it is gone.
  const lost = [...entries, ...others].includes(chosen) ? [] : [chosen];
  const groups = Object.entries({ "Entry points": entries, "Other rules": [...others, ...lost] });
  entry.replaceChildren();
  for (const [label, names] of groups.filter(([, names]) => names.length > 0)) {
    const group = entry.appendChild(make("optgroup"));
    group.label = label;
    for (const name of names) group.append(new Option(name, name, false, name === chosen));
  }
  entry.hidden = entry.length < 2;
}

/**
 * Drops what was shown for a text that is about to be replaced.
 * @param {import("./files.js").Key} key
 */
function forget(key) {
  tree.clear();
  annotateTree("");
  if (key === "grammar") parser = null;
  if (key === "grammar" || tabs.readsInput) tabs.clear();
}

/** @param {string} name */
function renewPanel(name) {
  queue.request(name === "cases" ? cases : tabs);
}

function showCases() {
  tabs.open("cases");
}

function renewInput() {
  queue.request(panes, ...(tabs.readsInput ? [tabs] : []));
}

async function start() {
  for (const bar of document.querySelectorAll("div[role=separator]")) new Splitter(/** @type {HTMLElement} */ (bar));
  const project = await ask("start");
  editors.grammar.field.addEventListener("input", () => queue.restart());
  editors.input.field.addEventListener("input", renewInput);
  entry.addEventListener("input", () => {
    files.start = entry.selectedIndex === 0 ? null : entry.value;
    renewInput();
    colours.input.renew();
  });
  // The user may come back from changing the cases in another program.
  window.addEventListener("focus", () => queue.request(cases));
  files.open(project);
}

start().catch((error) => say("status", describe(error), true));
