//! Counts the runtime's work, so that a test of linear time can assert a number and needs no clock.
//!
//! Without the feature `count-steps`, which only our own tests use, counting compiles to nothing.

#[cfg(feature = "count-steps")]
std::thread_local!(static STEPS: core::cell::Cell<u64> = const { core::cell::Cell::new(0) });

/// Adds to this thread's count. A step is a byte that is scanned, a cell that is run, or a frame that is copied.
#[inline(always)]
pub(crate) fn count(_steps: usize) {
    #[cfg(feature = "count-steps")]
    STEPS.set(STEPS.get() + _steps as u64);
}

/// How many steps this thread has taken so far.
#[cfg(feature = "count-steps")]
pub fn steps_taken() -> u64 {
    STEPS.get()
}
