//! The recursive-descent back end: one function for each rule, shaped like the rule.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Parts;
use super::names::Names;
use super::text::{definition, number};
use crate::analysis::written::Written;
use crate::base::bitset::BitSet;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Expr, ExprKind, Repetition, RuleId, Symbol, TokenId};

pub(super) fn module(
    parts: &Parts<'_>,
    names: &Names,
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    check(parts, diagnostics);
    let written = parts.written;
    let grammar = parts.written.plain.grammar;
    let descent = Descent { written, names };
    let functions = grammar
        .rule_ids()
        .filter(|&rule| written.is_used(rule))
        .map(|rule| descent.function(rule));
    let indices = (0..grammar.entries.len()).map(number);
    let entries = grammar.entries.iter().map(|&rule| descent.name(rule));
    quote! {
        mod descent {
            use super::internal::{Descent, Stop};
            use super::{NodeKind, TokenKind};

            pub(super) fn start(parser: &mut Descent<'_>, entry: usize) -> Result<(), Stop> {
                match entry {
                    #(#indices => #entries(parser),)*
                    _ => Err(Stop::Syntax),
                }
            }

            #(#functions)*

            fn peek(parser: &Descent<'_>) -> TokenKind {
                TokenKind::ALL[parser.peek() as usize]
            }

            fn node(kind: NodeKind) -> u16 {
                TokenKind::ALL.len() as u16 + kind as u16
            }
        }
    }
}

fn check(parts: &Parts<'_>, diagnostics: &mut Diagnostics) {
    let written = parts.written;
    let plain = &parts.written.plain;
    let grammar = parts.written.plain.grammar;
    let mut refuse = |span, what: String| {
        let error = Diagnostic::new(
            Code::Unsupported,
            span,
            format!("the recursive-descent back end cannot {what}"),
        );
        diagnostics.push(error.help(
            "use the tables, which are the default; or make the grammar LL(1) with `ll1gen transform`",
        ));
    };
    grammar
        .tokens
        .iter()
        .filter_map(|token| token.soft)
        .for_each(|span| refuse(span, "take soft keywords".into()));
    let features = [
        (grammar.first_guard, "guards"),
        (grammar.flags.first().map(|flag| flag.span), "flags"),
        (
            grammar
                .rules
                .iter()
                .rfind(|rule| rule.tally().is_some())
                .map(|rule| rule.span),
            "`@any_order`",
        ),
        (
            grammar.guided_token().map(|token| token.span),
            "`split`, `contextual` or `external` tokens",
        ),
    ];
    for (span, feature) in features {
        if let Some(span) = span {
            return refuse(span, format!("take {feature}"));
        }
    }
    let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives
        .filter(|a| a.error.is_some())
        .for_each(|a| refuse(a.body.span, "take error productions".into()));
    let cycles = written.left_recursion();
    for cycle in &cycles {
        refuse(
            plain.span(RuleId(cycle[0])),
            format!("take left recursion: {}", plain.cycle_text(cycle)),
        );
    }
    // The functions are greedy. That is what `@prefer` asks for, unless lookahead finds exceptions to it.
    let decisions = &parts.automaton.decisions;
    let is_greedy = decisions.lookahead() == 1 && !decisions.has_forks();
    for clash in if cycles.is_empty() {
        written.clashes()
    } else {
        Vec::new()
    } {
        let rule = RuleId(written.machine.states[clash.state].unit.0);
        let productions = &plain.rules[rule].productions;
        let starts = |&&index: &&usize| {
            written.flow.move_starts_with(
                &written.machine,
                written.machine.step((clash.state, index)),
                clash.word[0],
            )
        };
        let takers: Vec<_> = clash.moves.iter().filter(starts).collect();
        if !(is_greedy && matches!(takers[..], [&only] if productions[only].is_preferred)) {
            refuse(
                productions[clash.moves[1]].span,
                format!(
                    "decide with one token what to do at {}",
                    grammar.token_words(clash.word[0])
                ),
            );
        }
    }
}

struct Descent<'a> {
    written: &'a Written<'a>,
    names: &'a Names,
}

