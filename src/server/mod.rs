//! The `run` command: machines on the real clock, their consoles over HTTP, and the link over TCP.

mod connection;
mod guard;
mod reload;
mod routes;
mod runner;
mod socket;
mod storage;
mod tcp;
mod upload;

use std::io::{self, ErrorKind, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use app::{MAIN, Machines, Mode, Opened};
use axum::serve::ListenerExt;
use clap::Args;
use link::{Clock, Device, Options};
use tokio::net::{TcpListener, TcpSocket};

use self::guard::{Guard, Origin};
use self::runner::Runner;
use crate::cli::{MachineArgs, Usage, device_parser};
use crate::interruption::interruption;
use crate::load::{self, Loaded};
use crate::{files, gallery, tell};

const LOOPBACK: IpAddr = IpAddr::V4(Ipv4Addr::LOCALHOST);
/// Tried in turn, so that a second server's address is as easy to guess as the first's.
const USUAL_PORTS: std::ops::Range<u16> = 2250..2260;
/// A few frames. Whatever waits in the kernel for a slow viewer is too late to drop.
const SEND_BUFFER_BYTES: u32 = 128 << 10;

/// The server's machines, for each of its tasks.
#[derive(Clone)]
struct SharedMachines(Arc<Mutex<Machines<Runner>>>);

impl SharedMachines {
    fn lock(&self) -> MutexGuard<'_, Machines<Runner>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Debug, Args)]
pub(crate) struct RunArgs {
    /// Assembler source, a raw image (.bin), a dump, a Sigma tape (.tap), a drawing, saved work, a recording or an exhibit's name [default: the gallery]
    file: Option<PathBuf>,
    /// The machine, where FILE does not tell. With no FILE it is blank, and waits for a host
    #[arg(long, value_parser = device_parser(), ignore_case = true)]
    device: Option<Device>,
    #[command(flatten)]
    program: load::ProgramArgs,
    #[command(flatten)]
    server: ServerArgs,
    #[command(flatten)]
    machine: MachineArgs,
}

/// The flags of every command that serves.
#[derive(Debug, Args)]
pub(crate) struct ServerArgs {
    /// The page's port; 0 takes any that is free [default: 2250, or the next that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Do not open the browser
    #[arg(long)]
    no_open: bool,
    /// The page's address. Off loopback, the page needs the token in the URL that is printed
    #[arg(long, value_name = "ADDRESS", default_value_t = LOOPBACK)]
    bind: IpAddr,
    /// Need this token, on loopback too, so that the URL stays the same from one start to the next
    #[arg(long, env = "LIGHTPEN_TOKEN", hide_env_values = true, value_parser = guard::parse_token)]
    token: Option<String>,
    /// Also answer under this name, such as a reverse proxy's https://museum.example; may be repeated
    #[arg(long, value_name = "URL")]
    origin: Vec<Origin>,
    /// Let pages of this origin, such as https://news.example, embed an exhibit's tube; may be repeated
    #[arg(long, value_name = "URL", value_parser = guard::parse_embedder)]
    embed_origin: Vec<Origin>,
    /// A curator's file (.toml), which sets the gallery's title, texts and exhibits
    #[arg(long, value_name = "FILE")]
    gallery: Option<PathBuf>,
    /// Speak the link protocol on this TCP port; 0 takes any that is free
    #[arg(long, value_name = "N")]
    link_port: Option<u16>,
    /// The link's address. The link has no token: anyone who can reach it can work the machine
    #[arg(long, value_name = "ADDRESS", default_value_t = LOOPBACK, requires = "link_port")]
    link_bind: IpAddr,
    /// Write every input to this recording (.lprec)
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// For visitors: full screen, no debugger and no files, and back to the start and a tour when left alone
    #[arg(long)]
    kiosk: bool,
    /// How long a kiosk is left alone before it goes back to the start
    #[arg(long, value_name = "SECONDS", default_value_t = 120, requires = "kiosk")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    idle: u32,
}

impl ServerArgs {
    /// Refuses a recording that would replace `input`.
    pub(crate) fn check_distinct(&self, input: &Path) -> Result<()> {
        self.record.as_ref().map_or(Ok(()), |record| files::check_distinct(input, record))
    }
}

pub(crate) fn run(args: RunArgs) -> Result<()> {
    let options = args.machine.options();
    if let Some(file) = &args.file {
        args.server.check_distinct(file)?;
    }
    let mut main = match (&args.file, args.device) {
        (Some(file), device) => Some(load::open(file, device, &options, Clock::Real)?),
        (None, Some(device)) => Some(Opened::blank(device, &options, Clock::Real)?.into()),
        (None, None) if options != Options::default() => return Err(needs_machine("a machine option")),
        (None, None) => None,
    };
    match &mut main {
        Some(main) => args.program.choose(&mut main.opened)?,
        None if args.program.is_given() => return Err(needs_machine("--program")),
        None => {}
    }
    serve(main, &args.server)
}

/// Serves the gallery, and `main` if there is one, until interrupted.
pub(crate) fn serve(main: Option<Loaded>, args: &ServerArgs) -> Result<()> {
    match (&main, args.link_port, &args.record) {
        (None, Some(_), _) => return Err(needs_machine("--link-port")),
        (None, _, Some(_)) => return Err(needs_machine("--record")),
        _ => {}
    }
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let outcome = runtime.block_on(listen(main, args));
    runtime.shutdown_background();
    outcome
}

async fn listen(main: Option<Loaded>, args: &ServerArgs) -> Result<()> {
    let interrupted = interruption()?;
    let curation = args.gallery.as_deref().map(gallery::read).transpose()?.unwrap_or_default();
    // Both before a recording is begun, which replaces a file. The link first, whose port is never a matter of choice.
    let link = args.link_port.map(|port| bind(args.link_bind, port)).transpose()?;
    let page = match args.port {
        Some(port) => bind(args.bind, port)?,
        None => {
            USUAL_PORTS.clone().find_map(|port| bind(args.bind, port).ok()).map_or_else(|| bind(args.bind, 0), Ok)?
        }
    };
    let guard =
        Guard::new(page.local_addr()?, args.token.clone(), args.origin.clone())?.embedded_by(&args.embed_origin);
    let url = guard.url(main.as_ref().map(|_| MAIN));

    let mode = if args.kiosk { Mode::Kiosk { idle: Duration::from_secs(args.idle.into()) } } else { Mode::Workbench };
    let machines = SharedMachines(Arc::new(Mutex::new(Machines::new(mode))));
    *machines.lock().curation() = curation;
    if let Some(Loaded { mut opened, watched }) = main {
        storage::find_origin(&mut opened);
        load::warn(&opened.warnings);
        let start = |opened, mode| Runner::start_and_wait(opened, mode, args.record.clone());
        let runner = machines.lock().start(MAIN, opened, start)?.clone();
        watched.into_iter().for_each(|file| reload::follow(file, runner.clone()));
        if let Some(link) = link {
            tell(format_args!("link: {}", link.local_addr()?));
            tokio::spawn(tcp::accept(link, runner));
        }
    }

    // A closed standard output is no reason to stop.
    let _ = writeln!(io::stdout(), "{url}");
    if !args.no_open {
        open_browser(url);
    }
    let page = page.tap_io(|stream| drop(stream.set_nodelay(true)));
    let served = tokio::select! {
        served = axum::serve(page, routes::router(machines.clone(), guard)) => served,
        () = interrupted => Ok(()),
    };
    let stopped: Vec<_> = machines.lock().iter_mut().map(|runner| runner.stop()).collect();
    stopped.into_iter().collect::<Result<()>>().and(served.map_err(Into::into))
}

fn bind(address: IpAddr, port: u16) -> Result<TcpListener> {
    let address = SocketAddr::new(address, port);
    let listen = || {
        let socket = if address.is_ipv4() { TcpSocket::new_v4()? } else { TcpSocket::new_v6()? };
        // On Windows this would share a port that is in use, and is not needed to take one again at once.
        socket.set_reuseaddr(cfg!(unix))?;
        socket.set_send_buffer_size(SEND_BUFFER_BYTES)?;
        socket.bind(address)?;
        socket.listen(256)
    };
    listen()
        .map_err(|cause| match cause.kind() {
            ErrorKind::AddrInUse => io::Error::other("another program has this port; stop it, or choose another"),
            _ => cause,
        })
        .with_context(|| format!("cannot listen on {address}"))
}

fn open_browser(url: String) {
    // With no display, a text browser would take over the terminal.
    let has = |variable| std::env::var_os(variable).is_some_and(|value| !value.is_empty());
    let can = cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY", "BROWSER", "WSL_DISTRO_NAME"].into_iter().any(has);
    std::thread::spawn(move || {
        if !can || open::that(&url).is_err() {
            tell("Open that address in a browser. Ctrl-C stops the server.");
        }
    });
}

fn needs_machine(what: &str) -> anyhow::Error {
    Usage(format!("{what} needs a machine: use `lightpen run` with a FILE, an exhibit's name or --device")).into()
}
