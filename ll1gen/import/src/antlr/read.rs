//! Reads one `.g4` file, and leaves what ANTLR means by it to later steps.

use std::collections::HashMap;
use std::ops::Range;

use ll1gen::tooling::{Code, Diagnostic, Repetition, Span};

use super::characters;
use crate::model::{Alternative, Class, Expr, Item, Kind, Member, Notes, Role};
use crate::readers::antlr::{self, ast};
use crate::source::{Comments, MAX_DEPTH, Original, span};

/// A word of the file, with its place.
pub(super) type Word = (String, Span);

#[derive(Clone, Default)]
pub(super) struct AntlrFile {
    pub name: Word,
    /// Whether it is a `parser grammar`, whose literals declare no tokens.
    pub is_parser_only: bool,
    pub notes: Notes,
    pub options: HashMap<String, Word>,
    pub imports: Vec<Word>,
    /// The names in `tokens { ... }`.
    pub tokens: Vec<Word>,
    pub rules: Vec<AntlrRule>,
}

/// A rule of the parser or of the lexer.
#[derive(Clone)]
pub(super) struct AntlrRule {
    pub item: Item,
    /// Its own `caseInsensitive`.
    pub ignores_case: Option<bool>,
    /// For each alternative, whether it has `<assoc = right>`.
    pub groups_right: Vec<bool>,
    /// For each alternative, its commands with their arguments.
    pub commands: Vec<Vec<(Word, Option<String>)>>,
}

pub(super) fn read(file: u32, original: &mut Original<'_>) -> Option<AntlrFile> {
    let text = original.text(file).to_string();
    let tree = antlr::parser().max_depth(MAX_DEPTH).parse(&text);
    let tree = original.parsed(file, "ANTLR 4", tree)?;
    let mut reader = AntlrReader {
        file,
        comments: Comments::of(&tree),
        original,
        is_lexing: false,
    };
    Some(reader.file(tree.ast()))
}

struct AntlrReader<'a, 'o> {
    file: u32,
    comments: Comments<'a>,
    original: &'a mut Original<'o>,
    /// Whether the present rule is the lexer's.
    is_lexing: bool,
}

impl AntlrReader<'_, '_> {
    fn span(&self, range: Range<usize>) -> Span {
        span(self.file, range)
    }

    fn word(&self, name: ast::Name<'_>) -> Word {
        (name.text().to_string(), self.span(name.span()))
    }

    fn file(&mut self, written: ast::File<'_>) -> AntlrFile {
        let mut file = AntlrFile {
            name: self.word(written.name()),
            is_parser_only: written.sort().is_some_and(|sort| sort.text() == "parser"),
            ..AntlrFile::default()
        };
        file.notes.before = self.comments.before(written.name().span().start);
        let mut mode = None;
        for item in written.items() {
            match item {
                ast::Item::Options(options) => file.options.extend(self.options(options)),
                ast::Item::Imports(imports) => {
                    file.imports
                        .extend(imports.grammars().map(|grammar| self.word(grammar.name())));
                }
                ast::Item::Tokens(tokens) => file
                    .tokens
                    .extend(tokens.names().map(|name| self.word(name))),
                ast::Item::Channels(_) | ast::Item::NamedAction(_) => {}
                ast::Item::Mode(name) => mode = Some(name.name().text().to_string()),
                ast::Item::Rule(rule) => {
                    let mut rule = self.rule(rule);
                    if !rule.item.role.is_rule() {
                        rule.item.lexing.mode = mode.clone().filter(|mode| mode != "DEFAULT_MODE");
                    }
                    file.rules.push(rule);
                }
            }
        }
        file.notes.after = self.comments.rest();
        file
    }

