//! The Byte List: the display bytes, sector by sector ("Operational Data").
//!
//! Each sector starts with a reset byte and ends with the beam off. So sectors can be written one at a time and in any
//! order, and core display can come between any two.

use std::sync::Arc;

use beam::Level;
use cdc270::{Byte, SECTOR_BYTES, Stream, font};
use drawing::turn::{Bearing, rotation};
use drawing::{Point, Rect, Shape, Style, Text, Vec2};
use kurbo::Affine;

use super::clip;
use crate::entity::turned;
use crate::grid::Address;
use crate::lettering;

pub(crate) type Sector = Arc<[u16]>;

/// The most that is written in a sector, so that the channel is free again before the next begins.
pub(crate) const WRITTEN_BYTES: usize = SECTOR_BYTES - 10;
/// Less what closes a sector, and an assignment byte.
const FIGURE_BYTES: usize = WRITTEN_BYTES - 10;
/// Long figures are cut into pieces of about this many bytes, so that little of a sector is wasted.
const PIECE_BYTES: f64 = 60.0;
/// Lettering lower than this is shown as a line.
const LEAST_TEXT: f64 = 13.0;

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ink {
    /// The beam's units in a byte time.
    pub(super) pace: f64,
    /// 1 for an ordinary line.
    pub(super) brightness: f64,
    /// Lengths of light and dark, in turn.
    pub(super) dashes: &'static [f64],
}

impl Ink {
    pub(super) const FAINT: Self = Self { pace: 26.0, brightness: 0.3, dashes: &[] };
    pub(super) const THIN: Self = Self { pace: 26.0, brightness: 0.5, dashes: &[] };
    pub(super) const PLAIN: Self = Self { pace: 20.0, brightness: 1.2, dashes: &[] };
    pub(super) const BOLD: Self = Self { pace: 8.0, brightness: 3.0, dashes: &[] };

    pub(super) fn of(style: Style) -> Self {
        match style {
            Style::Solid => Self::PLAIN,
            Style::Thin => Self::THIN,
            Style::Dashed => Self { pace: 14.0, brightness: 0.85, dashes: &[42.0, 24.0] },
            Style::Centre => Self { dashes: &[130.0, 24.0, 24.0, 24.0], ..Self::THIN },
        }
    }

    /// A slower beam gives more light, so the intensity makes up for the pace as nearly as it can.
    fn level(self) -> Level {
        match self.brightness * self.pace / Stream::PACE {
            1.4.. => Level::Bright,
            0.7.. => Level::Normal,
            _ => Level::Dim,
        }
    }
}

fn pair(at: Point) -> [f64; 2] {
    [at.x, at.y]
}

#[derive(Clone)]
pub(super) struct ByteList {
    sectors: Vec<Sector>,
    stream: Stream,
    room: usize,
    /// The entity that is being drawn.
    id: [u8; 3],
    /// Nothing is drawn outside this.
    pub(super) window: Rect,
}

impl ByteList {
    pub(super) fn new(sectors: usize, window: Rect) -> Self {
        Self { sectors: Vec::new(), stream: Stream::new(), room: sectors, id: [0; 3], window }
    }

    /// Whether something has been left out.
    pub(super) fn is_full(&self) -> bool {
        self.sectors.len() == self.room
    }

    pub(super) fn finish(mut self) -> Vec<Sector> {
        if !self.stream.is_empty() {
            self.end_sector(self.stream.len());
        }
        self.sectors
    }

    fn end_sector(&mut self, length: usize) {
        let mut bytes = std::mem::take(&mut self.stream).bytes()[..length].to_vec();
        bytes.push(Byte::WAIT.encode());
        bytes.extend(self.id.map(|id| Byte::Identification(id).encode()));
        bytes.resize((bytes.len() + 1).next_multiple_of(2), Byte::WAIT.encode());
        self.sectors.push(bytes.into());
    }

    fn put(&mut self, figure: impl Fn(&mut Stream) -> &mut Stream) {
        while !self.is_full() {
            let before = self.stream.len();
            if figure(&mut self.stream).len() <= FIGURE_BYTES {
                return;
            }
            self.end_sector(before);
        }
    }

    /// Draws an entity's shapes, followed by its address in ID bytes.
    pub(super) fn entity(&mut self, address: Address, shapes: &[Shape], place: Affine, inks: [Ink; 2]) {
        let (id, before) = (address.id_bytes(), (self.sectors.len(), self.stream.len()));
        self.id = id;
        shapes.iter().for_each(|shape| self.shape(shape, place, inks[usize::from(matches!(shape, Shape::Text(_)))]));
        if before != (self.sectors.len(), self.stream.len()) {
            self.put(|stream| stream.id(&id));
        }
    }

