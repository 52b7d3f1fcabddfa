//! The model: an AST of plain data, which is built while the text is parsed.
//!
//! As each node ends, generated code makes its value from its children, and leaves that value in a *slot* until the
//! node's parent ends. For `1 + 2`:
//!
//! ```text
//! `1` ends      Number { value: 1 } goes into slot 0
//! `2` ends      Number { value: 2 } goes into slot 1
//! `1 + 2` ends  slots 0 and 1 are emptied, and Binary { lhs, op: Plus, rhs } goes into one of them
//! ```
//!
//! A node that cannot be made has no slot, and is called *broken*. Its parent is then broken too, unless the parent
//! holds the node in a list, which leaves it out. The nodes come from the parser ([`sink`]) or from a tree
//! ([`replay`]).

mod child;
mod depth;
mod frame;
mod macros;
mod replay;
mod sink;
mod slots;
mod source;
mod spanned;
mod text;
mod unquote;
mod values;

pub use child::Child;
pub use depth::MAX_DEPTH;
pub use frame::{Frame, list, whole_list};
pub use replay::to_model;
pub(crate) use sink::ModelSink;
pub use sink::{Build, Model};
pub use slots::Slots;
pub use source::Source;
pub use spanned::{Spanned, debug_variant};
pub use text::Text;
pub use values::{HasMessage, LacksMessage, Reason, TokenValue, parse_value};
