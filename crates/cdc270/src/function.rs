//! The low 12 bits of the CON and SEL instructions (Figures 3-2 and 3-3).

/// `width` bits of a code, from bit `low` up.
#[derive(Clone, Copy)]
struct Field {
    low: u16,
    width: u16,
}

impl Field {
    const fn bits(high: u16, low: u16) -> Self {
        Self { low, width: high - low + 1 }
    }

    const fn bit(bit: u16) -> Self {
        Self::bits(bit, bit)
    }

    fn get(self, code: u16) -> u8 {
        (code >> self.low & ((1 << self.width) - 1)) as u8
    }

    fn is_set(self, code: u16) -> bool {
        self.get(code) != 0
    }

    fn put(self, value: impl Into<u16>) -> u16 {
        (value.into() & ((1 << self.width) - 1)) << self.low
    }
}

const UU: Field = Field::bits(1, 0);
const TTT: Field = Field::bits(8, 6);
const T: Field = Field::bit(5);

const DS: Field = Field::bits(11, 9);
const CL: Field = Field::bit(8);
const CM: Field = Field::bit(7);
const LLL: Field = Field::bits(4, 2);
const NO_REASSIGNMENT: u8 = 7;

const SP: Field = Field::bit(11);
const EL: Field = Field::bit(10);
const EM: Field = Field::bit(9);
const SSSS: Field = Field::bits(5, 2);

const ED: Field = Field::bit(11);
const LP: Field = Field::bit(10);
const KB: Field = Field::bit(9);
const AB: Field = Field::bits(4, 3);
const F: Field = Field::bit(2);

fn decode_band(code: u16) -> Option<u8> {
    T.is_set(code).then(|| TTT.get(code))
}

fn encode_band(band: Option<u8>) -> u16 {
    band.map_or(0, |band| TTT.put(band) | T.put(true))
}

/// One of the controller's 12-bit status arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControllerArray {
    /// The interrupt enables and the sector under the heads.
    State,
    /// The E register.
    WriteBuffer,
    /// The pen, keyboard and sector interrupts that have occurred.
    LogicInterrupts,
    /// The parity and power faults that have occurred.
    MaintenanceInterrupts,
    /// Codes 4 to 6: zeros.
    Spare,
}

impl ControllerArray {
    pub(crate) const BY_CODE: [Self; 7] = {
        use ControllerArray::*;
        [State, WriteBuffer, LogicInterrupts, MaintenanceInterrupts, Spare, Spare, Spare]
    };
}

/// One of a console's 12-bit status arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConsoleArray {
    /// Core display, terminations, head band, overflows, beam, keyboard and pen.
    State,
    /// The byte being processed.
    ByteBuffer,
    /// The X accumulator.
    X,
    /// The Y accumulator.
    Y,
    /// Keys 24 to 13.
    UpperKeyboard,
    /// Keys 12 to 1.
    LowerKeyboard,
    /// Zeros.
    Spare,
}

impl ConsoleArray {
    pub(crate) const BY_CODE: [Self; 7] = {
        use ConsoleArray::*;
        [State, ByteBuffer, X, Y, UpperKeyboard, LowerKeyboard, Spare]
    };
}

/// A CON instruction that addresses the Digigraphic, which is equipment 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Con {
    /// Format 1.
    Controller {
        /// CL.
        clear_logic: bool,
        /// CM.
        clear_maintenance: bool,
        /// LLL: what to put on the status lines. `None` leaves them as they are.
        status: Option<ControllerArray>,
    },
    /// Format 2.
    Console {
        /// UU: 1-3.
        console: u8,
        /// t and TTT: the head band to show, or 6 or 7 for core display.
        band: Option<u8>,
        /// LLL: what to put on the status lines. `None` leaves them as they are.
        status: Option<ConsoleArray>,
    },
}

impl Con {
    /// Connects, and does nothing else.
    pub const CONNECT: Self = Self::Controller { clear_logic: false, clear_maintenance: false, status: None };
    /// Clears the pen, keyboard and sector interrupts.
    pub const CLEAR_LOGIC: Self = Self::Controller { clear_logic: true, clear_maintenance: false, status: None };

    /// Puts one of the controller's arrays on the status lines.
    pub const fn controller_status(array: ControllerArray) -> Self {
        Self::Controller { clear_logic: false, clear_maintenance: false, status: Some(array) }
    }

    /// Puts one of a console's arrays on the status lines.
    pub const fn console_status(console: u8, array: ConsoleArray) -> Self {
        Self::Console { console, band: None, status: Some(array) }
    }

