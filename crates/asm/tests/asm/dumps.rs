//! Dumps as listings and tools write them.

use asm::{Device, is_dump, read_dump};

#[track_caller]
fn read(device: Device, dump: &str) -> (u32, String) {
    assert!(is_dump(dump), "{dump}");
    let image = read_dump("test.hex", dump, device).unwrap();
    (image.origin, hex::encode_upper(image.bytes))
}

const BYTES: &str = "2A822A0243200320096003202A44C1C2C3C4C5C6404142434445";

#[test]
fn every_tools_dump_of_one_file_gives_that_file() {
    let dumps = [
        "2a822a0243200320096003202a44c1c2c3c4c5c6404142434445",
        "2A82 2A02 4320 0320 0960 0320 2A44\nC1C2 C3C4 C5C6 4041 4243 4445\n",
        "0x2A, 0x82, 0x2A, 0x02, 0x43, 0x20, 0x03, 0x20, 0x09, 0x60, 0x03, 0x20, 0x2A,\n\
         0x44, 0xC1, 0xC2, 0xC3, 0xC4, 0xC5, 0xC6, 0x40, 0x41, 0x42, 0x43, 0x44, 0x45\n",
        "2A82    START THE TIMER\n2A02 43200320 09600320 ; a line\n2A44 C1C2C3C4C5C6404142434445\n",
        // xxd
        "00000000: 2a82 2a02 4320 0320 0960 0320 2a44 c1c2  *.*.C . .`. *D..\n\
         00000010: c3c4 c5c6 4041 4243                      ....@ABC\n\
         00000018: 4445                                     4445\n",
        // hexdump -C
        "00000000  2a 82 2a 02 43 20 03 20  09 60 03 20 2a 44 c1 c2  |*.*.C . .`. *D..|\n\
         00000010  c3 c4 c5 c6 40 41 42 43  44 45                    |....@ABCDE|\n0000001a\n",
        // hexdump
        "0000000 822a 022a 2043 2003 6009 2003 442a c2c1\n0000010 c4c3 c6c5 4140 4342 4544               \n000001a\n",
        // od
        "0000000 101052 001052 020103 020003 060011 020003 042052 141301\n\
         0000020 142303 143305 040500 041502 042504\n0000032\n",
        // od -b
        "0000000 052 202 052 002 103 040 003 040 011 140 003 040 052 104 301 302\n\
         0000020 303 304 305 306 100 101 102 103 104 105\n0000032\n",
        // od -A x -t x1z
        "000000 2a 82 2a 02 43 20 03 20 09 60 03 20 2a 44 c1 c2  >*.*.C . .`. *D..<\n\
         000010 c3 c4 c5 c6 40 41 42 43 44 45                    >....@ABCDE<\n00001a\n",
        // An assembler's listing
        "  LOC  OBJECT CODE    STMT   SOURCE STATEMENT\n\
         000000 2A82               10 TOP   GSRT\n\
         000002 2A02               11       GEVM\n\
         000004 4320032009600320   12       DC\n\
         00000C 2A44C1C2C3C4C5C6   13       DC\n\
         000014 404142434445       14       DC\n",
    ];
    for dump in dumps {
        for variant in
            [dump.to_owned(), dump.replace('\n', "\r\n").to_uppercase(), format!("\u{feff}A PICTURE\n\n{dump}")]
        {
            assert_eq!(read(Device::Ibm2250, &variant), (0, BYTES.into()), "{variant}");
        }
    }
}

