//! TEXT and MTEXT, without their formatting codes.

use dxf::entities::{MText, Text};
use dxf::enums::{HorizontalTextJustification as Across, VerticalTextJustification as Up};
use kurbo::{Affine, Vec2};

use super::point;
use crate::turn::{Bearing, rotation};
use crate::{Anchor, Shape, outline};

/// From one baseline of MTEXT to the next, in capitals.
const LEADING: f64 = 5.0 / 3.0;

pub(super) fn text(text: &Text, place: Affine) -> Vec<Shape> {
    let (across, up) = (text.horizontal_text_justification, text.vertical_text_justification);
    let anchor = match across {
        Across::Left | Across::Aligned | Across::Fit => Anchor::Start,
        Across::Center | Across::Middle => Anchor::Middle,
        Across::Right => Anchor::End,
    };
    let rise = match (across, up) {
        (Across::Middle, _) | (_, Up::Middle) => -0.5,
        (_, Up::Baseline) => 0.0,
        (_, Up::Bottom) => 0.3,
        (_, Up::Top) => -1.0,
    };
    let at = point(if anchor == Anchor::Start && rise == 0.0 { &text.location } else { &text.second_alignment_point });
    let place = place * Affine::translate(at.to_vec2()) * rotation(text.rotation.to_radians());
    line(place * Affine::scale(text.text_height), rise, anchor, &symbols(&text.value)).into_iter().collect()
}

pub(super) fn paragraphs(text: &MText, place: Affine) -> Vec<Shape> {
    let words = symbols(&unformatted(&(text.extended_text.concat() + &text.text)));
    // The attachment points are numbered 1 to 9, in rows from the top left.
    let attachment = text.attachment_point as usize - 1;
    let anchor = [Anchor::Start, Anchor::Middle, Anchor::End][attachment % 3];
    let columns = text.reference_rectangle_width / text.initial_text_height / 0.7;
    let lines: Vec<_> = words
        .lines()
        .flat_map(|words| wrap(words, if columns >= 1.0 { columns as usize } else { usize::MAX }))
        .collect();
    let depth = 1.0 + LEADING * lines.len().saturating_sub(1) as f64;
    let first = depth * (attachment / 3) as f64 / 2.0 - 1.0;
    let direction = Vec2::new(text.x_axis_direction.x, text.x_axis_direction.y).bearing();
    let angle = if direction == 0.0 { text.rotation_angle.to_radians() } else { direction };
    let place = place
        * Affine::translate(point(&text.insertion_point).to_vec2())
        * rotation(angle)
        * Affine::scale(text.initial_text_height);
    lines
        .iter()
        .zip(0..)
        .filter_map(|(words, row)| line(place, first - LEADING * f64::from(row), anchor, words))
        .collect()
}

fn line(place: Affine, rise: f64, anchor: Anchor, words: &str) -> Option<Shape> {
    let visible = !words.trim().is_empty() && place.determinant() != 0.0;
    visible.then(|| {
        outline::lettering(
            place * Affine::translate((0.0, rise)),
            anchor,
            words.trim_end().replace(char::is_control, " "),
        )
    })
}

fn wrap(paragraph: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < columns => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

fn unformatted(text: &str) -> String {
    let (mut plain, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next() {
        match character {
            '{' | '}' => {}
            '\\' => match characters.next() {
                Some('P' | 'N' | 'X') => plain.push('\n'),
                Some('~') => plain.push(' '),
                Some('U') => plain.push_str("\\U"),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some('S') => {
                    let stacked = characters.by_ref().take_while(|&c| c != ';');
                    plain.extend(stacked.map(|c| if matches!(c, '#' | '^') { '/' } else { c }));
                }
                Some(code) if code.is_ascii_alphabetic() => drop(characters.find(|&c| c == ';')),
                Some(escaped) => plain.push(escaped),
            },
            _ => plain.push(character),
        }
    }
    plain
}

/// Replaces the `%%` and `\U+` codes with the characters that they stand for.
pub(super) fn symbols(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some(character) = text.chars().next() {
        let unicode =
            text.strip_prefix("\\U+").and_then(|rest| char::from_u32(u32::from_str_radix(rest.get(..4)?, 16).ok()?));
        let code = text.strip_prefix("%%").and_then(|rest| rest.bytes().next());
        let (symbol, length) = match (unicode, code.map(|code| code.to_ascii_lowercase())) {
            (Some(_), _) => (unicode, 7),
            (_, Some(b'd')) => (Some('°'), 3),
            (_, Some(b'p')) => (Some('±'), 3),
            (_, Some(b'c')) => (Some('Ø'), 3),
            (_, Some(b'%')) => (Some('%'), 3),
            (_, Some(b'u' | b'o')) => (None, 3),
            _ => (Some(character), character.len_utf8()),
        };
        plain.extend(symbol);
        text = &text[length..];
    }
    plain
}
