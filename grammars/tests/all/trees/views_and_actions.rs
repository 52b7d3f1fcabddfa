//! Typed views and actions.

use ll1gen_grammars::json_value::{Value, from_str};
use ll1gen_grammars::lua;
use proptest::collection::vec;
use proptest::sample::select;

use crate::labels::{self, Span, Token, actions, ast};
use crate::support::for_cases;

/// Each field of each item, from the views.
fn viewed(tree: &labels::Tree<'_>) -> Vec<String> {
    fn all<'t>(atoms: impl IntoIterator<Item = ast::Atom<'t>>) -> String {
        atoms.into_iter().map(|atom| atom.name().text()).collect()
    }
    let item = |item| match item {
        ast::Item::Pair(pair) => format!("{}/{}", all(pair.a()), all(pair.b())),
        ast::Item::Late(late) => format!("{}/{}", all(late.a()), all(late.b())),
        ast::Item::Grouped(grouped) => {
            format!(
                "{}/{}/{}",
                all(grouped.keys()),
                all(grouped.values()),
                all(grouped.last())
            )
        }
        ast::Item::Listed(listed) => format!("{}/{}", all(listed.front()), all(listed.back())),
        ast::Item::Mixed(mixed) => format!(
            "{}/{}/{}",
            mixed.first().text(),
            mixed.atom().text(),
            mixed.rest().map(|part| part.text()).collect::<String>()
        ),
    };
    tree.ast().items().map(item).collect()
}

/// The same, from actions, which borrow from the text. It notes the order of its calls.
#[derive(Default)]
struct Fields(Vec<Span>);

#[derive(Debug, PartialEq)]
enum Fault {
    Syntax(usize),
    Forbidden(Span),
}

impl From<labels::Error> for Fault {
    fn from(error: labels::Error) -> Self {
        Self::Syntax(error.column())
    }
}

impl<'a> labels::Actions<'a> for Fields {
    type Error = Fault;
    type File = Vec<String>;
    type Item = String;
    type Pair = String;
    type Late = String;
    type Grouped = String;
    type Listed = String;
    type Mixed = String;
    type Part = &'a str;
    type Atom = &'a str;

    fn file(&mut self, items: Vec<String>, _: Span) -> Result<Vec<String>, Fault> {
        Ok(items)
    }

    fn pair(&mut self, a: Option<&'a str>, b: Option<&'a str>, _: Span) -> Result<String, Fault> {
        Ok(format!("{}/{}", a.unwrap_or(""), b.unwrap_or("")))
    }

    fn late(
        &mut self,
        a: Option<&'a str>,
        b: Option<&'a str>,
        span: Span,
    ) -> Result<String, Fault> {
        self.pair(a, b, span)
    }

    fn grouped(
        &mut self,
        keys: Vec<&'a str>,
        values: Vec<&'a str>,
        last: Option<&'a str>,
        _: Span,
    ) -> Result<String, Fault> {
        Ok(format!(
            "{}/{}/{}",
            keys.concat(),
            values.concat(),
            last.unwrap_or("")
        ))
    }

    fn listed(
        &mut self,
        front: Vec<&'a str>,
        back: Vec<&'a str>,
        _: Span,
    ) -> Result<String, Fault> {
        Ok(format!("{}/{}", front.concat(), back.concat()))
    }

    fn mixed(
        &mut self,
        first: actions::MixedFirst<'a, Self>,
        atom: &'a str,
        rest: Vec<&'a str>,
        _: Span,
    ) -> Result<String, Fault> {
        let first = match first {
            actions::MixedFirst::Atom(atom) => atom,
            actions::MixedFirst::Number(token) => token.text(),
        };
        Ok(format!("{first}/{atom}/{}", rest.concat()))
    }

