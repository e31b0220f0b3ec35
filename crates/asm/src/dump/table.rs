//! Dumps that are plain rows of digits, with or without addresses.
//!
//! Such a dump does not say how it is written, so its shape must: the width of its groups gives the notation, and the steps
//! between its addresses give their radix and unit, and show where each row's data ends.

use super::layout::{Piece, out_of_step, too_long};
use super::most_common;
use super::notation::Notation;
use super::row::{Group, Line, Row, is_like_digits, not_an_address, not_digits};
use crate::Device;
use crate::error::{Problem, Result};

pub(super) fn is_table(lines: &[&str]) -> bool {
    const ENOUGH_LINES: usize = 200;
    let is_row = |line: &&str| match Line::read(line) {
        Line::Blank | Line::Ditto(_) => None,
        Line::Words(line) => Some(garbled(line) && line.split_whitespace().nth(1).map_or(line.len() > 16, is_digits)),
        // A label, and DC after it, can be made of hexadecimal digits too.
        Line::Row(Row { groups, stray, .. }) => {
            let label = groups.len() == 1 && line.split_whitespace().count() > 1 && !stray.is_some_and(garbled);
            let constant = groups.iter().take(2).any(|group| group.digits.eq_ignore_ascii_case("DC"));
            Some(groups.iter().any(Group::has_numeral) && !label && !(constant && line.contains(['\'', '('])))
        }
    };
    let lines: Vec<bool> = lines.iter().filter_map(is_row).take(ENOUGH_LINES).collect();
    !lines.is_empty() && 2 * lines.iter().filter(|&&row| row).count() >= lines.len()
}

/// How addresses are written: their radix, and the bytes of the raw image from each to the next.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    radix: u32,
    step: u64,
}

impl Scale {
    /// Where `address` is, in bytes of the raw image.
    pub(super) fn offset(self, address: &str) -> Option<u64> {
        u32::from_str_radix(address, self.radix).ok().map(|address| u64::from(address) * self.step)
    }
}

/// How far a row repeats.
#[derive(Clone, Copy, PartialEq)]
enum Repeat<'a> {
    Never,
    ToNext,
    /// The last time is at this address.
    Through(&'a str),
}

pub(super) struct Table<'a> {
    device: Device,
    /// Never empty.
    rows: Vec<(Row<'a>, Repeat<'a>)>,
    /// The first line of words between rows.
    words: Option<&'a str>,
    /// The first line of words that is a row but for its first group.
    unaddressed: Option<&'a str>,
    /// `xxd`, `od` or `hexdump` made it, so its addresses are offsets in a raw image.
    of_file: bool,
    /// `od` and `hexdump` show words as a PC holds them, low byte first.
    swapped: bool,
}

