//! How the parser chooses among alternatives that begin alike.

mod conflicts;
mod features_at_forks;
mod shared_corners;
mod unbounded_lookahead;
