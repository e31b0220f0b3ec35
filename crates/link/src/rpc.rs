//! The JSON-RPC 2.0 envelope.

use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::Error;

/// The longest message that the link takes.
pub const MAX_MESSAGE_BYTES: usize = 32 << 20;

/// Each value of a message takes many times the memory of its text. This many are the largest memory's words, twice over.
const MOST_VALUES: usize = 300_000;

/// A method's result, already written out: a trace is too large to hold as a tree.
pub(crate) type Answer = Result<Box<RawValue>, Error>;

pub(crate) fn answer(result: &impl Serialize) -> Answer {
    serde_json::value::to_raw_value(result).map_err(Error::invalid)
}

#[derive(Debug)]
pub(crate) struct Request {
    /// `None` if no reply is wanted.
    pub id: Option<Value>,
    pub method: String,
    /// Always an object.
    pub params: Value,
}

impl Request {
    /// Reads one message. The error comes with the id to reply to, if a reply is wanted.
    pub(crate) fn parse(message: &[u8]) -> Result<Self, (Option<Value>, Error)> {
        let anonymous = |error| (Some(Value::Null), error);
        if message.len() > MAX_MESSAGE_BYTES {
            return Err(anonymous(oversize()));
        }
        if message.len() > MOST_VALUES && count_values(message) > MOST_VALUES {
            let cause = format!("the message holds more than the limit of {MOST_VALUES} values");
            return Err(anonymous(Error::invalid_request(cause)));
        }
        let message = message.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(message);
        let Value::Object(mut fields) = serde_json::from_slice(message).map_err(|e| anonymous(Error::parse(e)))? else {
            return Err(anonymous(Error::invalid_request("a message is one JSON object on one line")));
        };
        let id = fields.remove("id");
        if matches!(id, Some(Value::Array(_) | Value::Object(_) | Value::Bool(_))) {
            return Err(anonymous(Error::invalid_request("`id` must be a number or a string")));
        }
        let malformed = |cause| (Some(id.clone().unwrap_or_default()), Error::invalid_request(cause));
        if fields.get("jsonrpc").and_then(Value::as_str) != Some("2.0") {
            return Err(malformed("the message needs \"jsonrpc\": \"2.0\""));
        }
        let Some(Value::String(method)) = fields.remove("method") else {
            return Err(malformed("the message needs a `method`, which is a string"));
        };
        match fields.remove("params") {
            None | Some(Value::Null) => Ok(Self { id, method, params: json!({}) }),
            Some(params @ Value::Object(_)) => Ok(Self { id, method, params }),
            Some(_) => Err((id, Error::invalid("`params` must be an object of named parameters"))),
        }
    }
}

/// Near enough: the commas and opening brackets outside strings.
fn count_values(json: &[u8]) -> usize {
    let (mut quoted, mut escaped, mut count) = (false, false, 0);
    for byte in json {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => quoted = !quoted,
            b',' | b'[' | b'{' if !quoted => count += 1,
            _ => {}
        }
    }
    count
}

pub(crate) fn reply(id: &Value, answer: &Answer) -> String {
    match answer {
        Ok(result) => format!(r#"{{"jsonrpc":"2.0","id":{id},"result":{result}}}"#),
        Err(error) => format!(r#"{{"jsonrpc":"2.0","id":{id},"error":{}}}"#, json!(error)),
    }
}

pub(crate) fn notification(method: &str, params: &Value) -> String {
    json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string()
}

fn oversize() -> Error {
    Error::invalid_request(format!("the message is longer than the limit of {} MiB", MAX_MESSAGE_BYTES >> 20))
}
