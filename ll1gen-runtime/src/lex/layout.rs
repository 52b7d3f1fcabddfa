//! Turns line breaks and indentation into tokens.
//!
//! A line must repeat an open [level](super::levels) exactly, or extend the innermost one.
//!
//! A *block* is a level that opens after a token which `after` names, at the column of the next token. The block is a
//! part of the line that opened it, so that line goes on when the block has closed. With `after "do"`:
//!
//! ```text
//! x = do a          x = do INDENT a NEWLINE
//!        b          b NEWLINE DEDENT
//!   where y         where y NEWLINE
//! ```

use core::num::NonZeroU32;

use super::Lexeme;
use super::levels::{Level, Levels};
use crate::lines::is_break;
use crate::runs::Run;
use crate::tables::{Layout, TokenInfo, UNKNOWN};

/// The part of a cursor that layout needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LayoutState {
    /// The innermost open level, counted from 1 in [`Levels`]; 0 is the margin.
    level: u32,
    /// How many brackets are open that turn layout off.
    brackets: u32,
    /// The start and end of a new line's indentation. It is kept until the line's first token is read.
    indentation: (u32, u32),
    /// Whether a token was taken since the last line break.
    pub(super) has_tokens: bool,
    /// One more than the width of the innermost level, if that is known to be all spaces. An `Option<u16>` would leave
    /// padding in a cursor, which makes it slower to set up.
    margin: Option<NonZeroU32>,
    /// Whether every indent and dedent token that the line needs has been made.
    pub(super) is_settled: bool,
    /// Whether the cursor is at the line's first token, with levels left to close.
    pub closing: bool,
    /// The end of the last token that was read.
    pub last_end: u32,
    block: BlockDue,
}

/// What is left to do for a token that `after` names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum BlockDue {
    #[default]
    Nothing,
    Indent,
    /// The block is empty.
    Dedent,
}

const SPACES: Run = Run::new(&[(b' ', b' ')], false);

/// A width as [`LayoutState::margin`] holds it.
#[inline(always)]
fn margin(width: u32) -> NonZeroU32 {
    NonZeroU32::MIN.saturating_add(width)
}

/// Some line breaks in a row: the span of the first one, the start of the line after the last one, and the number of
/// spaces that begin that line.
#[derive(Clone, Copy)]
pub(super) struct LineBreak {
    start: u32,
    end: u32,
    line_start: u32,
    width: u32,
}

impl LineBreak {
    /// Looks into a skipped token for the quick path. It gives `Some(None)` for only spaces, `Some(Some(_))` for line
    /// breaks and then spaces, and `None` for anything else, which needs [`LayoutState::note_skipped`].
    /// `spaces_are_blank` says that only the blank token can start with a space.
    #[inline(always)]
    pub fn find(text: &[u8], skipped: Lexeme, spaces_are_blank: bool) -> Option<Option<Self>> {
        let (start, end) = (skipped.start as usize, skipped.end as usize);
        let bytes = text.get(start..end)?;
        let line_start = start + bytes.iter().take_while(|byte| is_break(byte)).count();
        let first = SPACES.try_skip(text, line_start)?;
        let is_known = first == end || first > end && spaces_are_blank;
        if !is_known
            || text
                .get(first)
                .is_none_or(|byte| matches!(byte, b'\t' | b'\x0c'))
        {
            return None;
        }
        let found = Self {
            start: skipped.start,
            end: skipped.start + 1 + u32::from(bytes.starts_with(b"\r\n")),
            line_start: line_start as u32,
            width: (first - line_start) as u32,
        };
        Some((line_start > start).then_some(found))
    }
}

impl LayoutState {
    /// Says that the first line's indentation starts here, after a byte-order mark.
    pub(super) fn start_at(&mut self, offset: u32) {
        self.indentation.0 = offset;
    }

    /// Whether no bracket is open, and the present line has no tokens yet.
    #[cfg(feature = "std")]
    pub(super) fn is_closed(&self) -> bool {
        self.brackets == 0 && !self.has_tokens
    }

