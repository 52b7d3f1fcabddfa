//! The states of the lexer's automaton as nested code.
//!
//! Rust has no `goto`, and a `match` on a state variable is no faster than a table. So states are nested
//! by dominance. A state with one way in is written where it is reached, one with several comes after a
//! labelled block, and one that is reached again is a labelled loop. For `/(ab?|c)d/`:
//!
//! ```text
//! 'to_3: { match byte {
//!     b'a' => match byte { b'b' => break 'to_3, b'd' => return token },
//!     b'c' => break 'to_3,
//! } }
//! match byte { b'd' => return token }      // state 3, after `ab` or `c`
//! ```

use std::collections::BTreeMap;

use ll1gen_runtime::internal::{PASSES, Run};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::flow::ControlFlow;
use super::{First, Lexer, byte, keywords_name};
use crate::scanner::{Test, ranges};

/// The deepest nesting of blocks.
const MAX_NESTING: usize = 60;
/// A state leaves bytes to another's code only if they differ on at most this many.
const MAX_DIFFERENCES: usize = 12;
/// All bytes beyond ASCII but the odd byte go one way, so the first stands for them.
const BEYOND_ASCII: u8 = 0x80;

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
    pub lexer: &'a Lexer<'a>,
    pub flow: ControlFlow,
    /// What `FIRST` has made of each ASCII byte before the first state's code runs; empty if there is no such table.
    pub first: &'a [First],
    /// The runs that the code names, by their index.
    pub runs: &'a mut Vec<Run>,
}

