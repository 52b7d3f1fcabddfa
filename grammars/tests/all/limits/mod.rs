//! Grammars and inputs that are large, deep or hostile.

mod large_grammars;
mod large_inputs;
mod small_stack;
mod wide_tables;
