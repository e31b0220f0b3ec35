//! The debugger's methods. The devices know nothing of it: whatever it needs to see, ahead or behind, it learns by
//! running a copy of the machine.

mod listing;
mod profile;
mod search;

use std::collections::BTreeSet;
use std::sync::Arc;

use beam::{Capture, Mark, Time, Wants};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

pub(crate) use self::listing::Listing;
pub(crate) use self::search::recent_strokes;
use self::search::{Unit, Watch};
use crate::call::microseconds;
use crate::timeline::Timeline;
use crate::{Call, Error, Machine, Pace};

const SPEEDS: std::ops::RangeInclusive<f64> = 1e-6..=1.0;
const MOST_BREAKPOINTS: usize = 1_000;
const MOST_STEPS: u32 = 100_000;
/// A seek runs the machine, so it cannot be allowed to go far into a long recording at once.
const LONGEST_SEEK: Time = Time::from_ms(120_000);

#[derive(Clone, Debug, Default, Serialize)]
struct Breakpoints {
    console: u8,
    addresses: BTreeSet<u32>,
    pen_hit: bool,
}

#[derive(Deserialize)]
struct BreakpointParams {
    addresses: Option<BTreeSet<u32>>,
    pen_hit: Option<bool>,
}

#[derive(Deserialize)]
struct StepParams {
    #[serde(default)]
    by: Unit,
    count: Option<i32>,
}

#[derive(Deserialize)]
struct SeekParams {
    t_us: f64,
}

#[derive(Deserialize)]
struct SpeedParams {
    factor: f64,
}

#[derive(Deserialize)]
struct ListingParams {
    #[serde(default)]
    live: bool,
    /// The version that the client has, so that the lines need not be sent again.
    unless: Option<String>,
}

#[derive(Deserialize)]
struct ExplainParams {
    address: u32,
}

#[derive(Deserialize)]
struct LogParams {
    #[serde(default)]
    since: u64,
}

pub(crate) struct Debugger {
    pace: Pace,
    breakpoints: Breakpoints,
    /// Why it paused, if a breakpoint did it.
    stopped: Option<Value>,
    /// The last disassembly, and the memory that it is of.
    disassembly: Option<(asm::Image, Arc<Listing>)>,
}

impl Default for Debugger {
    fn default() -> Self {
        let pace = Pace { paused: false, speed: 1.0, jumps: 0 };
        Self { pace, breakpoints: Breakpoints::default(), stopped: None, disassembly: None }
    }
}

type Method = fn(&mut Debugger, &mut Timeline, &Call) -> Result<Value, Error>;

const METHODS: [(&str, Method); 12] = [
    ("pause", |debugger, timeline, call| debugger.set_paused(timeline, call, true)),
    ("resume", |debugger, timeline, call| debugger.set_paused(timeline, call, false)),
    ("speed", Debugger::speed),
    ("step", Debugger::step),
    ("seek", Debugger::seek),
    ("breakpoints", Debugger::breakpoints),
    ("registers", Debugger::registers),
    ("picture", Debugger::picture),
    ("listing", Debugger::listing),
    ("explain", Debugger::explain),
    ("profile", Debugger::profile),
    ("log", Debugger::log),
];

impl Debugger {
    pub(crate) fn knows(method: &str) -> bool {
        METHODS.iter().any(|(name, _)| *name == method)
    }

    pub(crate) fn call(&mut self, timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        let (_, method) = METHODS.iter().find(|(name, _)| *name == call.method()).ok_or_else(|| call.unknown())?;
        method(self, timeline, call)
    }

    pub(crate) fn pace(&self) -> Pace {
        self.pace
    }

    pub(crate) fn state(&self, timeline: &Timeline) -> Value {
        json!({
            "now_us": microseconds(timeline.now()),
            "earliest_us": microseconds(timeline.earliest()),
            "latest_us": microseconds(timeline.latest()),
            "paused": self.pace.paused,
            "speed": self.pace.speed,
            "stopped": self.stopped,
        })
    }

    pub(crate) fn leave(&mut self) {
        let jumps = self.pace.jumps;
        *self = Self::default();
        self.pace.jumps = jumps;
    }

    pub(crate) fn note_jump(&mut self) {
        self.pace.jumps += 1;
        self.stopped = None;
    }

    /// Where to stop if the machine, left alone, meets a breakpoint before `end`, and why.
    pub(crate) fn first_breakpoint(&self, timeline: &Timeline, end: Time) -> Option<(Time, Value)> {
        let Breakpoints { console, ref addresses, pen_hit } = self.breakpoints;
        if addresses.is_empty() && !pen_hit {
            return None;
        }
        let wants = if addresses.is_empty() { Wants::NOTHING } else { Wants::DETAIL };
        let mut first = None;
        let mut watch = Watch::marks(console, wants, |time, mark| match mark {
            Mark::Fetch(address) if addresses.contains(&address) => _ = first.get_or_insert((time, "address", address)),
            Mark::PenHit(address) if pen_hit => _ = first.get_or_insert((time, "pen_hit", address)),
            _ => {}
        });
        timeline.survey(timeline.now(), end, &mut watch);
        // Just after the mark, so that going on does not meet it again.
        first.map(|(time, reason, address)| {
            (time.max(timeline.now()) + Time::TICK, json!({"reason": reason, "console": console, "address": address}))
        })
    }

