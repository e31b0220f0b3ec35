//! What viewers see. Each thing is published as its latest value, so that a slow viewer skips and slows no one.

use std::ops::Range;
use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::ws::Utf8Bytes;
use beam::{Mark, Sink, Stroke, Time, Wants};
use link::Session;
use phosphor::{Framer, Packet, Tube};
use serde_json::{Value, json};
use tokio::sync::watch::Sender;

#[derive(Clone, Debug, Default)]
pub(super) enum Frame {
    #[default]
    None,
    Live(Packet),
    /// Of a paused or slowed machine.
    Still(Bytes),
}

/// A notification that stands until the next of its kind.
pub(super) type Notice = Sender<Option<Utf8Bytes>>;

/// The side that viewers subscribe to.
#[derive(Debug)]
pub(super) struct Broadcast {
    pub tube: &'static Tube,
    pub consoles: Range<u8>,
    pub frames: Vec<Sender<Frame>>,
    pub panels: Vec<Notice>,
    pub clock: Notice,
    pub problem: Notice,
}

impl Broadcast {
    pub(super) fn new(tube: &'static Tube, consoles: Range<u8>) -> Self {
        let frames = consoles.clone().map(|_| Sender::default()).collect();
        let panels = consoles.clone().map(|_| Notice::default()).collect();
        Self { tube, consoles, frames, panels, clock: Notice::default(), problem: Notice::default() }
    }

    /// Shows what is wrong with the machine's file, or that nothing is any more.
    pub(super) fn set_problem(&self, text: Option<&str>) {
        self.problem.send_replace(Some(notification("problem", &json!({"text": text}))));
    }
}

pub(super) fn notification(method: &str, params: &Value) -> Utf8Bytes {
    json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().into()
}

/// A console that has a viewer.
struct Screen {
    framer: Framer,
    /// The time that its still shows.
    still_of: Option<Time>,
    panel: Value,
}

/// The machine's side. A console that nobody looks at is not drawn.
pub(super) struct Screens {
    broadcast: Arc<Broadcast>,
    screens: Vec<Option<Screen>>,
    /// Whether viewers get refreshes, and not stills.
    live: bool,
    clock: Value,
}

impl Screens {
    pub(super) fn new(broadcast: Arc<Broadcast>) -> Self {
        let screens = broadcast.consoles.clone().map(|_| None).collect();
        Self { broadcast, screens, live: true, clock: Value::Null }
    }

    pub(super) fn broadcast(&self) -> &Broadcast {
        &self.broadcast
    }

    /// Forgets what was being drawn, after a jump in time or a change of pace.
    pub(super) fn start_afresh(&mut self, live: bool) {
        self.live = live;
        self.screens.fill_with(|| None);
        self.follow_viewers();
    }

    pub(super) fn follow_viewers(&mut self) {
        let Broadcast { tube, consoles, frames, panels, .. } = &*self.broadcast;
        for (index, (console, screen)) in consoles.clone().zip(&mut self.screens).enumerate() {
            if frames[index].receiver_count() == 0 {
                *screen = None;
                frames[index].send_replace(Frame::None);
                panels[index].send_replace(None);
            } else if screen.is_none() {
                *screen = Some(Screen { framer: Framer::new(console, tube), still_of: None, panel: Value::Null });
            }
        }
    }

    /// Sends the refreshes that are complete.
    pub(super) fn publish_frames(&mut self, now: Time) {
        for (screen, frames) in self.screens.iter_mut().zip(&self.broadcast.frames).filter(|_| self.live) {
            if let Some(packet) = screen.as_mut().and_then(|screen| screen.framer.take(now).pop()) {
                frames.send_replace(Frame::Live(packet));
            }
        }
    }

    /// Sends the lamps, the clock and the stills, where they have changed.
    pub(super) fn publish_state(&mut self, session: &Session) {
        let (broadcast, now) = (&*self.broadcast, session.now());
        for (index, (console, screen)) in broadcast.consoles.clone().zip(&mut self.screens).enumerate() {
            let Some(screen) = screen else { continue };
            let panel = session.machine().panel(console);
            if panel != screen.panel {
                broadcast.panels[index].send_replace(Some(notification("panel", &panel)));
                screen.panel = panel;
            }
            if !self.live && screen.still_of.replace(now) != Some(now) {
                let (strokes, period) = session.recent_strokes(console);
                let still = phosphor::still(broadcast.tube, &strokes, now, period);
                broadcast.frames[index].send_replace(Frame::Still(still));
            }
        }
        let clock = session.clock_state();
        let moved_by_hand = session.pace().paused && clock != self.clock;
        if moved_by_hand || ["paused", "speed", "recording"].into_iter().any(|field| clock[field] != self.clock[field])
        {
            broadcast.clock.send_replace(Some(notification("clock", &clock)));
            self.clock = clock;
        }
    }

    fn index(&self, console: u8) -> usize {
        usize::from(console.wrapping_sub(self.broadcast.consoles.start))
    }

    fn framer(&mut self, console: u8) -> Option<&mut Framer> {
        let index = self.index(console);
        self.screens.get_mut(index)?.as_mut().filter(|_| self.live).map(|screen| &mut screen.framer)
    }
}

impl Sink for Screens {
    fn wants(&self, console: u8) -> Wants {
        match self.screens.get(self.index(console)) {
            Some(Some(screen)) if self.live => screen.framer.wants(console),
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
