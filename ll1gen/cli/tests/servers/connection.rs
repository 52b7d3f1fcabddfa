//! The streams of a language server's process.

use std::io::{BufRead, BufReader, Write as _};
use std::process::{Child, ChildStdin};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::Message;
use serde_json::Value;

/// A test fails if it waits this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub struct Connection {
    server: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    /// How many requests the server has sent.
    pub requests: usize,
}

impl Connection {
    pub fn new(mut server: Child) -> Self {
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while let Some(message) = read(&mut output) {
                sender.send(message).unwrap_or_default();
            }
        });
        Self {
            input: server.stdin.take(),
            server,
            messages,
            requests: 0,
        }
    }

    pub fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.input.as_mut().unwrap()).unwrap();
    }

    /// Sends any bytes, after a correct header.
    pub fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes());
        self.send_bytes(body);
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    /// `None` if the server has ended, or says nothing for too long.
    pub fn receive(&mut self) -> Option<Value> {
        let message = self.messages.recv_timeout(PATIENCE).ok()?;
        let is_request = message.get("method").and(message.get("id")).is_some();
        self.requests += usize::from(is_request);
        Some(message)
    }

    pub fn hang_up(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end.
    pub fn status(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.server.kill().unwrap_or_default();
        self.server.wait().unwrap();
    }
}

/// `Message::read` would refuse the response to a malformed message, whose id is null.
fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ")?;
    let mut body = vec![0; length.strip_suffix("\r\n\r\n")?.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    let message: Value = serde_json::from_slice(&body).unwrap();
    assert_eq!(message["jsonrpc"], "2.0");
    Some(message)
}
