//! A `.bnf` file, as ll1gen itself reads it.

use ll1gen::tooling::{self, ExprKind, Grammar, Run, Span, Symbol};

use crate::model::{Alternative, Document, Expr, Item, Kind, Names, Role};
use crate::source::Original;

pub fn document(
    file: u32,
    options: tooling::Options,
    original: &mut Original<'_>,
) -> Option<Document> {
    let mut run = Run::new(options);
    // The text is decoded already. The mark says so, and spans do not count it.
    let grammar = run.read_text("original.bnf", format!("\u{feff}{}", original.text(file)));
    for diagnostic in run.diagnostics.sorted() {
        original.diagnostics.push(diagnostic.clone());
    }
    let grammar = grammar?;
    let mut document = Document::default();
    for rule in &grammar.rules {
        let alternative = |own: &tooling::Alternative| Alternative::from(expr(&own.body, &grammar));
        let mut item = Item::new(Role::Rule, &rule.name, rule.span);
        item.alternatives = rule.alternatives.iter().map(alternative).collect();
        document.items.push(item);
    }
    for (span, text) in &run.typed.comments {
        let comment = format!("// {}", text.trim());
        let is_on_its_line = |item: &&mut Item| {
            let mut ends = item
                .alternatives
                .iter()
                .map(|own| own.body.span.end)
                .filter(|&end| end <= span.start);
            ends.next_back().is_some_and(|end| {
                !original.text(file)[end as usize..span.start as usize].contains('\n')
            })
        };
        if let Some(item) = document.items.iter_mut().find(is_on_its_line) {
            item.notes.after.push(comment);
            continue;
        }
        let next = document.items.iter_mut().find(|item| item.span > *span);
        next.map_or(&mut document.notes.after, |item| &mut item.notes.before)
            .push(comment);
    }
    let space = Item::new(
        Role::Skip,
        Names::of(&document).fresh("SPACE"),
        Span::default(),
    );
    document
        .items
        .push(space.with_body(Kind::Regex(r"\s+".into()).at(Span::default())));
    Some(document)
}

fn expr(written: &tooling::Expr, grammar: &Grammar) -> Expr {
    let parts = written.parts().iter().map(|part| expr(part, grammar));
    let span = written.span;
    match &written.kind {
        ExprKind::Symbol(Symbol::Rule(rule)) => Kind::name(&grammar.rules[*rule].name).at(span),
        ExprKind::Symbol(Symbol::Token(token)) => match grammar.tokens[*token].literal() {
            Some(literal) => Kind::Literal(literal.clone()).at(span),
            None => Expr::never(span),
        },
        ExprKind::Choice(_) => Expr::choice(parts, span),
        ExprKind::Repeat(_, repetition) => Expr::sequence(parts, span).repeated(*repetition),
        ExprKind::Sequence(_) | ExprKind::Wrap(..) => Expr::sequence(parts, span),
    }
}
