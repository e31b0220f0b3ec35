//! Cards and free form.

use crate::{ibm_fault, ibm_hex};

/// A card with a mark in column 72 and a sequence number.
fn card(text: &str, mark: char, sequence: &str) -> String {
    format!("{text:71}{mark}{sequence}\n")
}

#[test]
fn sequence_numbers_are_not_operands_or_operations() {
    let cards = ["TOP      GSRT", "         GECF", "", "         GCNL", "         GTRU  TOP      AGAIN, IT'S DONE"];
    for sequence in ["00010000", "BOX00020", "      30", "BOXES"] {
        let deck: String = cards.iter().map(|text| card(text, ' ', sequence)).collect();
        assert_eq!(ibm_hex(&deck), "2A822A4015002AFF0000", "{sequence}");
    }
}

#[test]
fn text_goes_on_in_column_16_blanks_and_all() {
    for sequence in ["00010000", ""] {
        let first = format!("         GTXT  '{}  ", "A".repeat(53));
        let deck = card(&first, 'X', sequence) + &card("                B'      REMARK", ' ', sequence);
        assert_eq!(ibm_hex(&deck), "C1".repeat(53) + "404040C2");
    }
}

#[test]
fn operands_go_on_after_a_comma_and_each_card_may_have_a_remark() {
    let deck = card("         GDV   800,      ACROSS", '*', "00000010")
        + &card("               2400,     UP", '*', "00000020")
        + &card("               U         AND A REMARK THAT", '*', "00000030")
        + &card("               GOES ON", ' ', "00000040");
    assert_eq!(ibm_hex(&deck), "03200960");
}

#[test]
fn a_number_may_be_cut_by_column_71() {
    let first = format!("{:9}GDV{:>59}", "", "0,24");
    assert_eq!(ibm_hex(&(card(&first, 'X', "") + "               00,U\n")), "00000960");
}

#[test]
fn a_box_of_stars_through_column_72_swallows_nothing() {
    assert_eq!(ibm_hex(&format!("{}\n         GSRT\n", "*".repeat(72))), "2A82");
}

#[test]
fn a_free_line_may_end_in_any_column() {
    for length in 50..90 {
        let source = format!(" gtxt '{}'\n geos\n", "1".repeat(length));
        assert_eq!(ibm_hex(&source), "F1".repeat(length) + if length % 2 == 1 { "002A81" } else { "2A81" });
        let source = format!(" gtxt 'A{}B'\n", " ".repeat(length));
        assert_eq!(ibm_hex(&source), format!("C1{}C2", "40".repeat(length)));
        for indent in ["\t\t".to_owned(), " ".repeat(15)] {
            let source = format!("{indent}gsrt ; {}\n{indent}geos\n", "x".repeat(length - 10));
            assert_eq!(ibm_hex(&source), "2A822A81", "{length}");
        }
    }
}

#[test]
fn every_way_of_saving_gives_the_same_bytes() {
    let source = "TOP GSRT\n GDV 8,4,U\n GTXT 'A B'\n GTRU TOP\n";
    let variants = [
        source.replace('\n', "\r\n"),
        source.replace('\n', "\r"),
        format!("\u{feff}{}\u{1a}", source.trim_end()),
        source.replace(' ', "\u{a0}"),
        "top\tgsrt\n\tgdv\t8,4,u\n\tgtxt\t‘A B’\n\tgtru\tTop".to_owned(),
        "  top:\ngsrt\ngdv 8, 4, unblanked ; lit\ngtxt “A B”\n\u{c}gtru top;again".to_owned(),
        format!("//BOX JOB\n//SYSIN DD *\n{source} END\n/*\nDATA CARDS\n"),
    ];
    for variant in variants {
        assert_eq!(ibm_hex(&variant), "2A8200080004C140C2002AFF0000", "{variant:?}");
    }
}

#[test]
fn blanks_around_an_operator_do_not_start_a_remark() {
    assert_eq!(ibm_hex(" GDV 8 + 4, ( 2 * 3 ) * 2, U  - a remark"), "000C000C");
    assert_eq!(ibm_hex(" GTRU *  here"), "2AFF0002");
    assert_eq!(ibm_hex(&card("         GTRU  8 - ON A CARD THIS IS A REMARK", ' ', "00000010")), "2AFF0008");
}

#[test]
fn quotes_and_semicolons_in_text_stay_text() {
    assert_eq!(ibm_hex(" GTXT 'A;''&&,'"), "C15E7D506B");
    assert_eq!(ibm_hex(" GTXT \"I'M \"\"\""), "C97DD4407F");
    assert_eq!(ibm_hex(" GTXT ‘I’’M’"), "C97DD4");
}

#[test]
fn a_curly_quote_that_cannot_be_taken_is_named() {
    assert!(ibm_fault(" GTXT 'IT’S'").help.unwrap().contains("curly"));
    assert!(ibm_fault(" GTXT 'BOX’").message.contains("curly"));
}

#[test]
fn a_label_may_have_an_operations_name() {
    assert_eq!(ibm_hex(" GSRT\nGECP GECP B\nEND GTRU GECP\n GTRU END"), "2A822A442AFF00022AFF0004");
}
