//! What the client has said that it understands. The server uses nothing optional without asking here.

use serde_json::Value;

/// The `capabilities` of the request `initialize`.
pub struct Capabilities(pub Value);

/// How the client can be given a quick fix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FixForm {
    /// As a code action that holds its edit.
    Literal,
    /// As a command. When the client runs it, the server asks the client to make the edit.
    Command,
}

/// How text for the user is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Markdown,
    Plain,
}

impl Markup {
    pub fn name(self) -> &'static str {
        match self {
            Self::Markdown => "markdown",
            Self::Plain => "plaintext",
        }
    }
}

/// The kinds of completion item that are used.
#[derive(Clone, Copy)]
pub enum ItemKind {
    Function = 3,
    Variable = 6,
    Class = 7,
    Module = 9,
    Value = 12,
    Keyword = 14,
    Constant = 21,
    TypeParameter = 25,
}

/// The kinds of symbol that an outline uses.
#[derive(Clone, Copy)]
pub enum SymbolKind {
    Namespace = 3,
    Field = 8,
    Function = 12,
    Constant = 14,
    Boolean = 17,
    EnumMember = 22,
}

/// The tag of a diagnostic about unnecessary code, which editors fade.
pub const UNNECESSARY: u8 = 1;

impl Capabilities {
    pub fn has_related_information(&self) -> bool {
        self.is_set("/textDocument/publishDiagnostics/relatedInformation")
    }

    pub fn has_tag(&self, tag: u8) -> bool {
        self.lists("/textDocument/publishDiagnostics/tagSupport/valueSet", tag)
    }

    /// `None` if the client can make a fix in neither form.
    pub fn fix_form(&self) -> Option<FixForm> {
        let literals = self.get("/textDocument/codeAction/codeActionLiteralSupport");
        if literals.is_object() {
            return Some(FixForm::Literal);
        }
        self.is_set("/workspace/applyEdit")
            .then_some(FixForm::Command)
    }

    pub fn has_preferred_fixes(&self) -> bool {
        self.is_set("/textDocument/codeAction/isPreferredSupport")
    }

    pub fn has_versioned_edits(&self) -> bool {
        self.is_set("/workspace/workspaceEdit/documentChanges")
    }

    pub fn can_prepare_rename(&self) -> bool {
        self.is_set("/textDocument/rename/prepareSupport")
    }

    pub fn has_nested_symbols(&self) -> bool {
        self.is_set("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
    }

    pub fn has_workspace_folders(&self) -> bool {
        self.is_set("/workspace/workspaceFolders")
    }

    pub fn has_highlights(&self) -> bool {
        self.get("/textDocument/semanticTokens").is_object()
    }

    /// A client that asks for semantic tokens without listing their types gets all of them.
    pub fn has_token_type(&self, name: &str) -> bool {
        let pointer = "/textDocument/semanticTokens/tokenTypes";
        !self.get(pointer).is_array() || self.lists(pointer, name)
    }

    pub fn can_refresh_highlights(&self) -> bool {
        self.is_set("/workspace/semanticTokens/refreshSupport")
    }

    pub fn most_folds(&self) -> usize {
        let limit = self.get("/textDocument/foldingRange/rangeLimit").as_u64();
        let limit = limit.and_then(|limit| usize::try_from(limit).ok());
        limit.unwrap_or(usize::MAX)
    }

    pub fn hover_markup(&self) -> Markup {
        self.markup("/textDocument/hover/contentFormat")
    }

    pub fn completion_markup(&self) -> Markup {
        self.markup("/textDocument/completion/completionItem/documentationFormat")
    }

    /// The number of a kind. A kind that came after the protocol's first version needs the client's consent.
    pub fn item_kind(&self, kind: ItemKind) -> u8 {
        let pointer = "/textDocument/completion/completionItemKind/valueSet";
        match kind {
            _ if self.lists(pointer, kind as u8) => kind as u8,
            ItemKind::Constant => ItemKind::Value as u8,
            ItemKind::TypeParameter => ItemKind::Variable as u8,
            _ => kind as u8,
        }
    }

    /// The number of a kind, chosen as in [`Self::item_kind`].
    pub fn symbol_kind(&self, kind: SymbolKind) -> u8 {
        let pointer = "/textDocument/documentSymbol/symbolKind/valueSet";
        match kind {
            SymbolKind::EnumMember if !self.lists(pointer, kind as u8) => SymbolKind::Field as u8,
            _ => kind as u8,
        }
    }

    /// The client lists its favourite format first.
    fn markup(&self, pointer: &str) -> Markup {
        let mut formats = self.get(pointer).as_array().into_iter().flatten();
        let favourite = formats.find_map(|format| match format.as_str()? {
            "markdown" => Some(Markup::Markdown),
            "plaintext" => Some(Markup::Plain),
            _ => None,
        });
        favourite.unwrap_or(Markup::Plain)
    }

    fn get(&self, pointer: &str) -> &Value {
        self.0.pointer(pointer).unwrap_or(&Value::Null)
    }

    fn is_set(&self, pointer: &str) -> bool {
        self.get(pointer) == true
    }

    fn lists(&self, pointer: &str, item: impl Into<Value>) -> bool {
        let items = self.get(pointer).as_array();
        items.is_some_and(|items| items.contains(&item.into()))
    }
}