impl Descent<'_> {
    fn name(&self, rule: RuleId) -> proc_macro2::Ident {
        format_ident!("parse_{}", self.names.rule_functions[rule])
    }

    fn function(&self, id: RuleId) -> TokenStream {
        let grammar = self.written.plain.grammar;
        let branches = grammar.rules[id].alternatives.iter().map(|alternative| {
            let body = self.statements(&alternative.body);
            let end = match alternative.node.map(|node| &self.names.nodes[node].kind) {
                Some(kind) => quote!(parser.close(start, node(NodeKind::#kind))),
                None => quote!(parser.leave()),
            };
            (&alternative.body, quote!(#body #end))
        });
        let name = self.name(id);
        let docs = definition(grammar, id, |_| true);
        let body = self.choice(branches.collect());
        quote! {
            #docs
            fn #name(parser: &mut Descent<'_>) -> Result<(), Stop> {
                let start = parser.enter()?;
                #body
            }
        }
    }

    fn choice(&self, branches: Vec<(&Expr, TokenStream)>) -> TokenStream {
        if let [(_, only)] = &branches[..] {
            return only.clone();
        }
        let (empty, solid): (Vec<_>, Vec<_>) =
            branches.iter().partition(|(expr, _)| self.first(expr).1);
        let arms = solid.into_iter().map(|(expr, code)| {
            let pattern = self.pattern(expr);
            quote! { #pattern => { #code } }
        });
        let otherwise = empty.first().map_or_else(
            || quote!(return Err(Stop::Syntax)),
            |(_, code)| quote!({ #code }),
        );
        quote! { match peek(parser) { #(#arms)* _ => #otherwise } }
    }

    fn statements(&self, expr: &Expr) -> TokenStream {
        match &expr.kind {
            ExprKind::Symbol(Symbol::Token(token)) => {
                let kind = &self.names.tokens[*token];
                quote! { parser.expect(TokenKind::#kind as u16)?; }
            }
            ExprKind::Symbol(Symbol::Rule(rule)) => {
                let name = self.name(*rule);
                quote! { #name(parser)?; }
            }
            ExprKind::Sequence(_) | ExprKind::Wrap(..) => expr
                .parts()
                .iter()
                .map(|part| self.statements(part))
                .collect(),
            ExprKind::Choice(parts) => self.choice(
                parts
                    .iter()
                    .map(|part| (part, self.statements(part)))
                    .collect(),
            ),
            ExprKind::Repeat(part, repetition) => {
                let pattern = self.pattern(part);
                let body = self.statements(part);
                match repetition {
                    Repetition::Optional => quote! { if let #pattern = peek(parser) { #body } },
                    Repetition::Star => quote! { while let #pattern = peek(parser) { #body } },
                    Repetition::Plus => {
                        quote! { loop { #body let (#pattern) = peek(parser) else { break }; } }
                    }
                }
            }
        }
    }

    fn pattern(&self, expr: &Expr) -> TokenStream {
        let mut kinds: Vec<_> = self
            .first(expr)
            .0
            .iter()
            .map(|token| &self.names.tokens[token])
            .collect();
        // No rule takes unknown text, so this stands for an empty set.
        kinds.extend(
            kinds
                .is_empty()
                .then(|| &self.names.tokens[TokenId::UNKNOWN]),
        );
        quote!(#(TokenKind::#kinds)|*)
    }

    /// An expression's first tokens, and whether it can be empty.
    fn first(&self, expr: &Expr) -> (BitSet, bool) {
        let mut first = self.written.flow.no_tokens();
        let mut add = |part| {
            let (tokens, is_nullable) = self.first(part);
            first.add(&tokens);
            is_nullable
        };
        let is_nullable = match &expr.kind {
            ExprKind::Symbol(Symbol::Rule(rule)) => {
                return (
                    self.written.first(*rule).clone(),
                    self.written.is_nullable(*rule),
                );
            }
            ExprKind::Symbol(Symbol::Token(token)) => {
                first.insert(token.0);
                false
            }
            ExprKind::Sequence(_) | ExprKind::Wrap(..) => expr.parts().iter().all(add),
            ExprKind::Choice(parts) => parts.iter().fold(false, |any, part| add(part) | any),
            ExprKind::Repeat(part, repetition) => add(part) || *repetition != Repetition::Plus,
        };
        (first, is_nullable)
    }
}
