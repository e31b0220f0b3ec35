//! Tables from a method to the function that answers it.

use std::any::Any;
use std::marker::PhantomData;

use schemars::JsonSchema;

use crate::{Data, Error, Kind, Message, Method, Reply, Schemas, Signature};

type Query = dyn Fn(&dyn Any, u8, &Message) -> Result<Data, Error> + Send + Sync;
type Input = dyn Fn(&mut dyn Any, u8, &Message) -> Result<Reply, Error> + Send + Sync;

/// An input that may take emulated time.
type Transfer<T, M> = fn(&mut T, u8, &M) -> Result<Reply<<M as Method>::Result>, Error>;

enum Handler {
    Query(Box<Query>),
    Input(Box<Input>),
}

/// The link methods that a `T` answers. Each function is given the console, which the machine is known to have.
pub struct Methods<T> {
    pub(crate) routes: Routes,
    owner: PhantomData<fn(T)>,
}

impl<T> Default for Methods<T> {
    fn default() -> Self {
        Self { routes: Routes::default(), owner: PhantomData }
    }
}

impl<T: 'static> Methods<T> {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a method that is declared as a [`Kind::Query`].
    pub fn query<M: Method>(self, answer: fn(&T, u8, &M) -> Result<M::Result, Error>) -> Self {
        const { assert!(matches!(M::KIND, Kind::Query), "the method is not declared as a query") };
        self.with::<M>(Handler::Query(Box::new(move |owner, console, message| {
            answer(owner.downcast_ref().expect(OWN_TABLE), console, message.params()?).map(Data::new)
        })))
    }

    /// Adds a method that is declared as a [`Kind::Input`]. When it fails, it must have changed nothing.
    pub fn input<M: Method>(
        self,
        take: impl Fn(&mut T, u8, &M) -> Result<M::Result, Error> + Send + Sync + 'static,
    ) -> Self {
        self.timed(move |owner, console, params| take(owner, console, params).map(Reply::Now))
    }

    /// Adds an input whose reply may be due later. No other client's command is carried out until then.
    pub(crate) fn transfer<M: Method>(self, take: Transfer<T, M>) -> Self {
        self.timed(take)
    }

    /// Names a type that the page gets in another way, as a panel or an event, so that it is among the page's types.
    pub fn telling<D: JsonSchema>(mut self) -> Self {
        self.routes.others.push(Schemas::add_type::<D>);
        self
    }

    fn timed<M: Method>(
        self,
        take: impl Fn(&mut T, u8, &M) -> Result<Reply<M::Result>, Error> + Send + Sync + 'static,
    ) -> Self {
        const { assert!(matches!(M::KIND, Kind::Input), "the method is not declared as an input") };
        self.with::<M>(Handler::Input(Box::new(move |owner, console, message| {
            take(owner.downcast_mut().expect(OWN_TABLE), console, message.params()?).map(Reply::into_data)
        })))
    }

    fn with<M: Method>(mut self, handler: Handler) -> Self {
        self.routes.table.push((Signature::of::<M>(), handler));
        self
    }
}

const OWN_TABLE: &str = "a table is used only with the type that it was made for";

/// [`Methods`], for a holder that does not know its owner's type.
#[derive(Default)]
pub(crate) struct Routes {
    table: Vec<(Signature, Handler)>,
    others: Vec<fn(&mut Schemas)>,
}

impl Routes {
    fn find(&self, method: &str) -> Option<&(Signature, Handler)> {
        self.table.iter().find(|(signature, _)| signature.name == method)
    }

    pub(crate) fn signature(&self, method: &str) -> Option<&Signature> {
        self.find(method).map(|(signature, _)| signature)
    }

    pub(crate) fn query(&self, owner: &dyn Any, console: u8, message: &Message) -> Result<Data, Error> {
        match self.find(message.method()) {
            Some((_, Handler::Query(answer))) => answer(owner, console, message),
            _ => Err(Error::unknown(message.method())),
        }
    }

    pub(crate) fn apply(&self, owner: &mut dyn Any, console: u8, message: &Message) -> Result<Reply, Error> {
        match self.find(message.method()) {
            Some((_, Handler::Input(take))) => take(owner, console, message),
            _ => Err(Error::unknown(message.method())),
        }
    }

    pub(crate) fn describe(&self, schemas: &mut Schemas) {
        self.table.iter().for_each(|(signature, _)| schemas.add(signature));
        self.others.iter().for_each(|describe| describe(schemas));
    }
}
