//! What an editor says in `initialize` if it understands all that the server can send.

use serde_json::{Value, json};

pub fn all_capabilities() -> Value {
    let kinds = json!({ "valueSet": Vec::from_iter(1..=25) });
    let formats = ["markdown", "plaintext"];
    json!({
        "workspace": {
            "applyEdit": true,
            "workspaceEdit": { "documentChanges": true },
            "workspaceFolders": true,
            "semanticTokens": { "refreshSupport": true },
        },
        "textDocument": {
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } },
                "isPreferredSupport": true,
            },
            "completion": {
                "completionItem": { "documentationFormat": formats },
                "completionItemKind": kinds,
            },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
            "hover": { "contentFormat": formats },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
            "rename": { "prepareSupport": true },
            "semanticTokens": {},
        },
    })
}
