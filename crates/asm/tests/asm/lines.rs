//! Cards as tapes and mainframes hold them.

use asm::{decode_ebcdic, plain_lines};
use ibm2250::charset::encode_text;

use crate::{ibm_fault, ibm_hex};

const DECK: [&str; 5] =
    ["* 5¢ A CARD", "TOP      GSRT", "         GECP  B", "         GTXT  'Ok¬!'", "         GTRU  TOP"];
const IMAGE: &str = "2A822A44D6925F5A2AFF0000";

fn cards(deck: &[&str]) -> String {
    deck.iter().map(|card| format!("{card:80}")).collect()
}

#[test]
fn cards_need_no_line_ends() {
    let (plain, numbered) = (cards(&DECK), DECK.iter().zip(1..).map(|(card, n)| format!("{card:72}PIC{n:04}0")));
    for deck in [numbered.collect(), format!("{plain}\r\n\u{1a}"), plain.trim_end().into(), DECK.join("\u{85}"), plain]
    {
        assert_eq!(ibm_hex(&deck), IMAGE, "{deck}");
    }
    let continued = format!("{:71}X", "         DC    X'01',");
    assert_eq!(ibm_hex(&cards(&[&continued, "               X'02'"])), "0102");
    assert_eq!(ibm_fault(&cards(&DECK).replace("GECP", "GECQ")).line, 3);
}

#[test]
fn a_long_line_of_free_form_stays_whole() {
    for line in [format!(" DC X'{}0' ", "1".repeat(151)), "0x2A, ".repeat(40), format!(" DC   C'{}'", "A".repeat(90))] {
        assert_eq!(plain_lines(&line), line);
    }
    let row = format!("    000100   {}   *....*", "2A822A02 ".repeat(8));
    assert_eq!(plain_lines(&row), row);
}

#[test]
fn ebcdic_is_read_with_any_line_ends_or_none() {
    let ended = |end: &[u8]| DECK.map(encode_text).join(end);
    let padded = [encode_text(&cards(&DECK)), vec![0; 112]].concat();
    for bytes in [padded, ended(&[0x15]), ended(&[0x25]), ended(&[0x0D, 0x25]), ended(b"\r\n")] {
        assert_eq!(ibm_hex(&decode_ebcdic(&bytes).unwrap()), IMAGE, "{bytes:02X?}");
    }
    for text in [&DECK.join("\n"), "@\tGSRT", "@@@@", ""] {
        assert_eq!(decode_ebcdic(text.as_bytes()), None, "{text}");
    }
}

#[test]
fn a_code_that_is_no_character_is_a_fault_only_where_it_would_be_stored() {
    for code in [0x00, 0x15, 0xFF] {
        let punched = |column: usize| {
            let mut bytes = encode_text(&cards(&DECK));
            bytes[3 * 80 + column] = code;
            decode_ebcdic(&bytes).unwrap()
        };
        assert_eq!(ibm_hex(&punched(40)), IMAGE);
        assert_eq!(ibm_fault(&punched(16)).line, 4);
    }
}
