//! What holds for any buffer and any host, operator and faults.

use beam::{Capture, Dark, KeyAction, Pen, Sink, Time, Wants};
use ibm2250::{Absolute, Ccw, Chain, Channel, Fault, Ibm2250, Increment, Key, Order, Switch, Unit};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

#[derive(Clone, Debug)]
enum Action {
    Command(u8, Vec<u8>, Chain),
    Start(u16),
    Cursor(u16),
    Key(Key, KeyAction),
    Pen(Pen),
    Fault(Fault),
    Switch(bool, Switch, bool),
    Mask(bool),
    TakeInterrupt,
    TestIo,
    HaltIo,
    Reset,
    Wait(u64),
}

/// Mostly orders that refer to the program itself, since random bytes hold few.
fn program() -> impl Strategy<Value = Vec<u8>> {
    let codes = vec![
        0, 2, 4, 5, 0x40, 0x41, 0x44, 0x81, 0x82, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87, 0xEA, 0xEC, 0xFC, 0xFD, 0xFF,
    ];
    let order =
        (select(codes), 0..120u16, any::<u16>()).prop_map(|(code, a, b)| Order::from_parts(code, [a, b]).encode());
    let increments = vec(any::<(u8, u8)>().prop_map(|(x, y)| [x | 1, y]), 1..30)
        .prop_map(|data| [&[0x2A, 0x02, 0x48, 0, 8, 0, 0x2A, 0x05], data.as_flattened()].concat());
    let pieces = vec(prop_oneof![4 => order, 4 => any::<[u8; 4]>().prop_map(Vec::from), 1 => increments], 0..40);
    pieces.prop_map(|pieces| [Order::Gsrt.encode(), pieces.concat(), Order::Gtru(0).encode()].concat())
}

fn action() -> impl Strategy<Value = Action> {
    use Key::*;
    let codes =
        prop_oneof![any::<u8>(), select(vec![1, 2, 3, 4, 6, 7, 0x0A, 0x0B, 0x0E, 0x0F, 0x12, 0x1B, 0x1F, 0x27])];
    let chains = select(vec![Chain::None, Chain::None, Chain::Data, Chain::Command]);
    let named = select(vec![Null, End, Cancel, Jump, Advance, Backspace, Continuous, Unlock]);
    let keys = prop_oneof![named, any::<u8>().prop_map(Character), (0..40u8).prop_map(Function)];
    let faults = select(vec![Fault::Command, Fault::WriteData, Fault::Output, Fault::Equipment, Fault::Input]);
    let switches = select(vec![Switch::Power, Switch::Enable, Switch::CeKey, Switch::DeviceStop]);
    prop_oneof![
        6 => (codes, vec(any::<u8>(), 0..6), chains).prop_map(|(code, data, chain)| Action::Command(code, data, chain)),
        6 => prop_oneof![Just(0), 0..120u16, any::<u16>()].prop_map(Action::Start),
        3 => (0..120u16).prop_map(Action::Cursor),
        8 => (keys, select(vec![KeyAction::Tap, KeyAction::Down, KeyAction::Up])).prop_map(|(key, how)| Action::Key(key, how)),
        3 => (prop_oneof![0.0..1023f32, 480.0..540f32], 400.0..620f32, any::<bool>()).prop_map(|(x, y, switch)| Action::Pen(Pen::at(x, y, switch))),
        1 => prop_oneof![faults, (0..120u16).prop_map(Fault::Buffer)].prop_map(Action::Fault),
        1 => (any::<bool>(), switches, any::<bool>()).prop_map(|(control, switch, on)| Action::Switch(control, switch, on)),
        1 => any::<bool>().prop_map(Action::Mask),
        3 => select(vec![Action::TakeInterrupt, Action::TakeInterrupt, Action::TestIo, Action::HaltIo, Action::Reset]),
        10 => (0..40_000u64).prop_map(Action::Wait),
    ]
}

