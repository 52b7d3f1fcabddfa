//! parol: its generated syntax tree, with the parse tree trimmed.
#![allow(clippy::all, unused, reason = "most of this module is generated")]

pub mod json_grammar_trait {
    include!(concat!(env!("OUT_DIR"), "/parol_trait.rs"));
}

mod json_parser {
    include!(concat!(env!("OUT_DIR"), "/parol_parser.rs"));
}

pub mod json_grammar {
    /// The generated code builds the tree whether or not an action keeps a copy.
    #[derive(Default)]
    pub struct JsonGrammar<'t>(std::marker::PhantomData<&'t str>);

    impl<'t> super::json_grammar_trait::JsonGrammarTrait<'t> for JsonGrammar<'t> {}
}

pub fn parse(text: &str) -> Option<()> {
    json_parser::parse(text, "input", &mut json_grammar::JsonGrammar::default())
        .ok()
        .map(drop)
}
