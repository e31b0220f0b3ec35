//! The orders (Table 2) and the two formats of graphic data.

/// The first byte of every order. It counts only at an even address.
pub const SET_MODE: u8 = 0x2A;

/// The size of characters (Table 1).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Size {
    /// 0.16 inch high: 52 lines of 74.
    #[default]
    Basic,
    /// 0.24 inch high: 35 lines of 49.
    Large,
}

impl Size {
    /// From one character's centre to the next, in raster units.
    pub const fn character_spacing(self) -> u16 {
        match self {
            Self::Basic => 14,
            Self::Large => 21,
        }
    }

    /// From one line to the next, in raster units.
    pub const fn line_spacing(self) -> u16 {
        match self {
            Self::Basic => 20,
            Self::Large => 30,
        }
    }

    /// As a multiple of the basic size.
    pub const fn scale(self) -> f32 {
        match self {
            Self::Basic => 1.0,
            Self::Large => 1.5,
        }
    }
}

/// An order, under IBM's mnemonic. Operands keep all 16 bits, so decoding and encoding gives back the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// Enter Graphic Mode, Absolute Point Plotting.
    Gepm,
    /// Enter Graphic Mode, Absolute Vector.
    Gevm,
    /// Enter Point Plot Incremental, 2-Byte Mode.
    Gepi2,
    /// Enter Vector Plot Incremental, 2-Byte Mode.
    Gevi2,
    /// Enter Character Mode Fixed (unprotected).
    Gecf(Size),
    /// Enter Character Mode Protected.
    Gecp(Size),
    /// The film units' variable-spacing order, which a 2250 takes as [`Gecf`](Self::Gecf).
    Gecv(Size),
    /// `GECV S`, the film units' small size, which a 2250 draws as basic.
    GecvSmall,
    /// 2-Byte No-Op.
    Gnop2,
    /// End Order Sequence.
    Geos,
    /// Start Regeneration Timer.
    Gsrt,
    /// Defer Response to Light Pen Detects.
    Gdrd,
    /// Enable Switch Detect Operation.
    Gesd,
    /// Disable Light Pen Detects.
    Gdpd,
    /// Enable No Switch Detects Operation.
    Gensd,
    /// Permit Detect Interrupt.
    Gpdi,
    /// 4-Byte No-Op, with the halfword that it skips.
    Gnop4(u16),
    /// Store X, Y Deflection Registers in Buffer, at this address.
    Gsxy(u16),
    /// Transfer on Deferred Detects.
    Gtdd(u16),
    /// Transfer on No Detect.
    Gtnd(u16),
    /// Transfer Unconditional.
    Gtru(u16),
    /// Move Immediate Address: the destination, then the address to put there.
    Gmva(u16, u16),
    /// Move Immediate Data: the destination, then the halfword to put there.
    Gmvd(u16, u16),
    /// A mode control byte that Table 2 does not list. It acts as a 2-Byte No-Op.
    Undefined(u8),
}

impl Order {
    /// The order with this mode control byte, given the two halfwords after it, whether it has operands or not.
    #[inline]
    pub const fn from_parts(mode_control: u8, [first, second]: [u16; 2]) -> Self {
        match mode_control {
            0x00 => Self::Gepm,
            0x02 => Self::Gevm,
            0x04 => Self::Gepi2,
            0x05 => Self::Gevi2,
            0x40 => Self::Gecf(Size::Basic),
            0x41 => Self::Gecf(Size::Large),
            0x44 => Self::Gecp(Size::Basic),
            0x45 => Self::Gecp(Size::Large),
            0x50 => Self::Gecv(Size::Basic),
            0x51 => Self::Gecv(Size::Large),
            0x52 => Self::GecvSmall,
            0x80 => Self::Gnop2,
            0x81 => Self::Geos,
            0x82 => Self::Gsrt,
            0x83 => Self::Gdrd,
            0x84 => Self::Gesd,
            0x85 => Self::Gdpd,
            0x86 => Self::Gensd,
            0x87 => Self::Gpdi,
            0xC0 => Self::Gnop4(first),
            0xEA => Self::Gsxy(first),
            0xEB => Self::Gmva(first, second),
            0xEC => Self::Gmvd(first, second),
            0xFC => Self::Gtdd(first),
            0xFD => Self::Gtnd(first),
            0xFF => Self::Gtru(first),
            other => Self::Undefined(other),
        }
    }

