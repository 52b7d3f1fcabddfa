//! `ll1gen lsp`. It uses the process's own streams, since threads read and write them.

use ll1gen::tooling::files;

use crate::arguments::Lsp;
use crate::console::{Failure, Outcome, cannot};

pub fn run(arguments: &Lsp) -> Outcome {
    let grammar = arguments.grammar.as_deref();
    if let Some(path) = grammar {
        files::open(path).map_err(|cause| Failure::Usage(cannot("read", path, &cause)))?;
    }
    match ll1gen_lsp::serve(grammar) {
        Ok(true) => Ok(()),
        // The protocol asks for the status 1 if no shutdown came first.
        Ok(false) => Err(Failure::Rejected),
        Err(cause) => Err(Failure::Usage(format!(
            "the connection to the editor failed: {cause}"
        ))),
    }
}
