// What acorn says of JavaScript, for `cargo xtask conformance` and `recovery`.
//
// javascript.js TEXTS.json            for each text in a JSON list, its syntax error or ""
// javascript.js --binary TEXTS.json   for each, the spans of its binary expressions, in bytes

import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import process from "node:process";

import { parse } from "acorn";

/** @typedef {import("acorn").Node} Node */
/** @typedef {SyntaxError & {pos: number}} Fault */

/**
 * The text as a script, or else as a module. If it is neither, the error that comes later.
 * @param {string} text
 * @returns {Node | Fault}
 */
function read(text) {
  /** @type {Fault[]} */
  const faults = [];
  for (const sourceType of /** @type {const} */ (["script", "module"])) {
    try {
      return parse(text, { ecmaVersion: 2025, sourceType, allowHashBang: true });
    } catch (fault) {
      faults.push(/** @type {Fault} */ (fault));
    }
  }
  return faults[1].pos > faults[0].pos ? faults[1] : faults[0];
}

/**
 * @param {string} text
 * @returns {string}
 */
function error(text) {
  const result = read(text);
  return result instanceof Error ? result.message.replace(/ \(\d+:\d+\)$/, "") : "";
}

/**
 * @param {string} text
 * @returns {number[][]}
 */
function binarySpans(text) {
  /** @type {number[][]} */
  const spans = [];
  /** @type {unknown[]} */
  const open = [read(text)];
  while (open.length > 0) {
    const value = open.pop();
    if (typeof value === "object" && value !== null) {
      const { type, start, end } = /** @type {Node} */ (value);
      if (type === "BinaryExpression" || type === "LogicalExpression") {
        spans.push([start, end]);
      }
      Object.values(value).forEach((child) => open.push(child));
    }
  }
  return inBytes(text, spans);
}

/**
 * @param {string} text
 * @param {number[][]} spans in UTF-16 units
 * @returns {number[][]}
 */
function inBytes(text, spans) {
  /** @type {Map<number, number>} */
  const offsets = new Map();
  let [unit, byte] = [0, 0];
  for (const next of spans.flat().sort((a, b) => a - b)) {
    byte += Buffer.byteLength(text.slice(unit, next));
    unit = next;
    offsets.set(unit, byte);
  }
  return spans.map((span) => span.map((offset) => offsets.get(offset) ?? 0));
}

/** @type {string[]} */
const texts = JSON.parse(readFileSync(process.argv[process.argv.length - 1], "utf8"));
const answers = process.argv[2] === "--binary" ? texts.map(binarySpans) : texts.map(error);
process.stdout.write(JSON.stringify(answers));
