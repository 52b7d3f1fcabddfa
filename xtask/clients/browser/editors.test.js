// The two editors: their line numbers, colours and marks.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LISTS, hold, play } from "./playground.js";

test("both editors have line numbers and colours, in either notation", async (context) => {
  const { texts, coloured, example } = await play(context);
  await example("Settings, with a mistake");
  assert.deepEqual(await texts("#input-pane .gutter div div"), ["1", "2", "3", "4", "5", "6"]);
  assert.equal((await texts("#grammar-pane .gutter div div")).at(-1), "15");
  assert.deepEqual(await coloured("grammar", "keyword"), ["token", "token", "token", "skip", "skip"]);
  assert.deepEqual(await coloured("grammar", "label"), ["key", "value", "name"]);
  assert.deepEqual(await coloured("input", "number"), ["80", "443"]);
  assert.deepEqual(await coloured("input", "comment"), ["# a comma is lost"]);
  await example("Ambiguous sums");
  assert.deepEqual(await coloured("grammar", "rule"), ["E", "E", "E"]);
  assert.deepEqual(await coloured("input", "operator"), ["+", "+"]);
});

test("a diagnostic is marked in its text and beside its line, and leads there", async (context) => {
  const { page, settled, texts } = await play(context, { "list.ll": LISTS });
  await settled(page.fill("#input", "[😀\n[ab]"));
  assert.match((await texts("#errors li"))[0], /^2:5 expected .*insert `]`/);
  assert.deepEqual(await texts("#input-pane .gutter .error"), ["2"]);
  assert.equal(await page.locator("#input-pane .gap.error").count(), 1);
  await settled(page.type("#input", "]"));
  assert.deepEqual(await texts("#input-pane .error"), []);

  await settled(page.fill("#grammar", `list = /* 😀 */\n${"\n".repeat(200)}itme;`));
  await page.locator("#grammar").evaluate((field) => field.scrollTo(0, 0));
  await page.click("#problems .message");
  assert.deepEqual(await texts("#grammar-pane :is(.gutter, .backdrop) .error"), ["202", "itme"]);
  const word = await page.locator(".backdrop .error").boundingBox();
  await page.mouse.move(word.x + 5, word.y + 5);
  assert.match(await page.getAttribute("#grammar", "title"), /itme/);
  await page.keyboard.type("'a'");
  assert.match(await page.inputValue("#grammar"), /\n'a';$/);
});

test("colours and marks move with their text before the server answers", async (context) => {
  const { page, settled, texts, coloured } = await play(context, { "a.ll": "s = 'a' itme; // c" });
  const releases = [await hold(page, "colours"), await hold(page, "view")];
  await page.focus("#grammar");
  await page.keyboard.type("t = 'b';\n");
  await page.keyboard.press("End");
  await page.keyboard.type("d");
  assert.deepEqual([await coloured("grammar", "string"), await coloured("grammar", "comment")], [["'a'"], ["// cd"]]);
  assert.deepEqual(await texts("#grammar-pane :is(.gutter, .backdrop) .error"), ["2", "itme"]);
  await settled(releases.forEach((release) => release()));
  assert.deepEqual(await coloured("grammar", "string"), ["'b'", "'a'"]);
});

test("a grammar with a syntax error keeps its colours, and so does the input", async (context) => {
  const { page, settled, coloured } = await play(context, { "list.ll": LISTS });
  await settled(page.fill("#grammar", `half = ('x'\n${LISTS}`));
  await settled(page.fill("#input", "[new words]"));
  assert.deepEqual(await coloured("grammar", "keyword"), ["token", "skip"]);
  assert.deepEqual(await coloured("input", "name"), ["new", "words"]);
});

test("of a long text only the lines in sight are drawn, each where the field has it", async (context) => {
  const { page, texts } = await play(context, { "list.ll": LISTS, "long.txt": `[${"word\n".repeat(5000)}last]` });
  await page.focus("#input");
  await page.keyboard.press("Control+End");
  const last = page.locator("#input-pane [data-colour]", { hasText: "last" });
  await last.waitFor();
  await page.locator("#input").evaluate((field) => field.scrollTo(0, field.scrollHeight));
  const numbers = await texts("#input-pane .gutter div div");
  assert.ok(numbers.length < 100 && numbers.at(-1) === "5001");
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const box = await last.boundingBox();
  await page.mouse.dblclick(box.x + box.width / 2, box.y + box.height / 2);
  const selected = (field) => field.value.slice(field.selectionStart, field.selectionEnd);
  assert.equal(await page.locator("#input").evaluate(selected), "last");
});
