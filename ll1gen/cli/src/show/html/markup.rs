//! Text and symbols as HTML.

use ll1gen::tooling::{RuleId, Symbol, TokenId, printable};

use crate::show::symbols::Symbols;

/// The style of the report's parts.
pub fn style() -> String {
    format!("{}\n{}", ::railroad::DEFAULT_CSS, include_str!("parts.css"))
}

/// Line breaks and tabs stay; other control characters are spelt out.
pub fn escape(text: &str) -> String {
    let line = |line: &str| Vec::from_iter(line.split('\t').map(printable)).join("\t");
    Vec::from_iter(text.lines().map(line))
        .join("\n")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

pub fn paragraph(text: &str) -> String {
    format!("<p>{}</p>\n", escape(text))
}

/// A row with a heading at its left.
pub fn headed_row(heading: &str, html: &str) -> String {
    format!("<tr><th>{}</th><td>{html}</td></tr>\n", escape(heading))
}

/// Rows of text, of which the first has the headings.
pub fn table(rows: &[Vec<String>]) -> String {
    let mut html = "<div class=\"scroll\"><table class=\"ruled mono\">\n".to_string();
    for (index, row) in rows.iter().enumerate() {
        let tag = if index == 0 { "th" } else { "td" };
        let cells = row
            .iter()
            .map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)));
        html += &format!("<tr>{}</tr>\n", String::from_iter(cells));
    }
    html + "</table></div>\n"
}

impl Symbols<'_> {
    /// A link to a rule, or for a group or repetition, to the rule that holds it.
    pub fn link(&self, rule: RuleId) -> String {
        let own = &self.plain.rules[rule];
        let class = if own.part.is_some() { "group" } else { "rule" };
        let name = escape(self.rule(rule));
        format!(
            "<a class=\"{class}\" href=\"#rule-{}\">{name}</a>",
            own.owner.0
        )
    }

    pub fn tokens_html(&self, tokens: impl IntoIterator<Item = TokenId>) -> String {
        let mut tokens = Vec::from_iter(tokens);
        tokens.sort_by_key(|&token| token == TokenId::END);
        let marked = tokens
            .into_iter()
            .map(|token| self.symbol_html(Symbol::Token(token)));
        Vec::from_iter(marked).join(" ")
    }

    pub fn body_html(&self, rule: RuleId, production: usize) -> String {
        let symbols = self.plain.rules[rule].productions[production]
            .symbols
            .iter();
        let marked = Vec::from_iter(symbols.map(|&symbol| self.symbol_html(symbol)));
        crate::show::symbols::or_empty(marked.join(" "))
    }

    fn symbol_html(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => {
                format!("<span class=\"token\">{}</span>", escape(self.token(token)))
            }
            Symbol::Rule(rule) => self.link(rule),
        }
    }
}
