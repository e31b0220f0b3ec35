//! Two applications, which use nothing but the application interface.

use std::f64::consts::{PI, TAU};

use drawing::turn::Bearing;
use drawing::{Item, Point, Shape, Style, Vec2};

use crate::{Answers, Application, Error, LightButton, Question, Station};

const PRESSURE_ANGLE: f64 = 20.0 * PI / 180.0;
/// The straight pieces in one flank of a tooth.
const FLANK_STEPS: u32 = 6;

fn button(label: &str, rim: &str, questions: &[(&str, f64)]) -> LightButton {
    let questions = questions.iter().map(|&(name, default)| Question { name: name.into(), default }).collect();
    LightButton {
        label: label.into(),
        points: vec!["DRAG OUT FROM THE CENTRE, OR TOUCH IT".into(), rim.into()],
        questions,
    }
}

/// The centre, the spoke to the second point, and a count from `least` to 200.
fn wheel(answers: &Answers, least: u32, things: &str) -> Result<(Point, Vec2, u32), Error> {
    let (centre, count) = (answers.points[0], answers.numbers[0]);
    if count.fract() != 0.0 || !(f64::from(least)..=200.0).contains(&count) {
        return Err(Error::new(format!("there can be from {least} to 200 {things}")));
    }
    Ok((centre, answers.points[1] - centre, count as u32))
}

fn centre_line(centre: Point, radius: f64) -> Item {
    Item { style: Style::Centre, ..Shape::Circle { centre, radius }.into() }
}

/// A spur gear with full-depth involute teeth, one of them at the second point.
pub(crate) struct Gear;

impl Application for Gear {
    fn button(&self) -> LightButton {
        button("GEAR", "TOUCH THE PITCH CIRCLE, OR SET LENGTH", &[("TEETH", 24.0)])
    }

    fn run(&self, station: &mut Station, answers: &Answers) -> Result<(), Error> {
        let (centre, spoke, teeth) = wheel(answers, 6, "teeth")?;
        let (pitch, module) = (spoke.length(), 2.0 * spoke.length() / f64::from(teeth));
        let (base, root, tip) = (pitch * libm::cos(PRESSURE_ANGLE), pitch - 1.25 * module, pitch + module);
        let involute = |radius: f64| {
            let angle = libm::acos((base / radius).min(1.0));
            libm::tan(angle) - angle
        };
        // Half of the angle that a tooth covers at a radius. Inside the base circle the flank is radial.
        let half = |radius| PI / 2.0 / f64::from(teeth) + involute(pitch) - involute(radius);
        let foot = base.max(root);
        let mut flank: Vec<_> =
            (0..=FLANK_STEPS).map(|step| foot + (tip - foot) * f64::from(step) / f64::from(FLANK_STEPS)).collect();
        if root < base {
            flank.insert(0, root);
        }
        let mut points = Vec::new();
        for tooth in 0..teeth {
            let middle = spoke.bearing() + TAU * f64::from(tooth) / f64::from(teeth);
            let at = |radius: f64, side: f64| centre + Vec2::toward(middle + side * half(radius)) * radius;
            points.extend(flank.iter().map(|&radius| at(radius, -1.0)));
            points.extend(flank.iter().rev().map(|&radius| at(radius, 1.0)));
        }
        let outline = Shape::Polyline { points, closed: true }.into();
        station.propose(&[Shape::Group(vec![outline, centre_line(centre, pitch)]).into()])
    }
}

/// Holes evenly spaced round a circle, one of them at the second point.
pub(crate) struct BoltCircle;

impl Application for BoltCircle {
    fn button(&self) -> LightButton {
        button("BOLTS", "TOUCH THE FIRST HOLE, OR SET LENGTH", &[("HOLES", 6.0), ("DIAMETER (0 TO SUIT)", 0.0)])
    }

    fn run(&self, station: &mut Station, answers: &Answers) -> Result<(), Error> {
        let (centre, spoke, holes) = wheel(answers, 1, "holes")?;
        let radius = match answers.numbers[1] * station.unit().millimetres() {
            0.0 => spoke.length() * (1.5 / f64::from(holes)).min(0.15),
            diameter => diameter / 2.0,
        };
        let hole = |index| {
            let centre =
                centre + Vec2::toward(spoke.bearing() + TAU * f64::from(index) / f64::from(holes)) * spoke.length();
            Shape::Circle { centre, radius }.into()
        };
        let members = (0..holes).map(hole).chain([centre_line(centre, spoke.length())]);
        station.propose(&[Shape::Group(members.collect()).into()])
    }
}