    pub(crate) fn stop(&mut self, reason: Value) -> Value {
        self.pace.paused = true;
        self.stopped.insert(reason).clone()
    }

    fn set_paused(&mut self, timeline: &Timeline, call: &Call, paused: bool) -> Result<Value, Error> {
        call.expect_nothing()?;
        (self.pace.paused, self.stopped) = (paused, None);
        Ok(self.state(timeline))
    }

    fn speed(&mut self, timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        let SpeedParams { factor } = call.parse()?;
        if !SPEEDS.contains(&factor) {
            return Err(Error::invalid(format!("speed: factor must be from {} to {}", SPEEDS.start(), SPEEDS.end())));
        }
        self.pace.speed = factor;
        Ok(self.state(timeline))
    }

    fn step(&mut self, timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        let StepParams { by, count } = call.parse()?;
        let count = count.unwrap_or(1);
        if !(1..=MOST_STEPS).contains(&count.unsigned_abs()) {
            return Err(Error::invalid(format!("step: count is from 1 to {MOST_STEPS}, and negative to go back")));
        }
        let (time, address) = search::find_step(timeline, call.console(), by, count)?;
        let mut state = self.jump(timeline, time);
        state["address"] = json!(address);
        Ok(state)
    }

    fn seek(&mut self, timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        let SeekParams { t_us } = call.parse()?;
        let latest = timeline.latest().min(timeline.now() + LONGEST_SEEK);
        let time = Time::from_seconds(t_us / 1e6).min(latest).max(timeline.earliest());
        Ok(self.jump(timeline, time))
    }

    fn jump(&mut self, timeline: &mut Timeline, time: Time) -> Value {
        timeline.seek(time);
        self.pace.paused = true;
        self.note_jump();
        self.state(timeline)
    }

    fn breakpoints(&mut self, _timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        let BreakpointParams { addresses, pen_hit } = call.parse()?;
        if addresses.as_ref().is_some_and(|addresses| addresses.len() > MOST_BREAKPOINTS) {
            return Err(Error::invalid(format!("breakpoints: at most {MOST_BREAKPOINTS} addresses")));
        }
        let set = &mut self.breakpoints;
        if addresses.is_some() || pen_hit.is_some() {
            set.console = call.console();
        }
        set.pen_hit = pen_hit.unwrap_or(set.pen_hit);
        set.addresses = addresses.unwrap_or_else(|| std::mem::take(&mut set.addresses));
        Ok(json!(set))
    }

    fn registers(&mut self, timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        call.expect_nothing()?;
        let registers = timeline.machine().port().registers(call.console());
        Ok(json!({"registers": registers, "address": search::present_address(timeline, call.console())}))
    }

    fn picture(&mut self, timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        call.expect_nothing()?;
        let mut capture = Capture::new(Wants::STROKES | Wants::DETAIL);
        search::survey_recent(timeline, call.console(), &mut capture);
        let round = |coordinate: f32| (f64::from(coordinate) * 10.0).round() / 10.0;
        let strokes = capture.strokes.iter().map(|stroke| {
            let ([x0, y0], [x1, y1]) = (stroke.from.map(round), stroke.to.map(round));
            json!([x0, y0, x1, y1, stroke.address, stroke.intensity > 0.0])
        });
        Ok(json!({"strokes": strokes.collect::<Vec<_>>()}))
    }

    fn listing(&mut self, timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        let ListingParams { live, unless } = call.parse()?;
        let machine = timeline.machine();
        let listing = if live { self.disassemble(machine) } else { self.best_listing(machine) };
        let has_source = machine.listing().is_some();
        let lines = (unless.as_deref() != Some(listing.version())).then(|| listing.to_json());
        Ok(json!({"name": listing.name(), "live": live || !has_source, "version": listing.version(), "lines": lines}))
    }

    fn explain(&mut self, timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        let ExplainParams { address } = call.parse()?;
        let machine = timeline.machine();
        let describe = |listing: &Listing| {
            let number = listing.line_at(address)?;
            Some(json!({"number": number, "text": listing.text(number)}))
        };
        let source = machine.listing().and_then(|listing| describe(listing));
        Ok(json!({"address": address, "source": source, "order": describe(&self.disassemble(machine))}))
    }

    fn profile(&mut self, timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        call.expect_nothing()?;
        Ok(profile::of_last_refresh(timeline, call.console(), &self.best_listing(timeline.machine())))
    }

    fn log(&mut self, timeline: &mut Timeline, call: &Call) -> Result<Value, Error> {
        let LogParams { since } = call.parse()?;
        let entries = timeline.log().iter().filter(|note| note.serial >= since).map(|note| {
            json!({"serial": note.serial, "t_us": microseconds(note.time), "console": note.console, "text": note.text})
        });
        Ok(json!({"entries": entries.collect::<Vec<_>>(), "next": timeline.noted()}))
    }

    fn best_listing(&mut self, machine: &Machine) -> Arc<Listing> {
        machine.listing().cloned().unwrap_or_else(|| self.disassemble(machine))
    }

    fn disassemble(&mut self, machine: &Machine) -> Arc<Listing> {
        let memory = machine.port().memory();
        let kept = self.disassembly.take().filter(|(image, _)| *image == memory);
        let (_, listing) = self.disassembly.insert(kept.unwrap_or_else(|| {
            let listing = Arc::new(Listing::of_memory(&memory));
            (memory, listing)
        }));
        listing.clone()
    }
}
