//! Sigma instructions in a 7580's source.

use asm::{Device, Image};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[track_caller]
fn image(source: &str) -> Image {
    asm::assemble("test.s", source, Some(Device::Xds7580)).unwrap_or_else(|error| panic!("{error}")).image
}

#[track_caller]
fn words(source: &str) -> Vec<u32> {
    image(source).units().collect()
}

#[test]
fn each_form_fills_its_fields() {
    for (statement, word) in [
        ("LW,10 X'1FFFF'", 0x32A1_FFFF),
        ("lw, 10  *5,7  a remark", 0xB2AE_0005),
        ("STB,2+1 $+1,1", 0x7532_0201),
        ("LW,1 -1,2", 0x3215_FFFF),
        ("LI,1 -1", 0x221F_FFFF),
        ("LI,1 X'80000'", 0x2218_0000),
        ("LI,1 BA($)+2", 0x2210_0802),
        ("CI,1 C'A'", 0x2110_00C1),
        ("MTW,-1 9", 0x33F0_0009),
        ("SLS,10 10", 0x25A0_000A),
        ("SAD,2 -1,3", 0x2526_057F),
        ("SFL,2 1", 0x2420_0101),
        ("B *11", 0xE800_000B),
        ("B *-1", 0x6800_01FF),
        ("BCS,2 $-1", 0x6920_01FF),
        ("BNE 5", 0x6930_0005),
        ("BGE 5", 0x6810_0005),
        ("LCI 3", 0x0220_0030),
        ("LCF 5", 0x7030_0005),
        ("LPSD,3 DA(9)", 0x0E30_0004),
        ("WAIT for ever", 0x2E00_0000),
    ] {
        assert_eq!(words(&format!(" {statement}\n")), [word], "{statement}");
    }
}

#[test]
fn literals_are_shared_and_follow_the_highest_address() {
    let source = " ORG 18\nLAST DATA 9\n ORG 15\n LW,1 L(LAST+1)\n LW,2 =-1\n LW,3 *L(19)\n";
    assert_eq!(words(source), [0x3210_0013, 0x3220_0014, 0xB230_0013, 9, 19, u32::MAX]);
}

#[test]
fn a_program_has_text_bounds_and_a_nop_of_its_own() {
    let source = " NOP\n BOUND 8\n TEXT 'Hi: 5'\nGO WAIT\n TEXT 0,0,'A'\n END GO\n";
    assert_eq!(words(source), [0x0200_0000, 0, 0xC8C9_7A40, 0xF540_4040, 0x2E00_0000, 0x2790_0000, 0xC127_2727]);
    assert_eq!(
        [source, &source.replace("END GO", "END 5"), " DATA 1\n B $\n END"].map(|it| image(it).program),
        [Some(0x204), Some(5), Some(0x201)]
    );
}

#[test]
fn the_start_is_not_an_interrupts_instruction() {
    assert_eq!(image(" ORG X'54'\n MTW,1 9\n ORG X'60'\n XPSD 8\n ORG X'100'\n NOP\n WAIT").program, Some(0x100));
}

#[test]
fn a_register_tells_the_machine_in_any_layout() {
    for source in ["START BAL,11 X\nX B *11\n LH,1 X\n END START", "start: bal,11 x\r\nx:\r\nb *11\r\nlh,1 x"] {
        let image = asm::assemble("test.s", source, None).unwrap().image;
        assert_eq!(Vec::from_iter(image.units()), [0x6AB0_0201, 0xE800_000B, 0x5210_0201]);
    }
}

#[test]
fn a_plain_list_may_still_use_mnemonics_as_labels() {
    let list = image("B\nWAIT ; here\n MOVE 1,2\nS NOP\n BRANCH B,CYCLE\n END WAIT\n");
    assert_eq!((list.program, list.entry, list.units().nth(1)), (None, 0x1000, Some(0)));
}

#[test]
fn mistakes_are_named() {
    for (source, said) in [
        (" LW 5", "needs a register"),
        (" LW,16 5", "the register is 16"),
        (" LW,1 5,8", "the index register is 8"),
        (" LI,1 524288", "the value is 524288"),
        (" SLS,1 64", "the count is 64"),
        (" BE,1 5", "takes no register"),
        (" LW,1 L(1)+1", "not `)`"),
        (" LD,2 =5", "a literal is one word"),
        (" XPSD P\nP RES 4", "at an odd address"),
        (" SLS,1 *5", "no indirect count"),
        (" STW,1", "lacks an operand"),
        (" WAIT\n STWW,1 5", "STW"),
        (" WAIT\n END STRAT", "`STRAT` is not defined"),
    ] {
        let error = asm::assemble("test.s", source, Some(Device::Xds7580)).unwrap_err().to_string();
        assert!(error.contains(said), "{source}: {error}");
    }
}

#[test]
fn the_listing_tells_the_list_from_the_program() {
    let mut memory = image("GO BAL,11 GO\n SLS,10 10\n MTW,-1 *20,2\nTOP LINE 1,2\n BRANCH TOP,CYCLE\n B GO\n");
    memory.entry = 0x203;
    let listing = asm::disassemble(&memory);
    let statements =
        listing.lines().map(|line| Vec::from_iter(line.split(';').next().unwrap().split_whitespace()).join(" "));
    let expected =
        ["BAL,11 X'200'", "SLS,10 10", "MTW,-1 *X'14',2", "L0203 LINE 1,2", "BRANCH L0203,CYCLE", "B X'200'"];
    assert_eq!(Vec::from_iter(statements.skip(3).take(6)), expected);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_program_is_listed_as_source_that_makes_it(all in prop::collection::vec(prop_oneof![any::<u32>(), Just(0)], 1..60)) {
        let mut memory = image(&format!(" WAIT\n{}", String::from_iter(all.iter().map(|word| format!(" DATA {word}\n")))));
        memory.entry = 0x201;
        prop_assert_eq!(image(&asm::disassemble(&memory)), memory);
    }
}
