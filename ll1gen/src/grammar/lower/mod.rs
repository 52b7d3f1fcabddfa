//! From declarations to a grammar. Every mistake is reported and replaced by a stand-in, so that one run finds all.

mod blocks;
mod branches;
mod counts;
mod externals;
mod flags;
mod guards;
mod layout;
mod leading;
mod modes;
mod options;
mod patterns;
mod regex;
mod rules;
mod settings;
mod split;
mod tokens;
mod values;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Ambiguity, Grammar, Literal, RuleId, Symbol, TokenId};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, nearest};
use crate::base::limits;
use crate::base::source::Span;
use crate::syntax::Notation;
use crate::syntax::ast::{self, Item, Name};
pub use options::OPTIONS;

/// The grammar of some [combined](crate::syntax::combine) declarations. `None` if it has no rule to start from,
/// or is past a limit.
pub fn lower(items: &[Item], notation: Notation, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    let grammar = Grammar {
        notation,
        quotes_literals: notation == Notation::Ll || has_brackets(items),
        tokens: Vec::new(),
        rules: Vec::new(),
        nodes: Vec::new(),
        entries: Vec::new(),
        modes: vec!["default".to_string()],
        start_mode: 0,
        lookahead: limits::DEFAULT_LOOKAHEAD,
        has_any_lookahead: false,
        ambiguity: Ambiguity::Error,
        option_values: BTreeMap::new(),
        contextual: false,
        has_ordered_tokens: false,
        skips_byte_order_mark: false,
        has_unicode_lines: false,
        has_ascii_case: false,
        has_model: false,
        tells_nodes: true,
        layout: None,
        prefers: Vec::new(),
        commits: Vec::new(),
        first_guard: None,
        spacings: 1,
        flags: Vec::new(),
        rules_with_flags: Vec::new(),
        operand_rules: Vec::new(),
        messages: Vec::new(),
        groups: Vec::new(),
    };
    let mut lowering = Lowering {
        grammar,
        diagnostics,
        names: BTreeMap::new(),
        literals: HashMap::new(),
        options: HashMap::new(),
        ignores_case: false,
    };
    lowering.apply_options(items);
    lowering.declare_flags(items);
    let skips = lowering.declare_tokens(items);
    let is_whole = lowering.lower_rules(items, &skips);
    lowering.mark_externals(items);
    lowering.reserve(items, &skips);
    lowering.grammar.tokens.extend(skips);
    lowering.share_tokens(items);
    lowering.apply_settings(items);
    lowering.name_literals();
    let Lowering {
        mut grammar,
        diagnostics,
        ..
    } = lowering;
    let too_many = if grammar.tokens.len() > limits::TOKENS {
        Some(Diagnostic::limit(
            grammar.tokens[limits::TOKENS].span,
            "tokens",
            limits::TOKENS,
        ))
    } else {
        let extra = grammar.nodes.get(limits::NODES).map(|node| node.span);
        let extra = extra.or(grammar.rules.get(limits::NODES).map(|rule| rule.span));
        extra.map(|span| Diagnostic::limit(span, "rules and named alternatives", limits::NODES))
    };
    diagnostics.check(too_many.map_or(Ok(()), Err))?;
    if !is_whole || grammar.entries.is_empty() {
        return None;
    }
    let guarded = guards::resolve(&mut grammar, diagnostics)?;
    warn_of_unused(&grammar, &guarded, diagnostics);
    flags::copy_rules(&mut grammar, diagnostics)?;
    Some(grammar)
}

fn has_brackets(items: &[Item]) -> bool {
    let is_bracket = |part: &ast::Expr| {
        matches!(
            part.kind,
            ast::ExprKind::Group(_) | ast::ExprKind::Repeat(..)
        )
    };
    let has_one = |alternative: &ast::Alternative| matches!(&alternative.body.kind, ast::ExprKind::Sequence(parts) if parts.iter().any(is_bracket));
    items
        .iter()
        .any(|item| matches!(item, Item::Rule(rule) if rule.alternatives.iter().any(has_one)))
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Token(TokenId),
    Rule(RuleId),
    Template(&'a ast::Rule),
    Skip,
    Fragment,
}

struct Lowering<'a> {
    grammar: Grammar,
    diagnostics: &'a mut Diagnostics,
    /// Rules, templates, tokens and fragments share one set of names.
    names: BTreeMap<&'a str, (Meaning<'a>, Span)>,
    /// The tokens that have each literal: one a mode at most.
    literals: HashMap<Literal, Vec<TokenId>>,
    /// Where each option is set.
    options: HashMap<&'a str, Span>,
    /// `option keywords = any_case;`
    ignores_case: bool,
}

