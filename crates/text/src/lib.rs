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

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark; or else the code page that an XML or DXF heading names; or
/// else Windows code page 1252. Every line end becomes `\n`, and the Ctrl-Z that DOS programs put last is left out.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Error::Utf32);
    }
    let (encoding, mark) = encoding_of(bytes).unwrap_or((WINDOWS_1252, 0));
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

/// How many characters [`decode`] takes for code page 1252 only because nothing tells their encoding.
pub fn guessed_characters(bytes: &[u8]) -> usize {
    if encoding_of(bytes).is_some() { 0 } else { bytes.iter().filter(|byte| !byte.is_ascii()).count() }
}

/// With the length of its byte-order mark.
fn encoding_of(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| Some((unmarked_encoding(bytes)?, 0)))
}

fn unmarked_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    // Our formats are mostly ASCII, which in UTF-16 has a zero in every other byte.
    let head = &bytes[..bytes.len().min(512)];
    let mostly_ascii = |unit: fn([u8; 2]) -> u16| {
        let ascii = head.chunks_exact(2).filter(|pair| matches!(unit([pair[0], pair[1]]), 9..=13 | 32..=126));
        ascii.count() * 4 > head.len()
    };
    if mostly_ascii(u16::from_le_bytes) {
        Some(UTF_16LE)
    } else if mostly_ascii(u16::from_be_bytes) {
        Some(UTF_16BE)
    } else if std::str::from_utf8(bytes).is_ok() {
        Some(UTF_8)
    } else {
        declared_code_page(bytes).or_else(|| is_mostly_utf8(bytes).then_some(UTF_8))
    }
}

/// In a code page, bytes above 127 seldom pair up as UTF-8. If half of them do, it is UTF-8 with damage.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    sound >= stray
}

fn declared_code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]);
    let label = if let Some(declaration) = head.trim_start().strip_prefix("<?xml") {
        declaration.split("?>").next()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.to_owned()
    } else {
        let value = head.split_once("$DWGCODEPAGE")?.1.split_whitespace().nth(1)?.to_ascii_uppercase();
        match value.strip_prefix("ANSI_")? {
            "932" => "shift_jis".into(),
            "936" => "gbk".into(),
            "950" => "big5".into(),
            number => format!("windows-{number}"),
        }
    };
    // An editor that saves in a code page leaves the declaration as it was.
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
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
    fn a_declared_code_page_is_used_and_any_other_is_a_guess() {
        let svg = b"<?xml version='1.0' encoding='windows-1251'?><text>\xC2\xE0\xEB</text>";
        let dxf = b"9\r\n$DWGCODEPAGE\r\n  3\r\nansi_932\r\n1\r\n\x8E\xB2";
        assert!(decode(svg).unwrap().contains("Вал") && decode(dxf).unwrap().ends_with('軸'));
        let stale = b"<?xml version='1.0' encoding='UTF-8'?>\xD8 5 \xB1";
        assert!(decode(stale).unwrap().ends_with("Ø 5 ±"));
        assert_eq!([&svg[..], dxf, stale, "Ø".as_bytes()].map(guessed_characters), [0, 0, 2, 0]);
    }

    #[test]
    fn what_is_not_text_is_named_with_its_line() {
        assert_eq!(decode(b"one line\nand two\0\n"), Err(Error::Binary { line: 2 }));
        assert_eq!(decode(b"\xEF\xBB\xBFa\nb\n\xA2"), Err(Error::Malformed { line: 3, encoding: "UTF-8" }));
        assert_eq!(decode(b"Gr\xC3\xB6\xC3\x9Fe\n\xE9"), Err(Error::Malformed { line: 2, encoding: "UTF-8" }));
        assert_eq!(decode(b"\xFF\xFE\0\0A\0\0\0"), Err(Error::Utf32));
    }
}
