//! The shortest way from each state to the end of its unit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::machine::{Action, Machine, StateId};

/// What a move into an error production costs, in tokens: enough that recovery and examples go round it.
const ERROR_COST: u64 = 64;

/// Ways are compared by tokens, then by steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub tokens: u64,
    pub steps: u64,
}

impl Cost {
    /// The cost where there is no way.
    pub const NEVER: Self = Self {
        tokens: u64::MAX,
        steps: u64::MAX,
    };
    /// Sums stop here, so that many of them can be added up.
    const MOST: u64 = 1 << 40;

    fn plus(self, other: Self) -> Self {
        Self {
            tokens: (self.tokens + other.tokens).min(Self::MOST),
            steps: (self.steps + other.steps).min(Self::MOST),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Shortest {
    pub cost: Vec<Cost>,
    /// The first move of each state's way.
    pub via: Vec<usize>,
    /// The states that have a way, each after those that its way goes through.
    pub order: Vec<StateId>,
}

impl Shortest {
    /// Dijkstra's algorithm, where a call waits for two states: the callee's first, and the one to return to.
    pub fn new(machine: &Machine) -> Self {
        let count = machine.states.len();
        let mut shortest = Self {
            cost: vec![Cost::NEVER; count],
            via: vec![0; count],
            order: Vec::new(),
        };
        let mut waiting = vec![Vec::new(); count];
        let mut ready = BinaryHeap::new();
        for id in machine.state_ids() {
            let moves = &machine.states[id].moves;
            if moves.is_empty() {
                ready.push(Reverse((
                    Cost {
                        tokens: 0,
                        steps: 0,
                    },
                    id,
                    0,
                )));
            }
            for (index, step) in moves.iter().enumerate() {
                match step.action {
                    Action::Exit(_) => ready.push(Reverse((
                        Cost {
                            tokens: 0,
                            steps: 1,
                        },
                        id,
                        index,
                    ))),
                    _ if step.is_refused => {}
                    Action::Call(callee) => {
                        waiting[machine.units[callee].start].push((id, index));
                        waiting[step.next].push((id, index));
                    }
                    _ => waiting[step.next].push((id, index)),
                }
            }
        }
        while let Some(Reverse((cost, state, via))) = ready.pop() {
            if shortest.cost[state] != Cost::NEVER {
                continue;
            }
            (shortest.cost[state], shortest.via[state]) = (cost, via);
            shortest.order.push(state);
            for &(from, index) in &waiting[state] {
                let own = shortest.of_step(machine, (from, index));
                let rest = shortest.cost[machine.step((from, index)).next];
                if shortest.cost[from] == Cost::NEVER && own != Cost::NEVER && rest != Cost::NEVER {
                    ready.push(Reverse((own.plus(rest), from, index)));
                }
            }
        }
        shortest
    }

    /// The cost of one move, which for a call is that of the whole callee.
    pub fn of_step(&self, machine: &Machine, id: (StateId, usize)) -> Cost {
        let step = machine.step(id);
        let own = Cost {
            tokens: if step.enters_error { ERROR_COST } else { 0 },
            steps: 1,
        };
        match step.action {
            Action::Shift(_) => own.plus(Cost {
                tokens: 1,
                steps: 0,
            }),
            Action::Call(callee) => match self.cost[machine.units[callee].start] {
                Cost::NEVER => Cost::NEVER,
                whole => own.plus(whole),
            },
            _ => own,
        }
    }
}
