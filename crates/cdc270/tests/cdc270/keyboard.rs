//! The keyboard and its interrupt.

use beam::KeyAction::{Down, Tap, Up};
use beam::Time;
use cdc270::{Cdc270, Channel, Key};

use crate::rig::*;

fn key(name: &str) -> Key {
    Key::named(name).unwrap()
}

fn listening() -> Cdc270 {
    let mut system = system();
    system.select(0o2000);
    system.select(0o5001);
    system
}

#[test]
fn keys_are_k1_to_k24_and_lp() {
    assert_eq!([key("K1"), key("lp")], [Key::ACCEPT, Key::LIGHT_PEN]);
    assert_eq!(["K0", "K25", "K01", "A", ""].map(Key::named), [None; 5]);
}

#[test]
fn twenty_two_keys_latch_and_two_lines_are_momentary() {
    let mut system = system();
    (1..=24).for_each(|number| system.key(1, Key::numbered(number).unwrap(), Tap));
    system.watch(Time::from_ms(500));
    assert_eq!([system.status(4, 1), system.status(5, 1)], [0o7777, 0o7774]);
    system.key(1, key("K13"), Tap);
    assert_eq!(system.status(4, 1), 0o7776);
}

#[test]
fn any_change_interrupts_but_lp_and_a_repeat_do_not() {
    let mut system = listening();
    for (name, action, interrupts) in [("K5", Down, true), ("K5", Down, false), ("K5", Up, true), ("LP", Down, false)] {
        system.key(1, key(name), action);
        assert_eq!(system.interrupt(), interrupts);
        assert!(system.con(0o0434));
    }
    system.key(2, key("K5"), Down);
    assert!(!system.interrupt());
}

#[test]
fn a_slow_host_sees_every_step_of_a_queued_chord() {
    let mut system = listening();
    ["K3", "K1", "K1", "K3"].into_iter().for_each(|name| system.key(1, key(name), Tap));
    let mut seen = Vec::new();
    for _ in 0..10 {
        system.watch(Time::from_ms(70));
        if system.interrupt() {
            seen.push(system.status(5, 1));
            assert!(system.con(0o0434));
        }
    }
    assert_eq!(seen, [0b100, 0b101, 0b100, 0b101, 0b100, 0b000]);
}

#[test]
fn a_host_that_never_answers_does_not_jam_the_keys() {
    let mut system = listening();
    system.key(1, Key::ACCEPT, Tap);
    assert!(system.is_down(1, Key::ACCEPT));
    system.watch(Time::from_ms(100));
    assert!(!system.is_down(1, Key::ACCEPT));
}
