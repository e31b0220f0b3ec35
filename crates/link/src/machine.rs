use std::ops::Range;
use std::sync::Arc;

use asm::Image;
use beam::{KeyAction, Pen, Sink, Time};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::debugger::Listing;
use crate::hand::{Hand, RefreshCounter};
use crate::port::{Port, Reply};
use crate::{Call, Device, Error, Host, Options, ports};

/// A host program is never called more often than this.
const LEAST_HOST_INTERVAL: Time = Time::from_us(10);
const MOST_GLIDE_US: u64 = 1_000_000;
/// Far off every tube, and still exact in the pen's arithmetic.
const MOST_PEN_COORDINATE: f32 = 1e6;

/// A device, the hands at its consoles, and the program on its host. Cloning it is a snapshot.
#[derive(Clone)]
pub struct Machine {
    device: Device,
    options: Options,
    exhibit: Option<String>,
    port: Box<dyn Port>,
    hands: Vec<Hand>,
    host: Option<Box<dyn Host>>,
    host_wake: Time,
    boot: Boot,
}

/// What a restart goes back to.
#[derive(Clone, Default)]
struct Boot {
    image: Option<Arc<Image>>,
    listing: Option<Arc<Listing>>,
    host: Option<Arc<dyn Host>>,
}

#[derive(Deserialize)]
pub(crate) struct PenParams {
    pub x: Option<f32>,
    pub y: Option<f32>,
    #[serde(default)]
    pub switch: bool,
    pub glide_us: Option<u64>,
}

#[derive(Deserialize)]
pub(crate) struct KeyParams<'a> {
    pub key: &'a str,
    #[serde(default, with = "Action")]
    pub action: KeyAction,
}

#[derive(Deserialize)]
#[serde(remote = "KeyAction", rename_all = "lowercase")]
enum Action {
    Tap,
    Down,
    Up,
}

#[derive(Deserialize)]
struct LoadParams<'a> {
    name: Option<&'a str>,
    source: Option<&'a str>,
    image: Option<&'a str>,
}

impl Machine {
    /// A blank machine that has just been switched on.
    pub fn new(device: Device, options: &Options) -> Result<Self, Error> {
        options.check(device)?;
        let port = ports::new(device, options)?;
        let hands = vec![Hand::default(); port.consoles().len()];
        let (options, boot) = (options.clone(), Boot::default());
        Ok(Self { device, options, exhibit: None, port, hands, host: None, host_wake: Time::NEVER, boot })
    }

    /// Assembles `source` and shows it. Errors and the debugger call it `name`.
    pub fn load_source(&mut self, name: &str, source: &str) -> Result<(), Error> {
        let assembly = asm::assemble(name, source, Some(self.device)).map_err(Error::invalid)?;
        let listing = Some(Arc::new(Listing::new(name, source, &assembly)));
        self.start(Boot { image: Some(Arc::new(assembly.image)), listing, host: None })
    }

    /// Starts a program on the host. It comes after any source that it is to find in the device.
    pub fn attach(&mut self, host: impl Host + 'static) {
        self.host = Some(Box::new(dyn_clone::clone(&host)));
        self.boot.host = Some(Arc::new(host));
        self.host_wake = self.now();
    }

    /// Says which exhibit this machine is, so that a recording can ask for it again.
    pub fn name_exhibit(&mut self, name: &str) {
        self.exhibit = Some(name.to_owned());
    }

    /// Which system it is.
    pub fn device(&self) -> Device {
        self.device
    }

    /// The consoles, by the manual's numbering.
    pub fn consoles(&self) -> Range<u8> {
        self.port.consoles()
    }

    /// The time since it was switched on.
    pub fn now(&self) -> Time {
        self.port.now()
    }

    /// One console's lamps and latches, with the host program's legends under `host`.
    pub fn panel(&self, console: u8) -> Value {
        let mut panel = self.port.panel(console);
        if let Some(panel) = panel.as_object_mut() {
            panel.insert("host".into(), self.host.as_ref().map_or(Value::Null, |host| host.panel(console)));
        }
        panel
    }

    /// How it is installed.
    pub fn options(&self) -> &Options {
        &self.options
    }

    pub(crate) fn exhibit(&self) -> Option<&str> {
        self.exhibit.as_deref()
    }

    pub(crate) fn port(&self) -> &dyn Port {
        &*self.port
    }

    pub(crate) fn port_mut(&mut self) -> &mut dyn Port {
        &mut *self.port
    }

    pub(crate) fn listing(&self) -> Option<&Arc<Listing>> {
        self.boot.listing.as_ref()
    }

    pub(crate) fn loaded_image(&self) -> Option<&Image> {
        self.boot.image.as_deref()
    }

    pub(crate) fn work(&self) -> Vec<(String, Value)> {
        self.host.as_ref().map(|host| host.work()).unwrap_or_default()
    }

