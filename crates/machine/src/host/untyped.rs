//! Host programs that declare neither their channel nor their methods, and speak JSON.

use beam::Time;
use dyn_clone::DynClone;
use serde::Serialize;
use serde_json::{Map, Value};

use super::{Attached, HostProgram};
use crate::routes::Routes;
use crate::{Call, Channel, Data, Error, Interface, Kind, Machine, Message, Reply};

/// A program on the host computer that takes any machine's channel, and finds its methods by name.
///
/// A new program should be a [`HostProgram`], whose rules hold here too. Every one of those is also a `Host`.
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

impl<P: HostProgram> Host for P {
    fn service(&mut self, interface: Interface<'_>) -> Time {
        P::Channel::of(interface).map_or(Time::NEVER, |channel| HostProgram::service(self, channel))
    }

    fn query(&self, call: &Call) -> Result<Value, Error> {
        let routes = P::methods().routes;
        routes.query(self, call.console(), &read(&routes, Kind::Query, call)?).map(to_json)
    }

    fn call(&mut self, call: &Call) -> Result<Value, Error> {
        let routes = P::methods().routes;
        Ok(match routes.apply(self, call.console(), &read(&routes, Kind::Input, call)?)? {
            Reply::Now(result) | Reply::At(_, result) => to_json(result),
            Reply::Later(_) => Value::Null,
        })
    }

    fn panel(&self, console: u8) -> Value {
        to_json(HostProgram::panel(self, console))
    }

    fn work(&self) -> Vec<(String, Value)> {
        HostProgram::work(self).into_iter().map(|message| (message.method().to_owned(), to_json(message))).collect()
    }
}

fn read(routes: &Routes, kind: Kind, call: &Call) -> Result<Message, Error> {
    routes.signature(call.method()).filter(|signature| signature.kind == kind).ok_or_else(|| call.unknown())?.read(call)
}

pub(crate) fn to_json(value: impl Serialize) -> Value {
    serde_json::to_value(value).unwrap_or_default()
}

#[derive(Clone)]
pub(crate) struct Untyped(pub Box<dyn Host>);

/// The parameters of a method that no table has, but for `console`.
#[derive(Serialize)]
struct Undeclared {
    #[serde(flatten)]
    params: Map<String, Value>,
    /// A query's, since only answering it shows that it is one.
    #[serde(skip)]
    answer: Option<Value>,
}

impl Attached for Untyped {
    fn service(&mut self, interface: Interface<'_>) -> Time {
        self.0.service(interface)
    }

    fn routes(&self) -> Option<&Routes> {
        None
    }

    fn read_undeclared(&self, call: &Call) -> Result<Message, Error> {
        let (kind, answer) = match self.0.query(call) {
            Err(error) if error.is_unknown_method() => (Kind::Input, None),
            answer => (Kind::Query, Some(answer?)),
        };
        let mut params: Map<String, Value> = call.parse()?;
        params.remove("console");
        let (method, params) = (call.method().to_owned().into(), Data::new(Undeclared { params, answer }));
        Ok(Message { method, kind, console: call.named_console(), params })
    }

    fn query(&self, console: u8, message: &Message) -> Result<Data, Error> {
        match message.params.get() {
            Some(Undeclared { answer: Some(answer), .. }) => Ok(answer.clone()),
            _ => self.0.query(&Call::new(message.method(), &to_json(message), console)),
        }
        .map(Data::new)
    }

    fn apply(&mut self, console: u8, message: &Message) -> Result<Reply, Error> {
        Ok(Reply::Now(Data::new(self.0.call(&Call::new(message.method(), &to_json(message), console))?)))
    }

    fn panel(&self, console: u8) -> Option<Data> {
        Some(Data::new(self.0.panel(console)))
    }

    fn setting(&self, machine: &Machine) -> Result<Vec<Message>, Error> {
        self.0.work().iter().map(|(method, params)| machine.read(&machine.address(method, params)?)).collect()
    }
}
