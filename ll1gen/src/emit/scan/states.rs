//! The states of the lexer's automaton as nested code.
//!
//! Rust has no `goto`, so states are nested by dominance. A state with one way in is written where it is reached,
//! one with several comes after a labelled block, and one that is reached again is a labelled loop.

use std::collections::{BTreeMap, HashMap, VecDeque};

use ll1gen_runtime::internal::Run;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{First, Lexer, byte, keywords_name};
use crate::scanner::ranges;

/// How far from the start a state in code can be, and the deepest nesting of blocks.
const MAX_DISTANCE: usize = 20;
const MAX_NESTING: usize = 60;

/// What a state does with one byte.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    /// The token ends before it.
    Stop,
    /// Only the tables know.
    Tables,
    To(usize),
}

pub(super) struct Coder<'a> {
    lexer: &'a Lexer<'a>,
    /// What `FIRST` has made of each ASCII byte before the first state's code runs; empty if there is no such table.
    pub first: &'a [First],
    runs: &'a mut Vec<Run>,
    /// The states in code, in reverse post-order.
    pub order: Vec<usize>,
    rank: HashMap<usize, usize>,
    /// By rank: the rank of the nearest state that every way to it passes.
    dominator: Vec<usize>,
    /// By rank: the ranks of the states that lead to it.
    sources: Vec<Vec<usize>>,
}

impl<'a> Coder<'a> {
    pub fn new(lexer: &'a Lexer<'a>, runs: &'a mut Vec<Run>, start: usize, room: usize) -> Self {
        let views = &lexer.views;
        let mut coder = Self {
            lexer,
            first: &[],
            runs,
            order: Vec::new(),
            rank: HashMap::new(),
            dominator: Vec::new(),
            sources: Vec::new(),
        };
        let (mut chosen, mut open) = (BTreeMap::new(), VecDeque::from([(start, 0)]));
        while let Some((state, distance)) = open.pop_front().filter(|_| chosen.len() < room.max(1))
        {
            if distance <= MAX_DISTANCE && !chosen.contains_key(&state) {
                let mut targets: Vec<_> = views[state]
                    .ascii
                    .iter()
                    .copied()
                    .chain(views[state].other)
                    .filter(|&next| next != 0)
                    .collect();
                targets.dedup();
                targets.sort_unstable();
                targets.dedup();
                targets.retain(|&next| next != state && !lexer.is_last(next));
                open.extend(targets.iter().map(|&next| (next, distance + 1)));
                chosen.insert(state, targets);
            }
        }
        let (mut path, mut seen) = (vec![(start, 0)], std::collections::BTreeSet::from([start]));
        while let Some((state, edge)) = path.pop() {
            let Some(&next) = chosen[&state].get(edge) else {
                coder.order.push(state);
                continue;
            };
            path.push((state, edge + 1));
            path.extend((chosen.contains_key(&next) && seen.insert(next)).then_some((next, 0)));
        }
        coder.order.reverse();
        coder.rank = coder
            .order
            .iter()
            .enumerate()
            .map(|(rank, &state)| (state, rank))
            .collect();
        coder.sources = vec![Vec::new(); coder.order.len()];
        for (rank, state) in coder.order.iter().enumerate() {
            chosen[state]
                .iter()
                .filter_map(|next| coder.rank.get(next))
                .for_each(|&next| coder.sources[next].push(rank));
        }
        // Edges back are ignored here. One to a state that does not dominate its source is left to the tables.
        for rank in 0..coder.order.len() {
            let earlier = coder.sources[rank]
                .iter()
                .copied()
                .filter(|&source| source < rank);
            coder.dominator.push(
                earlier
                    .reduce(|a, b| coder.common_dominator(a, b))
                    .unwrap_or(0),
            );
        }
        coder
    }

