//! What one device adds to the common language.

use crate::context::Context;
use crate::error::Result;
use crate::listing::Listing;
use crate::statement::Statement;
use crate::{Device, Image};

/// One device's statements. A fresh value serves each pass over the source, so it may track state such as the beam.
pub(crate) trait Dialect {
    /// Its operations, in capitals. They tell the device of a source, and hide common directives of the same name.
    fn operations(&self) -> &'static [&'static str];

    /// Whether it takes an operation that is not among those.
    fn also_knows(&self, _operation: &str) -> bool {
        false
    }

    /// Assembles a statement whose operation it knows.
    fn statement(&mut self, statement: &Statement, context: &mut Context) -> Result<()>;

    /// Called before the first statement.
    fn begin(&mut self, _context: &mut Context) {}

    /// Called after the last statement.
    fn finish(&mut self, _context: &mut Context) -> Result<()> {
        Ok(())
    }

    /// How the device codes a character, for `C'…'` and [`Context::text`].
    fn character_set(&self) -> fn(char) -> Option<u8> {
        |character| character.is_ascii().then_some(character as u8)
    }

    /// Writes statements that assemble to `image`, whatever it holds. The `DEVICE` line is already there.
    fn disassemble(&self, image: &Image, listing: &mut Listing);
}

/// A fresh dialect for `device`.
pub(crate) fn of(device: Device) -> Box<dyn Dialect> {
    match device {
        Device::Ibm2250 => Box::<crate::ibm2250::Ibm2250>::default(),
        Device::Cdc270 => Box::<crate::cdc270::Cdc270>::default(),
        Device::Xds7580 => Box::<crate::xds7580::Xds7580>::default(),
        Device::Ta22 => Box::<crate::ta22::Ta22>::default(),
    }
}
