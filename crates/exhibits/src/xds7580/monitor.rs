//! The part of the Sigma's software that both programs share. It serves the two interrupt levels, and keeps two
//! lists for each console so that none is rewritten while the controller is in it.
//!
//! A console's area of memory holds its own copy of the subroutines, since a call stores its return in them; then the
//! head, which is a branch to the current list; then the two lists, each ending in a branch to the head.

use std::sync::Arc;

use asm::Assembly;
use beam::Time;
use machine::{
    Device, Error, HostPanel, HostProgram, Legend, Machine, Methods, Revision, SetWork, Work, Xds7580Channel,
};
use xds7580::direct::{ActionKey, Address, ControlWord, Function, GunMode, KeyboardStatus, Operation, Source, Status};
use xds7580::instruction::Control;
use xds7580::{ADDRESS_SPACE, Channel, InterruptLevel, Switches};

use super::Point;
use super::list::{List, Picture};

const POLL: Time = Time::from_us(500);
/// Between calls of [`Program::tick`].
pub(super) const TICK: Time = Time::from_ms(10);

// Offsets in a console's area.
const HEAD: u32 = 0x1FF;
const LISTS: [u32; 2] = [0x200, 0x200 + LIST_WORDS];
const LIST_WORDS: u32 = 0xE00;
const AREA_WORDS: u32 = 0x200 + 2 * LIST_WORDS;

/// The function switch that makes the refresh asynchronous.
const FREE_RUN: u8 = 16;
/// The raster reports the first of its lines to enter the gun's circle, which is above the middle.
const RASTER_ERROR: i32 = 3;

/// What the gun saw.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub at: Point,
    /// `at` is where the gun is, not the middle of something that it saw.
    pub by_raster: bool,
}

/// An application, for one console.
pub(super) trait Program: Clone + Default + Send + Sync + 'static {
    /// The name and text of the source that has its subroutines.
    const SOURCE: (&str, &str);
    const GUN: GunMode;
    /// Keys, and what they do.
    const LEGENDS: &[(&str, Legend)];

    fn hit(&mut self, hit: Hit, sigma: &mut Sigma);
    fn typed(&mut self, code: u8);
    fn action(&mut self, key: ActionKey, sigma: &mut Sigma);
    fn tick(&mut self, switches: KeyboardStatus, sigma: &mut Sigma);
    fn draw(&self, list: &mut List);
    fn work(&self) -> Work;
    fn take_up(&mut self, console: u8, work: &SetWork) -> Result<(), Error>;

    /// A function switch has been thrown, either way.
    fn thrown(&mut self, switch: u8, sigma: &mut Sigma);

    fn methods() -> Methods<Monitor<Self>> {
        Methods::new()
    }

    fn behave_as(&mut self, _revision: Revision) {}
}

/// The computer, as wired to one unit.
pub(super) struct Sigma<'a> {
    pub channel: &'a mut dyn Channel,
    pub installed: Switches,
    console: u8,
}

impl Sigma<'_> {
    fn address(&self, function: Function, second_half: bool) -> u16 {
        Address { function, console: self.console, second_half }.encode()
    }

    fn control(&mut self, word: ControlWord) {
        let (data, halfwords) = (word.encode(), self.installed.halfwords);
        if halfwords && word.operation == Operation::Start {
            self.channel.write_direct(self.address(Function::Control, true), data & 0xFFFF);
        }
        self.channel.write_direct(self.address(Function::Control, false), if halfwords { data >> 16 } else { data });
    }

    /// The word, and CC4.
    fn read(&mut self, function: Function) -> (u32, bool) {
        let (mut word, condition) = self.channel.read_direct(self.address(function, false));
        if self.installed.halfwords {
            word = word << 16 | self.channel.read_direct(self.address(function, true)).0;
        }
        (word, condition.cc4)
    }

    pub(super) fn store(&mut self, address: u32, words: &[u32]) {
        self.channel.write_memory(address, words).expect("the installer checked the size of memory");
    }
}

