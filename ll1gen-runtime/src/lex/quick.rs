//! The lexer's quick path: the easy cases, which the main loop inlines. All else is left to [`super::Lexer`].

use super::layout::LineBreak;
use super::{Cursor, Lexeme, Marks, Prediction, QuickAnswer};
use crate::grammar::Grammar;
use crate::meter;
use crate::tables::{Spacing, Tables, TokenInfo};

/// Reads and takes the next lexeme. If it gives up, it leaves the cursor after the last skipped token that it has
/// handed to `try_skipped`.
///
/// In a grammar with external tokens, `ask` is called at each offset where a token starts, skipped or not.
#[inline(always)]
pub(super) fn read<G: Grammar>(
    bytes: &[u8],
    cursor: &mut Cursor,
    prediction: impl Prediction,
    mut try_skipped: impl FnMut(Lexeme) -> bool,
    mut ask: impl FnMut(usize) -> QuickAnswer,
) -> Option<Lexeme> {
    let (first_skip, blank) = G::FIRST_SKIP_AND_BLANK?;
    let mut start = cursor.position as usize;
    let mut after_blank = false;
    if G::LAYOUT && !cursor.line.is_settled
        || G::OFFSIDE_BLOCKS && cursor.line.has_block_due()
        || G::GUIDED && cursor.rest != 0
        || G::EXTERNAL && bytes.is_empty()
        || G::EXTERNAL && G::LAYOUT && !cursor.line.has_tokens
    {
        return None;
    }
    let mode = match cursor.mode {
        0 if G::CONTEXTUAL => prediction.context(),
        _ if G::CONTEXTUAL => return None,
        mode => mode,
    };
    loop {
        let ((mut kind, end), is_external) = if G::EXTERNAL {
            ask_or_scan::<G>(bytes, &mut start, mode, &mut ask)?
        } else {
            (scan::<G>(bytes, &mut start, mode)?, false)
        };
        meter::count(1 + end - start);
        let mut is_plain = !(G::TRIVIA || G::SPECIAL_TOKENS || G::LAYOUT) || kind < first_skip;
        if G::SPECIAL_TOKENS && !is_plain && kind & Marks::SPECIAL != 0 {
            kind &= Marks::KIND;
            let offset = spacing_offset::<G>(bytes, cursor.line.last_end as usize, start);
            is_plain = G::GUIDED && is_unopposed::<G>(kind, offset, mode, prediction);
            if !is_plain {
                return None;
            }
        }
        if G::CONTEXTUAL
            && !is_external
            && G::UNRIVALLED.get(usize::from(kind)) != Some(&true)
            && (may_cut_a_word(bytes, end) || is_plain && !prediction.allows(kind))
        {
            return None;
        }
        let is_bracket = G::LAYOUT && !is_plain && kind > Marks::KIND;
        if is_bracket {
            if G::OFFSIDE_BLOCKS && kind & Marks::CLOSES != 0 && !cursor.line.is_in_brackets() {
                return None;
            }
            cursor.line.count_bracket(kind & Marks::OPENS != 0);
            kind &= Marks::KIND;
        }
        let mut lexeme = Lexeme::new(kind, start as u32, end as u32);
        if is_plain || is_bracket {
            if G::SPACING {
                lexeme.spacing_offset =
                    spacing_offset::<G>(bytes, cursor.line.last_end as usize, start);
            }
            if G::LAYOUT {
                cursor.line.has_tokens = true;
            }
            if G::LAYOUT || G::SPACING {
                cursor.line.last_end = lexeme.end;
            }
            cursor.position = lexeme.end;
            return Some(lexeme);
        }
        let mut line_break = None;
        if G::LAYOUT && cursor.line.may_end_line(*bytes.get(end.wrapping_sub(1))?) {
            if mode != 0 || G::SPACING {
                return None;
            }
            line_break = LineBreak::find(bytes, lexeme, G::PASSES_SPACE)?;
        }
        after_blank = !G::SKIPS_BLANK && kind == blank && !after_blank;
        if !after_blank {
            if !try_skipped(lexeme) {
                return None;
            }
            cursor.position = lexeme.end;
        }
        if let Some(line_break) = line_break {
            // This blank is not recorded. A later call would not know that, and so would fail to record a second blank
            // right after it.
            if !cursor.line.has_tokens && after_blank && !G::PASSES_SPACE {
                return None;
            }
            cursor.position = lexeme.end;
            let newline = cursor.line.end_line(G::NEWLINE, line_break);
            if newline.is_some() || !cursor.line.is_settled {
                return newline;
            }
        }
        start = end;
    }
}

