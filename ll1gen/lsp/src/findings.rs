//! Diagnostics and quick fixes as the protocol has them.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ll1gen::tooling::{Code, Diagnostic, Run, Span};
use serde_json::{Map, Value, json};

use crate::protocol::Positions;

/// A diagnostic, with what mends it.
pub struct Finding {
    pub span: Range<usize>,
    pub diagnostic: Value,
    /// A title, and a workspace edit.
    pub fix: Option<(String, Value)>,
}

/// The quick fixes of the findings that touch a request's range, or that the request lists.
pub fn actions<'f>(
    findings: impl Iterator<Item = &'f Finding>,
    span: &Range<usize>,
    params: &Value,
) -> Value {
    let is_listed = |finding: &Finding| {
        let mut listed = params["context"]["diagnostics"]
            .as_array()
            .into_iter()
            .flatten();
        listed.any(|own| own["range"] == finding.diagnostic["range"])
    };
    let touches =
        |finding: &Finding| finding.span.start <= span.end && span.start <= finding.span.end;
    let touching = findings.filter(|finding| touches(finding) || is_listed(finding));
    let action = |finding: &Finding| {
        let (title, edit) = finding.fix.as_ref()?;
        Some(json!({
            "title": title,
            "kind": "quickfix",
            "diagnostics": [finding.diagnostic],
            "isPreferred": true,
            "edit": edit,
        }))
    };
    touching.filter_map(action).collect()
}

/// Edits, each with the address of its file, as one change.
pub fn workspace_edit(edits: impl IntoIterator<Item = (String, Value)>) -> Value {
    let mut changes = Map::new();
    for (address, edit) in edits {
        if let Value::Array(list) = changes.entry(address).or_insert(json!([])) {
            list.push(edit);
        }
    }
    json!({ "changes": changes })
}

/// What a run of the generator has to say, each with the path of its file.
pub fn of_run(run: &Run, address_of: &dyn Fn(&Path) -> String) -> Vec<(PathBuf, Finding)> {
    let files = &run.sources.files;
    let positions = Vec::from_iter(files.iter().map(|file| Positions::new(&file.text)));
    let addresses = Vec::from_iter(files.iter().map(|file| address_of(&file.path)));
    let range = |span: Span| positions[span.file as usize].range(span.range());
    let address = |span: Span| addresses[span.file as usize].clone();
    let finding = |diagnostic: &Diagnostic| {
        let others = diagnostic.labels[1..].iter().map(|&(span, ref message)| {
            json!({ "location": { "uri": address(span), "range": range(span) }, "message": message })
        });
        let span = diagnostic.span();
        let mut described = json!({
            "range": range(span),
            "severity": if diagnostic.is_error() { 1 } else { 2 },
            "code": diagnostic.code.name(),
            "source": "ll1gen",
            "message": message(diagnostic),
            "relatedInformation": Value::from_iter(others),
        });
        if diagnostic.code == Code::Unused && !diagnostic.is_error() {
            // The tag of unnecessary code, which editors fade.
            described["tags"] = json!([1]);
        }
        let edits = diagnostic.edits.iter().map(|edit| {
            (
                address(edit.span),
                json!({ "range": range(edit.span), "newText": edit.text }),
            )
        });
        let title = diagnostic.help.as_ref().filter(|_| edits.len() > 0);
        let title = title.map(|help| Vec::from_iter(help.split_whitespace()).join(" "));
        let finding = Finding {
            span: span.range(),
            diagnostic: described,
            fix: title.map(|title| (title, workspace_edit(edits))),
        };
        (run.sources.file(span).path.clone(), finding)
    };
    run.diagnostics.sorted().into_iter().map(finding).collect()
}

/// The notes hold a conflict's examples.
fn message(diagnostic: &Diagnostic) -> String {
    let here = Some(&diagnostic.labels[0].1).filter(|label| !label.is_empty());
    let lines = [&diagnostic.message]
        .into_iter()
        .chain(here)
        .chain(&diagnostic.notes);
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    Vec::from_iter(lines.cloned().chain(help)).join("\n")
}
