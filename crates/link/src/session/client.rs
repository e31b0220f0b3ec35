//! What a session keeps for each client.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use beam::{Element, Kind, Level, Sink, Time, Wants};
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::call::microseconds;
use crate::rpc::{Answer, answer};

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
    /// The same in a kiosk, without the debugger, recordings and loading.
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
    pub subscribed: bool,
    pub tracing: bool,
    pub keys_down: BTreeSet<(u8, String)>,
    pub pens_held: BTreeSet<u8>,
    events: VecDeque<Value>,
    drawn: Vec<Element>,
    events_dropped: u64,
    drawn_dropped: u64,
}

impl Client {
    pub(super) fn new(role: Role) -> Self {
        Self {
            role,
            subscribed: role != Role::Program,
            tracing: false,
            keys_down: BTreeSet::new(),
            pens_held: BTreeSet::new(),
            events: VecDeque::new(),
            drawn: Vec::new(),
            events_dropped: 0,
            drawn_dropped: 0,
        }
    }

    /// A person hears only of their own console's events.
    pub(super) fn hears(&self, event: &Value) -> bool {
        self.role.console().zip(event.get("console")).is_none_or(|(own, named)| *named == own)
    }

    pub(super) fn keep_event(&mut self, event: &Value) {
        if self.events.len() == MOST_EVENTS {
            self.events.pop_front();
            self.events_dropped += 1;
        }
        self.events.push_back(event.clone());
    }

    /// The result of `run`: all that was kept since the last.
    pub(super) fn report(&mut self, now: Time, stopped: Option<&Value>) -> Answer {
        #[derive(Serialize)]
        struct Report<'a> {
            now_us: Value,
            events: VecDeque<Value>,
            #[serde(serialize_with = "write_drawn")]
            drawn: Vec<Element>,
            #[serde(skip_serializing_if = "Option::is_none")]
            overflow: Option<String>,
            #[serde(skip_serializing_if = "Option::is_none")]
            stopped: Option<&'a Value>,
        }
        let (events, drawn) = (std::mem::take(&mut self.events_dropped), std::mem::take(&mut self.drawn_dropped));
        let overflow = (events + drawn > 0).then(|| {
            format!(
                "{events} events and {drawn} drawn elements were left out: one run reports at most {MOST_EVENTS} and \
                 {MOST_DRAWN}, so run for less time"
            )
        });
        let (events, drawn) = (std::mem::take(&mut self.events), std::mem::take(&mut self.drawn));
        answer(&Report { now_us: microseconds(now), events, drawn, overflow, stopped })
    }
}

fn write_drawn<S: Serializer>(drawn: &[Element], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(drawn.iter().map(Drawn::from))
}

/// An element as the link gives it.
#[derive(Serialize)]
pub(crate) struct Drawn {
    console: u8,
    t_us: Value,
    kind: &'static str,
    from: [i32; 2],
    to: [i32; 2],
    address: u32,
    level: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<Value>,
}

impl From<&Element> for Drawn {
    fn from(element: &Element) -> Self {
        let whole_if_it_is = |scale: f32| if scale.fract() == 0.0 { Value::from(scale as u8) } else { scale.into() };
        Self {
            console: element.console,
            t_us: microseconds(element.start),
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
            scale: element.character.map(|(_, scale)| whole_if_it_is(scale)),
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
                client.drawn.push(*element);
            } else {
                client.drawn_dropped += 1;
            }
        }
    }
}
