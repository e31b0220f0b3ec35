//! Hexadecimal and octal dumps, as they are pasted from listings and tools.
//!
//! Each kind of dump is read into pieces, which are then laid out by their addresses.

mod carriage;
mod hercules;
mod layout;
mod listing;
mod notation;
mod row;
mod table;

use std::collections::BTreeMap;

use self::layout::Notes;
use self::listing::Listing;
use self::table::Table;
use crate::assembler::checked_text;
use crate::error::{Problem, Result};
use crate::lines::plain_lines;
use crate::{Device, Error, Image};

/// Whether `text` looks like a dump, and not like source.
pub fn is_dump(text: &str) -> bool {
    let text = plain_lines(text);
    let lines = carriage::without_control(&text);
    hercules::is_display(&lines) || Listing::read(&lines).is_some() || table::is_table(&lines)
}

/// Reads a dump of `device`'s memory or of a raw image. It loads at its first address, or at 0 if it has none that the
/// device has.
///
/// # Errors
/// If a row is garbled, disagrees with the addresses around it, or does not fit the device.
pub fn read_dump(name: &str, text: &str, device: Device) -> std::result::Result<Image, Error> {
    read_dump_with_notes(name, text, device).map(|(image, _)| image)
}

/// The same, with a note for each place where the dump leaves bytes out or gives them twice.
///
/// # Errors
/// As for [`read_dump`].
pub fn read_dump_with_notes(
    name: &str,
    text: &str,
    device: Device,
) -> std::result::Result<(Image, Vec<String>), Error> {
    let text = &*checked_text(name, text)?;
    let located = |problem: Problem| Error::new(name, text, vec![(problem.span_in(text).unwrap_or(0..0), problem)]);
    let mut notes = Notes::new(name, text);
    let (origin, bytes) = load(text, device, &mut notes).map_err(located)?;
    let mut image = Image::from_raw(device, bytes).map_err(|error| error.of_file(name))?;
    // A 7580 list that was pasted without addresses has already been put where its branches point.
    if origin != 0
        && origin != image.origin.into()
        && origin + image.units().len() as u64 <= u64::from(device.capacity())
    {
        (image.origin, image.entry) = (origin as u32, origin as u32);
    }
    Ok((image, notes.finish()))
}

/// The first address and the raw image.
fn load(text: &str, device: Device, notes: &mut Notes) -> Result<(u64, Vec<u8>)> {
    let lines = carriage::without_control(text);
    let pieces = if hercules::is_display(&lines) {
        hercules::pieces(&lines)?
    } else if let Some(listing) = Listing::read(&lines) {
        listing.pieces(device, notes)?
    } else {
        Table::read(&lines, device)?.pieces()?
    };
    layout::lay_out(&pieces, device, notes)
}

fn most_common<T: Ord>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0_usize) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(value, _)| value)
}
