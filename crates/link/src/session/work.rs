//! The one rule for users' work: whatever would discard it asks first, or puts it aside to be brought back.

use std::collections::VecDeque;

use machine::{Data, Done, Key, Load, Message, Pen, Reply, SavedFile, SetWork, Work};
use schemars::JsonSchema;
use serde::Serialize;

use super::{ClientId, Clock, Output, Role, Session};
use crate::timeline::Person;
use crate::{Error, Machine, rpc};

const MOST_ASIDE: usize = 4;
const MOST_SAVES: usize = 4;

/// Why work was put aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "AsideCause")]
enum Cause {
    /// The debugger went back to before it, and a new input replaced that future.
    Rewound,
    /// By a restart, a load, or other work.
    Replaced,
    /// It was made in an earlier run, on what a recording had left.
    Earlier,
}

/// What has been put aside at a console.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub(super) struct Aside {
    /// Of the latest.
    cause: Cause,
    count: usize,
    /// Goes up whenever there is something else to bring back.
    serial: u64,
}

/// One console's work that was put aside. The last is the next to be brought back.
#[derive(Debug)]
pub(super) struct Drawer {
    works: VecDeque<Work>,
    cause: Cause,
    serial: u64,
}

fn works(machine: &Machine) -> Vec<(u8, Work)> {
    machine.consoles().filter_map(|console| Some((console, machine.work(console)?))).collect()
}

impl Session {
    /// A console's work at the latest time reached, wherever the debugger stands. After a `load` has ended its program, it
    /// is the last that there was.
    pub fn newest_work(&self, console: u8) -> Option<Work> {
        self.timeline.newest().work(console).or_else(|| self.work_aside(console))
    }

    /// The work that `recover` would bring back.
    pub fn work_aside(&self, console: u8) -> Option<Work> {
        self.drawers.get(&console)?.works.back().cloned()
    }

    /// Puts work from an earlier run where `recover` finds it.
    pub fn offer_work(&mut self, console: u8, work: Work) {
        self.put_aside(console, work, Cause::Earlier);
    }

    /// Whether it has had any input but a recording's.
    pub fn has_had_input(&self) -> bool {
        self.has_had_input
    }

    /// The files that the first console's work was saved as since this was last called, each a [`SavedFile`].
    pub fn take_saves(&mut self) -> Vec<Data> {
        std::mem::take(&mut self.saves)
    }

    /// The last `load` of its owner's that a new input has discarded with the future, since this was last called.
    pub fn take_discarded_load(&mut self) -> Option<Message> {
        self.discarded_load.take()
    }

    pub(super) fn note_save(&mut self, query: &Message, result: &Data) {
        let is_first = self.machine().console_of(query) == Ok(self.machine().consoles().start);
        if self.clock == Clock::Real && is_first && result.get::<SavedFile>().is_some() {
            self.saves.push(result.clone());
            self.saves.drain(..self.saves.len().saturating_sub(MOST_SAVES));
        }
    }

    pub(super) fn aside(&self, console: u8) -> Option<Aside> {
        let Drawer { works, cause, serial } = self.drawers.get(&console)?;
        let can_come_back = !works.is_empty() && self.machine().work(console).is_some();
        can_come_back.then_some(Aside { cause: *cause, count: works.len(), serial: *serial })
    }

    /// An input of a client's. A person is asked first if it would discard what they may not know of.
    pub(super) fn input_from(&mut self, id: ClientId, message: &Message) -> Result<Reply, Error> {
        let client = self.clients.get(&id).filter(|_| id != super::OWNER);
        let person = client.map(|client| client.person.clone());
        if client.is_some_and(|client| client.role != Role::Program && self.must_ask(&client.person)) {
            self.outputs.push((id, Output::Notification(rpc::notification("ask", &Done {}))));
            let cause = "the machine is in its past, and this would discard later input; `discard_future` does that";
            return Err(Error::would_discard(format!("{}: {cause}", message.method())));
        }
        self.input(message, person)
    }

