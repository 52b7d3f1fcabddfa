//! A parser's steps, one by one: the predictive parser of the grammar as written, or the real one.

use std::cell::OnceCell;
use std::ops::Range;

use ll1gen::tooling::{
    Built, Diagnostic, Predictor, RuleId, Symbol, TokenId, Walk, WalkStep, Written,
};
use ll1gen_runtime::{Event, Strategy};

use super::sentence::Sentence;
use super::table::LlTable;
use crate::arguments::Recovery;

#[derive(Clone, PartialEq, Eq)]
pub enum Step {
    Expand(RuleId, usize),
    /// The table has several productions here, so this is the last step.
    Clash(RuleId, Vec<usize>),
    Match(TokenId),
    Enter(RuleId),
    /// An alternative has ended, and its node is made.
    Finish(RuleId, usize),
    Leave(RuleId),
    Accept,
    Reject,
    Skip(TokenId),
    Insert(TokenId),
    GiveUp(RuleId),
}

/// A token of the input, or one that recovery puts in.
pub struct Input {
    pub token: TokenId,
    pub edit: Edit,
    pub span: Range<usize>,
}

/// What recovery did with a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edit {
    Kept,
    Skipped,
    Inserted,
}

/// Which parser is traced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Traced {
    /// The predictive parser of a grammar that is LL(k) as written, with this k.
    Predictive(usize),
    /// The LL(k) table, which may have clashes.
    UpToClash(usize),
    Real,
}

pub struct Tracer<'a> {
    written: &'a Written<'a>,
    built: Option<&'a Built>,
    pub recovery: Option<Recovery>,
    /// Whether the table is run even if more lookahead, or the real parser, would get past its clashes.
    is_as_written: bool,
    /// The lookahead of a table with clashes.
    k: usize,
    /// The predictive parser, if the grammar is LL(k) as written. It is costly, so it is made on first use.
    predictor: OnceCell<Option<Predictor<'a>>>,
}

/// Why a trace would not be true to the grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    /// Recovery was asked for, and the grammar has guards on spacing.
    RecoveryWithSpacing,
    /// The table as written was asked for, and the grammar has guards.
    GuardsAsWritten,
    /// The grammar has guards, and does not build.
    GuardsWithoutParser,
    /// Repairs were asked for, and the grammar does not build.
    RepairsWithoutParser,
}

impl Obstacle {
    pub fn message(self) -> &'static str {
        match self {
            Self::RecoveryWithSpacing => "A trace with recovery cannot take guards on spacing.",
            Self::GuardsAsWritten | Self::GuardsWithoutParser => {
                "Only the real parser can take guards."
            }
            Self::RepairsWithoutParser => "Repairs need a grammar that builds.",
        }
    }
}

/// A callback for each step. It gets the stack with its top last, the input that is left, and the step. It returns
/// false to stop the parser.
pub type Observer<'a> = &'a mut dyn FnMut(&[Symbol], &[Input], Step) -> bool;

/// Like an [`Observer`], for a parser that does not see the tokens which recovery skips. In place of the input, it
/// gets the number of tokens that the parser has taken.
type Watcher<'a> = &'a mut dyn FnMut(&[Symbol], usize, Step) -> bool;

/// The productions that a rule can expand to before some tokens.
type Chooser<'a> = &'a dyn Fn(RuleId, &[TokenId]) -> Vec<usize>;

impl<'a> Tracer<'a> {
    pub fn new(
        written: &'a Written<'a>,
        built: Option<&'a Built>,
        recovery: Option<Recovery>,
        is_as_written: bool,
        k: usize,
    ) -> Self {
        Self {
            written,
            built,
            recovery,
            is_as_written,
            k,
            predictor: OnceCell::new(),
        }
    }

