//! Fits a drawing to the screen, and makes lines of all that the system cannot draw by itself.

use cdc270::font;
use drawing::turn::{Bearing, rotation};
use drawing::{Drawing, Item, Shape, Style, Text, Warnings};
use kurbo::{Affine, PathEl, Point, Rect, TranslateScale, Vec2};

use crate::MAX_POINTS;
use crate::figure::{Figure, spot};
use crate::systems::{Face, System};

/// Lit and dark lengths, as parts of the screen's width.
const DASHED: &[f64] = &[0.012, 0.007];
const CENTRE_LINE: &[f64] = &[0.026, 0.006, 0.005, 0.006];
/// How far below the baseline the font reaches, as a part of its height.
const DESCENT: f64 = 2.0 / 7.0;
/// Curves are followed more closely than the grid can show, so that only the later simplifying counts.
const FLATNESS: f64 = 0.15;

/// A drawing in the device's coordinates.
#[derive(Default)]
pub(crate) struct Picture {
    /// Not yet on the grid. Each has two points or more.
    pub lines: Vec<Vec<Point>>,
    /// Everything else.
    pub figures: Vec<Figure>,
    points: usize,
}

pub(crate) fn to_screen(drawing: &Drawing, system: &dyn System, warnings: &mut Warnings) -> Result<Picture, String> {
    let face = system.limits().face;
    let transform = placing(drawing, face).ok_or_else(|| match &warnings.lines()[..] {
        [] => "there is nothing in it to draw".to_owned(),
        lost => format!("there is nothing in it that a beam can draw ({})", lost.join("; ")),
    })?;
    let mut picture = Picture::default();
    for Item { shape, style, .. } in drawing.leaves() {
        match *shape {
            Shape::Dot(at) => picture.figures.push(Figure::Dot(spot(transform * at))),
            Shape::Text(ref text) => {
                let placed = Text { at: transform * text.at, height: transform.scale * text.height, ..text.clone() };
                picture.add_text(&placed, system, warnings)?;
            }
            Shape::Circle { centre, radius } if system.limits().has_circles && dashes(*style).is_none() => {
                let (centre, radius) = (spot(transform * centre), (transform.scale * radius).round() as i32);
                picture.figures.push(if radius == 0 { Figure::Dot(centre) } else { Figure::Circle { centre, radius } });
            }
            _ => {
                let points = shape.flatten(FLATNESS / transform.scale).into_iter().map(|point| transform * point);
                match dashes(*style) {
                    Some(pattern) => picture.add_dashes(points, pattern, 2.0 * face.half_width())?,
                    None => picture.add_line(points.collect())?,
                }
            }
        }
    }
    Ok(picture)
}

fn dashes(style: Style) -> Option<&'static [f64]> {
    match style {
        Style::Solid | Style::Thin => None,
        Style::Dashed => Some(DASHED),
        Style::Centre => Some(CENTRE_LINE),
    }
}

/// What makes the drawing as large as the face allows, in the middle of it. `None` if it is blank.
fn placing(drawing: &Drawing, face: Face) -> Option<TranslateScale> {
    let bounds = |shape: &Shape| match shape {
        Shape::Text(text) => corners(text).into_iter().map(|at| Rect::from_points(at, at)).reduce(|a, b| a.union(b)),
        _ => shape.bounds(),
    };
    let bounds = drawing.leaves().filter_map(|item| bounds(&item.shape)).reduce(|a, b| a.union(b))?;
    let middle = bounds.center();
    let (extent, centre) = match face {
        Face::Square => (bounds.width().max(bounds.height()) / 2.0, Vec2::new(512.0, 512.0)),
        Face::Round => (drawing.leaves().map(|item| farthest(&item.shape, middle)).fold(0.0, f64::max), Vec2::ZERO),
    };
    // A drawing that is one point, or smaller than its own rounding errors, stays a point.
    let has_size = extent > 1e-9 * middle.to_vec2().length().max(1e-9);
    let scale = if has_size { face.half_width() / extent } else { 1.0 };
    Some(TranslateScale::new(centre - middle.to_vec2() * scale, scale))
}

/// How far from `middle` a shape reaches.
fn farthest(shape: &Shape, middle: Point) -> f64 {
    let of = |points: &[Point]| points.iter().map(|point| point.distance(middle)).fold(0.0, f64::max);
    match shape {
        Shape::Circle { centre, radius } => centre.distance(middle) + radius,
        Shape::Arc(arc) if arc.covers((arc.centre - middle).bearing()) => arc.centre.distance(middle) + arc.radius,
        Shape::Arc(arc) => of(&[arc.at(0.0), arc.at(1.0)]),
        Shape::Text(text) => of(&corners(text)),
        _ => of(&shape.flatten(1.0)),
    }
}

/// From the font's coordinates for a text, with the left end of the baseline at the origin, to the drawing's.
pub(crate) fn lettering(text: &Text, width: f64) -> Affine {
    (rotation(text.angle) * Affine::translate((-width * text.anchor.fraction(), 0.0))).then_translate(text.at.to_vec2())
}

fn corners(text: &Text) -> [Point; 4] {
    let (width, low) = (font::width(&text.text, text.height), -DESCENT * text.height);
    [(0.0, low), (width, low), (width, text.height), (0.0, text.height)]
        .map(|corner| lettering(text, width) * Point::from(corner))
}

impl Picture {
    fn add_line(&mut self, points: Vec<Point>) -> Result<(), String> {
        self.points += points.len();
        if self.points > MAX_POINTS {
            return Err(format!("its curves, dashes and lettering make more than the limit of {MAX_POINTS} points"));
        }
        match points[..] {
            [] => {}
            [only] => self.figures.push(Figure::Dot(spot(only))),
            _ => self.lines.push(points),
        }
        Ok(())
    }

    fn add_dashes(&mut self, points: impl Iterator<Item = Point>, pattern: &[f64], width: f64) -> Result<(), String> {
        let path =
            points.enumerate().map(|(n, point)| if n == 0 { PathEl::MoveTo(point) } else { PathEl::LineTo(point) });
        let pattern: Vec<f64> = pattern.iter().map(|part| part * width).collect();
        let mut dash = Vec::new();
        for element in kurbo::dash(path, 0.0, &pattern) {
            if let PathEl::MoveTo(_) = element {
                self.add_line(std::mem::take(&mut dash))?;
            }
            dash.extend(element.end_point());
        }
        self.add_line(dash)
    }

    fn add_text(&mut self, text: &Text, system: &dyn System, warnings: &mut Warnings) -> Result<(), String> {
        if let Some(label) = system.label(text) {
            self.figures.push(Figure::Label(label));
            return Ok(());
        }
        let place = lettering(text, font::width(&text.text, text.height));
        // A letter at a time, so that a huge text meets the limit before it takes the memory.
        let mut left = 0.0;
        for character in text.text.chars() {
            if !font::has(character) {
                warnings.count("characters that the font lacks, drawn as boxes");
            }
            let letter = if character.is_whitespace() { " ".to_owned() } else { character.to_string() };
            for stroke in font::strokes(&letter, text.height) {
                self.add_line(stroke.into_iter().map(|[x, y]| place * Point::new(left + x, y)).collect())?;
            }
            left += font::width(&letter.repeat(2), text.height) - font::width(&letter, text.height);
        }
        Ok(())
    }
}
