//! The Primary Controller at work: one element, one memory access or one line of the raster at a step.

use beam::{Element, Kind, Level, Mark, Sink, Time, Wants};

use crate::direct::{ErrorCode, Source};
use crate::ebcdic::{self, NEW_LINE};
use crate::glyph::{Glyph, HEIGHT, LINE_PITCH, PITCH, WIDTH};
use crate::gun::GUN_RADIUS;
use crate::instruction::{Action, Character, Control, Instruction, Intensity, Long, Short, State, switches_repeat};
use crate::secondary::{self, REFRESH_PERIOD, SPACE_TIME, Tube, float};
use crate::system::Interrupts;
use crate::unit::{EDGE, Sighting, Unit};
use crate::{ADDRESS_SPACE, InterruptLevel, Memory, MemoryFault};

/// Assumed: what a memory access takes when there is no drawing to hide it. A Sigma 7's memory cycle is 0.85 µs.
const ACCESS_TIME: Time = Time::from_us(1);

type Result<T = ()> = std::result::Result<T, ErrorCode>;

impl From<MemoryFault> for ErrorCode {
    fn from(fault: MemoryFault) -> Self {
        match fault {
            MemoryFault::Nonexistent => Self::NonexistentMemory,
            MemoryFault::Parity => Self::Parity,
        }
    }
}

/// A unit, connected to all that it needs to run.
pub(crate) struct Primary<'a, M: ?Sized, S: ?Sized> {
    pub(crate) unit: &'a mut Unit,
    pub(crate) memory: &'a mut M,
    pub(crate) tube: Tube<'a, S>,
    pub(crate) interrupts: &'a mut Interrupts,
    pub(crate) end: Time,
    /// An interrupt brings the end forward.
    pub(crate) yields: bool,
}

