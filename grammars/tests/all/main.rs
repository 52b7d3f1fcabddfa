//! The tests of the generator, the runtime and the command line. They are one program, so that it is linked once.

mod agreement;
mod command_line;
mod conflicts;
mod correction;
mod errors;
mod large_grammars;
mod large_inputs;
mod layout;
mod lexer;
mod mistakes;
mod precedence;
mod random_grammars;
mod real_grammars;
mod recovery;
mod report;
mod rewriting;
mod sampling;
mod saved_files;
mod support;
mod textbook;
mod tokens;
mod trees;
mod typed;

ll1gen_runtime::include_grammar!(mod classic);
ll1gen_runtime::include_grammar!(mod classic_descent);
ll1gen_runtime::include_grammar!(mod json_descent);
ll1gen_runtime::include_grammar!(mod labels);
ll1gen_runtime::include_grammar!(mod lexing);
ll1gen_runtime::include_grammar!(mod marked);
ll1gen_runtime::include_grammar!(mod steps);
ll1gen_runtime::include_grammar!(mod supplied);
