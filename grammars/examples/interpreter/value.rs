//! What an expression gives, and what the operators do to it.

use std::fmt;

use crate::script::model::BinaryOp;

#[derive(Clone, PartialEq)]
pub enum Value {
    Number(i64),
    String(String),
}

impl Value {
    pub fn is_true(&self) -> bool {
        *self != Value::Number(0)
    }

    /// The result of an operator, or why there is none.
    pub fn apply(self, op: BinaryOp, other: Value) -> Result<Value, String> {
        match (self, op, other) {
            (Value::Number(a), _, Value::Number(b)) => arithmetic(a, op, b).map(Value::Number),
            (a, BinaryOp::EqEq, b) => Ok(Value::Number((a == b).into())),
            (a, BinaryOp::Plus, b) => Ok(Value::String(format!("{a}{b}"))),
            _ => Err(format!("`{op}` needs two numbers")),
        }
    }
}

fn arithmetic(a: i64, op: BinaryOp, b: i64) -> Result<i64, String> {
    let result = match op {
        BinaryOp::Slash | BinaryOp::Percent if b == 0 => return Err("this divides by zero".into()),
        BinaryOp::Lt => Some((a < b).into()),
        BinaryOp::EqEq => Some((a == b).into()),
        BinaryOp::Plus => a.checked_add(b),
        BinaryOp::Minus => a.checked_sub(b),
        BinaryOp::Star => a.checked_mul(b),
        BinaryOp::Slash => a.checked_div(b),
        BinaryOp::Percent => a.checked_rem(b),
    };
    result.ok_or_else(|| "this does not fit in 64 bits".into())
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(number) => number.fmt(f),
            Value::String(string) => string.fmt(f),
        }
    }
}