    /// Takes note of a token that the parser has taken. `is_text` is false for the end of input and for layout tokens.
    #[inline(always)]
    pub(super) fn note_token(&mut self, token: &TokenInfo, is_text: bool) {
        self.has_tokens = is_text;
        if is_text {
            self.block = BlockDue::Nothing;
        }
        self.brackets += u32::from(token.is(TokenInfo::OPENS));
        self.brackets = self
            .brackets
            .saturating_sub(token.is(TokenInfo::CLOSES).into());
    }

    /// Says that a block opens before the next token.
    pub(super) fn expect_block(&mut self) {
        self.block = BlockDue::Indent;
    }

    #[inline(always)]
    pub(super) fn has_block_due(&self) -> bool {
        self.block != BlockDue::Nothing
    }

    /// Whether a bracket has been opened since the innermost level was.
    #[inline(always)]
    pub(super) fn is_in_brackets(&self) -> bool {
        self.brackets > 0
    }

    #[inline(always)]
    pub(super) fn count_bracket(&mut self, opens: bool) {
        self.brackets = if opens {
            self.brackets + 1
        } else {
            self.brackets.saturating_sub(1)
        };
    }

    /// False if [`Self::note_skipped`] would do nothing with a skipped text that ends in this byte.
    #[inline(always)]
    pub(super) fn may_end_line(&self, last: u8) -> bool {
        self.brackets == 0 && last <= b' '
    }

    /// [`Self::note_skipped`] for a plain line break. A line that repeats the innermost level is settled at once.
    #[inline(always)]
    pub(super) fn end_line(&mut self, newline: u16, found: LineBreak) -> Option<Lexeme> {
        if self.margin != Some(margin(found.width)) {
            self.indentation.0 = found.line_start;
            self.is_settled = false;
        }
        self.has_tokens
            .then(|| self.token(newline, found.start, found.end))
    }

    /// Looks at a skipped token. Returns the newline token, if the skipped one ends a line that has tokens.
    #[inline]
    pub(super) fn note_skipped(
        &mut self,
        layout: Layout,
        text: &[u8],
        skipped: Lexeme,
    ) -> Option<Lexeme> {
        let bytes = &text[skipped.start as usize..skipped.end as usize];
        let is_blank = |byte: &u8| byte.is_ascii_whitespace();
        let tail = bytes
            .iter()
            .rposition(|byte| !is_blank(byte))
            .map_or(0, |last| last + 1);
        let first_break = tail + bytes[tail..].iter().position(is_break)?;
        let continues = bytes.iter().find(|byte| !is_blank(byte)) == Some(&b'\\');
        if self.brackets > 0 || continues {
            return None;
        }
        let line_start = bytes.iter().rposition(is_break).unwrap_or(first_break) + 1;
        self.indentation.0 = skipped.start + line_start as u32;
        self.is_settled = false;
        let start = skipped.start + first_break as u32;
        let end = start + 1 + u32::from(bytes[first_break..].starts_with(b"\r\n"));
        let ends_line = self.has_tokens && !self.has_block_due();
        ends_line.then(|| self.token(layout.newline, start, end))
    }

    /// Measures the line whose first token starts at `token`.
    pub(super) fn measure(&mut self, text: &[u8], token: u32) {
        let mut start = self.indentation.0;
        let mut end = start;
        while end < token && matches!(text[end as usize], b' ' | b'\t' | b'\x0c') {
            end += 1;
            if text[end as usize - 1] == b'\x0c' {
                start = end;
            }
        }
        self.indentation = (start, end);
    }

    /// The next layout token that the measured line needs before its first token, which starts at `token`.
    pub(super) fn settle(
        &mut self,
        layout: Layout,
        levels: &mut Levels,
        text: &[u8],
        token: u32,
    ) -> Option<Lexeme> {
        let open = levels.get(self.level);
        let line = &text[self.indentation.0 as usize..self.indentation.1 as usize];
        let width = line.len() as u32;
        if layout.has_offside_blocks && self.has_tokens {
            return self.settle_after_block(layout, open.is_extended_by(line, text));
        }
        // Any line to the left of a block closes it, and an ordinary level closes only for a line of an outer one.
        let may_close = || match open.outer_brackets {
            Some(_) => open.agrees_with(line, text),
            None => width <= levels.get(open.outer).width,
        };
        self.closing = width < open.width && may_close();
        if self.closing {
            return Some(self.close(layout, open));
        }
        self.is_settled = true;
        let (start, end) = core::mem::take(&mut self.indentation);
        let is_spaces = SPACES.try_skip(text, start as usize) == Some(end as usize);
        self.margin = is_spaces.then(|| margin(width));
        let (kind, level) = match width >= open.width && open.agrees_with(line, text) {
            true if width == open.width => return None,
            true => (layout.indent, open.inner(self.level, None)),
            // A line that fits no level is an error. It replaces the innermost level, so that the lines after it are
            // not errors too.
            false => (UNKNOWN, open),
        };
        self.level = levels.open(Level {
            start,
            width,
            ..level
        });
        Some(self.token(kind, token, token))
    }

