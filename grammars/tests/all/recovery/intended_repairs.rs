//! Recovery finds what the writer meant, and says so.

use ll1gen_grammars::{javascript, json, lua, python};
use ll1gen_runtime::internal::TokenInfo;
use ll1gen_runtime::{Element, Error, Grammar, Lines, Tree, Unit};

use crate::support::{Language, assert_lossless, build};

const STATEMENTS: &str = r#"
    nonassoc "==" "<";
    left ".." "+" "-" "*" "/" "&" "|" "^" "%";
    file = statement*;
    statement @shown("a statement") = "let" NAME "=" value ";" | value ";";
    value = value ("==" | "<" | ".." | "+" | "-" | "*" | "/" | "&" | "|" | "^" | "%") value
          | NAME "(" (value ("," value)*)? ")" | NAME | NUMBER | STRING_LIT;
    token NAME = /[a-z]+/;
    token NUMBER = /[0-9]+/;
    token STRING_LIT @shown("a string") = /"[^"\n]*"/;
    skip SPACE = /\s+/;"#;

const MODULE: &str = "\
local M = {}

function M.first(list, limit)
  for _, item in ipairs(list) do
    if item.size > limit then
      report(item.name, limit)
      report(item.kind, limit)
    end
    report(item.path, limit)
  end
  report(list.name, limit)
end

function M.second(list)
  while list.next do
    list = list.next
    report(list.name, 0)
  end
  report(list.kind, 0)
end

return M
";

/// The kinds of a tree's nodes and tokens, apart from error nodes.
pub fn kinds<G: Grammar>(tree: &Tree<'_, G>) -> Vec<(usize, String)> {
    let mut kinds = Vec::new();
    let mut open = vec![(0, Element::Node(tree.root()))];
    while let Some((depth, element)) = open.pop() {
        match element {
            Element::Node(node) if node.is_error() => {}
            Element::Node(node) => {
                kinds.push((depth, format!("{:?}", node.kind())));
                open.extend(node.children().map(|child| (depth + 1, child)));
            }
            Element::Token(token) => kinds.push((depth, token.name().to_string())),
        }
    }
    kinds
}

/// The one error of a Lua text, whose tree must be that of `intact`.
#[track_caller]
fn mended(broken: &str, intact: &str) -> lua::Error {
    let (tree, mut errors) = lua::parse_recovering(broken);
    assert_lossless(&tree);
    assert!(
        errors.len() == 1 && kinds(&tree) == kinds(&lua::parse(intact).unwrap()),
        "{broken}\n{errors:?}"
    );
    errors.remove(0)
}

fn suggestions(language: &Language, text: &str) -> Vec<(usize, String)> {
    let errors = language.parser().parse_recovering(text).1;
    errors
        .iter()
        .map(|error| (error.line(), error.suggestion().unwrap().to_string()))
        .collect()
}

#[test]
fn a_lost_end_is_put_where_the_indentation_shows() {
    let broken = "local function a(x)\n  if x then\n    print(x)\n  return 1\nend\nlocal function b(y) return y end\n";
    let error = mended(broken, &broken.replace("  return 1", "  end\n  return 1"));
    assert_eq!(error.to_string(), "3:13: missing `end` before `return`");
    assert_eq!(error.unclosed(), Some(22..24));
    // Without recovery the error stays exact, and still names the opener.
    let exact = lua::validate(broken).unwrap_err();
    assert_eq!(
        (exact.span().start, exact.unclosed()),
        (broken.len(), Some(22..24))
    );
}

#[test]
fn every_lost_end_is_found_however_much_text_follows() {
    let filler = MODULE.replace("return M", "").repeat(60);
    for (before, after) in [("", ""), (&*filler, &*filler)] {
        let whole = |module: &str| format!("{before}{}{after}", module.replace("return M", ""));
        for (at, _) in MODULE.match_indices("end\n") {
            let broken = whole(&[&MODULE[..at], &MODULE[at + 3..]].concat());
            let error = mended(&broken, &whole(MODULE));
            let line = before.lines().count() + MODULE[..at].lines().count();
            assert!(error.line().abs_diff(line) <= 1, "{error} for line {line}");
            assert!(["if", "do", "function"].contains(&&broken[error.unclosed().unwrap()]));
        }
    }
}

#[test]
fn several_lost_ends_and_another_mistake_are_each_found() {
    let intact = MODULE.replace("return M", "").repeat(40);
    let broken = intact
        .replacen("    end\n", "", 1)
        .replacen("(list.kind, 0)", "(list.kind 0)", 1)
        .replacen("  end\n  report(list.kind, 0)", "  report(list.kind, 0)", 2);
    let (tree, errors) = lua::parse_recovering(&broken);
    assert_eq!(errors.len(), 4, "{errors:?}");
    assert!(kinds(&tree) == kinds(&lua::parse(&intact).unwrap()));
}

