//! A value that is made when it is first asked for, by any thread. Trees are `Sync`, and `core` has only the
//! single-threaded `OnceCell`.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ptr;
use core::sync::atomic::{AtomicPtr, Ordering};

pub(super) struct Once<T: Send + Sync> {
    /// Null, or a box that is neither changed nor freed until this is dropped.
    value: AtomicPtr<T>,
    owns: PhantomData<Box<T>>,
}

impl<T: Send + Sync> Once<T> {
    #[inline]
    pub const fn new() -> Self {
        Self {
            value: AtomicPtr::new(ptr::null_mut()),
            owns: PhantomData,
        }
    }

    #[inline]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: the pointer is null or a live box, and the load sees all that was written before it was stored.
        unsafe { self.value.load(Ordering::Acquire).as_ref() }
    }

    /// Threads that ask at the same time may each make a value. Only one is kept.
    #[inline]
    pub fn get_or_make(&self, make: impl Fn() -> T) -> &T {
        loop {
            if let Some(value) = self.get() {
                return value;
            }
            self.offer(Box::into_raw(Box::new(make())));
        }
    }

    #[cfg(target_has_atomic = "ptr")]
    fn offer(&self, new: *mut T) {
        let swap =
            self.value
                .compare_exchange(ptr::null_mut(), new, Ordering::Release, Ordering::Relaxed);
        if swap.is_err() {
            // SAFETY: it is a box that no other thread has seen.
            drop(unsafe { Box::from_raw(new) });
        }
    }

    /// Without compare-and-swap, one thread may overwrite another's value. That value is leaked, so references to it
    /// stay valid.
    #[cfg(not(target_has_atomic = "ptr"))]
    fn offer(&self, new: *mut T) {
        self.value.store(new, Ordering::Release);
    }
}

impl<T: Send + Sync> Clone for Once<T> {
    /// A copy makes its own value.
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl<T: Send + Sync> Drop for Once<T> {
    #[inline]
    fn drop(&mut self) {
        let value = *self.value.get_mut();
        if !value.is_null() {
            // SAFETY: it is a box, and no borrow of it outlives `self`.
            drop(unsafe { Box::from_raw(value) });
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::Once;

    #[test]
    fn all_threads_get_the_same_value() {
        let once = Once::new();
        let address = || once.get_or_make(|| vec![1; 1_000]).as_ptr().addr();
        let addresses = std::thread::scope(|scope| {
            [(); 8]
                .map(|()| scope.spawn(address))
                .map(|thread| thread.join().unwrap())
        });
        assert_eq!(addresses, [address(); 8]);
    }
}
