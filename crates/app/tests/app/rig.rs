//! A front end for the tests.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use app::{Bytes, Mode, Opened, Outlet, Place, Running, Storage};
use beam::Time;
use link::{Clock, Options};
use machine::Work;
use serde_json::{Value, json};

#[derive(Default)]
pub(crate) struct Received {
    pub messages: Vec<Value>,
    pub packets: Vec<Bytes>,
    pub stalled: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Page(pub u64, pub Rc<RefCell<Received>>);

impl Page {
    pub(crate) fn packets(&self) -> Vec<Bytes> {
        std::mem::take(&mut self.1.borrow_mut().packets)
    }

    /// What it was last told of the others and of its own part.
    pub(crate) fn company(&self) -> Value {
        self.told("company").pop().unwrap_or_default()
    }

    /// The parameters of each notification of this kind.
    pub(crate) fn told(&self, method: &str) -> Vec<Value> {
        let received = self.1.borrow();
        received.messages.iter().filter(|message| message["method"] == method).map(|it| it["params"].clone()).collect()
    }
}

impl Outlet for Page {
    fn send(&mut self, text: String) -> bool {
        self.1.borrow_mut().messages.push(text.parse().unwrap());
        true
    }

    fn show(&mut self, packet: Bytes) {
        self.1.borrow_mut().packets.push(packet);
    }

    fn has_shown(&self) -> bool {
        !self.1.borrow().stalled
    }
}

#[derive(Default)]
pub(crate) struct Stored {
    pub files: BTreeMap<String, String>,
    pub writes: usize,
    /// Writes fail at once.
    pub refuses: bool,
    /// Writes seem to succeed, and fail afterwards.
    pub loses: bool,
    lost: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Disk(pub Rc<RefCell<Stored>>);

impl Storage for Disk {
    fn read(&mut self, file: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(self.0.borrow().files.get(file).map(|text| text.clone().into()))
    }

    fn write(&mut self, file: &str, previous: Option<&str>, work: Work) -> Result<Duration, String> {
        let mut stored = self.0.borrow_mut();
        if stored.refuses {
            return Err("the disk is full".into());
        }
        (stored.writes, stored.lost) = (stored.writes + 1, stored.loses);
        if !stored.loses {
            let before = stored.files.insert(file.into(), work.text());
            stored.files.extend(previous.map(String::from).zip(before));
        }
        Ok(Duration::from_secs(1))
    }

    fn set_aside(&mut self, file: &str) -> String {
        let files = &mut self.0.borrow_mut().files;
        let text = files.remove(file).unwrap();
        files.insert(format!("{file}.unread"), text);
        format!("{file}.unread")
    }

    fn locate(&self, file: &str) -> String {
        file.into()
    }

    fn check(&mut self) -> Result<(), String> {
        if self.0.borrow().lost { Err("the disk is full".into()) } else { Ok(()) }
    }
}

pub(crate) struct Rig {
    pub running: Running<Page, Disk>,
    pub wall: Duration,
    pages: u64,
}

impl Rig {
    pub(crate) fn new(exhibit: &str) -> Self {
        Self::with(exhibit, Mode::Workbench, &Disk::default())
    }

    pub(crate) fn with(exhibit: &str, mode: Mode, disk: &Disk) -> Self {
        Self::of(Opened::exhibit(exhibit, &Options::default(), Clock::Real).unwrap(), mode, disk)
    }

    pub(crate) fn of_file(name: &str, text: &str, disk: &Disk) -> Self {
        let opened = Opened::file(name, text.as_bytes(), None, &Options::default(), Clock::Real).unwrap();
        Self::of(opened, Mode::Workbench, disk)
    }

    pub(crate) fn of(opened: Opened, mode: Mode, disk: &Disk) -> Self {
        Self { running: Running::new(opened, mode, |_| Some(disk.clone())), wall: Duration::ZERO, pages: 0 }
    }

    /// `place` is the page's query, as JSON.
    pub(crate) fn join(&mut self, place: Value) -> Page {
        self.pages += 1;
        let (page, place): (_, Place) = (Page(self.pages, Rc::default()), serde_json::from_value(place).unwrap());
        self.running.join(page.0, self.running.description().seat(&place).unwrap(), page.clone());
        self.pass(0);
        page
    }

    pub(crate) fn leave(&mut self, page: &Page) {
        self.running.leave(page.0);
        self.pass(0);
    }

    /// Lets the wall clock go on, and gives the machine the steps that it asks for. Returns how many that was.
    pub(crate) fn pass(&mut self, ms: u64) -> usize {
        let (end, mut steps) = (self.wall + Duration::from_millis(ms), 0);
        self.running.step(self.wall);
        while let Some(wait) = self.running.next_step(self.wall).filter(|wait| self.wall + *wait <= end) {
            self.wall += wait;
            self.running.step(self.wall);
            steps += 1;
        }
        self.wall = end;
        steps
    }

    /// The whole reply to a method that takes no time.
    pub(crate) fn ask(&mut self, page: &Page, method: &str, params: Value) -> Value {
        let message = json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params});
        self.running.receive(page.0, message.to_string().into());
        self.pass(0);
        let messages = &mut page.1.borrow_mut().messages;
        messages.iter().position(|message| message["id"] == 1).map_or(Value::Null, |index| messages.remove(index))
    }

    pub(crate) fn call(&mut self, page: &Page, method: &str, params: Value) -> Value {
        let reply = self.ask(page, method, params);
        reply.get("result").unwrap_or_else(|| panic!("{reply}")).clone()
    }

    /// Taps each key, with time for the program to take it.
    pub(crate) fn keys<'a>(&mut self, page: &Page, keys: impl IntoIterator<Item = &'a str>) {
        for key in keys {
            self.call(page, "key", json!({"key": key}));
            self.pass(80);
        }
    }

    /// Moves the pen as a page does, and waits until it is there.
    pub(crate) fn point(&mut self, page: &Page, [x, y]: [i32; 2], switch: bool, ms: u64) {
        self.call(page, "pen", json!({"x": x, "y": y, "switch": switch, "glide_us": ms * 1000}));
        self.pass(ms + 150);
    }

    pub(crate) fn drag(&mut self, page: &Page, from: [i32; 2], to: [i32; 2]) {
        for (place, switch, ms) in [(from, false, 0), (from, true, 0), (to, true, 300), (to, false, 0)] {
            self.point(page, place, switch, ms);
        }
    }

    /// What is lit in the next 100 ms.
    pub(crate) fn drawn(&mut self, page: &Page) -> Vec<Value> {
        self.call(page, "trace", json!({"on": true}));
        self.pass(100);
        self.call(page, "trace", json!({"on": false}));
        serde_json::from_value(self.call(page, "run", json!({"us": 0}))["drawn"].take()).unwrap()
    }

    /// The work at the page's console, as it would be saved.
    pub(crate) fn work(&mut self, page: &Page) -> Value {
        self.call(page, "save_work", json!({}))["text"].as_str().unwrap().parse().unwrap()
    }

    /// The emulated milliseconds.
    pub(crate) fn now_ms(&mut self) -> u64 {
        self.running.session().now() / Time::from_ms(1)
    }
}
