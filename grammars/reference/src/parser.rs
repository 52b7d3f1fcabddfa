//! Follows every way through the rules at once. A *thread* is one reading of the tokens so far.

use ll1gen::tooling::ast::{Fixity, SpacingGuard};

use super::{MAX_CHOICES, Reference};
use crate::clauses::{Clause, Role, miscount_text};
use crate::hearing::Told;
use crate::lexer::{Lexeme, Spacing};
use crate::lexicon::END;
use crate::operators::Operator;
use crate::ranking::{Choice, Reading};
use crate::rules::{Level, Rules, Term};
use crate::scanner::Heeds;
use crate::ways::{Callee, Part, Way};

/// A rule that has been called and has not returned.
#[derive(Clone, Default)]
struct Frame<'g> {
    callee: Callee,
    /// The parts that are left of the rule's present alternative.
    rest: Vec<Part<'g>>,
    /// What the rule has read so far, as the text of a tree.
    children: String,
    /// If the call is an operator's last operand, the loosest level of precedence that it may take.
    loosest: Option<usize>,
    /// The operator tokens that this middle operand must not take, such as `and` in `e "between" e "and" e`.
    awaited: Vec<usize>,
    /// The operator of its present alternative, or of the one that has just ended.
    operator: Option<Operator>,
    /// The offset of its first token.
    start: usize,
    /// How many tokens come before it.
    tokens_before: usize,
    /// The clauses of `@any_order` that have ended, and whose group has not.
    clauses: Vec<Clause>,
}

#[derive(Clone)]
pub struct Thread<'g> {
    frames: Vec<Frame<'g>>,
    /// The operands that have returned since the last token, each as its rule and its loosest level. An
    /// operand takes all that it can, so no operator that one of them could have taken starts here.
    returned: Vec<(usize, usize)>,
    reading: Reading,
    /// The end of the last token.
    last_end: usize,
    /// The offset of the first clause that is repeated or missing.
    miscount: Option<usize>,
    pub told: Told,
}

/// Where in a rule a choice is made.
#[derive(Clone, Copy)]
enum Place {
    Start,
    Inside,
    /// After an alternative of this rule has ended.
    After(Callee),
}

impl<'g> Thread<'g> {
    pub fn new(rules: &'g Rules, heeds: Option<Heeds>) -> Self {
        let part = |term| Part::new(term, rules.flags_at_start);
        let root = Frame {
            rest: rules.sentence.iter().rev().map(part).collect(),
            ..Frame::default()
        };
        Self {
            frames: vec![root],
            returned: Vec::new(),
            reading: Reading::default(),
            last_end: 0,
            miscount: None,
            told: Told::new(heeds),
        }
    }

    pub fn into_reading(mut self) -> Reading {
        let tree = self.top().children.trim().replace("[ ", "[");
        self.reading.tree = self.miscount.map_or(tree, miscount_text);
        self.reading
    }

    fn top(&mut self) -> &mut Frame<'g> {
        self.frames.last_mut().unwrap()
    }

    /// Tells the scanner that a node of the present rule has ended.
    fn tell_node(&mut self) {
        let (start, tokens_before) = (self.top().start, self.top().tokens_before);
        let has_token = self.reading.lengths.len() > tokens_before;
        let end = if has_token { self.last_end } else { start };
        self.told.node(start..end, has_token);
    }

    /// A copy of the thread that has chosen the way with an index. `way` is `None` if the choice is to return from the
    /// rule.
    fn choose(&self, index: usize, way: Option<&Way<'_>>) -> Self {
        let mut thread = self.clone();
        let symbol = way.map_or(0, |way| std::ptr::from_ref(way.symbol.term).addr());
        thread.reading.choices.push(Choice {
            token: self.reading.lengths.len(),
            index,
            prefers: way.map_or(0, |way| way.prefers),
            place: (symbol, self.frames.len()),
        });
        thread
    }
}

