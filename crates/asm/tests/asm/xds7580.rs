//! The 7580's dialect. Expected words are put together from the manual's formats.

use asm::{Device, Image, assemble, disassemble};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[track_caller]
fn image(source: &str) -> Image {
    assemble("test.s", source, Some(Device::Xds7580)).unwrap_or_else(|error| panic!("{error}")).image
}

#[track_caller]
fn words(source: &str) -> Vec<u32> {
    image(source).units().collect()
}

#[track_caller]
fn fault(source: &str) -> String {
    assemble("test.s", source, Some(Device::Xds7580)).unwrap_err().to_string()
}

fn raw(words: &[u32]) -> Image {
    Image::from_raw(Device::Xds7580, words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>()).unwrap()
}

const APPENDIX: [u32; 4] = [0x8220_0000, 0x4101_9064, 0x4117_D1F4, 0xB000_1000];
const SUBROUTINE_FIRST: &str = "
DASH  SUBR
      LINE 9,0,REL
      RETURN
      CONTROL SIZE=2
TOP   TEXT 100,100,'HI'
      CALL DASH
      BRANCH TOP,CYCLE";

#[test]
fn the_appendix_in_statements_and_as_printed() {
    let statements = "TOP CONTROL SIZE=1,INTENSITY=NORMAL\n MOVE 100,100\n LINE 500,500\n BRANCH TOP,CYCLE";
    let printed = "
          ORG    X'1000'
VIMGE     DATA   X'82200000'     Set size and intensity.
VIMGE1    DATA   X'41019064'     Position beam at start.
VIMGE2    DATA   X'4117D1F4'     Vector end.
          DATA   X'B0001000'     Cycle and jump to VIMGE.
          END";
    for source in [statements, printed] {
        assert_eq!(assemble("test.s", source, None).unwrap().image, raw(&APPENDIX));
    }
    assert_eq!((raw(&APPENDIX).origin, raw(&APPENDIX).entry), (0x1000, 0x1000));
}

#[test]
fn format_1() {
    assert_eq!(words(" POINT 1,2"), [0x0110_0402]);
    assert_eq!(words(" POINT 1,2,DARK,BLINK"), [0x0140_0402]);
    assert_eq!(words(" LINE -1,-512,REL,SHORT,INHIBIT"), [0x4B3F_FE00]);
    assert_eq!(words(" MOVE 0,0,REPEAT"), [0xC100_0000]);
    assert!(fault(" LINE 1024,0").contains("from 0 to 1023"));
    assert!(fault(" LINE 0,512,REL").contains("from -512 to 511"));
    assert!(fault(" LINE 0,0,BLINC").contains("did you mean `BLINK`"));
}

#[test]
#[allow(clippy::unusual_byte_groupings, reason = "the groups are the word's fields")]
fn format_2_packs_three_steps_to_a_word() {
    let (first, second) = (0b0_1_00001_00010_11111_01111_10001_00000, 0b1_1_00011_00100_10000_00000_10000_00000);
    assert_eq!(words(" STEP 1,2,-1,15,-15,0,3,4,EXIT"), [first, second]);
    assert_eq!(words(" STEP DARK"), [0b0_0_10000_00000_10000_00000_10000_00000]);
    assert!(fault(" STEP -16,0").contains("from -15 to 15"));
    assert!(fault(" STEP 1,2,3").contains("no dy"));
}

#[test]
fn formats_3_and_4() {
    assert_eq!(words(" CHAR 'A',1,2"), [0xC190_0402]);
    assert_eq!(words(" CHAR 'a',-1,2,REL"), [0x819F_FC02]);
    assert_eq!(words(" CHAR NL,0,0"), [0x1590_0000]);
    assert_eq!(words(" CHAR REPEAT,0,0,REL\n TAB 'ABCD'\n TAB 'E'"), [0x3790_0000, 0xC1C2_C3C4, 0xC527_2727]);
    assert_eq!(words(" TEXT 1,2,'Σ=',NL,X'80',BLINK"), [0x27D0_0402, 0x6A7E_1580, 0x2727_2727]);
    assert!(fault(" TEXT 0,0,'A:B'").contains("no character `:`"));
    assert!(fault(" TEXT 0,0,X'37','ABCD'").contains("exit code"));
}

