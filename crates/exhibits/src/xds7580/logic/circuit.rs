//! Parts, their connections, and how signals pass through them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use xds7580::ebcdic;

use crate::xds7580::{Point, plus};

/// Parts and wires keep to a grid of this pitch.
pub(super) const GRID: i32 = 16;
pub(super) const MOST_PARTS: usize = 40;
pub(super) const LONGEST_NAME: usize = 6;
/// From a part's middle to the ends of its pins.
pub(super) const PIN_REACH: i32 = 4 * GRID;
/// The corners of the area where a part's middle may be.
const PLACES: [Point; 2] = [[5 * GRID, 13 * GRID], [59 * GRID, 55 * GRID]];
/// Parts are at least this far apart along one axis.
const CLEARANCE: Point = [9 * GRID, 6 * GRID];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase", rename = "PartKind")]
pub(super) enum Kind {
    Switch,
    Clock,
    And,
    Or,
    Not,
    Nand,
    Nor,
    Xor,
    /// A toggle flip-flop, which changes when its input falls.
    Flip,
    Lamp,
}

impl Kind {
    pub(super) fn inputs(self) -> usize {
        match self {
            Self::Switch | Self::Clock => 0,
            Self::Not | Self::Flip | Self::Lamp => 1,
            _ => 2,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(super) struct Part {
    pub kind: Kind,
    pub at: Point,
    #[serde(default)]
    pub name: String,
    /// The part that drives each input. An open input is low.
    #[serde(default)]
    pub inputs: Vec<Option<usize>>,
    #[serde(default)]
    pub high: bool,
    /// A flip-flop's input, as it last saw it.
    #[serde(skip)]
    armed: bool,
}

impl Part {
    pub(super) fn new(kind: Kind, at: Point) -> Self {
        Self { kind, at, name: String::new(), inputs: vec![None; kind.inputs()], high: false, armed: false }
    }
}

/// A part's output, or one of its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pin {
    pub part: usize,
    pub input: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(super) struct Circuit {
    #[serde(default)]
    pub title: String,
    pub parts: Vec<Part>,
}

impl Circuit {
    pub(super) fn pins(&self, part: usize) -> impl Iterator<Item = Pin> + use<> {
        let kind = self.parts[part].kind;
        let output = (kind != Kind::Lamp).then_some(None);
        (0..kind.inputs()).map(Some).chain(output).map(move |input| Pin { part, input })
    }

    /// The outer end of `pin`.
    pub(super) fn tip(&self, pin: Pin) -> Point {
        let part = &self.parts[pin.part];
        let offset = match pin.input {
            None => [PIN_REACH, 0],
            Some(_) if part.inputs.len() == 1 => [-PIN_REACH, 0],
            Some(input) => [-PIN_REACH, if input == 0 { GRID } else { -GRID }],
        };
        plus(part.at, offset)
    }

    pub(super) fn is_high(&self, Pin { part, input }: Pin) -> bool {
        let driver = input.map_or(Some(part), |input| self.parts[part].inputs.get(input).copied().flatten());
        driver.is_some_and(|driver| self.parts[driver].high)
    }

    /// Whether there is room at `at`, with `moving` out of the way.
    pub(super) fn has_room(&self, at: Point, moving: Option<usize>) -> bool {
        let on_sheet = |axis: usize| (PLACES[0][axis]..=PLACES[1][axis]).contains(&at[axis]) && at[axis] % GRID == 0;
        let clear = |part: &Part| (0..2).any(|axis| part.at[axis].abs_diff(at[axis]) >= CLEARANCE[axis] as u32);
        (0..2).all(on_sheet)
            && (self.parts.iter().enumerate()).all(|(index, part)| Some(index) == moving || clear(part))
    }

    /// The place nearest to `at` that has room.
    pub(super) fn room_near(&self, at: Point, moving: Option<usize>) -> Option<Point> {
        let along = |axis: usize| (PLACES[0][axis]..=PLACES[1][axis]).step_by(GRID as usize);
        let places = along(0).flat_map(|x| along(1).map(move |y| [x, y]));
        places
            .filter(|&place| self.has_room(place, moving))
            .min_by_key(|[x, y]| (x - at[0]).pow(2) + (y - at[1]).pow(2))
    }

    /// Joins an output and an input, given in either order.
    pub(super) fn connect(&mut self, a: Pin, b: Pin) {
        for (from, to) in [(a, b), (b, a)] {
            if let (None, Some(input)) = (from.input, to.input) {
                self.parts[to.part].inputs[input] = Some(from.part);
            }
        }
    }

    pub(super) fn remove(&mut self, index: usize) {
        self.parts.remove(index);
        for input in self.parts.iter_mut().flat_map(|part| &mut part.inputs) {
            *input = input.filter(|&driver| driver != index).map(|driver| driver - usize::from(driver > index));
        }
    }

    /// What the inputs of a part ask of its output.
    fn demand(&self, part: usize) -> bool {
        let [a, b] = [0, 1].map(|input| self.is_high(Pin { part, input: Some(input) }));
        let Part { kind, high, armed, .. } = self.parts[part];
        match kind {
            Kind::Switch | Kind::Clock => high,
            Kind::And => a && b,
            Kind::Or => a || b,
            Kind::Not => !a,
            Kind::Nand => !(a && b),
            Kind::Nor => !(a || b),
            Kind::Xor => a != b,
            Kind::Flip => high != (armed && !a),
            Kind::Lamp => a,
        }
    }

    /// Lets one gate delay pass. Gates that are due change in turn, so that one side of a latch wins a race.
    pub(super) fn propagate(&mut self) {
        let input = |circuit: &Self, part| circuit.is_high(Pin { part, input: Some(0) });
        let due: Vec<_> = (0..self.parts.len()).filter(|&part| self.demand(part) != self.parts[part].high).collect();
        let levels: Vec<_> = (0..self.parts.len()).map(|part| input(self, part)).collect();
        for part in due {
            self.parts[part].high =
                if self.parts[part].kind == Kind::Flip { !self.parts[part].high } else { self.demand(part) };
        }
        self.parts.iter_mut().zip(levels).for_each(|(part, level)| part.armed = level);
    }

    /// A circuit that came over the link, with its open inputs filled in; or what is wrong with it.
    pub(super) fn checked(mut self) -> Result<Self, String> {
        if self.parts.len() > MOST_PARTS {
            return Err(format!("there are {} parts, and the sheet takes {MOST_PARTS}", self.parts.len()));
        }
        check_text(&self.title, 40).map_err(|fault| format!("the title {fault}"))?;
        for index in 0..self.parts.len() {
            self.check_part(index).map_err(|fault| format!("part {index}: {fault}"))?;
        }
        for part in &mut self.parts {
            part.inputs.resize(part.kind.inputs(), None);
            // A recording does not hold it.
            part.armed = false;
        }
        Ok(self)
    }

    fn check_part(&self, index: usize) -> Result<(), String> {
        let Part { kind, at, name, inputs, .. } = &self.parts[index];
        let drives = |driver: usize| self.parts.get(driver).is_some_and(|part| part.kind != Kind::Lamp);
        if !self.has_room(*at, Some(index)) {
            let ([low, high], [across, up]) = (PLACES, CLEARANCE);
            return Err(format!(
                "it must be on the grid of {GRID} from {low:?} to {high:?}, and {across} across or {up} up from the others"
            ));
        }
        if inputs.len() > kind.inputs() {
            return Err(format!("it has {} inputs, not {}", kind.inputs(), inputs.len()));
        }
        if let Some(driver) = inputs.iter().flatten().find(|&&driver| !drives(driver)) {
            return Err(format!("there is no part {driver} with an output"));
        }
        check_text(name, LONGEST_NAME).map_err(|fault| format!("its name {fault}"))
    }
}

fn check_text(text: &str, longest: usize) -> Result<(), String> {
    match text.chars().find(|&character| ebcdic::encode(character).is_none()) {
        Some(character) => Err(format!("has {character:?}, which the 7580 cannot draw")),
        None if text.chars().count() > longest => Err(format!("is longer than {longest} characters")),
        None => Ok(()),
    }
}
