//! The SBAP 01 card: what each command does. Every check comes before the first change, but that PUT
//! clears its markers.

use std::ops::Range;

use crate::memory::{Memory, REGISTER_BYTES};
use crate::put::Put;
use crate::screen::{Entry, PROGRAM_PLACES, SYSTEM_LINE};
use crate::{Address, Area, Command, ErrorCode, Key, Operand, POSITIONS, Place, Screen, Space, Status};

/// The OPEN marker, with what OPEN found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Open {
    /// Of the communication area.
    pub(crate) address: usize,
    /// What it held when it was last found in order.
    pub(crate) area: Area,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Card {
    pub(crate) memory: Memory,
    pub(crate) screen: Screen,
    pub(crate) open: Option<Open>,
    pub(crate) cursor: Option<Place>,
    /// The last PUT, which keeps the markers after it has ended.
    put: Option<Put>,
}

impl Card {
    pub(crate) fn new(memory: Memory) -> Self {
        Self { memory, screen: Screen::new(), open: None, cursor: None, put: None }
    }

    pub(crate) fn status(&self) -> Status {
        self.put.as_ref().map(|put| put.status).unwrap_or_default()
    }

    pub(crate) fn execute(&mut self, bytes: &[u8], counter: u32) -> Result<(), ErrorCode> {
        let result = Command::decode(bytes).ok_or(ErrorCode::Ga).and_then(|command| self.carry_out(command, counter));
        self.screen.signal(self.open.is_some(), result.err());
        result
    }

    pub(crate) fn waiting_put(&self) -> Option<&Put> {
        self.put.as_ref().filter(|put| put.status.busy)
    }

    /// Gives a key to the waiting PUT.
    pub(crate) fn input(&mut self, key: Key, past_the_end: bool) {
        let Some(put) = &mut self.put else { return };
        put.key(key, &mut self.memory, &mut self.screen, past_the_end);
        let (cursor, ended) = (put.cursor(), !put.status.busy);
        self.cursor = Some(cursor);
        if ended {
            self.enter_cursor(Some(cursor));
        }
    }

    fn carry_out(&mut self, command: Command, counter: u32) -> Result<(), ErrorCode> {
        match command {
            Command::Open { area } => self.open(area),
            Command::Close => {
                self.open = None;
                self.set_cursor(None);
                self.screen.clear_all();
                Ok(())
            }
            Command::Bbs => {
                let area = self.area()?;
                self.bring(area, 0..area.size(), counter);
                Ok(())
            }
            Command::Bcz { line } => {
                let area = self.area()?;
                let offset = self.image_offset(area, line, Operand::Direct(area.first.position.into()))?;
                self.bring_line(area, offset, counter);
                Ok(())
            }
            Command::Sec { line, position } => {
                let area = self.area()?;
                let offset = self.image_offset(area, line, position)?;
                self.bring_line(area, offset, counter);
                self.set_cursor(Some(area.place(offset)));
                Ok(())
            }
            Command::Dis { line, position, length, field } => {
                self.checked_area()?;
                let places = self.places(line, position, length)?;
                let text = self.memory.read(field.space, self.memory.value(field.byte)?, places.len())?;
                for (place, &code) in places.into_iter().zip(text) {
                    self.screen.overlay(place, Some(Entry::text(code, counter)));
                }
                Ok(())
            }
            Command::Del { line, position, length } => {
                self.area()?;
                for place in self.places(line, position, length)? {
                    self.screen.overlay(place, None);
                }
                Ok(())
            }
            Command::Put { capacity, field } => self.put(capacity, field, counter),
            // The waiting is the basic machine's.
            Command::Wid => self.area().map(drop),
        }
    }

    fn open(&mut self, register: Operand) -> Result<(), ErrorCode> {
        let address = self.memory.value(register)? * REGISTER_BYTES;
        self.open = Some(Open { address, area: Area::read(&self.memory, address)? });
        self.set_cursor(None);
        self.screen.clear_all();
        Ok(())
    }

