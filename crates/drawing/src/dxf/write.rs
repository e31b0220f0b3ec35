//! Writes R2000 DXF in the drawing's own unit, with all the tables, blocks and objects that AutoCAD requires. Groups are
//! opened out, since cutters and plotters often ignore blocks.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::fmt::{Display, Write};

use kurbo::{Point, Rect};

use crate::{Anchor, Drawing, Item, Shape, Style, Unit, Warnings};

/// In hundredths of a millimetre.
pub(super) const THIN_PEN: f64 = 18.0;
const PEN: f64 = 35.0;

/// The handles of what every file has. The rest follow [`LAST`].
const ROOT: u32 = 1;
const GROUPS: u32 = 2;
const LAYOUTS: u32 = 3;
const PLOT_STYLES: u32 = 4;
const PLOT_STYLE: u32 = 5;
/// The name, block record and layout of the model space and the paper space.
const SPACES: [(&str, &str, u32, u32); 2] = [("*Model_Space", "Model", 6, 7), ("*Paper_Space", "Layout1", 8, 9)];
const LAST: u32 = 0x1F;

struct Writer {
    text: String,
    /// The file's units in a millimetre.
    scale: f64,
    last_handle: u32,
}

impl Writer {
    fn group(&mut self, code: i16, value: impl Display) -> &mut Self {
        let _ = write!(self.text, "{code:3}\r\n{value}\r\n");
        self
    }

    /// Groups that never change, each as its code and its value, with `|` between them.
    fn fixed(&mut self, groups: &str) -> &mut Self {
        for (code, value) in groups.split('|').map(|group| group.trim_start().split_once(' ').unwrap_or((group, ""))) {
            let _ = write!(self.text, "{code:>3}\r\n{value}\r\n");
        }
        self
    }

    fn number(&mut self, code: i16, value: f64) -> &mut Self {
        self.group(code, (value * 1e10).round() / 1e10 + 0.0)
    }

    fn length(&mut self, code: i16, millimetres: f64) -> &mut Self {
        self.number(code, millimetres * self.scale)
    }

    fn pair(&mut self, code: i16, at: Point) -> &mut Self {
        self.length(code, at.x).length(code + 10, at.y)
    }

    fn point(&mut self, code: i16, at: Point) -> &mut Self {
        self.pair(code, at).group(code + 20, 0)
    }

    fn handle(&mut self, code: i16, handle: u32) -> &mut Self {
        self.group(code, format_args!("{handle:X}"))
    }

    /// Begins a record, with a new handle unless it has one.
    fn record(&mut self, kind: &str, handle: Option<u32>, owner: u32) -> &mut Self {
        self.last_handle += 1;
        let handle = handle.unwrap_or(self.last_handle);
        self.group(0, kind).handle(if kind == "DIMSTYLE" { 105 } else { 5 }, handle).handle(330, owner)
    }

    /// `rest` writes what follows the name of the entry with its number.
    fn table(&mut self, [kind, class]: [&str; 2], names: &[&str], mut rest: impl FnMut(&mut Self, usize)) {
        self.last_handle += 1;
        let table = self.last_handle;
        self.group(0, "TABLE")
            .group(2, kind)
            .handle(5, table)
            .fixed("330 0|100 AcDbSymbolTable")
            .group(70, names.len());
        if kind == "DIMSTYLE" {
            self.fixed("100 AcDbDimStyleTable|71 0");
        }
        for (number, name) in names.iter().enumerate() {
            self.record(kind, (kind == "BLOCK_RECORD").then(|| SPACES[number].2), table)
                .group(100, "AcDbSymbolTableRecord");
            rest(self.group(100, format_args!("AcDb{class}TableRecord")).group(2, name), number);
        }
        self.group(0, "ENDTAB");
    }

    fn tables(&mut self, layers: &[&str], bounds: Rect) {
        self.table(["VPORT", "Viewport"], &["*Active"], |out, _| {
            out.fixed("70 0|10 0|20 0|11 1|21 1").pair(12, bounds.center()).fixed("13 0|23 0|14 1|24 1|15 10|25 10");
            out.fixed("16 0|26 0|36 1|17 0|27 0|37 0").length(40, bounds.size().max_side().max(1.0) * 1.1);
            out.fixed("41 1|42 50|43 0|44 0|50 0|51 0|71 0|72 1000|73 1|74 3|75 0|76 0|77 0|78 0");
        });
        self.table(["LTYPE", "Linetype"], &["ByBlock", "ByLayer", "Continuous", "DASHED", "CENTER"], |out, number| {
            let dashes = [&[][..], &[], &[], &[3.0_f64, -1.5], &[8.0, -1.5, 1.5, -1.5]][number];
            out.fixed("70 0|3 |72 65").group(73, dashes.len()).length(40, dashes.iter().map(|dash| dash.abs()).sum());
            dashes.iter().for_each(|&dash| _ = out.length(49, dash).group(74, 0));
        });
        self.table(["LAYER", "Layer"], layers, |out, _| {
            _ = out.fixed("70 0|62 7|6 Continuous").group(370, PEN).handle(390, PLOT_STYLE)
        });
        self.table(["STYLE", "TextStyle"], &["Standard"], |out, _| {
            _ = out.fixed("70 0|40 0|41 1|50 0|71 0|42 2.5|3 txt|4 ")
        });
        self.table(["VIEW", "View"], &[], |_, _| {});
        self.table(["UCS", "UCS"], &[], |_, _| {});
        self.table(["APPID", "RegApp"], &["ACAD"], |out, _| _ = out.group(70, 0));
        self.table(["DIMSTYLE", "DimStyle"], &["Standard"], |out, _| _ = out.group(70, 0));
        self.table(["BLOCK_RECORD", "Block"], &SPACES.map(|space| space.0), |out, number| {
            _ = out.handle(340, SPACES[number].3)
        });
    }

