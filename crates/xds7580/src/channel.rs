use beam::Time;

use crate::MemoryFault;
use crate::direct::ConditionCode;

/// One of a unit's pair of interrupt levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InterruptLevel {
    /// The even, higher level: a hit, an error, or the list's own request.
    Pc,
    /// The odd, lower level: the keyboard and the action keys.
    Keyboard,
}

/// A level was triggered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupt {
    /// When.
    pub time: Time,
    /// 4 × group + unit.
    pub console: u8,
    /// Which level.
    pub level: InterruptLevel,
}

/// All that a program in the Sigma can do about its displays. Nothing here takes time.
pub trait Channel {
    /// The time of day.
    fn now(&self) -> Time;

    /// WRITE DIRECT, to a [`direct::Address`](crate::direct::Address).
    fn write_direct(&mut self, address: u16, data: u32) -> ConditionCode;

    /// READ DIRECT.
    fn read_direct(&mut self, address: u16) -> (u32, ConditionCode);

    /// Stores `words` from `address` on, or none of them.
    fn write_memory(&mut self, address: u32, words: &[u32]) -> Result<(), MemoryFault>;

    /// Fills `words` from `address` on.
    fn read_memory(&mut self, address: u32, words: &mut [u32]) -> Result<(), MemoryFault>;

    /// Whether a level has been triggered and not yet cleared.
    fn is_pending(&self, console: u8, level: InterruptLevel) -> bool;

    /// Leaves a level's routine, which resets the status bits that triggered it.
    fn clear_interrupt(&mut self, console: u8, level: InterruptLevel);
}
