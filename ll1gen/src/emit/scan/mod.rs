//! The lexer's automaton as code, for the common case: a token that ends where the automaton stops.
//!
//! A table costs a dependent load for every byte. In code the state is the place in the program, and a
//! state that loops can pass sixteen bytes at a time. For `"("`, `"if"`, `/[a-z]+/` and blanks:
//!
//! ```text
//! let first = FIRST.read(bytes, start, Some(&BLANK))?;   // passes blanks, looks up the first byte
//! if first is a whole token, as "(" is { return it }
//! if first == COMMON {                                   // a letter
//!     at = RUN_0.try_skip(bytes, at + 1)?;               // all further letters, by vector
//!     return KEYWORDS.find(bytes, start, at, NAME);      // "if" or a name, by a perfect hash
//! }
//! ```
//!
//! The look-ups replace the jumps that are hardest to predict. Everything unusual answers `None`, and the
//! runtime scans that token again from the tables: a fall back to a shorter token, an error, a character
//! beyond ASCII that needs its class, and any state that is left out here. So the code may leave out
//! whatever is awkward, and only has to be right where it answers.
//!
//! It never answers for a token that could go on past the end of its bytes. The runtime relies on that to
//! stop the main loop at any offset, by giving it fewer bytes.

mod entrances;
mod flow;
mod states;

use flow::ControlFlow;
use ll1gen_runtime::internal::{Run, TokenInfo};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use states::Coder;

use super::Parts;
use super::names::Names;
use super::text::number;
use crate::grammar::TokenId;
use crate::scanner::{Alphabet, ByteView, Contests, Dfa, KeywordSet};

/// The most states in code. The scanner is inlined into the parser's loop, so this bounds the time to compile that.
const MAX_STATES: usize = 600;
const BRACKET: u32 = TokenInfo::OPENS | TokenInfo::CLOSES;

struct Lexer<'a> {
    alphabet: &'a Alphabet,
    dfa: &'a Dfa,
    keywords: &'a [KeywordSet],
    views: Vec<ByteView>,
    tokens: &'a [TokenInfo],
    contests: &'a Contests,
    names: &'a Names,
}

/// What the runtime's `FirstBytes` says of a byte.
#[derive(Clone, Copy, PartialEq, Eq)]
enum First {
    Token(TokenId),
    Blank,
    Common,
    Other,
}

/// What `scan` does with blanks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Blanks {
    /// It finds them as any other token.
    Tokens,
    /// The same, but a blank is a run of white space that may be a single space. So the lexer can pass that itself.
    Runs,
    Passed,
}

