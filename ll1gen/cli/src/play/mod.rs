//! The playground: a page, and a server on loopback that answers it.
//!
//! The page sends its texts with each request, so the server holds nothing but the last grammar that it
//! built. `server` speaks HTTP, `guard` says who may ask, and `engine` builds grammars on a thread of its own.
//! `view`, `panels` and `cases` make the engine's answers. `colours` answers without waiting for the engine,
//! and `project` is all that touches files.

mod cases;
mod colours;
mod engine;
mod examples;
mod guard;
mod page;
mod panels;
mod project;
mod question;
mod server;
mod stage;
mod units;
mod view;

pub use project::Project;
pub use server::serve;
