//! The automaton seen byte by byte, and the runs that vector instructions can skip.

use ll1gen_runtime::internal::Run;

use super::{Alphabet, Dfa};

/// What one state does with each byte.
#[derive(Clone, Debug)]
pub struct ByteView {
    /// The next state for each ASCII byte.
    pub ascii: Vec<usize>,
    /// The next state for all characters beyond ASCII, if they share one. Those that start with `odd_byte` need not.
    pub other: Option<usize>,
    /// The first byte in UTF-8 of the few characters that go elsewhere, such as U+FFFE in a pattern for the characters
    /// of XML. The generated scanner leaves a token with this byte to the tables.
    pub odd_byte: Option<u8>,
    /// Bytes on which the state stays where it is: all of them if they fit, else the widest ranges.
    pub run: Option<Run>,
    /// Whether the run holds all such bytes.
    pub run_is_whole: bool,
}

impl Dfa {
    /// The view of every state.
    pub fn byte_views(&self, alphabet: &Alphabet) -> Vec<ByteView> {
        let ascii: Vec<_> = (0..0x80_u8)
            .map(|byte| alphabet.class(byte.into()))
            .collect();
        let members = &alphabet.members;
        let others: Vec<_> = (0..members.len())
            .filter(|&class| members[class].last().is_some_and(|range| range.1 >= 0x80))
            .collect();
        let view = |state: usize| {
            let row = self.row(state);
            let ascii: Vec<_> = ascii.iter().map(|&class| row[class]).collect();
            let with_odd_byte = |&next: &usize| {
                let odd = others.iter().filter(|&&class| row[class] != next);
                let odd_byte = only_first_byte(odd.flat_map(|&class| &members[class]))?;
                // A token must not end before a character that would continue it.
                (next != 0 || odd_byte.is_none()).then_some((Some(next), odd_byte))
            };
            // These two characters have different first bytes, so at most one of them is odd.
            let usual = ['\u{80}', char::MAX].map(|character| row[alphabet.class(character)]);
            let (other, odd_byte) = usual.iter().find_map(with_odd_byte).unwrap_or_default();
            // Text is valid UTF-8, so if the characters beyond ASCII stay, so can the bytes beyond it.
            let stays = |byte: u8| {
                let next = ascii.get(usize::from(byte)).copied().or(other);
                next == Some(state) && Some(byte) != odd_byte
            };
            let (run, run_is_whole) = if state != 0 && row.contains(&state) {
                run(stays)
            } else {
                (None, true)
            };
            ByteView {
                ascii,
                other,
                odd_byte,
                run,
                run_is_whole,
            }
        };
        (0..self.states()).map(view).collect()
    }
}

/// The first byte in UTF-8 of the characters beyond ASCII in some ranges, or no byte if there are none. `None` if they
/// have several first bytes.
fn only_first_byte<'a>(ranges: impl Iterator<Item = &'a (u32, u32)>) -> Option<Option<u8>> {
    let mut only = None;
    for &(first, last) in ranges.filter(|range| range.1 >= 0x80) {
        for code in [first.max(0x80), last] {
            let lead = char::from_u32(code)?.encode_utf8(&mut [0; 4]).as_bytes()[0];
            if *only.get_or_insert(lead) != lead {
                return None;
            }
        }
    }
    Some(only)
}

/// Some bytes, which are in order, as inclusive ranges.
pub fn ranges(bytes: impl IntoIterator<Item = u8>) -> Vec<(u8, u8)> {
    let bytes: Vec<_> = bytes.into_iter().collect();
    bytes
        .chunk_by(|a, b| a + 1 == *b)
        .map(|range| (range[0], range[range.len() - 1]))
        .collect()
}

fn run(stays: impl Fn(u8) -> bool) -> (Option<Run>, bool) {
    const MOST: usize = Run::MOST_RANGES;
    let (inside, outside): (Vec<_>, Vec<_>) = (0..=u8::MAX).partition(|&byte| stays(byte));
    let mut inside = ranges(inside);
    let outside = ranges(outside);
    let cost = |ranges: &[(u8, u8)]| {
        ranges
            .iter()
            .map(|(low, high)| if low == high { 2 } else { 3 })
            .sum::<usize>()
    };
    if outside.len() <= MOST && (inside.len() > MOST || cost(&outside) <= cost(&inside)) {
        return (Some(Run::new(&outside, true)), true);
    }
    let is_whole = inside.len() <= MOST;
    inside.sort_by_key(|(low, high)| std::cmp::Reverse(high - low));
    inside.truncate(MOST);
    inside.sort_unstable();
    (
        (!inside.is_empty()).then(|| Run::new(&inside, false)),
        is_whole,
    )
}