#[test]
fn an_ibm_storage_dump_loads_at_its_address_if_the_buffer_has_it() {
    let dump = "\
000100   2A822A40 C1C1C1C1 C1C1C1C1 C1C1C1C1    C1C1C1C1 C1C1C1C1 C1C1C1C1 C1C1C1C1   *... AAAAAAAAAAAAAAAAAAAAAAAAAAAA*
000120   40404040 40404040 40404040 40404040    40404040 40404040 40404040 40404040   *                                *
      LINES 000140-000160 SAME AS ABOVE
000180   2AFF0100                                                                     *....*
";
    let bytes = format!("2A822A40{}{}2AFF0100", "C1".repeat(28), "40".repeat(96));
    assert_eq!(read(Device::Ibm2250, dump), (0x100, bytes.clone()));
    assert_eq!(read(Device::Ibm2250, &dump.replace("0001", "0A31")), (0, bytes));
    let hercules = "R:00000200:K:06=2A822A40 C1C2C3C4 C5C6C1C2 2AFF0200  .b. ABCDEFAB....";
    assert_eq!(read(Device::Ibm2250, hercules), (0x200, "2A822A40C1C2C3C4C5C6C1C22AFF0200".into()));
}

#[test]
fn stars_repeat_a_row_gaps_are_zeros_and_a_padded_word_is_cut() {
    let dump = "0000000 0201 0403\n*\n0000014 0005\n0000015\n";
    assert_eq!(read(Device::Ta22, dump), (0, "01020304".repeat(5) + "05"));
    assert_eq!(read(Device::Ta22, "10: 01 02\n16: 03"), (0x10, "01020000000003".into()));
}

#[test]
fn the_digigraphics_bytes_are_octal() {
    let bytes = "0801000009040FFF".to_owned();
    for dump in
        ["4001 0000 4404 7777", "40010000\n44047777", "801 000 904 FFF", "00000000: 0801 0000 0904 0fff  ........"]
    {
        assert_eq!(read(Device::Cdc270, dump), (0, bytes.clone()), "{dump}");
    }
    assert_eq!(read(Device::Cdc270, "00006 4001 0000\n00010 4404 7777"), (6, bytes.clone()));
    assert_eq!(read(Device::Cdc270, "00007 40010000\n00010 44047777"), (14, bytes));
}

#[test]
fn the_sigmas_addresses_count_words() {
    let words = "822000004100000041100000B0001000".to_owned();
    assert_eq!(read(Device::Xds7580, "01000 82200000 41000000\n01002 41100000 B0001000"), (0x1000, words.clone()));
    assert_eq!(read(Device::Xds7580, "01000   82200000 41000000 41100000 B0001000"), (0x1000, words.clone()));
    assert_eq!(
        read(Device::Xds7580, "00004000: 8220 0000 4100 0000 4110 0000 b000 1000  . ..A...A......."),
        (0x1000, words)
    );
}

#[test]
fn a_slip_is_an_error_at_its_place() {
    let cases = [
        ("2A82 2AO2 4320", (1, 6)),
        ("2A82 2A0 4320", (1, 6)),
        ("2A82 2A02\n432O 0320\n", (2, 1)),
        ("2A82 2A02\nSEE OVERLEAF\n4320 0320\n", (2, 1)),
        ("00: 2A82 2A02\n04: 4320\n08: 0960 0320\n0C: 2A81", (2, 1)),
        ("00: 2A82 2A02 4320\n04: 0320 0960\n08: 0320", (1, 1)),
        ("04: 2A82 2A02\n00: 4320", (2, 1)),
        ("2A82 2A02\n*\n4320", (1, 1)),
        ("0: 2A82\n*\nFFFFFFF: 2A81", (1, 1)),
    ];
    for (dump, place) in cases {
        let error = read_dump("test.hex", dump, Device::Ibm2250).unwrap_err();
        assert_eq!((error.diagnostics()[0].line, error.diagnostics()[0].column), place, "{error}");
    }
    assert!(read_dump("a.hex", "", Device::Ta22).is_err());
    assert!(read_dump("a.hex", "8220 0000 41", Device::Xds7580).unwrap_err().to_string().starts_with("a.hex: "));
}

#[test]
fn source_is_not_a_dump() {
    for source in ["", "* 2A82", "BAD1 GSRT\n GTRU BAD1", "A1 DC X'2A82'", " DC X'2A82'", " DATA 1,2", "ADD\n DEC"] {
        assert!(!is_dump(source), "{source}");
    }
}
