use beam::Time;

/// The longest transfer, in words: all the core that a 3200 could have.
pub const MAX_WORDS: usize = 32_768;

/// What an INPW has read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Input {
    /// 24 bits each.
    pub words: Vec<u32>,
    /// Whether the controller ended the transfer, rather than the count.
    pub end_of_record: bool,
}

/// The 3207 channel, as a program in the 3200 sees it.
///
/// Nothing here waits. CON, SEL, OUTW and INPW return `true` for a reply and `false` for a reject. All four are
/// rejected while the channel is [`busy`](Self::busy), and all but CON until a CON has connected.
pub trait Channel {
    /// The time of day.
    fn now(&self) -> Time;

    /// CON, with a code from [`Con::encode`](crate::Con::encode).
    fn con(&mut self, code: u16) -> bool;

    /// SEL, with a code from [`Sel::encode`](crate::Sel::encode).
    fn sel(&mut self, code: u16) -> bool;

    /// COPY: the array that the last CON put on the 12 status lines. It works while the channel is busy.
    fn copy(&mut self) -> u16;

    /// EXS: whether any status line in `mask` is active.
    fn exs(&mut self, mask: u16) -> bool {
        self.copy() & mask != 0
    }

    /// OUTW: starts a drum write, which waits for its sector, or a core display, which begins at once. Either takes a
    /// byte time for each byte; a drum write that passes the index goes on round the same band.
    fn outw(&mut self, words: &[u32]) -> bool;

    /// INPW: starts reading up to `count` words, to be fetched by [`take_input`](Self::take_input). Status, and the
    /// coordinates of a console on core display, are there at once. A drum read waits for its sector. An ID read waits,
    /// for ever if need be, until the pen strikes, and the console's pen interrupt must be enabled for that.
    fn inpw(&mut self, count: usize) -> bool;

    /// PAUS: whether a transfer is still going on.
    fn busy(&self) -> bool;

    /// When the transfer will have ended, at the latest: [`Time::NEVER`] for an ID read. If there is none,
    /// when the last one ended.
    fn free_at(&self) -> Time;

    /// The words of the last INPW, once it has ended.
    fn take_input(&mut self) -> Option<Input>;

    /// IOCL: abandons the transfer, if there is one. What an INPW has read so far can be taken.
    fn clear(&mut self);

    /// Whether the interrupt line is up. It stays up until a CON clears the cause.
    fn interrupt(&self) -> bool;
}
