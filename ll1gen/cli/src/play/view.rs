//! The answer to a question: the grammar's problems, the input's tree and errors, and one panel.

use std::ops::Range;

use ll1gen::tooling::{Diagnostic, Run, Span, printable};
use ll1gen_runtime::{Dynamic, Error, Event, Tree};
use serde_json::{Value, json};

use super::panels::{self, Content};
use super::question::Question;
use super::stage::Stage;

/// The most nodes and tokens that are sent, and the most characters of a token's text.
const MAX_ELEMENTS: usize = 5_000;
const MAX_EXCERPT: usize = 40;

/// For each byte of a text, its offset as a script counts: in UTF-16.
struct Units(Vec<u32>);

impl Units {
    fn of(text: &str) -> Self {
        let mut units = Vec::with_capacity(text.len() + 1);
        let mut count = 0;
        for character in text.chars() {
            units.extend(std::iter::repeat_n(count, character.len_utf8()));
            count += character.len_utf16() as u32;
        }
        units.push(count);
        Self(units)
    }

    /// A JSON object with a span added to it.
    fn located(&self, span: Range<usize>, mut object: Value) -> Value {
        let last = self.0.len() - 1;
        object["start"] = self.0[span.start.min(last)].into();
        object["end"] = self.0[span.end.min(last)].into();
        object
    }
}

pub fn answer(stage: &Stage<'_>, question: &Question) -> Value {
    let grammar = stage.written.map(|written| written.plain.grammar);
    let entries = grammar.into_iter().flat_map(|grammar| {
        grammar
            .entries
            .iter()
            .map(|&rule| grammar.rules[rule].name.as_str())
    });
    let entries = Vec::from_iter(entries);
    let entry = Some(question.entry)
        .filter(|&index| index < entries.len())
        .unwrap_or(0);
    let units = Units::of(&question.input);
    let mut answer = json!({
        "problems": problems(stage.run),
        "entries": entries,
        "errors": [],
        "tree": [],
        "note": "There is no tree until the grammar builds.",
    });
    match (&stage.built, &stage.scanner) {
        (Some(built), Some(_)) => {
            let (tree, errors) = built.parser(entry).parse_recovering(&question.input);
            let (elements, is_whole) = elements(&tree, &units);
            answer["tree"] = elements;
            answer["errors"] = errors.iter().map(|own| error(own, &units)).collect();
            answer["note"] = match is_whole {
                true => String::new(),
                false => format!("Only the first {MAX_ELEMENTS} nodes and tokens are shown."),
            }
            .into();
        }
        (Some(_), None) => {
            answer["note"] =
                "A token has no pattern, so only your own lexer can read a text.".into()
        }
        (None, _) => {}
    }
    if let Some(panel) = &question.panel {
        let Content { html, steps } = panels::show(stage, panel, &question.input, entry);
        let end = question.input.len();
        let steps = steps.into_iter().map(|row| {
            let texts = json!({ "stack": row.stack, "input": row.input, "action": row.action });
            units.located(row.next.unwrap_or(end..end), texts)
        });
        answer["panel"] = json!({ "html": html, "steps": Value::from_iter(steps) });
    }
    answer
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
        let (line, _) = run.sources.locate(span);
        let place = match is_own(span) {
            true => format!("line {line}"),
            false => format!("{}:{line}", run.sources.file(span).path.display()),
        };
        let problem = json!({
            "severity": diagnostic.severity.name(),
            "message": printable(&format!("{place}: {}", diagnostic.message)),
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
        "message": format!("line {}: {}", error.line(), error.message()),
        "help": error.help().unwrap_or_default(),
        "edits": [],
    });
    units.located(error.focus(), described)
}

/// Each node before its children, and whether those are all.
fn elements(tree: &Tree<'_, Dynamic>, units: &Units) -> (Value, bool) {
    let mut elements = Vec::new();
    let mut depth = 0;
    for event in tree.walk() {
        let (span, kind, label, text) = match event {
            Event::Leave(_) => {
                depth -= 1;
                continue;
            }
            _ if elements.len() == MAX_ELEMENTS => return (elements.into(), false),
            Event::Enter(node) => {
                let kind = if node.is_error() { "error" } else { "rule" };
                (
                    node.span(),
                    kind,
                    node.rule(),
                    node.alternative().unwrap_or_default(),
                )
            }
            Event::Token(token) if token.is_missing() => {
                (token.span(), "error", token.name(), "missing")
            }
            Event::Token(token) => {
                let text = Some(token.text()).filter(|&text| text != token.name());
                (
                    token.span(),
                    "token",
                    token.name(),
                    text.unwrap_or_default(),
                )
            }
        };
        let text = printable(&String::from_iter(text.chars().take(MAX_EXCERPT)));
        let element =
            json!({ "depth": depth, "kind": kind, "label": printable(label), "text": text });
        elements.push(units.located(span, element));
        depth += usize::from(matches!(event, Event::Enter(_)));
    }
    (elements.into(), true)
}
