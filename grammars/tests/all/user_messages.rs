//! The messages that the users of a language meet most.
