//! The parsers of the formats, which ll1gen makes from the grammars in the folder `readers`.

ll1gen_runtime::include_grammar!(pub mod antlr);
ll1gen_runtime::include_grammar!(pub mod iso);
ll1gen_runtime::include_grammar!(pub mod lalrpop);
ll1gen_runtime::include_grammar!(pub mod w3c);
ll1gen_runtime::include_grammar!(pub mod yacc);
