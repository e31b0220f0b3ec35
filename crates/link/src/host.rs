use beam::Time;
use dyn_clone::DynClone;
use serde_json::Value;

use crate::{Call, Error};

/// All that a host program can touch: what the real host computer had.
#[non_exhaustive]
pub enum Interface<'a> {
    /// A System/360 channel.
    Ibm2250(&'a mut dyn ibm2250::Channel),
    /// A 3200's 3207 channel.
    Cdc270(&'a mut dyn cdc270::Channel),
    /// A Sigma's memory, direct I/O and interrupt levels.
    Xds7580(&'a mut dyn xds7580::Channel),
    /// A TA 22's user areas, display commands and keyboard.
    Ta22(&'a mut dyn ta22::Channel),
}

/// A program on the host computer.
///
/// It is cloned ten times in an emulated second for the debugger, so it shares anything large through `Arc`. It must be
/// deterministic. A restart resets the device and starts a copy of the program as it was attached, so the first
/// `service` sets the device up, and assumes neither that the time is zero nor that the device's memory is empty.
pub trait Host: DynClone + Send + Sync {
    /// Does what is due, and returns when it next wants to be called.
    fn service(&mut self, interface: Interface<'_>) -> Time;

    /// Answers a link method of its own that changes nothing.
    fn query(&self, call: &Call) -> Result<Value, Error> {
        Err(call.unknown())
    }

    /// Carries out a link method of its own. These calls are recorded. One that fails must change nothing.
    fn call(&mut self, call: &Call) -> Result<Value, Error> {
        Err(call.unknown())
    }

    /// What the page shows beside one console, such as `{"legends": {"PF4": {"label": "Erase"}}}`. It is asked for often.
    fn panel(&self, _console: u8) -> Value {
        Value::Null
    }

    /// The calls, as method and parameters, that give a new copy of this program its users' work.
    fn work(&self) -> Vec<(String, Value)> {
        Vec::new()
    }
}

dyn_clone::clone_trait_object!(Host);
