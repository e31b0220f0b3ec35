//! The statements that stand for bytes.

use beam::Level;
use cdc270::{BAND_BYTES, Byte, CONSOLES, Consoles, Delta, Scale, Until};

use super::{band_number, point};
use crate::context::Context;
use crate::error::{Problem, Result};
use crate::statement::{Statement, choice};

pub(super) const BEAMS: [(&str, bool); 2] = [("ON", true), ("OFF", false)];
pub(super) const LEVELS: [(&str, Level); 3] =
    [("DIM", Level::Dim), ("NORMAL", Level::Normal), ("BRIGHT", Level::Bright)];
pub(super) const UNTILS: [(&str, Until); 3] =
    [("RESET", Until::Reset), ("SECTOR", Until::Sector), ("INDEX", Until::Index)];

pub(super) fn parse(statement: &Statement, context: &mut Context) -> Result<Vec<Byte>> {
    Ok(match statement.operation {
        "ID" => {
            let ([first], rest) = statement.take_at_least("id,…")?;
            let id = |operand: &&str| context.number(operand, "the ID", 0..=u8::MAX).map(Byte::Identification);
            [first].iter().chain(rest).map(id).collect::<Result<_>>()?
        }
        "RESET" => {
            let [x, y] = statement.take(2, "x,y")?;
            vec![Byte::reset_towards(point(x, y, context)?)]
        }
        "INC" => vec![increment(statement, context)?],
        "POINT" => vec![Byte::POINT],
        "WAIT" => {
            let [count] = statement.take(0, "[count]")?;
            let count = if count.is_empty() { 1 } else { context.number(count, "the count", 0..=BAND_BYTES as u32)? };
            vec![Byte::WAIT; count as usize]
        }
        "INTEN" => {
            let [level, beam] = statement.take(1, "DIM|NORMAL|BRIGHT[,ON|OFF]")?;
            vec![Byte::Intensity { level: choice(level, &LEVELS)?, beam: !beam.is_empty() && choice(beam, &BEAMS)? }]
        }
        "TERM" => {
            let ([until], rest) = statement.take_at_least("RESET|SECTOR|INDEX[,console,…]")?;
            vec![Byte::Termination { until: choice(until, &UNTILS)?, consoles: consoles(rest, context)? }]
        }
        operation => {
            let ([band], rest) = statement.take_at_least("band[,console,…]")?;
            let (band, consoles) = (band_number(band, context)?, consoles(rest, context)?);
            let to_index = (operation == "CHAIN").then_some(Byte::Termination { consoles, until: Until::Index });
            [Byte::Assignment { consoles, band }].into_iter().chain(to_index).collect()
        }
    })
}

fn increment(statement: &Statement, context: &mut Context) -> Result<Byte> {
    let [dx, dy, mut scale, mut beam] = statement.take(2, "dx,dy[,scale][,ON|OFF]")?;
    if beam.is_empty() && choice(scale, &BEAMS).is_ok() {
        (scale, beam) = ("", scale);
    }
    let (dx, dy) = (delta(dx, "dx", context)?, delta(dy, "dy", context)?);
    let multiplier = if scale.is_empty() { 1 } else { context.value(scale)? };
    let Some(scale) = i32::try_from(multiplier).ok().and_then(Scale::new) else {
        return Err(Problem::at(scale, format!("there is no scale {multiplier}")).help("use 1, 2, 4, 8, 16 or 32"));
    };
    Ok(Byte::Increment { beam: beam.is_empty() || choice(beam, &BEAMS)?, scale, dx, dy })
}

fn delta(operand: &str, what: &str, context: &mut Context) -> Result<Delta> {
    if operand == "-0" {
        return Ok(Delta::MINUS_ZERO);
    }
    Ok(Delta::new(context.number(operand, what, -Delta::MAX..=Delta::MAX)?).unwrap_or(Delta::ZERO))
}

/// All three, unless some are named.
pub(super) fn consoles(operands: &[&str], context: &mut Context) -> Result<Consoles> {
    if operands.is_empty() {
        return Ok(Consoles::ALL);
    }
    operands.iter().map(|operand| context.number(operand, "the console", 1..=CONSOLES)).collect()
}
