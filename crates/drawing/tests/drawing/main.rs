//! Reading and writing drawings. Expected values are worked out from the files' own numbers.

mod dxf;
mod dxf_kinds;
mod hostile;
mod round_trip;
mod svg;
mod svg_kinds;

use drawing::{Point, Shape};

/// The shapes of a file, out of their groups, and its warnings.
fn open(name: &str, text: &str) -> (Vec<Shape>, Vec<String>) {
    let (drawing, warnings) = drawing::read(name, text.as_bytes()).unwrap_or_else(|error| panic!("{error}"));
    (drawing.leaves().map(|item| item.shape.clone()).collect(), warnings.lines())
}

fn refusal(name: &str, text: &str) -> String {
    drawing::read(name, text.as_bytes()).expect_err("the file should be refused").to_string()
}

/// Each shape in a few words, to two decimals. `way` is -1 to give y as an SVG has it.
fn described(shapes: &[Shape], way: f64) -> String {
    let number = |value: f64| ((value * 100.0).round() / 100.0 + 0.0).to_string();
    let point = |at: Point| format!("{},{}", number(at.x), number(at.y * way));
    let describe = |shape: &Shape| match shape {
        Shape::Circle { centre, radius } => format!("circle {} {}", point(*centre), number(*radius)),
        Shape::Arc(arc) => format!("arc {}", [arc.at(0.0), arc.centre, arc.at(1.0)].map(point).join(" ")),
        Shape::Text(text) if text.angle.abs() < 1e-9 => format!("{} {}", text.text, point(text.at)),
        Shape::Text(text) => format!("{} {} {}°", text.text, point(text.at), number(text.angle.to_degrees() * way)),
        _ => shape.flatten(0.0).into_iter().map(point).collect::<Vec<_>>().join(" "),
    };
    shapes.iter().map(describe).collect::<Vec<_>>().join("; ")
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
