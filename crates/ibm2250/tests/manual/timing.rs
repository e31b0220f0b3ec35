//! "Display Regeneration Timing": every cell of Tables 3 to 6, within 5%.

use beam::{Mark, Time, Wants};
use ibm2250::Channel;

use crate::rig::*;

const CABLES: [u32; 3] = [100, 1_000, 2_000];
/// The cells of one row: for each cable, with one to four displays.
type Row = [[usize; 4]; 3];

/// The rows of Tables 3 and 4: whether incremental, and the length.
const VECTORS: [(bool, u16); 9] = [
    (true, 16),
    (true, 31),
    (true, 63),
    (false, 16),
    (false, 31),
    (false, 63),
    (false, 127),
    (false, 511),
    (false, 1023),
];
const TABLE_3: [Row; 9] = [
    [[2800; 4], [2625; 4], [2275; 4]],
    [[2400; 4], [2400; 4], [2275; 4]],
    [[1825; 4]; 3],
    [[2125, 2125, 1875, 1400], [1900, 1900, 1875, 1400], [1700, 1700, 1700, 1400]],
    [[2070, 2070, 1875, 1400], [1820, 1820, 1810, 1400], [1630, 1630, 1630, 1400]],
    [[1825, 1825, 1825, 1400], [1550, 1550, 1550, 1400], [1400; 4]],
    [[1250; 4]; 3],
    [[465; 4]; 3],
    [[250; 4]; 3],
];
const TABLE_4: [Row; 9] = [
    [[3730; 4], [3500; 4], [3040; 4]],
    [[3200; 4], [3200; 4], [3040; 4]],
    [[2430; 4]; 3],
    [[2835, 2835, 2500, 1868], [2530, 2530, 2500, 1868], [2265, 2265, 2265, 1868]],
    [[2760, 2760, 2500, 1868], [2430, 2430, 2415, 1868], [2175, 2175, 2175, 1868]],
    [[2430, 2430, 2430, 1868], [2060, 2060, 2060, 1868], [1868; 4]],
    [[1665; 4]; 3],
    [[620; 4]; 3],
    [[333; 4]; 3],
];
/// Basic, then large.
const TABLE_5: [Row; 2] = [
    [[2100, 2100, 2000, 2000], [2000, 2000, 1950, 1950], [1750, 1750, 1700, 1700]],
    [[1750, 1750, 1650, 1650], [1750, 1750, 1650, 1650], [1500, 1500, 1400, 1400]],
];
const TABLE_6: [Row; 2] = [
    [[2800, 2800, 2666, 2666], [2666, 2666, 2600, 2600], [2333, 2333, 2266, 2266]],
    [[2333, 2333, 2200, 2200], [2333, 2333, 2200, 2200], [2000, 2000, 1866, 1866]],
];

/// The opening of the text that IBM measured with.
const GETTYSBURG: &str = "FOUR SCORE AND SEVEN YEARS AGO OUR FATHERS BROUGHT FORTH ON THIS CONTINENT, A NEW NATION, \
    CONCEIVED IN LIBERTY, AND DEDICATED TO THE PROPOSITION THAT ALL MEN ARE CREATED EQUAL. NOW WE ARE ENGAGED IN A GREAT \
    CIVIL WAR, TESTING WHETHER THAT NATION, OR ANY NATION SO CONCEIVED AND SO DEDICATED, CAN LONG ENDURE. WE ARE MET ON \
    A GREAT BATTLE-FIELD OF THAT WAR.";

/// From the GSRT that begins a cycle to the next, in milliseconds, on each display while they all run `body`.
fn cycle_times(body: &str, displays: u8, feet: u32) -> Vec<f64> {
    let mut rig = Rig::on_cable(displays, feet);
    rig.show(0, &[GSRT, body, GTRU, "0000"]);
    (1..displays).for_each(|console| assert_eq!(rig.start(console, 0).0, DONE));
    let marks = rig.capture(130, Wants::NOTHING).marks;
    let time = |console| {
        let own: Vec<_> = marks.iter().filter(|mark| mark.0 == console).collect();
        let second = own.iter().enumerate().filter(|(_, mark)| mark.2 == Mark::Refresh).nth(1).unwrap().0;
        (own[second + 1].1 - own[second].1).as_us() / 1e3
    };
    (0..displays).map(time).collect()
}

