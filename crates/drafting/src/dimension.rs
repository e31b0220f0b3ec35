//! Values: where each kind is put, and how it is drawn.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use drawing::turn::Bearing;
use drawing::{Anchor, Arc, Point, Rect, Shape, Unit, Vec2};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::entity::Body;
use crate::geometry::{Curve, TOUCHING};
use crate::lettering::{CLEARANCE, Lettering, arrowhead};
use crate::{Result, grid, refuse};

/// What a value shows of its two points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Measure {
    /// How far apart they are along its baseline.
    #[default]
    Distance,
    /// The first is a centre, and the second is on the rim.
    Radius,
    Diameter,
    /// From the first to the second, anticlockwise about its vertex.
    Angle,
}

impl Measure {
    pub(crate) fn shapes(self, ends: [Point; 2], vertex: Option<Point>, words: &Lettering, unit: Unit) -> Vec<Shape> {
        let words = words.upright();
        let leader = |sign: char, radii: f64| {
            let text = format!("{}{sign}{}", words.text, grid::measure(radii * ends[0].distance(ends[1]), unit));
            Lettering { text, ..words.clone() }.label(ends[1])
        };
        match (self, vertex) {
            (Self::Radius, _) => leader('R', 1.0),
            (Self::Diameter, _) => leader('Ø', 2.0),
            (Self::Angle, Some(vertex)) => angle_shapes(ends, vertex, &words),
            _ => distance_shapes(ends, &words, unit),
        }
    }

    fn value(self, ends: [Point; 2], vertex: Option<Point>, at: Point, height: f64, slope: (f64, Anchor)) -> Body {
        let (angle, anchor) = (grid::degrees(slope.0), slope.1);
        let lettering = Lettering { at: at.into(), height: height.into(), angle, anchor, text: String::new() };
        Body::Value {
            measures: self,
            vertex: vertex.map(Into::into),
            from: ends[0].into(),
            to: ends[1].into(),
            lettering,
        }
    }
}

/// From just clear of the part to just past the dimension's line.
fn extension_line(end: Point, foot: Point, height: f64) -> Option<Shape> {
    let gap = (foot - end).normalize() * height * CLEARANCE;
    (end.distance(foot) > height * CLEARANCE).then_some(Shape::Line(end + gap, foot + gap))
}

fn distance_shapes(ends: [Point; 2], words: &Lettering, unit: Unit) -> Vec<Shape> {
    let (at, along, height) = (words.at.point(), words.along(), words.height.millimetres());
    let offsets = ends.map(|end| (end - at).dot(along));
    let feet @ [first, second] = offsets.map(|offset| at + along * offset);
    let mut shapes: Vec<_> = (0..2).filter_map(|end| extension_line(ends[end], feet[end], height)).collect();
    let (low, high) = (offsets[0].min(offsets[1]).min(0.0), offsets[0].max(offsets[1]).max(0.0));
    shapes.push(Shape::Line(at + along * low, at + along * high));
    shapes.extend([arrowhead(first, second, height), arrowhead(second, first, height)]);
    shapes.push(words.raised(format!("{}{}", words.text, grid::measure(first.distance(second), unit))));
    shapes
}

fn angle_shapes(ends: [Point; 2], vertex: Point, words: &Lettering) -> Vec<Shape> {
    let (at, height) = (words.at.point(), words.height.millimetres());
    let [start, end] = ends.map(|end| (end - vertex).bearing());
    let arc = Arc::new(vertex, vertex.distance(at).max(TOUCHING), start, (end - start).rem_euclid(TAU).max(1e-9));
    let feet = [arc.at(0.0), arc.at(1.0)];
    let mut shapes: Vec<_> = (0..2).filter_map(|end| extension_line(ends[end], feet[end], height)).collect();
    let head = (height / (arc.radius * arc.sweep)).min(0.5);
    shapes.extend([
        Shape::Arc(arc),
        arrowhead(feet[0], arc.at(head), height),
        arrowhead(feet[1], arc.at(1.0 - head), height),
    ]);
    // The figure stands outside the arc, which would otherwise curve into it.
    let outward = (at - vertex).normalize();
    let is_above = words.along().turn_90().dot(outward) >= 0.0;
    let at = if is_above || !outward.is_finite() { at } else { at + outward * height * (1.0 + 2.0 * CLEARANCE) };
    let figure = format!("{}{}°", words.text, grid::decimal(arc.sweep.to_degrees(), 2));
    shapes.push(Lettering { at: at.into(), ..words.clone() }.raised(figure));
    shapes
}

/// From just past straight down to straight up, so that it reads from below or from the right.
fn readable(direction: Vec2) -> f64 {
    FRAC_PI_2 - (FRAC_PI_2 - direction.bearing()).rem_euclid(PI)
}

/// A value above or below its two points measures their width, and one beside them their height. Anywhere else it
/// measures straight between them.
pub(crate) fn distance(from: Point, to: Point, at: Point, height: f64) -> Body {
    let span = Rect::from_points(from, to);
    let angle = match (span.x0 < at.x && at.x < span.x1, span.y0 < at.y && at.y < span.y1) {
        (true, false) => 0.0,
        (false, true) => FRAC_PI_2,
        _ => readable(to - from),
    };
    Measure::Distance.value([from, to], None, at, height, (angle, Anchor::Middle))
}

/// A radius or a diameter, whose leader points at the centre wherever the arc allows.
pub(crate) fn radial(measure: Measure, arc: Arc, at: Point, height: f64) -> Body {
    let (toward, curve) = ((at - arc.centre).bearing(), Curve::Round(arc));
    let covered = [toward, toward + PI].into_iter().find(|&angle| arc.covers(angle));
    let rim = covered.map_or_else(|| curve.nearest(at), |angle| arc.centre + Vec2::toward(angle) * arc.radius);
    measure.value([arc.centre, rim], None, at, height, (0.0, if at.x < rim.x { Anchor::End } else { Anchor::Start }))
}

/// Of the four angles that two lines make, the one that `at` is in.
pub(crate) fn angle(lines: [Curve; 2], at: Point, height: f64) -> Result<Body> {
    let Some(&vertex) = lines[0].crossings(lines[1], TOUCHING).first() else {
        return refuse("those lines are parallel, and make no angle");
    };
    let (spoke, [a, b]) = (at - vertex, lines.map(|line| line.heading(0.0)));
    if spoke.length() < TOUCHING {
        return refuse("put the figure away from the corner");
    }
    let sides = [a * (spoke.cross(b) / a.cross(b)).signum(), b * (a.cross(spoke) / a.cross(b)).signum()];
    let mut ends = [0, 1].map(|side| {
        // Too near the vertex, the grid would spoil the angle.
        let on_line = lines[side].nearest(vertex + sides[side] * spoke.length());
        vertex + sides[side] * (on_line - vertex).dot(sides[side]).max(spoke.length() / 4.0)
    });
    if sides[0].cross(sides[1]) < 0.0 {
        ends.reverse();
    }
    Ok(Measure::Angle.value(ends, Some(vertex), at, height, (readable(spoke.turn_90()), Anchor::Middle)))
}
