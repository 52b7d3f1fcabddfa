// The tabs whose panels the server draws.

import assert from "node:assert/strict";
import { test } from "node:test";
import { TABS, hold, play } from "./playground.js";

test("the course's tabs show sets, reasons, a trace and a search", async (context) => {
  const { page, settled, texts, tab, example } = await play(context);
  await example("LL(1) expressions");
  await tab("Sets");
  await settled(page.fill("#of", "E' T'"));
  await settled(page.check("#steps"));
  assert.match((await texts("#panel"))[0], /FIRST\(E' T'\) = \+ \* ε[^]*T can come last/);
  await tab("Table");
  await settled(page.check("#numbers"));
  await page.locator("td[data-cell]", { hasText: "6" }).first().click();
  assert.match(await page.textContent("#why pre"), /^T' -> ε is in the cell, because it can be empty/);
  await tab("Trace");
  await settled(page.selectOption("#top", "right"));
  await page.click("#step");
  assert.deepEqual(await texts("#trace .marked td"), ["$ E' T", "id + id * id $", "T -> F T'"]);
  await page.click("#play");
  await page.waitForSelector("#trace .marked :text('match id')");
  await settled(page.fill("#input", "id +"));
  await settled(page.selectOption("#recovery", "repair"));
  assert.match((await texts("#trace"))[0], /repair: (insert|delete)/);
  await example("Backtracking");
  await settled(page.check("#as-written"));
  assert.match((await texts("#trace tr")).at(-1), /clash: S -> A b {2}or {2}S -> A c/);
  await tab("Search");
  assert.deepEqual((await texts("svg.tree .found")).map((text) => text.split(". ")[1]), ["a a b c"]);
});

test("an ambiguity has two trees side by side", async (context) => {
  const { page, texts, example } = await play(context);
  await example("The dangling else");
  const [first, second] = await Promise.all((await page.locator("svg.tree").all()).map((tree) => tree.boundingBox()));
  assert.ok(first.y === second.y && first.x + first.width <= second.x);
  assert.equal((await texts("svg.tree .token")).join(" "), "if a then if a then a else a if a then if a then a else a");
});

test("the search finds the first example's input", async (context) => {
  const { texts, tab } = await play(context);
  await tab("Search");
  assert.match((await texts("#panel p"))[0], /^A derivation is found/);
  assert.match((await texts(".forms .found"))[0], /^"let" NAME "=" NUMBER ";" NUMBER "\*"/);
});

test("no tab's text stays under the next tab, or under the next example", async (context) => {
  const { page, settled, texts, tab } = await play(context);
  const shown = async () => (await texts("#panel, #why, #trace, .editor .marked")).join("");
  const leave = async (action) => {
    assert.notEqual(await shown(), "");
    const release = await hold(page, "panel");
    await action();
    assert.equal(await shown(), "");
    await settled(release());
  };
  for (const name of ["Sets", "Diagrams", "Trace", "Search", "Table"]) {
    await leave(() => page.getByRole("tab", { name }).click());
  }
  await page.locator("td[data-cell]").first().click();
  await page.waitForSelector("#why pre");
  await leave(() => page.selectOption("#examples", { label: "Backtracking" }));
  await tab("Cases");
  assert.equal(await shown(), "");
});

test("the table is numbered exactly when its box is ticked", async (context) => {
  const { page, settled, texts, tab, example } = await play(context);
  const state = async () => [await page.isChecked("#numbers"), /^\d/.test((await texts("td[data-cell]"))[0])];
  await tab("Table");
  assert.deepEqual(await state(), [true, true], "a wide table starts with numbers");
  await example("Backtracking");
  assert.deepEqual(await state(), [false, false]);
  await example("A calculator");
  await settled(page.uncheck("#numbers"));
  assert.deepEqual(await state(), [false, false]);
});

test("users' text stays text in every pane and tab", async (context) => {
  const picture = "<img src=x onerror=alert(1)>";
  const grammar = `/// ${picture}\ns = '${picture}' | '</svg><u>' t | p | q; t = T; p = '<u>'; q = '<u>'; token T = /<u>x/;`;
  const cases = `=== <u>name\n${picture}\n---\n<u>\n\n=== rule @start(<u>)\nx\n`;
  const { page, settled, texts, tab } = await play(context, { "<u>.ll": grammar, "<u>.txt": picture, "<u>.lltest": cases });
  for (const text of [grammar, grammar.replace("| q;", ";")]) {
    await settled(page.fill("#grammar", text));
    for (const name of TABS) {
      await tab(name);
      assert.equal(await page.locator("img, u").count(), 0, name);
      const shown = await texts(name === "Cases" ? "#cases" : "#panel, #trace");
      assert.ok(name === "Conflicts" || shown.join("").includes(picture), name);
    }
  }
  await tab("Cases");
  for (const button of await page.locator("#cases button").all()) {
    await settled(button.click());
    assert.equal(await page.locator("img, u").count(), 0);
  }
});
