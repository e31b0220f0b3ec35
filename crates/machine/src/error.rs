use std::fmt::Display;

use serde::Serialize;

/// Why a message was refused. It has changed nothing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    code: i32,
    message: String,
}

impl Error {
    const PARSE: i32 = -32700;
    const INVALID_REQUEST: i32 = -32600;
    const UNKNOWN_METHOD: i32 = -32601;
    const INVALID_PARAMS: i32 = -32602;
    const WOULD_DISCARD: i32 = -32001;

    /// The message is not JSON.
    pub fn parse(cause: impl Display) -> Self {
        Self { code: Self::PARSE, message: format!("the message is not JSON: {cause}") }
    }

    /// The message is no JSON-RPC request, or is past a limit.
    pub fn invalid_request(cause: impl Display) -> Self {
        Self { code: Self::INVALID_REQUEST, message: cause.to_string() }
    }

    pub(crate) fn unknown(method: &str) -> Self {
        Self::unavailable(format!("this machine has no method `{method}`"))
    }

    /// The method is not there, or not for this caller.
    pub fn unavailable(cause: impl Display) -> Self {
        Self { code: Self::UNKNOWN_METHOD, message: cause.to_string() }
    }

    /// The parameters are wrong, and `cause` says how.
    pub fn invalid(cause: impl Display) -> Self {
        Self { code: Self::INVALID_PARAMS, message: cause.to_string() }
    }

    /// There is no work to save or to replace.
    pub fn no_work() -> Self {
        Self::invalid("nothing at this console holds a user's work")
    }

    /// It would discard what someone else did, and its sender must be asked first.
    pub fn would_discard(cause: impl Display) -> Self {
        Self { code: Self::WOULD_DISCARD, message: cause.to_string() }
    }

    /// The JSON-RPC error code.
    pub fn code(&self) -> i32 {
        self.code
    }

    pub(crate) fn is_unknown_method(&self) -> bool {
        self.code == Self::UNKNOWN_METHOD
    }
}
