//! The parser of `.ll` files that ll1gen makes itself. Unlike the generator's reader, it keeps every
//! comment, and gives a tree for a text with mistakes.

ll1gen_runtime::include_grammar!(pub mod ll);
