// The playground in Chromium. The command is in $LL1GEN. Pictures of the page go to the folder `pictures`.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const TABS = ["Conflicts", "Sets", "Table", "Diagrams", "Trace", "Search"];

const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
  ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name)),
);
const browser = await chromium.launch({ executablePath: candidates.find(fs.existsSync), args: ["--disable-quic"] });
after(() => browser.close());

/**
 * Starts a playground on some files, and opens its page. The test fails if the page has an error, or asks for
 * anything from elsewhere.
 * @param {import("node:test").TestContext} context
 * @param {Record<string, string>} files
 */
async function play(context, files = {}, width = 1280) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "playground-"));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  const server = spawn(process.env.LL1GEN, ["play", ...Object.keys(files), "--no-open"], { cwd: folder });
  const [address] = await once(readline.createInterface(server.stdout), "line");
  const page = await browser.newPage({ viewport: { width, height: 860 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
  context.after(async () => {
    await page.close();
    server.kill();
    fs.rmSync(folder, { recursive: true });
    assert.deepEqual(faults, []);
  });
  /** @param {Promise<unknown>} action */
  const settled = async (action) => {
    await action;
    await page.waitForSelector('body[aria-busy="false"]');
  };
  await settled(page.goto(address));
  return {
    page,
    folder,
    settled,
    texts: (/** @type {string} */ selector) => page.locator(selector).allTextContents(),
    tab: (/** @type {string} */ name) => settled(page.getByRole("tab", { name }).click()),
    example: (/** @type {string} */ label) => settled(page.selectOption("#examples", { label })),
  };
}

test("the tree and the errors follow the typing, and nodes and text mark each other", async (context) => {
  const grammar = "list = '[' item* ']'; item = WORD | list; token WORD = /[a-z😀]+/; skip S = /\\s+/;";
  const { page, settled, texts } = await play(context, { "list.ll": grammar });
  await settled(page.fill("#input", "[😀 [ab]"));
  assert.match((await texts("#errors li"))[0], /expected .*insert `]`/);
  await settled(page.type("#input", "]"));
  assert.deepEqual(await texts("#errors li"), []);
  await page.locator("#tree div", { hasText: "list" }).nth(1).hover();
  assert.equal((await texts(".editor .marked")).join(""), "[ab]");
  const word = await page.locator(".editor span", { hasText: /^ab$/ }).boundingBox();
  await page.mouse.move(word.x + word.width / 2, word.y + word.height / 2);
  assert.deepEqual(await texts("#tree .marked"), ["WORDab"]);
  await settled(page.fill("#grammar", "list = itme;"));
  assert.deepEqual(await texts(".editor .error"), ["itme"]);
});

test("an ambiguity has two trees side by side, and its help can be applied", async (context) => {
  const { page, settled, texts, example } = await play(context);
  await example("The dangling else");
  const [first, second] = await Promise.all((await page.locator("svg.tree").all()).map((tree) => tree.boundingBox()));
  assert.ok(first.y === second.y && first.x + first.width <= second.x);
  assert.equal((await texts("svg.tree .token")).join(" "), "if a then if a then a else a if a then if a then a else a");
  await settled(page.getByRole("button", { name: "Apply" }).click());
  assert.match(await page.inputValue("#grammar"), /@prefer "else"/);
  assert.deepEqual([await texts("#problems li"), (await texts("#tree div"))[0]], [[], "stmtIf"]);
});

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

test("users' text stays text in every tab", async (context) => {
  const picture = "<img src=x onerror=alert(1)>";
  const grammar = `/// ${picture}\ns = '${picture}' | '</svg><u>' t | p | q; t = T; p = '<u>'; q = '<u>'; token T = /<u>x/;`;
  const { page, settled, texts, tab } = await play(context, { "<u>.ll": grammar, "<u>.txt": picture });
  for (const text of [grammar, grammar.replace("| q;", ";")]) {
    await settled(page.fill("#grammar", text));
    for (const name of TABS) {
      await tab(name);
      assert.equal(await page.locator("img, u").count(), 0, name);
      assert.ok(name === "Conflicts" || (await texts("main"))[0].includes(picture), name);
    }
  }
});

test("only Save writes, and it keeps the file's line ends", async (context) => {
  const { page, folder, settled } = await play(context, { "a.ll": "s = 'a';\r\n", "a.txt": "a" });
  const saved = () => ["a.ll", "a.txt"].map((name) => fs.readFileSync(path.join(folder, name), "utf8"));
  await settled(page.fill("#grammar", "s = 'b';\n"));
  await settled(page.fill("#input", "b"));
  assert.deepEqual(saved(), ["s = 'a';\r\n", "a"]);
  await page.click("#save");
  await page.waitForSelector("#status:text-is('Saved')");
  assert.deepEqual(saved(), ["s = 'b';\r\n", "b"]);
});

test("the manual's picture shows a repaired tree", async (context) => {
  const { page, texts, tab, example } = await play(context);
  await example("Settings, with a mistake");
  await tab("Diagrams");
  await page.locator("#tree div", { hasText: /^list$/ }).hover();
  assert.equal((await texts(".editor .marked")).join(""), "[80 443]");
  await page.screenshot({ path: "pictures/playground.png" });
});

for (const width of [1280, 390]) {
  test(`nothing sticks out of a page that is ${width} pixels wide`, async (context) => {
    const { page, tab, example } = await play(context, {}, width);
    for (const [label, names] of [["A calculator", TABS], ["The dangling else", ["Conflicts"]]]) {
      await example(label);
      for (const name of names) {
        await tab(name);
        assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width, name);
        await page.screenshot({ path: `pictures/${width} ${label} ${name}.png`, fullPage: true });
      }
    }
  });
}
