//! The recording format: a JSON header line, then a JSON line for each input. `docs/recordings.md` describes it.

use std::borrow::Cow;

use beam::Time;
use machine::{Kind, Message, Revision};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::timeline::Input;
use crate::{Device, Error, Machine, Options};

const VERSION: u32 = 1;
/// The name of the header's first field, by which a recording is recognised.
const SIGNATURE: &str = "lightpen_recording";
/// A recorder notes the time this often, so that a recording that is cut off is known to last until then.
const HEARTBEAT: Time = Time::SECOND;
/// Opening a recording runs the machine up to its `from`, so that cannot be allowed to take long.
const LATEST_FROM: Time = Time::from_ms(600_000);

#[derive(Debug, Serialize, Deserialize)]
struct Header {
    lightpen_recording: u32,
    device: Device,
    #[serde(default)]
    options: Options,
    #[serde(default)]
    exhibit: Option<String>,
    /// In ticks: when the recorder was started. What comes before only sets the scene.
    #[serde(default)]
    from: u64,
    #[serde(default = "first_revision")]
    revision: Revision,
}

fn first_revision() -> Revision {
    Revision::FIRST
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry<'a, Params> {
    /// In ticks.
    t: u64,
    #[serde(default, borrow, skip_serializing_if = "Option::is_none")]
    method: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    params: Option<Params>,
    /// The debugger went back to `t`, and all that came later is void.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    rewind: bool,
}

/// An input as it is written. Only the machine that it is played on can give it a type.
#[derive(Debug)]
struct Written {
    line: usize,
    time: Time,
    method: Box<str>,
    params: Box<RawValue>,
}

/// Every input that a machine had, each with its emulated time.
#[derive(Debug)]
pub struct Recording {
    header: Header,
    inputs: Vec<Written>,
    pub(crate) end: Time,
    cut_off: bool,
}

impl Recording {
    /// Whether `text` starts like a recording.
    pub fn recognises(text: &str) -> bool {
        let first = text.trim_start().lines().next().unwrap_or_default();
        first.starts_with('{') && first.contains(SIGNATURE)
    }

    /// Reads a recording. A last line that was cut off is left out; any other damage is an error that names its line.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).peekable();
        let header = parse_header(lines.next().map_or("", |(_, line)| line))?;
        let mut recording = Self { header, inputs: Vec::new(), end: Time::ZERO, cut_off: false };
        while let Some((number, line)) = lines.next() {
            let at_line = |cause: &dyn std::fmt::Display| Error::invalid(format!("line {number}: {cause}"));
            match serde_json::from_str(line) {
                Ok(entry) => recording.add(number, entry).map_err(|cause| at_line(&cause))?,
                Err(cause) if cause.is_eof() && lines.peek().is_none() => recording.cut_off = true,
                Err(cause) => return Err(at_line(&cause.to_string().replace(" at line 1 ", " at "))),
            }
        }
        Ok(recording)
    }

    fn add(&mut self, line: usize, entry: Entry<&RawValue>) -> Result<(), &'static str> {
        let time = Time::from_ticks(entry.t);
        if entry.rewind {
            self.inputs.truncate(self.inputs.partition_point(|input| input.time <= time));
        } else if time < self.end {
            return Err("its time is before that of the line above");
        }
        self.end = time;
        match (entry.method, entry.params) {
            (Some(method), Some(params)) if params.get().starts_with('{') => {
                self.inputs.push(Written { line, time, method: method.into(), params: params.to_owned() });
                Ok(())
            }
            (None, None) => Ok(()),
            _ => Err("an input needs a `method` and an object of `params`"),
        }
    }

    /// The system that it was made on.
    pub fn device(&self) -> Device {
        self.header.device
    }

    /// How that was installed.
    pub fn options(&self) -> &Options {
        &self.header.options
    }

    /// The exhibit that it was running, unless it started blank.
    pub fn exhibit(&self) -> Option<&str> {
        self.header.exhibit.as_deref()
    }

    /// Whether its last line was cut off, as by a crash.
    pub fn is_cut_off(&self) -> bool {
        self.cut_off
    }

    /// Its inputs, for the machine that it begins on, and the line and cause of each that the machine cannot read.
    pub(crate) fn into_inputs(self, machine: &Machine) -> impl Iterator<Item = Result<Input, (usize, Error)>> {
        self.inputs.into_iter().filter_map(|Written { line, time, method, params }| {
            let params = serde_json::from_str(params.get()).map_err(Error::parse);
            match params.and_then(|params| machine.read(&machine.address(&method, &params)?)) {
                // A query changes nothing, so nothing is lost with it.
                Ok(message) => (message.kind() == Kind::Input).then(|| Ok(Input::recorded(line, time, message))),
                Err(cause) => Some(Err((line, cause))),
            }
        })
    }

    pub(crate) fn revision(&self) -> Revision {
        self.header.revision
    }

    pub(crate) fn start(&self) -> Time {
        Time::from_ticks(self.header.from).min(self.end)
    }
}

