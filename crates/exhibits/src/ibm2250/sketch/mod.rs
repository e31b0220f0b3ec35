//! The sketch pad's host program. It keeps the drawing; following the pen is the buffer program's work.

mod bridge;
mod drawing;
mod file;
mod toolbar;

use std::sync::{Arc, LazyLock};

use ibm2250::{Absolute, Channel, ManualInput, charset};
use machine::{Error, Legend, Machine, Revision, SetWork, Work};

use self::drawing::{Displayed, Drawing, distance, within_frame};
use self::file::SketchFile;
use self::toolbar::{Action, BUTTONS, LEGENDS, REDO, Tool, box_around, button_near};
use super::list::Point;
use super::system360::{Application, Attention, Program, lamps};
use crate::history::History;
use crate::work_file::WorkFile;

pub(super) static PROGRAM: LazyLock<Program> = LazyLock::new(|| Program::new("sketch.s", include_str!("sketch.s")));
static BRIDGE: LazyLock<Drawing> = LazyLock::new(bridge::drawing);

/// In raster units: less than this is a tremor, not a line.
const SHORTEST: f32 = 5.0;
const SNAP: f32 = 8.0;
/// How far beside a line a finger may land and still erase it.
const REACH: f32 = 24.0;

#[derive(Clone)]
pub(super) struct SketchPad {
    tool: Tool,
    drawing: Drawing,
    history: History<Version>,
    /// How often the name has been wiped.
    wipes: u32,
    /// As the host last knew it. What has been typed since is only in the buffer.
    name: String,
    /// Whether the buffer has been given that name.
    loaded: bool,
    revision: Revision,
    /// The freehand stroke that is being made.
    stroke: Vec<Point>,
    /// What the buffer holds, so that only changes need be written.
    displayed: Arc<Displayed>,
}

/// What Undo goes back to. Typing is no step, so the name comes back only from before it was wiped.
#[derive(Clone)]
struct Version {
    drawing: Drawing,
    name: String,
    wipes: u32,
}

impl Default for SketchPad {
    fn default() -> Self {
        let (history, wipes, name, loaded, revision, stroke, displayed) = Default::default();
        Self { tool: Tool::Line, drawing: BRIDGE.clone(), history, wipes, name, loaded, revision, stroke, displayed }
    }
}

impl Application for SketchPad {
    fn program() -> &'static Program {
        &PROGRAM
    }

    fn load(&mut self, channel: &mut dyn Channel, console: u8) {
        let mut pad = Pad { channel, console };
        if self.loaded && self.revision == Revision::FIRST {
            self.name.clear();
        } else if self.loaded {
            self.name = typed_name(&pad.channel.read(console, 0, name_field().end)).unwrap_or(self.name.clone());
        }
        pad.channel.write(console, 0, PROGRAM.bytes());
        self.show_name(&mut pad);
        (self.loaded, self.displayed) = (true, Arc::default());
        self.show_all(&mut pad, None);
        pad.start("TOP");
    }

    fn attend(&mut self, channel: &mut dyn Channel, console: u8, attention: Attention) {
        let pad = &mut Pad { channel, console };
        let notice = match attention {
            Attention::Ended(address) if address == PROGRAM.at("SAMPLED") => {
                self.sample(pad);
                self.show_drawing(pad);
                return pad.start("TOP");
            }
            Attention::Ended(_) => {
                let notice = self.lift(pad);
                self.show_all(pad, notice);
                return pad.start("RESUME");
            }
            Attention::Pen(address) => self.pick(pad, address),
            Attention::Key(ManualInput::Function { key: REDO, .. }) if self.has_redo() => {
                self.finish_stroke();
                (!self.travel(pad, History::redo)).then(|| "THERE IS NOTHING TO REDO".into())
            }
            Attention::Key(ManualInput::Function { key, .. }) => {
                let Some((button, _)) = BUTTONS.iter().zip(LEGENDS).find(|(_, legend)| legend.0 == key) else { return };
                self.act(pad, button.0)
            }
            Attention::Key(ManualInput::End) => {
                self.name = pad.read_name();
                self.show_name(pad);
                Some(format!("SIGNED: {}", self.name)).filter(|_| !self.name.is_empty())
            }
            Attention::Key(ManualInput::Cancel) => {
                self.finish_stroke();
                self.wipe_name(pad, self.drawing.clone());
                None
            }
        };
        self.finish_stroke();
        self.show_all(pad, notice);
        pad.start("AFRESH");
    }

    fn legends(&self) -> &'static [(u8, Legend)] {
        LEGENDS
    }

    fn work(&self, machine: &Machine) -> Option<Work> {
        let buffer = Some(machine).filter(|_| self.loaded).map(Machine::memory).filter(|image| image.origin == 0);
        let name = buffer.and_then(|image| typed_name(&image.bytes)).unwrap_or_else(|| self.name.clone());
        let stroke = self.framed_stroke();
        let figures = if stroke.len() > 1 { self.drawing.with(stroke.into()) } else { self.drawing.clone() };
        Some(SketchFile { name, figures }.into_work())
    }

    fn take_up(&mut self, work: &SetWork) -> Result<(), Error> {
        let SketchFile { name, figures } = SketchFile::read(&work.text)?;
        self.finish_stroke();
        self.change(figures);
        (self.name, self.loaded) = (name, false);
        if work.afresh {
            self.history = History::default();
        }
        Ok(())
    }

    fn behave_as(&mut self, revision: Revision) {
        self.revision = revision;
    }
}

