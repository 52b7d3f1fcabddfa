// The tree: its labels, its folds, and what it shows while the grammar has a conflict or an error.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LISTS, play } from "./playground.js";

const FILES = { "list.ll": LISTS, "list.txt": "[😀 [ab]]" };
const NESTED = { name: "items: item Nested" };

test("the tree shows labels, and nodes and text mark each other", async (context) => {
  const { page, texts, rows } = await play(context, FILES);
  assert.deepEqual((await rows()).slice(0, 5), ["list", "[", "items: item Word", "WORD 😀", "items: item Nested"]);
  await page.getByRole("treeitem", NESTED).hover();
  assert.equal((await texts(".editor .marked")).join(""), "[ab]");
  const word = await page.locator(".editor span", { hasText: /^ab$/ }).boundingBox();
  await page.mouse.move(word.x + word.width / 2, word.y + word.height / 2);
  assert.deepEqual(await texts("#tree .marked"), ["WORD ab"]);
});

test("a node folds by mouse and by keyboard, and stays folded when an edit moves it", async (context) => {
  const { page, settled, texts, rows } = await play(context, FILES);
  const whole = await rows();
  await page.getByRole("treeitem", NESTED).click();
  assert.deepEqual((await rows()).slice(4), ["items: item Nested [ab]", "]"]);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await rows(), whole);
  for (const key of ["ArrowDown", "ArrowDown", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  assert.deepEqual(await texts("#tree [aria-expanded=false]"), ["list [ab]"]);
  await settled(page.fill("#input", "[[x] 😀 [ab]]"));
  assert.deepEqual(await texts("#tree [aria-expanded=false]"), ["list [ab]"]);
  await page.click("#fold");
  assert.equal((await rows()).length, 6);
  await page.click("#unfold");
  assert.deepEqual(await texts("#tree [aria-expanded=false]"), []);
});

test("while a conflict stands the first tree is shown, and its help can be applied and undone", async (context) => {
  const { page, settled, texts, rows, example } = await play(context);
  await example("The dangling else");
  assert.match(await page.textContent("#tree-note"), /has a conflict. This is the first tree/);
  const first = await rows();
  assert.equal(await page.getByRole("treeitem", { name: "else" }).getAttribute("aria-level"), "3");
  await settled(page.getByRole("button", { name: "Apply" }).click());
  assert.match(await page.inputValue("#grammar"), /@prefer "else"/);
  assert.deepEqual([await texts("#problems li"), await page.textContent("#tree-note"), await rows()], [[], "", first]);
  await settled(page.keyboard.press("Control+z"));
  assert.doesNotMatch(await page.inputValue("#grammar"), /@prefer/);
});

test("while the grammar has an error, the last tree stays only as long as its input does", async (context) => {
  const { page, settled, rows } = await play(context, FILES);
  const last = await rows();
  await settled(page.fill("#grammar", "list = ("));
  assert.match(await page.textContent("#tree-note"), /does not build. The last tree is shown/);
  assert.deepEqual(await rows(), last);
  assert.ok(await page.isDisabled("#keep"));
  await settled(page.fill("#input", "[]"));
  assert.deepEqual([await page.textContent("#tree-note"), await rows()], ["The grammar does not build.", []]);
});

test("the input can start at any rule, in the tree and in the trace", async (context) => {
  const { page, settled, texts, rows, tab } = await play(context, { "list.ll": LISTS, "list.txt": "ab" });
  await tab("Trace");
  await settled(page.selectOption("#entry", "item"));
  assert.deepEqual([await rows(), await texts("#errors li")], [["item Word", "WORD ab"], []]);
  assert.equal((await texts("#trace td"))[0], "item $");
});