    fn options(&self, options: ast::Options<'_>) -> HashMap<String, Word> {
        let setting = |setting: ast::Setting<'_>| {
            let value = setting.value();
            let text = value.text().trim_matches(['\'', '"']).to_string();
            (
                setting.name().text().to_string(),
                (text, self.span(value.span())),
            )
        };
        options.settings().map(setting).collect()
    }

    fn rule(&mut self, written: ast::Rule<'_>) -> AntlrRule {
        let name = written.name();
        self.is_lexing = name.kind() == antlr::TokenKind::TokenName;
        let role = match written
            .modifiers()
            .any(|modifier| modifier.text() == "fragment")
        {
            _ if !self.is_lexing => Role::Rule,
            true => Role::Fragment,
            false => Role::Token,
        };
        let options: HashMap<_, _> = written
            .options()
            .flat_map(|options| self.options(options))
            .collect();
        let mut rule = AntlrRule {
            item: Item::new(role, name.text(), self.span(name.span())),
            ignores_case: options
                .get("caseInsensitive")
                .map(|(value, _)| value == "true"),
            groups_right: Vec::new(),
            commands: Vec::new(),
        };
        rule.item.notes.before = self.comments.above(written.span().start);
        rule.item
            .notes
            .before
            .extend(self.comments.after(name.span().end));
        for alternative in written.alternatives() {
            let mut hints = alternative
                .hints()
                .into_iter()
                .flat_map(|hints| hints.settings());
            let is_right = |hint: ast::Hint<'_>| {
                hint.name().text() == "assoc"
                    && hint.value().is_some_and(|value| value.text() == "right")
            };
            rule.groups_right.push(hints.any(is_right));
            let command = |command: ast::Command<'_>| {
                let argument = command
                    .argument()
                    .map(|argument| argument.text().to_string());
                (self.word(command.name()), argument)
            };
            rule.commands
                .push(alternative.commands().map(command).collect());
            rule.item.alternatives.push(self.alternative(alternative));
        }
        rule.item.notes.after = self.comments.after(written.span().end);
        rule
    }

    fn alternative(&mut self, written: ast::Alternative<'_>) -> Alternative {
        let before = self.comments.before(written.span().start);
        let body = self.sequence(written);
        let after = self.comments.after(written.span().end);
        Alternative {
            name: written.label().map(|label| label.text().to_string()),
            notes: Notes { before, after },
            ..body.into()
        }
    }

    fn sequence(&mut self, written: ast::Alternative<'_>) -> Expr {
        let mut parts: Vec<Expr> = Vec::new();
        let mut waiting = Vec::new();
        for element in written.elements() {
            waiting.extend(self.comments.before(element.span().start));
            match element {
                ast::Element::Action(action) => waiting.extend(self.action(action)),
                ast::Element::Part(part) => {
                    let mut part = self.part(part);
                    part.notes.before.splice(..0, std::mem::take(&mut waiting));
                    parts.push(part);
                }
            }
        }
        let mut sequence = match <[Expr; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Kind::Sequence(parts).at(self.span(written.span())),
        };
        sequence.notes.after.extend(waiting);
        sequence
    }

    /// The comment that takes the place of some code, unless that cannot change the language.
    fn action(&mut self, action: ast::Action<'_>) -> Option<String> {
        let (what, effect) = match (action.question().is_some(), self.is_lexing) {
            (true, true) => (
                "predicate",
                "the token now also matches where the predicate would fail",
            ),
            (true, false) => (
                "predicate",
                "the alternative can now also be taken where the predicate would fail",
            ),
            (false, true) => ("action", "code in a lexer can change, hide or add tokens"),
            (false, false) => return None,
        };
        Some(
            self.original
                .drop_code(self.span(action.span()), what, effect),
        )
    }

    fn part(&mut self, written: ast::Part<'_>) -> Expr {
        let span = self.span(written.span());
        let mut expr = self.atom(written.atom());
        if let Some(sign) = written.sign().map(|sign| sign.text()) {
            let repetition = match &sign[..1] {
                "?" => Repetition::Optional,
                "*" => Repetition::Star,
                _ => Repetition::Plus,
            };
            let form = if sign.len() == 1 {
                Kind::Repeat
            } else {
                Kind::Lazy
            };
            expr = form(Box::new(expr), repetition).at(span);
        }
        match written
            .label()
            .filter(|_| !self.is_lexing && !matches!(expr.kind, Kind::End))
        {
            Some(label) => Kind::Label(label.text().to_string(), Box::new(expr)).at(span),
            None => expr,
        }
    }

    fn atom(&mut self, written: ast::Atom<'_>) -> Expr {
        let span = self.span(written.span());
        let atom = self
            .try_atom(written, span)
            .map_err(|message| Diagnostic::new(Code::Syntax, span, message));
        self.original
            .diagnostics
            .check(atom)
            .unwrap_or_else(|| Expr::never(span))
    }

    fn try_atom(&mut self, written: ast::Atom<'_>, span: Span) -> Result<Expr, String> {
        let kind = match written {
            ast::Atom::Token(token) if token.name().text() == "EOF" => Kind::End,
            ast::Atom::Token(token) => Kind::name(token.name().text()),
            ast::Atom::Rule(_) if self.is_lexing => {
                return Err("a token cannot use a rule of the parser".into());
            }
            ast::Atom::Rule(rule) => Kind::name(rule.name().text()),
            ast::Atom::Text(text) if text.last().is_none() => {
                return Ok(characters::literal(
                    &characters::code_points(text.first().text())?,
                    span,
                ));
            }
            ast::Atom::Text(_) | ast::Atom::Set(_) if !self.is_lexing => {
                return Err("only a token can have a set of characters".into());
            }
            ast::Atom::Text(range) => {
                let ends = [range.first(), range.last().unwrap_or(range.first())];
                let [first, last] = ends.map(|end| characters::code_points(end.text()));
                let (&[first], &[last]) = (&first?[..], &last?[..]) else {
                    return Err("each end of a range is one character".into());
                };
                Kind::Class(Class::of(characters::range(first, last)?))
            }
            ast::Atom::Set(set) => Kind::Class(characters::set(set.text())?),
            ast::Atom::Any(_) if self.is_lexing => Kind::Class(Class::any()),
            ast::Atom::Any(_) => Kind::AnyBut(Box::new(Kind::End.at(span))),
            ast::Atom::Not(not) if self.is_lexing => {
                let members = members(&self.atom(not.operand()))
                    .ok_or("`~` takes single characters and sets")?;
                Kind::Class(Class {
                    is_negated: true,
                    members,
                })
            }
            ast::Atom::Not(not) => Kind::AnyBut(Box::new(self.atom(not.operand()))),
            ast::Atom::Block(block) => Kind::Choice(
                block
                    .alternatives()
                    .map(|choice| self.choice(choice))
                    .collect(),
            ),
        };
        Ok(kind.at(span))
    }

    /// An alternative in brackets.
    fn choice(&mut self, written: ast::Alternative<'_>) -> Expr {
        if let Some(command) = written.commands().next() {
            let message = "a command goes at the end of a token, outside all brackets";
            self.original
                .report(Code::Syntax, self.span(command.span()), message);
        }
        let Alternative {
            mut body, notes, ..
        } = self.alternative(written);
        body.notes.absorb(notes);
        body
    }
}

/// The members of a choice of single characters.
fn members(expr: &Expr) -> Option<Vec<Member>> {
    match &expr.kind {
        Kind::Class(class) if !class.is_negated => Some(class.members.clone()),
        Kind::Literal(literal) => {
            let only = literal.text.parse().ok()?;
            Some(vec![Member::Range(only, only)])
        }
        Kind::Choice(parts) => Some(
            parts
                .iter()
                .map(members)
                .collect::<Option<Vec<_>>>()?
                .concat(),
        ),
        Kind::End => Some(Vec::new()),
        _ => None,
    }
}
