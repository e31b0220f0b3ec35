//! Gives each message its type, and sends it where its method's declaration says.

use beam::Time;
use machine::{Callers, Key, Kind, Message, Pen, Reply};
use serde_json::Value;

use super::methods::Route;
use super::{Client, ClientId, Clock, Role, Session, Waiting};
use crate::Error;
use crate::debugger::Stop;
use crate::rpc::Request;

pub(super) enum Outcome {
    Reply(Reply),
    RunUntil(Time),
    /// The channel is busy with another client's transfer, or this client has asked to wait.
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
        let settings = (message.kind() == Kind::Debugger).then(|| self.debugger.settings());
        let outcome = self.carry_out(client, &message);
        if settings.is_some_and(|settings| settings != self.debugger.settings()) {
            self.debugging = self.clients.get(&client).map(|client| client.person.clone());
            self.release();
        }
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
    pub(super) fn abandon_waits(&mut self) {
        self.clients.values_mut().for_each(|client| client.deferred_until = Time::ZERO);
        if let Some(Waiting { client, id, on }) = self.transfer.take() {
            let answer = match on {
                // Its next command will wait until the machine is back here.
                Reply::At(_, result) if self.clients.get(&client).is_some_and(|client| client.yields) => Ok(result),
                _ => Err(Error::invalid("the debugger moved the clock in mid-transfer")),
            };
            self.reply(client, id, answer);
        }
        self.settle(Some(Stop::Jump));
    }

    pub(super) fn must_wait(&self, id: ClientId) -> bool {
        let is_debugged = self.clock == Clock::Real && (self.pace().paused || self.timeline.has_gone_back());
        let waits = |client: &Client| client.deferred_until > self.now() || (client.yields && is_debugged);
        self.transfer.is_some() || self.clients.get(&id).is_some_and(waits)
    }

    fn carry_out(&mut self, client: ClientId, message: &Message) -> Result<Outcome, Error> {
        match message.kind() {
            Kind::Query => {
                let result = self.machine().query(message)?;
                self.note_save(message, &result);
                Ok(Outcome::Reply(Reply::Now(result)))
            }
            // Hands do not go through the channel, and so do not wait for it.
            Kind::Input if message.is::<Pen>() => self.move_pen(client, message).map(Outcome::Reply),
            Kind::Input if message.is::<Key>() => self.work_key(client, message).map(Outcome::Reply),
            Kind::Input if self.must_wait(client) => Ok(Outcome::Held),
            Kind::Input => self.input_from(client, message).map(Outcome::Reply),
            _ => {
                let unknown = || Error::unavailable(format!("a session has no method `{}`", message.method()));
                (Route::find(message.method()).ok_or_else(unknown)?.handler)(self, client, message)
            }
        }
    }
}
