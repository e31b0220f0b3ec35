//! What a front end lends a machine for its users' work.

use std::time::Duration;

use machine::Work;

/// A place for one machine's work, where no other machine writes. An error is its cause, in words for the user.
pub trait Storage {
    /// What was kept as `file`, if anything was.
    fn read(&mut self, file: &str) -> Result<Option<Vec<u8>>, String>;

    /// Replaces `file` whole, or else leaves it alone; what it held becomes `previous`. It may do so in the background,
    /// and then writes files in the order of their names. Returns how long to leave the storage alone.
    fn write(&mut self, file: &str, previous: Option<&str>, work: Work) -> Result<Duration, String>;

    /// Sees to it that `file`, which cannot be read, is never written over. Returns what it is called now.
    fn set_aside(&mut self, file: &str) -> String;

    /// What to call `file` when telling the user.
    fn locate(&self, file: &str) -> String;

    /// What the user should know of the place, at the start.
    fn remarks(&self) -> Vec<String> {
        Vec::new()
    }

    /// For storage that writes in the background: fails from when a write has failed until one has succeeded.
    fn check(&mut self) -> Result<(), String> {
        Ok(())
    }

    /// Waits for what is being written, if it can.
    fn flush(&mut self) {}
}

/// For a front end that keeps nothing.
#[derive(Debug)]
pub enum NoStorage {}

impl Storage for NoStorage {
    fn read(&mut self, _file: &str) -> Result<Option<Vec<u8>>, String> {
        match *self {}
    }

    fn write(&mut self, _file: &str, _previous: Option<&str>, _work: Work) -> Result<Duration, String> {
        match *self {}
    }

    fn set_aside(&mut self, _file: &str) -> String {
        match *self {}
    }

    fn locate(&self, _file: &str) -> String {
        match *self {}
    }
}