    fn blocks(&mut self) {
        for (name, _, record, _) in SPACES {
            let common = if record == SPACES[0].2 { "100 AcDbEntity|8 0" } else { "100 AcDbEntity|67 1|8 0" };
            self.record("BLOCK", None, record).fixed(common).group(100, "AcDbBlockBegin").group(2, name);
            self.fixed("70 0|10 0|20 0|30 0").group(3, name).group(1, "");
            self.record("ENDBLK", None, record).fixed(common).group(100, "AcDbBlockEnd");
        }
    }

    fn dictionary(&mut self, kind: &str, handle: u32, entries: &[(&str, u32)]) -> &mut Self {
        self.record(kind, Some(handle), if handle == ROOT { 0 } else { ROOT }).fixed("100 AcDbDictionary|281 1");
        entries.iter().fold(self, |out, &(name, entry)| out.group(3, name).handle(350, entry))
    }

    fn objects(&mut self) {
        self.dictionary(
            "DICTIONARY",
            ROOT,
            &[("ACAD_GROUP", GROUPS), ("ACAD_LAYOUT", LAYOUTS), ("ACAD_PLOTSTYLENAME", PLOT_STYLES)],
        );
        self.dictionary("DICTIONARY", GROUPS, &[]);
        self.dictionary("DICTIONARY", LAYOUTS, &SPACES.map(|(_, name, _, layout)| (name, layout)));
        self.dictionary("ACDBDICTIONARYWDFLT", PLOT_STYLES, &[("Normal", PLOT_STYLE)]);
        self.group(100, "AcDbDictionaryWithDefault").handle(340, PLOT_STYLE).record(
            "ACDBPLACEHOLDER",
            Some(PLOT_STYLE),
            PLOT_STYLES,
        );
        for (number, (_, name, record, layout)) in SPACES.into_iter().enumerate() {
            self.record("LAYOUT", Some(layout), LAYOUTS)
                .fixed("100 AcDbPlotSettings|1 |2 |4 |6 |40 0|41 0|42 0|43 0|44 420|45 297");
            self.fixed("46 0|47 0|48 0|49 0|140 0|141 0|142 1|143 1").group(70, [1712, 688][number]);
            self.fixed("72 1|73 0|74 5|7 |75 16|147 1|148 0|149 0|100 AcDbLayout")
                .group(1, name)
                .group(70, 1)
                .group(71, number);
            self.fixed("10 0|20 0|11 420|21 297|12 0|22 0|32 0|14 0|24 0|34 0|15 0|25 0|35 0|146 0");
            self.fixed("13 0|23 0|33 0|16 1|26 0|36 0|17 0|27 1|37 0|76 0").handle(330, record);
        }
    }

    fn entity(&mut self, Item { shape, style, .. }: &Item, layer: &str, warnings: &mut Warnings) {
        let (kind, class) = match shape {
            Shape::Dot(_) => ("POINT", "Point"),
            Shape::Line(..) => ("LINE", "Line"),
            Shape::Arc(arc) if arc.sweep < TAU - 1e-9 => ("ARC", "Circle"),
            Shape::Circle { .. } | Shape::Arc(_) => ("CIRCLE", "Circle"),
            Shape::Polyline { .. } => ("LWPOLYLINE", "Polyline"),
            Shape::Text(_) | Shape::Group(_) => ("TEXT", "Text"),
        };
        self.record(kind, None, SPACES[0].2).group(100, "AcDbEntity").group(8, layer);
        match style {
            Style::Solid => self.group(370, PEN),
            Style::Thin => self.group(370, THIN_PEN),
            Style::Dashed => self.group(6, "DASHED").group(370, PEN),
            Style::Centre => self.group(6, "CENTER").group(370, THIN_PEN),
        };
        self.group(100, format_args!("AcDb{class}"));
        match shape {
            Shape::Dot(at) => self.point(10, *at),
            Shape::Line(from, to) => self.point(10, *from).point(11, *to),
            Shape::Circle { centre, radius } => self.point(10, *centre).length(40, *radius),
            Shape::Arc(arc) if kind == "CIRCLE" => self.point(10, arc.centre).length(40, arc.radius),
            Shape::Arc(arc) => {
                let [start, end] = [arc.start, arc.start + arc.sweep].map(|angle| angle.rem_euclid(TAU).to_degrees());
                self.point(10, arc.centre)
                    .length(40, arc.radius)
                    .group(100, "AcDbArc")
                    .number(50, start)
                    .number(51, end)
            }
            Shape::Polyline { points, closed } => points
                .iter()
                .fold(self.group(90, points.len()).group(70, u8::from(*closed)), |out, &at| out.pair(10, at)),
            Shape::Text(text) => {
                let words = text.text.replace("%%", "%%%%%%").replace('^', "^ ");
                self.point(10, text.corners(0.9)[0]).length(40, text.height).group(1, writable(&words, warnings));
                let across = [Anchor::Start, Anchor::Middle, Anchor::End].iter().position(|it| *it == text.anchor);
                self.number(50, text.angle.to_degrees())
                    .group(72, across.unwrap_or(0))
                    .point(11, text.at)
                    .group(100, "AcDbText")
            }
            Shape::Group(_) => self,
        };
    }
}

