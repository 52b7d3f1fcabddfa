//! What every stage stands on: source texts, diagnostics, limits, and sets and graphs of small numbers.

pub mod bitset;
pub mod decode;
pub mod diagnostic;
pub mod graph;
pub mod interner;
pub mod interrupt;
pub mod limits;
pub mod progress;
pub mod render;
pub mod source;
pub mod stack;

/// Declares a typed index, which vectors and slices can be indexed by.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub usize);

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                &self.as_slice()[id.0]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self.as_mut_slice()[id.0]
            }
        }
    };
}

pub(crate) use id;
