//! `ll1gen transform`.

use std::collections::BTreeSet;

use ll1gen::tooling::{Code, Diagnostic, Run, Written, files, printable};

use crate::arguments::Transform;
use crate::console::{Console, Failure, Outcome};
use crate::course::rewrite::Rewriter;
use crate::course::table::LlTable;
use crate::job::Job;
use crate::show::columns::abridged;

pub fn run(arguments: &Transform, console: &mut Console<'_>) -> Outcome {
    let (mut job, grammar) = Job::open(console, &arguments.file, false)?;
    job.refuse_guards(&grammar, "transform")?;
    let unsupported = |span| {
        Err(Diagnostic::new(
            Code::Unsupported,
            span,
            "`transform` cannot take flags",
        ))
    };
    job.check(
        grammar
            .flags
            .first()
            .map(|flag| flag.span)
            .map_or(Ok(()), unsupported),
    )?;
    let written = Written::new(&grammar);
    job.run.check_sentences(&written);
    job.require(Some(()))?;
    // Fragments and templates have names too, which the grammar no longer knows.
    let words = job.run.sources.files.iter().flat_map(|file| {
        file.text
            .split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'')
    });
    let mut rewriter = Rewriter::new(
        &written,
        words.filter(|word| word.ends_with('\'')).map(String::from),
    );
    let does_all =
        arguments.substitute.is_empty() && !arguments.left_recursion && !arguments.factor;
    for name in &arguments.substitute {
        let rule = grammar.rule_named(name).map_err(Failure::Usage)?;
        job.check(rewriter.substitute(rule))?;
    }
    if arguments.left_recursion || does_all {
        job.check(rewriter.remove_left_recursion())?;
    }
    if arguments.factor || does_all {
        job.check(rewriter.factor())?;
    }
    let text = job.check(rewriter.finish(&job.run.sources.files[0].text))?;
    for (number, (what, rules)) in rewriter
        .steps
        .iter()
        .enumerate()
        .filter(|_| arguments.steps)
    {
        writeln!(job.console.out, "// {}. {}", number + 1, printable(what))?;
        rules
            .iter()
            .try_for_each(|rule| writeln!(job.console.out, "//      {}", printable(rule)))?;
    }
    job.console.write(None, &text)?;
    let remaining = remaining(&job.run, text);
    job.console
        .tell(&format!("note: {}\n", printable(&remaining)));
    Ok(())
}

/// What keeps the new grammar from being LL(1), found by reading it as any other.
fn remaining(before: &Run, text: String) -> String {
    let mut run = Run::new(before.options);
    let path = &before.sources.files[0].path;
    let Some(grammar) = run
        .read(path, (path.clone(), text.into()), &files::read)
        .filter(|_| run.is_clean())
    else {
        return "the result has errors, which `ll1gen check` will show".to_string();
    };
    let written = Written::new(&grammar);
    if let Some(cycle) = written.left_recursion().first() {
        return format!(
            "left recursion remains: {}",
            written.plain.cycle_text(cycle)
        );
    }
    let cells = LlTable::new(&written, 1)
        .into_iter()
        .flat_map(|table| table.cells)
        .filter(|(_, productions)| productions.len() > 1);
    let clashes: BTreeSet<_> = cells
        .map(|((rule, word), _)| (written.plain.rules[rule].owner, word[0]))
        .collect();
    let places = clashes.iter().map(|&(rule, token)| {
        format!(
            "in {} at {}",
            grammar.rules[rule].name,
            grammar.token_words(token)
        )
    });
    match (
        abridged(places, 10).join(", "),
        written.least_k(grammar.lookahead),
    ) {
        (_, Some(1)) => "no conflicts remain: the result is LL(1)".to_string(),
        (places, Some(k)) => {
            format!("LL(1) conflicts remain {places}; the result is strong LL({k})")
        }
        (places, None) => format!("LL(1) conflicts remain {places}"),
    }
}
