//! The one way into the generator for tools: the command line, and whatever else reads, checks or
//! runs grammars without writing a module.
//!
//! It needs the feature `tooling`. Unlike the rest of the crate it **can change in any release**, so a
//! tool must depend on one exact version, as `ll1gen-cli` does.
//!
//! A [`Run`] takes a grammar through the stages and collects what each has to say. A tool stops at the
//! stage that it needs:
//!
//! | call | gives | for |
//! |---|---|---|
//! | [`Run::read`] | a [`Grammar`], with names resolved and templates expanded | outlines, diagrams |
//! | [`Written::new`] | its plain BNF, with FIRST and FOLLOW | sets, tables, derivations |
//! | [`Run::build`] | a [`Built`] parser, whose tables the runtime can run | parsing, tracing |
//! | [`Run::check`] | the same parser, and every diagnostic that generating would give | `ll1gen check`, editors |
//! | [`Run::generate`] | the module's text | `ll1gen generate` |
//!
//! ```
//! use ll1gen::tooling::{Run, Written};
//!
//! let mut run = Run::default();
//! let grammar = run.read_text("list.ll", "list = '[' list* ']';").unwrap();
//! let written = Written::new(&grammar);
//! assert_eq!(written.least_k(5), Some(1));
//!
//! let (_, built) = run.build(&written).unwrap();
//! assert!(built.parser(0).validate("[[][]]").is_ok());
//! ```
//!
//! The stages run on the caller's thread, and recurse as deep as the limits on a grammar allow. So call them inside
//! [`on_large_stack`], or on a thread of your own with a stack of [`STACK_SIZE`] bytes.
//!
//! A stage that fails gives `None`, and the run's [`Diagnostics`] say why. They are data, and
//! [`render_all`] draws them:
//!
//! ```
//! use ll1gen::tooling::{Code, Run, render_all};
//!
//! let mut run = Run::default();
//! run.read_text("typo.ll", "list = itme*; item = 'x';");
//! let first = run.diagnostics.sorted()[0];
//! assert_eq!(first.code, Code::Undefined);
//! assert_eq!(run.sources.text(first.span()), "itme");
//! assert!(render_all(&run.diagnostics, &run.sources, false).contains("did you mean `item`?"));
//! ```

pub use crate::analysis::written::{Predictor, Written};
pub use crate::automaton::{FarLook, Rewrites, Unbounded, Walk, WalkStep};
pub use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Severity, TreeNode, nearest};
pub use crate::base::interrupt::Interrupt;
pub use crate::base::progress::Progress;
pub use crate::base::render::{printable, render, render_all};
pub use crate::base::source::{Edit, File, Sources, Span};
pub use crate::base::stack::{STACK_SIZE, on_large_stack};
pub use crate::emit::{Module, token_name, type_name};
pub use crate::explain::{AmbiguityFinder, AmbiguousPlace};
pub use crate::grammar::plain::{Plain, PlainRule, Production};
pub use crate::grammar::{
    Alternative, Expr, ExprKind, Fixity, Flag, Grammar, Guard, Literal, Node, NodeId, OPTIONS,
    Operator, Pattern, Repetition, Rule, RuleId, SpacingGuard, Symbol, Token, TokenId, Wrapper,
    quoted,
};
pub use crate::pipeline::{Built, Checked, Lookahead, Options, Run};
pub use crate::scanner::Scanner;
pub use crate::syntax::{
    Format, Notation, ReadFile, Role, Typed, TypedWord, doc_comment, read_alike,
};

/// Declarations as they are written, which [`Run::read_items`] gives.
pub mod ast {
    pub use crate::syntax::ast::*;
}

/// Reading and writing files as the generator does.
pub mod files {
    pub use crate::base::decode::{Encoding, Undecodable, decode, normalise_line_ends};
    pub use crate::files::{open, read, write_if_changed};
}

/// The parts of [`Sampler`](crate::Sampler), for a tool that derives sentences with aims of its own.
#[cfg(feature = "sample")]
pub mod sampling {
    pub use crate::sample::{ProductionId, Random, Sentence, Sentences, Texts, spaced};
    pub use crate::scanner::ModeStack;
}

/// The limits on a grammar.
pub mod limits {
    pub use crate::base::limits::*;
}

/// The sets and graphs that the analyses are made of, for a tool's own algorithms on grammars.
pub mod collections {
    pub use crate::base::bitset::BitSet;
    pub use crate::base::graph::{components, cyclic_components, propagate, reachable};
    pub use crate::base::interner::Interner;
}
