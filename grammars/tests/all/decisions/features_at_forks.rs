//! Every feature works through a decision that is made while parsing, and in linear time or not at all.

use ll1gen_runtime::{ErrorKind, Strategy};

use crate::arrows::{self, Span, Token, ast};
use crate::support::{NAMES, assert_linear, assert_lossless, build, ll1gen, on_small_stack};

/// Too long a list of names for the tables to see its end.
const LIST: &str = "(a, b, c, d)";
const DEEP: usize = 200_000;

#[test]
fn views_see_the_alternative_that_won() {
    let text = format!("{LIST} => (((((t)))*)) {LIST}");
    let tree = arrows::parse(&text).unwrap();
    let ast::Expr::Single(single) = tree.ast() else {
        panic!("{tree}")
    };
    let ast::Operand::Lambda(lambda) = single.operand() else {
        panic!("{tree}")
    };
    let ast::Operand::Cast(cast) = lambda.body() else {
        panic!("{tree}")
    };
    assert_eq!(lambda.name().count(), 4);
    assert!(matches!(cast.value(), ast::Operand::Group(group) if group.expr().count() == 4));
    assert_eq!(arrows::validate(&text), Ok(()));
}

/// Notes each call, by a letter.
#[derive(Default)]
struct Calls(String);

impl Calls {
    fn note(&mut self, letter: char) -> Result<(), arrows::Error> {
        self.0.push(letter);
        Ok(())
    }
}

impl<'a> arrows::Actions<'a> for Calls {
    type Error = arrows::Error;
    type Expr = ();
    type Operand = ();
    type Type = ();
    type Name = ();

    fn sum(&mut self, _: (), _: (), _: Span) -> Result<(), arrows::Error> {
        self.note('s')
    }

    fn single(&mut self, _: (), _: Span) -> Result<(), arrows::Error> {
        self.note('e')
    }

    fn lambda(&mut self, _: Vec<()>, _: (), _: Span) -> Result<(), arrows::Error> {
        self.note('l')
    }

    fn cast(&mut self, _: (), _: (), _: Span) -> Result<(), arrows::Error> {
        self.note('c')
    }

    fn group(&mut self, _: Vec<()>, _: Span) -> Result<(), arrows::Error> {
        self.note('g')
    }

    fn variable(&mut self, _: Token<'a>, _: Span) -> Result<(), arrows::Error> {
        self.note('v')
    }

    fn r#type(
        &mut self,
        _: Option<Token<'a>>,
        _: Option<()>,
        _: Span,
    ) -> Result<(), arrows::Error> {
        self.note('t')
    }

    fn name(&mut self, _: Token<'a>, _: Span) -> Result<(), arrows::Error> {
        self.note('n')
    }
}

#[test]
fn each_action_runs_once_and_none_for_a_rival_that_lost() {
    let calls = |text: &str| {
        let mut calls = Calls::default();
        arrows::parse_with(text, &mut calls).unwrap();
        calls.0
    };
    assert_eq!(calls(LIST), "vevevevege");
    assert_eq!(calls(&format!("{LIST} => a")), "nnnnvle");
    assert_eq!(calls("(((((a))))) b"), "tttttvce");
}

#[test]
fn an_error_is_at_the_first_token_that_no_rival_takes() {
    let error = arrows::parse("(((((a*))))) + b").unwrap_err();
    let expected: Vec<_> = error.expected().map(|kind| kind.name()).collect();
    assert_eq!((error.span(), &expected[..]), (13..14, &["NAME", "("][..]));
    assert_eq!(arrows::validate("(((((a*))))) + b"), Err(error));
}

#[test]
fn recovery_mends_the_rival_that_the_rest_of_the_text_fits() {
    let (tree, errors) = arrows::parse_recovering("(a, b, c, d e) => f");
    assert_eq!(errors.len(), 1);
    assert_lossless(&tree);
    assert!(
        matches!(tree.ast(), ast::Expr::Single(single) if matches!(single.operand(), ast::Operand::Lambda(_)))
    );
    let (tree, errors) = arrows::parse_recovering("(a, b, c, d + ) + f");
    assert_eq!(errors.len(), 1);
    assert!(matches!(tree.ast(), ast::Expr::Sum(_)), "{tree}");
}

