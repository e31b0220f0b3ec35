//! Splits one line of a dump into groups of digits.

use crate::error::{Problem, quoted};

/// A group of digits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Group<'a> {
    /// Without any `0x` or `X'…'`.
    pub digits: &'a str,
    /// More than one blank stands before it, so it may begin another column.
    pub apart: bool,
}

impl Group<'_> {
    /// Whether it has one of 0 to 9, and so is not a word such as FACE.
    pub(super) fn has_numeral(&self) -> bool {
        self.digits.bytes().any(|digit| digit.is_ascii_digit())
    }
}

/// What a line is.
#[derive(Debug)]
pub(super) enum Line<'a> {
    Blank,
    /// `*`, or IBM's "LINES … SAME AS ABOVE": the row before repeats, through the address given or else up to the next.
    Ditto(Option<&'a str>),
    /// It does not begin with digits.
    Words(&'a str),
    Row(Row<'a>),
}

#[derive(Debug)]
pub(super) struct Row<'a> {
    /// Never empty. The first may be an address.
    pub groups: Vec<Group<'a>>,
    /// The first is marked as an address, by a colon.
    pub marked: bool,
    /// The word that ended the groups, if it stands where another group would.
    pub stray: Option<&'a str>,
}

impl<'a> Line<'a> {
    pub(super) fn read(line: &'a str) -> Self {
        let line = line.trim();
        if line == "*" || line.to_ascii_uppercase().contains("SAME AS ABOVE") {
            let mut words = line.split([' ', '-']).filter(|word| !word.is_empty());
            let is_range = words.next().is_some_and(|word| word.to_ascii_uppercase().starts_with("LINE"));
            return Self::Ditto(words.take_while(|word| is_number(word)).last().filter(|_| is_range));
        }
        // Comments and fenced columns of characters end the digits.
        let line = line[..line.find(['*', '|', '>', ';', '#', '/', '{', '}']).unwrap_or(line.len())].trim_end();
        if line.is_empty() {
            return Self::Blank;
        }
        let mut row = Row { groups: Vec::new(), marked: false, stray: None };
        let mut rest = line;
        if let Some((address, after)) = marked_address(line) {
            row.groups.push(Group { digits: address, apart: false });
            (row.marked, rest) = (true, after.trim_start());
        }
        let separates = |c: char| c.is_whitespace() || c == ',';
        loop {
            let start = rest.trim_start_matches(separates);
            let gap = &rest[..rest.len() - start.len()];
            let apart = gap.contains('\t') || gap.chars().filter(|&c| c != ',').count() > 1;
            let word;
            (word, rest) = start.split_at(start.find(separates).unwrap_or(start.len()));
            match digits(word) {
                Some(digits) => row.groups.push(Group { digits, apart }),
                None if row.groups.is_empty()
                    || (!apart && !word.is_empty() && !row.groups.iter().any(Group::has_numeral)) =>
                {
                    return Self::Words(line);
                }
                None => {
                    // Tabs may part the groups as well as the columns, and then a word's shape must tell.
                    let like_last = row.groups.last().is_some_and(|last| last.digits.len() == word.len());
                    let garbled = like_last && word.chars().filter(|c| !c.is_ascii_hexdigit()).count() == 1;
                    row.stray = Some(word).filter(|word| !word.is_empty() && (!apart || garbled && gap == "\t"));
                    return Self::Row(row);
                }
            }
        }
    }
}

/// An address with a colon after it, and the rest of the line.
fn marked_address(line: &str) -> Option<(&str, &str)> {
    let (address, after) = line.split_once(':')?;
    Some((digits(address.trim_end())?, after))
}

fn digits(word: &str) -> Option<&str> {
    let prefixed = ["0x", "0X", "$"].iter().find_map(|prefix| word.strip_prefix(prefix));
    let quoted = || word.strip_prefix(['X', 'x'])?.strip_prefix('\'')?.strip_suffix('\'');
    Some(prefixed.or_else(quoted).unwrap_or(word)).filter(|d| !d.is_empty() && d.bytes().all(|b| b.is_ascii_hexdigit()))
}

/// A word of a line whose columns matter.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    /// From 0. A tab counts as four, which is more than parts a row's groups.
    pub column: usize,
    /// Just one blank stands before it.
    pub is_close: bool,
    /// The rest of the line.
    pub after: &'a str,
}

impl Word<'_> {
    pub(super) fn end(&self) -> usize {
        self.column + self.text.len()
    }
}

pub(super) fn words(line: &str) -> impl Iterator<Item = Word<'_>> {
    let (mut rest, mut end) = (line, 0);
    std::iter::from_fn(move || {
        let start = rest.trim_start();
        let gap: usize = rest[..rest.len() - start.len()].chars().map(|c| if c == '\t' { 4 } else { 1 }).sum();
        let (text, after) = start.split_at(start.find(char::is_whitespace).unwrap_or(start.len()));
        let word = Word { text, column: end + gap, is_close: gap == 1, after };
        (rest, end) = (after, word.end());
        (!text.is_empty()).then_some(word)
    })
}

/// Whether `word` is all hexadecimal digits, and not a word such as FACE.
pub(super) fn is_number(word: &str) -> bool {
    word.bytes().all(|digit| digit.is_ascii_hexdigit()) && word.bytes().any(|digit| digit.is_ascii_digit())
}

/// Whether `word` is digits but for a slip, or for letters that look like 0 and 1.
pub(super) fn is_like_digits(word: &str) -> bool {
    let slips = word.chars().filter(|&c| !c.is_ascii_hexdigit() && !"OoIl".contains(c)).count();
    word.len() >= 2 && slips <= word.len() / 4
}

pub(super) fn not_digits(word: &str) -> Problem {
    Problem::at(word, format!("{} is not a group of digits", quoted(word)))
        .help("correct it (O for 0 and l for 1 are common slips), or put `;` before it if it is a remark")
}

pub(super) fn not_an_address(word: &str) -> Problem {
    Problem::at(word, format!("{} is not an address", quoted(word))).help("O for 0 and l for 1 are common slips")
}
