//! Numbers that start on a cache line, so that no vector of them straddles two.

use std::ops::{Deref, DerefMut, Range};

use super::kernels::LANES;

pub(super) struct Plane {
    room: Vec<f32>,
    used: Range<usize>,
}

impl Plane {
    pub(super) fn zeros(length: usize) -> Self {
        let room = vec![0.0; length + LANES];
        let start = room.as_ptr().align_offset(LANES * size_of::<f32>()) % LANES;
        Self { room, used: start..start + length }
    }
}

impl Deref for Plane {
    type Target = [f32];

    #[inline(always)]
    fn deref(&self) -> &[f32] {
        &self.room[self.used.clone()]
    }
}

impl DerefMut for Plane {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.room[self.used.clone()]
    }
}
