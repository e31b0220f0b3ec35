//! What a session keeps for each client.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use beam::{Element, Kind, Level, Sink, Time, Wants};
use machine::{Event, Microseconds};
use schemars::JsonSchema;
use serde::{Serialize, Serializer};

use crate::debugger::Stop;
use crate::timeline::Person;

/// Between two `run`s. Past it the oldest are dropped, and counted.
const MOST_EVENTS: usize = 100_000;
/// Between two `run`s. Past it the newest are dropped, and counted.
const MOST_DRAWN: usize = 1_000_000;

/// Names a client of a session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClientId(pub(super) u64);

/// What kind of client it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A host or a script. What it has pressed stays pressed when it leaves.
    Program,
    /// A person at this console, which their messages default to. When they leave, their keys and pen are released.
    Operator(u8),
    /// The same in a kiosk, who may call only the methods that are declared to be for anyone.
    Visitor(u8),
}

impl Role {
    pub(super) fn console(self) -> Option<u8> {
        match self {
            Self::Program => None,
            Self::Operator(console) | Self::Visitor(console) => Some(console),
        }
    }
}

#[derive(Debug)]
pub(super) struct Client {
    pub role: Role,
    pub person: Person,
    pub subscribed: bool,
    pub tracing: bool,
    pub watching: bool,
    /// Its inputs wait while the debugger has the machine paused or in its past.
    pub yields: bool,
    /// Its next input waits until then.
    pub deferred_until: Time,
    pub keys_down: BTreeSet<(u8, String)>,
    pub pens_held: BTreeSet<u8>,
    /// Their pen's switch is closed, and that came to nothing.
    pub press_refused: bool,
    events: VecDeque<Event>,
    drawn: Vec<Drawn>,
    events_dropped: u64,
    drawn_dropped: u64,
}

impl Client {
    pub(super) fn new(role: Role, person: Person) -> Self {
        Self {
            role,
            person,
            subscribed: role != Role::Program,
            tracing: false,
            watching: true,
            yields: false,
            deferred_until: Time::ZERO,
            keys_down: BTreeSet::new(),
            pens_held: BTreeSet::new(),
            press_refused: false,
            events: VecDeque::new(),
            drawn: Vec::new(),
            events_dropped: 0,
            drawn_dropped: 0,
        }
    }

    /// A person hears only of their own console's events.
    pub(super) fn hears(&self, event: &Event) -> bool {
        self.role.console().zip(event.console).is_none_or(|(own, named)| named == own)
    }

    pub(super) fn keep_event(&mut self, event: &Event) {
        if self.events.len() == MOST_EVENTS {
            self.events.pop_front();
            self.events_dropped += 1;
        }
        self.events.push_back(event.clone());
    }

    /// The result of `run`: all that was kept since the last.
    pub(super) fn report(&mut self, now: Time, stopped: Option<Stop>) -> Report {
        let (events, drawn) = (std::mem::take(&mut self.events_dropped), std::mem::take(&mut self.drawn_dropped));
        let overflow = (events + drawn > 0).then(|| {
            format!(
                "{events} events and {drawn} drawn elements were left out: one run reports at most {MOST_EVENTS} and \
                 {MOST_DRAWN}, so run for less time"
            )
        });
        let (events, drawn) = (std::mem::take(&mut self.events), std::mem::take(&mut self.drawn));
        Report { now_us: Microseconds(now), events, drawn, overflow, stopped }
    }
}

/// All that happened since the client's last `run`.
#[derive(Serialize, JsonSchema)]
pub(super) struct Report {
    now_us: Microseconds,
    events: VecDeque<Event>,
    drawn: Vec<Drawn>,
    /// What a limit left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    overflow: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<Stop>,
}

/// One lit element.
#[derive(Debug, Serialize, JsonSchema)]
struct Drawn {
    console: u8,
    t_us: Microseconds,
    kind: &'static str,
    from: [i32; 2],
    to: [i32; 2],
    address: u32,
    level: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<Scale>,
}

/// A character's size, with a fraction only if it has one.
#[derive(Debug, JsonSchema)]
struct Scale(f32);

impl Serialize for Scale {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 { serializer.serialize_u8(self.0 as u8) } else { serializer.serialize_f32(self.0) }
    }
}

impl From<&Element> for Drawn {
    fn from(element: &Element) -> Self {
        Self {
            console: element.console,
            t_us: Microseconds(element.start),
            kind: match element.kind {
                Kind::Vector => "vector",
                Kind::Point => "point",
                Kind::Char => "char",
                Kind::Cursor => "cursor",
                Kind::Raster => "raster",
            },
            from: element.from,
            to: element.to,
            address: element.address,
            level: match element.level {
                Level::Dim => "dim",
                Level::Normal => "normal",
                Level::Bright => "bright",
            },
            code: element.character.map(|(code, _)| code),
            scale: element.character.map(|(_, scale)| Scale(scale)),
        }
    }
}

/// Gives each element to the clients that trace.
pub(super) struct Tracer<'a>(pub &'a mut BTreeMap<ClientId, Client>);

impl Sink for Tracer<'_> {
    fn wants(&self, _console: u8) -> Wants {
        Wants::ELEMENTS
    }

    fn element(&mut self, element: &Element) {
        for client in self.0.values_mut().filter(|client| client.tracing) {
            if client.drawn.len() < MOST_DRAWN {
                client.drawn.push(element.into());
            } else {
                client.drawn_dropped += 1;
            }
        }
    }
}
