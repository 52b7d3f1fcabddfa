// The TextMate grammars, run by the library that Visual Studio Code uses.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const manifest = require("../package.json");

const engine = oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: engine.then(() => oniguruma),
  loadGrammar: async (scope) => {
    const file = manifest.contributes.grammars.find((grammar) => grammar.scopeName === scope).path;
    return textmate.parseRawGrammar(fs.readFileSync(path.join(__dirname, "..", file), "utf8"), file);
  },
});

/**
 * The pieces of a text that have a scope, each as "text scope", and how many rules are open at its end.
 * @param {string} language
 * @param {string} text
 */
async function highlight(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const pieces = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of tokens.filter((token) => token.scopes.length > 1)) {
      pieces.push(`${line.slice(startIndex, endIndex).trim()} ${scopes.at(-1).replace(`.${language}`, "")}`);
    }
    state = ruleStack;
  }
  return { pieces, open: state.depth - 1 };
}

/** @type {[string, string, ...string[]][]} */
const CASES = [
  ["ll1gen", "/// Doc.\nsum = lhs:sum\n  | N -> One;", "/// Doc. comment.line.documentation", "sum entity.name.function",
    "lhs variable.parameter", "sum variable.other", "N variable.other.constant", "One entity.name.type"],
  ["ll1gen", "left Sum; left = start; token = x;", "left keyword.other", "left entity.name.function",
    "start variable.other", "token entity.name.function"],
  ["ll1gen", 'token A @priority(1) = /[/;"]\\// -> pop;', "token storage.type", "@priority storage.modifier",
    '/[/;"]\\// string.regexp', "pop support.function"],
  ["ll1gen", "E' = E' \"//\" '\\n' | ε; /* a;\nb */", "E' entity.name.function", "// string.quoted.double",
    "\\n constant.character.escape", "ε constant.language", "b comment.block"],
  ["ll1gen", "mode text { skip S = ' '; }\noption lookahead = any;", "text entity.name.namespace",
    "S variable.other.constant", "any constant.language"],
  ["ll1gen", "extend sum = N; override token N = 'n';\nmode a, b { use N; }", "extend keyword.other",
    "sum entity.name.function", "override keyword.other", "token storage.type", "a, b entity.name.namespace",
    "use keyword.other"],
  ["bnf", "// Sums.\nE' -> '+' T' E' || <a b> | ε", "// Sums. comment.line.double-slash", "E' entity.name.function",
    "'+' string.quoted", "<a b> variable.other", "| keyword.operator", "ε constant.language"],
];

for (const [language, text, ...wanted] of CASES) {
  test(text, async () => {
    const { pieces, open } = await highlight(language, text);
    assert.deepEqual(wanted.filter((piece) => !pieces.includes(piece)), [], pieces.join("\n"));
    assert.equal(open, 0);
  });
}

test("every rule of the real grammars is found, and nothing is left open", async () => {
  const folder = process.env.LL1GEN_GRAMMARS ?? path.join(__dirname, "../../../../grammars");
  const files = fs.readdirSync(folder).filter((name) => name.endsWith(".ll"));
  assert.ok(files.length > 5);
  for (const name of files) {
    const text = fs.readFileSync(path.join(folder, name), "utf8");
    const { pieces, open } = await highlight("ll1gen", text);
    // In a formatted file, a rule opens its line, and no other line has its `=` right after one name.
    // The comment of its first alternative may come before that `=`.
    const head = /^(\w+)(?:<[^>]*>)?(?: @\w+\([^)]*\))*(?:\s+\/\/.*)*\s+=/gm;
    const rules = [...text.matchAll(head)].map((found) => found[1]);
    const heads = pieces.filter((piece) => piece.endsWith(" entity.name.function")).map((piece) => piece.split(" ")[0]);
    assert.deepEqual([heads, open], [rules, 0], name);
  }
});
