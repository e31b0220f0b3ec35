//! What holds of any fillet and any offset.

use drawing::{Point, Vec2};
use kurbo::{Line, ParamCurveNearest};
use proptest::prelude::*;
use serde_json::Value;

use crate::desk::{Desk, arc, polystring};
use crate::operator::{Place, circle, line, place};
use crate::properties::config;

fn point(value: &Value) -> Point {
    let [x, y] = place(value);
    Point::new(x, y)
}

fn number(entity: &Value, name: &str) -> f64 {
    entity[name].as_f64().unwrap()
}

fn corners(entity: &Value) -> Vec<Point> {
    let Some(points) = entity["points"].as_array() else { return vec![point(&entity["from"]), point(&entity["to"])] };
    points.iter().chain(points.first().filter(|_| entity["closed"] == true)).map(point).collect()
}

/// Each end, and the direction in which the entity leaves by it.
fn ends(entity: &Value) -> Vec<(Point, Vec2)> {
    match entity["type"].as_str().unwrap() {
        "arc" => {
            let start = number(entity, "start");
            let end = |(degrees, way): (f64, f64)| {
                let spoke = Vec2::from_angle(degrees.to_radians());
                (point(&entity["centre"]) + spoke * number(entity, "radius"), spoke.turn_90() * way)
            };
            [(start, -1.0), (start + number(entity, "sweep"), 1.0)].map(end).into()
        }
        "circle" => Vec::new(),
        _ => {
            let (all, last) = (corners(entity), corners(entity).len() - 1);
            [(0, 1), (last, last - 1)].map(|(end, inner)| (all[end], (all[end] - all[inner]).normalize())).into()
        }
    }
}

fn distance_to(entity: &Value, at: Point) -> f64 {
    let sides = corners(entity).windows(2).map(|side| Line::new(side[0], side[1])).collect::<Vec<_>>();
    sides.iter().map(|side| side.nearest(at, 1e-9).distance_sq.sqrt()).fold(f64::INFINITY, f64::min)
}

fn anywhere() -> impl Strategy<Value = Place> + Clone {
    [-500..500, -500..500].prop_map(|tenths| tenths.map(|it| f64::from(it) / 10.0))
}

fn entity() -> impl Strategy<Value = Value> {
    prop_oneof![
        (anywhere(), anywhere()).prop_map(|(from, to)| line(from, to)),
        (anywhere(), 5.0..40.0).prop_map(|(centre, radius)| circle(centre, radius)),
        (anywhere(), 5.0..40.0, 0.0..360.0, 20.0..300.0).prop_map(|(at, r, start, sweep)| arc(at, r, start, sweep)),
        prop::collection::vec(anywhere(), 3..6).prop_map(|points| polystring(&points, false)),
    ]
}

fn typed([x, y]: Place) -> String {
    format!("{x},{y}")
}

/// Runs `check`, which says whether the tool gave an answer, and wants one in at least a quarter of the cases.
fn mostly<S: Strategy>(strategy: S, check: impl Fn(S::Value) -> Result<bool, TestCaseError>) {
    let answers = std::cell::Cell::new(0);
    let mut runner = proptest::test_runner::TestRunner::new(config(2000));
    runner.run(&strategy, |case| check(case).map(|made| answers.set(answers.get() + u32::from(made)))).unwrap();
    assert!(answers.get() > 500, "only {} answers", answers.get());
}

/// Whether the words were taken. If they were, UNDO takes them back; and if not, nothing has changed.
fn is_undoable(desk: &mut Desk, words: &str) -> Result<Option<Vec<Value>>, TestCaseError> {
    let before = desk.entities();
    let after = desk.attempt(words).ok().map(|()| desk.entities());
    if after.is_some() {
        desk.enter("undo");
    }
    prop_assert_eq!(desk.entities(), before);
    Ok(after)
}

