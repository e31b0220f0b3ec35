//! What holds for any bytes and any host.

use beam::{Capture, Dark, KeyAction, Pen, Sink, Time, Wants};
use cdc270::{Cdc270, Channel, Fault, Key, pack};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::rig::{Rig, step, system};

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(270), failure_persistence: None, ..ProptestConfig::default() }
}

#[derive(Clone, Debug)]
enum Action {
    Con(u16),
    Sel(u16),
    Outw(Vec<u16>),
    Inpw(usize),
    Clear,
    Pen(u8, Pen),
    Key(u8, usize, KeyAction),
    Inject(Option<u8>),
    Reset,
    Run(Time),
}

/// Any bytes, with enough small steps about the centre that the pen often strikes.
fn bytes(most: usize) -> impl Strategy<Value = Vec<u16>> {
    let small = (-7..=7_i16, -7..=7_i16).prop_map(|(dx, dy)| step(dx, dy, 2));
    let byte = prop_oneof![20 => small, 4 => Just(0o4000), 4 => Just(0), 4 => 0..0o10000_u16, 1 => 0o400..0o1000_u16];
    prop::collection::vec(byte, 0..most).prop_map(|bytes| [bytes, vec![0o1000]].concat())
}

fn action() -> impl Strategy<Value = Action> {
    let place = prop_oneof![8 => -30.0..30.0_f32, 1 => any::<f32>(), 1 => Just(f32::NAN)];
    let key_action = prop::sample::select(vec![KeyAction::Tap, KeyAction::Down, KeyAction::Up]);
    prop_oneof![
        6 => prop_oneof![9 => 0..0o1000_u16, 1 => any::<u16>()].prop_map(Action::Con),
        8 => any::<u16>().prop_map(Action::Sel),
        4 => (1..=3_u16, 0..2_u16).prop_map(|(uu, b)| Action::Sel(0o7020 | b << 3 | uu)),
        6 => bytes(1500).prop_map(Action::Outw),
        4 => prop_oneof![9 => 0..40_usize, 1 => any::<usize>()].prop_map(Action::Inpw),
        4 => Just(Action::Clear),
        4 => (0..5_u8, place.clone(), place).prop_map(|(console, x, y)| Action::Pen(console, Pen::at(x, y, true))),
        4 => (0..5_u8, 0..25_usize, key_action).prop_map(|(console, key, action)| Action::Key(console, key, action)),
        1 => prop::option::of(any::<u8>()).prop_map(Action::Inject),
        1 => Just(Action::Reset),
        16 => prop_oneof![0..20_000_u64, 0..5_000_000_u64, 0..80_000_000_u64].prop_map(|t| Action::Run(Time::from_ticks(t))),
    ]
}

/// All that the host saw, with each run cut into `slices`.
fn play(sectors: &[(u32, Vec<u16>)], actions: &[Action], slices: u64, sink: &mut dyn Sink) -> Vec<String> {
    let mut system = system();
    sectors.iter().for_each(|(sector, bytes)| system.load(sector * 1250, bytes));
    (1..=3).for_each(|console| system.point_at(console, 0.0, 0.0));
    system.select(0o2000);
    actions.iter().map(|action| act(&mut system, action, slices, sink)).collect()
}

fn act(system: &mut Cdc270, action: &Action, slices: u64, sink: &mut dyn Sink) -> String {
    let mut reply = true;
    match *action {
        Action::Con(code) => reply = system.con(code),
        Action::Sel(code) => reply = system.sel(code),
        Action::Outw(ref bytes) => reply = system.outw(&pack(bytes)),
        Action::Inpw(count) => reply = system.inpw(count),
        Action::Clear => system.clear(),
        Action::Pen(console, pen) => system.set_pen(console, pen),
        Action::Key(console, key, action) => system.key(console, Key::all().nth(key).unwrap(), action),
        Action::Inject(unit) => system.inject(unit, Fault::Parity),
        Action::Reset => system.reset(),
        Action::Run(time) => {
            let start = system.now();
            (1..=slices).for_each(|slice| system.run_until(start + time * slice / slices, sink));
        }
    }
    let mut probe = system.clone();
    probe.clear();
    assert!(probe.con(0o0034));
    let map = probe.input(0o0011, 16).words;
    format!("{reply} {:?} {:?} {:?} {map:?}", system.free_at(), system.take_input(), system.rises())
}

/// The order between consoles is not promised.
fn by_console(mut capture: Capture) -> Capture {
    capture.strokes.sort_by_key(|stroke| stroke.console);
    capture.elements.sort_by_key(|element| element.console);
    capture.marks.sort_by_key(|mark| mark.0);
    capture
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn nothing_panics_and_neither_slicing_nor_watching_changes_anything(
        sectors in prop::collection::vec((prop_oneof![0..16_u32, 0..100_u32], bytes(400)), 0..24),
        actions in prop::collection::vec(action(), 1..60),
        slices in 2..300_u64,
    ) {
        let (mut whole, mut sliced) = (Capture::new(Wants::ALL), Capture::new(Wants::ALL));
        let seen = play(&sectors, &actions, 1, &mut whole);
        prop_assert_eq!(&seen, &play(&sectors, &actions, slices, &mut sliced));
        prop_assert_eq!(&seen, &play(&sectors, &actions, 1, &mut Dark));
        let (whole, sliced) = (by_console(whole), by_console(sliced));
        prop_assert!(whole == sliced);
        // A sink that wants only strokes is served by a shorter way.
        let mut plain = Capture::new(Wants::STROKES);
        prop_assert_eq!(&seen, &play(&sectors, &actions, 1, &mut plain));
        prop_assert!(whole.strokes.iter().filter(|stroke| stroke.intensity > 0.0).eq(&by_console(plain).strokes));
        let in_order = |pair: &[beam::Stroke]| pair[0].console != pair[1].console || pair[0].start < pair[1].start;
        prop_assert!(whole.strokes.windows(2).all(in_order));
    }
}
