//! A reel of tape, from SIMH's `.tap` format: each record's length stands before and after it, low byte first.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

const TAPE_MARK: u32 = 0;
const END_OF_MEDIUM: u32 = 0xFFFF_FFFF;
const ERASE_GAP: u32 = 0xFFFF_FFFE;
/// A gap that was overwritten as far as the middle of its marker.
const HALF_GAP: u32 = 0xFFFE_FFFF;
// A length's highest four bits.
const GOOD: u32 = 0x0;
const BAD: u32 = 0x8;
const DESCRIPTION: u32 = 0xE;

/// A reel with no write ring. Clones share it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tape {
    file: Arc<[u8]>,
    /// A tape mark is an empty one.
    records: Arc<[Range<u32>]>,
}

/// Why a file is not a tape. It names the record, but not the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TapeError(String);

impl fmt::Display for TapeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for TapeError {}

impl Tape {
    /// The longest file.
    pub const MOST_BYTES: usize = 15 << 20;

    /// Reads a whole file.
    ///
    /// # Errors
    /// If it is damaged, cut off or too long, or does not begin with a record to boot from.
    pub fn read(file: &[u8]) -> Result<Self, TapeError> {
        if file.len() > Self::MOST_BYTES {
            let (length, limit) = (file.len(), Self::MOST_BYTES >> 20);
            return Err(TapeError(format!("the tape is {length} bytes long, and the limit is {limit} MiB")));
        }
        let marker = |at: usize| file.get(at..)?.first_chunk().copied().map(u32::from_le_bytes);
        let (mut records, mut number, mut at) = (Vec::new(), 1, 0);
        while at < file.len() {
            let fault = |cause: &str| TapeError(format!("record {number}, at byte {at}: {cause}"));
            let header = marker(at).ok_or_else(|| fault("the tape is cut off in its length"))?;
            let (class, length, start) = (header >> 28, header as usize & 0x0FFF_FFFF, at + 4);
            at = match header {
                END_OF_MEDIUM => break,
                ERASE_GAP => start,
                HALF_GAP => at + 2,
                TAPE_MARK => {
                    records.push(0..0);
                    start
                }
                _ if class == BAD => return Err(fault("it is marked as damaged")),
                _ if !matches!(class, GOOD | DESCRIPTION) || length > Self::MOST_BYTES => {
                    return Err(fault(&format!(
                        "its length is X'{header:08X}', so it is damaged or not in SIMH's format"
                    )));
                }
                _ => {
                    // Some programs leave out the byte that makes a record's length even.
                    let ends = [length.next_multiple_of(2), length].map(|length| start + length);
                    let end = ends.into_iter().find(|&end| marker(end) == Some(header));
                    let end = end.ok_or_else(|| match marker(ends[0]) {
                        None => fault(&format!("the tape is cut off in this record of {length} bytes")),
                        Some(other) => {
                            fault(&format!("it is damaged: its length is {length} before it, and {other} after"))
                        }
                    })?;
                    if class == GOOD {
                        records.push(start as u32..(start + length) as u32);
                        number += 1;
                    }
                    end + 4
                }
            };
        }
        if records.first().is_none_or(Range::is_empty) {
            return Err(TapeError("record 1 is missing: the tape does not begin with anything to boot from".into()));
        }
        Ok(Self { file: file.into(), records: records.into() })
    }

    /// The file that it was read from.
    pub fn file(&self) -> &[u8] {
        &self.file
    }

    /// Empty for a tape mark.
    pub(super) fn record(&self, index: usize) -> Option<&[u8]> {
        self.records.get(index).map(|record| &self.file[record.start as usize..record.end as usize])
    }
}
