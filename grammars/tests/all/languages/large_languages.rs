//! The trees of Python, Rust, Java, JavaScript, Jinja and SQL.

use ll1gen_grammars::{java, javascript, jinja, python, rust, sqlite};
use ll1gen_runtime::{Grammar, Tree};

use crate::support::assert_linear;

/// The texts of a rule's nodes, outermost first.
fn texts<G: Grammar, const ENTRY: usize>(tree: &Tree<'_, G, ENTRY>, rule: &str) -> Vec<String> {
    let nodes = tree.walk().nodes().filter(|node| node.rule() == rule);
    nodes.map(|node| node.text().to_string()).collect()
}

#[test]
fn a_block_ends_a_rust_statement_but_no_other_operand() {
    let tree = rust::parse("fn f() { {a} - 1; x = {b} - 2; {c}.0.1 - 3 }").unwrap();
    assert_eq!(texts(&tree, "binary"), ["{b} - 2", "{c}.0.1 - 3"]);
    assert_eq!(texts(&tree, "field"), ["{c}.0.1", "{c}.0"]);
}

#[test]
fn rust_has_one_type_for_all_expressions() {
    use rust::ast::{Expression, ItemDefinition};
    let tree = rust::parse("/// The answer.\npub const N: u8 = 6 * -7 as u8;").unwrap();
    let item = tree.ast().items().next().unwrap();
    assert_eq!(
        item.attributes().next().unwrap().doc().unwrap().text(),
        "/// The answer."
    );
    let ItemDefinition::Constant(constant) = item.definition() else {
        panic!("{tree}")
    };
    let Some(Expression::Binary(product)) = constant.value() else {
        panic!("{tree}")
    };
    let Expression::Cast(cast) = product.right() else {
        panic!("{tree}")
    };
    assert!(matches!(cast.value(), Expression::Unary(_)));
}

#[test]
fn java_tells_generics_from_comparisons_and_casts_from_groups() {
    let tree =
        java::parse("class A { { a<b<c>> d = (e) -f >> (int) -g; h(i < j, k > l); } }").unwrap();
    assert_eq!(texts(&tree, "type_arguments"), ["<b<c>>", "<c>"]);
    assert_eq!(texts(&tree, "cast"), ["(int) -g"]);
    assert_eq!(
        texts(&tree, "binary"),
        ["(e) -f >> (int) -g", "(e) -f", "i < j", "k > l"]
    );
}

#[test]
fn javascript_inserts_a_semicolon_only_where_the_statement_cannot_go_on() {
    let tree = javascript::parse("a\n(b)\n++c\nreturn\nd\n/e/g").unwrap();
    assert_eq!(
        texts(&tree, "statement"),
        ["a\n(b)", "++c", "return", "d\n/e/g"]
    );
    let tree = javascript::parse("new a.b(c).d(e); new new f()()").unwrap();
    assert_eq!(
        texts(&tree, "new"),
        ["new a.b(c)", "new new f()()", "new f()"]
    );
}

#[test]
fn await_is_an_operator_in_a_module_and_a_name_in_a_script() {
    assert_eq!(
        texts(&javascript::parse("await (a)").unwrap(), "call"),
        ["await (a)"]
    );
    assert_eq!(
        texts(&javascript::parse_module("await (a)").unwrap(), "await"),
        ["await (a)"]
    );
}

#[test]
fn javascript_ends_a_statement_at_a_line_separator_and_before_a_regex() {
    let tree = javascript::parse("return\u{2028}a\nb = () => {}\n/c/g\n/d/g").unwrap();
    assert_eq!(
        texts(&tree, "statement"),
        ["return", "a", "b = () => {}", "/c/g\n/d/g"]
    );
}

#[test]
fn java_reads_patterns_in_labels_and_non_sealed_by_its_place() {
    let text = "non-sealed class A { int a = switch (b) { case C() -> non-sealed; case d < e > f -> 1; }; }";
    let tree = java::parse(text).unwrap();
    assert_eq!(texts(&tree, "non_sealed"), ["non-sealed"]);
    assert_eq!(texts(&tree, "binary"), ["non-sealed"]);
    assert_eq!(texts(&tree, "record_pattern"), ["C()"]);
    assert_eq!(texts(&tree, "type_pattern"), ["d < e > f"]);
}

#[test]
fn rust_splits_two_bars_only_between_closures() {
    let tree = rust::parse("fn f() { |a||b| a || b | c; }").unwrap();
    assert_eq!(
        texts(&tree, "closure"),
        ["|a||b| a || b | c", "|b| a || b | c"]
    );
    assert_eq!(texts(&tree, "binary"), ["a || b | c", "b | c"]);
}

