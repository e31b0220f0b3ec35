//! A recording, and the debugger's past, give the same strokes bit for bit, however time is sliced.

use std::hash::{DefaultHasher, Hash, Hasher};

use beam::{Dark, Sink, Stroke, Time, Wants};
use exhibits::Exhibit;
use link::{Clock, Options, Recording, Session};
use serde_json::json;

use crate::monkey::Monkey;

const SEEDS: u64 = 4;
const END: Time = Time::from_ms(2_500);

/// Of every stroke, blanked ones too. Each console has its own, since only a console's own strokes come in order.
#[derive(Default)]
struct Digest([(u64, DefaultHasher); 4]);

impl Digest {
    fn finish(self) -> [(u64, u64); 4] {
        assert!(self.0.iter().any(|(count, _)| *count > 0), "nothing was drawn");
        self.0.map(|(count, hasher)| (count, hasher.finish()))
    }
}

impl Sink for Digest {
    fn wants(&self, _console: u8) -> Wants {
        Wants::STROKES | Wants::DETAIL
    }

    fn stroke(&mut self, stroke: &Stroke) {
        let (count, hasher) = &mut self.0[usize::from(stroke.console)];
        let bits = [stroke.from[0], stroke.from[1], stroke.to[0], stroke.to[1], stroke.intensity].map(f32::to_bits);
        (bits, stroke.address, stroke.start, stroke.duration).hash(hasher);
        *count += 1;
    }
}

fn for_every_exhibit_and_seed(check: impl Fn(&Exhibit, Session, Monkey, u64)) {
    for (exhibit, seed) in exhibits::all().flat_map(|exhibit| (0..SEEDS).map(move |seed| (exhibit, seed))) {
        let session = Session::new(exhibit.machine(&Options::default()).unwrap(), Clock::Real);
        let monkey = if seed % 2 == 0 { Monkey::at_the_console(seed) } else { Monkey::on_the_link(seed) };
        check(exhibit, session, monkey, seed);
    }
}

fn in_random_slices(session: &mut Session, seed: u64) -> [(u64, u64); 4] {
    let (mut rng, mut digest) = (fastrand::Rng::with_seed(seed), Digest::default());
    while session.now() < END {
        let bits = rng.u32(4..28);
        session.advance(END.min(session.now() + Time::from_ticks(rng.u64(1..1 << bits))), &mut digest);
    }
    digest.finish()
}

#[test]
fn a_recording_replays_the_same_strokes() {
    for_every_exhibit_and_seed(|exhibit, mut session, mut monkey, seed| {
        session.start_recording().unwrap();
        let mut live = Digest::default();
        monkey.play(&mut session, END, &mut live);

        let recording = Recording::parse(&session.take_recorded(true)).unwrap();
        let machine = exhibits::find(recording.exhibit().unwrap()).unwrap().machine(recording.options()).unwrap();
        let mut replay = Session::replay(machine, recording, Clock::Real);
        assert_eq!(in_random_slices(&mut replay, seed), live.finish(), "{}, seed {seed}", exhibit.name);
    });
}

#[test]
fn going_back_and_then_forward_gives_the_same_strokes() {
    for_every_exhibit_and_seed(|exhibit, mut session, mut monkey, seed| {
        let back_to_us = 1 + seed * 37_813;
        monkey.play(&mut session, Time::from_us(back_to_us), &mut Dark);
        let mut live = Digest::default();
        monkey.play(&mut session, END, &mut live);

        for t_us in [1_700_000, back_to_us + 5, 2_400_000] {
            session.call("seek", json!({"t_us": t_us})).unwrap();
            // There is nothing to step to on a console that the monkey has stopped.
            let _ = session.call("step", json!({"count": -2}));
        }
        session.call("seek", json!({"t_us": back_to_us})).unwrap();
        assert_eq!(in_random_slices(&mut session, seed), live.finish(), "{}, seed {seed}", exhibit.name);
    });
}
