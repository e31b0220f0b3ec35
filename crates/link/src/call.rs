use beam::Time;
use serde::Deserialize;
use serde_json::Value;

use crate::Error;

/// One link message on its way to the part that knows its method.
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
        Error::unavailable(format!("this machine has no method `{}`", self.method))
    }
}

/// A time as the link gives it: in microseconds, with a fraction only if it has one.
pub(crate) fn microseconds(time: Time) -> Value {
    let whole = time / Time::from_us(1);
    if Time::from_us(whole) == time { whole.into() } else { time.as_us().into() }
}
