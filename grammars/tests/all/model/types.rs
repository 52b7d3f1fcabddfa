//! Which types a grammar's model has, and what is wrong with grammars that cannot have one.

use ll1gen::tooling::{Options, Run, Written};

use crate::support::{NAMES, drawn};

fn generate(rules: &str, model: Option<bool>) -> (Option<String>, Run) {
    let mut run = Run::new(Options {
        model,
        ..Options::default()
    });
    let grammar = run.read_text("test.ll", format!("{rules} {NAMES}"));
    (
        grammar.and_then(|grammar| run.generate(&Written::new(&grammar))),
        run,
    )
}

/// The enums, structs and aliases of a model, one in each string, without the spans of structs.
#[track_caller]
fn types(rules: &str) -> Vec<String> {
    let (module, run) = generate(rules, Some(true));
    let module = module.unwrap_or_else(|| panic!("{}", drawn(&run)));
    let (_, model) = module.split_once("pub mod model").unwrap();
    let (model, _) = model.split_once("mod build").unwrap();
    let lines = model
        .lines()
        .map(str::trim)
        .filter(|line| !line.starts_with("///") && *line != "pub span: Span,");
    let code = Vec::from_iter(lines)
        .join(" ")
        .replace("Spanned<Text>", "Text");
    let declaration = |(start, _)| {
        let rest: &str = &code[start + "pub ".len()..];
        let is_type = ["enum ", "struct ", "type "]
            .iter()
            .any(|word| rest.starts_with(word));
        let end = rest.find(['}', ';']).filter(|_| is_type)?;
        Some(rest[..=end].replace("pub ", "").replace(", }", " }"))
    };
    code.match_indices("pub ").filter_map(declaration).collect()
}

#[track_caller]
fn assert_has(rules: &str, expected: &[&str]) {
    let types = types(rules);
    for declaration in expected {
        assert!(
            types.iter().any(|own| own == declaration),
            "no {declaration} in {types:#?}"
        );
    }
}

#[test]
fn levels_of_precedence_are_one_type() {
    let one_type = [
        "enum Expr { Sum(Box<Sum>), Product(Box<Product>), Name(Text) }",
        "struct Product { l: Expr, r: Expr }",
        "type Term = Expr;",
    ];
    let hidden = "s = _expr; _expr = sum | _term; _term = product | _atom;
        sum = l:_expr '+' r:_term; product = l:_term '*' r:_atom;";
    assert_has(
        &format!("{hidden} _atom = NAME | group; group = @transparent '(' _expr ')';"),
        &one_type,
    );
    assert_has(&hidden.replace("_atom", "NAME"), &["type Term = Expr;"]);
    let visible =
        "expr = l:expr '+' r:term -> Sum | term; term = l:term '*' r:atom -> Product | atom;";
    assert_has(
        &format!("{visible} atom = NAME | @transparent '(' expr ')';"),
        &one_type,
    );
    assert_has(
        &format!("{visible} atom = NAME | '(' inner:expr ')' -> Group;"),
        &["type Atom = Expr;"],
    );
    assert_has(
        &format!("{visible} atom = NAME | 'nil';"),
        &["type Term = Expr;", "type Atom = Expr;"],
    );
    let bottom_up = format!("start expr; atom = NAME | @transparent '(' expr ')'; {visible}");
    assert_has(&bottom_up, &one_type);
}

#[test]
fn a_choice_that_stands_on_its_own_is_a_variant_of_the_choice_around_it() {
    let statements =
        "stmt = expr | 'let' value:expr -> Let; expr = NAME | '(' inner:expr ')' -> Group;";
    assert_has(
        statements,
        &[
            "enum Stmt { Expr(Expr), Let(Let) }",
            "struct Group { inner: Expr }",
        ],
    );
    let items = "s = _item*; _item = function | stmt; function = 'fn' block;
        stmt = NAME -> Call | 'loop' block -> Loop; block = '{' body:stmt* '}';";
    assert_has(
        items,
        &[
            "enum Item { Function(Function), Stmt(Stmt) }",
            "struct Block { body: Vec<Stmt> }",
        ],
    );
    let arguments = "s = _expr; _expr = NAME | call | group; call = '!' '[' _argument* ']';
        _argument = _expr | spread; spread = '...' _expr; group = '(' _expr ')';";
    assert_has(arguments, &["enum Argument { Expr(Expr), Spread(Spread) }"]);
}

