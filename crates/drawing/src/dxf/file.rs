//! The parts of a file that bear on its picture.

use std::collections::HashMap;

use super::groups::{Group, Groups, Place, excerpt};

const LONGEST_NAME: usize = 255;
const MAX_RECORDS: usize = 2_000_000;

/// An entity, a table's entry or an object.
pub(super) struct Record<'a> {
    pub(super) kind: String,
    groups: Vec<Group<'a>>,
    /// A polyline's vertices, or a block's entities.
    pub(super) members: Vec<Self>,
}

impl Record<'_> {
    /// Its own, and those of an embedded object, which repeat the same codes.
    pub(super) fn parts(&self) -> (Groups<'_>, Groups<'_>) {
        Groups(&self.groups).split(101)
    }

    pub(super) fn groups(&self) -> Groups<'_> {
        self.parts().0
    }

    /// How much there is to read in it.
    pub(super) fn size(&self) -> usize {
        self.groups.iter().map(|group| 4 + group.text.len()).sum::<usize>() + 32 * self.members.len()
    }
}

#[derive(Default)]
pub(super) struct File<'a> {
    /// The header's numbers.
    variables: HashMap<String, f64>,
    pub(super) entities: Vec<Record<'a>>,
    pub(super) blocks: Vec<Record<'a>>,
    /// Layers, line types, styles and objects.
    others: Vec<Record<'a>>,
    /// Those and the blocks by kind and name, and by "" and handle.
    places: HashMap<(String, String), usize>,
}

fn key(kind: &str, name: &str) -> (String, String) {
    (kind.to_owned(), name.chars().take(LONGEST_NAME).flat_map(char::to_uppercase).collect())
}

impl<'a> File<'a> {
    pub(super) fn read(groups: impl Iterator<Item = Result<(Group<'a>, Place), String>>) -> Result<Self, String> {
        let (mut file, mut section, mut is_whole) = (Self::default(), None::<String>, false);
        let mut record = Record { kind: String::new(), groups: Vec::new(), members: Vec::new() };
        let mut records = 0;
        let end = Ok((Group { code: 0, text: "".into(), number: 0.0 }, Place::Line(0)));
        for group in groups.chain([end]) {
            let (group, place) = group?;
            if group.is_damaged() && matches!(section.as_deref(), Some("BLOCKS" | "ENTITIES")) {
                let (code, kind, text) = (group.code, excerpt(&record.kind), excerpt(&group.text));
                return Err(format!("{place}: group {code} of a {kind} should be a number, not {text:?}"));
            } else if group.code != 0 {
                record.groups.extend((group.code != 999 && group.code != 310).then_some(group));
                continue;
            }
            records += 1;
            if records > MAX_RECORDS {
                return Err(format!("the file has more than the limit of {MAX_RECORDS} entities and objects"));
            }
            let next = Record { kind: group.text.trim().to_ascii_uppercase(), groups: Vec::new(), members: Vec::new() };
            let last = std::mem::replace(&mut record, next);
            match (section.as_deref(), last.kind.as_str()) {
                (None, "SECTION") => {
                    section = Some(last.groups().name(2).to_ascii_uppercase());
                    let named =
                        last.groups.array_windows().filter(|[name, value]| name.code == 9 && value.number.is_finite());
                    file.variables
                        .extend(named.map(|[name, value]| (name.text.trim().to_ascii_uppercase(), value.number)));
                }
                (Some(section), "SECTION") => return Err(format!("the {} section has no ENDSEC", excerpt(section))),
                (_, "ENDSEC") => is_whole |= section.take().as_deref() == Some("ENTITIES"),
                (Some(section), _) => file.add(section, last),
                (None, _) => {}
            }
            match (&section, record.kind.as_str()) {
                (Some(section), "EOF") => return Err(format!("the {} section has no ENDSEC", excerpt(section))),
                (None, "EOF") => break,
                _ => {}
            }
        }
        match section {
            Some(section) => Err(format!("the file is cut short: it ends inside its {} section", excerpt(&section))),
            None if !is_whole => Err("the file has no ENTITIES section".into()),
            None => Ok(file),
        }
    }

    fn add(&mut self, section: &str, record: Record<'a>) {
        let entities = match (section, record.kind.as_str()) {
            ("BLOCKS", "BLOCK") => {
                self.places.insert(key("BLOCK", record.groups().name(2)), self.blocks.len());
                return self.blocks.push(record);
            }
            (_, "ENDBLK" | "SEQEND") => None,
            ("BLOCKS", _) => self.blocks.last_mut().map(|block| &mut block.members),
            ("ENTITIES", _) => Some(&mut self.entities),
            (_, "LAYER" | "LTYPE" | "STYLE" | "DIMSTYLE" | "BLOCK_RECORD" | "DICTIONARY" | "SPATIAL_FILTER") => {
                for name in [key(&record.kind, record.groups().name(2)), key("", record.groups().name(5))] {
                    self.places.insert(name, self.others.len());
                }
                return self.others.push(record);
            }
            _ => None,
        };
        let Some(entities) = entities else { return };
        match entities.last_mut() {
            Some(line) if line.kind == "POLYLINE" && record.kind == "VERTEX" => line.members.push(record),
            _ => entities.push(record),
        }
    }

    pub(super) fn variable(&self, name: &str) -> Option<f64> {
        self.variables.get(name).copied()
    }

    pub(super) fn block(&self, name: &str) -> Option<&Record<'a>> {
        self.places.get(&key("BLOCK", name)).map(|&place| &self.blocks[place])
    }

    /// A table's entry by its name, or for a `kind` of "" anything by its handle.
    pub(super) fn entry(&self, kind: &str, name: &str) -> Option<&Record<'a>> {
        self.places.get(&key(kind, name)).filter(|_| !name.is_empty()).map(|&place| &self.others[place])
    }
}
