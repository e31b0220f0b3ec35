//! The debugger. The devices know nothing of it: whatever it needs to see, ahead or behind, it learns by running a copy
//! of the machine.

mod listing;
mod methods;
mod profile;
mod search;

use std::sync::Arc;

use beam::{Capture, Mark, Time, Wants};
use machine::{Microseconds, Source};

use self::listing::Listing;
pub use self::methods::ClockState;
pub(crate) use self::methods::Stop;
use self::methods::{
    Breakpoints, Explain, Explanation, ListingText, Log, Pause, Picture, PictureStroke, Profile, ReadListing, ReadLog,
    ReadPicture, ReadProfile, ReadRegisters, Registers, Resume, Seek, SetBreakpoints, Speed, Step, Stepped,
};
use self::search::{Unit, Watch};
pub(crate) use self::search::{end_of_picture, recent_strokes};
use crate::timeline::{LONGEST_RUN, Timeline};
use crate::{Error, Machine};

const SPEEDS: std::ops::RangeInclusive<f64> = 1e-6..=1.0;
const MOST_BREAKPOINTS: usize = 1_000;
const MOST_STEPS: u32 = 100_000;

type Result<T> = std::result::Result<T, Error>;

/// How the debugger wants the real clock to go.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pace {
    /// Not at all.
    pub paused: bool,
    /// Emulated seconds in a real one.
    pub speed: f64,
    /// How often time has jumped, so that a change tells a viewer to start afresh.
    pub jumps: u64,
}

pub(crate) struct Debugger {
    pace: Pace,
    breakpoints: Breakpoints,
    /// Why it paused, if a breakpoint did it.
    stopped: Option<Stop>,
    /// The last listing of source, and that source.
    listed: Option<(Arc<Source>, Arc<Listing>)>,
    /// The last disassembly, and the memory that it is of.
    disassembly: Option<(asm::Image, Arc<Listing>)>,
}

impl Default for Debugger {
    fn default() -> Self {
        let pace = Pace { paused: false, speed: 1.0, jumps: 0 };
        Self { pace, breakpoints: Breakpoints::default(), stopped: None, listed: None, disassembly: None }
    }
}

impl Debugger {
    pub(crate) fn pace(&self) -> Pace {
        self.pace
    }

    /// All that its user has set, and that others at the machine notice.
    pub(crate) fn settings(&self) -> (Pace, Breakpoints) {
        (self.pace, self.breakpoints.clone())
    }