#[test]
fn python_reads_the_insides_of_f_strings() {
    let tree = python::parse(r#"f"{{a}}{b[1:]!r:={c}}\N{DIGIT ONE}{f"{d}"}" rf'\N{e}'"#).unwrap();
    assert_eq!(
        texts(&tree, "replacement"),
        ["{b[1:]!r:={c}}", "{c}", r#"{f"{d}"}"#, "{d}", "{e}"]
    );
    assert_eq!(texts(&tree, "format"), [":={c}"]);
    assert_eq!(texts(&tree, "slice"), ["1:"]);
}

#[test]
fn python_tells_statements_from_the_expressions_that_begin_alike() {
    let text = "match (a, b)\nmatch (c, d):\n  case _: type(e)\nwith (f, g): pass\nwith (h, i) as j: pass\n";
    let tree = python::parse(text).unwrap();
    assert_eq!(texts(&tree, "call"), ["match (a, b)", "type(e)"]);
    assert_eq!(texts(&tree, "tuple"), ["(c, d)", "(h, i)"]);
    assert_eq!(texts(&tree, "with_item"), ["f", "g", "(h, i) as j"]);
}

#[test]
fn jinja_keeps_raw_blocks_and_the_signs_that_trim_white_space() {
    use jinja::model::Part;
    let template =
        jinja::parse_model("a {{- -b | c ~ d -}} {% raw -%}{{ e }}{%+ endraw %}").unwrap();
    let [
        Part::Text(text),
        Part::Output(output),
        Part::Text(_),
        Part::Raw(raw),
    ] = &template.parts[..]
    else {
        panic!("{template:?}")
    };
    assert_eq!(
        [&text.value, &output.start.value, &output.end.value],
        ["a ", "{{-", "-}}"]
    );
    let translated = jinja::parse("{% trans a, trimmed %}{% endtrans %}").unwrap();
    assert_eq!(texts(&translated, "variable"), ["a"]);
    assert_eq!(raw.value, "{% raw -%}{{ e }}{%+ endraw %}");
    assert_eq!(
        texts(&jinja::parse("{{ a ~ -b | c }}").unwrap(), "filtered"),
        ["-b | c"]
    );
}

#[test]
fn sql_keywords_are_names_where_no_keyword_fits() {
    use sqlite::ast::{Command, SelectParts};
    let tree = sqlite::parse("SELECT key AS end, a BETWEEN 1 AND 2 AND b FROM Replace").unwrap();
    let Command::Select(select) = tree.ast().statements().next().unwrap().command() else {
        panic!("{tree}")
    };
    let Some(SelectParts::Query(query)) = select.parts().next() else {
        panic!("{tree}")
    };
    assert_eq!(
        query.columns().next().unwrap().alias().unwrap().text(),
        "end"
    );
    assert_eq!(texts(&tree, "predicate"), ["a BETWEEN 1 AND 2"]);
    assert_eq!(texts(&tree, "qualified_name"), ["Replace"]);
}

#[test]
fn deep_and_repetitive_texts_take_linear_time() {
    #[track_caller]
    fn check([open, middle, close]: [&str; 3], accepts: fn(&str) -> bool) {
        assert_linear(1_000, |depth| {
            let text = open.repeat(depth) + middle + &close.repeat(depth);
            assert!(accepts(&text), "{open}{middle}{close}");
        });
    }
    let javascript = |text: &str| javascript::validate(text).is_ok();
    check(["(", "a", ")"], javascript);
    check(["(a = ", "a", ")"], javascript);
    check(["`${", "a", "}`"], javascript);
    check(["a = ", "b", " / c"], javascript);
    let java = |text: &str| java::validate(&format!("class A {{ int a = {text}; }}")).is_ok();
    check(["(a) ", "b", ""], java);
    check(["a.", "b", ""], java);
    check(["new a<b>(", "", ")"], java);
    let rust = |text: &str| rust::validate(&format!("type T = {text};")).is_ok();
    check(["A<", "B", ">"], rust);
    let rust = |text: &str| rust::validate(&format!("const A: B = {text};")).is_ok();
    check(["a || (", "b", ")"], rust);
    check(["a || ", "b", ""], rust);
    let python = |text: &str| python::validate(text).is_ok();
    check(["match(", "a", ")"], python);
    check(["f'{a:{", "b", "}}'"], python);
    check(["{% if a %}", "b", "{% endif %}"], |text| {
        jinja::validate(text).is_ok()
    });
}
