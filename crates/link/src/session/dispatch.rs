//! Gives each message its type, and sends it where its method's declaration says.

use beam::{KeyAction, Time};
use machine::{Callers, Data, Done, Key, Kind, Message, Pen, Reply};
use serde_json::Value;

use super::methods::Route;
use super::{ClientId, Role, Session, Waiting};
use crate::Error;
use crate::debugger::Stop;
use crate::rpc::Request;

pub(super) enum Outcome {
    Reply(Reply),
    RunUntil(Time),
    /// The channel is busy with another client's transfer.
    Held,
}

impl Session {
    /// The last place where a message is JSON.
    pub(super) fn read(&self, role: Role, Request { method, mut params, .. }: Request) -> Result<Message, Error> {
        if let (Some(console), Some(params)) = (role.console(), params.as_object_mut()) {
            params.entry("console").or_insert(console.into());
        }
        let call = self.machine().address(&method, &params)?;
        match Route::find(&method).map(|route| &route.signature).or_else(|| self.machine().signature(&method)) {
            Some(signature) if matches!(role, Role::Visitor(_)) && signature.callers != Callers::Anyone => {
                Err(Error::unavailable(format!("a kiosk does not offer `{method}`")))
            }
            Some(signature) => signature.read(&call),
            None => self.machine().read(&call),
        }
    }

    pub(super) fn dispatch(&mut self, client: ClientId, id: Option<Value>, message: Message) {
        let jumps = self.pace().jumps;
        let outcome = self.carry_out(client, &message);
        self.hand_out_events();
        match outcome {
            Ok(Outcome::Reply(reply)) => self.reply_when_due(client, id, reply),
            Ok(Outcome::RunUntil(on)) => self.runs.push(Waiting { client, id, on }),
            Ok(Outcome::Held) => self.held.push_back(Waiting { client, id, on: message }),
            Err(error) => self.reply(client, id, Err(error)),
        }
        if self.pace().jumps != jumps {
            self.abandon_waits();
        }
    }

    /// After a jump in time, what clients were waiting for may never come.
    fn abandon_waits(&mut self) {
        if let Some(Waiting { client, id, .. }) = self.transfer.take() {
            self.reply(client, id, Err(Error::invalid("the debugger moved the clock in mid-transfer")));
        }
        self.settle(Some(Stop::Jump));
    }

    fn carry_out(&mut self, client: ClientId, message: &Message) -> Result<Outcome, Error> {
        match message.kind() {
            Kind::Query => Ok(Outcome::Reply(Reply::Now(self.machine().query(message)?))),
            // Hands do not go through the channel, and so do not wait for it.
            Kind::Input if message.is::<Pen>() => self.move_pen(client, message).map(Outcome::Reply),
            Kind::Input if message.is::<Key>() => self.work_key(client, message).map(Outcome::Reply),
            Kind::Input if self.transfer.is_some() => Ok(Outcome::Held),
            Kind::Input => self.input(message).map(Outcome::Reply),
            _ => {
                let unknown = || Error::unavailable(format!("a session has no method `{}`", message.method()));
                (Route::find(message.method()).ok_or_else(unknown)?.handler)(self, client, message)
            }
        }
    }

    /// Notes who holds the pen, so that it can be put down when they go.
    fn move_pen(&mut self, id: ClientId, message: &Message) -> Result<Reply, Error> {
        let (console, pen) = (self.machine().console_of(message)?, message.params::<Pen>()?);
        // A pointer that merely crosses the tube must not wipe out the future.
        if self.is_replaying() && pen.glide_us.is_some() && !pen.switch {
            return Ok(Reply::Now(Data::new(Done {})));
        }
        let reply = self.input(message)?;
        if let Some(client) = self.clients.get_mut(&id) {
            client.pens_held.remove(&console);
            client.pens_held.extend(pen.x.map(|_| console));
        }
        Ok(reply)
    }

    /// Notes who holds the key, so that it can be released when they go.
    fn work_key(&mut self, id: ClientId, message: &Message) -> Result<Reply, Error> {
        let (console, Key { key, action, .. }) = (self.machine().console_of(message)?, message.params()?);
        let reply = self.input(message)?;
        if let Some(client) = self.clients.get_mut(&id) {
            if *action == KeyAction::Down {
                client.keys_down.insert((console, key.clone()));
            } else {
                client.keys_down.remove(&(console, key.clone()));
            }
        }
        Ok(reply)
    }

    /// Every change to the machine goes through here, and so into its history and its recordings.
    pub(super) fn input(&mut self, message: &Message) -> Result<Reply, Error> {
        let (reply, input) = self.timeline.apply(message)?;
        self.recorders.input(&input);
        Ok(reply)
    }
}
