//! Hexadecimal and octal dumps, as they are pasted from listings and tools.
//!
//! A dump does not say how it is written, so its shape must: the width of its groups gives the notation, and the steps
//! between its addresses give their radix and unit, and show where each row's data ends.

mod notation;
mod row;

use std::collections::BTreeMap;

use self::notation::Notation;
use self::row::{Group, Line, Row};
use crate::assembler::checked_text;
use crate::error::{Problem, Result, quoted};
use crate::lines::plain_lines;
use crate::{Device, Error, Image};

/// Whether `text` looks like a dump, and not like source.
pub fn is_dump(text: &str) -> bool {
    const ENOUGH_LINES: usize = 200;
    let is_row = |line: &str| match Line::read(line) {
        Line::Blank | Line::Ditto => None,
        Line::Words(_) => Some(false),
        // A label, and DC after it, can be made of hexadecimal digits too.
        Line::Row(Row { groups, .. }) => {
            let label = groups.len() == 1 && line.split_whitespace().count() > 1;
            let constant = groups.iter().take(2).any(|group| group.digits.eq_ignore_ascii_case("DC"));
            Some(groups.iter().any(Group::has_numeral) && !label && !(constant && line.contains(['\'', '('])))
        }
    };
    let lines: Vec<bool> = plain_lines(text).lines().filter_map(is_row).take(ENOUGH_LINES).collect();
    !lines.is_empty() && 2 * lines.iter().filter(|&&row| row).count() >= lines.len()
}

/// Reads a dump of `device`'s memory or of a raw image. It loads at its first address, or at 0 if it has none that the
/// device has.
///
/// # Errors
/// If a row is garbled, disagrees with the addresses around it, or does not fit the device.
pub fn read_dump(name: &str, text: &str, device: Device) -> std::result::Result<Image, Error> {
    let text = &*checked_text(name, text)?;
    let located = |problem: Problem| Error::new(name, text, vec![(problem.span_in(text).unwrap_or(0..0), problem)]);
    let (origin, bytes) = Dump::read(text, device).and_then(|dump| dump.load()).map_err(located)?;
    let mut image = Image::from_raw(device, bytes).map_err(|error| error.of_file(name))?;
    // A 7580 list that was pasted without addresses has already been put where its branches point.
    if origin != 0
        && origin != image.origin.into()
        && origin + image.units().len() as u64 <= u64::from(device.capacity())
    {
        (image.origin, image.entry) = (origin as u32, origin as u32);
    }
    Ok(image)
}

/// How addresses are written: their radix, and the bytes of the raw image from each to the next.
#[derive(Clone, Copy)]
struct Scale {
    radix: u32,
    step: u64,
}

impl Scale {
    /// Where the row is, in bytes of the raw image, if its first group is an address.
    fn offset(self, row: &Row) -> Option<u64> {
        u32::from_str_radix(row.groups[0].digits, self.radix).ok().map(|address| u64::from(address) * self.step)
    }
}

struct Dump<'a> {
    device: Device,
    /// Each with whether it repeats up to the next.
    rows: Vec<(Row<'a>, bool)>,
    /// The first line of words between rows.
    words: Option<&'a str>,
    /// `xxd`, `od` or `hexdump` made it, so its addresses are offsets in a raw image.
    of_file: bool,
    /// `od` and `hexdump` show words as a PC holds them, low byte first.
    swapped: bool,
}

impl<'a> Dump<'a> {
    fn read(text: &'a str, device: Device) -> Result<Self> {
        let (mut rows, mut words, mut trailer) = (Vec::<(Row, bool)>::new(), None, None);
        for line in text.lines() {
            match Line::read(line) {
                Line::Blank => {}
                Line::Ditto => rows.last_mut().into_iter().for_each(|last| last.1 = true),
                Line::Words(line) if garbled(line) => {
                    return Err(not_digits(line.split_whitespace().next().unwrap_or(line)));
                }
                Line::Words(line) => trailer = trailer.or(Some(line).filter(|_| !rows.is_empty())),
                Line::Row(row) => {
                    words = words.or(trailer);
                    rows.push((row, false));
                }
            }
            if rows.len() > 4 * device.capacity() as usize {
                return Err(too_long(line, device));
            }
        }
        let (Some((first, _)), Some((last, _))) = (rows.first(), rows.last()) else {
            return Err(Problem::at(&text[..0], "there is no dump here").help("a dump is rows of hex or octal digits"));
        };
        let address = first.groups[0].digits;
        let xxd = first.marked && address.len() == 8;
        let ends_with_length =
            first.groups.len() > 1 && last.groups.len() == 1 && last.groups[0].digits.len() == address.len();
        let od = !first.marked
            && first.groups.get(1).is_some_and(|data| data.digits.len() != address.len())
            && (address.len() == 7 || ends_with_length && address.len() >= 6);
        Ok(Self { device, rows, words, of_file: xxd || od, swapped: od })
    }

