//! Each instruction, by the cases in `instructions.txt`.

use std::collections::{BTreeMap, BTreeSet};

use sigma::instruction::{Instruction, Operation};

use crate::*;

const CASES: &str = include_str!("instructions.txt");
const REGISTERS: u32 = 0x90;
const PSD: u32 = 0xA0;
/// Four words for each trap's XPSD.
const SAVED: u32 = 0xC0;

type State<'a> = BTreeMap<&'a str, u32>;

fn hex(text: &str) -> u32 {
    u32::from_str_radix(text, 16).unwrap()
}

fn state(text: &str) -> State<'_> {
    text.split_whitespace().map(|pair| pair.split_once('=').map(|(name, value)| (name, hex(value))).unwrap()).collect()
}

fn psd(state: &State, address: u32) -> [u32; 2] {
    let get = |name| state.get(name).copied().unwrap_or(0);
    [get("cc") << 28 | get("fl") << 24 | get("slave") << 23 | get("am") << 20 | address, get("w2")]
}

fn registers(state: &State) -> [u32; 16] {
    std::array::from_fn(|r| state.get(&*format!("r{r}")).copied().unwrap_or(0))
}

fn fill(computer: &mut Computer, state: &State) {
    for (address, &word) in state.iter().filter_map(|(name, word)| Some((name.strip_prefix('m')?, word))) {
        computer.store(hex(address), &[word]);
    }
}

fn cases() -> impl Iterator<Item = (&'static str, [&'static str; 3])> {
    let lines = CASES.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| (line, Vec::from_iter(line.split('|')).try_into().unwrap()))
}

#[test]
fn each_case_changes_what_it_says_and_nothing_else() {
    for (line, [instruction, before, changes]) in cases() {
        let before = state(before);
        let mut computer = Computer::with(&[hex(instruction.split_whitespace().nth(1).unwrap())]);
        // LM and LPSD set the scene. Each trap's XPSD adds its code to an address that tells which it is.
        computer.store(0x80, &[0x2A00_0000 | REGISTERS, 0x0E00_0000 | PSD]).sigma.start(Time::ZERO, 0x80);
        computer.store(REGISTERS, &registers(&before)).store(PSD, &psd(&before, ORIGIN));
        for (location, saved) in (0x40..0x4C).zip((SAVED..).step_by(4)) {
            computer.store(location, &[0x0F40_0000 | saved]).store(saved + 2, &[location << 4]);
        }
        fill(&mut computer, &before);
        computer.sigma.set_sense_switches(before.get("sense").map_or(0, |&bits| bits as u8));

        let after: State = before.clone().into_iter().chain(state(changes)).collect();
        let mut expected = computer.clone();
        fill(&mut expected, &after);
        let expected_psd = match after.get("trap") {
            Some(&trap) => {
                expected.store(SAVED + 4 * (trap / 16 - 0x40), &psd(&after, ORIGIN));
                [(trap % 16) << 28 | trap, 0]
            }
            None => psd(&after, after.get("ia").copied().unwrap_or(ORIGIN + 1)),
        };
        let sigma = &computer.steps(2 + u64::from(*before.get("steps").unwrap_or(&1))).sigma;
        let found = (*sigma.registers(), [(sigma.psd() >> 32) as u32, sigma.psd() as u32]);
        assert!(found == (registers(&after), expected_psd), "{line}: {found:X?}");
        let wrong = (0..0x1000).find(|&address| computer.memory[address] != expected.memory[address]);
        assert!(wrong.is_none(), "{line}: {:X?}", wrong.map(|address| (address, computer.memory[address])));
    }
}

#[test]
fn the_cases_have_all_89_operations_under_their_own_names() {
    let mut named = BTreeSet::new();
    for (line, [instruction, ..]) in cases() {
        let (mnemonic, word) = instruction.trim().split_once(' ').unwrap();
        assert_eq!(Instruction(hex(word)).operation().map_or("-", Operation::mnemonic), mnemonic, "{line}");
        named.extend(Some(mnemonic).filter(|&mnemonic| mnemonic != "-"));
    }
    assert_eq!((named.len(), Operation::ALL.len()), (89, 89));
}

#[test]
fn a_write_key_opens_its_own_lock_and_none() {
    // Pages 4 to 7 get the locks 0 to 3. Then, under key 2, a store into one of them.
    for (page, is_stored) in [(4, true), (5, false), (6, true), (7, false)] {
        let mut computer = Computer::with(&[0x1220_0110, 0x6F22_0000, 0x0E00_0112, 0x3520_0000 | page << 9, WAIT]);
        computer.store(0x110, &[0x114, 0x0100_0800, 0x103, 0x2000_0000, 0x1B00_0000]).steps(9);
        assert_eq!(computer.memory[page as usize * 512] != 0, is_stored, "{page}");
        assert_eq!(computer.sigma.halt().is_some_and(|halt| halt.to_string().contains("locked")), !is_stored);
    }
}

#[test]
fn a_trap_with_no_xpsd_halts_and_says_where() {
    let halt = Computer::with(&[0x2200_0000, 0]).steps(9).sigma.halt().unwrap().to_string();
    assert_eq!(
        halt,
        "The Sigma has halted at word 00101: it met a nonexistent instruction, and word 40 has no XPSD for it."
    );
}