    /// Draws a shape of the grid where `place` puts it, which may move, turn, mirror and evenly scale it.
    pub(super) fn shape(&mut self, shape: &Shape, place: Affine, ink: Ink) {
        let scale = place.determinant().abs().sqrt();
        let angle = |angle: f64| turned(place, Vec2::toward(angle)).bearing();
        match shape {
            Shape::Dot(at) => self.dot(place * *at, ink),
            Shape::Circle { centre, radius } => {
                self.arc(drawing::Arc::new(place * *centre, radius * scale, 0.0, std::f64::consts::TAU), ink);
            }
            Shape::Arc(arc) => {
                let sweep = arc.sweep * place.determinant().signum();
                self.arc(drawing::Arc::new(place * arc.centre, arc.radius * scale, angle(arc.start), sweep), ink);
            }
            Shape::Text(text) => {
                self.text(
                    &Text {
                        at: place * text.at,
                        height: text.height * scale,
                        angle: angle(text.angle),
                        ..text.clone()
                    },
                    ink,
                );
            }
            _ => self.lines(shape.flatten(0.0).into_iter().map(|at| place * at), ink),
        }
    }

    fn dot(&mut self, at: Point, ink: Ink) {
        if self.window.contains(at) {
            self.put(|stream| stream.intensity(ink.level()).dot(pair(at)));
            // One point plot is too small to see that it is there.
            self.arc(drawing::Arc::new(at, 5.0, 0.0, std::f64::consts::TAU), Ink { pace: 5.0, dashes: &[], ..ink });
        }
    }

    pub(super) fn rectangle(&mut self, edges: Rect, ink: Ink) {
        let Rect { x0, y0, x1, y1 } = edges;
        self.lines([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].map(Point::from), ink);
    }

    pub(super) fn lines(&mut self, points: impl IntoIterator<Item = Point>, ink: Ink) {
        clip::runs(points, self.window, |run| match ink.dashes {
            _ if self.is_full() => {}
            [] => self.run(run, ink),
            dashes => clip::dashes(run, dashes, |dash| self.run(dash, ink)),
        });
    }

    fn run(&mut self, run: &[Point], ink: Ink) {
        let (mut piece, mut bytes) = (vec![pair(run[0])], 0.0);
        let mut draw =
            |piece: &[[f64; 2]]| self.put(|stream| stream.pace(ink.pace).intensity(ink.level()).polyline(piece));
        for &[from, to] in run.array_windows() {
            let cost = from.distance(to) / ink.pace;
            let parts = (cost / PIECE_BYTES).ceil().max(1.0);
            for part in 1..=parts as u32 {
                if bytes > PIECE_BYTES {
                    draw(&piece);
                    piece.drain(..piece.len() - 1);
                    bytes = 0.0;
                }
                piece.push(pair(from.lerp(to, f64::from(part) / parts)));
                bytes += cost / parts + 0.5;
            }
        }
        draw(&piece);
    }

    fn arc(&mut self, arc: drawing::Arc, ink: Ink) {
        for part in clip::arcs(arc, self.window) {
            if !ink.dashes.is_empty() {
                self.lines(part.points(0.3), ink);
                continue;
            }
            // The beam slows down on a tight curve.
            let ink = Ink { pace: ink.pace.min((8.0 * arc.radius).sqrt()).max(2.0), ..ink };
            let pieces = (part.radius * part.sweep / ink.pace / PIECE_BYTES).ceil().max(1.0);
            for piece in 0..pieces as u32 {
                let (centre, sweep) = (pair(part.centre), part.sweep / pieces);
                let start = part.start + sweep * f64::from(piece);
                self.put(|stream| stream.pace(ink.pace).intensity(ink.level()).arc(centre, part.radius, start, sweep));
            }
        }
    }

    pub(super) fn text(&mut self, text: &Text, ink: Ink) {
        let [start, end, far, up] = lettering::corners(text);
        if text.height < LEAST_TEXT {
            return self.lines([start.midpoint(up), end.midpoint(far)], Ink::THIN);
        }
        let place = rotation(text.angle).then_translate(start.to_vec2());
        let ink = Ink { pace: ink.pace.min(text.height / 3.6), dashes: &[], ..ink };
        for stroke in font::strokes(&text.text, text.height) {
            self.lines(stroke.into_iter().map(|[x, y]| place * Point::new(x, y)), ink);
        }
    }
}
