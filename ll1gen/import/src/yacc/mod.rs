//! yacc and Bison.

mod declarations;
mod operators;
mod shifts;

use std::collections::{HashMap, HashSet};

use declarations::{Declarations, Strength};
use ll1gen::tooling::{Code, Diagnostic, Span};

use crate::model::{Alternative, Document, Expr, Item, Kind, Notes, Role};
use crate::readers::yacc::{self, ast};
use crate::source::{Comments, Original, span};

/// The precedence of each alternative that has one, by its place.
type Strengths = HashMap<Span, Strength>;

pub fn document(file: u32, original: &mut Original<'_>) -> Option<Document> {
    let text = original.text(file).to_string();
    // Only code nests here, and nothing walks into that.
    let tree = original.parsed(file, "yacc", yacc::parse(&text))?;
    let mut reader = YaccReader {
        file,
        comments: Comments::of(&tree),
        declarations: Declarations::default(),
        strengths: Strengths::new(),
        original,
    };
    let mut document = reader.file(tree.ast());
    let YaccReader {
        declarations,
        strengths,
        ..
    } = reader;
    add_tokens(&mut document, &declarations);
    operators::rank(&mut document, &declarations, &strengths, original);
    shifts::prefer(&mut document, &declarations, &strengths);
    document.entries = declarations.starts;
    let message = "the grammar is ambiguous, and its result has `option ambiguity = first;`";
    document.if_ambiguous = document.items.first().map(|first| {
        Diagnostic::new(Code::Inexact, first.span, message)
            .note("operators, and alternatives that continue one another, group as in yacc; elsewhere the earlier alternative wins")
            .note("a sentence that yacc loses by settling a conflict is accepted")
            .help("`ll1gen parse --ambiguities` shows where an input has several trees")
    });
    Some(document)
}

struct YaccReader<'a, 'o> {
    file: u32,
    comments: Comments<'a>,
    declarations: Declarations,
    strengths: Strengths,
    original: &'a mut Original<'o>,
}

impl YaccReader<'_, '_> {
    fn file(&mut self, written: ast::File<'_>) -> Document {
        let mut document = Document::default();
        document.notes.before = self.comments.before(written.span().start);
        for opening in written.declarations() {
            if let ast::Opening::Declaration(declaration) = opening {
                self.declarations
                    .read(declaration, self.file, &mut self.comments);
            }
        }
        // Bison lets a token be declared after its use.
        for item in written.items() {
            if let ast::Item::Declared(late) = item {
                self.declarations
                    .read(late.declaration(), self.file, &mut Comments::none());
            }
        }
        let mut indices = HashMap::new();
        for item in written.items() {
            let ast::Item::Rule(rule) = item else {
                continue;
            };
            let name = rule.name();
            let index = *indices.entry(name.text()).or_insert(document.items.len());
            if index == document.items.len() {
                document.items.push(Item::new(
                    Role::Rule,
                    name.text(),
                    span(self.file, name.span()),
                ));
            }
            self.rule(rule, &mut document.items[index]);
        }
        document.notes.after = self.comments.rest();
        document
    }

    fn rule(&mut self, written: ast::Rule<'_>, rule: &mut Item) {
        rule.notes
            .before
            .extend(self.comments.above(written.span().start));
        for alternative in written.alternatives() {
            let is_error = |element| matches!(element, ast::Element::Symbol(symbol) if symbol.token().text() == "error");
            if alternative.elements().any(is_error) {
                let symbols = alternative
                    .elements()
                    .filter(|element| matches!(element, ast::Element::Symbol(_)));
                let symbols: Vec<_> = symbols.map(|symbol| symbol.text()).collect();
                rule.notes
                    .before
                    .extend(self.comments.after(alternative.span().end));
                rule.notes.before.push(format!(
                    "// Recovery is automatic, so this is left out: {}",
                    symbols.join(" ")
                ));
            } else {
                rule.alternatives.push(self.alternative(alternative));
            }
        }
        rule.notes
            .after
            .extend(self.comments.after(written.span().end));
    }

