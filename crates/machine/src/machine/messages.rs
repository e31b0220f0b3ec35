//! How a machine takes messages. A method is the machine's own, its system's or its host program's, and each of the
//! three has a table.

use std::sync::{Arc, LazyLock};

use asm::Image;
use beam::Time;
use serde_json::Value;
use sigma::Tape;

use super::{Boot, Machine};
use crate::common::{ChooseProgram, ProgramName, ReadPanel, Reset};
use crate::routes::Routes;
use crate::work::SaveWork;
use crate::{Call, Data, Done, Error, Event, Key, Load, Message, Methods, Pen, Reply, Restart, Schemas, Signature};

const MOST_GLIDE_US: u64 = 1_000_000;
/// Far off every tube, and still exact in the pen's arithmetic.
const MOST_PEN_COORDINATE: f32 = 1e6;

static COMMON: LazyLock<Routes> = LazyLock::new(|| {
    let done = |()| Done {};
    Methods::<Machine>::new()
        .input(move |machine, console, pen| machine.pen(console, pen).map(done))
        .input(move |machine, console, Key { key, action }| machine.port.key(console, key, *action).map(done))
        .input(|machine, _, _: &Reset| {
            machine.port.reset();
            Ok(Done {})
        })
        .input(move |machine, _, _: &Restart| machine.start(machine.boot.clone()).map(done))
        .input(move |machine, _, load| machine.load(load).map(done))
        .input(move |machine, _, choice| machine.choose_program(choice).map(done))
        .query(|machine, console, _: &ReadPanel| Ok(machine.whole_panel(console)))
        .query(|machine, console, _: &SaveWork| machine.save_work(console))
        .input(move |machine, console, work| machine.set_work(console, work).map(done))
        .telling::<Event>()
        .routes
});

#[derive(Clone, Copy)]
enum Part {
    Machine,
    Port,
    Host,
}

impl Machine {
    fn tables(&self) -> impl Iterator<Item = (Part, &Routes)> {
        let host = self.host.as_ref().and_then(|host| host.routes()).map(|routes| (Part::Host, routes));
        [(Part::Machine, &*COMMON), (Part::Port, &*self.system.routes)].into_iter().chain(host)
    }

    fn find(&self, method: &str) -> Option<(Part, &Signature)> {
        self.tables().find_map(|(part, routes)| Some((part, routes.signature(method)?)))
    }

    /// A [`Host`](crate::Host) declares nothing, so whatever no table has is left to it.
    fn part_for(&self, message: &Message) -> Part {
        self.find(message.method()).map_or(Part::Host, |(part, _)| part)
    }

    /// Whether `message` goes to its host program, whose own undo then answers for it.
    pub fn is_for_host(&self, message: &Message) -> bool {
        matches!(self.part_for(message), Part::Host)
    }

    /// The declaration of one of its methods.
    pub fn signature(&self, method: &str) -> Option<&Signature> {
        self.find(method).map(|(_, signature)| signature)
    }

    /// Adds the types of all its methods, panels and events.
    pub fn describe(&self, schemas: &mut Schemas) {
        self.tables().for_each(|(_, routes)| routes.describe(schemas));
    }

    /// Pairs a call in JSON with the console that it names.
    pub fn address<'a>(&self, method: &'a str, params: &'a Value) -> Result<Call<'a>, Error> {
        let console = match params.get("console") {
            None | Some(Value::Null) => self.consoles().start,
            Some(named) => {
                named.as_u64().and_then(|number| self.console(number)).ok_or_else(|| self.no_console(named))?
            }
        };
        Ok(Call::new(method, params, console))
    }

    /// The console that `message` is for, if there is such a one.
    pub fn console_of(&self, message: &Message) -> Result<u8, Error> {
        let number = message.console.unwrap_or(self.consoles().start);
        self.console(number.into()).ok_or_else(|| self.no_console(&number))
    }

    fn console(&self, number: u64) -> Option<u8> {
        u8::try_from(number).ok().filter(|number| self.consoles().contains(number))
    }

    fn no_console(&self, named: &dyn std::fmt::Display) -> Error {
        let (first, last) = (self.consoles().start, self.consoles().end - 1);
        Error::invalid(format!("there is no console {named}: this machine has {first} to {last}"))
    }

