//! The program as a machine's host.

use beam::Time;
use machine::{Cdc270Channel, HostPanel, HostProgram, Keeping, Message, Methods};

use crate::executive::Console;
use crate::keyboard::Keys;
use crate::state::DraftingPanel;
use crate::{Format, Open, Program, keyboard, methods};

impl Program {
    fn index(&self, console: u8) -> usize {
        self.consoles.iter().position(|own| own.number == console).unwrap_or(0)
    }

    pub(crate) fn console(&self, number: u8) -> &Console {
        &self.consoles[self.index(number)]
    }

    pub(crate) fn console_mut(&mut self, number: u8) -> &mut Console {
        &mut self.consoles[self.index(number)]
    }
}

impl HostProgram for Program {
    type Channel = Cdc270Channel;

    fn service(&mut self, channel: &mut dyn cdc270::Channel) -> Time {
        self.run(channel)
    }

    fn methods() -> Methods<Self> {
        methods::all()
    }

    fn panel(&self, console: u8) -> Option<HostPanel> {
        let station = &self.console(console).station;
        Some(keyboard::LEGENDS.clone().with_lit(Keys::lit(station)).with_own("drafting", DraftingPanel::of(station)))
    }

    fn work(&self) -> Vec<Message> {
        let changed = self.consoles.iter().filter(|console| console.changed_at.is_some());
        changed.map(|console| self.restore(console.number, self.save(console.number))).collect()
    }

    fn keeping(&self) -> Option<&dyn Keeping> {
        Some(self)
    }
}

impl Keeping for Program {
    fn changed_at(&self, console: u8) -> Option<Time> {
        self.console(console).changed_at
    }

    fn save(&self, console: u8) -> String {
        self.console(console).station.document().write(Format::Json).0
    }

    fn restore(&self, console: u8, text: String) -> Message {
        // A recording holds this input, and must not hold the name of the place where the work was kept.
        Message::new(Open::text("kept work", text)).at(console)
    }
}
