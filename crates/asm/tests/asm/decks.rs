//! Whole jobs, with the host's code around the order programs.

use asm::{Device, assemble, assemble_to_run};

use crate::*;

const JOB: &str = include_str!("job.asm");

fn deck(orders: &str) -> String {
    format!("MAIN CSECT\n BALR 12,0\n USING *,12\n BR 14\n{orders}\n END MAIN\n")
}

#[test]
fn a_jobs_order_programs_are_written_in_sequence() {
    // The frame's GTRU is to 0, where it stands. The cross follows at 24, and its GSXY names the word after its orders.
    let frame = "2A822A02419001900E100190".to_owned() + "2A44C8C9D6D50000" + "2AFF0000";
    let cross = "2A05EDEF29000101".to_owned() + "2AEA0024" + "00000000";
    let assembly = assemble("job", JOB, None).unwrap();
    assert_eq!(hex::encode_upper(&assembly.image.bytes), frame + &cross + "2AFF0000");
    let programs: Vec<_> = assembly.programs.iter().map(ToString::to_string).collect();
    assert_eq!(programs, ["FRAME at line 31", "CROSS at line 42", "GTRU at line 50"]);
    assert_eq!((assembly.image.device, assembly.symbols["WHERE"]), (Device::Ibm2250, 36));
}

#[test]
fn one_note_says_what_is_left_out_and_which_pictures_need_the_host() {
    let [note] = &assemble("job", JOB, None).unwrap().notes[..] else { panic!("not one note") };
    for part in ["are left out", "2 is CROSS", "a grid by GCGRID at line 17", "GARC at line 18", "GCPRNT at line 19"] {
        assert!(note.contains(part), "{part} is not in {note}");
    }
    assert!(assemble("", " GSRT", None).unwrap().notes.is_empty());
}

#[test]
fn a_job_is_the_same_however_it_was_saved() {
    let numbered = |(line, number): (&str, u32)| format!("{line:72}{number:08}\r\n");
    let cards: String = JOB.lines().zip(1..).map(numbered).collect();
    let lower = JOB.to_lowercase().replace("'hi'", "'HI'").replace("'on'", "'ON'");
    for text in [cards, lower] {
        assert_eq!(assemble("", &text, None).unwrap().image, assemble("", JOB, None).unwrap().image);
    }
}

#[test]
fn a_program_with_no_timer_or_transfer_is_given_both() {
    let image = assemble_to_run("", &deck(" GINIT BPX=400\n GEVI2\n GDV 40,0,U"), None, None).unwrap().image;
    let starter = "2A82".to_owned() + "2A0041900800" + "2AFF0000";
    assert_eq!((hex::encode_upper(image.bytes), image.entry), ("2A0515002AFF0008".to_owned() + &starter, 8));
}

#[test]
fn a_subroutine_is_entered_after_its_return_which_leads_round() {
    let image = assemble_to_run("", &deck(" GINIT\nBACK GTRU 0\n GSRT\n GTRU BACK"), None, None).unwrap().image;
    let starter = "2A0048000800".to_owned() + "2AFF0004";
    assert_eq!((hex::encode_upper(image.bytes), image.entry), ("2AFF000A2A822AFF0000".to_owned() + &starter, 10));
}

#[test]
fn programs_may_share_a_label_or_name_each_others() {
    let two = "ONE GINIT\nTOP GSRT\n GTRU FAR,TWO\n GTRU TOP\nTWO GINIT BLP=16\nTOP GTRU TOP\nFAR GMVA TOP,TWO,BADDR=(FAR,TWO)";
    assert_eq!(ibm_hex(&deck(two)), "2A822AFF00142AFF0000000000000000".to_owned() + "2AFF00102AEB00100014");
}

#[test]
fn a_mistyped_order_is_an_error_in_a_deck_too() {
    for orders in [" GINIT\n GSRT\n GTRX 0", " GINIT\n GEVM\n DV 1,1,U\n GEOS", " MACRO\n BOX\n GEVM\n MEND\n BOX"] {
        assert!(ibm_fault(&deck(orders)).message.contains("is not an operation"), "{orders}");
    }
}

#[test]
fn a_stray_instruction_in_an_ordinary_source_is_an_error_that_names_it() {
    for source in ["TOP GSRT\n BC 15,TOP", "PIC CSECT\n GINIT\nTOP GSRT\n BC X'00'", "TOP GSRT\n B TOP"] {
        let help = ibm_fault(source).help.unwrap();
        assert_eq!(
            (help.contains("System/360"), help.contains("`DC`")),
            (!source.contains("X'"), source.contains("X'"))
        );
    }
}

#[test]
fn a_deck_with_no_orders_says_so() {
    let error = assemble("plot", &deck(" CALL GARC,(A,B)"), None).unwrap_err().to_string();
    assert!(error.contains("no order program") && error.contains("an arc by GARC at line 5"), "{error}");
}
