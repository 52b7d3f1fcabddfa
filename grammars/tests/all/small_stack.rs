//! Generation on the stack of 1 MB that Windows gives a build script.
