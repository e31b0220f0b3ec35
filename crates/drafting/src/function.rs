//! What the light buttons and keys can ask for. The names are a reconstruction.

/// A function that goes on taking points or picks from the pen until another is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tool {
    Line,
    Circle,
    Arc,
    Polystring,
    Sketch,
    Dot,
    Text,
    Label,
    Value,
    Note,
    Pick,
    Move,
    Copy,
    Rotate,
    Scale,
    Mirror,
    Delete,
    Hide,
    Pan,
    Frame,
    Rect,
    Fillet,
    Trim,
    Extend,
    Offset,
    Radius,
    Diameter,
    Angular,
    /// The light button of the application with this index.
    Application(usize),
}

impl Tool {
    /// What the operator is asked for each of its points.
    pub(crate) fn prompts(self) -> &'static [&'static str] {
        match self {
            Self::Line => &["DRAG FROM END TO END, OR TOUCH EACH END", "TOUCH THE OTHER END, OR SET LENGTH"],
            Self::Circle => &["DRAG OUT FROM THE CENTRE, OR TOUCH IT", "TOUCH THE RIM, OR SET RADIUS"],
            Self::Arc => &["TOUCH THE CENTRE", "TOUCH WHERE IT STARTS", "TOUCH WHERE IT ENDS, ANTICLOCKWISE"],
            Self::Polystring => &["TOUCH EACH CORNER IN TURN", "TOUCH THE NEXT CORNER, OR ACCEPT"],
            Self::Sketch => &["HOLD THE PEN DOWN AND DRAW"],
            Self::Dot => &["TOUCH ITS PLACE"],
            Self::Text | Self::Note => &["TOUCH WHERE IT STARTS"],
            Self::Label => &["TOUCH WHAT IT POINTS AT", "TOUCH WHERE THE WORDS GO"],
            Self::Value => &["TOUCH ONE END OF THE DISTANCE", "TOUCH THE OTHER END", "TOUCH WHERE THE FIGURE GOES"],
            Self::Pick => &["TOUCH AN ITEM, OR DRAG A BOX ROUND SEVERAL"],
            Self::Move | Self::Copy => &["DRAG AN ITEM, OR TOUCH A POINT OF IT", "TOUCH WHERE THAT POINT GOES"],
            Self::Rotate => {
                &["TOUCH THE PIVOT, OR SET ANGLE", "DRAG ROUND THE PIVOT, OR SET ANGLE", "TOUCH WHERE IT GOES"]
            }
            Self::Scale => {
                &["TOUCH THE FIXED POINT, OR SET FACTOR", "DRAG IN OR OUT, OR SET FACTOR", "TOUCH WHERE IT GOES"]
            }
            Self::Mirror => &["DRAG ALONG THE MIRROR LINE", "TOUCH A SECOND POINT OF THE MIRROR LINE"],
            Self::Delete | Self::Hide => &["TOUCH AN ITEM"],
            Self::Pan => &["DRAG THE DRAWING, OR TOUCH ITS NEW CENTRE"],
            Self::Frame => &["DRAG FROM CORNER TO CORNER", "TOUCH THE OPPOSITE CORNER"],
            Self::Rect => &["DRAG FROM CORNER TO CORNER, OR TOUCH ONE", "TOUCH THE OPPOSITE CORNER, OR SET WIDTH"],
            Self::Offset => &["TOUCH THE SIDE WHERE THE COPY GOES"],
            Self::Radius | Self::Diameter | Self::Angular => &["TOUCH WHERE THE FIGURE GOES"],
            Self::Fillet | Self::Trim | Self::Extend | Self::Application(_) => &[],
        }
    }

    /// What the operator is asked for each entity that it takes before any point.
    pub(crate) fn subjects(self) -> &'static [&'static str] {
        match self {
            Self::Fillet => &["TOUCH ONE SIDE OF THE CORNER", "TOUCH THE OTHER SIDE"],
            Self::Trim => &["TOUCH THE PIECE THAT IS TO GO"],
            Self::Extend => &["TOUCH NEAR THE END THAT IS TO GROW"],
            Self::Offset => &["TOUCH WHAT IS TO BE COPIED"],
            Self::Radius | Self::Diameter => &["TOUCH A CIRCLE OR AN ARC"],
            Self::Angular => &["TOUCH ONE SIDE OF THE ANGLE", "TOUCH THE OTHER SIDE"],
            _ => &[],
        }
    }

    /// Whether it makes a value.
    pub(crate) fn measures(self) -> bool {
        matches!(self, Self::Value | Self::Radius | Self::Diameter | Self::Angular)
    }

    /// Whether it works on the picked items.
    pub(crate) fn transforms(self) -> bool {
        matches!(self, Self::Move | Self::Copy | Self::Rotate | Self::Scale | Self::Mirror)
    }

    pub(crate) fn letters(self) -> bool {
        matches!(self, Self::Text | Self::Label | Self::Note) || self.measures()
    }
}

/// A light register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Register {
    X,
    Y,
    Length,
    Angle,
    Text,
    Category,
    Reference,
    Search,
    /// The application's question with this index.
    Question(usize),
}

impl Register {
    pub(crate) const NUMERIC: [Self; 4] = [Self::X, Self::Y, Self::Length, Self::Angle];

