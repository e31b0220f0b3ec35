//! The XDS 7580, with a Sigma's memory, its direct I/O, its interrupt levels and perhaps its processor.

mod describe;
mod methods;
mod operator;
mod processor;

use std::ops::Range;
use std::sync::LazyLock;

use asm::Image;
use beam::{Dark, KeyAction, Pen, Sink, Time};
use sigma::{Sigma5, Tape};
use xds7580::direct::{ActionKey, ConditionCode, ControlWord, Function, Operation};
use xds7580::glyph::STANDARD_TABLE;
use xds7580::{Channel, Core, InterruptLevel, Key, Memory, MemoryFault, Switches, Unit, Xds7580, direct, ebcdic};

use self::methods::Xds7580Event;
use self::processor::Wiring;
use super::Setting;
use crate::host::Attached;
use crate::journal::Journal;
use crate::port::{Port, Register};
use crate::{Data, Device, Error, HostPanel, Interface, Options, OverflowCodes, Revision, System};

pub(super) static SYSTEM: System = System {
    device: Device::Xds7580,
    name: "XDS 7580",
    year: Some(1969),
    about: "The Sigma computers' display. It drew straight from the host's memory, the shapes of its letters too, and \
            was worked with a light gun.",
    settings: &[
        Setting { flag: "boundary", value: |options| options.boundary, range: 0..=31 },
        Setting { flag: "memory-words", value: |options| options.memory_words, range: 1..=131_072 },
        Setting { flag: "halfwords", value: |options| options.halfwords.then_some(1), range: 1..=1 },
        Setting { flag: "overflow-codes", value: |options| options.overflow_codes.map(|_| 1), range: 1..=1 },
    ],
    switch_on: |options| Ok(Box::new(Sigma::new(options))),
    routes: LazyLock::new(|| methods::all().routes),
};

super::channel! {
    /// A Sigma's memory, direct I/O and interrupt levels.
    Xds7580Channel: Xds7580, xds7580::Channel
}

const NAMED_KEYS: [(&str, Key); 14] = [
    ("INT1", Key::Action(ActionKey::Int1)),
    ("INT2", Key::Action(ActionKey::Int2)),
    ("STORE", Key::Action(ActionKey::Store)),
    ("RESET", Key::Action(ActionKey::Reset)),
    ("UP", Key::Code(ebcdic::UP)),
    ("DOWN", Key::Code(ebcdic::DOWN)),
    ("LEFT", Key::Code(ebcdic::LEFT)),
    ("RIGHT", Key::Code(ebcdic::RIGHT)),
    ("HOME", Key::Code(ebcdic::HOME)),
    ("NL", Key::Code(ebcdic::NEW_LINE)),
    ("\n", Key::Code(ebcdic::NEW_LINE)),
    ("BS", Key::Code(ebcdic::BACKSPACE)),
    ("DEL", Key::Code(ebcdic::DELETE)),
    ("REPEAT", Key::Repeat),
];

/// A processor can interrupt and be answered thousands of times in a refresh. So many of those are told of.
const MOST_TOLD: u32 = 64;

/// A Sigma with displays.
#[derive(Clone)]
struct Sigma {
    displays: Xds7580,
    core: Core,
    /// Only a tape or a program in Sigma code brings one. It is taken out while it runs.
    processor: Option<Box<Sigma5>>,
    /// With a processor: the end of this refresh period, and how much has been told in it.
    told: Option<(Time, u32)>,
    /// Where a display was last started, for the listing.
    started_at: u32,
    /// The same for the processor.
    program: Option<u32>,
    journal: Journal,
}

impl Sigma {
    fn new(options: &Options) -> Self {
        let mut displays = Xds7580::new(options.consoles.unwrap_or(1) as u8);
        let switches = Switches { boundary: options.boundary.unwrap_or(0) as u8, halfwords: options.halfwords };
        (0..xds7580::MAX_UNITS).for_each(|console| displays.set_switches(console, switches));
        if options.overflow_codes == Some(OverflowCodes::Diagnostic) {
            displays.set_overflow_codes(direct::OverflowCodes::Diagnostic);
        }
        let core = options.memory_words.map_or_else(Core::default, Core::new);
        Self { displays, core, processor: None, told: None, started_at: 0, program: None, journal: Journal::default() }
    }

    fn unit(&self, console: u8) -> &Unit {
        &self.displays.units()[usize::from(console)]
    }

    /// Whether something that happens at `time` may go in the journal.
    fn may_tell(&mut self, time: Time) -> bool {
        let Some((until, count)) = &mut self.told else { return true };
        if time >= *until {
            (*until, *count) = (time.next_pulse(xds7580::REFRESH_PERIOD), 0);
        }
        *count += 1;
        if *count == MOST_TOLD + 1 {
            self.journal.note(time, None, "The rest of this sixtieth of a second is left out");
        }
        *count <= MOST_TOLD
    }

