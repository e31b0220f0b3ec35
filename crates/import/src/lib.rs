//! Turns an SVG or DXF drawing into assembler source for one of the vector displays.
//!
//! ```
//! let svg = r#"<svg viewBox="0 0 10 10"><path d="M0 0 H10 L5 8 Z" stroke="black"/></svg>"#;
//! let triangle = import::import("triangle.svg", svg.as_bytes(), asm::Device::Ibm2250, None)?;
//! assert_eq!(triangle.source.matches("GDV").count(), 4);
//! assert_eq!(triangle.summary(), "24 of 32768 bytes, 40 refreshes a second");
//! # Ok::<(), import::Error>(())
//! ```

mod figure;
mod fit;
mod join;
mod order;
mod reduce;
mod simplify;
mod source;
mod systems;

use asm::Device;

/// The most points that a drawing may have on the screen, once its curves, dashes and lettering are lines.
pub const MAX_POINTS: usize = 4_000_000;

/// A drawing as a display list.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Import {
    /// The assembler source, which names its device.
    pub source: String,
    /// What was left out or simplified, a line for each kind.
    pub warnings: Vec<String>,
    /// How much memory the list takes, in the device's own bytes. The 7580's word is four.
    pub bytes: usize,
    /// How much a list may take.
    pub capacity: usize,
    /// How many times a second the device draws it.
    pub refresh_rate: f64,
}

impl Import {
    /// The bytes used and the refresh rate, in words.
    pub fn summary(&self) -> String {
        let rate = (self.refresh_rate * 10.0).round() / 10.0;
        format!("{} of {} bytes, {rate} refreshes a second", self.bytes, self.capacity)
    }
}

/// Why a drawing could not be imported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The device cannot do what was asked, whatever the drawing.
    #[error("{0}")]
    Request(String),
    /// The file cannot be read, is blank, or is past a limit.
    #[error("{0}")]
    Drawing(String),
}

/// Whether `device` can show a drawing.
pub fn draws_on(device: Device) -> bool {
    systems::of(device).is_some()
}

/// Reads the SVG or DXF file that messages call `name`, and fits it to the screen and memory of `device`. With a
/// `least_rate` it is also simplified until it is drawn that many times a second.
pub fn import(name: &str, bytes: &[u8], device: Device, least_rate: Option<f64>) -> Result<Import, Error> {
    let fail = |cause: String| Error::Drawing(format!("{name}: {cause}"));
    let refuse = |cause: String| Error::Request(format!("{name}: {cause}"));
    let system = systems::of(device)
        .ok_or_else(|| refuse(format!("the {device} shows only text: choose ibm2250, cdc270 or xds7580")))?;
    let fastest = system.limits().refresh_rate;
    if let Some(rate) = least_rate.filter(|&rate| !(rate > 0.0 && rate <= fastest)) {
        return Err(refuse(format!(
            "the rate is {rate}, but for the {device} it must be above 0 and at most {fastest}"
        )));
    }
    let (drawing, mut warnings) = drawing::read(name, bytes).map_err(|error| Error::Drawing(error.to_string()))?;
    warnings.excuse_unit();
    let mut picture = fit::to_screen(&drawing, system, &mut warnings).map_err(fail)?;
    picture.lines = join::end_to_end(picture.lines);
    let reduced = reduce::until_it_fits(&picture, system, least_rate).map_err(fail)?;

    let warnings = warnings.lines().into_iter().chain(reduced.warnings).collect();
    let (bytes, capacity) = (reduced.list.bytes, system.limits().bytes);
    let mut import = Import { source: String::new(), warnings, bytes, capacity, refresh_rate: reduced.refresh_rate };
    import.source = source::heading(name, &import, device) + &reduced.list.text;
    Ok(import)
}
