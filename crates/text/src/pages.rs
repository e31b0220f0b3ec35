//! Code pages, by the names that XML and DXF files give them.

use encoding_rs::{Encoding, UTF_8};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

#[derive(Clone, Copy)]
pub(crate) enum CodePage {
    Web(&'static Encoding),
    Dos(&'static TableType),
}

impl CodePage {
    /// Such as `ANSI_1251`, `dos850`, `ISO8859-2`, `KSC5601` or `Shift_JIS`, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase();
        let prefixes = ["ansi", "dos", "cp", "ibm", "oem", "windows"];
        let number =
            prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)?.trim_start_matches(['_', '-']).parse().ok());
        let label = match (number, name.replace('_', "-")) {
            (Some(932), _) => "shift_jis".into(),
            (Some(936), _) => "gbk".into(),
            (Some(950), _) => "big5".into(),
            (Some(number @ (874 | 949 | 1250..)), _) => format!("windows-{number}"),
            (Some(number), _) => return DECODING_TABLE_CP_MAP.get(&number).map(Self::Dos),
            (None, name) if name == "mac-roman" => "macintosh".into(),
            (None, dashed) => {
                if Encoding::for_label(name.as_bytes()).is_some() {
                    name
                } else {
                    dashed
                }
            }
        };
        // An editor that saves in a code page leaves the declaration as it was.
        Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8).map(Self::Web)
    }

    /// The one that a file's heading names.
    pub(crate) fn declared(bytes: &[u8]) -> Option<Self> {
        let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 16)]).to_ascii_lowercase();
        Self::named(match head.trim_start().strip_prefix("<?xml") {
            Some(declaration) => declaration.split("?>").next()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?,
            None => head.split_once("$dwgcodepage")?.1.split_whitespace().nth(1)?,
        })
    }

    /// With the page's name, if some bytes are not of it.
    pub(crate) fn decode(self, bytes: &[u8]) -> (String, Option<&'static str>) {
        match self {
            Self::Web(encoding) => {
                let (text, malformed) = encoding.decode_without_bom_handling(bytes);
                (text.into_owned(), malformed.then(|| encoding.name()))
            }
            Self::Dos(table) => {
                (table.decode_string_lossy(bytes), table.decode_string_checked(bytes).is_none().then_some("DOS text"))
            }
        }
    }
}
