//! A user of every part of a generated module and of the runtime.

use language::{Element, Error, Event, Node, NodeKind, Span, Token, TokenKind, Tree, actions, ast};
use ll1gen_runtime::{ErrorKind, Flow, Strategy, View, Visitor};

ll1gen_runtime::include_grammar!(pub mod language);

mod book {
    include!(concat!(env!("OUT_DIR"), "/book.rs"));
}

const TEXT: &str = "let let = -1 + 2(3, 4); /* a */ IF a \"b[=[\"]=]\" else let c = 5;";

fn main() {
    trees();
    views();
    errors();
    assert_eq!(language::parse_with(TEXT, &mut Count), Ok(9));
    assert_eq!(language::parse_expr_with("1 + 2", &mut Count), Ok(2));
    assert_eq!(
        language::expr_parser().parse_tokens_with("7", [(TokenKind::Number, 0..1)], &mut Count),
        Ok(1)
    );
    assert_eq!(book::parse("(x|)").unwrap().root().rule(), "list");
    println!("fine");
}

fn trees() {
    struct Depth(usize);
    impl<'t> Visitor<'t, language::Grammar> for Depth {
        fn enter(&mut self, node: Node<'t>) -> Flow {
            self.0 += 1;
            if node.kind() == NodeKind::Program {
                Flow::Continue
            } else {
                Flow::Skip
            }
        }
    }
    let mut parser: language::Parser = language::parser().max_depth(50).max_errors(5);
    let tree: Tree<'_> = parser.parse(TEXT).unwrap();
    let first: Node<'_> = tree.root().children().nodes().next().unwrap();
    assert_eq!(
        (
            first.kind(),
            first.rule(),
            first.alternative(),
            first.span(),
            first.is_error()
        ),
        (NodeKind::Let, "statement", Some("Let"), 0..23, false)
    );
    assert!(
        matches!(first.children().nth(1), Some(Element::Token(name)) if name.kind() == TokenKind::Name && name.text() == "let")
    );
    assert_eq!(
        tree.walk()
            .with_trivia()
            .tokens()
            .map(|token| token.text())
            .collect::<String>(),
        tree.text()
    );
    assert!(matches!(tree.walk().next(), Some(Event::Enter(root)) if root == tree.root()));
    let mut depth = Depth(0);
    tree.visit(&mut depth);
    assert!(
        depth.0 == 3
            && tree.element_count() > 0
            && tree.heap_size() > 0
            && tree.to_string().starts_with("program 0..63\n")
    );
    parser.recycle(tree);
    let tokens: Vec<Token<'_>> = language::tokens(TEXT).with_trivia().collect();
    assert!(
        tokens[1].is_trivia()
            && tokens[1].name() == TokenKind::Space.name()
            && TokenKind::ALL.contains(&TokenKind::Unknown)
    );
    assert_eq!(
        language::parse_tokens(
            TEXT,
            tokens.iter().map(|token| (token.kind(), token.span()))
        )
        .unwrap()
        .root()
        .span(),
        0..63
    );
    assert!(
        language::validate(TEXT).is_ok()
            && language::validate_expr("1").is_ok()
            && NodeKind::ALL[0] == NodeKind::SyntaxError
    );
}

fn views() {
    let tree = language::parse_program(TEXT).unwrap();
    let [ast::Statement::Let(first), ast::Statement::If(second)] =
        tree.ast().statements().collect::<Vec<_>>()[..]
    else {
        panic!()
    };
    let ast::Expr::Binary(sum) = first.value() else {
        panic!()
    };
    assert!(
        matches!(sum.lhs(), ast::Expr::Negate(negate) if negate.expr().text() == "1")
            && sum.op().kind() == TokenKind::Plus
    );
    assert_eq!(
        sum.rhs()
            .element()
            .as_node()
            .and_then(Node::cast::<ast::Call>)
            .unwrap()
            .arguments()
            .count(),
        2
    );
    assert!(
        matches!(second.yes(), ast::Statement::Text(text) if matches!(text.parts().last(), Some(ast::Part::Raw(_))))
    );
    assert!(
        second.no().is_some()
            && matches!(
                language::parse_expr("1").unwrap().ast(),
                ast::Expr::Number(_)
            )
    );
}

fn errors() {
    let error: Error = language::parse_expr("1(2\n3").unwrap_err();
    assert_eq!(
        (
            error.kind(),
            error.span(),
            error.line(),
            error.column(),
            error.found()
        ),
        (ErrorKind::Syntax, 4..5, 2, 1, Some(TokenKind::Number))
    );
    assert!(
        error.expected().any(|kind| kind == TokenKind::RParen)
            && !error.is_incomplete()
            && error.unclosed() == Some(1..2)
    );
    assert!(
        error
            .draw("1(2\n3")
            .with_path("f")
            .to_string()
            .contains(error.message())
    );
    let (tree, errors) = language::parse_expr_recovering("1(2 3)");
    assert!(
        tree.walk().tokens().any(|token| token.is_missing()) && errors[0].suggestion().is_some()
    );
    assert!(
        errors[0]
            .edits()
            .all(|edit| edit.removed.is_empty() && edit.inserted == Some(TokenKind::Comma))
    );
    for strategy in [
        Strategy::Repair,
        Strategy::Panic,
        Strategy::Global { budget: 10_000 },
    ] {
        assert_eq!(
            language::parser()
                .strategy(strategy)
                .parse_recovering("let a = ;")
                .1
                .len(),
            1
        );
    }
    assert_eq!(
        language::parse_recovering("var a;").1[0].kind(),
        ErrorKind::Production
    );
    assert_eq!(Error::custom("ab", 1..2, "mine").to_string(), "1:2: mine");
}

/// Counts numbers, parts of texts and calls.
struct Count;

type Counted = Result<usize, Error>;

impl<'a> language::Actions<'a> for Count {
    type Error = Error;
    type Program = usize;
    type Statement = usize;
    type Expr = usize;
    type Part = usize;

    fn program(&mut self, statements: Vec<usize>, _: Span) -> Counted {
        Ok(statements.iter().sum())
    }

    fn r#let(&mut self, _name: Token<'a>, value: usize, _: Span) -> Counted {
        Ok(value)
    }

    fn r#if(&mut self, _test: Token<'a>, yes: usize, no: Option<usize>, _: Span) -> Counted {
        Ok(yes + no.unwrap_or(0))
    }

    fn var(&mut self, _name: Token<'a>, _: Span) -> Counted {
        Ok(0)
    }

    fn text(&mut self, _quote: Token<'a>, parts: Vec<usize>, _end: Token<'a>, _: Span) -> Counted {
        Ok(parts.iter().sum())
    }

    fn part(&mut self, choice: actions::Part<'a>, _: Span) -> Counted {
        Ok(if let actions::Part::Raw(_) = choice {
            2
        } else {
            1
        })
    }

    fn binary(&mut self, lhs: usize, _op: Token<'a>, rhs: usize, _: Span) -> Counted {
        Ok(lhs + rhs)
    }

    fn negate(&mut self, expr: usize, _: Span) -> Counted {
        Ok(expr)
    }

    fn call(&mut self, callee: usize, arguments: Vec<usize>, _: Span) -> Counted {
        Ok(1 + callee + arguments.iter().sum::<usize>())
    }

    fn number(&mut self, _number: Token<'a>, _: Span) -> Counted {
        Ok(1)
    }
}
