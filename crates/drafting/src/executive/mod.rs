//! The Resident Executive. It wakes just before each sector, and gives the channel to one job for that sector: a
//! console's core display if its window begins, or else a drum write, or else an ID read.

mod console;
mod drum;
mod io;
mod tracker;

use std::sync::Arc;

use beam::Time;
use cdc270::{BAND_BYTES, BANDS, BYTE_TIME, CONSOLES, Channel, REVOLUTION, SECTOR_BYTES, SECTORS, status};
pub(crate) use console::Console;
use console::Pen;
use drum::{Drum, WINDOW_SECTORS};
use io::Io;
use tracker::{Progress, Search};

use crate::{Application, Document, Result, Station};

const SECTOR_TIME: Time = Time::from_ticks(BYTE_TIME.ticks() * SECTOR_BYTES as u64);
/// How long before a sector the executive wakes for it.
const LEAD: Time = Time::from_ticks(BYTE_TIME.ticks() * 4);
/// How often it looks whether the pen has stopped a core display.
const POLL: Time = Time::from_ticks(BYTE_TIME.ticks() * 24);
/// A busy console gives up its window once in this many revolutions, if another's drawing must be written under it.
const YIELD_EVERY: u64 = 3;

#[derive(Clone)]
enum Job {
    /// Setting the system up: this band is the next to be erased.
    Erasing(u8),
    Waiting,
    /// An ID read for the console with this index.
    Reading(usize),
    /// Finding a console's pen, in the window that began at this time.
    Tracking(usize, Search, Time),
}

/// The Function Control Program, for three consoles.
#[derive(Clone)]
pub struct Program {
    pub(crate) consoles: [Console; CONSOLES as usize],
    drum: Drum,
    job: Job,
}

impl Program {
    /// Each console that is given a drawing starts signed on, with it. The others wait for ACCEPT.
    pub fn new(drawings: [Option<Document>; CONSOLES as usize]) -> Self {
        let mut number = 0;
        let consoles = drawings.map(|drawing| {
            number += 1;
            let mut station = Station::new(drawing.clone().unwrap_or_default());
            station.signed_on = drawing.is_some();
            Console::new(number, station)
        });
        Self { consoles, drum: Drum::default(), job: Job::Erasing(0) }
    }

    /// Adds an application's light button on every console.
    pub fn install(&mut self, application: Arc<dyn Application>) -> Result {
        self.consoles.iter_mut().try_for_each(|console| console.station_mut().install(application.clone()))
    }

    /// Does what is due, and returns when it next wants the channel.
    pub(crate) fn run(&mut self, channel: &mut dyn Channel) -> Time {
        let (now, mut io) = (channel.now(), Io(channel));
        let next_sector = (now + LEAD).next_pulse(SECTOR_TIME) - LEAD;
        let is_due = next_sector - now == SECTOR_TIME;
        match self.job {
            Job::Reading(index) if is_due => self.end_reading(index, &mut io),
            Job::Tracking(..) if io.0.busy() => return io.0.free_at().min(now + POLL),
            Job::Tracking(..) => self.track(&mut io),
            _ => {}
        }
        if is_due && !io.0.busy() {
            let count = (now + LEAD) / SECTOR_TIME;
            let (sector, revolution) = ((count % u64::from(SECTORS)) as u8, (now + LEAD) / REVOLUTION);
            match self.job {
                Job::Erasing(band) => self.erase(band, sector, &mut io),
                _ => self.begin_sector(sector, revolution, &mut io),
            }
        }
        if matches!(self.job, Job::Tracking(..)) { now + POLL } else { next_sector }
    }

    /// Nothing is assumed about what the drum holds.
    fn erase(&mut self, band: u8, sector: u8, io: &mut Io) {
        if band == BANDS {
            let [_, faults] = io.take_interrupts();
            for console in &mut self.consoles {
                console.note_faults(faults);
                console.installed = io.assign(console.number, console.number - 1);
                console.note_keys(io.keys(console.number));
            }
            self.job = Job::Waiting;
        } else if io.write(band, sector, &vec![0; BAND_BYTES / 2]) {
            self.drum.mark_erased(band);
            self.job = Job::Erasing(band + 1);
        }
    }

