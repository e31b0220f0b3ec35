//! The worker's JavaScript objects, as `app`'s traits.

use std::time::Duration;

use app::{Bytes, Outlet, Storage};
use machine::Work;
use wasm_bindgen::prelude::wasm_bindgen;

/// A large document is written less often, which leaves the machine most of the time.
const BYTES_A_SECOND: f64 = 4e6;

#[wasm_bindgen]
extern "C" {
    /// One page's connection: a `Viewer` of `web/site/viewer.js`.
    pub type Page;

    #[wasm_bindgen(method, js_name = send)]
    fn send_text(this: &Page, text: &str);

    #[wasm_bindgen(method, js_name = show)]
    fn show_packet(this: &Page, packet: &[u8]);

    #[wasm_bindgen(method, js_name = isBusy)]
    fn is_busy(this: &Page) -> bool;

    /// One machine's kept work: a `Shelf` of `web/site/shelf.js`.
    pub type Shelf;

    #[wasm_bindgen(method)]
    fn get(this: &Shelf, file: &str) -> Option<String>;

    #[wasm_bindgen(method)]
    fn put(this: &Shelf, file: &str, previous: Option<&str>, text: &str);

    #[wasm_bindgen(method, js_name = setAside)]
    fn move_aside(this: &Shelf, file: &str) -> String;

    #[wasm_bindgen(method)]
    fn failure(this: &Shelf) -> Option<String>;

    #[wasm_bindgen(js_namespace = console, js_name = error)]
    fn log_error(text: &str);
}

/// A panic would otherwise show as a bare `unreachable`.
pub(crate) fn report_panics() {
    std::panic::set_hook(Box::new(|panic| log_error(&panic.to_string())));
}

impl Outlet for Page {
    fn send(&mut self, text: String) -> bool {
        self.send_text(&text);
        true
    }

    fn show(&mut self, packet: Bytes) {
        self.show_packet(&packet);
    }

    fn has_shown(&self) -> bool {
        !self.is_busy()
    }
}

impl Storage for Shelf {
    fn read(&mut self, file: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(self.get(file).map(String::into_bytes))
    }

    fn write(&mut self, file: &str, previous: Option<&str>, work: Work) -> Result<Duration, String> {
        let text = work.text();
        self.put(file, previous, &text);
        Ok(Duration::from_secs_f64(text.len() as f64 / BYTES_A_SECOND))
    }

    fn set_aside(&mut self, file: &str) -> String {
        self.move_aside(file)
    }

    fn locate(&self, file: &str) -> String {
        format!("{file} in this browser's storage")
    }

    fn check(&mut self) -> Result<(), String> {
        self.failure().map_or(Ok(()), Err)
    }
}