    fn put(&mut self, capacity: Operand, field: Address, counter: u32) -> Result<(), ErrorCode> {
        if let Some(Put { status, .. }) = &mut self.put {
            (status.marker1, status.marker2, status.marker3) = (false, status.marker2 && status.busy, false);
        }
        let Open { address: area_address, area } = self.checked_area()?;
        let (capacity, address) = (self.memory.value(capacity)?, self.memory.value(field.byte)?);
        self.memory.read(field.space, address, 1)?;
        let start = if address == 0 {
            let cursor = self.memory.read(Space::Data, area_address + Area::CURSOR, 2)?;
            area.offset(cursor[0].into(), cursor[1].into())
        } else {
            address.checked_sub(area.image.into()).filter(|&offset| offset < area.size())
        };
        // Assumed: a capacity is too big if the whole image memory is smaller. One that only runs past its end is what
        // marker 2 is for.
        let start = start.filter(|_| capacity <= area.size()).ok_or(ErrorCode::Dm)?;
        self.set_cursor(Some(area.place(start)));
        self.put = Some(Put::new(area, field.space, start, capacity, counter));
        Ok(())
    }

    /// The communication area as it is now, so that a program can move or scroll its window.
    ///
    /// Assumed: if it has been spoilt since OPEN, a command that has no error code for that keeps to the last good one.
    fn area(&mut self) -> Result<Area, ErrorCode> {
        let open = self.open.as_mut().ok_or(ErrorCode::Do)?;
        open.area = Area::read(&self.memory, open.address).unwrap_or(open.area);
        Ok(open.area)
    }

    /// The same for DIS, whose GJ includes "CA wrongly assigned".
    ///
    /// Assumed: so does PUT's, since PUT writes where the area says.
    fn checked_area(&mut self) -> Result<Open, ErrorCode> {
        let open = self.open.as_mut().ok_or(ErrorCode::Do)?;
        open.area = Area::read(&self.memory, open.address).map_err(|_| ErrorCode::Gj)?;
        Ok(*open)
    }

    /// Which byte of the image memory SEC or BCZ names.
    ///
    /// Assumed: a register outside the user area gives DM here, since these two have no GJ.
    fn image_offset(&self, area: Area, line: Operand, position: Operand) -> Result<usize, ErrorCode> {
        let value = |operand| self.memory.value(operand).map_err(|_| ErrorCode::Dm);
        area.offset(value(line)?, value(position)?).ok_or(ErrorCode::Dm)
    }

    /// The places of DIS's or DEL's field, which goes on at the same position on each further line.
    ///
    /// Assumed: the garbled formula for the greatest length counts these places, down to the system line's 17th.
    fn places(&self, line: Operand, position: Operand, length: Operand) -> Result<Vec<Place>, ErrorCode> {
        let (first_line, first) = (self.memory.value(line)?, self.memory.value(position)?);
        let length = self.memory.value(length)?;
        let last = |line| if line == SYSTEM_LINE { PROGRAM_PLACES } else { POSITIONS };
        if !(1..=SYSTEM_LINE).contains(&first_line) || !(1..=last(first_line)).contains(&first) {
            return Err(ErrorCode::Dm);
        }
        let line_places = |line| (first..=last(line)).map(move |position| Place::new(line as u8, position as u8));
        let places: Vec<_> = (first_line..=SYSTEM_LINE).flat_map(line_places).take(length).collect();
        if places.len() == length { Ok(places) } else { Err(ErrorCode::Dm) }
    }

    fn bring_line(&mut self, area: Area, offset: usize, counter: u32) {
        let start = offset - offset % area.width();
        self.bring(area, start..start + area.width(), counter);
    }

    /// Copies from the image memory to the main memory.
    fn bring(&mut self, area: Area, offsets: Range<usize>, counter: u32) {
        let image = &self.memory.all(Space::Data)[area.image.into()..];
        for offset in offsets {
            self.screen.write(area.place(offset), Entry::text(image[offset], counter));
        }
    }

    /// Assumed: a real program could give no command before its PUT had ended. A host that does has the command carried
    /// out at once, and if that takes the cursor (OPEN, CLOSE, SEC or PUT) the waiting PUT is abandoned.
    fn set_cursor(&mut self, cursor: Option<Place>) {
        if let Some(put) = &mut self.put {
            put.status.busy = false;
        }
        self.cursor = cursor;
        self.enter_cursor(cursor);
    }

    /// Enters the cursor in the communication area.
    fn enter_cursor(&mut self, cursor: Option<Place>) {
        if let Some(open) = self.open {
            let bytes = cursor.map_or([0, 0], |place| [place.line, place.position]);
            self.memory.all_mut(Space::Data)[open.address + Area::CURSOR..][..2].copy_from_slice(&bytes);
        }
    }
}