/// Each cell's number of items must take the table's time.
fn check(row: Row, hertz: f64, name: &str, body: impl Fn(usize) -> String) {
    for (feet, cells) in CABLES.into_iter().zip(row) {
        for (displays, count) in (1..).zip(cells) {
            for ms in cycle_times(&body(count), displays, feet) {
                let error = 1e3 / hertz / ms - 1.0;
                assert!(error.abs() < 0.05, "{count} {name}, {feet} feet, {displays} displays: {ms} ms");
            }
        }
    }
}

fn check_vectors(table: [Row; 9], hertz: f64) {
    for ((incremental, n), row) in VECTORS.into_iter().zip(table) {
        let there_and_back = if incremental { by(n as i16, 0) + &by(-(n as i16), 0) } else { at(n, 0) + &at(0, 0) };
        let order = if incremental { GEVI2 } else { GEVM };
        check(row, hertz, &format!("{order} of {n}"), |count| order.to_owned() + &there_and_back.repeat(count / 2));
    }
}

fn check_characters(table: [Row; 2], hertz: f64) {
    for ((order, width), row) in [(BASIC, 73), (LARGE, 48)].into_iter().zip(table) {
        let (mut message, mut column) = (String::new(), 0);
        for word in GETTYSBURG.split(' ').cycle().take(1_000) {
            let fits = column + 1 + word.len() <= width;
            message.push(if fits { ' ' } else { '\n' });
            message += word;
            column = word.len() + if fits { column + 1 } else { 0 };
        }
        check(row, hertz, order, |count| order.to_owned() + &text(&message[..count]));
    }
}

#[test]
fn table_3_vectors_at_40_cycles() {
    check_vectors(TABLE_3, 40.0);
}

#[test]
fn table_4_vectors_at_30_cycles() {
    check_vectors(TABLE_4, 30.0);
}

#[test]
fn table_5_characters_at_40_cycles() {
    check_characters(TABLE_5, 40.0);
}

#[test]
fn table_6_characters_at_30_cycles() {
    check_characters(TABLE_6, 30.0);
}

#[test]
fn the_worked_example_of_a_mixed_picture_takes_21_3_ms() {
    let body = [BASIC, &text(&GETTYSBURG[..200]), GEVM, &(at(63, 0) + &at(0, 0)).repeat(525)].concat();
    for ms in cycle_times(&body, 4, 100) {
        assert!((ms / 21.3 - 1.0).abs() < 0.05, "{ms}");
    }
}

#[test]
fn each_pair_of_an_order_adds_2_microseconds() {
    let time =
        |orders: &str| cycle_times(&[GEVM, &at(9, 9), orders, GEVM, &at(500, 9)].concat().repeat(100), 1, 100)[0];
    assert!((time("2A802AC000002AEC70000000") - time("") - 100.0 * 6.0 * 0.002).abs() < 0.01);
}

#[test]
fn a_lit_point_adds_a_microsecond() {
    let time = |data: fn(u16, u16) -> String| {
        cycle_times(&(GEPM.to_owned() + &(data(0, 0) + &data(200, 0)).repeat(250)), 1, 100)[0]
    };
    assert!((time(at) - time(go) - 0.5).abs() < 0.01);
}

#[test]
fn the_timer_holds_a_short_picture_to_25_ms_and_a_long_one_runs_free() {
    let starts = |rig: &mut Rig| {
        let marks = rig.capture(200, Wants::NOTHING).marks;
        marks.into_iter().filter(|mark| mark.2 == Mark::Refresh).map(|mark| mark.1).collect::<Vec<_>>()
    };
    assert_eq!(starts(&mut Rig::looping(&[])), (1..8).map(|n| Time::from_ms(25 * n)).collect::<Vec<_>>());
    let long = starts(&mut Rig::looping(&[GEVM, &(at(1023, 0) + &at(0, 0)).repeat(150)]));
    assert!(((long[2] - long[1]).as_us() - 30_000.0).abs() < 600.0);
}