#[derive(Clone)]
struct Console<P> {
    program: P,
    area: u32,
    subroutines: Arc<Assembly>,
    pictures: [Arc<Picture>; 2],
    /// Which list the controller is in.
    front: usize,
    /// The head leads to the other list, and will interrupt when the controller gets there.
    changing: bool,
    free_running: bool,
    /// As last read.
    switches: Option<KeyboardStatus>,
    revision: Revision,
}

impl<P: Program> Console<P> {
    fn power_on(&mut self, sigma: &mut Sigma) {
        sigma.control(ControlWord { clear: true, ..ControlWord::default() });
        let image = &self.subroutines.image;
        sigma.store(image.origin, &image.units().collect::<Vec<_>>());
    }

    fn serve(&mut self, sigma: &mut Sigma, tick: bool) {
        let [pc, keyboard] =
            [InterruptLevel::Pc, InterruptLevel::Keyboard].map(|level| sigma.channel.is_pending(sigma.console, level));
        if !(pc || keyboard || tick) {
            return;
        }
        let (word, running) = sigma.read(Function::Status);
        let status = Status::decode(word);
        if pc {
            sigma.channel.clear_interrupt(sigma.console, InterruptLevel::Pc);
            self.pc_interrupt(status, sigma);
        }
        let keys = KeyboardStatus::decode(sigma.read(Function::Keyboard).0);
        if keyboard {
            sigma.channel.clear_interrupt(sigma.console, InterruptLevel::Keyboard);
            if keys.typed {
                self.program.typed(keys.character);
            }
            ActionKey::ALL.into_iter().filter(|&key| keys.pressed(key)).for_each(|key| self.program.action(key, sigma));
        }
        if tick {
            self.free_running = keys.switch(FREE_RUN);
            self.program.tick(keys, sigma);
            if let Some(before) = self.switches.replace(keys).filter(|_| self.revision >= Revision::UNDOABLE) {
                let thrown = (1..FREE_RUN).filter(|&switch| keys.switch(switch) != before.switch(switch));
                thrown.for_each(|switch| self.program.thrown(switch, sigma));
            }
        }
        self.redraw(sigma);
        if !running {
            let operation = if status.hit { Operation::Continue } else { Operation::Start };
            // Enabled afresh, the raster waits for its two pulses alone, and not for the whole of a long frame.
            if matches!(status.source, Source::List { .. }) && status.hit && self.revision > Revision::FIRST {
                sigma.control(ControlWord { raster: Some(false), ..ControlWord::default() });
            }
            let (raster, gun) = (Some(true), Some(P::GUN));
            sigma.control(ControlWord { operation, raster, gun, ..ControlWord::start(self.area + HEAD) });
        }
    }

    fn pc_interrupt(&mut self, status: Status, sigma: &mut Sigma) {
        if status.program_interrupt && std::mem::take(&mut self.changing) {
            self.front = 1 - self.front;
            self.lead_to(self.front, sigma);
        }
        let hit = match status.source {
            _ if !status.hit => None,
            Source::Raster([x, y]) => Some(Hit { at: [x, y - RASTER_ERROR], by_raster: true }),
            Source::List { loc, address, .. } => {
                let word = address.wrapping_sub(self.area + LISTS[self.front]);
                self.pictures[self.front].targets.get(&(word, loc)).map(|&at| Hit { at, by_raster: false })
            }
        };
        if let Some(hit) = hit {
            self.program.hit(hit, sigma);
        }
    }

    fn redraw(&mut self, sigma: &mut Sigma) {
        let mut list = List::new(&self.subroutines.symbols, LIST_WORDS as usize);
        self.program.draw(&mut list);
        let picture = list.finish(Control { cycle: !self.free_running, ..Control::branch(self.area + HEAD) });
        let back = 1 - self.front;
        if picture != *self.pictures[if self.changing { back } else { self.front }] {
            sigma.store(self.area + LISTS[back], &picture.words);
            (self.pictures[back], self.changing) = (Arc::new(picture), true);
            self.lead_to(back, sigma);
        }
    }