#[test]
fn fillets_are_tangent() {
    mostly((entity(), entity(), prop::option::of([anywhere(), anywhere()]), 0.5..15_f64), |(a, b, touches, radius)| {
        let mut desk = Desk::with(&[a, b]);
        desk.pick(if touches.is_some() { &[] } else { &[1, 2] });
        let touches = touches.map_or(String::new(), |touches| touches.map(typed).join(" "));
        let Some(mut after) = is_undoable(&mut desk, &format!("fillet {touches} {radius}"))? else { return Ok(false) };
        let fillet = after.remove(after.iter().position(|it| it["address"] == 3).unwrap());
        prop_assert!((number(&fillet, "radius") - radius).abs() < 1e-4);
        for (end, leaving) in ends(&fillet) {
            let goes_on = |(at, way): &(Point, Vec2)| at.distance(end) < 2e-3 && (*way + leaving).length() < 2e-3;
            let touches = |it: &Value| {
                let spoke = end - point(&it["centre"]);
                (spoke.length() - number(it, "radius")).abs() < 1e-3 && spoke.normalize().dot(leaving).abs() < 1e-3
            };
            let is_met = |it: &Value| if it["type"] == "circle" { touches(it) } else { ends(it).iter().any(goes_on) };
            prop_assert!(after.iter().any(is_met), "{} {:?}", fillet, after);
        }
        Ok(true)
    });
}

#[test]
fn offsets_keep_their_distance() {
    let wiggle = (prop::collection::vec(anywhere(), 2..9), any::<bool>());
    mostly((wiggle, 0.5..20_f64, anywhere()), |((points, closed), distance, side)| {
        let original = polystring(&points, closed);
        let mut desk = Desk::with(std::slice::from_ref(&original));
        let words = format!("offset {distance} {}", typed(side));
        let Some(after) = is_undoable(desk.pick(&[1]), &words)? else { return Ok(false) };
        for copy in &after[1..] {
            prop_assert!(!closed || copy["closed"] == true);
            for side in corners(copy).windows(2) {
                let along = (0..=40).map(|step| side[0].lerp(side[1], f64::from(step) / 40.0));
                let nearest = along.map(|at| distance_to(&original, at)).fold(f64::INFINITY, f64::min);
                // Only a mitre stands further off, by at most 1 / sin 2.5°.
                prop_assert!((distance - 2e-3..distance * 23.0).contains(&nearest), "{} {}", nearest, copy);
            }
        }
        Ok(true)
    });
}

#[test]
fn the_offset_of_a_convex_outline_is_parallel_to_it_side_by_side() {
    mostly((prop::collection::btree_set(0..24, 8..20), 0.5..60_f64), |(steps, distance)| {
        let rim = steps.iter().map(|&step| Vec2::from_angle(f64::from(step * 15).to_radians()) * 50.0);
        let mut desk = Desk::with(&[polystring(&rim.map(|at| [at.x, at.y]).collect::<Vec<_>>(), true)]);
        let after = is_undoable(desk.pick(&[1]), &format!("offset {distance} 999,0"))?.unwrap();
        let (original, copy) = (corners(&after[0]), corners(&after[1]));
        for side in original.windows(2) {
            let beside = side[0].midpoint(side[1]) - (side[1] - side[0]).normalize().turn_90() * distance;
            prop_assert!(distance_to(&after[1], beside) < 1e-3);
        }
        Ok(copy.len() == original.len())
    });
}

#[test]
fn undo_restores_the_drawing_after_a_trim_or_an_extension() {
    let tool = prop::sample::select(&["trim", "extend"][..]);
    mostly((prop::collection::vec(entity(), 2..7), tool, anywhere()), |(entities, tool, at)| {
        let mut desk = Desk::with(&entities);
        let after = is_undoable(&mut desk, &format!("{tool} {}", typed(at)))?;
        prop_assert!(after.as_ref() != Some(&desk.entities()));
        Ok(after.is_some())
    });
}
