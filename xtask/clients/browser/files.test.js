// Save.

import assert from "node:assert/strict";
import { test } from "node:test";
import { downloaded, play } from "./playground.js";

test("only Save writes, again and again, and it keeps the file's line ends", async (context) => {
  const { page, settled, read } = await play(context, { "a.ll": "s = 'a';\r\n", "a.txt": "a" });
  let onDisk = ["s = 'a';\r\n", "a"];
  for (const [letter, save] of [["b", () => page.click("#save")], ["c", () => page.keyboard.press("Control+s")]]) {
    await settled(page.fill("#grammar", `s = '${letter}';\n`));
    await settled(page.fill("#input", letter));
    assert.equal(await page.textContent("#status"), "Not saved");
    assert.deepEqual([read("a.ll"), read("a.txt")], onDisk);
    await save();
    await page.waitForSelector("#status:text-is('Saved')");
    onDisk = [`s = '${letter}';\r\n`, letter];
    assert.deepEqual([read("a.ll"), read("a.txt")], onDisk);
  }
});

test("Save says so if the file has changed on disk, and leaves it alone", async (context) => {
  const { page, settled, read, write } = await play(context, { "a.ll": "s = 'a';" });
  await settled(page.fill("#grammar", "s = 'mine';"));
  write("a.ll", "s = 'theirs';");
  await page.click("#save");
  assert.match(await page.textContent("#status.failed"), /has changed on disk/);
  assert.deepEqual([read("a.ll"), await page.inputValue("#grammar")], ["s = 'theirs';", "s = 'mine';"]);
});

test("an edited example is not dropped without a question, and is saved as a download", async (context) => {
  const { page, settled, example } = await play(context);
  await example("Ambiguous sums");
  await settled(page.fill("#grammar", "E -> n"));
  // The question is dismissed, since nothing listens for it.
  await example("Backtracking");
  assert.deepEqual(await downloaded(page, () => page.click("#save")), ["grammar.bnf", "E -> n"]);
});
