//! Tests that compile users' programs.

mod build_script;
mod checked_in;
mod compatibility;
mod contested_tokens;
mod generated_code;
mod manual;
#[path = "../../../grammars/tests/all/support/skip.rs"]
mod skip;
mod user;
