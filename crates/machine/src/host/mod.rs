//! Programs on the host computer.

mod panel;
mod untyped;

use std::sync::Arc;

use beam::Time;
use dyn_clone::DynClone;

pub use self::panel::{Chord, HostPanel, Legend, Repeat};
pub use self::untyped::Host;
pub(crate) use self::untyped::{Untyped, to_json};
use crate::routes::Routes;
use crate::{Call, Channel, Data, Error, Interface, Machine, Message, Methods, Reply};

/// A program on the host computer. [`Machine::start_program`] starts one.
///
/// It is cloned ten times in an emulated second for the debugger, so it shares anything large through `Arc`. It must be
/// deterministic. A restart resets the device and starts a copy of the program as it first was, so the first `service`
/// sets the device up, and assumes neither that the time is zero nor that the device's memory is empty.
pub trait HostProgram: Clone + Send + Sync + 'static {
    /// The channel that it needs, such as [`Ibm2250Channel`](crate::Ibm2250Channel).
    type Channel: Channel;

    /// Does what is due, and returns when it next wants to be called.
    fn service(&mut self, channel: <Self::Channel as Channel>::Access<'_>) -> Time;

    /// Its own link methods.
    fn methods() -> Methods<Self> {
        Methods::new()
    }

    /// What the page shows beside one console. It is asked for often.
    fn panel(&self, _console: u8) -> Option<HostPanel> {
        None
    }

    /// The inputs that give a new copy of this program its users' work.
    fn work(&self) -> Vec<Message> {
        Vec::new()
    }

    /// How its users' work is kept from one run to the next, if it is.
    fn keeping(&self) -> Option<&dyn Keeping> {
        None
    }
}

/// A host program's work as a JSON document for each console.
pub trait Keeping {
    /// When the console's work last changed; `None` if it is as it began.
    fn changed_at(&self, console: u8) -> Option<Time>;

    /// The console's work.
    fn save(&self, console: u8) -> String;

    /// The input that gives the console what [`Self::save`] once gave.
    fn restore(&self, console: u8, text: String) -> Message;
}

/// Either kind of host program, as a machine holds it.
pub(crate) trait Attached: DynClone + Send + Sync {
    fn service(&mut self, interface: Interface<'_>) -> Time;

    /// The methods that it declares.
    fn routes(&self) -> Option<&Routes>;

    /// Makes a message of a call that no table has.
    fn read_undeclared(&self, call: &Call) -> Result<Message, Error> {
        Err(call.unknown())
    }

    fn query(&self, console: u8, message: &Message) -> Result<Data, Error>;

    fn apply(&mut self, console: u8, message: &Message) -> Result<Reply, Error>;

    fn panel(&self, console: u8) -> Option<Data>;

    fn work(&self, machine: &Machine) -> Result<Vec<Message>, Error>;

    fn keeping(&self) -> Option<&dyn Keeping> {
        None
    }
}

dyn_clone::clone_trait_object!(Attached);

#[derive(Clone)]
pub(crate) struct Typed<P> {
    program: P,
    routes: Arc<Routes>,
}

impl<P: HostProgram> Typed<P> {
    pub(crate) fn new(program: P) -> Self {
        Self { program, routes: Arc::new(P::methods().routes) }
    }
}

impl<P: HostProgram> Attached for Typed<P> {
    fn service(&mut self, interface: Interface<'_>) -> Time {
        Host::service(&mut self.program, interface)
    }

    fn routes(&self) -> Option<&Routes> {
        Some(&self.routes)
    }

    fn query(&self, console: u8, message: &Message) -> Result<Data, Error> {
        self.routes.query(&self.program, console, message)
    }

    fn apply(&mut self, console: u8, message: &Message) -> Result<Reply, Error> {
        self.routes.apply(&mut self.program, console, message)
    }

    fn panel(&self, console: u8) -> Option<Data> {
        HostProgram::panel(&self.program, console).map(Data::new)
    }

    fn work(&self, _machine: &Machine) -> Result<Vec<Message>, Error> {
        Ok(HostProgram::work(&self.program))
    }

    fn keeping(&self) -> Option<&dyn Keeping> {
        self.program.keeping()
    }
}
