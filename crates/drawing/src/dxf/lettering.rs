//! Where TEXT and MTEXT go.

use cdc270::font;
use kurbo::{Affine, Vec2};

use super::groups::{Group, Groups, Xyz};
use super::view::{View, cross, flat, normal, unit};
use super::{Outcome, Reader, codes};
use crate::turn::{Bearing, rotation};
use crate::{Anchor, Shape, Warnings, outline};

/// From one baseline of MTEXT to the next, in capitals.
const LEADING: f64 = 5.0 / 3.0;
/// A paragraph may be this much wider than its box, so that what was one line in a narrower font is not broken.
const ALLOWANCE: f64 = 1.15;

impl<'a> Reader<'a> {
    /// A text's height, and its style. What the style does that a stroke font cannot is counted.
    fn text_style(&mut self, own: Groups) -> Outcome<(f64, Groups<'a>)> {
        let style = self.table("STYLE", Some(own.name(7)).filter(|name| !name.is_empty()).unwrap_or("Standard"))?;
        if style.integer(70) & 4 != 0 {
            self.warnings.count(outline::UPRIGHT);
        }
        codes::count_symbol_font(style.name(3), self.warnings);
        let heights = [own.number(40).abs(), style.number(40), self.file.variable("$TEXTSIZE").unwrap_or(0.0)];
        Ok((heights.into_iter().find(|height| *height > 0.0).unwrap_or(1.0), style))
    }

    /// A TEXT, or an attribute, which has its vertical alignment `up` in another group.
    pub(super) fn text(&mut self, own: Groups, words: Option<&Group>, up: i32, view: View) -> Outcome<Vec<Shape>> {
        let (mut height, _) = self.text_style(own)?;
        let words = codes::symbols(words.map_or("", |words| words.text.trim_end()), self.warnings);
        let (first, across) = (flat(own.point(10)), own.integer(72));
        let second = own.get(11).map_or(first, |_| flat(own.point(11)));
        let (mut width, mut angle) = (own.get(41).filter(|it| *it != 0.0).unwrap_or(1.0), own.number(50).to_radians());
        let (at, anchor, rise) = match (across, [0.0, 0.3, -0.5, -1.0].get(up as usize).copied().unwrap_or(0.0)) {
            // Aligned and fitted text runs from one point to the other. The first grows to do so, and the second is stretched.
            (3 | 5, _) if first != second => {
                let stretch = first.distance(second) / font::width(&words, height);
                (angle, width) = ((second - first).bearing(), if across == 3 { 1.0 } else { stretch.max(1.0) });
                height *= stretch / width;
                if across == 5 && stretch < 0.98 {
                    self.warnings.count("fitted texts made smaller, and not narrower");
                }
                if across == 3 { (first, Anchor::Start, 0.0) } else { (first.midpoint(second), Anchor::Middle, 0.0) }
            }
            (1, rise) => (second, Anchor::Middle, rise),
            (2, rise) => (second, Anchor::End, rise),
            (4, _) => (second, Anchor::Middle, -0.5),
            (3 | 5, _) | (_, 0.0) => (first, Anchor::Start, 0.0),
            (_, rise) => (second, Anchor::Start, rise),
        };
        let [backward, upside_down] = [2, 4].map(|flag| if own.integer(71) & flag == 0 { 1.0 } else { -1.0 });
        let place = view.plane(own)
            * Affine::translate(at.to_vec2())
            * rotation(angle)
            * Affine::scale_non_uniform(backward * height, upside_down * height)
            * Affine::translate((0.0, rise))
            * Affine::new([width, 0.0, libm::tan(own.number(51).to_radians()), 1.0, 0.0, 0.0]);
        Ok(Vec::from_iter(outline::lettering(place, anchor, &words, self.warnings)))
    }

