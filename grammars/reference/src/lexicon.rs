//! The tokens of a grammar, and which of them wins at a place in a text.

use std::collections::{BTreeSet, HashMap};

use ll1gen::tooling::ast::{Expr, ExprKind, Item, Literal, Mode, Role, Switch, TokenBody};
use regex_lite::escape;

use crate::patterns::{Pattern, as_literal, closer_end};

pub const DEFAULT_MODE: &str = "default";

pub const END: usize = 0;
/// Text that is no token.
pub const UNKNOWN: usize = 1;

#[derive(Default)]
pub struct Token {
    /// Its declared name, or else its text.
    pub name: String,
    pub literal: Option<Literal>,
    /// Its pattern, or its opener.
    pattern: Option<Pattern>,
    /// Set for a `nested` or `delimited` token.
    block: Option<TokenBody>,
    priority: i32,
    is_above_signs: bool,
    pub modes: BTreeSet<String>,
    pub switches: Vec<Switch>,
    pub is_skipped: bool,
    pub is_soft: bool,
    pub is_split: bool,
    pub is_contextual: bool,
    pub is_external: bool,
    /// 1 for an opening bracket that layout ignores, and -1 for a closing one.
    pub bracket: i32,
    /// Whether layout's `join` names it.
    pub joins_lines: bool,
    /// Whether layout's `after` names it.
    pub opens_block: bool,
}

#[derive(Default)]
pub struct Lexicon {
    pub tokens: Vec<Token>,
    /// The tokens for a line's end, an indent and a dedent.
    pub layout: Option<[usize; 3]>,
    /// `option lexer = contextual;`
    pub is_contextual: bool,
    /// `option new_line = unicode;`
    pub has_unicode_lines: bool,
    /// The mode that a text starts in.
    pub start_mode: String,
}

/// A token, and where its text ends.
pub type Match = (usize, usize);

impl Lexicon {
    /// Whether some token competes only where a reading can take it.
    pub fn depends_on_parser(&self) -> bool {
        self.is_contextual
            || self
                .tokens
                .iter()
                .any(|token| token.is_contextual || token.is_external)
    }

    pub fn new(items: &[Item]) -> Self {
        let mut lexicon = Self {
            start_mode: DEFAULT_MODE.into(),
            ..Self::default()
        };
        lexicon.add_named("EOF");
        lexicon.add_named("unknown text");
        lexicon.add_declared(items);
        let mut exprs = Vec::new();
        let mut templates = HashMap::new();
        for item in items {
            match item {
                Item::Rule(rule) if !rule.parameters.is_empty() => {
                    templates.insert(&rule.name.text, rule);
                }
                Item::Rule(rule) => exprs.extend(rule.alternatives.iter().map(|own| &own.body)),
                Item::External(names) => names
                    .iter()
                    .for_each(|name| lexicon.add_external(&name.text)),
                Item::Reserved(words) => exprs.extend(words),
                Item::Option(name, value) => match &*name.text {
                    "lexer" => lexicon.is_contextual = value.text == "contextual",
                    "mode" => lexicon.start_mode.clone_from(&value.text),
                    "new_line" => lexicon.has_unicode_lines = value.text == "unicode",
                    "lookahead" | "ambiguity" | "model" | "scanner" => {}
                    other => panic!("the reference interpreter lacks the option `{other}`"),
                },
                Item::Layout(layout) => {
                    lexicon.add_layout(layout.tokens.each_ref().map(|name| &*name.text))
                }
                _ => {}
            }
        }
        while let Some(expr) = exprs.pop() {
            exprs.extend(expr.parts());
            if let ExprKind::Apply(name, _) = &expr.kind
                && let Some(template) = templates.remove(&name.text)
            {
                exprs.extend(template.alternatives.iter().map(|own| &own.body));
            }
            if let (ExprKind::Literal(literal), None) = (&expr.kind, lexicon.find(expr)) {
                let token = lexicon.add_named(&literal.text);
                token.literal = Some(literal.clone());
                token.pattern = Some(Pattern::new(expr, &HashMap::new()));
            }
        }
        lexicon.share(items);
        lexicon.mark_for_layout(items);
        items.iter().for_each(|item| lexicon.mark(item));
        lexicon
    }

