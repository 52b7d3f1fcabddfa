//! `ll1gen trace`.

use ll1gen::tooling::{Lookahead, Options, Symbol, TokenId, Written};
use ll1gen_runtime::internal::Dynamic;
use ll1gen_runtime::{Event, Strategy, Tree};
use serde_json::json;

use super::sentence::Sentence;
use crate::arguments::Trace;
use crate::console::{Console, Failure, Outcome};
use crate::course::trace::{self, Edit, Step};
use crate::job::Job;
use crate::show::columns::{self, abridged, count};
use crate::show::symbols::Symbols;

/// The most symbols that are shown of the stack and of the input, and the most steps.
const SHOWN: usize = 16;
const MAX_STEPS: usize = 100_000;

pub fn run(arguments: &Trace, console: &mut Console<'_>) -> Outcome {
    let options = Options {
        lookahead: arguments.k.map(|k| Lookahead::Tokens(k.into())),
        ..Options::default()
    };
    let (mut job, grammar) = Job::begin(
        console,
        &arguments.file,
        options,
        arguments.output.is_json(),
    )?;
    let mut grammar = job.require(grammar)?;
    let entry = arguments.sentence.start.entry(&mut grammar)?;
    let written = Written::new(&grammar);
    let sentence = Sentence::read(&mut job, &written, entry, &arguments.sentence.input)?;
    let mut log = Log {
        symbols: Symbols::for_people(&written.plain),
        rows: Vec::new(),
        steps: Vec::new(),
    };
    let mut tokens: Vec<_> = sentence
        .tokens
        .iter()
        .map(|&token| (token, Edit::Kept))
        .collect();
    if arguments.recover && grammar.spacings > 1 {
        job.refuse_guards(&grammar, "trace --recover")?;
    }
    let predictor = written
        .predictor(grammar.lookahead)
        .filter(|_| grammar.first_guard.is_none());
    let heading = if let Some(predictor) = predictor {
        let observe = &mut |stack: &[Symbol], at, step| log.add(stack, &tokens[at..], step);
        trace::predictive(
            &written,
            &predictor,
            grammar.entries[entry],
            &sentence.tokens,
            arguments.recover,
            observe,
        );
        format!("the LL({}) parser of the grammar as written", predictor.k())
    } else {
        let built = sentence.built.as_ref().map_err(|diagnostics| {
            job.run.diagnostics.clone_from(diagnostics);
            job.reject(None)
        })?;
        if let Some(parser) = sentence.parser(entry).filter(|_| arguments.recover) {
            tokens = edited(
                &parser
                    .strategy(Strategy::Panic)
                    .parse_recovering(&sentence.text)
                    .0,
            );
        }
        let kept = tokens.iter().filter(|(_, edit)| *edit != Edit::Skipped);
        let mut columns: Vec<_> = kept.map(|&(token, _)| token).collect();
        if !arguments.recover {
            columns = built.columns(&sentence.text, &columns, &sentence.spans);
        }
        trace::real(
            built.walk(entry, &columns),
            &tokens,
            &mut |stack, at, step| log.add(stack, &tokens[at..], step),
        );
        "the real parser, since the grammar is not LL(k) as written; the stack holds the open rules"
            .to_string()
    };
    let is_accepted = log.steps.last() == Some(&Step::Accept) && log.errors() == 0;
    if job.is_json {
        let steps: Vec<_> = log
            .rows
            .iter()
            .map(|row| json!({ "stack": row[0], "input": row[1], "action": row[2] }))
            .collect();
        writeln!(
            job.console.out,
            "{}",
            json!({ "ok": is_accepted, "parser": heading, "steps": steps })
        )?;
        return if is_accepted {
            Ok(())
        } else {
            Err(Failure::Rejected)
        };
    }
    writeln!(job.console.out, "{heading}\n")?;
    log.rows
        .insert(0, columns::row(["stack", "input", "action"]));
    columns::write(job.console.out, &log.rows, &[0, 1])?;
    writeln!(job.console.out, "\n{}", log.totals())?;
    match sentence
        .parser(entry)
        .and_then(|mut parser| parser.validate(&sentence.text).err())
    {
        Some(error) if !arguments.recover => Err(sentence.reject(&mut job, &error)),
        None if is_accepted => Ok(()),
        _ => Err(Failure::Rejected),
    }
}