    pub(crate) fn state(&self, timeline: &Timeline) -> ClockState {
        ClockState {
            now_us: Microseconds(timeline.now()),
            earliest_us: Microseconds(timeline.earliest()),
            latest_us: Microseconds(timeline.latest()),
            paused: self.pace.paused,
            speed: self.pace.speed,
            stopped: self.stopped,
        }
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

    /// The source has been edited from `before`. Each breakpoint in it goes with its line, or goes if the line has.
    pub(crate) fn follow_source(&mut self, before: Option<&Source>, machine: &Machine) {
        self.stopped = None;
        let Some(before) = before.filter(|_| !self.breakpoints.addresses.is_empty()) else { return };
        let Some(after) = self.list_source(machine) else { return };
        let before = Listing::new(&before.name, &before.text, &before.assembly);
        self.breakpoints.addresses = before.moved_in(&after, &self.breakpoints.addresses);
    }

    /// Where to stop if the machine, left alone, meets a breakpoint before `end`, and why.
    pub(crate) fn first_breakpoint(&self, timeline: &Timeline, end: Time) -> Option<(Time, Stop)> {
        let Breakpoints { console, ref addresses, pen_hit } = self.breakpoints;
        if addresses.is_empty() && !pen_hit {
            return None;
        }
        let wants = if addresses.is_empty() { Wants::NOTHING } else { Wants::DETAIL | Wants::INSTRUCTIONS };
        let (now, mut first) = (timeline.now(), None::<(Time, Stop)>);
        let mut watch = Watch::marks(console, wants, |time, mark| {
            // Just after a display's mark, so that going on does not meet it again; but before an instruction.
            let after = time.max(now) + Time::TICK;
            let stop = match mark {
                Mark::Fetch(address) if addresses.contains(&address) => (after, Stop::Address { console, address }),
                Mark::PenHit(address) if pen_hit => (after, Stop::PenHit { console, address }),
                Mark::Instruction(address) if time > now && addresses.contains(&address) => {
                    (time, Stop::Address { console, address })
                }
                _ => return,
            };
            first.get_or_insert(stop);
        });
        // An instruction that begins at the very end is not met again either.
        let has_processor = timeline.machine().next_instruction().is_some();
        timeline.survey(now, if has_processor { end + Time::TICK } else { end }, &mut watch);
        first
    }

    pub(crate) fn stop(&mut self, reason: Stop) -> Stop {
        self.pace.paused = true;
        *self.stopped.insert(reason)
    }

    fn jump(&mut self, timeline: &mut Timeline, time: Time) -> ClockState {
        timeline.seek(time);
        self.pace.paused = true;
        self.note_jump();
        self.state(timeline)
    }

    fn list_source(&mut self, machine: &Machine) -> Option<Arc<Listing>> {
        let source = machine.source()?;
        let kept = self.listed.take().filter(|(listed, _)| Arc::ptr_eq(listed, source));
        let list = || (source.clone(), Arc::new(Listing::new(&source.name, &source.text, &source.assembly)));
        Some(self.listed.insert(kept.unwrap_or_else(list)).1.clone())
    }

    fn disassemble(&mut self, machine: &Machine) -> Arc<Listing> {
        let memory = machine.memory();
        let kept = self.disassembly.take().filter(|(image, _)| *image == memory);
        let (_, listing) = self.disassembly.insert(kept.unwrap_or_else(|| {
            let listing = Arc::new(Listing::of_memory(&memory));
            (memory, listing)
        }));
        listing.clone()
    }
}

/// The link methods.
impl Debugger {
    pub(crate) fn pause(&mut self, timeline: &mut Timeline, _console: u8, _: &Pause) -> Result<ClockState> {
        (self.pace.paused, self.stopped) = (true, None);
        Ok(self.state(timeline))
    }

    pub(crate) fn resume(&mut self, timeline: &mut Timeline, _console: u8, _: &Resume) -> Result<ClockState> {
        (self.pace.paused, self.stopped) = (false, None);
        Ok(self.state(timeline))
    }

    pub(crate) fn speed(&mut self, timeline: &mut Timeline, _console: u8, params: &Speed) -> Result<ClockState> {
        if !SPEEDS.contains(&params.factor) {
            return Err(Error::invalid(format!("speed: factor must be from {} to {}", SPEEDS.start(), SPEEDS.end())));
        }
        self.pace.speed = params.factor;
        Ok(self.state(timeline))
    }

    pub(crate) fn step(&mut self, timeline: &mut Timeline, console: u8, params: &Step) -> Result<Stepped> {
        let count = params.count.unwrap_or(1);
        if !(1..=MOST_STEPS).contains(&count.unsigned_abs()) {
            return Err(Error::invalid(format!("step: count is from 1 to {MOST_STEPS}, and negative to go back")));
        }
        let (time, address) = search::find_step(timeline, console, params.by, count)?;
        let clock = self.jump(timeline, time);
        let instruction = timeline.machine().next_instruction().filter(|_| params.by == Unit::Instruction);
        Ok(Stepped { clock, address: instruction.or(address) })
    }

    pub(crate) fn seek(&mut self, timeline: &mut Timeline, _console: u8, params: &Seek) -> Result<ClockState> {
        let latest = timeline.latest().min(timeline.now() + LONGEST_RUN);
        let time = Time::from_seconds(params.t_us / 1e6).min(latest).max(timeline.earliest());
        Ok(self.jump(timeline, time))
    }

