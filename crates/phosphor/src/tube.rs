//! The four tubes. The browser and the headless renderer both take their constants from here.

use schemars::JsonSchema;
use serde::Serialize;

/// The outline of the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Shape {
    /// A square with rounded corners.
    Square,
    /// A disc.
    Round,
    /// A rectangle with rounded corners.
    Rectangle,
}

/// The box around the glass, in device coordinates with y upward. It is a little larger than the beam's grid.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Face {
    /// The lowest x.
    pub left: f32,
    /// The lowest y.
    pub bottom: f32,
    /// Its extent in x.
    pub width: f32,
    /// Its extent in y.
    pub height: f32,
    /// The radius of its corners.
    pub corner: f32,
}

impl Face {
    pub(crate) fn centre(&self) -> [f32; 2] {
        [self.left + self.width / 2.0, self.bottom + self.height / 2.0]
    }
}

/// One exponential of the afterglow.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Decay {
    /// Its part of the afterglow under steady excitation.
    pub share: f32,
    /// Its time constant.
    pub seconds: f32,
}

/// Light scattered in the faceplate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Halo {
    /// How much there is, as a part of the direct light.
    pub share: f32,
    /// The standard deviation of its spread, in device units.
    pub spread: f32,
}

/// How a tube is put on a screen that has pixels and frames.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Viewing {
    /// The blur that stands for a pixel's area, as a standard deviation in pixels.
    pub pixel_blur: f32,
    /// A small picture spreads a line over more than its true width. This power of that ratio is given back as exposure.
    pub small_picture_boost: f32,
    /// Flicker begins below the first of these refresh rates and is deepest at the second.
    pub flicker_hz: [f32; 2],
    /// How far the light then swings, as a part of its mean.
    pub deepest_flicker: f32,
    /// A screen with fewer frames a second than this cannot show flicker.
    pub flicker_fps: f32,
}

/// A cathode-ray tube. Colours are linear sRGB, and a light of 1 gives two thirds of the screen's brightest.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Tube {
    /// The phosphor's registered number.
    pub phosphor: &'static str,
    /// The outline of the glass.
    pub shape: Shape,
    /// Where the glass is.
    pub face: Face,
    /// The radius of the pen's field of view, in device units; 0 if there is no pen.
    pub pen_radius: f32,
    /// The standard deviation of the spot, in device units.
    pub spot: f32,
    /// The usual number of refreshes a second.
    pub refresh_hz: f32,
    /// The usual speed of the lit beam, in device units a microsecond.
    pub writing_speed: f32,
    /// The light at the crest of a normal line, drawn at the usual speed and rate.
    pub exposure: f32,
    /// The most light that the phosphor can give.
    pub saturation: f32,
    /// The colour of the layer that is dark within microseconds.
    pub flash: [f32; 3],
    /// The colour of the layer that lingers.
    pub afterglow: [f32; 3],
    /// How the afterglow dies away.
    pub decay: [Decay; 3],
    /// The glow around what is lit, near and far.
    pub halo: [Halo; 2],
    /// The colour of the unlit glass in a dim room.
    pub glass: [f32; 3],
    pub(crate) viewing: Viewing,
    /// Whether the beam scans lines, and does not follow the figure.
    #[serde(skip)]
    pub(crate) raster: bool,
}

impl Tube {
    /// The tube of `ibm2250`, `cdc270`, `xds7580` or `ta22`.
    pub fn of(device: &str) -> Option<&'static Self> {
        match device {
            "ibm2250" => Some(&IBM_2250),
            "cdc270" => Some(&CDC_273),
            "xds7580" => Some(&XDS_7580),
            "ta22" => Some(&TA_22),
            _ => None,
        }
    }

    /// The pixel that shows so much flash and afterglow. The curve never clips, so brighter is always brighter.
    pub(crate) fn colour(&self, flash: f32, afterglow: f32) -> [u8; 3] {
        [0, 1, 2].map(|channel| {
            let light = self.glass[channel] + flash * self.flash[channel] + afterglow * self.afterglow[channel];
            let lifted = light + light * light;
            (255.0 * (lifted / (1.0 + lifted)).sqrt()).round() as u8
        })
    }
}

