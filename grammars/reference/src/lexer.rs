//! Cuts a text into tokens, one at a time, since a contextual token depends on what the parser can take next.

use ll1gen::tooling::ast::Switch;

use crate::layout::{Lines, Made};
use crate::lexicon::{DEFAULT_MODE, END, Lexicon, Match, UNKNOWN};
use crate::patterns::is_letter;
use crate::scanner::{Answer, Memory};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    Adjacent,
    SameLine,
    NewLine,
}

/// A token in a text.
#[derive(Clone)]
pub struct Lexeme {
    pub token: usize,
    pub text: String,
    pub spacing: Spacing,
    /// The offset at which an error at this token is reported.
    pub shown_at: usize,
    pub start: usize,
}

/// Whether the parser can take a lexeme next.
pub type Fits<'a> = &'a dyn Fn(&Lexeme) -> bool;

/// Gives the scanner as it is at the present token, if there is one.
type Heard<'a> = &'a dyn Fn() -> Option<Memory>;

/// All that the lexer knows between two tokens.
#[derive(Clone, Default)]
pub struct Cursor {
    at: usize,
    /// The end of the last token that was not skipped.
    last_end: usize,
    /// The end of the `split` token that the cursor is inside of.
    split_end: usize,
    /// That token.
    split: usize,
    mode: String,
    outer_modes: Vec<String>,
    lines: Lines,
    has_unicode_lines: bool,
    /// The part of the scanner's state that its answers change.
    gave_after: usize,
}

impl Cursor {
    pub fn new(lexicon: &Lexicon) -> Self {
        Self {
            mode: lexicon.start_mode.clone(),
            has_unicode_lines: lexicon.has_unicode_lines,
            ..Self::default()
        }
    }

    /// Each token that can be read next, with the cursor after it. Only `split` makes that more than one.
    pub fn next(
        mut self,
        lexicon: &Lexicon,
        text: &str,
        fits: Fits<'_>,
        heard: Heard<'_>,
    ) -> Vec<(Lexeme, Self)> {
        while self.at >= self.split_end {
            let external = self.external(lexicon, text, fits, heard);
            let (token, end) = external.unwrap_or_else(|| self.scan(lexicon, text, fits));
            if lexicon.tokens[token].is_skipped {
                if let Some(line_end) = self.skip(lexicon, text, (token, end)) {
                    return vec![(line_end, self)];
                }
            } else if let Some(made) = self.lay_out(lexicon, text, token) {
                return vec![(made, self)];
            } else if lexicon.tokens[token].is_split {
                (self.split, self.split_end) = (token, end);
            } else {
                return vec![self.take(lexicon, text, (token, end))];
            }
        }
        let parts = self.first_parts(lexicon, &text[..self.split_end], self.at);
        let take = |part| self.clone().take(lexicon, text, part);
        parts.into_iter().map(take).collect()
    }

    /// The external token at the cursor, if there is one.
    fn external(
        &mut self,
        lexicon: &Lexicon,
        text: &str,
        fits: Fits<'_>,
        heard: Heard<'_>,
    ) -> Option<Match> {
        let is_wanted = |&id: &usize| {
            lexicon.tokens[id].is_external && fits(&self.lexeme(text, id, self.at, self.at))
        };
        let wanted = Vec::from_iter((0..lexicon.tokens.len()).filter(is_wanted));
        wanted.first()?;
        let has_layout = lexicon.layout.is_some() && self.mode == DEFAULT_MODE;
        let is_blank = text[self.at..].starts_with(|next: char| next.is_ascii_whitespace());
        if has_layout && is_blank && !self.lines.has_tokens() {
            return None;
        }
        let Some(mut scanner) = heard() else {
            return self.fall_back(lexicon, text, fits, &wanted);
        };
        let named = |name: &str| {
            wanted
                .iter()
                .copied()
                .find(|&id| lexicon.tokens[id].name == name)
        };
        scanner.gave_after = self.gave_after;
        let answer = scanner.answer(&text[self.at..], |name| named(name).is_some());
        self.gave_after = scanner.gave_after;
        Some(match answer? {
            Answer::Token(name, length) => (named(name)?, self.at + length),
            Answer::Refusal(length) => (UNKNOWN, self.at + length),
        })
    }

