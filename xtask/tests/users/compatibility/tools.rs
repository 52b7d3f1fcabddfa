//! A user of what tools need: navigation, owned trees, lines, completion, rewriting and streams.

use std::collections::HashSet;

use ll1gen_runtime::{ErrorKind, Items, Lines, NodeId, RewriteError, Rewriter, Target, Unit};

ll1gen_runtime::include_grammar!(mod items);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = "a; # one\nb;";
    let tree = items::parse(text)?;
    let name: items::Token<'_> = tree.token_at(9).unwrap();
    let item: items::Node<'_> = name.parent().unwrap();
    let id: NodeId = item.id();
    assert!(
        tree.node(id) == item && tree.node_at(9) == Some(item) && name.ancestors().count() == 2
    );
    let before: items::Element<'_> = item.previous_sibling().unwrap();
    assert_eq!(before.next_sibling(), tree.root().children().next_back());
    assert_eq!(
        (name.next_token(), item.first_token()),
        (item.last_token(), Some(name))
    );
    assert_eq!(name.previous_token().unwrap().text(), ";");
    assert_eq!(
        before.as_node().unwrap().trailing_trivia().last(),
        tree.trivia_at(4)
    );
    assert_eq!(
        (
            item.leading_trivia().count(),
            HashSet::from([item, item]).len()
        ),
        (1, 1)
    );

    let mut rewriter: Rewriter<'_> = tree.rewrite();
    rewriter
        .remove(before)
        .replace(name, "c")
        .insert_before(item, "(")
        .insert_after(item.range(), ")");
    assert_eq!(rewriter.finish()?, " # one\n(c;)");
    assert!(matches!(
        rewriter.remove(item).finish(),
        Err(RewriteError::Overlap(..))
    ));

    let kept: &'static str = tree.slice(0..1);
    let owned: items::OwnedTree = tree.into_owned();
    assert_eq!(
        (
            kept,
            owned.slice(0..1),
            owned.origin(),
            owned.ast().items().count()
        ),
        ("a", "a", (0, 1, 1), 2)
    );
    assert!(owned == text.parse()? && owned == text.to_string().try_into()?);
    assert!(
        owned == items::parser().parse_owned(text.into())?
            && owned == items::parser().parse_owned_recovering(text.into()).0
    );

    let lines = Lines::new(text);
    assert_eq!(
        (
            lines.position(9, Unit::Utf16),
            lines.offset(2, 1, Unit::Bytes)
        ),
        ((2, 1), Some(9))
    );
    assert_eq!(items::Error::custom_at(&lines, 9..10, "no").line(), 2);
    assert!(items::expected_at("a ", 2).eq([items::TokenKind::Semicolon]));
    assert_eq!(items::parse_prefix("a;;")?.1, ";");

    let mut stream: Items<'_, _, _> = items::parser().items(&b"a; \xff"[..]).max_item_size(9);
    assert_eq!(stream.next().unwrap()?.text(), "a;");
    assert_eq!(
        stream.next().unwrap().unwrap_err().kind(),
        ErrorKind::Encoding
    );
    println!("fine");
    Ok(())
}
