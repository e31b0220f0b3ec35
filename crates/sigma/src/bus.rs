use beam::Time;

/// All that is outside the processor and its I/O processor. Addresses count words, and have 17 bits.
pub trait Bus {
    /// The word at `address`, if there is memory there.
    fn read(&self, address: u32) -> Option<u32>;

    /// Stores a word, at an address that [`Self::read`] answers.
    fn write(&mut self, address: u32, word: u32);

    /// READ DIRECT in modes 2 to 15. Gives the data, and CC3 and CC4 as the low two bits.
    fn read_direct(&mut self, _now: Time, _address: u16) -> (u32, u8) {
        (0, 0)
    }

    /// WRITE DIRECT in those modes. Gives CC3 and CC4.
    fn write_direct(&mut self, _now: Time, _address: u16, _data: u32) -> u8 {
        0
    }

    /// Whether a device still asks for the external level at `location`, which has just been armed.
    fn is_requesting(&self, _location: u32) -> bool {
        false
    }

    /// The external level at `location` is active no longer.
    fn cleared(&mut self, _now: Time, _location: u32) {}

    /// The instruction at `address` begins.
    #[inline]
    fn begins(&mut self, _now: Time, _address: u32) {}
}

/// Memory, and nothing else.
impl Bus for [u32] {
    #[inline]
    fn read(&self, address: u32) -> Option<u32> {
        self.get(address as usize).copied()
    }

    #[inline]
    fn write(&mut self, address: u32, word: u32) {
        self[address as usize] = word;
    }
}
