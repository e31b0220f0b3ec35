//! Puts a dump's pieces at their addresses, and names what is missing between them.

use crate::Device;
use crate::error::{Problem, Result};

const MOST_NOTES: usize = 20;
pub(super) const LIST_ALL: &str = "list the program with PRINT GEN,DATA, or run its source";

/// What one line of a dump gives.
pub(super) struct Piece<'a> {
    /// As it is written.
    pub address: &'a str,
    /// The same in bytes of the raw image.
    pub offset: u64,
    pub bytes: Vec<u8>,
    /// The longest gap before it that needs no explaining, such as alignment leaves. `ORG` has no limit.
    pub slack: u64,
    /// What follows may be anywhere, as after `DS` or `ORG`.
    pub moves_on: bool,
    /// It fills a listing's column, so its statement may have more.
    pub may_be_cut: bool,
}

impl<'a> Piece<'a> {
    pub(super) fn new(address: &'a str, offset: u64, bytes: Vec<u8>) -> Self {
        Self { address, offset, bytes, slack: 0, moves_on: false, may_be_cut: false }
    }

    fn end(&self) -> u64 {
        self.offset + self.bytes.len() as u64
    }
}

/// Warnings, each of a line of the dump.
pub(super) struct Notes<'a> {
    name: &'a str,
    text: &'a str,
    notes: Vec<String>,
}

impl<'a> Notes<'a> {
    pub(super) fn new(name: &'a str, text: &'a str) -> Self {
        Self { name, text, notes: Vec::new() }
    }

    /// `place` is a slice of the dump. Finding its line is slow, so `message` is asked only for a note that is kept.
    pub(super) fn add(&mut self, place: &str, message: impl FnOnce(&Self) -> String) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(format!("{}: line {}: {}", self.name, self.line(place), message(self)));
        } else if self.notes.len() == MOST_NOTES {
            self.notes.push(format!("{}: there are more such places, from line {} on", self.name, self.line(place)));
        }
    }

    /// Says that the statement at `place` has so many bytes more than the listing shows.
    pub(super) fn cut(&mut self, place: &str, missing: u64) {
        let message = format!("the listing shows 8 bytes here and omits {missing} more, which are left as zeros");
        self.add(place, |_| format!("{message}; {LIST_ALL}"));
    }

    fn line(&self, place: &str) -> usize {
        let start = Problem::at(place, "").span_in(self.text).map_or(0, |span| span.start);
        self.text[..start].matches('\n').count() + 1
    }

    pub(super) fn finish(self) -> Vec<String> {
        self.notes
    }
}

/// The first address and the raw image.
pub(super) fn lay_out(pieces: &[Piece], device: Device, notes: &mut Notes) -> Result<(u64, Vec<u8>)> {
    for [before, piece, after] in pieces.array_windows() {
        let is_sure = !before.moves_on && !piece.bytes.is_empty();
        if is_sure && piece.offset != before.end() && before.end() + piece.bytes.len() as u64 == after.offset {
            return Err(out_of_step(piece.address));
        }
    }
    let mut sorted: Vec<&Piece> = pieces.iter().collect();
    sorted.sort_by_key(|piece| piece.offset);
    let filled = || sorted.iter().filter(|piece| !piece.bytes.is_empty());
    let (Some(first), Some(last)) = (filled().next(), filled().max_by_key(|piece| piece.end())) else {
        return Ok((0, Vec::new()));
    };
    let (start, unit) = (first.offset, device.unit_bytes() as u64);
    if last.end() - start > u64::from(device.capacity()) * unit {
        let middle = sorted[(sorted.len() - 1) / 2].offset;
        let stray = if middle.abs_diff(start) > middle.abs_diff(last.offset) { first } else { last };
        return Err(too_long(stray.address, device));
    }
    note_gaps(&sorted, device, notes);

    let mut image = vec![None; (last.end() - start) as usize];
    let mut has_moved = false;
    for piece in pieces {
        has_moved |= piece.slack == u64::MAX;
        let mut differing = None;
        for (offset, &byte) in (piece.offset..).zip(&piece.bytes) {
            let old = image[(offset - start) as usize].replace((byte, piece));
            differing = differing.or(old.filter(|old| old.0 != byte));
        }
        // After ORG a program may well store over what it has stored.
        if let Some((_, earlier)) = differing.filter(|_| !has_moved) {
            notes.add(piece.address, |notes| {
                format!("line {} has other bytes at this address; this line's are used", notes.line(earlier.address))
            });
        }
    }
    Ok((start / unit, image.into_iter().map(|given| given.map_or(0, |(byte, _)| byte)).collect()))
}

fn note_gaps(sorted: &[&Piece], device: Device, notes: &mut Notes) {
    let mut before = sorted[0];
    for &piece in sorted {
        let gap = piece.offset.saturating_sub(before.end());
        if gap > 0 && before.may_be_cut {
            notes.cut(before.address, gap);
        } else if gap > piece.slack && !before.moves_on {
            let count = gap.div_ceil(device.unit_bytes() as u64);
            let size = format!("{count} {}{}", device.unit_name(), if count == 1 { "" } else { "s" });
            notes.add(piece.address, |notes| {
                let line = notes.line(before.address);
                format!(
                    "zeros fill the {size} between line {line} and this one; is a row missing, or an address wrong?"
                )
            });
        }
        if piece.end() >= before.end() {
            before = piece;
        }
    }
}

pub(super) fn out_of_step(address: &str) -> Problem {
    Problem::at(address, "this address does not fit the rows around it").help("compare it with the original")
}

pub(super) fn too_long(place: &str, device: Device) -> Problem {
    let (size, unit) = (device.capacity(), device.unit_name());
    Problem::at(place, format!("the dump is too long for {}", device.memory_name()))
        .help(format!("it holds {size} {unit}s: check the addresses here, or leave out some rows"))
}
