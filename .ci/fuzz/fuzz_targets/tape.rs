//! Any file as a tape. One that is taken is booted, so its first record is any program too.
#![no_main]

use beam::Time;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(tape) = sigma::Tape::read(bytes) else { return };
    let (mut computer, mut memory, end) = (sigma::Sigma5::default(), [0; 0x400], Time::from_ms(8));
    computer.boot(Time::ZERO, tape, &mut memory[..]);
    while computer.due() < end {
        computer.run_until(end, &mut memory[..]);
    }
});