impl<M: Memory + ?Sized, S: Sink + ?Sized> Primary<'_, M, S> {
    /// Takes every step that begins before `end`.
    pub(crate) fn run(&mut self) {
        loop {
            let time = self.unit.controller_due();
            if time >= self.end {
                return;
            }
            if self.unit.stopped.take().is_some() {
                self.mark(time, Mark::Stop);
                continue;
            }
            self.unit.busy_until = time;
            let gun = &self.unit.gun;
            if let Some(sighting) = self.unit.sighting {
                self.hit(sighting);
            } else if gun.scan_line.is_some() || gun.scan_due().is_some_and(|due| due <= time) {
                self.scan();
            } else if let Err(code) = self.execute() {
                self.fail(code);
            }
        }
    }

    /// The start of this step, until it spends its time.
    fn now(&self) -> Time {
        self.unit.busy_until
    }

    fn spend(&mut self, time: Time) {
        self.unit.busy_until += time;
    }

    fn mark(&mut self, time: Time, mark: Mark) {
        self.tube.sink.mark(self.unit.console, time, mark);
    }

    /// Call before setting a flag that interrupts: a level that is already pending is not triggered again.
    fn trigger(&mut self) {
        if !self.unit.is_pending(InterruptLevel::Pc) {
            self.interrupts.trigger(self.now(), self.unit.console, InterruptLevel::Pc);
            if self.yields {
                self.end = self.end.min(self.now() + Time::TICK);
            }
        }
    }

    /// Loads the Read Direct Buffer, unless it is kept for the program to read.
    ///
    /// Assumed: an error keeps it as a hit does, since its fields describe the error.
    fn load_buffer(&mut self, source: Source) {
        let status = &mut self.unit.registers.status;
        if !status.hit && status.error.is_none() {
            status.source = source;
        }
    }

    fn hit(&mut self, Sighting { source, began }: Sighting) {
        self.trigger();
        self.load_buffer(source);
        self.unit.registers.status.hit = true;
        self.unit.gun.hit(began);
        if matches!(source, Source::List { .. }) && !self.unit.scans_by_pulses_alone {
            self.unit.gun.await_frame();
        }
        let address = match source {
            Source::List { address, .. } => address,
            Source::Raster(_) => self.unit.registers.address,
        };
        self.mark(self.now(), Mark::PenHit(address));
        self.unit.go_idle(self.now());
    }

    fn fail(&mut self, code: ErrorCode) {
        self.trigger();
        if code == ErrorCode::Parity {
            let (format, loc) = match self.unit.registers.status.source {
                Source::List { format, loc, .. } => (format, loc),
                Source::Raster(_) => (0, 0),
            };
            self.load_buffer(Source::List { format, loc, address: self.unit.registers.address });
        }
        self.unit.registers.status.error = Some(code);
        self.unit.go_idle(self.now());
    }

    /// Assumed: the scan takes the beam between two elements, and leaves the registers alone. A list that was waiting
    /// for the pulse waits for the next, which gives the manual's 30 hits a second.
    fn scan(&mut self) {
        let (now, unit) = (self.now(), &mut *self.unit);
        if unit.gun.scan_line.is_none() {
            unit.registers.cycle = unit.registers.cycle.map(|_| now.next_pulse(REFRESH_PERIOD));
        }
        let line = unit.gun.scan(now);
        unit.sighting = line.hit.map(|xy| Sighting { source: Source::Raster(xy), began: now });
        let element = secondary::element(unit.console, Kind::Raster, unit.registers.address, now, line.path);
        self.tube.raster(&Element { level: Level::Dim, ..element }, line.duration);
        self.spend(line.duration);
    }

    fn allowed(&self, address: u32) -> Result<u32> {
        if address < self.unit.switches.lowest_address() { Err(ErrorCode::Boundary) } else { Ok(address) }
    }

    fn read(&self, address: u32) -> Result<u32> {
        Ok(self.memory.read(self.allowed(address)?)?)
    }

    #[inline]
    fn execute(&mut self) -> Result {
        let instruction = match self.unit.in_hand {
            Some(Instruction::Control(control)) => return self.follow(control),
            Some(instruction) => instruction,
            None => self.fetch()?,
        };
        match instruction {
            Instruction::Long(long) => self.long(long),
            Instruction::Short(short) => self.short(short),
            Instruction::Character(character) => self.random_character(character),
            Instruction::Tabular(codes) => self.tabular(codes),
            Instruction::Control(control) => self.control(control),
            Instruction::Null => self.control(Control::default()),
        }
    }

    fn fetch(&mut self) -> Result<Instruction> {
        let (now, address) = (self.now(), self.unit.registers.address);
        self.unit.registers.cycle = None;
        if self.unit.frames.begins(now) {
            self.unit.gun.frame_begins(now);
            self.mark(now, Mark::Refresh);
        }
        if self.tube.wants.has(Wants::DETAIL) {
            self.mark(now, Mark::Fetch(address));
        }
        let instruction = Instruction::decode(self.read(address)?, self.unit.registers.state);
        self.unit.in_hand = Some(instruction);
        Ok(instruction)
    }

    /// Assumed: ADR wraps from the top of its 17 bits to 0.
    fn go_to(&mut self, address: u32, state: State) {
        let registers = &mut self.unit.registers;
        (registers.address, registers.state, registers.loc) = (address % ADDRESS_SPACE, state, 0);
        self.unit.in_hand = None;
    }

    fn finish(&mut self, instruction: Instruction) {
        self.go_to(self.unit.registers.address + 1, instruction.next_state());
    }

    /// Goes on to the next of the `count` elements of `instruction`, or to the next word.
    fn next_element(&mut self, instruction: Instruction, count: usize) {
        self.unit.registers.loc += 1;
        if usize::from(self.unit.registers.loc) >= count {
            self.finish(instruction);
        }
    }

    fn control(&mut self, control: Control) -> Result {
        let next = (self.unit.registers.address + 1) % ADDRESS_SPACE;
        let target = match control.action {
            Action::None => next,
            _ if control.indirect => {
                self.unit.in_hand = Some(Instruction::Control(control));
                self.spend(ACCESS_TIME);
                return Ok(());
            }
            Action::Branch | Action::UnlistedBranch => {
                self.unit.frames.branch(control.address, self.now());
                control.address
            }
            Action::Call => {
                // Assumed: the stored word is a plain branch, and "current" means before the call's own S and M.
                let (size, intensity) = (Some(self.unit.registers.size), Some(self.unit.registers.intensity));
                let back = Control { size, intensity, ..Control::branch(next) };
                self.memory.write(self.allowed(control.address)?, back.encode())?;
                self.unit.frames.call(next);
                self.spend(ACCESS_TIME);
                control.address + 1
            }
        };
        self.spend(ACCESS_TIME);
        self.go_to(target, State::Normal);
        let registers = &mut self.unit.registers;
        registers.size = control.size.unwrap_or(registers.size);
        registers.intensity = control.intensity.unwrap_or(registers.intensity);
        if control.interrupt {
            self.trigger();
            self.unit.registers.status.program_interrupt = true;
        }
        if control.cycle {
            // The boundary is checked in the address register, and not only at the next fetch.
            self.allowed(self.unit.registers.address)?;
            self.unit.gun.frame_ends(self.now());
            self.unit.registers.cycle = Some((self.now() - Time::TICK).next_pulse(REFRESH_PERIOD));
            self.unit.frames.start(self.unit.registers.address);
            self.mark(self.now(), Mark::Idle);
        }
        Ok(())
    }

    /// One level of indirection. Assumed: an indirect word has IA and MA where Format 5 has them, and nothing else.
    fn follow(&mut self, control: Control) -> Result {
        let Control { indirect, address, .. } = Control::decode(self.read(control.address)?);
        self.control(Control { indirect, address, ..control })
    }

    /// Where the beam is.
    fn beam(&self) -> [i32; 2] {
        let [x, y] = self.unit.registers.xy;
        [x.min(EDGE), y]
    }

    fn target(&self, xy: [i32; 2], relative: bool) -> Result<[i32; 2]> {
        if relative { add(self.unit.registers.xy, xy) } else { Ok(xy) }
    }

    fn long(&mut self, long: Long) -> Result {
        let to = self.target(long.xy, long.relative)?;
        let registers = &mut self.unit.registers;
        (registers.vector, registers.short, registers.attributes) = (long.vector, long.short, long.attributes);
        self.point_or_vector(1, to);
        self.finish(Instruction::Long(long));
        Ok(())
    }

    /// Assumed: PV, SL, B and L stay as the Format 1 that began the repeat left them.
    #[inline]
    fn short(&mut self, short: Short) -> Result {
        let steps = short.steps();
        match steps.get(usize::from(self.unit.registers.loc)) {
            Some(&[dx, dy]) => {
                let to = self.target([dx.into(), dy.into()], true)?;
                self.unit.registers.attributes.intensify = short.intensify;
                self.point_or_vector(2, to);
            }
            None => self.spend(ACCESS_TIME),
        }
        self.next_element(Instruction::Short(short), steps.len());
        Ok(())
    }

    /// Sends the Secondary Controller an element that moves the beam to `to`. Returns it, and whether it is lit.
    #[inline]
    fn send(&mut self, format: u8, kind: Kind, to: [i32; 2]) -> (Element, bool) {
        let (now, from, registers) = (self.now(), self.beam(), &self.unit.registers);
        let (address, loc, attributes) = (registers.address, registers.loc, registers.attributes);
        let lit = attributes.intensify
            && self.unit.has_power()
            && registers.intensity != Intensity::Blanked
            && !(attributes.blink && secondary::blinks_out(now));
        let level = if registers.intensity == Intensity::Bright { Level::Bright } else { Level::Normal };
        self.unit.registers.xy = to;
        self.unit.frames.draw();
        self.load_buffer(Source::List { format, loc, address });
        (Element { level, ..secondary::element(self.unit.console, kind, address, now, [from, to]) }, lit)
    }

    fn gun_is_looking(&self) -> bool {
        self.unit.gun.is_looking(self.now()) && !self.unit.registers.attributes.inhibit
    }

    fn sight(&mut self, format: u8) {
        let source = Source::List { format, loc: self.unit.registers.loc, address: self.unit.registers.address };
        self.unit.sighting = Some(Sighting { source, began: self.now() });
    }

    /// Assumed: the SL bit alone chooses the generator, so a long vector with SL set is drawn in 6 µs, faintly.
    #[inline]
    fn point_or_vector(&mut self, format: u8, to: [i32; 2]) {
        let (vector, short) = (self.unit.registers.vector, self.unit.registers.short);
        let (element, lit) = self.send(format, if vector { Kind::Vector } else { Kind::Point }, to);
        let duration = if vector { secondary::vector_time(short) } else { secondary::point_time(element.from, to) };
        match (lit, vector) {
            (false, _) => self.tube.blanked(&element, duration),
            (true, true) => self.tube.vector(&element, short),
            (true, false) => self.tube.point(&element, duration),
        }
        let from = if vector { element.from } else { to };
        if lit && self.gun_is_looking() && self.unit.gun.pen.sees_line(GUN_RADIUS, float(from), float(to)) {
            self.sight(format);
        }
        self.spend(duration);
    }

    fn random_character(&mut self, character: Character) -> Result {
        let Character { code, attributes, xy } = character;
        let at = match code {
            NEW_LINE => new_line(add(self.beam(), xy)?)?,
            _ => self.target(xy, ebcdic::is_relative(code))?,
        };
        let glyph = self.glyph(code)?;
        self.unit.registers.attributes = attributes;
        self.character(3, code, glyph, at, secondary::positioning_time(self.beam(), at));
        self.finish(Instruction::Character(character));
        Ok(())
    }

    /// Assumed: a character may end beyond the right edge, and it is the next on that line that overflows. Table 1's
    /// average rate leaves no time for positioning.
    fn tabular(&mut self, codes: [u8; 4]) -> Result {
        let count = codes.iter().take_while(|&&code| !switches_repeat(code)).count();
        match codes[..count].get(usize::from(self.unit.registers.loc)) {
            Some(&code) => {
                let at = if code == NEW_LINE { new_line(self.beam())? } else { self.target([0, 0], true)? };
                let glyph = self.glyph(code)?;
                self.character(4, code, glyph, at, Time::ZERO);
            }
            None => self.spend(ACCESS_TIME),
        }
        self.next_element(Instruction::Tabular(codes), count);
        Ok(())
    }

    /// What the table has for `code`, unless that is one of the seven control codes.
    fn glyph(&self, code: u8) -> Result<Option<Glyph>> {
        match ebcdic::table_index(code) {
            _ if code == NEW_LINE || switches_repeat(code) => Ok(None),
            0 => Ok(None),
            index => Ok(Some(Glyph(self.read(self.unit.switches.lowest_address() + index as u32)?))),
        }
    }

    /// Takes the beam to `at` in `positioning`, and does there what `code` says.
    fn character(&mut self, format: u8, code: u8, glyph: Option<Glyph>, at: [i32; 2], positioning: Time) {
        let scale = self.unit.registers.size.scale();
        let (path, lit) = self.send(format, Kind::Char, at);
        if path.from != at {
            self.tube.blanked(&path, positioning);
        }
        if let Some(glyph) = glyph.filter(|glyph| lit && !glyph.is_blank()) {
            let element = Element { from: at, character: Some((code, scale as f32)), ..path };
            self.tube.character(&element, glyph, scale, positioning);
            let corner = [at[0] + WIDTH * scale, at[1] + HEIGHT * scale];
            if self.gun_is_looking() && self.unit.gun.pen.sees_box(GUN_RADIUS, float(at), float(corner)) {
                self.sight(format);
            }
        }
        self.spend(positioning);
        if !switches_repeat(code) {
            self.spend(glyph.map_or(SPACE_TIME, |glyph| secondary::character_time(glyph, scale)));
            self.unit.registers.xy[0] += if code == NEW_LINE { 0 } else { PITCH * scale };
        }
    }
}

#[inline]
fn add([x, y]: [i32; 2], [dx, dy]: [i32; 2]) -> Result<[i32; 2]> {
    let sum = [x + dx, y + dy];
    match ((0..=EDGE).contains(&sum[0]), (0..=EDGE).contains(&sum[1])) {
        (true, true) => Ok(sum),
        (false, true) => Err(ErrorCode::XOverflow),
        (true, false) => Err(ErrorCode::YOverflow),
        (false, false) => Err(ErrorCode::XYOverflow),
    }
}

fn new_line([_, y]: [i32; 2]) -> Result<[i32; 2]> {
    add([0, y], [0, -LINE_PITCH])
}
