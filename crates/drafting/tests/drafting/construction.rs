//! RECT, FILLET, TRIM, EXTEND and OFFSET. The sizes are from right triangles of 3, 4 and 5.

use serde_json::{Value, json};

use crate::desk::{Desk, arc, polystring};
use crate::operator::{Operator, Source, assert_has, circle, distance, line, place};

fn corner() -> [Value; 2] {
    [line([0.0, 0.0], [50.0, 0.0]), line([50.0, 0.0], [50.0, 40.0])]
}

fn square(closed: bool) -> Value {
    polystring(&[[0.0, 0.0], [40.0, 0.0], [40.0, 40.0], [0.0, 40.0]], closed)
}

/// The words make exactly these shapes, and one UNDO takes that back.
#[track_caller]
fn assert_makes(entities: &[Value], picks: &[u32], words: &str, shapes: &[&str]) {
    let mut desk = Desk::with(entities);
    let before = desk.entities();
    assert_eq!(desk.pick(picks).enter(words).shapes(), shapes, "{words}");
    assert_eq!(desk.enter("undo").entities(), before, "{words}");
}

#[test]
fn a_rectangle_is_four_lines_by_its_corners_or_its_sides() {
    for words in ["rect 10,0 -20,40", "rect 10,0 @-30,40", "rect 10,0 -30 40"] {
        assert_makes(
            &[],
            &[],
            words,
            &["line 10,0 -20,0", "line -20,0 -20,40", "line -20,40 10,40", "line 10,40 10,0"],
        );
    }
}

#[test]
fn a_fillet_cuts_lines_back_or_lengthens_them() {
    let rounded = ["line 0,0 40,0", "line 50,10 50,40", "arc 40,10 10 270 90"];
    let short = [line([0.0, 0.0], [20.0, 0.0]), line([50.0, 30.0], [50.0, 40.0])];
    let crossed = [line([0.0, 0.0], [70.0, 0.0]), line([50.0, -9.0], [50.0, 40.0])];
    for lines in [&corner(), &short, &crossed] {
        assert_makes(lines, &[1, 2], "fillet 10", &rounded);
        assert_makes(lines, &[], "fillet 5,1 49,35 10", &rounded);
    }
    assert_makes(&crossed, &[], "fillet 60,0 50,-5 4", &["line 54,0 70,0", "line 50,-9 50,-4", "arc 54,-4 4 90 90"]);
    assert_makes(&corner(), &[1, 2], "fillet 40", &["line 0,0 10,0", "arc 10,40 40 270 90"]);
}

#[test]
fn a_fillet_meets_arcs_and_leaves_circles_whole() {
    // Its centre is 25 from the hub's and 15 above it, so 20 along.
    let arm = line([0.0, 10.0], [60.0, 10.0]);
    let [stub, fillet] = ["line 20,10 60,10", "arc 20,15 5 216.87 53.13"];
    assert_makes(&[circle([0.0; 2], 20.0), arm.clone()], &[], "fillet 0,20 50,10 5", &["circle 0,0 20", stub, fillet]);
    assert_makes(
        &[arc([0.0; 2], 20.0, 0.0, 180.0), arm],
        &[1, 2],
        "fillet 5",
        &["arc 0,0 20 36.87 143.13", stub, fillet],
    );
    let apart = [circle([-12.0, 0.0], 10.0), circle([12.0, 0.0], 10.0)];
    assert_makes(&apart, &[], "fillet -9,9 9,9 5", &["circle -12,0 10", "circle 12,0 10", "arc 0,9 5 216.87 106.26"]);
}

#[test]
fn a_fillet_rounds_a_polystrings_corner_or_all_of_them() {
    let arc = "arc 35,5 5 270 90";
    assert_makes(&[square(true)], &[], "fillet 20,0 40,20 5", &["polystring 40,5 40,40 0,40 0,0 35,0", arc]);
    let parts = ["polystring 0,0 35,0", arc, "polystring 40,5 40,40 0,40"];
    assert_makes(&[square(false)], &[], "fillet 40,20 20,0 5", &parts);
    let first = ["polystring 5,0 40,0 40,40 0,40 0,5", "arc 5,5 5 180 90"];
    assert_makes(&[square(true)], &[], "fillet 20,0 0,20 5", &first);
    let with_a_line = [square(false), line([-10.0, 30.0], [-10.0, 10.0])];
    let joined = ["polystring 0,0 40,0 40,40 -5,40", "line -10,35 -10,10", "arc -5,35 5 90 90"];
    assert_makes(&with_a_line, &[], "fillet 10,40 -10,20 5", &joined);
    let all = ["arc 20,20 20 270 90", "arc 20,20 20 0 90", "arc 20,20 20 90 90", "arc 20,20 20 180 90", "group"];
    assert_makes(&[square(true)], &[1], "fillet 20", &all);
}

