//! What holds for any commands, data and keys.

use beam::{Capture, Dark, Time, Wants};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use ta22::Command;
use ta22::sequence::steps;

use crate::*;

#[derive(Clone, Debug)]
enum Act {
    Execute(Vec<u8>),
    Store(usize, Vec<u8>),
    Press(char),
    Repeat(KeyAction),
    Wait(Time),
}

/// Bytes that often make a good line, position or register.
fn operand() -> impl Strategy<Value = u8> {
    prop_oneof![6 => 0..15_u8, 1 => IA..IA + 8, 1 => any::<u8>()]
}

fn command() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        (select(&[DIS, DIS, BBS, WID, SEC, BCZ, DEL, OPEN, CLOSE][..]), vec(operand(), 5)).prop_map(|(code, rest)| [
            &[code << 2],
            &rest[..Command::length(code << 2) - 1]
        ]
        .concat()),
        (0..33_u32, prop_oneof![Just(0), 999..1031_u32, 0..0x8000_u32]).prop_map(|(capacity, address)| [
            &[PUT << 2],
            &put_operands(capacity, address)[..]
        ]
        .concat()),
        Just(vec![OPEN << 2, AREA_REGISTER]),
        vec(any::<u8>(), 0..10),
    ]
}

fn acts(longest_wait: Time) -> impl Strategy<Value = Vec<Act>> {
    let act = prop_oneof![
        4 => command().prop_map(Act::Execute),
        1 => (0..64_usize, vec(operand(), 1..3)).prop_map(|(address, data)| Act::Store(address, data)),
        9 => select("ab ~\n←→↑↓⌂⎚①②©".chars().collect::<Vec<_>>()).prop_map(Act::Press),
        1 => select(&[KeyAction::Tap, KeyAction::Down, KeyAction::Up][..]).prop_map(Act::Repeat),
        1 => (0..longest_wait.ticks()).prop_map(|ticks| Act::Wait(Time::from_ticks(ticks))),
    ];
    vec(act, 0..120)
}

fn play(acts: &[Act], mut wait: impl FnMut(&mut Display, Time)) -> Display {
    let mut desk = Desk::showing();
    for act in acts {
        match act {
            Act::Execute(command) => drop(desk.0.execute(command, Some(command.len() as u32))),
            Act::Store(address, data) => desk.store(*address, data),
            Act::Press(key) => desk.press(&key.to_string()),
            Act::Repeat(action) => desk.0.key(Key::Repeat, *action),
            Act::Wait(time) => {
                let end = desk.0.now() + *time;
                wait(&mut desk.0, end);
            }
        }
    }
    desk.0
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(22), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(512))]

    #[test]
    fn nothing_panics_and_the_screen_is_always_the_submemory_over_the_main_memory(acts in acts(Time::SECOND)) {
        let display = play(&acts, |display, end| display.run_until(end, &mut Dark));
        let screen = display.screen();
        let merged = screen.submemory().zip(screen.main_memory()).map(|(over, under)| over.unwrap_or(under));
        prop_assert!(merged.eq(screen.screen_memory()));
        prop_assert!(screen.submemory().skip(457).all(|cell| cell.is_none()));
    }

    #[test]
    fn a_command_keeps_all_but_its_free_bits_through_decoding(code in 48..58_u8, rest in any::<[u8; 5]>()) {
        let mut bytes = [&[code << 2], &rest[..Command::length(code << 2) - 1]].concat();
        let encoded = Command::decode(&bytes).map(Command::encode);
        if [BBS, WID, CLOSE, SEC].contains(&code) {
            *bytes.last_mut().unwrap() = 0;
        }
        prop_assert_eq!(encoded, (code != 49).then_some(bytes));
    }

    #[test]
    fn any_bytes_are_a_sequence_of_steps(bytes in vec(prop_oneof![0..17_u8, Just(0), any::<u8>()], 0..80)) {
        prop_assert_eq!(steps(&bytes).flat_map(|(_, step)| step.encode()).collect::<Vec<_>>(), bytes);
    }
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn any_slicing_of_time_gives_the_same_strokes(acts in acts(Time::from_ms(200)), slice in 20_000..9_000_000_u64) {
        let (mut whole, mut sliced) = (Capture::new(Wants::ALL), Capture::new(Wants::ALL));
        let at_once = play(&acts, |display, end| display.run_until(end, &mut whole));
        let in_slices = play(&acts, |display, end| {
            while display.now() < end {
                display.run_until(end.min(display.now() + Time::from_ticks(slice)), &mut sliced);
            }
        });
        prop_assert!(whole == sliced && at_once == in_slices);
        prop_assert!(at_once == play(&acts, |display, end| display.run_until(end, &mut Dark)));
    }
}
