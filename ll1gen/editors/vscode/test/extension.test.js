// Which servers the extension starts. The editor and its client library are stand-ins here.

const assert = require("node:assert/strict");
const Module = require("node:module");
const { test } = require("node:test");

test("a server starts once, when the first of its files is open", async () => {
  const settings = { path: "/bin/ll1gen", languages: [{ grammar: "a b.ll", files: "*.conf" }] };
  const started = [];
  let opened;
  const standIns = {
    vscode: {
      workspace: {
        textDocuments: [{ language: "rust" }],
        getConfiguration: () => ({ get: (key) => settings[key] }),
        onDidOpenTextDocument: (listener) => (opened = listener),
        onDidChangeConfiguration: () => {},
      },
      languages: { match: (selector, document) => selector.filter((own) => JSON.stringify(own) === JSON.stringify(document)).length },
    },
    "vscode-languageclient/node": {
      LanguageClient: class {
        constructor(_id, name, { command, args }) {
          this.name = name;
          this.start = async () => started.push([command, ...args]);
        }
      },
    },
  };
  const load = Module._load;
  Module._load = (name, ...rest) => standIns[name] ?? load(name, ...rest);
  require("../extension.js").activate({ subscriptions: [] });
  assert.deepEqual(started, []);
  [{ language: "ll1gen" }, { language: "bnf" }, { pattern: "*.conf" }].forEach(opened);
  assert.deepEqual(started, [["/bin/ll1gen", "lsp"], ["/bin/ll1gen", "lsp", "--grammar=a b.ll"]]);
});
