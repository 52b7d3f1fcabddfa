//! Tests sixteen bytes at once with NEON.

#![allow(unsafe_code)]

use core::arch::aarch64::{
    vceqq_u8, vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8,
    vreinterpretq_u16_u8, vshrn_n_u16, vsubq_u8,
};

use super::Run;

/// [`Run::try_skip`].
#[inline(always)]
pub(super) fn try_skip(run: &Run, bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        match stops(run, bytes.get(at..)?.first_chunk()?) {
            0 => at += 16,
            stops => return Some(at + stops.trailing_zeros() as usize / 4),
        }
    }
}

/// Four bits for each byte that is not part of the run.
#[inline(always)]
fn stops(run: &Run, bytes: &[u8; 16]) -> u64 {
    // SAFETY: this module is compiled only where NEON is enabled. The one access to memory loads the sixteen bytes
    // that the reference covers, and needs no alignment.
    let listed = unsafe {
        let bytes = vld1q_u8(bytes.as_ptr());
        let mut listed = vdupq_n_u8(0);
        for index in 0..Run::MOST_RANGES {
            let (low, high) = run.ranges[index];
            if index >= run.count {
                break;
            }
            let within = if low == high {
                vceqq_u8(bytes, vdupq_n_u8(low))
            } else {
                vcleq_u8(
                    vsubq_u8(bytes, vdupq_n_u8(low)),
                    vdupq_n_u8(high.wrapping_sub(low)),
                )
            };
            listed = vorrq_u8(listed, within);
        }
        // NEON cannot gather one bit from each lane. Narrowing each pair of lanes to its middle keeps four.
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(
            listed,
        ))))
    };
    if run.negated { listed } else { !listed }
}