    /// The order that `bytes` begin with, if they hold a whole one.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let [SET_MODE, mode_control, operands @ ..] = bytes else { return None };
        let halfword = |at: usize| operands.get(at..at + 2).map_or(0, |pair| u16::from_be_bytes([pair[0], pair[1]]));
        let order = Self::from_parts(*mode_control, [halfword(0), halfword(2)]);
        (usize::from(order.length()) <= bytes.len()).then_some(order)
    }

    /// Its 2, 4 or 6 bytes.
    pub fn encode(self) -> Vec<u8> {
        let operands = self.operands().into_iter().flatten().flat_map(u16::to_be_bytes);
        [SET_MODE, self.mode_control()].into_iter().chain(operands).collect()
    }

    /// How many bytes it takes.
    #[inline]
    pub const fn length(self) -> u16 {
        match self.operands() {
            [None, _] => 2,
            [Some(_), None] => 4,
            [Some(_), Some(_)] => 6,
        }
    }

    /// The halfwords that follow the mode control byte.
    #[inline]
    pub const fn operands(self) -> [Option<u16>; 2] {
        match self {
            Self::Gnop4(a) | Self::Gsxy(a) | Self::Gtdd(a) | Self::Gtnd(a) | Self::Gtru(a) => [Some(a), None],
            Self::Gmva(to, value) | Self::Gmvd(to, value) => [Some(to), Some(value)],
            _ => [None, None],
        }
    }

    /// Its second byte.
    pub const fn mode_control(self) -> u8 {
        self.code_and_name().0
    }

    /// IBM's macro name for it; empty for an undefined order.
    pub const fn mnemonic(self) -> &'static str {
        self.code_and_name().1
    }

    const fn code_and_name(self) -> (u8, &'static str) {
        match self {
            Self::Gepm => (0x00, "GEPM"),
            Self::Gevm => (0x02, "GEVM"),
            Self::Gepi2 => (0x04, "GEPI2"),
            Self::Gevi2 => (0x05, "GEVI2"),
            Self::Gecf(size) => (0x40 + size as u8, "GECF"),
            Self::Gecp(size) => (0x44 + size as u8, "GECP"),
            Self::Gecv(size) => (0x50 + size as u8, "GECV"),
            Self::GecvSmall => (0x52, "GECV"),
            Self::Gnop2 => (0x80, "GNOP2"),
            Self::Geos => (0x81, "GEOS"),
            Self::Gsrt => (0x82, "GSRT"),
            Self::Gdrd => (0x83, "GDRD"),
            Self::Gesd => (0x84, "GESD"),
            Self::Gdpd => (0x85, "GDPD"),
            Self::Gensd => (0x86, "GENSD"),
            Self::Gpdi => (0x87, "GPDI"),
            Self::Gnop4(_) => (0xC0, "GNOP4"),
            Self::Gsxy(_) => (0xEA, "GSXY"),
            Self::Gmva(..) => (0xEB, "GMVA"),
            Self::Gmvd(..) => (0xEC, "GMVD"),
            Self::Gtdd(_) => (0xFC, "GTDD"),
            Self::Gtnd(_) => (0xFD, "GTND"),
            Self::Gtru(_) => (0xFF, "GTRU"),
            Self::Undefined(code) => (code, ""),
        }
    }
}

/// Four bytes of absolute data: `0B00 xxxx xxxx xxxx  0000 yyyy yyyy yyyy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Absolute {
    /// In the film units' 4096ths. A 2250 ignores the low two bits.
    pub x: u16,
    /// In 4096ths too.
    pub y: u16,
    /// Whether the beam moves without light.
    pub blanked: bool,
}

impl Absolute {
    const BLANK: u16 = 0x4000;
    const COORDINATE: u16 = 0x0FFF;

    /// The data for a place given in raster units, 0 to 1023.
    pub const fn at(x: u16, y: u16, blanked: bool) -> Self {
        Self { x: (x << 2) & Self::COORDINATE, y: (y << 2) & Self::COORDINATE, blanked }
    }

    /// The place in raster units.
    #[inline]
    pub const fn raster_units(self) -> [u16; 2] {
        [self.x >> 2, self.y >> 2]
    }

    /// Reads the data, ignoring its unused bits.
    #[inline]
    pub const fn decode([a, b, c, d]: [u8; 4]) -> Self {
        let (x, y) = (u16::from_be_bytes([a, b]), u16::from_be_bytes([c, d]));
        Self { x: x & Self::COORDINATE, y: y & Self::COORDINATE, blanked: x & Self::BLANK != 0 }
    }

    /// The data's bytes.
    pub const fn encode(self) -> [u8; 4] {
        let [a, b] = (self.x & Self::COORDINATE | if self.blanked { Self::BLANK } else { 0 }).to_be_bytes();
        let [c, d] = (self.y & Self::COORDINATE).to_be_bytes();
        [a, b, c, d]
    }
}

/// Two bytes of incremental data: `Sxxx xxx1  Syyy yyyB`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Increment {
    /// In raster units, -64 to 63.
    pub dx: i8,
    /// In raster units, -64 to 63.
    pub dy: i8,
    /// Whether the beam moves without light.
    pub blanked: bool,
}

impl Increment {
    /// The data for a move in raster units, if both parts are within -64 to 63.
    pub fn by(dx: i32, dy: i32, blanked: bool) -> Option<Self> {
        let fits = |d| (-64..64).contains(&d);
        (fits(dx) && fits(dy)).then_some(Self { dx: dx as i8, dy: dy as i8, blanked })
    }

    /// Reads the data, ignoring the bit that keeps its first byte from being [`SET_MODE`].
    #[inline]
    pub const fn decode([x, y]: [u8; 2]) -> Self {
        Self { dx: x.cast_signed() >> 1, dy: y.cast_signed() >> 1, blanked: y & 1 != 0 }
    }

    /// The data's bytes.
    pub const fn encode(self) -> [u8; 2] {
        [self.dx.cast_unsigned() << 1 | 1, self.dy.cast_unsigned() << 1 | self.blanked as u8]
    }
}
