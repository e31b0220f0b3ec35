//! What each vector system can draw, and at what cost.

mod cdc270;
mod ibm2250;
mod plan;
mod xds7580;

use asm::{Device, Image};
use beam::{Capture, Mark, Time, Wants};
use drawing::Text;
use kurbo::Point;

use crate::figure::{Figure, Label, spot};
use crate::fit;
use crate::source::List;

/// A character generator's lettering may be this many times as high or as wide as the drawing's.
const LIKENESS: std::ops::RangeInclusive<f64> = 0.7..=1.15;

pub(crate) fn of(device: Device) -> Option<&'static dyn System> {
    match device {
        Device::Ibm2250 => Some(&ibm2250::Buffer),
        Device::Cdc270 => Some(&cdc270::Drum),
        Device::Xds7580 => Some(&xds7580::Sigma),
        Device::Ta22 => None,
    }
}

pub(crate) trait System {
    fn limits(&self) -> Limits;

    /// The system's own lettering for a text on its screen, if that is near enough to it.
    fn label(&self, text: &Text) -> Option<Label>;

    /// No encoding of the figure takes fewer bytes than this.
    fn least_bytes(&self, figure: &Figure) -> f64;

    /// The cheapest list that draws the figures in this order.
    fn encode(&self, figures: &[Figure]) -> List;

    /// How many times a second it draws a list that fits.
    fn refresh_rate(&self, list: &List) -> Result<f64, String>;
}

pub(crate) struct Limits {
    pub face: Face,
    pub bytes: usize,
    pub refresh_rate: f64,
    pub has_circles: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Face {
    /// 1024 units across, from the lower left.
    Square,
    /// 4095 units across, from the centre.
    Round,
}

impl Face {
    /// From the middle of the picture to its edge, which leaves a margin.
    pub(crate) fn half_width(self) -> f64 {
        490.0 * self.grain()
    }

    /// The units in a 1024th of the screen.
    pub(crate) fn grain(self) -> f64 {
        match self {
            Self::Square => 1.0,
            Self::Round => 4.0,
        }
    }
}

/// A size of a character generator, in raster units.
struct Characters {
    height: i32,
    pitch: i32,
    /// Of one character, without the space after it.
    width: i32,
}

/// The largest of `sizes` that looks like `text`, on a square face. `has` tells which characters there are.
fn generated(text: &Text, sizes: &[Characters], has: impl Fn(char) -> bool) -> Option<Label> {
    if libm::sin(text.angle).abs() > 0.01
        || libm::cos(text.angle) < 0.0
        || text.text.is_empty()
        || !text.text.chars().all(has)
    {
        return None;
    }
    let (count, wanted) = (text.text.chars().count() as f64, ::cdc270::font::width(&text.text, text.height));
    sizes.iter().rev().find_map(|size| {
        let width = (count - 1.0) * f64::from(size.pitch) + f64::from(size.width);
        let at @ [x, y] = spot(fit::lettering(text, width) * Point::ZERO);
        let alike = LIKENESS.contains(&(f64::from(size.height) / text.height)) && width <= wanted * LIKENESS.end();
        let inside =
            x >= 0 && y >= 0 && f64::from(x) + count * f64::from(size.pitch) < 1015.0 && y + size.height < 1024;
        (alike && inside).then(|| Label { at, height: size.height, angle: 0, text: text.text.clone() })
    })
}

fn assemble(list: &List, device: Device) -> Result<Image, String> {
    asm::assemble("the list", &list.text, Some(device))
        .map(|assembly| assembly.image)
        .map_err(|error| error.to_string())
}

/// The rate of a device that `run_until` runs, from its second refresh to its third.
fn measure(mut run_until: impl FnMut(Time, &mut Capture)) -> Result<f64, String> {
    const SLICE: Time = Time::from_ms(100);
    // The slowest list that fits takes under 10 s.
    const SLICES: u64 = 300;
    let mut capture = Capture::new(Wants::NOTHING);
    for slice in 1..=SLICES {
        run_until(SLICE * slice, &mut capture);
        let mut starts = capture.marks.iter().filter(|mark| mark.2 == Mark::Refresh).map(|mark| mark.1).skip(1);
        if let Some((first, second)) = starts.next().zip(starts.next()) {
            return Ok(1.0 / (second - first).as_seconds());
        }
    }
    Err("the list does not refresh".into())
}
