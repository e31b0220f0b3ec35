//! The Digigraphic's exhibits: what its drum does with no help from the computer, and how its beam lags.
//!
//! The airliner's host writes the pictures once. After that it only reads the ID bytes of what a pen points at, rewrites that
//! console's caption, and changes three termination bytes when a key is latched.

mod airliner;
mod bands;
mod surface;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use beam::Time;
use cdc270::{
    CONSOLES, Channel, Con, ConsoleArray, Consoles, ControllerArray, Input, Mode, REVOLUTION, Sel, pack, status,
};
use machine::{Cdc270Channel, Device, HostPanel, HostProgram, Legend};

use crate::Exhibit;
use crate::demonstration::scripts;
use bands::{DRUM, LAYERS, News, Pick, Scene};

pub(crate) const EXHIBITS: &[Exhibit] = &[
    Exhibit {
        name: "airliner",
        device: Device::Cdc270,
        title: "One drum, three views",
        hint: "Drag the pen across any part to have it named. Consoles 1, 2 and 3 read the same band, yet each sees its own \
           system: keys 3 to 5 mix them. TWO BANDS shows a picture too big for one.",
        consoles: CONSOLES as u32,
        install: |machine| machine.start_program(Tour::default()),
        demonstrate: Some(scripts::airliner),
        ..Exhibit::PLAIN
    },
    Exhibit {
        name: "beam",
        device: Device::Cdc270,
        title: "The lagging beam",
        hint: "In each byte time the beam goes only half of the way. That rounds a circle of 100 vectors, and leaves a trail \
           in a list that does not wait.",
        debugger_hint: Some("Open the debugger and slow it down to watch."),
        install: |machine| machine.load_source("beam.s", include_str!("beam.s")),
        ..Exhibit::PLAIN
    },
];

const POLL: Time = Time::from_ms(2);
/// Lines of the lower keyboard word.
const ACCEPT: u16 = 1;
const OTHER_PICTURE: u16 = 1 << 1;
const FIRST_LAYER_KEY: usize = 2;

/// A stretch of drum that needs writing, most urgent first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Record {
    Picture(Scene),
    Caption(Scene, u8),
    /// The second half of the chained picture.
    Continuation,
}

#[derive(Clone, Copy, Default)]
struct Desk {
    scene: Scene,
    news: Option<News>,
    keys: u16,
}

impl Desk {
    /// At first a console sees its own layer. Latching a layer's key hides that one, or adds another.
    fn sees(&self, console: u8, layer: usize) -> bool {
        (layer == usize::from(console - 1)) != (self.keys >> (FIRST_LAYER_KEY + layer) & 1 == 1)
    }
}

#[derive(Clone, Default)]
struct Tour {
    desks: [Desk; CONSOLES as usize],
    stale: BTreeSet<Record>,
    /// The console whose pen had the last turn at the channel.
    turn: u8,
    /// When to give up that pen's ID read, if it is under way.
    reading_until: Option<Time>,
}

impl Tour {
    fn desk(&mut self, console: u8) -> &mut Desk {
        &mut self.desks[usize::from(console - 1)]
    }

    fn start(&mut self, channel: &mut dyn Channel) {
        *self = Self::default();
        self.stale.extend([Record::Picture(Scene::OneBand), Record::Picture(Scene::TwoBands), Record::Continuation]);
        for console in 1..=CONSOLES {
            self.stale.extend(Scene::ALL.map(|scene| Record::Caption(scene, console)));
            let (band, mode) = (Some(Scene::OneBand.first_band()), Mode::WordOrHold);
            channel.sel(
                Sel::Console { console, enable: true, pen: false, keyboard: true, band, mode, release: true }.encode(),
            );
        }
        self.read_keyboards(channel);
    }

    fn take_interrupt(&mut self, channel: &mut dyn Channel) {
        let faults = controller_array(channel, ControllerArray::MaintenanceInterrupts);
        channel.con(Con::Controller { clear_logic: true, clear_maintenance: true, status: None }.encode());
        for console in 1..=CONSOLES {
            let parity = status::console_parity(console) | status::CONTROLLER_PARITY;
            let power = status::console_power(console) | status::CONTROLLER_POWER;
            for (name, bits) in [("Parity error", parity), ("Power failure", power)] {
                if faults & bits != 0 {
                    self.tell(console, Some(News::Fault { name, register: faults }));
                }
            }
        }
        self.read_keyboards(channel);
    }

    fn read_keyboards(&mut self, channel: &mut dyn Channel) {
        for console in 1..=CONSOLES {
            channel.con(Con::console_status(console, ConsoleArray::LowerKeyboard).encode());
            let keys = channel.copy();
            let before = std::mem::replace(&mut self.desk(console).keys, keys);
            if (keys ^ before) >> FIRST_LAYER_KEY & 0b111 != 0 {
                self.stale.insert(Record::Picture(Scene::OneBand));
                self.show(console, Scene::OneBand, channel);
                self.tell(console, None);
            }
            if keys & !before & ACCEPT != 0 {
                self.tell(console, None);
            }
            if keys & !before & OTHER_PICTURE != 0 {
                let other = self.desk(console).scene.other();
                self.show(console, other, channel);
            }
        }
    }

