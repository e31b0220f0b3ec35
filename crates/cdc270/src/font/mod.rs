//! A stroke font in the manner of drawing-office lettering, for a machine that has no character generator.
//!
//! It has printable ASCII and `° ⌀ Ø ± × · µ – — ← → ↑ ↓`. Letters are proportional and digits all of one width; any other
//! character is drawn as a box. Sizes are the height of the capitals; descenders reach 2/7 of it below the baseline.

mod glyphs;

use std::collections::BTreeMap;
use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::LazyLock;

type Point = [f64; 2];

/// The distance between baselines, as a multiple of the height.
pub const LINE_SPACING: f64 = 1.7;

/// The height of the capitals, on the grid of the glyphs.
const CAPITALS: f64 = 14.0;
/// The gap between letters, on the same grid.
const GAP: f64 = 3.6;
/// How far the pieces of a curve may lie from it, in the caller's units.
const FLATNESS: f64 = 0.55;

struct Glyph {
    width: f64,
    strokes: Vec<Vec<Node>>,
}

/// A point on a stroke, and the corner that the curve to it rounds, if it is reached by a curve.
struct Node {
    corner: Option<Point>,
    to: Point,
}

static GLYPHS: LazyLock<BTreeMap<char, Glyph>> = LazyLock::new(|| {
    let glyph = |width, path: &str| Glyph { width, strokes: path.split_terminator(';').map(parse_stroke).collect() };
    glyphs::GLYPHS.iter().map(|&(character, width, path)| (character, glyph(width, path))).collect()
});

fn parse_stroke(path: &str) -> Vec<Node> {
    let point = |text: &str| {
        let mut numbers = text.split(',').map(|number| number.parse().expect("the font's numbers are well formed"));
        [(); 2].map(|()| numbers.next().expect("the font's points have two numbers"))
    };
    let mut corner = None;
    let mut nodes = Vec::new();
    for word in path.split_whitespace() {
        match word.strip_prefix('~') {
            Some(rest) => corner = Some(point(rest)),
            None => nodes.push(Node { corner: corner.take(), to: point(word) }),
        }
    }
    nodes
}

fn glyph(character: char) -> &'static Glyph {
    let character = match character {
        'Ø' | 'ø' | '∅' => '⌀',
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        '−' => '-',
        'μ' => 'µ',
        other if other.is_whitespace() => ' ',
        other => other,
    };
    GLYPHS.get(&character).unwrap_or_else(|| &GLYPHS[&char::REPLACEMENT_CHARACTER])
}

/// Whether `character` has a shape of its own.
pub fn has(character: char) -> bool {
    !std::ptr::eq(glyph(character), glyph(char::REPLACEMENT_CHARACTER))
}

/// The width of the longest line of `text`.
pub fn width(text: &str, height: f64) -> f64 {
    let line_width = |line: &str| line.chars().map(|character| glyph(character).width + GAP).sum::<f64>() - GAP;
    text.lines().map(line_width).fold(0.0, f64::max) * height / CAPITALS
}

/// The polylines of `text`, from the left end of its first baseline with y upward. Curves are divided finely enough
/// for a `height` in device units.
pub fn strokes(text: &str, height: f64) -> Vec<Vec<[f64; 2]>> {
    let scale = height / CAPITALS;
    let mut strokes = Vec::new();
    for (row, line) in text.lines().enumerate() {
        let (mut left, baseline) = (0.0, -(row as f64) * LINE_SPACING * height);
        for glyph in line.chars().map(glyph) {
            let place = |[x, y]: Point| [(left + x) * scale, baseline + y * scale];
            strokes.extend(glyph.strokes.iter().map(|nodes| flatten(nodes, place)));
            left += glyph.width + GAP;
        }
    }
    strokes
}

fn flatten(nodes: &[Node], place: impl Fn(Point) -> Point) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::new();
    for node in nodes {
        let to = place(node.to);
        if let (Some(&from), Some(corner)) = (points.last(), node.corner.map(&place)) {
            let bulge = [0, 1].map(|axis| corner[axis] - f64::midpoint(from[axis], to[axis]));
            let sag = (bulge[0].powi(2) + bulge[1].powi(2)).sqrt() * FRAC_1_SQRT_2 / (1.0 + FRAC_1_SQRT_2);
            let pieces = (sag / FLATNESS).sqrt().ceil().clamp(1.0, 32.0);
            points.extend((1..pieces as u32).map(|piece| conic(from, corner, to, f64::from(piece) / pieces)));
        }
        points.push(to);
    }
    points
}

/// A point on the quarter ellipse from `from` to `to` that touches the lines from both to `corner`.
fn conic(from: Point, corner: Point, to: Point, t: f64) -> Point {
    let weights = [(1.0 - t) * (1.0 - t), 2.0 * t * (1.0 - t) * FRAC_1_SQRT_2, t * t];
    let sum: f64 = weights.iter().sum();
    [0, 1].map(|axis| (weights[0] * from[axis] + weights[1] * corner[axis] + weights[2] * to[axis]) / sum)
}