    /// Gives a call of one of its methods its type.
    pub fn read(&self, call: &Call) -> Result<Message, Error> {
        match (self.signature(call.method()), &self.host) {
            (Some(signature), _) => signature.read(call),
            (None, Some(host)) => host.read_undeclared(call),
            (None, None) => Err(call.unknown()),
        }
    }

    /// Answers a query.
    pub fn query(&self, message: &Message) -> Result<Data, Error> {
        let console = self.console_of(message)?;
        match (self.part_for(message), &self.host) {
            (Part::Machine, _) => COMMON.query(self, console, message),
            (Part::Port, _) => self.system.routes.query(&*self.port, console, message),
            (Part::Host, Some(host)) => host.query(console, message),
            (Part::Host, None) => Err(Error::unknown(message.method())),
        }
    }

    /// Carries out an input, without moving the clock. One that fails has changed nothing.
    pub fn apply(&mut self, message: &Message) -> Result<Reply, Error> {
        let console = self.console_of(message)?;
        match (self.part_for(message), &mut self.host) {
            (Part::Machine, _) => COMMON.apply(self, console, message),
            (Part::Port, _) => {
                self.system.routes.apply(&mut *self.port, console, message).inspect(|_| self.port.settle())
            }
            (Part::Host, Some(host)) => host.apply(console, message).inspect(|_| self.host_wake = self.port.now()),
            (Part::Host, None) => Err(Error::unknown(message.method())),
        }
    }

    fn pen(&mut self, console: u8, params: &Pen) -> Result<(), Error> {
        let position = match (params.x.map(|x| x as f32), params.y.map(|y| y as f32)) {
            (Some(x), Some(y)) if x.abs().max(y.abs()) <= MOST_PEN_COORDINATE => Some([x, y]),
            (Some(_), Some(_)) => return Err(Error::invalid(format!("pen: x and y go up to {MOST_PEN_COORDINATE}"))),
            (Some(_), None) => return Err(Error::invalid("pen: missing field `y`")),
            (None, _) => None,
        };
        let (pen, first) = (beam::Pen { position, switch: params.switch }, self.consoles().start);
        let hand = &mut self.hands[usize::from(console - first)];
        match params.glide_us {
            Some(us) if us > MOST_GLIDE_US => {
                return Err(Error::invalid(format!("pen: glide_us is at most {MOST_GLIDE_US}")));
            }
            Some(us) => hand.follow(self.port.now(), pen, Time::from_us(us)),
            None => {
                hand.place(pen);
                self.port.set_pen(console, pen);
            }
        }
        Ok(())
    }

    fn choose_program(&mut self, ChooseProgram { program }: &ChooseProgram) -> Result<(), Error> {
        let source = self.source().filter(|source| !source.assembly.programs.is_empty()).cloned();
        let source = source.ok_or_else(|| Error::invalid("only a deck with its host's code has programs to choose"))?;
        let programs = &source.assembly.programs;
        let (index, name) = match program {
            ProgramName::Number(number) => {
                (number.checked_sub(1).filter(|&index| index < programs.len()), number.to_string())
            }
            ProgramName::Label(label) => {
                (programs.iter().position(|it| it.label == Some(label.to_ascii_uppercase())), label.clone())
            }
        };
        if index.is_none() {
            let all: Vec<_> = (1..).zip(programs).map(|(number, program)| format!("{number} is {program}")).collect();
            return Err(Error::invalid(format!("there is no order program {name}: {}", all.join(", "))));
        }
        self.load_program(&source.name, &source.text, index)
    }

    fn load(&mut self, params: &Load) -> Result<(), Error> {
        let name = params.name.as_deref().unwrap_or("source");
        let decode = |field, text| hex::decode(text).map_err(|cause| Error::invalid(format!("load: {field}: {cause}")));
        let in_file = |cause: &dyn std::fmt::Display| Error::invalid(format!("{name}: {cause}"));
        match (&params.source, &params.image, &params.tape) {
            (Some(source), None, None) => self.load_source(name, source),
            (None, Some(image), None) => {
                let image = Image::from_raw(self.device(), decode("image", image)?).map_err(|cause| in_file(&cause))?;
                self.start(Boot { image: Some(Arc::new(image)), ..Boot::default() })
            }
            (None, None, Some(tape)) => {
                let tape = Tape::read(&decode("tape", tape)?).map_err(|cause| in_file(&cause))?;
                self.start(Boot { tape: Some(tape), ..Boot::default() })
            }
            _ => Err(Error::invalid("load takes one of `source`, `image` and `tape`")),
        }
    }
}
