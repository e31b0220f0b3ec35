/// A run of bits in a word, numbered as the manual does: bit 0 is the most significant.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    shift: u32,
    width: u32,
}

impl Field {
    pub(crate) const fn bits(first: u32, last: u32) -> Self {
        Self { shift: 31 - last, width: last - first + 1 }
    }

    pub(crate) const fn bit(number: u32) -> Self {
        Self::bits(number, number)
    }

    const fn mask(self) -> u32 {
        (1 << self.width) - 1
    }

    pub(crate) const fn get(self, word: u32) -> u32 {
        word >> self.shift & self.mask()
    }

    pub(crate) const fn signed(self, word: u32) -> i32 {
        ((word << (32 - self.shift - self.width)) as i32) >> (32 - self.width)
    }

    pub(crate) const fn is_set(self, word: u32) -> bool {
        self.get(word) != 0
    }

    /// A word with the low bits of `value` in this field.
    pub(crate) const fn put(self, value: u32) -> u32 {
        (value & self.mask()) << self.shift
    }

    pub(crate) const fn flag(self, on: bool) -> u32 {
        self.put(on as u32)
    }
}

// Instructions and direct I/O words keep these in the same place.
pub(crate) const X: Field = Field::bits(12, 21);
pub(crate) const Y: Field = Field::bits(22, 31);
pub(crate) const MA: Field = Field::bits(15, 31);
