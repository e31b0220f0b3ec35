use std::ops::BitOr;

use crate::{Element, Stroke, Time};

/// Something that a display does and that gives no light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// The picture begins again.
    Refresh,
    /// The picture is complete, and the display waits for its clock.
    Idle,
    /// The display was stopped, perhaps in the middle of the picture.
    Stop,
    /// The pen saw the light of the data at this address, and the hardware took notice.
    PenHit(u32),
    /// The display takes up the order or data at this address. Sent only for [`Wants::DETAIL`].
    Fetch(u32),
    /// The host's processor begins the instruction at this address. Sent only for [`Wants::INSTRUCTIONS`].
    Instruction(u32),
}

/// What a [`Sink`] cares about on one console, so that a device can skip making the rest. Combine with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Wants(u8);

impl Wants {
    /// Nothing but the marks that are always sent.
    pub const NOTHING: Self = Self(0);
    /// Lit strokes.
    pub const STROKES: Self = Self(1);
    /// Elements.
    pub const ELEMENTS: Self = Self(2);
    /// Blanked moves, as strokes of intensity 0, and [`Mark::Fetch`].
    pub const DETAIL: Self = Self(4);
    /// All of these.
    pub const ALL: Self = Self(7);
    /// [`Mark::Instruction`], which is not the display's doing. It goes to the first console that wants it.
    pub const INSTRUCTIONS: Self = Self(8);

    /// Whether all of `other` is wanted.
    #[inline]
    pub const fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Wants {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Receives what a device draws, in order of time for each console. What a sink wants never changes what the device does.
pub trait Sink {
    /// Asked once in each `run_until`. The device sends nothing that is not wanted.
    fn wants(&self, console: u8) -> Wants;

    /// The beam made a stroke.
    fn stroke(&mut self, _stroke: &Stroke) {}

    /// The display lit an element.
    fn element(&mut self, _element: &Element) {}

    /// The display passed a mark.
    fn mark(&mut self, _console: u8, _time: Time, _mark: Mark) {}
}

/// Two sinks at once, each given only what it wants.
impl<A: Sink + ?Sized, B: Sink + ?Sized> Sink for (&mut A, &mut B) {
    fn wants(&self, console: u8) -> Wants {
        self.0.wants(console) | self.1.wants(console)
    }

    fn stroke(&mut self, stroke: &Stroke) {
        let need = if stroke.intensity > 0.0 { Wants::STROKES } else { Wants::DETAIL };
        if self.0.wants(stroke.console).has(need) {
            self.0.stroke(stroke);
        }
        if self.1.wants(stroke.console).has(need) {
            self.1.stroke(stroke);
        }
    }

    fn element(&mut self, element: &Element) {
        if self.0.wants(element.console).has(Wants::ELEMENTS) {
            self.0.element(element);
        }
        if self.1.wants(element.console).has(Wants::ELEMENTS) {
            self.1.element(element);
        }
    }

    fn mark(&mut self, console: u8, time: Time, mark: Mark) {
        let need = match mark {
            Mark::Fetch(_) => Wants::DETAIL,
            Mark::Instruction(_) => Wants::INSTRUCTIONS,
            _ => Wants::NOTHING,
        };
        if self.0.wants(console).has(need) {
            self.0.mark(console, time, mark);
        }
        if self.1.wants(console).has(need) {
            self.1.mark(console, time, mark);
        }
    }
}

/// The sink for when nobody is looking.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dark;

impl Sink for Dark {
    fn wants(&self, _console: u8) -> Wants {
        Wants::NOTHING
    }
}

/// A sink that keeps what it is given, from every console.
#[derive(Clone, Debug, PartialEq)]
pub struct Capture {
    wants: Wants,
    /// The strokes so far.
    pub strokes: Vec<Stroke>,
    /// The elements so far.
    pub elements: Vec<Element>,
    /// The marks so far, each with its console and time.
    pub marks: Vec<(u8, Time, Mark)>,
}

impl Capture {
    /// An empty capture of what `wants` names.
    pub fn new(wants: Wants) -> Self {
        Self { wants, strokes: Vec::new(), elements: Vec::new(), marks: Vec::new() }
    }
}

/// Captures lit strokes and elements.
impl Default for Capture {
    fn default() -> Self {
        Self::new(Wants::STROKES | Wants::ELEMENTS)
    }
}

impl Sink for Capture {
    fn wants(&self, _console: u8) -> Wants {
        self.wants
    }

    fn stroke(&mut self, stroke: &Stroke) {
        self.strokes.push(*stroke);
    }

    fn element(&mut self, element: &Element) {
        self.elements.push(*element);
    }

    fn mark(&mut self, console: u8, time: Time, mark: Mark) {
        self.marks.push((console, time, mark));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Kind;

    #[test]
    fn each_of_a_pair_gets_only_what_it_wants() {
        let (mut lit, mut detail) = (Capture::new(Wants::STROKES), Capture::new(Wants::DETAIL));
        let (start, duration, from, to) = (Time::ZERO, Time::TICK, [0.0; 2], [1.0; 2]);
        let stroke = Stroke { console: 0, kind: Kind::Vector, address: 0, start, duration, from, to, intensity: 1.0 };
        let blanked = Stroke { intensity: 0.0, ..stroke };
        let mut both = (&mut lit, &mut detail);
        assert_eq!(both.wants(0), Wants::STROKES | Wants::DETAIL);
        both.stroke(&stroke);
        both.stroke(&blanked);
        both.mark(0, start, Mark::Refresh);
        both.mark(0, start, Mark::Fetch(2));
        assert_eq!((lit.strokes, lit.marks.len()), (vec![stroke], 1));
        assert_eq!((detail.strokes, detail.marks.len()), (vec![blanked], 2));
    }
}
