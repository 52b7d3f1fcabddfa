//! A user of the model, and of what came with it.

use ll1gen_runtime::{ErrorKind, Highlight, Model};
use plain::ast;
use plain::model::{
    Binary, BinaryOp, Expr, File, Item, Leaf, Let, MAX_DEPTH, Number, Operand, Say, Span, Spanned,
    Text,
};

ll1gen_runtime::include_grammar!(mod plain);

fn models() -> Result<(), plain::Error> {
    let text = r#"pub let x = (1) + 2. say "a\n"; show y;"#;
    let File { items, span }: <plain::Grammar as Model<0>>::Root = plain::parse_model(text)?;
    assert_eq!(span, 0..text.len());
    let [
        Item::Let(Let {
            public: true,
            name,
            value,
            span: _,
        }),
        Item::Say(Say { texts, span: _ }),
        Item::Show(shown),
    ] = &items[..]
    else {
        panic!()
    };
    let Spanned::<Text> {
        value: name,
        span: _,
    } = name.clone();
    assert!(
        name == "x" && name.as_str() == "x" && String::from(name) == "x" && &**texts[0] == "a\n"
    );
    let Expr::Binary(binary) = value.clone() else {
        panic!()
    };
    let Binary {
        lhs: Expr::Number(Number {
            value: one,
            span: _,
        }),
        op: op @ BinaryOp::Plus,
        rhs,
        span: _,
    } = *binary
    else {
        panic!()
    };
    let span: Span = rhs.span();
    assert_eq!(
        (one.value, op.as_str(), op.to_string(), span),
        (1_i32, "+", "+".into(), 18..19)
    );
    let _: &Leaf = shown;
    assert!(matches!(shown, Operand::Name(_)));

    let tree = plain::parse(text)?;
    assert_eq!(
        tree.ast().to_model()?,
        tree.ast().to_model_within(MAX_DEPTH)?
    );
    assert_eq!(
        plain::parse_file_model(text).ok(),
        plain::parse_model_recovering(text).0
    );
    assert_eq!(
        plain::parse_expr_model("1").ok(),
        plain::parse_expr_model_recovering("1").0
    );
    assert!(
        plain::expr_parser()
            .parse_tokens_model("1", [(plain::TokenKind::Number, 0..1)])
            .is_ok()
    );
    assert_eq!(
        plain::parser()
            .max_depth(1)
            .parse_model(text)
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        plain::parser()
            .parse_model_recovering("let x = 9999999999.")
            .1[0]
            .kind(),
        ErrorKind::Value
    );
    Ok(())
}

fn views() -> Result<(), plain::Error> {
    let tree = plain::parse(" show await; ")?;
    let items = tree.ast().items();
    assert!(items.len() == 1 && !items.is_empty());
    let Some(ast::Item::Show(show)) = items.last() else {
        panic!()
    };
    let leaf = ast::Leaf::try_from(show.operand()).unwrap();
    assert!(matches!(ast::Operand::from(leaf), ast::Operand::Await(_)));
    assert!(!matches!(show.operand(), ast::Operand::OtherAwait(_)));
    assert_eq!(format!("{show}/{leaf}"), "show await;/await");

    assert_eq!(
        tree.root().labelled_children().next().unwrap().0,
        Some("items")
    );
    assert_eq!(
        tree.with_labels().to_string(),
        tree.root().with_labels().to_string()
    );
    let token = tree.root().first_token().unwrap();
    assert_eq!(
        (
            token.leading_trivia().count(),
            token.trailing_trivia().count()
        ),
        (1, 1)
    );
    assert_eq!(
        (token.to_string(), token.highlight()),
        ("show".into(), Some(Highlight::Keyword))
    );
    assert!(
        plain::Error::custom("", 0..0, "")
            .with_help("")
            .into_warning()
            .is_warning()
    );
    Ok(())
}

fn main() -> Result<(), plain::Error> {
    models()?;
    views()?;
    println!("fine");
    Ok(())
}
