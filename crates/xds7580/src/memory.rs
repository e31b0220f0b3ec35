use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

/// How many words the 17 bits of an address reach.
pub const ADDRESS_SPACE: u32 = 1 << 17;

/// Why memory gave or took no word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemoryFault {
    /// There is no memory at the address.
    Nonexistent,
    /// The word there has bad parity.
    Parity,
}

impl fmt::Display for MemoryFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nonexistent => "nonexistent memory",
            Self::Parity => "memory parity error",
        })
    }
}

impl std::error::Error for MemoryFault {}

/// The Sigma's memory, as the display's port sees it. Addresses count words, and are below [`ADDRESS_SPACE`].
pub trait Memory {
    /// The word at `address`.
    fn read(&self, address: u32) -> Result<u32, MemoryFault>;

    /// Stores `word`. The display writes nothing but the returns of subroutines.
    fn write(&mut self, address: u32, word: u32) -> Result<(), MemoryFault>;
}

const PAGE: usize = 1024;

/// A memory for those who have no computer. Clones share the pages that neither has written, so they are cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Core {
    pages: Vec<Arc<[u32; PAGE]>>,
    words: u32,
    bad_parity: Arc<BTreeSet<u32>>,
}

impl Core {
    /// So many words of zeros, up to [`ADDRESS_SPACE`].
    pub fn new(words: u32) -> Self {
        let words = words.min(ADDRESS_SPACE);
        let zeros = Arc::new([0; PAGE]);
        Self { pages: vec![zeros; (words as usize).div_ceil(PAGE)], words, bad_parity: Arc::default() }
    }

    /// How many words there are.
    pub fn words(&self) -> u32 {
        self.words
    }

    /// Stores `words` from `address` on, or none of them if they do not all fit.
    pub fn load(&mut self, address: u32, words: &[u32]) -> Result<(), MemoryFault> {
        if u64::from(address) + words.len() as u64 > u64::from(self.words) {
            return Err(MemoryFault::Nonexistent);
        }
        words.iter().zip(address..).try_for_each(|(&word, address)| self.write(address, word))
    }

    /// The word at `address`, whatever its parity.
    #[inline]
    pub fn peek(&self, address: u32) -> Option<u32> {
        (address < self.words).then(|| self.pages[address as usize / PAGE][address as usize % PAGE])
    }

    /// Gives the word at `address` bad parity until it is next written.
    pub fn spoil_parity(&mut self, address: u32) -> Result<(), MemoryFault> {
        self.peek(address).ok_or(MemoryFault::Nonexistent)?;
        Arc::make_mut(&mut self.bad_parity).insert(address);
        Ok(())
    }
}

/// The largest memory.
impl Default for Core {
    fn default() -> Self {
        Self::new(ADDRESS_SPACE)
    }
}

impl Memory for Core {
    #[inline]
    fn read(&self, address: u32) -> Result<u32, MemoryFault> {
        if !self.bad_parity.is_empty() && self.bad_parity.contains(&address) {
            return Err(MemoryFault::Parity);
        }
        self.peek(address).ok_or(MemoryFault::Nonexistent)
    }

    fn write(&mut self, address: u32, word: u32) -> Result<(), MemoryFault> {
        if self.peek(address).ok_or(MemoryFault::Nonexistent)? != word {
            Arc::make_mut(&mut self.pages[address as usize / PAGE])[address as usize % PAGE] = word;
        }
        if self.bad_parity.contains(&address) {
            Arc::make_mut(&mut self.bad_parity).remove(&address);
        }
        Ok(())
    }
}
