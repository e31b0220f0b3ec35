//! Pens and keys, where several people may be at one console and the debugger may be showing the past.

use beam::{KeyAction, Time};
use machine::{Data, Done, Key, Message, Pen, Reply};

use super::{ClientId, Role, Session};
use crate::Error;
use crate::timeline::Person;

/// After a stroke, other people's idle pointers wait this long, since a program takes a last look for the pen.
const AFTER_STROKE: Time = Time::from_ms(300);

/// Who closed a pen's switch last.
#[derive(Debug)]
pub(super) struct Hold {
    client: ClientId,
    person: Person,
    let_go_at: Option<Time>,
}

fn ignored() -> Result<Reply, Error> {
    Ok(Reply::Now(Data::new(Done {})))
}

impl Session {
    /// Whether another person has this console's pen, and has not let go.
    pub(super) fn is_pen_taken(&self, console: u8, person: &Person) -> bool {
        let is_theirs = |hold: &Hold| hold.person != *person && hold.person != Person::Program;
        self.holds.get(&console).is_some_and(|hold| hold.let_go_at.is_none() && is_theirs(hold))
    }

    /// Whether a movement of this client's would spoil another's stroke.
    fn is_in_the_way(&self, console: u8, id: ClientId, closed: bool) -> bool {
        let is_fresh = |then: Time| (then..then + AFTER_STROKE).contains(&self.now());
        let is_drawing = |hold: &Hold| hold.client != id && hold.let_go_at.is_none_or(is_fresh);
        self.clients.get(&id).filter(|client| client.role != Role::Program).is_some_and(|client| match closed {
            true => client.press_refused || self.is_pen_taken(console, &client.person),
            false => self.holds.get(&console).is_some_and(is_drawing),
        })
    }

    pub(super) fn move_pen(&mut self, id: ClientId, message: &Message) -> Result<Reply, Error> {
        let (console, pen) = (self.machine().console_of(message)?, message.params::<Pen>()?);
        let in_the_way = self.is_in_the_way(console, id, pen.switch);
        // A pointer that merely crosses the tube must not wipe out the future.
        let in_the_past = self.is_replaying() && pen.glide_us.is_some() && !pen.switch;
        let outcome = match (in_the_way || in_the_past, pen.switch) {
            (true, _) => ignored(),
            (false, true) => self.input_from(id, message),
            (false, false) if pen.glide_us.is_none() && self.is_replaying() => self.input_from(id, message),
            (false, false) => self.input(message, None),
        };
        let (taken, now) = (!in_the_way && outcome.is_ok(), self.now());
        let Some(client) = self.clients.get_mut(&id) else { return outcome };
        // A press that came to nothing must not become a stroke halfway through its drag.
        client.press_refused = pen.switch && !taken && client.role != Role::Program;
        if !taken {
            return outcome;
        }
        if !in_the_past {
            client.pens_held.remove(&console);
            client.pens_held.extend(pen.x.map(|_| console));
        }
        if pen.switch {
            self.releases.retain(|release| !(release.is::<Pen>() && release.is_at(console)));
            self.holds.insert(console, Hold { client: id, person: client.person.clone(), let_go_at: None });
        } else if let Some(hold) = self.holds.get_mut(&console).filter(|hold| hold.let_go_at.is_none()) {
            hold.let_go_at = Some(now);
            self.releases.extend(in_the_past.then(|| Message::new(Pen::put_down()).at(console)));
        }
        outcome
    }

    /// Notes who holds the key, so that it can be released when they go.
    pub(super) fn work_key(&mut self, id: ClientId, message: &Message) -> Result<Reply, Error> {
        let (console, Key { key, action, .. }) = (self.machine().console_of(message)?, message.params()?);
        let is_person = self.clients.get(&id).is_some_and(|client| client.role != Role::Program);
        let in_the_past = is_person && *action == KeyAction::Up && self.is_replaying();
        let reply = if in_the_past { ignored() } else { self.input_from(id, message) }?;
        let Some(client) = self.clients.get_mut(&id) else { return Ok(reply) };
        if *action == KeyAction::Down {
            client.keys_down.insert((console, key.clone()));
        } else if client.keys_down.remove(&(console, key.clone())) && in_the_past {
            self.releases.push(message.clone());
        }
        Ok(reply)
    }

    /// Lets go of all that a person holds. What a program has pressed stays pressed.
    pub(super) fn let_go(&mut self, id: ClientId) {
        if let Some(client) = self.clients.get(&id).filter(|client| client.role != Role::Program) {
            let keys = client.keys_down.iter().map(|(at, key)| Message::new(Key::up(key)).at(*at));
            let pens = client.pens_held.iter().filter(|&&at| !self.is_in_the_way(at, id, false));
            let releases: Vec<_> = keys.chain(pens.map(|at| Message::new(Pen::put_down()).at(*at))).collect();
            self.releases.extend(releases);
            self.clients.entry(id).and_modify(|client| (client.keys_down, client.pens_held) = Default::default());
        }
        let now = self.now();
        for hold in self.holds.values_mut().filter(|hold| hold.client == id) {
            hold.let_go_at.get_or_insert(now);
        }
        self.release();
    }

    /// What was let go while the past was showing comes up once the machine is in the present again.
    pub(super) fn release(&mut self) {
        if !self.is_replaying() {
            for message in std::mem::take(&mut self.releases) {
                // The device took the key going down, so it has no reason to refuse this.
                let _ = self.input(&message, None);
            }
        }
    }
}
