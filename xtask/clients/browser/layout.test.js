// The sizes of the panes. Pictures of the page go to the folder `pictures`.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { TABS, play } from "./playground.js";

test("the grammar's pane fits the formatter's longest line, beside a scroll bar", async (context) => {
  // A rule of 120 characters, and one that is a character longer.
  const rules = [106, 107].map((length) => `r${length} = 'a' '${"b".repeat(length)}';`);
  const { page, folder, settled, read } = await play(context, { "a.ll": `${rules.join("\n\n")}\n` });
  execFileSync(process.env.LL1GEN, ["fmt", "a.ll"], { cwd: folder });
  const longest = Math.max(...read("a.ll").split("\n").map((line) => line.length));
  assert.equal(longest, 120);
  await settled(page.fill("#grammar", read("a.ll") + "\n".repeat(1000)));
  for (const width of [1280, 1440, 1920]) {
    await page.setViewportSize({ width, height: 800 });
    assert.ok(await page.locator("#grammar").evaluate((field) => field.scrollWidth <= field.clientWidth), `at ${width}`);
  }
});

test("each pane is resized by mouse and by keyboard, and cannot be lost", async (context) => {
  const { page } = await play(context);
  const splitters = [
    ["Width of the grammar", "width", "ArrowRight", "#grammar-pane", "#tree-pane"],
    ["Height of the grammar", "height", "ArrowDown", "#grammar-pane", "#tabs-pane"],
    ["Height of the input", "height", "ArrowDown", "#input-pane", "#tree-pane"],
  ];
  for (const [name, side, grow, pane, neighbour] of splitters) {
    const bar = page.getByRole("separator", { name });
    const size = async (selector) => Math.round((await page.locator(selector).boundingBox())[side]);
    const first = await size(pane);
    const { x, y } = await bar.boundingBox();
    const [across, down] = side === "width" ? [1, 0] : [0, 1];
    await page.mouse.move(x + 20 * down, y + 20 * across);
    await page.mouse.down();
    await page.mouse.move(x + 20 * down - 90 * across, y + 20 * across - 90 * down);
    await page.mouse.up();
    assert.equal(await size(pane), first - 90, name);
    await bar.press(grow);
    assert.equal(await size(pane), first - 70, name);
    await bar.press("End");
    assert.ok((await size(neighbour)) >= 90, name);
    await bar.dblclick();
    assert.equal(await size(pane), first, name);
  }
});

test("the manual's picture shows a repaired tree and a failing case", async (context) => {
  const { page, settled, texts, tab, example } = await play(context);
  await example("Settings, with a mistake");
  await settled(page.fill("#grammar", (await page.inputValue("#grammar")).replace("key:", "name:")));
  await tab("Cases");
  // The example's lines are short, so the picture gives the input more of the room.
  const bar = page.getByRole("separator", { name: "Width of the grammar" });
  for (let press = 0; press < 11; press++) await bar.press("ArrowLeft");
  await bar.blur();
  await page.getByRole("treeitem", { name: "value: list" }).hover();
  assert.equal((await texts(".editor .marked")).join(""), "[80 443]");
  assert.deepEqual(await texts("#cases .verdict"), ["failed", "passed", "passed"]);
  await page.screenshot({ path: "pictures/playground.png" });
});

for (const [width, height, colorScheme] of [[1280, 800, "dark"], [390, 1700, "light"]]) {
  test(`nothing sticks out of a page that is ${width} pixels wide`, async (context) => {
    const { page, tab, example } = await play(context, {}, { width, height, colorScheme });
    for (const [label, names] of [["A calculator", TABS], ["The dangling else", ["Conflicts"]]]) {
      await example(label);
      for (const name of names) {
        await tab(name);
        assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width, name);
        await page.screenshot({ path: `pictures/${width} ${label} ${name}.png` });
      }
    }
  });
}
