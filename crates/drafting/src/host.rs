//! The program as a machine's host.

use beam::Time;
use machine::{Cdc270Channel, HostPanel, HostProgram, Machine, Message, Methods, Revision, SetWork, Work};

use crate::executive::Console;
use crate::keyboard::Keys;
use crate::state::DraftingPanel;
use crate::{Format, Open, Program, json, keyboard, methods};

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

    fn work_at(&self, console: u8, _machine: &Machine) -> Option<Work> {
        Some(Work::new(self.console(console).station.sheet(), |sheet| sheet.document().write(Format::Json).0))
    }

    fn take_up(&mut self, console: u8, work: &SetWork) -> Result<(), machine::Error> {
        let document = json::read(&work.text)?;
        let console = self.console_mut(console);
        console.station_mut().open(document);
        if work.afresh {
            console.station.begin_with_kept_work();
        }
        console.note_changes();
        Ok(())
    }

    fn setting(&self) -> Vec<Message> {
        let setting =
            |it: &Console| methods::setting(&it.station).into_iter().map(|input| input.at(it.number)).collect();
        self.consoles.iter().flat_map::<Vec<_>, _>(setting).collect()
    }

    fn work(&self) -> Vec<Message> {
        let open = |console: &Console| Open::text("kept work", console.station.document().write(Format::Json).0);
        let changed = self.consoles.iter().filter(|console| console.changed_at.is_some());
        changed.map(|console| Message::new(open(console)).at(console.number)).collect()
    }

    fn bytes_taken(&self) -> u64 {
        self.consoles.iter().map(|console| console.bytes_taken).sum()
    }

    fn behave_as(&mut self, revision: Revision) {
        self.consoles.iter_mut().for_each(|console| console.station.revision = revision);
    }
}
