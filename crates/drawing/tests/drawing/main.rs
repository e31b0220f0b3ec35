//! Reading and writing drawings. Expected values are worked out from the files' own numbers.

mod dxf;
mod hostile;
mod round_trip;
mod svg;

use drawing::{Point, Shape};

/// The shapes of a file, out of their groups, and its warnings.
fn open(name: &str, text: &str) -> (Vec<Shape>, Vec<String>) {
    let (drawing, warnings) = drawing::read(name, text.as_bytes()).unwrap_or_else(|error| panic!("{error}"));
    (drawing.leaves().map(|item| item.shape.clone()).collect(), warnings.lines())
}

fn refusal(name: &str, text: &str) -> String {
    drawing::read(name, text.as_bytes()).expect_err("the file should be refused").to_string()
}

#[track_caller]
fn assert_near(found: Point, expected: (f64, f64)) {
    assert!(found.distance(expected.into()) < 2e-3, "{found} should be {expected:?}");
}

/// Checks an arc's centre, and its ends in anticlockwise order.
#[track_caller]
fn assert_arc(shape: &Shape, centre: (f64, f64), from: (f64, f64), to: (f64, f64)) {
    let Shape::Arc(arc) = shape else { panic!("{shape:?} should be an arc") };
    assert_near(arc.centre, centre);
    assert_near(arc.at(0.0), from);
    assert_near(arc.at(1.0), to);
}

/// An SVG in which one unit is a millimetre.
fn svg_file(body: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="200mm" height="100mm"
        viewBox="0 0 200 100" fill="none" stroke="black">{body}</svg>"#
    )
}

/// A DXF from its blocks and entities, whose codes and values are separated by white space.
fn dxf_file(blocks: &str, entities: &str) -> String {
    let words = format!("0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF");
    words.split_whitespace().collect::<Vec<_>>().join("\n")
}
