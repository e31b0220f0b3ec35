//! Splits one line of a dump into groups of digits.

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
    /// `*`, or IBM's "LINES … SAME AS ABOVE": the row before repeats up to the next address.
    Ditto,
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
            return Self::Ditto;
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

/// An address with a colon after it, or in the form of Hercules's `r` command, and the rest of the line.
fn marked_address(line: &str) -> Option<(&str, &str)> {
    if let Some((address, after)) =
        line.strip_prefix(['R', 'r']).and_then(|rest| rest.strip_prefix(':')?.split_once(':'))
    {
        return Some((digits(address)?, after.split_once('=')?.1));
    }
    let (address, after) = line.split_once(':')?;
    Some((digits(address.trim_end())?, after))
}

fn digits(word: &str) -> Option<&str> {
    let prefixed = ["0x", "0X", "$"].iter().find_map(|prefix| word.strip_prefix(prefix));
    let quoted = || word.strip_prefix(['X', 'x'])?.strip_prefix('\'')?.strip_suffix('\'');
    Some(prefixed.or_else(quoted).unwrap_or(word)).filter(|d| !d.is_empty() && d.bytes().all(|b| b.is_ascii_hexdigit()))
}