    fn alternative(&mut self, written: ast::Alternative<'_>) -> Alternative {
        let place = span(self.file, written.span());
        let before = self.comments.before(written.span().start);
        let (mut parts, mut waiting) = (Vec::new(), Vec::new());
        let (mut of_last_token, mut given) = (None, None);
        for element in written.elements() {
            match element {
                ast::Element::Symbol(symbol) => {
                    if self.declarations.is_token(symbol.token().text()) {
                        of_last_token = self.declarations.strength(symbol.token().text());
                    }
                    let mut part = self.symbol(symbol);
                    part.notes.before = std::mem::take(&mut waiting);
                    part.notes
                        .before
                        .extend(self.comments.before(symbol.span().start));
                    parts.push(part);
                }
                ast::Element::Precedence(precedence) => {
                    given = Some(self.declarations.strength(precedence.token().text()))
                }
                ast::Element::Predicate(predicate) => {
                    let effect =
                        "the alternative can now also be taken where the predicate would fail";
                    waiting.push(self.original.drop_code(
                        span(self.file, predicate.span()),
                        "predicate",
                        effect,
                    ));
                }
                ast::Element::Action(action) => waiting.extend(self.action(action)),
                ast::Element::Hint(_) => {}
            }
        }
        self.strengths.extend(
            given
                .unwrap_or(of_last_token)
                .map(|strength| (place, strength)),
        );
        waiting.extend(self.comments.after(written.span().end));
        Alternative {
            notes: Notes {
                before,
                after: waiting,
            },
            ..Kind::Sequence(parts).at(place).into()
        }
    }

    /// A comment for an action that steers the parser. Any other cannot change the language.
    fn action(&mut self, action: ast::Action<'_>) -> Option<String> {
        const STEERING: [&str; 5] = ["YYERROR", "YYABORT", "YYACCEPT", "YYBACKUP", "yyclearin"];
        let mut words = action
            .text()
            .split(|sign: char| !sign.is_alphanumeric() && sign != '_');
        let word = words.find(|word| STEERING.contains(word))?;
        let warning = Diagnostic::new(
            Code::Dropped,
            span(self.file, action.span()).before(),
            "this action is dropped",
        );
        self.original
            .diagnostics
            .push(warning.note(format!("its `{word}` can change which inputs are accepted")));
        Some(format!("// dropped action with {word}"))
    }

    fn symbol(&self, written: ast::Symbol<'_>) -> Expr {
        let place = span(self.file, written.span());
        let symbol = self.declarations.symbol(written.token().text()).at(place);
        match written
            .label()
            .filter(|_| !matches!(symbol.kind, Kind::End))
        {
            Some(label) => Kind::Label(label.name().text().to_string(), Box::new(symbol)).at(place),
            None => symbol,
        }
    }
}

/// A name that has only a precedence, and that no rule uses, is no token of the language.
fn add_tokens(document: &mut Document, declarations: &Declarations) {
    let used: HashSet<_> = document.items.iter().flat_map(Item::uses).collect();
    let is_kept = |(token, is_token): &&(Item, bool)| {
        (*is_token || used.contains(token.name.as_str()))
            && token.name != "error"
            && !declarations.is_end(&token.name)
    };
    let mut tokens: Vec<_> = declarations
        .tokens
        .iter()
        .filter(is_kept)
        .map(|(token, _)| token.clone())
        .collect();
    let mut texts = HashSet::new();
    for token in &mut tokens {
        if token
            .literal()
            .is_some_and(|literal| !texts.insert(literal.clone()))
        {
            token.alternatives.clear();
        }
    }
    if let Some(first) = tokens.first_mut() {
        let advice = "// Give each token a pattern and add a `skip` for white space, or keep your lexer and call `parse_tokens`.";
        first
            .notes
            .before
            .splice(..0, [advice.to_string(), String::new()]);
    }
    document.items.extend(tokens);
}
