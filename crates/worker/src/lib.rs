//! `app` in a browser's worker. `web/site/worker.js` gives it the pages' messages, the time and the browser's storage.
//!
//! Storage is read in the background, so a machine starts in two steps: it is [`Prepared`], the worker fetches the work
//! that was kept for it, and then [`Site::start`] runs it.

mod browser;
mod readers;

use std::collections::BTreeMap;
use std::time::Duration;

use app::{Curation, Machines, Mode, Place, Running, Upload, UploadAnswer, WorkName};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use self::browser::{Page, Shelf};
pub use self::readers::gunzip;

/// A visitor's machines.
#[wasm_bindgen]
pub struct Site {
    machines: Machines<Running<Page, Shelf>>,
    /// Those that are one page's own, by its key.
    private: BTreeMap<u32, Running<Page, Shelf>>,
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
    /// No machine runs yet. `curation` is the site's `gallery/index.json`, and `idle_seconds` makes it a kiosk.
    #[wasm_bindgen(constructor)]
    pub fn new(readers: readers::Module, curation: &str, idle_seconds: Option<u32>) -> Result<Self, JsError> {
        browser::report_panics();
        readers::connect(readers);
        let kiosk = idle_seconds.map(|seconds| Mode::Kiosk { idle: Duration::from_secs(seconds.into()) });
        let mut machines = Machines::new(kiosk.unwrap_or(Mode::Workbench));
        *machines.curation() = serde_json::from_str::<Option<Curation>>(curation)?.unwrap_or_default();
        Ok(Self { machines, private: BTreeMap::new() })
    }

    /// What the server's `api/gallery` gives, as JSON.
    pub fn gallery(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.machines.gallery())?)
    }

    /// Whether a machine of this name is running.
    pub fn has(&self, machine: &str) -> bool {
        self.machines.get(machine).is_some()
    }

    /// The name of the curator's file that must be supplied before this machine can start, if one must.
    pub fn lacks(&mut self, machine: &str) -> Option<String> {
        self.machines.curation().lacks(machine).map(str::to_owned)
    }

    /// Supplies it.
    pub fn supply(&mut self, name: &str, contents: Vec<u8>) {
        self.machines.curation().supply(name, contents.into());
    }

    /// Whether a page at `place`, which is its query as JSON, gets a machine of its own when it joins.
    #[wasm_bindgen(js_name = isPrivate)]
    pub fn is_private(&self, place: &str) -> Result<bool, JsError> {
        Ok(self.machines.is_private(&serde_json::from_str(place)?))
    }

    /// Makes the machine of the exhibit that `place` names.
    #[wasm_bindgen(js_name = prepareExhibit)]
    pub fn prepare_exhibit(&self, place: &str) -> Result<Prepared, JsError> {
        Ok(Prepared(Upload::Opened(Box::new(self.machines.open(&serde_json::from_str(place)?)?))))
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

    /// Seats a page at a running machine, or at one of its own. `key` stands for it from now on.
    pub fn join(&mut self, key: u32, place: &str, page: Page) -> Result<(), JsError> {
        let place: Place = serde_json::from_str(place)?;
        let own = self.machines.is_private(&place).then(|| self.machines.open(&place)).transpose()?;
        let mut own = own.map(|opened| Running::new(opened, Mode::Private, |_| None));
        let running = own.as_mut().or_else(|| self.machines.get_mut(place.machine()));
        let running = running.ok_or_else(|| JsError::new("There is no such machine."))?;
        running.join(key.into(), running.description().seat(&place)?, page);
        self.private.extend(own.map(|running| (key, running)));
        Ok(())
    }

    /// Queues one of a page's link messages.
    pub fn receive(&mut self, key: u32, machine: &str, message: String) {
        if let Some(running) = self.private.get_mut(&key).or_else(|| self.machines.get_mut(machine)) {
            running.receive(key.into(), message.into());
        }
    }

    /// A page has gone.
    pub fn leave(&mut self, key: u32, machine: &str) {
        if let (None, Some(running)) = (self.private.remove(&key), self.machines.get_mut(machine)) {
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
        let machines = self.machines.iter_mut().chain(self.private.values_mut());
        let due = machines.filter(|running| all || running.next_step(wall).is_some());
        due.filter_map(step).min().map(|wait| wait.as_secs_f64() * 1e3)
    }
}
