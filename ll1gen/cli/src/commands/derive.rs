//! `ll1gen derive`.

use std::io::{self, Write};

use ll1gen::tooling::{RuleId, Symbol, Written};

use super::sentence::Sentence;
use crate::arguments::{Derive, Drawing, Search};
use crate::console::{Console, Failure, Outcome};
use crate::course::earley::{self, Verdict};
use crate::course::search::{self, Fate, Order};
use crate::course::tree::Tree;
use crate::job::Job;
use crate::show::columns::{self, abridged, count};
use crate::show::derivation;
use crate::show::symbols::{Symbols, or_empty};

/// The most forms of a search that are listed, and the most symbols of each.
const FORMS: usize = 40;
const SYMBOLS: usize = 24;

pub fn run(arguments: &Derive, console: &mut Console<'_>) -> Outcome {
    let (mut job, mut grammar) = Job::open(console, &arguments.file, false)?;
    let entry = arguments.sentence.start.entry(&mut grammar)?;
    job.refuse_guards(&grammar, "derive")?;
    let written = Written::new(&grammar);
    let start = grammar.entries[entry];
    let sentence = Sentence::read(&mut job, &written, entry, &arguments.sentence.input)?;
    let symbols = Symbols::for_people(&written.plain);
    let parsed = sentence.parser(entry).map(|mut parser| {
        parser
            .parse(&sentence.text)
            .map(|tree| Tree::parsed(&grammar, &tree))
    });
    let is_text = arguments.format == Drawing::Text;
    let (trees, has_more) = match (arguments.search, parsed) {
        (Some(kind), parsed) => {
            let out = if is_text {
                &mut *job.console.out
            } else {
                &mut *job.console.err
            };
            let searcher = Searcher {
                written: &written,
                symbols: &symbols,
                start,
                budget: arguments.budget,
            };
            (
                vec![
                    searcher
                        .run(out, kind, &sentence, parsed.and_then(Result::ok))?
                        .ok_or(Failure::Rejected)?,
                ],
                false,
            )
        }
        (None, Some(parsed)) if !arguments.all => (
            vec![parsed.map_err(|error| sentence.reject(&mut job, &error))?],
            false,
        ),
        (None, _) => match earley::trees(
            &written,
            start,
            &sentence.tokens,
            if arguments.all {
                arguments.max_trees.into()
            } else {
                1
            },
        ) {
            Verdict::Trees(trees, has_more) => (trees, has_more),
            Verdict::Stuck(at) if at == sentence.tokens.len() => {
                return Err(sentence.reject_at(&mut job, at, "the input ends too soon"));
            }
            Verdict::Stuck(at) => {
                return Err(sentence.reject_at(&mut job, at, "no sentence goes on with this"));
            }
            Verdict::TooMuchWork => {
                return Err(sentence.reject_at(
                    &mut job,
                    0,
                    "finding the trees takes too many steps; try a shorter input",
                ));
            }
        },
    };
    let out = &mut *job.console.out;
    if !is_text {
        return Ok(derivation::write_dot(out, &trees, &symbols)?);
    }
    for (number, tree) in trees.iter().enumerate() {
        if arguments.all {
            writeln!(out, "tree {}", number + 1)?;
        }
        derivation::write_forms(out, tree, &symbols, arguments.rightmost)?;
        writeln!(out)?;
        derivation::write_tree(out, tree, &symbols)?;
        if arguments.all || has_more {
            writeln!(out)?;
        }
    }
    Ok(match (arguments.all, has_more) {
        (true, true) => writeln!(
            out,
            "the first {} of more",
            count(trees.len(), "tree", "trees")
        ),
        (true, false) => writeln!(out, "{}", count(trees.len(), "tree", "trees")),
        (false, true) => writeln!(out, "the sentence has other trees, which --all shows"),
        (false, false) => Ok(()),
    }?)
}

struct Searcher<'a> {
    written: &'a Written<'a>,
    symbols: &'a Symbols<'a>,
    start: RuleId,
    budget: usize,
}

impl Searcher<'_> {
    /// Shows the search beside the real parser's work, and returns the tree that it finds.
    fn run(
        &self,
        out: &mut dyn Write,
        kind: Search,
        sentence: &Sentence,
        parsed: Option<Tree>,
    ) -> io::Result<Option<Tree>> {
        let plain = &self.written.plain;
        let order = Order {
            is_depth_first: kind == Search::Dfs,
            is_leftmost: kind != Search::Bfs,
        };
        let (dead_end, dead_ends) = if order.is_depth_first {
            ("backtrack", "backtracks")
        } else {
            ("pruned", "pruned")
        };
        let mut rows = Vec::new();
        let outcome = search::search(
            plain,
            self.start,
            &sentence.tokens,
            order,
            self.budget,
            |form: &[Symbol], fate| {
                let remark = match fate {
                    Fate::Expanded => "",
                    Fate::DeadEnd => dead_end,
                    Fate::Found => "found",
                };
                if rows.len() < FORMS {
                    let form = or_empty(
                        abridged(
                            form.iter().map(|&symbol| self.symbols.symbol(symbol)),
                            SYMBOLS,
                        )
                        .join(" "),
                    );
                    rows.push(columns::row([&(rows.len() + 1).to_string(), &form, remark]));
                }
            },
        );
        rows.extend((outcome.visited > FORMS).then(|| columns::row(["…"])));
        columns::write(out, &rows, &[0])?;
        writeln!(
            out,
            "\nthe search visits {} ({})",
            count(outcome.visited, "form", "forms"),
            count(outcome.dead_ends, dead_end, dead_ends)
        )?;
        if let Some(tree) = parsed {
            writeln!(
                out,
                "the predictive parser takes {}, and never goes back",
                count(tree.0.len(), "step", "steps")
            )?;
        }
        let ending = match (
            &outcome.derivation,
            outcome.is_cut,
            self.written.left_recursion().first(),
        ) {
            (Some(_), ..) => String::new(),
            (None, false, _) => "no form is left: the input is no sentence".to_string(),
            (None, true, None) => "the search ran out of steps; --budget gives it more".to_string(),
            (None, true, Some(cycle)) => format!(
                "the search ran out of steps because of left recursion ({}):\nits forms grow and gain no leading token, so none can be pruned",
                ll1gen::tooling::printable(&plain.cycle_text(cycle))
            ),
        };
        writeln!(out, "{ending}")?;
        Ok(outcome
            .derivation
            .map(|steps| Tree::derived(plain, self.start, &steps)))
    }
}