    pub(crate) fn breakpoints(
        &mut self,
        timeline: &mut Timeline,
        console: u8,
        params: &SetBreakpoints,
    ) -> Result<Breakpoints> {
        let SetBreakpoints { addresses, pen_hit } = params;
        if addresses.as_ref().is_some_and(|addresses| addresses.len() > MOST_BREAKPOINTS) {
            return Err(Error::invalid(format!("breakpoints: at most {MOST_BREAKPOINTS} addresses")));
        }
        let last = timeline.machine().addresses() - 1;
        if let Some(beyond) = addresses.iter().flatten().find(|&&address| address > last) {
            let cause = format!("there is no address {beyond} (X'{beyond:X}'): the last is {last} (X'{last:X}')");
            return Err(Error::invalid(format!("breakpoints: {cause}")));
        }
        let set = &mut self.breakpoints;
        if addresses.is_some() || pen_hit.is_some() {
            set.console = console;
        }
        set.pen_hit = pen_hit.unwrap_or(set.pen_hit);
        if let Some(addresses) = addresses {
            set.addresses.clone_from(addresses);
        }
        Ok(set.clone())
    }

    pub(crate) fn registers(&mut self, timeline: &mut Timeline, console: u8, _: &ReadRegisters) -> Result<Registers> {
        let registers = timeline.machine().registers(console);
        let instruction = timeline.machine().next_instruction();
        Ok(Registers { registers, instruction, address: search::present_address(timeline, console) })
    }

    pub(crate) fn picture(&mut self, timeline: &mut Timeline, console: u8, _: &ReadPicture) -> Result<Picture> {
        let mut capture = Capture::new(Wants::STROKES | Wants::DETAIL);
        search::survey_recent(timeline, console, &mut capture);
        let round = |coordinate: f32| (f64::from(coordinate) * 10.0).round() / 10.0;
        let strokes = capture.strokes.iter().map(|stroke| {
            let ([x0, y0], [x1, y1]) = (stroke.from.map(round), stroke.to.map(round));
            PictureStroke(x0, y0, x1, y1, stroke.address, stroke.intensity > 0.0)
        });
        Ok(Picture { strokes: strokes.collect() })
    }

    pub(crate) fn listing(
        &mut self,
        timeline: &mut Timeline,
        _console: u8,
        params: &ReadListing,
    ) -> Result<ListingText> {
        let source = if params.live { None } else { self.list_source(timeline.machine()) };
        let live = source.is_none();
        let listing = source.unwrap_or_else(|| self.disassemble(timeline.machine()));
        let lines = (params.unless.as_deref() != Some(listing.version())).then(|| listing.lines());
        Ok(ListingText { name: listing.name().into(), live, version: listing.version().into(), lines })
    }

    pub(crate) fn explain(&mut self, timeline: &mut Timeline, _console: u8, params: &Explain) -> Result<Explanation> {
        let (machine, address) = (timeline.machine(), params.address);
        let line = |listing: Arc<Listing>| Some(listing.line(listing.line_at(address)?));
        Ok(Explanation {
            address,
            source: self.list_source(machine).and_then(line),
            order: line(self.disassemble(machine)),
        })
    }

    pub(crate) fn profile(&mut self, timeline: &mut Timeline, console: u8, _: &ReadProfile) -> Result<Profile> {
        let listing = self.list_source(timeline.machine()).unwrap_or_else(|| self.disassemble(timeline.machine()));
        Ok(profile::of_last_refresh(timeline, console, &listing))
    }

    pub(crate) fn log(&mut self, timeline: &mut Timeline, _console: u8, params: &ReadLog) -> Result<Log> {
        let entries = timeline.log().iter().filter(|note| note.serial >= params.since).cloned().collect();
        Ok(Log { entries, next: timeline.noted() })
    }
}