#[test]
fn a_choice_in_two_types_joins_neither() {
    let rules =
        "left '+' '|'; s = expr '=' pattern; expr = lhs:expr '+' rhs:expr -> Sum | _literal;
        pattern = lhs:pattern '|' rhs:pattern -> Or | _literal; _literal = NAME | 'nil';";
    assert_has(
        rules,
        &[
            "enum Expr { Sum(Box<Sum>), Literal(Literal) }",
            "enum Pattern { Or(Box<Or>), Literal(Literal) }",
        ],
    );
}

#[test]
fn a_choice_that_adds_nothing_is_the_type_that_it_draws_from() {
    let rules = "s = _value ':' target:(_scalar | list); _value = _scalar | list;
        _scalar = NAME | 'nil'; list = '[' _value* ']';";
    assert_has(
        rules,
        &[
            "struct S { value: Value, target: Value }",
            "enum Value { Name(Text), Nil(Span), List(List) }",
        ],
    );
}

#[test]
fn a_name_on_a_transparent_alternative_names_its_variant() {
    let rules = "s = @transparent 'do' e ';' -> Do | @transparent NAME -> Label | @transparent '{' s '}' -> Block;
        e = 'a' | '-' e -> Minus;";
    assert_has(rules, &["enum S { Do(E), Label(Text) }"]);
    assert_has(
        "s = tag+; tag = @transparent '<' NAME '>';",
        &["struct S { tag: Vec<Tag> }", "type Tag = Text;"],
    );
}

#[test]
fn only_a_literal_with_a_label_is_a_field() {
    let rules = "s = OPEN a:'a'? b:'b' c:('c' | _sign)* ARROW; _sign = '+' | '-'; token OPEN = '{'; token ARROW = /=>/;";
    assert_has(
        rules,
        &[
            "struct S { a: bool, b: SB, c: Vec<SC> }",
            "enum SB { B }",
            "enum SC { C, Plus, Minus }",
        ],
    );
}

#[test]
fn the_grammar_keeps_its_names_when_they_are_those_of_rust_types() {
    let rules = "s = span:vec* text?; vec = 'v'; text = 't' NAME;";
    let s = "struct S { span: super::internal::Vec<Vec>, text: Option<Text>, node_span: Span }";
    assert_has(
        rules,
        &[s, "struct Text { name: Spanned<::ll1gen_runtime::Text> }"],
    );
}

#[test]
fn a_grammar_has_a_model_only_if_it_is_asked_for() {
    let has_model = |rules, model| generate(rules, model).0.unwrap().contains("model");
    assert!(!has_model(
        "s = @transparent N NAME; token N @value(none) = /1+/;",
        None
    ));
    assert!(has_model("option model = on; s = NAME;", None));
    assert!(!has_model("option model = on; s = NAME;", Some(false)));
}

#[test]
fn a_mark_that_cannot_hold_is_an_error_even_without_a_model() {
    let cases = [
        ("s = @transparent '(' NAME? ')';", "exactly one child"),
        ("s = @transparent NAME NAME;", "exactly one child"),
        ("s = @transparent minus:'-'? NAME;", "exactly one child"),
        (
            "s = @transparent '(' s ')' | '-' NAME;",
            "the same kind of node",
        ),
        ("s = _h; _h = @transparent '(' NAME ')';", "makes no node"),
        (
            "s = (@transparent NAME | 'a');",
            "only a rule's own alternatives",
        ),
        ("s @value(u8) = NAME;", "a choice of tokens"),
        ("s = _h; _h @value(none) = NAME | 'a';", "only a token"),
        (
            "s = t<NAME>; t<X> @value(u8) = X;",
            "a template has no value",
        ),
        ("s = NAME; skip C @value(u8) = '#';", "a skipped token"),
        ("s = A; token A @value(u8) @value(u8) = '1';", "given twice"),
        (
            "s = A; token A @value(fn) = '1';",
            "not the path of a Rust type",
        ),
        (
            "s = A; token A @value(\"u8\") = '1';",
            "the path of a Rust type",
        ),
    ];
    for (rules, words) in cases {
        let (module, run) = generate(rules, None);
        assert!(
            module.is_none() && drawn(&run).contains(words),
            "{rules}\n{}",
            drawn(&run)
        );
    }
}

