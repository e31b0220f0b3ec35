//! The instruction set, for the processor, an assembler and a disassembler alike.

/// The 17 bits of a word address.
pub const ADDRESS_MASK: u32 = (1 << 17) - 1;

macro_rules! operations {
    ($($code:literal $name:ident $title:literal,)*) => {
        /// An operation that a Sigma 5 has, by its mnemonic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        #[allow(clippy::upper_case_acronyms)]
        pub enum Operation {
            $(#[doc = $title] $name = $code,)*
        }

        impl Operation {
            /// In the order of their codes.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// As Xerox's assemblers write it.
            pub const fn mnemonic(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($name),)*
                }
            }

            #[inline]
            const fn of(code: u8) -> Option<Self> {
                match code {
                    $($code => Some(Self::$name),)*
                    _ => None,
                }
            }
        }
    };
}

operations! {
    0x02 LCFI "Load Conditions and Floating Control Immediate",
    0x04 CAL1 "Call 1",
    0x05 CAL2 "Call 2",
    0x06 CAL3 "Call 3",
    0x07 CAL4 "Call 4",
    0x08 PLW "Pull Word",
    0x09 PSW "Push Word",
    0x0A PLM "Pull Multiple",
    0x0B PSM "Push Multiple",
    0x0E LPSD "Load Program Status Doubleword",
    0x0F XPSD "Exchange Program Status Doubleword",
    0x10 AD "Add Doubleword",
    0x11 CD "Compare Doubleword",
    0x12 LD "Load Doubleword",
    0x13 MSP "Modify Stack Pointer",
    0x15 STD "Store Doubleword",
    0x18 SD "Subtract Doubleword",
    0x19 CLM "Compare with Limits in Memory",
    0x1A LCD "Load Complement Doubleword",
    0x1B LAD "Load Absolute Doubleword",
    0x1C FSL "Floating Subtract Long",
    0x1D FAL "Floating Add Long",
    0x1E FDL "Floating Divide Long",
    0x1F FML "Floating Multiply Long",
    0x20 AI "Add Immediate",
    0x21 CI "Compare Immediate",
    0x22 LI "Load Immediate",
    0x23 MI "Multiply Immediate",
    0x24 SF "Shift Floating",
    0x25 S "Shift",
    0x2A LM "Load Multiple",
    0x2B STM "Store Multiple",
    0x2E WAIT "Wait",
    0x2F LRP "Load Register Pointer",
    0x30 AW "Add Word",
    0x31 CW "Compare Word",
    0x32 LW "Load Word",
    0x33 MTW "Modify and Test Word",
    0x35 STW "Store Word",
    0x36 DW "Divide Word",
    0x37 MW "Multiply Word",
    0x38 SW "Subtract Word",
    0x39 CLR "Compare with Limits in Register",
    0x3A LCW "Load Complement Word",
    0x3B LAW "Load Absolute Word",
    0x3C FSS "Floating Subtract Short",
    0x3D FAS "Floating Add Short",
    0x3E FDS "Floating Divide Short",
    0x3F FMS "Floating Multiply Short",
    0x44 ANLZ "Analyze",
    0x45 CS "Compare Selective",
    0x46 XW "Exchange Word",
    0x47 STS "Store Selective",
    0x48 EOR "Exclusive OR Word",
    0x49 OR "OR Word",
    0x4A LS "Load Selective",
    0x4B AND "AND Word",
    0x4C SIO "Start Input/Output",
    0x4D TIO "Test Input/Output",
    0x4E TDV "Test Device",
    0x4F HIO "Halt Input/Output",
    0x50 AH "Add Halfword",
    0x51 CH "Compare Halfword",
    0x52 LH "Load Halfword",
    0x53 MTH "Modify and Test Halfword",
    0x55 STH "Store Halfword",
    0x56 DH "Divide Halfword",
    0x57 MH "Multiply Halfword",
    0x58 SH "Subtract Halfword",
    0x5A LCH "Load Complement Halfword",
    0x5B LAH "Load Absolute Halfword",
    0x64 BDR "Branch on Decrementing Register",
    0x65 BIR "Branch on Incrementing Register",
    0x66 AWM "Add Word to Memory",
    0x67 EXU "Execute",
    0x68 BCR "Branch on Conditions Reset",
    0x69 BCS "Branch on Conditions Set",
    0x6A BAL "Branch and Link",
    0x6B INT "Interpret",
    0x6C RD "Read Direct",
    0x6D WD "Write Direct",
    0x6E AIO "Acknowledge Input/Output Interrupt",
    0x6F MMC "Move to Memory Control",
    0x70 LCF "Load Conditions and Floating Control",
    0x71 CB "Compare Byte",
    0x72 LB "Load Byte",
    0x73 MTB "Modify and Test Byte",
    0x74 STCF "Store Conditions and Floating Control",
    0x75 STB "Store Byte",
}

/// What an instruction's address names, and so what its index register counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Byte,
    Halfword,
    Word,
    Doubleword,
}

/// A word, taken as an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction(pub u32);

impl Instruction {
    /// The word with these fields. `rest` is bits 12 to 31: the index and the address, or a value.
    pub const fn new(indirect: bool, operation: Operation, register: u32, rest: u32) -> Self {
        Self((indirect as u32) << 31 | (operation as u32) << 24 | (register & 0xF) << 20 | rest & 0xF_FFFF)
    }

    /// Bit 0.
    #[inline]
    pub const fn is_indirect(self) -> bool {
        self.0 >> 31 == 1
    }

    #[inline]
    pub(crate) const fn code(self) -> u8 {
        (self.0 >> 24) as u8 & 0x7F
    }

    /// Bits 1 to 7, if a Sigma 5 has that operation.
    #[inline]
    pub const fn operation(self) -> Option<Operation> {
        Operation::of(self.code())
    }

    /// R, bits 8 to 11.
    #[inline]
    pub const fn register(self) -> usize {
        (self.0 >> 20) as usize & 0xF
    }

    /// X, bits 12 to 14.
    #[inline]
    pub const fn index(self) -> usize {
        (self.0 >> 17) as usize & 7
    }

    /// The reference address, bits 15 to 31.
    #[inline]
    pub const fn address(self) -> u32 {
        self.0 & ADDRESS_MASK
    }

    /// Bits 12 to 31, with their sign.
    #[inline]
    pub const fn value(self) -> i32 {
        (self.0 << 12) as i32 >> 12
    }

    /// Whether it has a value in place of an address.
    #[inline]
    pub const fn is_immediate(self) -> bool {
        self.code() & 0x1C == 0
    }

    /// Whether its address is a doubleword's.
    pub const fn names_a_doubleword(self) -> bool {
        matches!(self.size(), Size::Doubleword)
    }

    /// It follows from the code's place in the table, even where there is no operation.
    #[inline]
    pub(crate) const fn size(self) -> Size {
        match self.code() {
            0x08..=0x1F => Size::Doubleword,
            0x50..=0x5F => Size::Halfword,
            0x40..=0x43 | 0x60..=0x63 | 0x70.. => Size::Byte,
            _ => Size::Word,
        }
    }

    #[inline]
    pub(crate) const fn is_privileged(self) -> bool {
        self.code() & 0x1C == 0x0C
    }
}
