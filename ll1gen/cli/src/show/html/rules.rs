//! A grammar's declarations: its rules with their sources, diagrams and sets, its levels, and its tokens.

use std::collections::{BTreeMap, BTreeSet};

use ll1gen::tooling::{Fixity, Notation, Pattern, RuleId, Sources, TokenId, Written};

use super::markup::{escape, headed_row, table};
use super::railroad;
use crate::show::columns;
use crate::show::symbols::Symbols;

const LEGEND: &str = "<p class=\"legend\">A <span class=\"token\">token</span> is green and round, \
                      and a <span class=\"rule\">rule</span> blue and square.</p>\n";

pub struct Declarations<'a> {
    pub sources: &'a Sources,
    pub written: &'a Written<'a>,
    pub symbols: &'a Symbols<'a>,
}

fn docs(text: &str) -> String {
    match text {
        "" => String::new(),
        _ => format!("<p class=\"docs\">{}</p>\n", escape(text)),
    }
}

impl Declarations<'_> {
    pub fn rules(&self) -> String {
        let grammar = self.written.plain.grammar;
        let mut callers = vec![BTreeSet::new(); grammar.rules.len()];
        for (caller, callees) in grammar.calls().into_iter().enumerate() {
            for callee in callees {
                callers[callee].insert(RuleId(caller));
            }
        }
        let sections = grammar
            .rule_ids()
            .map(|rule| self.rule(rule, &callers[rule]));
        LEGEND.to_string() + &String::from_iter(sections)
    }

    fn rule(&self, id: RuleId, callers: &BTreeSet<RuleId>) -> String {
        let (written, symbols) = (self.written, self.symbols);
        let grammar = written.plain.grammar;
        let rule = &grammar.rules[id];
        let [first, follow] = [written.first(id), written.follow(id)]
            .map(|set| symbols.tokens_html(set.iter().map(TokenId)));
        let empty = if written.is_nullable(id) { " ε" } else { "" };
        let mut facts = headed_row("FIRST", &(first + empty)) + &headed_row("FOLLOW", &follow);
        if !callers.is_empty() {
            let links = Vec::from_iter(callers.iter().map(|&caller| symbols.link(caller)));
            facts += &headed_row("used by", &links.join(" "));
        }
        format!(
            "<h3 id=\"rule-{}\">{}</h3>\n{}<pre class=\"source\">{}</pre>\n<div class=\"scroll\">{}</div>\n\
             <table class=\"mono\">\n{facts}</table>\n",
            id.0,
            escape(&rule.name),
            docs(&rule.docs),
            escape(&self.source(id)),
            railroad::diagram(grammar, rule),
        )
    }

    /// A rule of a `.bnf` file may be spread over many lines, so it is put together.
    fn source(&self, id: RuleId) -> String {
        let grammar = self.written.plain.grammar;
        let rule = &grammar.rules[id];
        if grammar.notation == Notation::Ll {
            let mut declarations = [&[rule.extent][..], &rule.changes].concat();
            declarations.dedup();
            let texts = declarations.into_iter().map(|span| self.sources.text(span));
            return Vec::from_iter(texts).join("\n");
        }
        let bodies = rule
            .alternatives
            .iter()
            .map(|own| grammar.expr_text(&own.body, false));
        format!("{} -> {}", rule.name, Vec::from_iter(bodies).join(" | "))
    }

    /// Empty if the grammar declares no precedence.
    pub fn levels(&self) -> String {
        let grammar = self.written.plain.grammar;
        let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let of_tokens = grammar.tokens.iter().flat_map(|token| &token.operators);
        let mut levels = BTreeMap::new();
        for operator in of_tokens.chain(alternatives.flat_map(|own| &own.operator)) {
            let level = levels
                .entry(operator.level)
                .or_insert((operator.fixity, BTreeSet::new()));
            level.1.insert(operator.span);
        }
        if levels.is_empty() {
            return String::new();
        }
        let mut rows = vec![columns::row(["level", "operators", "how they bind"])];
        for (level, (fixity, spans)) in levels {
            let operators = Vec::from_iter(spans.into_iter().map(|span| self.sources.text(span)));
            let binding = match fixity {
                Fixity::Left => "left: (a ∘ b) ∘ c",
                Fixity::Right => "right: a ∘ (b ∘ c)",
                Fixity::Nonassoc => "nonassoc: a ∘ b ∘ c is an error",
                Fixity::Prefix => "prefix: ∘ a",
                Fixity::Postfix => "postfix: a ∘",
            };
            rows.push(columns::row([
                &level.to_string(),
                &operators.join(" "),
                binding,
            ]));
        }
        format!(
            "<p>Each level binds tighter than those above it.</p>\n{}",
            table(&rows)
        )
    }

    /// Empty if the grammar declares none.
    pub fn tokens(&self) -> String {
        let mut rows = String::new();
        for (id, token) in self.written.plain.grammar.tokens.iter().enumerate() {
            if !token.is_declared || token.span.start == token.span.end {
                continue;
            }
            let definition = match token.pattern {
                Pattern::BuiltIn => "made by layout",
                _ => self.sources.text(token.extent),
            };
            rows += &format!(
                "<tr id=\"token-{id}\"><th><span class=\"token\">{}</span></th>\
                 <td><code class=\"docs\">{}</code>{}</td></tr>\n",
                escape(&token.name),
                escape(definition),
                docs(&token.docs)
            );
        }
        match rows.is_empty() {
            true => rows,
            false => format!("<table>\n{rows}</table>\n"),
        }
    }
}
