//! Running a buffer program ("Display Regeneration").
//!
//! At each step a display carries out what it has fetched and asks for more. The fetch overlaps the beam's movement and
//! takes its turn at the shared buffer; whichever ends later decides when the next step is due.

use beam::{Mark, Sink, Time, Wants};

use crate::buffer::{Buffer, next_even, offset};
use crate::deflection::Position;
use crate::display::{Condition, Display};
use crate::draw::Screen;
use crate::timing::{self, Cable};
use crate::{Absolute, Increment, Mode, Order, PenMode, SET_MODE, Sense, Size};

/// No picture lasts this long without passing its beginning: a buffer full of the longest vectors takes 0.83 s.
const LONGEST_PICTURE: Time = Time::SECOND;

/// What a display will do when it is next due.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Fetched {
    /// Only fetch: it has just been started.
    #[default]
    Nothing,
    Order(Order),
    Absolute(Absolute),
    Increment(Increment),
    Character,
    /// Data that no mode takes.
    Skipped,
    /// A pair with bad parity at this address.
    BadParity(u16),
    /// Go on from GSRT, the timer's period being over.
    Timer,
}

/// The parts of the 2840 that the displays share.
#[derive(Clone, Debug)]
pub(crate) struct Shared {
    pub(crate) buffer: Buffer,
    /// When the buffer has served every request so far.
    pub(crate) buffer_free: Time,
    pub(crate) cable: Cable,
}

impl Shared {
    /// Takes the next turn at the buffer, and returns when it begins.
    #[inline]
    pub(crate) fn access(&mut self, now: Time, duration: Time) -> Time {
        let granted = now.max(self.buffer_free);
        self.buffer_free = granted + duration;
        granted
    }
}

impl Display {
    /// Does what is due. `generator_users` is how many displays are in Character mode. An error stops regeneration.
    #[inline]
    pub(crate) fn step<S: Sink + ?Sized>(
        &mut self,
        shared: &mut Shared,
        generator_users: usize,
        screen: &mut Screen<'_, S>,
    ) -> Result<(), Condition> {
        let (now, address) = (self.due, self.fetched_from);
        if !matches!(self.fetched, Fetched::Nothing | Fetched::Timer) {
            if self.cycle.origin == Some(address) && !matches!(self.fetched, Fetched::Order(Order::Gsrt)) {
                self.begin_picture(now, screen);
            }
            screen.fetch(now, address);
        }
        let here = |bits| Condition { bits, address };
        match self.fetched {
            Fetched::Increment(data) => self.draw_increment(data, screen).map_err(here)?,
            Fetched::Absolute(data) => self.draw_absolute(data, screen).map_err(here)?,
            Fetched::Character => self.draw_character(shared, generator_users, screen).map_err(here)?,
            Fetched::Order(order) => {
                self.obey(order, &mut shared.buffer, screen)?;
                if order == Order::Gsrt {
                    return Ok(());
                }
            }
            Fetched::Timer => self.start_cycle(&shared.buffer, screen),
            Fetched::BadParity(address) => return Err(Condition { bits: Sense::DATA_CHECK, address }),
            Fetched::Nothing | Fetched::Skipped => {}
        }
        self.fetch(shared);
        Ok(())
    }

    /// [`Self::step`], for an incremental vector that is followed by another and can stop nothing. Tells whether it was one.
    #[inline(always)]
    pub(crate) fn plain_increment<S: Sink + ?Sized>(
        &mut self,
        shared: &mut Shared,
        screen: &mut Screen<'_, S>,
    ) -> bool {
        let Fetched::Increment(data) = self.fetched else { return false };
        let (now, address, next) = (self.due, self.address, shared.buffer.pair(self.address));
        let plain = self.running
            && matches!(self.mode, Mode::Graphic { vectors: true, .. })
            && next[0] != SET_MODE
            && self.cycle.origin != Some(self.fetched_from)
            && self.faults.output == Sense::NONE
            && !self.keys.wants_attention()
            && !screen.wants.has(Wants::ELEMENTS)
            && !screen.wants.has(Wants::DETAIL);
        if !plain || shared.buffer.parity_error(address, 2).is_some() || self.is_near_pen() {
            return false;
        }
        self.draw_unseen_increment(data, screen);
        (self.fetched, self.fetched_from) = (Fetched::Increment(Increment::decode(next)), address);
        self.address = offset(address, 2);
        self.await_data(shared, now, timing::DATA_ACCESS, shared.cable.incremental_fetch);
        true
    }

    /// Takes a turn at the buffer for data that reaches the 2250 `delay` after it was asked for.
    #[inline(always)]
    fn await_data(&mut self, shared: &mut Shared, now: Time, access: Time, delay: Time) {
        let granted = shared.access(now, access);
        self.requested += granted - now;
        self.due = (self.requested + delay).max(granted + access).max(self.beam_free);
    }