    fn common_dominator(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (self.dominator[a.max(b)], a.min(b));
        }
        a
    }

    fn is_join(&self, rank: usize) -> bool {
        self.sources[rank]
            .iter()
            .filter(|&&source| source < rank)
            .count()
            > 1
    }

    fn exit(&self, state: usize, byte: u8) -> Exit {
        let view = &self.lexer.views[state];
        match view.ascii.get(usize::from(byte)).copied().or(view.other) {
            Some(0) => Exit::Stop,

            // After a character's first byte, the next state must take the others as it takes any such character.
            Some(next) if byte.is_ascii() || self.lexer.views[next].other == Some(next) => {
                Exit::To(next)
            }
            _ => Exit::Tables,
        }
    }

    fn result(&self, state: usize, end: TokenStream) -> TokenStream {
        let Some(&token) = self.lexer.dfa.accepts[state].first() else {
            return quote!(return None);
        };
        let (kind, keywords) = (self.lexer.kind(token), keywords_name(token));
        if self.lexer.has_keywords(token) {
            quote!(return #keywords.find(bytes, *start, #end, #kind))
        } else {
            quote!(return Some((#kind, #end)))
        }
    }

    /// The code of a state and of all that it dominates. `None` if it nests too deeply.
    pub fn state(&mut self, state: usize, depth: usize) -> Option<TokenStream> {
        let rank = self.rank[&state];
        let joins: Vec<_> = (rank + 1..self.order.len())
            .filter(|&other| self.dominator[other] == rank && self.is_join(other))
            .collect();
        let depth = Some(depth + joins.len() + 1).filter(|&depth| depth <= MAX_NESTING)?;
        let mut code = self.dispatch(state, depth)?;
        for join in joins {
            let (join, label) = (self.order[join], label("to", self.order[join]));
            let after = self.state(join, depth)?;
            code = quote! { #label: { #code } #after };
        }
        if !self.lexer.views[state].run_is_whole
            || self.sources[rank].iter().any(|&source| source > rank)
        {
            let label = label("in", state);
            code = quote! { #label: loop { #code } };
        }
        Some(code)
    }

    fn dispatch(&mut self, state: usize, depth: usize) -> Option<TokenStream> {
        let view = &self.lexer.views[state];
        let skip = view.run.map(|run| {
            let index = self
                .runs
                .iter()
                .position(|known| *known == run)
                .unwrap_or(self.runs.len());
            self.runs.extend((index == self.runs.len()).then_some(run));
            let name = format_ident!("RUN_{index}");
            // One range is mostly digits, and most numbers are short.
            if run.count == 1 && !run.negated {
                quote! { at = #name.try_skip_short(bytes, at)?; }
            } else {
                quote! { at = #name.try_skip(bytes, at)?; }
            }
        });
        // All bytes beyond ASCII go one way, so the first stands for them.
        let exits: Vec<_> = (0..=0x80).map(|byte| self.exit(state, byte)).collect();
        let stand_in = self.stand_in(state, &exits);
        let is_handled = |byte: u8| match stand_in {
            Some(other) => exits[usize::from(byte)] == self.exit(other, byte),
            None => {
                exits[usize::from(byte)] == Exit::Stop
                    || view.run_is_whole && exits[usize::from(byte)] == Exit::To(state)
            }
        };
        let mut bytes_of: BTreeMap<Exit, Vec<u8>> = BTreeMap::new();
        let first = |byte: u8| {
            self.first
                .get(usize::from(byte))
                .copied()
                .filter(|_| state == self.order[0])
                .unwrap_or(First::Other)
        };
        let common = (0..0x80)
            .find(|&byte| first(byte) == First::Common)
            .map(|byte| exits[usize::from(byte)]);
        (0..=0x80)
            .filter(|&byte| {
                !is_handled(byte) && matches!(first(byte), First::Common | First::Other)
            })
            .for_each(|byte| {
                bytes_of
                    .entry(exits[usize::from(byte)])
                    .or_default()
                    .push(byte)
            });
        let (mut arms, mut likeliest) = (Vec::new(), None);
        for (exit, bytes) in bytes_of {
            let patterns = ranges(
                bytes
                    .into_iter()
                    .flat_map(|byte| byte..=if byte == 0x80 { u8::MAX } else { byte }),
            )
            .into_iter()
            .map(|(low, high)| (low == high, byte(low), byte(high)));
            let patterns = patterns.map(|(is_one, low, high)| {
                if is_one {
                    quote!(#low)
                } else {
                    quote!(#low..=#high)
                }
            });
            let body = match exit {
                Exit::Stop => self.result(state, quote!(at)),
                Exit::Tables => quote!(return None),
                Exit::To(next) if self.lexer.is_last(next) => self.result(next, quote!(at + 1)),
                Exit::To(next) => {
                    let jump = self.jump(state, next, depth)?;
                    quote!({ at += 1; #jump })
                }
            };
            if Some(exit) == common {
                likeliest = Some(quote! { if first == FirstBytes::COMMON { #body } });
            } else {
                arms.push(quote! { Some(#(#patterns)|*) => #body, });
            }
        }
        let otherwise = match stand_in {
            Some(other) => self.jump(state, other, depth)?,
            None => self.result(state, quote!(at)),
        };
        Some(if arms.is_empty() {
            quote! { #skip #likeliest #otherwise }
        } else {
            quote! { #skip #likeliest match bytes.get(at) { #(#arms)* _ => #otherwise } }
        })
    }

    /// A state that does the same as this one on all but a few bytes, as a name does for a part of a keyword.
    fn stand_in(&self, state: usize, exits: &[Exit]) -> Option<usize> {
        let mut others: Vec<_> = exits
            .iter()
            .filter_map(|exit| {
                if let Exit::To(next) = *exit {
                    Some(next)
                } else {
                    None
                }
            })
            .collect();
        others.sort_unstable();
        let other = others
            .chunk_by(|a, b| a == b)
            .max_by_key(|same| same.len())?[0];
        let rank = *self
            .rank
            .get(&other)
            .filter(|&&rank| rank > self.rank[&state] && self.is_join(rank))?;
        let accepts = &self.lexer.dfa.accepts;
        let differences = (0..=0x80)
            .filter(|&byte| exits[usize::from(byte)] != self.exit(self.order[rank], byte))
            .count();
        (accepts[state] == accepts[other]
            && self.lexer.views[state].run.is_none()
            && differences <= 12)
            .then_some(other)
    }

    fn jump(&mut self, from: usize, to: usize, depth: usize) -> Option<TokenStream> {
        let (source, Some(&target)) = (self.rank[&from], self.rank.get(&to)) else {
            return Some(quote!(return None));
        };
        let (forward, back) = (label("to", to), label("in", to));
        Some(match target > source {
            true if self.is_join(target) => quote!(break #forward),
            true => self.state(to, depth)?,
            false if self.common_dominator(source, target) == target => quote!(continue #back),
            false => quote!(return None),
        })
    }
}

fn label(prefix: &str, state: usize) -> syn::Lifetime {
    syn::Lifetime::new(
        &format!("'{prefix}_{state}"),
        proc_macro2::Span::call_site(),
    )
}
