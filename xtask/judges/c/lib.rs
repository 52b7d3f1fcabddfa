//! Empty. Cargo needs a target, and this package only pins the crates in its manifest.
