//! The channel that clients and host programs share, which logs all but the polling of status.

use beam::Time;
use cdc270::{Channel, Con, Input, Mode, Sel};

use super::{Digigraphic, describe};

impl Digigraphic {
    fn note(&mut self, console: Option<u8>, text: String, reply: bool) {
        self.journal.note(self.system.now(), console, if reply { text } else { format!("{text}: rejected") });
    }

    fn selected_console(&self) -> Option<u8> {
        if let Some(Sel::Console { console, .. }) = self.selected { Some(console) } else { None }
    }

    fn reads_status(&self) -> bool {
        matches!(self.selected, Some(Sel::Console { mode: Mode::WordOrHold | Mode::MapOrReturn, .. }))
    }
}

impl Channel for Digigraphic {
    fn now(&self) -> Time {
        self.system.now()
    }

    fn con(&mut self, code: u16) -> bool {
        let reply = self.system.con(code);
        let (console, acts) = match Con::decode(code) {
            Some(Con::Console { console, band, .. }) => (Some(console), band.is_some()),
            Some(Con::Controller { clear_logic, clear_maintenance, .. }) => (None, clear_logic || clear_maintenance),
            None => (None, true),
        };
        if acts || !reply {
            self.note(console, describe::con(code), reply);
        }
        reply
    }

    fn sel(&mut self, code: u16) -> bool {
        let (reply, sel) = (self.system.sel(code), Sel::decode(code));
        if reply {
            self.selected = Some(sel);
        }
        // One that only directs the next transfer is logged with that.
        match sel {
            Sel::Console { console, mode, .. } if reply && sel == Sel::console(console, mode) => {}
            Sel::Console { console, .. } => self.note(Some(console), describe::sel(code), reply),
            Sel::Controller { .. } => self.note(None, describe::sel(code), reply),
        }
        self.catch_up();
        reply
    }

    fn copy(&mut self) -> u16 {
        self.system.copy()
    }

    fn outw(&mut self, words: &[u32]) -> bool {
        let reply = self.system.outw(words);
        self.note(self.selected_console(), describe::outw(words.len(), self.selected), reply);
        reply
    }

    fn inpw(&mut self, count: usize) -> bool {
        let reply = self.system.inpw(count);
        if !reply || !self.reads_status() {
            self.note(self.selected_console(), describe::inpw(count, self.selected), reply);
        }
        reply
    }

    fn busy(&self) -> bool {
        self.system.busy()
    }

    fn free_at(&self) -> Time {
        self.system.free_at()
    }

    fn take_input(&mut self) -> Option<Input> {
        let input = self.system.take_input()?;
        if let Some(console) = self.selected_console().filter(|_| !self.reads_status()) {
            self.note(Some(console), describe::id_record(&input), true);
        }
        Some(input)
    }

    fn clear(&mut self) {
        if self.system.busy() {
            self.note(None, "Clear the channel".into(), true);
        }
        self.system.clear();
        self.catch_up();
    }

    fn interrupt(&self) -> bool {
        self.system.interrupt()
    }
}
