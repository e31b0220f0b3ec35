//! The TA 22's dialect.

use asm::{Device, Image, assemble, disassemble};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

#[track_caller]
fn bytes(source: &str) -> String {
    hex::encode_upper(assemble("test.s", source, Some(Device::Ta22)).unwrap().image.bytes)
}

#[track_caller]
fn fault(source: &str) -> String {
    assemble("test.s", source, Some(Device::Ta22)).unwrap_err().to_string()
}

#[test]
fn commands_have_the_manuals_bits() {
    for (source, expected) in [
        (" OPEN 4", "C004"),
        (" open @4", "C084"),
        (" DIS 12,1,17,2000", "C80C011107D0"),
        (" DIS @1,@2,@3,@4,PROGRAM", "C8818283C004"),
        (" PUT 255,8191", "CC7F9FFF"),
        (" PUT @1,@2,PROGRAM", "CC80E002"),
        (" BBS", "D000"),
        (" WID", "D400"),
        (" SEC 3,6", "D8030600"),
        (" BCZ @9", "DC89"),
        (" CLOSE", "E000"),
        (" DEL 2,7,127", "E402077F"),
    ] {
        assert_eq!(bytes(source), expected, "{source}");
    }
}

#[test]
fn data_is_labelled_by_its_address_and_commands_by_their_offset() {
    let source = "
        BBS
AGAIN   DIS 1,1,L'HELLO,HELLO
        JUMP AGAIN
HELLO   TEXT 'Hi',3
ROOM    RES 5
MORE    DATA 'a',-1
SIZE    EQU *-HELLO
        ORG 7,PROGRAM
OTHER   WORD 258
CA      AREA 4,ROOM,2,3,5,14,KEYS=BF
WIDE    REG 9,440";
    let assembly = assemble("", source, None).unwrap();
    let values = ["AGAIN", "HELLO", "ROOM", "MORE", "SIZE", "OTHER", "CA", "WIDE"].map(|name| assembly.symbols[name]);
    assert_eq!(values, [2, 1024, 1027, 1032, 10, 7, 4, 9]);
    let expected = "D000 C80101030400 0C0002 0404000003486920 040408000261FF 05000700020102 \
                    040020000E04030203050E0000010000000001 04004E000201B8";
    assert_eq!(hex::encode_upper(assembly.image.bytes), expected.replace(' ', ""));
}

#[test]
fn a_repeats_label_is_that_of_what_it_repeats() {
    let symbols =
        assemble("", " BBS\nTWICE REPT 2\n BCZ 1\n ENDR\nRULE REPT 2\n TEXT '-'\n ENDR", None).unwrap().symbols;
    assert_eq!([symbols["TWICE"], symbols["RULE"]], [2, 1024]);
}

#[test]
fn the_hosts_steps() {
    assert_eq!(bytes(" STORE 16,'A',0\n STORE 1,2,PROGRAM"), "06001000024100070001000102");
    assert_eq!(bytes(" SETR 1,300\n PAUSE 1000\n RAW X'C4',0"), "06000E0002012C0803E8C400");
    assert_eq!(bytes(" ORG 0\n FILL 3,'-='\n FILL 1"), "04000000032D3D2D040003000120");
}

#[test]
fn german_letters_need_their_character_set() {
    assert_eq!(bytes(" CHARSET DIN66003\n RAW 'Äß◇‰'"), "10015B7E8081");
    assert!(fault(" TEXT 'Ä'").contains("CHARSET DIN66003"));
    assert!(fault(" CHARSET DIN66003\n TEXT '@'").contains("DIN 66003 has no character `@`"));
    assert!(fault(" TEXT 'é'").contains("no character `é`"));
}

#[test]
fn what_does_not_fit_is_refused() {
    for (source, message) in [
        (" DIS 1,1,128,0", "from 0 to 127"),
        (" PUT 1,8192", "from 0 to 8191"),
        (" DIS 1,1,1,0,PROGRAMME", "not one of DATA, PROGRAM"),
        (" TEXT 'four',3", "from 4 to"),
        (" ORG 65535\n WORD 0", "does not fit in the largest user area"),
        (" AREA 4,0,KEYS=G", "the letters A to F"),
    ] {
        assert!(fault(source).contains(message), "{}", fault(source));
    }
}

#[test]
fn a_disassembly_reads_as_its_source() {
    let source = " ORG 2000\n TEXT 'It''s'\n FILL 9\nTOP DIS 1,2,@3,2000\n RAW X'D0',1\n JUMP TOP";
    let listing = disassemble(&assemble("", source, None).unwrap().image);
    let lines: Vec<_> = listing.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let odd = "RAW X'D0',X'01' ; BBS, with unusual free bits";
    assert_eq!(lines[1..], ["ORG 2000", "DATA 'It''s'", "FILL 9,' '", "L23 DIS 1,2,@3,2000", odd, "JUMP L23"]);
}

/// Bytes in which whole steps, and texts with awkward characters, are common.
fn sequence() -> impl Strategy<Value = Vec<u8>> {
    let text = vec(select(&b"   ''&\";,a0@[\x00\x7F\x80\x81"[..]), 0..70);
    let piece = prop_oneof![
        (4..8_u8, select(&[0, 4, 255][..]), any::<u8>(), text).prop_map(|(code, high, low, text)| [
            vec![code, high, low, 0, text.len() as u8],
            text
        ]
        .concat()),
        (48..58_u8, vec(any::<u8>(), 1..6)).prop_map(|(code, rest)| [vec![code << 2], rest].concat()),
        (0..40_u8).prop_map(|offset| vec![0x0C, 0, offset]),
        (0..3_u8).prop_map(|charset| vec![0x10, charset]),
        vec(any::<u8>(), 1..4),
    ];
    vec(piece, 1..20).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1024, rng_seed: RngSeed::Fixed(22), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_disassemble_to_themselves(bytes in sequence()) {
        let image = Image::from_raw(Device::Ta22, bytes).unwrap();
        prop_assert_eq!(assemble("", &disassemble(&image), None).unwrap().image, image);
    }
}
