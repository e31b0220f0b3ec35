use drawing::{Anchor, Shape, Style};

use crate::{assert_arc, assert_near, open, svg_file};

fn shapes(body: &str) -> Vec<Shape> {
    open("a.svg", &svg_file(body)).0
}

#[test]
fn circles_survive_transforms_and_use() {
    let body = r##"<defs><circle id="c" cx="2" r="1.5"/></defs>
        <g transform="translate(50 20) rotate(90) scale(2)"><use xlink:href="#c" x="3"/></g>"##;
    assert_eq!(shapes(body), [Shape::Circle { centre: (50.0, -30.0).into(), radius: 3.0 }]);
}

#[test]
fn a_stretched_circle_is_a_closed_polyline_on_the_ellipse() {
    let [Shape::Polyline { points, closed: true }] = &shapes(r#"<circle r="10" transform="scale(2 1)"/>"#)[..] else {
        panic!()
    };
    assert!(points.len() > 30 && points.iter().all(|at| ((at.x / 20.0).hypot(at.y / 10.0) - 1.0).abs() < 1e-3));
}

#[test]
fn a_path_keeps_its_arcs_between_its_lines() {
    let found = shapes(r#"<path d="M10 10 H40 A10 10 0 1 1 30 20 L10 20"/>"#);
    assert_eq!(found.len(), 3);
    assert_eq!(found[0], Shape::Line((10.0, -10.0).into(), (40.0, -10.0).into()));
    assert_arc(&found[1], (40.0, -20.0), (30.0, -20.0), (40.0, -10.0));
}

#[test]
fn a_rounded_rectangle_is_four_lines_and_four_arcs() {
    let found = shapes(r#"<rect x="10" y="10" width="40" height="30" rx="5"/>"#);
    let arcs = found.iter().filter(|shape| matches!(shape, Shape::Arc(arc) if arc.radius == 5.0)).count();
    assert_eq!((found.len(), arcs), (8, 4));
}

#[test]
fn a_free_curve_is_followed() {
    // This quadratic is the parabola y = x (40 - x) / 20.
    let [Shape::Polyline { points, closed: false }] = &shapes(r#"<path d="M0 0 Q20 40 40 0"/>"#)[..] else { panic!() };
    assert!(points.len() > 10 && points.iter().all(|at| (at.y + at.x * (40.0 - at.x) / 20.0).abs() < 1e-3));
}

#[test]
fn pixels_are_96_to_the_inch() {
    let (found, _) = open("a.svg", r#"<svg><line x2="96" y2="48" stroke="black"/></svg>"#);
    assert_eq!(found, [Shape::Line((0.0, 0.0).into(), (25.4, -12.7).into())]);
}

#[test]
fn text_takes_its_size_and_anchor_from_style_sheets() {
    let body = r#"<style>text { font: bold 10px serif } .m { text-anchor: middle }</style>
        <g class="m" transform="translate(5 0)"><text x="20" y="30">A &amp; <tspan>B</tspan><tspan x="20" dy="12">C</tspan></text></g>"#;
    let [Shape::Text(first), Shape::Text(second)] = &shapes(body)[..] else { panic!() };
    assert_eq!((first.text.as_str(), first.height, first.anchor, first.angle), ("A & B", 7.0, Anchor::Middle, 0.0));
    assert_near(first.at, (25.0, -30.0));
    assert_near(second.at, (25.0, -42.0));
}

#[test]
fn groups_layers_and_dashes_are_kept() {
    let body = r#"<g xmlns:i="http://www.inkscape.org/namespaces/inkscape" i:groupmode="layer" i:label="Cut">
        <g><line x2="1" style="stroke-dasharray:2 1"/><line y2="1"/></g><line x2="2"/><line x2="3" display="none"/></g>"#;
    let (drawing, _) = drawing::read("a.svg", svg_file(body).as_bytes()).unwrap();
    assert!(matches!(&drawing.items[..], [first, _] if matches!(&first.shape, Shape::Group(two) if two.len() == 2)));
    let found: Vec<_> = drawing.leaves().map(|item| (item.layer.as_str(), item.style)).collect();
    assert_eq!(found, [("Cut", Style::Dashed), ("Cut", Style::Solid), ("Cut", Style::Solid)]);
}

#[test]
fn what_has_no_shape_is_counted() {
    let body = r#"<image href="a.png"/><image href="b.png"/><use href="other.svg#a"/>
        <rect width="5" height="5" fill="url(#g) red" mask="url(#c)"/><path d="M0 0 L5 5 L oops"/>"#;
    let (found, warnings) = open("a.svg", &svg_file(body));
    assert_eq!(found.len(), 2);
    let expected = [
        "damaged paths read only up to the damage: 1",
        "filled areas drawn as outlines: 1",
        "images left out: 2",
        "masks ignored: 1",
        "references to other files or missing elements left out: 1",
    ];
    assert_eq!(warnings, expected);
}

#[test]
fn utf_16_and_entities_are_read() {
    let text = format!(
        "\u{feff}<?xml version=\"1.0\" encoding=\"UTF-16\"?>\r\n<!DOCTYPE svg [<!ENTITY r \"4\">]>{}",
        svg_file(r#"<circle r="&r;"/>"#)
    );
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (drawing, _) = drawing::read("A.SVG", &bytes).unwrap();
    assert_eq!(drawing.items[0].shape, Shape::Circle { centre: (0.0, 0.0).into(), radius: 4.0 });
}