impl<'a> Lowering<'a> {
    fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(code, span, message));
    }

    /// False if the name is taken.
    fn define(&mut self, name: &'a Name, meaning: Meaning<'a>) -> bool {
        self.define_or_help(name, meaning, None)
    }

    /// The same, with the help to give if the name is taken.
    fn define_or_help(
        &mut self,
        name: &'a Name,
        meaning: Meaning<'a>,
        help: Option<String>,
    ) -> bool {
        let Some(&(earlier, span)) = self.names.get(name.text.as_str()) else {
            self.names.insert(&name.text, (meaning, name.span));
            return true;
        };
        let mut error = duplicate(
            &format!("`{}`", name.text),
            span.max(name.span),
            span.min(name.span),
        );
        let are_rules = matches!((earlier, meaning), (Meaning::Rule(_), Meaning::Rule(_)));
        let usual = match (are_rules, span.file == name.span.file) {
            (true, true) => Some("join the alternatives in one rule, with `|`"),
            (true, false) => Some(
                "to add alternatives to an imported rule, write `extend` before its name; to replace it, write `override`",
            ),
            (false, false) => {
                Some("to replace an imported definition, write `override` before the new one")
            }
            (false, true) => None,
        };
        error.help = help.or(usual.map(String::from));
        self.diagnostics.push(error);
        false
    }

    fn meaning(&mut self, name: &str, span: Span) -> Option<Meaning<'a>> {
        let meaning = self.names.get(name).map(|&(meaning, _)| meaning);
        if meaning.is_none() && !self.diagnostics.is_full() {
            self.diagnostics
                .push(undefined(name, span, self.names.keys().copied()));
        }
        meaning
    }
}

/// An imported file comes after its importer in the order of spans, but its definition counts as the first.
fn duplicate(what: &str, mut again: Span, mut first: Span) -> Diagnostic {
    if again.file > first.file {
        std::mem::swap(&mut again, &mut first);
    }
    Diagnostic::new(Code::Duplicate, again, format!("{what} is defined twice"))
        .there(first, "first here")
}

fn undefined<'a>(name: &str, span: Span, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    let error = Diagnostic::new(Code::Undefined, span, format!("`{name}` is not defined"));
    match nearest(name, known) {
        Some(near) => error.help(format!("did you mean `{near}`?")),
        None if name == "SOI" => {
            error.help("remove it: an entry point always reads the whole input")
        }
        None if name == "EOI" => error.help("the end of input is `EOF`"),
        None if name == "ANY" => error.help("any token is `~EOF`, and any but `x` is `~x`"),
        None => error,
    }
}

/// `guarded` has the symbols that only guards may name.
fn warn_of_unused(grammar: &Grammar, guarded: &BTreeSet<Symbol>, diagnostics: &mut Diagnostics) {
    let is_guarded = |token| guarded.contains(&Symbol::Token(token));
    let mut used: Vec<_> = grammar.token_ids().map(is_guarded).collect();
    for (rule, is_called) in grammar.rules.iter().zip(grammar.used_rules()) {
        rule.symbols(|symbol, _| {
            if let Symbol::Token(token) = symbol {
                used[token] = true;
            }
        });
        let is_used = is_called || guarded.contains(&Symbol::Rule(rule.original));
        if !is_used && rule.tally().is_none() {
            let warning = Diagnostic::new(
                Code::Unused,
                rule.span,
                format!("the rule `{}` is never used", rule.name),
            );
            diagnostics.push(warning.help("use it, remove it, or name it in `start`"));
        }
    }
    for (id, is_used) in grammar.token_ids().zip(used) {
        let token = &grammar.tokens[id];
        if token.is_declared && !token.is_skipped && !is_used {
            let warning = Diagnostic::new(
                Code::Unused,
                token.span,
                format!("the token `{}` is never used", token.name),
            );
            let help = if grammar.layout.is_some_and(|layout| layout.contains(&id)) {
                "`layout` still makes it, so each text that has one is rejected; take it in a rule"
            } else if token.is_external() {
                "use it in a rule, or the scanner is never asked for it"
            } else {
                "if the parser should pass over it, declare it with `skip`"
            };
            diagnostics.push(warning.help(help));
        }
    }
}
