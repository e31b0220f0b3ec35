//! The Digigraphic's dialect: a statement for each byte, and figures that [`Stream`] expands to bytes.

mod bytes;
mod disassemble;
mod figures;

use beam::Level;
use cdc270::{BAND_BYTES, BANDS, Byte, LIMIT, SECTOR_BYTES, SECTORS, Stream};

use crate::Image;
use crate::context::Context;
use crate::dialect::Dialect;
use crate::error::{Problem, Result};
use crate::listing::Listing;
use crate::statement::Statement;

const BAND: u32 = BAND_BYTES as u32;

const OPERATIONS: &[&str] = &[
    "BAND", "SECTOR", "SHOW", "PACE", // Placement and settings.
    "ID", "RESET", "INC", "POINT", "WAIT", "INTEN", "ASSIGN", "TERM", "CHAIN", // Bytes.
    "POSITION", "MOVE", "DRAW", "LINE", "BOX", "CIRCLE", "ARC", "DOT", "TEXT", // Figures.
];

pub(crate) struct Cdc270 {
    /// Follows the beam through every statement since the location last jumped.
    stream: Stream,
    /// Where the stream's next byte belongs.
    location: u32,
    pace: u8,
    level: Level,
}

impl Default for Cdc270 {
    fn default() -> Self {
        Self { stream: Stream::new(), location: 0, pace: Stream::PACE as u8, level: Level::Normal }
    }
}

impl Cdc270 {
    /// Starts a stream that assumes nothing about the beam.
    fn restart(&mut self) {
        self.stream = Stream::new();
        self.stream.pace(self.pace.into()).intensity(self.level);
    }

    fn setting(&mut self, statement: &Statement, context: &mut Context) -> Result<()> {
        match statement.operation {
            "BAND" => {
                let [band] = statement.take(1, "band")?;
                let band = band_number(band, context)?;
                enter_band(band, context);
                self.restart();
            }
            "SECTOR" => {
                let [sector] = statement.take(1, "sector")?;
                let sector = context.number(sector, "the sector", 0..=u32::from(SECTORS) - 1)?;
                let (start, location) = (context.bounds().start + sector * SECTOR_BYTES as u32, context.location());
                if location > start {
                    let excess = location - start;
                    let message = format!("the list before sector {sector} is {excess} bytes too long");
                    let help = format!("a sector holds {SECTOR_BYTES} bytes; to store over earlier bytes, use ORG");
                    context.report(Problem::at(statement.operation, message).help(help));
                }
                context.set_location(start.max(location));
                self.restart();
            }
            "SHOW" => {
                let ([band], consoles) = statement.take_at_least("band[,console,…]")?;
                let start = u32::from(band_number(band, context)?) * BAND;
                for console in bytes::consoles(consoles, context)?.iter() {
                    context.starts.retain(|start| start.0 != console);
                    context.starts.push((console, start));
                }
            }
            _ => {
                let [pace] = statement.take(1, "units")?;
                self.pace = context.number(pace, "the pace", 1..=Stream::MAX_PACE as u8)?;
                self.stream.pace(self.pace.into());
            }
        }
        Ok(())
    }
}

impl Dialect for Cdc270 {
    fn operations(&self) -> &'static [&'static str] {
        OPERATIONS
    }

    fn begin(&mut self, context: &mut Context) {
        enter_band(0, context);
    }

    fn statement(&mut self, statement: &Statement, context: &mut Context) -> Result<()> {
        if context.location() != self.location {
            self.restart();
        }
        let before = self.stream.len();
        match statement.operation {
            "BAND" | "SECTOR" | "SHOW" | "PACE" => self.setting(statement, context)?,
            "POSITION" | "MOVE" | "DRAW" | "LINE" | "BOX" | "CIRCLE" | "ARC" | "DOT" | "TEXT" => {
                figures::draw(statement, context, &mut self.stream, self.pace.into())?;
            }
            _ => {
                for byte in bytes::parse(statement, context)? {
                    if let Byte::Intensity { level, .. } = byte {
                        self.level = level;
                    }
                    self.stream.push(byte);
                }
            }
        }
        if let Some(new @ [_, ..]) = self.stream.bytes().get(before..) {
            context.emit_all(new.iter().copied());
        }
        self.location = context.location();
        Ok(())
    }

    fn disassemble(&self, image: &Image, listing: &mut Listing) {
        disassemble::image(image, listing);
    }
}

fn enter_band(band: u8, context: &mut Context) {
    let start = u32::from(band) * BAND;
    context.enter(0, start..start + BAND, &format!("band {band}"));
}

fn band_number(operand: &str, context: &mut Context) -> Result<u8> {
    context.number(operand, "the band", 0..=BANDS - 1)
}

fn point(x: &str, y: &str, context: &mut Context) -> Result<[i32; 2]> {
    Ok([context.number(x, "x", -LIMIT..=LIMIT)?, context.number(y, "y", -LIMIT..=LIMIT)?])
}
