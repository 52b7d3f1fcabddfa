//! What can be said of a grammar, and of any machine made from it: sets, recursion, lookahead and examples.

pub mod checks;
pub mod flow;
pub mod lookahead;
pub mod loops;
pub mod machine;
pub mod reading;
pub mod shortest;
pub mod trail;
pub mod witness;
pub mod written;
