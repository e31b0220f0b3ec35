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
use crate::{Call, Channel, Data, Error, Interface, Machine, Message, Methods, Reply, Revision, SetWork, Work};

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

    /// What the user has made at one console, as its tube shows it; `None` if nothing can be made there. It is asked for
    /// ten times a second. With this and [`Self::take_up`], the work is saved, kept, recorded and guarded from the debugger.
    fn work_at(&self, _console: u8, _machine: &Machine) -> Option<Work> {
        None
    }

    /// Gives a console the text of what [`Self::work_at`] once gave. If that fails, nothing has changed.
    fn take_up(&mut self, _console: u8, _work: &SetWork) -> Result<(), Error> {
        Err(Error::no_work())
    }

    /// The inputs that a new copy of this program needs before it takes up this one's work.
    fn setting(&self) -> Vec<Message> {
        Vec::new()
    }

    /// For a program that is attached as a [`Host`]: the inputs that give a new copy its users' work.
    fn work(&self) -> Vec<Message> {
        Vec::new()
    }

    /// For a program whose work can be large: the memory that all changes so far have taken. The debugger's copies hold
    /// on to that, and so are given up by this count.
    fn bytes_taken(&self) -> u64 {
        0
    }

    /// Called before an old recording is played.
    fn behave_as(&mut self, _revision: Revision) {}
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

    /// What a new copy needs beside [`Self::work_at`].
    fn setting(&self, machine: &Machine) -> Result<Vec<Message>, Error>;

    fn work_at(&self, _console: u8, _machine: &Machine) -> Option<Work> {
        None
    }

    fn take_up(&mut self, _console: u8, _work: &SetWork) -> Result<(), Error> {
        Err(Error::no_work())
    }

    fn bytes_taken(&self) -> u64 {
        0
    }

    fn behave_as(&mut self, _revision: Revision) {}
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

    fn setting(&self, _machine: &Machine) -> Result<Vec<Message>, Error> {
        Ok(self.program.setting())
    }

    fn work_at(&self, console: u8, machine: &Machine) -> Option<Work> {
        self.program.work_at(console, machine)
    }

    fn take_up(&mut self, console: u8, work: &SetWork) -> Result<(), Error> {
        self.program.take_up(console, work)
    }

    fn bytes_taken(&self) -> u64 {
        self.program.bytes_taken()
    }

    fn behave_as(&mut self, revision: Revision) {
        self.program.behave_as(revision);
    }
}
