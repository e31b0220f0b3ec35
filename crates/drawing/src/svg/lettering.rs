//! `text` elements. Each letter is given its place, and those that simply follow each other are joined into lines.
//! They are as wide as they are on the tubes.

use cdc270::font;
use kurbo::{Affine, Point, Vec2};
use svgtypes::LengthListParser;
use unicode_normalization::UnicodeNormalization;

use super::paint::Colour;
use super::style::{Font, Own, Style};
use super::{CAPITAL, Context, Element, Outcome, Reader, figure, tag, transform};
use crate::clip::Area;
use crate::turn::{Bearing, rotation};
use crate::{Anchor, Item, MAX_POINTS, Shape, outline};

/// Spacing of less than this part of the font size is no more than fonts differ by.
const LEAST_SPACING: f64 = 0.15;
/// About how wide a browser's letters are, as a part of ours.
const NARROWER: f64 = 0.85;
const LISTS: [&str; 5] = ["x", "y", "dx", "dy", "rotate"];

#[derive(Clone, Copy)]
struct Letter {
    character: char,
    font: Font,
    /// How far it is raised.
    rise: f64,
    shows: bool,
    /// From each of [`LISTS`].
    given: [Option<f64>; 5],
    track: Option<usize>,
}

/// A path for text to follow.
struct Track {
    /// Each with how far along it is.
    points: Vec<(f64, Point)>,
    start: f64,
}

#[derive(Default)]
struct Letters {
    all: Vec<Letter>,
    tracks: Vec<Track>,
}

impl Letter {
    fn advance(&self) -> f64 {
        let (one, height) = (self.character.to_string(), self.font.size * CAPITAL);
        font::width(&one.repeat(2), height) - font::width(&one, height)
    }

    fn spacing(&self) -> f64 {
        let spacing = self.font.spacing[0] + if self.character == ' ' { self.font.spacing[1] } else { 0.0 };
        if spacing.abs() < LEAST_SPACING * self.font.size { 0.0 } else { spacing }
    }

    /// Whether it is simply the next letter of a line.
    fn follows(&self, last: &Self) -> bool {
        let is_plain = |given: &[Option<f64>]| given.iter().all(|it| it.unwrap_or(0.0) == 0.0);
        let look = |it: &Self| (it.font.size, it.font.drop, it.rise, it.shows);
        is_plain(&self.given[2..]) && is_plain(&last.given[4..]) && last.spacing() == 0.0 && look(self) == look(last)
    }
}

impl Track {
    /// The point so far along it, and its direction there. It goes straight on beyond its ends.
    fn at(&self, distance: f64) -> (Point, Vec2) {
        let next = self.points.partition_point(|(along, _)| *along < distance).clamp(1, self.points.len() - 1);
        let ((along, from), (_, to)) = (self.points[next - 1], self.points[next]);
        (from + (to - from).normalize() * (distance - along), (to - from).normalize())
    }

    /// Whether a browser would still find room for what is `along` from the start of the text.
    fn holds(&self, along: f64) -> bool {
        (0.0..=self.points[self.points.len() - 1].0).contains(&(self.start + along * NARROWER))
    }
}

impl<'a> Reader<'a> {
    pub(super) fn text(
        &mut self,
        element: Element<'a>,
        style: &Style<'a>,
        own: &Own,
        context: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        let mut letters = Letters::default();
        self.span(element, style, (shift(own, style, style.font.size), None), context, &mut letters)?;
        let (mut shapes, mut pen) = (Vec::new(), Point::ZERO);
        let goes_on = |last: &Letter, next: &Letter| next.given[..2] == [None; 2] && next.track == last.track;
        for chunk in letters.all.chunk_by(goes_on) {
            let track = chunk[0].track.map(|track| &letters.tracks[track]);
            for (place, anchor, words) in lines(chunk, &mut pen, track) {
                shapes.extend(outline::lettering(context.place * place, anchor, &words, self.warnings));
            }
        }
        if let Some(areas) = &mut self.areas {
            let corners =
                |shape: &Shape| if let Shape::Text(text) = shape { text.corners(NARROWER).into() } else { Vec::new() };
            areas.extend(shapes.iter().map(corners).map(Area::polygon));
            self.warnings.count("texts in clipping paths taken as their boxes");
            return Ok(Vec::new());
        }
        let shapes = context.clips.cut(shapes, &mut self.budget, self.warnings)?;
        self.items(shapes, crate::Style::Solid, context)
    }

    fn span(
        &mut self,
        span: Element<'a>,
        style: &Style<'a>,
        (rise, track): (f64, Option<usize>),
        context: &Context<'a>,
        letters: &mut Letters,
    ) -> Outcome<()> {
        let first = letters.all.len();
        let shows = style.visible && (style.colours() != [Colour::Clear; 2] || self.areas.is_some());
        for child in span.children() {
            if let Some(words) = child.text().filter(|_| child.is_text()) {
                self.budget.work(64 * words.len(), "texts")?;
                letters.add(words, Letter { character: ' ', font: style.font, rise, shows, given: [None; 5], track });
                continue;
            }
            let Some(name @ ("tspan" | "a" | "textPath")) = tag(child) else { continue };
            let (mut inner, own) = self.style(child, style)?;
            inner.visible &= !self.is_see_through(&own);
            let track = if name == "textPath" { self.track(child, &inner, context, letters)? } else { track };
            if !own.is("display", "none") && (name != "textPath" || track.is_some()) {
                self.span(child, &inner, (rise + shift(&own, &inner, style.font.size), track), context, letters)?;
            }
        }
        self.budget.foresee(0, letters.all.len())?;
        if span.attribute("textLength").is_some() {
            self.warnings.count(outline::STRETCHED);
        }
        self.budget.work(letters.all.len() - first, "texts")?;
        for (index, name) in LISTS.into_iter().enumerate().filter(|_| tag(span) != Some("textPath")) {
            let whole = if name.ends_with('x') { context.viewport.width } else { context.viewport.height };
            let list = LengthListParser::from(span.attribute(name).unwrap_or_default()).map_while(Result::ok);
            let list: Vec<_> = list.map(|length| style.pixels(length, whole)).collect();
            // The last turn holds for the rest.
            let values = list.iter().chain(list.last().filter(|_| name == "rotate").into_iter().cycle());
            letters.all[first..]
                .iter_mut()
                .zip(values)
                .for_each(|(letter, value)| _ = letter.given[index].get_or_insert(*value));
        }
        Ok(())
    }

