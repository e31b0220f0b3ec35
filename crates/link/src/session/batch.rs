//! JSON-RPC batches. Their calls are taken one at a time, so that each waits, and is limited, as a message of its own is.

use std::vec;

use serde_json::Value;

use super::{ClientId, Output, Session};
use crate::rpc::Request;
use crate::{Error, MAX_MESSAGE_BYTES};

/// A batch that is being answered.
#[derive(Debug)]
pub(super) struct Batch {
    calls: vec::IntoIter<Value>,
    /// The replies so far, with commas between.
    replies: String,
    /// A call has been taken, and is not yet done with.
    in_hand: bool,
}

impl Session {
    /// Whether a client's batch has a call that [`Self::continue_batch`] would take now.
    pub fn can_continue_batch(&self, client: ClientId) -> bool {
        self.batches.get(&client).is_some_and(|batch| !batch.in_hand)
    }

    /// Takes the next call of a client's batch. Between two, the session's owner can attend to the clock and to others.
    pub fn continue_batch(&mut self, client: ClientId) {
        let Some(batch) = self.batches.get_mut(&client).filter(|batch| !batch.in_hand) else { return };
        let Some(call) = batch.calls.next() else { return };
        batch.in_hand = true;
        // Nothing can be sent before the last call, so nothing else bounds the replies.
        let is_full = batch.replies.len() > MAX_MESSAGE_BYTES;
        let request =
            Request::of(call).and_then(|request| if is_full { Err((request.id, full())) } else { Ok(request) });
        self.take_request(client, request);
    }

    pub(super) fn begin_batch(&mut self, client: ClientId, calls: Vec<Value>) {
        self.batches.insert(client, Batch { calls: calls.into_iter(), replies: String::new(), in_hand: false });
        self.continue_batch(client);
    }

    /// Sends a reply, or keeps it until the rest of its batch is done with.
    pub(super) fn put_out(&mut self, client: ClientId, mut reply: Option<String>) {
        if let Some(batch) = self.batches.get_mut(&client).filter(|batch| batch.in_hand) {
            batch.in_hand = false;
            if let Some(reply) = reply {
                batch.replies += if batch.replies.is_empty() { "" } else { "," };
                batch.replies += &reply;
            }
            if batch.calls.len() > 0 {
                return;
            }
            reply = (!batch.replies.is_empty()).then(|| format!("[{}]", batch.replies));
            self.batches.remove(&client);
        }
        self.outputs.push((client, Output::Reply(reply)));
    }
}

fn full() -> Error {
    let limit = MAX_MESSAGE_BYTES >> 20;
    Error::invalid_request(format!(
        "the batch's replies are past the limit of {limit} MiB, so this was not carried out"
    ))
}
