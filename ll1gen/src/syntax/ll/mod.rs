//! Reads the `.ll` notation.

mod expressions;

use super::ast::{self, Expr, Fixity, Item, Layout, Literal, Name, Role, Switch, TokenBody};
use super::mistakes;
use super::readers::ll::{Parser, Rule};
use super::readers::parse_all;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::source::Span;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The items of one file. Each that cannot be read is reported and left out.
pub(super) fn read(text: &str, file: u32, diagnostics: &mut Diagnostics) -> Vec<Item> {
    if diagnostics.check(check_nesting(text, file)).is_none() {
        return Vec::new();
    }
    let Some(pairs) = diagnostics.check(parse_all::<Parser, _>(Rule::file, text, file)) else {
        return Vec::new();
    };
    let mut reader = LlReader {
        text,
        file,
        diagnostics,
        is_in_broken_mode: false,
    };
    pairs.filter_map(|pair| reader.item(pair)).collect()
}

/// Whether two texts have the same declarations, written with the same words.
///
/// ```
/// assert!(ll1gen::tooling::read_alike("s='a'item;", "s = 'a' item; // The same."));
/// assert!(!ll1gen::tooling::read_alike("s='a'item;", "s = 'a'i tem;"));
/// ```
pub fn read_alike(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(|text| {
        check_nesting(text, 0).ok()?;
        let pairs = parse_all::<Parser, _>(Rule::file, text, 0).ok()?.flatten();
        Some(Vec::from_iter(pairs.map(|pair| {
            let children = pair.clone().into_inner().len();
            // An empty sequence may hold white space.
            let is_word = children == 0 && pair.as_rule() != Rule::sequence;
            (pair.as_rule(), children, is_word.then(|| pair.as_str()))
        })))
    });
    first.is_some() && first == second
}

fn check_nesting(text: &str, file: u32) -> Result<(), Diagnostic> {
    let mut depth = 0_usize;
    for pair in parse_all::<Parser, _>(Rule::flat, text, file)?.flat_map(Pair::into_inner) {
        let start = pair.as_span().start();
        match pair.as_rule() {
            Rule::unclosed => {
                return Err(Diagnostic::new(
                    Code::Syntax,
                    Span::new(file, start, start + 2),
                    "this comment has no `*/`",
                ));
            }
            Rule::deeper if depth == limits::NESTING => {
                return Err(Diagnostic::limit(
                    Span::new(file, start, start + 1),
                    "nested brackets",
                    limits::NESTING,
                ));
            }
            Rule::deeper => depth += 1,
            Rule::higher => depth = depth.saturating_sub(1),
            Rule::end => depth = 0,
            _ => {}
        }
    }
    Ok(())
}

/// A pair's children, to be picked by rule. A method returns `None` only where the pest grammar rules that out.
struct PairChildren<'a>(Vec<Pair<'a>>);

impl<'a> PairChildren<'a> {
    fn of(pair: Pair<'a>) -> Self {
        Self(pair.into_inner().collect())
    }

    /// Removes the first child of a rule.
    fn take(&mut self, wanted: Rule) -> Option<Pair<'a>> {
        Some(
            self.0
                .remove(self.0.iter().position(|pair| pair.as_rule() == wanted)?),
        )
    }

    fn all(self, wanted: Rule) -> impl Iterator<Item = Pair<'a>> {
        self.0
            .into_iter()
            .filter(move |pair| pair.as_rule() == wanted)
    }
}

struct LlReader<'a> {
    text: &'a str,
    file: u32,
    diagnostics: &'a mut Diagnostics,
    is_in_broken_mode: bool,
}