    fn track(
        &mut self,
        element: Element<'a>,
        style: &Style<'a>,
        context: &Context<'a>,
        letters: &mut Letters,
    ) -> Outcome<Option<usize>> {
        let (mut points, mut along) = (Vec::<(f64, Point)>::new(), 0.0);
        let path = self.linked(element);
        if let Some(path) = path {
            let (own, place) = (self.declared_alone(path)?, path.attribute("transform").and_then(transform::attribute));
            for subpath in figure::of(path.tag_name().name(), &own, style, context.viewport, self.warnings) {
                let mut own = self.points(&subpath, place.unwrap_or_default())?;
                own.dedup();
                for (number, &at) in own.iter().enumerate().filter(|_| own.len() > 1) {
                    along += own[number.saturating_sub(1)].distance(at);
                    points.push((along, at));
                }
            }
        }
        if points.is_empty() {
            self.warnings.count("texts on a missing path left out");
            return Ok(None);
        }
        let given = path
            .and_then(|path| path.attribute("pathLength")?.parse::<f64>().ok())
            .filter(|it| *it > 0.0)
            .unwrap_or(along);
        let start =
            element.attribute("startOffset").and_then(|it| style.length(it, given)).unwrap_or(0.0) * along / given;
        letters.tracks.push(Track { points, start });
        Ok(Some(letters.tracks.len() - 1))
    }
}

/// How far an element raises its baseline, in text of the size `outer`.
fn shift(own: &Own, style: &Style, outer: f64) -> f64 {
    match own.get("baseline-shift") {
        Some("super") => 0.55 * outer,
        Some("sub") => -0.4 * outer,
        shift => shift.and_then(|it| style.length(it, style.font.size)).unwrap_or(0.0),
    }
}

impl Letters {
    fn add(&mut self, words: &str, like: Letter) {
        let words = match like.font.capitals {
            Some(true) => words.to_uppercase(),
            Some(false) => words.to_lowercase(),
            None => words.to_owned(),
        };
        for character in words.nfc().map(|it| if it.is_ascii_whitespace() { ' ' } else { it }).take(MAX_POINTS + 1) {
            if character != ' ' || like.font.keeps_spaces || self.all.last().is_some_and(|last| last.character != ' ') {
                self.all.push(Letter { character, ..like });
            }
        }
    }
}

/// Sets letters that have one anchor, from `pen` on. Each line has the place that [`outline::lettering`] takes.
fn lines(chunk: &[Letter], pen: &mut Point, track: Option<&Track>) -> Vec<(Affine, Anchor, String)> {
    let [x, y, ..] = chunk[0].given;
    *pen = if track.is_some() {
        Point::new(x.unwrap_or(0.0), 0.0)
    } else {
        Point::new(x.unwrap_or(pen.x), y.unwrap_or(pen.y))
    };
    let set = |letter: &Letter| {
        let at = *pen + (letter.given[2].unwrap_or(0.0), letter.given[3].unwrap_or(0.0));
        *pen = at + (letter.advance() + letter.spacing(), 0.0);
        at
    };
    let places: Vec<_> = chunk.iter().map(set).collect();
    let last = chunk.iter().rposition(|letter| letter.character != ' ').unwrap_or(0);
    let (anchor, width) = (chunk[0].font.anchor, places[last].x + chunk[last].advance() - places[0].x);
    let mut lines = Vec::<(Affine, Anchor, String)>::new();
    let mut open = None;
    for (number, (letter, &at)) in chunk.iter().zip(&places).enumerate() {
        let mut at = at + (-width * anchor.fraction(), letter.font.drop * letter.font.size * CAPITAL - letter.rise);
        let (mut heading, middle) = (Vec2::new(1.0, 0.0), at.x + letter.advance() / 2.0);
        if let Some(track) = track {
            let (on_track, way) = track.at(track.start + middle);
            (at, heading) = (on_track - way * letter.advance() / 2.0 + way.turn_90() * at.y, way);
        }
        let goes_on = open == Some(heading) && letter.follows(&chunk[number - 1]);
        match lines.last_mut() {
            _ if !letter.shows || track.is_some_and(|track| !track.holds(middle)) => open = None,
            Some((.., words)) if goes_on => words.push(letter.character),
            _ if letter.character == ' ' => open = None,
            _ => {
                let (turn, height) =
                    (heading.bearing() + letter.given[4].unwrap_or(0.0).to_radians(), letter.font.size * CAPITAL);
                let place =
                    Affine::translate(at.to_vec2()) * rotation(turn) * Affine::scale_non_uniform(height, -height);
                lines.push((place, Anchor::Start, letter.character.into()));
                open = Some(heading);
            }
        }
    }
    // A whole line keeps its anchor, and so its place in any font.
    if let ([(place, its_anchor, words)], None) = (&mut lines[..], track)
        && words.trim_end().chars().count() == last + 1
    {
        (*place, *its_anchor) = (place.then_translate(Vec2::new(width * anchor.fraction(), 0.0)), anchor);
    }
    lines
}
