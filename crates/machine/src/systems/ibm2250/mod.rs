//! The IBM 2250 and its 2840.

mod channel;
mod methods;
mod stand_in;
mod views;

use std::sync::LazyLock;

use asm::Image;
use beam::{KeyAction, Pen, Sink, Time};
use ibm2250::{BUFFER_BYTES, Channel, Happening, Ibm2250, Key, MAX_CONSOLES, Sense};

use self::methods::Ibm2250Event;
use self::stand_in::StandIn;
use super::Setting;
use crate::host::Attached;
use crate::journal::Journal;
use crate::port::{Port, Register};
use crate::{Data, Device, Error, Interface, Options, System};

pub(super) static SYSTEM: System = System {
    device: Device::Ibm2250,
    name: "IBM 2250",
    year: Some(1967),
    about: "The System/360's graphics console. Its control unit ran a program of its own, and could follow the light \
            pen without troubling the mainframe.",
    settings: &[Setting { flag: "cable-feet", value: |options| options.cable_feet, range: 0..=2000 }],
    switch_on: |options| Ok(Box::new(Ibm2250Port::new(options)?)),
    routes: LazyLock::new(|| methods::all().routes),
};

super::channel! {
    /// A System/360 channel with a 2840 on it.
    Ibm2250Channel: Ibm2250, ibm2250::Channel
}

const DEFAULT_CABLE_FEET: u32 = 100;
const KEY_NAMES: [(&str, Key); 9] = [
    ("END", Key::End),
    ("CANCEL", Key::Cancel),
    ("JUMP", Key::Jump),
    ("ADVANCE", Key::Advance),
    ("BACKSPACE", Key::Backspace),
    ("NULL", Key::Null),
    ("CONTINUOUS", Key::Continuous),
    ("UNLOCK", Key::Unlock),
    ("RUBOUT", Key::Rubout),
];

#[derive(Clone)]
struct Ibm2250Port {
    device: Ibm2250,
    cable_feet: u32,
    journal: Journal,
    pens: [Pen; MAX_CONSOLES as usize],
    /// The `mask` method's setting.
    masked: bool,
    /// A host program takes the interrupts, so the channel leaves them pending for it.
    hosted: bool,
    stand_in: Option<StandIn>,
    /// For each console, the address register at its last Unit Check and the sense bytes of that, which a host clears.
    checks: [Option<(u16, [u8; 4])>; MAX_CONSOLES as usize],
}

impl Ibm2250Port {
    fn new(options: &Options) -> Result<Self, Error> {
        let consoles = u8::try_from(options.consoles.unwrap_or(1)).map_err(Error::invalid)?;
        let cable_feet = options.cable_feet.unwrap_or(DEFAULT_CABLE_FEET);
        let mut device = Ibm2250::new(consoles, cable_feet).map_err(Error::invalid)?;
        device.mask_interrupts(false);
        let (journal, pens, checks) = Default::default();
        Ok(Self { device, cable_feet, journal, pens, masked: false, hosted: false, stand_in: None, checks })
    }

    fn set_mask(&mut self, masked: bool, hosted: bool) {
        (self.masked, self.hosted) = (masked, hosted);
        self.device.mask_interrupts(masked || hosted);
    }

    /// Makes a change, and tells of each 2250 that it has made operational.
    fn announcing_readiness(&mut self, change: impl FnOnce(&mut Self)) {
        let away: Vec<_> =
            (0..self.device.consoles()).filter(|&console| !self.device.is_operational(console)).collect();
        change(self);
        for console in away.into_iter().filter(|&console| self.device.is_operational(console)) {
            self.journal.event(self.device.now(), Some(console), Ibm2250Event::Ready);
        }
    }

    fn collect_events(&mut self) {
        for event in Vec::from_iter(self.device.drain_events()) {
            let what = match event.what {
                Happening::Interrupt { status, sense } => {
                    if let Some(stand_in) = &mut self.stand_in {
                        stand_in.notice(event.console, event.time, sense.map(|bytes| Sense::decode(bytes).0));
                    }
                    if let Some((registers, bytes)) = self.device.registers(event.console).zip(sense) {
                        self.checks[usize::from(event.console)] = Some((registers.address, bytes));
                    }
                    let cause = sense.map(|bytes| format!(" ({})", views::sense_text(bytes))).unwrap_or_default();
                    self.journal.note(event.time, Some(event.console), format!("Interrupt: {status}{cause}"));
                    Ibm2250Event::Interrupt { status: status.0, sense: sense.map(hex::encode_upper) }
                }
                Happening::Alarm => Ibm2250Event::Alarm,
                Happening::Indicators(bits) => Ibm2250Event::Lamps { lit: views::lit_keys(bits) },
                _ => continue,
            };
            self.journal.event(event.time, Some(event.console), what);
        }
    }
}

