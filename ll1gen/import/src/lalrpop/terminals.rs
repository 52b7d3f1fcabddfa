//! Declares the terminals: those of `match` or `extern`, and the regexes that rules write.

use std::collections::HashMap;

use ll1gen::tooling::{Code, Diagnostic, Span, token_name};

use super::read::Entry;
use super::regex;
use crate::mend;
use crate::model::{Document, Expr, Item, Kind, Names, Role};
use crate::source::Original;
use crate::write::spelling;

pub(super) fn declare(
    document: &mut Document,
    tiers: Vec<Vec<Entry>>,
    external: Option<Vec<(Expr, bool)>>,
    original: &mut Original<'_>,
) {
    let mut declarer = TerminalDeclarer {
        names: Names::default(),
        rules: document
            .items
            .iter()
            .map(|rule| rule.name.clone())
            .collect(),
        tokens: Vec::new(),
        meanings: HashMap::new(),
        wanted: document
            .items
            .iter()
            .rev()
            .filter_map(name_for_regex)
            .collect(),
        literal_priorities: HashMap::new(),
        priority: 0,
        original,
    };
    let has_lexer = external.is_none();
    for (terminal, has_value) in external.into_iter().flatten() {
        declarer.supply(&terminal, has_value);
    }
    for (priority, tier) in (0..tiers.len() as i32).rev().zip(tiers) {
        tier.into_iter()
            .for_each(|entry| declarer.enter(entry, priority));
    }
    declarer.warn_of_weak_literals(document);
    for rule in &mut document.items {
        let name = format!("{}_TEXT", token_name(&rule.name));
        rule.rewrite(|expr| declarer.resolve(expr, &name));
    }
    let needs_space = has_lexer && declarer.tokens.iter().all(|token| token.role != Role::Skip);
    if needs_space {
        let space = Item::new(Role::Skip, declarer.fresh("SPACE"), Span::default());
        declarer
            .tokens
            .push(space.with_body(Kind::Regex(r"\s+".into()).at(Span::default())));
    }
    if !has_lexer && let Some(first) = declarer.tokens.first_mut() {
        first
            .notes
            .before
            .push("// These come from your lexer, as the literals do: call `parse_tokens`.".into());
    }
    document.items.extend(declarer.tokens);
    if needs_space && !mend::has_sound_lexer(document) {
        // lalrpop's own white space beats every terminal.
        let highest = document
            .items
            .iter()
            .map(|token| token.lexing.priority)
            .max()
            .unwrap_or(0);
        let space = document.items.len() - 1;
        document.items[space].lexing.priority = highest + 1;
    }
}

struct TerminalDeclarer<'a, 'o> {
    names: Names,
    rules: Vec<String>,
    tokens: Vec<Item>,
    /// What takes the place of a terminal, by its spelling.
    meanings: HashMap<String, Kind>,
    /// A name for each regex that is all of some rule.
    wanted: HashMap<String, String>,
    /// That of each literal that an entry names.
    literal_priorities: HashMap<String, i32>,
    /// That of the tier with `_`, which has the terminals that no entry names.
    priority: i32,
    original: &'a mut Original<'o>,
}

impl TerminalDeclarer<'_, '_> {
    fn fresh(&mut self, wanted: &str) -> String {
        let mut name = self.names.fresh(wanted);
        while self.rules.contains(&name) {
            name = self.names.fresh(&format!("{wanted}_TOKEN"));
        }
        name
    }

    /// Adds a token that rules know as `terminal`.
    fn add(&mut self, terminal: &Expr, wanted: &str) -> &mut Item {
        let name = match &terminal.kind {
            Kind::Name(name) => name.clone(),
            Kind::Literal(literal) => token_name(&literal.text),
            _ => self
                .wanted
                .get(&key(terminal))
                .map_or(wanted, String::as_str)
                .to_string(),
        };
        let mut token = Item::new(Role::Token, self.fresh(&name), terminal.span);
        if let Kind::Literal(literal) = &terminal.kind {
            token.lexing.shown = Some(literal.text.clone()).filter(|text| !text.is_empty());
        }
        let meaning = Kind::name(&token.name).at(terminal.span);
        let known = self
            .meanings
            .remove(&key(terminal))
            .map(|known| known.at(terminal.span));
        self.meanings.insert(
            key(terminal),
            Expr::choice(known.into_iter().chain([meaning]), terminal.span).kind,
        );
        self.tokens.push(token);
        let last = self.tokens.len() - 1;
        &mut self.tokens[last]
    }