    fn begin_sector(&mut self, sector: u8, revolution: u64, io: &mut Io) {
        self.take_demands(io);
        if let Some(index) = self.consoles.iter().position(|it| it.installed && drum::window(it.number) == sector) {
            self.begin_window(index, revolution, io);
        }
        if io.0.busy() || !matches!(self.job, Job::Waiting) {
            return;
        }
        if let Some(band) = self.drum.stale_band(sector, revolution) {
            if io.write(band, sector, &self.drum.words(band, sector)) {
                self.drum.mark_written(band, sector);
            }
        } else if let Some(index) =
            self.consoles.iter().position(|it| matches!(it.pen, Pen::Reading { struck: None, .. }))
            && io.await_id(self.consoles[index].number)
        {
            self.job = Job::Reading(index);
        }
    }

    /// The Demand Monitor.
    fn take_demands(&mut self, io: &mut Io) {
        if io.0.interrupt() {
            let [causes, faults] = io.take_interrupts();
            for console in &mut self.consoles {
                if causes & status::keyboard(console.number) != 0 {
                    console.note_keys(io.keys(console.number));
                }
                console.note_faults(faults);
            }
        }
    }

    fn end_reading(&mut self, index: usize, io: &mut Io) {
        let console = &mut self.consoles[index];
        if let (Pen::Reading { struck, .. }, id) = (&mut console.pen, io.take_id(console.number)) {
            *struck = id;
        }
        self.job = Job::Waiting;
    }

    fn begin_window(&mut self, index: usize, revolution: u64, io: &mut Io) {
        let console = &mut self.consoles[index];
        let (number, now) = (console.number, io.0.now());
        if index == 0 && !io.is_enabled(number) {
            self.job = Job::Erasing(0);
            return;
        }
        let state = io.state(number);
        if !self.drum.chain(number).contains(&status::band(state)) {
            io.assign(number, number - 1);
        }
        console.note_switch(state & status::PEN_LEVEL != 0);
        let mut window = drum::window(number)..drum::window(number) + WINDOW_SECTORS;
        let is_in_the_way = window.any(|sector| self.drum.stale_band(sector, revolution).is_some());
        if is_in_the_way && revolution.is_multiple_of(YIELD_EVERY) && console.pen != Pen::Sought {
            console.refresh(&mut self.drum, now);
        } else if console.wants_pen() {
            let search = Search::new(if let Pen::Tracked(at) = console.pen { Some(at) } else { None });
            io.probe(number, &search.words());
            self.job = Job::Tracking(index, search, now);
        } else {
            console.refresh(&mut self.drum, now);
            if !console.core.is_empty() {
                io.show(number, &console.core);
            }
        }
    }

    /// A probe has ended. The search may run on into one sector of the picture, but never into the next window.
    fn track(&mut self, io: &mut Io) {
        let Job::Tracking(index, search, began) = &mut self.job else { return };
        let (console, now) = (&mut self.consoles[*index], io.0.now());
        let fits = |words: &[u32], sectors: u8| {
            now + BYTE_TIME * (2 * words.len() as u64) + LEAD < *began + SECTOR_TIME * sectors.into()
        };
        let place = match io.position().map(|ended| search.advance(ended)) {
            Some(Progress::Continues) => match search.words() {
                words if fits(&words, WINDOW_SECTORS + 1) => return io.probe(console.number, &words),
                _ => search.so_far(),
            },
            Some(Progress::Ended(place)) => place,
            None => None,
        };
        if let Some(at) = place {
            console.note_place(at);
        }
        console.refresh(&mut self.drum, now);
        io.show(console.number, if fits(&console.core, WINDOW_SECTORS) { &console.core } else { &[] });
        self.job = Job::Waiting;
    }
}