#[test]
fn a_long_chain_of_choices_is_planned_in_reasonable_time() {
    let level = |level| {
        format!(
            "e{level} = 'k{level}' inner:e0 -> K{level} | e{};\n",
            level + 1
        )
    };
    let rules: String = (0..300).map(level).collect();
    let types = types(&format!("{rules} e300 = NAME | 'nil';"));
    assert_eq!(
        types.iter().filter(|own| own.starts_with("enum")).count(),
        1
    );
}

#[test]
fn a_label_that_may_take_the_wrong_literals_draws_a_warning() {
    let warnings =
        |rules: &str| drawn(&generate(&format!("{rules} list<X> = X (',' X)*;"), Some(true)).1);
    let skipped = warnings("s = args:list<_arg>; _arg = NAME | '*' | '**' NAME;");
    assert!(
        skipped.contains("takes this literal for punctuation"),
        "{skipped}"
    );
    let taken = warnings("s = NAME orders:list<('asc' | 'desc')>;");
    assert!(taken.contains("holds the separators too"), "{taken}");
    for rules in [
        "s = args:list<arg>; arg = NAME -> Name | '*' -> Star;",
        "s = NAME orders:list<_order>; _order = 'asc' | 'desc';",
        "s = items:list<_group>; _group = '{' _rest; _rest = '}' | NAME _rest;",
    ] {
        assert!(!warnings(rules).contains("reading"), "{rules}");
    }
}

#[test]
fn a_label_called_to_model_is_renamed_only_if_there_is_a_model() {
    assert_has("s = to_model:NAME;", &["struct S { to_model2: Text }"]);
    let (module, _) = generate("s = to_model:NAME;", Some(false));
    assert!(!module.unwrap().contains("to_model2"));
}

#[test]
fn a_large_variant_is_boxed_only_in_a_recursive_enum() {
    let flat = "s = 'a' a:NAME b:NAME -> Small | 'b' a:NAME b:NAME c:NAME -> Large";
    assert_has(
        &format!("{flat};"),
        &["enum S { Small(Small), Large(Large) }"],
    );
    assert_has(
        &format!("{flat} | '{{' body:s* '}}' -> Block;"),
        &["enum S { Small(Small), Large(Box<Large>), Block(Block) }"],
    );
}

#[test]
fn a_label_that_is_written_once_has_one_enum() {
    let rules =
        "s = call | new; call = 'call' _arguments; new = 'new' _arguments; pair = '<' NAME '>';
        _arguments = '(' arguments:(NAME | pair)* ')';";
    assert_has(
        rules,
        &[
            "struct Call { arguments: Vec<CallArguments> }",
            "struct New { arguments: Vec<CallArguments> }",
            "enum CallArguments { Name(Text), Pair(Pair) }",
        ],
    );
}

#[test]
fn the_labels_of_a_template_are_told_apart_by_where_they_are_written() {
    assert_has(
        "s = x | y; x = 'x' one<NAME>; y = 'y' one<NAME>; one<A> = v:(A | p); p = '<' NAME '>';",
        &["struct X { v: XV }", "struct Y { v: XV }"],
    );
    assert_has(
        "s = x | y; x = 'x' round<v:(NAME | p)>; y = 'y' round<w:(NAME | p)>; round<A> = '(' A ')'; p = '<' NAME '>';",
        &["struct X { v: XV }", "struct Y { w: YW }"],
    );
}

#[test]
fn flags_do_not_make_a_variant_large() {
    let rules = "s = 'f' a:'A'? b:'B'? c:'C'? d:'D'? '(' body:s* ')' -> Flags | NAME -> Name;";
    assert_has(rules, &["enum S { Flags(Flags), Name(Name) }"]);
}
