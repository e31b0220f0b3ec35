//! WRITE DIRECT and READ DIRECT.

use beam::{KeyAction, Time};
use xds7580::direct::{ConditionCode, GunMode};
use xds7580::{InterruptLevel, Key, Registers, Switches};

use crate::rig::*;

#[test]
fn cc3_reports_refusal_and_cc4_the_condition_before() {
    let mut rig = Rig::showing(&[]);
    for (word, expected) in [
        (0, (false, true)),
        (CONTINUE, (true, true)),
        (START, (true, true)),
        (HALT, (false, true)),
        (HALT, (true, false)),
        (0, (false, false)),
        (CONTINUE, (false, false)),
    ] {
        assert_eq!(rig.wd(word), expected, "{word:08X}");
        assert_eq!(rig.displays.read_direct(0xBC20).1.cc3, expected.0);
    }
}

#[test]
fn a_refused_wd_is_ignored_whole() {
    let mut rig = Rig::showing(&[long(I, 1, 1)]);
    rig.wd(START | RASTER | SINGLE | 0x3000);
    let unit = &rig.displays.units()[0];
    assert_eq!((unit.raster_enabled(), unit.gun_mode()), (false, GunMode::Disabled));
    assert_eq!(ends(&rig.frame()), [[1, 1]]);
}

#[test]
fn r_and_e_change_only_what_they_name() {
    let mut rig = Rig::new(1);
    for (word, expected) in [
        (RASTER, (true, GunMode::Disabled)),
        (MULTIPLE, (true, GunMode::MultipleHits)),
        (RASTER | NO_RASTER, (true, GunMode::MultipleHits)),
        (NO_RASTER | SINGLE, (false, GunMode::SingleHit)),
        (0, (false, GunMode::SingleHit)),
        (NO_GUN, (false, GunMode::Disabled)),
    ] {
        rig.wd(word);
        let unit = &rig.displays.units()[0];
        assert_eq!((unit.raster_enabled(), unit.gun_mode()), expected, "{word:08X}");
        assert!(!rig.is_running());
    }
}

#[test]
fn a_halt_anywhere_in_a_repeat_loses_nothing() {
    let steps = [[1, 2], [3, 4], [5, 6]];
    let list = [
        long(IM | PV | SL, 9, 9),
        short(SHORT_I, &steps),
        short(SHORT_I | XM, &steps),
        random(0x37, I, 1, 1),
        0xC1C2_C327,
    ];
    let whole = ends(&Rig::showing(&list).frame());
    assert_eq!(whole.len(), 9);
    for us in (1..280).step_by(3) {
        let mut rig = Rig::showing(&list);
        let before = rig.watch(Time::from_us(us));
        rig.wd(HALT);
        assert_eq!(rig.watch(Time::from_ms(2)), []);
        rig.wd(CONTINUE | 0x3000);
        assert_eq!(ends(&[before, rig.watch(Time::from_ms(2))].concat()), whole, "halted at {us} µs");
    }
}

#[test]
fn a_start_resets_the_repeat_state() {
    let mut rig = Rig::showing(&[long(IM | PV, 9, 9), short(SHORT_I, &[[1, 1]; 3])]);
    assert_eq!(rig.watch(Time::from_us(50)).len(), 1);
    rig.wd(HALT);
    rig.show(&[long(I, 700, 700)], 0);
    assert_eq!(ends(&rig.watch(Time::from_ms(1))), [[700, 700]]);
}

#[test]
fn the_c_bit_and_system_reset_clear_everything_but_the_function_switches() {
    for by_wd in [true, false] {
        let mut rig = Rig::new(1);
        rig.show(&[NU | IN | DOUBLE | BRIGHT, long(B | I, 5, 5)], RASTER | MULTIPLE);
        [Key::Switch(16), Key::Code(0xC1)]
            .into_iter()
            .for_each(|key| rig.displays.key(0, key, KeyAction::Tap).unwrap());
        rig.frame();
        if by_wd {
            assert_eq!(rig.wd(CLEAR | START | SINGLE), (false, true));
        } else {
            rig.displays.reset();
        }
        let unit = &rig.displays.units()[0];
        assert_eq!(unit.registers(), &Registers::default());
        assert_eq!((unit.raster_enabled(), unit.gun_mode()), (false, GunMode::Disabled));
        assert_eq!((rig.status(), rig.displays.read_direct(0xBC40).0, rig.frame()), (0, 1, vec![]));
    }
}

