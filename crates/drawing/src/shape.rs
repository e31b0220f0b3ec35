//! The neutral model. Lengths are millimetres, angles are radians anticlockwise from the x axis, and y is upward.

use std::f64::consts::TAU;

use kurbo::{Point, Rect, Vec2};

use crate::outline;
use crate::turn::Bearing;

/// A whole drawing.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub struct Drawing {
    /// What is in it, in the file's order.
    pub items: Vec<Item>,
    /// The unit that its author works in. The shapes are in millimetres whatever this is.
    pub unit: Unit,
}

/// A unit of length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub enum Unit {
    /// The millimetre.
    #[default]
    Millimetre,
    /// The inch.
    Inch,
}

impl Unit {
    /// Its length in millimetres.
    pub const fn millimetres(self) -> f64 {
        match self {
            Self::Millimetre => 1.0,
            Self::Inch => 25.4,
        }
    }
}

/// A shape and how it is drawn.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub struct Item {
    /// The geometry.
    pub shape: Shape,
    /// The name of its layer; empty for none.
    pub layer: String,
    /// The kind of line.
    pub style: Style,
}

/// A solid line on no layer.
impl From<Shape> for Item {
    fn from(shape: Shape) -> Self {
        Self { shape, layer: String::new(), style: Style::Solid }
    }
}

/// The kinds of line in a technical drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub enum Style {
    /// An outline.
    #[default]
    Solid,
    /// A fine line, for dimensions and hatching: the 0.18 mm pen.
    Thin,
    /// A hidden edge.
    Dashed,
    /// A centre line, of long and short dashes.
    Centre,
}

/// A piece of geometry.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub enum Shape {
    /// A point.
    Dot(Point),
    /// A straight line.
    Line(Point, Point),
    /// A whole circle.
    Circle {
        /// Its centre.
        centre: Point,
        /// Its radius.
        radius: f64,
    },
    /// Part of a circle.
    Arc(Arc),
    /// Straight lines end to end.
    Polyline {
        /// Its corners, each once.
        points: Vec<Point>,
        /// Whether a last line returns to the first point.
        closed: bool,
    },
    /// One line of lettering.
    Text(Text),
    /// Items that belong together.
    Group(Vec<Item>),
}

/// Part of a circle, anticlockwise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub struct Arc {
    /// The circle's centre.
    pub centre: Point,
    /// The circle's radius.
    pub radius: f64,
    /// The angle at which it starts.
    pub start: f64,
    /// The angle that it covers: above 0, and at most a whole turn.
    pub sweep: f64,
}

impl Arc {
    /// The arc from `start` through `sweep`, which is negative for clockwise.
    pub fn new(centre: Point, radius: f64, start: f64, sweep: f64) -> Self {
        Self { centre, radius, start: (start + sweep.min(0.0)).rem_euclid(TAU), sweep: sweep.abs().min(TAU) }
    }

    /// The point `fraction` of the way along it.
    pub fn at(&self, fraction: f64) -> Point {
        self.centre + Vec2::toward(self.start + self.sweep * fraction) * self.radius
    }

    /// Whether it passes through the direction `angle` from its centre.
    pub fn covers(&self, angle: f64) -> bool {
        (angle - self.start).rem_euclid(TAU) <= self.sweep
    }

    /// The smallest upright box around it.
    pub fn bounds(&self) -> Rect {
        let extremes = (0..4).map(|quarter| f64::from(quarter) * TAU / 4.0).filter(|&angle| self.covers(angle));
        extremes.fold(Rect::from_points(self.at(0.0), self.at(1.0)), |bounds, angle| {
            bounds.union_pt(self.centre + Vec2::toward(angle) * self.radius)
        })
    }

    /// Points along it, both ends included, whose chords stray from it by at most `tolerance` (up to 4,096 chords).
    pub fn points(&self, tolerance: f64) -> impl Iterator<Item = Point> + use<> {
        let step = 2.0 * libm::acos((1.0 - tolerance / self.radius).clamp(0.8, 1.0));
        let (arc, chords) = (*self, ((self.sweep / step).ceil() as u32).clamp(1, 4096));
        (0..=chords).map(move |chord| arc.at(f64::from(chord) / f64::from(chords)))
    }
}