    /// Runs the hands, the host and the device. What is due exactly at `end` is left for the next run, so that inputs at
    /// that time come first however time is sliced.
    pub(crate) fn run_until(&mut self, end: Time, sink: &mut dyn Sink) {
        while self.now() < end {
            let now = self.now();
            let mut next = end;
            for (console, hand) in self.port.consoles().zip(&mut self.hands) {
                if hand.wake() <= now {
                    self.port.set_pen(console, hand.step(now));
                }
                next = next.min(hand.wake());
            }
            if let Some(host) = &mut self.host {
                if self.host_wake <= now {
                    self.host_wake = host.service(self.port.interface()).max(now + LEAST_HOST_INTERVAL);
                }
                next = next.min(self.host_wake);
            }
            if self.hands.iter().any(Hand::counts_refreshes) {
                let mut counter = RefreshCounter { first: self.port.consoles().start, hands: &mut self.hands };
                self.port.run_until(next, &mut (&mut counter, &mut *sink));
            } else {
                self.port.run_until(next, sink);
            }
        }
    }

    /// Pairs a message with the console that it names.
    pub(crate) fn address<'a>(&self, method: &'a str, params: &'a Value) -> Result<Call<'a>, Error> {
        let consoles = self.consoles();
        let console = match params.get("console") {
            None | Some(Value::Null) => consoles.start,
            Some(named) => {
                let number = named.as_u64().and_then(|number| u8::try_from(number).ok());
                number.filter(|number| consoles.contains(number)).ok_or_else(|| {
                    let (first, last) = (consoles.start, consoles.end - 1);
                    Error::invalid(format!("there is no console {named}: this machine has {first} to {last}"))
                })?
            }
        };
        Ok(Call::new(method, params, console))
    }

    /// Answers a method that changes nothing.
    pub(crate) fn query(&self, call: &Call) -> Result<Value, Error> {
        if call.method() == "panel" {
            return call.expect_nothing().map(|()| self.panel(call.console()));
        }
        match (self.port.query(call), &self.host) {
            (Err(error), Some(host)) if error.is_unknown_method() => host.query(call),
            (result, _) => result,
        }
    }

    /// Carries out an input.
    pub(crate) fn apply(&mut self, call: &Call) -> Result<Reply, Error> {
        match call.method() {
            "pen" => self.pen(call.console(), &call.parse()?)?,
            "key" => {
                let KeyParams { key, action } = call.parse()?;
                self.port.key(call.console(), key, action)?;
            }
            "reset" => call.expect_nothing().map(|()| self.port.reset())?,
            "restart" => call.expect_nothing().and_then(|()| self.start(self.boot.clone()))?,
            "load" => self.load(&call.parse()?)?,
            _ => {
                return match (self.port.call(call), &mut self.host) {
                    (Err(error), Some(host)) if error.is_unknown_method() => {
                        let result = host.call(call)?;
                        self.host_wake = self.port.now();
                        Ok(Reply::Now(result))
                    }
                    (result, _) => result,
                };
            }
        }
        Ok(Reply::Now(json!({})))
    }

    fn pen(&mut self, console: u8, params: &PenParams) -> Result<(), Error> {
        let position = match (params.x, params.y) {
            (Some(x), Some(y)) if x.abs().max(y.abs()) <= MOST_PEN_COORDINATE => Some([x, y]),
            (Some(_), Some(_)) => return Err(Error::invalid(format!("pen: x and y go up to {MOST_PEN_COORDINATE}"))),
            (Some(_), None) => return Err(Error::invalid("pen: missing field `y`")),
            (None, _) => None,
        };
        let pen = Pen { position, switch: params.switch };
        let hand = &mut self.hands[usize::from(console - self.port.consoles().start)];
        match params.glide_us {
            Some(us) if us > MOST_GLIDE_US => {
                return Err(Error::invalid(format!("pen: glide_us is at most {MOST_GLIDE_US}")));
            }
            Some(us) => hand.follow(self.port.now(), pen, Time::from_us(us)),
            None => {
                hand.place(pen);
                self.port.set_pen(console, pen);
            }
        }
        Ok(())
    }

    fn load(&mut self, params: &LoadParams) -> Result<(), Error> {
        let name = params.name.unwrap_or("source");
        match (params.source, params.image) {
            (Some(source), None) => self.load_source(name, source),
            (None, Some(image)) => {
                let bytes = hex::decode(image).map_err(|cause| Error::invalid(format!("load: image: {cause}")))?;
                let image =
                    Image::from_raw(self.device, bytes).map_err(|cause| Error::invalid(format!("{name}: {cause}")))?;
                self.start(Boot { image: Some(Arc::new(image)), ..Boot::default() })
            }
            _ => Err(Error::invalid("load takes either `source` or `image`")),
        }
    }

    /// Resets the device and starts `boot`, unless the device refuses it.
    fn start(&mut self, boot: Boot) -> Result<(), Error> {
        let mut port = self.port.clone();
        port.restart();
        let loader = boot.image.as_deref().map(|image| port.load(image)).transpose()?.flatten();
        self.host = boot.host.as_deref().map(dyn_clone::clone_box).or(loader);
        (self.host_wake, self.port, self.boot) = (port.now(), port, boot);
        Ok(())
    }
}