#[test]
fn sixteen_units_answer_by_group_and_unit() {
    for (group, unit) in (0..4).flat_map(|group| (0..4).map(move |unit| (group, unit))) {
        let (mut rig, address) = (Rig::new(16), group << 3 | unit << 1);
        rig.load(LIST, &[long(I, 1, 1), BRANCH | CY | IN | LIST]);
        rig.displays.write_direct(0xBC00 | address, START | LIST);
        let console = (4 * group + unit) as u8;
        assert_eq!(rig.frame().iter().map(|element| element.console).collect::<Vec<_>>(), [console]);
        assert_eq!(rig.displays.drain_interrupts().map(|interrupt| interrupt.console).collect::<Vec<_>>(), [console]);
        assert_eq!(rig.displays.read_direct(0xBC20 | address).0 & PRI, PRI);
        assert!(!rig.displays.is_pending(console ^ 1, InterruptLevel::Pc));
    }
}

#[test]
fn units_that_share_a_subroutine_share_its_return_word() {
    let mut rig = Rig::new(2);
    rig.load(0x3000, &[0, long(PV, 0, 0), BRANCH | 0x3000]);
    rig.load(0x4000, &[CALL | 0x3000, long(I, 1, 1), NU | CY]);
    rig.load(0x5000, &[0, CALL | 0x3000, long(I, 2, 2), NU | CY]);
    rig.displays.write_direct(0xBC00, START | 0x4000);
    rig.displays.write_direct(0xBC02, START | 0x5000);
    assert_eq!(ends(&rig.frame()), [[2, 2], [2, 2]]);
}

#[test]
fn other_addresses_get_no_answer() {
    let mut rig = Rig::showing(&[long(I, 1, 1)]);
    rig.frame();
    for address in [0xBC02, 0xBC22, 0xBC60, 0xBD00, 0x0020] {
        assert_eq!(rig.displays.write_direct(address, HALT), ConditionCode::default());
        assert_eq!(rig.displays.read_direct(address), (0, ConditionCode::default()));
    }
    assert_eq!(rig.displays.write_direct(0xBC20, HALT), ConditionCode::default());
    assert_eq!(rig.displays.read_direct(0xBC00), (0, ConditionCode::default()));
    assert!(rig.is_running());
}

#[test]
fn a_sigma_2_moves_halves_the_low_one_first() {
    let mut rig = Rig::new(1);
    rig.core = xds7580::Core::default();
    rig.displays.set_switches(0, Switches { boundary: 0, halfwords: true });
    rig.load(0x1_2345, &[long(I, 1, 1), BRANCH | CY | 0x1_2345]);
    assert!(!rig.displays.write_direct(0xBC01, 0x2345).cc3 && !rig.is_running());
    assert_eq!(rig.wd(0xC001), (false, false));
    assert_eq!(ends(&rig.frame()), [[1, 1]]);
    assert_eq!([0xBC20, 0xBC21].map(|address| rig.displays.read_direct(address).0), [0x1001, 0x2345]);

    // The low half needs an idle controller; a halt needs no low half.
    assert!(rig.displays.write_direct(0xBC01, 0).cc3);
    assert_eq!(rig.wd(0x8000), (false, true));

    [Key::Switch(1), Key::Code(0xC1)].into_iter().for_each(|key| rig.displays.key(0, key, KeyAction::Tap).unwrap());
    assert_eq!([0xBC40, 0xBC41].map(|address| rig.displays.read_direct(address).0), [0x80C1, 0x8000]);
}
