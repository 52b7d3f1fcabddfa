//! Checks the tokens of the user's own lexer, so that nothing later has to.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::{Details, ErrorKind};
use crate::lex::{Lexeme, Role};
use crate::tables::{END, Tables};

/// The tokens as a list that ends with the end of input.
pub(super) fn list(
    tables: &Tables,
    text: &str,
    tokens: &mut dyn Iterator<Item = (u16, Range<usize>)>,
) -> Result<Vec<(Lexeme, Role)>, Box<Details>> {
    let end = (END, text.len()..text.len());
    let mut list = Vec::new();
    // The end of the last token, and of the last token that is not skipped.
    let (mut last_end, mut taken_end) = (0, 0);
    for (kind, span) in tokens.take_while(|(kind, _)| *kind != END).chain([end]) {
        if span.start < last_end || text.get(span.clone()).is_none() || kind >= tables.error_node()
        {
            let message = format!(
                "the lexer gave the span {span:?}, which is out of order or not a part of the text"
            );
            return Err(Details::new(ErrorKind::BadToken, last_end..last_end, message).into());
        }
        last_end = span.end;
        let mut lexeme = Lexeme::new(kind, span.start as u32, span.end as u32);
        let mut role = Role::Skipped;
        if kind < tables.lexer.first_skip {
            lexeme.spacing_offset = tables.offset_after(text.as_bytes(), taken_end..span.start);
            (role, taken_end) = (Role::Written, span.end);
        }
        list.push((lexeme, role));
    }
    Ok(list)
}
