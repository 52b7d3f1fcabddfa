//! Works out an expression's value while it is parsed.

use crate::expr::{self, Error, Span, Token, TokenKind};

pub fn evaluate(text: &str) -> Result<f64, Error> {
    expr::parse_with(text, &mut Calculator { text })
}

struct Calculator<'a> {
    text: &'a str,
}

impl<'a> expr::Actions<'a> for Calculator<'a> {
    type Error = Error;
    type Expr = f64;

    fn binary(&mut self, lhs: f64, op: Token<'a>, rhs: f64, span: Span) -> Result<f64, Error> {
        match op.kind() {
            TokenKind::Plus => Ok(lhs + rhs),
            TokenKind::Minus => Ok(lhs - rhs),
            TokenKind::Star => Ok(lhs * rhs),
            TokenKind::Slash if rhs == 0.0 => {
                Err(Error::custom(self.text, span, "division by zero"))
            }
            TokenKind::Slash => Ok(lhs / rhs),
            _ => Ok(lhs.powf(rhs)),
        }
    }

    fn negate(&mut self, operand: f64, _: Span) -> Result<f64, Error> {
        Ok(-operand)
    }

    fn group(&mut self, inner: f64, _: Span) -> Result<f64, Error> {
        Ok(inner)
    }

    fn number(&mut self, digits: Token<'a>, span: Span) -> Result<f64, Error> {
        digits
            .text()
            .parse()
            .map_err(|_| Error::custom(self.text, span, "this is no number"))
    }
}
