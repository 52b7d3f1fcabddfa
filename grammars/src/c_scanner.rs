//! The scanner for [`c`]: it knows which names are typedef names at each place.
//!
//! A scanner hears where a scope ends, as a node, but not where one starts. So each change to the set of typedef names
//! is kept with its offset, and the end of a scope undoes the changes inside its span:
//!
//! ```text
//! typedef int T;      from 12: {T}
//! { int T;            from 21: {}       `T * x;` is a product here
//! }                   the block spans 15..25, so {T} holds again
//! ```

use rpds::{HashTrieSet, Stack};
use rustc_hash::FxBuildHasher;

use crate::c::{self, NodeKind, Span, Token, TokenKind, Wanted};

/// The typedef names that gcc declares itself.
const BUILT_IN: [&str; 7] = [
    "__builtin_va_list",
    "__builtin_ms_va_list",
    "__builtin_sysv_va_list",
    "__int128_t",
    "__uint128_t",
    "__float80",
    "__float128",
];

/// The keywords that can follow a declarator in its own declaration.
const AFTER_DECLARATORS: [&str; 5] = ["asm", "__asm", "__asm__", "__attribute", "__attribute__"];

/// A persistent set: a clone shares its memory, and so takes constant time.
type Names = HashTrieSet<String, archery::RcK, FxBuildHasher>;

/// Gives `TYPE_NAME` for a name that a `typedef` in scope has declared.
///
/// ```
/// use ll1gen_grammars::{c, c_scanner::Typedefs};
///
/// let mut parser = c::parser().scanner(Typedefs::default());
/// assert!(parser.validate("typedef int T; T x;").is_ok());
/// assert!(parser.validate("typedef int T; void f(int T) { T x; }").is_err());
/// ```
#[derive(Clone)]
pub struct Typedefs {
    /// The typedef names from each change on, with the offset of that change. The latest is on top.
    changes: Stack<(usize, Names)>,
    /// The offsets of the keywords `typedef` whose specifiers have not ended.
    keywords: Vec<usize>,
    /// For each open declaration whose specifiers have ended, whether it is a `typedef`.
    declarations: Vec<bool>,
    declarators: Vec<Declarator>,
    /// Right after a function's declarator, the typedef names that its parameters leave for its body.
    in_body: Option<Names>,
    /// For each open brace, the start of the outermost `if`, `switch` or loop that is open directly inside it.
    controls: Vec<Option<usize>>,
    last_name: String,
    /// Whether the last token can end a statement.
    is_after_statement: bool,
}

/// A name whose declarator or enumerator has not ended, and which is therefore not in scope yet.
#[derive(Clone)]
struct Declarator {
    start: usize,
    is_type: bool,
    /// The name, if declaring it changes the set of typedef names.
    name: Option<String>,
    /// The start of the first list of parameters after the name, and the typedef names at the end of that list.
    parameters: Option<(usize, Names)>,
    /// Whether that list has names without types.
    has_bare_names: bool,
}

impl Default for Typedefs {
    fn default() -> Self {
        let mut names = Names::new_with_hasher_with_ptr_kind(FxBuildHasher);
        for name in BUILT_IN {
            names.insert_mut(name.to_string());
        }
        Self {
            changes: Stack::new().push((0, names)),
            keywords: Vec::new(),
            declarations: Vec::new(),
            declarators: Vec::new(),
            in_body: None,
            controls: Vec::new(),
            last_name: String::new(),
            is_after_statement: false,
        }
    }
}

impl c::Scanner for Typedefs {
    #[inline]
    fn scan(&mut self, rest: &str, wanted: Wanted<'_>) -> Option<(TokenKind, usize)> {
        let length = rest.bytes().take_while(|&byte| is_in_name(byte)).count();
        if length == 0 {
            return None;
        }
        let (name, after) = rest.split_at(length);
        if wanted.contains(TokenKind::OldStyle) {
            let is_old = self
                .declarators
                .last()
                .is_some_and(|own| own.has_bare_names);
            return (is_old && !AFTER_DECLARATORS.contains(&name))
                .then_some((TokenKind::OldStyle, 0));
        }
        let opens_string = matches!(name, "L" | "u" | "U" | "u8") && after.starts_with(['"', '\'']);
        let is_type = !opens_string && self.names_for_next_token().contains(name);
        is_type.then_some((TokenKind::TypeName, length))
    }