    /// The match of a wanted external token's pattern, unless the lexer's own token beats it.
    fn fall_back(
        &self,
        lexicon: &Lexicon,
        text: &str,
        fits: Fits<'_>,
        wanted: &[usize],
    ) -> Option<Match> {
        let competes = |id| wanted.contains(&id) && lexicon.tokens[id].modes.contains(&self.mode);
        let (external, end) = lexicon.longest(text, self.at, &competes)?;
        let (own, own_end) = self.scan(lexicon, text, fits);
        let token = &lexicon.tokens[own];
        let is_tried = !lexicon.is_contextual
            || token.is_skipped
            || fits(&self.lexeme(text, own, self.at, self.at));
        let is_better = own_end > end || own_end == end && token.literal.is_some();
        (own == UNKNOWN || !is_tried || !is_better).then_some((external, end))
    }

    /// The lexer's own token at the cursor, skipped or not.
    fn scan(&self, lexicon: &Lexicon, text: &str, fits: Fits<'_>) -> Match {
        if self.at == text.len() {
            return (END, self.at);
        }
        let is_in_mode = |id: usize| lexicon.tokens[id].modes.contains(&self.mode);
        let competes = |id: usize| {
            let token = &lexicon.tokens[id];
            let ends_block = token.bracket == -1 && self.lines.closer_ends_block();
            let is_placed =
                token.is_contextual || lexicon.is_contextual && !token.is_skipped && !ends_block;
            is_in_mode(id)
                && !token.is_external
                && (!is_placed || fits(&self.lexeme(text, id, self.at, self.at)))
        };
        let can_follow_gap = |token: usize| {
            let is_made = lexicon.layout.is_some_and(|made| made.contains(&token));
            let spacings = [Spacing::SameLine, Spacing::NewLine].into_iter();
            let mut spacings = spacings.chain(is_made.then_some(Spacing::Adjacent));
            spacings.any(|spacing| {
                fits(&Lexeme {
                    spacing,
                    ..self.lexeme(text, token, self.at, self.at)
                })
            })
        };
        let is_skipped = |id: usize| lexicon.tokens[id].is_skipped;
        let mut found = lexicon.longest(text, self.at, &competes);
        if lexicon.is_contextual
            && found.is_some_and(|(id, _)| is_skipped(id))
            && !(0..lexicon.tokens.len()).any(can_follow_gap)
        {
            found = lexicon
                .longest(text, self.at, &|id| !is_skipped(id) && competes(id))
                .or(found);
        }
        let found = found.filter(|&(_, end)| !self.cuts_a_word(lexicon, text, end));
        let close = |(id, end): Match| Some((id, lexicon.tokens[id].close(text, self.at, end)?));
        found.and_then(close).unwrap_or((UNKNOWN, text.len()))
    }

    /// Whether a contextual lexer would end a token inside a word, which some name or number matches.
    fn cuts_a_word(&self, lexicon: &Lexicon, text: &str, end: usize) -> bool {
        let is_word = |word: &str| {
            let mut tokens = lexicon
                .tokens
                .iter()
                .filter(|token| token.modes.contains(&self.mode) && !token.is_external);
            tokens.any(|token| {
                let has_spaces = token.matches(&format!("{word} {word}"));
                token.is_pattern() && !token.is_skipped && !has_spaces && token.matches(word)
            })
        };
        let letters = text[end..]
            .char_indices()
            .take_while(|&(_, next)| is_letter(next));
        let mut longer = letters.map(|(at, letter)| &text[self.at..end + at + letter.len_utf8()]);
        lexicon.is_contextual && text[..end].ends_with(is_letter) && longer.any(is_word)
    }

