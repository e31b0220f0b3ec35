//! Bytes back to statements, each with its index, its octal value and where it leaves the accumulators.

use cdc270::{Byte, Consoles, Delta, LIMIT, status};

use super::BAND;
use super::bytes::{BEAMS, LEVELS, UNTILS};
use crate::Image;
use crate::listing::Listing;

/// From this many on, zeros are an empty stretch rather than ID bytes.
const EMPTY: usize = 4;

pub(super) fn image(image: &Image, listing: &mut Listing) {
    if image.origin >= BAND {
        listing.statement("", "BAND", image.origin / BAND, "");
    }
    listing.placement(image);
    let bytes: Vec<u16> = image.units().map(|unit| unit as u16).collect();
    let (mut done, mut position) = (0, None);
    while let Some(&bits) = bytes.get(done) {
        let address = image.origin + done as u32;
        let index = address % BAND;
        if index == 0 && done > 0 {
            listing.statement("", "BAND", address / BAND, "");
            position = None;
        }
        let run = || bytes[done..].iter().take((BAND - index) as usize).take_while(|&&next| next == bits).count();
        let byte = Byte::decode(bits);
        let (count, operation, operands) = match byte {
            Byte::Identification(0) if run() >= EMPTY => (run(), "RES", run().to_string()),
            Byte::WAIT => (run(), "WAIT", run().to_string()),
            _ => {
                let (operation, operands) = statement(byte, listing);
                (1, operation, operands)
            }
        };
        let before = position;
        position = after(byte, before);
        let moved = position.filter(|_| position != before).map(|[x, y]| format!("  to {x},{y}")).unwrap_or_default();
        listing.statement("", operation, operands, format!("{index:5}  {bits:04o}{moved}"));
        done += count;
    }
}

/// Where `byte` leaves the accumulators, if that is known.
fn after(byte: Byte, before: Option<[i32; 2]>) -> Option<[i32; 2]> {
    match byte {
        Byte::Reset { x, y } => Some(corner(x, y)),
        Byte::Increment { scale, dx, dy, .. } => {
            let add = |old: i32, delta: Delta| {
                (old + delta.value() * scale.multiplier() + LIMIT).rem_euclid(2 * LIMIT + 1) - LIMIT
            };
            before.map(|[x, y]| [add(x, dx), add(y, dy)])
        }
        _ => before,
    }
}

fn corner(x: u8, y: u8) -> [i32; 2] {
    [x, y].map(|high| status::coordinate(u16::from(high) << 8))
}

fn statement(byte: Byte, listing: &Listing) -> (&'static str, String) {
    match byte {
        Byte::POINT => ("POINT", String::new()),
        Byte::Identification(id) => ("ID", id.to_string()),
        Byte::Reset { x, y } => {
            let [x, y] = corner(x, y);
            ("RESET", format!("{x},{y}"))
        }
        Byte::Increment { beam, scale, dx, dy } => {
            let [dx, dy] = [dx, dy].map(|d| if d == Delta::MINUS_ZERO { "-0".into() } else { d.value().to_string() });
            ("INC", format!("{dx},{dy},{},{}", scale.multiplier(), name(beam, &BEAMS)))
        }
        Byte::Intensity { beam, level } => ("INTEN", format!("{},{}", name(level, &LEVELS), name(beam, &BEAMS))),
        Byte::Assignment { consoles, band } => ("ASSIGN", format!("{band}{}", list(consoles))),
        Byte::Termination { consoles, until } => ("TERM", format!("{}{}", name(until, &UNTILS), list(consoles))),
        Byte::Undefined(bits) => ("DATA", listing.number(bits.into())),
    }
}

fn name<T: PartialEq>(value: T, choices: &[(&'static str, T)]) -> &'static str {
    choices.iter().find(|choice| choice.1 == value).map_or("", |choice| choice.0)
}

fn list(consoles: Consoles) -> String {
    consoles.iter().map(|console| format!(",{console}")).collect()
}
