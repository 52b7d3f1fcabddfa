//! Recovery keeps every byte, and never changes what the lexer reads.
