//! IBM's macros. The expected bytes come from Tables 2 and 10 and the data formats of form A27-2721.

use asm::{Device, Image, assemble, disassemble};

use crate::ibm_hex;

const TABLE_10: &str = "\
BOX      GSRT
         GEVM  ABS
         GDV   800,800,B
         GDV   2400,800,UB
         GDV   2400,2400,UB
         GDV   800,2400,UB
         GDV   800,800,UB
         GDV   400,2800,B
         GECP  BASIC
         GTXT  'BOX NAME '
         GECF  LARGE
         CURSOR
         GTXT  '      '
         GTRU  BOX
         END
";

#[test]
fn table_10() {
    let box_ = "2A822A02 43200320 09600320 09600960 03200960 03200320 41900AF0";
    let name = "2A44 C2D6E740D5C1D4C54000 2A41 404040404040 2AFF0000";
    assert_eq!(ibm_hex(TABLE_10), [box_, name].concat().replace(' ', ""));
    assert_eq!(assemble("", TABLE_10, None).unwrap().image.cursors, [42]);
}

#[test]
fn every_order() {
    let orders = "GEPM=00 GEVM=02 GEPI2=04 GEVI2=05 GECF=40 GECF_L=41 GECP_B=44 GECP_LG=45 GECV=50 GECV_L=51 GECV_S=52 \
        GNOP2=80 GEOS=81 GSRT=82 GDRD=83 GESD=84 GDPD=85 GENSD=86 GPDI=87 GNOP4=C00000 GNOP4_6=C00006 GSXY_16=EA0010 \
        GTDD_X'7FFE'=FC7FFE GTND_1=FD0001 GTRU_2=FF0002 GMVA_2,BADDR=20=EB00020014 GMVA_2,20=EB00020014 \
        GMVD_2,BDATA=20=EC00020020 GMVD_2,BDATA=2aff=EC00022AFF GECF_,_LARGE_IS_A_REMARK=40 GEVM_DON'T_MIND=02";
    for (statement, bytes) in orders.split(' ').filter_map(|case| case.rsplit_once('=')) {
        assert_eq!(ibm_hex(&format!(" {}", statement.replace('_', " "))), format!("2A{bytes}"), "{statement}");
    }
}

#[test]
fn orders_and_vectors_are_padded_to_even_and_named_after_the_pad() {
    assert_eq!(ibm_hex(" GTXT 'A'\nV GDV 0,0\n GCNL\nT GMVA V,T"), "C1004000000015002AEB00020008");
}

#[test]
fn a_star_is_the_address_field_itself() {
    assert_eq!(ibm_hex(" GCNL\n GTND *+8\n GMVD *,BDATA=0\nN GNOP4 N"), "15002AFD000C2AEC000800002AC0000C");
}

#[test]
fn absolute_data_is_stored_whole_and_blanked_by_default() {
    assert_eq!(ibm_hex(" GDV 4095,1,ON\n GDV 0,4095,OFF\n GDV 2,3"), "0FFF000140000FFF40020003");
}

#[test]
fn increments_are_divided_toward_zero() {
    assert_eq!(ibm_hex(" GEVI2\n GDV -36,-36,B\n GDV 72,0,U\n GDV -3,-7,U\n GDV 255,-256,U"), "2A05EFEF250001FE7F80");
}

#[test]
fn the_last_graphic_order_in_the_source_decides() {
    assert_eq!(ibm_hex(" GEPI2\n GECF\n GDV 4,4,U\n GEPM\n GDV 4,4,U"), "2A042A4003022A0000040004");
}

