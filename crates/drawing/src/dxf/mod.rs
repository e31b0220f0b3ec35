//! DXF. The drawing is the model space, seen from above, or a sheet of paper space if the model is empty.

mod blocks;
mod codes;
mod entities;
mod file;
mod groups;
mod hatch;
mod leaders;
mod lettering;
mod meshes;
mod polyline;
mod spline;
mod view;
mod write;

use file::{File, Record};
pub(crate) use groups::BINARY_MARK;
use view::View;
pub(crate) use write::write;

use crate::clip::Clips;
use crate::outline::{self, Budget, COLOURED, FILLED};
use crate::{Drawing, Item, Shape, Style, Unit, Warnings};

type Outcome<T> = Result<T, String>;

pub(crate) fn read_text(text: &str, warnings: &mut Warnings) -> Outcome<Drawing> {
    read(&File::read(groups::of_text(text))?, warnings)
}

pub(crate) fn read_binary(bytes: &[u8], warnings: &mut Warnings) -> Outcome<Drawing> {
    read(&File::read(groups::of_binary(bytes))?, warnings)
}

/// The length of `$INSUNITS` in millimetres.
fn unit(code: i32) -> Option<(f64, Unit)> {
    let metric = [(4, 0), (5, 1), (6, 3), (7, 6), (11, -7), (12, -6), (13, -3), (14, 2), (15, 4), (16, 5), (17, 12)];
    let inches = [(1, 25.4), (2, 304.8), (3, 1_609_344.0), (8, 25.4e-6), (9, 0.0254), (10, 914.4)];
    // The survey foot is 1200/3937 m.
    let survey =
        [(21, 1.0), (22, 1.0 / 12.0), (23, 3.0), (24, 5280.0)].map(|(code, feet)| (code, feet * 1.2e6 / 3937.0));
    let metric = metric.into_iter().map(|(code, power)| (code, libm::pow(10.0, power.into()), Unit::Millimetre));
    let mut all = metric.chain(inches.into_iter().chain(survey).map(|(code, length)| (code, length, Unit::Inch)));
    all.find(|it| it.0 == code).map(|(_, length, unit)| (length, unit))
}

fn read(file: &File, warnings: &mut Warnings) -> Outcome<Drawing> {
    let named = file.variable("$INSUNITS").and_then(|code| unit(code as i32));
    if named.is_none() {
        warnings.count(crate::unit::UNNAMED);
    }
    let (millimetres, unit) = named.unwrap_or((1.0, Unit::Millimetre));
    let in_blocks = |prefix: &'static str| {
        let is_one = move |block: &&Record| {
            block.groups().name(2).get(1..).is_some_and(|it| it.to_uppercase().starts_with(prefix))
        };
        file.blocks.iter().filter(is_one).map(|block| Vec::from_iter(&block.members))
    };
    let (paper, model): (Vec<_>, Vec<_>) = file.entities.iter().partition(|entity| entity.groups().integer(67) == 1);
    let model = model.into_iter().chain(in_blocks("MODEL_SPACE").flatten()).collect();
    // A viewport is a window on the model, and not part of it.
    let mut spaces: Vec<Vec<_>> = [model, paper].into_iter().chain(in_blocks("PAPER_SPACE")).collect();
    spaces.iter_mut().for_each(|space| space.retain(|entity| entity.kind != "VIEWPORT"));
    let mut spaces = spaces.into_iter().filter(|space| !space.is_empty());
    let mut reader = Reader { file, warnings, budget: Budget::default(), hatched: 0 };
    let outer = Context { view: View::scaled(millimetres), ..Context::default() };
    let items = reader.entities(spaces.next().unwrap_or_default(), &outer)?;
    spaces.flatten().for_each(|_| warnings.count("entities in paper space left out"));
    Ok(Drawing { items, unit })
}

/// What an entity takes from the block reference that it is in.
#[derive(Clone)]
struct Context<'a> {
    view: View,
    /// The one that stands for layer 0.
    layer: &'a str,
    /// For a line type of BYBLOCK.
    pattern: Style,
    is_thin: bool,
    clips: Clips,
    depth: usize,
}

impl Default for Context<'_> {
    fn default() -> Self {
        Self {
            view: View::scaled(1.0),
            layer: "0",
            pattern: Style::Solid,
            is_thin: false,
            clips: Clips::default(),
            depth: 0,
        }
    }
}

