//! Runs: stretches of bytes on which the lexer's automaton stays in one state, such as the letters of a name. Vector
//! instructions skip them sixteen bytes at a time.

#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little",
    not(ll1gen_portable)
))]
mod neon;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(ll1gen_portable)))]
mod sse2;

/// A set of bytes, given as up to six ranges that are all inside it or all outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    /// Inclusive bounds; only the first `count` are used.
    pub ranges: [(u8, u8); Self::MOST_RANGES],
    /// How many ranges there are.
    pub count: usize,
    /// Whether the ranges list the bytes that end the run, not those that continue it.
    pub negated: bool,
}

impl Run {
    /// Enough for the letters, digits, `_` and `$` of a name, and all beyond ASCII.
    pub const MOST_RANGES: usize = 6;

    /// A run of the bytes in some ranges, or with `negated`, of all other bytes.
    pub const fn new(given: &[(u8, u8)], negated: bool) -> Self {
        let mut ranges = [(0, 0); Self::MOST_RANGES];
        let mut count = 0;
        while count < given.len() {
            ranges[count] = given[count];
            count += 1;
        }
        Self {
            ranges,
            count,
            negated,
        }
    }

    /// Whether a byte continues the run.
    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        let within = |index: usize| {
            let (low, high) = self.ranges[index];
            index < self.count && byte.wrapping_sub(low) <= high.wrapping_sub(low)
        };
        (within(0) | within(1) | within(2) | within(3) | within(4) | within(5)) != self.negated
    }

    /// Where the run that starts at `at` ends.
    #[inline]
    pub fn skip(&self, bytes: &[u8], at: usize) -> usize {
        self.try_skip(bytes, at)
            .unwrap_or_else(|| self.skip_portably(bytes, at.max(bytes.len().saturating_sub(16))))
    }

    /// Like [`Self::skip`], but `None` if the run reaches the end of the bytes. It may also be `None` within the last
    /// sixteen bytes, which spares the lexer's code a second loop.
    #[inline(always)]
    #[allow(unreachable_code, reason = "which way is taken depends on the target")]
    pub fn try_skip(&self, bytes: &[u8], at: usize) -> Option<usize> {
        #[cfg(all(
            target_arch = "aarch64",
            target_feature = "neon",
            target_endian = "little",
            not(ll1gen_portable)
        ))]
        return neon::try_skip(self, bytes, at);
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(ll1gen_portable)))]
        return sse2::try_skip(self, bytes, at);
        Some(self.skip_portably(bytes, at)).filter(|&end| end < bytes.len())
    }

    /// [`Self::try_skip`] for a run that is often short. A predicted branch is faster than waiting for the result of a
    /// vector instruction.
    #[inline(always)]
    pub fn try_skip_short(&self, bytes: &[u8], at: usize) -> Option<usize> {
        if !self.contains(*bytes.get(at)?) {
            Some(at)
        } else if !self.contains(*bytes.get(at + 1)?) {
            Some(at + 1)
        } else {
            self.try_skip(bytes, at + 2)
        }
    }

    /// [`Self::skip`] without vector instructions.
    #[inline(always)]
    pub fn skip_portably(&self, bytes: &[u8], mut at: usize) -> usize {
        while at < bytes.len() && self.contains(bytes[at]) {
            at += 1;
        }
        at
    }
}

#[cfg(test)]
mod tests {
    use alloc::boxed::Box;
    use alloc::vec::Vec;

    use super::Run;

    const RANGES: [&[(u8, u8)]; 5] = [
        &[(b'0', b'9')],
        &[(b'\t', b'\n'), (b'\r', b'\r'), (b' ', b' ')],
        &[(0, 0x1f), (b'"', b'"'), (b'\\', b'\\')],
        &[
            (b'$', b'$'),
            (b'0', b'9'),
            (b'A', b'Z'),
            (b'_', b'_'),
            (b'a', b'z'),
            (0x80, 0xff),
        ],
        &[(0x7f, 0x80)],
    ];

    fn runs() -> impl Iterator<Item = (Run, Vec<u8>, Vec<u8>)> {
        RANGES.into_iter().flat_map(|ranges| {
            [false, true].map(|negated| {
                let listed = |byte: &u8| {
                    ranges
                        .iter()
                        .any(|(low, high)| (low..=high).contains(&byte))
                };
                let (inside, outside) = (0..=255).partition(|byte| listed(byte) != negated);
                (Run::new(ranges, negated), inside, outside)
            })
        })
    }

    #[test]
    fn every_byte_continues_or_ends_a_run_in_every_lane() {
        for (run, inside, outside) in runs() {
            for lane in 0..33 {
                for (byte, end) in inside
                    .iter()
                    .map(|&b| (b, 48))
                    .chain(outside.iter().map(|&b| (b, lane)))
                {
                    let mut bytes = [inside[0]; 48];
                    bytes[lane] = byte;
                    assert_eq!(
                        (run.skip(&bytes, 0), run.skip_portably(&bytes, 0)),
                        (end, end),
                        "{run:?} {byte}"
                    );
                }
            }
        }
    }

    /// Each buffer is an allocation of its own size, so that valgrind sees any read past its end.
    #[test]
    fn runs_end_right_at_every_length_and_alignment() {
        for (run, inside, outside) in runs() {
            for length in 0..=50 {
                for start in 0..=length {
                    for stop in start..=length {
                        let mut bytes: Box<[u8]> =
                            (0..length).map(|at| inside[at % inside.len()]).collect();
                        if stop < length {
                            bytes[stop] = outside[stop % outside.len()];
                        }
                        assert_eq!(
                            (run.skip(&bytes, start), run.skip_portably(&bytes, start)),
                            (stop, stop)
                        );
                    }
                }
            }
        }
    }

    #[test]
    fn a_start_past_the_end_reads_nothing() {
        let run = Run::new(&[], true);
        assert_eq!(run.skip(b"abc", 7), 7);
        assert_eq!(run.skip(b"abc", usize::MAX), usize::MAX);
    }
}