    fn add_named(&mut self, name: &str) -> &mut Token {
        self.tokens.push(Token {
            name: name.to_string(),
            modes: [DEFAULT_MODE.into()].into(),
            ..Token::default()
        });
        self.tokens.last_mut().unwrap()
    }

    fn add_external(&mut self, name: &str) {
        match self.tokens.iter_mut().find(|token| token.name == name) {
            Some(declared) => declared.is_external = true,
            None => self.add_named(name).is_external = true,
        }
    }

    fn add_declared(&mut self, items: &[Item]) {
        let mut declared = Vec::new();
        for item in items {
            match item {
                Item::Token(token) => declared.push(([DEFAULT_MODE.into()].into(), token)),
                Item::Mode(mode) => {
                    declared.extend(mode.tokens.iter().map(|token| (names_of(mode), token)))
                }
                _ => {}
            }
        }
        let mut patterns = HashMap::new();
        for (_, token) in &declared {
            if let TokenBody::Pattern(pattern) = &token.body {
                patterns.insert(&*token.name.text, pattern);
            }
        }
        declared.retain(|(_, written)| written.role != Role::Fragment);
        for (modes, written) in declared {
            let token = self.add_named(&written.name.text);
            token.priority = written.priority;
            token.is_above_signs = written.is_above_signs;
            token.modes = modes;
            token.switches = written.switches.clone();
            token.is_skipped = written.role == Role::Skip;
            token.pattern = match &written.body {
                TokenBody::Supplied => None,
                TokenBody::Pattern(pattern)
                | TokenBody::Delimited {
                    opener: pattern, ..
                }
                | TokenBody::Nested {
                    outermost: Some(pattern),
                    ..
                } => Some(Pattern::new(pattern, &patterns)),
                TokenBody::Nested { opener, .. } => Some(Pattern::of_regex(&escape(&opener.text))),
            };
            match &written.body {
                TokenBody::Pattern(pattern) => token.literal = as_literal(pattern),
                body => token.block = Some(body.clone()),
            }
        }
    }

    fn add_layout(&mut self, names: [&str; 3]) {
        self.layout = Some(names.map(|name| {
            self.add_named(name);
            self.tokens.len() - 1
        }));
        let line_break = self.add_named("line break");
        line_break.is_skipped = true;
        line_break.priority = i32::MIN;
        line_break.pattern = Some(Pattern::of_regex(r"\r\n|[\r\n]"));
    }

    /// Adds each token that a `use` names to the modes of its block.
    fn share(&mut self, items: &[Item]) {
        let mut shared = Vec::new();
        for item in items {
            if let Item::Mode(mode) = item {
                shared.extend(
                    mode.uses
                        .iter()
                        .filter_map(|symbol| Some((self.find(symbol)?, mode))),
                );
            }
        }
        for (id, mode) in shared {
            self.tokens[id].modes.extend(names_of(mode));
        }
    }

    fn mark(&mut self, item: &Item) {
        let (Item::Soft(symbols) | Item::Split(symbols) | Item::Contextual(symbols)) = item else {
            return;
        };
        for symbol in symbols {
            let Some(id) = self.find(symbol) else {
                continue;
            };
            let token = &mut self.tokens[id];
            match item {
                Item::Soft(_) => token.is_soft = true,
                // In a contextual lexer every token depends on its place already.
                _ if self.is_contextual => {}
                Item::Split(_) => token.is_split = true,
                _ => token.is_contextual = true,
            }
        }
    }

    /// Marks the tokens that `layout` lists.
    fn mark_for_layout(&mut self, items: &[Item]) {
        for item in items {
            let Item::Layout(layout) = item else { continue };
            let lists = layout.lists(items);
            let ids =
                |list: Vec<&Expr>| Vec::from_iter(list.into_iter().map(|symbol| self.find(symbol)));
            let [brackets, joins, openers] = [lists.ignore, lists.join, lists.after].map(ids);
            for (id, token) in self.tokens.iter_mut().enumerate() {
                let side = brackets.iter().position(|&own| own == Some(id));
                token.bracket = side.map_or(0, |index| [1, -1][index % 2]);
                token.joins_lines = joins.contains(&Some(id));
                token.opens_block = openers.contains(&Some(id));
            }
        }
    }

