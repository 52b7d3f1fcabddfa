//! The lexer's automaton as code, for the common case: a token that ends where the automaton stops.
//!
//! Everything else answers `NO_MATCH`, and the runtime scans that token again from the tables: a fall back to a
//! shorter token, an error, a character beyond ASCII that needs its class, and any state that is left out here.
//!
//! Rust has no `goto`, so states are nested by dominance. A state with one way in is written where it is reached,
//! one with several comes after a labelled block, and one that is reached again is a labelled loop.

use std::collections::{BTreeMap, HashMap, VecDeque};

use ll1gen_runtime::internal::Run;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::names::Names;
use super::number;
use crate::grammar::Grammar;
use crate::scanner::{ByteView, Scanner, ranges};

/// The most states in code, and how far from the start they can be.
const MAX_STATES: usize = 600;
const MAX_DISTANCE: usize = 20;
/// The deepest nesting of blocks.
const MAX_NESTING: usize = 60;
/// A scanner with at most this many states is inlined into the parser's loop.
const MAX_INLINED: usize = 200;

pub(super) fn module(grammar: &Grammar, scanner: &Scanner, names: &Names) -> TokenStream {
    let views = if grammar.contextual { Vec::new() } else { scanner.byte_views() };
    let (mut runs, mut size) = (Vec::new(), 0);
    // A contextual lexer depends on the parser, which only the tables can take into account.
    let starts = scanner.dfa.starts[..grammar.modes.len()].iter().filter(|_| !grammar.contextual);
    let mut mode = |&start: &usize| {
        let mut coder = Coder::new(scanner, &views, names, &mut runs, start, MAX_STATES.saturating_sub(size));
        size += coder.order.len();
        (start != 0).then(|| coder.state(start, 0)).flatten().unwrap_or_else(|| quote!(return NO_MATCH;))
    };
    let modes: Vec<_> = starts.map(&mut mode).collect();
    let body = match &modes[..] {
        [only] => only.clone(),
        _ => {
            let numbers = (0..modes.len()).map(number);
            quote! { match mode { #(#numbers => { #modes })* _ => NO_MATCH } }
        }
    };
    let runs = runs.iter().enumerate().map(|(index, run)| {
        let ranges = run.ranges[..run.count]
            .iter()
            .map(|&(low, high)| (byte(low), byte(high)))
            .map(|(low, high)| quote!((#low, #high)));
        let (name, negated) = (format_ident!("RUN_{index}"), run.negated);
        quote! { const #name: Run = Run::new(&[#(#ranges),*], #negated); }
    });
    let inline = if size <= MAX_INLINED { quote!(#[inline(always)]) } else { quote!(#[inline(never)]) };
    quote! {
        mod lexer {
            use super::TokenKind;
            use super::internal::{NO_MATCH, Run};

            #(#runs)*

            #inline
            pub(super) fn scan(bytes: &[u8], mut at: usize, mode: u16) -> (u16, usize) {
                #body
            }
        }
    }
}

fn byte(byte: u8) -> Literal {
    if byte.is_ascii() { Literal::byte_character(byte) } else { Literal::u8_unsuffixed(byte) }
}

/// What a state does with one byte.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    /// The token ends before it.
    Stop,
    /// Only the tables know.
    Tables,
    To(usize),
}

struct Coder<'a> {
    scanner: &'a Scanner,
    views: &'a [ByteView],
    names: &'a Names,
    runs: &'a mut Vec<Run>,
    /// The states in code, in reverse post-order.
    order: Vec<usize>,
    rank: HashMap<usize, usize>,
    /// By rank: the rank of the nearest state that every way to it passes.
    dominator: Vec<usize>,
    /// By rank: the ranks of the states that lead to it.
    sources: Vec<Vec<usize>>,
}

impl<'a> Coder<'a> {
    fn new(
        scanner: &'a Scanner,
        views: &'a [ByteView],
        names: &'a Names,
        runs: &'a mut Vec<Run>,
        start: usize,
        room: usize,
    ) -> Self {
        let mut coder = Self {
            scanner,
            views,
            names,
            runs,
            order: Vec::new(),
            rank: HashMap::new(),
            dominator: Vec::new(),
            sources: Vec::new(),
        };
        let (mut chosen, mut open) = (BTreeMap::new(), VecDeque::from([(start, 0)]));
        while let Some((state, distance)) = open.pop_front().filter(|_| chosen.len() < room.max(1)) {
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
                targets.retain(|&next| next != state && !coder.is_last(next));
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
        coder.rank = coder.order.iter().enumerate().map(|(rank, &state)| (state, rank)).collect();
        coder.sources = vec![Vec::new(); coder.order.len()];
        for (rank, state) in coder.order.iter().enumerate() {
            chosen[state]
                .iter()
                .filter_map(|next| coder.rank.get(next))
                .for_each(|&next| coder.sources[next].push(rank));
        }
        // Edges back are ignored here. One to a state that does not dominate its source is left to the tables.
        for rank in 0..coder.order.len() {
            let earlier = coder.sources[rank].iter().copied().filter(|&source| source < rank);
            coder.dominator.push(earlier.reduce(|a, b| coder.common_dominator(a, b)).unwrap_or(0));
        }
        coder
    }

    fn common_dominator(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (self.dominator[a.max(b)], a.min(b));
        }
        a
    }

    /// Whether nothing can come after a state.
    fn is_last(&self, state: usize) -> bool {
        self.views[state].other == Some(0) && self.scanner.dfa.row(state).iter().all(|&next| next == 0)
    }

    fn is_join(&self, rank: usize) -> bool {
        self.sources[rank].iter().filter(|&&source| source < rank).count() > 1
    }

    fn exit(&self, state: usize, byte: u8) -> Exit {
        let view = &self.views[state];
        match view.ascii.get(usize::from(byte)).copied().or(view.other) {
            Some(0) => Exit::Stop,
            // After a character's first byte, the next state must take the others as it takes any such character.
            Some(next) if byte.is_ascii() || self.views[next].other == Some(next) => Exit::To(next),
            _ => Exit::Tables,
        }
    }

    fn result(&self, state: usize, end: TokenStream) -> TokenStream {
        match self.scanner.dfa.accepts[state].first().map(|&token| &self.names.tokens[token]) {
            Some(kind) => quote!(return (TokenKind::#kind as u16, #end)),
            None => quote!(return NO_MATCH),
        }
    }

    /// The code of a state and of all that it dominates. `None` if it nests too deeply.
    fn state(&mut self, state: usize, depth: usize) -> Option<TokenStream> {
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
        if !self.views[state].run_is_whole || self.sources[rank].iter().any(|&source| source > rank) {
            let label = label("in", state);
            code = quote! { #label: loop { #code } };
        }
        Some(code)
    }

    fn dispatch(&mut self, state: usize, depth: usize) -> Option<TokenStream> {
        let view = &self.views[state];
        let skip = view.run.map(|run| {
            let index = self.runs.iter().position(|known| *known == run).unwrap_or(self.runs.len());
            self.runs.extend((index == self.runs.len()).then_some(run));
            let name = format_ident!("RUN_{index}");
            quote! { at = #name.skip(bytes, at); }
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
        (0..=0x80)
            .filter(|&byte| !is_handled(byte))
            .for_each(|byte| bytes_of.entry(exits[usize::from(byte)]).or_default().push(byte));
        let mut arms = Vec::new();
        for (exit, bytes) in bytes_of {
            let patterns =
                ranges(bytes.into_iter().flat_map(|byte| byte..=if byte == 0x80 { u8::MAX } else { byte }))
                    .into_iter()
                    .map(|(low, high)| (low == high, byte(low), byte(high)));
            let patterns =
                patterns.map(|(is_one, low, high)| if is_one { quote!(#low) } else { quote!(#low..=#high) });
            let body = match exit {
                Exit::Stop => self.result(state, quote!(at)),
                Exit::Tables => quote!(return NO_MATCH),
                Exit::To(next) if self.is_last(next) => self.result(next, quote!(at + 1)),
                Exit::To(next) => {
                    let jump = self.jump(state, next, depth)?;
                    quote!({ at += 1; #jump })
                }
            };
            arms.push(quote! { Some(#(#patterns)|*) => #body, });
        }
        let otherwise = match stand_in {
            Some(other) => self.jump(state, other, depth)?,
            None => self.result(state, quote!(at)),
        };
        Some(if arms.is_empty() {
            quote! { #skip #otherwise }
        } else {
            quote! { #skip match bytes.get(at) { #(#arms)* _ => #otherwise } }
        })
    }

    /// A state that does the same as this one on all but a few bytes, as a name does for a part of a keyword.
    fn stand_in(&self, state: usize, exits: &[Exit]) -> Option<usize> {
        let mut others: Vec<_> = exits
            .iter()
            .filter_map(|exit| if let Exit::To(next) = *exit { Some(next) } else { None })
            .collect();
        others.sort_unstable();
        let other = others.chunk_by(|a, b| a == b).max_by_key(|same| same.len())?[0];
        let rank = *self.rank.get(&other).filter(|&&rank| rank > self.rank[&state] && self.is_join(rank))?;
        let accepts = &self.scanner.dfa.accepts;
        let differences =
            (0..=0x80).filter(|&byte| exits[usize::from(byte)] != self.exit(self.order[rank], byte)).count();
        (accepts[state] == accepts[other] && self.views[state].run.is_none() && differences <= 12)
            .then_some(other)
    }

    fn jump(&mut self, from: usize, to: usize, depth: usize) -> Option<TokenStream> {
        let (source, Some(&target)) = (self.rank[&from], self.rank.get(&to)) else {
            return Some(quote!(return NO_MATCH));
        };
        let (forward, back) = (label("to", to), label("in", to));
        Some(match target > source {
            true if self.is_join(target) => quote!(break #forward),
            true => self.state(to, depth)?,
            false if self.common_dominator(source, target) == target => quote!(continue #back),
            false => quote!(return NO_MATCH),
        })
    }
}

fn label(prefix: &str, state: usize) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{prefix}_{state}"), proc_macro2::Span::call_site())
}
