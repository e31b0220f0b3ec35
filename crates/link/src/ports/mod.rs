//! Each device's link methods.

mod cdc270;
mod ibm2250;
mod ta22;
mod xds7580;

use crate::port::Port;
use crate::{Device, Error, Options};

/// Makes a device that has just been switched on. The options have been checked.
pub(crate) fn new(device: Device, options: &Options) -> Result<Box<dyn Port>, Error> {
    match device {
        Device::Ibm2250 => Ok(Box::new(ibm2250::Ibm2250Port::new(options)?)),
        Device::Cdc270 => Ok(Box::new(cdc270::Digigraphic::new(options))),
        Device::Xds7580 => Ok(Box::new(xds7580::Sigma::new(options))),
        Device::Ta22 => Ok(Box::new(ta22::BasicMachine::new(options))),
    }
}
