//! Clients coming and going, and what each is told of the others.

use schemars::JsonSchema;
use serde::Serialize;

use super::client::Client;
use super::work::Aside;
use super::{ClientId, Role, Session};
use crate::timeline::Person;

/// What a page shows of its own part in a machine that others may be at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Standing {
    /// Someone else has closed the switch of this console's pen, and has not let go.
    pen_taken: bool,
    /// This person's recording is under way.
    recording: bool,
    /// Someone else was the last to work the debugger.
    others_debug: bool,
    /// The machine is showing its past.
    in_the_past: bool,
    /// The work that `recover` can bring back.
    aside: Option<Aside>,
}

impl Session {
    /// Adds a client.
    pub fn connect(&mut self, role: Role) -> ClientId {
        self.connect_as(role, None)
    }

    /// Adds a client. People of one `name` are one person, whose recording and inputs outlast a connection.
    pub fn connect_as(&mut self, role: Role, name: Option<&str>) -> ClientId {
        self.last_client += 1;
        let person = match (role, name) {
            (Role::Program, _) => Person::Program,
            (_, Some(name)) => Person::Named(name.into()),
            (_, None) => Person::Unnamed(self.last_client),
        };
        // Their old connection may not be known to be lost for a long while.
        let old: Vec<_> =
            self.clients.iter().filter(|(_, client)| client.person == person).map(|(&id, _)| id).collect();
        old.into_iter().filter(|_| role != Role::Program).for_each(|id| self.let_go(id));
        self.clients.insert(ClientId(self.last_client), Client::new(role, person));
        ClientId(self.last_client)
    }

    /// Removes a client, and lets go of what a person was holding, the clock included.
    pub fn disconnect(&mut self, id: ClientId) {
        self.runs.retain(|run| run.client != id);
        self.held.retain(|held| held.client != id);
        self.batches.remove(&id);
        self.let_go(id);
        let Some(Client { person, .. }) = self.clients.remove(&id) else { return };
        if self.debugging.as_ref() == Some(&person) && !self.is_present(&person) {
            self.leave_debugger();
            self.return_to_present();
        }
    }

    /// Goes to the latest time reached, if the debugger has gone back from it.
    pub fn return_to_present(&mut self) {
        if self.timeline.has_gone_back() {
            self.timeline.seek(self.timeline.latest());
            self.debugger.note_jump();
            self.abandon_waits();
            self.release();
        }
    }

    /// What a person's page shows beside the tube.
    pub fn standing(&self, id: ClientId) -> Standing {
        let Some(Client { role, person, .. }) = self.clients.get(&id) else { return Standing::default() };
        Standing {
            pen_taken: role.console().is_some_and(|console| self.is_pen_taken(console, person)),
            recording: self.recorders.is_recording(person),
            others_debug: self.debugging.as_ref().is_some_and(|debugging| debugging != person),
            in_the_past: self.timeline.has_gone_back(),
            aside: if let Role::Operator(console) = role { self.aside(*console) } else { None },
        }
    }

    /// The session's owner counts as a program, so one of those always is.
    pub(super) fn is_present(&self, person: &Person) -> bool {
        self.clients.values().any(|client| client.person == *person)
    }
}