    fn lead_to(&self, list: usize, sigma: &mut Sigma) {
        let head = Control { interrupt: self.changing, ..Control::branch(self.area + LISTS[list]) };
        sigma.store(self.area + HEAD, &[head.encode()]);
    }
}

#[derive(Clone)]
pub(super) struct Monitor<P> {
    installed: Switches,
    consoles: Vec<Console<P>>,
    next_tick: Option<Time>,
}

impl<P> Monitor<P> {
    pub(super) fn program(&self, console: u8) -> &P {
        &self.consoles[usize::from(console)].program
    }

    pub(super) fn program_mut(&mut self, console: u8) -> &mut P {
        &mut self.consoles[usize::from(console)].program
    }
}

impl<P: Program> HostProgram for Monitor<P> {
    type Channel = Xds7580Channel;

    fn service(&mut self, channel: &mut dyn Channel) -> Time {
        let now = channel.now();
        let tick = self.next_tick.is_none_or(|due| due <= now);
        for (number, console) in (0..).zip(&mut self.consoles) {
            let mut sigma = Sigma { channel: &mut *channel, installed: self.installed, console: number };
            if self.next_tick.is_none() {
                console.power_on(&mut sigma);
            }
            console.serve(&mut sigma, tick);
        }
        if tick {
            self.next_tick = Some(now.next_pulse(TICK));
        }
        now.next_pulse(POLL)
    }

    fn methods() -> Methods<Self> {
        P::methods()
    }

    fn panel(&self, _console: u8) -> Option<HostPanel> {
        let own = P::LEGENDS.iter().map(|(key, legend)| (key.to_string(), legend.clone()));
        Some(HostPanel::new(own.chain([(format!("FS{FREE_RUN}"), Legend::new("Free run"))])))
    }

    fn work_at(&self, console: u8, _machine: &Machine) -> Option<Work> {
        Some(self.program(console).work())
    }

    fn take_up(&mut self, console: u8, work: &SetWork) -> Result<(), Error> {
        self.program_mut(console).take_up(console, work)
    }

    fn behave_as(&mut self, revision: Revision) {
        for console in &mut self.consoles {
            console.revision = revision;
            console.program.behave_as(revision);
        }
    }
}

fn installed(machine: &Machine) -> Switches {
    Switches { boundary: machine.options().boundary.unwrap_or(0) as u8, halfwords: machine.options().halfwords }
}

/// An address clear of the character table, wherever the boundary puts that.
pub(super) fn first_area(machine: &Machine) -> u32 {
    installed(machine).lowest_address() + 0x100
}

/// `source`, to be assembled at `origin`.
pub(super) fn placed(source: &str, origin: u32) -> String {
    format!("         ORG   X'{origin:X}'\n{source}")
}

/// Loads `P`'s subroutines, and starts a copy of it for each console.
pub(super) fn install<P: Program>(machine: &mut Machine) -> Result<(), Error> {
    let ((name, source), first) = (P::SOURCE, first_area(machine));
    let area = |console: u8| first + u32::from(console) * AREA_WORDS;
    let (needed, words) = (area(machine.consoles().end), machine.options().memory_words.unwrap_or(ADDRESS_SPACE));
    if needed > words {
        let advice = "give it more --memory-words, fewer --consoles or a lower --boundary";
        return Err(Error::invalid(format!("this exhibit needs {needed} words of memory and has {words}: {advice}")));
    }
    let console = |number| {
        let assembly = asm::assemble(name, &placed(source, area(number)), Some(Device::Xds7580));
        Ok(Console {
            program: P::default(),
            area: area(number),
            subroutines: Arc::new(assembly.map_err(Error::invalid)?),
            pictures: Default::default(),
            front: 1,
            changing: false,
            free_running: false,
            switches: None,
            revision: Revision::LATEST,
        })
    };
    let consoles = machine.consoles().map(console).collect::<Result<_, Error>>()?;
    machine.load_source(name, &placed(source, first))?;
    machine.start_program(Monitor { installed: installed(machine), consoles, next_tick: None })
}
