//! SVG and DXF drawings as neutral [`Shape`]s, in millimetres with y upward, and back again.
//!
//! Transforms, `use` and blocks are applied on the way in. Circles and arcs stay circles and arcs; other curves become
//! polylines. Whatever has no shape here is counted in the [`Warnings`]. No other file is ever opened.
//!
//! ```
//! use drawing::{Format, Shape};
//!
//! let svg = r#"<svg width="40mm" height="40mm" viewBox="0 0 40 40"><circle cx="20" cy="10" r="5"/></svg>"#;
//! let (drawing, _warnings) = drawing::read("hole.svg", svg.as_bytes())?;
//! assert_eq!(drawing.items[0].shape, Shape::Circle { centre: (20.0, -10.0).into(), radius: 5.0 });
//! let (dxf, _warnings) = drawing::write(&drawing, Format::Dxf);
//! assert!(dxf.contains("CIRCLE"));
//! # Ok::<(), drawing::Error>(())
//! ```

mod clip;
mod dxf;
mod outline;
#[cfg(feature = "remote")]
pub mod remote;
mod shape;
mod svg;
pub mod turn;
mod unit;
mod warnings;

pub use kurbo::{Point, Rect, Vec2};
pub use shape::{Anchor, Arc, Drawing, Item, Shape, Style, Text, Unit};
pub use unit::GivenUnit;
pub use warnings::Warnings;

/// The largest file that is read, and the most that an SVG's entities may expand to.
pub const MAX_BYTES: usize = 32 << 20;
/// How deep elements, references and blocks may nest.
pub const MAX_DEPTH: usize = 64;
/// The most shapes in a drawing, once its references and blocks are expanded.
pub const MAX_SHAPES: usize = 200_000;
/// The most points in a drawing, once its curves are polylines.
pub const MAX_POINTS: usize = 2_000_000;
/// The largest coordinate or size, in millimetres.
pub const MAX_COORDINATE: f64 = 1e10;

/// A kind of drawing file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Scalable Vector Graphics.
    Svg,
    /// The Drawing Exchange Format, as text or binary.
    Dxf,
}

impl Format {
    /// The format that a file's name ends with, in any letter case.
    pub fn of_name(name: &str) -> Option<Self> {
        match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "svg" => Some(Self::Svg),
            "dxf" => Some(Self::Dxf),
            _ => None,
        }
    }

    fn of_text(text: &str) -> Option<Self> {
        let text = text.trim_start();
        match text.lines().next()?.trim() {
            "0" | "999" => Some(Self::Dxf),
            _ => text.starts_with('<').then_some(Self::Svg),
        }
    }
}

/// Why a file could not be read. It displays as `name: cause`, with the place where there is one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name}: {cause}")]
pub struct Error {
    name: String,
    cause: String,
}

/// Reads an SVG or DXF file in any ordinary encoding. `name` is for messages, and must not name the other format.
pub fn read(name: &str, bytes: &[u8]) -> Result<(Drawing, Warnings), Error> {
    #[cfg(all(feature = "remote", target_family = "wasm"))]
    use remote::read as read_here;
    read_here(name, bytes).map_err(|cause| Error { name: name.to_owned(), cause })
}

fn read_here(name: &str, bytes: &[u8]) -> Result<(Drawing, Warnings), String> {
    let mut warnings = Warnings::default();
    Ok((read_as(Format::of_name(name), bytes, &mut warnings)?, warnings))
}

fn read_as(named: Option<Format>, bytes: &[u8], warnings: &mut Warnings) -> Result<Drawing, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!("the file is larger than the limit of {} MB", MAX_BYTES >> 20));
    }
    if named != Some(Format::Svg) && bytes.starts_with(dxf::BINARY_MARK) {
        return dxf::read_binary(bytes, warnings);
    }
    if bytes.starts_with(b"AC10") {
        return Err("this is a DWG file; save it as DXF".into());
    }
    if bytes.starts_with(&[0x1f, 0x8b]) {
        return Err("this file is compressed; save it as plain SVG".into());
    }
    let text = text::decode(bytes).map_err(|error| format!("not an SVG or DXF drawing: {error}"))?;
    warnings.count_guessed_characters(bytes);
    match (named, Format::of_text(&text)) {
        _ if text.trim().is_empty() => Err("the file is empty".into()),
        (None | Some(Format::Svg), Some(Format::Svg)) => svg::read(text.trim_start(), warnings),
        (None | Some(Format::Dxf), Some(Format::Dxf)) => dxf::read_text(&text, warnings),
        (Some(Format::Svg), Some(Format::Dxf)) => Err("the name says SVG, but this is a DXF file".into()),
        (Some(Format::Dxf), Some(Format::Svg)) => Err("the name says DXF, but this is SVG or other markup".into()),
        (Some(Format::Svg), None) => Err("not an SVG file: it does not begin with a tag".into()),
        (Some(Format::Dxf), None) => Err("not a DXF file: it does not begin with group code 0".into()),
        (None, None) => Err("not an SVG or DXF drawing".into()),
    }
}

/// Writes a drawing at its real size. The same drawing always gives the same text.
pub fn write(drawing: &Drawing, format: Format) -> (String, Warnings) {
    #[cfg(all(feature = "remote", target_family = "wasm"))]
    use remote::write_dxf;
    match format {
        Format::Svg => (svg::write(drawing), Warnings::default()),
        Format::Dxf => write_dxf(drawing),
    }
}

/// Says why [`write`] cannot write `format` just now. That happens only in a browser, which fetches the DXF writer when
/// it is first needed.
pub fn can_write(format: Format) -> Result<(), String> {
    match format {
        #[cfg(all(feature = "remote", target_family = "wasm"))]
        Format::Dxf => remote::load(),
        _ => Ok(()),
    }
}

fn write_dxf(drawing: &Drawing) -> (String, Warnings) {
    let mut warnings = Warnings::default();
    (dxf::write(drawing, &mut warnings), warnings)
}
