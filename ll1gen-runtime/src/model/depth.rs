//! Keeps count of how deep each value of a model is.

/// How many levels deep a model may be, unless the user sets another limit. Dropping, cloning, comparing, printing and
/// serialising a model of this depth fit in a stack of 2 MB in a debug build.
pub const MAX_DEPTH: usize = 1_000;

/// The limit on depth, and the depth of the node that is being built.
pub(super) struct Depth {
    /// The depth of the deepest child that the node has taken.
    deepest_child: u32,
    limit: u32,
    /// The most levels that one node counts as. Under the user's own limit, that is one.
    most_levels: u32,
    was_exceeded: bool,
}

impl Depth {
    #[inline]
    pub fn new(own_limit: Option<usize>) -> Self {
        Self {
            deepest_child: 0,
            limit: u32::try_from(own_limit.unwrap_or(MAX_DEPTH)).unwrap_or(u32::MAX),
            most_levels: own_limit.map_or(u32::MAX, |_| 1),
            was_exceeded: false,
        }
    }

    #[inline]
    pub fn start_node(&mut self) {
        self.deepest_child = 0;
    }

    #[inline]
    pub fn add_child(&mut self, depth: u32) {
        self.deepest_child = self.deepest_child.max(depth);
    }

    /// The depth of the node, if that is within the limit. A large type takes more of the stack, so its node counts as
    /// several levels.
    #[inline]
    pub fn of_node(&self, levels: u32) -> Option<u32> {
        let levels = levels.min(self.most_levels);
        let depth = self.deepest_child.checked_add(levels);
        depth.filter(|&depth| depth <= self.limit)
    }

    /// Notes that a node is too deep, and says whether it is the first. Only that one is reported.
    pub fn is_first_excess(&mut self) -> bool {
        !core::mem::replace(&mut self.was_exceeded, true)
    }
}