impl<'a> Table<'a> {
    pub(super) fn read(lines: &[&'a str], device: Device) -> Result<Self> {
        let (mut rows, mut words, mut trailer) = (Vec::<(Row, Repeat)>::new(), None, None);
        for &line in lines {
            match Line::read(line) {
                Line::Blank => {}
                Line::Ditto(through) => {
                    rows.last_mut()
                        .into_iter()
                        .for_each(|last| last.1 = through.map_or(Repeat::ToNext, Repeat::Through));
                }
                Line::Words(line) if garbled(line) => {
                    return Err(not_digits(line.split_whitespace().next().unwrap_or(line)));
                }
                Line::Words(line) => trailer = trailer.or(Some(line).filter(|_| !rows.is_empty())),
                Line::Row(row) => {
                    words = words.or(trailer);
                    rows.push((row, Repeat::Never));
                }
            }
            if rows.len() > 4 * device.capacity() as usize {
                return Err(too_long(line, device));
            }
        }
        let (Some((first, _)), Some((last, _))) = (rows.first(), rows.last()) else {
            return Err(Problem::at("", "there is no dump here").help("a dump is rows of hex or octal digits"));
        };
        let usual = most_common(rows.iter().map(|(row, _)| row.groups[0].digits.len()));
        // The first address may be the one that has lost a digit.
        let address_width = usual.filter(|_| rows.len() > 2).unwrap_or(first.groups[0].digits.len());
        let xxd = first.marked && address_width == 8;
        let ends_with_length =
            first.groups.len() > 1 && last.groups.len() == 1 && last.groups[0].digits.len() == address_width;
        // Seven digits are also a printer's carriage control and an address, but only a printer has capitals.
        let capitals = rows.iter().flat_map(|(row, _)| &row.groups).any(|it| it.digits.contains(char::is_uppercase));
        let od = !first.marked
            && first.groups.get(1).is_some_and(|data| data.digits.len() != address_width)
            && (address_width == 7 && !capitals || ends_with_length && address_width >= 6);
        let width = first.groups.get(1).map(|data| data.digits.len());
        let unaddressed = lines.iter().find_map(|line| {
            let mut words = line.split_whitespace();
            let (word, data) = (words.next()?.trim_end_matches(':'), words.next()?);
            let is_row = Some(data.len()) == width && is_digits(data) && word.len().abs_diff(address_width) <= 1;
            let is_mangled = is_like_digits(word) || word.len() == address_width && words.next().is_some_and(is_digits);
            (is_row && is_mangled && matches!(Line::read(line), Line::Words(_))).then_some(word)
        });
        Ok(Self { device, rows, words, unaddressed, of_file: xxd || od, swapped: od })
    }

    /// How a listing with these rows of object code is written.
    pub(super) fn of_listing(rows: Vec<Row<'a>>, device: Device) -> (Notation, Scale) {
        let rows = rows.into_iter().map(|row| (row, Repeat::Never)).collect();
        let table = Self { device, rows, words: None, unaddressed: None, of_file: false, swapped: false };
        let notation = table.notation(1);
        let own = Scale { radix: notation.radix(), step: device.unit_bytes() as u64 };
        // Bytes that a listing omits could make another scale seem to fit.
        (notation, table.scale().filter(|_| device.unit_bytes() > 1).unwrap_or(own))
    }

    /// The bytes that each row holds after its address.
    fn sizes(&self) -> Vec<u64> {
        let notation = self.notation(1);
        let size = |row| self.data(row, 1).iter().map(|g| notation.bytes(g.digits).map_or(0, |b| b.len() as u64)).sum();
        self.rows.iter().map(|(row, _)| size(row)).collect()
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
        let sizes = self.sizes();
        let steps = match self.device {
            _ if self.of_file => vec![1, unit],
            Device::Cdc270 => vec![unit, 1, 2 * unit],
            _ => vec![unit, 1],
        };
        let scales =
            steps.into_iter().flat_map(|step| [notation.radix(), 16, 8, 10].map(|radix| Scale { radix, step }));
        let offsets =
            |scale: &Scale| Vec::from_iter(self.rows.iter().map(|(row, _)| scale.offset(row.groups[0].digits)));
        let agreement = |scale: &Scale| {
            let offsets = offsets(scale);
            let follows = |(pair, &size): (&[Option<u64>], &u64)| {
                size > 0 && pair[0].is_some_and(|at| Some(at + size) == pair[1])
            };
            (offsets.windows(2).zip(&sizes).filter(|&rows| follows(rows)).count(), offsets.iter().flatten().count())
        };
        let (best, (agreeing, _)) =
            scales.map(|scale| (scale, agreement(&scale))).min_by_key(|found| std::cmp::Reverse(found.1))?;

        // A lone step of 20 over sixteen bytes is more likely a missing row than an octal address.
        let hex = Scale { radix: 16, ..best };
        let skips = |(pair, &size): (&[Option<u64>], &u64)| pair[0].is_some_and(|at| Some(at + 2 * size) == pair[1]);
        let is_chance = agreeing == 1 && best.radix == 8 && offsets(&hex).windows(2).zip(&sizes).any(skips);
        let best = if is_chance && notation == Notation::Hex && !self.swapped { hex } else { best };

        // With nothing to check it by, an address must look unlike the data: marked, or of another width.
        let width = first.groups[0].digits.len();
        let unlike = |row: &Row| row.groups.get(1).is_none_or(|data| data.digits.len() != width);
        let alike = |row: &Row| row.groups[0].digits.len() == width;
        let columns = first.groups.len() > 1 && self.rows.iter().all(|(row, _)| alike(row) && unlike(row));
        let lone_order =
            self.device == Device::Ibm2250 && first.groups[0].digits.to_ascii_uppercase().starts_with("2A");
        // One slip in a short dump spoils most steps, but leaves most rows in their places.
        let (mut starts, mut before) = (Vec::new(), 0);
        for (offset, &size) in offsets(&best).into_iter().zip(&sizes) {
            starts.extend(offset.filter(|_| size > 0).map(|offset| offset.wrapping_sub(before)));
            before += size;
        }
        let usual = most_common(starts.iter());
        let in_place = starts.iter().filter(|&start| Some(start) == usual).count() * 2 > self.rows.len().max(2);
        (first.marked || agreeing * 2 >= self.rows.len() || in_place || (columns && width >= 3 && !lone_order))
            .then_some(best)
    }

    pub(super) fn pieces(&self) -> Result<Vec<Piece<'a>>> {
        match (self.scale(), self.words) {
            (Some(scale), _) => self.addressed_pieces(scale),
            (None, Some(words)) => Err(not_digits(words)),
            (None, None) => {
                let (notation, mut bytes) = (self.notation(0), Vec::new());
                if let Some(word) = self.unaddressed {
                    return Err(not_digits(word));
                }
                for (row, repeat) in &self.rows {
                    if *repeat != Repeat::Never {
                        let problem = Problem::at(row.groups[0].digits, "this row repeats, but nothing says how often");
                        return Err(problem.help("make the dump with addresses, or with -v"));
                    }
                    bytes.extend(self.row_bytes(row, 0, notation, None)?);
                }
                Ok(vec![Piece::new(self.rows[0].0.groups[0].digits, 0, bytes)])
            }
        }
    }