fn count_groups(items: &[Item], warnings: &mut Warnings) {
    for item in items {
        if let Shape::Group(members) = &item.shape {
            warnings.count("groups written as their separate members");
            count_groups(members, warnings);
        }
    }
}

pub(crate) fn write(drawing: &Drawing, warnings: &mut Warnings) -> String {
    count_groups(&drawing.items, warnings);
    let mut names = BTreeMap::from([("", "0".to_owned())]);
    for Item { layer, .. } in drawing.leaves() {
        names.entry(layer).or_insert_with(|| {
            writable(&layer.trim().replace(|it| "<>/\\\":;?*|=`,".contains(it), "_"), warnings).replace('?', "_")
        });
    }
    names.values_mut().filter(|name| name.is_empty()).for_each(|name| name.push('0'));
    // Names that differ only in their letter case are one layer.
    let layers: BTreeMap<_, _> = names.values().map(|name| (name.to_uppercase(), name.as_str())).collect();
    let bounds = drawing.bounds().unwrap_or_default();
    let mut out = Writer { text: String::new(), scale: drawing.unit.millimetres().recip(), last_handle: LAST };
    out.fixed("0 SECTION|2 CLASSES|0 CLASS|1 ACDBDICTIONARYWDFLT|2 AcDbDictionaryWithDefault|3 ObjectDBX Classes|90 0|280 0|281 0");
    out.fixed("0 CLASS|1 ACDBPLACEHOLDER|2 AcDbPlaceHolder|3 ObjectDBX Classes|90 0|280 0|281 0");
    out.fixed("0 CLASS|1 LAYOUT|2 AcDbLayout|3 ObjectDBX Classes|90 0|280 0|281 0");
    out.fixed("0 ENDSEC|0 SECTION|2 TABLES").tables(&Vec::from_iter(layers.into_values()), bounds);
    out.fixed("0 ENDSEC|0 SECTION|2 BLOCKS").blocks();
    out.fixed("0 ENDSEC|0 SECTION|2 ENTITIES");
    drawing.leaves().for_each(|item| out.entity(item, &names[item.layer.as_str()], warnings));
    out.fixed("0 ENDSEC|0 SECTION|2 OBJECTS").objects();
    out.fixed("0 ENDSEC|0 EOF");
    // The header has the next free handle, and so is written last.
    let (body, free) = (std::mem::take(&mut out.text), out.last_handle + 1);
    out.fixed("0 SECTION|2 HEADER|9 $ACADVER|1 AC1015|9 $DWGCODEPAGE|3 ANSI_1252|9 $HANDSEED").handle(5, free);
    out.group(9, "$EXTMIN").point(10, bounds.origin()).group(9, "$EXTMAX").point(10, Point::new(bounds.x1, bounds.y1));
    out.fixed(if drawing.unit == Unit::Inch {
        "9 $INSUNITS|70 1|9 $MEASUREMENT|70 0"
    } else {
        "9 $INSUNITS|70 4|9 $MEASUREMENT|70 1"
    });
    out.fixed("9 $LWDISPLAY|290 1|9 $PSTYLEMODE|290 1|0 ENDSEC");
    out.text + &body
}

/// In ASCII. This version of the format has only four hex digits for any other character.
fn writable(text: &str, warnings: &mut Warnings) -> String {
    let mut plain = String::new();
    for (at, character) in text.char_indices() {
        let looks_like_code = character == '\\' && text[at + 1..].get(1..2) == Some("+");
        match character {
            '\u{10000}'.. => {
                warnings.count("characters that DXF cannot hold written as ?");
                plain.push('?');
            }
            _ if character.is_control() => plain.push(' '),
            _ if character.is_ascii() && !looks_like_code => plain.push(character),
            _ => plain += &format!("\\U+{:04X}", u32::from(character)),
        }
    }
    plain
}