impl Reference {
    /// All the threads that result when some threads take a lexeme.
    pub(super) fn take<'g>(&'g self, threads: &[Thread<'g>], next: &Lexeme) -> Vec<Thread<'g>> {
        let taken = threads
            .iter()
            .map(|thread| self.go_on(thread.clone(), Place::Inside, next));
        taken.flatten().collect()
    }

    /// Tries each way from a place, up to where it takes the next lexeme.
    fn go_on<'g>(&'g self, mut thread: Thread<'g>, place: Place, next: &Lexeme) -> Vec<Thread<'g>> {
        if self.choices.replace(self.choices.get() + 1) > MAX_CHOICES {
            return Vec::new();
        }
        let frame = thread.top().clone();
        let ways = match place {
            Place::Start => self.seeds(frame.callee, &mut Vec::new()),
            Place::Inside => self.ways(&frame.rest),
            Place::After(ended) => self.growths(ended),
        };
        let claims = |way: &Way<'g>| self.claims(way, &frame, place, next);
        let is_claimed = ways.iter().any(claims);
        let mut taken = Vec::new();
        for (index, way) in ways.iter().enumerate() {
            if self.passes_guards(way, next) && (!is_claimed || claims(way)) {
                taken.extend(self.follow(thread.choose(index, Some(way)), way, place, next));
            }
        }
        // Returning is the last way, so left recursion goes on for as long as it can.
        if matches!(place, Place::After(ended) if ended == frame.callee) && !is_claimed {
            let mut thread = thread.choose(ways.len(), None);
            thread.frames.pop();
            thread.top().children += &frame.children;
            for clause in &frame.clauses {
                thread.top().clauses.push(clause.clone());
                if clause.is_too_often_in(&thread.top().clauses) {
                    self.note_miscount(&mut thread, frame.start);
                }
            }
            thread
                .returned
                .extend(frame.loosest.map(|level| (frame.callee.0, level)));
            taken.extend(self.go_on(thread, Place::Inside, next));
        }
        taken
    }

    fn follow<'g>(
        &'g self,
        mut thread: Thread<'g>,
        way: &Way<'g>,
        place: Place,
        next: &Lexeme,
    ) -> Vec<Thread<'g>> {
        if !self.open_operator(&mut thread, way, place, next) {
            return Vec::new();
        }
        let frame = thread.top();
        let uncommitted = |&part: &Part<'g>| Part {
            is_committed: false,
            ..part
        };
        frame.rest = way.rest.iter().map(uncommitted).collect();
        match *way.symbol.term {
            Term::Token(wanted) if self.lexicon.reads(wanted, next.token) => {
                if wanted != END {
                    let name = &self.lexicon.tokens[wanted].name;
                    frame.children += &format!(" {}", super::ranking::token_text(name, &next.text));
                }
                thread
                    .told
                    .token(&self.lexicon.tokens[wanted].name, &next.text);
                thread.returned.clear();
                thread.last_end = next.start + next.text.len();
                thread.reading.lengths.push(next.text.len());
                thread.reading.as_names.push(wanted != next.token);
                vec![thread]
            }
            Term::Rule(rule) => {
                let callee = self.called(frame, way, (rule, way.symbol.flags));
                thread.frames.push(Frame {
                    start: next.start,
                    tokens_before: thread.reading.lengths.len(),
                    ..callee
                });
                self.go_on(thread, Place::Start, next)
            }
            Term::End(alternative) => {
                let alternative = &self.rules.alternatives[alternative];
                if let Some(node) = &alternative.node {
                    frame.children = format!(" {node}[{}]", frame.children);
                }
                let ended = (alternative.rule, frame.callee.1);
                if alternative.node.is_some() {
                    thread.tell_node();
                }
                self.count_clauses(&mut thread, alternative.rule);
                self.go_on(thread, Place::After(ended), next)
            }
            _ => Vec::new(),
        }
    }

    /// Notes the end of a rule, if that is a clause of `@any_order` or a whole group.
    fn count_clauses(&self, thread: &mut Thread<'_>, rule: usize) {
        match self.rules.roles.get(&rule) {
            Some(Role::Clause(clause)) => thread.top().clauses.push(clause.clone()),
            Some(Role::Group(clauses)) => {
                let ended = std::mem::take(&mut thread.top().clauses);
                if clauses.iter().any(|clause| clause.is_missing_from(&ended)) {
                    self.note_miscount(thread, thread.last_end);
                }
            }
            None => {}
        }
    }

    fn note_miscount(&self, thread: &mut Thread<'_>, offset: usize) {
        let first = *thread.miscount.get_or_insert(offset);
        self.miscounts.borrow_mut().push(first);
    }

    fn passes_guards(&self, way: &Way<'_>, next: &Lexeme) -> bool {
        way.guards.iter().all(|guard| match guard {
            Term::Next(tokens, is_negated) => {
                self.is_among(&self.rules.tokens_of(tokens), next) != *is_negated
            }
            Term::Spacing(SpacingGuard::Adjacent) => next.spacing == Spacing::Adjacent,
            Term::Spacing(SpacingGuard::NewLine) => next.spacing == Spacing::NewLine,
            _ => next.spacing != Spacing::NewLine,
        })
    }

    fn is_among(&self, tokens: &[usize], next: &Lexeme) -> bool {
        tokens
            .iter()
            .any(|&token| self.lexicon.reads(token, next.token))
    }

    /// Whether a way opens a `@commit` that can start with the next lexeme. That rules out every way that does not.
    fn claims(&self, way: &Way<'_>, frame: &Frame<'_>, place: Place, next: &Lexeme) -> bool {
        if let (Term::End(alternative), Place::After((_, flags))) = (way.symbol.term, place) {
            // With `value = call | ...`, a call that has ended is a value, and can go on as one.
            let ended = (self.rules.alternatives[*alternative].rule, flags);
            let growths = self.growths(ended);
            return growths
                .iter()
                .any(|way| self.claims(way, frame, Place::After(ended), next));
        }
        if !way.symbol.is_committed || !self.passes_guards(way, next) {
            return false;
        }
        let (tokens, can_be_empty) = self.first_tokens(way, &[]);
        let is_too_loose = matches!(place, Place::After(left)
            if self.operator(way, Some(left), next.token).is_some_and(|operator| frame.leaves(operator)));
        let later = if can_be_empty {
            // Only what is left of the marked part counts. A later `@commit` is a choice of its own.
            let outside = way.rest.iter().take_while(|part| !part.is_committed);
            self.ways(&way.rest[outside.count()..])
        } else {
            Vec::new()
        };
        self.is_among(&tokens, next) && !is_too_loose
            || later
                .iter()
                .any(|way| self.claims(way, frame, Place::Inside, next))
    }

    /// Notes the operator that a way opens. False if precedence does not allow it here.
    fn open_operator(
        &self,
        thread: &mut Thread<'_>,
        way: &Way<'_>,
        place: Place,
        next: &Lexeme,
    ) -> bool {
        let token = match *way.symbol.term {
            Term::End(_) => return true,
            Term::Token(token) => token,
            _ => next.token,
        };
        let left = match place {
            Place::Inside => return true,
            Place::Start => None,
            Place::After(left) => Some(left),
        };
        let operator = self.operator(way, left, token);
        let returned = thread.returned.clone();
        let frame = thread.top();
        let last = std::mem::replace(&mut frame.operator, operator);
        let Some((left, operator @ (rule, Level(level, fixity)))) = left.zip(operator) else {
            return true;
        };
        let is_chained = fixity == Fixity::Nonassoc && last == Some(operator);
        let was_passed_over = returned
            .iter()
            .any(|&(own, loosest)| own == rule && loosest <= level);
        // In `f - x` the sign is the binary operator, and does not open an operand beside `f`.
        let is_beside = way.callee().is_some_and(|callee| callee.0 == rule);
        let is_binary = is_beside && self.opens_operator(left, token) == Some(true);
        !(frame.leaves(operator)
            || frame.awaited.contains(&token)
            || is_chained
            || was_passed_over
            || is_binary)
    }

    /// The frame of a call. If that is an operator's last operand, it takes only tighter operators.
    fn called<'g>(&self, caller: &Frame<'_>, call: &Way<'_>, callee: Callee) -> Frame<'g> {
        let is_last = self.can_end(&call.rest);
        let operator = caller
            .operator
            .filter(|&(rule, _)| rule == callee.0 && is_last);
        let loosest = |(_, Level(level, fixity))| level + usize::from(fixity != Fixity::Right);
        let ends_in_operand = || {
            let mut ways = self
                .seeds(callee, &mut Vec::new())
                .into_iter()
                .chain(self.growths(callee));
            ways.any(|way| self.right_operand(&way).is_some())
        };
        let inherits = is_last && !caller.awaited.is_empty() && ends_in_operand();
        Frame {
            callee,
            loosest: operator.map(loosest),
            awaited: if inherits {
                caller.awaited.clone()
            } else {
                self.awaited(call, callee)
            },
            ..Frame::default()
        }
    }
}

impl Frame<'_> {
    /// Whether this call is an operand that must leave an operator to its caller, because the operator's level is too
    /// loose.
    fn leaves(&self, (rule, Level(level, _)): Operator) -> bool {
        rule == self.callee.0 && self.loosest.is_some_and(|loosest| level < loosest)
    }
}
