use drawing::{Shape, Unit};

use crate::{assert_arc, assert_near, dxf_file, open};

fn shapes(blocks: &str, entities: &str) -> Vec<Shape> {
    open("a.dxf", &dxf_file(blocks, entities)).0
}

#[test]
fn units_become_millimetres() {
    let text = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n1\n0\nENDSEC\n".to_owned()
        + &dxf_file("", "0 CIRCLE 10 1 20 2 40 0.5");
    let (drawing, _) = drawing::read("a.dxf", text.as_bytes()).unwrap();
    assert_eq!(drawing.unit, Unit::Inch);
    assert_eq!(drawing.items[0].shape, Shape::Circle { centre: (25.4, 50.8).into(), radius: 12.7 });
}

#[test]
fn blocks_are_based_scaled_turned_and_nested() {
    let blocks =
        "0 BLOCK 2 A 10 1 20 0 0 ARC 10 1 20 0 40 1 50 0 51 90 0 ENDBLK 0 BLOCK 2 B 0 INSERT 2 a 10 5 20 0 0 ENDBLK";
    let found = shapes(blocks, "0 INSERT 2 B 10 100 20 0 41 2 42 2 50 90  0 INSERT 2 B 41 -1");
    assert_arc(&found[0], (100.0, 10.0), (100.0, 12.0), (98.0, 10.0));
    assert_arc(&found[1], (-5.0, 0.0), (-5.0, 1.0), (-6.0, 0.0));
}

#[test]
fn an_array_repeats_its_block() {
    let found = shapes("0 BLOCK 2 A 0 POINT 10 0 20 0 0 ENDBLK", "0 INSERT 2 A 70 2 71 2 44 10 45 5");
    assert_eq!(found, [(0.0, 0.0), (10.0, 0.0), (0.0, 5.0), (10.0, 5.0)].map(|at| Shape::Dot(at.into())));
}

#[test]
fn an_arc_seen_from_below_is_mirrored() {
    let found = shapes("", "0 ARC 10 10 20 0 40 2 50 0 51 90 210 0 220 0 230 -1");
    assert_arc(&found[0], (-10.0, 0.0), (-10.0, 2.0), (-12.0, 0.0));
}

#[test]
fn a_bulge_is_an_arc_in_both_kinds_of_polyline() {
    let light = "0 LWPOLYLINE 90 3 70 1 10 0 20 0 10 10 20 0 42 1 10 10 20 4";
    let heavy = "0 POLYLINE 66 1 70 1 0 VERTEX 10 0 20 0 0 VERTEX 10 10 20 0 42 1 0 VERTEX 10 10 20 4 0 SEQEND";
    for found in [shapes("", light), shapes("", heavy)] {
        assert_arc(&found[1], (10.0, 2.0), (10.0, 0.0), (10.0, 4.0));
        assert_eq!(found[2], Shape::Line((10.0, 4.0).into(), (0.0, 0.0).into()));
    }
}

#[test]
fn a_rational_spline_traces_its_quarter_circle() {
    let spline = "0 SPLINE 70 4 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.70710678 41 1
        10 10 20 0 30 0 10 10 20 10 30 0 10 0 20 10 30 0";
    let [Shape::Polyline { points, .. }] = &shapes("", spline)[..] else { panic!() };
    assert!(points.len() > 10 && points.iter().all(|at| (at.to_vec2().length() - 10.0).abs() < 1e-6));
}

#[test]
fn a_spline_without_z_is_read() {
    let [Shape::Polyline { points, .. }] = &shapes("", "0 SPLINE 71 3 11 0 21 0 11 10 21 10 11 20 21 0")[..] else {
        panic!()
    };
    // A natural spline through three even points is 11/16 of the way up at a quarter of the way along.
    assert!(points.contains(&(10.0, 10.0).into()));
    assert!(points.iter().any(|at| at.distance((5.0, 6.875).into()) < 1e-9));
}

#[test]
fn an_ellipse_is_followed() {
    let [Shape::Polyline { points, closed: false }] =
        &shapes("", "0 ELLIPSE 10 0 20 0 11 0 21 8 40 0.5 41 0 42 1.5707963")[..]
    else {
        panic!()
    };
    assert_near(points[0], (0.0, 8.0));
    assert_near(points[points.len() - 1], (-4.0, 0.0));
}

#[test]
fn text_loses_its_codes() {
    let found =
        shapes("", r"0 TEXT 10 1 20 2 40 3 1 %%c10\U+00B1é 0 MTEXT 10 0 20 30 40 3 71 1 1 {\fArial|b0;one}\Ptwo");
    let [Shape::Text(text), Shape::Text(one), Shape::Text(two)] = &found[..] else { panic!() };
    assert_eq!([&text.text, &one.text, &two.text], ["Ø10±é", "one", "two"]);
    assert_near(one.at, (0.0, 27.0));
    assert_near(two.at, (0.0, 22.0));
}

#[test]
fn a_dimension_is_its_block_and_the_rest_is_counted() {
    let entities = "0 DIMENSION 2 *D1 10 50 20 50 70 33 0 REGION 0 REGION 0 XLINE 0 INSERT 2 GONE 0 LINE 67 1";
    let (found, warnings) = open("a.dxf", &dxf_file("0 BLOCK 2 *D1 0 LINE 11 9 0 ENDBLK", entities));
    assert_eq!(found, [Shape::Line((0.0, 0.0).into(), (9.0, 0.0).into())]);
    let expected = [
        "REGION entities left out: 2",
        "XLINE entities left out: 1",
        "entities in paper space left out: 1",
        "files that name no unit, taken as millimetres (give the unit with --unit): 1",
        "references to other files or missing blocks left out: 1",
    ];
    assert_eq!(warnings, expected);
}

#[test]
fn a_binary_file_is_read() {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0\0\0SECTION\0\x02\0ENTITIES\0\0\0CIRCLE\0\x28\0".to_vec();
    bytes.extend(2.5_f64.to_le_bytes());
    bytes.extend(b"\0\0ENDSEC\0\0\0EOF\0");
    let (drawing, _) = drawing::read("a.dxf", &bytes).unwrap();
    assert_eq!(drawing.items[0].shape, Shape::Circle { centre: (0.0, 0.0).into(), radius: 2.5 });
}
