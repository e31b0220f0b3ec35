//! The way to the drawing readers, which are a module of their own.

use std::cell::OnceCell;
use std::io::Read;

use flate2::read::GzDecoder;
use wasm_bindgen::prelude::{JsError, JsValue, wasm_bindgen};

#[wasm_bindgen]
extern "C" {
    /// The `Readers` of `web/site/readers.js`. What it throws is a string.
    pub type Module;

    #[wasm_bindgen(method, catch)]
    fn load(this: &Module) -> Result<(), JsValue>;

    #[wasm_bindgen(method, catch)]
    fn read(this: &Module, name: &str, bytes: &[u8]) -> Result<String, JsValue>;

    #[wasm_bindgen(method, catch)]
    fn write(this: &Module, drawing: &str) -> Result<String, JsValue>;
}

thread_local! {
    static MODULE: OnceCell<Module> = const { OnceCell::new() };
}

struct InWorker;

pub(crate) fn connect(module: Module) {
    MODULE.with(|cell| drop(cell.set(module)));
    drawing::remote::connect(&InWorker);
}

fn ask<T>(call: impl FnOnce(&Module) -> Result<T, JsValue>) -> Result<T, String> {
    let answer = MODULE.with(|cell| cell.get().map(call)).unwrap_or(Err(JsValue::UNDEFINED));
    answer.map_err(|thrown| thrown.as_string().unwrap_or_else(|| "the drawing readers failed".into()))
}

impl drawing::remote::Readers for InWorker {
    fn load(&self) -> Result<(), String> {
        ask(Module::load)
    }

    fn read(&self, name: &str, bytes: &[u8]) -> Result<String, String> {
        ask(|module| module.read(name, bytes))
    }

    fn write(&self, drawing: &str) -> Result<String, String> {
        ask(|module| module.write(drawing))
    }
}

/// Unpacks the readers. A machine needs them in the middle of a message, and the browser's own way cannot be waited for.
#[wasm_bindgen]
pub fn gunzip(packed: &[u8]) -> Result<Vec<u8>, JsError> {
    let mut bytes = Vec::new();
    GzDecoder::new(packed).read_to_end(&mut bytes)?;
    Ok(bytes)
}
