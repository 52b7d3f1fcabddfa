//! Turns the expressions of tokens into regular expressions.

use std::collections::{BTreeMap, HashMap};

use regex_syntax::hir::{self, Hir};

use super::{blocks, branches, regex, undefined};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::{Branch, Literal, Pattern, Repetition, looks};
use crate::syntax::ast::{Alternative, Expr, ExprKind, Item, Token, TokenBody};

/// More alternatives than this are worth joining.
const LONG_LIST: usize = 12;

pub(super) struct Patterns<'a> {
    /// Every token, skip and fragment; each can be a piece of another.
    pub declared: BTreeMap<&'a str, &'a Token>,
    /// The names that some pattern uses.
    pub used: Vec<&'a str>,
    /// The names of the rules and templates, which no pattern can use.
    rules: HashMap<&'a str, Span>,
    regexes: HashMap<Span, Option<(Hir, usize)>>,
    /// The regex that was read last.
    last_regex: Option<(&'a str, Span)>,
    open: Vec<&'a str>,
    size: usize,
    has_ascii_case: bool,
    ignores_case: bool,
}

impl<'a> Patterns<'a> {
    pub fn new(
        tokens: impl DoubleEndedIterator<Item = &'a Token>,
        items: &'a [Item],
        has_ascii_case: bool,
        ignores_case: bool,
    ) -> Self {
        let declared = tokens
            .rev()
            .map(|token| (token.name.text.as_str(), token))
            .collect();
        let rule = |item: &'a Item| match item {
            Item::Rule(rule) => Some((rule.name.text.as_str(), rule.name.span)),
            _ => None,
        };
        Self {
            declared,
            rules: items.iter().filter_map(rule).collect(),
            last_regex: None,
            used: Vec::new(),
            regexes: HashMap::new(),
            open: Vec::new(),
            size: 0,
            has_ascii_case,
            ignores_case,
        }
    }

    /// A token's pattern, and its branches if it has anchors or lookaheads. `None` after a mistake.
    pub fn pattern(
        &mut self,
        token: &'a Token,
        diagnostics: &mut Diagnostics,
    ) -> Option<(Pattern, Vec<Branch>)> {
        self.open = vec![&token.name.text];
        let mut whole = |expr: &'a Expr, diagnostics: &mut Diagnostics| {
            let hir = self.regex(expr, 0, diagnostics)?;
            diagnostics.check(branches::separate(hir, expr.span))
        };
        Some(match &token.body {
            TokenBody::Supplied => (Pattern::Supplied, Vec::new()),
            TokenBody::Pattern(Expr {
                kind: ExprKind::Literal(literal),
                ..
            }) => (
                Pattern::Literal(literal.as_read(self.ignores_case)),
                Vec::new(),
            ),
            TokenBody::Pattern(expr) => {
                let (hir, branches) = whole(expr, diagnostics)?;
                (Pattern::Regex(hir), branches)
            }
            TokenBody::Nested {
                outermost,
                opener,
                closer,
            } => {
                let (hir, branches) = match outermost {
                    Some(pattern) => whole(pattern, diagnostics)?,
                    None => (Hir::literal(opener.text.as_bytes()), Vec::new()),
                };
                let block = blocks::nested(hir, opener, closer);
                (Pattern::Block(diagnostics.check(block)?), branches)
            }
            TokenBody::Delimited { opener, closer } => {
                let (hir, branches) = whole(opener, diagnostics)?;
                let block = blocks::delimited(hir, &branches, opener.span, closer);
                (Pattern::Block(diagnostics.check(block)?), branches)
            }
        })
    }

    fn regex(
        &mut self,
        expr: &'a Expr,
        depth: usize,
        diagnostics: &mut Diagnostics,
    ) -> Option<Hir> {
        self.size += if let ExprKind::Literal(literal) = &expr.kind {
            literal.text.len().max(1)
        } else {
            1
        };
        if self.size > limits::SYMBOLS {
            diagnostics.push(Diagnostic::limit(
                self.declared[self.open[0]].name.span,
                "parts in patterns",
                limits::SYMBOLS,
            ));
            return None;
        }
        if depth > limits::EXPANDED_NESTING {
            diagnostics.push(Diagnostic::limit(
                expr.span,
                "levels in a pattern",
                limits::EXPANDED_NESTING,
            ));
            return None;
        }
        if let ExprKind::Repeat(part, _) | ExprKind::Lazy(part, _) | ExprKind::Count(part, ..) =
            &expr.kind
            && matches!(part.kind, ExprKind::Guard { .. })
        {
            let warning = Diagnostic::new(
                Code::Unused,
                expr.span,
                "this repeats the lookahead, and not its operand",
            );
            diagnostics.push(
                warning
                    .help(r#"put the repetition in brackets with the operand, as in `!("b"{2})`"#),
            );
        }
        let misplaced = |message| Err(Diagnostic::new(Code::Misplaced, expr.span, message));
        let mut all = |parts: Vec<&'a Expr>| {
            let parts: Vec<_> = parts
                .into_iter()
                .map(|part| self.regex(part, depth + 1, diagnostics))
                .collect();
            parts.into_iter().collect::<Option<Vec<_>>>()
        };
        match &expr.kind {
            ExprKind::Literal(literal) => Some(
                literal
                    .as_read(self.ignores_case)
                    .regex(self.has_ascii_case),
            ),
            ExprKind::Sequence(parts) => all(parts.iter().collect()).map(Hir::concat),
            ExprKind::Group(choices) if choices.iter().all(Alternative::is_plain) => {
                all(choices.iter().map(|choice| &choice.body).collect()).map(alternation)
            }
            ExprKind::Repeat(part, repetition) | ExprKind::Lazy(part, repetition) => {
                Some(Hir::repetition(hir::Repetition {
                    min: u32::from(*repetition == Repetition::Plus),
                    max: (*repetition == Repetition::Optional).then_some(1),
                    greedy: matches!(expr.kind, ExprKind::Repeat(..)),
                    sub: Box::new(all(vec![part])?.pop()?),
                }))
            }
            ExprKind::Count(part, least, most) => Some(Hir::repetition(hir::Repetition {
                min: *least,
                max: *most,
                greedy: true,
                sub: Box::new(all(vec![part])?.pop()?),
            })),
            ExprKind::Guard {
                operand,
                is_negated,
            } => {
                let operand = all(vec![operand])?.pop()?;
                diagnostics.check(branches::lookahead(&operand, *is_negated, expr.span))
            }
            ExprKind::AnyOrder(_) => {
                let message = "`@any_order` is for rules, and cannot stand in a token";
                diagnostics.check(Err(Diagnostic::new(Code::Misplaced, expr.span, message)))
            }
            ExprKind::AnyBut(_) => {
                let error =
                    Diagnostic::new(Code::Misplaced, expr.span, "`~` is for tokens in rules");
                diagnostics.check(Err(
                    error.help(r#"any character but some is a regex such as `/[^()]/`, and text up to a mark is `(!"{{" /(?s)./)+`"#)
                ))
            }
            ExprKind::Regex(text) => {
                self.last_regex = Some((text, expr.span));
                let parsed = self
                    .regexes
                    .entry(expr.span)
                    .or_insert_with(|| diagnostics.check(regex::parse(text, expr.span)));
                let (hir, size) = parsed.clone()?;
                self.size += size;
                Some(hir)
            }
            ExprKind::Name(name) => {
                let piece = diagnostics.check(self.piece(name, expr.span))?;
                self.open.push(name);
                let hir = self.regex(piece, depth + 1, diagnostics);
                self.open.pop();
                hir
            }
            _ => diagnostics.check(misplaced(
                "a token's pattern has no labels, templates, flags, `@` or `->` inside it",
            )),
        }
    }

    fn piece(&mut self, name: &'a str, span: Span) -> Result<&'a Expr, Diagnostic> {
        let error = |message| Err(Diagnostic::new(Code::Pattern, span, message));
        self.used.push(name);
        match self.declared.get(name).map(|token| &token.body) {
            None => Err(self.no_such_piece(name, span)),
            _ if self.open.contains(&name) => error(format!(
                "`{name}` is a part of itself; use `nested`, or a rule"
            )),
            Some(TokenBody::Pattern(expr)) => Ok(expr),
            Some(_) => error(format!(
                "`{name}` has no plain pattern, so it cannot be a part of one"
            )),
        }
    }

    /// The error for a name that is no token or fragment.
    fn no_such_piece(&self, name: &str, span: Span) -> Diagnostic {
        if let Some((regex, before)) = self.last_regex
            && before.after() == span.before()
            && let Some(error) = regex::flags_after(regex, name, span)
        {
            return error;
        }
        let Some(&rule) = self.rules.get(name) else {
            if name == "EOF" {
                return undefined(name, span, []).help(r"in a pattern, the end of input is `/\z/`");
            }
            return undefined(name, span, self.declared.keys().copied());
        };
        let message = format!("`{name}` is a rule, so it cannot be a part of a pattern");
        Diagnostic::new(Code::Misplaced, span, message)
            .there(rule, "it is defined here")
            .help(format!(
                "declare it as `fragment {name} = ...;`. For a token that nests, use `nested`"
            ))
    }
}

impl Literal {
    /// With `ignores_case`, which `option keywords = any_case;` sets, a literal that has a letter gets the suffix `i`.
    pub(super) fn as_read(&self, ignores_case: bool) -> Self {
        Self {
            text: self.text.clone(),
            any_case: self.any_case || ignores_case && self.text.contains(char::is_alphabetic),
        }
    }

    /// With `has_ascii_case`, a literal in any case has other forms for its ASCII letters only.
    pub(crate) fn regex(&self, has_ascii_case: bool) -> Hir {
        if !self.any_case {
            return Hir::literal(self.text.as_bytes());
        }
        let all_cases = |character: char| {
            let only = |character| hir::ClassUnicodeRange::new(character, character);
            let ascii = [
                character.to_ascii_lowercase(),
                character.to_ascii_uppercase(),
            ];
            let mut class = hir::ClassUnicode::new(ascii.map(only));
            if !has_ascii_case {
                class.case_fold_simple();
            }
            Hir::class(hir::Class::Unicode(class))
        };
        Hir::concat(self.text.chars().map(all_cases).collect())
    }
}

/// A long list of characters and ranges becomes one set. Apart, each would be a column of the lexer's table.
fn alternation(choices: Vec<Hir>) -> Hir {
    let has_groups = choices
        .iter()
        .any(|choice| choice.properties().explicit_captures_len() > 0);
    if choices.len() <= LONG_LIST || has_groups {
        return Hir::alternation(choices);
    }
    let mut merged = Vec::new();
    for choice in choices {
        match (
            merged.last().and_then(looks::class_of),
            looks::class_of(&choice),
        ) {
            (Some(mut class), Some(more)) => {
                class.union(&more);
                merged.pop();
                merged.push(Hir::class(hir::Class::Unicode(class)));
            }
            _ => merged.push(choice),
        }
    }
    Hir::alternation(merged)
}
