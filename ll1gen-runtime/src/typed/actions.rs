//! The sink of `parse_with`: it keeps the children of open nodes, and hands each finished node to generated code.

use alloc::vec::{Drain, Vec};
use core::marker::PhantomData;
use core::ops::Range;

use crate::grammar::{Grammar, Stop};
use crate::lex::{Lexeme, Trivia};
use crate::parse::{Gap, Sink, Writer};
use crate::tables::Tables;
use crate::tree::Token;

/// Generated code that holds a stack of the user's values, and calls the user's actions.
pub trait Reduce<'a, G> {
    /// The user's error.
    type Error;

    /// Pops the values of the node's children, and pushes the node's own.
    fn reduce(&mut self, kind: u16, node: FinishedNode<'a, '_, G>) -> Result<(), Self::Error>;
}

/// Ties an implementation `A` of a generated `Actions` trait to the grammar's entry point number `ENTRY`.
///
/// Generated modules implement it; it is not for implementing by hand.
///
/// ```
/// # use ll1gen_grammars::json;
/// use ll1gen_grammars::json_value::{Builder, Value};
///
/// use ll1gen_runtime::Translate;
///
/// let value: <json::Grammar as Translate<Builder, 0>>::Output = json::parse_with("null", &mut Builder)?;
/// assert_eq!(value, Value::Null);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Translate<'a, A: ?Sized, const ENTRY: usize>: Grammar {
    /// The actions' type for the entry point's rule.
    type Output;
    /// The actions' error.
    type Error: From<crate::error::Error<Self>>;

    #[doc(hidden)]
    type Reducer<'r>: Reduce<'a, Self, Error = Self::Error>
    where
        A: 'r;

    #[doc(hidden)]
    fn reducer(actions: &mut A) -> Self::Reducer<'_>;

    #[doc(hidden)]
    fn output(reducer: Self::Reducer<'_>) -> Self::Output;
}

/// A finished node: its span, and its children's kinds and spans.
pub struct FinishedNode<'a, 'f, G> {
    tables: &'a Tables,
    text: &'a str,
    children: &'f [Lexeme],
    span: Range<u32>,
    grammar: PhantomData<G>,
}

impl<'a, G: Grammar> FinishedNode<'a, '_, G> {
    /// The node's span.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.span.start as usize..self.span.end as usize
    }

    /// The child at this index, which is a token.
    #[inline(always)]
    pub fn token(&self, index: usize) -> Token<'a, G> {
        Token::new(self.tables, self.text, self.children[index])
    }

    /// The kind of the child at this index.
    #[inline(always)]
    pub fn kind(&self, index: usize) -> u16 {
        self.children[index].kind
    }

    /// The kind of each child.
    #[inline(always)]
    pub fn kinds(&self) -> impl Iterator<Item = u16> {
        self.children.iter().map(|child| child.kind)
    }

    /// The index and field of each child.
    #[inline]
    pub fn fields(&self, kind: u16) -> impl Iterator<Item = (usize, u16)> {
        let shape = self.tables.shape(kind);
        let mut state = 0;
        self.children.iter().enumerate().map(move |(index, child)| {
            let rest = || self.children[index + 1..].iter().map(|child| child.kind);
            (index, shape.step(&mut state, child.kind, rest))
        })
    }
}

/// Removes the last `count` values of a stack, and yields them in order.
#[inline(always)]
pub fn take<T>(stack: &mut Vec<T>, count: usize) -> Drain<'_, T> {
    stack.drain(stack.len() - count..)
}

/// Removes the last `count` values of a stack.
#[inline(always)]
pub fn take_all<T>(stack: &mut Vec<T>, count: usize) -> Vec<T> {
    stack.split_off(stack.len() - count)
}

/// Pushes a value onto a vector that has room for it.
///
/// `push` could panic and would then drop the value, so the compiler would build it in memory and copy it from there.
#[inline(always)]
pub fn put<T>(items: &mut Vec<T>, value: T) {
    debug_assert!(items.len() < items.capacity());
    if items.len() == items.capacity() {
        core::mem::forget(value)
    } else {
        items.push(value)
    }
}

pub(crate) struct Translator<'a, 'r, G, R: Reduce<'a, G>> {
    tables: &'a Tables,
    text: &'a str,
    children: Vec<Lexeme>,
    reducer: &'r mut R,
    /// Why the sink stopped the parse.
    pub failure: Option<R::Error>,
}

impl<'a, 'r, G, R: Reduce<'a, G>> Translator<'a, 'r, G, R> {
    pub fn new(tables: &'a Tables, text: &'a str, reducer: &'r mut R) -> Self {
        Self {
            tables,
            text,
            children: Vec::new(),
            reducer,
            failure: None,
        }
    }
}

impl<'a, G, R: Reduce<'a, G>> Trivia for Translator<'a, '_, G, R> {}

impl<'a, G, R: Reduce<'a, G>> Sink for Translator<'a, '_, G, R> {
    type Writer<'s>
        = &'s mut Self
    where
        Self: 's;

    #[inline(always)]
    fn writer(&mut self) -> &mut Self {
        self
    }
}

impl<'a, G, R: Reduce<'a, G>> Writer for &mut Translator<'a, '_, G, R> {
    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        self.children.push(lexeme);
    }

    #[inline(always)]
    fn mark(&mut self) -> u32 {
        self.children.len() as u32
    }

    #[inline(never)]
    fn close(&mut self, kind: u16, mark: u32, gap: Gap) -> Result<(), Stop> {
        let children = &self.children[mark as usize..];
        let start = children.first().map_or(gap.next_start, |first| first.start);
        let end = gap.last_end.max(start);
        let node = FinishedNode {
            tables: self.tables,
            text: self.text,
            children,
            span: start..end,
            grammar: PhantomData,
        };
        if let Err(failure) = self.reducer.reduce(kind, node) {
            self.failure = Some(failure);
            return Err(Stop::Sink);
        }
        self.children.truncate(mark as usize);
        self.children.push(Lexeme::new(kind, start, end));
        Ok(())
    }
}