pub(super) fn module(parts: &Parts<'_>, names: &Names) -> (TokenStream, Blanks) {
    let grammar = parts.written.plain.grammar;
    let scanner = parts.scanner;
    // A contextual lexer has a start for each context, in place of each mode.
    let contexts = grammar
        .contextual
        .then(|| scanner.for_contexts(grammar, &parts.tables.lexer.contexts));
    let dfa = contexts
        .as_ref()
        .or(scanner.without_keywords.as_ref())
        .unwrap_or(&scanner.dfa);
    let dfa = &entrances::single_entrances(dfa);
    let starts = &dfa.starts[..contexts
        .as_ref()
        .map_or(grammar.modes.len(), |dfa| dfa.starts.len())];
    let lexer = Lexer {
        alphabet: &scanner.alphabet,
        dfa,
        keywords: &scanner.keywords,
        views: dfa.byte_views(&scanner.alphabet),
        contests: &scanner.contests,
        tokens: &parts.tables.tokens,
        names,
    };
    // A table of first bytes stands for a first state, so nothing else may lead there.
    let default_mode = if grammar.contextual {
        starts
    } else {
        &starts[..1]
    };
    let live = || default_mode.iter().copied().filter(|&start| start != 0);
    let has_tables = live().all(|start| !dfa.next.contains(&start));
    let mut blanks = live().map(|start| lexer.blank(parts, start).filter(|_| has_tables));
    let run = blanks
        .next()
        .flatten()
        .filter(|&first| blanks.all(|other| other == Some(first)));
    // Layout must see the line breaks.
    let blank = run.filter(|_| grammar.layout.is_none());

    let mut runs = Vec::new();
    let mut size = 0;
    let mut modes = Vec::new();
    let mut statics = lexer.keyword_tables();
    for (mode, &start) in starts.iter().enumerate() {
        let mut first = Vec::new();
        let mut lookup = None;
        if has_tables && start != 0 && mode < default_mode.len() {
            let name = format_ident!("FIRST_{mode}");
            first = lexer.first_bytes(start, blank.map(|blank| blank.0));
            statics.extend(lexer.first_table(&name, &first));
            lookup = Some(first_byte_lookup(&name, blank.is_some()));
        }
        let flow = ControlFlow::new(&lexer, start, MAX_STATES.saturating_sub(size));
        size += flow.order.len();
        let states = Coder {
            lexer: &lexer,
            flow,
            first: &first,
            runs: &mut runs,
        }
        .mode(start);
        modes.push(quote! { #lookup let mut at = *start; #states });
    }
    let numbers = (0..modes.len()).map(number);
    let body = match &modes[..] {
        [only] => only.clone(),
        _ => quote! { match mode { #(#numbers => { #modes })* _ => None } },
    };
    let runs = runs
        .iter()
        .enumerate()
        .map(|(index, run)| run_constant(&format_ident!("RUN_{index}"), run));
    let runs = runs.chain(blank.map(|(_, run)| run_constant(&format_ident!("BLANK"), &run)));
    let module = quote! {
        mod lexer {
            use super::TokenKind;
            use super::internal::{FirstBytes, Keywords, Marks, Run, WideKeywords};
            #(#runs)*
            #statics
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub(super) fn scan(bytes: &[u8], start: &mut usize, mode: u16) -> Option<(u16, usize)> {
                #body
            }
        }
    };
    let is_white = |(_, run): (usize, Run)| {
        run.contains(b' ') && !(b'!'..=u8::MAX).any(|byte| run.contains(byte))
    };
    let blanks = match blank {
        Some(_) => Blanks::Passed,
        None if run.is_some_and(is_white) => Blanks::Runs,
        None => Blanks::Tokens,
    };
    (module, blanks)
}

/// The code that passes blanks, and returns a token of one byte.
fn first_byte_lookup(table: &Ident, has_blank: bool) -> TokenStream {
    let blank = if has_blank {
        quote!(Some(&BLANK))
    } else {
        quote!(None)
    };
    quote! {
        let first = #table.read(bytes, start, #blank)?;
        if first < FirstBytes::BLANK {
            return Some((first, *start + 1));
        }
    }
}

impl Lexer<'_> {
    /// Whether nothing can come after a state.
    fn is_last(&self, state: usize) -> bool {
        self.views[state].other == Some(0) && self.dfa.row(state).iter().all(|&next| next == 0)
    }

    /// The state and the bytes of the blank token, if it is a mere run of ASCII bytes that start nothing else.
    fn blank(&self, parts: &Parts<'_>, start: usize) -> Option<(usize, Run)> {
        let blank = TokenId(parts.tables.lexer.blank.into());
        let ends_blank = |&state: &usize| self.dfa.accepts[state] == [blank];
        let state = self.views[start].ascii.iter().copied().find(ends_blank)?;
        let view = &self.views[state];
        let classes_into_it =
            |from: usize| self.dfa.row(from).iter().map(move |&next| next == state);
        let is_only_end = (0..self.dfa.states()).filter(ends_blank).count() == 1;
        let only_loops = self
            .dfa
            .row(state)
            .iter()
            .all(|&next| next == 0 || next == state);
        let loops_on_its_first_bytes = classes_into_it(start).eq(classes_into_it(state));
        let is_ascii_run = view.run_is_whole && view.other == Some(0);
        // Nothing may need to see the token: no mode and no keyword.
        let is_silent = parts.written.plain.grammar.tokens[blank].is_skipped
            && parts.tables.tokens[blank.0].flags == 0
            && !self.has_keywords(blank)
            && !self.dfa.has_tests(state);
        let is_run = is_only_end && only_loops && loops_on_its_first_bytes && is_ascii_run;
        Some((state, view.run.filter(|_| is_run && is_silent)?))
    }

    fn has_keywords(&self, token: TokenId) -> bool {
        self.keywords.iter().any(|set| set.name == token)
    }

    fn first_bytes(&self, start: usize, blank: Option<usize>) -> Vec<First> {
        let targets = &self.views[start].ascii;
        let mut longer: Vec<_> = targets
            .iter()
            .copied()
            .filter(|&next| !self.is_last(next) && Some(next) != blank)
            .collect();
        longer.sort_unstable();
        // Bytes beyond ASCII are not in the table, so the state that they lead to needs its own arm.
        longer.retain(|&next| Some(next) != self.views[start].other);
        let common = longer
            .chunk_by(|a, b| a == b)
            .max_by_key(|same| same.len())
            .map(|same| same[0]);
        let first = |&next: &usize| match self.dfa.accepts[next].first() {
            _ if Some(next) == blank => First::Blank,
            _ if Some(next) == common => First::Common,
            _ if self.dfa.has_tests(next) => First::Other,
            Some(&token) if self.is_last(next) && !self.has_keywords(token) => First::Token(token),
            _ => First::Other,
        };
        targets.iter().map(first).collect()
    }

    fn first_table(&self, name: &Ident, first: &[First]) -> TokenStream {
        let bytes: Vec<_> = (0..=u8::MAX).zip(first).collect();
        let ranges = bytes.chunk_by(|a, b| a.1 == b.1).filter_map(|same| {
            let meaning = match *same[0].1 {
                First::Token(token) => self.kind(token),
                First::Blank => quote!(FirstBytes::BLANK),
                First::Common => quote!(FirstBytes::COMMON),
                First::Other => return None,
            };
            let low = byte(same[0].0);
            let high = byte(same[same.len() - 1].0);
            Some(quote!((#low, #high, #meaning)))
        });
        quote! { static #name: FirstBytes = FirstBytes::new(&[#(#ranges),*]); }
    }

    fn keyword_tables(&self) -> TokenStream {
        let table = |set: &KeywordSet| {
            let name = keywords_name(set.name);
            let (slots, count) = (number(set.slots), number(set.keywords.len()));
            let multiplier = Literal::u64_unsuffixed(set.multiplier);
            let texts = set.keywords.iter().map(|keyword| &keyword.0.text);
            let kinds = set.keywords.iter().map(|keyword| self.kind(keyword.1));
            let cases = set.keywords.iter().map(|keyword| keyword.0.any_case);
            if set.is_wide {
                quote! {
                    static #name: WideKeywords<#slots, #count> =
                        WideKeywords::new(#multiplier, [#((#texts, #kinds, #cases)),*]);
                }
            } else {
                quote! { static #name: Keywords<#slots> = Keywords::new(#multiplier, &[#((#texts, #kinds)),*]); }
            }
        };
        self.keywords.iter().map(table).collect()
    }

    /// If only the next byte makes a token special: the ASCII bytes before which it is not.
    fn uncontested_before(&self, token: TokenId) -> Option<Vec<u8>> {
        let marked = self.tokens[token.0].flags & TokenInfo::STEERS_LEXER;
        let is_fit = marked == TokenInfo::CONTESTED && !self.contests.always.contains(&token);
        let classes = self.contests.before.get(&token).filter(|_| is_fit)?;
        let is_safe = |&byte: &u8| !classes.contains(&self.alphabet.class(byte.into()));
        Some(Vec::from_iter((0..0x80).filter(is_safe))).filter(|bytes| !bytes.is_empty())
    }

    /// A token's kind, with the runtime's marks.
    fn kind(&self, token: TokenId) -> TokenStream {
        let name = &self.names.tokens[token];
        let mark = match self.tokens[token.0].flags {
            flags if flags & TokenInfo::SPECIAL != 0 => Some(quote!(| Marks::SPECIAL)),
            flags if flags & BRACKET == BRACKET => Some(quote!(| Marks::SPECIAL)),
            flags if flags & TokenInfo::OPENS != 0 => Some(quote!(| Marks::OPENS)),
            flags if flags & TokenInfo::CLOSES != 0 => Some(quote!(| Marks::CLOSES)),
            _ => None,
        };
        quote!(TokenKind::#name as u16 #mark)
    }
}

fn run_constant(name: &Ident, run: &Run) -> TokenStream {
    let (lows, highs): (Vec<_>, Vec<_>) = run.ranges[..run.count]
        .iter()
        .map(|&(low, high)| (byte(low), byte(high)))
        .unzip();
    let negated = run.negated;
    quote! { const #name: Run = Run::new(&[#((#lows, #highs)),*], #negated); }
}

fn keywords_name(name: TokenId) -> Ident {
    format_ident!("KEYWORDS_{}", name.0)
}

fn byte(byte: u8) -> Literal {
    if byte.is_ascii() {
        Literal::byte_character(byte)
    } else {
        Literal::u8_unsuffixed(byte)
    }
}
