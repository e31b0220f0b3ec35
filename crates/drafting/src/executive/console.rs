//! What the executive keeps for one console.

use std::collections::BTreeSet;
use std::sync::Arc;

use beam::Time;
use cdc270::status;
use drawing::Point;

use super::drum::Drum;
use crate::Station;
use crate::display::surface::{self, Surface};
use crate::display::{self, Picture, Scene};
use crate::grid::Address;
use crate::keyboard::Keys;
use crate::station::{SequenceTable, Sheet, Step};

/// The tracking cross finds a still pen in places this far apart.
const JITTER: i32 = 2;
const PICK_BYTES: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pen {
    Up,
    /// Its switch is closed, but it has not been found.
    Sought,
    /// It has been found where it would pick an item, and there is one revolution to read that item's ID.
    Reading {
        at: [i32; 2],
        struck: Option<Address>,
    },
    Tracked([i32; 2]),
}

#[derive(Clone)]
pub(crate) struct Console {
    pub(crate) number: u8,
    pub(crate) station: Station,
    sequence_table: SequenceTable,
    pub(super) pen: Pen,
    /// Whether the station may have changed since its bytes were made.
    stale: bool,
    scene: Option<Scene>,
    surface: Surface,
    pub(crate) picture: Picture,
    pub(super) core: Arc<[u32]>,
    pub(crate) bands: usize,
    /// The drawing as it was last seen, and when it became so, unless it has never changed.
    seen: Sheet,
    pub(crate) changed_at: Option<Time>,
    seen_picks: Arc<BTreeSet<Address>>,
    /// The memory that all its changes have taken.
    pub(crate) bytes_taken: u64,
    /// When its last window began.
    now: Time,
    /// Whether the system has this console.
    pub(super) installed: bool,
}

fn point([x, y]: [i32; 2]) -> Point {
    Point::new(x.into(), y.into())
}

impl Console {
    pub(super) fn new(number: u8, station: Station) -> Self {
        Self {
            number,
            seen: station.sheet(),
            seen_picks: Arc::default(),
            bytes_taken: 0,
            station,
            sequence_table: SequenceTable::new(),
            pen: Pen::Up,
            stale: true,
            scene: None,
            surface: Surface::default(),
            picture: Picture::default(),
            core: Arc::default(),
            bands: 1,
            changed_at: None,
            now: Time::ZERO,
            installed: false,
        }
    }

    /// The station, for an application to work.
    pub(crate) fn station_mut(&mut self) -> &mut Station {
        self.run_sequence();
        self.stale = true;
        &mut self.station
    }

    pub(super) fn note_keys(&mut self, keys: Keys) {
        self.sequence_table.push_back(Step::Keys(keys));
    }

    /// Reports those of the maintenance interrupts that concern this console.
    pub(super) fn note_faults(&mut self, faults: u16) {
        let causes = [
            (status::console_parity(self.number), "a parity error at this console"),
            (status::console_power(self.number), "a power fault at this console"),
            (status::CONTROLLER_PARITY, "a parity error in the controller"),
            (status::CONTROLLER_POWER, "a power fault in the controller"),
        ];
        let own = causes.into_iter().filter(|(bit, _)| faults & bit != 0);
        self.sequence_table.extend(own.map(|(_, cause)| Step::Fault(cause)));
    }

    /// Takes the level of the pen's switch, at the start of the console's window.
    pub(super) fn note_switch(&mut self, closed: bool) {
        if let Pen::Reading { at, struck } = self.pen {
            self.sequence_table.push_back(Step::PenDown(point(at), struck));
            self.pen = Pen::Tracked(at);
        }
        self.pen = match (self.pen, closed && self.station.signed_on) {
            (Pen::Up, true) => Pen::Sought,
            (Pen::Tracked(_), false) => {
                self.sequence_table.push_back(Step::PenUp);
                Pen::Up
            }
            (_, false) => Pen::Up,
            (pen, true) => pen,
        };
        self.run_sequence();
    }

    /// Whether the pen's place is wanted. After a light button it is not, until the switch closes again.
    pub(super) fn wants_pen(&self) -> bool {
        self.pen == Pen::Sought || (matches!(self.pen, Pen::Tracked(_)) && self.station.gesture.is_some())
    }

    pub(super) fn note_place(&mut self, at: [i32; 2]) {
        let step = match self.pen {
            Pen::Sought if self.station.would_pick(point(at)) => return self.pen = Pen::Reading { at, struck: None },
            Pen::Sought => Step::PenDown(point(at), None),
            Pen::Tracked(last) if (0..2).any(|axis| (at[axis] - last[axis]).abs() > JITTER) => {
                Step::PenMoved(point(at))
            }
            _ => return,
        };
        self.sequence_table.push_back(step);
        self.pen = Pen::Tracked(at);
    }

    /// The Sequence Monitor.
    pub(super) fn run_sequence(&mut self) {
        while let Some(step) = self.sequence_table.pop_front() {
            self.station.take_step(step);
            self.stale = true;
        }
    }

    /// Makes the bytes again, if anything has changed.
    pub(super) fn refresh(&mut self, drum: &mut Drum, now: Time) {
        self.now = now;
        self.run_sequence();
        let (station, room) = (&self.station, drum.room(self.number));
        let has_more_room = self.picture.left_out > 0 && room > self.picture.sectors.len();
        if !std::mem::take(&mut self.stale) && !has_more_room {
            return;
        }
        let scene = station.signed_on.then(|| Scene::of(station, room));
        if scene != self.scene {
            (self.picture, self.scene) = (scene.as_ref().map(Scene::draw).unwrap_or_default(), scene);
        }
        drum.allot(self.number, self.picture.sectors.len());
        self.bands = drum.chain(self.number).len();
        let status = self.status();
        let controls = station.signed_on.then(|| self.surface.draw(station, status));
        drum.lay_out(self.number, &controls.unwrap_or_default(), &self.picture.sectors);
        self.core = display::core_display(station).into();
        self.note_changes();
    }

    pub(crate) fn status(&self) -> String {
        surface::status(&self.station, self.bands, self.picture.left_out)
    }

    pub(crate) fn note_changes(&mut self) {
        let (sheet, picks) = (self.station.sheet(), &self.station.picks.items);
        self.bytes_taken += sheet.bytes_apart_from(&self.seen);
        if !Arc::ptr_eq(picks, &self.seen_picks) {
            self.bytes_taken += PICK_BYTES * picks.len() as u64;
            self.seen_picks = picks.clone();
        }
        if sheet != self.seen {
            self.changed_at = Some(self.changed_at.map_or(self.now, |last| self.now.max(last + Time::from_us(1))));
        }
        self.seen = sheet;
    }
}
