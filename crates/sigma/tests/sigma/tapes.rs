//! SIMH's tape format.

use sigma::Tape;

use crate::tap;

fn error(file: &[u8]) -> String {
    Tape::read(file).unwrap_err().to_string()
}

#[test]
fn gaps_descriptions_unpadded_records_and_what_follows_the_end_are_passed_over() {
    let description = [1, 0, 0, 0xE0, b'x', 0, 1, 0, 0, 0xE0];
    let unpadded = [1, 0, 0, 0, 9, 1, 0, 0, 0];
    let file = [&description[..], &[0xFE, 0xFF, 0xFF, 0xFF], &unpadded, &[0xFF; 4], b"junk"].concat();
    assert!(Tape::read(&file).is_ok());
    assert!(error(&description).starts_with("record 1 is missing"));
}

#[test]
fn an_error_names_the_record() {
    // The third record begins at 12 + 4 + 14.
    let good = tap(&[&[1; 4], &[], &[2; 5], &[3; 8]]);
    let changed = |at: usize, byte| [&good[..at], &[byte], &good[at + 1..]].concat();
    for (file, cause) in [
        (good[..32].to_vec(), "the tape is cut off in its length"),
        (good[..45].to_vec(), "the tape is cut off in this record of 8 bytes"),
        (changed(42, 9), "it is damaged: its length is 8 before it, and 9 after"),
        (changed(33, 0x80), "it is marked as damaged"),
        (changed(33, 0x41), "its length is X'41000008', so it is damaged or not in SIMH's format"),
    ] {
        assert_eq!(error(&file), format!("record 3, at byte 30: {cause}"));
    }
    assert!(error(&tap(&[&[], &[1]])).starts_with("record 1 is missing"));
    assert!(error(&vec![0; Tape::MOST_BYTES + 1]).ends_with("the limit is 15 MiB"));
}
