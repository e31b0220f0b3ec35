//! An error shows the line, the place and what to do.

use asm::assemble;

use crate::ibm_fault;

#[test]
fn the_report_points_at_the_fault() {
    let report = assemble("box.s", "top  gsrt\n     gdv  100,5000,u\n", None).unwrap_err().to_string();
    let expected = "\
error: y is 5000, which is out of range
 --> box.s:2:15
  |
2 |      gdv  100,5000,u
  |               ^^^^
  |
  = help: it must be from 0 to 4095";
    assert_eq!(report, expected);
}

#[test]
fn each_fault_has_its_place_and_help() {
    let cases = [
        (" GSRT\n GTUR 0", (2, 2), "did you mean `GTRU`?"),
        ("AGAIN GSRT\n GTRU AGIAN", (2, 7), "did you mean `AGAIN`?"),
        (" GINIT BPXX=4\n GSRT", (1, 8), "did you mean `BPX`?"),
        ("A GSRT\nA GSRT", (2, 1), "line 1"),
        (" TOP GSRT", (1, 2), "column 1"),
        ("1ST GSRT", (1, 1), "a label is a letter"),
        (" GDV 1", (1, 6), "`GDV x,y[,U or B]`"),
        (" GDV 1,2,U,4", (1, 12), "`GDV x,y[,U or B]`"),
        (" GDV 1,2,X", (1, 10), "U (unblanked)"),
        (" GDV 1.5,2", (1, 7), "round"),
        (" GEVI2\n GDV 0,256,U", (2, 8), "-256 to 255"),
        (" GTXT 'BOX", (1, 7), "end it with '"),
        (" GTXT ‘¢AÉ’", (1, 10), "use another"),
        (" GMVD 0,BDATA=2AFG", (1, 15), "hex digits"),
        (" GECF X", (1, 7), "L (large)"),
        (" DC P'1'", (1, 5), "X'2A82'"),
        (" GSRT\n REPT 2", (2, 2), "ENDR"),
        (" EQU 4\n GSRT", (1, 2), "NAME EQU value"),
        (" DATA N\nN SET 1", (1, 7), "SET it before"),
    ];
    for (source, place, help) in cases {
        let fault = ibm_fault(source);
        assert_eq!((fault.line, fault.column), place, "{source}");
        assert!(fault.help.as_ref().is_some_and(|text| text.contains(help)), "{source}: {fault:?}");
    }
}

#[test]
fn a_fault_on_a_continuation_card_is_shown_there() {
    let fault = ibm_fault(&format!("{:71}X\n               NOWHERE,U", "         GDV   0,"));
    assert_eq!((fault.line, fault.column), (2, 16));
}

#[test]
fn several_faults_are_shown_at_once_and_a_flood_is_cut_short() {
    let error = assemble("", " GTRU X\n GSRT\n GDV 1\n FOO", None).unwrap_err();
    assert_eq!(error.diagnostics().iter().map(|fault| fault.line).collect::<Vec<_>>(), [1, 3, 4]);
    let error = assemble("", &" GTRU X\n".repeat(5000), None).unwrap_err();
    assert_eq!(error.diagnostics().len(), 20);
    assert!(error.to_string().ends_with("more errors after these"));
}

#[test]
fn control_codes_in_a_source_do_not_reach_the_terminal() {
    assert!(!assemble("", " GSRT\n \x1b[2J", None).unwrap_err().to_string().contains('\x1b'));
}