fn name_field() -> std::ops::Range<usize> {
    let start = usize::from(PROGRAM.at("NAME"));
    start..start + Pad::field_length("NAME")
}

/// What the name field shows, unless the buffer has lost the program.
fn typed_name(buffer: &[u8]) -> Option<String> {
    let codes = buffer.get(name_field()).filter(|_| buffer[..2] == PROGRAM.bytes()[..2])?;
    Some(charset::decode_text(codes).replace('\n', " ").trim_end().to_owned())
}

/// Those that return text give a notice to show in place of the instructions.
impl SketchPad {
    fn act(&mut self, pad: &mut Pad, action: Action) -> Option<String> {
        self.finish_stroke();
        match action {
            Action::Choose(tool) => self.tool = tool,
            Action::Undo => return (!self.travel(pad, History::undo)).then(|| "THERE IS NOTHING TO UNDO".into()),
            Action::Clear | Action::Reset => {
                match action {
                    Action::Clear => self.change(Drawing::default()),
                    _ if self.is_forgiving() => self.wipe_name(pad, BRIDGE.clone()),
                    _ => self.change(BRIDGE.clone()),
                }
                if self.tool == Tool::Erase {
                    self.tool = Tool::Line;
                }
            }
        }
        None
    }

    fn change(&mut self, drawing: Drawing) {
        if drawing != self.drawing {
            self.history.remember(self.version());
            self.drawing = drawing;
        }
    }

    fn version(&self) -> Version {
        Version { drawing: self.drawing.clone(), name: self.name.clone(), wipes: self.wipes }
    }

    /// Empties the name and changes the drawing, as one step.
    fn wipe_name(&mut self, pad: &mut Pad, drawing: Drawing) {
        self.name = if self.is_forgiving() { pad.read_name() } else { String::new() };
        if self.name.is_empty() {
            self.change(drawing);
        } else {
            self.history.remember(self.version());
            (self.drawing, self.name, self.wipes) = (drawing, String::new(), self.wipes + 1);
        }
        self.show_name(pad);
    }

    /// Returns whether there was anywhere to go.
    fn travel(&mut self, pad: &mut Pad, way: fn(&mut History<Version>, &mut Version) -> bool) -> bool {
        if self.is_forgiving() {
            self.name = pad.read_name();
        }
        let mut version = self.version();
        let has_gone = way(&mut self.history, &mut version);
        self.drawing = version.drawing;
        if version.wipes != self.wipes {
            (self.name, self.wipes) = (version.name, version.wipes);
            self.show_name(pad);
        }
        has_gone
    }

    /// Fills the name field, and puts the cursor where typing goes on.
    fn show_name(&self, pad: &mut Pad) {
        let end = self.name.chars().count().min(Pad::field_length("NAME") - 1);
        pad.write_text("NAME", &self.name);
        pad.channel.insert_cursor(pad.console, PROGRAM.at("NAME") + if self.is_forgiving() { end as u16 } else { 0 });
    }

    fn is_forgiving(&self) -> bool {
        self.revision >= Revision::FORGIVING
    }

    /// The stroke that is being made, without what would cover the buttons or the heading.
    fn framed_stroke(&self) -> Vec<Point> {
        if self.is_forgiving() { within_frame(&self.stroke) } else { self.stroke.clone() }
    }

    fn has_redo(&self) -> bool {
        self.revision >= Revision::UNDOABLE
    }

    /// The pen's switch closed on a light button, on a figure, or on the point that the eraser's search showed.
    fn pick(&mut self, pad: &mut Pad, address: u16) -> Option<String> {
        if address < PROGRAM.at("BUTTONS2") {
            return self.act(pad, BUTTONS.iter().rfind(|button| PROGRAM.at(button.1) <= address)?.0);
        }
        let figure = if address == PROGRAM.at("NEARBY") {
            let place = pad.channel.read_xy(pad.console)?.raster_units();
            if let Some(action) = button_near(place) {
                return self.act(pad, action);
            }
            self.drawing.nearest_figure(place, REACH)
        } else {
            self.displayed.figure_at(address)
        };
        self.change(self.drawing.without(figure?));
        None
    }

