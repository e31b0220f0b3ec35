//! The line printer.

use beam::Time;

use super::{Paper, Progress, Transfer};
use crate::{Bus, ebcdic};

const PRINT: u8 = 0x01;
const FORMAT: u8 = 0x03;
const FORMAT_AND_PRINT: u8 = 0x05;
/// In any of those: interrupt when the data has been taken.
const INTERRUPT: u8 = 0x40;

const COLUMNS: usize = 132;
const LINE_TIME: Time = Time::from_ms(5);

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Printer {
    pub paper: Paper,
}

impl Printer {
    /// Assumed: the paper has no pages, so a skip to any channel leaves one blank line, and no line is printed over.
    pub(super) fn work<B: Bus + ?Sized>(&mut self, transfer: &mut Transfer<B>) -> Progress {
        let order = transfer.order() & !INTERRUPT;
        if !matches!(order, PRINT | FORMAT | FORMAT_AND_PRINT) {
            return Progress::UnusualEnd;
        }
        if transfer.begins() {
            return Progress::After(LINE_TIME);
        }
        if order != PRINT {
            let lines = match transfer.take() {
                Some(code @ 0xC0..=0xCF) => code & 0xF,
                Some(0xF0..=0xF7) => 1,
                _ => 0,
            };
            (0..lines).for_each(|_| self.paper.print('\n'));
        }
        if order != FORMAT {
            let line: String = std::iter::from_fn(|| transfer.take()).take(COLUMNS).map(ebcdic::graphic).collect();
            line.trim_end().chars().chain(['\n']).for_each(|character| self.paper.print(character));
        }
        if !transfer.is_exhausted() {
            transfer.report_incorrect_length();
        }
        if transfer.order() & INTERRUPT != 0 {
            transfer.interrupt();
        }
        Progress::ChannelEnd
    }
}
