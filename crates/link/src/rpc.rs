//! The JSON-RPC 2.0 envelope.

use machine::Data;
use serde::Serialize;
use serde_json::{Value, json};

use crate::Error;

/// The longest message that the link takes.
pub const MAX_MESSAGE_BYTES: usize = 32 << 20;

/// Each value of a message takes many times the memory of its text. This many are the largest memory's words, twice over.
const MOST_VALUES: usize = 300_000;
const MOST_CALLS: usize = 10_000;

pub(crate) type Answer = Result<Data, Error>;

#[derive(Debug)]
pub(crate) struct Request {
    /// `None` if no reply is wanted.
    pub id: Option<Value>,
    pub method: String,
    /// Always an object.
    pub params: Value,
}

/// Why a request cannot be taken, with the id to reply to if a reply is wanted.
pub(crate) type Refusal = (Option<Value>, Error);

/// What one message holds.
pub(crate) enum Received {
    One(Result<Request, Refusal>),
    /// Never empty. Each is for [`Request::of`].
    Batch(Vec<Value>),
}

impl Received {
    pub(crate) fn parse(message: &[u8]) -> Self {
        let refuse = |cause: String| Self::One(Err(anonymous(Error::invalid_request(cause))));
        if message.len() > MAX_MESSAGE_BYTES {
            return refuse(format!("the message is longer than the limit of {} MiB", MAX_MESSAGE_BYTES >> 20));
        }
        if message.len() > MOST_VALUES && count_values(message) > MOST_VALUES {
            return refuse(format!("the message holds more than the limit of {MOST_VALUES} values"));
        }
        match serde_json::from_slice(message.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(message)) {
            Ok(Value::Array(calls)) if (1..=MOST_CALLS).contains(&calls.len()) => Self::Batch(calls),
            Ok(Value::Array(_)) => refuse(format!("a batch holds from 1 call to the limit of {MOST_CALLS}")),
            Ok(call) => Self::One(Request::of(call)),
            Err(cause) => Self::One(Err(anonymous(Error::parse(cause)))),
        }
    }
}

fn anonymous(error: Error) -> Refusal {
    (Some(Value::Null), error)
}

impl Request {
    pub(crate) fn of(call: Value) -> Result<Self, Refusal> {
        let Value::Object(mut fields) = call else {
            return Err(anonymous(Error::invalid_request("a call is one JSON object")));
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
            // Many libraries send this for a call with no parameters.
            Some(Value::Array(list)) if list.is_empty() => Ok(Self { id, method, params: json!({}) }),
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
    #[derive(Serialize)]
    struct Reply<'a> {
        jsonrpc: &'static str,
        id: &'a Value,
        #[serde(skip_serializing_if = "Option::is_none")]
        result: Option<&'a Data>,
        #[serde(skip_serializing_if = "Option::is_none")]
        error: Option<&'a Error>,
    }
    let (result, error) = (answer.as_ref().ok(), answer.as_ref().err());
    serde_json::to_string(&Reply { jsonrpc: "2.0", id, result, error })
        .unwrap_or_else(|cause| reply(id, &Err(Error::invalid(cause))))
}

/// The text of a message that a client gets unasked.
pub fn notification(method: &str, params: &impl Serialize) -> String {
    let params = serde_json::to_string(params).unwrap_or_else(|_| "null".into());
    format!(r#"{{"jsonrpc":"2.0","method":{},"params":{params}}}"#, Value::from(method))
}
