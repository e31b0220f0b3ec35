//! Priorities, states and inhibits of the levels, and the counters.

use sigma::Bus;

use crate::*;

const LOG: usize = 0x300;
const SPIN: u32 = 0x6800_0000;

/// It arms and enables `levels` of `group`, and then runs `rest`. The routine at each of `locations` adds its location to
/// the log, runs on for ten instructions, and clears and arms its level.
fn listening(group: u32, levels: u32, rest: &[u32], locations: &[u32]) -> Computer {
    let mut computer = Computer::with(&[&[0x2210_0000 | levels, 0x6D10_1200 | group], rest].concat());
    for (&location, at) in locations.iter().zip((0x200..).step_by(0x10)) {
        let note = [0x2220_0000 | location, 0x3526_0000 | LOG as u32, 0x2030_0001];
        computer.store(location, &[0x0F00_0000 | at]).store(at + 2, &[at + 4]).store(at + 4, &note);
        computer.store(at + 7, &[0x0200_0000; 8]).store(at + 15, &[0x0E30_0000 | at]);
    }
    computer.steps(3);
    computer
}

impl Computer {
    fn trigger(&mut self, location: u32) -> &mut Self {
        self.sigma.trigger(self.now, location);
        self
    }

    fn log(&mut self) -> Vec<u32> {
        self.steps(100).memory[LOG..].iter().copied().take_while(|&location| location != 0).collect()
    }
}

#[test]
fn a_higher_level_goes_first_and_interrupts_a_lower_but_not_the_other_way() {
    let computer = listening(2, 0xC000, &[SPIN | 0x102], &[0x60, 0x61]);
    assert_eq!(computer.clone().trigger(0x61).trigger(0x60).log(), [0x60, 0x61]);
    assert_eq!(computer.clone().trigger(0x61).steps(5).trigger(0x60).steps(2).sigma.active_level(), Some(0x60));
    let mut lower_later = computer.clone();
    lower_later.trigger(0x60).steps(5).trigger(0x61).steps(4);
    assert_eq!((lower_later.memory[LOG + 1], lower_later.log()), (0, vec![0x60, 0x61]));
    // An active level remembers no second signal, and a disarmed one none at all.
    assert_eq!(computer.clone().trigger(0x60).steps(5).trigger(0x60).trigger(0x62).log(), [0x60]);
}

#[test]
fn a_level_waits_while_it_is_disabled_or_inhibited_and_forgets_when_it_is_armed_again() {
    for (hold, release, expected) in [
        (0x6D10_1503, 0x6D10_1403, vec![0x7F]),
        (0x6D10_1303, 0x6D10_1603, vec![0x7F]),
        (0x6D00_0031, 0x6D00_0021, vec![0x7F]),
        (0x6D10_1503, 0x6D10_1203, vec![]),
        (0x6D10_1103, 0x6D10_1203, vec![]),
    ] {
        let mut computer = listening(3, 1, &[hold, WAIT, release, WAIT, WAIT], &[0x7F]);
        assert_eq!(computer.trigger(0x7F).log(), [], "{hold:X}");
        computer.sigma.resume(computer.now);
        assert_eq!(computer.log(), expected, "{hold:X}");
    }
}

#[test]
fn a_wd_and_the_panel_trigger_levels() {
    assert_eq!(listening(15, 1, &[0x6D10_170F, WAIT], &[0x13F]).log(), [0x13F]);
    let mut computer = listening(0, 0x0010, &[WAIT, WAIT], &[0x5D]);
    assert_eq!(computer.steps(5).sigma.due(), Time::NEVER);
    computer.sigma.press_interrupt(computer.now);
    assert_eq!((computer.sigma.due(), computer.sigma.next_address()), (computer.now + Time::TICK, 0x5D));
    assert_eq!((computer.log(), computer.sigma.next_address()), (vec![0x5D], 0x104));
}

#[test]
fn a_counter_counts_500_pulses_a_second_and_interrupts_at_zero() {
    let mut computer = listening(0, 0x1040, &[WAIT, SPIN | 0x102], &[0x5B]);
    computer.store(0x55, &[0x33F0_0180]).store(0x180, &[500]);
    assert_eq!((computer.run(Time::from_ms(999)).log(), computer.memory[0x180]), (vec![], 1));
    assert_eq!(computer.run(Time::from_ms(2)).log(), [0x5B]);
}

#[test]
fn an_exu_of_itself_can_be_interrupted() {
    let mut computer = listening(2, 0x8000, &[0x6700_0102], &[0x60]);
    assert_eq!((computer.steps(50).trigger(0x60).log(), computer.memory[0x200] & 0xFFF), (vec![0x60], 0x102));
}

#[test]
fn a_device_is_found_when_its_level_is_armed_and_is_told_when_that_is_cleared() {
    struct Device(Vec<u32>, Option<Time>);
    impl Bus for Device {
        fn read(&self, address: u32) -> Option<u32> {
            self.0.read(address)
        }
        fn write(&mut self, address: u32, word: u32) {
            self.0.write(address, word);
        }
        fn is_requesting(&self, location: u32) -> bool {
            location == 0x61 && self.1.is_none()
        }
        fn cleared(&mut self, now: Time, location: u32) {
            assert_eq!((location, self.1.replace(now)), (0x61, None));
        }
    }
    let (mut sigma, memory) = (Sigma5::default(), listening(2, 0x4000, &[WAIT], &[0x61]).memory);
    let mut device = Device(memory, None);
    sigma.start(Time::ZERO, ORIGIN);
    (0..3).for_each(|_| sigma.run_until(Time::SECOND, &mut device));
    // LI, WD, XPSD, and then the routine's twelfth instruction.
    assert_eq!((device.1, &device.0[LOG..LOG + 2]), (Some(INSTRUCTION_TIME * 15), &[0x61, 0][..]));
}
