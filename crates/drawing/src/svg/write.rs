//! Writes SVG at real size. One unit is a millimetre, and y is negated, so the drawing's coordinates can be read off.

use std::f64::consts::{PI, TAU};
use std::fmt::{self, Display, Write};

use kurbo::{Point, Rect, Vec2};

use super::CAPITAL;
use crate::{Anchor, Drawing, Item, Shape, Style, Text, Unit};

const PEN: f64 = 0.35;
pub(super) const THIN_PEN: f64 = 0.18;
/// The attribute that says what has been taken off every coordinate.
pub(super) const ORIGIN: &str = "data-origin";
/// Browsers work in single precision, which spoils a drawing that is this many times its size from the origin.
const FAR: f64 = 100.0;

/// Text made safe for an element or an attribute.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.write_char(' '),
            _ => out.write_char(character),
        })
    }
}

fn number(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}

fn pair(at: Point) -> String {
    format!("{},{}", number(at.x), number(-at.y))
}

fn place(x: &str, y: &str, at: Point) -> String {
    format!(r#"{x}="{}" {y}="{}""#, number(at.x), number(-at.y))
}

pub(crate) fn write(drawing: &Drawing) -> String {
    let bounds = drawing.bounds().unwrap_or(Rect::new(0.0, 0.0, 100.0, 100.0));
    let margin = (bounds.size().max_side() / 50.0).max(2.0);
    let page = bounds.inflate(margin, margin).expand();
    let (width, height) = (page.width(), page.height());
    let is_far = page.center().to_vec2().length() > (FAR * width.max(height)).max(1e4);
    let origin = if is_far { Vec2::new(page.x0, page.y1) } else { Vec2::ZERO };
    let shifted = if is_far { format!(r#" {ORIGIN}="{}""#, pair(origin.to_point())) } else { String::new() };
    let size = |length: f64| match drawing.unit {
        Unit::Millimetre => format!("{length}mm"),
        Unit::Inch => format!("{:.8}in", length / Unit::Inch.millimetres()),
    };
    let mut out = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"{} {} {width} {height}\" \
         fill=\"none\" stroke=\"black\" stroke-width=\"{PEN}\" stroke-linecap=\"round\" stroke-linejoin=\"round\" \
         font-family=\"monospace\"{shifted}>\n",
        size(width),
        size(height),
        number(page.x0 - origin.x),
        number(origin.y - page.y1),
    );
    drawing.items.iter().for_each(|each| item(&mut out, each, origin, 1));
    out + "</svg>\n"
}

fn item(out: &mut String, each: &Item, origin: Vec2, depth: usize) {
    let (pair, place) = (|at: Point| pair(at - origin), |x, y, at: Point| place(x, y, at - origin));
    let mut extra = match each.style {
        _ if matches!(each.shape, Shape::Text(_) | Shape::Group(_)) => String::new(),
        Style::Solid => String::new(),
        Style::Thin => format!(r#" stroke-width="{THIN_PEN}""#),
        Style::Dashed => r#" stroke-dasharray="3 1.5""#.into(),
        Style::Centre => format!(r#" stroke-width="{THIN_PEN}" stroke-dasharray="8 1.5 1.5 1.5""#),
    };
    if !each.layer.is_empty() && !matches!(each.shape, Shape::Group(_)) {
        extra += &format!(r#" data-layer="{}""#, Escaped(&each.layer));
    }
    let indent = "  ".repeat(depth);
    let circle = |centre, radius| format!(r#"<circle {} r="{}"{extra}/>"#, place("cx", "cy", centre), number(radius));
    let element = match &each.shape {
        Shape::Dot(at) => format!(r#"<path d="M{} h0" stroke-width="1"{}/>"#, pair(*at), layer_only(&extra)),
        Shape::Line(from, to) => format!("<line {} {}{extra}/>", place("x1", "y1", *from), place("x2", "y2", *to)),
        Shape::Circle { centre, radius } => circle(*centre, *radius),
        Shape::Arc(arc) if arc.sweep > TAU - 1e-6 => circle(arc.centre, arc.radius),
        Shape::Arc(arc) => {
            // One arc command near half a turn or a whole one has an uncertain centre, so those are written in three.
            let uncertain = arc.sweep > 0.97 * TAU || (1e-9..0.05).contains(&(arc.sweep - PI).abs());
            let (radius, large) = (number(arc.radius), u8::from(arc.sweep > PI + 1e-9 && !uncertain));
            let ends = if uncertain { &[1.0 / 3.0, 2.0 / 3.0, 1.0][..] } else { &[1.0] };
            let steps: Vec<_> =
                ends.iter().map(|&end| format!("A{radius},{radius} 0 {large} 0 {}", pair(arc.at(end)))).collect();
            format!(r#"<path d="M{} {}"{extra}/>"#, pair(arc.at(0.0)), steps.join(" "))
        }
        Shape::Polyline { points, closed } => {
            let points: Vec<_> = points.iter().copied().map(pair).collect();
            format!(r#"<{} points="{}"{extra}/>"#, if *closed { "polygon" } else { "polyline" }, points.join(" "))
        }
        Shape::Text(text) => lettering(&Text { at: text.at - origin, ..text.clone() }, &extra),
        Shape::Group(members) => {
            let _ = writeln!(out, "{indent}<g>");
            members.iter().for_each(|member| item(out, member, origin, depth + 1));
            "</g>".into()
        }
    };
    let _ = writeln!(out, "{indent}{element}");
}

fn layer_only(extra: &str) -> &str {
    extra.find(" data-layer").map_or("", |start| &extra[start..])
}

fn lettering(text: &Text, extra: &str) -> String {
    let anchor = match text.anchor {
        Anchor::Start => "",
        Anchor::Middle => r#" text-anchor="middle""#,
        Anchor::End => r#" text-anchor="end""#,
    };
    let degrees = number(-text.angle.to_degrees());
    let turn =
        if degrees == 0.0 { String::new() } else { format!(r#" transform="rotate({degrees} {})""#, pair(text.at)) };
    let spaces =
        if text.text.contains("  ") || text.text.trim() != text.text { r#" xml:space="preserve""# } else { "" };
    let (at, size) = (place("x", "y", text.at), number(text.height / CAPITAL));
    format!(
        r#"<text {at} font-size="{size}" fill="black" stroke="none"{anchor}{turn}{spaces}{extra}>{}</text>"#,
        Escaped(&text.text)
    )
}