    /// A line has closed a block. It ends the line that opened the block, unless it `is_deeper` than that one's level.
    fn settle_after_block(&mut self, layout: Layout, is_deeper: bool) -> Option<Lexeme> {
        (self.is_settled, self.closing) = (is_deeper, !is_deeper);
        (!is_deeper).then(|| self.token(layout.newline, self.last_end, self.last_end))
    }

    /// Closes the innermost level, which is `open`.
    fn close(&mut self, layout: Layout, open: Level) -> Lexeme {
        let dedent = self.token(layout.dedent, self.last_end, self.last_end);
        (self.level, self.margin) = (open.outer, None);
        if let Some(brackets) = open.outer_brackets {
            (self.has_tokens, self.brackets) = (true, brackets);
        }
        if self.is_in_brackets() {
            (self.is_settled, self.closing) = (true, false);
        }
        dedent
    }

    /// Whether a closing bracket would end a block here.
    pub(super) fn is_in_bracketed_block(&self, levels: &Levels) -> bool {
        !self.is_in_brackets() && levels.get(self.level).is_in_brackets
    }

    /// The next token that opens or ends a block before the token at `start`. `is_closer` is whether that one is a
    /// closing bracket.
    pub(super) fn open_or_close_block(
        &mut self,
        layout: Layout,
        levels: &mut Levels,
        text: &[u8],
        start: u32,
        is_closer: bool,
    ) -> Option<Lexeme> {
        let open = levels.get(self.level);
        if self.block == BlockDue::Indent && !is_closer {
            let (line_start, mut width) = levels.column(text, start);
            let mut is_deeper = width > open.width;
            // A token that starts its line is measured as the block's later lines will be, whatever is skipped before
            // it.
            if self.last_end <= line_start {
                let front = &text[line_start as usize..start as usize];
                let blanks = front.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
                width = blanks.count() as u32;
                is_deeper = open.is_extended_by(&front[..width as usize], text);
            }
            // In brackets, the lines around the block have no level to compare it with.
            if is_deeper || self.is_in_brackets() {
                self.level = levels.open(Level {
                    start: line_start,
                    width,
                    ..open.inner(self.level, Some(self.brackets))
                });
                (self.block, self.brackets) = (BlockDue::Nothing, 0);
                (self.is_settled, self.margin) = (true, None);
                return Some(self.token(layout.indent, start, start));
            }
        }
        let ends_level = is_closer && self.is_in_bracketed_block(levels);
        (self.has_block_due() || ends_level).then(|| self.next_at_end(layout, levels))?
    }

    /// The next token that is due at the end of input, or before a bracket that closes around a block.
    pub(super) fn next_at_end(&mut self, layout: Layout, levels: &Levels) -> Option<Lexeme> {
        let end = self.last_end;
        match (self.block, self.brackets, self.has_tokens, self.level) {
            (BlockDue::Indent, ..) => {
                self.block = BlockDue::Dedent;
                Some(self.token(layout.indent, end, end))
            }
            (BlockDue::Dedent, ..) => {
                (self.block, self.has_tokens) = (BlockDue::Nothing, true);
                Some(Lexeme::new(layout.dedent, end, end))
            }
            (_, 0, true, _) => Some(self.token(layout.newline, end, end)),
            (_, 0, false, 1..) => Some(self.close(layout, levels.get(self.level))),
            _ => None,
        }
    }

    /// Makes a layout token, after which the line counts as having no tokens.
    fn token(&mut self, kind: u16, start: u32, end: u32) -> Lexeme {
        self.has_tokens = false;
        self.last_end = end;
        Lexeme::new(kind, start, end)
    }
}
