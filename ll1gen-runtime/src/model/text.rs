//! An owned string that needs no allocation if it is short, as most tokens are.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use alloc::string::String;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::convert::Infallible;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::num::NonZeroU64;
use core::ops::{Deref, Range};
use core::str::FromStr;

/// With its length, this many bytes make a `Text` as large as a `String` on a 64-bit target.
const INLINE: usize = 23;

/// The text of a token in a model. It dereferences to `str`, and compares and hashes as a `str` does. A text of up to
/// 23 bytes needs no allocation.
///
/// ```
/// use ll1gen_runtime::Text;
///
/// let name = Text::from("total");
/// assert!(name == "total" && name.starts_with('t'));
/// assert_eq!(String::from(name), "total");
/// ```
#[derive(Clone)]
pub struct Text(Storage);

#[derive(Clone)]
enum Storage {
    Inline(Inline),
    Heap(Box<str>),
}

/// A short text in 24 bytes: a whole `str`, then bytes that mean nothing, and last one more than the text's length.
///
/// The last word is never zero, so `Storage` needs no tag. A tag of one byte would make the compiler move a text in
/// overlapping pieces, and a processor stalls when it reads what it has just written in other pieces.
#[derive(Clone, Copy)]
#[repr(C)]
struct Inline([u64; 2], NonZeroU64);

impl Inline {
    /// The first `length` bytes must be a whole `str`, and the last byte is not one of them.
    #[inline(always)]
    fn new(bytes: &[u8; INLINE + 1], length: usize) -> Self {
        let (words, _) = bytes.as_chunks();
        let word = |index: usize| u64::from_ne_bytes(words[index]);
        // In little-endian order, the last byte is the highest.
        let last = (word(2).to_le() & (u64::MAX >> 8)) | ((length as u64 + 1) << 56);
        let last = NonZeroU64::new(u64::from_le(last)).unwrap_or(NonZeroU64::MAX);
        Self([word(0), word(1)], last)
    }

    #[inline]
    fn as_str(&self) -> &str {
        // SAFETY: the struct is three words in order, with no padding.
        let bytes = unsafe { &*core::ptr::from_ref(self).cast::<[u8; INLINE + 1]>() };
        let text = &bytes[..usize::from(bytes[INLINE] - 1)];
        // SAFETY: both callers of `new` copy these bytes from a whole `str`.
        unsafe { core::str::from_utf8_unchecked(text) }
    }
}

impl Text {
    /// A copy of `source[span]`.
    #[inline(always)]
    pub(super) fn part_of(source: &str, span: Range<usize>) -> Self {
        let text = &source[span.clone()];
        // Copying a fixed number of bytes takes a few moves, where copying the exact number would take a call.
        match source.as_bytes()[span.start..].first_chunk() {
            Some(bytes) if text.len() <= INLINE => {
                Self(Storage::Inline(Inline::new(bytes, text.len())))
            }
            _ => text.into(),
        }
    }

    /// The text as a `str`.
    ///
    /// ```
    /// assert!(matches!(ll1gen_runtime::Text::from("on").as_str(), "on" | "off"));
    /// ```
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Storage::Inline(text) => text.as_str(),
            Storage::Heap(text) => text,
        }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        if text.len() > INLINE {
            return Self(Storage::Heap(text.into()));
        }
        let mut bytes = [0; INLINE + 1];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Self(Storage::Inline(Inline::new(&bytes, text.len())))
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        if text.len() <= INLINE {
            return text.as_str().into();
        }
        Self(Storage::Heap(text.into()))
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        match text.0 {
            Storage::Heap(text) => text.into(),
            Storage::Inline(_) => text.as_str().into(),
        }
    }
}

impl FromStr for Text {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.into())
    }
}

impl Default for Text {
    fn default() -> Self {
        "".into()
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Text {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Text {
    fn borrow(&self) -> &str {
        self
    }
}

/// Implements `==` between each pair of types that can be seen as a `str`.
macro_rules! equal_as_str {
    ($($left:ty = $right:ty),*) => {$(
        impl PartialEq<$right> for $left {
            #[inline]
            fn eq(&self, other: &$right) -> bool {
                self[..] == other[..]
            }
        }
    )*};
}

equal_as_str!(Text = Text, Text = str, Text = &str, Text = String);

impl Eq for Text {}

impl PartialOrd for Text {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Text {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::Text;

    #[test]
    fn a_text_needs_no_room_for_a_tag() {
        assert_eq!(size_of::<Text>(), 24);
    }

    #[test]
    fn every_part_of_a_source_is_copied_exactly() {
        let source = "aé😀".repeat(9);
        let boundaries = || (0..=source.len()).filter(|&at| source.is_char_boundary(at));
        for start in boundaries() {
            for end in boundaries().filter(|&end| end >= start) {
                let (text, part) = (Text::part_of(&source, start..end), &source[start..end]);
                assert_eq!(text, Text::from(String::from(part)));
                assert_eq!(String::from(text), part);
            }
        }
    }
}
