//! What is counted of a token, and in which contexts.

use super::counts::mix;
use crate::lex::Lexeme;
use crate::recover::evidence::indentation;
use crate::tables::{END, Tables, TokenInfo};

/// How many tokens a context holds.
pub(super) const LENGTH: usize = 3;
/// Only this many bytes of a token's text are hashed.
const MAX_HASHED: usize = 32;
/// Stands for the text of a token that was made up, and for that of a literal, whose kind says all.
const NO_TEXT: u32 = 0;
/// The kinds of line break come after those of tokens.
const LINE_BREAK: u32 = 1 << 16;

/// A visible token, which is any token that layout did not make.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub kind: u16,
    flags: u32,
    pub is_literal: bool,
    /// A hash of its text, or [`NO_TEXT`].
    text: u32,
    pub start: u32,
    pub gap: Space,
}

/// The white space before a word.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    /// It starts a line with this indentation.
    Line(u16),
    Blank,
    Nothing,
    /// An edit was made here, so the spacing is no evidence.
    Unknown,
}

impl Word {
    pub fn new(tables: &Tables, text: &str, lexeme: Lexeme) -> Self {
        let (before, rest) = text.as_bytes().split_at(lexeme.start as usize);
        let bytes = rest
            .iter()
            .take(MAX_HASHED.min((lexeme.end - lexeme.start) as usize));
        let gap = match indentation(text, lexeme) {
            Some(indent) => Space::Line(indent),
            None if before.last().is_some_and(u8::is_ascii_whitespace) => Space::Blank,
            None => Space::Nothing,
        };
        let mut word = Self::made_up(tables, lexeme.kind, lexeme.start, gap);
        // A line break that is a token is no value.
        word.is_literal |= rest.first().is_some_and(u8::is_ascii_whitespace);
        if !word.is_literal {
            word.text = bytes.fold(0, |hash, &byte| mix(hash, byte.into())) | 1;
        }
        word
    }

    pub fn made_up(tables: &Tables, kind: u16, start: u32, gap: Space) -> Self {
        let token = tables.token(kind);
        Self {
            kind,
            flags: token.flags,
            is_literal: kind == END || !token.text.is_empty(),
            text: NO_TEXT,
            start,
            gap,
        }
    }

    pub fn with_gap(self, gap: Space) -> Self {
        Self { gap, ..self }
    }

    /// Calls `visit` as [`Preceding::pass`] does, but only with the contexts that do not depend on where the word
    /// stands.
    pub fn facts_alone(&self, mut visit: impl FnMut(Topic, &[u32], u32)) {
        let kind = self.kind.into();
        visit(Topic::Kind, &[ANY_KIND], kind);
        if self.text != NO_TEXT {
            visit(Topic::Text, &[mix(ANY_TEXT, kind)], self.text);
        }
    }
}

/// What the model predicts about a word.
#[derive(Clone, Copy)]
pub(super) enum Topic {
    Kind,
    /// The kind of a value, such as a name or a number, that comes right after another value.
    SecondValue,
    Text,
    Spacing,
    /// Whether a line is indented less than the line before, the same, or more.
    Indentation,
}

// Each sort of context starts from a hash of its own.
const ANY_KIND: u32 = mix(0, 1);
const ANY_TEXT: u32 = mix(0, 2);
const AFTER_KINDS: u32 = mix(0, 3);
const AFTER_TEXT: u32 = mix(0, 4);
const IN_OPENER: u32 = mix(0, 5);
const SPACE_AFTER: u32 = mix(0, 6);
const SPACE_BEFORE: u32 = mix(0, 7);
const AFTER_LINE: u32 = mix(0, 8);

/// What is remembered of the words before a word. Its contexts are made from this.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Preceding {
    /// The kinds and the texts of the last words, the nearest first.
    kinds: [u32; LENGTH],
    texts: [u32; 2],
    is_after_value: bool,
    /// The indentation of the line, and the kind of its first word.
    line: u16,
    first_word: u16,
    /// A stack of kinds, 16 bits each: the line's first word, and above it the brackets that are open on this line.
    openers: u64,
}

impl Preceding {
    /// Moves past a word. For each topic, `visit` gets the contexts, from the most general on, and the outcome that the
    /// word has. A line break before the word counts as a word of its own.
    #[inline]
    pub fn pass(&mut self, word: Word, mut visit: impl FnMut(Topic, &[u32], u32)) {
        let kind = u32::from(word.kind);
        if let Space::Line(indent) = word.gap {
            self.pass_break(indent, &mut visit);
            self.first_word = word.kind;
        }
        let is_second_value = self.is_after_value && !word.is_literal;
        let topic = if is_second_value {
            Topic::SecondValue
        } else {
            Topic::Kind
        };
        self.visit_kind(topic, kind, &mut visit);
        if word.text != NO_TEXT {
            let alone = mix(ANY_TEXT, kind);
            let after_one = mix(mix(alone, self.kinds[0]), self.texts[0]);
            let after_two = mix(mix(after_one, self.kinds[1]), self.texts[1]);
            visit(Topic::Text, &[alone, after_one, after_two], word.text);
        }
        if matches!(word.gap, Space::Blank | Space::Nothing) {
            let (before, after) = (mix(SPACE_BEFORE, kind), mix(SPACE_AFTER, self.kinds[0]));
            let contexts = [after, before, mix(after, kind)];
            visit(Topic::Spacing, &contexts, (word.gap == Space::Blank).into());
        }
        self.push(kind, word.text, !word.is_literal);
        if word.flags & TokenInfo::CLOSER != 0 {
            self.openers >>= 16;
        } else if word.flags & TokenInfo::OPENER != 0 || matches!(word.gap, Space::Line(_)) {
            self.openers = self.openers << 16 | u64::from(kind);
        }
    }

    fn pass_break(&mut self, indent: u16, visit: &mut impl FnMut(Topic, &[u32], u32)) {
        self.visit_kind(Topic::Kind, LINE_BREAK, visit);
        let change = (indent.cmp(&self.line) as i32 + 1) as u32;
        let by_start = mix(AFTER_LINE, self.first_word.into());
        let contexts = [
            AFTER_LINE,
            mix(AFTER_LINE, LINE_BREAK + self.kinds[0]),
            by_start,
            mix(by_start, self.kinds[0]),
        ];
        visit(Topic::Indentation, &contexts, change);
        self.push(LINE_BREAK + change, NO_TEXT, false);
        (self.line, self.openers) = (indent, 0);
    }

    #[inline]
    fn visit_kind(&self, topic: Topic, kind: u32, visit: &mut impl FnMut(Topic, &[u32], u32)) {
        let ([first, second, third], [last_text, text_before]) = (self.kinds, self.texts);
        let one = mix(AFTER_KINDS, first);
        let two = mix(one, second);
        let opened = mix(mix(IN_OPENER, first), self.openers as u16 as u32);
        let mut contexts = [ANY_KIND, one, opened, two, mix(two, third), 0, 0];
        let mut count = 5;
        for (text, context) in [
            (last_text, mix(mix(AFTER_TEXT, last_text), first)),
            (text_before, mix(mix(two, text_before), last_text)),
        ] {
            contexts[count] = context;
            count += usize::from(text != NO_TEXT);
        }
        visit(topic, &contexts[..count], kind);
    }

    #[inline]
    fn push(&mut self, kind: u32, text: u32, is_value: bool) {
        self.kinds = [kind, self.kinds[0], self.kinds[1]];
        self.texts = [text, self.texts[0]];
        self.is_after_value = is_value;
    }
}
