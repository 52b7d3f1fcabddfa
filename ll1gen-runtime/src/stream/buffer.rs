//! The part of a stream that has been read, and is not yet cut into items.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use std::io::{self, Read};

use crate::error::{ErrorKind, Locator};

/// The most bytes that are read at a time.
const READ_SIZE: usize = 1 << 16;

/// Why there is no more text.
pub(super) enum End {
    Stream,
    Fault(ErrorKind, String),
}

pub(super) struct Buffer<R> {
    reader: R,
    bytes: Vec<u8>,
    /// How many bytes at the front of `bytes` are the start of a character that the next read must finish.
    unfinished: usize,
    /// The decoded text. It keeps one character from before `start`, so that the lexer knows what comes before a token.
    pub text: String,
    /// Where the text that is not yet cut starts, and its line and column.
    pub start: usize,
    pub position: (usize, usize),
    /// The offset of `text` in the stream.
    pub base: usize,
    pub end: Option<End>,
}

impl<R: Read> Buffer<R> {
    pub fn new(reader: R) -> Self {
        Self {
            reader,
            bytes: vec![0; READ_SIZE],
            unfinished: 0,
            text: String::new(),
            start: 0,
            position: (1, 1),
            base: 0,
            end: None,
        }
    }

    /// How many bytes are not yet cut.
    pub fn len(&self) -> usize {
        self.text.len() - self.start
    }

    /// The line and column of an offset from `start` on.
    pub fn locate(&self, offset: usize) -> (usize, usize) {
        Locator::at(&self.text, self.start, self.position).find(offset)
    }

    pub fn cut(&mut self, offset: usize) {
        (self.position, self.start) = (self.locate(offset), offset);
    }

    /// Drops what has been cut, and reads once.
    pub fn read(&mut self) {
        let kept = self.text[..self.start]
            .chars()
            .next_back()
            .map_or(0, char::len_utf8);
        let dropped = self.start - kept;
        self.text.drain(..dropped);
        (self.base, self.start) = (self.base + dropped, kept);
        match self.reader.read(&mut self.bytes[self.unfinished..]) {
            Ok(0) if self.unfinished == 0 => self.end = Some(End::Stream),
            Ok(0) => self.fail(ErrorKind::Encoding, "the stream ends inside a character"),
            Ok(count) => self.decode(self.unfinished + count),
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => self.fail(ErrorKind::Io, format!("cannot read the stream: {cause}")),
        }
        if self.base.checked_add(self.text.len() + READ_SIZE).is_none() {
            let message = "the stream is too long for its offsets to be counted";
            self.fail(ErrorKind::Limit, message);
        }
    }

    fn decode(&mut self, count: usize) {
        let bytes = &self.bytes[..count];
        let fault = match core::str::from_utf8(bytes) {
            Ok(text) => {
                self.unfinished = 0;
                return self.text.push_str(text);
            }
            Err(fault) => fault,
        };
        let valid = fault.valid_up_to();
        self.text
            .push_str(core::str::from_utf8(&bytes[..valid]).unwrap_or_default());
        if fault.error_len().is_some() {
            let message = format!("the byte 0x{:02X} is not UTF-8", bytes[valid]);
            self.fail(ErrorKind::Encoding, message);
        } else {
            self.bytes.copy_within(valid..count, 0);
            self.unfinished = count - valid;
        }
    }

    fn fail(&mut self, kind: ErrorKind, message: impl Into<String>) {
        self.end = Some(End::Fault(kind, message.into()));
    }
}
