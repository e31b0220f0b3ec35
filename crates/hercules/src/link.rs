//! One connection to the link port: the messages of `docs/link.md` that a channel needs.

use std::fmt;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};
use socket2::{SockRef, TcpKeepalive};

use crate::attentions::Attention;
use crate::target::Target;

/// The longest that the module waits to connect, and after which it logs that a command waits.
pub(crate) const PATIENCE: Duration = Duration::from_secs(3);
/// After this much silence, TCP checks that the other computer is still there.
const KEEPALIVE: Duration = Duration::from_secs(10);
/// Eight times the longest reply.
const MOST_LINE_BYTES: u64 = 1 << 20;

/// Why the guest cannot use the 2250.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Trouble {
    Unreachable(String),
    /// Something answers, but not as it should.
    Unsuitable(String),
    Silent,
    Disabled,
    Searching,
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreachable(cause) => {
                write!(f, "{cause}; start \"lightpen run --device ibm2250\" with this --link-port")
            }
            Self::Unsuitable(cause) => f.write_str(cause),
            Self::Silent => write!(f, "no answer in {} s", PATIENCE.as_secs()),
            Self::Disabled => f.write_str("the 2250 or the 2840 is disabled or switched off"),
            Self::Searching => f.write_str("JUMP finds no unprotected field; disable the 2250 and enable it again"),
        }
    }
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::WouldBlock => Self::Silent,
            _ => Self::Unreachable(error.to_string()),
        }
    }
}

impl From<serde_json::Error> for Trouble {
    fn from(_: serde_json::Error) -> Self {
        Self::Unsuitable("what answers is not lightpen's link port".into())
    }
}

pub(crate) enum Message {
    Reply(Result<Value, Trouble>),
    Attention(Attention),
    /// The operator has switched the 2250 on or enabled it.
    Ready,
}

#[derive(Deserialize)]
struct Envelope {
    result: Option<Value>,
    error: Option<Refusal>,
    params: Option<Event>,
}

#[derive(Deserialize)]
struct Refusal {
    message: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Event {
    event: String,
    console: Option<u8>,
    status: u8,
    sense: Option<HexSense>,
}

#[derive(Clone, Copy, Deserialize)]
pub(crate) struct HexSense(#[serde(with = "hex")] pub(crate) [u8; 4]);

#[derive(Clone)]
pub(crate) struct Sender {
    stream: Arc<TcpStream>,
    console: u8,
}

impl Sender {
    pub(crate) fn send(&self, method: &str, mut params: Value) -> io::Result<()> {
        params["console"] = self.console.into();
        let line = json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string() + "\n";
        (&*self.stream).write_all(line.as_bytes())
    }

    /// Also wakes the receiver.
    pub(crate) fn hang_up(&self) {
        // It fails only if the connection has ended already.
        let _ = self.stream.shutdown(Shutdown::Both);
    }
}

pub(crate) struct Connection {
    pub(crate) sender: Sender,
    reader: BufReader<TcpStream>,
}

/// What happened at the 2250 before the connection was complete.
#[derive(Default)]
pub(crate) struct Backlog {
    pub(crate) attentions: Vec<Attention>,
    pub(crate) locked_keyboards: usize,
}

impl Connection {
    /// Connects, checks that the console is a 2250, and subscribes to its events.
    pub(crate) fn open(target: &Target) -> Result<(Self, Backlog), Trouble> {
        let stream = dial(target)?;
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(PATIENCE))?;
        stream.set_read_timeout(Some(PATIENCE))?;
        SockRef::from(&stream).set_tcp_keepalive(&TcpKeepalive::new().with_time(KEEPALIVE))?;
        let sender = Sender { stream: Arc::new(stream.try_clone()?), console: target.console };
        let (mut connection, mut backlog) = (Self { sender, reader: BufReader::new(stream) }, Backlog::default());

        let mut ask = |method, params| connection.ask(method, params, &mut backlog.attentions);
        let device = &ask("about", json!({}))?["device"];
        if device != "ibm2250" {
            return Err(Trouble::Unsuitable(format!("the machine is {device}; start it with --device ibm2250")));
        }
        ask("subscribe", json!({"on": true}))?;
        ask("yield_to_debugger", json!({"on": true}))?;
        let panel = ask("panel", json!({}))?;
        backlog.locked_keyboards =
            ["alphameric_locked", "function_locked"].iter().filter(|&&lock| panel[lock] == true).count();
        connection.reader.get_ref().set_read_timeout(None)?;
        Ok((connection, backlog))
    }

    fn ask(&mut self, method: &str, params: Value, meanwhile: &mut Vec<Attention>) -> Result<Value, Trouble> {
        self.sender.send(method, params)?;
        loop {
            match self.receive()? {
                Message::Reply(reply) => return reply,
                Message::Attention(attention) => meanwhile.push(attention),
                Message::Ready => {}
            }
        }
    }

    /// Waits for the next reply, or the next event that concerns this console's channel.
    pub(crate) fn receive(&mut self) -> Result<Message, Trouble> {
        loop {
            let mut line = Vec::new();
            let length = self.reader.by_ref().take(MOST_LINE_BYTES).read_until(b'\n', &mut line)?;
            if !line.ends_with(b"\n") && (length as u64) < MOST_LINE_BYTES {
                return Err(Trouble::Unreachable("the connection was closed".into()));
            }
            match serde_json::from_slice(&line)? {
                Envelope { result: Some(result), .. } => return Ok(Message::Reply(Ok(result))),
                Envelope { error: Some(error), .. } => {
                    return Ok(Message::Reply(Err(Trouble::Unsuitable(error.message))));
                }
                Envelope { params: Some(Event { event, console, status, sense }), .. }
                    if console == Some(self.sender.console) =>
                {
                    match event.as_str() {
                        "interrupt" => {
                            return Ok(Message::Attention(Attention { status, sense: sense.map(|sense| sense.0) }));
                        }
                        "ready" => return Ok(Message::Ready),
                        _ => {}
                    }
                }
                _ => {}
            }
        }
    }
}

fn dial(target: &Target) -> io::Result<TcpStream> {
    let mut failure = io::Error::other("the host has no address");
    for address in (target.host.as_str(), target.port).to_socket_addrs()? {
        match TcpStream::connect_timeout(&address, PATIENCE) {
            // With nothing listening on a port of the dynamic range, TCP can connect a socket to itself.
            Ok(stream) if stream.local_addr()? == address => failure = ErrorKind::ConnectionRefused.into(),
            Ok(stream) => return Ok(stream),
            Err(error) => failure = error,
        }
    }
    Err(failure)
}
