//! What would mend a conflict. It is data, so that it can be tried and compared, and is put into words last.

use crate::automaton::Unranked;
use crate::base::source::{Edit, Sources, Span};
use crate::grammar::{Fixity, Grammar, TokenId};
use crate::syntax::Notation;

/// The most declarations that a help spells out. Its edits have them all.
const SHOWN_DECLARATIONS: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Advice {
    Lookahead(usize),
    AnyLookahead,
    TakeFirst,
    /// Give these operators levels.
    Declare(Vec<Unranked>),
    Prefer(Preference),
    Guard(EmptyPart),
    /// The rest name no edit. One side of the ambiguity could never win.
    RemoveReading,
    /// This alternative has two operands side by side.
    TightenOperand(Span),
    /// The readings differ in the clauses of `@any_order`.
    TellClausesApart,
    /// Nothing that was tried has worked, or there was no time to try.
    Rewrite,
}

/// A `@prefer` to add.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Preference {
    pub edits: Vec<Edit>,
    /// The part as it then reads.
    pub marked: String,
    /// The token that it takes, if the other side would leave that to an outer rule.
    pub takes: Option<TokenId>,
    /// Whether it would lose sentences without `option lookahead = any;`.
    pub needs_any: bool,
}

/// A call of a rule that is to get a guard, so that it cannot match nothing before some token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct EmptyPart {
    /// Where the rule is called.
    pub call: Span,
    pub token: TokenId,
    pub edits: Vec<Edit>,
    /// The part around the call as it then reads.
    pub marked: String,
}

impl Advice {
    /// The option that it sets, and the value.
    pub fn option(&self) -> Option<(&'static str, String)> {
        match self {
            Self::Lookahead(tokens) => Some(("lookahead", tokens.to_string())),
            Self::AnyLookahead
            | Self::Prefer(Preference {
                needs_any: true, ..
            }) => Some(("lookahead", "any".into())),
            Self::TakeFirst => Some(("ambiguity", "first".into())),
            _ => None,
        }
    }

    /// All its edits, in order. A `.bnf` file has no declarations, and takes flags.
    pub fn edits(&self, grammar: &Grammar, sources: &Sources) -> Vec<Edit> {
        if grammar.notation == Notation::Bnf {
            return Vec::new();
        }
        let option = self.option();
        let mut edits =
            Vec::from_iter(option.map(|(name, value)| set_option(name, &value, grammar, sources)));
        match self {
            Self::Declare(operators) => edits.extend(declarations(operators, grammar, sources)),
            Self::Prefer(preference) => edits.extend_from_slice(&preference.edits),
            Self::Guard(part) => edits.extend_from_slice(&part.edits),
            _ => {}
        }
        edits.sort_by_key(|edit| edit.span);
        edits
    }

    pub fn words(&self, grammar: &Grammar, sources: &Sources) -> String {
        let setting = |name: &str, flag: &str, value: &str| match grammar.notation {
            Notation::Ll => format!("write `option {name} = {value};`, or pass `--{flag} {value}`"),
            Notation::Bnf => format!("pass `--{flag} {value}`"),
        };
        match self {
            Self::Lookahead(tokens) => {
                let setting = setting("lookahead", "max-k", &tokens.to_string());
                format!("{tokens} tokens of lookahead decide it: {setting}")
            }
            Self::AnyLookahead => format!("to decide it while parsing, {}", setting("lookahead", "max-k", "any")),
            Self::TakeFirst => format!(
                "remove one reading; or to take the one that backtracking finds first, {}",
                setting("ambiguity", "ambiguity", "first")
            ),
            Self::Declare(operators) => declaration_words(operators, grammar),
            Self::Prefer(Preference { marked, takes, needs_any, .. }) => {
                let aim = match takes {
                    Some(token) => format!("give {} to the innermost rule that can take it", grammar.token_words(*token)),
                    None => "choose between the readings".to_string(),
                };
                let option = if *needs_any { "\nand so that no sentence is lost, `option lookahead = any;`" } else { "" };
                format!("to {aim}, write {marked}{option}")
            }
            Self::Guard(EmptyPart { call, token, marked, .. }) => format!(
                "so that no empty `{}` comes before {}, write {marked}",
                sources.text(*call),
                grammar.token_words(*token)
            ),
            Self::RemoveReading => "one of the two could never win: remove it, or make them differ".into(),
            Self::TightenOperand(span) => format!(
                "`{}` has no operator to rank: make its right side a rule that holds only what may stand there",
                one_line(sources.text(*span))
            ),
            Self::TellClausesApart => "the parser decides as if each clause of `@any_order` could come any number of times; give each clause, and what can follow the group, a first token of its own".into(),
            Self::Rewrite => "make the alternatives start with the same rules, or parse them with one rule and tell them apart later".into(),
        }
    }
}

