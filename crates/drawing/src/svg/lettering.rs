//! The lines of a `text` element.

use kurbo::Point;
use svgtypes::{Length, LengthListParser, LengthUnit};
use usvg::roxmltree::Node;

use super::CAPITAL;
use super::cascade::{Cascade, Properties};
use crate::{Anchor, Warnings};

/// The inherited properties of lettering.
#[derive(Clone, Copy)]
pub(super) struct Font {
    size: f64,
    anchor: Anchor,
    /// How far the baseline is below the given point, in capitals.
    drop: f64,
}

impl Default for Font {
    fn default() -> Self {
        Self { size: 16.0, anchor: Anchor::Start, drop: 0.0 }
    }
}

impl Font {
    pub(super) fn with(self, properties: &Properties) -> Self {
        let size = properties.get("font-size").and_then(|size| size.trim().parse().ok());
        let anchor = match properties.get("text-anchor").copied() {
            Some("start") => Anchor::Start,
            Some("middle") => Anchor::Middle,
            Some("end") => Anchor::End,
            _ => self.anchor,
        };
        let drop = match properties.get("dominant-baseline").copied() {
            Some("middle" | "central") => 0.5,
            Some("hanging" | "text-before-edge") => 1.0,
            Some(_) => 0.0,
            None => self.drop,
        };
        Self { size: size.map_or(self.size, |size| self.pixels(size)), anchor, drop }
    }

    fn pixels(self, length: Length) -> f64 {
        let unit = match length.unit {
            LengthUnit::Em => self.size,
            LengthUnit::Ex => self.size / 2.0,
            LengthUnit::Percent => self.size / 100.0,
            LengthUnit::In => 96.0,
            LengthUnit::Cm => 96.0 / 2.54,
            LengthUnit::Mm => 96.0 / 25.4,
            LengthUnit::Pt => 96.0 / 72.0,
            LengthUnit::Pc => 16.0,
            _ => 1.0,
        };
        length.number * unit
    }
}

/// One line of text, in its element's coordinates.
pub(super) struct Line {
    pub(super) at: Point,
    pub(super) size: f64,
    pub(super) anchor: Anchor,
    pub(super) text: String,
}

pub(super) fn lines<'a>(
    text: Node<'a, 'a>,
    font: Font,
    cascade: &Cascade<'a>,
    warnings: &mut Warnings,
) -> Result<Vec<Line>, String> {
    let mut setter = Setter { cascade, warnings, at: Point::ZERO, moved: true, lines: Vec::new() };
    setter.span(text, font)?;
    let mut lines = setter.lines;
    for line in &mut lines {
        line.text = line.text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    }
    lines.retain(|line| line.size > 0.0);
    Ok(lines)
}

struct Setter<'a, 'b> {
    cascade: &'b Cascade<'a>,
    warnings: &'b mut Warnings,
    at: Point,
    /// Whether the next words start a new line.
    moved: bool,
    lines: Vec<Line>,
}

impl<'a> Setter<'a, '_> {
    fn span(&mut self, span: Node<'a, 'a>, font: Font) -> Result<(), String> {
        let [x, y, dx, dy] = ["x", "y", "dx", "dy"].map(|name| {
            let length = LengthListParser::from(span.attribute(name)?).next()?.ok()?;
            let page = span.document().root_element();
            let view = page.attribute("viewBox").and_then(|view| view.parse::<svgtypes::ViewBox>().ok());
            let side =
                |name| page.attribute(name).and_then(|side| side.parse().ok()).map_or(100.0, |side| font.pixels(side));
            let [width, height] = view.map_or_else(|| [side("width"), side("height")], |view| [view.w, view.h]);
            Some(match length.unit {
                LengthUnit::Percent => length.number / 100.0 * if name.ends_with('x') { width } else { height },
                _ => font.pixels(length),
            })
        });
        self.moved |= x.is_some();
        self.at = Point::new(x.unwrap_or(self.at.x) + dx.unwrap_or(0.0), y.unwrap_or(self.at.y) + dy.unwrap_or(0.0));
        for child in span.children() {
            match (child.tag_name().name(), child.text().filter(|_| child.is_text())) {
                (_, Some(words)) => self.words(words, font),
                ("tspan" | "a", _) => self.span(child, font.with(&self.cascade.properties(child)?))?,
                ("textPath", _) => self.warnings.count("texts on a path left out"),
                _ => {}
            }
        }
        Ok(())
    }

    fn words(&mut self, words: &str, font: Font) {
        match self.lines.last_mut() {
            Some(line) if !self.moved => line.text.push_str(words),
            _ if words.trim().is_empty() => {}
            _ => {
                let at = self.at + (0.0, font.drop * font.size * CAPITAL);
                self.lines.push(Line { at, size: font.size, anchor: font.anchor, text: words.to_owned() });
                self.moved = false;
            }
        }
    }
}