    /// The token that a name or a literal in a rule stands for.
    pub fn find(&self, symbol: &Expr) -> Option<usize> {
        let is_meant = |&id: &usize| match (&symbol.kind, &self.tokens[id]) {
            (ExprKind::Literal(literal), token) => token.literal.as_ref() == Some(literal),
            (ExprKind::Name(name), token) => {
                token.name == *name && token.literal.as_ref().is_none_or(|own| own.text != *name)
            }
            _ => false,
        };
        let meant = (0..self.tokens.len()).filter(is_meant);
        meant.min_by_key(|&id| !self.tokens[id].modes.contains(DEFAULT_MODE))
    }

    /// Whether a rule that asks for `wanted` takes `token`: itself, or a soft keyword as a name.
    pub fn reads(&self, wanted: usize, token: usize) -> bool {
        let keyword = &self.tokens[token];
        let Some(word) = keyword.literal.as_ref().filter(|_| keyword.is_soft) else {
            return wanted == token;
        };
        let is_name = |id: usize| {
            let name = &self.tokens[id];
            let is_plain = !name.is_skipped && !name.is_external && name.switches.is_empty();
            let shares_mode = !name.modes.is_disjoint(&keyword.modes);
            name.is_pattern() && is_plain && shares_mode && name.matches(&word.text)
        };
        let best = self.longest(&word.text, 0, &is_name).map(|(id, _)| id);
        wanted == token || best == Some(wanted) || self.is_contextual && is_name(wanted)
    }

    /// The winner at a place among the tokens that compete. For a block, the match is its opener.
    pub fn longest(
        &self,
        text: &str,
        at: usize,
        competes: &dyn Fn(usize) -> bool,
    ) -> Option<Match> {
        let matched = |id: usize| Some((id, self.tokens[id].end(text, at)?));
        let mut matches: Vec<_> = (0..self.tokens.len()).filter_map(matched).collect();
        matches.retain(|&(id, _)| competes(id));
        // An opener beats any pattern, even one that matches more.
        if matches
            .iter()
            .any(|&(id, _)| self.tokens[id].block.is_some())
        {
            matches.retain(|&(id, _)| !self.tokens[id].is_pattern());
        }
        matches
            .into_iter()
            .max_by_key(|&(id, end)| (end, self.tokens[id].strength()))
    }
}

fn names_of(mode: &Mode) -> BTreeSet<String> {
    mode.names.iter().map(|name| name.text.clone()).collect()
}

impl Token {
    pub fn is_pattern(&self) -> bool {
        self.literal.is_none() && self.block.is_none()
    }

    pub fn matches(&self, word: &str) -> bool {
        self.end(word, 0) == Some(word.len())
    }

    /// Of two tokens that match the same text, the stronger wins.
    fn strength(&self) -> (u8, bool, bool, i32) {
        let is_anchored = self.pattern.as_ref().is_some_and(Pattern::is_anchored);
        let sort = match &self.literal {
            Some(literal) if literal.text.contains(char::is_alphabetic) => 4,
            None if is_anchored || self.is_above_signs => 3,
            Some(_) => 2,
            None => u8::from(self.block.is_some()),
        };
        let has_one_case = self
            .literal
            .as_ref()
            .is_some_and(|literal| !literal.any_case);
        (sort, self.is_contextual, has_one_case, self.priority)
    }

    fn end(&self, text: &str, at: usize) -> Option<usize> {
        let mut ends = self.pattern.as_ref()?.ends(text, at);
        ends.pop_last().filter(|&end| end > at)
    }

    /// Where the token ends whose match is `text[start..end]`. `None` for a block that is never closed.
    pub fn close(&self, text: &str, start: usize, mut end: usize) -> Option<usize> {
        match &self.block {
            Some(TokenBody::Nested { opener, closer, .. }) => {
                let mut depth = 1;
                while depth > 0 {
                    let rest = &text[end..];
                    let (change, length) = match () {
                        () if rest.starts_with(&closer.text) => (-1, closer.text.len()),
                        () if rest.starts_with(&opener.text) => (1, opener.text.len()),
                        () => (0, rest.chars().next()?.len_utf8()),
                    };
                    depth += change;
                    end += length;
                }
                Some(end)
            }
            Some(TokenBody::Delimited { closer, .. }) => {
                let groups = self.pattern.as_ref()?.regex().captures(&text[start..end])?;
                closer_end(closer, &groups, text, end)
            }
            _ => Some(end),
        }
    }
}
