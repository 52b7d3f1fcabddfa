//! Messages on standard input and output, each after a header that gives its length.
//!
//! The crate `lsp-server` does this job too, but it stops reading at the first message that it cannot decode.

use std::io::{self, BufRead, Read as _, Write};
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Receiver, Sender, unbounded};
use serde_json::Value;

use super::message::{ErrorCode, Message, failure};

/// A greater length is taken for a damaged header. To wait for that many bytes would swallow all later messages.
const MOST_BYTES: u64 = 1 << 30;

/// An error is the last item.
pub type Incoming = Receiver<io::Result<Message>>;

/// Starts a thread that reads standard input, up to its end or to the notification `exit`.
pub fn start_reading() -> io::Result<Incoming> {
    let (sender, incoming) = unbounded();
    thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(received) = read(&mut input).transpose() {
            let is_last = match &received {
                Ok(Message::Notification { method, .. }) => method == "exit",
                other => other.is_err(),
            };
            if sender.send(received).is_err() || is_last {
                break;
            }
        }
    })?;
    Ok(incoming)
}

/// Starts a thread that writes to standard output, until every copy of the sender is dropped.
pub fn start_writing() -> io::Result<(Sender<Value>, JoinHandle<io::Result<()>>)> {
    let (sender, outgoing) = unbounded::<Value>();
    let writer = thread::Builder::new().spawn(move || {
        let mut output = io::stdout().lock();
        for message in outgoing {
            let body = message.to_string();
            write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
            output.flush()?;
        }
        Ok(())
    })?;
    Ok((sender, writer))
}

#[derive(Default)]
struct Header {
    length: Option<u64>,
    has_other_charset: bool,
}

/// The next message, or `None` at the end of the input.
fn read(input: &mut impl BufRead) -> io::Result<Option<Message>> {
    let Some(header) = read_header(input)? else {
        return Ok(None);
    };
    let Some(length) = header.length else {
        let reason = "the header has no valid Content-Length";
        return Ok(Some(Message::unreadable(reason)));
    };
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body)? as u64 != length {
        return Ok(None);
    }
    let message = Message::decode(&body);
    if !header.has_other_charset {
        return Ok(Some(message));
    }
    let id = match message {
        Message::Request { id, .. } => id,
        _ => Value::Null,
    };
    let refusal = failure(&id, ErrorCode::ParseError, "the charset must be UTF-8");
    Ok(Some(Message::Malformed(refusal)))
}

fn read_header(input: &mut impl BufRead) -> io::Result<Option<Header>> {
    let mut header: Option<Header> = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() {
            match header {
                Some(_) => return Ok(header),
                None => continue,
            }
        }
        let header = header.get_or_insert_default();
        // After a wrong length, the rest of that message is on the same line as the next header.
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            let length = digits.trim().parse().ok();
            header.length = length.filter(|&length| length <= MOST_BYTES);
        } else if line.starts_with("content-type:") {
            header.has_other_charset = names_other_charset(&line);
        }
    }
}

/// Early versions of the protocol spelt the charset `utf8`.
fn names_other_charset(content_type: &str) -> bool {
    let mut parameters = content_type.split(';').map(str::trim);
    let charset = parameters.find_map(|parameter| parameter.strip_prefix("charset="));
    charset.is_some_and(|name| !matches!(name.trim_matches('"'), "utf-8" | "utf8"))
}
