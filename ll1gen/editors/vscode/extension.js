// Starts `ll1gen lsp` for grammar files, and one more server for each language in the settings.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @typedef {import("vscode-languageclient/node").DocumentSelector} Selector */
/** @typedef {{ name: string, words: string[], selector: Selector }} Server */

/** @type {LanguageClient[]} */
let clients = [];
/** Restarts wait for each other. */
let queue = Promise.resolve();

/** @returns {Server[]} */
function servers() {
  /** @type {{ grammar: string, files: string }[]} */
  const languages = vscode.workspace.getConfiguration("ll1gen").get("languages", []);
  const own = languages.map(({ grammar, files }) => ({
    name: `ll1gen: ${grammar}`,
    words: ["lsp", `--grammar=${grammar}`],
    selector: [{ pattern: files }],
  }));
  return [{ name: "ll1gen", words: ["lsp"], selector: [{ language: "ll1gen" }, { language: "bnf" }] }, ...own];
}

/** @param {vscode.TextDocument} document */
function startFor(document) {
  const command = vscode.workspace.getConfiguration("ll1gen").get("path", "ll1gen");
  const options = { cwd: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath };
  for (const { name, words, selector } of servers()) {
    const isWanted = vscode.languages.match(/** @type {vscode.DocumentSelector} */ (selector), document) > 0;
    if (!isWanted || clients.some((client) => client.name === name)) continue;
    const client = new LanguageClient("ll1gen", name, { command, args: words, options }, { documentSelector: selector });
    clients.push(client);
    client.start().catch(() => {
      vscode.window.showErrorMessage(`"${command} ${words.join(" ")}" did not start. See the setting ll1gen.path.`);
    });
  }
}

async function deactivate() {
  const stopping = clients.map((client) => client.dispose());
  clients = [];
  await Promise.allSettled(stopping);
}

/**
 * A server starts when the first of its files is open.
 * @param {vscode.ExtensionContext} context
 */
function activate(context) {
  const startAll = () => vscode.workspace.textDocuments.forEach(startFor);
  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("ll1gen")) queue = queue.then(deactivate).then(startAll);
    }),
  );
  startAll();
}

module.exports = { activate, deactivate };
