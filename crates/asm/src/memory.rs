//! Where assembled units go.

use std::ops::Range;

use crate::Device;

/// A stretch of one memory that has its own location counter, such as a band of the drum.
#[derive(Debug)]
pub(crate) struct Section<'a> {
    pub space: u8,
    pub bounds: Range<u32>,
    /// For errors: "the buffer".
    pub name: String,
    pub location: u32,
    /// The highest location reached, which may be out of bounds.
    pub reach: u32,
    /// The operation that first went out of bounds.
    pub overflow: Option<&'a str>,
}

/// What has been stored in one memory.
#[derive(Debug, Default)]
pub(crate) struct Space {
    units: Vec<u32>,
    lowest: Option<u32>,
}

impl Space {
    /// Makes `range` part of the image, leaving alone what is there.
    pub(crate) fn cover(&mut self, range: Range<u32>) -> &mut [u32] {
        if range.is_empty() {
            return &mut [];
        }
        self.lowest = Some(self.lowest.map_or(range.start, |lowest| lowest.min(range.start)));
        self.units.resize(self.units.len().max(range.end as usize), 0);
        &mut self.units[range.start as usize..range.end as usize]
    }

    /// The lowest address covered, and the raw image from there. `None` if nothing is.
    pub(crate) fn image(&self, device: Device) -> Option<(u32, Vec<u8>)> {
        let origin = self.lowest?;
        Some((origin, device.pack(self.units[origin as usize..].iter().copied())))
    }
}