    /// Why this trace cannot be made, if there is a reason. Ask before calling [`Self::run`].
    pub fn obstacle(&self) -> Option<Obstacle> {
        let grammar = self.written.plain.grammar;
        let has_guards = grammar.first_guard.is_some();
        if self.recovery.is_some() && grammar.spacings > 1 {
            Some(Obstacle::RecoveryWithSpacing)
        } else if has_guards && self.is_as_written {
            Some(Obstacle::GuardsAsWritten)
        } else if has_guards && self.built.is_none() {
            Some(Obstacle::GuardsWithoutParser)
        } else if self.recovery == Some(Recovery::Repair) && self.built.is_none() {
            Some(Obstacle::RepairsWithoutParser)
        } else {
            None
        }
    }

    /// The predictive parser, if the grammar is LL(k) as written.
    pub fn predictor(&self) -> Option<&Predictor<'a>> {
        let make = || self.written.predictor(self.written.plain.grammar.lookahead);
        self.predictor.get_or_init(make).as_ref()
    }

    /// Traces a sentence. It fails if it needs the LL(k) table, and that table is too large.
    pub fn run(&self, sentence: &Sentence, observe: Observer<'_>) -> Result<Traced, Diagnostic> {
        let may_predict = self.written.plain.grammar.first_guard.is_none() && !self.is_as_written;
        if may_predict && let Some(predictor) = self.predictor() {
            let choose = |rule, tokens: &[TokenId]| Vec::from_iter(predictor.choose(rule, tokens));
            self.predictive(&choose, sentence, observe);
            return Ok(Traced::Predictive(predictor.k()));
        }
        if let Some(built) = self.built.filter(|_| !self.is_as_written) {
            self.real(built, sentence, observe);
            return Ok(Traced::Real);
        }
        let table = LlTable::new(self.written, self.k)?;
        let choose = |rule, tokens: &[TokenId]| {
            let word = tokens.iter().copied().chain([TokenId::END]).take(self.k);
            table
                .cells
                .get(&(rule, word.collect()))
                .cloned()
                .unwrap_or_default()
        };
        self.predictive(&choose, sentence, observe);
        Ok(Traced::UpToClash(self.k))
    }

    /// Traces the predictive parser. It has a panic mode of its own, but takes its repairs from the real parser.
    fn predictive(&self, choose: Chooser<'_>, sentence: &Sentence, observe: Observer<'_>) {
        let repairs = self.recovery.filter(|&own| own == Recovery::Repair);
        let input = self.input(sentence, repairs);
        let start = self.written.plain.grammar.entries[sentence.entry];
        let panics = self.recovery == Some(Recovery::Panic);
        with_edits(&input, observe, |tokens, watch| {
            predictive(self.written, choose, start, tokens, panics, watch);
        });
    }

    fn real(&self, built: &Built, sentence: &Sentence, observe: Observer<'_>) {
        let input = self.input(sentence, self.recovery);
        with_edits(&input, observe, |tokens, watch| {
            let columns = match self.recovery {
                None => &built.columns(&sentence.text, tokens, &sentence.spans),
                Some(_) => tokens,
            };
            real(built.walk(sentence.entry, columns), watch);
        });
    }

    /// The tokens of a sentence, with what the real parser's recovery does to each.
    fn input(&self, sentence: &Sentence, recovery: Option<Recovery>) -> Vec<Input> {
        let Some((built, recovery)) = self.built.zip(recovery) else {
            let kept = |(&token, span): (_, &Range<usize>)| Input {
                token,
                edit: Edit::Kept,
                span: span.clone(),
            };
            return sentence
                .tokens
                .iter()
                .zip(&sentence.spans)
                .map(kept)
                .collect();
        };
        let mut parser = built.parser(sentence.entry).strategy(match recovery {
            Recovery::Panic => Strategy::Panic,
            Recovery::Repair => Strategy::Repair,
        });
        let (mut input, mut edit) = (Vec::new(), Edit::Kept);
        for event in parser.parse_recovering(&sentence.text).0.walk() {
            match event {
                Event::Enter(node) if node.is_error() => edit = Edit::Skipped,
                Event::Token(token) => input.push(Input {
                    token: TokenId(token.kind().into()),
                    edit: if token.is_missing() {
                        Edit::Inserted
                    } else {
                        edit
                    },
                    span: token.span(),
                }),
                _ => edit = Edit::Kept,
            }
        }
        input
    }
}

