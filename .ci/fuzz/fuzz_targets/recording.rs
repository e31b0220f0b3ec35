//! Any file as a recording, played for a moment.
#![no_main]

use beam::{Dark, Time};
use link::{Clock, Machine, Recording, Session};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = text::decode(bytes) else { return };
    let Ok(recording) = Recording::parse(&text) else { return };
    let Ok(machine) = Machine::new(recording.device(), recording.options()) else { return };
    let mut session = Session::replay(machine, recording, Clock::Real);
    session.advance(session.now() + Time::from_ms(400), &mut Dark);
});
