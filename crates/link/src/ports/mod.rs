//! Each device's link methods.

use crate::port::Port;
use crate::{Device, Error, Options};

/// Makes a device that has just been switched on. The options have been checked.
pub(crate) fn new(device: Device, options: &Options) -> Result<Box<dyn Port>, Error> {
    let _ = options;
    Err(Error::invalid(format!("the {device} has no port")))
}
