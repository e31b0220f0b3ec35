//! Entities: a descriptor field, and a data field that depends on the type ("Data Structure").

use drawing::turn::Bearing;
use drawing::{Arc, Point, Rect, Shape, Style, Unit, Vec2};
use kurbo::Affine;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::dimension::Measure;
use crate::grid::{self, Address, Fixed, GridPoint};
use crate::lettering::{self, Lettering};
use crate::{Result, refuse};

/// The most members of one group.
pub(crate) const MAX_MEMBERS: usize = 46;
/// The most characters in a text, a category, a reference or a drawing's name.
pub(crate) const MAX_CHARACTERS: usize = 255;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Entity {
    #[serde(flatten)]
    pub(crate) body: Body,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) category: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) reference: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) parent: Option<Address>,
    #[serde(default, skip_serializing_if = "is_default", with = "StyleName")]
    pub(crate) style: Style,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) hidden: bool,
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(remote = "Style", rename_all = "lowercase")]
enum StyleName {
    Solid,
    Thin,
    Dashed,
    Centre,
}

/// The data field. Angles are in degrees, anticlockwise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "type", rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Body {
    Dot {
        at: GridPoint,
    },
    Line {
        from: GridPoint,
        to: GridPoint,
    },
    Circle {
        centre: GridPoint,
        radius: Fixed,
    },
    Arc {
        centre: GridPoint,
        radius: Fixed,
        start: f64,
        sweep: f64,
    },
    Polystring {
        points: Vec<GridPoint>,
        #[serde(default, skip_serializing_if = "is_default")]
        closed: bool,
    },
    Text(Lettering),
    /// Assumed: the manual only names the four alphanumeric kinds. A label points at something.
    Label {
        tip: GridPoint,
        #[serde(flatten)]
        lettering: Lettering,
    },
    /// A value is a dimension: it shows what it measures, after any text.
    Value {
        #[serde(default, skip_serializing_if = "is_default")]
        measures: Measure,
        /// An angle's.
        #[serde(default, skip_serializing_if = "is_default")]
        vertex: Option<GridPoint>,
        from: GridPoint,
        to: GridPoint,
        #[serde(flatten)]
        lettering: Lettering,
    },
    /// A note is boxed.
    Note(Lettering),
    Group {
        members: Vec<Address>,
    },
}

impl From<Body> for Entity {
    fn from(body: Body) -> Self {
        Self {
            body,
            category: String::new(),
            reference: String::new(),
            parent: None,
            style: Style::Solid,
            hidden: false,
        }
    }
}

impl Entity {
    /// The box around it, if it is sound. A group has no box of its own.
    pub(crate) fn check(&self) -> Result<Option<Rect>> {
        let text = self.body.lettering().map_or("", |lettering| &lettering.text);
        if [text, &self.category, &self.reference].iter().any(|text| text.chars().count() > MAX_CHARACTERS) {
            return refuse(format!("a text, category or reference has at most {MAX_CHARACTERS} characters"));
        }
        match &self.body {
            Body::Circle { radius, .. } | Body::Arc { radius, .. } if radius.millimetres() < 0.0 => {
                return refuse("a radius cannot be negative");
            }
            Body::Arc { start, sweep, .. } if !(start.abs() <= 360.0 && (0.0..=360.0).contains(sweep)) => {
                return refuse("an arc's start and sweep are from 0 to 360 degrees");
            }
            Body::Polystring { points, .. } if points.len() < 2 => return refuse("a polystring needs two points"),
            Body::Value { measures, vertex, .. } if vertex.is_some() != (*measures == Measure::Angle) => {
                return refuse("a value has a vertex if it measures an angle, and only then");
            }
            Body::Group { members } if !(1..=MAX_MEMBERS).contains(&members.len()) => {
                return refuse(format!("a group has from 1 to {MAX_MEMBERS} members"));
            }
            body if body.lettering().is_some_and(|it| it.height.millimetres() < 0.0 || it.angle.abs() > 360.0) => {
                return refuse("lettering needs a positive height, and an angle of at most 360 degrees");
            }
            _ => {}
        }
        let bounds = self.body.shapes(Unit::Millimetre).iter().filter_map(lettering::bounds).reduce(|a, b| a.union(b));
        match bounds {
            Some(edges) if !grid::is_on_grid(edges.origin()) || !grid::is_on_grid(Point::new(edges.x1, edges.y1)) => {
                refuse("that would be off the construction grid")
            }
            _ => Ok(bounds),
        }
    }
}

