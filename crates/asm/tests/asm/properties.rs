//! What holds for any input.

use asm::{Device, Image, assemble, disassemble, read_dump};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Bytes in which the 2250's orders, addresses and text are common.
fn buffer() -> impl Strategy<Value = Vec<u8>> {
    let modes = select(&[0x00, 0x02, 0x04, 0x05, 0x40, 0x45, 0x52, 0xC0, 0xEA, 0xEB, 0xEC, 0xFF][..]);
    let piece = prop_oneof![
        modes.prop_map(|mode| vec![0x2A, mode]),
        (0..0x50_u8, any::<u8>()).prop_map(|(high, low)| vec![high & 0x41, low]),
        vec(select(&[0x00, 0x15, 0x2A, 0x40, 0x50, 0x7D, 0x7F, 0x81, 0xC1][..]), 0..12),
        vec(any::<u8>(), 0..5),
    ];
    vec(piece, 0..60).prop_map(|pieces| [vec![0x2A], pieces.concat()].concat())
}

/// Text made of `words`, which gets further into a parser than random characters do.
fn soup(words: &'static str) -> impl Strategy<Value = String> {
    let word = prop_oneof![9 => select(words.split('~').collect::<Vec<_>>()).prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    vec(word, 0..60).prop_map(|words| words.concat())
}

const SOURCE_WORDS: &str = "\n~\n ~ ~\t~,~'~’~\"~(~)~*~-~/~<<~=~:~;~A~L~X~C~0~7~99999999999~\n GDV ~\n DC ~\n GTXT ~\n GMVD ~\
    \n GINIT BLP=~\n REPT ~\n ENDR~\nA EQU ~\n ORG ~\n DATA ~SIN(~é~                                   ";
const DUMP_WORDS: &str = "\n~\n~ ~ ~  ~\t~:~*~|~0x~0~00~7~0000~0010~2A82~4404~0000000~FFFFFFFF~R:~=~é";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 512, rng_seed: RngSeed::Fixed(2250), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_buffer_disassembles_to_itself(bytes in buffer(), origin in 0..4_u32, entry in 0..9_u32, cursor in 0..200_u32) {
        let mut image = Image::new(Device::Ibm2250, origin, bytes);
        (image.entry, image.cursors) = (entry, vec![cursor]);
        prop_assert_eq!(assemble("", &disassemble(&image), None).unwrap().image, image);
    }

    #[test]
    fn no_source_panics(source in soup(SOURCE_WORDS)) {
        if let Err(error) = assemble("", &source, None) {
            prop_assert!(!error.diagnostics().is_empty());
        }
    }

    #[test]
    fn no_dump_panics_or_overfills(dump in soup(DUMP_WORDS), device in select(&Device::ALL[..])) {
        asm::is_dump(&dump);
        if let Ok(image) = read_dump("", &dump, device) {
            prop_assert!(image.end() <= device.capacity());
        }
    }

    #[test]
    fn any_bytes_come_back_from_rows_with_addresses(
        bytes in vec(any::<u8>(), 1..200),
        group in select(&[1, 2, 4][..]),
        colon in select(&[":", ""][..]),
        origin in 0..0x700_usize,
    ) {
        let row = |(index, row): (usize, &[u8])| {
            let groups: Vec<String> = row.chunks(group).map(hex::encode).collect();
            format!("{:06X}{colon}  {}\n", 16 * (origin + index), groups.join(" "))
        };
        let dump: String = bytes.chunks(16).enumerate().map(row).collect();
        let image = read_dump("", &dump, Device::Ibm2250).unwrap();
        prop_assert_eq!((image.origin as usize, image.bytes), (16 * origin, bytes), "{}", dump);
    }
}
