//! The language server. This crate is a part of the command line, and can change in any release.
//!
//! `server` runs the protocol for one of two services: `grammars` for `.ll` and `.bnf` files, and `language`
//! for files in the language of one grammar. Requests are answered on the main thread, from work that is
//! about linear in a text. Building a parser is not, so a `worker` does that.

#![forbid(unsafe_code)]

mod findings;
mod grammars;
mod language;
mod protocol;
mod server;
mod structure;
mod worker;

use std::io;
use std::path::Path;

pub use grammars::colours::colours;
use lsp_server::Connection;

/// Serves one client on standard input and output, until it says to exit. With a grammar, the files are in that
/// grammar's language; without, they are grammars. Returns whether the client asked for a shutdown first.
///
/// # Errors
/// If the client breaks the protocol, or the streams fail.
///
/// ```no_run
/// let was_orderly = ll1gen_lsp::serve(Some("json.ll".as_ref()))?;
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn serve(grammar: Option<&Path>) -> io::Result<bool> {
    let (connection, threads) = Connection::stdio();
    let was_orderly = match grammar {
        Some(path) => server::run(&connection, |client| {
            language::LanguageServer::new(path, client)
        }),
        None => server::run(&connection, grammars::GrammarServer::new),
    }?;
    drop(connection);
    threads.join()?;
    Ok(was_orderly)
}
