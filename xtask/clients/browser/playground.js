// Starts a playground, and opens it in Chromium. The command is in $LL1GEN.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const TABS = ["Conflicts", "Cases", "Sets", "Table", "Diagrams", "Trace", "Search"];

export const LISTS = `list = '[' items:item* ']';
item = WORD -> Word | list -> Nested;
token WORD = /[a-z😀]+/;
skip SPACE = /\\s+/;
`;

const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
  ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name)),
);
const browser = await chromium.launch({
  executablePath: candidates.find(fs.existsSync),
  args: ["--disable-quic"],
  // Scroll bars take room from the panes.
  ignoreDefaultArgs: ["--hide-scrollbars"],
});
after(() => browser.close());

/**
 * Starts a playground on some files, and opens its page. The test fails if the page has an error, or asks for
 * anything from elsewhere.
 * @param {import("node:test").TestContext} context
 * @param {Record<string, string | Buffer>} files The grammar and the input, and perhaps the grammar's cases.
 */
export async function play(context, files = {}, { width = 1280, height = 800, colorScheme = "light" } = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "playground-"));
  const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
  for (const [name, text] of Object.entries(files)) write(name, text);
  const names = Object.keys(files).filter((name) => !name.endsWith(".lltest"));
  const server = spawn(process.env.LL1GEN, ["play", ...names, "--no-open"], { cwd: folder });
  const [address] = await once(readline.createInterface(server.stdout), "line");
  const page = await browser.newPage({ viewport: { width, height }, colorScheme });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => new URL(request.url()).hostname === "127.0.0.1" || faults.push(request.url()));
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
  const texts = (/** @type {string} */ selector) => page.locator(selector).allTextContents();
  return {
    page,
    folder,
    settled,
    texts,
    write,
    read: (/** @type {string} */ name) => fs.readFileSync(path.join(folder, name), "utf8"),
    rows: () => texts("[role=treeitem]"),
    coloured: (/** @type {string} */ pane, /** @type {string} */ name) => texts(`#${pane}-pane [data-colour=${name}]`),
    tab: (/** @type {string} */ name) => settled(page.getByRole("tab", { name }).click()),
    example: (/** @type {string} */ label) => settled(page.selectOption("#examples", { label })),
  };
}

/**
 * Holds back the page's requests for a path, and returns the function that lets them go.
 * @param {import("playwright-core").Page} page
 * @param {string} name
 */
export async function hold(page, name) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(`**/${name}`, (route) => released.then(() => route.continue()));
  return release;
}

/**
 * The name and the text of the file that an action downloads.
 * @param {import("playwright-core").Page} page
 * @param {() => Promise<unknown>} action
 */
export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return [download.suggestedFilename(), fs.readFileSync(await download.path(), "utf8")];
}