/// Runs a parser on the input as recovery has left it, and shows the edits as steps of their own.
fn with_edits(input: &[Input], observe: Observer<'_>, parse: impl FnOnce(&[TokenId], Watcher<'_>)) {
    let seen = (0..input.len()).filter(|&at| input[at].edit != Edit::Skipped);
    let seen = Vec::from_iter(seen);
    let tokens = Vec::from_iter(seen.iter().map(|&at| input[at].token));
    let mut shown = 0;
    parse(&tokens, &mut |stack, taken, step| {
        let next = seen.get(taken).copied().unwrap_or(input.len());
        for at in std::mem::replace(&mut shown, next)..next {
            let skip = Step::Skip(input[at].token);
            if input[at].edit == Edit::Skipped && !observe(stack, &input[at..], skip) {
                return false;
            }
        }
        let step = match step {
            Step::Match(token) if input[next].edit == Edit::Inserted => Step::Insert(token),
            other => other,
        };
        observe(stack, &input[next..], step)
    });
}

/// The classic table-driven parser. In panic mode, a rule is given up at a token that can follow it.
fn predictive(
    written: &Written<'_>,
    choose: Chooser<'_>,
    start: RuleId,
    tokens: &[TokenId],
    panics: bool,
    watch: Watcher<'_>,
) {
    let (mut stack, mut at) = (vec![Symbol::Rule(start)], 0);
    loop {
        let next = tokens.get(at).copied().unwrap_or(TokenId::END);
        let step = match stack.last().copied() {
            None if next == TokenId::END => Step::Accept,
            None => Step::Skip(next),
            Some(Symbol::Token(token)) if token == next => Step::Match(token),
            Some(Symbol::Token(_)) if next == TokenId::UNKNOWN => Step::Skip(next),
            Some(Symbol::Token(token)) => Step::Insert(token),
            Some(Symbol::Rule(rule)) => {
                // Giving up the only rule on the stack would leave the rest of the input unread.
                let is_synch = written.follow(rule).contains(next.0) && stack.len() > 1;
                match choose(rule, &tokens[at..])[..] {
                    [] if is_synch || next == TokenId::END => Step::GiveUp(rule),
                    [] => Step::Skip(next),
                    [index] => Step::Expand(rule, index),
                    ref several => Step::Clash(rule, several.to_vec()),
                }
            }
        };
        let is_recovery = matches!(step, Step::Skip(_) | Step::Insert(_) | Step::GiveUp(_));
        let step = if is_recovery && !panics {
            Step::Reject
        } else {
            step
        };
        let is_last = matches!(step, Step::Accept | Step::Reject | Step::Clash(..));
        if !watch(&stack, at, step.clone()) || is_last {
            return;
        }
        at += usize::from(matches!(step, Step::Match(_) | Step::Skip(_)));
        stack.pop_if(|_| !matches!(step, Step::Skip(_)));
        if let Step::Expand(rule, index) = step {
            let production = &written.plain.rules[rule].productions[index];
            stack.extend(production.symbols.iter().rev());
        }
    }
}

/// Traces the machine that the real tables are made from. Its stack is shown as the rules that are open.
fn real(walk: Walk<'_>, watch: Watcher<'_>) {
    let mut open = Vec::new();
    let mut at = 0;
    for step in walk {
        let shown = match step {
            WalkStep::Enter(rule) => Step::Enter(rule),
            WalkStep::Match(token) => Step::Match(token),
            WalkStep::Finish(rule, alternative) => Step::Finish(rule, alternative),
            WalkStep::Leave(rule) => Step::Leave(rule),
            WalkStep::Accept => Step::Accept,
            WalkStep::Reject => Step::Reject,
        };
        if !watch(&open, at, shown) {
            return;
        }
        match step {
            WalkStep::Enter(rule) => open.push(Symbol::Rule(rule)),
            WalkStep::Match(_) => at += 1,
            WalkStep::Leave(_) => drop(open.pop()),
            _ => {}
        }
    }
}
