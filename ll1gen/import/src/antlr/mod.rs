//! ANTLR 4.

mod characters;
mod commands;
mod ends;
mod gather;
mod operators;
mod read;
mod recursion;
mod vocabulary;

use std::collections::HashSet;

use ll1gen::tooling::{Code, Diagnostic};
use read::AntlrFile;

use crate::mend::{self, Settled};
use crate::model::{Document, Expr, Item, Kind};
use crate::source::Original;
use crate::wishes::Wishes;

/// The depths that are tried for tokens that use themselves. Each level can double the lexer.
const DEPTHS: [usize; 6] = [8, 5, 4, 3, 2, 1];

pub fn grammar(files: &[u32], wishes: &Wishes<'_>, original: &mut Original<'_>) -> Option<Settled> {
    let (file, lexer) = gather::gather(files, wishes.start, original)?;
    let so_far = original.diagnostics.clone();
    let mut settled = None;
    for depth in DEPTHS {
        original.diagnostics = so_far.clone();
        let (document, has_levels) = document(file.clone(), lexer.clone(), depth, original)?;
        if settled
            .insert(mend::finish(document, wishes, original)?)
            .has_lexer
            || !has_levels
        {
            break;
        }
    }
    settled
}

/// The document, and whether `depth` matters to it.
fn document(
    mut file: AntlrFile,
    lexer: Option<AntlrFile>,
    depth: usize,
    original: &mut Original<'_>,
) -> Option<(Document, bool)> {
    let has_lexer = !file.is_parser_only || lexer.is_some();
    warn_of_base_class(&mut file, original);
    ignore_case(&mut file);
    if let Some(mut lexer) = lexer {
        warn_of_base_class(&mut lexer, original);
        // The vocabulary may be that of a combined grammar.
        lexer.rules.retain(|rule| !rule.item.role.is_rule());
        ignore_case(&mut lexer);
        file.append(lexer);
    }
    let mut document = Document {
        notes: file.notes,
        ..Document::default()
    };
    let mut makers = commands::Makers::default();
    let mut groups_right = Vec::new();
    let mut names = file
        .rules
        .iter()
        .map(|rule| rule.item.name.as_str())
        .collect();
    for rule in file.rules {
        if rule.item.role.is_rule() {
            groups_right.push(rule.groups_right);
            document.items.push(rule.item);
        } else {
            document
                .items
                .extend(commands::apply(rule, &mut names, &mut makers, original));
        }
    }
    commands::check_modes(&document, original);
    original.require_clean()?;
    let has_levels = recursion::remove(&mut document, depth, original);
    ends::move_last(&mut document);
    document.entries = entries(&document);
    vocabulary::resolve(&mut document, &makers, &file.tokens, has_lexer, original);
    operators::rank(&mut document, &groups_right, original);
    document.options = options(&document);
    Some((document, has_levels))
}

fn warn_of_base_class(file: &mut AntlrFile, original: &mut Original<'_>) {
    let has_lexer = file.rules.iter().any(|rule| !rule.item.role.is_rule());
    if let Some((class, span)) = file.options.get("superClass").filter(|_| has_lexer) {
        let warning = Diagnostic::new(Code::Dropped, *span, "this base class is dropped");
        original
            .diagnostics
            .push(warning.note("code in a lexer can change, hide or add tokens"));
        file.notes.before.push(format!(
            "// dropped base class: {}",
            class.replace('\n', " ")
        ));
    }
}

fn ignore_case(file: &mut AntlrFile) {
    let by_default = file
        .options
        .get("caseInsensitive")
        .is_some_and(|(value, _)| value == "true");
    for rule in &mut file.rules {
        if rule.ignores_case.unwrap_or(by_default) {
            rule.item.rewrite(characters::ignore_case);
        }
    }
}

/// ANTLR starts from any rule. These are likely: the rules that no other uses, and that read to the end.
fn entries(document: &Document) -> Vec<String> {
    fn others(rule: &Item) -> impl Iterator<Item = &str> {
        rule.uses().into_iter().filter(|&name| name != rule.name)
    }
    let used: HashSet<_> = document.rules().flat_map(others).collect();
    let is_end = |expr: &Expr| matches!(expr.kind, Kind::End);
    let reads_all = |rule: &&Item| {
        rule.alternatives
            .iter()
            .any(|choice| choice.body.contains(&is_end))
    };
    let roots = document
        .rules()
        .filter(|rule| !used.contains(rule.name.as_str()));
    roots
        .filter(reads_all)
        .map(|rule| rule.name.clone())
        .collect()
}

fn options(document: &Document) -> Vec<(&'static str, &'static str)> {
    let mut texts = String::new();
    for item in &document.items {
        item.walk(|expr| match &expr.kind {
            Kind::Literal(literal) if literal.any_case => texts += &literal.text,
            _ => {}
        });
    }
    let mut options = vec![("ties", "first")];
    // By Unicode's rules, and not by ANTLR's, these two letters have a third form.
    let is_ascii = texts
        .chars()
        .all(|letter| letter.is_ascii() || !letter.is_alphabetic());
    if is_ascii && texts.contains(['s', 'S', 'k', 'K']) {
        options.push(("case", "ascii"));
    }
    options
}