#[test]
fn precedence_holds_across_a_fork() {
    let language = build(&format!("option lookahead = any; nonassoc '<'; left '+'; left '*';
        e = e '<' e | e '+' e | e '*' e | atom; atom = NAME | '(' e ')' | '(' NAME ('+' NAME)* ')' '!'; {NAMES}"));
    let text = "(a+b+c*d)";
    assert!(language.shape(text).contains("e[e[atom[c]] * e[atom[d]]]"));
    assert_eq!(language.shape("(a+b+c)!"), "e[atom[( a + b + c ) !]]");
    assert_eq!(language.error("(a+b+c<d<e)").span().start, 8);
}

#[test]
fn modes_and_layout_are_lexed_the_same_when_rivals_read_ahead() {
    let language = build(
        r#"option lookahead = any; layout NL IN OUT;
        file = (kept | dropped)*; kept = key ':' NL IN line+ OUT 'keep' NL; dropped = tag ':' NL IN line+ OUT 'drop' NL;
        key = NAME; tag = NAME; line = QUOTE (CHARS | HOLE NAME CLOSE)* END NL;
        token NAME = /[a-z]+/; skip SPACE = ' '; token QUOTE = '"' -> push(text); token CLOSE = '}' -> pop;
        mode text { token CHARS = /[^"{]+/; token HOLE = '{' -> push(default); token END = '"' -> pop; }"#,
    );
    let block = "a:\n  \"keep {b}\"\n  \"\"\n";
    let shape = language.shape(&format!("{block}drop\n{block}keep\n"));
    let lines = r#": NL IN line[" keep  { b } " NL] line[" " NL] OUT"#;
    assert_eq!(
        shape,
        format!("file[dropped[tag[a] {lines} drop NL] kept[key[a] {lines} keep NL]]")
    );
}

#[test]
fn the_contextual_lexer_offers_what_any_rival_can_take() {
    let language = build(&format!("option lookahead = any; option lexer = contextual;
        s = types '>' '>' | names '>>' NAME; types = NAME ('.' NAME)* '<'; names = name ('.' name)*; name = NAME; {NAMES}"));
    assert_eq!(
        language.shape("a.b.c.d<>>"),
        "s[types[a . b . c . d <] > >]"
    );
    assert!(language.shape("a.b.c.d>>e").ends_with("name[d]] >> e]"));
}

#[test]
fn with_any_a_soft_keyword_is_a_name_if_only_that_parses() {
    let grammar = format!(
        "soft 'match'; s = 'match' group ':' | NAME group; group = '(' group* ')'; {NAMES}"
    );
    let language = build(&format!("option lookahead = any; {grammar}"));
    let kind = |text| {
        language
            .parser()
            .parse(text)
            .unwrap()
            .walk()
            .tokens()
            .next()
            .unwrap()
            .name()
            .to_string()
    };
    assert_eq!(
        ["match (((())))", "match (((()))):"].map(kind),
        ["NAME", "match"]
    );
}

#[test]
fn trace_shows_the_steps_of_the_rival_that_won() {
    let entered = |text| {
        let printed = ll1gen(&["trace", "@fixtures/arrows.ll", text], "");
        assert_eq!(printed.status, 0);
        ["enter name", "enter expr"].map(|step| printed.out.matches(step).count())
    };
    assert_eq!(entered("(a, b, c) => d"), [3, 1]);
    assert_eq!(entered("(a, b, c)"), [0, 4]);
}

#[test]
fn hard_decisions_nest_as_deep_as_memory_allows() {
    on_small_stack(|| {
        let nested = |open: &str, middle: &str, close: &str| {
            open.repeat(DEEP) + middle + &close.repeat(DEEP)
        };
        for text in [
            nested("(", "a", ")"),
            nested("(", "a", ")") + "b",
            nested("((a, b, c) => ", "a", ")"),
        ] {
            assert!(arrows::parse(&text).unwrap().walk().nodes().count() >= DEEP);
        }
        let language = build(
            "option lookahead = any; cond = '(' cond ')' | sum '<' sum; sum = '(' sum ')' | 'x';",
        );
        let sum = nested("(", "x", ")");
        assert!(language.accepts(&nested("(", &format!("{sum}<x"), ")")));
        assert_eq!(language.error(&sum).span().start, sum.len());
    });
}

#[test]
fn nested_hard_decisions_take_linear_time() {
    let nested = |open: &str, depth| open.repeat(depth) + "a" + &")".repeat(depth);
    let parse = |text: String| assert!(arrows::parse(&text).is_ok());
    assert_linear(1_000, |depth| parse(nested("(", depth)));
    assert_linear(1_000, |depth| parse(nested("(", depth) + "b"));
    assert_linear(1_000, |depth| parse(nested("((a, b, c) => ", depth)));
    let language = build(
        "option lookahead = any; cond = '(' cond ')' | sum '<' sum; sum = '(' sum ')' | 'a';",
    );
    assert_linear(1_000, |depth| {
        let sum = nested("(", depth);
        assert!(language.accepts(&nested("(", depth).replace('a', &format!("{sum}<a"))));
    });
    assert_linear(1_000, |depth| {
        assert!(!language.accepts(&nested("(", depth)))
    });
}

#[test]
fn long_ambiguous_lists_take_linear_time() {
    for (grammar, item) in [
        ("doc = section+; section = 'l'+;", "l"),
        ("doc = group+; group = 'x'+ ';'?;", "xx;x"),
        ("e = e '-' e | 'x';", "x-"),
        ("e = e e | 'x';", "x"),
    ] {
        let language = build(&format!("option ambiguity = first; {grammar}"));
        assert_linear(2_500, |count| {
            let text = item.repeat(count) + &item[..1];
            assert!(language.accepts(&text), "{grammar}");
        });
    }
}

#[test]
fn an_explosion_of_readings_is_a_limit_error_with_or_without_recovery() {
    let language = build("option ambiguity = first; e = e e e | e e | 'x'; skip SPACE = ' ';");
    assert!(language.accepts("xxxxxxxx"));
    assert_linear(250, |length| {
        assert_eq!(language.error(&"x".repeat(length)).kind(), ErrorKind::Limit);
    });
    assert_linear(250, |length| {
        let broken = "x".repeat(length) + "?";
        let (tree, errors) = language
            .parser()
            .strategy(Strategy::Repair)
            .parse_recovering(&broken);
        assert_lossless(&tree);
        assert!(errors.iter().any(|error| error.kind() == ErrorKind::Limit));
    });
}
