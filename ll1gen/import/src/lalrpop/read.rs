//! Reads a `.lalrpop` file. Macros, precedence and terminals are left to later steps.

use std::ops::Range;

use ll1gen::tooling::{Code, Diagnostic, Repetition, Span};

use crate::model::{Alternative, Expr, Item, Kind, Notes, Role};
use crate::readers::lalrpop::{self, ast};
use crate::source::{Comments, MAX_DEPTH, Original, span};

#[derive(Default)]
pub(super) struct LalrpopFile {
    pub notes: Notes,
    pub rules: Vec<LalrpopRule>,
    pub public: Vec<String>,
    /// The tiers of its `match`, the strongest first.
    pub tiers: Vec<Vec<Entry>>,
    /// The terminals of its `extern`, each with whether it carries a value. `None` if lalrpop makes the lexer.
    pub external: Option<Vec<(Expr, bool)>>,
}

#[derive(Clone)]
pub(super) struct LalrpopRule {
    pub item: Item,
    /// One for each alternative.
    pub extras: Vec<Extras>,
}

#[derive(Clone, Default)]
pub(super) struct Extras {
    pub condition: Option<Condition>,
    /// The values in `#[precedence(level = "1")]` and in `#[assoc(side = "left")]`.
    pub level: Option<u32>,
    pub side: Option<String>,
}

#[derive(Clone)]
pub(super) struct Condition {
    pub parameter: String,
    /// `==`, `!=`, `~~` or `!~`.
    pub test: String,
    pub text: String,
    pub span: Span,
}

pub(super) struct Entry {
    /// `None` for `_`.
    pub pattern: Option<Expr>,
    pub name: Option<Expr>,
    pub is_skipped: bool,
    pub notes: Notes,
}

pub(super) fn read(file: u32, original: &mut Original<'_>) -> Option<LalrpopFile> {
    let text = original.text(file).to_string();
    let tree = lalrpop::parser().max_depth(MAX_DEPTH).parse(&text);
    let tree = original.parsed(file, "lalrpop", tree)?;
    let mut reader = LalrpopReader {
        file,
        comments: Comments::of(&tree),
        original,
    };
    let file = reader.file(tree.ast());
    original.require_clean().map(|()| file)
}

struct LalrpopReader<'a, 'o> {
    file: u32,
    comments: Comments<'a>,
    original: &'a mut Original<'o>,
}

impl LalrpopReader<'_, '_> {
    fn span(&self, range: Range<usize>) -> Span {
        span(self.file, range)
    }