struct Reader<'a> {
    file: &'a File<'a>,
    warnings: &'a mut Warnings,
    budget: Budget,
    /// How many lines of hatching have been made.
    hatched: usize,
}

impl<'a> Reader<'a> {
    fn entities(
        &mut self,
        entities: impl IntoIterator<Item = &'a Record<'a>>,
        outer: &Context<'a>,
    ) -> Outcome<Vec<Item>> {
        let mut items = Vec::new();
        for entity in entities {
            self.budget.work(entity.size(), "blocks")?;
            if let Some(context) = self.context(entity, outer)? {
                items.extend(outline::together(self.entity(entity, &context)?));
            }
        }
        Ok(items)
    }

    /// The layer and the kind of line that an entity has; `None` if it is not shown.
    fn context(&mut self, entity: &'a Record, outer: &Context<'a>) -> Outcome<Option<Context<'a>>> {
        let own = entity.groups();
        let name = Some(own.name(8)).filter(|name| !["", "0"].contains(name)).unwrap_or(outer.layer);
        // These are where a dimension is taken from, and no part of its picture.
        if entity.kind == "POINT" && name.eq_ignore_ascii_case("defpoints") {
            return Ok(None);
        }
        let layer = self.table("LAYER", name)?;
        // A layer that is off hides only its own entities. One that is frozen hides all in its blocks too.
        let is_off = layer.integer(62) < 0 && entity.kind != "INSERT";
        if own.integer(60) != 0 || is_off || layer.integer(70) & 1 != 0 {
            self.warnings.count("invisible entities left out");
            return Ok(None);
        }
        let colour = own.get(62).filter(|&colour| colour != 256.0).unwrap_or(layer.number(62).abs());
        if entity.kind != "INSERT" && (![0.0, 7.0].contains(&colour) || own.integer(420) != 0) {
            self.warnings.count(COLOURED);
        }
        let pattern = match own.name(6).to_ascii_uppercase().as_str() {
            "BYBLOCK" => outer.pattern,
            "BYLAYER" | "" => self.line_type(layer.name(6))?,
            _ => self.line_type(own.name(6))?,
        };
        let is_thin = match own.get(370).filter(|&weight| weight != -1.0).unwrap_or(layer.number(370)) {
            -2.0 => outer.is_thin,
            weight => (1.0..=write::THIN_PEN).contains(&weight),
        };
        Ok(Some(Context { layer: name, pattern, is_thin, ..outer.clone() }))
    }

    /// The groups of a table's entry; none if it has no such entry.
    fn table(&mut self, kind: &str, name: &str) -> Outcome<groups::Groups<'a>> {
        let entry = self.file.entry(kind, name);
        self.budget.work(entry.map_or(0, Record::size), "tables")?;
        Ok(entry.map_or(groups::Groups(&[]), Record::groups))
    }

    fn line_type(&mut self, name: &str) -> Outcome<Style> {
        let entry = self.table("LTYPE", name)?;
        if entry.numbers(74).any(|kind| kind != 0.0) {
            self.warnings.count("lines drawn without the signs in their line type");
        }
        let dashes: Vec<_> = entry.numbers(49).filter(|length| *length >= 0.0).collect();
        let name = name.to_ascii_uppercase();
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        Ok(match entry.0 {
            [_, ..] if entry.numbers(49).any(|length| length < 0.0) => outline::dashed(&dashes),
            // Small programs use the standard names and define none.
            [] if has(&["CENTER", "DASHDOT", "PHANTOM", "DIVIDE", "BORDER"]) => Style::Centre,
            [] if has(&["DASH", "HIDDEN", "DOT"]) => Style::Dashed,
            [] if !["", "CONTINUOUS", "SOLID", "BYLAYER", "BYBLOCK"].contains(&&*name) => {
                self.warnings.count("lines drawn solid, since their line type is not defined");
                Style::Solid
            }
            _ => Style::Solid,
        })
    }

    fn items(&mut self, shapes: Vec<Shape>, context: &Context) -> Outcome<Vec<Item>> {
        let layer: String =
            Some(context.layer).filter(|&name| name != "0").unwrap_or_default().chars().take(255).collect();
        let layer = codes::characters(&layer);
        let style = if context.is_thin && context.pattern == Style::Solid { Style::Thin } else { context.pattern };
        let shapes = context.clips.cut(shapes, &mut self.budget, self.warnings)?;
        shapes
            .into_iter()
            .map(|shape| self.budget.admit(&shape).map(|()| Item { shape, layer: layer.clone(), style }))
            .collect()
    }
}
