//! `ll1gen derive`.

use std::io::{self, Write};

use ll1gen::tooling::Written;

use super::sentence;
use crate::arguments::{Derive, Drawing, Search};
use crate::console::{Console, Failure, Outcome};
use crate::course::all_trees::{self, Verdict};
use crate::course::sentence::Sentence;
use crate::course::tree::Tree;
use crate::job::Job;
use crate::show::columns::count;
use crate::show::derivation;
use crate::show::search_tree::SearchTree;
use crate::show::symbols::Symbols;

pub fn run(arguments: &Derive, console: &mut Console<'_>) -> Outcome {
    let (mut job, mut grammar) = Job::open(console, &arguments.file, false)?;
    let entry = arguments.sentence.start.entry(&mut grammar)?;
    job.refuse_guards(&grammar, "derive")?;
    let written = Written::new(&grammar);
    let (sentence, built) = sentence::read(&mut job, &written, entry, &arguments.sentence.input)?;
    let parsed = built.as_ref().ok().map(|built| {
        let tree = built.parser(entry).parse(&sentence.text);
        tree.map(|tree| Tree::parsed(&grammar, &tree))
    });
    let command = DeriveCommand {
        arguments,
        written: &written,
        symbols: Symbols::for_people(&written.plain),
        sentence: &sentence,
    };
    let (trees, has_more) = match (arguments.search, parsed) {
        (Some(kind), parsed) => {
            return command.search(job.console, kind, parsed.and_then(Result::ok));
        }
        (None, Some(parsed)) if !arguments.all => (
            vec![parsed.map_err(|error| sentence.reject(&mut job, &error))?],
            false,
        ),
        (None, _) => command.find_trees(&mut job)?,
    };
    Ok(match arguments.format {
        Drawing::Text => command.write_text(job.console.out, &trees, has_more),
        Drawing::Dot => derivation::write_dot(job.console.out, &trees, &command.symbols, ""),
    }?)
}

struct DeriveCommand<'a> {
    arguments: &'a Derive,
    written: &'a Written<'a>,
    symbols: Symbols<'a>,
    sentence: &'a Sentence,
}

impl DeriveCommand<'_> {
    /// The trees that are asked for, and whether there are more.
    fn find_trees(&self, job: &mut Job<'_, '_>) -> Outcome<(Vec<Tree>, bool)> {
        let Sentence { tokens, entry, .. } = self.sentence;
        let start = self.written.plain.grammar.entries[*entry];
        let wanted = if self.arguments.all {
            self.arguments.max_trees.into()
        } else {
            1
        };
        let (at, message) = match all_trees::trees(self.written, start, tokens, wanted) {
            Verdict::Trees(trees, has_more) => return Ok((trees, has_more)),
            Verdict::Stuck(at) if at == tokens.len() => (at, "the input ends too soon"),
            Verdict::Stuck(at) => (at, "no sentence goes on with this"),
            Verdict::TooMuchWork => (
                0,
                "finding the trees takes too many steps; try a shorter input",
            ),
        };
        Err(self.sentence.reject_at(job, at, message))
    }

    /// Shows the search beside the real parser's work, and then the tree that it finds.
    fn search(&self, console: &mut Console<'_>, kind: Search, parsed: Option<Tree>) -> Outcome {
        let plain = &self.written.plain;
        let start = plain.grammar.entries[self.sentence.entry];
        let (tokens, budget) = (&self.sentence.tokens, self.arguments.budget);
        let search = SearchTree::new(&self.symbols, start, tokens, kind, budget);
        let is_text = self.arguments.format == Drawing::Text;
        let out = if is_text {
            &mut *console.out
        } else {
            &mut *console.err
        };
        search.write_text(out)?;
        writeln!(out, "\n{}", search.totals())?;
        if let Some(tree) = parsed {
            let steps = count(tree.0.len(), "step", "steps");
            writeln!(
                out,
                "the predictive parser takes {steps}, and never goes back"
            )?;
        }
        writeln!(out, "{}", search.failure(self.written))?;
        let derivation = search.outcome.derivation.iter();
        let trees = Vec::from_iter(derivation.map(|steps| Tree::derived(plain, start, steps)));
        match is_text {
            true => self.write_text(console.out, &trees, false),
            false => derivation::write_dot(console.out, &trees, &self.symbols, &search.dot()),
        }?;
        if trees.is_empty() {
            Err(Failure::Rejected)
        } else {
            Ok(())
        }
    }

    fn write_text(&self, out: &mut dyn Write, trees: &[Tree], has_more: bool) -> io::Result<()> {
        let Derive { all, rightmost, .. } = *self.arguments;
        for (number, tree) in trees.iter().enumerate() {
            if all {
                writeln!(out, "tree {}", number + 1)?;
            }
            derivation::write_forms(out, tree, &self.symbols, rightmost)?;
            writeln!(out)?;
            derivation::write_tree(out, tree, &self.symbols)?;
            if all || has_more {
                writeln!(out)?;
            }
        }
        let shown = count(trees.len(), "tree", "trees");
        match (all, has_more) {
            (true, true) => writeln!(out, "the first {shown} of more"),
            (true, false) => writeln!(out, "{shown}"),
            (false, true) => writeln!(out, "the sentence has other trees, which --all shows"),
            (false, false) => Ok(()),
        }
    }
}
