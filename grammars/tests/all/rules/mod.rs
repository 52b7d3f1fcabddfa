//! What the forms of a rule mean: operators, guards, flags and counts.

mod any_order;
mod counted_repetition;
mod dialects;
mod flags;
mod guarded_loops;
mod guards;
mod leading_flags;
mod meaning;
mod named_levels;
mod precedence;
