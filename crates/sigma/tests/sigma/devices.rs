//! The I/O processor, the typewriter, the printer and the tape unit.

use sigma::{Paper, Tape, TypingError};

use crate::*;

const COMMANDS: u32 = 0x200;
const BUFFER: u32 = 0x300;
const LONG: Time = Time::from_ms(200);

fn command(order: u32, byte: u32, flags: u32, count: u32) -> [u32; 2] {
    [order << 24 | (BUFFER * 4 + byte), flags << 24 | count]
}

impl Computer {
    /// Carries out one instruction, and waits.
    fn perform(&mut self, instruction: u32) -> &mut Self {
        self.store(ORIGIN, &[0x2200_0000 | (COMMANDS / 2), instruction, WAIT]);
        self.sigma.start(self.now, ORIGIN);
        self.steps(4)
    }

    fn start_io(&mut self, device: u32, commands: &[[u32; 2]]) -> &mut Self {
        assert_eq!(self.store(COMMANDS, commands.as_flattened()).perform(0x4C00_0000 | device).cc() & 0xC, 0);
        self.run(LONG)
    }

    /// CC1 and CC2, and the status word, of a TIO, TDV, HIO or AIO.
    fn ask(&mut self, code: u32, device: u32) -> (u64, u32) {
        (self.perform(code << 24 | 0x30_0000 | device).cc() >> 2, self.sigma.registers()[3])
    }

    fn paper(&self) -> String {
        self.sigma.paper().map(Paper::text).unwrap_or_default()
    }

    fn buffer(&self) -> [u32; 2] {
        [0, 1].map(|offset| self.memory[BUFFER as usize + offset])
    }
}

const TIO: u32 = 0x4D;
const TDV: u32 = 0x4E;
const HIO: u32 = 0x4F;
const AIO: u32 = 0x6E;

#[test]
fn the_typewriter_prints_through_data_and_command_chains() {
    let mut computer = Computer::with(&[]);
    // HI, a tab, 5, Return, !
    computer.store(BUFFER, &[0xC8C9_05F5, 0x155A_0000]);
    let transfer_in_channel = [0x0800_0000 | (COMMANDS / 2 + 3), 0];
    computer.start_io(
        1,
        &[command(5, 0, 0x80, 2), transfer_in_channel, [0; 2], command(0, 2, 0x20, 3), command(5, 5, 0x10, 1)],
    );
    assert_eq!(computer.paper(), "HI      5\n!");
    assert_eq!(
        [computer.ask(TIO, 1), computer.ask(AIO, 0), computer.ask(TIO, 1)],
        [(1, 0x9000_0000), (0, 0x0010_0001), (0, 0x1000_0000)]
    );
}

#[test]
fn keys_wait_for_a_read_and_a_read_for_keys() {
    let mut computer = Computer::with(&[]);
    computer.sigma.type_text(computer.now, "a").unwrap();
    computer.start_io(1, &[command(0x86, 0, 0, 8)]);
    assert_eq!((computer.ask(TIO, 1), computer.sigma.due()), ((1, 0x7600_0007), Time::NEVER));
    computer.sigma.type_text(computer.now, "1\r\nb\n").unwrap();
    assert_eq!(
        (computer.run(LONG).buffer(), computer.paper(), computer.sigma.unread()),
        ([0xC1F1_1500, 0], "A1\n".into(), 2)
    );
    // Without the order's first bit, Return is a character like any other.
    assert_eq!(computer.start_io(1, &[command(0x0E, 4, 0, 3)]).buffer()[1], 0xC215_0000);
    assert_eq!([computer.ask(HIO, 1).0, computer.ask(TIO, 1).0], [1, 0]);
}

#[test]
fn text_that_cannot_be_typed_is_refused_whole() {
    let mut sigma = Sigma5::default();
    assert_eq!(sigma.type_text(Time::ZERO, "a{"), Err(TypingError::NoKey('{')));
    assert_eq!(sigma.type_text(Time::ZERO, &"a".repeat(4097)), Err(TypingError::TooMany));
    assert_eq!(sigma.unread(), 0);
}