fn key_named(name: &str) -> Option<Key> {
    let mut characters = name.chars();
    if let (Some(character), None) = (characters.next(), characters.next()) {
        return Key::character(character);
    }
    let name = name.to_ascii_uppercase();
    let function = || (0..32).find(|number| name == format!("PF{number}")).map(Key::Function);
    KEY_NAMES.iter().find(|(known, _)| *known == name).map(|&(_, key)| key).or_else(function)
}

impl Port for Ibm2250Port {
    fn now(&self) -> Time {
        self.device.now()
    }

    fn run_until(&mut self, end: Time, sink: &mut dyn Sink) {
        while self.device.now() < end {
            let wake = self.serve_as_stand_in();
            self.device.run_until(end.min(wake), sink);
            self.collect_events();
        }
    }

    fn journal(&mut self) -> &mut Journal {
        &mut self.journal
    }

    fn interface(&mut self) -> Interface<'_> {
        if !self.hosted {
            self.stand_in = None;
            self.set_mask(self.masked, true);
        }
        Interface::Ibm2250(self)
    }

    fn settle(&mut self) {
        self.collect_events();
    }

    fn set_pen(&mut self, console: u8, pen: Pen) {
        self.pens[usize::from(console)] = pen;
        self.device.set_pen(console, pen);
    }

    fn key(&mut self, console: u8, key: &str, action: KeyAction) -> Result<(), Error> {
        let Some(key) = key_named(key) else {
            let names = KEY_NAMES.map(|(name, _)| name).join(", ");
            return Err(Error::invalid(format!(
                "the 2250 has no key {key:?}: it has letters, digits, space, ¢.<(+|&!$*);¬-/,%_>?:#@'=\", {names} and \
                 PF0 to PF31"
            )));
        };
        self.device.key(console, key, action);
        Ok(())
    }

    fn reset(&mut self) {
        self.device.reset();
        self.journal.note(self.device.now(), None, "System reset");
        self.collect_events();
    }

    /// The next visitor finds the switches on, the tubes warm and the buffer empty, whatever the last one did.
    fn restart(&mut self) {
        self.reset();
        let Ok(mut fresh) = Ibm2250::new(self.device.consoles(), self.cable_feet) else { return };
        fresh.run_until(self.device.now(), &mut beam::Dark);
        (0..).zip(self.pens).for_each(|(console, pen)| fresh.set_pen(console, pen));
        self.announcing_readiness(|port| (port.device, port.stand_in) = (fresh, None));
        self.set_mask(false, false);
    }

    fn load(&mut self, image: &Image) -> Result<Option<Box<dyn Attached>>, Error> {
        let address = |address: u32| {
            let inside = u16::try_from(address).ok().filter(|&address| usize::from(address) < BUFFER_BYTES);
            inside.ok_or_else(|| Error::invalid(format!("address {address} is outside the buffer")))
        };
        let mut starts = vec![address(image.entry)?; self.device.consoles().into()];
        for &(console, start) in &image.starts {
            if let Some(own) = starts.get_mut(usize::from(console)) {
                *own = address(start)?;
            }
        }
        self.write(0, address(image.origin)?, &image.bytes);
        for &cursor in &image.cursors {
            self.insert_cursor(0, address(cursor)?);
        }
        for (console, &start) in (0..).zip(&starts) {
            self.start(console, start);
        }
        self.stand_in = Some(StandIn::new(&starts));
        Ok(None)
    }

    fn panel(&self, console: u8) -> Data {
        Data::new(views::panel(&self.device, console))
    }

    fn why_stopped(&self, console: u8) -> Option<String> {
        views::why_stopped(&self.device, console, self.checks[usize::from(console)])
    }

    fn registers(&self, console: u8) -> Vec<Register> {
        views::registers(&self.device, console)
    }

    fn memory(&self) -> Image {
        views::memory(&self.device).unwrap_or_else(|| Image::new(Device::Ibm2250, 0, Vec::new()))
    }

    fn film(&self, console: u8) -> Option<Vec<[[f32; 2]; 2]>> {
        Some(self.device.film(console))
    }

    fn budget(&self) -> Time {
        Time::period(40)
    }
}
