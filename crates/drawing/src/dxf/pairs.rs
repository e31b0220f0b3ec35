//! Checks a file's group codes and values, and cuts it down to what is read. The dxf crate passes over unknown entities
//! and some damage without a word; here the first are counted and the second is an error that gives its place.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt::{self, Write};

use dxf::ExpectedType;

use crate::{MAX_SHAPES, Warnings};

pub(crate) const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
const MAX_NAMES: usize = 2_000;
const LONGEST_NAME: usize = 255;
/// A file that claims this version is read as UTF-8.
const PRELUDE: &str = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1021\n";

#[derive(Clone, Copy)]
enum Place {
    Line(usize),
    Byte(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(line) => write!(out, "line {line}"),
            Self::Byte(byte) => write!(out, "byte {byte}"),
        }
    }
}

pub(super) struct Pair<'a> {
    code: i32,
    value: Cow<'a, str>,
    place: Place,
}

fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

pub(super) fn of_text(text: &str) -> impl Iterator<Item = Result<Pair<'_>, String>> {
    let mut lines = text.lines().zip(1..).skip_while(|(line, _)| line.trim().is_empty());
    std::iter::from_fn(move || {
        let ((code, number), (value, _)) = (lines.next()?, lines.next()?);
        Some(match code.trim().parse() {
            Ok(code) => Ok(Pair { code, value: value.into(), place: Place::Line(number + 1) }),
            Err(_) => Err(format!("line {number}: expected a group code, found {:?}", excerpt(code))),
        })
    })
}

pub(super) fn of_binary(file: &[u8]) -> impl Iterator<Item = Result<Pair<'_>, String>> {
    let mut rest = &file[BINARY_MARK.len()..];
    let wide_codes = rest.get(1) == Some(&0);
    std::iter::from_fn(move || {
        let place = Place::Byte(file.len() - rest.len());
        let code = match rest.split_off_first()? {
            &low if wide_codes => i16::from_le_bytes([low, *rest.split_off_first()?]),
            255 => i16::from_le_bytes(take(&mut rest)?),
            &code => code.into(),
        };
        let value = match ExpectedType::new(code.into()) {
            None => return Some(Err(format!("{place}: {code} is not a group code"))),
            Some(ExpectedType::Boolean) if wide_codes => rest.split_off_first()?.to_string(),
            Some(ExpectedType::Boolean | ExpectedType::Short) => i16::from_le_bytes(take(&mut rest)?).to_string(),
            Some(ExpectedType::Integer) => i32::from_le_bytes(take(&mut rest)?).to_string(),
            Some(ExpectedType::Long) => i64::from_le_bytes(take(&mut rest)?).to_string(),
            Some(ExpectedType::Double) => format!("{:e}", f64::from_le_bytes(take(&mut rest)?)),
            Some(ExpectedType::Binary) => {
                let length = usize::from(*rest.split_off_first()?);
                rest.split_off(..length).map(|_| String::new())?
            }
            Some(ExpectedType::Str) => {
                let length = rest.iter().position(|&byte| byte == 0)?;
                text::decode(&rest.split_off(..=length)?[..length]).unwrap_or_default().replace('\n', " ")
            }
        };
        Some(Ok(Pair { code: code.into(), value: value.into(), place }))
    })
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}

/// The file as text, with only its units, its layers, and the blocks and entities that have a shape.
pub(super) fn cut_down<'a>(
    pairs: impl Iterator<Item = Result<Pair<'a>, String>>,
    warnings: &mut Warnings,
) -> Result<String, String> {
    let mut cutter = Cutter::default();
    let (mut kind, mut record) = (String::new(), Vec::new());
    for pair in pairs {
        let pair = pair?;
        if pair.code != 0 {
            record.push(pair);
            continue;
        }
        cutter.record(&kind, &mut record, warnings)?;
        record.clear();
        kind = pair.value.trim().to_ascii_uppercase();
        if kind == "EOF" {
            break;
        }
    }
    cutter.record(&kind, &mut record, warnings)?;
    let Cutter { section, units, layers, blocks, entities, complete, .. } = cutter;
    if let Some(section) = section {
        return Err(format!("the file is cut short: it ends inside its {} section", excerpt(&section)));
    }
    if !complete {
        return Err("the file has no ENTITIES section".into());
    }
    Ok(format!(
        "{PRELUDE}9\n$INSUNITS\n70\n{units}\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLAYER\n{layers}0\nENDTAB\n0\nENDSEC\n\
         0\nSECTION\n2\nBLOCKS\n{blocks}0\nENDSEC\n0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"
    ))
}

#[derive(Default)]
struct Cutter {
    section: Option<String>,
    complete: bool,
    units: i16,
    layers: String,
    blocks: String,
    entities: String,
    records: usize,
    names: HashSet<String>,
    unknown: HashSet<String>,
}

