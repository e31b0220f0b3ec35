use std::collections::BTreeMap;

/// Counts of what could not be carried over as it was, by kind.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub struct Warnings(BTreeMap<String, usize>);

impl Warnings {
    /// Counts the characters of a file that were decoded by a guess.
    pub fn count_guessed_characters(&mut self, file: &[u8]) {
        const WHAT: &str = "characters taken as Windows-1252, since the file is not UTF-8 and names no known code page";
        if let count @ 1.. = text::guessed_characters(file) {
            *self.0.entry(WHAT.to_owned()).or_default() += count;
        }
    }

    /// Counts one more of `what`, a plural phrase such as "images left out".
    pub fn count(&mut self, what: &str) {
        *self.0.entry(what.to_owned()).or_default() += 1;
    }

    /// Counts one more of a kind that has a name from the file, such as "HELIX entities left out". Names are few and plain.
    pub(crate) fn count_named(&mut self, name: &str, what: &str) {
        const MOST_KINDS: usize = 60;
        let name: String =
            name.chars().filter(|it| it.is_ascii_alphanumeric() || "_-\\%@".contains(*it)).take(32).collect();
        let named = format!("{name} {what}");
        let has_room = self.0.len() < MOST_KINDS || self.0.contains_key(&named);
        self.count(&if has_room { named } else { format!("other {what}") });
    }

    /// Takes back the warning that a DXF file names no unit, for a use to which size does not matter. Returns whether
    /// there was one.
    pub fn excuse_unit(&mut self) -> bool {
        self.0.remove(crate::unit::UNNAMED).is_some()
    }

    /// Adds the counts of `other` to these.
    pub fn merge(&mut self, other: Self) {
        for (what, count) in other.0 {
            *self.0.entry(what).or_default() += count;
        }
    }

    /// Whether everything was carried over.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A line for each kind, such as "images left out: 2".
    pub fn lines(&self) -> Vec<String> {
        self.0.iter().map(|(what, count)| format!("{what}: {count}")).collect()
    }
}