    /// Shows `band` on `console`.
    pub const fn assign(console: u8, band: u8) -> Self {
        Self::Console { console, band: Some(band), status: None }
    }

    /// `None` if `code` addresses other equipment.
    pub fn decode(code: u16) -> Option<Self> {
        let array = usize::from(LLL.get(code));
        (DS.get(code) == 0).then(|| match UU.get(code) {
            0 => Self::Controller {
                clear_logic: CL.is_set(code),
                clear_maintenance: CM.is_set(code),
                status: ControllerArray::BY_CODE.get(array).copied(),
            },
            console => {
                Self::Console { console, band: decode_band(code), status: ConsoleArray::BY_CODE.get(array).copied() }
            }
        })
    }

    /// Its 12 bits.
    pub fn encode(self) -> u16 {
        match self {
            Self::Controller { clear_logic, clear_maintenance, status } => {
                CL.put(clear_logic) | CM.put(clear_maintenance) | LLL.put(status.map_or(NO_REASSIGNMENT, |a| a as u8))
            }
            Self::Console { console, band, status } => {
                encode_band(band) | LLL.put(status.map_or(NO_REASSIGNMENT, |a| a as u8)) | UU.put(console)
            }
        }
    }
}

/// The `ab` bits of SEL, of which the system has only one set. Each is named for its effect on INPW, then on OUTW.
///
/// Assumed: Figure 3-3's table is lost, so this is from the text, which prints 01 for 10 under "Console ID Mode".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// 00: INPW reads one status word; after OUTW the console stays on core display.
    #[default]
    WordOrHold,
    /// 01: INPW reads the status map; after OUTW the console returns to the drum.
    MapOrReturn,
    /// 10: the pen's gain of light interrupts, starts an ID read, or stops a core display.
    GainOfLight,
    /// 11: its loss of light does.
    LossOfLight,
}

impl Mode {
    const BY_CODE: [Self; 4] = [Self::WordOrHold, Self::MapOrReturn, Self::GainOfLight, Self::LossOfLight];
}

/// A SEL instruction. The last one decides where INPW and OUTW go: format 1 to the drum, format 2 to a console.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sel {
    /// Format 1. Each one sets all three enables anew.
    Controller {
        /// SP: enables the sector pulse interrupt.
        sector_pulse: bool,
        /// EL: enables the pen, keyboard and sector interrupts as a class.
        logic: bool,
        /// EM: enables the maintenance interrupts.
        maintenance: bool,
        /// TTT: the head band for transfers.
        band: u8,
        /// SSSS: the sector at which they start.
        sector: u8,
    },
    /// Format 2.
    Console {
        /// UU: 1-3.
        console: u8,
        /// ED: whether `pen` and `keyboard` enable or disable.
        enable: bool,
        /// LP: changes the console's pen interrupt enable.
        pen: bool,
        /// KB: changes its keyboard interrupt enable.
        keyboard: bool,
        /// t and TTT: the head band to show, or 6 or 7 for core display.
        band: Option<u8>,
        /// ab.
        mode: Mode,
        /// f: releases the console from core display.
        release: bool,
    },
}

impl Sel {
    /// Directs transfers to `console` in `mode`, and changes nothing else.
    pub const fn console(console: u8, mode: Mode) -> Self {
        Self::Console { console, enable: false, pen: false, keyboard: false, band: None, mode, release: false }
    }

    /// The meaning of the low 12 bits of `code`.
    pub fn decode(code: u16) -> Self {
        match UU.get(code) {
            0 => Self::Controller {
                sector_pulse: SP.is_set(code),
                logic: EL.is_set(code),
                maintenance: EM.is_set(code),
                band: TTT.get(code),
                sector: SSSS.get(code),
            },
            console => Self::Console {
                console,
                enable: ED.is_set(code),
                pen: LP.is_set(code),
                keyboard: KB.is_set(code),
                band: decode_band(code),
                mode: Mode::BY_CODE[usize::from(AB.get(code))],
                release: F.is_set(code),
            },
        }
    }

    /// Its 12 bits.
    pub fn encode(self) -> u16 {
        match self {
            Self::Controller { sector_pulse, logic, maintenance, band, sector } => {
                SP.put(sector_pulse) | EL.put(logic) | EM.put(maintenance) | TTT.put(band) | SSSS.put(sector)
            }
            Self::Console { console, enable, pen, keyboard, band, mode, release } => {
                let enables = ED.put(enable) | LP.put(pen) | KB.put(keyboard);
                enables | encode_band(band) | AB.put(mode as u8) | F.put(release) | UU.put(console)
            }
        }
    }
}