    fn addressed_pieces(&self, scale: Scale) -> Result<Vec<Piece<'a>>> {
        if let Some(word) = self.unaddressed {
            return Err(not_an_address(word));
        }
        let (notation, sizes) = (self.notation(1), self.sizes());
        let addresses: Vec<&str> = self.rows.iter().map(|(row, _)| row.groups[0].digits).collect();
        let offset = |address| scale.offset(address).ok_or_else(|| not_an_address(address));
        let offsets = addresses.iter().copied().map(offset).collect::<Result<Vec<u64>>>()?;
        self.check_addresses(&offsets, &sizes)?;
        let distances = || offsets.windows(2).map(|pair| pair[1].saturating_sub(pair[0]));
        let regular = most_common(distances())
            .filter(|&pitch| distances().filter(|&d| d == pitch).count() * 3 > distances().count() * 2);
        let (start, unit, longest) = (offsets[0], self.device.unit_bytes() as u64, sizes.iter().max());
        let mut pieces = Vec::new();
        for (index, (row, repeat)) in self.rows.iter().enumerate() {
            let (address, here) = (addresses[index], offsets[index]);
            let room = offsets.get(index + 1).map(|&next| {
                let backward = || Problem::at(addresses[index + 1], "this address is lower than the one before");
                next.checked_sub(here).ok_or_else(|| backward().help("correct one of them, or put the rows in order"))
            });
            let room = room.transpose()?;
            let mut bytes = self.row_bytes(row, 1, notation, room)?;
            let length = bytes.len() as u64;
            // `od` and `hexdump` pad a last odd byte to a word, and then give the true length.
            let padded = |room| self.swapped && index + 2 == self.rows.len() && length < room + 4;
            let may_be_short = 0 < length && *repeat == Repeat::Never && self.rows.len() > 2;
            let short = |room| may_be_short && length < room && regular == Some(room) && Some(&length) != longest;
            if let Some(room) = room.filter(|&room| (length > room && !padded(room)) || short(room)) {
                let units = |bytes: u64| format!("{} {}s", bytes.div_ceil(unit), self.device.unit_name());
                let message = format!("this row has {}, but the next address is {} on", units(length), units(room));
                return Err(Problem::at(address, message).help("compare both rows with the original"));
            }
            let filled = match *repeat {
                Repeat::Never => length,
                Repeat::ToNext => room.unwrap_or(length),
                Repeat::Through(last) => offset(last)?.saturating_sub(here) + length,
            };
            let filled = filled.min(room.unwrap_or(filled));
            if here - start + filled > u64::from(self.device.capacity()) * unit {
                return Err(too_long(address, self.device));
            }
            bytes = bytes.iter().copied().cycle().take(filled as usize).collect();
            pieces.push(Piece::new(address, here, bytes));
        }
        Ok(pieces)
    }

    /// Finds a garbled address, for which the row above or below would otherwise be blamed.
    fn check_addresses(&self, offsets: &[u64], sizes: &[u64]) -> Result<()> {
        let address = |index: usize| self.rows[index].0.groups[0].digits;
        let data = |index: usize| self.data(&self.rows[index].0, 1).iter().map(|group| group.digits);
        let end = |index: usize| offsets[index] + sizes[index];
        let leads_on = |index: usize| offsets.get(index + 1) == Some(&end(index));
        let width = most_common((0..offsets.len()).map(|index| address(index).len()));
        let is_padded = (0..offsets.len()).any(|at| Some(address(at).len()) == width && address(at).starts_with("00"));
        for index in (0..offsets.len()).filter(|&index| sizes[index] > 0) {
            let is_like = |other: usize| sizes.get(other) == Some(&sizes[index]);
            let is_garbled = match index.checked_sub(1) {
                Some(above) if leads_on(above) => false,
                _ if is_padded && Some(address(index).len()) != width => !leads_on(index),
                Some(above) if offsets[above] == offsets[index] && !data(above).eq(data(index)) => is_like(above),
                Some(above) => is_like(above) && offsets.get(index + 1) == Some(&(end(above) + sizes[index])),
                None => {
                    is_like(1)
                        && leads_on(1)
                        && end(0) > offsets[1]
                        && (offsets[0] != offsets[1] || !data(0).eq(data(1)))
                }
            };
            if is_garbled {
                return Err(out_of_step(address(index)));
            }
        }
        Ok(())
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

fn is_digits(word: &str) -> bool {
    word.len() >= 2 && word != "DC" && word.bytes().all(|digit| digit.is_ascii_hexdigit())
}
