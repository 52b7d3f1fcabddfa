//! JSON-RPC messages: what an incoming one is, and how an outgoing one is written.

use serde_json::{Value, json};

pub enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// The client's answer to a request of the server.
    Response,
    /// A message that cannot be understood, with the response that says so.
    Malformed(Value),
}

#[derive(Clone, Copy)]
pub enum ErrorCode {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    ServerNotInitialized = -32002,
    RequestFailed = -32803,
}

pub fn success(id: &Value, result: Value) -> Value {
    json!({ "jsonrpc": "2.0", "id": id, "result": result })
}

pub fn failure(id: &Value, code: ErrorCode, reason: &str) -> Value {
    let error = json!({ "code": code as i32, "message": reason });
    json!({ "jsonrpc": "2.0", "id": id, "error": error })
}

/// A notification. With an `id` added, it is a request.
pub fn call(method: &str, params: Option<Value>) -> Value {
    let mut call = json!({ "jsonrpc": "2.0", "method": method });
    if let Some(params) = params {
        call["params"] = params;
    }
    call
}

impl Message {
    /// Reads the body of a message. Whatever is not Unicode becomes U+FFFD, so that the edit which brought it still
    /// reaches the server.
    pub fn decode(body: &[u8]) -> Self {
        let mut text = String::from_utf8_lossy(body).into_owned();
        replace_lone_surrogates(&mut text);
        match serde_json::from_str(&text) {
            Ok(value) => Self::classify(value),
            Err(cause) => Self::unreadable(&format!("the message is not JSON: {cause}")),
        }
    }

    pub fn unreadable(reason: &str) -> Self {
        Self::Malformed(failure(&Value::Null, ErrorCode::ParseError, reason))
    }

    fn classify(mut value: Value) -> Self {
        let is_response = value.get("result").or(value.get("error")).is_some();
        let [id, method, params] =
            ["id", "method", "params"].map(|key| value.get_mut(key).map(Value::take));
        let params = params.unwrap_or_default();
        let is_id = |id: &Value| id.is_number() || id.is_string();
        match (id, method) {
            (None, Some(Value::String(method))) => Self::Notification { method, params },
            (Some(id), Some(Value::String(method))) if is_id(&id) => {
                Self::Request { id, method, params }
            }
            (_, None) if is_response => Self::Response,
            (id, _) => {
                let id = id.filter(is_id).unwrap_or_default();
                let reason = "the message is no request, response or notification";
                Self::Malformed(failure(&id, ErrorCode::InvalidRequest, reason))
            }
        }
    }
}

/// The length of an escape such as `\u00e9`.
const ESCAPE_LENGTH: usize = 6;

/// An editor's text can hold half of a surrogate pair, but a Rust string cannot. U+FFFD is also one unit of UTF-16,
/// so the columns after it stay the same.
fn replace_lone_surrogates(json: &mut String) {
    let mut at = 0;
    while let Some(distance) = distance_to_backslash(json, at) {
        at += distance;
        let after = at + ESCAPE_LENGTH;
        match (escaped_unit(json, at), escaped_unit(json, after)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => at = after + ESCAPE_LENGTH,
            (Some(0xd800..0xe000), _) => json.replace_range(at..after, r"\ufffd"),
            // The escaped character is passed too, since it may be a backslash.
            _ => at += 2,
        }
    }
}

fn distance_to_backslash(json: &str, from: usize) -> Option<usize> {
    let rest = json.as_bytes().get(from..)?;
    rest.iter().position(|&byte| byte == b'\\')
}

fn escaped_unit(json: &str, at: usize) -> Option<u16> {
    let digits = json.get(at..at + ESCAPE_LENGTH)?.strip_prefix(r"\u")?;
    u16::from_str_radix(digits, 16).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_lone_surrogate_is_replaced() {
        let mut json = r"\ud83d\ude00 \\ud800 \ude00\ud83d\ud83d\ude00 \é \ud83d".to_string();
        super::replace_lone_surrogates(&mut json);
        let wanted = r"\ud83d\ude00 \\ud800 \ufffd\ufffd\ud83d\ude00 \é \ufffd";
        assert_eq!(json, wanted);
    }
}
