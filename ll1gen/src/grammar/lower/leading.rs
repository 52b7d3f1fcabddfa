//! Leading flags, which a rule passes on only to the call that comes first in its alternative.
//!
//! They become ordinary flags, which each later call turns off:
//!
//! ```text
//! flag f = leading;   e = e "+" e | "(" e ")";      becomes      e = e "+" e[-f] | "(" e[-f] ")";
//! ```
//!
//! Some calls come first in one sentence and later in another. Where the flag is on and matters to such a call, the
//! expression becomes a choice with an alternative for each *case*, in the order that the cases had:
//!
//! ```text
//! "a"? q      becomes      "a" q[-f] | q
//! q+          becomes      q q[-f]*
//! ```

use crate::base::limits;
use crate::base::source::Span;
use crate::grammar::{Expr, ExprKind, Grammar, Repetition, Rule, Symbol, Wrapper};

/// The grammar's rules, with the leading flags turned off for each call that can never come first.
pub(super) fn spell_out(grammar: &Grammar) -> Vec<Rule> {
    let mut rules = grammar.rules.clone();
    for flag in (0..grammar.flags.len()).filter(|&flag| grammar.flags[flag].is_leading) {
        for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            turn_off(&mut alternative.body, flag, true);
        }
    }
    rules
}

fn turn_off(expr: &mut Expr, flag: usize, mut may_be_first: bool) {
    match &mut expr.kind {
        ExprKind::Symbol(Symbol::Rule(_)) if !may_be_first => {
            expr.kind = ExprKind::Wrap(Wrapper::Set(vec![(flag, false)]), Box::new(expr.clone()));
        }
        ExprKind::Sequence(parts) => {
            for part in parts {
                turn_off(part, flag, may_be_first);
                may_be_first &= part.can_pass_nothing();
            }
        }
        ExprKind::Wrap(Wrapper::Set(settings), part) => {
            let is_set = settings.iter().any(|setting| setting.0 == flag);
            turn_off(part, flag, may_be_first || is_set);
        }
        _ => {
            for part in expr.parts_mut() {
                turn_off(part, flag, may_be_first);
            }
        }
    }
}

fn has_symbol(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Symbol(_)) || expr.parts().iter().any(has_symbol)
}

/// Rewrites an expression for one leading flag, which is on at the start of that expression.
pub(super) struct Leading<'a> {
    pub flag: usize,
    /// For each rule, a bit for each flag that matters to it.
    pub tested: &'a [u64],
    /// How many symbols have been written so far. Past [`limits::SYMBOLS`] the rewriting stops, and the caller reports
    /// the limit.
    pub size: &'a mut usize,
}

/// The parts of one case of an expression, and whether those parts must pass a token or a call.
type Case = (Vec<Expr>, bool);

fn choice_of(cases: Vec<Case>, span: Span) -> Expr {
    let of = |kind| Expr { kind, span };
    let rows = cases
        .into_iter()
        .map(|(parts, _)| of(ExprKind::Sequence(parts)));
    of(ExprKind::Choice(rows.collect()))
}

