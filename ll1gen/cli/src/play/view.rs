//! What the panes show: the grammar's problems and rules, and the input's tree and errors.

use std::collections::BTreeSet;

use ll1gen::tooling::{Diagnostic, Grammar, Run, Span, printable};
use ll1gen_runtime::{Dynamic, Element, Error, Node};
use ll1gen_test::tooling::Parsers;
use serde_json::{Value, json};

use super::question::Question;
use super::stage::{Stage, entry_names};
use super::units::Units;

/// The most nodes and tokens that are sent, and the most characters of a token's text.
const MAX_ELEMENTS: usize = 5_000;
const MAX_EXCERPT: usize = 40;
/// The most errors of the input that are sent.
const MAX_ERRORS: usize = 200;

pub fn answer(
    stage: &Stage<'_>,
    parsers: &mut Result<Parsers<'_>, &'static str>,
    question: &Question,
) -> Value {
    let grammar = stage.written.map(|written| written.plain.grammar);
    let mut answer = json!({
        "problems": problems(stage.run),
        "starts": grammar.map(starts),
        "errors": [],
        "tree": null,
        "isFirstTree": false,
    });
    let parser = match parsers {
        Ok(parsers) => parsers.starting_at(question.start.as_deref()),
        Err(reason) => Err(reason.to_string()),
    };
    let note = parser.map(|mut parser| {
        let units = Units::of(&question.input);
        let (tree, errors) = parser.parse_recovering(&question.input);
        let (elements, is_whole) = elements(tree.root(), &units);
        let shown = errors.iter().take(MAX_ERRORS);
        answer["tree"] = elements;
        answer["errors"] = shown.map(|own| error(own, &units)).collect();
        answer["isFirstTree"] = stage.first_tree.is_some().into();
        let mut note = String::new();
        if !is_whole {
            note += &format!("Only the first {MAX_ELEMENTS} nodes and tokens are shown. ");
        }
        if errors.len() > MAX_ERRORS {
            note += &format!("Only the first {MAX_ERRORS} errors are marked.");
        }
        note
    });
    answer["note"] = note.unwrap_or_else(|reason| printable(&reason)).into();
    answer
}

/// The rules that an input can start at.
fn starts(grammar: &Grammar) -> Value {
    let entries = entry_names(grammar);
    let rules = grammar.rule_ids().map(|rule| &grammar.rules[rule]);
    let names = rules.filter(|rule| !rule.is_hidden).map(|rule| &rule.name);
    let others = BTreeSet::from_iter(names.filter(|name| !entries.contains(name)));
    json!({ "entries": entries, "others": others })
}

/// Only those in the grammar's own file have a span, or edits that the page can make.
fn problems(run: &Run) -> Value {
    let units = Units::of(&run.sources.files[0].text);
    let is_own = |span: Span| span.file == 0;
    let problem = |diagnostic: &Diagnostic| {
        let edits = diagnostic.edits.iter();
        let can_edit = edits.clone().all(|edit| is_own(edit.span));
        let edits = edits.filter(|_| can_edit);
        let edits =
            edits.map(|edit| units.located(edit.span.range(), json!({ "text": edit.text })));
        let span = diagnostic.span();
        let (line, column) = run.sources.locate(span);
        let place = match is_own(span) {
            true => format!("{line}:{column}"),
            false => format!("{}:{line}:{column}", run.sources.file(span).path.display()),
        };
        let problem = json!({
            "severity": diagnostic.severity.name(),
            "place": printable(&place),
            "message": printable(&diagnostic.message),
            "help": diagnostic.help.as_deref().unwrap_or_default(),
            "edits": Value::from_iter(edits),
        });
        if is_own(span) {
            units.located(span.range(), problem)
        } else {
            problem
        }
    };
    run.diagnostics.sorted().into_iter().map(problem).collect()
}

fn error(error: &Error<Dynamic>, units: &Units) -> Value {
    let described = json!({
        "severity": "error",
        "place": format!("{}:{}", error.line(), error.column()),
        "message": error.message().to_string(),
        "help": error.help().unwrap_or_default(),
        "edits": [],
    });
    units.located(error.focus(), described)
}

/// Each node before its children, and whether those are all.
fn elements(root: Node<'_, Dynamic>, units: &Units) -> (Value, bool) {
    let mut elements = vec![describe(Element::Node(root), None, 0, units)];
    let mut open = vec![root.labelled_children()];
    while let Some(siblings) = open.last_mut() {
        match siblings.next() {
            None => drop(open.pop()),
            Some(_) if elements.len() == MAX_ELEMENTS => return (elements.into(), false),
            Some((label, child)) => {
                elements.push(describe(child, label, open.len(), units));
                open.extend(child.as_node().map(|node| node.labelled_children()));
            }
        }
    }
    (elements.into(), true)
}

/// The text of a node is the name of its alternative.
fn describe(
    element: Element<'_, Dynamic>,
    label: Option<&str>,
    depth: usize,
    units: &Units,
) -> Value {
    let (kind, name, text) = match element {
        Element::Node(node) if node.is_error() => ("error", node.rule(), ""),
        Element::Node(node) => ("rule", node.rule(), node.alternative().unwrap_or_default()),
        Element::Token(token) if token.is_missing() => ("error", token.name(), "missing"),
        Element::Token(token) if token.text() == token.name() => ("literal", token.name(), ""),
        Element::Token(token) => ("token", token.name(), token.text()),
    };
    let mut excerpt = String::from_iter(text.chars().take(MAX_EXCERPT));
    if excerpt.len() < text.len() {
        excerpt.push('…');
    }
    let described = json!({
        "depth": depth,
        "kind": kind,
        "label": label.unwrap_or_default(),
        "name": printable(name),
        "text": printable(&excerpt),
    });
    units.located(element.span(), described)
}
