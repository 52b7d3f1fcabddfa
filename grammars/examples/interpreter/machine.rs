//! Runs a program by walking its model.

use std::collections::HashMap;
use std::rc::Rc;

use crate::script::model::{BinaryOp, Block, Call, Expr, Function, Item, Program, Statement, Text};
use crate::script::{Error, Span};
use crate::value::Value;

/// The model's own limit does not bound calls, so the machine limits how deeply it recurses.
const MAX_DEPTH: usize = 400;

type Variables = HashMap<Text, Value>;

/// An error at run time, with the text that its span is in.
pub struct Fault {
    pub error: Error,
    pub source: Rc<str>,
}

pub struct Machine<'a> {
    /// Each function, with the text that defined it.
    functions: HashMap<Text, Rc<(Function, Rc<str>)>>,
    /// The variables and the text of the code that is running.
    variables: Variables,
    source: Rc<str>,
    depth: usize,
    print: &'a mut dyn FnMut(&Value),
}

impl<'a> Machine<'a> {
    pub fn new(print: &'a mut dyn FnMut(&Value)) -> Self {
        Self {
            functions: HashMap::new(),
            variables: Variables::new(),
            source: "".into(),
            depth: 0,
            print,
        }
    }

    /// Runs the model of a text. Its functions and variables stay for the next program.
    pub fn run(&mut self, program: Program, source: &str) -> Result<(), Fault> {
        self.source = source.into();
        let mut statements = Vec::new();
        for item in program.items {
            match item {
                Item::Function(function) => {
                    let name = function.name.value.clone();
                    self.functions
                        .insert(name, Rc::new((function, self.source.clone())));
                }
                Item::Statement(statement) => statements.push(statement),
            }
        }
        self.statements(&statements).map(drop)
    }

    /// The value of the `return` that ends the statements, if one does.
    fn statements(&mut self, statements: &[Statement]) -> Result<Option<Value>, Fault> {
        for statement in statements {
            if let Some(value) = self.statement(statement)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    fn statement(&mut self, statement: &Statement) -> Result<Option<Value>, Fault> {
        match statement {
            Statement::Assign(assign) => {
                let value = self.expr(&assign.value)?;
                self.variables.insert(assign.name.value.clone(), value);
            }
            Statement::If(choice) => {
                if self.expr(&choice.test)?.is_true() {
                    return self.block(&choice.yes);
                } else if let Some(no) = &choice.no {
                    return self.block(no);
                }
            }
            Statement::While(repeat) => {
                while self.expr(&repeat.test)?.is_true() {
                    if let Some(value) = self.block(&repeat.body)? {
                        return Ok(Some(value));
                    }
                }
            }
            Statement::Return(exit) => return self.expr(&exit.value).map(Some),
            Statement::Print(print) => {
                let value = self.expr(&print.value)?;
                (self.print)(&value);
            }
        }
        Ok(None)
    }

    fn block(&mut self, block: &Block) -> Result<Option<Value>, Fault> {
        self.deeper(&block.span, |machine| machine.statements(&block.statements))
    }

    fn expr(&mut self, expr: &Expr) -> Result<Value, Fault> {
        self.deeper(&expr.span(), |machine| machine.evaluate(expr))
    }

    fn evaluate(&mut self, expr: &Expr) -> Result<Value, Fault> {
        let result = match expr {
            Expr::Number(number) => Ok(Value::Number(number.value)),
            Expr::String(string) => Ok(Value::String(string.to_string())),
            Expr::Name(name) => {
                let value = self.variables.get(&name.value).cloned();
                value.ok_or_else(|| format!("`{name}` has no value"))
            }
            Expr::Negate(negate) => {
                Value::Number(0).apply(BinaryOp::Minus, self.expr(&negate.operand)?)
            }
            Expr::Binary(binary) => {
                let lhs = self.expr(&binary.lhs)?;
                lhs.apply(binary.op, self.expr(&binary.rhs)?)
            }
            Expr::Call(call) => return self.call(call),
        };
        result.map_err(|message| self.fault(&expr.span(), message))
    }

    fn call(&mut self, call: &Call) -> Result<Value, Fault> {
        let Some(defined) = self.functions.get(&call.name.value).cloned() else {
            let message = format!("there is no function `{}`", call.name);
            return Err(self.fault(&call.name.span, message));
        };
        let (function, source) = &*defined;
        let (wanted, given) = (function.parameters.len(), call.arguments.len());
        if wanted != given {
            let mut fault = self.fault(&call.span, "this has the wrong number of arguments");
            fault.error = fault
                .error
                .with_help(format!("`{}` takes {wanted}", call.name));
            return Err(fault);
        }
        let mut variables = Variables::new();
        for (parameter, argument) in function.parameters.iter().zip(&call.arguments) {
            variables.insert(parameter.value.clone(), self.expr(argument)?);
        }
        let callers_variables = std::mem::replace(&mut self.variables, variables);
        let callers_source = std::mem::replace(&mut self.source, source.clone());
        let result = self.block(&function.body);
        (self.variables, self.source) = (callers_variables, callers_source);
        Ok(result?.unwrap_or(Value::Number(0)))
    }

    fn deeper<T>(
        &mut self,
        span: &Span,
        work: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.depth == MAX_DEPTH {
            return Err(self.fault(span, "this is nested too deeply"));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn fault(&self, span: &Span, message: impl Into<String>) -> Fault {
        Fault {
            error: Error::custom(&self.source, span.clone(), message),
            source: self.source.clone(),
        }
    }
}
