//! One console's share of the program: its drawing, and what its operator is in the middle of.

mod aim;
mod construction;
mod functions;
mod history;
mod pen;
mod prompt;
mod registers;
mod sheet;
mod tools;
mod typewriter;

use std::collections::VecDeque;
use std::sync::Arc;

use drawing::{Item, Point, Style, Unit, Warnings};
use machine::Revision;
pub(crate) use pen::Gesture;
pub(crate) use registers::Entry;
pub(crate) use sheet::Sheet;

use crate::application::{Answers, Application, LightButton};
use crate::document::Document;
use crate::entity::MAX_CHARACTERS;
use crate::function::{self, Function, Mode, Register, Tool};
use crate::gears::{BoltCircle, Gear};
use crate::grid::{self, Address};
use crate::keyboard::{self, Keys};
use crate::list::DigigraphicList;
use crate::pick::PickTable;
use crate::{Error, Result, convert, refuse};
use history::History;
use sheet::adopt;

/// How many light buttons applications may add. They come in pages.
const MAX_APPLICATIONS: usize = 1000;

/// An entry of the Sequence Table: something that the Demand Monitor has learnt, and that is still to be acted on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Keys(Keys),
    /// The pen's switch has closed at this point of the tube. An ID read may have named the entity under it.
    PenDown(Point, Option<Address>),
    PenMoved(Point),
    PenUp,
    /// A maintenance interrupt, by its cause.
    Fault(&'static str),
}

/// The processing that is waiting for the Sequence Monitor ("Operational Data").
pub(crate) type SequenceTable = VecDeque<Step>;

/// An application's light button. One that came over the link has no program here, and its answers are kept for it.
#[derive(Clone)]
pub(crate) struct Added {
    pub(crate) button: LightButton,
    pub(crate) program: Option<Arc<dyn Application>>,
}

/// One console's drawing and controls. Its methods are the application interface: each does what the operator could.
#[derive(Clone)]
pub struct Station {
    pub(crate) document: Document,
    /// The drawing that the console started with, and whether that came as an input.
    first: Document,
    first_was_opened: bool,
    pub(crate) revision: Revision,
    history: History,
    /// Its steps begin with work that was taken up, and UNDO has not yet come to that.
    began_with_kept_work: bool,
    pub(crate) signed_on: bool,
    pub(crate) tool: Tool,
    pub(crate) picks: PickTable,
    /// Whether the picks were made by the tool in use, and end with its operation.
    borrowed_picks: bool,
    /// New entities, on core display until they are accepted.
    pub(crate) proposal: Option<DigigraphicList>,
    /// Where the tracking cross is on the grid; `None` while it rests.
    pub(crate) cross: Option<Point>,
    /// Whether the cross has caught a point on an entity.
    pub(crate) caught: bool,
    pub(crate) gesture: Option<Gesture>,
    pub(crate) entry: Option<Entry>,
    /// What has been typed while no register is selected.
    line: String,
    pub(crate) keys: Keys,
    lit_modes: [bool; 3],
    pub(crate) more: bool,
    /// How often PAGE and NEXT have been touched.
    pub(crate) applications_page: usize,
    pub(crate) surface_page: usize,
    pub(crate) style: Style,
    category: String,
    text_height: Option<f64>,
    text_angle: f64,
    fillet_radius: Option<f64>,
    offset_distance: Option<f64>,
    message: Option<String>,
    pub(crate) applications: Arc<Vec<Added>>,
    numbers: Vec<f64>,
    pub(crate) answered: VecDeque<(String, Answers)>,
}

impl Station {
    /// A console that is signed on, with the GEAR and BOLTS applications.
    pub fn new(document: Document) -> Self {
        let programs: [Arc<dyn Application>; 2] = [Arc::new(Gear), Arc::new(BoltCircle)];
        Self {
            first: document.clone(),
            first_was_opened: false,
            revision: Revision::LATEST,
            document,
            history: History::default(),
            began_with_kept_work: false,
            signed_on: true,
            tool: Tool::Line,
            picks: PickTable::default(),
            borrowed_picks: false,
            proposal: None,
            cross: None,
            caught: false,
            gesture: None,
            entry: None,
            line: String::new(),
            keys: Keys::default(),
            lit_modes: [false; 3],
            more: false,
            applications_page: 0,
            surface_page: 0,
            style: Style::Solid,
            category: String::new(),
            text_height: None,
            text_angle: 0.0,
            fillet_radius: None,
            offset_distance: None,
            message: None,
            applications: Arc::new(
                programs.map(|program| Added { button: program.button(), program: Some(program) }).into(),
            ),
            numbers: Vec::new(),
            answered: VecDeque::new(),
        }
    }

