//! Tests that compile users' programs.

mod build_script;
mod compatibility;
mod generated_code;
mod manual;
#[path = "../../../grammars/tests/all/support/skip.rs"]
mod skip;
mod user;