    fn report_interrupts(&mut self, mut host: Option<&mut Sigma5>) {
        for interrupt in self.displays.drain_interrupts().collect::<Vec<_>>() {
            let (time, console) = (interrupt.time, interrupt.console);
            if let Some(host) = host.as_deref_mut().or(self.processor.as_deref_mut()) {
                processor::trigger(host, interrupt);
            }
            if !self.may_tell(time) {
                continue;
            }
            let (level, cause) = match interrupt.level {
                InterruptLevel::Pc => ("pc", describe::causes(self.unit(console).registers().status)),
                InterruptLevel::Keyboard => ("keyboard", describe::keys(self.unit(console).keyboard())),
            };
            self.journal.event(time, Some(console), Xds7580Event::Interrupt { level });
            self.journal.note(time, Some(console), format!("Interrupt ({level}): {cause}"));
        }
    }

    fn outside(&self, address: u32, count: usize) -> Error {
        let last = self.core.words() - 1;
        Error::invalid(format!("{count} words at X'{address:X}' do not fit in memory, which ends at X'{last:X}'"))
    }

    /// Switches a console on and its function switches off, whatever the last visitor did to them.
    fn tidy_console(&mut self, console: u8) -> Result<(), Error> {
        self.displays.set_power(console, true);
        let keyboard = self.unit(console).keyboard();
        let mut on = (1..=16).filter(|&number| keyboard.switch(number));
        on.try_for_each(|number| self.displays.key(console, Key::Switch(number), KeyAction::Tap))
            .map_err(Error::invalid)
    }

    /// Takes a processor that has just been started, or none.
    fn seat(&mut self, processor: Option<Sigma5>) {
        self.told = processor.as_ref().map(|_| Default::default());
        self.program = processor.as_ref().map(Sigma5::next_address);
        self.processor = processor.map(Box::new);
    }

    /// Empties memory, and tidies every console.
    fn clear(&mut self) -> Result<(), Error> {
        self.core = Core::new(self.core.words());
        self.seat(None);
        self.consoles().try_for_each(|console| self.tidy_console(console))
    }

    fn consoles(&self) -> Range<u8> {
        SYSTEM.consoles(self.displays.units().len() as u32)
    }

    /// Writes Table 3 from `table` on, in each word that is zero and not one of `kept`'s.
    fn fill_table(&mut self, table: u32, kept: Option<&Image>) {
        let is_kept = |address| kept.is_some_and(|image| (image.origin..image.end()).contains(&address));
        for (address, glyph) in (table..).zip(STANDARD_TABLE) {
            if self.core.peek(address) == Some(0) && !is_kept(address) {
                self.core.write(address, glyph).expect("the word has just been read");
            }
        }
    }

    /// Makes up a character table from Table 3. Where a program has put something else there, its zeros are kept too.
    fn supply_table(&mut self, console: u8, image: &Image) {
        let table = self.unit(console).switches().lowest_address();
        let mut words = (table..).take(STANDARD_TABLE.len()).filter_map(|at| self.core.peek(at));
        let is_table = words.all(|word| word == 0 || word >> 23 == 1);
        self.fill_table(table, (!is_table).then_some(image));
    }

    /// Starts one unit at `entry`. The image may bring a character table, or a part of one; Table 3 makes up the rest.
    fn start(&mut self, console: u8, entry: u32, image: &Image) -> Result<(), Error> {
        let switches = self.unit(console).switches();
        let table = switches.lowest_address();
        if entry < table {
            return Err(Error::invalid(format!("the list starts at X'{entry:X}', below the boundary at X'{table:X}'")));
        }
        let list_is_there = entry - table < STANDARD_TABLE.len() as u32;
        self.fill_table(table, list_is_there.then_some(image));
        let (control, word) = (direct::Address::new(Function::Control, console), ControlWord::start(entry).encode());
        if switches.halfwords {
            self.write_direct(direct::Address { second_half: true, ..control }.encode(), word & 0xFFFF);
        }
        self.write_direct(control.encode(), if switches.halfwords { word >> 16 } else { word });
        Ok(())
    }
}

fn parse_key(name: &str) -> Option<Key> {
    let upper = name.to_ascii_uppercase();
    let named = NAMED_KEYS.iter().find(|known| known.0 == upper).map(|known| known.1);
    let switch = || (1..=16).find(|number| upper == format!("FS{number}")).map(Key::Switch);
    named.or_else(|| name.parse().ok().and_then(ebcdic::encode).map(Key::Code)).or_else(switch)
}

impl Port for Sigma {
    fn now(&self) -> Time {
        self.displays.now()
    }

    fn run_until(&mut self, end: Time, sink: &mut dyn Sink) {
        if let Some(mut processor) = self.processor.take() {
            Wiring::new(self, sink).run_until(end, &mut processor);
            self.processor = Some(processor);
        } else {
            self.displays.run_until(end, &mut self.core, sink);
            self.report_interrupts(None);
        }
    }

    fn journal(&mut self) -> &mut Journal {
        &mut self.journal
    }

