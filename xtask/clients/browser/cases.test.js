// The tab of cases, and the button that keeps one.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { LISTS, downloaded, play } from "./playground.js";

const CASES = `=== empty
[]
---
accepted

=== a word @start(item)
ab
---
item:Word
  WORD "cd"

=== outside @scanner
?
---
accepted
`;

/**
 * @param {import("playwright-core").Page} page
 * @param {string} name
 */
async function keep(page, name) {
  await page.click("#keep");
  await page.keyboard.type(`${name}\n`);
  await page.waitForSelector("#keep-dialog", { state: "hidden" });
}

test("cases pass, fail with a diff or are skipped, and follow the grammar and their file", async (context) => {
  const { page, settled, texts, write, tab } = await play(context, { "list.ll": LISTS, "list.lltest": CASES });
  assert.equal(await page.textContent("#tally"), "1/2");
  await tab("Cases");
  assert.deepEqual(await texts("#cases .verdict"), ["passed", "failed", "skipped"]);
  assert.deepEqual(await texts(".diff .expected, .diff .actual"), ['-   WORD "cd"', '+   WORD "ab"']);
  await settled(page.fill("#grammar", LISTS.replace("item*", "item+")));
  assert.match((await texts(".diff .actual"))[0], /error at 1:2: expected/);
  await settled(page.fill("#grammar", "list = ("));
  assert.deepEqual(await texts("#cases .verdict"), ["not run", "not run", "skipped"]);
  write("list.lltest", "\nno header");
  await settled(page.evaluate(() => window.dispatchEvent(new Event("focus"))));
  assert.match(await page.textContent("#cases-note"), /^list.lltest:2: expected `=== name`/);
});

test("a click loads a case's input and rule, and Save does not write them over the input's file", async (context) => {
  const files = { "list.ll": LISTS, "list.txt": "[]", "list.lltest": CASES };
  const { page, settled, rows, read, tab } = await play(context, files);
  const input = async () => [await page.inputValue("#input"), await page.inputValue("#entry")];
  await settled(page.fill("#input", "[mine]"));
  await tab("Cases");
  await settled(page.getByRole("button", { name: "a word" }).click());
  assert.deepEqual([await input(), await rows()], [["ab", "item"], ["item Word", "WORD ab"]]);
  await page.click("#save");
  await page.waitForSelector("#status:text-is('Saved')");
  assert.equal(read("list.txt"), "[mine]");
  await settled(page.click("#own-input"));
  assert.deepEqual(await input(), ["[mine]", "list"]);
});

test("kept cases make the file, follow what others have written there, and pass `ll1gen test`", async (context) => {
  const { page, folder, settled, texts, read, write } = await play(context, { "list.ll": LISTS, "list.txt": "[]\n" });
  await settled(keep(page, "empty"));
  const first = '=== empty\n[]\n\n---\nlist\n  "["\n  "]"\n';
  assert.equal(read("list.lltest"), first);
  write("list.lltest", `${first}# Theirs.\n`);
  await settled(page.selectOption("#entry", "item"));
  await settled(page.fill("#input", "["));
  await settled(keep(page, "open"));
  assert.ok(read("list.lltest").startsWith(`${first}# Theirs.\n\n=== open @start(item)\n[\n---\nerror at 1:2`));
  assert.deepEqual(await texts("#cases .passed .name"), ["empty", "open"]);
  const report = execFileSync(process.env.LL1GEN, ["test", "list.ll"], { cwd: folder, encoding: "utf8" });
  assert.equal(report, "2 passed, 0 failed\n");
});

test("a name that is taken or cannot be read back is refused in the dialog", async (context) => {
  const { page, read } = await play(context, { "list.ll": LISTS, "list.lltest": CASES });
  await page.click("#keep");
  for (const [name, fault] of [["empty", "another case has that name"], ["a @b", "no word starts with"]]) {
    await page.fill("#keep-name", name);
    await page.click("#keep-submit");
    await page.waitForSelector(`#keep-fault:has-text('${fault}')`);
  }
  await page.click("#keep-cancel");
  assert.equal(read("list.lltest"), CASES);
});

test("an example's case is downloaded, and that of a first tree expects only a verdict", async (context) => {
  const { page, settled, texts, example } = await play(context);
  await example("Ambiguous sums");
  await settled(keep(page, "three terms"));
  assert.match(await page.textContent("#keep-note"), /only that the input is accepted.*has no file/);
  assert.deepEqual(await texts("#cases .passed .name"), ["three terms"]);
  assert.match(await page.textContent("#cases-note"), /compared with first trees/);
  const file = await downloaded(page, () => page.click("#download-cases"));
  assert.deepEqual(file, ["grammar.lltest", "=== three terms\nn + n + n\n\n---\naccepted\n"]);
});
