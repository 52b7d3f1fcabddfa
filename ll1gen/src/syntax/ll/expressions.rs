//! Reads the right sides of rules and tokens.

use super::{LlReader, Pair, PairChildren};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::source::Span;
use crate::syntax::ast::{Alternative, Expr, ExprKind, Name, Repetition, SpacingGuard};
use crate::syntax::mistakes;
use crate::syntax::readers::ll::Rule;

impl LlReader<'_> {
    pub(super) fn alternatives(&mut self, pair: Pair<'_>) -> Option<Vec<Alternative>> {
        pair.into_inner()
            .map(|alternative| self.alternative(alternative))
            .collect()
    }

    /// An alternative, or a bare sequence of a token's pattern.
    fn alternative(&mut self, pair: Pair<'_>) -> Option<Alternative> {
        let docs = self.docs(self.span(&pair));
        let mut parts = if pair.as_rule() == Rule::sequence {
            PairChildren(vec![pair])
        } else {
            PairChildren::of(pair)
        };
        let sequence = parts.take(Rule::sequence)?;
        let mut items = Vec::new();
        while let Some(condition) = parts.take(Rule::condition) {
            items.push(self.primary(condition)?);
        }
        let start = items
            .first()
            .map_or(self.span(&sequence), |first| first.span)
            .before();
        for element in sequence.into_inner() {
            items.push(self.element(element)?);
        }
        let span = Span {
            end: items.last().map_or(start.end, |last| last.span.end),
            ..start
        };
        let body = if items.len() == 1 {
            items.pop()?
        } else {
            Expr {
                kind: ExprKind::Sequence(items),
                span,
            }
        };
        Some(Alternative {
            body,
            docs,
            name: parts.take(Rule::name).map(|name| self.name(name)),
            prefer: parts.take(Rule::prefer).map(|prefer| self.span(&prefer)),
            commit: parts.take(Rule::commit).map(|commit| self.span(&commit)),
            transparent: parts.take(Rule::transparent).map(|mark| self.span(&mark)),
            error: self.text_in(parts.take(Rule::error)),
        })
    }

    /// Alternatives without brackets of their own, as one expression.
    pub(super) fn group(&mut self, pair: Pair<'_>) -> Option<Expr> {
        let start = self.span(&pair);
        let mut alternatives = self.alternatives(pair)?;
        if matches!(&alternatives[..], [only] if only.is_plain()) {
            return Some(alternatives.pop()?.body);
        }
        let span = Span {
            end: alternatives.last()?.body.span.end,
            ..start
        };
        Some(Expr {
            kind: ExprKind::Group(alternatives),
            span,
        })
    }

    /// A primary with all that stands around it, from the inside out.
    fn element(&mut self, pair: Pair<'_>) -> Option<Expr> {
        let mut parts = PairChildren::of(pair);
        let forms = [
            Rule::settings,
            Rule::any_but,
            Rule::guard,
            Rule::repetition,
            Rule::lazy,
            Rule::count,
            Rule::name,
        ];
        let around = forms.map(|form| parts.take(form));
        let mut expr = self.primary(parts.0.pop()?)?;
        for form in around.into_iter().flatten() {
            let own = self.span(&form);
            let span = Span {
                start: own.start.min(expr.span.start),
                end: own.end.max(expr.span.end),
                ..own
            };
            let kind = self.wrap(form, Box::new(expr))?;
            expr = Expr { kind, span };
        }
        Some(expr)
    }

    fn wrap(&mut self, form: Pair<'_>, inner: Box<Expr>) -> Option<ExprKind> {
        Some(match (form.as_rule(), form.as_str()) {
            (Rule::settings, _) => {
                let settings = PairChildren::of(form).all(Rule::setting);
                let settings = settings.map(|setting| self.setting(setting));
                ExprKind::Set(inner, settings.collect::<Option<_>>()?)
            }
            (Rule::any_but, _) => {
                let span = self.span(&form);
                let ends_symbol = |last: char| last.is_alphanumeric() || "_\"')?*+".contains(last);
                if self.text[..span.start as usize].ends_with(ends_symbol) {
                    let (message, help) = mistakes::TILDE;
                    self.diagnostics
                        .push(Diagnostic::new(Code::Syntax, span, message).help(help));
                }
                ExprKind::AnyBut(inner)
            }
            (Rule::guard, sign) => ExprKind::Guard {
                operand: inner,
                is_negated: sign == "!",
            },
            (Rule::repetition, sign) => ExprKind::Repeat(inner, repetition(sign)),
            (Rule::lazy, signs) => ExprKind::Lazy(inner, repetition(&signs[..1])),
            (Rule::count, _) => {
                let counts = counts(self.span(&form), PairChildren::of(form));
                let (least, most) = self.diagnostics.check(counts).unwrap_or((1, None));
                ExprKind::Count(inner, least, most)
            }
            _ => ExprKind::Label(self.name(form), inner),
        })
    }

    fn setting(&self, setting: Pair<'_>) -> Option<(Name, bool)> {
        let is_on = setting.as_str().starts_with('+');
        Some((
            self.name(PairChildren::of(setting).take(Rule::name)?),
            is_on,
        ))
    }

    pub(super) fn primary(&mut self, pair: Pair<'_>) -> Option<Expr> {
        let (mut span, text) = (self.span(&pair), pair.as_str());
        let kind = match pair.as_rule() {
            Rule::name | Rule::list_word => ExprKind::Name(text.to_string()),
            Rule::literal => ExprKind::Literal(self.literal(&pair)),
            Rule::regex => ExprKind::Regex(text[1..text.len() - 1].to_string()),
            Rule::spacing => {
                let all = [
                    SpacingGuard::NewLine,
                    SpacingGuard::SameLine,
                    SpacingGuard::Adjacent,
                ];
                ExprKind::Spacing(all.into_iter().find(|guard| guard.word() == text)?)
            }
            Rule::condition => {
                let mut parts = PairChildren::of(pair);
                ExprKind::If(
                    self.name(parts.take(Rule::name)?),
                    parts.take(Rule::negation).is_none(),
                )
            }
            Rule::group => ExprKind::Group(
                self.alternatives(PairChildren::of(pair).take(Rule::alternatives)?)?,
            ),
            Rule::any_order => {
                let items = PairChildren::of(pair).all(Rule::alternatives);
                ExprKind::AnyOrder(items.map(|item| self.group(item)).collect::<Option<_>>()?)
            }
            Rule::reference => {
                let mut parts = PairChildren::of(pair);
                let name = self.name(parts.take(Rule::name)?);
                let arguments = parts
                    .all(Rule::alternatives)
                    .map(|argument| self.group(argument));
                match arguments.collect::<Option<Vec<_>>>()? {
                    arguments if arguments.is_empty() => {
                        span = name.span;
                        ExprKind::Name(name.text)
                    }
                    arguments => ExprKind::Apply(name, arguments),
                }
            }
            _ => ExprKind::Sequence(Vec::new()),
        };
        Some(Expr { kind, span })
    }
}

fn repetition(sign: &str) -> Repetition {
    match sign {
        "?" => Repetition::Optional,
        "*" => Repetition::Star,
        _ => Repetition::Plus,
    }
}

/// The least and the most of `{n}`, `{n,}` or `{n,m}`.
fn counts(span: Span, mut parts: PairChildren<'_>) -> Result<(u32, Option<u32>), Diagnostic> {
    let is_range = parts.take(Rule::comma).is_some();
    let number = |pair: Pair<'_>| pair.as_str().parse().unwrap_or(u32::MAX);
    let numbers: Vec<_> = parts.all(Rule::number).map(number).collect();
    let error = |message| Err(Diagnostic::new(Code::Syntax, span, message));
    match numbers[..] {
        _ if numbers.iter().any(|&count| count as usize > limits::COUNT) => Err(Diagnostic::limit(
            span,
            "repetitions in a count",
            limits::COUNT,
        )),
        [least] if is_range => Ok((least, None)),
        [least, most] if least > most => error("the first count is larger than the second"),
        [] | [.., 0] => error("this repeats its part no times at all"),
        [least, ..] => Ok((least, numbers.last().copied())),
    }
}
