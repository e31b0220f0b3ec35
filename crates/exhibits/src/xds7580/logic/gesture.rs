//! What the gun does. A program cannot read the trigger: it knows of a press from the first hit, of a drag from the
//! raster's later ones, and of the release from their stopping.

use beam::Time;
use machine::Revision;

use super::circuit::{Kind, MOST_PARTS, PIN_REACH, Part, Pin};
use super::picture::{MENU_TOP, tool_at};
use super::{Designer, Tool};
use crate::xds7580::monitor::Hit;
use crate::xds7580::{Point, passes, plus, reach};

/// While the trigger is held, hits are at most three clock periods apart.
const SILENCE: Time = Time::from_ms(55);
/// A moving gun can slip between two lines of the raster, and miss a scan.
const SILENCE_IN_DRAG: Time = Time::from_ms(100);
/// The gun must go further than this for a press to become a drag.
const SLACK: i32 = 20;
/// From a part's middle, to where its pins take over from its body, and to the edge of what counts as a shot at it.
const BODY: i32 = 36;
const EXTENT: Point = [PIN_REACH + 14, 40];
const WIRE_TOLERANCE: i32 = 10;
/// How far from a pin's tip a shot at nothing else may land. On a phone, that makes the pin as wide as a finger.
const FINGER: i32 = 104;

/// What follows the gun.
#[derive(Clone, Copy)]
enum Grip {
    Nothing,
    /// The chosen part, which is still in the menu.
    Menu,
    /// A part whose middle is at `offset` from the gun.
    Part {
        part: usize,
        offset: Point,
        remembered: bool,
    },
    Wire,
}

/// One press of the trigger.
#[derive(Clone, Copy)]
pub(super) struct Gesture {
    grip: Grip,
    began_at: Point,
    /// Where the gun is, once it has moved.
    pub dragged_to: Option<Point>,
    last_hit: Time,
}

impl Gesture {
    pub(super) fn let_go(&mut self) {
        self.grip = Grip::Nothing;
    }
}

impl Designer {
    pub(super) fn follow(&mut self, hit: Hit, now: Time) {
        self.notice_release(now);
        let mut gesture = match self.gesture {
            Some(gesture) => gesture,
            None => Gesture { grip: self.press(hit.at), began_at: hit.at, dragged_to: None, last_hit: now },
        };
        if hit.by_raster && (gesture.dragged_to.is_some() || reach(gesture.began_at, hit.at) > SLACK) {
            gesture.grip = self.drag(gesture.grip, hit.at);
            gesture.dragged_to = Some(hit.at);
        }
        self.gesture = Some(Gesture { last_hit: now, ..gesture });
    }

    pub(super) fn notice_release(&mut self, now: Time) {
        let is_over = |gesture: &mut Gesture| {
            now - gesture.last_hit > if gesture.dragged_to.is_some() { SILENCE_IN_DRAG } else { SILENCE }
        };
        if let Some(Gesture { grip: Grip::Wire, dragged_to: Some(at), .. }) = self.gesture.take_if(is_over) {
            self.end_wire(at);
        }
    }

    fn part_at(&self, at: Point) -> Option<usize> {
        let parts = self.circuit.parts.iter().enumerate();
        let near = parts.filter(|(_, part)| (0..2).all(|axis| (part.at[axis] - at[axis]).abs() <= EXTENT[axis]));
        near.min_by_key(|(_, part)| reach(part.at, at)).map(|(index, _)| index)
    }

    fn nearest_pin(&self, part: usize, at: Point, input: bool) -> Option<Pin> {
        let pins = self.circuit.pins(part).filter(|pin| pin.input.is_some() == input);
        pins.min_by_key(|&pin| (self.circuit.tip(pin)[1] - at[1]).abs())
    }

    /// The nearest pin that a finger at `at` may have meant, of those that are `wanted`.
    fn pin_near(&self, at: Point, wanted: impl Fn(Pin) -> bool) -> Option<Pin> {
        let pins = (0..self.circuit.parts.len()).flat_map(|part| self.circuit.pins(part));
        let near = pins.filter(|&pin| wanted(pin) && reach(self.circuit.tip(pin), at) <= FINGER);
        let square = |pin: &Pin| (0..2).map(|axis| (self.circuit.tip(*pin)[axis] - at[axis]).pow(2)).sum::<i32>();
        near.min_by_key(square).filter(|_| self.revision >= Revision::FORGIVING)
    }

