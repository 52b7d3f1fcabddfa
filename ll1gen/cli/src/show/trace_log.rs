//! A trace as rows of text.

use std::ops::Range;

use ll1gen::tooling::{Diagnostic, RuleId, Symbol};

use super::columns::{abridged, count};
use super::symbols::{Symbols, or_empty};
use crate::arguments::{Recovery, Side};
use crate::course::sentence::Sentence;
use crate::course::trace::{Edit, Input, Step, Traced, Tracer};

/// The most symbols that are shown of the stack and of the input.
const SHOWN: usize = 16;

pub struct Row {
    pub stack: String,
    pub input: String,
    pub action: String,
    /// Where the next token is; `None` at the end of input.
    pub next: Option<Range<usize>>,
}

pub struct Log<'a> {
    symbols: &'a Symbols<'a>,
    pub top: Side,
    most_steps: usize,
    pub rows: Vec<Row>,
    steps: Vec<Step>,
}

impl<'a> Log<'a> {
    pub fn new(symbols: &'a Symbols<'a>, top: Side, most_steps: usize) -> Self {
        Self {
            symbols,
            top,
            most_steps,
            rows: Vec::new(),
            steps: Vec::new(),
        }
    }

    /// Traces a sentence, and says which parser that was.
    pub fn record(
        &mut self,
        tracer: &Tracer<'_>,
        sentence: &Sentence,
    ) -> Result<String, Diagnostic> {
        let repairs = tracer.recovery == Some(Recovery::Repair);
        let traced = tracer.run(sentence, &mut |stack, input, step| {
            self.add(stack, input, step, repairs);
            self.steps.len() < self.most_steps
        })?;
        Ok(match traced {
            Traced::Predictive(k) => format!("the LL({k}) parser of the grammar as written"),
            Traced::UpToClash(k) => {
                format!("the LL({k}) table of the grammar as written, up to the first clash")
            }
            Traced::Real => "the real parser, since the grammar is not LL(k) as written; \
                             the stack holds the open rules"
                .to_string(),
        })
    }

    fn add(&mut self, stack: &[Symbol], input: &[Input], step: Step, repairs: bool) {
        let symbols = self.symbols;
        let from_top = stack.iter().rev().map(|&symbol| symbols.symbol(symbol));
        let mut stack = abridged(from_top.chain(["$"]), SHOWN);
        if self.top == Side::Right {
            stack.reverse();
        }
        let mut typed = input.iter().filter(|own| own.edit != Edit::Inserted);
        let names = typed.clone().map(|own| symbols.token(own.token));
        self.rows.push(Row {
            stack: stack.join(" "),
            input: abridged(names.chain(["$"]), SHOWN).join(" "),
            action: self.action(&step, repairs),
            next: typed.next().map(|own| own.span.clone()),
        });
        self.steps.push(step);
    }

    fn action(&self, step: &Step, repairs: bool) -> String {
        let symbols = self.symbols;
        match *step {
            Step::Expand(rule, index) => self.production(rule, index),
            Step::Clash(rule, ref indices) => {
                let choices = indices.iter().map(|&index| self.production(rule, index));
                format!("clash: {}", abridged(choices, SHOWN).join("  or  "))
            }
            Step::Match(token) => format!("match {}", symbols.token(token)),
            Step::Enter(rule) => format!("enter {}", symbols.rule(rule)),
            Step::Finish(rule, index) => format!("finish {}", self.production(rule, index)),
            Step::Leave(rule) => format!("leave {}", symbols.rule(rule)),
            Step::Accept => if self.errors() == 0 { "accept" } else { "end" }.to_string(),
            Step::Reject => "error".to_string(),
            Step::Skip(token) if repairs => format!("repair: delete {}", symbols.token(token)),
            Step::Insert(token) if repairs => format!("repair: insert {}", symbols.token(token)),
            Step::Skip(token) => format!("error: skip {}", symbols.token(token)),
            Step::Insert(token) => format!("error: insert {}", symbols.token(token)),
            Step::GiveUp(rule) => format!("error: synch, give up {}", symbols.rule(rule)),
        }
    }

    fn production(&self, rule: RuleId, index: usize) -> String {
        let body = abridged(self.symbols.right_side(rule, index), SHOWN).join(" ");
        format!("{} -> {}", self.symbols.rule(rule), or_empty(body))
    }

    pub fn is_accepted(&self) -> bool {
        self.steps.last() == Some(&Step::Accept) && self.errors() == 0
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

    pub fn totals(&self) -> String {
        let number = |test: fn(&&Step) -> bool| self.steps.iter().filter(test).count();
        let expansions = number(|step| matches!(step, Step::Expand(..) | Step::Finish(..)));
        let matches = number(|step| matches!(step, Step::Match(_)));
        let mut totals = vec![
            count(expansions, "expansion", "expansions"),
            count(matches, "match", "matches"),
        ];
        if self.errors() > 0 {
            totals.push(count(self.errors(), "error", "errors"));
        }
        if let Some(Step::Clash(..)) = self.steps.last() {
            totals.push("stopped at a clash".into());
        } else if self.steps.len() == self.most_steps {
            totals.push(format!("stopped at the limit of {} steps", self.most_steps));
        }
        totals.join(", ")
    }
}