    /// Adds the pen's place to a freehand stroke, and has the rubber band go on from there.
    fn sample(&mut self, pad: &mut Pad) {
        let [anchor, tip] = pad.read_band();
        if self.stroke.is_empty() {
            self.stroke.push(anchor);
        }
        // One place is kept for where the pen is lifted.
        if distance(anchor, tip) >= SHORTEST && self.drawing.has_room_for(self.stroke.len() + 2) {
            self.stroke.push(tip);
            pad.write("ANCHOR", 0, &Absolute::at(tip[0], tip[1], false).encode());
        }
    }

    fn lift(&mut self, pad: &mut Pad) -> Option<String> {
        let band = pad.read_band();
        if let [Some(pressed), Some(lifted)] = band.map(button_near)
            && pressed == lifted
            && self.stroke.iter().all(|&place| button_near(place) == Some(pressed))
        {
            self.stroke.clear();
            return self.act(pad, pressed);
        }
        if self.tool == Tool::Freehand {
            self.stroke.extend(&band[usize::from(!self.stroke.is_empty())..]);
        } else if distance(band[0], band[1]) >= SHORTEST {
            let snapped = band.map(|end| self.drawing.snap(end, SNAP));
            self.stroke = if snapped[0] == snapped[1] { band } else { snapped }.to_vec();
        }
        self.finish_stroke();
        (!self.drawing.has_room_for(2)).then(|| {
            pad.channel.alarm(pad.console);
            "THE PAD IS FULL: ERASE SOMETHING, OR CLEAR IT".into()
        })
    }

    fn finish_stroke(&mut self) {
        let stroke = self.framed_stroke();
        self.stroke.clear();
        if stroke.len() > 1 && self.drawing.has_room_for(stroke.len()) {
            self.change(self.drawing.with(stroke.into()));
        }
    }

    fn show_drawing(&mut self, pad: &mut Pad) {
        let displayed = self.drawing.display(&self.framed_stroke(), self.tool != Tool::Erase);
        let (old, new) = (self.displayed.list.bytes(), displayed.list.bytes());
        let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        if same < new.len() {
            pad.write("DRAWING", same as u16, &new[same..]);
        }
        self.displayed = Arc::new(displayed);
    }

    fn show_all(&mut self, pad: &mut Pad, notice: Option<String>) {
        self.show_drawing(pad);
        let (routine, history, instructions) = match self.tool {
            Tool::Line => ("DRAW", "TOP", "PRESS, DRAG AND LET GO TO DRAW A LINE.  TYPE TO SIGN YOUR WORK."),
            Tool::Freehand => ("DRAW", "SAMPLE", "PRESS AND DRAG TO DRAW.  TYPE TO SIGN YOUR WORK."),
            Tool::Erase => ("PICK", "TOP", "TOUCH A LINE TO ERASE IT."),
        };
        pad.write("TOOL", 2, &PROGRAM.at(routine).to_be_bytes());
        pad.write("HISTORY", 4, &PROGRAM.at(history).to_be_bytes());
        pad.write_text("MESSAGE", notice.as_deref().unwrap_or(instructions));

        let chosen = Action::Choose(self.tool);
        let button = BUTTONS.iter().find(|button| button.0 == chosen).map_or("LINE", |button| button.1);
        pad.write("CHOSEN", 0, &box_around(button));
        // A key is lit if pressing it would do something.
        let useful = |action| action != chosen && (action != Action::Undo || self.history.can_undo());
        let lit = BUTTONS.iter().zip(LEGENDS).filter(|(button, _)| useful(button.0));
        let redo = (self.has_redo() && self.history.can_redo()).then_some(REDO);
        pad.channel.set_indicators(pad.console, lamps(lit.map(|(_, legend)| legend.0).chain(redo)));
    }
}

/// The buffer program in a 2250, reached by its labels.
struct Pad<'a> {
    channel: &'a mut dyn Channel,
    console: u8,
}

impl Pad<'_> {
    fn start(&mut self, label: &str) {
        self.channel.start(self.console, PROGRAM.at(label));
    }

    fn write(&mut self, label: &str, offset: u16, data: &[u8]) {
        self.channel.write(self.console, PROGRAM.at(label) + offset, data);
    }

    fn field_length(label: &str) -> usize {
        PROGRAM.at(&format!("{label}_LENGTH")).into()
    }

    fn write_text(&mut self, label: &str, text: &str) {
        let mut codes = charset::encode_text(text);
        codes.resize(Self::field_length(label), charset::SPACE);
        self.write(label, 0, &codes);
    }

    fn read_name(&mut self) -> String {
        let codes = self.channel.read(self.console, PROGRAM.at("NAME"), Self::field_length("NAME"));
        charset::decode_text(&codes).trim().to_owned()
    }

    /// The two ends of the rubber band.
    fn read_band(&mut self) -> [Point; 2] {
        ["ANCHOR", "TIP"].map(|label| {
            let data = self.channel.read(self.console, PROGRAM.at(label), 4);
            Absolute::decode(data.try_into().unwrap_or_default()).raster_units()
        })
    }
}
