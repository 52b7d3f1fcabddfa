//! What the generator says about a grammar, and how it reads a grammar's file.

mod advice;
mod bnf_spellings;
mod dead_tokens;
mod invalid_grammars;
mod saved_files;
