//! The report: one HTML page that needs no other file and runs no script.

use ll1gen::tooling::{Built, Run, Written};

use super::findings;
use super::grid::Grid;
use super::markup::{escape, style};
use super::rules::Declarations;
use crate::course::settlement::Settler;
use crate::course::table::LlTable;
use crate::show::summary;
use crate::show::symbols::Symbols;

pub fn report(run: &Run, written: &Written<'_>, built: Option<&Built>, table: &LlTable) -> String {
    let (grammar, sources) = (written.plain.grammar, &run.sources);
    let symbols = &Symbols::for_page(&written.plain);
    let declarations = Declarations {
        sources,
        written,
        symbols,
    };
    let settler = Settler::new(written, built, &run.diagnostics);
    let grid = Grid::new(symbols, sources, table, &settler, None);
    let sections = [
        (
            "diagnostics",
            "Conflicts and warnings",
            findings::diagnostics(run),
        ),
        ("precedence", "Precedence", declarations.levels()),
        ("rules", "Rules", declarations.rules()),
        ("tokens", "Tokens", declarations.tokens()),
        (
            "table",
            "LL(1) table",
            grid.introduction().to_string() + &grid.html(),
        ),
        ("clashes", "Clashes", grid.clashes()),
    ];
    let (mut links, mut body) = (String::new(), String::new());
    for (id, heading, html) in sections.iter().filter(|section| !section.2.is_empty()) {
        links += &format!("<a href=\"#{id}\">{heading}</a>\n");
        if *id == "rules" {
            links.extend(grammar.rule_ids().map(|rule| symbols.link(rule) + "\n"));
        }
        body += &format!("<h2 id=\"{id}\">{heading}</h2>\n{html}");
    }
    let title = escape(
        &sources.files[0]
            .path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy(),
    );
    let summary = summary::lines(written, sources, written.least_k(grammar.lookahead), built);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <style>\n{}{}</style>\n</head>\n<body>\n<nav>\n{links}</nav>\n<main>\n<h1>{title}</h1>\n\
         {}{body}</main>\n</body>\n</html>\n",
        style(),
        include_str!("page.css"),
        findings::summary(&summary),
    )
}