/// Without the `)` on line 5, the `if` goes on as a conditional expression up to its `:`. A `[` there would make that a
/// slice.
const CHECK: &str = r"def check(row):
    if row.size:
        if row.name:
            fail(row.name,
                 row.size)
        if not ready(row[0]) or not ready(row[1]) or \
           not ready(row[2]) or not ready(row[3]):
            raise Broken('bad %s' % (row.name, row.size))
        if row.count < 7 or row.last is None:
            row.count += 1
    return row
";

fn without_closers(python: &str) -> String {
    python.replace("row.size)\n", "row.size\n")
}

fn lines_of<G: Grammar>(errors: &[Error<G>]) -> Vec<usize> {
    errors.iter().map(Error::line).collect()
}

#[test]
fn a_lost_closer_is_found_although_a_nearby_opener_would_get_past_the_error() {
    let broken = without_closers(CHECK);
    let (tree, errors) = python::parse_recovering(&broken);
    assert_eq!(lines_of(&errors), [5]);
    assert_eq!(kinds(&tree), kinds(&python::parse(CHECK).unwrap()));
}

#[test]
fn a_large_file_may_have_many_lost_closers() {
    let comments = "# A comment that makes the file larger.\n".repeat(400);
    let part = format!("{CHECK}{comments}");
    let errors = python::parse_recovering(&without_closers(&part.repeat(20))).1;
    let lines = (0..20).map(|index| 5 + index * part.lines().count());
    assert_eq!(lines_of(&errors), Vec::from_iter(lines));
}

#[test]
fn two_close_mistakes_in_an_unindented_block_do_not_close_the_block() {
    let indented = "function g(a) {\n  return a;\n}\n".repeat(2);
    let block = "(function () {\nvar a = 1;\nvar b = = 2;\nvar d = = 3;\nvar e = 4;\n})();\n";
    let errors = javascript::parse_recovering(&(indented + block)).1;
    assert_eq!(lines_of(&errors), [9, 10]);

    let function =
        "function f(x)\n  local a = 1\nprint(a)\nlocal c = = 2\nlocal d = = 3\nprint(c, d)\nend\n";
    assert_eq!(lines_of(&lua::parse_recovering(function).1), [4, 5]);
}

#[test]
fn a_lost_opener_and_an_extra_closer_are_found_before_the_closer_that_is_left_over() {
    let intact = MODULE.replace("return M", "").repeat(3);
    let error = mended(
        &intact.replacen("function M.second", "M.second", 1),
        &intact,
    );
    assert_eq!(
        error.to_string(),
        "14:1: missing `function` before NAME `M`"
    );
    let error = mended(
        &MODULE.replace("report(item.name, limit)", "report(item.name, limit) end"),
        MODULE,
    );
    assert_eq!(error.to_string(), "6:32: unexpected `end`");
}

#[test]
fn without_indentation_a_closer_goes_where_the_parse_fails() {
    let flat: String = MODULE
        .lines()
        .map(|line| format!("{}\n", line.trim_start()))
        .collect();
    let broken = flat.replacen("end\n", "", 1).replace("return M", "");
    let errors = lua::parse_recovering(&broken).1;
    assert_eq!(
        (errors.len(), errors[0].suggestion()),
        (1, Some("insert `end`"))
    );
    assert!(errors[0].is_incomplete());
}

#[test]
fn the_text_itself_says_which_token_is_lost() {
    for sign in [".", ",", ".."] {
        let intact = format!("use(left{sign} right)\n").repeat(20);
        let broken = intact.replacen(&format!("{sign} right)\nuse"), " right)\nuse", 1);
        assert_eq!(
            mended(&broken, &intact).suggestion().unwrap(),
            format!("insert `{sign}`")
        );
    }
    let intact = "use(left)\nright = 1\n".repeat(20);
    let error = mended(
        &format!("use(left right)\n{intact}"),
        &format!("use(left)\n{intact}"),
    );
    assert_eq!(error.suggestion(), Some("delete `right`"));
}

#[test]
fn mistakes_on_different_lines_are_different_errors() {
    let language = build(STATEMENTS);
    let text = "let a = ;\ng(1, ;\nlet b = 2;";
    assert_eq!(
        Vec::from_iter(suggestions(&language, text).iter().map(|found| found.0)),
        [1, 2]
    );
    let tree = language.parser().parse_recovering(text).0;
    let statements = Vec::from_iter(tree.root().children().map(|child| child.text()));
    assert_eq!(statements, Vec::from_iter(text.lines()));
}