    /// Whether the future holds someone else's input, or someone else went back past this person's.
    fn must_ask(&self, person: &Person) -> bool {
        let was_taken_back = self.debugging.as_ref().is_some_and(|debugging| debugging != person);
        self.timeline
            .future()
            .filter_map(|input| input.author.as_ref())
            .any(|author| was_taken_back || author != person)
    }

    /// Every change to the machine goes through here, and so into its history and its recordings.
    pub(super) fn input(&mut self, message: &Message, author: Option<Person>) -> Result<Reply, Error> {
        let ahead = self.ahead();
        // The program's own undo answers for its methods and for the hands.
        let is_undoable = message.is::<Pen>() || message.is::<Key>() || self.machine().is_for_host(message);
        let is_beginning = author.is_none() && message.params().is_ok_and(|work: &SetWork| work.afresh);
        let before = if is_undoable || is_beginning { Vec::new() } else { works(self.machine()) };
        let (reply, input) = self.timeline.apply(message, author)?;
        self.recorders.input(&input);
        self.has_had_input = true;
        for (console, work) in before {
            if self.machine().work(console).as_ref() != Some(&work) {
                self.put_aside(console, work, Cause::Replaced);
            }
        }
        self.give_up(ahead);
        self.discarded_load.take_if(|_| message.is::<Load>());
        Ok(reply)
    }

    /// What only the future has: work, and the owner's last `load`.
    fn ahead(&self) -> (Vec<(u8, Work)>, Option<Message>) {
        let mut works = if self.is_replaying() { works(self.timeline.newest()) } else { Vec::new() };
        works.retain(|(console, work)| self.machine().work(*console).as_ref() != Some(work));
        let load = self.timeline.future().filter(|input| input.author.is_none() && input.message.is::<Load>()).last();
        (works, load.map(|input| input.message.clone()))
    }

    fn give_up(&mut self, (works, load): (Vec<(u8, Work)>, Option<Message>)) {
        works.into_iter().for_each(|(console, work)| self.put_aside(console, work, Cause::Rewound));
        self.discarded_load = load.or(self.discarded_load.take());
    }

    /// Work that is as the machine began is no loss.
    fn put_aside(&mut self, console: u8, work: Work, cause: Cause) {
        if self.pristine.work(console).as_ref() != Some(&work) {
            let drawer = self.drawers.entry(console).or_insert(Drawer { works: VecDeque::new(), cause, serial: 0 });
            drawer.works.retain(|other| *other != work);
            drawer.works.push_back(work);
            drawer.works.drain(..drawer.works.len().saturating_sub(MOST_ASIDE));
            (drawer.cause, drawer.serial) = (cause, drawer.serial + 1);
        }
    }

    /// The `discard_future` method.
    pub(super) fn discard_future(&mut self) {
        if self.is_replaying() {
            let ahead = self.ahead();
            self.timeline.discard_future();
            self.recorders.rewind(self.timeline.now());
            self.give_up(ahead);
            self.release();
        }
    }

    /// The `recover` method. What it replaces goes behind the others, so that calling it again comes round to each.
    pub(super) fn recover(&mut self, id: ClientId, console: u8) -> Result<(), Error> {
        let work = self.drawers.get_mut(&console).and_then(|drawer| drawer.works.pop_back());
        let work = work.ok_or_else(|| Error::invalid("recover: no work has been put aside at this console"))?;
        let others = self.drawers[&console].works.len();
        let outcome = self.input_from(id, &Message::new(SetWork::new(work.text())).at(console));
        self.drawers.entry(console).and_modify(|Drawer { works, serial, .. }| match outcome {
            Ok(_) => {
                works.rotate_right(works.len().saturating_sub(others));
                *serial += 1;
            }
            Err(_) => works.push_back(work),
        });
        outcome.map(drop)
    }
}