    fn atom(&mut self, name: Token<'a>, span: Span) -> Result<&'a str, Fault> {
        if name.text() == "Z" {
            Err(Fault::Forbidden(span))
        } else {
            Ok(name.text())
        }
    }

    fn item(&mut self, choice: actions::Item<'a, Self>, span: Span) -> Result<String, Fault> {
        use actions::Item::{Grouped, Late, Listed, Mixed, Pair};
        self.0.push(span);
        let (Pair(text) | Late(text) | Grouped(text) | Listed(text) | Mixed(text)) = choice;
        Ok(text)
    }

    fn part(&mut self, choice: actions::Part<'a, Self>, _: Span) -> Result<&'a str, Fault> {
        Ok(match choice {
            actions::Part::Number(token) | actions::Part::Bang(token) => token.text(),
            actions::Part::Atom(atom) => atom,
        })
    }
}

#[test]
fn a_label_finds_its_child_in_options_groups_and_templates() {
    let text = "pair A,; pair ,B; pair A,B; late A x; late B y; grouped A=B C=D E; grouped A=B; listed A,B|C; listed A|; mixed 1 A; mixed A B C 2 ! D;";
    let expected = [
        "A/", "/B", "A/B", "A/", "/B", "AC/BD/E", "A/B/", "AB/C", "A/", "1/A/", "A/B/C2!D",
    ];
    assert_eq!(viewed(&labels::parse(text).unwrap()), expected);
    let mut fields = Fields::default();
    assert_eq!(labels::parse_with(text, &mut fields).unwrap(), expected);
    assert!(fields.0[0] == (0..8) && fields.0.is_sorted_by_key(|span| span.start));
}

#[test]
fn an_action_fails_with_the_users_own_error() {
    assert_eq!(
        labels::parse_with("pair Z, ?", &mut Fields::default()),
        Err(Fault::Forbidden(5..6))
    );
    assert_eq!(
        labels::parse_with("pair A, ?", &mut Fields::default()),
        Err(Fault::Syntax(9))
    );
}

#[test]
fn views_are_total_on_trees_with_errors() {
    let words = [
        "pair", "late", "grouped", "listed", "mixed", "A", "B", "1", ",", "=", "|", ";", "x", "!",
        "?",
    ];
    for_cases(300, vec(select(words.to_vec()), 0..14), |words| {
        let text = words.join(" ");
        let tree = labels::parse_recovering(&text).0;
        assert_eq!(
            viewed(&tree).len(),
            tree.root()
                .children()
                .nodes()
                .filter(|node| !node.is_error())
                .count()
        );
    });
}

#[test]
fn a_real_grammar_reads_without_unwrapping() {
    let tree = lua::parse("local a <const>, b = 1 + 2 * f(3), 4").unwrap();
    let Some(lua::ast::Statement::Local(local)) = tree.ast().block().statements().next() else {
        panic!("{tree}")
    };
    let names: Vec<_> = local
        .names()
        .map(|name| {
            (
                name.name().text(),
                name.attribute().map(|token| token.text()),
            )
        })
        .collect();
    assert_eq!(names, [("a", Some("const")), ("b", None)]);
    let Some(lua::ast::Expression::Binary(sum)) = local.values().next() else {
        panic!("{tree}")
    };
    assert_eq!(
        (sum.left().text(), sum.operator().text(), sum.right().span()),
        ("1", "+", 25..33)
    );
}

#[test]
fn json_values_have_their_escapes_decoded() {
    let text = r#"{"a": 1, "a": ["\u00e9\ud83d\ude00\n\"\/\\", "\ud800x", -0, 1e2, true, null]}"#;
    let strings = ["é😀\n\"/\\", "\u{fffd}x"].map(|text| Value::String(text.into()));
    let values = strings.into_iter().chain([
        Value::Float(-0.0),
        Value::Float(100.0),
        Value::Bool(true),
        Value::Null,
    ]);
    assert_eq!(
        from_str(text),
        Ok(Value::Object(
            [("a".to_string(), Value::Array(values.collect()))].into()
        ))
    );
}

#[test]
fn enums_that_share_a_variant_convert_to_each_other() {
    use lua::ast::{Expression, Prefix, Statement, Variable};
    let tree = lua::parse("a.b = 1 f()").unwrap();
    let statements = tree.ast().block().statements();
    assert_eq!((statements.len(), statements.is_empty()), (2, false));
    let [Statement::Assignment(assignment), call] = Vec::from_iter(statements)[..] else {
        panic!("{tree}")
    };
    let (target, value) = (
        assignment.targets().next().unwrap(),
        assignment.values().next().unwrap(),
    );
    let widened = Expression::from(target);
    assert!(matches!(widened, Expression::Field(_)));
    assert_eq!(Variable::try_from(widened), Ok(target));
    assert_eq!(Variable::try_from(value), Err(value));

    let prefix = Prefix::try_from(call).unwrap();
    assert_eq!(Statement::try_from(prefix), Ok(call));
    assert!(Prefix::try_from(Statement::Assignment(assignment)).is_err());
}