#[test]
fn a_fillet_keeps_its_radius_for_the_next_corner_unless_another_is_typed() {
    let mut desk = Desk::with(&[]);
    desk.enter("rect 0,0 40,40 fillet 5 20,0 40,20 40,20 20,40 20,40 0,20 8 0,20 20,0 line");
    let arcs = ["arc 35,5 5 270 90", "arc 35,35 5 0 90", "arc 8,32 8 90 90", "arc 8,8 8 180 90"];
    assert_eq!(desk.shapes()[4..], arcs);
    // A program picks first, and presses the button again each time.
    let mut desk = Desk::with(&[]);
    desk.enter("rect 0,0 40,40 accept").pick(&[1, 2]).enter("fillet 5 accept").pick(&[3, 4]).enter("fillet 8 accept");
    assert_eq!(desk.shapes()[4..], [arcs[0], arcs[2]]);
}

#[test]
fn trim_takes_the_piece_between_crossings_or_to_an_end() {
    let posts = [line([-3.0, -9.0], [-3.0, 9.0]), line([3.0, -9.0], [3.0, 9.0])];
    let with = |entity: Value| [&posts[..], &[entity]].concat();
    let cases: [(Value, &str, &[&str]); 8] = [
        (line([-9.0, 0.0], [9.0, 0.0]), "0,0", &["line -9,0 -3,0", "line 3,0 9,0"]),
        (line([-9.0, 0.0], [9.0, 0.0]), "99,0", &["line -9,0 3,0"]),
        (line([-3.0, 0.0], [3.0, 0.0]), "0,0", &[]),
        (circle([0.0; 2], 5.0), "5,0", &["arc 0,0 5 53.13 253.74"]),
        (circle([0.0; 2], 3.0), "0,3", &["arc 0,0 3 180 180"]),
        (arc([0.0; 2], 5.0, 0.0, 180.0), "0,5", &["arc 0,0 5 0 53.13", "arc 0,0 5 126.87 53.13"]),
        (polystring(&[[0.0, 0.0], [6.0, 0.0], [6.0, 5.0], [0.0, 5.0]], true), "6,2", &["polystring 3,5 0,5 0,0 3,0"]),
        (
            polystring(&[[4.0, 0.0], [9.0, 0.0], [7.0, 2.0], [7.0, -2.0]], false),
            "8,1",
            &["polystring 4,0 7,0", "polystring 7,0 7,-2"],
        ),
    ];
    for (entity, at, left) in cases {
        assert_makes(
            &with(entity),
            &[],
            &format!("trim {at}"),
            &[&["line -3,-9 -3,9", "line 3,-9 3,9"], left].concat(),
        );
    }
}

#[test]
fn extend_lengthens_the_nearer_end_to_the_next_entity() {
    let walls = [line([-3.0, -9.0], [-3.0, 9.0]), circle([0.0; 2], 20.0)];
    for (entity, at, longer) in [
        (line([0.0, 0.0], [1.0, 0.0]), "0.1,0", "line -3,0 1,0"),
        (line([0.0, 12.0], [1.0, 12.0]), "0.9,12", "line 0,12 16,12"),
        (line([-3.0, 0.0], [1.0, 0.0]), "-2.9,0", "line -20,0 1,0"),
        (arc([0.0; 2], 5.0, 0.0, 90.0), "1,5", "arc 0,0 5 0 126.87"),
        (arc([0.0; 2], 5.0, 0.0, 90.0), "5,1", "arc 0,0 5 233.13 216.87"),
        (polystring(&[[0.0, 0.0], [9.0, 0.0], [5.0, 5.0], [5.0, 3.0]], false), "5,3", "polystring 0,0 9,0 5,5 5,0"),
    ] {
        let entities = [&[entity], &walls[..]].concat();
        assert_makes(&entities, &[], &format!("extend {at}"), &[longer, "line -3,-9 -3,9", "circle 0,0 20"]);
    }
}