#[test]
fn the_beam_is_tracked() {
    let last_vector = |source: &str| {
        let bytes = ibm_hex(&format!("{source}\n GEVM\n GDV *+1,*-2,U"));
        [8, 4].map(|from_end| i32::from_str_radix(&bytes[bytes.len() - from_end..][..4], 16).unwrap())
    };
    assert_eq!(last_vector(" GINIT BPX=500,BPY=600,BLC=0"), [501, 598]);
    assert_eq!(last_vector(" GDV 100,200\n GDV *,*+50\n GEVI2\n GDV -40,8"), [61, 256]);
    assert_eq!(last_vector(" GSBPOS 7,9"), [8, 7]);
    assert_eq!(last_vector(" GBPST BPX=7,BPY=9"), [8, 7]);
    assert_eq!(last_vector(" GDV 100,200\n GECF L\n GTXT 'AB'\n GCNOP 3"), [100 + 2 * 84 + 1, 198]);
    assert_eq!(last_vector(" GDV 100,200\n GECF\n GCNL"), [1, 118]);
}

#[test]
fn labels_count_from_the_load_point() {
    let image = assemble("", " GINIT BLP=1024,BLIM=4096\nA GSRT\n GTRU A\n GINIT BLP=0\nB GTRU B", None).unwrap().image;
    assert_eq!((image.origin, image.entry), (1024, 1024));
    assert_eq!(hex::encode_upper(image.bytes), "2A822AFF04002AFF0406");
}

#[test]
fn fillers_and_constants() {
    let cases = [
        ("GTXT 'Aa¢¬',1", "C1814A5F"),
        ("GCNL 3", "151515"),
        ("GCNOP\n GCNOP C\n GCNOP C\n GCNOP 2", "00000000"),
        ("GDCDS C,-2\n GDCDS S,3\n GDCDS C,X'2A82'", "FFFE0000002A82"),
        ("DC X'A82',2X'01,2',XL3'FF',XL1'1234'", "0A82010201020000FF34"),
        ("DC C'A',CL3'B',CL1'CD',(1+1)C'E'", "C1C24040C3C5C5"),
        ("DC X'1',H'-1,2',B'100000001'", "0100FFFF00020101"),
        ("DC X'1',F'1',HL1'5'", "010000000000000105"),
        ("DC X'1',AL2(*,3),Y(*),A(2*(1+1))", "010001000300000600000004"),
        ("DC X'1'\n DS 0H\n DS CL3,2X\n DS H\n DS C'AB'", "010000000000000000000000"),
    ];
    for (source, bytes) in cases {
        assert_eq!(ibm_hex(&format!(" {source}")), bytes, "{source}");
    }
}

#[test]
fn a_decks_other_statements_store_nothing() {
    let deck = "PIC CSECT\n TITLE 'A BOX'\n PRINT NOGEN\n ENTRY PIC\n GINIT   SET IT'S COUNTERS\n GIBLC\n GSBLC\n GBPST\n \
        GBPOS\n GBINF\n GBFLM BLIM=100\n SPACE 2\n EJECT\n GSRT\nNAME GODEL\n GTRU NAME\n END MAIN";
    assert_eq!(ibm_hex(deck), "2A822AFF0002");
}

#[test]
fn disassembly_has_labels_vectors_and_text() {
    let source = TABLE_10.replace("GTRU  BOX", "GSXY BOX+10\n GEVI2\n GDV -36,72,U\n GTRU BOX");
    let listing = disassemble(&assemble("", &source, None).unwrap().image);
    let plain = |line: &str| line.split(';').next().unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    let statements: Vec<String> = listing.lines().map(plain).collect();
    let expected =
        ["L0000 GSRT", "L0008 GDV 2400,800,U", "GSXY L0008+2", "GTXT 'BOX NAME '", "GDV -36,72,U", "GTRU L0000"];
    for statement in expected.into_iter().chain(["CURSOR L002A", "GECF L"]) {
        assert!(statements.iter().any(|line| line == statement), "no {statement} in\n{listing}");
    }
}

#[test]
fn text_of_any_length_comes_back() {
    for (length, code) in (1..100).flat_map(|length| [0x40, 0x7D, 0x50, 0x5E, 0xF0].map(|code| (length, code))) {
        let image = Image::from_raw(Device::Ibm2250, [vec![0x2A, 0x40], vec![code; length]].concat()).unwrap();
        assert_eq!(assemble("", &disassemble(&image), None).unwrap().image, image);
    }
}
