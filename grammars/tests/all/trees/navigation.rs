//! Navigation, held against a tree of pointers that is made by walking down; and owned trees and rewriting.

use std::collections::HashSet;

use ll1gen::Sampler;
use ll1gen_grammars::{json, lua, python, toml};
use ll1gen_runtime::{Element, Event, Grammar, RewriteError, Token, Tree};
use proptest::collection::vec;
use proptest::sample::select;

use crate::support::model::{TERMINALS, models};
use crate::support::{for_cases, here, on_small_stack, try_build};

struct Pointers<'t, G: Grammar> {
    element: Element<'t, G>,
    parent: Option<usize>,
    children: Vec<usize>,
}

/// Every element, in the order in which they begin.
fn pointers<'t, G: Grammar>(tree: &'t Tree<'_, G>) -> Vec<Pointers<'t, G>> {
    let (mut all, mut open) = (Vec::<Pointers<'t, G>>::new(), Vec::<usize>::new());
    for event in tree.walk() {
        let element = match event {
            Event::Enter(node) => Element::Node(node),
            Event::Token(token) => Element::Token(token),
            Event::Leave(_) => {
                open.pop();
                continue;
            }
        };
        let (index, parent) = (all.len(), open.last().copied());
        all.push(Pointers {
            element,
            parent,
            children: Vec::new(),
        });
        parent
            .into_iter()
            .for_each(|parent| all[parent].children.push(index));
        open.extend(element.as_node().map(|_| index));
    }
    all
}

fn check<G: Grammar>(tree: &Tree<'_, G>) {
    let all = pointers(tree);
    let element = |index: &usize| all[*index].element;
    for (index, own) in all.iter().enumerate() {
        let ancestors = std::iter::successors(own.parent, |&parent| all[parent].parent);
        assert!(
            own.element
                .ancestors()
                .map(Element::Node)
                .eq(ancestors.map(|index| element(&index)))
        );
        let siblings = own.parent.map_or(&[][..], |parent| &all[parent].children);
        assert_eq!(
            own.element.next_sibling(),
            siblings.iter().find(|&&other| other > index).map(element)
        );
        assert_eq!(
            own.element.previous_sibling(),
            siblings.iter().rfind(|&&other| other < index).map(element)
        );
        let Some(node) = own.element.as_node() else {
            continue;
        };
        assert_eq!(tree.node(node.id()), node);
        assert!(
            node.children()
                .rev()
                .eq(own.children.iter().rev().map(element))
        );
        let with_trivia = Vec::from_iter(node.children().with_trivia());
        assert!(
            node.children()
                .with_trivia()
                .rev()
                .eq(with_trivia.into_iter().rev()),
            "{tree:#}"
        );
        assert_eq!(
            (node.first_token(), node.last_token()),
            (node.walk().tokens().next(), node.walk().tokens().last())
        );
    }
    assert_eq!(
        HashSet::<_>::from_iter(tree.walk().nodes()).len(),
        tree.walk().nodes().count()
    );

    let tokens = Vec::from_iter(tree.walk().tokens());
    for (index, token) in tokens.iter().enumerate() {
        assert_eq!(token.next_token().as_ref(), tokens.get(index + 1));
        assert_eq!(token.previous_token().as_ref(), tokens[..index].last());
    }
    for offset in 0..=tree.text().len() {
        let around = Vec::from_iter(
            all.iter()
                .map(|own| own.element)
                .filter(|own| own.span().contains(&offset)),
        );
        assert_eq!(
            tree.node_at(offset),
            around.iter().rev().find_map(|own| own.as_node()),
            "{offset}\n{tree}"
        );
        let token = around.iter().find_map(|own| own.as_token());
        assert_eq!(tree.token_at(offset), token);
        let is_skipped = token.is_none() && offset < tree.text().len();
        assert_eq!(
            tree.trivia_at(offset)
                .is_some_and(|own| own.span().contains(&offset)),
            is_skipped
        );
    }
}

#[test]
fn in_the_trees_of_random_grammars_with_empty_nodes_and_errors() {
    for_cases(
        300,
        (models(true), vec(vec(select(&TERMINALS[..]), 0..10), 4)),
        |(model, inputs)| {
            if let Some(language) = try_build(&format!("{model:?}\nskip SPACE = ' ';")).0 {
                for letters in inputs {
                    let text =
                        String::from_iter(letters.into_iter().flat_map(|letter| [' ', letter]));
                    check(&language.parser().parse_recovering(&text).0);
                }
            }
        },
    );
}

#[test]
fn in_real_languages_whole_and_cut() {
    macro_rules! check_language {
        ($module:ident, $grammar:literal, $file:literal) => {
            let file = std::fs::read_to_string(here(concat!("goldens/trees/", $file))).unwrap();
            for text in Sampler::new(here($grammar)).unwrap().take(40).chain([file]) {
                let middle = text
                    .char_indices()
                    .nth(text.len() / 3)
                    .map_or(0, |(at, _)| at);
                for part in [&text[..], &text[..middle], &text[middle..]] {
                    check(&$module::parse_recovering(part).0);
                }
            }
        };
    }
    check_language!(lua, "lua.ll", "all.lua");
    check_language!(python, "python.ll", "all.python");
    check_language!(toml, "toml.ll", "all.toml");
}

#[test]
fn a_million_levels_and_a_million_items_take_one_pass() {
    on_small_stack(|| {
        let deep = "[".repeat(1_000_000) + &"]".repeat(1_000_000);
        let tree = json::parse(&deep).unwrap();
        assert_eq!(tree.heap_size(), 8 * tree.element_count());
        assert_eq!(
            tree.token_at(1_000_000).unwrap().ancestors().count(),
            1_000_001
        );
        assert!(tree.heap_size() > 8 * tree.element_count());
        assert_eq!(
            tree.clone().into_owned().node_at(5).unwrap().span().start,
            5
        );

        // Either of these would take hours if it went through the list each time.
        let wide = format!("[{}0]", "0, ".repeat(1_000_000));
        let tree = json::parse(&wide).unwrap();
        let array = tree.node_at(0);
        assert!(tree.walk().tokens().all(|token| token.parent() == array));
        assert!(
            (0..wide.len())
                .step_by(3)
                .all(|offset| tree.node_at(offset) == array)
        );
    });
}

#[test]
fn a_comment_trails_its_line_or_leads_the_next() {
    fn comments<'t, G: Grammar>(tokens: impl Iterator<Item = Token<'t, G>>) -> String {
        tokens.map(|token| token.text().trim()).collect()
    }
    let tree = lua::parse("--a\nf() --[[b]] g() --c\n\n--d\nh()\n--e\n").unwrap();
    let of = |node: lua::Node<'_>| {
        (
            comments(node.leading_trivia()),
            comments(node.trailing_trivia()),
        )
    };
    let found = Vec::from_iter(tree.ast().block().children().nodes().map(of));
    assert_eq!(
        found,
        [("--a", "--[[b]]"), ("", "--c"), ("--d", "")].map(|(a, b)| (a.into(), b.into()))
    );
    assert_eq!(of(tree.root()), ("--a".into(), "--e".into()));
    let comment = tree.trivia_at(21).unwrap();
    assert_eq!(
        (comment.text(), comment.next_token().unwrap().text()),
        ("--c", "h")
    );
    assert_eq!(comment.parent().unwrap().rule(), "block");

    // Here the line break is a token, so the next line's comment cannot trail it.
    let tree = python::parse("a # one\n# two\nb\n").unwrap();
    assert_eq!(
        comments(tree.node_at(0).unwrap().trailing_trivia()),
        "# one"
    );
    assert_eq!(
        comments(tree.node_at(14).unwrap().leading_trivia()),
        "# two"
    );
}

