//! What to render, and within which limits.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use beam::{Sink, Time};

use crate::optics::Optics;
use crate::{Tube, export};

const SIZES: RangeInclusive<u32> = 16..=4096;
const RATES: RangeInclusive<u32> = 1..=240;
/// Viewers slow down any GIF that is faster.
const GIF_RATES: RangeInclusive<u32> = 1..=50;
const SAMPLE_RATES: RangeInclusive<u32> = 8000..=192_000;
/// At the highest sample rate this is still within a WAV file's 4 GiB.
const LONGEST: Time = Time::from_ms(3_600_000);

fn within(what: &str, value: u32, range: RangeInclusive<u32>) -> Result<(), Error> {
    let refusal = || format!("{what} is {value}, but must be from {} to {}", range.start(), range.end());
    range.contains(&value).then_some(()).ok_or_else(|| Error::Refused(refusal()))
}

pub(crate) fn check_size(size: u32) -> Result<(), Error> {
    within("the size in pixels", size, SIZES)
}

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A picture.
    Png,
    /// One refresh as paths, with the phosphor's colour, brightness and halo.
    Svg,
    /// An animation that loops.
    Gif,
    /// Uncompressed 4:2:0 video.
    Y4m,
    /// Stereo sound that draws the picture on an oscilloscope in XY mode: left is x and right is y.
    Wav,
}

impl Format {
    /// The format of files with this ending, in any letter case and without its dot.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "png" => Some(Self::Png),
            "svg" => Some(Self::Svg),
            "gif" => Some(Self::Gif),
            "y4m" => Some(Self::Y4m),
            "wav" => Some(Self::Wav),
            _ => None,
        }
    }

    /// Whether it shows one moment, and not a length of time.
    pub fn is_still(self) -> bool {
        matches!(self, Self::Png | Self::Svg)
    }
}

/// How much of the phosphor's behaviour in time is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Look {
    /// Afterglow, and flicker when the list is too long.
    #[default]
    Authentic,
    /// Neither.
    Steady,
}

/// Why a shot was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It asks for what cannot be done. Nothing was run or written.
    #[error("{0}")]
    Refused(String),
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// What a shot turned out to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether the console drew anything in it.
    pub lit: bool,
}

/// One console's tube over some time, to be written as a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shot {
    /// The console's tube.
    pub tube: &'static Tube,
    /// The console, by the manual's numbering.
    pub console: u8,
    /// What to write.
    pub format: Format,
    /// The moment of a picture, or when a film or sound begins.
    pub at: Time,
    /// How long a film or sound lasts: up to an hour.
    pub length: Time,
    /// A film's frames a second: up to 240, or 50 for a GIF.
    pub fps: u32,
    /// The width in pixels, from 16 to 4096. The height follows from the tube's shape.
    pub size: u32,
    /// Whether afterglow and flicker are shown.
    pub look: Look,
    /// A sound's samples a second, from 8,000 to 192,000.
    pub sample_rate: u32,
}

impl Shot {
    /// A shot at 1 s, 1024 pixels wide and authentic; a film or sound lasts 5 s, at 30 frames (25 for a GIF) or 96,000
    /// samples a second.
    pub fn new(tube: &'static Tube, console: u8, format: Format) -> Self {
        Self {
            tube,
            console,
            format,
            at: Time::SECOND,
            length: Time::SECOND * 5,
            // A GIF counts in hundredths of a second.
            fps: if format == Format::Gif { 25 } else { 30 },
            size: 1024,
            look: Look::default(),
            sample_rate: 96_000,
        }
    }

    /// Refuses what [`Shot::write`] would refuse.
    pub fn check(&self) -> Result<(), Error> {
        check_size(self.size)?;
        within("the sample rate", self.sample_rate, SAMPLE_RATES)?;
        match self.format {
            Format::Gif => within("a GIF's frame rate", self.fps, GIF_RATES)?,
            _ => within("the frame rate", self.fps, RATES)?,
        }
        if !self.format.is_still() && (self.length == Time::ZERO || self.length > LONGEST) {
            let most = LONGEST.as_seconds();
            return Err(Error::Refused(format!("the length must be more than 0 and at most {most} seconds")));
        }
        if self.format == Format::Wav && self.tube.raster {
            return Err(Error::Refused("this is a raster display, and an oscilloscope needs vectors".into()));
        }
        Ok(())
    }

    /// Writes the file as it goes, in memory that does not grow with its length.
    ///
    /// `run_until` runs the machine until a time, into a sink. The times that it is given never go backwards.
    pub fn write(&self, mut run_until: impl FnMut(Time, &mut dyn Sink), mut out: impl Write) -> Result<Outcome, Error> {
        self.check()?;
        Ok(Outcome { lit: export::write(self, &mut run_until, &mut out)? })
    }

    pub(crate) fn optics(&self) -> Optics {
        Optics::new(self.tube, self.size as usize)
    }

    /// How many frames or samples there are at this rate: the nearest number, but at least one.
    pub(crate) fn count(&self, rate: u32) -> u64 {
        ((self.length.as_seconds() * f64::from(rate)).round() as u64).max(1)
    }
}
