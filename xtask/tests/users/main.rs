//! Tests that compile users' programs.

mod build_script;
mod compatibility;
mod generated_code;
mod manual;
mod user;