    /// The drawing, with whatever is waiting to be accepted, since the operator sees that as part of it.
    pub fn document(&self) -> Document {
        self.sheet().document()
    }

    /// The unit of the light registers.
    pub fn unit(&self) -> Unit {
        self.document.unit
    }

    /// Replaces the drawing, and signs on. UNDO brings the old one back.
    pub fn open(&mut self, document: Document) {
        // What a full drawing has no room for is lost with it.
        let _ = self.settle();
        self.step_to(Document { opened: self.document.opened.clone(), ..document }, true);
        self.start_afresh();
        self.signed_on = true;
    }

    /// The same, and REVERT then goes back to it.
    pub(crate) fn open_file(&mut self, document: Document) {
        self.open(document.clone());
        self.document.opened = self.is_constructive().then(|| Arc::new(document));
    }

    /// False in an old recording, which must make the work that it made.
    pub(crate) fn is_constructive(&self) -> bool {
        self.revision >= Revision::CONSTRUCTIVE
    }

    pub(crate) fn forget_the_past(&mut self) {
        (self.first, self.first_was_opened) = (self.document.clone(), true);
        (self.history, self.began_with_kept_work) = (History::default(), false);
    }

    pub(crate) fn begin_with_kept_work(&mut self) {
        (self.history, self.began_with_kept_work) = (History::default(), true);
    }

    /// What REVERT goes back to, unless a new console has that already.
    pub(crate) fn opened_first(&self) -> Option<&Document> {
        self.document.opened.as_deref().or(self.first_was_opened.then_some(&self.first))
    }

    fn step_to(&mut self, document: Document, whole: bool) {
        self.history.remember(std::mem::replace(&mut self.document, document), &self.document, whole);
        if self.revision == Revision::FIRST {
            self.history.keep_to_first_limits();
        }
    }

    /// Names the drawing, and so the files that it is saved in.
    pub(crate) fn rename(&mut self, name: &str) -> Result {
        self.begin()?;
        if !(1..=MAX_CHARACTERS).contains(&name.trim().chars().count()) {
            return refuse(format!("a drawing's name has from 1 to {MAX_CHARACTERS} characters"));
        }
        name.trim().clone_into(&mut self.document.name);
        Ok(())
    }

    /// Touches the light button or register with this label, whether or not it is in view.
    pub fn press(&mut self, label: &str) -> Result {
        let function =
            self.function_named(label).ok_or_else(|| Error::new(format!("there is no light button {label}")))?;
        self.perform(function)
    }

    /// Gives the function in use an exact point, in millimetres.
    pub fn point(&mut self, at: Point) -> Result {
        self.begin()?;
        if !grid::is_on_grid(at) {
            return refuse("that would be off the construction grid");
        }
        if self.keeps_lettering() {
            self.settle()?;
        }
        self.leave_register()?;
        self.give_point(at)
    }

    /// Makes these items the picked ones.
    pub fn pick(&mut self, items: &[Address]) -> Result {
        self.begin()?;
        items.iter().try_for_each(|&item| self.document.list.entity(item).map(drop))?;
        let has_subjects = !self.tool.subjects().is_empty();
        if has_subjects {
            self.settle()?;
            self.abandon();
        }
        self.picks.set_items(&self.document.list, items.iter().copied());
        self.borrowed_picks = false;
        if has_subjects {
            self.adopt_subjects();
        }
        Ok(())
    }

    /// Shows new items on core display, for the operator to accept or reject.
    pub fn propose(&mut self, items: &[Item]) -> Result {
        self.begin()?;
        let mut proposal = DigigraphicList::default();
        let added = convert::add_items(&mut proposal, items, &mut Warnings::default())?;
        for address in proposal.contents(added) {
            proposal.change(address, |entity| {
                if entity.category.is_empty() {
                    entity.category.clone_from(&self.category);
                }
            })?;
        }
        self.settle()?;
        self.proposal = Some(proposal);
        Ok(())
    }

    /// Adds an application's light button to the control surface.
    pub fn install(&mut self, application: Arc<dyn Application>) -> Result {
        self.add_button(Added { button: application.button(), program: Some(application) })
    }

