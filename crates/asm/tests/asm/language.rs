//! Expressions, the common directives, and limits.

use asm::{Device, Image, Line, assemble};

use crate::{ibm_fault, ibm_hex};

#[test]
fn expressions_have_the_usual_values() {
    let cases = [
        ("2+3*4", 14),
        ("(2+3)*4", 20),
        ("10-3-2", 5),
        ("-7/2", -3),
        ("7%4", 3),
        ("1<<4|3&6", 18),
        ("256>>2+2", 16),
        ("X'2a'+0x10", 58),
        ("O'17'+17B+0o17", 45),
        ("B'101'+0b11", 8),
        ("C'AB'", 0xC1C2),
        ("C''''", 0x7D),
        ("***+$", 6),
        ("SIN(30,1000)+COS(-180,7)", 493),
        ("SIN(3,100,12)", 100),
        ("L'FIELD", 2),
        ("LATER", 41),
    ];
    for (expression, value) in cases {
        let source = format!("FIELD DC C'AB'\nV EQU {expression}\nLATER EQU LAST-1\nLAST EQU 42");
        assert_eq!(assemble("", &source, None).unwrap().symbols["V"], value, "{expression}");
    }
}

#[test]
fn repeats_nest_and_count_from_zero() {
    assert_eq!(ibm_hex(" REPT 2,I\n REPT I+1,J\n DATA 16*I+J\n ENDR\n ENDR"), "001011");
    assert_eq!(ibm_hex(" REPT 0\n REPT 2\n DATA 1\n ENDR\n DATA 2\n ENDR\n DATA 3"), "03");
    assert_eq!(ibm_hex("N SET 1\n REPT 4\n DATA N\nN SET N*3\n ENDR"), "0103091B");
}

#[test]
fn a_length_may_depend_on_a_later_label() {
    assert_eq!(ibm_hex(" GTRU A\n RES B-A\nA DATA 1,2\nB DATA B"), "2AFF00060000010208");
}

#[test]
fn org_places_the_image_and_begin_starts_it() {
    let image = assemble("", " ORG 6\n GEOS\nEND:\n ORG 2\nGO GSRT\n ORG\n DATA END\n BEGIN GO,3", None).unwrap().image;
    assert_eq!((image.origin, image.entry, image.end(), &image.starts[..]), (2, 6, 9, &[(3, 2)][..]));
    assert_eq!(image.bytes, [0x2A, 0x82, 0, 0, 0x2A, 0x81, 8]);
    for last in [" BEGIN GO", " END GO"] {
        assert_eq!(assemble("", &format!(" GEOS\nGO GSRT\n{last}"), None).unwrap().image.entry, 2);
    }
}

#[test]
fn data_fills_each_devices_unit() {
    let bytes = |device| assemble("", " DATA 1,-1", Some(device)).unwrap().image.bytes;
    assert_eq!(bytes(Device::Ibm2250), [1, 0xFF]);
    assert_eq!(bytes(Device::Cdc270), [0, 1, 0x0F, 0xFE]);
    assert_eq!(bytes(Device::Xds7580), [0, 0, 0, 1, 0xFF, 0xFF, 0xFF, 0xFF]);
}

#[test]
fn each_line_knows_its_addresses() {
    let lines = assemble("", "* BOX\n GTXT 'A'\n GTRU 0\n REPT 2\n GEOS\n ENDR", None).unwrap().lines;
    let line = |number, address, length| Line { number, address, length };
    assert_eq!(lines, [line(2, 0, 1), line(3, 2, 4), line(5, 6, 2), line(5, 8, 2)]);
}

#[test]
fn the_device_is_told_or_asked_for() {
    let device = |source| assemble("a.s", source, None).map(|assembly| assembly.image.device);
    assert_eq!(device(" gsrt"), Ok(Device::Ibm2250));
    assert_eq!(device(" device CDC270\n data 1"), Ok(Device::Cdc270));
    assert!(device(" DATA 1").unwrap_err().to_string().contains("DEVICE"));
    assert!(ibm_fault(" DEVICE cdc270\n GSRT").message.contains("is for the cdc270"));
}

#[test]
fn each_limit_is_refused_by_name() {
    let cases = [
        (format!(" DATA {}1{}", "(".repeat(100_000), ")".repeat(100_000)), "nests more than 64"),
        (format!(" DATA {}1", "-".repeat(100_000)), "nests more than 64"),
        (" REPT 1\n".repeat(9) + &" ENDR\n".repeat(9), "nests more than 8"),
        (" REPT 131073\n ENDR".into(), "out of range"),
        (" REPT 99999\n".repeat(8) + &" ENDR\n".repeat(8), "too much work"),
        (" REPT 99999\n DC 0CL32768'A'\n ENDR".into(), "too much work"),
        (" DS 32766X\n GSRT\n GTRU 0\n GEOS".into(), "6 bytes too long for the buffer"),
        (" DC 32768CL32768'A'".into(), "too long for the buffer"),
        ("A EQU A+1\n GSRT".into(), "does not settle"),
        (" DATA 4611686018427387904*4".into(), "out of range"),
        (" ".repeat(asm::MAX_SOURCE_BYTES + 1), "bytes long"),
        ("\0\0\x01".into(), "not text"),
        ("* NOTHING\n".into(), "nothing to assemble"),
    ];
    for (source, expected) in cases {
        let message = ibm_fault(&source).message;
        assert!(message.contains(expected), "{message}, not {expected}");
    }
}

#[test]
fn a_raw_image_must_suit_its_device() {
    let fault = |device, bytes: &[u8]| Image::from_raw(device, bytes).unwrap_err().to_string();
    assert!(fault(Device::Ibm2250, &[]).contains("empty"));
    assert!(fault(Device::Ibm2250, &[0; 32_770]).contains("2 bytes too long"));
    assert!(fault(Device::Xds7580, &[0; 6]).contains("whole number of 4-byte"));
    assert!(fault(Device::Cdc270, &[0x0F, 0xFF, 0x10, 0]).contains("offset 2 has more than 12 bits"));
    assert_eq!(Image::from_raw(Device::Cdc270, [0x0F, 0xFF, 0, 1]).unwrap().units().collect::<Vec<_>>(), [0o7777, 1]);
}