impl Body {
    pub(crate) fn arc(arc: Arc) -> Self {
        let (start, sweep) = (grid::degrees(arc.start), (arc.sweep.to_degrees() * 1e9).round() / 1e9);
        Self::Arc { centre: arc.centre.into(), radius: arc.radius.into(), start, sweep }
    }

    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::Dot { .. } => "dot",
            Self::Line { .. } => "line",
            Self::Circle { .. } => "circle",
            Self::Arc { .. } => "arc",
            Self::Polystring { .. } => "polystring",
            Self::Text(_) => "text",
            Self::Label { .. } => "label",
            Self::Value { .. } => "value",
            Self::Note(_) => "note",
            Self::Group { .. } => "group",
        }
    }

    /// Whether it is made of lines or arcs that the construction tools can work on.
    pub(crate) fn is_path(&self) -> bool {
        matches!(self, Self::Line { .. } | Self::Circle { .. } | Self::Arc { .. } | Self::Polystring { .. })
    }

    pub(crate) fn members(&self) -> &[Address] {
        if let Self::Group { members } = self { members } else { &[] }
    }

    pub(crate) fn lettering(&self) -> Option<&Lettering> {
        match self {
            Self::Text(lettering) | Self::Note(lettering) => Some(lettering),
            Self::Label { lettering, .. } | Self::Value { lettering, .. } => Some(lettering),
            _ => None,
        }
    }

    /// How many points it holds, as a measure of its memory.
    pub(crate) fn weight(&self) -> usize {
        if let Self::Polystring { points, .. } = self { points.len() } else { 2 }
    }

    /// What it looks like. A value reads in `unit`.
    pub(crate) fn shapes(&self, unit: Unit) -> Vec<Shape> {
        match self {
            Self::Dot { at } => vec![Shape::Dot(at.point())],
            Self::Line { from, to } => vec![Shape::Line(from.point(), to.point())],
            Self::Circle { centre, radius } => vec![Shape::Circle { centre: centre.point(), radius: (*radius).into() }],
            Self::Arc { centre, radius, start, sweep } => {
                vec![Shape::Arc(Arc::new(centre.point(), (*radius).into(), start.to_radians(), sweep.to_radians()))]
            }
            Self::Polystring { points, closed } => {
                vec![Shape::Polyline { points: points.iter().map(|at| at.point()).collect(), closed: *closed }]
            }
            Self::Text(lettering) => vec![Shape::Text(lettering.plain())],
            Self::Label { tip, lettering } => lettering.label(tip.point()),
            Self::Value { measures, vertex, from, to, lettering } => {
                measures.shapes([from.point(), to.point()], vertex.map(GridPoint::point), lettering, unit)
            }
            Self::Note(lettering) => lettering.note(),
            Self::Group { .. } => Vec::new(),
        }
    }

    /// The same figure moved, turned, mirrored or evenly scaled.
    pub(crate) fn transformed(&self, change: Affine) -> Self {
        let moved = |at: &GridPoint| GridPoint::from(change * at.point());
        let scaled = |length: &Fixed| Fixed::from(length.millimetres() * change.determinant().abs().sqrt());
        match self {
            Self::Dot { at } => Self::Dot { at: moved(at) },
            Self::Line { from, to } => Self::Line { from: moved(from), to: moved(to) },
            Self::Circle { centre, radius } => Self::Circle { centre: moved(centre), radius: scaled(radius) },
            Self::Arc { centre, radius, start, sweep } => {
                let first = if change.determinant() < 0.0 { start + sweep } else { *start };
                let start = grid::degrees(turned(change, Vec2::toward(first.to_radians())).bearing());
                Self::Arc { centre: moved(centre), radius: scaled(radius), start, sweep: *sweep }
            }
            Self::Polystring { points, closed } => {
                Self::Polystring { points: points.iter().map(moved).collect(), closed: *closed }
            }
            Self::Text(lettering) => Self::Text(lettering.transformed(change, true)),
            Self::Note(lettering) => Self::Note(lettering.transformed(change, true)),
            Self::Label { tip, lettering } => {
                Self::Label { tip: moved(tip), lettering: lettering.transformed(change, false) }
            }
            Self::Value { measures, vertex, from, to, lettering } => {
                // An angle runs anticlockwise.
                let [from, to] = if vertex.is_some() && change.determinant() < 0.0 { [to, from] } else { [from, to] };
                let (vertex, lettering) = (vertex.as_ref().map(moved), lettering.transformed(change, false));
                Self::Value { measures: *measures, vertex, from: moved(from), to: moved(to), lettering }
            }
            Self::Group { .. } => self.clone(),
        }
    }
}

/// What `change` does to a direction.
pub(crate) fn turned(change: Affine, direction: Vec2) -> Vec2 {
    (change.with_translation(Vec2::ZERO) * direction.to_point()).to_vec2()
}
