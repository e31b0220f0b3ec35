//! The keyboard status word, and the odd interrupt level.

use beam::{KeyAction, Time};
use xds7580::direct::ActionKey;
use xds7580::{InterruptLevel, Key, MAX_WAITING_TAPS, TooManyTaps};

use crate::rig::*;

const KB: u32 = bit(0);
const MOMENT: Time = Time::from_ms(2);

impl Rig {
    fn key(&mut self, key: Key, action: KeyAction) {
        self.displays.key(0, key, action).unwrap();
    }

    fn press(&mut self, key: Key) {
        self.key(key, KeyAction::Down);
        self.key(key, KeyAction::Up);
    }

    /// The word and CC4.
    fn keyboard(&mut self) -> (u32, bool) {
        let (word, condition) = self.displays.read_direct(0xBC40);
        (word, condition.cc4)
    }

    fn clear_keyboard(&mut self) {
        self.displays.clear_interrupt(0, InterruptLevel::Keyboard);
    }

    /// The words that a prompt program reads in `ms`.
    fn typed(&mut self, ms: u64) -> Vec<u32> {
        let mut words = Vec::new();
        for _ in 0..ms {
            for _ in self.interrupts(Time::from_ms(1)) {
                words.push(self.keyboard().0);
                self.clear_keyboard();
            }
        }
        words
    }
}

#[test]
fn a_key_interrupts_and_clearing_leaves_its_code() {
    let mut rig = Rig::new(1);
    assert_eq!(rig.keyboard(), (0, false));
    rig.press(Key::Code(0xC1));
    assert_eq!(rig.interrupts(MOMENT), [InterruptLevel::Keyboard]);
    rig.clear();
    assert_eq!([rig.keyboard(), rig.keyboard()], [(KB | 0xC1 << 16, true); 2]);
    rig.clear_keyboard();
    assert_eq!(rig.keyboard(), (0xC1 << 16, false));
}

#[test]
fn a_key_pressed_before_the_rd_replaces_the_last() {
    let mut rig = Rig::new(1);
    rig.press(Key::Code(0xC1));
    rig.press(Key::Code(0xC2));
    assert_eq!(rig.typed(10), [KB | 0xC2 << 16]);
}

#[test]
fn the_action_keys_are_bits_1_to_4() {
    for (key, number) in [ActionKey::Int1, ActionKey::Int2, ActionKey::Store, ActionKey::Reset].into_iter().zip(1..) {
        let mut rig = Rig::showing(&[]);
        rig.press(Key::Action(key));
        assert_eq!(rig.keyboard(), (bit(number), true));
        assert_eq!((rig.typed(10), rig.is_running()), (vec![bit(number)], true));
    }
}

#[test]
fn a_second_action_key_joins_the_first_or_after_the_rd_is_lost() {
    let mut rig = Rig::new(1);
    rig.press(Key::Action(ActionKey::Int1));
    rig.press(Key::Action(ActionKey::Int2));
    assert_eq!((rig.interrupts(MOMENT).len(), rig.keyboard().0), (1, bit(1) | bit(2)));
    rig.press(Key::Action(ActionKey::Store));
    rig.clear_keyboard();
    assert_eq!((rig.interrupts(MOMENT).len(), rig.keyboard().0), (0, 0));
}

#[test]
fn function_switches_alternate_and_never_interrupt() {
    let mut rig = Rig::new(1);
    for number in 1..=16 {
        rig.press(Key::Switch(number));
        assert_eq!(rig.keyboard(), (bit(15 + u32::from(number)), false));
        rig.key(Key::Switch(number), KeyAction::Tap);
    }
    assert_eq!((rig.keyboard().0, rig.interrupts(MOMENT)), (0, vec![]));
}

#[test]
fn repeat_sends_the_last_character_3_75_times_a_second() {
    let mut rig = Rig::new(1);
    rig.press(Key::Repeat);
    rig.press(Key::Code(0xE9));
    assert_eq!(rig.typed(100).len(), 1);
    rig.key(Key::Repeat, KeyAction::Down);
    assert_eq!(rig.typed(4000), [KB | 0xE9 << 16; 15]);
    rig.key(Key::Repeat, KeyAction::Up);
    assert_eq!(rig.typed(1000), []);
    rig.press(Key::Repeat);
    assert_eq!(rig.typed(1000).len(), 1);
}

#[test]
fn a_held_repeat_and_the_taps_that_wait_end_with_the_power() {
    let mut rig = Rig::new(1);
    rig.press(Key::Code(0xE9));
    rig.key(Key::Code(0xC1), KeyAction::Tap);
    rig.key(Key::Repeat, KeyAction::Down);
    rig.displays.set_power(0, false);
    assert_eq!(rig.typed(1000), [KB | 0xE9 << 16]);
}

#[test]
fn taps_wait_their_turn_up_to_a_limit() {
    let mut rig = Rig::new(1);
    for key in [Key::Code(0xC1), Key::Code(0xC2), Key::Action(ActionKey::Store), Key::Repeat] {
        rig.key(key, KeyAction::Tap);
    }
    assert_eq!(rig.typed(20), [KB | 0xC1 << 16, KB | 0xC2 << 16, bit(3) | 0xC2 << 16, KB | 0xC2 << 16]);

    (0..=MAX_WAITING_TAPS).for_each(|_| rig.key(Key::Code(0xC1), KeyAction::Tap));
    assert_eq!(rig.displays.key(0, Key::Code(0xC1), KeyAction::Tap), Err(TooManyTaps));
    rig.interrupts(MOMENT);
    rig.displays.reset();
    assert_eq!(rig.typed(20), []);
}

#[test]
fn the_keys_of_a_console_that_is_switched_off_are_dead() {
    let mut rig = Rig::new(1);
    rig.displays.set_power(0, false);
    rig.press(Key::Code(0xC1));
    assert_eq!(rig.keyboard(), (0, false));
}
