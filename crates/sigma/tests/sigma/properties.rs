//! What holds for any bytes.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sigma::Tape;
use sigma::instruction::Operation;

use crate::*;

/// Mostly an instruction with an address that matters, so that a program goes on for a while.
fn word() -> impl Strategy<Value = u32> {
    let address = prop_oneof![0..0x180_u32, Just(1), Just(2), Just(0x80), 0x1000..0x1800_u32];
    let instruction = (prop::sample::select(Operation::ALL), any::<u32>(), address);
    let instruction = instruction.prop_map(|(operation, bits, address)| {
        let modes = if bits % 4 == 0 { 0x80FE_0000 } else { 0x00F0_0000 };
        (operation as u32) << 24 | bits & modes | address
    });
    prop_oneof![8 => instruction, 1 => any::<u32>(), 1 => Just(0x8000_0000), 1 => Just(u32::MAX)]
}

fn value(word: u32) -> f64 {
    let magnitude = (word as i32).unsigned_abs();
    let size = f64::from(magnitude & 0xFF_FFFF) * 16_f64.powi((magnitude >> 24) as i32 - 70);
    if word >> 31 == 1 { -size } else { size }
}

/// A normalized short number, far from the ends of the range.
fn number() -> impl Strategy<Value = u32> {
    (any::<bool>(), 60..68_u32, 0x10_0000..0x100_0000_u32)
        .prop_map(|(negative, power, fraction)| (power << 24 | fraction).wrapping_mul(if negative { !0 } else { 1 }))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_program_panics_and_the_slicing_of_time_changes_nothing(
        words in vec(word(), 0x180),
        slices in vec(1..60_000_u64, 40),
    ) {
        let mut whole = Computer::with(&[]);
        whole.sigma.boot(Time::ZERO, Tape::read(&tap(&[&[7; 90], &[], &[1]])).unwrap(), &mut whole.memory[..]);
        whole.store(0, &words).store(0x40, &[0x0F00_0800; 0x20]).store(0x802, &[0x804, 0, 0x3310_0800, 0x0E30_0800]);
        whole.sigma.type_text(Time::ZERO, "AB\n").unwrap();
        let mut sliced = whole.clone();
        for start in (0x60..0x180).step_by(0x18) {
            whole.sigma.start(whole.now, start);
            whole.run(Time::from_ticks(slices.iter().sum()));
            sliced.sigma.start(sliced.now, start);
            slices.iter().for_each(|&ticks| _ = sliced.run(Time::from_ticks(ticks)));
        }
        prop_assert!(whole == sliced);
    }

    #[test]
    fn a_short_result_is_within_a_last_digit_of_the_true_one(left in number(), right in number()) {
        let (a, b) = (value(left), value(right));
        for (code, exact, scale) in [(0x3D, a + b, a.abs().max(b.abs())), (0x3C, a - b, a.abs().max(b.abs())), (0x3F, a * b, 0.0), (0x3E, a / b, 0.0)] {
            let mut computer = Computer::with(&[0x3220_0103, code << 24 | 0x20_0104, WAIT, left, right]);
            let found = value(computer.steps(3).sigma.registers()[2]);
            prop_assert!((found - exact).abs() <= exact.abs().max(scale) * 16_f64.powi(-5), "{code:X}: {found} for {exact}");
        }
    }

    #[test]
    fn a_tape_that_is_cut_anywhere_but_between_records_is_refused(records in vec(vec(any::<u8>(), 1..9), 1..5), cut in 1..60_usize) {
        let records: Vec<&[u8]> = records.iter().map(|record| &record[..]).collect();
        let file = tap(&records);
        let cut = cut.min(file.len());
        let is_between = (1..=records.len()).any(|count| tap(&records[..count]).len() == cut);
        prop_assert_eq!(Tape::read(&file[..cut]).is_ok(), is_between);
    }
}