    pub(crate) fn takes_letters(self) -> bool {
        matches!(self, Self::Text | Self::Category | Self::Reference | Self::Search)
    }
}

/// A switch that changes how the pen is understood. It is on while its key is latched, or its light button is lit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Points are level or plumb with the point before.
    Square,
    /// Points are exactly where the pen is.
    Free,
    /// A pick takes the entity itself, and not its group.
    Member,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Use(Tool),
    Select(Register),
    Toggle(Mode),
    Character(char),
    Rubout,
    Accept,
    Reject,
    Undo,
    Redo,
    ZoomIn,
    ZoomOut,
    Fit,
    Group,
    Apart,
    Show,
    All,
    Style,
    Units,
    SquareFrame,
    WideFrame,
    More,
    /// The next page of the applications' light buttons.
    Page,
    /// The next page of a control surface that a large frame leaves little room for.
    Next,
    New,
    Revert,
    SignOff,
}

use Function::{Select, Toggle, Use};

pub(crate) type Named = (&'static str, Function);

pub(crate) const DRAWING: [Named; 10] = [
    ("LINE", Use(Tool::Line)),
    ("CIRCLE", Use(Tool::Circle)),
    ("ARC", Use(Tool::Arc)),
    ("POLY", Use(Tool::Polystring)),
    ("SKETCH", Use(Tool::Sketch)),
    ("DOT", Use(Tool::Dot)),
    ("TEXT", Use(Tool::Text)),
    ("LABEL", Use(Tool::Label)),
    ("VALUE", Use(Tool::Value)),
    ("NOTE", Use(Tool::Note)),
];

pub(crate) const EDITING: [Named; 13] = [
    ("PICK", Use(Tool::Pick)),
    ("MOVE", Use(Tool::Move)),
    ("COPY", Use(Tool::Copy)),
    ("ROTATE", Use(Tool::Rotate)),
    ("SCALE", Use(Tool::Scale)),
    ("MIRROR", Use(Tool::Mirror)),
    ("DELETE", Use(Tool::Delete)),
    ("GROUP", Function::Group),
    ("APART", Function::Apart),
    ("HIDE", Use(Tool::Hide)),
    ("SHOW", Function::Show),
    ("NEW", Function::New),
    ("MORE", Function::More),
];

/// These take the place of [`EDITING`] after MORE.
pub(crate) const MORE: [Named; 13] = [
    ("ALL", Function::All),
    ("SEARCH", Select(Register::Search)),
    ("CATEGORY", Select(Register::Category)),
    ("REFER", Select(Register::Reference)),
    ("MEMBER", Toggle(Mode::Member)),
    ("SQUARE", Toggle(Mode::Square)),
    ("FREE", Toggle(Mode::Free)),
    ("UNITS", Function::Units),
    ("14X14", Function::SquareFrame),
    ("11X17", Function::WideFrame),
    ("FRAME", Use(Tool::Frame)),
    ("SIGN OFF", Function::SignOff),
    ("BACK", Function::More),
];

pub(crate) const VIEWING: [Named; 6] = [
    ("UNDO", Function::Undo),
    ("REDO", Function::Redo),
    ("ZOOM -", Function::ZoomOut),
    ("ZOOM +", Function::ZoomIn),
    ("FIT", Function::Fit),
    ("PAN", Use(Tool::Pan)),
];

pub(crate) const DECIDING: [Named; 3] =
    [("STYLE", Function::Style), ("REJECT", Function::Reject), ("ACCEPT", Function::Accept)];

/// The registers are laid out by themselves, and REVERT is only on the page.
const OTHERS: [Named; 5] = [
    ("REVERT", Function::Revert),
    ("X", Select(Register::X)),
    ("Y", Select(Register::Y)),
    ("LENGTH", Select(Register::Length)),
    ("ANGLE", Select(Register::Angle)),
];

pub(crate) const CONSTRUCTING: [Named; 5] = [
    ("RECT", Use(Tool::Rect)),
    ("FILLET", Use(Tool::Fillet)),
    ("TRIM", Use(Tool::Trim)),
    ("EXTEND", Use(Tool::Extend)),
    ("OFFSET", Use(Tool::Offset)),
];

/// These are in view with VALUE.
pub(crate) const MEASURING: [Named; 3] =
    [("RADIUS", Use(Tool::Radius)), ("DIAMETER", Use(Tool::Diameter)), ("ANGULAR", Use(Tool::Angular))];

const TURNING: [Named; 2] = [("PAGE", Function::Page), ("NEXT", Function::Next)];

/// Those whose labels no application may have.
pub(crate) fn reserved() -> impl Iterator<Item = Named> {
    [&DRAWING[..], &EDITING, &MORE, &VIEWING, &DECIDING, &OTHERS].into_iter().flatten().copied()
}

/// Applications that were written before these may have their labels, and then come first.
pub(crate) fn unreserved() -> impl Iterator<Item = Named> {
    [&CONSTRUCTING[..], &MEASURING, &TURNING].into_iter().flatten().copied()
}

impl Function {
    pub(crate) fn label(self) -> &'static str {
        reserved().chain(unreserved()).find(|(_, function)| *function == self).map_or("", |(label, _)| label)
    }
}
