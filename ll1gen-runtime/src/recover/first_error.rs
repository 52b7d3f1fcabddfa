//! The exact error of a text that the main loop refuses.
//!
//! The main loop has by then returned from rules that could have taken other tokens. So it runs again to
//! shortly before that token, and the recogniser goes on from there.

use super::evidence::{Outline, survey};
use super::session::{Entrance, Session};
use super::windows::MainLoop;
use crate::error::Details;
use crate::lex::Cursor;
use crate::parse::{Driver, Place, Progress};
use crate::tables::{END, TokenInfo};

/// How many bytes before the error the brackets are followed from, at first.
const SURVEYED: u32 = 4_096;
/// How many bytes before it the recogniser starts, if it cannot start at its token.
const MARGIN: u32 = 256;
/// How many bytes before it the recogniser starts if no space precedes the error. The token before may be the start of
/// an unclosed token, as `f` is in `f'a`.
const FRONT: u32 = 8;

/// The first syntax error, which is at the offset `suspected` or after it.
pub(crate) fn find(mut main: MainLoop<'_, '_, ()>, suspected: u32) -> Option<Details> {
    let start = Place::start(main.tables, main.entry);
    let last_end = main.text.as_bytes()[..suspected as usize]
        .trim_ascii_end()
        .len() as u32;
    let nearest = last_end.saturating_sub(if last_end == suspected { FRONT } else { 0 });
    // The main loop cannot stop in a comment, or where a decision looks further.
    let (landmark, place) = [nearest, last_end.saturating_sub(MARGIN)]
        .into_iter()
        .find_map(|stop| approach(&mut main, stop))
        .unwrap_or((start.cursor, start));
    let (error, knows_bracket) = read_from(&mut main, place, landmark)?;
    let is_closer = |&kind: &u16| main.tables.token(kind).is(TokenInfo::CLOSER);
    let may_be_unclosed = error.found == Some(END) || error.expected.iter().any(is_closer);
    if knows_bracket || landmark == start.cursor || !may_be_unclosed {
        return Some(error);
    }
    Some(read_from(&mut main, place, start.cursor)?.0)
}

/// Runs the main loop up to an offset. It returns a cursor some way before that, and the place there.
fn approach(main: &mut MainLoop<'_, '_, ()>, offset: u32) -> Option<(Cursor, Place)> {
    let start = Place::start(main.tables, main.entry);
    let mut driver = Driver::new(main.tables, start);
    let mut run_to = |stop: u32| {
        if stop == 0 {
            return Some(start);
        }
        main.lexer.pause_from(stop);
        match (main.run)(&mut driver, &mut main.lexer, &mut (), main.stack, stop) {
            Ok(Progress::Stopped(place)) => Some(place),
            _ => None,
        }
    };
    let earlier = run_to(offset.saturating_sub(SURVEYED))?;
    let place = if earlier.cursor.position < offset {
        run_to(offset)?
    } else {
        earlier
    };
    Some((earlier.cursor, place))
}

/// The first error after a place, and whether it lies in a bracket that was opened after the landmark.
fn read_from(
    main: &mut MainLoop<'_, '_, ()>,
    place: Place,
    landmark: Cursor,
) -> Option<(Details, bool)> {
    let mut outline = Outline::new(main.tables, main.text, false);
    let end = place.cursor.position;
    let (nesting, last_end) = survey::of_text(&mut main.lexer, landmark, end, &mut outline);
    // Validation does not record where the last token ends. If only comments lie after the landmark, lex from the
    // start to find that end.
    if last_end.is_none() && landmark != Cursor::default() {
        return read_from(main, place, Cursor::default());
    }
    let entrance = Entrance {
        place: Place {
            last_end: last_end.unwrap_or(0),
            ..place
        },
        frames: &main.stack[..place.height],
        nesting,
        outline,
        landmark,
    };
    let mut session = Session::at(main.means, entrance, main.text, &mut main.lexer, false);
    (!session.run()).then(|| (session.error(), session.nesting.innermost.span().is_some()))
}
