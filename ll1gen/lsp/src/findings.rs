//! Diagnostics and quick fixes as the protocol has them.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ll1gen::tooling::{Code, Diagnostic, Run, Span};
use serde_json::{Value, json};

use crate::protocol::capabilities::UNNECESSARY;
use crate::protocol::{Capabilities, Client, Edits, FixForm, Positions};

/// The command that makes a quick fix. Its one argument is a workspace edit.
pub const APPLY_FIX: &str = "ll1gen.applyFix";

/// A diagnostic, with what mends it.
pub struct Finding {
    pub span: Range<usize>,
    pub diagnostic: Value,
    /// A title, and the edits.
    pub fix: Option<(String, Edits)>,
}

/// The quick fixes of the findings that touch a request's range, or that the request lists.
pub fn actions<'f>(
    client: &Client,
    findings: impl Iterator<Item = &'f Finding>,
    span: &Range<usize>,
    params: &Value,
) -> Value {
    let context = &params["context"];
    let form = client.capabilities.fix_form();
    let Some(form) = form.filter(|_| wants_quick_fixes(context)) else {
        return json!([]);
    };
    let is_listed = |finding: &Finding| {
        let mut listed = context["diagnostics"].as_array().into_iter().flatten();
        listed.any(|own| own["range"] == finding.diagnostic["range"])
    };
    let touches =
        |finding: &Finding| finding.span.start <= span.end && span.start <= finding.span.end;
    let touching = findings.filter(|finding| touches(finding) || is_listed(finding));
    let actions = touching.filter_map(|finding| action(client, form, finding));
    actions.collect()
}

/// Kinds of action form a tree, and the empty kind is its root.
fn wants_quick_fixes(context: &Value) -> bool {
    let only = context["only"].as_array();
    only.is_none_or(|kinds| kinds.iter().any(|kind| kind == "quickfix" || kind == ""))
}

fn action(client: &Client, form: FixForm, finding: &Finding) -> Option<Value> {
    let (title, edits) = finding.fix.clone()?;
    let edit = client.workspace_edit(edits);
    if form == FixForm::Command {
        return Some(json!({ "title": title, "command": APPLY_FIX, "arguments": [edit] }));
    }
    let mut action = json!({
        "title": title,
        "kind": "quickfix",
        "diagnostics": [finding.diagnostic],
        "edit": edit,
    });
    if client.capabilities.has_preferred_fixes() {
        action["isPreferred"] = true.into();
    }
    Some(action)
}

/// What a run of the generator has to say, each with the path of its file.
pub fn of_run(
    run: &Run,
    capabilities: &Capabilities,
    address_of: &dyn Fn(&Path) -> String,
) -> Vec<(PathBuf, Finding)> {
    let files = &run.sources.files;
    let positions = Vec::from_iter(files.iter().map(|file| Positions::new(&file.text)));
    let addresses = Vec::from_iter(files.iter().map(|file| address_of(&file.path)));
    let range = |span: Span| positions[span.file as usize].range(span.range());
    let address = |span: Span| addresses[span.file as usize].clone();
    let finding = |diagnostic: &Diagnostic| {
        let span = diagnostic.span();
        let mut described = json!({
            "range": range(span),
            "severity": if diagnostic.is_error() { 1 } else { 2 },
            "code": diagnostic.code.name(),
            "source": "ll1gen",
            "message": message(diagnostic),
        });
        if capabilities.has_related_information() {
            let others = diagnostic.labels[1..].iter().map(|&(span, ref message)| {
                let location = json!({ "uri": address(span), "range": range(span) });
                json!({ "location": location, "message": message })
            });
            described["relatedInformation"] = others.collect();
        }
        let is_unused = diagnostic.code == Code::Unused && !diagnostic.is_error();
        if is_unused && capabilities.has_tag(UNNECESSARY) {
            described["tags"] = json!([UNNECESSARY]);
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
            fix: title.map(|title| (title, edits.collect())),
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
