//! The programs in the gallery. Each is a display list, a host program that uses only what a real host had, or both.

mod cdc270;
mod demonstration;
mod drafting;
mod editor;
mod history;
mod ibm2250;
mod ta22;
mod work_file;
mod xds7580;

use machine::{Device, Error, Machine, Options};

pub use self::demonstration::{Demonstration, Step};
pub use self::editor::{Document, Editor};
pub use self::work_file::maker_of;

/// Something to see and try on one of the systems.
#[derive(Debug)]
#[non_exhaustive]
pub struct Exhibit {
    /// What the command line and the page's URL call it.
    pub name: &'static str,
    /// The system that it runs on.
    pub device: Device,
    /// Its heading in the gallery.
    pub title: &'static str,
    /// A sentence or two on what to try.
    pub hint: &'static str,
    /// The same for a visitor who has only the drawn keys, if it differs.
    pub touch_hint: Option<&'static str>,
    /// A sentence more for someone who has the debugger.
    pub debugger_hint: Option<&'static str>,
    /// How many consoles it needs.
    pub consoles: u32,
    /// Loads a blank machine.
    install: fn(&mut Machine) -> Result<(), Error>,
    demonstrate: Option<fn(&mut Demonstration)>,
}

impl Exhibit {
    /// What an exhibit has unless it says otherwise.
    const PLAIN: Self = Self {
        name: "",
        device: Device::Ibm2250,
        title: "",
        hint: "",
        touch_hint: None,
        debugger_hint: None,
        consoles: 1,
        install: |_| Ok(()),
        demonstrate: None,
    };

    /// Inputs that show a new machine of it in use, if there is anything to do at it.
    pub fn demonstration(&self) -> Option<Demonstration> {
        self.demonstrate.map(Demonstration::of)
    }

    /// A new machine that runs it.
    pub fn machine(&self, options: &Options) -> Result<Machine, Error> {
        if options.consoles.is_some_and(|consoles| consoles < self.consoles) {
            return Err(Error::invalid(format!("{} needs {} consoles", self.name, self.consoles)));
        }
        let mut machine = Machine::new(self.device, &options.or(&Options::with_consoles(self.consoles)))?;
        machine.name_exhibit(self.name);
        (self.install)(&mut machine)?;
        Ok(machine)
    }
}

/// Each module's exhibits. A system's first is the one that the gallery shows live.
const COLLECTIONS: &[&[Exhibit]] =
    &[ibm2250::EXHIBITS, drafting::EXHIBITS, cdc270::EXHIBITS, xds7580::EXHIBITS, ta22::EXHIBITS];

/// Every exhibit, in the gallery's order.
pub fn all() -> impl Iterator<Item = &'static Exhibit> {
    COLLECTIONS.iter().copied().flatten()
}

/// The exhibits that edit files of their own.
pub fn editors() -> impl Iterator<Item = &'static Editor> {
    [&drafting::EDITOR].into_iter()
}

/// The exhibit with this name, in any letter case.
pub fn find(name: &str) -> Option<&'static Exhibit> {
    all().find(|exhibit| exhibit.name.eq_ignore_ascii_case(name))
}
