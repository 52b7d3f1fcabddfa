//! `ll1gen compare`.

use std::path::Path;

use ll1gen::tooling::printable;
use serde_json::{Value, json};

use crate::arguments::{Compare, GrammarFile};
use crate::compare::{Comparison, Contrast, Findings, Subject, compare};
use crate::console::{Console, Failure, Outcome};
use crate::job::Job;
use crate::show::example;

const UNCONFIRMED: &str = "this difference may not be real: only one grammar derives these tokens, but `parse` gives \
                           their text the same verdict with both, and no better example was found";

pub fn run(arguments: &Compare, console: &mut Console<'_>) -> Outcome {
    let first = open(arguments, &arguments.first, console)?;
    let second = open(arguments, &arguments.second, console)?;
    let subjects = [&first, &second];
    let too_many = || {
        Failure::Usage("the tokens of these grammars overlap in too many ways to be matched".into())
    };
    let Findings {
        mut sentences,
        mut trees,
        caveats: mut notes,
    } = compare(subjects, arguments.max_length, arguments.trees).ok_or_else(too_many)?;
    if !notes.is_empty() {
        // What has a caveat is no proof.
        sentences.is_complete = false;
        trees.iter_mut().for_each(|own| own.is_complete = false);
    }
    let last = trees.as_ref().unwrap_or(&sentences);
    match &last.difference {
        Some(difference) => notes.extend((!difference.is_confirmed).then(|| UNCONFIRMED.into())),
        None => notes.extend(omissions(arguments, subjects, last)),
    }

    let names = subjects.map(|own| own.name.as_str());
    let printed = if arguments.output.is_json() {
        writeln!(
            console.out,
            "{}",
            to_json(names, &sentences, trees.as_ref(), &notes)
        )
    } else {
        let mut text = describe(names, &sentences, "sentences");
        text.extend(
            trees
                .as_ref()
                .map(|trees| describe(names, trees, "groupings")),
        );
        text.extend(
            notes
                .iter()
                .map(|note| format!("note: {}\n", printable(note))),
        );
        console.out.write_all(text.as_bytes())
    };
    match last.difference {
        Some(_) => Err(Failure::Rejected),
        None => Ok(printed?),
    }
}

/// What the user may think was compared, and was not.
fn omissions(arguments: &Compare, subjects: [&Subject; 2], comparison: &Comparison) -> Vec<String> {
    let mut omissions = Vec::new();
    let has_other_entries = subjects.iter().any(|own| own.grammar.entries.len() > 1);
    if has_other_entries && arguments.start.start.is_none() {
        omissions.push("only the first entry point was compared; `--start` chooses another".into());
    }
    if let Some(length) = arguments
        .max_length
        .filter(|&own| Some(own) > comparison.checked_length)
    {
        omissions.push(format!(
            "the budget ran out before all sentences of {} were tried",
            tokens(length)
        ));
    }
    omissions
}

fn open(arguments: &Compare, path: &Path, console: &mut Console<'_>) -> Outcome<Subject> {
    let file = GrammarFile {
        grammar: path.into(),
        overrides: arguments.overrides,
    };
    let (mut job, mut grammar) = Job::open(console, &file, arguments.output.is_json())?;
    let entry = arguments
        .start
        .entry(&mut grammar)
        .map_err(|failure| match failure {
            Failure::Usage(message) => Failure::Usage(format!("{}: {message}", path.display())),
            other => other,
        })?;
    let scanner = job.run.lexer(&grammar);
    let scanner = job.require(scanner)?;
    job.draw_diagnostics();
    let name = path.to_string_lossy().into();
    Ok(Subject::new(name, &job.run, grammar, scanner, entry))
}

fn tokens(count: usize) -> String {
    format!("{count} token{}", if count == 1 { "" } else { "s" })
}

/// `aspect` is what was compared, in the plural.
fn describe(names: [&str; 2], comparison: &Comparison, aspect: &str) -> String {
    let agreement = comparison
        .checked_length
        .map(|length| match comparison.is_complete {
            true => format!("the {aspect} are the same at any length"),
            false => format!("the {aspect} are the same up to {}", tokens(length)),
        });
    let Some(difference) = &comparison.difference else {
        let agreement = agreement
            .unwrap_or_else(|| format!("the {aspect} could not be compared in full at any length"));
        return match comparison.samples {
            0 => format!("{agreement}\n"),
            count => format!(
                "{agreement}, and in {count} longer samples; other sentences may still differ\n"
            ),
        };
    };
    let length = tokens(difference.letters.len());
    let mut text = match &difference.contrast {
        Contrast::OnlyIn(side) => {
            let (name, text) = (printable(names[*side]), example::block(&difference.text));
            format!("only {name} has this sentence of {length}:\n{text}")
        }
        Contrast::Groupings(groupings) => {
            let lines = names
                .iter()
                .zip(groupings)
                .map(|(name, own)| format!("    {own}    in {}\n", printable(name)));
            format!(
                "this sentence of {length} is grouped differently:\n{}",
                String::from_iter(lines)
            )
        }
    };
    match agreement {
        _ if comparison.is_shortest() => text += "no shorter sentence shows a difference\n",
        Some(agreement) => text += &format!("there may be a shorter one; {agreement}\n"),
        None => text += "there may be a shorter one\n",
    }
    text
}

fn to_json(
    names: [&str; 2],
    sentences: &Comparison,
    trees: Option<&Comparison>,
    notes: &[String],
) -> Value {
    let last = trees.unwrap_or(sentences);
    let difference = last.difference.as_ref();
    let (only_in, groupings) = match difference.map(|own| &own.contrast) {
        Some(Contrast::OnlyIn(side)) => (Some(names[*side]), None),
        Some(Contrast::Groupings(groupings)) => (None, Some(groupings)),
        None => (None, None),
    };
    json!({
        "same": difference.is_none(),
        "checked_length": last.checked_length,
        "only_in": only_in,
        "example": difference.map(|own| &own.text),
        "shortest": last.is_shortest(),
        "proved": last.is_complete,
        "samples": last.samples,
        "groupings": groupings,
        "notes": notes,
    })
}
