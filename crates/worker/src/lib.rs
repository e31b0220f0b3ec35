//! `app` in a browser's worker. `web/site/worker.js` gives it the pages' messages, the time and the browser's storage.
//!
//! Storage is read in the background, so a machine starts in two steps: it is [`Prepared`], the worker fetches the work
//! that was kept for it, and then [`Site::start`] runs it.

mod browser;
mod readers;

use std::time::Duration;

use app::{Machines, Mode, Opened, Place, Running, Upload, UploadAnswer, WorkName};
use link::{Clock, Options};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use self::browser::{Page, Shelf};
pub use self::readers::gunzip;

/// A visitor's machines.
#[wasm_bindgen]
pub struct Site {
    machines: Machines<Running<Page, Shelf>>,
}

/// A machine that has not started yet, or a file that does not say which system it is for.
#[wasm_bindgen]
pub struct Prepared(Upload);

#[wasm_bindgen]
impl Prepared {
    /// What its work is kept under, if it keeps any.
    #[wasm_bindgen(js_name = workName)]
    pub fn work_name(&self) -> Option<String> {
        self.work().map(|name| format!("{}/{}", name.program, name.document))
    }

    /// What stands for its file in a list of saves, if it has one.
    #[wasm_bindgen(js_name = fileMark)]
    pub fn file_mark(&self) -> Option<String> {
        self.work()?.file.clone()
    }

    /// Whether it begins as a recording, and so needs a machine of its own each time.
    #[wasm_bindgen(js_name = isReplay)]
    pub fn is_replay(&self) -> bool {
        self.work().is_some_and(|name| name.is_replay)
    }

    /// Says that its file was saved from the work that is kept under `document`.
    #[wasm_bindgen(js_name = continueWork)]
    pub fn continue_work(&mut self, document: String) {
        if let Upload::Opened(opened) = &mut self.0 {
            opened.continue_work(document);
        }
    }

    fn work(&self) -> Option<&WorkName> {
        if let Upload::Opened(opened) = &self.0 { opened.work_name() } else { None }
    }
}

#[wasm_bindgen]
impl Site {
    /// No machine runs yet.
    #[wasm_bindgen(constructor)]
    pub fn new(readers: readers::Module) -> Self {
        browser::report_panics();
        readers::connect(readers);
        Self { machines: Machines::new(Mode::Workbench) }
    }

    /// What the server's `api/gallery` gives, as JSON.
    pub fn gallery(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.machines.gallery())?)
    }

    /// Whether a machine of this name is running.
    pub fn has(&self, machine: &str) -> bool {
        self.machines.get(machine).is_some()
    }

    /// Makes an exhibit's machine.
    #[wasm_bindgen(js_name = prepareExhibit)]
    pub fn prepare_exhibit(&self, name: &str) -> Result<Prepared, JsError> {
        Ok(Prepared(Upload::Opened(Box::new(Opened::exhibit(name, &Options::default(), Clock::Real)?))))
    }

    /// Makes a machine of a file.
    #[wasm_bindgen(js_name = prepareFile)]
    pub fn prepare_file(&self, name: &str, bytes: &[u8], device: Option<String>) -> Result<Prepared, JsError> {
        let device = device.map(|device| device.parse()).transpose()?;
        Ok(Prepared(Upload::open(self.machines.mode(), name, bytes, device)?))
    }

    /// Runs it under the name `machine`, and gives what the server's `api/open` does, as JSON.
    pub fn start(&mut self, machine: String, prepared: Prepared, shelf: Option<Shelf>) -> Result<String, JsError> {
        let answer = match prepared.0 {
            Upload::NeedsDevice(devices) => UploadAnswer::Choice { devices },
            Upload::Opened(mut opened) => {
                let warnings = std::mem::take(&mut opened.warnings);
                let start = |opened, mode| Ok::<_, app::Error>(Running::new(opened, mode, |_| shelf));
                self.machines.start(&machine, *opened, start)?;
                UploadAnswer::Running { machine, warnings }
            }
        };
        Ok(serde_json::to_string(&answer)?)
    }

    /// Seats a page at a running machine. `key` stands for it from now on.
    pub fn join(
        &mut self,
        key: u32,
        machine: String,
        console: Option<u8>,
        preview: bool,
        viewer: Option<String>,
        page: Page,
    ) -> Result<(), JsError> {
        let running = self.machines.get_mut(&machine).ok_or_else(|| JsError::new("There is no such machine."))?;
        let mut place = Place::default();
        (place.machine, place.console, place.preview) = (Some(machine), console, preview.then(String::new));
        place.viewer = viewer;
        running.join(key.into(), running.description().seat(&place)?, page);
        Ok(())
    }

    /// Queues one of a page's link messages.
    pub fn receive(&mut self, key: u32, machine: &str, message: String) {
        if let Some(running) = self.machines.get_mut(machine) {
            running.receive(key.into(), message.into());
        }
    }

    /// A page has gone.
    pub fn leave(&mut self, key: u32, machine: &str) {
        if let Some(running) = self.machines.get_mut(machine) {
            running.leave(key.into());
        }
    }

    /// Brings the machines up to `now_ms`, and gives the milliseconds until the next step, if any is needed. One that has
    /// nothing to do is passed over, unless `all`, which is for after a page has joined or storage has news.
    pub fn step(&mut self, now_ms: f64, all: bool) -> Option<f64> {
        let wall = Duration::try_from_secs_f64(now_ms / 1e3).unwrap_or_default();
        let step = |running: &mut Running<Page, Shelf>| {
            running.step(wall);
            // The pages have been told whatever concerns them, and there is no terminal.
            running.take_reports();
            running.next_step(wall)
        };
        let due = self.machines.iter_mut().filter(|running| all || running.next_step(wall).is_some());
        due.filter_map(step).min().map(|wait| wait.as_secs_f64() * 1e3)
    }
}