    /// `columns` is the embedded object that describes those, if it has one.
    pub(super) fn mtext(&mut self, own: Groups, columns: Groups, view: View) -> Outcome<Vec<Shape>> {
        // From its columns on, the codes mean other things.
        let own = own.split(75).0;
        let words: String = own.all(3).chain(own.all(1).take(1)).map(|part| &*part.text).collect();
        let (height, style) = self.text_style(own)?;
        let notes = [
            (own.integer(90) & 16 != 0, outline::DECORATED),
            (own.integer(72) == 3, outline::UPRIGHT),
            (
                style.get(41).is_some_and(|width| (width - 1.0).abs() > 0.02) || style.number(50) != 0.0,
                outline::STRETCHED,
            ),
        ];
        notes.iter().filter(|(applies, _)| *applies).for_each(|(_, what)| self.warnings.count(what));
        let columns = Some(columns).filter(|columns| columns.integer(71) != 0).unwrap_or(Groups(&[]));
        let Vec2 { x, y } = Vec2::toward(own.number(50).to_radians());
        let paragraphs = Paragraphs {
            at: own.point(10),
            axes: [own.direction(11).unwrap_or([x, y, 0.0]), normal(own)],
            height,
            width: columns.get(44).unwrap_or(own.number(41)),
            gutter: columns.get(45),
            column_heights: Some(columns.numbers(46).collect::<Vec<_>>())
                .filter(|it| !it.is_empty())
                .unwrap_or(vec![columns.number(41)]),
            spacing: own.number(44),
            attachment: own.integer(71).clamp(1, 9),
        };
        Ok(paragraphs.set(&words, view, self.warnings))
    }
}

/// How some MTEXT is to be set.
pub(super) struct Paragraphs {
    pub(super) at: Xyz,
    /// The direction of its lines, and its normal.
    pub(super) axes: [Xyz; 2],
    pub(super) height: f64,
    /// 0 for lines that are never broken.
    pub(super) width: f64,
    /// Between its columns, if it has any.
    pub(super) gutter: Option<f64>,
    /// The last holds for the rest, and 0 is any height.
    pub(super) column_heights: Vec<f64>,
    /// A factor for the leading; 0 for the usual.
    pub(super) spacing: f64,
    /// From 1 to 9, in rows from the top left.
    pub(super) attachment: i32,
}

impl Paragraphs {
    pub(super) fn set(&self, text: &str, view: View, warnings: &mut Warnings) -> Vec<Shape> {
        let ([along, normal], leading) =
            (self.axes.map(unit), LEADING * if self.spacing > 0.0 { self.spacing } else { 1.0 });
        let place = view.within(self.at, [along, cross(normal, along), normal]).level(0.0);
        let (mut lines, mut depth, mut deepest, mut column) = (Vec::new(), 0.0, 0.0_f64, 0);
        for paragraph in codes::paragraphs(text, self.height, warnings) {
            let height = paragraph.height;
            for (number, words) in wrap(&paragraph.words, self.width / height).into_iter().enumerate() {
                let room = self.column_heights.get(column).or(self.column_heights.last()).filter(|room| **room > 0.0);
                let is_full = depth > 0.0 && room.is_some_and(|room| depth + leading * height > room * 1.001);
                if self.gutter.is_some() && (is_full || (paragraph.begins_column && number == 0)) {
                    (depth, column) = (0.0, column + 1);
                }
                depth += if depth == 0.0 { height } else { leading * height };
                deepest = deepest.max(depth);
                lines.push((column as f64, depth, height, paragraph.alignment, words));
            }
        }
        let (row, across) = ((self.attachment - 1) / 3, (self.attachment - 1) % 3);
        let (own, pitch) =
            ([Anchor::Start, Anchor::Middle, Anchor::End][across as usize], self.width + self.gutter.unwrap_or(0.0));
        let left = -own.fraction() * (self.width + pitch * column as f64);
        let line = |(column, depth, height, alignment, words): (f64, f64, f64, Option<Anchor>, String)| {
            let anchor = alignment.filter(|_| self.width > 0.0).unwrap_or(own);
            let at = (left + pitch * column + anchor.fraction() * self.width, deepest * f64::from(row) / 2.0 - depth);
            outline::lettering(place * Affine::translate(at) * Affine::scale(height), anchor, &words, warnings)
        };
        lines.into_iter().filter_map(line).collect()
    }
}

/// `width` is in capitals. One that holds no letter is none.
fn wrap(paragraph: &str, width: f64) -> Vec<String> {
    if width < 1.0 || font::width(paragraph, 1.0) <= width * ALLOWANCE {
        return vec![paragraph.to_owned()];
    }
    let (mut lines, mut used) = (Vec::<String>::new(), 0.0);
    for word in paragraph.split(' ') {
        let length = font::width(&format!(" {word}"), 1.0);
        match lines.last_mut() {
            Some(line) if word.is_empty() || used + length <= width => {
                line.extend([" ", word]);
                used += length;
            }
            _ => {
                lines.push(word.to_owned());
                used = font::width(word, 1.0);
            }
        }
    }
    lines
}