impl LlReader<'_> {
    fn span(&self, pair: &Pair<'_>) -> Span {
        Span::new(self.file, pair.as_span().start(), pair.as_span().end())
    }

    fn name(&self, pair: Pair<'_>) -> Name {
        Name {
            text: pair.as_str().to_string(),
            span: self.span(&pair),
        }
    }

    fn names(&self, parts: PairChildren<'_>) -> Vec<Name> {
        parts.all(Rule::name).map(|name| self.name(name)).collect()
    }

    /// The name or number that is left among some parts.
    fn value(&self, mut parts: PairChildren<'_>) -> Option<Name> {
        let value = parts.take(Rule::name).or_else(|| parts.take(Rule::number));
        Some(self.name(value?))
    }

    fn item(&mut self, pair: Pair<'_>) -> Option<Item> {
        let (sort, span) = (pair.as_rule(), self.span(&pair));
        let mut parts = PairChildren::of(pair.clone());
        Some(match sort {
            Rule::rule => Item::Rule(self.rule(pair, span)?),
            Rule::token => Item::Token(self.token(pair, span)?),
            Rule::change => match (parts.take(Rule::rule), parts.take(Rule::extending)) {
                (Some(rule), Some(_)) => Item::Extend(self.rule(rule, span)?),
                (Some(rule), None) => Item::OverrideRule(self.rule(rule, span)?),
                (None, _) => Item::OverrideToken(self.token(parts.take(Rule::token)?, span)?),
            },
            Rule::mode => Item::Mode(self.mode(parts)),
            Rule::import => Item::Import(self.string(parts.take(Rule::literal)?)),
            Rule::start => Item::Start(self.names(parts)),
            Rule::option => {
                let name = self.name(parts.take(Rule::name)?);
                Item::Option(name, self.value(parts)?)
            }
            Rule::precedence => {
                let fixity = match parts.take(Rule::fixity)?.as_str() {
                    "left" => Fixity::Left,
                    "right" => Fixity::Right,
                    "nonassoc" => Fixity::Nonassoc,
                    "prefix" => Fixity::Prefix,
                    _ => Fixity::Postfix,
                };
                Item::Precedence(fixity, self.symbols(parts))
            }
            Rule::marking => match parts.take(Rule::mark)?.as_str() {
                "soft" => Item::Soft(self.symbols(parts)),
                "split" => Item::Split(self.symbols(parts)),
                "reserved" => Item::Reserved(self.symbols(parts)),
                _ => Item::Contextual(self.symbols(parts)),
            },
            Rule::external => Item::External(self.names(parts)),
            Rule::flag => {
                let name = self.name(parts.take(Rule::name)?);
                Item::Flag(name, self.value(parts)?)
            }
            Rule::layout => {
                let mut name = || parts.take(Rule::name).map(|name| self.name(name));
                let tokens = [name()?, name()?, name()?];
                Item::Layout(Layout {
                    tokens,
                    words: self.symbols(parts),
                })
            }
            Rule::recover if parts.take(Rule::policy)?.as_str() == "sync" => {
                Item::RecoverSync(self.symbols(parts))
            }
            Rule::recover => Item::RecoverInsert(self.symbols(parts)),
            Rule::junk if !self.diagnostics.is_full() => {
                self.junk(span);
                return None;
            }
            _ => return None,
        })
    }

    /// Reports text that is no item. The rest of a broken `mode` block is read as items of the file, so its `use`s and
    /// its closing brace are not mistakes of their own.
    fn junk(&mut self, span: Span) {
        let text = &self.text[span.range()];
        if self.is_in_broken_mode
            && (text.starts_with('}') || mistakes::starts_with_word(text, "use"))
        {
            self.is_in_broken_mode = !text.starts_with('}');
            return;
        }
        self.is_in_broken_mode |= mistakes::starts_with_word(text, "mode");
        if let Some(error) = mistakes::explain(self.text, span) {
            self.diagnostics.push(error);
        }
    }

    fn mode(&mut self, parts: PairChildren<'_>) -> ast::Mode {
        let (mut names, mut tokens, mut uses) = (Vec::new(), Vec::new(), Vec::new());
        for part in parts.0 {
            let span = self.span(&part);
            match part.as_rule() {
                Rule::name => names.push(self.name(part)),
                Rule::token => tokens.extend(self.token(part, span)),
                Rule::sharing => uses.extend(self.symbols(PairChildren::of(part))),
                _ => {}
            }
        }
        ast::Mode {
            names,
            tokens,
            uses,
        }
    }

    /// `extent` is the whole declaration, with any `extend` or `override`.
    fn rule(&mut self, pair: Pair<'_>, extent: Span) -> Option<ast::Rule> {
        let mut parts = PairChildren::of(pair);
        let name = self.name(parts.take(Rule::name)?);
        self.refuse_repeated_marks(&parts);
        Some(ast::Rule {
            hidden: name.text.starts_with('_'),
            extent,
            changes: Vec::new(),
            docs: self.docs(extent),
            parameters: parts
                .take(Rule::parameters)
                .map_or_else(Vec::new, |pair| self.names(PairChildren::of(pair))),
            lookahead: parts
                .take(Rule::lookahead)
                .and_then(|pair| self.value(PairChildren::of(pair))),
            shown: self.text_in(parts.take(Rule::shown)),
            value: self.path_in(parts.take(Rule::value)),
            alternatives: self.alternatives(parts.take(Rule::alternatives)?)?,
            name,
        })
    }

    /// `extent` is the whole declaration, with any `override`.
    fn token(&mut self, pair: Pair<'_>, extent: Span) -> Option<ast::Token> {
        let docs = self.docs(extent);
        let mut parts = PairChildren::of(pair);
        let role = match parts.take(Rule::role)?.as_str() {
            "token" => Role::Token,
            "skip" => Role::Skip,
            _ => Role::Fragment,
        };
        let name = self.name(parts.take(Rule::name)?);
        self.refuse_repeated_marks(&parts);
        let priority = parts.take(Rule::priority).and_then(|pair| {
            let mut inside = PairChildren::of(pair);
            inside
                .take(Rule::number)
                .or_else(|| inside.take(Rule::signs))
        });
        let priority_span = priority.as_ref().map(|value| self.span(value));
        let is_above_signs = priority
            .as_ref()
            .is_some_and(|value| value.as_rule() == Rule::signs);
        let priority = priority.filter(|_| !is_above_signs).map_or(0, |number| {
            let too_large = Diagnostic::new(
                Code::Syntax,
                self.span(&number),
                "this priority does not fit in 32 bits",
            );
            self.diagnostics
                .check(number.as_str().parse().map_err(|_| too_large))
                .unwrap_or(0)
        });
        let body = if let Some(mut nested) = parts.take(Rule::nested).map(PairChildren::of) {
            let outermost = match nested.take(Rule::pattern) {
                Some(pattern) => Some(self.group(pattern)?),
                None => None,
            };
            TokenBody::Nested {
                outermost,
                opener: self.string(nested.take(Rule::literal)?),
                closer: self.string(nested.take(Rule::literal)?),
            }
        } else if let Some(mut delimited) = parts.take(Rule::delimited).map(PairChildren::of) {
            let opener = self.group(delimited.take(Rule::pattern)?)?;
            let closer = self.closer(delimited)?;
            TokenBody::Delimited { opener, closer }
        } else if let Some(pattern) = parts.take(Rule::pattern) {
            TokenBody::Pattern(self.group(pattern)?)
        } else {
            TokenBody::Supplied
        };
        let shown = self.text_in(parts.take(Rule::shown));
        let value = self.path_in(parts.take(Rule::value));
        let switches = parts
            .0
            .into_iter()
            .filter_map(|part| self.switch(part))
            .collect();
        Some(ast::Token {
            place: name.span,
            name,
            extent,
            docs,
            role,
            priority,
            priority_span,
            is_above_signs,
            shown,
            value,
            body,
            switches,
        })
    }

    /// The closer that is left among the parts of a `delimited`.
    fn closer(&mut self, mut parts: PairChildren<'_>) -> Option<ast::Closer> {
        let line = parts.take(Rule::line).map(PairChildren::of);
        let is_line = line.is_some();
        let mut parts = line.unwrap_or(parts);
        let (written, is_regex) = match parts.take(Rule::regex) {
            Some(regex) => {
                let (slashed, span) = (regex.as_str(), self.span(&regex));
                let text = slashed[1..slashed.len() - 1].to_string();
                (Name { text, span }, true)
            }
            None => (self.string(parts.take(Rule::literal)?), false),
        };
        Some(ast::Closer {
            written,
            is_regex,
            is_line,
        })
    }

    /// The marks between the name of a rule or token and its `=` may come in any order, but each only once.
    fn refuse_repeated_marks(&mut self, parts: &PairChildren<'_>) {
        let marks = [
            (Rule::lookahead, "@lookahead"),
            (Rule::priority, "@priority"),
            (Rule::shown, "@shown"),
            (Rule::value, "@value"),
        ];
        for (sort, word) in marks {
            let mut uses = parts.0.iter().filter(|pair| pair.as_rule() == sort);
            if let (Some(first), Some(again)) = (uses.next(), uses.next()) {
                let error = Diagnostic::new(
                    Code::Duplicate,
                    self.span(again),
                    format!("`{word}` is given twice"),
                );
                self.diagnostics
                    .push(error.there(self.span(first), "first here"));
            }
        }
    }

    /// The path in the brackets of `@value(...)`.
    fn path_in(&self, form: Option<Pair<'_>>) -> Option<Name> {
        let path = PairChildren::of(form?).take(Rule::path)?;
        let mut span = self.span(&path).before();
        let text = self.spell_path(path, &mut span);
        Some(Name { text, span })
    }

    /// A path without the white space and comments in it. Extends `span` to the path's last word or sign.
    fn spell_path(&self, path: Pair<'_>, span: &mut Span) -> String {
        let mut text = String::new();
        for part in path.into_inner() {
            if part.as_rule() == Rule::path {
                text.push(if text.ends_with(',') { ' ' } else { '<' });
                text += &self.spell_path(part, span);
            } else {
                text += part.as_str();
                span.end = self.span(&part).end;
            }
        }
        text
    }

    fn switch(&self, pair: Pair<'_>) -> Option<Switch> {
        let mode = |pair| Some(self.name(PairChildren::of(pair).take(Rule::name)?));
        match pair.as_rule() {
            Rule::push => mode(pair).map(Switch::Push),
            Rule::set_mode => mode(pair).map(Switch::Set),
            Rule::pop => Some(Switch::Pop),
            _ => None,
        }
    }

    fn symbols(&mut self, parts: PairChildren<'_>) -> Vec<Expr> {
        let symbols = parts
            .0
            .into_iter()
            .filter(|pair| matches!(pair.as_rule(), Rule::name | Rule::literal | Rule::list_word));
        symbols.filter_map(|symbol| self.primary(symbol)).collect()
    }

    fn literal(&mut self, pair: &Pair<'_>) -> Literal {
        let (span, written) = (self.span(pair), pair.as_str());
        let any_case = written.ends_with('i');
        let inside = &written[1..written.len() - 1 - usize::from(any_case)];
        let text = unescape(inside).map_err(|at| {
            let start = span.start as usize + 1 + at;
            mistakes::bad_escape(&inside[at..], Span::new(self.file, start, start + 1))
        });
        Literal {
            text: self
                .diagnostics
                .check(text)
                .unwrap_or_else(|| inside.to_string()),
            any_case,
        }
    }

    /// The text in the brackets of a form such as `@shown("...")`.
    fn text_in(&mut self, form: Option<Pair<'_>>) -> Option<Name> {
        Some(self.string(PairChildren::of(form?).take(Rule::literal)?))
    }

    /// A literal that is only text, not a token.
    fn string(&mut self, pair: Pair<'_>) -> Name {
        let (Literal { text, any_case }, span) = (self.literal(&pair), self.span(&pair));
        if any_case {
            self.diagnostics.push(Diagnostic::new(
                Code::Misplaced,
                span,
                "this text cannot be case-insensitive",
            ));
        }
        Name { text, span }
    }

    /// The doc comment of the declaration or alternative at a span.
    fn docs(&self, span: Span) -> String {
        doc_comment(self.text, span.start as usize).join("\n")
    }
}

