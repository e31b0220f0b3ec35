//! The alphanumeric entity, and how texts, labels and notes are drawn.

use cdc270::font;
use drawing::turn::Bearing;
use drawing::{Anchor, Point, Rect, Shape, Text, Vec2};
use kurbo::Affine;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::entity::{is_default, turned};
use crate::grid::{self, Fixed, GridPoint};

/// The space between lettering and a line beside it, in capitals.
pub(crate) const CLEARANCE: f64 = 0.45;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lettering {
    pub(crate) at: GridPoint,
    pub(crate) height: Fixed,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) angle: f64,
    #[serde(default, skip_serializing_if = "is_default", with = "AnchorName")]
    pub(crate) anchor: Anchor,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) text: String,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(remote = "Anchor", rename_all = "lowercase")]
enum AnchorName {
    Start,
    Middle,
    End,
}

/// The corners of a text's box in the tube's font, anticlockwise from the start of its baseline.
pub(crate) fn corners(text: &Text) -> [Point; 4] {
    text.corners(font::width(&text.text, 1.0) / text.text.chars().count().max(1) as f64)
}

pub(crate) fn bounds(shape: &Shape) -> Option<Rect> {
    let Shape::Text(text) = shape else { return shape.bounds() };
    let [a, b, c, d] = corners(text);
    Some(Rect::from_points(a, c).union(Rect::from_points(b, d)))
}

/// Lettering is read from below or from the right.
fn is_upside_down(along: Vec2) -> bool {
    along.x < -1e-9 || (along.x < 1e-9 && along.y < 0.0)
}

fn opposite(anchor: Anchor) -> Anchor {
    match anchor {
        Anchor::Start => Anchor::End,
        Anchor::Middle => Anchor::Middle,
        Anchor::End => Anchor::Start,
    }
}

pub(crate) fn arrowhead(tip: Point, tail: Point, size: f64) -> Shape {
    let back = Vec2::toward((tail - tip).bearing()) * size;
    let side = back.turn_90() * 0.22;
    Shape::Polyline { points: vec![tip + back + side, tip, tip + back - side], closed: false }
}

impl Lettering {
    pub(crate) fn plain(&self) -> Text {
        let (at, height) = (self.at.point(), self.height.millimetres());
        Text { at, anchor: self.anchor, height, angle: self.angle.to_radians(), text: self.text.clone() }
    }

    pub(crate) fn along(&self) -> Vec2 {
        Vec2::toward(self.angle.to_radians())
    }

    /// The text, standing clear above a line through its point.
    pub(crate) fn raised(&self, text: String) -> Shape {
        let at = self.at.point() + self.along().turn_90() * self.height.millimetres() * CLEARANCE;
        Shape::Text(Text { at, text, ..self.plain() })
    }

    pub(crate) fn label(&self, tip: Point) -> Vec<Shape> {
        let (knee, [start, end, ..]) = (self.at.point(), corners(&self.plain()));
        let points = vec![tip, knee, if self.anchor == Anchor::End { start } else { end }];
        let arrow = arrowhead(tip, knee, self.height.millimetres());
        vec![arrow, Shape::Polyline { points, closed: false }, self.raised(self.text.clone())]
    }

    /// The same, turned half round if it would be upside down.
    pub(crate) fn upright(&self) -> Self {
        if is_upside_down(self.along()) {
            Self { angle: (self.angle + 180.0) % 360.0, anchor: opposite(self.anchor), ..self.clone() }
        } else {
            self.clone()
        }
    }

    pub(crate) fn note(&self) -> Vec<Shape> {
        let text = self.plain();
        let along = self.along() * text.height * CLEARANCE;
        let (up, [a, b, c, d]) = (along.turn_90(), corners(&text));
        let points = vec![a - along - up, b + along - up, c + along + up, d - along + up];
        vec![Shape::Polyline { points, closed: true }, Shape::Text(text)]
    }

    /// Lettering stays readable in a mirror. With `same_box` it also covers the mirror image of what it covered.
    pub(crate) fn transformed(&self, change: Affine, same_box: bool) -> Self {
        let (mut at, mut along, mut anchor) = (change * self.at.point(), turned(change, self.along()), self.anchor);
        let height = self.height.millimetres() * along.length();
        if change.determinant() < 0.0 {
            if is_upside_down(along) {
                (along, anchor) = (-along, opposite(anchor));
            } else if same_box {
                at -= along.turn_90() * self.height.millimetres();
            }
        }
        Self {
            at: at.into(),
            height: height.into(),
            angle: grid::degrees(along.bearing()),
            anchor,
            text: self.text.clone(),
        }
    }
}