#[test]
fn operators_that_do_not_chain_are_named_as_such() {
    let language = build(STATEMENTS);
    let errors = language.parser().parse_recovering("a == b + 1 < c;").1;
    assert_eq!(
        errors[0].to_string(),
        "1:12: `<` cannot follow the operator before it: these operators do not chain"
    );
    assert_eq!(
        errors[0].suggestion(),
        Some("use brackets to say which comes first")
    );
    assert_eq!(
        language.error("a == b + 1 < c;").message(),
        errors[0].message()
    );
    assert!(
        language
            .error("let == b;")
            .message()
            .starts_with("expected NAME")
    );
}

#[test]
fn the_likely_token_comes_first() {
    let language = build(STATEMENTS);
    let errors = language.parser().parse_recovering("f(a b);").1;
    assert!(
        errors[0].message().starts_with("expected `,`, `)`, "),
        "{errors:?}"
    );
    assert!(
        language
            .error("f(a b);")
            .message()
            .starts_with("expected `)`, `,`, ")
    );
}

#[test]
fn messages_use_shown_names_and_draw_a_line_once() {
    let language = build(STATEMENTS);
    assert_eq!(
        language.error(r#"let "a""#).message(),
        r#"expected NAME, found a string `"a"`"#
    );
    assert_eq!(
        language.error("?").message(),
        "expected a statement or end of input, found `?`, which is not a valid token"
    );
    let drawn = json::parse("[1, 2}")
        .unwrap_err()
        .draw("[1, 2}")
        .to_string();
    assert!(
        drawn.ends_with("1 | [1, 2}\n  | ^ this is not closed\n  |      ^"),
        "{drawn}"
    );
}

#[test]
fn a_misspelt_keyword_is_named_as_one() {
    for (keyword, slip) in [
        ("while", "whiel"),
        ("function", "fucntion"),
        ("then", "the"),
        ("end", "edn"),
        ("local", "Local"),
    ] {
        let error = mended(&MODULE.replacen(keyword, slip, 1), MODULE);
        assert_eq!(
            error.message(),
            format!("`{slip}` is not a keyword; did you mean `{keyword}`?")
        );
        assert_eq!(error.span().start, MODULE.find(keyword).unwrap());
    }
    let exact = lua::parse("if a thne end").unwrap_err();
    assert!(
        exact
            .message()
            .ends_with("found NAME `thne`; did you mean `then`?")
    );
}

#[test]
fn keywords_that_always_come_in_pairs_are_brackets() {
    let roles = |language: &Language| {
        let pairs = language.0.brackets.iter();
        let pairs = pairs.map(|&(opener, closer)| {
            format!("{}-{}", language.name(opener), language.name(closer))
        });
        let middles = language
            .0
            .tokens
            .iter()
            .filter(|token| token.flags & TokenInfo::MIDDLE != 0);
        Vec::from_iter(pairs.chain(middles.map(|token| token.name.to_string()))).join(" ")
    };
    assert_eq!(
        roles(&Language::of_file("lua.ll")),
        "do-end repeat-until if-end function-end (-) [-] {-} elseif else"
    );
    // `if` needs no closer here, and `then` follows nothing that nests.
    let pascal =
        "s = 'begin' s (';' s)* 'end' | 'case' 'x' 'of' s* 'end' | 'if' 'x' 'then' s | 'x';";
    assert_eq!(roles(&build(pascal)), "begin-end case-end of");
    // An `end` that nothing opens would close the wrong bracket.
    assert_eq!(roles(&build("s = 'begin' s* 'end' | 'x' | '!' 'end';")), "");
}

#[test]
fn an_index_of_lines_agrees_with_counting() {
    let text = ["é😀 a", "\r\n", "\r", &"→".repeat(100), "\n", "b"]
        .concat()
        .repeat(3);
    let lines = Lines::new(&text);
    for offset in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
        let counted = json::Error::custom(&text, offset..offset, "");
        assert_eq!(json::Error::custom_at(&lines, offset..offset, ""), counted);
        if text[..offset].ends_with('\r') && text[offset..].starts_with('\n') {
            continue;
        }
        let line = text[..offset].rsplit(['\r', '\n']).next().unwrap();
        let widths = [
            line.len(),
            line.chars().count(),
            line.encode_utf16().count(),
        ];
        for (unit, width) in [Unit::Bytes, Unit::Characters, Unit::Utf16]
            .into_iter()
            .zip(widths)
        {
            assert_eq!(lines.position(offset, unit), (counted.line(), width + 1));
            assert_eq!(lines.offset(counted.line(), width + 1, unit), Some(offset));
        }
    }
}

#[test]
fn a_mistake_near_the_end_does_not_hide_a_closer_that_was_lost_before() {
    let broken =
        "function a(x)\n  if x then\n    f(x)\n  return 1\nend\nfunction b(y) retrun y end\n";
    let errors = lua::parse_recovering(broken).1;
    assert_eq!(Vec::from_iter(errors.iter().map(lua::Error::line)), [3, 6]);
}
