//! A Sigma's tape.

use machine::{Load, Message, Options, OverflowCodes};
use sigma::{Tape, ebcdic};

use crate::Error;
use crate::list::without_folders;

/// The name under which Xerox's library keeps the display's diagnostic.
const DIAGNOSTIC: &str = "GRAPH DISPL";

/// The input that boots it, and the options that its programs are known to need.
pub(crate) fn read(name: &str, file: &[u8]) -> Result<(Message, Options), Error> {
    Tape::read(file).map_err(|cause| Error::in_file(name, cause))?;
    let diagnostic = Vec::from_iter(DIAGNOSTIC.chars().filter_map(ebcdic::encode));
    let mut needs = Options::default();
    if file.windows(diagnostic.len()).any(|bytes| bytes == diagnostic) {
        (needs.boundary, needs.memory_words) = (Some(1), Some(32 * 1024));
        needs.overflow_codes = Some(OverflowCodes::Diagnostic);
    }
    Ok((Message::new(Load::tape(&without_folders(name), file)), needs))
}
