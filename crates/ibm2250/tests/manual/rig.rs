//! A machine with a host that takes its interrupts at once.

use std::ops::{Deref, DerefMut};

use beam::{Capture, Dark, Element, KeyAction, Kind, Pen, Time, Wants};
use ibm2250::{Ccw, Chain, Channel, Happening, Ibm2250, Key, Reply, Status, charset};

pub(crate) const GEPM: &str = "2A00";
pub(crate) const GEVM: &str = "2A02";
pub(crate) const GEPI2: &str = "2A04";
pub(crate) const GEVI2: &str = "2A05";
pub(crate) const BASIC: &str = "2A40";
pub(crate) const LARGE: &str = "2A41";
pub(crate) const PROTECTED: &str = "2A44";
pub(crate) const GEOS: &str = "2A81";
pub(crate) const GSRT: &str = "2A82";
pub(crate) const GDRD: &str = "2A83";
pub(crate) const GESD: &str = "2A84";
pub(crate) const GDPD: &str = "2A85";
pub(crate) const GENSD: &str = "2A86";
pub(crate) const GPDI: &str = "2A87";
pub(crate) const GSXY: &str = "2AEA";
pub(crate) const GMVA: &str = "2AEB";
pub(crate) const GMVD: &str = "2AEC";
pub(crate) const GTDD: &str = "2AFC";
pub(crate) const GTND: &str = "2AFD";
pub(crate) const GTRU: &str = "2AFF";

pub(crate) const DONE: u8 = 0x0C;
pub(crate) const ATTENTION: u8 = 0x80;
/// Attention with Unit Check.
pub(crate) const CHECK: u8 = 0x82;

