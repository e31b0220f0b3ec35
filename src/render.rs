//! The `render` command.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use anyhow::{Result, bail};
use beam::{Dark, Sink, Time};
use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use link::{Clock, Device, Session};
use phosphor::{Film, Format, Look, Outcome, Shot, Tube};

use crate::cli::{MachineArgs, Usage, device_parser};
use crate::interruption::interruption;
use crate::{files, load, tell};

const LATEST_SECONDS: f64 = 86_400.0;
/// A render that is over sooner shows no progress bar.
const BAR_DELAY: Duration = Duration::from_millis(700);

#[derive(Debug, Args)]
pub(crate) struct RenderArgs {
    /// Assembler source, a raw image (.bin), a dump, a Sigma tape (.tap), a drawing, saved work, a recording or an exhibit's name
    file: PathBuf,
    /// A picture (.png, .svg), a film (.gif, .y4m) or sound for an XY oscilloscope (.wav); - is Y4M on standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The machine, where FILE does not tell
    #[arg(long, value_parser = device_parser(), ignore_case = true)]
    device: Option<Device>,
    /// The console to look at, by the manual's numbering [default: the first]
    #[arg(long, value_name = "N")]
    console: Option<u8>,
    /// The moment of a picture, or when a film or sound begins, in emulated time; up to 86400
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = seconds, allow_negative_numbers = true)]
    at: Time,
    /// How long a film or sound lasts, up to 3600 [default: 5, or the rest of a recording]
    #[arg(long = "for", value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    length: Option<Time>,
    /// A film's frames a second, up to 240, or 50 for a GIF [default: 30, or 25 for a GIF]
    #[arg(long, value_name = "N")]
    fps: Option<u32>,
    /// The width, from 16 to 4096 [default: 1024, or 4096 with --film]
    #[arg(long, value_name = "PIXELS")]
    size: Option<u32>,
    /// How the phosphor behaves in time
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    look: LookName,
    /// A sound's samples a second, from 8000 to 192000 [default: 96000]
    #[arg(long, value_name = "N")]
    sample_rate: Option<u32>,
    /// ibm2250: one pass of the list on the film units' 4096 grid, as sharp black on white
    #[arg(long, conflicts_with_all = ["length", "fps", "look", "sample_rate"])]
    film: bool,
    #[command(flatten)]
    program: load::ProgramArgs,
    #[command(flatten)]
    machine: MachineArgs,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum LookName {
    /// Afterglow, and flicker when the list is too long
    #[default]
    Authentic,
    /// Neither
    Steady,
}

fn seconds(text: &str) -> Result<Time, String> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=LATEST_SECONDS).contains(seconds));
    seconds.map(Time::from_seconds).ok_or_else(|| format!("give a number of seconds from 0 to {LATEST_SECONDS}"))
}

pub(crate) fn render(args: &RenderArgs) -> Result<()> {
    let piped = args.output == Path::new("-");
    let format = if piped { Format::Y4m } else { format_of(&args.output)? };
    if piped && io::stdout().is_terminal() {
        bail!(Usage("-o - writes video: pipe it into a program such as ffmpeg".into()));
    }
    if format.is_still() && args.length.is_some() {
        bail!(Usage("a picture has no length: use --at for its moment, or write .gif, .y4m or .wav".into()));
    }
    files::check_distinct(&args.file, &args.output)?;
    let mut opened = load::open(&args.file, args.device, &args.machine.options(), Clock::Real)?.opened;
    args.program.choose(&mut opened)?;
    load::warn(&opened.warnings);
    let mut session = opened.session;
    let shot = args.shot(&session, format)?;
    session.keep_no_history();
    let film = args.film.then(|| Film::new(format, args.size)).transpose().map_err(|cause| Usage(cause.to_string()))?;
    if args.film && session.machine().film(shot.console).is_none() {
        bail!(Usage(format!("--film is for the ibm2250, and the {} had no film unit", session.machine().device())));
    }

    let mut lit = false;
    let mut write = |out: &mut dyn Write, interrupted: &AtomicBool| -> Result<()> {
        lit = match film {
            Some(film) => expose(film, &shot, &mut session, &mut Interruptible { out, interrupted })?,
            None => shoot(&shot, &mut session, out, interrupted)?.lit,
        };
        match session.take_failures().first() {
            Some(failure) => bail!("{}: {failure}", args.file.display()),
            None => Ok(()),
        }
    };
    if piped {
        write(&mut io::stdout().lock(), &AtomicBool::new(false))?;
    } else {
        let interrupted = watch_for_interruption()?;
        files::write_with(&args.output, |file| write(file, &interrupted))?;
    }
    if !lit {
        let (console, at) = (shot.console, args.at.as_seconds());
        tell(format_args!("warning: console {console} shows nothing at {at} s; try another --at or --console"));
    }
    Ok(())
}

