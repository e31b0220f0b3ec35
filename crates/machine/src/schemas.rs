//! The methods' types as JSON Schema, from which other languages' are generated.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::{Map, Value};

use crate::{Method, Signature};

/// The site has no use for schemas, and this lets the linker leave them all out of its download.
const WANTED: bool = !cfg!(target_family = "wasm");

/// Collects the schemas of methods and of the types that they name.
pub struct Schemas {
    params: SchemaGenerator,
    results: SchemaGenerator,
    methods: Vec<(Signature, Schema, Schema)>,
}

impl Default for Schemas {
    fn default() -> Self {
        // Parameters are written in place, since a type has more optional fields coming in than going out.
        let params = SchemaSettings::default().for_deserialize().with(|settings| settings.inline_subschemas = true);
        let results = SchemaSettings::default().for_serialize();
        Self { params: params.into(), results: results.into(), methods: Vec::new() }
    }
}

impl Schemas {
    /// Adds a method.
    pub fn add(&mut self, signature: &Signature) {
        (signature.describe)(self);
    }

    /// Adds a type that is sent to clients.
    pub fn add_type<T: JsonSchema>(&mut self) {
        if WANTED {
            self.results.subschema_for::<T>();
        }
    }

    pub(crate) fn add_method<M: Method>(&mut self) {
        if WANTED {
            let (params, result) = (self.params.subschema_for::<M>(), self.results.subschema_for::<M::Result>());
            self.methods.push((Signature::of::<M>(), params, result));
        }
    }

    /// Each method that was added, with the schemas of its parameters and its result.
    pub fn methods(&self) -> &[(Signature, Schema, Schema)] {
        &self.methods
    }

    /// The types that the results refer to, by name.
    pub fn definitions(&self) -> &Map<String, Value> {
        self.results.definitions()
    }
}
