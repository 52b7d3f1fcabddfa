//! The exact error of an input that the main loop refuses.
//!
//! When the main loop fails, it has already returned from rules that could have taken other tokens, so it cannot say
//! what was expected. It therefore runs again to shortly before the error, and a window goes on from there.

use alloc::boxed::Box;

use super::{Input, Window, rebuild};
use crate::error::Details;
use crate::grammar::{Grammar, Stop};
use crate::lex::{Cursor, TokenSource};
use crate::machine::Stack;
use crate::parse::{Driver, ResumePoint};
use crate::tables::{END, TokenInfo};

/// The search for an unclosed bracket first looks at this many bytes before the error.
const SURVEYED: u32 = 4_096;
/// If the window cannot start right before the error, it starts this many bytes earlier.
const FALLBACK: u32 = 256;
/// If no space precedes the error, the window starts this many bytes earlier. The token before the error may be the
/// start of an unclosed token, as `f` is in `f'a`.
const FRONT: u32 = 8;

impl<G: Grammar, T: TokenSource> Input<'_, G, T> {
    /// The error for which the parser stopped. No syntax error comes before the offset `suspected`.
    #[cold]
    pub fn explain(&mut self, stack: &mut Stack, stop: Stop, suspected: u32) -> Box<Details> {
        let error = match stop {
            Stop::Syntax => self.syntax_error(stack, suspected),
            Stop::Reported if G::REPORTS => self.production_error(stack, suspected),
            _ => None,
        };
        Box::new(error.unwrap_or_else(|| Details::of_stop(stop)))
    }

    /// The error of the first error production that matches, or of the first miscounted clause.
    ///
    /// An empty production matches at any token that nothing else takes. If that token does not fit after the
    /// production either, the production has not found the mistake, and the syntax error is returned.
    fn production_error(&mut self, stack: &mut Stack, suspected: u32) -> Option<Details> {
        let report = rebuild::first_report(self)?;
        if !report.span.is_empty() {
            return Some(report);
        }
        let text = self.text;
        let follows_at_once = |syntax: &Details| {
            let between = text.get(report.span.end..syntax.span.start);
            between.is_none_or(|between| between.trim().is_empty())
        };
        let syntax = self.syntax_error(stack, suspected);
        syntax.filter(follows_at_once).or(Some(report))
    }

    fn syntax_error(&mut self, stack: &mut Stack, suspected: u32) -> Option<Details> {
        let start = self.start;
        // The brackets before a window are found by the lexer alone. If the lexer needs the parser, the window itself
        // must cover that text.
        let lexes_alone = !self.source.needs_parser() || self.tables.lexes_alone();
        let before = self.text.as_bytes()[..suspected as usize]
            .trim_ascii_end()
            .len() as u32;
        let nearest = before.saturating_sub(if before == suspected { FRONT } else { 0 });
        let touches =
            before == suspected && !self.text[before as usize..].starts_with(char::is_whitespace);
        // The main loop cannot stop in a comment, or where a decision looks further. So a second offset is tried.
        let found = [nearest, before.saturating_sub(FALLBACK)]
            .into_iter()
            .find_map(|stop| {
                let far = stop.saturating_sub(SURVEYED);
                let found = self.approach(stack, far, if lexes_alone { stop } else { far });
                // The window must read a token that touches the error, since that token may be the cause.
                found.filter(|(_, point)| !touches || point.cursor.position < before)
            });
        let (survey_from, point) = found.unwrap_or((start.cursor, start));
        let (error, is_certain) = self.error_after(stack, survey_from, point)?;
        if is_certain || survey_from == start.cursor {
            return Some(error);
        }
        let point = if lexes_alone { point } else { start };
        Some(self.error_after(stack, start.cursor, point)?.0)
    }

    /// Runs the main loop from the start. Returns its cursor at the offset `far` and its state at the offset `near`.
    fn approach(
        &mut self,
        stack: &mut Stack,
        far: u32,
        near: u32,
    ) -> Option<(Cursor, ResumePoint)> {
        let start = self.start;
        let mut driver = Driver::new(self.tables, start);
        let mut run_to = |stop, from: ResumePoint| {
            if stop <= from.cursor.position {
                return Some(from);
            }
            driver
                .run_until::<G>(self.source, &mut (), stack, stop)
                .ok()?
        };
        let earlier = run_to(far, start)?;
        Some((earlier.cursor, run_to(near, earlier)?))
    }

    /// The first error after a point, and whether the text from the cursor `survey_from` on is enough to word it.
    fn error_after(
        &mut self,
        stack: &Stack,
        survey_from: Cursor,
        point: ResumePoint,
    ) -> Option<(Details, bool)> {
        // A run without nodes does not record where the last token ends. The survey finds that, if it meets any token.
        let last_end = self.start.last_end;
        let mut window = Window::open(self, ResumePoint { last_end, ..point }, stack);
        window.survey_text(survey_from);
        let error = window.first_error()?;
        let is_closer = |&kind: &u16| window.tables.token(kind).is(TokenInfo::CLOSER);
        let may_be_unclosed = error.found == Some(END) || error.expected.iter().any(is_closer);
        let knows_bracket = !may_be_unclosed || window.nesting.innermost.span().is_some();
        Some((error, knows_bracket && window.last_end > last_end))
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::{Input, Window};
    use crate::lex::Lexer;
    use crate::tests::json;

    #[test]
    fn a_window_near_the_error_finds_what_a_window_over_the_whole_text_does() {
        let record = "  {\n    \"a\": [1, 2],\n    \"b\": {}\n  },\n";
        let valid = format!("[\n{}  0\n]\n", record.repeat(300));
        let mut errors = 0;
        for lost in (0..valid.len())
            .step_by(97)
            .chain(valid.len() - 9..valid.len())
        {
            let text = format!("{}{}", &valid[..lost], &valid[lost + 1..]);
            let mut lexer = Lexer::new::<json::Grammar>(json::tables(), &text);
            let mut input = Input::<json::Grammar, _>::new(json::tables(), 0, &text, &mut lexer);
            let whole = Window::open_at_start(&mut input).first_error();
            let whole = whole.map(|error| (error.span, error.message, error.opened));
            let near = json::validate(&text).err().map(|error| *error.details);
            errors += usize::from(near.is_some());
            assert_eq!(
                near.map(|error| (error.span, error.message, error.opened)),
                whole
            );
        }
        assert!(errors > 40);
    }
}