#[test]
fn paper_keeps_its_end() {
    let mut computer = Computer::with(&[]);
    computer.store(BUFFER, &[0xF0F1_F2F3]).start_io(1, &[command(5, 0, 0x20, 4), [0x0800_0000 | (COMMANDS / 2), 0]]);
    let paper = computer.run(Time::SECOND * 100).sigma.paper().unwrap();
    assert!(paper.printed() > 100_000 && (Paper::KEPT..Paper::KEPT + 1024).contains(&paper.text().len()));
    assert!(paper.text().starts_with("01230123"));
}

#[test]
fn a_wrong_command_halts_the_subchannel() {
    let mut computer = Computer::with(&[]);
    computer.start_io(1, &[[0x0800_0000 | (COMMANDS / 2), 0]]);
    assert_eq!(computer.ask(TIO, 1), (0, 0x1806_0000));
    computer.start_io(1, &[command(5, 0x7_0000, 0x04, 1)]);
    assert_eq!([computer.ask(AIO, 0), computer.ask(TIO, 1)], [(1, 0x0008_0001), (0, 0x1812_0001)]);
}

#[test]
fn the_printer_spaces_and_prints_lines() {
    let mut computer = Computer::with(&[]);
    computer.store(BUFFER, &[0xC2D6_D240]).start_io(2, &[command(5, 0, 0x20, 4), command(0x41, 1, 0, 1)]);
    assert_eq!((computer.sigma.printout().text(), computer.ask(AIO, 0)), ("\n\nOK\nO\n".into(), (0, 2)));
    assert_eq!(computer.start_io(2, &[command(1, 0, 0, 140)]).ask(TIO, 2), (0, 0x1080_0008));
}

fn booted() -> Computer {
    // LI,5 7 and WAIT, at X'2A'.
    let tape = tap(&[&[0x22, 0x50, 0, 7, 0x2E, 0, 0, 0], &[1, 2, 3, 4, 5], &[], &[6, 7]]);
    let mut computer = Computer::with(&[]);
    computer.sigma.boot(computer.now, Tape::read(&tape).unwrap(), &mut computer.memory[..]);
    computer.run(LONG);
    computer
}

#[test]
fn load_runs_the_first_record() {
    let computer = booted();
    assert_eq!((computer.sigma.registers()[5], computer.sigma.next_address(), computer.memory[0x25]), (7, 0x2C, 0x80));
}

#[test]
fn the_tape_is_read_both_ways_and_says_when_the_count_is_wrong() {
    let mut computer = booted();
    assert_eq!(computer.start_io(0x80, &[command(2, 0, 0, 7)]).buffer(), [0x0102_0304, 0x0500_0000]);
    assert_eq!(computer.ask(TIO, 0x80), (0, 0x1080_0002));
    assert_eq!(computer.start_io(0x80, &[command(0x0C, 7, 0, 5)]).buffer(), [0x0102_0301, 0x0203_0405]);
    assert_eq!(computer.ask(TIO, 0x80), (0, 0x1000_0000));
    // Halt on error ends the chain, and the rest of the record has gone by.
    assert_eq!(
        computer.start_io(0x80, &[command(2, 0, 0x28, 1), command(0x33, 0, 0, 0)]).ask(TIO, 0x80),
        (0, 0x1882_0000)
    );
    assert_eq!(computer.start_io(0x80, &[command(2, 0, 0, 1)]).ask(TDV, 0x80).1 >> 24, 0x10);
}

#[test]
fn the_tape_is_spaced_and_rewound_but_not_written() {
    let mut computer = booted();
    assert_eq!(computer.start_io(0x80, &[command(0x53, 0, 0x20, 0), command(2, 0, 0, 2)]).buffer()[0], 0x0607_0000);
    let mut status_after = |order| computer.start_io(0x80, &[command(order, 0, 0, 1)]).ask(TDV, 0x80).1 >> 24;
    assert_eq!([0x43, 0x5B, 0x4B, 0x4B, 0x43, 0x01, 0x33].map(&mut status_after), [0x12, 0x10, 0, 4, 0, 0x20, 4]);
    assert_eq!(computer.start_io(0x80, &[command(0x13, 0, 0, 0)]).ask(AIO, 0), (0, 0x80));
    assert_eq!(computer.start_io(0x80, &[command(0x23, 0, 0, 0)]).ask(TIO, 0x80), (1, 0x3000_0000));
}
