//! Where JSON comes in.

use serde::Deserialize;
use serde_json::Value;

use crate::Error;

/// One link message whose parameters have not been given a type yet.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    method: &'a str,
    params: &'a Value,
    console: u8,
}

impl<'a> Call<'a> {
    pub(crate) fn new(method: &'a str, params: &'a Value, console: u8) -> Self {
        Self { method, params, console }
    }

    /// The method's name.
    pub fn method(&self) -> &'a str {
        self.method
    }

    /// The `console` parameter, or else the first console. The machine is known to have it.
    pub fn console(&self) -> u8 {
        self.console
    }

    /// The console, if the call names one.
    pub(crate) fn named_console(&self) -> Option<u8> {
        self.params.get("console").filter(|named| !named.is_null()).map(|_| self.console)
    }

    /// The other parameters. The error names the one that is missing, unknown or wrong.
    pub fn parse<T: Deserialize<'a>>(&self) -> Result<T, Error> {
        let mut unknown = None;
        let mut note = |path: serde_ignored::Path| {
            let name = path.to_string();
            if name != "console" {
                unknown.get_or_insert(name);
            }
        };
        let parsed = serde_path_to_error::deserialize(serde_ignored::Deserializer::new(self.params, &mut note));
        match (parsed, unknown) {
            (_, Some(name)) => Err(Error::invalid(format!("{} has no parameter `{name}`", self.method))),
            (Err(error), _) => Err(Error::invalid(format!("{}: {error}", self.method))),
            (Ok(parsed), _) => Ok(parsed),
        }
    }

    /// Checks that there are no other parameters.
    pub fn expect_nothing(&self) -> Result<(), Error> {
        #[derive(Deserialize)]
        struct Nothing {}
        self.parse::<Nothing>().map(|_| ())
    }

    /// The answer for a method that is not yours.
    pub fn unknown(&self) -> Error {
        Error::unknown(self.method)
    }
}