/// The lines of the `///` comment right above the declaration or alternative that starts at an offset, without their
/// slashes. There are none unless that declaration or alternative is the first on its line.
///
/// ```
/// let text = "/// A list.\nlist = 'x'*;";
/// assert_eq!(ll1gen::tooling::doc_comment(text, 12), ["A list."]);
/// ```
pub fn doc_comment(text: &str, start: usize) -> Vec<&str> {
    let before = text[..start]
        .trim_end_matches(|c: char| c != '\n' && (c.is_whitespace() || c == '|' || c == '='));
    let above = before.strip_suffix('\n').unwrap_or("").rsplit('\n');
    let mut lines: Vec<_> = above
        .map_while(|line| {
            line.trim()
                .strip_prefix("///")
                .filter(|text| !text.starts_with('/'))
        })
        .map(|line| line.strip_prefix(' ').unwrap_or(line))
        .collect();
    lines.reverse();
    lines
}

/// The text of a literal, or the offset of a backslash that starts no escape.
fn unescape(written: &str) -> Result<String, usize> {
    let (mut text, mut rest) = (String::new(), written);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let code = |digits: &str| {
            u32::from_str_radix(digits, 16)
                .ok()
                .and_then(char::from_u32)
        };
        let decoded = match escape.chars().next() {
            Some('n') => Some(('\n', 1)),
            Some('r') => Some(('\r', 1)),
            Some('t') => Some(('\t', 1)),
            Some('0') => Some(('\0', 1)),
            Some(same @ ('\\' | '"' | '\'')) => Some((same, 1)),
            Some('x') => escape
                .get(1..3)
                .and_then(code)
                .filter(char::is_ascii)
                .map(|character| (character, 3)),
            _ => (escape
                .strip_prefix("u{")
                .and_then(|rest| rest.split_once('}')))
            .and_then(|(digits, _)| Some((code(digits)?, digits.len() + 3))),
        };
        let (character, length) = decoded.ok_or(written.len() - escape.len() - 1)?;
        text.push_str(plain);
        text.push(character);
        rest = &escape[length..];
    }
    Ok(text + rest)
}
