//! JSON with each of the other tools, as its manual advises.

pub mod languages;
pub mod lelwel;
pub mod logos;
pub mod parol;
pub mod pest;
pub mod winnow;

lalrpop_util::lalrpop_mod!(#[allow(clippy::all)] pub lalrpop, "/lalrpop/json.rs");
