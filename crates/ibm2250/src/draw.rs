//! Points, vectors and characters: the beam's strokes, and what the pen sees of them.

use std::sync::LazyLock;

use beam::{Element, Kind, Level, Mark, Sink, Stroke, Time, Wants};

use crate::charset::{NEW_LINE, NULL};
use crate::deflection::Position;
use crate::display::Display;
use crate::regeneration::Shared;
use crate::{Absolute, Increment, Mode, PEN_RADIUS, Sense, Size, font, timing};

/// The light for each raster unit of line, as time at an intensity of 1: what a full-screen vector gets.
///
/// Assumed: the dynamic intensity controls are well adjusted, so that the beam current follows the beam's speed.
const LIGHT_PER_UNIT: Time = Time::from_ns(100);
/// A point is given the light of this much line, which makes it a little brighter than a line.
const POINT_LENGTH: f32 = 3.0;

type Line = [[f32; 2]; 2];

#[inline(always)]
fn intensity([dx, dy]: [f32; 2], duration: Time) -> f32 {
    let length = if [dx, dy] == [0.0; 2] { POINT_LENGTH } else { (dx * dx + dy * dy).sqrt() };
    length * LIGHT_PER_UNIT.ticks() as f32 / duration.ticks() as u32 as f32
}

/// The times and the light of an incremental vector.
struct ShortVector {
    moving: Time,
    /// With the settling after it.
    busy: Time,
    intensity: f32,
}

/// By the sizes of the two increments. Working them out for each vector takes a third of a full screen's time.
static SHORT_VECTORS: LazyLock<Vec<[ShortVector; 65]>> = LazyLock::new(|| {
    let vector = |dx: u16, dy: u16| {
        let moving = timing::positioning(dx.max(dy));
        let intensity = intensity([dx.into(), dy.into()], moving);
        ShortVector { moving, busy: moving + timing::settling(dx.max(dy)), intensity }
    };
    (0..=64).map(|dx| std::array::from_fn(|dy| vector(dx, dy as u16))).collect()
});

/// One display's way to the sink.
pub(crate) struct Screen<'a, S: ?Sized> {
    pub(crate) sink: &'a mut S,
    pub(crate) wants: Wants,
    pub(crate) console: u8,
}

impl<S: Sink + ?Sized> Screen<'_, S> {
    pub(crate) fn mark(&mut self, time: Time, mark: Mark) {
        self.sink.mark(self.console, time, mark);
    }

    #[inline]
    pub(crate) fn fetch(&mut self, time: Time, address: u16) {
        if self.wants.has(Wants::DETAIL) {
            self.mark(time, Mark::Fetch(address.into()));
        }
    }

    #[inline(always)]
    fn stroke(&mut self, kind: Kind, address: u16, (start, duration): (Time, Time), [from, to]: Line, lit: bool) {
        if !self.wants.has(if lit { Wants::STROKES } else { Wants::DETAIL }) {
            return;
        }
        let intensity = if lit { intensity([to[0] - from[0], to[1] - from[1]], duration) } else { 0.0 };
        let (console, address) = (self.console, address.into());
        self.sink.stroke(&Stroke { console, kind, address, start, duration, from, to, intensity });
    }

    #[inline(always)]
    fn element(&mut self, kind: Kind, address: u16, start: Time, ends: [Position; 2], character: Option<(u8, f32)>) {
        if self.wants.has(Wants::ELEMENTS) {
            let [from, to] = ends.map(|end| end.registers().map(i32::from));
            let (console, address, level) = (self.console, address.into(), Level::Normal);
            self.sink.element(&Element { console, kind, address, start, from, to, level, character });
        }
    }
}

impl Display {
    #[inline]
    pub(crate) fn draw_increment<S: Sink + ?Sized>(
        &mut self,
        data: Increment,
        screen: &mut Screen<'_, S>,
    ) -> Result<(), Sense> {
        self.deflect(self.position.plus(data), data.blanked, self.position.on_grid(), screen)
    }

    /// Whether the pen might detect an increment from here.
    #[inline(always)]
    pub(crate) fn is_near_pen(&self) -> bool {
        const REACH: f32 = 64.0 + PEN_RADIUS;
        let [x, y] = self.position.on_screen();
        let near = |[pen_x, pen_y]: [f32; 2]| ((x - pen_x).abs() <= REACH) & ((y - pen_y).abs() <= REACH);
        self.pen.is_enabled() && (self.pen.hand.position.is_some_and(near) || !self.position.on_grid())
    }

    /// An incremental vector that the pen cannot see, for a sink that wants at most its stroke.
    #[inline(always)]
    pub(crate) fn draw_unseen_increment<S: Sink + ?Sized>(&mut self, data: Increment, screen: &mut Screen<'_, S>) {
        let (start, from, to) = (self.due, self.position, self.position.plus(data));
        if !self.lights(to, data.blanked, from.on_grid()) {
            return self.move_beam(to, data.blanked, false, screen);
        }
        let ShortVector { moving: duration, busy, intensity } =
            SHORT_VECTORS[usize::from(data.dx.unsigned_abs())][usize::from(data.dy.unsigned_abs())];
        (self.position, self.blanked, self.requested, self.beam_free) = (to, false, start, start + busy);
        if screen.wants.has(Wants::STROKES) {
            let (console, kind, address) = (screen.console, Kind::Vector, self.fetched_from.into());
            let (from, to) = (from.on_screen(), to.on_screen());
            screen.sink.stroke(&Stroke { console, kind, address, start, duration, from, to, intensity });
        }
    }