    /// A button that came over the link replaces one of the same label, so that its program can connect again.
    pub(crate) fn add_button(&mut self, mut added: Added) -> Result {
        added.button.label = added.button.label.trim().to_uppercase();
        added.button.check()?;
        match self.own_or_added(&added.button.label) {
            Some(Function::Use(tool @ Tool::Application(index))) if self.applications[index].program.is_none() => {
                if self.tool == tool {
                    self.settle()?;
                    self.abandon();
                }
                Arc::make_mut(&mut self.applications)[index] = added;
            }
            Some(_) => return refuse(format!("there is already a light button {}", added.button.label)),
            None if self.applications.len() == MAX_APPLICATIONS => {
                return refuse(format!("there is room for {MAX_APPLICATIONS} applications' light buttons"));
            }
            None => Arc::make_mut(&mut self.applications).push(added),
        }
        Ok(())
    }

    fn own_or_added(&self, label: &str) -> Option<Function> {
        let added = self.applications.iter().position(|added| added.button.label == label);
        let own = function::reserved().find(|(its_label, _)| *its_label == label).map(|(_, function)| function);
        own.or(added.map(|index| Function::Use(Tool::Application(index))))
    }

    fn function_named(&self, label: &str) -> Option<Function> {
        let label = label.trim().to_uppercase();
        let register = Register::NUMERIC.into_iter().find(|&register| self.register_name(register) == label);
        let unreserved = function::unreserved().find(|(its_label, _)| *its_label == label);
        let later = register.map(Function::Select).or(unreserved.map(|(_, function)| function));
        self.own_or_added(&label).or(later.or(keyboard::abbreviated(&label)).filter(|_| self.is_constructive()))
    }

    /// The start of any action: the last one's message goes.
    pub(crate) fn begin(&mut self) -> Result {
        self.message = None;
        if self.signed_on { Ok(()) } else { refuse("the console is signed off; ACCEPT signs it on") }
    }

    /// The Sequence Monitor's work. A refusal goes to the tube.
    pub(crate) fn take_step(&mut self, step: Step) {
        let outcome = match step {
            Step::Keys(keys) => match std::mem::replace(&mut self.keys, keys) {
                before if self.signed_on => {
                    keys.functions(before).into_iter().try_for_each(|function| self.perform(function))
                }
                before if keys.signs_on(before) => self.perform(Function::Accept),
                _ => Ok(()),
            },
            _ if !self.signed_on => Ok(()),
            Step::Fault(cause) => refuse(format!("there was {cause}. The drawing is safe")),
            Step::PenDown(on_tube, struck) => self.pen_down(on_tube, struck),
            Step::PenMoved(on_tube) => self.pen_moved(on_tube),
            Step::PenUp => self.pen_up(),
        };
        if let Err(error) = outcome {
            self.say(error.to_string());
        }
    }

    fn say(&mut self, message: String) {
        self.message = Some(message.to_uppercase());
    }

    pub(crate) fn is_on(&self, mode: Mode) -> bool {
        self.lit_modes[mode as usize] || self.keys.holds(mode)
    }

    pub(crate) fn button(&self) -> Option<&LightButton> {
        let Tool::Application(index) = self.tool else { return None };
        self.applications.get(index).map(|added| &added.button)
    }

    /// Changes the list as one step of the history, or not at all.
    pub(crate) fn edit<T>(&mut self, change: impl FnOnce(&mut DigigraphicList) -> Result<T>) -> Result<T> {
        let mut list = self.document.list.clone();
        let result = change(&mut list)?;
        if !list.is_same(&self.document.list) {
            self.step_to(Document { list, ..self.document.clone() }, false);
        }
        Ok(result)
    }

    /// Accepts what is on core display, if anything is.
    pub(crate) fn settle(&mut self) -> Result {
        let by_hand = self.tool == Tool::Sketch && self.revision >= Revision::UNDOABLE;
        let is_open = (self.tool == Tool::Polystring || by_hand) && self.proposal.is_none();
        if (is_open && self.picks.points.len() > 1) || self.keeps_lettering() {
            self.propose_figure()?;
        }
        let Some(proposal) = self.proposal.take() else { return Ok(()) };
        self.abandon();
        self.edit(|list| adopt(list, &proposal))
    }

    fn keeps_lettering(&self) -> bool {
        let is_sound = || self.figure(&self.picks.points).is_some_and(|entity| entity.check().is_ok());
        self.revision >= Revision::UNDOABLE && self.is_lettering() && is_sound()
    }

    /// Forgets the operation in progress.
    fn abandon(&mut self) {
        (self.proposal, self.entry, self.gesture, self.cross, self.caught) = (None, None, None, None, false);
        self.picks = PickTable { items: self.picks.items.clone(), ..PickTable::default() };
        self.numbers.clear();
        if std::mem::take(&mut self.borrowed_picks) {
            self.picks = PickTable::default();
        }
    }

    fn start_afresh(&mut self) {
        self.abandon();
        (self.picks, self.message, self.line) = (PickTable::default(), None, String::new());
    }
}