    /// A string that stands for a token with a value, such as `"number"`, is not that token's text.
    fn supply(&mut self, terminal: &Expr, has_value: bool) {
        if has_value || !matches!(terminal.kind, Kind::Literal(_)) {
            self.add(terminal, "TOKEN");
        }
    }

    fn enter(&mut self, entry: Entry, priority: i32) {
        let Some(pattern) = entry.pattern else {
            return self.priority = priority;
        };
        let is_plain =
            matches!(pattern.kind, Kind::Literal(_)) && entry.name.is_none() && !entry.is_skipped;
        if is_plain {
            self.literal_priorities.insert(key(&pattern), priority);
            return;
        }
        let body = self.pattern(&pattern);
        let is_blank = matches!(&pattern.kind, Kind::Regex(regex) if regex.starts_with([' ', '[']) || regex.starts_with(r"\s"));
        let wanted = match entry.is_skipped {
            true if is_blank => "SPACE",
            true => "SKIPPED",
            false => "PATTERN",
        };
        let token = self.add(entry.name.as_ref().unwrap_or(&pattern), wanted);
        token.role = if entry.is_skipped {
            Role::Skip
        } else {
            Role::Token
        };
        token.lexing.priority = priority;
        token.notes = entry.notes;
        token.set_body(body);
    }

    /// Here a literal beats every regex. In lalrpop it loses to one of a stronger tier.
    fn warn_of_weak_literals(&mut self, document: &Document) {
        let regex = |token: &Item| match &token.alternatives.first()?.body.kind {
            Kind::Regex(text) => Some((
                regex_lite::Regex::new(&format!("^(?:{text})$")).ok()?,
                token.lexing.priority,
                token.span,
            )),
            _ => None,
        };
        let regexes: Vec<_> = self.tokens.iter().filter_map(regex).collect();
        for rule in &document.items {
            rule.walk(|expr| {
                let Kind::Literal(literal) = &expr.kind else {
                    return;
                };
                let own = self
                    .literal_priorities
                    .get(&key(expr))
                    .unwrap_or(&self.priority);
                let rival = regexes
                    .iter()
                    .find(|(regex, priority, _)| priority > own && regex.is_match(&literal.text));
                if let Some((.., span)) = rival.filter(|_| !self.meanings.contains_key(&key(expr)))
                {
                    let warning = Diagnostic::new(
                        Code::Inexact,
                        expr.span,
                        "this literal now wins its own text",
                    );
                    self.original
                        .diagnostics
                        .push(warning.there(*span, "in lalrpop, this does"));
                }
            });
        }
    }

    fn pattern(&mut self, terminal: &Expr) -> Expr {
        let Kind::Regex(text) = &terminal.kind else {
            return terminal.kind.clone().at(terminal.span);
        };
        let pattern = self
            .original
            .diagnostics
            .check(regex::pattern(text, terminal.span));
        pattern.unwrap_or_else(|| Expr::never(terminal.span))
    }

    /// `wanted` is the name for a regex that is new.
    fn resolve(&mut self, expr: &mut Expr, wanted: &str) {
        if !matches!(expr.kind, Kind::Name(_) | Kind::Literal(_) | Kind::Regex(_)) {
            return;
        }
        if matches!(expr.kind, Kind::Regex(_)) && !self.meanings.contains_key(&key(expr)) {
            let (body, priority) = (self.pattern(expr), self.priority);
            let token = self.add(expr, wanted);
            token.lexing.priority = priority;
            token.set_body(body);
        }
        if let Some(meaning) = self.meanings.get(&key(expr)) {
            expr.kind = meaning.clone();
        }
    }
}

fn key(terminal: &Expr) -> String {
    spelling(&terminal.kind.clone().at(terminal.span))
}

fn name_for_regex(rule: &Item) -> Option<(String, String)> {
    let body = rule.body();
    let only = if matches!(body.kind, Kind::Label(..)) {
        &body.parts()[0]
    } else {
        &body
    };
    matches!(only.kind, Kind::Regex(_)).then(|| (key(only), token_name(&rule.name)))
}
