// What the page does while the server is slow, or far away.

import assert from "node:assert/strict";
import { once } from "node:events";
import net from "node:net";
import { test } from "node:test";
import { LISTS, hold, play } from "./playground.js";

/** It takes seconds to build, since each of its rules has a conflict whose advice is tried. */
const SLOW = (() => {
  const names = Array.from({ length: 150 }, (_, index) => `r${index}`);
  const rules = names.map((name) => `${name} = 'if${name}' ${name} ('else' ${name})? | 'x${name}' | '(' s ')' 'y${name}';\n`);
  return `s = (${names.join(" | ")})*;\n${rules.join("")}`;
})();

/** @param {() => Promise<unknown>} action */
async function milliseconds(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

test("colours follow the typing during a slow build, and an edit of the grammar stops that build", async (context) => {
  const { page, settled, rows } = await play(context, { "list.ll": LISTS });
  page.setDefaultTimeout(60_000);
  const wholeBuild = await milliseconds(() => settled(page.fill("#grammar", SLOW)));
  await settled(page.fill("#grammar", LISTS));

  const ended = [];
  page.on("requestfailed", (request) => request.url().endsWith("/view") && ended.push("stopped"));
  page.on("response", (response) => response.url().endsWith("/view") && ended.push("answered"));
  await page.fill("#grammar", `// Slow.\n${SLOW}`);
  await page.waitForSelector("#progress:text-is('Working…')");
  await page.fill("#input", "[typed]");
  await page.waitForSelector("#input-pane [data-colour=name]:text-is('typed')");
  await page.waitForSelector("#grammar-pane [data-colour=keyword]", { state: "detached" });
  assert.deepEqual(ended, [], "an edit of the input lets the build go on");

  const afterEdit = await milliseconds(() => settled(page.fill("#grammar", LISTS)));
  assert.deepEqual(ended, ["stopped", "answered"]);
  assert.deepEqual(await rows(), ["list", "[", "items: item Word", "WORD typed", "]"]);
  assert.ok(afterEdit < wholeBuild / 2, `the edit took ${afterEdit} ms, and a whole build ${wholeBuild} ms`);
});

test("an edit does not wait for a panel", async (context) => {
  const { page } = await play(context);
  await hold(page, "panel");
  for (const [field, text, row] of [["#input", "77;", "NUMBER 77"], ["#grammar", "other = '77;';", "other"]]) {
    const asked = page.waitForRequest("**/panel");
    await page.getByRole("tab", { name: "Search" }).click();
    await asked;
    const stopped = page.waitForEvent("requestfailed");
    await page.fill(field, text);
    await page.getByRole("treeitem", { name: row }).waitFor();
    assert.match((await stopped).url(), /panel$/);
  }
});

test("the page says when the server is gone, and goes on when it is back", async (context) => {
  const { page, settled, rows } = await play(context, { "list.ll": LISTS });
  await page.route("**/*", (route) => route.abort());
  await settled(page.fill("#grammar", `${LISTS}\n`));
  assert.match(await page.textContent("#progress.failed"), /does not answer/);
  await page.unrouteAll();
  await settled(page.fill("#input", "[]"));
  assert.deepEqual([await page.textContent("#progress"), await rows()], ["", ["list", "[", "]"]]);
  assert.match(await page.textContent("#panel"), /parser:/);
});

test("the page works through a forwarded port", async (context) => {
  const { page, settled, read } = await play(context, { "a.ll": "s = 'a';" });
  const port = Number(new URL(page.url()).port);
  const forwarder = net.createServer((near) => {
    const far = net.connect(port, "127.0.0.1");
    near.on("error", () => far.destroy());
    far.on("error", () => near.destroy());
    near.pipe(far).pipe(near);
  });
  await once(forwarder.listen(0, "127.0.0.1"), "listening");
  context.after(() => forwarder.close());
  await settled(page.goto(`http://127.0.0.1:${forwarder.address().port}/`));
  await settled(page.fill("#grammar", "s = 'b';"));
  await page.click("#save");
  await page.waitForSelector("#status:text-is('Saved')");
  assert.equal(read("a.ll"), "s = 'b';");
});