impl Leading<'_> {
    /// Splits an expression into its cases, if some call gets the flag on in one case and off in another.
    ///
    /// It rewrites as little as it can, so that alternatives which start alike still do so afterwards.
    pub fn separate_cases(&mut self, expr: &mut Expr) {
        if !self.has_cases(expr) {
            return;
        }
        let span = expr.span;
        match &mut expr.kind {
            ExprKind::Sequence(parts) => {
                // No call after the first part that must pass a symbol can come first.
                let last = parts.iter().position(|part| !part.can_pass_nothing());
                let last = last.unwrap_or(parts.len() - 1);
                if parts[..last].iter().any(has_symbol) {
                    let front = choice_of(self.cases_of_row(&parts[..=last]), span);
                    parts.splice(..=last, [front]);
                } else {
                    self.separate_cases(&mut parts[last]);
                }
            }
            ExprKind::Repeat(_, Repetition::Star | Repetition::Plus)
            | ExprKind::Wrap(Wrapper::Count, _) => {
                *expr = choice_of(self.cases_of_parts(expr), span);
            }
            _ => {
                for part in expr.parts_mut() {
                    self.separate_cases(part);
                }
            }
        }
    }

    fn sets_flag(&self, expr: &Expr) -> bool {
        matches!(&expr.kind, ExprKind::Wrap(Wrapper::Set(settings), _)
            if settings.iter().any(|setting| setting.0 == self.flag))
    }

    fn matters_to(&self, expr: &Expr) -> bool {
        match expr.kind {
            ExprKind::Symbol(Symbol::Rule(rule)) => self.tested[rule.0] >> self.flag & 1 == 1,
            _ => !self.sets_flag(expr) && expr.parts().iter().any(|part| self.matters_to(part)),
        }
    }

    fn has_cases(&self, expr: &Expr) -> bool {
        let mut maybe_later = match &expr.kind {
            _ if self.sets_flag(expr) => return false,
            ExprKind::Repeat(_, Repetition::Star | Repetition::Plus) => expr.parts(),
            ExprKind::Sequence(parts) => parts
                .iter()
                .position(has_symbol)
                .map_or(&[][..], |first| &parts[first + 1..]),
            _ => &[],
        }
        .iter();
        maybe_later.any(|part| self.matters_to(part))
            || expr.parts().iter().any(|part| self.has_cases(part))
    }

    fn cases(&mut self, expr: &Expr) -> Vec<Case> {
        if has_symbol(expr) && expr.can_pass_nothing() {
            return self.cases_of_parts(expr);
        }
        let mut whole = expr.clone();
        self.separate_cases(&mut whole);
        vec![(vec![whole], has_symbol(expr))]
    }

    fn cases_of_parts(&mut self, expr: &Expr) -> Vec<Case> {
        let of = |kind| Expr {
            kind,
            span: expr.span,
        };
        let mut cases = match &expr.kind {
            ExprKind::Symbol(_) => self.cases(expr),
            ExprKind::Sequence(parts) => self.cases_of_row(parts),
            ExprKind::Choice(parts) => {
                let runs = parts.chunk_by(|a, b| !a.can_pass_nothing() && !b.can_pass_nothing());
                let whole = |run: &[Expr]| match run {
                    [only] => only.clone(),
                    _ => of(ExprKind::Choice(run.to_vec())),
                };
                runs.flat_map(|run| self.cases(&whole(run))).collect()
            }
            ExprKind::Repeat(part, Repetition::Optional) => self.cases(part),
            ExprKind::Repeat(part, _) => {
                let again = of(ExprKind::Repeat(part.clone(), Repetition::Star));
                let mut cases = self.cases(part);
                for (parts, _) in cases.iter_mut().filter(|(_, passes)| *passes) {
                    parts.push(self.later(&again));
                }
                cases
            }
            ExprKind::Wrap(Wrapper::Count, copies) => self.cases_of_count(copies),
            ExprKind::Wrap(wrapper, part) => {
                let wrap = |(parts, passes): Case| {
                    let inner = Box::new(of(ExprKind::Sequence(parts)));
                    (vec![of(ExprKind::Wrap(wrapper.clone(), inner))], passes)
                };
                self.cases(part).into_iter().map(wrap).collect()
            }
        };
        if let ExprKind::Repeat(_, Repetition::Optional | Repetition::Star) = expr.kind {
            cases.push((Vec::new(), false));
        }
        cases
    }

    fn cases_of_row(&mut self, parts: &[Expr]) -> Vec<Case> {
        let mut cases = vec![(Vec::new(), false)];
        for part in parts {
            let own = self.cases(part);
            let mut longer = Vec::new();
            for (mut front, passes) in cases {
                if *self.size > limits::SYMBOLS {
                    break;
                } else if passes {
                    front.push(self.later(part));
                    longer.push((front, true));
                } else {
                    longer.extend(self.joined(&front, &own));
                }
            }
            cases = longer;
        }
        cases
    }

    /// The cases of the copies of a long count. Once an optional copy is left out, all later copies are left out too.
    ///
    /// A copy that is taken may pass nothing, as `(q | @new_line)` may, and the next copy then comes first. So the
    /// cases are built from the last copy back, each time from those of the copies after it.
    fn cases_of_count(&mut self, count: &Expr) -> Vec<Case> {
        let copies = count.parts();
        let taken = |index: usize| copies[index].optional_part().unwrap_or(&copies[index]);
        let last = (0..copies.len()).position(|index| !taken(index).can_pass_nothing());
        let mut after = vec![(Vec::new(), false)];
        for index in (0..last.map_or(copies.len(), |last| last + 1)).rev() {
            let others = Expr {
                kind: ExprKind::count(copies[index + 1..].to_vec(), count.span),
                span: count.span,
            };
            let mut cases = Vec::new();
            for (mut front, passes) in self.cases(taken(index)) {
                if passes {
                    front.push(self.later(&others));
                    cases.push((front, true));
                } else {
                    cases.extend(self.joined(&front, &after));
                }
            }
            if copies[index].optional_part().is_some() {
                cases.push((Vec::new(), false));
            }
            after = cases;
        }
        after
    }

    /// Each of some cases, after a `front` that passes nothing. There are none once the limit on symbols is passed.
    fn joined(&mut self, front: &[Expr], cases: &[Case]) -> Vec<Case> {
        let mut joined = Vec::new();
        for (parts, passes) in cases {
            if *self.size > limits::SYMBOLS {
                break;
            }
            let parts = [front, parts].concat();
            *self.size += 1;
            for part in &parts {
                part.walk(&mut |_| *self.size += 1);
            }
            joined.push((parts, *passes));
        }
        joined
    }

    /// A copy of a part, with the flag off for its calls.
    fn later(&mut self, part: &Expr) -> Expr {
        part.walk(&mut |_| *self.size += 1);
        let mut copy = part.clone();
        turn_off(&mut copy, self.flag, false);
        copy
    }
}
