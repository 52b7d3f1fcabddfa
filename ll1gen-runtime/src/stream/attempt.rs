//! Parses the text of a stream that has come so far, up to where more text could change something.
//!
//! If `[1] 23` has come, `[1]` is an item, but `23` may be the start of `234`. The lexer tells when a scan has run into
//! the end of the text, and the main loop's last resume point before that is certain. From that point the sentence is
//! ended with made-up tokens. The items of the resulting tree, all but perhaps the last, are items of the whole stream.

use crate::error::{Details, ErrorKind};
use crate::grammar::{Grammar, Stop};
use crate::lex::{Cursor, Lexer, TokenSource};
use crate::machine::Stack;
use crate::parse::Driver;
use crate::recover::{Input, Snapshots, Window};
use crate::tables::Tables;
use crate::tree::{Builder, Storage};

/// A stack of up to this many frames is copied at every pause.
const SHALLOW: usize = 16;

/// Some text of a stream, from the end of an item on.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    pub tables: &'a Tables,
    pub entry: usize,
    pub text: &'a str,
    pub start: u32,
    /// Whether the stream ends with this text.
    pub is_all: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Accepted,
    NeedsMore,
    Failed(Stop),
}

impl<'a> Attempt<'a> {
    fn input<'i, G>(&self, lexer: &'i mut Lexer<'a>) -> Input<'i, G, Lexer<'a>> {
        let mut input = Input::new(self.tables, self.entry, self.text, lexer);
        (input.start.cursor, input.start.last_end) =
            (Cursor::at(input.tables, self.start), self.start);
        input
    }

    /// Parses the text. Besides the verdict, it returns the tree of the part that is certain, if there is such a part,
    /// and whether that tree's last item is whole. `memory` is an old tree, whose memory is used again.
    pub fn parse<G: Grammar>(&self, memory: Storage) -> (Verdict, Option<(Storage, bool)>) {
        let mut lexer = Lexer::new::<G>(self.tables, self.text);
        let input = &mut self.input::<G>(&mut lexer);
        let mut builder = Builder::new(self.tables, Some(memory), self.text.len());
        let stack = &mut Stack::default();
        let mut snapshots = Snapshots::new(input.start, 0);
        let mut verdict = self.run(input, &mut builder, stack, &mut snapshots, u32::MAX);
        if let Verdict::Failed(_) = verdict {
            // The items before the error must be yielded first. To find them all, the main loop runs again and pauses
            // at each token.
            verdict = self.run(input, &mut builder, stack, &mut snapshots, 0);
        }
        if verdict == Verdict::Accepted {
            return (verdict, Some((builder.finish(), true)));
        }
        snapshots.restore(stack, &mut builder);
        let point = snapshots.last().point;
        let certain = builder.written().records;
        let mut window = Window::open(input, point, stack);
        if snapshots.is_at_start()
            || !window.complete()
            || window.add_to_tree(&mut builder, stack, 0).is_err()
        {
            return (verdict, None);
        }
        // The last item is whole if only the root was open, and nothing but the root had to be added.
        let is_whole = point.height == 1 && builder.written().records == certain + 1;
        (verdict, Some((builder.finish(), is_whole)))
    }

    /// Runs the main loop from the start, and leaves a snapshot of the last point that is certain.
    fn run<G: Grammar>(
        &self,
        input: &mut Input<'_, G, Lexer<'_>>,
        builder: &mut Builder,
        stack: &mut Stack,
        snapshots: &mut Snapshots,
        pause_from: u32,
    ) -> Verdict {
        snapshots.drop_after(0);
        snapshots.restore(stack, builder);
        input.source.pause_from(pause_from, &input.start.cursor);
        let mut driver = Driver::new(self.tables, input.start);
        // Copying a deep stack must not cost more than reading the text did.
        let mut copied = 0;
        loop {
            let point = match driver.run::<G, _>(input.source, builder, stack, 0) {
                _ if input.source.has_met_end() && !self.is_all => return Verdict::NeedsMore,
                Ok(None) => return Verdict::Accepted,
                Ok(Some(point)) => point,
                Err(stop) => return Verdict::Failed(stop),
            };
            if point.height <= SHALLOW || copied + point.height <= point.cursor.position as usize {
                copied += point.height.saturating_sub(SHALLOW);
                snapshots.drop_after(0);
                snapshots.take(point, stack, builder, 0);
            }
        }
    }

    pub fn has_no_tokens<G: Grammar>(&self) -> bool {
        let mut lexer = Lexer::new::<G>(self.tables, self.text);
        Window::open_at_start(&mut self.input::<G>(&mut lexer)).is_at_end()
    }

    /// Why the attempt failed. `None` if that cannot be told without more text.
    pub fn explain<G: Grammar>(&self, stop: Stop) -> Option<Details> {
        let mut lexer = Lexer::new::<G>(self.tables, self.text);
        let mut input = self.input::<G>(&mut lexer);
        let error = input.explain(&mut Stack::default(), stop, self.start);
        let is_reported = matches!(error.kind, ErrorKind::Production | ErrorKind::Clause);
        let is_certain = self.is_all || is_reported || !lexer.has_met_end();
        is_certain.then_some(*error)
    }
}
