//! Methods and messages. All that is done with a message follows from its method's declaration.

use std::borrow::Cow;

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Call, Data, Error, Schemas};

/// What a method does, which decides who answers it and whether it is recorded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// It changes nothing, and is answered at once.
    Query,
    /// It changes the machine, and so goes into its history and its recordings.
    Input,
    /// It looks into the machine's past or future, or moves its clock.
    Debugger,
    /// It concerns the connection or the session, and not the machine.
    Session,
}

/// Who may call a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Callers {
    /// A kiosk's visitors too.
    Anyone,
    /// Programs, and people who are not at a kiosk.
    NoVisitors,
}

/// A link method, by the type of its parameters. [`methods!`](crate::methods) declares one.
pub trait Method: Serialize + DeserializeOwned + JsonSchema + Send + Sync + 'static {
    /// Its name on the link.
    const NAME: &'static str;
    /// What it does.
    const KIND: Kind;
    /// Who may call it.
    const CALLERS: Callers;
    /// What it answers.
    type Result: Serialize + JsonSchema + Send + Sync + 'static;
}

/// Declares link methods, each as `"name": Parameters => Result, Kind, Callers;`.
///
/// The parameters leave out `console`, which every method takes. An input's must read back as they were written, since
/// that is how a recording holds them.
#[macro_export]
macro_rules! methods {
    ($($name:literal: $params:ty => $result:ty, $kind:ident, $callers:ident;)*) => {$(
        impl $crate::Method for $params {
            const NAME: &'static str = $name;
            const KIND: $crate::Kind = $crate::Kind::$kind;
            const CALLERS: $crate::Callers = $crate::Callers::$callers;
            type Result = $result;
        }
    )*};
}

/// A [`Method`]'s declaration as a value, for tables.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    /// Its name on the link.
    pub name: &'static str,
    /// What it does.
    pub kind: Kind,
    /// Who may call it.
    pub callers: Callers,
    parse: fn(&Call) -> Result<Data, Error>,
    pub(crate) describe: fn(&mut Schemas),
}

impl Signature {
    /// That of `M`.
    pub fn of<M: Method>() -> Self {
        let parse = |call: &Call| call.parse::<M>().map(Data::new);
        Self { name: M::NAME, kind: M::KIND, callers: M::CALLERS, parse, describe: Schemas::add_method::<M> }
    }

    /// Gives a call of this method its type. The error names the parameter that is missing, unknown or wrong.
    pub fn read(&self, call: &Call) -> Result<Message, Error> {
        let params = (self.parse)(call)?;
        Ok(Message { method: self.name.into(), kind: self.kind, console: call.named_console(), params })
    }
}

/// One call of a method. A copy is cheap. It is written out as the link's `params`.
#[derive(Clone, Debug, Serialize)]
pub struct Message {
    #[serde(skip)]
    pub(crate) method: Cow<'static, str>,
    #[serde(skip)]
    pub(crate) kind: Kind,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) console: Option<u8>,
    #[serde(flatten)]
    pub(crate) params: Data,
}

impl Message {
    /// A call for the first console.
    pub fn new<M: Method>(params: M) -> Self {
        Self { method: M::NAME.into(), kind: M::KIND, console: None, params: Data::new(params) }
    }

    /// The same for another console.
    pub fn at(self, console: u8) -> Self {
        Self { console: Some(console), ..self }
    }

    /// Whether it names this console.
    pub fn is_at(&self, console: u8) -> bool {
        self.console == Some(console)
    }

    /// The method's name.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// What the method does.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The parameters, if it is a call of `M`. Two systems may each have a method of one name, so this can fail.
    pub fn params<M: Method>(&self) -> Result<&M, Error> {
        self.params.get().ok_or_else(|| Error::unknown(&self.method))
    }

    /// Whether it is a call of `M`.
    pub fn is<M: Method>(&self) -> bool {
        self.params.get::<M>().is_some()
    }
}