#[test]
fn offset_makes_a_parallel_copy_on_the_points_side() {
    let notched = [[0.0, 0.0], [40.0, 0.0], [40.0, 38.0], [38.0, 40.0], [0.0, 40.0]];
    let waisted =
        [[0.0, 0.0], [20.0, 0.0], [20.0, 8.0], [30.0, 8.0], [30.0, 0.0], [50.0, 0.0], [50.0, 12.0], [0.0, 12.0]];
    let cases: [(Value, &str, &[&str]); 9] = [
        (line([0.0, 0.0], [8.0, 6.0]), "5 9,0", &["line 3,-4 11,2"]),
        (circle([0.0; 2], 9.0), "5 1,1", &["circle 0,0 4"]),
        (arc([0.0; 2], 9.0, 30.0, 60.0), "5 0,99", &["arc 0,0 14 30 60"]),
        (square(true), "5 -1,-1", &["loop 45,-5 45,45 -5,45 -5,-5"]),
        (square(true), "5 20,20", &["loop 35,5 35,35 5,35 5,5"]),
        (square(false), "5 20,20", &["polystring 0,5 35,5 35,35 0,35"]),
        (square(false), "5 41,41", &["polystring 0,-5 45,-5 45,45 0,45"]),
        (polystring(&notched, true), "10 20,20", &["loop 30,10 30,30 10,30 10,10"]),
        (polystring(&waisted, true), "3 9,6", &["loop 17,3 17,9 3,9 3,3", "loop 33,9 33,3 47,3 47,9"]),
    ];
    for (entity, words, copies) in cases {
        let original = Desk::with(std::slice::from_ref(&entity)).shapes().remove(0);
        assert_makes(&[entity], &[1], &format!("offset {words}"), &[&[original.as_str()], copies].concat());
    }
}

#[test]
fn where_there_is_no_answer_it_says_why_and_nothing_changes() {
    let parallel = [line([0.0, 0.0], [50.0, 0.0]), line([0.0, 9.0], [50.0, 9.0])];
    let smooth = [line([0.0, 0.0], [50.0, 0.0]), arc([50.0, 10.0], 10.0, 270.0, 90.0)];
    let cases: [(&[Value], &[u32], &str, &str); 14] = [
        (&[], &[], "rect 0,0 0,9", "a width and a height"),
        (&parallel, &[1, 2], "fillet 3", "parallel"),
        (&parallel, &[], "fillet 5,0 5,9", "parallel"),
        (&corner(), &[1, 2], "fillet 41", "does not fit"),
        (&corner(), &[1, 2], "fillet -1", "more than 0"),
        (&smooth, &[1, 2], "fillet 3", "smoothly"),
        (&[square(true)], &[1], "fillet 21", "does not fit"),
        (&parallel, &[], "trim 5,0", "nothing crosses"),
        (&[circle([0.0; 2], 5.0), line([0.0, 0.0], [9.0, 0.0])], &[], "trim -5,0", "two places"),
        (&parallel, &[], "extend 49,0", "nothing in the way"),
        (&[square(true)], &[], "extend 0,0", "no end"),
        (&[circle([0.0; 2], 5.0)], &[1], "offset 5 0,0", "no room"),
        (&[square(true)], &[1], "offset 21 20,20", "no room"),
        (&parallel, &[1], "offset 5 70,0", "neither side"),
    ];
    for (entities, picks, words, cause) in cases {
        let mut desk = Desk::with(entities);
        let before = desk.entities();
        let refusal = desk.pick(picks).attempt(words).unwrap_err();
        assert!(refusal.contains(cause), "{words}: {refusal}");
        assert_eq!(desk.entities(), before, "{words}");
        assert!(desk.attempt("reject undo").is_err(), "{words}");
    }
}

#[test]
fn pieces_keep_their_entitys_group_category_and_style() {
    let mut entities = corner().to_vec();
    entities.push(line([20.0, -5.0], [20.0, 5.0]));
    entities.push(line([30.0, -5.0], [30.0, 5.0]));
    entities[0]["category"] = "EDGE".into();
    entities[0]["style"] = "dashed".into();
    let mut desk = Desk::with(&entities);
    desk.pick(&[1, 2]).enter("group fillet 10,0 50,30 5 trim 25,0");
    for piece in &desk.entities()[5..] {
        assert_has(piece, json!({"parent": 5, "category": "EDGE", "style": "dashed"}));
    }
    assert_has(&desk.entities()[4], json!({"members": [1, 2, 6, 7]}));
}

