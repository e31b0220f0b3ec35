use crate::Time;

/// Which generator drew something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A line.
    Vector,
    /// A dot.
    Point,
    /// A character.
    Char,
    /// The 2250's cursor.
    Cursor,
    /// Part of a scan line.
    Raster,
}

/// The brightness that the display list asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// Below normal.
    Dim,
    /// The only level of a display that has one.
    Normal,
    /// Above normal.
    Bright,
}

/// One straight movement of the beam at an even speed, or a dwell if its ends are equal. This is what the eye sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    /// The console, by the manual's numbering.
    pub console: u8,
    /// Which generator made it.
    pub kind: Kind,
    /// Of the data that drew it, as the assembler counts addresses.
    pub address: u32,
    /// When it begins.
    pub start: Time,
    /// How long it lasts.
    pub duration: Time,
    /// Where the beam starts, in device coordinates with y upward.
    pub from: [f32; 2],
    /// Where it ends.
    pub to: [f32; 2],
    /// The beam current: 1 is normal, 0 a blanked move. The light given is this times the duration.
    pub intensity: f32,
}

/// One lit item of a display list, as the position registers describe it. This is what the program meant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element {
    /// The console, by the manual's numbering.
    pub console: u8,
    /// What it is.
    pub kind: Kind,
    /// Of the data that drew it, as the hardware counts addresses.
    pub address: u32,
    /// When it begins.
    pub start: Time,
    /// The registers before it. Equal to `to` for all but vectors and raster lines.
    pub from: [i32; 2],
    /// The registers after it; for a character, its reference point.
    pub to: [i32; 2],
    /// How bright it is.
    pub level: Level,
    /// For a character, the byte as stored and the size as a multiple of the smallest.
    pub character: Option<(u8, f32)>,
}
