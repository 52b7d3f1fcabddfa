//! Items, the places that a state of a diagram stands for, and the edges between them.

use std::rc::Rc;

use super::Callee;
use crate::analysis::machine::{Action, Exclusion, Level, Origin};
use crate::analysis::trail::Trail;
use crate::grammar::RuleId;

/// The slot of a frame that starts in the present state, until the state's slot is chosen.
pub(super) const UNASSIGNED: usize = usize::MAX;

/// How far a rule has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum At {
    Start,
    Place(usize),
    /// This rule has just ended, as the callee itself or as a left corner.
    After(RuleId),
}

/// One rule in progress: the diagram's own, or one that is substituted into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Frame {
    pub at: At,
    pub callee: Callee,
    /// The place of the call that it replaces.
    pub site: usize,
    /// Which of the diagram's marks holds its start, if it needs one.
    pub slot: Option<usize>,
    /// Inside an operator's alternative: the least level of its right operand.
    pub operand: Option<Level>,
    /// From a `nonassoc` operator to the next operator: its level.
    pub nonassoc: Option<Level>,
}

/// A place in the rule, or in a rule that is substituted there.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct StateItem {
    /// The frames that wait for a substituted call to end, outermost first.
    pub outer: Vec<Frame>,
    pub top: Frame,
}

impl StateItem {
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.outer.iter().chain([&self.top])
    }

    /// The substituted calls that lead to the top frame, and then a place in that.
    pub fn path_to(&self, place: usize) -> Vec<usize> {
        let sites = self.frames().skip(1).map(|frame| frame.site);
        sites.chain([place]).collect()
    }
}

/// One thing that one item can do next.
#[derive(Clone)]
pub(super) struct Edge {
    pub action: Action,
    pub target: StateItem,
    /// `None` for a return, which is written nowhere.
    pub origin: Option<Origin>,
    /// Set if it starts an operator after its left operand.
    pub operator: Option<Level>,
    /// Whether it is inside an `@error` alternative.
    pub is_error: bool,
    pub excluded: Option<Rc<Exclusion>>,
    /// Its index among its state's edges.
    pub rank: usize,
    /// The choices that led to this edge. It is `None` in a grammar without `@prefer`.
    pub trail: Option<Trail>,
    /// Whether it is the second of two `nonassoc` operators; see `Move::is_refused`.
    pub is_refused: bool,
}

/// Gives the frames that start in a state the lowest slot that no item of `in_use` holds. They all
/// start at the same point of the input, so one mark serves them all. `None` if none starts there.
pub(super) fn assign_slot(edges: &mut [Edge], in_use: &[StateItem]) -> Option<usize> {
    let mut unassigned = Vec::new();
    for Edge { action, target, .. } in edges {
        let frames = target.outer.iter_mut().chain([&mut target.top]);
        unassigned.extend(frames.filter_map(|frame| frame.slot.as_mut()));
        if let Action::Close { slot, .. } = action {
            unassigned.push(slot);
        }
    }
    unassigned.retain(|slot| **slot == UNASSIGNED);
    if unassigned.is_empty() {
        return None;
    }
    let is_taken = |slot| {
        in_use
            .iter()
            .flat_map(StateItem::frames)
            .any(|frame| frame.slot == Some(slot))
    };
    let free = (0..).find(|&slot| !is_taken(slot))?;
    for slot in unassigned {
        *slot = free;
    }
    Some(free)
}
