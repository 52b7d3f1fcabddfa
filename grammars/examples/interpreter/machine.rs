//! Runs a program by walking its typed views.

use std::collections::HashMap;

use crate::script::ast::{Block, Call, Expr, Function, ProgramItems, Statement};
use crate::script::{self, Error, Span, TokenKind};

/// This code recurses, so it limits its own depth.
const MAX_DEPTH: usize = 300;

type Variables<'t> = HashMap<&'t str, i64>;

/// Runs a program, and calls `print` with each number that it prints.
pub fn run(text: &str, print: &mut dyn FnMut(i64)) -> Result<(), Error> {
    let tree = script::parse(text)?;
    let mut machine = Machine {
        text,
        functions: HashMap::new(),
        depth: 0,
        print,
    };
    let mut statements = Vec::new();
    for item in tree.ast().items() {
        match item {
            ProgramItems::Function(function) => {
                machine.functions.insert(function.name().text(), function);
            }
            ProgramItems::Statement(statement) => statements.push(statement),
        }
    }
    machine
        .statements(statements, &mut Variables::new())
        .map(drop)
}

struct Machine<'t> {
    text: &'t str,
    functions: HashMap<&'t str, Function<'t>>,
    depth: usize,
    print: &'t mut dyn FnMut(i64),
}

impl<'t> Machine<'t> {
    fn error(&self, span: Span, message: &str) -> Error {
        Error::custom(self.text, span, message)
    }

    fn deeper<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.depth == MAX_DEPTH {
            return Err(self.error(span, "this is nested too deeply"));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// The value of the `return` that ends the statements, if one does.
    fn statements(
        &mut self,
        statements: impl IntoIterator<Item = Statement<'t>>,
        variables: &mut Variables<'t>,
    ) -> Result<Option<i64>, Error> {
        statements
            .into_iter()
            .find_map(|statement| self.statement(statement, variables).transpose())
            .transpose()
    }

    fn block(
        &mut self,
        block: Block<'t>,
        variables: &mut Variables<'t>,
    ) -> Result<Option<i64>, Error> {
        self.deeper(block.span(), |machine| {
            machine.statements(block.statements(), variables)
        })
    }

    fn statement(
        &mut self,
        statement: Statement<'t>,
        variables: &mut Variables<'t>,
    ) -> Result<Option<i64>, Error> {
        match statement {
            Statement::Assign(assign) => {
                let value = self.expr(assign.value(), variables)?;
                variables.insert(assign.name().text(), value);
            }
            Statement::If(choice) => {
                let block = if self.expr(choice.test(), variables)? != 0 {
                    Some(choice.yes())
                } else {
                    choice.no()
                };
                return block.map_or(Ok(None), |block| self.block(block, variables));
            }
            Statement::While(repeat) => {
                while self.expr(repeat.test(), variables)? != 0 {
                    if let Some(value) = self.block(repeat.body(), variables)? {
                        return Ok(Some(value));
                    }
                }
            }
            Statement::Return(exit) => return self.expr(exit.value(), variables).map(Some),
            Statement::Print(print) => {
                let value = self.expr(print.value(), variables)?;
                (self.print)(value);
            }
        }
        Ok(None)
    }

    fn expr(&mut self, expr: Expr<'t>, variables: &Variables<'t>) -> Result<i64, Error> {
        let value = self.deeper(expr.span(), |machine| {
            Ok(match expr {
                Expr::Binary(binary) => {
                    let (lhs, rhs) = (
                        machine.expr(binary.lhs(), variables)?,
                        machine.expr(binary.rhs(), variables)?,
                    );
                    match binary.op().kind() {
                        TokenKind::Lt => Some((lhs < rhs).into()),
                        TokenKind::EqEq => Some((lhs == rhs).into()),
                        TokenKind::Plus => lhs.checked_add(rhs),
                        TokenKind::Minus => lhs.checked_sub(rhs),
                        TokenKind::Star => lhs.checked_mul(rhs),
                        TokenKind::Slash => lhs.checked_div(rhs),
                        _ => lhs.checked_rem(rhs),
                    }
                }
                Expr::Negate(negate) => machine.expr(negate.operand(), variables)?.checked_neg(),
                Expr::Call(call) => Some(machine.call(call, variables)?),
                Expr::Group(group) => Some(machine.expr(group.inner(), variables)?),
                Expr::Number(number) => number.text().parse().ok(),
                Expr::Variable(name) => Some(
                    *variables
                        .get(name.text())
                        .ok_or_else(|| machine.error(name.span(), "this variable has no value"))?,
                ),
            })
        })?;
        value.ok_or_else(|| {
            self.error(
                expr.span(),
                "this divides by zero, or does not fit in 64 bits",
            )
        })
    }

    fn call(&mut self, call: Call<'t>, variables: &Variables<'t>) -> Result<i64, Error> {
        let function = self
            .functions
            .get(call.name().text())
            .filter(|known| known.parameters().count() == call.arguments().count());
        let function = *function.ok_or_else(|| {
            self.error(
                call.span(),
                "no function has this name and number of parameters",
            )
        })?;
        let mut own = Variables::new();
        for (parameter, argument) in function.parameters().zip(call.arguments()) {
            own.insert(parameter.text(), self.expr(argument, variables)?);
        }
        Ok(self.block(function.body(), &mut own)?.unwrap_or(0))
    }
}
