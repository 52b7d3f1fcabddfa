//! The tests of the generator, the runtime and the command line. They are one program, so that it is linked once.

mod decisions;
mod diagnostics;
mod importing;
mod languages;
mod lexer;
mod limits;
mod random;
mod recovery;
mod rules;
mod support;
mod syntax_errors;
mod tools;
mod trees;

ll1gen_runtime::include_grammar!(mod arrows);
ll1gen_runtime::include_grammar!(mod classic);
ll1gen_runtime::include_grammar!(mod classic_descent);
ll1gen_runtime::include_grammar!(mod indented);
ll1gen_runtime::include_grammar!(mod json_descent);
ll1gen_runtime::include_grammar!(mod keywords);
ll1gen_runtime::include_grammar!(mod labels);
ll1gen_runtime::include_grammar!(mod lexing);
ll1gen_runtime::include_grammar!(mod marked);
ll1gen_runtime::include_grammar!(mod modern);
ll1gen_runtime::include_grammar!(mod placed);
ll1gen_runtime::include_grammar!(mod quoted);
ll1gen_runtime::include_grammar!(mod steps);
ll1gen_runtime::include_grammar!(mod supplied);