impl Coder<'_> {
    /// The code of a mode, which leaves all to the tables if it has no token or nests too deeply.
    pub fn mode(&mut self, start: usize) -> TokenStream {
        let code = if start == 0 {
            None
        } else {
            self.state(start, 0)
        };
        code.unwrap_or_else(|| quote!(return None;))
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
        let mut kind = self.lexer.kind(token);
        if let Some(pattern) = self.lexer.uncontested_before(token).map(byte_pattern) {
            let name = &self.lexer.names.tokens[token];
            kind = quote!(match bytes.get(#end) { Some(#pattern) => TokenKind::#name as u16, _ => #kind });
        }
        let keywords = keywords_name(token);
        let found = if self.lexer.has_keywords(token) {
            quote!(#keywords.find(bytes, *start, #end, #kind))
        } else {
            quote!(Some((#kind, #end)))
        };
        match self.lexer.dfa.tests[state][0] {
            PASSES => quote!(return #found),
            test => {
                let passes = self.passes(test, &end);
                quote!(return if #passes { #found } else { None })
            }
        }
    }

    /// Code that is true if the byte at `end` is ASCII and is enough to pass a test. All else is left to the tables.
    fn passes(&self, test: Test, end: &TokenStream) -> TokenStream {
        let outcomes = self.lexer.dfa.outcomes.of(test);
        let passes = |&byte: &u8| outcomes[self.lexer.alphabet.class(byte.into())] == PASSES;
        let bytes: Vec<_> = (0..BEYOND_ASCII).filter(passes).collect();
        if bytes.is_empty() {
            return quote!(false);
        }
        let pattern = byte_pattern(bytes);
        quote!(::core::matches!(bytes.get(#end), Some(#pattern)))
    }

    /// The code of a state and of all that it dominates. `None` if it nests too deeply.
    fn state(&mut self, state: usize, depth: usize) -> Option<TokenStream> {
        let flow = &self.flow;
        let rank = flow.rank[&state];
        let joins: Vec<_> = (rank + 1..flow.order.len())
            .filter(|&other| flow.dominator[other] == rank && flow.is_join(other))
            .map(|other| flow.order[other])
            .collect();
        let depth = depth + joins.len() + 1;
        if depth > MAX_NESTING {
            return None;
        }
        let mut code = self.dispatch(state, depth)?;
        for join in joins {
            let label = label("to", join);
            let after = self.state(join, depth)?;
            code = quote! { #label: { #code } #after };
        }
        if !self.lexer.views[state].run_is_whole || self.flow.is_loop(rank) {
            let label = label("in", state);
            code = quote! { #label: loop { #code } };
        }
        Some(code)
    }

    /// The code that passes the state's run, and then goes where the next byte leads.
    fn dispatch(&mut self, state: usize, depth: usize) -> Option<TokenStream> {
        let skip = self.lexer.views[state].run.map(|run| self.skip(run));
        let exits: Vec<_> = (0..=BEYOND_ASCII)
            .map(|byte| self.exit(state, byte))
            .collect();
        let stand_in = self.stand_in(state, &exits);
        let common = (0..BEYOND_ASCII).find(|&byte| self.first(state, byte) == First::Common);
        let common = common.map(|byte| exits[usize::from(byte)]);
        let odd_byte = self.lexer.views[state].odd_byte.map(byte);
        let mut arms = Vec::from_iter(odd_byte.map(|odd| quote! { Some(#odd) => return None, }));
        let mut likeliest = None;
        for (exit, bytes) in self.bytes_by_exit(state, &exits, stand_in) {
            let body = self.leave(state, exit, depth)?;
            if Some(exit) == common {
                likeliest = Some(quote! { if first == FirstBytes::COMMON { #body } });
            } else {
                let pattern = byte_pattern(bytes);
                arms.push(quote! { Some(#pattern) => #body, });
            }
        }
        let otherwise = match stand_in {
            Some(other) => self.jump(state, other, depth)?,
            None => self.result(state, quote!(at)),
        };
        // A run has seen the byte after it. Elsewhere the bytes may end before the token does.
        let at_end = skip.is_none().then(|| quote!(None => return None,));
        Some(if arms.is_empty() {
            quote! { #skip #likeliest #otherwise }
        } else {
            quote! { #skip #likeliest match bytes.get(at) { #(#arms)* #at_end _ => #otherwise } }
        })
    }

    fn skip(&mut self, run: Run) -> TokenStream {
        if !self.runs.contains(&run) {
            self.runs.push(run);
        }
        let index = self.runs.iter().take_while(|known| **known != run).count();
        let name = format_ident!("RUN_{index}");
        // One range is mostly digits, and most numbers are short.
        if run.count == 1 && !run.negated {
            quote! { at = #name.try_skip_short(bytes, at)?; }
        } else {
            quote! { at = #name.try_skip(bytes, at)?; }
        }
    }

    /// What the table of first bytes has made of a byte that comes in this state.
    fn first(&self, state: usize, byte: u8) -> First {
        match self.first.get(usize::from(byte)) {
            Some(&first) if state == self.flow.order[0] => first,
            _ => First::Other,
        }
    }

    /// The bytes that need an arm: those that neither the first-byte table, the run nor the default arm
    /// deals with.
    fn bytes_by_exit(
        &self,
        state: usize,
        exits: &[Exit],
        stand_in: Option<usize>,
    ) -> BTreeMap<Exit, Vec<u8>> {
        let run_is_whole = self.lexer.views[state].run_is_whole;
        let mut bytes: BTreeMap<Exit, Vec<u8>> = BTreeMap::new();
        for (byte, &exit) in (0..=BEYOND_ASCII).zip(exits) {
            let is_default = match stand_in {
                Some(other) => exit == self.exit(other, byte),
                None => exit == Exit::Stop || run_is_whole && exit == Exit::To(state),
            };
            let is_looked_up = matches!(self.first(state, byte), First::Token(_) | First::Blank);
            if !is_default && !is_looked_up {
                bytes.entry(exit).or_default().push(byte);
            }
        }
        bytes
    }

    /// The body of one arm.
    fn leave(&mut self, state: usize, exit: Exit, depth: usize) -> Option<TokenStream> {
        Some(match exit {
            Exit::Stop => self.result(state, quote!(at)),
            Exit::Tables => quote!(return None),
            Exit::To(next) if self.lexer.is_last(next) => self.result(next, quote!(at + 1)),
            Exit::To(next) => {
                let jump = self.jump(state, next, depth)?;
                quote!({ at += 1; #jump })
            }
        })
    }

    /// A state that does the same as this one on all but a few bytes, as a name does for a part of a keyword.
    fn stand_in(&self, state: usize, exits: &[Exit]) -> Option<usize> {
        let mut onward: Vec<_> = exits
            .iter()
            .filter(|exit| matches!(exit, Exit::To(_)))
            .collect();
        onward.sort_unstable();
        let commonest = onward
            .chunk_by(|a, b| a == b)
            .max_by_key(|same| same.len())?;
        let &Exit::To(other) = commonest[0] else {
            return None;
        };
        let rank = *self.flow.rank.get(&other)?;
        if rank <= self.flow.rank[&state] || !self.flow.is_join(rank) {
            return None;
        }
        let differs = |&byte: &u8| exits[usize::from(byte)] != self.exit(other, byte);
        let differences = (0..=BEYOND_ASCII).filter(differs).count();
        let ends = |state: usize| (&self.lexer.dfa.accepts[state], &self.lexer.dfa.tests[state]);
        let is_alike = ends(state) == ends(other) && differences <= MAX_DIFFERENCES;
        (is_alike && self.lexer.views[state].run.is_none()).then_some(other)
    }

    fn jump(&mut self, from: usize, to: usize, depth: usize) -> Option<TokenStream> {
        let source = self.flow.rank[&from];
        let Some(&target) = self.flow.rank.get(&to) else {
            return Some(quote!(return None));
        };
        if target > source && self.flow.is_join(target) {
            let label = label("to", to);
            Some(quote!(break #label))
        } else if target > source {
            self.state(to, depth)
        } else if self.flow.common_dominator(source, target) == target {
            let label = label("in", to);
            Some(quote!(continue #label))
        } else {
            Some(quote!(return None))
        }
    }
}

fn byte_pattern(mut bytes: Vec<u8>) -> TokenStream {
    if bytes.last() == Some(&BEYOND_ASCII) {
        bytes.extend(BEYOND_ASCII + 1..=u8::MAX);
    }
    let patterns = ranges(bytes).into_iter().map(|(first, last)| {
        let (low, high) = (byte(first), byte(last));
        if first == last {
            quote!(#low)
        } else {
            quote!(#low..=#high)
        }
    });
    quote!(#(#patterns)|*)
}

fn label(prefix: &str, state: usize) -> syn::Lifetime {
    syn::Lifetime::new(
        &format!("'{prefix}_{state}"),
        proc_macro2::Span::call_site(),
    )
}
