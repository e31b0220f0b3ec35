//! Sends each message to the part that knows its method.

use beam::{KeyAction, Time};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{ClientId, Role, Session, Waiting};
use crate::debugger::Debugger;
use crate::machine::{KeyParams, PenParams};
use crate::port::Reply;
use crate::rpc::Request;
use crate::{Call, Error};

const MOST_RUN_US: f64 = 3_600e6;

#[derive(Deserialize)]
pub(super) struct Switch {
    pub on: bool,
}

#[derive(Deserialize)]
struct RunParams {
    us: f64,
}

enum Outcome {
    Reply(Reply),
    RunUntil(Time),
    /// The channel is busy with another client's transfer.
    Held,
}

impl Session {
    pub(super) fn dispatch(&mut self, client: ClientId, mut request: Request) {
        let Some(role) = self.clients.get(&client).map(|client| client.role) else { return };
        if let (Some(console), Some(params)) = (role.console(), request.params.as_object_mut()) {
            params.entry("console").or_insert(console.into());
        }
        let jumps = self.pace().jumps;
        let outcome = self.carry_out(client, role, &request);
        self.hand_out_events();
        match outcome {
            Ok(Outcome::Reply(reply)) => self.reply_when_due(client, request.id, reply),
            Ok(Outcome::RunUntil(on)) => self.runs.push(Waiting { client, id: request.id, on }),
            Ok(Outcome::Held) => self.held.push_back((client, request)),
            Err(error) => self.reply(client, request.id, Err(error)),
        }
        if self.pace().jumps != jumps {
            self.abandon_waits();
        }
    }

    /// After a jump in time, what clients were waiting for may never come.
    fn abandon_waits(&mut self) {
        if let Some(transfer) = self.transfer.take() {
            self.reply(
                transfer.client,
                transfer.id,
                Err(Error::invalid("the debugger moved the clock in mid-transfer")),
            );
        }
        self.settle(Some(&json!({"reason": "jump"})));
    }

    fn carry_out(&mut self, client: ClientId, role: Role, request: &Request) -> Result<Outcome, Error> {
        let call = self.machine().address(&request.method, &request.params)?;
        let method = call.method();
        if matches!(role, Role::Visitor(_))
            && (Debugger::knows(method) || matches!(method, "load" | "record" | "trace"))
        {
            return Err(Error::unavailable(format!("a kiosk does not offer `{method}`")));
        }
        let result = match method {
            "run" => return self.run(&call),
            "trace" | "subscribe" => {
                let Switch { on } = call.parse()?;
                if let Some(client) = self.clients.get_mut(&client) {
                    *(if method == "trace" { &mut client.tracing } else { &mut client.subscribed }) = on;
                }
                json!({})
            }
            "about" => call.expect_nothing().map(|()| self.about())?,
            "clock" => call.expect_nothing().map(|()| self.clock_state())?,
            "record" => self.record(&call)?,
            "pen" | "key" => return self.operate(client, &call, &request.params).map(Outcome::Reply),
            _ if Debugger::knows(method) => self.debugger.call(&mut self.timeline, &call)?,
            _ => match self.machine().query(&call) {
                Err(error) if error.is_unknown_method() && self.transfer.is_some() => return Ok(Outcome::Held),
                Err(error) if error.is_unknown_method() => {
                    return self.input(method, &request.params).map(Outcome::Reply);
                }
                result => result?,
            },
        };
        Ok(Outcome::Reply(Reply::Now(result)))
    }

    fn run(&mut self, call: &Call) -> Result<Outcome, Error> {
        let RunParams { us } = call.parse()?;
        if !(0.0..=MOST_RUN_US).contains(&us) {
            return Err(Error::invalid(format!("run: us is {us}, but must be from 0 to {MOST_RUN_US}, an hour")));
        }
        Ok(Outcome::RunUntil(self.now() + Time::from_seconds(us / 1e6)))
    }

    fn about(&self) -> Value {
        let machine = self.machine();
        json!({
            "version": env!("CARGO_PKG_VERSION"),
            "device": machine.device(),
            "consoles": machine.consoles().collect::<Vec<_>>(),
            "exhibit": machine.exhibit(),
        })
    }

    /// The pen and the keys, which are noted so that they can be released when their client goes.
    fn operate(&mut self, id: ClientId, call: &Call, params: &Value) -> Result<Reply, Error> {
        let console = call.console();
        if call.method() == "pen" {
            let pen: PenParams = call.parse()?;
            // A pointer that merely crosses the tube must not wipe out the future.
            if self.is_replaying() && pen.glide_us.is_some() && !pen.switch {
                return Ok(Reply::Now(json!({})));
            }
            let reply = self.input("pen", params)?;
            if let Some(client) = self.clients.get_mut(&id) {
                client.pens_held.retain(|held| *held != console);
                client.pens_held.extend(pen.x.map(|_| console));
            }
            return Ok(reply);
        }
        let KeyParams { key, action } = call.parse()?;
        let reply = self.input("key", params)?;
        if let Some(client) = self.clients.get_mut(&id) {
            if action == KeyAction::Down {
                client.keys_down.insert((console, key.to_owned()));
            } else {
                client.keys_down.remove(&(console, key.to_owned()));
            }
        }
        Ok(reply)
    }

    /// Every change to the machine goes through here, and so into its history and its recordings.
    pub(super) fn input(&mut self, method: &str, params: &Value) -> Result<Reply, Error> {
        let (reply, input) = self.timeline.apply(method, params)?;
        self.recorders.input(input);
        Ok(reply)
    }
}