#[test]
fn format_5() {
    assert_eq!(words(" CONTROL SIZE=4,INTENSITY=BRIGHT,INTERRUPT"), [0x8E30_0000]);
    assert_eq!(words(" CALL X'1FFFF',INDIRECT,INTENSITY=BLANKED\n NOP"), [0xE013_FFFF, 0]);
    assert!(fault(" CONTROL SIZE=3").contains("1, 2, 4"));
    assert!(fault(" RETURN").contains("no SUBR"));
}

#[test]
fn a_word_that_would_be_read_in_another_format_is_an_error() {
    assert!(fault(" MOVE 0,0,REPEAT\n STEP 1,1\n LINE 5,5").contains("put EXIT"));
    assert!(fault(" MOVE 0,0\n STEP 1,1").contains("put REPEAT"));
    assert!(fault(" CHAR REPEAT,0,0\n TAB 'ABCD'\n NOP").contains("put EXIT"));
}

#[test]
fn the_display_starts_outside_tables_and_subroutines() {
    let list = image(SUBROUTINE_FIRST);
    assert_eq!((list.origin, list.entry), (0x1000, 0x1003));
    assert_eq!(words(SUBROUTINE_FIRST)[..3], [0, 0x4910_2400, 0xA000_1000]);

    let source = " CHARS\n ORG C'A'&63\n GLYPH 0,22\n ORG\n NOP";
    assert_eq!((image(source).origin, image(source).entry), (0, 64));
    assert_eq!(words(source)[..3], [0x88_4228, 0xC0_0001, 0xBC_AD3C]);
}

#[test]
fn a_raw_image_finds_its_place_again() {
    let preamble = " ORG X'2300'\n CONTROL SIZE=2\nTOP POINT 5,5\n BRANCH TOP";
    let odd = " ORG 1001\nTOP CALL S\n BRANCH TOP,CYCLE\nS SUBR\n POINT 1,1\n RETURN";
    let table = " CHARS\n ORG X'1000'\nTOP TEXT 0,0,'A'\n BRANCH TOP,CYCLE";
    let one_glyph = " ORG 1\n GLYPH 1\n ORG X'1000'\nTOP TEXT 0,0,'A'\n BRANCH TOP,CYCLE";
    for source in [SUBROUTINE_FIRST, preamble, odd, table, one_glyph] {
        let (found, assembled) = (raw(&words(source)), image(source));
        assert_eq!((found.origin, found.entry), (assembled.origin, assembled.entry), "{source}");
    }
}

#[test]
fn a_disassembly_reads_like_source() {
    let text = disassemble(&image(SUBROUTINE_FIRST));
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in ["S1000 SUBR", "LINE 9,0,REL", "L1004 TEXT 100,100,'HI'", "CALL S1000", "BRANCH L1004,CYCLE"] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    // Bits 2 and 3 of Format 1, and action 10, as in Xerox's lists.
    let text = disassemble(&raw(&[0x7117_D1F4, 0xD000_1000]));
    assert!(text.contains("X'7117D1F4'") && text.contains("LINE 500,500") && text.contains("BRANCH L1000"), "{text}");
}

fn any_word() -> impl Strategy<Value = u32> {
    let printable = prop::array::uniform4(prop_oneof![0x40..0x80_u8, 0xC0..=0xFF_u8, Just(0x27), Just(0x15)]);
    prop_oneof![
        any::<u32>(),
        any::<u32>().prop_map(|word| word & 0xFE30_001F),
        any::<u32>().prop_map(|word| word >> 9 | 1 << 23),
        any::<u32>().prop_map(|word| word >> 9 | 0x2780_0000),
        printable.prop_map(u32::from_be_bytes),
        Just(0),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7580), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_words_disassemble_and_assemble_again(words in prop::collection::vec(any_word(), 1..80), entry in 0..80_u32) {
        let mut original = raw(&words);
        original.entry = original.origin + entry;
        prop_assert_eq!(image(&disassemble(&original)), original);
    }
}
