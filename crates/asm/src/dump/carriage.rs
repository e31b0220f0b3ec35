//! A line printer's carriage control: a first column that says how far the paper moves, and is not printed.

use super::listing::is_heading;
use super::most_common;
use super::row::{is_number, words};

/// One line on, two, three, none, and a new page.
const CONTROLS: [char; 5] = [' ', '0', '-', '+', '1'];
/// The width of a System/360 address.
const ADDRESS: usize = 6;

/// The lines of `text` as they would be printed.
pub(super) fn without_control(text: &str) -> Vec<&str> {
    let lines = text.lines().map(|line| line.trim_start_matches('\u{c}').trim_end());
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
    if !has_control(&lines) {
        return lines;
    }
    let mut printed = Vec::new();
    for line in lines {
        let text = line.strip_prefix(CONTROLS).unwrap_or(line);
        // A line that is struck twice is only darker.
        if !(line.starts_with('+') && printed.last() == Some(&text)) {
            printed.push(text);
        }
    }
    printed
}

/// 0 and 1 begin addresses too, so the first column is control only if the rows line up without it.
fn has_control(lines: &[&str]) -> bool {
    let controlled = || lines.iter().filter(|line| line.starts_with(CONTROLS)).map(|line| line.split_at(1));
    // A spooler adds a few lines of its own.
    if controlled().count() * 10 < lines.len() * 9 {
        return false;
    }
    if controlled().any(|(control, text)| control != " " && is_heading(text)) {
        return true;
    }
    let shape = |text| words(text).next().filter(|word| word.column < 8 && is_number(word.text.trim_end_matches(':')));
    let rows =
        || controlled().filter_map(|(control, text)| Some((control, shape(text).map(|it| (it.column, it.end()))?)));
    let Some(usual @ (start, end)) = most_common(rows().map(|row| row.1)) else {
        return false;
    };
    let controls: String = rows().filter(|row| row.1 == usual).map(|row| row.0).collect();
    // Rows that are merely indented unevenly would lose a digit.
    let is_ragged = rows().any(|(control, shape)| control != " " && shape.0 == 0 && shape != usual);
    if is_ragged && (end - start < ADDRESS || controls.trim().is_empty()) {
        return false;
    }
    // Addresses that are lined up on the right gain a 1 as they grow, and keep it.
    let may_have_grown = start == 0 && end < ADDRESS && controls.trim_start().bytes().all(|control| control == b'1');
    let returns_to_zero = end - start >= ADDRESS && controls.contains("10");
    let has_blank = controls.contains(' ') && (!may_have_grown || !controls.contains('1'));
    has_blank || returns_to_zero || controls.contains(['-', '+'])
}
