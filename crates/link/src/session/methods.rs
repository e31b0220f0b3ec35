//! The session's own link methods, and the table of all that the machine does not answer.

use std::sync::LazyLock;

use beam::Time;
use machine::{Data, Done, Kind, Message, Method, Reply, Signature};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::client::{Client, Report};
use super::dispatch::Outcome;
use super::{ClientId, Session};
use crate::debugger::{Debugger, end_of_picture};
use crate::timeline::LONGEST_RUN;
use crate::timeline::Timeline;
use crate::{ClockState, Device, Error};

machine::methods! {
    "run": Run => Report, Session, NoVisitors;
    "trace": Trace => Done, Session, NoVisitors;
    "subscribe": Subscribe => Done, Session, NoVisitors;
    "watch": Watch => Done, Session, Anyone;
    "yield_to_debugger": YieldToDebugger => Done, Session, NoVisitors;
    "defer": Defer => Done, Session, NoVisitors;
    "about": ReadAbout => About, Session, Anyone;
    "clock": ReadClock => ClockReading, Session, NoVisitors;
    "record": Record => Recorded, Session, NoVisitors;
    "discard_future": DiscardFuture => Done, Session, NoVisitors;
    "recover": Recover => Done, Session, NoVisitors;
}

pub(super) static TABLE: LazyLock<Vec<Route>> = LazyLock::new(|| {
    vec![
        Route::new(run),
        Route::of_client(|client, Trace { on }| client.tracing = *on),
        Route::of_client(|client, Subscribe { on }| client.subscribed = *on),
        Route::of_client(|client, Watch { on }| client.watching = *on),
        Route::of_client(|client, YieldToDebugger { on }| client.yields = *on),
        Route::of_caller(|session, id, console, _: &Defer| {
            let until = end_of_picture(&session.timeline, console);
            session.clients.entry(id).and_modify(|client| client.deferred_until = until);
            Ok(Done {})
        }),
        Route::of_session(|session, _: &ReadAbout| Ok(about(session))),
        Route::of_session(|session, _: &ReadClock| Ok(session.clock())),
        Route::of_caller(|session, id, _, Record { on }| session.record(id, *on)),
        Route::of_caller(|session, id, console, _: &Recover| session.recover(id, console).map(|()| Done {})),
        Route::of_session(|session, _: &DiscardFuture| {
            session.discard_future();
            Ok(Done {})
        }),
        Route::of_debugger(Debugger::pause),
        Route::of_debugger(Debugger::resume),
        Route::of_debugger(Debugger::speed),
        Route::of_debugger(Debugger::step),
        Route::of_debugger(Debugger::seek),
        Route::of_debugger(Debugger::breakpoints),
        Route::of_debugger(Debugger::registers),
        Route::of_debugger(Debugger::picture),
        Route::of_debugger(Debugger::listing),
        Route::of_debugger(Debugger::explain),
        Route::of_debugger(Debugger::profile),
        Route::of_debugger(Debugger::log),
    ]
});

/// Lets this much emulated time go by.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Run {
    us: f64,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Trace {
    on: bool,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Subscribe {
    on: bool,
}

/// Says whether the page's tube is in sight.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Watch {
    on: bool,
}

/// While on, this connection's host commands wait as long as the debugger has the machine paused or in its past.
#[derive(Serialize, Deserialize, JsonSchema)]
struct YieldToDebugger {
    on: bool,
}

/// Has this connection's next host command wait until the console has drawn its picture to the end.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Defer {}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadAbout {}

#[derive(Serialize, JsonSchema)]
struct About {
    version: &'static str,
    #[schemars(with = "String")]
    device: Device,
    consoles: Vec<u8>,
    exhibit: Option<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct ReadClock {}

/// The result of the `clock` method.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ClockReading {
    /// The time and the pace.
    #[serde(flatten)]
    pub state: ClockState,
    /// Whether the `record` method is making a recording.
    pub recording: bool,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Record {
    on: bool,
}

/// Gives up all that comes after the present moment.
#[derive(Serialize, Deserialize, JsonSchema)]
struct DiscardFuture {}

/// Brings back work that was put aside.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Recover {}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum Recorded {
    Begun { restarted: bool },
    Ended { recording: String, full: bool },
}

type Handler = dyn Fn(&mut Session, ClientId, &Message) -> Result<Outcome, Error> + Send + Sync;
type CallerMethod<M> = fn(&mut Session, ClientId, u8, &M) -> Result<<M as Method>::Result, Error>;
type DebuggerMethod<M> = fn(&mut Debugger, &mut Timeline, u8, &M) -> Result<<M as Method>::Result, Error>;

pub(super) struct Route {
    pub signature: Signature,
    pub handler: Box<Handler>,
}

impl Route {
    pub(super) fn find(method: &str) -> Option<&'static Self> {
        TABLE.iter().find(|route| route.signature.name == method)
    }

    fn new<M: Method>(handler: fn(&mut Session, &M) -> Result<Outcome, Error>) -> Self {
        const { assert!(matches!(M::KIND, Kind::Session)) };
        let handler = Box::new(move |session: &mut Session, _, message: &Message| handler(session, message.params()?));
        Self { signature: Signature::of::<M>(), handler }
    }

    fn of_session<M: Method>(answer: fn(&mut Session, &M) -> Result<M::Result, Error>) -> Self {
        const { assert!(matches!(M::KIND, Kind::Session)) };
        Self::answering::<M>(move |session, _, message| answer(session, message.params()?))
    }

    fn of_caller<M: Method>(answer: CallerMethod<M>) -> Self {
        const { assert!(matches!(M::KIND, Kind::Session)) };
        Self::answering::<M>(move |session, id, message| {
            let console = session.machine().console_of(message)?;
            answer(session, id, console, message.params()?)
        })
    }

    fn of_client<M: Method<Result = Done>>(change: fn(&mut Client, &M)) -> Self {
        const { assert!(matches!(M::KIND, Kind::Session)) };
        Self::answering::<M>(move |session, id, message| {
            let params = message.params()?;
            session.clients.entry(id).and_modify(|client| change(client, params));
            Ok(Done {})
        })
    }

    fn of_debugger<M: Method>(answer: DebuggerMethod<M>) -> Self {
        const { assert!(matches!(M::KIND, Kind::Debugger)) };
        Self::answering::<M>(move |session, _, message| {
            let console = session.machine().console_of(message)?;
            answer(&mut session.debugger, &mut session.timeline, console, message.params()?)
        })
    }

    fn answering<M: Method>(
        answer: impl Fn(&mut Session, ClientId, &Message) -> Result<M::Result, Error> + Send + Sync + 'static,
    ) -> Self {
        let handler = Box::new(move |session: &mut Session, client, message: &Message| {
            Ok(Outcome::Reply(Reply::Now(Data::new(answer(session, client, message)?))))
        });
        Self { signature: Signature::of::<M>(), handler }
    }
}

fn run(session: &mut Session, &Run { us }: &Run) -> Result<Outcome, Error> {
    let most = LONGEST_RUN.as_seconds() * 1e6;
    if !(0.0..=most).contains(&us) {
        return Err(Error::invalid(format!("run: us is {us}, but must be from 0 to {most}, an hour")));
    }
    Ok(Outcome::RunUntil(session.now() + Time::from_seconds(us / 1e6)))
}

fn about(session: &Session) -> About {
    let machine = session.machine();
    About {
        version: env!("CARGO_PKG_VERSION"),
        device: machine.device(),
        consoles: machine.consoles().collect(),
        exhibit: machine.exhibit().map(str::to_owned),
    }
}
