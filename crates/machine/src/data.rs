//! The values that messages carry.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use beam::Time;
use schemars::JsonSchema;
use serde::{Serialize, Serializer};

trait Contents: erased_serde::Serialize + Any + Send + Sync {}

impl<T: Serialize + Any + Send + Sync> Contents for T {}

/// Parameters, a result or a panel, on its way through parts that need not know its type. It stays a Rust value until an
/// edge writes it out. A copy is cheap.
#[derive(Clone)]
pub struct Data(Arc<dyn Contents>);

impl Data {
    /// Wraps a value.
    pub fn new(value: impl Serialize + Send + Sync + 'static) -> Self {
        Self(Arc::new(value))
    }

    /// The value, if it has this type.
    pub fn get<T: 'static>(&self) -> Option<&T> {
        (&*self.0 as &dyn Any).downcast_ref()
    }
}

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        erased_serde::serialize(&*self.0, serializer)
    }
}

impl fmt::Debug for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

/// The result of a method that has nothing to tell.
#[derive(Clone, Copy, Debug, Serialize, JsonSchema)]
pub struct Done {}

/// A time as the link gives it: in microseconds, with a fraction only if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, JsonSchema)]
#[schemars(with = "f64")]
pub struct Microseconds(pub Time);

impl Serialize for Microseconds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 / Time::from_us(1) {
            whole if Time::from_us(whole) == self.0 => serializer.serialize_u64(whole),
            _ => serializer.serialize_f64(self.0.as_us()),
        }
    }
}
