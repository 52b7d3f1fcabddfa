//! Tokens that can never come where a rule needs them, and the helps for tokens.