    /// Absolute data ends the blanking of a beam that has left the grid: a vector starts at the wrap-around position.
    #[inline]
    pub(crate) fn draw_absolute<S: Sink + ?Sized>(
        &mut self,
        data: Absolute,
        screen: &mut Screen<'_, S>,
    ) -> Result<(), Sense> {
        self.deflect(Position::of(data), data.blanked, true, screen)
    }

    #[inline(always)]
    fn deflect<S: Sink + ?Sized>(
        &mut self,
        to: Position,
        blanked: bool,
        from_grid: bool,
        screen: &mut Screen<'_, S>,
    ) -> Result<(), Sense> {
        self.faults.on_output()?;
        let (lit, tail) = (self.lights(to, blanked, from_grid), if self.draws_vectors() { self.position } else { to });
        let seen =
            lit && self.pen.is_enabled() && self.pen.hand.sees_line(PEN_RADIUS, tail.on_screen(), to.on_screen());
        let outcome = if seen { self.detect(screen) } else { Ok(()) };
        self.move_beam(to, blanked, lit, screen);
        outcome
    }

    #[inline(always)]
    fn draws_vectors(&self) -> bool {
        matches!(self.mode, Mode::Graphic { vectors: true, .. })
    }

    #[inline(always)]
    fn lights(&self, to: Position, blanked: bool, from_grid: bool) -> bool {
        !blanked & to.on_grid() & (from_grid | !self.draws_vectors()) & (self.due >= self.warm_at)
    }

    #[inline(always)]
    fn move_beam<S: Sink + ?Sized>(&mut self, to: Position, blanked: bool, lit: bool, screen: &mut Screen<'_, S>) {
        let (now, address, from, vector) = (self.due, self.fetched_from, self.position, self.draws_vectors());
        let distance = from.distance(to);
        let moving = timing::positioning(distance);
        (self.position, self.blanked, self.requested) = (to, blanked, now);
        self.beam_free = now + (moving + timing::settling(distance));

        let (kind, tail) = if vector { (Kind::Vector, from) } else { (Kind::Point, to) };
        if lit {
            screen.element(kind, address, now, [tail, to], None);
        }
        screen.stroke(kind, address, (now, moving), [from.on_screen(), to.on_screen()], lit && vector);
        if lit && !vector {
            screen.stroke(kind, address, (now + moving, timing::POINT), [to.on_screen(); 2], true);
        }
        if !blanked && !vector {
            self.beam_free += timing::POINT;
        }
    }

    pub(crate) fn draw_character<S: Sink + ?Sized>(
        &mut self,
        shared: &mut Shared,
        generator_users: usize,
        screen: &mut Screen<'_, S>,
    ) -> Result<(), Sense> {
        let Mode::Character { size, protected } = self.mode else { return Ok(()) };
        let (now, address, centre) = (self.due, self.fetched_from, self.position);
        self.faults.on_output()?;
        self.edit(&mut shared.buffer, address, protected)?;

        let code = shared.buffer.byte(address);
        let (glyph, cursor, next) = match code {
            NULL => (&[][..], false, centre),
            NEW_LINE => (&[][..], false, centre.next_line(size)),
            _ => (font::glyph(code), shared.buffer.has_cursor(address), centre.next_character(size)),
        };
        let visible = centre.on_grid() && now >= self.warm_at;
        let seen = visible && self.pen.is_enabled() && self.pen_sees_character(size, !glyph.is_empty(), cursor);
        let outcome = if seen { self.detect(screen) } else { Ok(()) };

        let each = timing::character_stroke(size, generator_users);
        let cursor_time = now + each * glyph.len().max(1) as u64;
        if visible && !glyph.is_empty() {
            screen.element(Kind::Char, address, now, [centre; 2], Some((code, size.scale())));
            for (n, stroke) in (0..).zip(glyph) {
                let line = [stroke.from, stroke.to].map(|point| place(centre, size, point));
                screen.stroke(Kind::Char, address, (now + each * n, each), line, stroke.lit);
            }
        }
        if visible && cursor {
            let line = font::CURSOR.map(|point| place(centre, size, point));
            screen.element(Kind::Cursor, address, cursor_time, [centre; 2], None);
            screen.stroke(Kind::Cursor, address, (cursor_time, each), line, true);
        }
        let (formed, spacing) = (cursor_time + each * cursor.into(), timing::positioning(centre.distance(next)));
        screen.stroke(Kind::Char, address, (formed, spacing), [centre.on_screen(), next.on_screen()], false);
        (self.position, self.blanked, self.requested) = (next, false, now);
        self.beam_free = formed + spacing + shared.cable.character_delay;
        outcome
    }

    /// The cursor's light counts as its character's.
    fn pen_sees_character(&self, size: Size, has_strokes: bool, has_cursor: bool) -> bool {
        let at = |point| place(self.position, size, point);
        let ([width, height], pen) = (font::HALF_SIZE, self.pen.hand);
        (has_strokes && pen.sees_box(PEN_RADIUS, at([-width, -height]), at([width, height])))
            || (has_cursor && pen.sees_line(PEN_RADIUS, at(font::CURSOR[0]), at(font::CURSOR[1])))
    }

    fn detect<S: Sink + ?Sized>(&mut self, screen: &mut Screen<'_, S>) -> Result<(), Sense> {
        screen.mark(self.due, Mark::PenHit(self.fetched_from.into()));
        if self.pen.detect() { Err(Sense::LIGHT_PEN_DETECT) } else { Ok(()) }
    }
}

/// Where a point of the character grid falls on the screen.
#[inline]
fn place(centre: Position, size: Size, [x, y]: [f32; 2]) -> [f32; 2] {
    let [centre_x, centre_y] = centre.on_screen();
    [centre_x + x * size.scale(), centre_y + y * size.scale()]
}
