//! A stack of which only the top few items are known, so that an analysis meets only finitely many different stacks.
//!
//! A rule that is called with the modes `a b c` on the stack is worked out once for all stacks that end in `c`: it
//! sees `… c`. If it returns with `… c d`, the caller puts its own `a b` back under that. So nesting of any depth
//! loses nothing, as long as each rule closes what it opens.

/// The most items that are known.
const DEPTH: usize = 4;

/// What lies under the known items.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Below {
    #[default]
    Nothing,
    /// The items that the present rule's caller has set aside, and puts back when the rule returns.
    Caller,
    Unknown,
}

/// An item is `None` if its value is not known, or does not matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct PartialStack {
    /// The top one is first, and those past `known` are `None`.
    items: [Option<u16>; DEPTH],
    known: u8,
    below: Below,
}

impl PartialStack {
    pub fn may_be_empty(self) -> bool {
        self.known == 0
    }

    pub fn may_have_items(self) -> bool {
        self.known > 0 || self.below != Below::Nothing
    }

    pub fn push(&mut self, item: Option<u16>) {
        self.items.rotate_right(1);
        self.items[0] = item;
        if usize::from(self.known) == DEPTH {
            self.below = Below::Unknown;
        } else {
            self.known += 1;
        }
    }

    /// Removes the top item if there is one, and gives its value if that is known.
    pub fn pop(&mut self) -> Option<u16> {
        if self.known == 0 && self.below == Below::Caller {
            self.below = Below::Unknown;
        }
        self.known = self.known.saturating_sub(1);
        let top = self.items[0].take();
        self.items.rotate_left(1);
        top
    }

    /// The stack with all but its top item set aside.
    pub fn for_callee(self) -> Self {
        if !self.may_have_items() {
            return self;
        }
        let mut top = Self {
            below: Below::Caller,
            ..Self::default()
        };
        if self.known > 0 {
            top.push(self.items[0]);
        }
        top
    }

    /// The caller's stack after a call. The callee started with [`Self::for_callee`] of this stack, and ended with
    /// `exit`.
    pub fn after_call(mut self, exit: Self) -> Self {
        if exit.below != Below::Caller {
            return exit;
        }
        if self.known > 0 {
            self.pop();
        }
        for &item in exit.items[..exit.known.into()].iter().rev() {
            self.push(item);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::PartialStack;

    #[test]
    fn a_caller_gets_back_what_its_callee_has_not_seen() {
        let mut stack = PartialStack::default();
        (1..=3).for_each(|mode| stack.push(Some(mode)));
        let mut inner = stack.for_callee();
        assert_eq!(inner.pop(), Some(3));
        inner.push(Some(4));
        let mut stack = stack.after_call(inner);
        assert_eq!([(); 3].map(|()| stack.pop()), [4, 2, 1].map(Some));
        assert!(!stack.may_have_items());
    }
}
