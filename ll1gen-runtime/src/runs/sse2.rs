//! Tests sixteen bytes at once with SSE2.

#![allow(unsafe_code)]

use core::arch::x86_64::{
    _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
    _mm_set1_epi8, _mm_setzero_si128,
};

use super::Run;

/// [`Run::try_skip`].
#[inline(always)]
pub(super) fn try_skip(run: &Run, bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        match stops(run, bytes, at)? {
            0 => at += 16,
            stops => return Some(at + stops.trailing_zeros() as usize),
        }
    }
}

/// A bit for each of the sixteen bytes from `at` that is not part of the run. `None` if there are not that many.
#[inline(always)]
fn stops(run: &Run, bytes: &[u8], at: usize) -> Option<u32> {
    // One comparison with a value that does not change from token to token; slicing would take two.
    if at >= bytes.len().saturating_sub(15) {
        return None;
    }
    // SAFETY: this module is compiled only where SSE2 is enabled. The one access to memory is an unaligned load of
    // `bytes[at..at + 16]`, which the test above keeps inside the slice; nothing in `run` is used as an address.
    let listed = unsafe {
        let bytes = _mm_loadu_si128(bytes.as_ptr().add(at).cast());
        let mut listed = _mm_setzero_si128();
        for index in 0..Run::MOST_RANGES {
            let (low, high) = run.ranges[index];
            if index >= run.count {
                break;
            }
            let within = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                // SSE2 only compares signed bytes, so move the range until it ends at `i8::MAX`.
                let shift = 0x7f_u8.wrapping_sub(high);
                let below = low.wrapping_add(shift).wrapping_sub(1);
                _mm_cmpgt_epi8(
                    _mm_add_epi8(bytes, _mm_set1_epi8(shift as i8)),
                    _mm_set1_epi8(below as i8),
                )
            };
            listed = _mm_or_si128(listed, within);
        }
        _mm_movemask_epi8(listed) as u32
    };
    Some(if run.negated { listed } else { listed ^ 0xffff })
}
