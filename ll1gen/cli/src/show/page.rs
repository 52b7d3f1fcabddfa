//! The report: one HTML page that needs no other file and runs no script.

use std::collections::BTreeMap;

use ll1gen::tooling::{Pattern, RuleId, Run, TokenId, Written, printable, render};

use super::symbols::Symbols;
use crate::course::table::Table;

pub struct Page<'a> {
    pub run: &'a Run,
    pub written: &'a Written<'a>,
    pub symbols: &'a Symbols<'a>,
    pub summary: Vec<[String; 2]>,
    pub table: &'a Table,
}

fn escape(text: &str) -> String {
    let lines: Vec<_> = text.lines().map(printable).collect();
    lines
        .join("\n")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

fn table_row(heading: &str, html: &str) -> String {
    format!("<tr><th>{}</th><td>{html}</td></tr>\n", escape(heading))
}

fn docs(text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else {
        format!("<p class=\"docs\">{}</p>\n", escape(text))
    }
}

impl Page<'_> {
    pub fn html(&self) -> String {
        let grammar = self.written.plain.grammar;
        let title = escape(
            &self.run.sources.files[0]
                .path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy(),
        );
        let summary: String = self
            .summary
            .iter()
            .map(|[heading, text]| table_row(heading, &escape(text)))
            .collect();
        let sections = [
            ("diagnostics", "Conflicts and warnings", self.diagnostics()),
            ("rules", "Rules", self.rules()),
            ("tokens", "Tokens", self.tokens()),
            ("table", "LL(1) table", self.table()),
        ];
        let (mut links, mut body) = (String::new(), String::new());
        for (id, heading, html) in sections.iter().filter(|section| !section.2.is_empty()) {
            links += &format!("<a href=\"#{id}\">{heading}</a>\n");
            links.extend(
                grammar
                    .rule_ids()
                    .filter(|_| *id == "rules")
                    .map(|rule| self.link(rule) + "\n"),
            );
            body += &format!("<h2 id=\"{id}\">{heading}</h2>\n{html}");
        }
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
             <style>\n{}\n{}</style>\n</head>\n<body>\n<nav>\n{links}</nav>\n<main>\n<h1>{title}</h1>\n\
             <table>\n{summary}</table>\n{body}</main>\n</body>\n</html>\n",
            railroad::DEFAULT_CSS,
            include_str!("page.css"),
        )
    }

    /// A link to a rule, or for a group or repetition, to the rule that holds it.
    fn link(&self, rule: RuleId) -> String {
        format!(
            "<a class=\"rule\" href=\"#rule-{}\">{}</a>",
            self.written.plain.rules[rule].owner.0,
            escape(self.symbols.rule(rule))
        )
    }

    fn diagnostics(&self) -> String {
        let draw = |diagnostic: &ll1gen::tooling::Diagnostic| {
            let text = escape(&render(diagnostic, &self.run.sources, false));
            format!(
                "<pre class=\"{}\">{text}</pre>\n",
                diagnostic.code.severity().name()
            )
        };
        self.run
            .diagnostics
            .sorted()
            .into_iter()
            .map(draw)
            .collect()
    }

    fn rules(&self) -> String {
        let written = self.written;
        let grammar = self.written.plain.grammar;
        let mut callers = vec![Vec::new(); grammar.rules.len()];
        for (caller, callees) in grammar.calls().into_iter().enumerate() {
            callees
                .into_iter()
                .for_each(|callee| callers[callee].push(RuleId(caller)));
        }
        let section = |(id, mut callers): (RuleId, Vec<RuleId>)| {
            callers.dedup();
            let rule = &grammar.rules[id];
            let empty = if written.is_nullable(id) { " ε" } else { "" };
            let callers: Vec<_> = callers
                .into_iter()
                .map(|caller| self.link(caller))
                .collect();
            format!(
                "<h3 id=\"rule-{}\">{}</h3>\n{}<div class=\"scroll\">{}</div>\n<table class=\"mono\">\n{}{}{}</table>\n",
                id.0,
                escape(&rule.name),
                docs(&rule.docs),
                super::railroad::diagram(grammar, rule),
                table_row(
                    "FIRST",
                    &escape(&(self.symbols.set(written.first(id)).join(" ") + empty))
                ),
                table_row(
                    "FOLLOW",
                    &escape(&self.symbols.set(written.follow(id)).join(" "))
                ),
                if callers.is_empty() {
                    String::new()
                } else {
                    table_row("used by", &callers.join(" "))
                },
            )
        };
        grammar.rule_ids().zip(callers).map(section).collect()
    }

    fn tokens(&self) -> String {
        let tokens = self.written.plain.grammar.tokens.iter().enumerate();
        let rows = tokens.filter(|(_, token)| token.is_declared && token.span.start < token.span.end).map(
            |(id, token)| {
                let definition = match token.pattern {
                    Pattern::BuiltIn => "made by layout",
                    _ => self.run.sources.text(token.extent),
                };
                format!(
                    "<tr id=\"token-{id}\"><th>{}</th><td><code class=\"docs\">{}</code>{}</td></tr>\n",
                    escape(&token.name),
                    escape(definition),
                    docs(&token.docs)
                )
            },
        );
        Some(rows.collect::<String>())
            .filter(|rows| !rows.is_empty())
            .map(|rows| format!("<table>\n{rows}</table>\n"))
            .unwrap_or_default()
    }

    /// One row for all the tokens that choose the same productions of a rule: a real grammar has too many for columns.
    fn table(&self) -> String {
        let mut groups: BTreeMap<_, Vec<TokenId>> = BTreeMap::new();
        for ((rule, word), productions) in &self.table.cells {
            groups
                .entry((self.written.plain.rules[*rule].owner, *rule, productions))
                .or_default()
                .extend(word);
        }
        let rows = groups.into_iter().map(|((_, rule, productions), tokens)| {
            let bodies: Vec<_> = productions
                .iter()
                .map(|&production| escape(&self.symbols.body(rule, production)))
                .collect();
            let (class, mark) = if bodies.len() > 1 {
                (" class=\"clash\"", "<b>clash</b><br>")
            } else {
                ("", "")
            };
            let tokens = escape(&self.symbols.word(&tokens).join(" "));
            format!(
                "<tr{class}><td>{}</td><td>{tokens}</td><td>{mark}{}</td></tr>\n",
                self.link(rule),
                bodies.join("<br>")
            )
        });
        format!(
            "<p>This is the grammar as written. A clash here is no error if the parser builds: factoring, precedence or \
             more lookahead settles it.</p>\n<table class=\"grid mono\">\n<tr><th>rule</th><th>next token</th><th>production</th></tr>\n{}</table>\n",
            rows.collect::<String>()
        )
    }
}