    /// The literals that the rest of a `split` token can start with, such that more literals make up what remains.
    /// `text` ends where the `split` token ends.
    fn first_parts(&self, lexicon: &Lexicon, text: &str, at: usize) -> Vec<Match> {
        let part = |id: usize| {
            let token = &lexicon.tokens[id];
            let rest = text[at..].strip_prefix(&token.literal.as_ref()?.text)?;
            let end = text.len() - rest.len();
            let goes_on = rest.is_empty() || !self.first_parts(lexicon, text, end).is_empty();
            let is_in_modes = token.modes.is_superset(&lexicon.tokens[self.split].modes);
            (goes_on && is_in_modes && !token.is_skipped).then_some((id, end))
        };
        (0..lexicon.tokens.len()).filter_map(part).collect()
    }

    fn lexeme(&self, text: &str, token: usize, start: usize, end: usize) -> Lexeme {
        let spacing = match &text[self.last_end..start] {
            "" => Spacing::Adjacent,
            skipped if skipped.contains(['\n', '\r']) => Spacing::NewLine,
            skipped if self.has_unicode_lines && skipped.contains(['\u{2028}', '\u{2029}']) => {
                Spacing::NewLine
            }
            _ => Spacing::SameLine,
        };
        Lexeme {
            token,
            text: text[start..end].to_string(),
            spacing,
            start,
            shown_at: if start == end { self.at } else { start },
        }
    }

    fn take(mut self, lexicon: &Lexicon, text: &str, (token, end): Match) -> (Lexeme, Self) {
        let lexeme = self.lexeme(text, token, self.at, end);
        let is_in_line = !self.is_empty_after_last_line(text);
        self.pass(lexicon, (token, end));
        self.last_end = end;
        if is_in_line {
            self.lines
                .take(&lexicon.tokens[token], self.mode == DEFAULT_MODE);
        }
        (lexeme, self)
    }

    /// Whether the token at the cursor would be alone at the end of the text, where it does not make a line.
    fn is_empty_after_last_line(&self, text: &str) -> bool {
        self.at == text.len() && !self.lines.has_tokens()
    }

    fn pass(&mut self, lexicon: &Lexicon, (token, end): Match) {
        self.at = end;
        for switch in &lexicon.tokens[token].switches {
            if let Switch::Push(_) = switch {
                self.outer_modes.push(self.mode.clone());
            }
            self.mode = match switch {
                Switch::Push(mode) | Switch::Set(mode) => mode.text.clone(),
                Switch::Pop => self.outer_modes.pop().unwrap_or(self.mode.clone()),
            };
        }
    }

    /// Moves past a skipped token. If that ends a line which has tokens, it returns layout's token for the line end.
    fn skip(&mut self, lexicon: &Lexicon, text: &str, (token, end): Match) -> Option<Lexeme> {
        let start = self.at;
        let has_layout = self.mode == DEFAULT_MODE && !lexicon.tokens[token].joins_lines;
        self.pass(lexicon, (token, end));
        let [newline, ..] = lexicon.layout.filter(|_| has_layout)?;
        let line_break = self.lines.skip(text, start..end)?;
        Some(self.make(text, newline, line_break, line_break + 1))
    }

    /// The token that layout makes before the one at the cursor, if it makes any.
    fn lay_out(&mut self, lexicon: &Lexicon, text: &str, next: usize) -> Option<Lexeme> {
        let [newline, indent, dedent] = lexicon.layout?;
        let is_in_line = next != END && !self.is_empty_after_last_line(text);
        let next = is_in_line.then(|| &lexicon.tokens[next]);
        let (token, at) = match self.lines.before(next, &text[..self.at], self.last_end)? {
            Made::Newline => (newline, self.last_end),
            Made::Indent => (indent, self.at),
            Made::EmptyIndent => (indent, self.last_end),
            Made::Dedent => (dedent, self.last_end),
            Made::Misfit => (UNKNOWN, self.at),
        };
        Some(self.make(text, token, at, at))
    }

    fn make(&mut self, text: &str, token: usize, start: usize, end: usize) -> Lexeme {
        let lexeme = self.lexeme(text, token, start, end);
        self.last_end = end;
        lexeme
    }
}