    /// A row's groups after the first `skip`, up to anything that must be another column.
    fn data<'r>(&self, row: &'r Row<'a>, skip: usize) -> &'r [Group<'a>] {
        let groups = &row.groups[skip..];
        // xxd's characters may be digits, and have no fence; but its groups have one blank between them.
        let xxd = self.of_file && row.marked && groups.get(1).is_some_and(|second| !second.apart || groups.len() == 2);
        let another_column = |group: &Group| group.apart && (xxd || group.digits.len() != groups[0].digits.len());
        &groups[..groups.iter().skip(1).position(another_column).map_or(groups.len(), |index| index + 1)]
    }

    fn notation(&self, skip: usize) -> Notation {
        let groups = || self.rows.iter().flat_map(|(row, _)| self.data(row, skip));
        let width = most_common(groups().map(|group| group.digits.len())).unwrap_or(2);
        let not_octal = groups().filter(|group| group.digits.bytes().any(|digit| digit > b'7')).count();
        // A few slips among many octal groups are errors, not hexadecimal.
        Notation::guess(self.device, width, not_octal * 8 <= groups().count(), self.of_file)
    }

    /// The scale under which most addresses follow from the row before, if the rows have addresses.
    fn scale(&self) -> Option<Scale> {
        let notation = self.notation(1);
        let first = &self.rows[0].0;
        let unit = self.device.unit_bytes() as u64;
        let size = |row| self.data(row, 1).iter().map(|g| notation.bytes(g.digits).map_or(0, |b| b.len() as u64)).sum();
        let sizes: Vec<u64> = self.rows.iter().map(|(row, _)| size(row)).collect();
        let steps = match self.device {
            _ if self.of_file => vec![1, unit],
            Device::Cdc270 => vec![unit, 1, 2 * unit],
            _ => vec![unit, 1],
        };
        let scales =
            steps.into_iter().flat_map(|step| [notation.radix(), 16, 8, 10].map(|radix| Scale { radix, step }));
        let agreement = |scale: &Scale| {
            let offsets: Vec<_> = self.rows.iter().map(|(row, _)| scale.offset(row)).collect();
            let follows = |(pair, &size): (&[Option<u64>], &u64)| {
                size > 0 && pair[0].is_some_and(|at| Some(at + size) == pair[1])
            };
            (offsets.windows(2).zip(&sizes).filter(|&rows| follows(rows)).count(), offsets.iter().flatten().count())
        };
        let (best, (agreeing, _)) =
            scales.map(|scale| (scale, agreement(&scale))).min_by_key(|found| std::cmp::Reverse(found.1))?;

        // With nothing to check it by, an address must look unlike the data: marked, or of another width.
        let width = first.groups[0].digits.len();
        let unlike = |row: &Row| row.groups.get(1).is_none_or(|data| data.digits.len() != width);
        let alike = |row: &Row| row.groups[0].digits.len() == width;
        let columns = first.groups.len() > 1 && self.rows.iter().all(|(row, _)| alike(row) && unlike(row));
        let lone_order =
            self.device == Device::Ibm2250 && first.groups[0].digits.to_ascii_uppercase().starts_with("2A");
        (first.marked || agreeing * 2 >= self.rows.len() || (columns && width >= 3 && !lone_order)).then_some(best)
    }

    /// The first address and the raw image.
    fn load(&self) -> Result<(u64, Vec<u8>)> {
        match (self.scale(), self.words) {
            (Some(scale), _) => self.load_addressed(scale),
            (None, Some(words)) => Err(not_digits(words)),
            (None, None) => {
                let (notation, mut bytes) = (self.notation(0), Vec::new());
                for (row, repeats) in &self.rows {
                    if *repeats {
                        let problem = Problem::at(row.groups[0].digits, "this row repeats, but nothing says how often");
                        return Err(problem.help("make the dump with addresses, or with -v"));
                    }
                    bytes.extend(self.row_bytes(row, 0, notation, None)?);
                }
                Ok((0, bytes))
            }
        }
    }