#[test]
fn typed_views_navigate_too() {
    let tree = json::parse("[1, {}]").unwrap();
    let json::ast::Value::Array(array) = tree.ast().value() else {
        panic!()
    };
    let values = Vec::from_iter(array.values());
    assert_eq!(
        values[0].parent().and_then(|parent| parent.cast()),
        Some(array)
    );
    assert_eq!(
        (
            values[1].previous_sibling().unwrap().text(),
            array.ancestors().count()
        ),
        (",", 1)
    );
    assert_eq!(
        HashSet::<_>::from_iter(values.iter().chain(&values)).len(),
        2
    );
}

#[test]
fn an_owned_tree_outlives_its_text_and_its_grammar() {
    fn is_free<T: Send + Sync + 'static>(value: T) -> T {
        value
    }
    let text = String::from("[{}]");
    let tree = json::parse(&text).unwrap();
    let (id, printed) = (tree.node_at(1).unwrap().id(), tree.to_string());
    let owned: json::OwnedTree = is_free(tree.into_owned());
    assert_eq!((owned.node(id).text(), owned.to_string()), ("{}", printed));
    assert_eq!(text.try_into(), Ok(owned));
    assert_eq!("[".parse::<json::OwnedTree>().unwrap_err().column(), 2);

    let language = ll1gen::Language::load(here("json.ll")).unwrap();
    let owned = is_free(language.parse("[1]").unwrap().into_owned());
    drop(language);
    assert_eq!(owned.token_at(1).unwrap().name(), "NUMBER");
}

#[test]
fn a_rewrite_changes_only_its_targets_and_refuses_overlaps() {
    let tree = lua::parse("f( a,b ) -- é\n").unwrap();
    let [a, comma, b] = [3, 4, 5].map(|offset| tree.token_at(offset).unwrap());
    let mut rewriter = tree.rewrite();
    rewriter
        .replace(b, "c")
        .insert_before(comma, "2")
        .insert_after(a, "1")
        .remove(comma)
        .insert_before(b, "+");
    assert_eq!(rewriter.finish().unwrap(), "f( a12+c ) -- é\n");
    assert_eq!(
        rewriter.remove(b).finish(),
        Err(RewriteError::Overlap(5..6, 5..6))
    );
    let inside = tree
        .rewrite()
        .remove(tree.ast().block())
        .insert_after(a, "1")
        .finish();
    assert_eq!(inside, Err(RewriteError::Overlap(0..8, 4..4)));
    assert_eq!(
        tree.rewrite().remove(12..13).finish(),
        Err(RewriteError::Outside(12..13))
    );
}