fn format_of(output: &Path) -> Result<Format, Usage> {
    let format = output.extension().and_then(|ending| Format::from_extension(ending.to_str()?));
    format.ok_or_else(|| Usage(format!("{}: the name must end in .png, .svg, .gif, .y4m or .wav", output.display())))
}

impl RenderArgs {
    fn shot(&self, session: &Session, format: Format) -> Result<Shot, Usage> {
        let (device, consoles) = (session.machine().device(), session.machine().consoles());
        let console = self.console.unwrap_or(consoles.start);
        if !consoles.contains(&console) {
            let (first, last) = (consoles.start, consoles.end - 1);
            let has = if first == last { format!("only console {first}") } else { format!("{first} to {last}") };
            return Err(Usage(format!("there is no console {console}: this machine has {has}; see --consoles")));
        }
        let mut shot = Shot::new(Tube::of(device.name()).expect("every device has a tube"), console, format);
        // A recording begins where its recorder was started.
        shot.at = session.now() + self.at;
        let recorded = Some(session.clock().state.latest_us.0 - shot.at).filter(|&rest| rest > Time::ZERO);
        shot.length = self.length.or(recorded).unwrap_or(shot.length);
        shot.fps = self.fps.unwrap_or(shot.fps);
        shot.size = self.size.unwrap_or(shot.size);
        shot.sample_rate = self.sample_rate.unwrap_or(shot.sample_rate);
        shot.look = match self.look {
            LookName::Authentic => Look::Authentic,
            LookName::Steady => Look::Steady,
        };
        shot.check().map_err(|refusal| Usage(refusal.to_string()))?;
        Ok(shot)
    }
}

/// Tells whether anything is on the film.
fn expose(film: Film, shot: &Shot, session: &mut Session, out: &mut Interruptible) -> Result<bool> {
    while session.now() < shot.at && !out.interrupted.load(Ordering::Relaxed) {
        session.advance(shot.at.min(session.now() + Time::SECOND), &mut Dark);
    }
    let lines = session.machine().film(shot.console).unwrap_or_default();
    film.write(&lines, out)?;
    Ok(!lines.is_empty())
}

fn shoot(shot: &Shot, session: &mut Session, out: &mut dyn Write, interrupted: &AtomicBool) -> Result<Outcome> {
    let begin = session.now();
    let end = if shot.format.is_still() { shot.at } else { shot.at + shot.length };
    let bar = ProgressBar::with_draw_target(Some((end - begin).ticks()), ProgressDrawTarget::hidden())
        .with_style(ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left")?)
        .with_finish(ProgressFinish::AndClear);
    let mut shown = false;
    let run_until = |time: Time, sink: &mut dyn Sink| {
        if time > session.now() && !interrupted.load(Ordering::Relaxed) {
            session.advance(time, sink);
            bar.set_position((time - begin).ticks());
            if !shown && bar.elapsed() > BAR_DELAY {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                shown = true;
            }
        }
    };
    shot.write(run_until, Interruptible { out, interrupted }).map_err(|error| match error {
        // As itself, so that a closed pipe is recognised.
        phosphor::Error::Io(cause) => cause.into(),
        other => other.into(),
    })
}

/// A flag that Ctrl-C raises. The render then fails as any other does, which removes its unfinished file.
fn watch_for_interruption() -> Result<Arc<AtomicBool>> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let interruption = {
        let _inside = runtime.enter();
        interruption()?
    };
    let flag = Arc::new(AtomicBool::new(false));
    let raised = Arc::clone(&flag);
    thread::spawn(move || {
        runtime.block_on(interruption);
        raised.store(true, Ordering::Relaxed);
    });
    Ok(flag)
}

struct Interruptible<'a> {
    out: &'a mut dyn Write,
    interrupted: &'a AtomicBool,
}

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.interrupted.load(Ordering::Relaxed) {
            return Err(io::Error::other("the render was interrupted"));
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
