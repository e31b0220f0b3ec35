//! The Sigma 5 against its instructions' definitions. Programs are written as words, so that no assembler is trusted.

mod devices;
mod instructions;
mod interrupts;
mod properties;
mod tapes;

use beam::Time;
use sigma::{INSTRUCTION_TIME, Sigma5};

const WAIT: u32 = 0x2E00_0000;
const ORIGIN: u32 = 0x100;

/// A computer of 4,096 words.
#[derive(Clone, Debug, PartialEq)]
struct Computer {
    sigma: Sigma5,
    memory: Vec<u32>,
    now: Time,
}

impl Computer {
    /// About to run `program`.
    fn with(program: &[u32]) -> Self {
        let mut computer = Self { sigma: Sigma5::default(), memory: vec![0; 0x1000], now: Time::TICK };
        computer.store(ORIGIN, program).sigma.start(Time::ZERO, ORIGIN);
        computer
    }

    fn store(&mut self, address: u32, words: &[u32]) -> &mut Self {
        self.memory[address as usize..][..words.len()].copy_from_slice(words);
        self
    }

    fn run(&mut self, time: Time) -> &mut Self {
        self.now += time;
        while self.sigma.due() < self.now {
            self.sigma.run_until(self.now, &mut self.memory[..]);
        }
        self
    }

    fn steps(&mut self, count: u64) -> &mut Self {
        self.run(INSTRUCTION_TIME * count)
    }

    fn cc(&self) -> u64 {
        self.sigma.psd() >> 60
    }
}

/// A file in SIMH's format. An empty record is a tape mark.
fn tap(records: &[&[u8]]) -> Vec<u8> {
    let written = |record: &&[u8]| {
        let length = (record.len() as u32).to_le_bytes();
        if record.is_empty() {
            length.to_vec()
        } else {
            [&length[..], record, &[0][..record.len() % 2], &length].concat()
        }
    };
    records.iter().flat_map(written).collect()
}