fn parse_header(line: &str) -> Result<Header, Error> {
    let wrong = |cause: &dyn std::fmt::Display| Error::invalid(format!("line 1 is not a recording's header: {cause}"));
    let fields: serde_json::Value = serde_json::from_str(line).map_err(|cause| wrong(&cause))?;
    if let Some(version) = fields.get(SIGNATURE).filter(|version| **version != VERSION) {
        return Err(Error::invalid(format!("this recording has version {version}, and this lightpen reads {VERSION}")));
    }
    let header = Header::deserialize(fields).map_err(|cause| wrong(&cause))?;
    if Time::from_ticks(header.from) > LATEST_FROM {
        return Err(wrong(&format!("`from` is past the limit of {} s", LATEST_FROM.as_seconds())));
    }
    if header.revision > Revision::LATEST {
        return Err(Error::invalid("this recording was made by a later lightpen, whose exhibits answer differently"));
    }
    Ok(header)
}

/// Writes a recording as it happens.
#[derive(Debug)]
pub(crate) struct Recorder {
    pub text: String,
    /// The time on the last line.
    written: Time,
}

impl Recorder {
    /// Begins with `machine`'s inputs so far.
    pub(crate) fn new<'a>(machine: &Machine, inputs: impl Iterator<Item = &'a Input>) -> Self {
        let mut recorder = Self { text: String::new(), written: Time::ZERO };
        recorder.write(&Header {
            lightpen_recording: VERSION,
            device: machine.device(),
            options: machine.options().clone(),
            exhibit: machine.exhibit().map(str::to_owned),
            from: machine.now().ticks(),
            revision: machine.revision(),
        });
        inputs.for_each(|input| recorder.input(input));
        recorder.stamp(machine.now());
        recorder
    }

    pub(crate) fn input(&mut self, input: &Input) {
        let (method, params) = (Some(input.message.method().into()), Some(&input.message));
        self.write(&Entry { t: input.time.ticks(), method, params, rewind: input.time < self.written });
        self.written = input.time;
    }

    /// Says that all after `now` is void.
    pub(crate) fn rewind(&mut self, now: Time) {
        self.write(&Entry { t: now.ticks(), method: None, params: None::<&Message>, rewind: true });
        self.written = now;
    }

    /// Notes the time, if that has not been done for a while.
    pub(crate) fn heartbeat(&mut self, now: Time) {
        if now >= self.written + HEARTBEAT {
            self.stamp(now);
        }
    }

    pub(crate) fn stamp(&mut self, now: Time) {
        if now > self.written {
            self.write(&Entry { t: now.ticks(), method: None, params: None::<&Message>, rewind: false });
            self.written = now;
        }
    }

    fn write(&mut self, line: &impl Serialize) {
        self.text += &serde_json::to_string(line).expect("plain data always serialises");
        self.text.push('\n');
    }
}