impl Cutter {
    fn record(&mut self, kind: &str, record: &mut Vec<Pair>, warnings: &mut Warnings) -> Result<(), String> {
        let value = |code| record.iter().find(|pair| pair.code == code).map(|pair| pair.value.trim());
        let flags = value(70).and_then(|flags| flags.parse::<i16>().ok()).unwrap_or(0);
        let kind = match (self.section.as_deref(), kind) {
            (None, "SECTION") => {
                self.section = Some(value(2).unwrap_or_default().to_ascii_uppercase());
                let units =
                    record.array_windows().find(|[name, _]| name.value.trim().eq_ignore_ascii_case("$INSUNITS"));
                self.units = units.and_then(|[_, units]| units.value.trim().parse().ok()).unwrap_or(self.units);
                return Ok(());
            }
            (Some(section), "SECTION" | "EOF") => {
                return Err(format!("the {} section has no ENDSEC", excerpt(section)));
            }
            (section, "ENDSEC") => {
                self.complete |= section == Some("ENTITIES");
                self.section = None;
                return Ok(());
            }
            (Some("TABLES"), "LAYER") => {
                let frozen = flags & 1 != 0;
                record.retain(|pair| matches!(pair.code, 2 | 6 | 62));
                record.extend(frozen.then(|| Pair { code: 62, value: "-7".into(), place: Place::Line(0) }));
                kind
            }
            (Some("BLOCKS"), "BLOCK" | "ENDBLK") => kind,
            (Some("BLOCKS" | "ENTITIES"), _) => match self.entity(kind, flags, record, warnings) {
                Some(kind) => kind,
                None => return Ok(()),
            },
            _ => return Ok(()),
        };
        self.keep(kind, record)
    }

    /// The kind of entity to read this one as, if any.
    fn entity<'k>(
        &mut self,
        kind: &'k str,
        flags: i16,
        record: &mut Vec<Pair>,
        warnings: &mut Warnings,
    ) -> Option<&'k str> {
        // An embedded object repeats the entity's own codes.
        record.truncate(record.iter().position(|pair| pair.code == 101).unwrap_or(record.len()));
        match kind {
            "LINE" | "POINT" | "CIRCLE" | "ARC" | "ELLIPSE" | "SPLINE" | "LWPOLYLINE" | "POLYLINE" | "VERTEX" => {
                Some(kind)
            }
            "SEQEND" | "TEXT" | "MTEXT" | "INSERT" | "SOLID" | "3DFACE" | "LEADER" => Some(kind),
            "TRACE" => Some("SOLID"),
            // Each of these carries its finished picture as a block, already in place.
            "DIMENSION" | "ARC_DIMENSION" => {
                record.retain(|pair| matches!(pair.code, 2 | 8 | 60 | 67));
                Some("INSERT")
            }
            // A definition shows only if it is constant; otherwise each reference has an attribute in its place.
            "ATTDEF" if flags & 2 == 0 => None,
            "ATTRIB" | "ATTDEF" if flags & 1 == 0 => {
                record.retain(|pair| pair.code != 73);
                record.iter_mut().filter(|pair| pair.code == 74).for_each(|pair| pair.code = 73);
                Some("TEXT")
            }
            // A viewport is a window on the model, and not part of it.
            "VIEWPORT" => None,
            _ => {
                let name: String = kind.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '_').take(24).collect();
                self.unknown.extend((self.unknown.len() < 20).then(|| name.clone()));
                warnings.count(&format!(
                    "{} entities left out",
                    if self.unknown.contains(&name) { &name } else { "other" }
                ));
                None
            }
        }
    }

    fn keep(&mut self, kind: &str, record: &[Pair]) -> Result<(), String> {
        self.records += usize::from(kind != "VERTEX");
        if self.records > MAX_SHAPES {
            return Err(format!("the drawing has more than the limit of {MAX_SHAPES} shapes"));
        }
        let out = match self.section.as_deref() {
            Some("TABLES") => &mut self.layers,
            Some("BLOCKS") => &mut self.blocks,
            _ => &mut self.entities,
        };
        let _ = writeln!(out, "0\n{kind}");
        for Pair { code, value, place } in record {
            let wanted = matches!(code, 1..=3 | 6 | 8 | 10..=65 | 67 | 70..=76 | 90 | 210..=230 | 370);
            if !wanted || (*code == 3 && kind != "MTEXT") {
                continue;
            }
            // The library loses the points of a list that have no z, and none is needed.
            match (kind, code) {
                ("SPLINE" | "LEADER", 30 | 31) => continue,
                ("SPLINE" | "LEADER", 20 | 21) => out.push_str(&format!("{}\n0\n", code + 10)),
                _ => {}
            }
            let number = value.trim().parse::<f64>().ok().filter(|number| number.is_finite());
            let _ = match (ExpectedType::new(*code), number) {
                (None, _) => continue,
                (Some(ExpectedType::Str), _) if matches!(code, 1 | 3) => writeln!(out, "{code}\n{value}"),
                (Some(ExpectedType::Str), _) => {
                    let name: String = value.trim().chars().take(LONGEST_NAME).collect();
                    self.names.extend((*code != 2 || kind == "LAYER").then(|| name.clone()));
                    writeln!(out, "{code}\n{name}")
                }
                (Some(ExpectedType::Double), Some(number)) => writeln!(out, "{code}\n{number:e}"),
                (Some(ExpectedType::Integer), Some(number)) => writeln!(out, "{code}\n{}", number as i32),
                (_, Some(number)) => writeln!(out, "{code}\n{}", (number as i16).max(-i16::MAX)),
                (_, None) => {
                    return Err(format!(
                        "{place}: group {code} of a {kind} should be a number, not {:?}",
                        excerpt(value)
                    ));
                }
            };
        }
        if self.names.len() > MAX_NAMES {
            return Err(format!("the drawing has more than the limit of {MAX_NAMES} layers and line types"));
        }
        Ok(())
    }
}