    fn file(&mut self, written: ast::File<'_>) -> LalrpopFile {
        let mut file = LalrpopFile::default();
        file.notes.before = self.comments.before(written.span().start);
        for item in written.items() {
            match item {
                ast::Item::External(external) => {
                    let terminal = |own: ast::Conversion<'_>| {
                        (
                            self.terminal(own.terminal().text(), own.terminal().span()),
                            own.pattern().text().contains('<'),
                        )
                    };
                    let terminals: Vec<_> = external.conversions().map(terminal).collect();
                    file.external = Some(terminals).filter(|terminals| !terminals.is_empty());
                    self.comments.discard(external.span().end);
                }
                ast::Item::Lexer(lexer) => {
                    file.tiers = lexer
                        .tiers()
                        .map(|tier| tier.entries().map(|entry| self.entry(entry)).collect())
                        .collect();
                }
                ast::Item::Rule(rule) if self.is_enabled(rule.attributes()) => {
                    file.public.extend(rule.public().map(|_| name(rule.name())));
                    file.rules.push(self.rule(rule));
                }
                ast::Item::Rule(_) => {}
            }
        }
        file.notes.after = self.comments.rest();
        file
    }

    fn entry(&mut self, written: ast::Entry<'_>) -> Entry {
        let before = self.comments.before(written.span().start);
        let after = self.comments.after(written.span().end);
        let [pattern, name] = [written.pattern(), written.name()]
            .map(|own| own.map(|own| self.terminal(own.text(), own.span())));
        Entry {
            pattern,
            name,
            is_skipped: written.skipped().is_some(),
            notes: Notes { before, after },
        }
    }

    /// A string, a regex or a name.
    fn terminal(&mut self, written: &str, range: Range<usize>) -> Expr {
        let span = self.span(range);
        let kind = match written.split_once('"') {
            _ if written.starts_with('`') => Kind::name(written.trim_matches('`')),
            None => Kind::name(written),
            Some(("", _)) => Kind::text(self.string(written, span)),
            Some((opener, rest)) => {
                Kind::Regex(rest[..rest.len() - 1 - opener.matches('#').count()].to_string())
            }
        };
        kind.at(span)
    }

    fn string(&mut self, written: &str, span: Span) -> String {
        let error = || {
            Diagnostic::new(
                Code::Syntax,
                span,
                "this string has an escape that Rust does not",
            )
        };
        self.original
            .diagnostics
            .check(unescaped(&written[1..written.len() - 1]).ok_or_else(error))
            .unwrap_or_default()
    }

    /// Every feature counts as enabled.
    fn is_enabled<'t>(&mut self, mut attributes: impl Iterator<Item = ast::Attribute<'t>>) -> bool {
        let Some((attribute, condition)) =
            attributes.find_map(|own| Some((own, arguments(own, "cfg")?)))
        else {
            return true;
        };
        let is_enabled = !condition.starts_with("not(");
        let message = format!(
            "what this guards is {}, as if its features were on",
            if is_enabled { "kept" } else { "left out" }
        );
        self.original
            .report(Code::Inexact, self.span(attribute.span()), message);
        is_enabled
    }

    fn rule(&mut self, written: ast::Rule<'_>) -> LalrpopRule {
        let mut item = Item::new(
            Role::Rule,
            name(written.name()),
            self.span(written.name().span()),
        );
        item.parameters = written.parameters().map(name).collect();
        item.notes.before = self.comments.above(written.name().span().start);
        let mut extras = Vec::new();
        for alternative in written.alternatives() {
            if self.is_enabled(alternative.attributes()) {
                item.alternatives.push(self.alternative(alternative));
                extras.push(self.extras(alternative));
            }
        }
        item.notes.after = self.comments.after(written.span().end);
        LalrpopRule { item, extras }
    }

    fn extras(&mut self, written: ast::Alternative<'_>) -> Extras {
        let value = |name| {
            written
                .attributes()
                .find_map(|own| Some(arguments(own, name)?.split('"').nth(1)?.to_string()))
        };
        let condition = written.condition().map(|condition| {
            let span = self.span(condition.span());
            Condition {
                parameter: name(condition.parameter()),
                test: condition.test().text().to_string(),
                text: self.string(condition.value().text(), span),
                span,
            }
        });
        Extras {
            condition,
            level: value("precedence").and_then(|level| level.parse().ok()),
            side: value("assoc"),
        }
    }

    fn alternative(&mut self, written: ast::Alternative<'_>) -> Alternative {
        let before = self.comments.before(
            written
                .symbols()
                .next()
                .map_or(written.span().start, |first| first.span().start),
        );
        let body = self.sequence(written.symbols(), written.span());
        let mut after = Vec::new();
        if let Some(action) = written.action() {
            after = self.comments.before(action.span().start);
            self.comments.discard(action.span().end);
            if action.arrow().text() == "=>?" {
                let warning = Diagnostic::new(
                    Code::Dropped,
                    self.span(action.arrow().span()),
                    "this action is dropped",
                );
                self.original
                    .diagnostics
                    .push(warning.note("it can fail, and so reject an input"));
                after.push("// dropped action that can fail".to_string());
            }
        }
        if body.is_never() {
            after.push(
                "// Recovery is automatic, so an alternative with `!` is left out.".to_string(),
            );
        }
        after.extend(self.comments.after(written.span().end));
        Alternative {
            notes: Notes { before, after },
            ..body.into()
        }
    }

    fn sequence<'t>(
        &mut self,
        symbols: impl Iterator<Item = ast::Symbol<'t>>,
        range: Range<usize>,
    ) -> Expr {
        let span = self.span(range);
        let part = |symbol: ast::Symbol<'_>| {
            let before = self.comments.before(symbol.span().start);
            let mut part = self.symbol(symbol);
            part.notes.before.splice(..0, before);
            part
        };
        Expr::sequence(symbols.map(part), span)
    }

    fn symbol(&mut self, written: ast::Symbol<'_>) -> Expr {
        let span = self.span(written.span());
        let repeated = match written {
            ast::Symbol::Repeated(repeated) => repeated,
            ast::Symbol::Chosen(chosen) => {
                let inner = self.symbol(chosen.inner());
                let is_read = !inner.is_empty() && !inner.is_never();
                return match chosen
                    .label()
                    .map(|label| label.text().trim_start_matches("r#"))
                {
                    Some(label) if is_read && !label.starts_with('_') => {
                        Kind::Label(label.into(), Box::new(inner)).at(span)
                    }
                    _ => inner,
                };
            }
        };
        let atom = self.atom(repeated.atom());
        let repetition = |sign| match sign {
            "?" => Repetition::Optional,
            "*" => Repetition::Star,
            _ => Repetition::Plus,
        };
        // Two different signs in a row allow what `*` does.
        let repetitions = repeated.signs().map(|sign| repetition(sign.text()));
        match repetitions.reduce(|first, second| {
            if first == second {
                first
            } else {
                Repetition::Star
            }
        }) {
            Some(repetition) => atom.repeated(repetition),
            None => atom,
        }
    }

    fn atom(&mut self, written: ast::Atom<'_>) -> Expr {
        let span = self.span(written.span());
        match written {
            ast::Atom::Reference(plain) if plain.opener().is_none() => {
                Kind::Name(name(plain.name())).at(span)
            }
            ast::Atom::Reference(applied) => {
                let arguments = applied.arguments().map(|argument| self.symbol(argument));
                Kind::Apply(name(applied.name()), arguments.collect()).at(span)
            }
            ast::Atom::Text(_) => self.terminal(written.text(), written.span()),
            ast::Atom::Group(group) => self.sequence(group.symbols(), written.span()),
            ast::Atom::Position(_) => Expr::empty(span),
            ast::Atom::Recovery(_) => Expr::never(span),
        }
    }
}

fn name(written: ast::Name<'_>) -> String {
    written.text().trim_matches('`').to_string()
}

/// What an attribute of some name has in its round brackets, without white space.
fn arguments(attribute: ast::Attribute<'_>, name: &str) -> Option<String> {
    let content: String = attribute.content().text().split_whitespace().collect();
    Some(
        content
            .strip_prefix('[')?
            .strip_prefix(name)?
            .strip_prefix('(')?
            .to_string(),
    )
}

fn unescaped(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let code = |(digits, after)| {
            Some((
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?,
                after,
            ))
        };
        let (sign, after) = escape.split_at_checked(1)?;
        let (character, after) = match sign {
            "x" => code(after.split_at_checked(2)?)?,
            "u" => code(after.strip_prefix('{')?.split_once('}')?)?,
            _ => (b"\n\r\t\0\\\"'"[r#"nrt0\"'"#.find(sign)?].into(), after),
        };
        text += plain;
        text.push(character);
        rest = after;
    }
    Some(text + rest)
}