    fn show(&mut self, console: u8, scene: Scene, channel: &mut dyn Channel) {
        if self.desk(console).scene != scene {
            self.tell(console, None);
            self.desk(console).scene = scene;
            channel.con(Con::assign(console, scene.first_band()).encode());
        }
    }

    /// Changes a console's caption, unless it names that part already.
    fn tell(&mut self, console: u8, news: Option<News>) {
        let desk = self.desk(console);
        let is_old = match (desk.news, news) {
            (Some(News::Pick(before)), Some(News::Pick(now))) => before.address == now.address,
            (before, now) => before == now,
        };
        if !is_old {
            desk.news = news;
            let caption = Record::Caption(desk.scene, console);
            self.stale.insert(caption);
        }
    }

    fn take_strike(&mut self, input: &Input, channel: &mut dyn Channel) {
        let Some(pick) = Pick::from_record(input) else { return };
        match DRUM.button(pick) {
            Some(scene) => self.show(self.turn, scene, channel),
            None => self.tell(self.turn, Some(News::Pick(pick))),
        }
    }

    fn write(&self, record: Record, channel: &mut dyn Channel) {
        let (band, sector, bytes) = match record {
            Record::Picture(Scene::OneBand) => {
                let blind = |layer| -> Consoles {
                    (1..)
                        .zip(&self.desks)
                        .filter(|(console, desk)| !desk.sees(*console, layer))
                        .map(|seat| seat.0)
                        .collect()
                };
                (Scene::OneBand.first_band(), 0, DRUM.airliner(std::array::from_fn(blind)))
            }
            Record::Picture(Scene::TwoBands) => (Scene::TwoBands.first_band(), 0, DRUM.surface[0].clone()),
            Record::Continuation => (Scene::TwoBands.last_band(), 0, DRUM.surface[1].clone()),
            Record::Caption(scene, console) => {
                let desk = self.desks[usize::from(console - 1)];
                let news = desk.news.filter(|_| desk.scene == scene);
                (scene.last_band(), bands::caption_sector(console), DRUM.caption(scene, console, news))
            }
        };
        channel.sel(Sel::Controller { sector_pulse: false, logic: true, maintenance: true, band, sector }.encode());
        channel.outw(&pack(&bytes));
    }

    /// Starts an ID read for the next pen whose switch is closed. There is only one channel, so the pens take turns.
    fn offer_turn(&mut self, channel: &mut dyn Channel) {
        let mut order = (0..CONSOLES).map(|step| (self.turn + step) % CONSOLES + 1);
        let is_pressed = |console: &u8| {
            channel.con(Con::console_status(*console, ConsoleArray::State).encode()) && channel.exs(status::PEN_LEVEL)
        };
        if let Some(console) = order.find(is_pressed) {
            channel.sel(pen_enable(console, true));
            channel.inpw(3);
            let revolutions = 1 + self.desk(console).scene.last_band() - self.desk(console).scene.first_band();
            self.turn = console;
            self.reading_until = Some(channel.now() + REVOLUTION * revolutions.into() + POLL);
        }
    }
}

fn controller_array(channel: &mut dyn Channel, array: ControllerArray) -> u16 {
    channel.con(Con::controller_status(array).encode());
    channel.copy()
}

fn pen_enable(console: u8, enable: bool) -> u16 {
    Sel::Console { console, enable, pen: true, keyboard: false, band: None, mode: Mode::GainOfLight, release: false }
        .encode()
}

impl HostProgram for Tour {
    type Channel = Cdc270Channel;

    fn service(&mut self, channel: &mut dyn Channel) -> Time {
        if self.reading_until.is_some_and(|until| channel.now() >= until) {
            channel.clear();
        }
        if channel.busy() {
            return channel.now() + POLL;
        }
        // The keyboards are disabled at power-on and by a master clear.
        if controller_array(channel, ControllerArray::State) & status::keyboard(1) == 0 {
            self.start(channel);
        }
        if self.reading_until.take().is_some() {
            let input = channel.take_input().unwrap_or_default();
            channel.sel(pen_enable(self.turn, false));
            self.take_strike(&input, channel);
        }
        if channel.interrupt() {
            self.take_interrupt(channel);
        }
        if let Some(record) = self.stale.pop_first() {
            self.write(record, channel);
            return channel.free_at();
        }
        self.offer_turn(channel);
        channel.now() + POLL
    }

    fn panel(&self, console: u8) -> Option<HostPanel> {
        let desk = self.desks[usize::from(console - 1)];
        let seen = (0..LAYERS.len()).filter(|&layer| desk.scene == Scene::OneBand && desk.sees(console, layer));
        let lit: Vec<_> = seen.map(|layer| format!("K{}", FIRST_LAYER_KEY + layer + 1)).collect();
        let legends = [
            ("K1", Legend::new("Clear").with_shortcut("Escape")),
            ("K2", Legend::new("Other picture").with_shortcut("2")),
            ("K3", Legend::new(LAYERS[0]).with_shortcut("3")),
            ("K4", Legend::new(LAYERS[1]).with_shortcut("4")),
            ("K5", Legend::new(LAYERS[2]).with_shortcut("5")),
            ("LP", Legend::new("Pen on")),
        ];
        Some(HostPanel::new(legends).with_lit(lit))
    }
}
