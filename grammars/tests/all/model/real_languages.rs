//! The models of the real grammars.

use std::fmt::Debug;

use ll1gen::Sampler;
use ll1gen_grammars::{java, javascript, jinja, json, ll, lua, python, rust, sqlite, toml};

use crate::support::here;

#[test]
fn parse_model_and_to_model_agree_on_sentences_that_use_every_alternative() {
    #[track_caller]
    fn check<T: PartialEq + Debug, E: PartialEq + Debug>(
        language: &str,
        models: fn(&str) -> [Result<T, E>; 2],
    ) {
        let mut built = 0;
        for text in Sampler::new(here(&format!("{language}.ll")))
            .unwrap()
            .take(200)
        {
            let [direct, from_tree] = models(&text);
            assert_eq!(direct, from_tree, "{text}");
            built += usize::from(direct.is_ok());
        }
        assert!(built > 150, "{language}: {built}");
    }
    macro_rules! check {
        ($($module:ident)*) => {$(
            check(stringify!($module), |text| {
                [$module::parse_model(text), $module::parse(text).and_then(|tree| tree.ast().to_model())]
            });
        )*};
    }
    check!(java javascript jinja json ll lua python rust sqlite toml);
}

/// Each of these matches names the type of a field that is written with the tightest rule of its grammar.
#[test]
fn each_language_has_one_type_for_its_expressions() {
    let _: fn(lua::model::Call) -> lua::model::Expression = |call| call.callee;
    let _: fn(lua::model::Assignment) -> Vec<lua::model::Expression> =
        |assignment| assignment.targets;
    let _: fn(python::model::Attribute) -> python::model::Expression = |attribute| attribute.object;
    let _: fn(javascript::model::Call) -> javascript::model::Expression = |call| call.callee;
    let _: fn(rust::model::Arm) -> rust::model::Expression = |arm| arm.value;
    let _: fn(java::model::LambdaCast) -> java::model::Expression = |cast| cast.operand;
    let _: fn(sqlite::model::Between) -> sqlite::model::Expression = |between| between.low;

    let file = rust::parse_model("const C: u8 = (if a { 1 } else { 2 });").unwrap();
    let rust::model::ItemDefinition::Definition(rust::model::Definition::Constant(constant)) =
        &file.items[0].definition
    else {
        panic!("{file:#?}")
    };
    assert!(matches!(
        constant.value,
        Some(rust::model::Expression::If(_))
    ));
}

#[test]
fn texts_that_mean_different_things_have_different_models() {
    /// A model as it is printed, without its spans.
    fn meaning(model: Result<impl Debug, impl Debug>) -> String {
        format!("{:?}", model.unwrap()).replace(|character: char| character.is_ascii_digit(), "")
    }
    #[track_caller]
    fn check(meaning: fn(&str) -> String, pairs: &[[&str; 2]]) {
        for [first, second] in pairs {
            assert_ne!(meaning(first), meaning(second));
        }
    }
    check(
        |text| meaning(rust::parse_model(text)),
        &[
            ["fn f(self) {}", "fn f(&self) {}"],
            ["fn f(&self) {}", "fn f(&mut self) {}"],
            ["impl A for B {}", "unsafe impl A for B {}"],
            ["mod m;", "mod m {}"],
            ["use a::b;", "use ::a::b;"],
            ["m!(a);", "m![a];"],
            ["fn f((a): A) {}", "fn f((a,): A) {}"],
            ["type T = &A;", "type T = &&A;"],
            ["fn f() { {} a }", "fn f() { {}; a }"],
        ],
    );
    check(
        |text| meaning(python::parse_model(text)),
        &[
            ["a is b", "a is not b"],
            ["a[b]", "a[b,]"],
            ["@a\ndef f(): pass", "@a()\ndef f(): pass"],
        ],
    );
    check(
        |text| meaning(javascript::parse_module_model(text)),
        &[
            ["[a, b]", "[a, , b]"],
            ["new.target", "import.meta"],
            ["for (a of b);", "for await (a of b);"],
        ],
    );
    check(
        |text| meaning(java::parse_model(&format!("class C {{ {text} }}"))),
        &[
            ["{}", "static {}"],
            ["A<? extends B> a;", "A<? super B> a;"],
            ["C() { this(); }", "C() { super(); }"],
        ],
    );
    check(
        |text| meaning(sqlite::parse_model(text)),
        &[
            ["select a union select b", "select a except select b"],
            ["select count()", "select count(*)"],
            ["select a limit b, c", "select a limit b offset c"],
            ["insert into t values (a)", "replace into t values (a)"],
        ],
    );
}

#[test]
fn the_operator_await_and_the_name_await_have_names_that_tell_them_apart() {
    use javascript::ast::{Expression, Statement};
    let expression = |tree: &javascript::Tree<'_>, test: fn(Expression<'_>) -> bool| {
        let statement = tree.walk().nodes().filter_map(|node| node.cast()).last();
        matches!(statement, Some(Statement::ExpressionStatement(own)) if test(own.expression()))
    };
    let operator = javascript::parse("async () => { await a }").unwrap();
    assert!(expression(&operator, |own| matches!(
        own,
        Expression::Await(_)
    )));
    let name = javascript::parse("await").unwrap();
    assert!(expression(&name, |own| matches!(
        own,
        Expression::AwaitWord(_)
    )));
}