    fn interface(&mut self) -> Interface<'_> {
        Interface::Xds7580(self)
    }

    fn set_pen(&mut self, console: u8, pen: Pen) {
        self.displays.set_pen(console, pen);
    }

    fn key(&mut self, console: u8, key: &str, action: KeyAction) -> Result<(), Error> {
        let key = parse_key(key).ok_or_else(|| Error::invalid(format!("the xds7580 has no key `{key}`")))?;
        self.displays.key(console, key, action).map_err(Error::invalid)?;
        self.report_interrupts(None);
        Ok(())
    }

    fn reset(&mut self) {
        self.displays.reset();
        self.processor.iter_mut().for_each(|processor| processor.reset());
        self.journal.note(self.displays.now(), None, "System reset");
    }

    fn load(&mut self, image: &Image) -> Result<Option<Box<dyn Attached>>, Error> {
        let words: Vec<u32> = image.units().collect();
        self.clear()?;
        self.core.load(image.origin, &words).map_err(|_| self.outside(image.origin, words.len()))?;
        if let Some(start) = image.program {
            let mut processor = Sigma5::default();
            processor.start(self.displays.now(), start);
            self.seat(Some(processor));
            self.consoles().for_each(|console| self.supply_table(console, image));
            return Ok(None);
        }
        for console in self.consoles() {
            let own = image.starts.iter().find(|start| start.0 == console);
            self.start(console, own.map_or(image.entry, |start| start.1), image)?;
        }
        Ok(None)
    }

    fn boot(&mut self, tape: &Tape) -> Result<(), Error> {
        self.clear()?;
        let mut processor = Sigma5::default();
        processor.boot(self.displays.now(), tape.clone(), &mut Wiring::new(self, &mut Dark));
        self.seat(Some(processor));
        Ok(())
    }

    fn processor_panel(&self) -> Option<HostPanel> {
        self.processor.as_deref().map(operator::panel)
    }

    fn next_instruction(&self) -> Option<u32> {
        self.processor.as_deref().map(Sigma5::next_address)
    }

    fn panel(&self, console: u8) -> Data {
        Data::new(methods::panel(self.unit(console)))
    }

    fn why_stopped(&self, console: u8) -> Option<String> {
        describe::why_stopped(self.unit(console))
    }

    fn registers(&self, console: u8) -> Vec<Register> {
        let general = self.processor.iter().flat_map(|processor| operator::registers(processor));
        general.chain(describe::registers(self.unit(console))).collect()
    }

    fn memory(&self) -> Image {
        let used = |&address: &u32| self.core.peek(address) != Some(0);
        let first = (0..self.core.words()).find(used).unwrap_or(0);
        let end = (first..self.core.words()).rfind(used).map_or(first, |last| last + 1);
        let bytes = (first..end).filter_map(|address| self.core.peek(address)).flat_map(u32::to_be_bytes).collect();
        let mut image = Image::new(Device::Xds7580, first, bytes);
        (image.entry, image.program) = (self.started_at, self.program);
        image
    }

    fn behave_as(&mut self, revision: Revision) {
        self.displays.scan_by_pulses_alone(revision == Revision::FIRST);
    }

    fn budget(&self) -> Time {
        xds7580::REFRESH_PERIOD
    }
}

impl Channel for Sigma {
    fn now(&self) -> Time {
        self.displays.now()
    }

    fn write_direct(&mut self, address: u16, data: u32) -> ConditionCode {
        let condition = self.displays.write_direct(address, data);
        let target = describe::Target::of(&self.displays, address);
        if let Some(unit) = target.whole_word(Function::Control)
            && ControlWord::decode(data).operation == Operation::Start
            && !condition.cc3
        {
            self.started_at = unit.registers().address;
        }
        if self.may_tell(self.displays.now()) {
            let target = describe::Target::of(&self.displays, address);
            self.journal.note(self.displays.now(), target.console(), target.write_direct(data, condition));
        }
        condition
    }

    fn read_direct(&mut self, address: u16) -> (u32, ConditionCode) {
        let (data, condition) = self.displays.read_direct(address);
        let is_news = describe::Target::of(&self.displays, address).read_is_news(condition);
        if is_news && self.may_tell(self.displays.now()) {
            let target = describe::Target::of(&self.displays, address);
            self.journal.note(self.displays.now(), target.console(), target.read_direct(data));
        }
        (data, condition)
    }

    fn write_memory(&mut self, address: u32, words: &[u32]) -> Result<(), MemoryFault> {
        self.core.load(address, words)
    }

    fn read_memory(&mut self, address: u32, words: &mut [u32]) -> Result<(), MemoryFault> {
        for (offset, word) in (0..).zip(words) {
            *word = self.core.read(address.saturating_add(offset))?;
        }
        Ok(())
    }

    fn is_pending(&self, console: u8, level: InterruptLevel) -> bool {
        self.displays.is_pending(console, level)
    }

    fn clear_interrupt(&mut self, console: u8, level: InterruptLevel) {
        self.displays.clear_interrupt(console, level);
    }
}