    /// The driver and the load of the wire at `at`.
    fn wire_at(&self, at: Point) -> Option<(Pin, Pin)> {
        let within = |radius| self.wires.iter().find(|wire| passes(&wire.points, at, radius));
        (1..=WIRE_TOLERANCE).find_map(within).map(|wire| (Pin { part: wire.driver, input: None }, wire.to))
    }

    fn press(&mut self, at: Point) -> Grip {
        (self.notice, self.selected) = (None, None);
        if at[1] < MENU_TOP {
            let tool = tool_at(at[0]);
            self.tool = Some(tool).filter(|_| tool != Tool::Erase || self.tool != Some(tool));
            self.loose_end = None;
            return Grip::Menu;
        }
        if self.loose_end.is_some() {
            self.end_wire(at);
            return Grip::Nothing;
        }
        match (self.tool, self.part_at(at), self.wire_at(at)) {
            (Some(Tool::Erase), Some(part), _) if (self.circuit.parts[part].at[0] - at[0]).abs() <= PIN_REACH => {
                self.erase(part);
            }
            (Some(Tool::Erase), _, Some((_, Pin { part, input: Some(input) }))) => {
                self.edit(|circuit| circuit.parts[part].inputs[input] = None);
            }
            (Some(Tool::Place(kind)), None, _) => return self.place(kind, at),
            (_, Some(part), _) => return self.press_part(part, at),
            (None, None, Some((driver, _))) => {
                self.loose_end = Some(driver);
                return Grip::Wire;
            }
            (None, None, None) => {
                self.loose_end = self.pin_near(at, |_| true);
                return if self.loose_end.is_some() { Grip::Wire } else { Grip::Nothing };
            }
            _ => self.tool = None,
        }
        Grip::Nothing
    }

    fn press_part(&mut self, part: usize, at: Point) -> Grip {
        let middle = self.circuit.parts[part].at;
        let offset = [middle[0] - at[0], middle[1] - at[1]];
        self.tool = None;
        self.loose_end = self.nearest_pin(part, at, offset[0] > 0).filter(|_| offset[0].abs() > BODY);
        if self.loose_end.is_some() {
            return Grip::Wire;
        }
        self.selected = Some(part);
        self.throw_switch(part);
        Grip::Part { part, offset, remembered: false }
    }

    fn throw_switch(&mut self, part: usize) {
        let part = &mut self.circuit.parts[part];
        part.high ^= part.kind == Kind::Switch;
    }

    fn place(&mut self, kind: Kind, at: Point) -> Grip {
        let part = self.circuit.parts.len();
        self.tool = None;
        let Some(place) = self.circuit.room_near(at, None).filter(|_| part < MOST_PARTS) else {
            self.notice = Some("THE SHEET IS FULL");
            return Grip::Nothing;
        };
        self.edit(|circuit| circuit.parts.push(Part::new(kind, place)));
        self.selected = Some(part);
        Grip::Part { part, offset: [0, 0], remembered: true }
    }

    fn drag(&mut self, grip: Grip, at: Point) -> Grip {
        match (grip, self.tool) {
            (Grip::Menu, Some(Tool::Place(kind))) if at[1] >= MENU_TOP => self.place(kind, at),
            (Grip::Part { part, offset, remembered }, _) => {
                if !remembered {
                    // The press was meant to pick the switch up, not to throw it.
                    self.throw_switch(part);
                    self.remember();
                }
                let place = self.circuit.room_near(plus(at, offset), Some(part));
                if let Some(place) = place.filter(|&place| place != self.circuit.parts[part].at) {
                    self.circuit.parts[part].at = place;
                    self.reroute();
                }
                Grip::Part { part, offset, remembered: true }
            }
            _ => grip,
        }
    }

    /// Joins the loose end to the part at `at`, or an input to the wire there; or drops it.
    fn end_wire(&mut self, at: Point) {
        let Some(first) = self.loose_end.take() else { return };
        let wants_input = first.input.is_none();
        let second = match self.part_at(at) {
            // A second shot at the same pin calls the wire off.
            Some(part) if part == first.part && (at[0] > self.circuit.parts[part].at[0]) == wants_input => return,
            Some(part) => self.nearest_pin(part, at, wants_input),
            None => {
                match (self.wire_at(at), self.pin_near(at, |pin| pin == first || pin.input.is_some() == wants_input)) {
                    (Some((driver, _)), _) if !wants_input => Some(driver),
                    (_, Some(pin)) if pin != first => Some(pin),
                    (Some(_), None) => None,
                    _ => return,
                }
            }
        };
        match second {
            Some(second) => self.edit(|circuit| circuit.connect(first, second)),
            None => self.notice = Some("A WIRE JOINS AN OUTPUT TO AN INPUT"),
        }
    }
}