/// Plays the actions with time cut into slices, and returns all that the host saw and the state at the end.
fn play(program: &[u8], actions: &[(u8, Action)], slice: Time, sink: &mut dyn Sink) -> Vec<String> {
    let mut unit = Ibm2250::new(4, 500).unwrap();
    unit.write(0, 0, program);
    let mut seen: Vec<_> = (0..4).map(|console| unit.start(console, 0).to_string()).collect();
    for &(console, ref action) in actions {
        match *action {
            Action::Command(code, ref data, chain) => {
                seen.push(format!("{:?}", unit.execute(console, Ccw { code, data, count: data.len(), chain })));
            }
            Action::Start(address) => seen.push(unit.start(console, address).to_string()),
            Action::Cursor(address) => {
                seen.push((unit.insert_cursor(console, address) | unit.start(console, 0)).to_string())
            }
            Action::Key(key, how) => unit.key(console, key, how),
            Action::Pen(pen) => unit.set_pen(console, pen),
            Action::Fault(fault) => unit.inject(console, fault),
            Action::Switch(true, switch, on) => unit.set_switch(Unit::Control, switch, on),
            Action::Switch(false, switch, on) => unit.set_switch(Unit::Display(console), switch, on),
            Action::Mask(on) => unit.mask_interrupts(on),
            Action::TakeInterrupt => seen.push(format!("{:?}", unit.take_interrupt())),
            Action::TestIo => seen.push(format!("{:?}", unit.test_io(console))),
            Action::HaltIo => seen.push(format!("{:?}", unit.halt_io(console))),
            Action::Reset => unit.reset(),
            Action::Wait(us) => {
                let end = unit.now() + Time::from_us(us);
                while unit.now() < end {
                    unit.run_until(end.min(unit.now() + slice), sink);
                }
            }
        }
    }
    seen.extend(unit.drain_events().map(|event| format!("{event:?}")));
    seen.extend(
        (0..4).map(|console| format!("{:?} {:?}", unit.registers(console), unit.panel(Unit::Display(console)))),
    );
    seen.push(format!("{:?}", &unit.buffer()[..256]));
    seen
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(2250), failure_persistence: None, ..Default::default() })]

    #[test]
    fn neither_slicing_nor_the_sink_changes_anything(
        program in program(),
        actions in vec((0..5u8, action()), 0..60),
        slice in 10_000..3_000_000u64,
    ) {
        let (mut whole, mut sliced) = (Capture::new(Wants::ALL), Capture::new(Wants::ALL));
        let seen = play(&program, &actions, Time::NEVER, &mut whole);
        prop_assert_eq!(&seen, &play(&program, &actions, Time::from_ticks(slice), &mut sliced));
        prop_assert_eq!(&seen, &play(&program, &actions, Time::NEVER, &mut Dark));
        prop_assert!(whole == sliced);
        // A sink that wants only strokes is served by a shorter way.
        let mut plain = Capture::new(Wants::STROKES);
        prop_assert_eq!(&seen, &play(&program, &actions, Time::NEVER, &mut plain));
        prop_assert!(whole.strokes.iter().filter(|stroke| stroke.intensity > 0.0).eq(&plain.strokes));
        for console in 0..4 {
            let strokes: Vec<_> = whole.strokes.iter().filter(|stroke| stroke.console == console).collect();
            prop_assert!(strokes.windows(2).all(|pair| pair[0].start + pair[0].duration <= pair[1].start), "one beam");
            prop_assert!(whole.marks.iter().filter(|mark| mark.0 == console).map(|mark| mark.1).is_sorted(), "marks in order");
        }
    }

    #[test]
    fn any_full_buffer_only_costs_emulated_time(pattern in vec(any::<u8>(), 1..64), order in any::<u8>(), cursor in any::<u16>()) {
        let mut unit = Ibm2250::default();
        let bytes: Vec<_> = [0x2A, 0x82, 0x2A, order & 0x45].into_iter().chain(pattern.into_iter().cycle()).take(0x8000).collect();
        unit.write(0, 0, &bytes);
        unit.insert_cursor(0, cursor);
        unit.start(0, 0);
        [Key::Advance, Key::Backspace, Key::Jump].into_iter().for_each(|key| unit.key(0, key, KeyAction::Tap));
        unit.run_until(Time::from_ms(600), &mut Dark);
        prop_assert_eq!(unit.now(), Time::from_ms(600));
    }

    #[test]
    fn decoding_and_encoding_give_the_same_bytes(code: u8, [a, b, c, d]: [u8; 4]) {
        let bytes = [0x2A, code, a, b, c, d];
        let order = Order::decode(&bytes).unwrap();
        prop_assert_eq!(order.encode(), &bytes[..order.length().into()]);
        prop_assert_eq!(Absolute::decode([a, b, c, d]).encode(), [a & 0x4F, b, c & 0x0F, d]);
        prop_assert_eq!(Increment::decode([a, b]).encode(), [a | 1, b]);
    }
}
