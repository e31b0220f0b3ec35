//! Seeded random input.

use beam::{Sink, Time};
use fastrand::Rng;
use link::{Device, Session};
use serde_json::{Value, json};

pub(crate) struct Monkey {
    rng: Rng,
    /// Whether it also sends host commands, which soon wreck the exhibit.
    meddles: bool,
}

impl Monkey {
    pub(crate) fn at_the_console(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), meddles: false }
    }

    pub(crate) fn on_the_link(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), meddles: true }
    }

    /// Plays until `end`, with some twenty inputs a second.
    pub(crate) fn play(&mut self, session: &mut Session, end: Time, sink: &mut dyn Sink) {
        while session.now() < end {
            let (device, consoles) = (session.machine().device(), session.machine().consoles());
            let (method, mut params) = match self.rng.u8(..10) {
                0 if self.meddles => self.host_command(device),
                0..4 => ("key", self.key(device)),
                _ => ("pen", self.pen(device)),
            };
            params["console"] = self.rng.u8(consoles).into();
            let outcome = session.call(method, params);
            // Where no program reads the keys, their queue fills.
            let is_full = outcome.as_ref().is_err_and(|error| error.to_string().contains("keys are waiting"));
            assert!(outcome.is_ok() || is_full || !matches!(method, "key" | "pen"), "{outcome:?}");
            let pause = Time::from_ticks(self.rng.u64(1..Time::from_ms(100).ticks()));
            session.advance(end.min(session.now() + pause), sink);
        }
    }

    fn pen(&mut self, device: Device) -> Value {
        let span = if device == Device::Cdc270 { -2047..2048 } else { 0..1024 };
        let [x, y] = [(); 2].map(|()| self.rng.i32(span.clone()));
        match self.rng.u8(..8) {
            0 => json!({}),
            1 => json!({"x": x, "y": y, "switch": self.rng.bool()}),
            _ => json!({"x": x, "y": y, "switch": self.rng.bool(), "glide_us": self.rng.u32(..200_000)}),
        }
    }

    fn key(&mut self, device: Device) -> Value {
        let rng = &mut self.rng;
        let named = |rng: &mut Rng, names: &str| rng.choice(names.split(' ').collect::<Vec<_>>()).unwrap().to_owned();
        let key = match (device, rng.u8(..3)) {
            (Device::Cdc270, _) => format!("K{}", rng.u8(1..=24)),
            (_, 0) => rng.alphanumeric().to_ascii_uppercase().to_string(),
            (Device::Ibm2250, 1) => format!("PF{}", rng.u8(..32)),
            (Device::Ibm2250, _) => named(rng, "END CANCEL JUMP ADVANCE BACKSPACE NULL CONTINUOUS UNLOCK"),
            (Device::Xds7580, 1) => format!("FS{}", rng.u8(1..=16)),
            (Device::Xds7580, _) => named(rng, "INT1 INT2 STORE RESET UP DOWN LEFT RIGHT HOME NL BS DEL REPEAT"),
            (Device::Ta22, 1) => rng.digit(10).to_string(),
            (Device::Ta22, _) => named(rng, "START1 START1 START2 CORRECT SELECT_A SELECT_D SELECT_F OO REPEAT"),
        };
        json!({"key": key, "action": named(rng, "tap tap tap tap down up up")})
    }

    fn host_command(&mut self, device: Device) -> (&'static str, Value) {
        let rng = &mut self.rng;
        let bytes = |rng: &mut Rng, count: usize| (0..2 * count).map(|_| rng.digit(16)).collect::<String>();
        match (device, rng.bool()) {
            (Device::Ibm2250, true) => ("command", json!({"code": 0x01, "data": bytes(rng, 8)})),
            (Device::Ibm2250, false) => {
                ("command", json!({"code": rng.choice([0x07, 0x27]), "data": format!("00{}", bytes(rng, 1))}))
            }
            (Device::Cdc270, true) => ("sel", json!({"code": rng.u16(..0o10000)})),
            (Device::Cdc270, false) => ("outw", json!({"words": [rng.u32(..1 << 24), rng.u32(..1 << 24)]})),
            (Device::Xds7580, true) => ("write_memory", json!({"address": rng.u32(..0x2000), "words": [rng.u32(..)]})),
            (Device::Xds7580, false) => ("wd", json!({"address": 0xBC00 + rng.u32(..16), "data": rng.u32(..)})),
            (Device::Ta22, true) => ("write_memory", json!({"address": rng.u32(..256), "data": bytes(rng, 4)})),
            (Device::Ta22, false) => ("execute", json!({"command": bytes(rng, 4)})),
        }
    }
}
