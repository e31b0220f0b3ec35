//! The one place where users' text files are decoded, so that a file saved any ordinary way reads the same.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Why some bytes are not text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// They hold a zero that no encoding explains.
    #[error("line {line} holds a zero byte, so this is not a text file")]
    Binary {
        /// Counted from 1.
        line: usize,
    },
    /// They break the rules of the encoding that they start in.
    #[error("line {line} is not valid {encoding}, although the file starts as {encoding}; save it again as UTF-8")]
    Malformed {
        /// Counted from 1.
        line: usize,
        /// The encoding's name.
        encoding: &'static str,
    },
    /// They are in UTF-32.
    #[error("this file is in UTF-32; save it again as UTF-8")]
    Utf32,
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows code page 1252. Every line end becomes
/// `\n`, and the Ctrl-Z that DOS programs put last is left out.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Error::Utf32);
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let (decoded, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = decoded.trim_end_matches('\x1A').replace("\r\n", "\n").replace('\r', "\n");
    let line_of = |wanted: char| text.lines().position(|line| line.contains(wanted)).map(|index| index + 1);
    if let Some(line) = line_of('\0') {
        return Err(Error::Binary { line });
    }
    if malformed {
        return Err(Error::Malformed { line: line_of('\u{FFFD}').unwrap_or(1), encoding: encoding.name() });
    }
    Ok(text)
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // Our formats are mostly ASCII, which in UTF-16 has a zero in every other byte.
    let head = &bytes[..bytes.len().min(512)];
    let mostly_ascii = |unit: fn([u8; 2]) -> u16| {
        let ascii = head.chunks_exact(2).filter(|pair| matches!(unit([pair[0], pair[1]]), 9..=13 | 32..=126));
        ascii.count() * 4 > head.len()
    };
    if mostly_ascii(u16::from_le_bytes) {
        UTF_16LE
    } else if mostly_ascii(u16::from_be_bytes) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "GTXT '5¢ ¬'\nEND\n";

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn every_ordinary_way_of_saving_reads_the_same() {
        let marked = format!("\u{FEFF}{TEXT}");
        for bytes in [
            TEXT.into(),
            marked.clone().into_bytes(),
            utf16(TEXT, u16::to_le_bytes),
            utf16(TEXT, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            b"GTXT '5\xA2 \xAC'\r\nEND\r\n\x1A".to_vec(),
            TEXT.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(decode(&bytes).as_deref(), Ok(TEXT), "{bytes:02X?}");
        }
    }

    #[test]
    fn what_is_not_text_is_named_with_its_line() {
        assert_eq!(decode(b"one line\nand two\0\n"), Err(Error::Binary { line: 2 }));
        assert_eq!(decode(b"\xEF\xBB\xBFa\nb\n\xA2"), Err(Error::Malformed { line: 3, encoding: "UTF-8" }));
        assert_eq!(decode(b"\xFF\xFE\0\0A\0\0\0"), Err(Error::Utf32));
    }
}
