//! The bits that a module's scanner adds to a token's kind.

/// A kind with one of these bits is larger than any plain kind. So the comparison that finds skipped tokens also finds
/// these, at no further cost.
#[derive(Debug)]
pub struct Marks;

impl Marks {
    /// The token needs more than a scan: it opens a block, switches modes, or may turn out to be another token.
    pub const SPECIAL: u16 = 1 << 15;
    /// The token turns layout off.
    pub const OPENS: u16 = 1 << 14;
    /// The token turns layout on again.
    pub const CLOSES: u16 = 1 << 13;
    /// The bits of the kind itself.
    pub(super) const KIND: u16 = Self::CLOSES - 1;
}