/// The kind and end of the generated scanner's token. It may move `start` past a blank first.
#[inline(always)]
fn scan<G: Grammar>(bytes: &[u8], start: &mut usize, mode: u16) -> Option<(u16, usize)> {
    if G::PASSES_SPACE
        && mode == 0
        && matches!(bytes.get(*start..), Some([b' ', b'!'..=u8::MAX, ..]))
    {
        *start += 1;
    }
    G::scan(bytes, start, mode)
}

/// Like [`scan`], but an external token wins, before the blank or after it. It also says whether one has won.
#[inline(always)]
fn ask_or_scan<G: Grammar>(
    bytes: &[u8],
    start: &mut usize,
    mode: u16,
    ask: &mut impl FnMut(usize) -> QuickAnswer,
) -> Option<((u16, usize), bool)> {
    let (before_blank, mut scanned) = (*start, None);
    let mut answer = ask(*start);
    if let QuickAnswer::NoToken = answer {
        scanned = scan::<G>(bytes, start, mode);
        if *start > before_blank {
            answer = ask(*start);
        }
    }
    match answer {
        QuickAnswer::Token(kind, end) => Some(((kind, end), true)),
        QuickAnswer::NoToken => Some((scanned?, false)),
        QuickAnswer::GiveUp => None,
    }
}

/// Whether a token is special only because some `contextual` tokens may beat it, and none of those matters here. In
/// JavaScript, that is so for nearly every `}`, whose rivals go on with a template.
#[inline(never)]
fn is_unopposed<G: Grammar>(
    kind: u16,
    spacing_offset: u16,
    mode: u16,
    prediction: impl Prediction,
) -> bool {
    let Some(tables @ Tables { lexer, parser, .. }) = G::tables() else {
        return false;
    };
    let flags = tables.token(kind).flags & TokenInfo::STEERS_LEXER;
    let column = kind + spacing_offset;
    let can_ignore = |rival| prediction.can_ignore(parser, column, rival + spacing_offset);
    flags == TokenInfo::CONTESTED
        && kind < lexer.first_skip
        && !lexer.has_line_start_tokens(mode)
        && lexer.rivals_of(kind).all(can_ignore)
}

/// What the space between two tokens adds to the column of the second.
#[inline(always)]
fn spacing_offset<G: Grammar>(bytes: &[u8], last_end: usize, start: usize) -> u16 {
    if !G::SPACING {
        return 0;
    }
    let [new_line, adjacent] = G::SPACING_OFFSETS;
    match Spacing::of(bytes, last_end..start, G::UNICODE_LINES) {
        Spacing::SameLine => 0,
        Spacing::NewLine => new_line,
        Spacing::Adjacent => adjacent,
    }
}

/// Whether a token that ends at `end` may have ended inside a word, as `let` does in `letx`.
#[inline(always)]
fn may_cut_a_word(bytes: &[u8], end: usize) -> bool {
    const IS_LETTER: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        // The byte 0xff is padding, and so no letter.
        while byte < 255 {
            table[byte] =
                (byte as u8).is_ascii_alphanumeric() || byte == b'_' as usize || byte >= 0x80;
            byte += 1;
        }
        table
    };
    let is_letter = |at: usize| {
        bytes
            .get(at)
            .is_none_or(|&byte| IS_LETTER[usize::from(byte)])
    };
    is_letter(end) && is_letter(end.wrapping_sub(1))
}
