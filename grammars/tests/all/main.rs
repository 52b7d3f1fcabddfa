//! The tests of the generator, the runtime and the command line. They are one program, so that it is linked once.

mod decisions;
mod diagnostics;
mod importing;
mod languages;
mod lexer;
mod limits;
mod model;
mod random;
mod recovery;
mod rules;
mod support;
mod syntax_errors;
mod tools;
mod trees;

use ll1gen_fixtures::{
    arrows, classic, classic_descent, clauses, indented, json_descent, keywords, labels, lexing,
    marked, modern, offside, page, placed, quoted, steps, supplied, yaml,
};
