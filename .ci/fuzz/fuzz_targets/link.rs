//! Any lines as link messages, to the system that the first byte chooses. None may be answered twice.
#![no_main]

use beam::{Dark, Time};
use link::{Clock, Device, Machine, Options, Output, Role, Session};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, lines)) = bytes.split_first() else { return };
    let machine = Machine::new(Device::ALL[usize::from(choice % 4)], &Options::default()).unwrap();
    // On the real clock, a `run` of an hour does not take the fuzzer's time.
    let mut session = Session::new(machine, Clock::Real);
    let client = session.connect(Role::Operator(session.machine().consoles().start));
    let mut unanswered = 0_usize;
    for line in lines.split(|&byte| byte == b'\n').take(32) {
        session.receive(client, line);
        for _ in 0..8 {
            session.continue_batch(client);
        }
        session.advance(session.now() + Time::from_ms(2), &mut Dark);
        let replies = session.take_outputs().into_iter().filter(|(_, output)| matches!(output, Output::Reply(_)));
        unanswered = (unanswered + 1).checked_sub(replies.count()).unwrap();
    }
});
