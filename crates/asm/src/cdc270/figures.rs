//! The statements that stand for figures. Each leaves the beam off.

use cdc270::{BAND_BYTES, LIMIT, Stream, font};

use crate::context::Context;
use crate::error::{Problem, Result};
use crate::statement::{self, Statement, choice};

type Point = [f64; 2];

/// The share of a text's width that lies before its reference point.
const ALIGNMENTS: [(&str, f64); 4] = [("LEFT", 0.0), ("CENTRE", 0.5), ("CENTER", 0.5), ("RIGHT", 1.0)];
const MAX_CHARACTERS: usize = 1000;
/// A single figure longer than this is refused unexpanded.
const MAX_FIGURE_BYTES: f64 = 50.0 * BAND_BYTES as f64;

pub(super) fn draw(statement: &Statement, context: &mut Context, stream: &mut Stream, pace: f64) -> Result<()> {
    match statement.operation {
        "POSITION" | "MOVE" | "DOT" => {
            let [x, y] = statement.take(2, "x,y")?;
            let place = point(x, y, context)?;
            match statement.operation {
                "POSITION" => stream.position(place),
                "MOVE" => stream.move_to(place),
                _ => stream.dot(place),
            };
        }
        "DRAW" => {
            let points = points::<2>(statement, context, pace, "x,y[,x,y…]")?;
            stream.polyline(&[&[stream.cursor()], &points[..]].concat());
        }
        "LINE" => {
            stream.polyline(&points::<4>(statement, context, pace, "x,y,x,y[,x,y…]")?);
        }
        "BOX" => {
            let [left, bottom, right, top] = statement.take(4, "x,y,x,y")?;
            stream.rectangle(point(left, bottom, context)?, point(right, top, context)?);
        }
        "CIRCLE" => {
            let [x, y, radius] = statement.take(3, "x,y,radius")?;
            arc([x, y, radius], [0, 360], context, stream)?;
        }
        "ARC" => {
            let [x, y, radius, start, sweep] = statement.take(5, "x,y,radius,start,sweep")?;
            let angles = [degrees(start, "the start", context)?, degrees(sweep, "the sweep", context)?];
            arc([x, y, radius], angles, context, stream)?;
        }
        _ => text(statement, context, stream)?,
    }
    stream.lift();
    Ok(())
}

fn point(x: &str, y: &str, context: &mut Context) -> Result<Point> {
    Ok(super::point(x, y, context)?.map(f64::from))
}

fn degrees(operand: &str, what: &str, context: &mut Context) -> Result<i32> {
    context.number(operand, what, -360..=360)
}

fn points<const LEAST: usize>(
    statement: &Statement,
    context: &mut Context,
    pace: f64,
    usage: &str,
) -> Result<Vec<Point>> {
    statement.take_at_least::<LEAST>(usage)?;
    let (pairs, odd) = statement.operands()?.as_chunks();
    if let [x] = odd {
        return Err(statement.misuse(x, "this x has no y", usage));
    }
    let points = pairs.iter().map(|[x, y]| point(x, y, context)).collect::<Result<Vec<_>>>()?;
    let length: f64 = points.windows(2).map(|pair| libm::hypot(pair[0][0] - pair[1][0], pair[0][1] - pair[1][1])).sum();
    if length / pace > MAX_FIGURE_BYTES {
        let message =
            format!("this line alone is about {:.0} bytes too long for a band", length / pace - BAND_BYTES as f64);
        return Err(Problem::at(statement.operation, message).help("shorten it, or raise the PACE"));
    }
    Ok(points)
}

fn check_on_grid(points: impl IntoIterator<Item = Point>, what: &str, place: &str) -> Result<()> {
    let reach = points.into_iter().flatten().fold(0.0, |reach: f64, value| reach.max(value.abs())).round();
    if reach > f64::from(LIMIT) {
        let message = format!("the {what} runs {} units off the grid", reach - f64::from(LIMIT));
        return Err(Problem::at(place, message).help(format!("coordinates are from -{LIMIT} to {LIMIT}")));
    }
    Ok(())
}

fn arc([x, y, size]: [&str; 3], [start, sweep]: [i32; 2], context: &mut Context, stream: &mut Stream) -> Result<()> {
    // A shallow arc's centre may lie far off the tube.
    let far = 16 * LIMIT;
    let centre = [context.number(x, "x", -far..=far)?, context.number(y, "y", -far..=far)?].map(f64::from);
    let radius = f64::from(context.number(size, "the radius", 0..=far)?);
    let radians = |degrees: i32| f64::from(degrees).to_radians();
    let (first, last) = (start.min(start + sweep), start.max(start + sweep));
    let extremes = (first..=last).filter(|&angle| angle == first || angle == last || angle % 90 == 0).map(radians);
    check_on_grid(
        extremes.map(|angle| [centre[0] + radius * libm::cos(angle), centre[1] + radius * libm::sin(angle)]),
        "arc",
        size,
    )?;
    stream.arc(centre, radius, radians(start), radians(sweep));
    Ok(())
}

fn text(statement: &Statement, context: &mut Context, stream: &mut Stream) -> Result<()> {
    let usage = "x,y,height,'text'[,ANGLE=degrees][,ALIGN=LEFT|CENTRE|RIGHT]";
    let ([x, y, height, quoted], [angle, align]) = statement.take_with(4, usage, ["ANGLE", "ALIGN"])?;
    let (place, height) = (point(x, y, context)?, f64::from(context.number(height, "the height", 1..=2 * LIMIT)?));
    let angle = if angle.is_empty() { 0.0 } else { f64::from(degrees(angle, "the angle", context)?).to_radians() };
    let share = if align.is_empty() { 0.0 } else { choice(align, &ALIGNMENTS)? };

    let characters = statement::string(quoted)?;
    if characters.len() > MAX_CHARACTERS {
        return Err(Problem::at(quoted, format!("the text has more than {MAX_CHARACTERS} characters")).help("split it"));
    }
    if let Some(&(character, place)) = characters.iter().find(|&&(character, _)| !font::has(character)) {
        let message = format!("the font has no `{}` (U+{:04X})", character.escape_debug(), u32::from(character));
        return Err(Problem::at(place, message).help("it has ASCII and ° ⌀ ± × · µ – — ← → ↑ ↓"));
    }
    let text: String = characters.into_iter().map(|(character, _)| character).collect();
    let (width, (sin, cos)) = (font::width(&text, height), libm::sincos(angle));
    let along = |length: f64| [place[0] + length * cos, place[1] + length * sin];
    let (origin, end) = (along(-share * width), along((1.0 - share) * width));
    let top = |[x, y]: Point| [x - height * sin, y + height * cos];
    check_on_grid([origin, end, top(origin), top(end)], "text", quoted)?;
    stream.turned_text(origin, height, angle, &text);
    Ok(())
}
