//! From a tube's constants to pixels. `web/tube/optics.js` does the same for the page.

use std::f32::consts::TAU;
use std::ops::Range;

use crate::Tube;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Optics {
    pub width: usize,
    pub height: usize,
    /// The spot's standard deviation in pixels.
    pub spot: f32,
    /// Light times square pixels, for each microsecond a second of beam.
    pub gain: f32,
    /// The halo is worked out on a grid of cells this many pixels wide, an even number.
    pub cell: usize,
    /// Each halo's standard deviation in cells.
    pub spreads: [f32; 2],
    /// The radius of the glass's corners in pixels.
    pub corner: f32,
    /// Pixels in a device unit.
    pub scale: f32,
    centre: [f32; 2],
}

impl Optics {
    /// For a picture `width` pixels wide. If that is even, so is the height, as video encoders need.
    pub(crate) fn new(tube: &Tube, width: usize) -> Self {
        let face = tube.face;
        let exact_height = width as f32 * face.height / face.width;
        let height = if face.height == face.width { width } else { 2 * (exact_height / 2.0).round() as usize };
        let scale = (width as f32 / face.width).min(height as f32 / face.height);
        let spot = (tube.spot * scale).hypot(tube.viewing.pixel_blur);
        let boost = (spot / (tube.spot * scale)).powf(tube.viewing.small_picture_boost);
        let usual_flux = tube.refresh_hz / tube.writing_speed / (TAU.sqrt() * tube.spot);
        let cell = 2.0 * (tube.halo[0].spread * scale / 4.0).ceil();
        Self {
            width,
            height,
            spot,
            gain: boost * tube.exposure * scale * scale / usual_flux,
            cell: cell as usize,
            // The grid itself blurs by half a cell.
            spreads: tube.halo.map(|halo| ((halo.spread * scale / cell).powi(2) - 0.25).max(0.01).sqrt()),
            corner: face.corner * scale,
            scale,
            centre: face.centre(),
        }
    }

    /// Where a point is, in pixels from the upper left corner.
    pub(crate) fn place(&self, [x, y]: [f32; 2]) -> [f32; 2] {
        [
            self.width as f32 / 2.0 + (x - self.centre[0]) * self.scale,
            self.height as f32 / 2.0 - (y - self.centre[1]) * self.scale,
        ]
    }

    /// The pixels of a row that are on the glass.
    pub(crate) fn glass(&self, row: usize) -> Range<usize> {
        let from_edge = row.min(self.height - 1 - row) as f32 + 0.5;
        let rise = (self.corner - from_edge).max(0.0);
        let inset = (self.corner - (self.corner * self.corner - rise * rise).sqrt()).round() as usize;
        inset..self.width - inset
    }
}