    #[inline]
    fn token(&mut self, token: Token<'_>) {
        let (kind, start) = (token.kind(), token.span().start);
        if let Some(names) = self.in_body.take()
            && matches!(kind, TokenKind::LBrace | TokenKind::LtPercent)
        {
            self.changes.push_mut((start, names));
        }
        self.is_after_statement = false;
        match kind {
            TokenKind::Name => token.text().clone_into(&mut self.last_name),
            TokenKind::Typedef => self.keywords.push(start),
            TokenKind::LBrace | TokenKind::LtPercent => self.controls.push(None),
            TokenKind::RBrace | TokenKind::PercentGt => {
                self.controls.pop();
                self.is_after_statement = true;
            }
            TokenKind::Semicolon => self.is_after_statement = true,
            TokenKind::If
            | TokenKind::Switch
            | TokenKind::While
            | TokenKind::Do
            | TokenKind::For => {
                if let Some(outermost) = self.controls.last_mut() {
                    outermost.get_or_insert(start);
                }
            }
            _ => {}
        }
    }

    #[inline]
    fn node(&mut self, kind: NodeKind, span: Span) {
        match kind {
            NodeKind::Specifiers | NodeKind::TypeSpecifiers => {
                let mut is_typedef = false;
                while self.keywords.pop_if(|start| *start >= span.start).is_some() {
                    is_typedef = true;
                }
                self.declarations.push(is_typedef);
            }
            NodeKind::DeclaredName => {
                self.open_declarator(span.start, self.declarations.last() == Some(&true));
            }
            NodeKind::ConstantName => self.open_declarator(span.start, false),
            NodeKind::Declarator | NodeKind::Enumerator => self.in_body = self.declare(span.start),
            // A member's name is not an ordinary identifier, so it hides nothing.
            NodeKind::MemberDeclarator => drop(self.close_declarator(span.start)),
            NodeKind::Parameter => {
                self.declare(span.start);
                self.declarations.pop();
            }
            NodeKind::Names
            | NodeKind::Function
            | NodeKind::OldParameters
            | NodeKind::Member
            | NodeKind::TypeName => drop(self.declarations.pop()),
            NodeKind::TypeList | NodeKind::NameList => {
                self.end_parameters(span.start, kind == NodeKind::NameList)
            }
            NodeKind::Block | NodeKind::Branch | NodeKind::FunctionBody => {
                self.end_scope(span.start)
            }
            NodeKind::If | NodeKind::Switch | NodeKind::While | NodeKind::Do | NodeKind::For => {
                if let Some(outermost) = self.controls.last_mut() {
                    outermost.take_if(|start| *start == span.start);
                }
                self.end_scope(span.start);
            }
            _ => {}
        }
    }
}

impl Typedefs {
    /// The typedef names as they were before an offset.
    fn names_before(&self, offset: usize) -> &Names {
        let mut changes = self.changes.iter();
        let found = changes.find(|(start, _)| *start < offset || *start == 0);
        &found.expect("the built-in names are never undone").1
    }

    fn names(&self) -> &Names {
        self.names_before(usize::MAX)
    }

    /// After `for (int T;;) if (a) b;`, the parser cannot end the loop until it has seen that no `else` follows. But if
    /// a name follows, the loop has ended, so that name is looked up outside of it.
    fn names_for_next_token(&self) -> &Names {
        match self.controls.last() {
            Some(&Some(start)) if self.is_after_statement => self.names_before(start),
            _ => self.names(),
        }
    }

    fn open_declarator(&mut self, start: usize, is_type: bool) {
        let is_change = is_type != self.names().contains(&self.last_name);
        self.declarators.push(Declarator {
            start,
            is_type,
            name: is_change.then(|| self.last_name.clone()),
            parameters: None,
            has_bare_names: false,
        });
    }

    /// The declarator of the name in a node that starts at an offset, if that node has a name.
    fn close_declarator(&mut self, start: usize) -> Option<Declarator> {
        self.declarators.pop_if(|own| own.start >= start)
    }

    /// Brings such a name into scope. If it is a function's, returns the typedef names for the function's body.
    fn declare(&mut self, start: usize) -> Option<Names> {
        let declarator = self.close_declarator(start)?;
        if let Some(name) = declarator.name {
            let names = if declarator.is_type {
                self.names().insert(name)
            } else {
                self.names().remove(&name)
            };
            self.changes.push_mut((declarator.start, names));
        }
        Some(declarator.parameters?.1)
    }

    /// In `int (*f(int a))(int b)`, the list that is nearest to the name is the one that the body sees. A list inside
    /// that one ends sooner, but starts later.
    fn end_parameters(&mut self, start: usize, has_bare_names: bool) {
        let names = self.names().clone();
        if let Some(declarator) = self.declarators.last_mut()
            && declarator
                .parameters
                .as_ref()
                .is_none_or(|other| start < other.0)
        {
            declarator.parameters = Some((start, names));
            declarator.has_bare_names = has_bare_names;
        }
        self.end_scope(start);
    }

    fn end_scope(&mut self, start: usize) {
        while self.changes.size() > 1 && self.changes.peek().is_some_and(|top| top.0 >= start) {
            self.changes.pop_mut();
        }
    }
}

/// A backslash starts a universal character name.
fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'\\' | 0x80..)
}