/// The edit that gives an option a value.
pub(super) fn set_option(name: &str, value: &str, grammar: &Grammar, sources: &Sources) -> Edit {
    match grammar.option_values.get(name) {
        Some(&span) => Edit {
            span,
            text: value.into(),
        },
        None => Edit {
            span: top(sources),
            text: format!("option {name} = {value};\n"),
        },
    }
}

/// The edits that put a part in brackets, after a mark or a guard.
pub(super) fn bracketed(part: Span, mark: &str) -> Vec<Edit> {
    vec![
        Edit::insert(part.before(), &format!("({mark}")),
        Edit::insert(part.after(), ")"),
    ]
}

/// A part of the grammar on one line, as it reads after some insertions into it.
pub(super) fn edited_text(part: Span, insertions: &[Edit], sources: &Sources) -> String {
    let added: usize = insertions.iter().map(|edit| edit.text.len()).sum();
    let grown = Span {
        end: part.end + added as u32,
        ..part
    };
    one_line(sources.edited(insertions).text(grown))
}

pub(super) fn one_line(text: &str) -> String {
    Vec::from_iter(text.lines().map(str::trim)).join(" ")
}

/// The place before the first declaration, under the comment that opens the file.
fn top(sources: &Sources) -> Span {
    let is_comment = |line: &&str| {
        let line = line.trim();
        line.is_empty() || line.starts_with("//") && !line.starts_with("///")
    };
    let lines = sources.files[0].text.split_inclusive('\n');
    let offset = lines
        .take_while(is_comment)
        .filter(|line| line.ends_with('\n'))
        .map(str::len)
        .sum();
    Span::new(0, offset, offset)
}

fn declaration(operator: &Unranked, grammar: &Grammar) -> String {
    let keyword = match operator.fixity {
        Fixity::Prefix => "prefix",
        Fixity::Postfix => "postfix",
        _ => "left",
    };
    let tokens = operator
        .tokens
        .iter()
        .map(|&token| grammar.token_words(token));
    let name = operator.name.iter().map(|name| name.text.clone());
    format!(
        "{keyword} {};",
        Vec::from_iter(tokens.chain(name)).join(" ")
    )
}

/// The operators from the loosest to the tightest, as most languages have them.
fn by_looseness(operators: &[Unranked]) -> impl Iterator<Item = &Unranked> {
    let class = |operator: &Unranked| match operator.fixity {
        _ if operator.is_open_ended => 0,
        _ if operator.name.is_some() => 3,
        Fixity::Prefix => 2,
        Fixity::Postfix => 4,
        _ => 1,
    };
    (0..5).flat_map(move |wanted| {
        operators
            .iter()
            .filter(move |operator| class(operator) == wanted)
    })
}

/// An open-ended form goes before all declarations, and any other operator after them.
fn declarations(operators: &[Unranked], grammar: &Grammar, sources: &Sources) -> Vec<Edit> {
    let last = grammar.operators().map(|operator| operator.span).max();
    let after_last = last.and_then(|span| {
        let rest = &sources.file(span).text[span.end as usize..];
        let end = span.end as usize + rest.find(';')? + 1;
        Some(Span::new(span.file, end, end))
    });
    let edit = |operator: &Unranked| match after_last.filter(|_| !operator.is_open_ended) {
        Some(span) => Edit {
            span,
            text: format!("\n{}", declaration(operator, grammar)),
        },
        None => Edit {
            span: top(sources),
            text: format!("{}\n", declaration(operator, grammar)),
        },
    };
    let mut edits: Vec<_> = by_looseness(operators).map(edit).collect();
    edits.dedup_by(|next, kept| {
        if next.span == kept.span {
            kept.text.push_str(&next.text);
        }
        next.span == kept.span
    });
    for operator in operators {
        let new_name = operator.name.iter().filter(|name| name.is_new);
        edits.extend(new_name.map(|name| Edit {
            span: operator.span.after(),
            text: format!(" -> {}", name.text),
        }));
    }
    edits
}

fn declaration_words(operators: &[Unranked], grammar: &Grammar) -> String {
    let shown = by_looseness(operators).take(SHOWN_DECLARATIONS);
    let mut list =
        Vec::from_iter(shown.map(|operator| format!("`{}`", declaration(operator, grammar))))
            .join(" ");
    if operators.len() > SHOWN_DECLARATIONS {
        list += &format!(" and {} more", operators.len() - SHOWN_DECLARATIONS);
    }
    if operators
        .iter()
        .any(|operator| operator.fixity == Fixity::Left)
    {
        list += ", or `right` or `nonassoc`";
    }
    for name in operators
        .iter()
        .flat_map(|operator| &operator.name)
        .filter(|name| name.is_new)
    {
        list += &format!(
            ", and end the alternative whose operands stand side by side with `-> {}`",
            name.text
        );
    }
    let preface = if grammar.notation == Notation::Bnf {
        "in a `.ll` file, "
    } else {
        ""
    };
    format!("{preface}declare {list}; declarations go from the loosest to the tightest")
}
