//! The site's second WebAssembly module, which `web/site/readers.js` loads when a drawing is first read or a DXF file
//! written. `drawing::remote` says why.

use wasm_bindgen::prelude::wasm_bindgen;

/// Reads an SVG or DXF file, and gives the outcome as JSON.
#[wasm_bindgen]
pub fn read(name: &str, bytes: &[u8]) -> String {
    drawing::remote::answer_read(name, bytes)
}

/// Writes a drawing as DXF. Both are given in JSON.
#[wasm_bindgen]
pub fn write(drawing: &str) -> String {
    drawing::remote::answer_write(drawing)
}