pub(crate) fn bytes(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

/// Absolute data, lit.
pub(crate) fn at(x: u16, y: u16) -> String {
    format!("{:04X}{:04X}", x * 4, y * 4)
}

/// Absolute data, blanked.
pub(crate) fn go(x: u16, y: u16) -> String {
    format!("{:04X}{:04X}", x * 4 + 0x4000, y * 4)
}

/// Incremental data, lit.
pub(crate) fn by(dx: i16, dy: i16) -> String {
    format!("{:02X}{:02X}", (dx * 2 + 1) as u8, (dy * 2) as u8)
}

/// Incremental data, blanked.
pub(crate) fn skip(dx: i16, dy: i16) -> String {
    format!("{:02X}{:02X}", (dx * 2 + 1) as u8, (dy * 2 + 1) as u8)
}

/// Characters, padded with a null to a whole pair.
pub(crate) fn text(text: &str) -> String {
    let codes = charset::encode_text(text);
    hex(&codes) + if codes.len() % 2 == 1 { "00" } else { "" }
}

/// The distinct elements of one kind, as their two ends, in the order first drawn.
pub(crate) fn shapes(drawn: &[Element], kind: Kind) -> Vec<[i32; 4]> {
    let mut seen = std::collections::HashSet::new();
    let ends = drawn.iter().filter(|element| element.kind == kind).map(|e| [e.from[0], e.from[1], e.to[0], e.to[1]]);
    ends.filter(|&ends| seen.insert(ends)).collect()
}

/// The distinct places of the points, characters or cursors.
pub(crate) fn places(drawn: &[Element], kind: Kind) -> Vec<[i32; 2]> {
    shapes(drawn, kind).into_iter().map(|[x, y, ..]| [x, y]).collect()
}

#[derive(Clone)]
pub(crate) struct Rig(Ibm2250);

impl Deref for Rig {
    type Target = Ibm2250;
    fn deref(&self) -> &Ibm2250 {
        &self.0
    }
}

impl DerefMut for Rig {
    fn deref_mut(&mut self) -> &mut Ibm2250 {
        &mut self.0
    }
}

impl Rig {
    pub(crate) fn new(consoles: u8) -> Self {
        Self::on_cable(consoles, 100)
    }

    pub(crate) fn on_cable(consoles: u8, feet: u32) -> Self {
        let mut unit = Ibm2250::new(consoles, feet).unwrap();
        unit.mask_interrupts(false);
        Self(unit)
    }

    /// One console that runs `program` from address 0.
    pub(crate) fn running(program: &[&str]) -> Self {
        let mut rig = Self::new(1);
        rig.show(0, program);
        rig
    }

    /// One console that runs `program` between a GSRT at 0 and a transfer back to it.
    pub(crate) fn looping(program: &[&str]) -> Self {
        Self::running(&[GSRT, &program.concat(), GTRU, "0000"])
    }

    pub(crate) fn show(&mut self, address: u16, program: &[&str]) {
        assert_eq!(self.write(0, address, &bytes(&program.concat())), Status::DONE);
        assert_eq!(self.start(0, address), Status::DONE);
    }

    /// Inserts cursors, and starts again from 0.
    pub(crate) fn with_cursors(mut self, addresses: &[u16]) -> Self {
        for &address in addresses {
            assert_eq!(self.insert_cursor(0, address), Status::DONE);
        }
        self.start(0, 0);
        self
    }

    pub(crate) fn ccw(&mut self, console: u8, code: u8, data: &str, count: usize, chain: Chain) -> Reply {
        let data = bytes(data);
        self.execute(console, Ccw { code, data: &data, count: count.max(data.len()), chain })
    }

    /// A write or control command for console 0, and its status.
    pub(crate) fn send(&mut self, code: u8, data: &str) -> u8 {
        self.ccw(0, code, data, 0, Chain::None).status.0
    }

    /// A read or sense command for console 0, and its data.
    pub(crate) fn ask(&mut self, code: u8, count: usize) -> String {
        hex(&self.ccw(0, code, "", count, Chain::None).data)
    }

    pub(crate) fn sensed(&mut self) -> String {
        self.ask(0x04, 4)
    }

    pub(crate) fn peek(&self, address: usize, count: usize) -> String {
        hex(&self.buffer()[address..address + count])
    }

    pub(crate) fn wait(&mut self, ms: u64) {
        let end = self.now() + Time::from_ms(ms);
        self.run_until(end, &mut Dark);
    }

    pub(crate) fn capture(&mut self, ms: u64, wants: Wants) -> Capture {
        let (mut capture, end) = (Capture::new(wants), self.now() + Time::from_ms(ms));
        self.run_until(end, &mut capture);
        capture
    }

    pub(crate) fn watch(&mut self, ms: u64) -> Vec<Element> {
        self.capture(ms, Wants::ELEMENTS).elements
    }

    /// The consoles and statuses of the interrupts up to `ms` from now.
    pub(crate) fn interrupts(&mut self, ms: u64) -> Vec<(u8, u8)> {
        self.wait(ms);
        let interrupt = |event: ibm2250::Event| match event.what {
            Happening::Interrupt { status, .. } => Some((event.console, status.0)),
            _ => None,
        };
        self.drain_events().filter_map(interrupt).collect()
    }

    pub(crate) fn statuses(&mut self, ms: u64) -> Vec<u8> {
        self.interrupts(ms).into_iter().map(|(_, status)| status).collect()
    }

    pub(crate) fn point(&mut self, x: u16, y: u16, switch: bool) {
        self.set_pen(0, Pen::at(x.into(), y.into(), switch));
    }

    pub(crate) fn tap(&mut self, keys: &[Key]) {
        keys.iter().for_each(|&key| self.key(0, key, KeyAction::Tap));
    }

    /// Taps keys, and gives each the three cycles that it can need.
    pub(crate) fn press(&mut self, keys: &[Key]) {
        self.tap(keys);
        self.wait(75 * keys.len() as u64);
    }

    pub(crate) fn type_in(&mut self, text: &str) {
        self.press(&text.chars().map(|character| Key::character(character).unwrap()).collect::<Vec<_>>());
    }

    pub(crate) fn cursors(&self) -> Vec<u16> {
        (0..0x8000).filter(|&address| self.has_cursor(address)).collect()
    }
}
