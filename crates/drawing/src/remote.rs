//! The SVG and DXF readers and the DXF writer are half of the site's code, and most visitors never need them. So in
//! WebAssembly, with the `remote` feature, [`read`](crate::read) and [`write`](crate::write) ask a second module.
//!
//! That module answers with [`answer_read`] and [`answer_write`]. Drawings pass between the two as JSON.

use std::sync::OnceLock;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Drawing, Warnings};

/// The way to the second module. An error says why it cannot be reached.
pub trait Readers: Sync {
    /// Fetches it, unless it is here already.
    fn load(&self) -> Result<(), String>;

    /// Its [`answer_read`].
    fn read(&self, name: &str, bytes: &[u8]) -> Result<String, String>;

    /// Its [`answer_write`].
    fn write(&self, drawing: &str) -> Result<String, String>;
}

static READERS: OnceLock<&dyn Readers> = OnceLock::new();

/// Says how to reach the second module. Only the first call counts.
pub fn connect(readers: &'static dyn Readers) {
    let _ = READERS.set(readers);
}

/// Reads a file, in the second module.
pub fn answer_read(name: &str, bytes: &[u8]) -> String {
    encode(&crate::read_here(name, bytes))
}

/// Writes a drawing as DXF, in the second module.
pub fn answer_write(drawing: &str) -> String {
    encode(&decode(drawing).map(|drawing| crate::write_dxf(&drawing)))
}

fn readers() -> Result<&'static dyn Readers, String> {
    READERS.get().copied().ok_or_else(|| "the drawing readers are not connected".into())
}

#[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
pub(crate) fn load() -> Result<(), String> {
    readers()?.load()
}

#[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
pub(crate) fn read(name: &str, bytes: &[u8]) -> Result<(Drawing, Warnings), String> {
    decode(&readers()?.read(name, bytes)?)?
}

/// A failure gives no text, and a warning that says why.
#[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
pub(crate) fn write_dxf(drawing: &Drawing) -> (String, Warnings) {
    let written = || -> Result<_, String> { decode(&readers()?.write(&encode(drawing))?)? };
    written().unwrap_or_else(|cause| {
        let mut warnings = Warnings::default();
        warnings.count(&format!("drawings not written, since {cause}"));
        (String::new(), warnings)
    })
}

fn encode(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a drawing has only strings for keys")
}

fn decode<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    let mut json = serde_json::Deserializer::from_str(text);
    // Each group is three levels of JSON, and the readers have limited their depth already.
    json.disable_recursion_limit();
    T::deserialize(&mut json).map_err(|cause| cause.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Format, MAX_DEPTH};

    struct InProcess;

    impl Readers for InProcess {
        fn load(&self) -> Result<(), String> {
            Ok(())
        }

        fn read(&self, name: &str, bytes: &[u8]) -> Result<String, String> {
            Ok(answer_read(name, bytes))
        }

        fn write(&self, drawing: &str) -> Result<String, String> {
            Ok(answer_write(drawing))
        }
    }

    #[test]
    fn a_drawing_its_warnings_and_its_errors_cross_over_unchanged() {
        connect(&InProcess);
        let depth = MAX_DEPTH - 4;
        let groups: String = (0..depth).map(|n| format!(r#"<g id="g{n}"><circle cx="{n}.1" r="0.3"/>"#)).collect();
        let svg = format!(r#"<svg><image href="a.png" width="1" height="1"/>{groups}{}</svg>"#, "</g>".repeat(depth));
        let (drawing, warnings) = crate::read("deep.svg", svg.as_bytes()).unwrap();
        assert!(!warnings.is_empty());
        assert_eq!(write_dxf(&drawing), crate::write(&drawing, Format::Dxf));
        assert_eq!(read("deep.svg", svg.as_bytes()), Ok((drawing, warnings)));
        assert_eq!(read("a.svg", b""), Err("the file is empty".into()));
    }
}