#[test]
fn all_five_are_worked_by_the_pen_alone() {
    let mut operator = Operator::new();
    operator.buttons(&["RECT"]);
    operator.drag([-60.0, -40.0], [60.0, 40.0]);
    operator.buttons(&["OFFSET"]);
    operator.touch([20.0, 40.0]);
    operator.spell("20");
    operator.touch([20.0, 0.0]);
    operator.buttons(&["FILLET"]);
    operator.touch([30.0, -40.0]);
    operator.touch([60.0, -10.0]);
    operator.buttons(&["9", "9", "ENTER"]);
    assert_eq!(operator.state()["prompt"], "AN ARC OF THAT RADIUS DOES NOT FIT THERE");
    operator.buttons(&["2", "0"]);
    assert_eq!(operator.light_at([54.1, -34.1]), Some(Source::Core));
    operator.buttons(&["ENTER", "TRIM"]);
    operator.touch([60.0, 30.0]);
    assert_has(&operator.entities()[1], line([60.0, -20.0], [60.0, 20.0]));
    operator.buttons(&["EXTEND"]);
    operator.touch([60.0, 10.0]);
    let entities = operator.entities();
    assert_has(&entities[1], line([60.0, -20.0], [60.0, 40.0]));
    assert_has(&entities[4], line([60.0, 20.0], [-60.0, 20.0]));
    assert_has(&entities[5], arc([40.0, -20.0], 20.0, 270.0, 90.0));
}

#[test]
fn the_cross_catches_on_crossings_and_tangents() {
    let mut operator = Operator::new();
    operator.add(json!([circle([0.0; 2], 60.0), line([-90.0, -36.0], [-20.0, -36.0]), circle([140.0, -100.0], 20.0)]));
    // From 100 away, the tangent to a radius of 60 touches at 36 along and 48 up.
    operator.drag([100.0, 0.0], [38.0, 47.0]);
    operator.drag([38.0, -47.0], [100.0, 0.0]);
    operator.drag([-100.0, -100.0], [-47.0, -35.0]);
    operator.buttons(&["CIRCLE"]);
    operator.drag([-80.0, -60.0], [-81.0, -37.0]);
    operator.buttons(&["ACCEPT"]);
    let entities = operator.entities();
    assert_has(&entities[3], line([100.0, 0.0], [36.0, 48.0]));
    assert_has(&entities[4], line([36.0, -48.0], [100.0, 0.0]));
    assert_has(&entities[5], line([-100.0, -100.0], [-48.0, -36.0]));
    assert_has(&entities[6], circle([-80.0, -60.0], 24.0));

    operator.buttons(&["LINE"]);
    operator.drag([-22.0, -56.0], [133.0, -119.0]);
    operator.buttons(&["ACCEPT"]);
    let belt = operator.entities().remove(7);
    let (from, to) = (place(&belt["from"]), place(&belt["to"]));
    let length = (distance([0.0; 2], [140.0, -100.0]).powi(2) - 40.0 * 40.0).sqrt();
    let found = [distance(from, [0.0; 2]) - 60.0, distance(to, [140.0, -100.0]) - 20.0, distance(from, to) - length];
    assert!(found.iter().all(|error| error.abs() < 1e-3), "{belt}");
}

#[test]
fn a_value_gives_a_radius_a_diameter_or_an_angle() {
    let wedge = [line([0.0, 0.0], [40.0, 0.0]), line([0.0, 0.0], [40.0, 30.0])];
    let mut desk = Desk::with(&[&wedge[..], &[circle([0.0, 90.0], 6.35), arc([90.0, 0.0], 12.0, 0.0, 90.0)]].concat());
    desk.enter("value diameter 0,95 20,110 radius 99,9 120,30 angular 30,0 20,15 30,9 30,0 20,15 -9,30");
    let words = |desk: &Desk| desk.lettering().into_iter().map(|(words, _)| words).collect::<Vec<_>>();
    assert_eq!(words(&desk), ["Ø12.7", "R12", "36.87°", "143.13°"]);
    desk.enter("all mirror 0,0 0,9 all scale 2 units");
    assert_eq!(words(&desk), ["Ø1", "R0.9449", "36.87°", "143.13°"]);
}

#[test]
fn a_value_never_reads_upside_down() {
    let mut desk =
        Desk::with(&[line([0.0, 0.0], [40.0, 0.0]), line([0.0, 0.0], [40.0, 30.0]), circle([0.0, 90.0], 6.0)]);
    desk.enter("value 0,0 40,0 20,-9 radius 0,95 20,110 angular 30,0 20,15 30,9");
    for _ in 0..24 {
        let lettering = desk.enter("all rotate 15").lettering();
        assert!(
            lettering.len() == 3 && lettering.iter().all(|&(_, angle)| angle <= 90.0 || angle > 270.0),
            "{lettering:?}"
        );
    }
}
