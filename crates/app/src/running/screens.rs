//! What pages see. Only the latest value of each thing is held, so a slow page skips some and a late one has it at once.

use std::ops::Range;

use beam::{Mark, Sink, Stroke, Time, Wants};
use bytes::Bytes;
use link::{ClockReading, Session, notification};
use phosphor::{Framer, Packet, Tube};
use schemars::JsonSchema;
use serde::Serialize;

pub(super) enum Frame {
    Live(Packet),
    /// Of a paused or slowed machine.
    Still(Bytes),
}

/// A value, and how often it has changed.
pub(super) struct Latest<T> {
    changes: u64,
    value: Option<T>,
}

impl<T> Default for Latest<T> {
    fn default() -> Self {
        Self { changes: 0, value: None }
    }
}

impl<T> Latest<T> {
    fn set(&mut self, value: T) {
        (self.changes, self.value) = (self.changes + 1, Some(value));
    }

    /// The value, unless `seen` says that the reader has had it. It does from now on.
    pub(super) fn newer_than(&self, seen: &mut u64) -> Option<&T> {
        self.value.as_ref().filter(|_| std::mem::replace(seen, self.changes) != self.changes)
    }
}

impl Latest<String> {
    fn update(&mut self, text: String) {
        if self.value.as_ref() != Some(&text) {
            self.set(text);
        }
    }
}

/// What is wrong, for as long as it is.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Problem<'a> {
    /// Null when it is over.
    text: Option<&'a str>,
    subject: Subject,
}

/// What a problem is with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Subject {
    /// The machine's file, which did not load again.
    File,
    /// The user's work, or its recording.
    Work,
}

#[derive(Default)]
struct Screen {
    /// While anyone looks at it. Otherwise it is not drawn.
    framer: Option<Framer>,
    /// The time that its still shows.
    still_of: Option<Time>,
    frame: Latest<Frame>,
    /// Whether anyone sits at it.
    attended: bool,
    panel: Latest<String>,
}

pub(super) struct Screens {
    tube: &'static Tube,
    consoles: Range<u8>,
    screens: Vec<Screen>,
    /// Whether pages get refreshes, and not stills.
    live: bool,
    reading: Option<ClockReading>,
    clock: Latest<String>,
    problem: Latest<String>,
}

impl Screens {
    pub(super) fn new(tube: &'static Tube, consoles: Range<u8>) -> Self {
        let screens = consoles.clone().map(|_| Screen::default()).collect();
        Self {
            tube,
            consoles,
            screens,
            live: true,
            reading: None,
            clock: Latest::default(),
            problem: Latest::default(),
        }
    }

    pub(super) fn frame(&self, console: u8) -> &Latest<Frame> {
        &self.screens[self.index(console)].frame
    }

    /// The notifications that stand until the next of their kind.
    pub(super) fn notices(&self, console: u8) -> [&Latest<String>; 3] {
        [&self.screens[self.index(console)].panel, &self.clock, &self.problem]
    }

    pub(super) fn set_problem(&mut self, subject: Subject, text: Option<&str>) {
        self.problem.update(notification("problem", &Problem { text, subject }));
    }

    /// Forgets what was being drawn, after a jump in time or a change of pace.
    pub(super) fn start_afresh(&mut self, live: bool) {
        self.live = live;
        for screen in &mut self.screens {
            (screen.framer, screen.still_of) = (None, None);
        }
    }

    /// Draws the consoles that are looked at, and reads the panels of those that are sat at.
    pub(super) fn follow(&mut self, now: Time, is_looked_at: impl Fn(u8) -> bool, is_sat_at: impl Fn(u8) -> bool) {
        for (console, screen) in self.consoles.clone().zip(&mut self.screens) {
            if is_looked_at(console) {
                screen.framer.get_or_insert_with(|| {
                    let mut framer = Framer::new(console, self.tube);
                    // It takes the time before it for darkness, which would show as a blink.
                    framer.take(now);
                    framer
                });
            } else {
                (screen.framer, screen.still_of, screen.frame.value) = (None, None, None);
            }
            screen.attended = is_sat_at(console);
            screen.panel.value.take_if(|_| !screen.attended);
        }
    }

    /// Takes the refreshes that are complete.
    pub(super) fn update_frames(&mut self, now: Time) {
        for screen in self.screens.iter_mut().filter(|_| self.live) {
            if let Some(packet) = screen.framer.as_mut().and_then(|framer| framer.take(now).pop()) {
                screen.frame.set(Frame::Live(packet));
            }
        }
    }

    /// Takes the lamps, the clock and the stills, where they have changed.
    pub(super) fn update_state(&mut self, session: &Session) {
        let now = session.now();
        for (console, screen) in self.consoles.clone().zip(&mut self.screens) {
            if screen.attended {
                screen.panel.update(notification("panel", &session.machine().panel_data(console)));
            }
            if !self.live && screen.framer.is_some() && screen.still_of.replace(now) != Some(now) {
                let (strokes, period) = session.recent_strokes(console);
                screen.frame.set(Frame::Still(phosphor::still(self.tube, &strokes, now, period)));
            }
        }
        // A clock that runs is no news.
        let reading = session.clock();
        let pace = |reading: ClockReading| (reading.state.paused, reading.state.speed, reading.recording);
        if self.reading.map(pace) != Some(pace(reading)) || (reading.state.paused && self.reading != Some(reading)) {
            self.clock.set(notification("clock", &reading));
            self.reading = Some(reading);
        }
    }

    fn index(&self, console: u8) -> usize {
        usize::from(console.wrapping_sub(self.consoles.start))
    }

    fn framer(&mut self, console: u8) -> Option<&mut Framer> {
        let index = self.index(console);
        self.screens.get_mut(index)?.framer.as_mut().filter(|_| self.live)
    }
}

impl Sink for Screens {
    fn wants(&self, console: u8) -> Wants {
        match self.screens.get(self.index(console)) {
            Some(Screen { framer: Some(framer), .. }) if self.live => framer.wants(console),
            _ => Wants::NOTHING,
        }
    }

    fn stroke(&mut self, stroke: &Stroke) {
        if let Some(framer) = self.framer(stroke.console) {
            framer.stroke(stroke);
        }
    }

    fn mark(&mut self, console: u8, time: Time, mark: Mark) {
        if let Some(framer) = self.framer(console) {
            framer.mark(console, time, mark);
        }
    }
}