    fn load_addressed(&self, scale: Scale) -> Result<(u64, Vec<u8>)> {
        let notation = self.notation(1);
        let offset =
            |row: &Row| scale.offset(row).ok_or_else(|| Problem::at(row.groups[0].digits, "this is not an address"));
        let offsets = self.rows.iter().map(|(row, _)| offset(row)).collect::<Result<Vec<u64>>>()?;
        let distances = || offsets.windows(2).map(|pair| pair[1].saturating_sub(pair[0]));
        let regular = most_common(distances())
            .filter(|&pitch| distances().filter(|&d| d == pitch).count() * 3 > distances().count() * 2);
        let (start, unit) = (offsets[0], self.device.unit_bytes() as u64);
        let mut image = Vec::new();
        for (index, (row, repeats)) in self.rows.iter().enumerate() {
            let address = row.groups[0].digits;
            let room = offsets.get(index + 1).map(|&next| {
                let backward =
                    Problem::at(self.rows[index + 1].0.groups[0].digits, "this address is lower than the one before");
                next.checked_sub(offsets[index]).ok_or_else(|| backward.help("put the rows in order"))
            });
            let room = room.transpose()?;
            if offsets[index] - start + room.unwrap_or(0) > u64::from(self.device.capacity()) * unit {
                return Err(too_long(address, self.device));
            }
            let mut bytes = self.row_bytes(row, 1, notation, room)?;
            let (length, room) = (bytes.len() as u64, room.unwrap_or(bytes.len() as u64));
            // `od` and `hexdump` pad a last odd byte to a word, and then give the true length.
            let padded = self.swapped && index + 2 == self.rows.len() && length < room + 4;
            let short = 0 < length && length < room && !repeats && regular == Some(room) && self.rows.len() > 2;
            if (length > room && !padded) || short {
                let units = |bytes: u64| format!("{} {}s", bytes.div_ceil(unit), self.device.unit_name());
                let message = format!("this row has {}, but the next address is {} on", units(length), units(room));
                return Err(Problem::at(address, message).help("compare both rows with the original"));
            }
            if *repeats {
                bytes = bytes.iter().copied().cycle().take(room as usize).collect();
            }
            bytes.resize(room as usize, 0);
            image.extend(bytes);
        }
        Ok((start / unit, image))
    }

    /// A row's data. Once `room` is filled, a group that stands apart begins another column.
    fn row_bytes(&self, row: &Row<'a>, skip: usize, notation: Notation, room: Option<u64>) -> Result<Vec<u8>> {
        let (data, mut bytes) = (self.data(row, skip), Vec::new());
        for group in data {
            if group.apart && room == Some(bytes.len() as u64) {
                return Ok(bytes);
            }
            let mut more = notation.bytes(group.digits)?;
            if self.swapped {
                more.reverse();
            }
            bytes.extend(more);
        }
        match row.stray {
            Some(word) if skip + data.len() == row.groups.len() && room != Some(bytes.len() as u64) => {
                Err(not_digits(word))
            }
            _ => Ok(bytes),
        }
    }
}

/// Whether a line that does not begin with digits is a row with a slip in its first group, and not a heading.
fn garbled(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or_default().trim_end_matches(':');
    first.len() > 3
        && first.contains(|c: char| c.is_ascii_digit())
        && first.chars().filter(|c| !c.is_ascii_hexdigit()).count() == 1
}

fn not_digits(word: &str) -> Problem {
    Problem::at(word, format!("{} is not a group of digits", quoted(word)))
        .help("correct it (O for 0 and l for 1 are common slips), or put `;` before it if it is a remark")
}

fn too_long(place: &str, device: Device) -> Problem {
    let (size, unit) = (device.capacity(), device.unit_name());
    Problem::at(place, format!("the dump is too long for {}", device.memory_name()))
        .help(format!("it holds {size} {unit}s: check the addresses here, or leave out some rows"))
}

fn most_common<T: Ord>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0_usize) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(value, _)| value)
}
