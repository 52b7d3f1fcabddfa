//! The contextual lexer, which tries only the tokens that the parser can take.

use super::Lexer;
use crate::lex::{Cursor, Expectation, TokenSet};
use crate::tables::{Spacing, TokenInfo};

impl Lexer<'_> {
    /// The longest match among the skipped tokens and those that the parser can take, if any of them matches.
    pub(super) fn scan_in_context(
        &mut self,
        cursor: &Cursor,
        start: usize,
        parser: &mut dyn Expectation,
    ) -> Option<(u16, usize)> {
        if let Some(closer) = self.closer_of_block(cursor, start, parser) {
            return Some(closer);
        }
        let offset = self.spacing_offset(cursor.line.last_end, start);
        let mut found = self
            .scanner
            .scan_among(start, cursor.mode, parser.likely()?)?;
        // The likely set is only an upper bound: a guard, for example, may still deny the token. Then the scan is
        // repeated without that token.
        let first_skip = self.tables.lexer.first_skip;
        let mut others = None;
        let mut skipped = None;
        loop {
            if found.0 < first_skip && parser.fits(found.0 + offset) {
                return Some(found);
            }
            if found.0 >= first_skip {
                if self.allows_gap(parser) {
                    return Some(found);
                }
                // If nothing else matches, the error is at the token after the gap, which says more.
                skipped = skipped.or(Some(found));
            }
            let others = match &mut others {
                Some(others) => others,
                None => others.insert(parser.likely()?.clone()),
            };
            others.remove(found.0);
            match self.scanner.scan_among(start, cursor.mode, others) {
                Some(shorter) => found = shorter,
                None => return skipped,
            }
        }
    }

    /// The closing bracket that ends a block at `start`, if there is one. The parser cannot expect it yet, since the
    /// block's last tokens come first.
    fn closer_of_block(
        &mut self,
        cursor: &Cursor,
        start: usize,
        parser: &mut dyn Expectation,
    ) -> Option<(u16, usize)> {
        if !cursor.line.has_block_due() && !cursor.line.is_in_bracketed_block(&self.levels) {
            return None;
        }
        let tables = self.tables;
        let is_closer = |kind: u16| tables.token(kind).is(TokenInfo::CLOSES);
        let mut allowed = parser.likely()?.clone();
        let closers = (0..tables.lexer.first_skip).filter(|&kind| is_closer(kind));
        closers.for_each(|kind| allowed.insert(kind));
        let found = self.scanner.scan_among(start, cursor.mode, &allowed);
        found.filter(|&(kind, _)| is_closer(kind))
    }

    /// Whether the parser can take some token after skipped text. Only `@adjacent` can rule that out.
    fn allows_gap(&self, parser: &mut dyn Expectation) -> bool {
        let tables = self.tables;
        let [new_line, adjacent] =
            [Spacing::NewLine, Spacing::Adjacent].map(|own| tables.offset(own));
        if adjacent == 0 {
            return true;
        }
        let kinds = parser.likely().map(TokenSet::kinds).unwrap_or_default();
        kinds
            .into_iter()
            .take_while(|&kind| kind < tables.lexer.first_skip)
            .any(|kind| {
                // Layout makes its tokens from the skipped text itself.
                let is_made = !tables.is_visible(kind) && parser.fits(kind + adjacent);
                is_made || parser.fits(kind) || parser.fits(kind + new_line)
            })
    }
}
