//! What holds for any words and any host.

use beam::{Capture, Dark, KeyAction, Pen, Sink, Time, Wants};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use xds7580::direct::{ActionKey, ControlWord, KeyboardStatus, Status};
use xds7580::instruction::{Instruction, State};
use xds7580::{InterruptLevel, Key, Switches};

use crate::rig::*;

const UNITS: u8 = 3;
const LENGTH: u32 = 48;

#[derive(Clone, Debug)]
enum Action {
    Write(u32, u32),
    Spoil(u32),
    Wd(u16, u32),
    Rd(u16),
    Clear(u8, bool),
    Pen(u8, Pen),
    Key(u8, Key, KeyAction),
    Switches(u8, Switches),
    Power(u8, bool),
    Reset,
    Run(Time),
}

fn address() -> impl Strategy<Value = u32> {
    LIST..LIST + LENGTH
}

/// Any word, but mostly ones that stay in the list and near the gun.
fn word() -> impl Strategy<Value = u32> {
    let place = || 490..530;
    prop_oneof![
        2 => any::<u32>(),
        8 => (any::<u32>(), place(), place()).prop_map(|(any, x, y)| long(any & (PV | SL | B | L) | I, x, y)),
        1 => (any::<u32>(), -9..9, -9..9).prop_map(|(any, x, y)| long(any & (IM | PV | SL | I) | AI, x, y)),
        2 => (any::<u8>(), place(), place()).prop_map(|(code, x, y)| random(code, I, x, y)),
        3 => (any::<u32>(), address()).prop_map(|(any, to)| NU | any & (CALL | CY | IN | QUADRUPLE | BRIGHT | IA) | to),
    ]
}

fn action() -> impl Strategy<Value = Action> {
    let console = || 0..=UNITS;
    let place = || prop_oneof![8 => 480.0..540.0_f32, 3 => 0.0..1024.0_f32, 1 => any::<f32>(), 1 => Just(f32::NAN)];
    let control = (0..UNITS, any::<u32>(), address());
    let key = prop_oneof![
        any::<u8>().prop_map(Key::Code),
        any::<u8>().prop_map(|number| Key::Switch(number % 20)),
        Just(Key::Repeat),
        prop::sample::select(&ActionKey::ALL[..]).prop_map(Key::Action),
    ];
    let key_action = prop::sample::select(&[KeyAction::Tap, KeyAction::Down, KeyAction::Up][..]);
    let ticks = prop_oneof![0..60_000_u64, 0..5_000_000_u64, 0..120_000_000_u64];
    prop_oneof![
        4 => (address(), word()).prop_map(|(address, word)| Action::Write(address, word)),
        1 => address().prop_map(Action::Spoil),
        16 => control.prop_map(|(unit, any, at)| Action::Wd(0xBC00 | u16::from(unit) << 1, any & 0xFC00_0000 | at)),
        2 => (prop_oneof![0xBC00..0xBC08_u16, any::<u16>()], any::<u32>()).prop_map(|(to, data)| Action::Wd(to, data)),
        4 => prop_oneof![0xBC00..0xBC80_u16, any::<u16>()].prop_map(Action::Rd),
        8 => (console(), any::<bool>()).prop_map(|(console, pc)| Action::Clear(console, pc)),
        8 => (console(), place(), place(), prop::bool::weighted(0.8))
            .prop_map(|(console, x, y, trigger)| Action::Pen(console, Pen::at(x, y, trigger))),
        6 => (console(), key, key_action).prop_map(|(console, key, action)| Action::Key(console, key, action)),
        1 => (console(), prop_oneof![0..3_u8, any::<u8>()], any::<bool>())
            .prop_map(|(console, boundary, halfwords)| Action::Switches(console, Switches { boundary, halfwords })),
        1 => (console(), any::<bool>()).prop_map(|(console, on)| Action::Power(console, on)),
        1 => Just(Action::Reset),
        24 => ticks.prop_map(|ticks| Action::Run(Time::from_ticks(ticks))),
    ]
}

/// All that the host saw, with each run cut into `slices`, and the machine at the end.
fn play(list: &[u32], actions: &[Action], slices: u64, sink: &mut dyn Sink) -> (Vec<String>, Rig) {
    let mut rig = Rig::new(UNITS);
    rig.show(list, RASTER | MULTIPLE);
    (actions.iter().map(|action| act(&mut rig, action, slices, sink)).collect(), rig)
}

fn act(Rig { displays, core }: &mut Rig, action: &Action, slices: u64, sink: &mut dyn Sink) -> String {
    let mut reply = None;
    match *action {
        Action::Write(address, word) => core.load(address, &[word]).unwrap(),
        Action::Spoil(address) => core.spoil_parity(address).unwrap(),
        Action::Wd(address, data) => reply = Some((0, displays.write_direct(address, data))),
        Action::Rd(address) => reply = Some(displays.read_direct(address)),
        Action::Clear(console, true) => displays.clear_interrupt(console, InterruptLevel::Pc),
        Action::Clear(console, false) => displays.clear_interrupt(console, InterruptLevel::Keyboard),
        Action::Pen(console, pen) => displays.set_pen(console, pen),
        Action::Key(console, key, action) => displays.key(console, key, action).unwrap(),
        Action::Switches(console, switches) => displays.set_switches(console, switches),
        Action::Power(console, on) => displays.set_power(console, on),
        Action::Reset => displays.reset(),
        Action::Run(time) => {
            let start = displays.now();
            (1..=slices).for_each(|slice| displays.run_until(start + time * slice / slices, core, sink));
        }
    }
    let interrupts: Vec<_> = displays.drain_interrupts().collect();
    format!("{reply:?} {interrupts:?} {:?}", displays.units())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(7580), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn nothing_panics_and_neither_slicing_nor_watching_changes_anything(
        list in prop::collection::vec(word(), LENGTH as usize),
        actions in prop::collection::vec(action(), 1..50),
        slices in 2..200_u64,
    ) {
        let (mut whole, mut sliced) = (Capture::new(Wants::ALL), Capture::new(Wants::ALL));
        let (seen, rig) = play(&list, &actions, 1, &mut whole);
        for (again, other) in [play(&list, &actions, slices, &mut sliced), play(&list, &actions, 1, &mut Dark)] {
            prop_assert_eq!(&seen, &again);
            prop_assert!(rig.core == other.core);
        }
        prop_assert!(whole == sliced);
        whole.strokes.sort_by_key(|stroke| stroke.console);
        let apart = |pair: &[beam::Stroke]| pair[0].console != pair[1].console || pair[0].start + pair[0].duration <= pair[1].start;
        prop_assert!(whole.strokes.windows(2).all(apart));
        prop_assert!(whole.strokes.iter().all(|stroke| stroke.intensity.is_finite() && stroke.duration > Time::ZERO));
    }

    #[test]
    fn encoding_keeps_all_that_decoding_finds(word: u32) {
        for state in [State::Normal, State::RepeatShort, State::RepeatTabular] {
            let instruction = Instruction::decode(word, state);
            prop_assert_eq!(Instruction::decode(instruction.encode(), state), instruction);
        }
        prop_assert_eq!(ControlWord::decode(ControlWord::decode(word).encode()), ControlWord::decode(word));
        prop_assert_eq!(Status::decode(Status::decode(word).encode()), Status::decode(word));
        prop_assert_eq!(KeyboardStatus::decode(word).encode(), word & 0xF8FF_FFFF);
    }
}