/// A Gaussian's width at half power, in standard deviations.
const HALF_POWER_WIDTH: f32 = 2.355;

const fn decay(share: f32, seconds: f32) -> Decay {
    Decay { share, seconds }
}

const fn halo(spread: f32) -> [Halo; 2] {
    [Halo { share: 0.06, spread }, Halo { share: 0.09, spread: spread * 2.5 }]
}

const VIEWING: Viewing = Viewing {
    pixel_blur: 0.38,
    small_picture_boost: 0.5,
    flicker_hz: [29.0, 10.0],
    deepest_flicker: 0.7,
    flicker_fps: 45.0,
};

const GRID_1024: Face = Face { left: -32.5, bottom: -32.5, width: 1088.0, height: 1088.0, corner: 56.0 };

/// The layers are CIE (0.151, 0.032) and (0.357, 0.537), after RCA TPM-1508A, balanced so that a steady picture is
/// light blue, as the Digigraphic manual says. The afterglow is 54% at 25 ms, 26% at 96 ms and 10% at 400 ms.
const CDC_273: Tube = Tube {
    phosphor: "P7",
    shape: Shape::Round,
    face: Face { left: -2080.0, bottom: -2080.0, width: 4160.0, height: 4160.0, corner: 2080.0 },
    pen_radius: 13.0,
    // 0.02 inch, at 204.8 units an inch.
    spot: 4.1 / HALF_POWER_WIDTH,
    refresh_hz: 30.0,
    writing_speed: 7.2,
    exposure: 2.8,
    saturation: 48.0,
    flash: [0.012, 0.0, 1.0],
    afterglow: [0.19, 0.45, 0.016],
    decay: [decay(0.535, 0.0195), decay(0.323, 0.108), decay(0.142, 0.9)],
    halo: halo(24.0),
    glass: [0.001, 0.0017, 0.0028],
    viewing: VIEWING,
    raster: false,
};

/// Assumed: the phosphor is P7 and the spot 0.02 inch, as on its contemporaries; the manual gives neither.
const IBM_2250: Tube = Tube {
    shape: Shape::Square,
    face: GRID_1024,
    pen_radius: 6.0,
    spot: 1.7 / HALF_POWER_WIDTH,
    refresh_hz: 40.0,
    writing_speed: 10.0,
    halo: halo(6.5),
    ..CDC_273
};

/// CIE (0.23, 0.53); 10% at 0.34 ms, 1% at 4.5 ms and 0.1% at 32 ms, after Tektronix's CRT data of 1966.
const XDS_7580: Tube = Tube {
    phosphor: "P31",
    shape: Shape::Square,
    face: GRID_1024,
    pen_radius: 6.0,
    // 0.02 inch, at 102.4 units an inch.
    spot: 2.05 / HALF_POWER_WIDTH,
    refresh_hz: 60.0,
    writing_speed: 12.0,
    exposure: 2.5,
    saturation: 48.0,
    flash: [0.0; 3],
    afterglow: [0.05, 1.0, 0.2],
    decay: [decay(0.94, 0.000_116), decay(0.05, 0.0016), decay(0.01, 0.014)],
    halo: halo(6.5),
    glass: [0.0016, 0.0026, 0.002],
    viewing: VIEWING,
    raster: false,
};

/// Assumed: the manual's "yellow" is P3, which falls to 10% in 13 ms, and the spot is 0.25 mm, a little under a dot.
const TA_22: Tube = Tube {
    phosphor: "P3",
    shape: Shape::Rectangle,
    face: Face { left: -40.0, bottom: -40.0, width: 1040.0, height: 800.0, corner: 64.0 },
    pen_radius: 0.0,
    spot: 2.5 / HALF_POWER_WIDTH,
    refresh_hz: 50.0,
    writing_speed: 12.0,
    exposure: 2.5,
    saturation: 48.0,
    flash: [0.0; 3],
    afterglow: [1.0, 0.6, 0.035],
    decay: [decay(1.0, 0.005_65), decay(0.0, 0.005_65), decay(0.0, 0.005_65)],
    halo: halo(6.5),
    glass: [0.003, 0.0026, 0.0014],
    viewing: VIEWING,
    raster: true,
};
