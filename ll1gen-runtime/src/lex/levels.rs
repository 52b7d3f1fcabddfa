//! The levels of indentation that layout has opened.
//!
//! A *level* is the text in front of the first token of some lines. Indentation is compared with it as text, never as a
//! width, so no meaning depends on how wide a tab is. In front of a block that opens inside a line, each character but
//! a tab counts as a space: the level in `- - a` that starts at `a` is four spaces.

use alloc::vec::Vec;

use crate::lines::is_break;
use crate::meter;
use crate::tables::BYTE_ORDER_MARK;

/// Every level that was ever opened, so that a cursor can name its whole stack by one number.
#[derive(Default)]
pub(super) struct Levels {
    opened: Vec<Level>,
    /// The last answer of [`Self::column`]. Without it, many blocks on one line would take quadratic time.
    measured: Column,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Level {
    /// The number of the level around it.
    pub outer: u32,
    /// The offset of its text.
    pub start: u32,
    /// How many characters its text has.
    pub width: u32,
    /// For a block that `after` has opened, how many brackets were open then.
    pub outer_brackets: Option<u32>,
    /// Whether a bracket is open around it, directly or around an outer level.
    pub is_in_brackets: bool,
}

/// An offset, the start of its line, and the number of characters between the two.
#[derive(Clone, Copy, Default)]
struct Column {
    offset: usize,
    line_start: usize,
    width: usize,
}

impl Level {
    /// A level directly inside this one, which has the number `own`. It has no text yet.
    pub fn inner(self, own: u32, outer_brackets: Option<u32>) -> Self {
        Self {
            outer: own,
            outer_brackets,
            is_in_brackets: self.is_in_brackets || outer_brackets > Some(0),
            ..Self::default()
        }
    }

    /// Whether this level and a line's indentation are the same for as far as both go.
    #[inline]
    pub fn agrees_with(&self, indentation: &[u8], text: &[u8]) -> bool {
        let own = &text[self.start as usize..];
        let front = &indentation[..indentation.len().min(self.width as usize)];
        let as_indentation = |&byte: &u8| if byte == b'\t' { byte } else { b' ' };
        let blanked = characters(own).map(as_indentation).take(front.len());
        own.starts_with(front) || blanked.eq(front.iter().copied())
    }

    /// Whether a line's indentation is this level and more.
    pub fn is_extended_by(&self, indentation: &[u8], text: &[u8]) -> bool {
        indentation.len() > self.width as usize && self.agrees_with(indentation, text)
    }
}

impl Levels {
    /// The level with a number. Level 0 is the margin.
    pub fn get(&self, level: u32) -> Level {
        let index = level.checked_sub(1);
        index.map_or_else(Level::default, |index| self.opened[index as usize])
    }

    /// Adds a level, and returns its number.
    pub fn open(&mut self, level: Level) -> u32 {
        super::link(&mut self.opened, level)
    }

    /// The start of the line that an offset is in, and the number of characters from there to the offset.
    pub fn column(&mut self, text: &[u8], offset: u32) -> (u32, u32) {
        let offset = offset as usize;
        let known = Some(self.measured).filter(|known| known.line_start <= offset);
        let Column {
            offset: from,
            mut line_start,
            mut width,
        } = known.unwrap_or_default();
        if offset < from {
            meter::count(from - offset);
            width -= characters(&text[offset..from]).count();
        } else {
            let line_break = text[from..offset].iter().rposition(is_break);
            let mut start = line_break.map_or(from, |before| from + before + 1);
            if start == 0 && text[..offset].starts_with(BYTE_ORDER_MARK.as_bytes()) {
                start = BYTE_ORDER_MARK.len();
            }
            if start > from {
                (line_start, width) = (start, 0);
            }
            meter::count(offset - start);
            width += characters(&text[start..offset]).count();
        }
        self.measured = Column {
            offset,
            line_start,
            width,
        };
        (line_start as u32, width as u32)
    }
}

/// The first byte of each character.
fn characters(text: &[u8]) -> impl Iterator<Item = &u8> {
    text.iter().filter(|&byte| byte & 0xc0 != 0x80)
}

#[cfg(test)]
mod tests {
    use super::Levels;

    #[test]
    fn a_column_is_the_same_whatever_was_measured_before() {
        let text = "\u{feff}é a\n\tb c";
        let columns = [(3, (3, 0)), (6, (3, 2)), (9, (8, 1)), (11, (8, 3))];
        for (first, _) in columns {
            for (offset, column) in columns {
                let mut levels = Levels::default();
                levels.column(text.as_bytes(), first);
                assert_eq!(levels.column(text.as_bytes(), offset), column);
            }
        }
    }
}