    #[inline]
    fn fetch(&mut self, shared: &mut Shared) {
        let (now, address, cable) = (self.due, self.address, shared.cable);
        let pair = |n: i16| shared.buffer.pair(offset(address, 2 * n));
        let [a, b] = pair(0);
        let (fetched, length, delay) = match self.mode {
            // The second character is already in the data register.
            Mode::Character { .. } if !address.is_multiple_of(2) => {
                (self.fetched_from, self.address) = (address, offset(address, 1));
                self.due = self.beam_free;
                return;
            }
            _ if a == SET_MODE => {
                let order = Order::from_parts(b, [pair(1), pair(2)].map(u16::from_be_bytes));
                (Fetched::Order(order), order.length(), None)
            }
            Mode::Graphic { incremental: true, .. } => {
                (Fetched::Increment(Increment::decode([a, b])), 2, Some(cable.incremental_fetch))
            }
            // The Y pair is checked for an order like any other.
            Mode::Graphic { .. } if pair(1)[0] != SET_MODE => {
                let [c, d] = pair(1);
                let data = Absolute::decode([a, b, c, d]);
                (Fetched::Absolute(data), 4, Some(cable.absolute_fetch(self.position.distance(Position::of(data)))))
            }
            Mode::Character { .. } => (Fetched::Character, 1, Some(Time::ZERO)),
            Mode::Graphic { .. } | Mode::None => (Fetched::Skipped, 2, None),
        };
        let pairs = length.div_ceil(2);
        self.fetched = fetched;
        if let Some(bad) = shared.buffer.parity_error(address, 2 * pairs) {
            self.fetched = Fetched::BadParity(bad);
            // An order whose first pair was sound has ended the mode.
            if a == SET_MODE && bad & !1 != address {
                self.mode = Mode::None;
            }
        }
        (self.fetched_from, self.address) = (address, offset(address, length.cast_signed()));

        if let Some(delay) = delay {
            return self.await_data(shared, now, timing::DATA_ACCESS * pairs.into(), delay);
        }
        // An order waits for the beam, and its time adds to the picture's, as the manual reckons it.
        let duration = timing::ORDER_ACCESS * pairs.into();
        let granted = shared.access(now, duration);
        self.requested += granted - now + duration;
        self.due = granted.max(self.beam_free) + duration;
    }

    /// Assumed: every order ends the mode before it. The manual says so of the no-ops and of transfers, and its Table 12
    /// enters Graphic mode again after each other order.
    fn obey<S: Sink + ?Sized>(
        &mut self,
        order: Order,
        buffer: &mut Buffer,
        screen: &mut Screen<'_, S>,
    ) -> Result<(), Condition> {
        let address = self.fetched_from;
        self.mode = mode_after(order);
        self.editor.area = self.address;
        match order {
            Order::Gsrt => self.wait_for_timer(screen),
            Order::Geos => return Err(Condition { bits: Sense::END_ORDER_SEQUENCE, address: self.address }),
            Order::Gdrd => self.pen.defer(),
            Order::Gesd => self.pen.mode = PenMode::Switch,
            Order::Gdpd => self.pen.mode = PenMode::Disabled,
            Order::Gensd => self.pen.enable_no_switch(),
            Order::Gpdi if self.pen.permit() => return Err(Condition { bits: Sense::LIGHT_PEN_DETECT, address }),
            Order::Gtdd(to) if self.pen.take_pending() => self.transfer_to(to),
            Order::Gtnd(to) if self.pen.no_detect() => self.transfer_to(to),
            Order::Gtru(to) => self.transfer_to(to),
            Order::Gmva(to, value) | Order::Gmvd(to, value) => buffer.write_pairs(to, &value.to_be_bytes()),
            Order::Gsxy(to) => {
                self.faults.on_input().map_err(|bits| Condition { bits, address })?;
                buffer.write_pairs(to, &Absolute { blanked: false, ..self.position_data() }.encode());
            }
            _ => {}
        }
        Ok(())
    }

    fn transfer_to(&mut self, address: u16) {
        self.address = next_even(address);
        // A loop with no GSRT that has left its starting address behind.
        if self.cycle.began.is_none_or(|began| self.due - began > LONGEST_PICTURE) {
            self.cycle.origin = Some(self.address);
        }
    }

    fn wait_for_timer<S: Sink + ?Sized>(&mut self, screen: &mut Screen<'_, S>) {
        if self.due < self.timer_expires && self.cycle.began.is_some() {
            screen.mark(self.due, Mark::Idle);
        }
        (self.fetched, self.due) = (Fetched::Timer, self.due.max(self.timer_expires));
    }

    fn start_cycle<S: Sink + ?Sized>(&mut self, buffer: &Buffer, screen: &mut Screen<'_, S>) {
        (self.timer_expires, self.requested) = (self.due + timing::REGENERATION, self.due);
        self.cycle.origin = None;
        self.begin_picture(self.due, screen);
        self.pen.start_cycle();
        self.interrogate_at_timer_order(buffer);
    }

    fn begin_picture<S: Sink + ?Sized>(&mut self, now: Time, screen: &mut Screen<'_, S>) {
        self.cycle.began = Some(now);
        screen.mark(now, Mark::Refresh);
    }
}

fn mode_after(order: Order) -> Mode {
    match order {
        Order::Gepm => Mode::Graphic { incremental: false, vectors: false },
        Order::Gevm => Mode::Graphic { incremental: false, vectors: true },
        Order::Gepi2 => Mode::Graphic { incremental: true, vectors: false },
        Order::Gevi2 => Mode::Graphic { incremental: true, vectors: true },
        Order::Gecf(size) | Order::Gecv(size) => Mode::Character { size, protected: false },
        Order::GecvSmall => Mode::Character { size: Size::Basic, protected: false },
        Order::Gecp(size) => Mode::Character { size, protected: true },
        _ => Mode::None,
    }
}