/// One line of lettering.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub struct Text {
    /// A point on its baseline.
    pub at: Point,
    /// Which part of it is at that point.
    pub anchor: Anchor,
    /// The height of a capital.
    pub height: f64,
    /// The direction of its baseline.
    pub angle: f64,
    /// What it says.
    pub text: String,
}

impl Text {
    /// The corners of the box that it fills in a font whose characters are each `pitch` of its height wide,
    /// anticlockwise from the start of the baseline.
    pub fn corners(&self, pitch: f64) -> [Point; 4] {
        let along = Vec2::toward(self.angle) * self.height;
        let (length, up) = (along * pitch * self.text.chars().count() as f64, along.turn_90());
        let start = self.at - length * self.anchor.fraction();
        [start, start + length, start + length + up, start + up]
    }
}

/// The part of a line of text that is placed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub enum Anchor {
    /// Its left end.
    #[default]
    Start,
    /// Its middle.
    Middle,
    /// Its right end.
    End,
}

impl Anchor {
    /// How much of the text lies before the anchor.
    pub const fn fraction(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

impl Shape {
    /// The shape as one run of points, within `tolerance`; a closed shape repeats its first. Empty for text and groups.
    pub fn flatten(&self, tolerance: f64) -> Vec<Point> {
        match self {
            Self::Dot(at) => vec![*at],
            Self::Line(from, to) => vec![*from, *to],
            Self::Circle { centre, radius } => Arc::new(*centre, *radius, 0.0, TAU).points(tolerance).collect(),
            Self::Arc(arc) => arc.points(tolerance).collect(),
            Self::Polyline { points, closed } => {
                points.iter().chain(points.first().filter(|_| *closed)).copied().collect()
            }
            Self::Text(_) | Self::Group(_) => Vec::new(),
        }
    }

    /// Changes each of its own coordinates and sizes.
    pub(crate) fn change_lengths(&mut self, change: impl Fn(f64) -> f64) {
        let point = |at: &mut Point| *at = Point::new(change(at.x), change(at.y));
        match self {
            Self::Dot(at) => point(at),
            Self::Line(from, to) => [from, to].into_iter().for_each(point),
            Self::Polyline { points, .. } => points.iter_mut().for_each(point),
            Self::Circle { centre, radius: size }
            | Self::Arc(Arc { centre, radius: size, .. })
            | Self::Text(Text { at: centre, height: size, .. }) => {
                point(centre);
                *size = change(*size);
            }
            Self::Group(_) => {}
        }
    }

    /// The smallest upright box around it, taking characters to be square; `None` if it has nothing in it.
    pub fn bounds(&self) -> Option<Rect> {
        let around = |points: &[Point]| outline::around(points.iter().copied());
        match self {
            Self::Dot(at) => around(&[*at]),
            Self::Line(from, to) => around(&[*from, *to]),
            Self::Circle { centre, radius } => Some(Rect::from_center_size(*centre, (2.0 * radius, 2.0 * radius))),
            Self::Arc(arc) => Some(arc.bounds()),
            Self::Polyline { points, .. } => around(points),
            Self::Text(text) => around(&text.corners(1.0)),
            Self::Group(items) => bounds_of(items),
        }
    }
}

fn bounds_of(items: &[Item]) -> Option<Rect> {
    items.iter().filter_map(|item| item.shape.bounds()).reduce(|a, b| a.union(b))
}

impl Drawing {
    /// The smallest upright box around everything; `None` if the drawing is blank.
    pub fn bounds(&self) -> Option<Rect> {
        bounds_of(&self.items)
    }

    /// Every item that is not a group, in order.
    pub fn leaves(&self) -> impl Iterator<Item = &Item> {
        let mut open = vec![self.items.iter()];
        std::iter::from_fn(move || {
            loop {
                match open.last_mut()?.next() {
                    Some(Item { shape: Shape::Group(members), .. }) => open.push(members.iter()),
                    Some(leaf) => return Some(leaf),
                    None => drop(open.pop()),
                }
            }
        })
    }
}