/// The tokens of a recovered tree, with what recovery did to each.
fn edited(tree: &Tree<'_, Dynamic>) -> Vec<(TokenId, Edit)> {
    let (mut tokens, mut edit) = (Vec::new(), Edit::Kept);
    for event in tree.walk() {
        match event {
            Event::Enter(node) if node.is_error() => edit = Edit::Skipped,
            Event::Token(token) => tokens.push((
                TokenId(token.kind().into()),
                if token.is_missing() {
                    Edit::Inserted
                } else {
                    edit
                },
            )),
            _ => edit = Edit::Kept,
        }
    }
    tokens
}

struct Log<'a> {
    symbols: Symbols<'a>,
    rows: Vec<Vec<String>>,
    steps: Vec<Step>,
}

impl Log<'_> {
    fn add(&mut self, stack: &[Symbol], input: &[(TokenId, Edit)], step: Step) -> bool {
        let symbols = &self.symbols;
        let stack = stack.iter().rev().map(|&symbol| symbols.symbol(symbol));
        let input = input
            .iter()
            .filter(|token| token.1 != Edit::Inserted)
            .map(|token| symbols.token(token.0));
        let production = |rule, index| {
            format!(
                "{} -> {}",
                symbols.rule(rule),
                crate::show::symbols::or_empty(
                    abridged(symbols.right_side(rule, index), SHOWN).join(" ")
                )
            )
        };
        let action = match step {
            Step::Expand(rule, index) => production(rule, index),
            Step::Match(token) => format!("match {}", symbols.token(token)),
            Step::Enter(rule) => format!("enter {}", symbols.rule(rule)),
            Step::Finish(rule, index) => format!("finish {}", production(rule, index)),
            Step::Leave(rule) => format!("leave {}", symbols.rule(rule)),
            Step::Accept => if self.errors() == 0 { "accept" } else { "end" }.to_string(),
            Step::Reject => "error".to_string(),
            Step::Skip(token) => format!("error: skip {}", symbols.token(token)),
            Step::Insert(token) => format!("error: insert {}", symbols.token(token)),
            Step::GiveUp(rule) => format!("error: synch, give up {}", symbols.rule(rule)),
        };
        self.rows.push(vec![
            abridged(stack.chain(["$"]), SHOWN).join(" "),
            abridged(input.chain(["$"]), SHOWN).join(" "),
            action,
        ]);
        self.steps.push(step);
        self.steps.len() < MAX_STEPS
    }

    /// Recovery steps with no match between them are one error.
    fn errors(&self) -> usize {
        let is_error = |step: &Step| {
            matches!(
                step,
                Step::Reject | Step::Skip(_) | Step::Insert(_) | Step::GiveUp(_)
            )
        };
        self.steps
            .split(|step| matches!(step, Step::Match(_)))
            .filter(|between| between.iter().any(is_error))
            .count()
    }

    fn totals(&self) -> String {
        let number = |test: fn(&&Step) -> bool| self.steps.iter().filter(test).count();
        let mut totals = vec![
            count(
                number(|step| matches!(step, Step::Expand(..) | Step::Finish(..))),
                "expansion",
                "expansions",
            ),
            count(
                number(|step| matches!(step, Step::Match(_))),
                "match",
                "matches",
            ),
        ];
        totals.extend((self.errors() > 0).then(|| count(self.errors(), "error", "errors")));
        totals.extend(
            (self.steps.len() == MAX_STEPS)
                .then(|| format!("stopped at the limit of {MAX_STEPS} steps")),
        );
        totals.join(", ")
    }
}
