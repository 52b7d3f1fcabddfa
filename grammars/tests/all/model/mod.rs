//! The model: its types, its values, its limit on depth, and what recovery leaves of it.

mod depth;
mod real_languages;
mod recovering;
mod types;
mod values;
