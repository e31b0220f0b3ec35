//! The server's machines, by name: the command line's, each exhibit from its first visit on, and those of dropped files.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Result, anyhow};
use link::{Clock, Options};

use super::runner::{Duties, Runner};
use crate::load::Program;

/// The name of the command line's machine.
pub(super) const MAIN: &str = "main";
const MOST_OPENED: usize = 8;

pub(super) struct Hall {
    /// In a kiosk, how long a machine is left alone before it starts again.
    idle: Option<Duration>,
    machines: Mutex<Machines>,
}

#[derive(Default)]
struct Machines {
    named: HashMap<String, Arc<Runner>>,
    /// The names of dropped files' machines, oldest first.
    opened: Vec<String>,
    ever_opened: u64,
}

impl Hall {
    pub(super) fn new(idle: Option<Duration>) -> Self {
        Self { idle, machines: Mutex::default() }
    }

    pub(super) fn is_kiosk(&self) -> bool {
        self.idle.is_some()
    }

    fn machines(&self) -> MutexGuard<'_, Machines> {
        self.machines.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// If it is an exhibit, the gallery leads to this machine and not to a second one.
    pub(super) fn start_main(&self, program: Program, duties: Duties) -> Result<Arc<Runner>> {
        let names = [Some(MAIN), program.exhibit];
        let runner = Runner::start(program, duties)?;
        self.machines().named.extend(names.into_iter().flatten().map(|name| (name.to_owned(), runner.clone())));
        Ok(runner)
    }

    pub(super) fn find(&self, name: &str) -> Result<Arc<Runner>> {
        let mut machines = self.machines();
        let exhibit = exhibits::find(name);
        let name = exhibit.map_or(name, |exhibit| exhibit.name);
        if let Some(runner) = machines.named.get(name).filter(|runner| runner.is_alive()) {
            return Ok(runner.clone());
        }
        let exhibit = exhibit.ok_or_else(|| anyhow!("There is no such machine."))?;
        let runner = self.start(Program::exhibit(exhibit, &Options::default(), Clock::Real)?)?;
        machines.named.insert(name.to_owned(), runner.clone());
        Ok(runner)
    }

    /// Runs a dropped file, if need be in place of the oldest that nobody is at. Returns the machine's name.
    pub(super) fn open(&self, program: Program) -> Result<String> {
        let mut machines = self.machines();
        if machines.opened.len() == MOST_OPENED {
            let unused =
                machines.opened.iter().position(|name| !machines.named[name].is_in_use()).ok_or_else(|| {
                    anyhow!("{MOST_OPENED} files are running, which is the limit. Close the page of one of them.")
                })?;
            let name = machines.opened.remove(unused);
            machines.named.remove(&name);
        }
        let runner = self.start(program)?;
        machines.ever_opened += 1;
        let name = format!("file-{}", machines.ever_opened);
        machines.named.insert(name.clone(), runner);
        machines.opened.push(name.clone());
        Ok(name)
    }

    fn start(&self, program: Program) -> Result<Arc<Runner>> {
        Runner::start(program, Duties { idle: self.idle, record: None })
    }

    /// Stops every machine, once it has written what it has to.
    pub(super) fn close(&self) -> Result<()> {
        let outcomes: Vec<_> = self.machines().named.values().map(|runner| runner.stop()).collect();
        outcomes.into_iter().collect()
    }
}
