//! The 255 colours that serve a tube best.
//!
//! All that a tube shows is a mixture of its flash and its afterglow, so the palette is known before the first frame.

use crate::Tube;
use crate::screen::channels;

/// The index that no colour has.
pub(super) const TRANSPARENT: u8 = 0;

/// Ramps from dark to bright for a tube with two layers: the parts of flash and afterglow, and the number of steps.
const TWO_LAYERS: &[(f32, f32, u32)] = &[
    (1.0, 1.0, 64),
    (0.0, 1.0, 50),
    (0.15, 1.0, 22),
    (0.5, 1.0, 26),
    (1.0, 0.7, 28),
    (1.0, 0.45, 26),
    (1.0, 0.25, 22),
    (1.0, 0.08, 16),
];
const ONE_LAYER: &[(f32, f32, u32)] = &[(0.0, 1.0, 254)];

pub(super) struct Palette {
    pub colours: Vec<[u8; 3]>,
    /// The index of every colour that has been asked for. Only the pages that are touched take up memory.
    nearest: Vec<u8>,
}

impl Palette {
    pub(super) fn new(tube: &Tube) -> Self {
        let ramps = if tube.flash == [0.0; 3] { ONE_LAYER } else { TWO_LAYERS };
        // After the transparent one comes the black around the glass.
        let mut colours = vec![[0; 3]; 2];
        for &(flash, afterglow, steps) in ramps {
            colours.extend((0..steps).map(|step| {
                // Closest in the dark, where the halo's gradients are.
                let part = step as f32 / steps as f32;
                let light = (part.powi(3) / (1.0 - part).sqrt() * 2.0).min(tube.saturation);
                tube.colour(flash * light, afterglow * light)
            }));
        }
        Self { colours, nearest: vec![TRANSPARENT; 1 << 24] }
    }

    /// The index of the colour nearest to a frame's pixel.
    pub(super) fn index(&mut self, pixel: i32) -> u8 {
        let known = &mut self.nearest[pixel as usize];
        if *known == TRANSPARENT {
            let error = |&index: &usize| distance(self.colours[index], channels(pixel));
            *known = (1..self.colours.len()).min_by_key(error).unwrap_or(1) as u8;
        }
        *known
    }
}

/// The square of how different two colours look, where one step of grey is 9.
pub(super) fn distance(a: [u8; 3], b: [u8; 3]) -> u32 {
    let square = |channel: usize| u32::from(a[channel].abs_diff(b[channel])).pow(2);
    3 * square(0) + 4 * square(1) + 2 * square(2)
}
