//! The 275 buffer memory.

use std::ops::Range;
use std::sync::Arc;

use crate::byte::MASK;
use crate::{BANDS, SECTOR_BYTES, SECTORS};

/// Six head bands of sixteen sectors. Snapshots share the sectors that have not been written since.
#[derive(Clone, Debug)]
pub(crate) struct Drum {
    sectors: Vec<Arc<Sector>>,
}

#[derive(Clone, Debug)]
struct Sector {
    bytes: [u16; SECTOR_BYTES],
    /// Every byte from here on is zero.
    used: usize,
}

/// Bytes that a console is given one after another, all within one sector's time.
#[derive(Clone, Copy)]
pub(crate) struct Stretch<'a> {
    pub bytes: &'a [u16],
    /// Every byte from here on is zero.
    pub used: usize,
    /// The drum clock pulse of the first byte, counted from power-on.
    pub clock: u64,
    /// The address of the first byte of the band or core block.
    pub base: u32,
    /// The first byte's index in that.
    pub index: u32,
}

impl Drum {
    /// Assumed: a new drum holds zeros, which are ID bytes and show nothing.
    pub(crate) fn new() -> Self {
        let blank = Arc::new(Sector { bytes: [0; SECTOR_BYTES], used: 0 });
        Self { sectors: vec![blank; usize::from(BANDS * SECTORS)] }
    }

    pub(crate) fn get(&self, address: usize) -> Option<u16> {
        Some(self.sectors.get(address / SECTOR_BYTES)?.bytes[address % SECTOR_BYTES])
    }

    /// The bytes at `addresses`, which lie in one sector, and how many of them come before the sector's empty end.
    pub(crate) fn read(&self, addresses: Range<usize>) -> (&[u16], usize) {
        let (sector, start) = (&self.sectors[addresses.start / SECTOR_BYTES], addresses.start % SECTOR_BYTES);
        (&sector.bytes[start..][..addresses.len()], sector.used.saturating_sub(start))
    }

    /// The index after the last byte of `band` that is not zero.
    pub(crate) fn used(&self, band: u8) -> usize {
        let sectors = self.sectors.chunks(SECTORS.into()).nth(band.into()).unwrap_or_default();
        sectors.iter().rposition(|sector| sector.used > 0).map_or(0, |last| last * SECTOR_BYTES + sectors[last].used)
    }

    /// Stores `bytes` from `address` on, as far as the drum goes.
    pub(crate) fn write(&mut self, address: usize, mut bytes: &[u16]) {
        let mut start = address % SECTOR_BYTES;
        for sector in self.sectors.iter_mut().skip(address / SECTOR_BYTES) {
            if bytes.is_empty() {
                break;
            }
            let (here, rest) = bytes.split_at(bytes.len().min(SECTOR_BYTES - start));
            if sector.bytes[start..][..here.len()] != *here {
                let sector = Arc::make_mut(sector);
                sector.bytes[start..].iter_mut().zip(here).for_each(|(slot, byte)| *slot = byte & MASK);
                sector.used = sector.bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
            }
            (start, bytes) = (0, rest);
        }
    }
}
