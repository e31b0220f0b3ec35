//! The one place where users' text files are decoded, so that a file saved any ordinary way reads the same.

mod pages;

use pages::CodePage;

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
    let Some(page) = declared_code_page(bytes) else { return decode_undeclared(bytes) };
    let (decoded, malformed) = page.decode(bytes);
    tidy(&decoded, malformed)
}

/// Decodes a piece of text in the code page with this name, if that is known and has all its bytes.
pub fn decode_in(page: &str, bytes: &[u8]) -> Option<String> {
    let (decoded, malformed) = CodePage::named(page)?.decode(bytes);
    malformed.is_none().then_some(decoded)
}

/// The same for a file that is neither XML nor DXF, and so names no code page. A program that calls only this is spared
/// the tables of all the world's code pages.
pub fn decode_undeclared(bytes: &[u8]) -> Result<String, Error> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Error::Utf32);
    }
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16, name| {
        let (pairs, odd) = bytes.as_chunks();
        let units: Vec<u16> = pairs.iter().map(|&pair| unit(pair)).collect();
        let malformed = !odd.is_empty() || char::decode_utf16(units.iter().copied()).any(|it| it.is_err());
        tidy(
            &(String::from_utf16_lossy(&units) + if odd.is_empty() { "" } else { "\u{FFFD}" }),
            malformed.then_some(name),
        )
    };
    match unicode_of(bytes).or_else(|| is_mostly_utf8(bytes).then_some((Unicode::Utf8, bytes))) {
        Some((Unicode::Utf8, bytes)) => {
            tidy(&String::from_utf8_lossy(bytes), str::from_utf8(bytes).err().map(|_| "UTF-8"))
        }
        Some((Unicode::Utf16Le, bytes)) => utf16(bytes, u16::from_le_bytes, "UTF-16LE"),
        Some((Unicode::Utf16Be, bytes)) => utf16(bytes, u16::from_be_bytes, "UTF-16BE"),
        None => tidy(&bytes.iter().map(|&byte| windows_1252(byte)).collect::<String>(), None),
    }
}

/// `malformed` is the encoding's name, if some bytes were not of it.
fn tidy(decoded: &str, malformed: Option<&'static str>) -> Result<String, Error> {
    let text = decoded.trim_end_matches('\x1A').replace("\r\n", "\n").replace('\r', "\n");
    let line_of = |wanted: char| text.lines().position(|line| line.contains(wanted)).map(|index| index + 1);
    if let Some(line) = line_of('\0') {
        return Err(Error::Binary { line });
    }
    if let Some(encoding) = malformed {
        return Err(Error::Malformed { line: line_of('\u{FFFD}').unwrap_or(1), encoding });
    }
    Ok(text)
}

/// It is Latin-1 but for these, from 0x80 on.
fn windows_1252(byte: u8) -> char {
    let differing = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    byte.checked_sub(0x80).and_then(|index| differing.chars().nth(index.into())).unwrap_or(byte.into())
}

/// How many characters [`decode`] takes for code page 1252 only because nothing tells their encoding.
pub fn guessed_characters(bytes: &[u8]) -> usize {
    let is_known = unicode_of(bytes).is_some() || declared_code_page(bytes).is_some() || is_mostly_utf8(bytes);
    if is_known { 0 } else { bytes.iter().filter(|byte| !byte.is_ascii()).count() }
}

enum Unicode {
    Utf8,
    Utf16Le,
    Utf16Be,
}

/// The form of Unicode that `bytes` plainly are, and the bytes after any byte-order mark.
fn unicode_of(bytes: &[u8]) -> Option<(Unicode, &[u8])> {
    // Our formats are mostly ASCII, which in UTF-16 has a zero in every other byte.
    let head = &bytes[..bytes.len().min(512)];
    let mostly_ascii = |unit: fn([u8; 2]) -> u16| {
        let ascii = head.chunks_exact(2).filter(|pair| matches!(unit([pair[0], pair[1]]), 9..=13 | 32..=126));
        ascii.count() * 4 > head.len()
    };
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => Some((Unicode::Utf8, rest)),
        [0xFF, 0xFE, rest @ ..] => Some((Unicode::Utf16Le, rest)),
        [0xFE, 0xFF, rest @ ..] => Some((Unicode::Utf16Be, rest)),
        _ if mostly_ascii(u16::from_le_bytes) => Some((Unicode::Utf16Le, bytes)),
        _ if mostly_ascii(u16::from_be_bytes) => Some((Unicode::Utf16Be, bytes)),
        _ => str::from_utf8(bytes).is_ok().then_some((Unicode::Utf8, bytes)),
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

/// The code page that a heading names, unless the bytes are plainly Unicode.
fn declared_code_page(bytes: &[u8]) -> Option<CodePage> {
    unicode_of(bytes).is_none().then(|| CodePage::declared(bytes)).flatten()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_page_1252_is_the_encoding_standards() {
        let bytes: Vec<u8> = (b' '..=u8::MAX).collect();
        assert_eq!(decode_undeclared(&bytes).unwrap(), encoding_rs::WINDOWS_1252.decode(&bytes).0);
    }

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
    fn code_pages_go_by_all_their_names() {
        for (names, bytes, text) in [
            ("dos850 DOS850 cp850 IBM850", &b"\xF8\x9D"[..], "°Ø"),
            ("DOS437", b"\xF8\x9D", "°¥"),
            ("dos866 ANSI_866", b"\x82", "В"),
            ("ANSI_1250 ansi1250 ISO8859-2 iso8859_2 iso-8859-2", b"\xE8", "č"),
            ("ANSI_949 KSC5601", b"\xB0\xA1", "가"),
            ("ANSI_936 GB2312", b"\xB0\xA1", "啊"),
            ("dos932 Shift_JIS", b"\x8E\xB2", "軸"),
            ("MACINTOSH mac-roman", b"\xA1", "°"),
        ] {
            names.split(' ').for_each(|name| assert_eq!(decode_in(name, bytes).as_deref(), Some(text), "{name}"));
        }
        assert_eq!(decode_in("JOHAB", b"\x88\x61"), None);
    }

    #[test]
    fn what_is_not_text_is_named_with_its_line() {
        assert_eq!(decode(b"one line\nand two\0\n"), Err(Error::Binary { line: 2 }));
        assert_eq!(decode(b"\xEF\xBB\xBFa\nb\n\xA2"), Err(Error::Malformed { line: 3, encoding: "UTF-8" }));
        assert_eq!(decode(b"Gr\xC3\xB6\xC3\x9Fe\n\xE9"), Err(Error::Malformed { line: 2, encoding: "UTF-8" }));
        assert_eq!(decode(b"\xFF\xFE\0\0A\0\0\0"), Err(Error::Utf32));
    }
}
