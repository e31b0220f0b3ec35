//! Starts the command, and speaks to it over HTTP, WebSocket and the link. The benchmarks use it too.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, ChildStderr, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;
use tungstenite::client::IntoClientRequest;
use tungstenite::{HandshakeError, Message, WebSocket};

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_lightpen");
/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// An empty folder that is also the command's home, so that nothing of the user's is touched.
pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path().join(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path().join(name)).unwrap()
    }

    pub(crate) fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path()).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        for variable in ["HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
            command.env(variable, self.path());
        }
        for variable in ["DISPLAY", "WAYLAND_DISPLAY", "BROWSER", "WSL_DISTRO_NAME", "LIGHTPEN_TOKEN"] {
            command.env_remove(variable);
        }
        command
    }

    /// Runs the command to its end, and gives its exit status, standard output and standard error.
    pub(crate) fn run(&self, args: &[&str]) -> (i32, String, String) {
        finish(self.command(BINARY).args(args).spawn().unwrap())
    }

    /// Starts `lightpen run ARGS` on a free port.
    pub(crate) fn serve(&self, args: &[&str]) -> Server {
        Server::start(self.command(BINARY).args(["run", "--port", "0", "--no-open"]).args(args))
    }
}

pub(crate) fn finish(child: Child) -> (i32, String, String) {
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap_or_else(|| panic!("{}: {stderr}", output.status)), stdout, stderr)
}

pub(crate) struct Server {
    pub child: Child,
    pub url: String,
    /// `HOST:PORT`.
    pub address: String,
    stderr: BufReader<ChildStderr>,
    link_address: Option<String>,
}

impl Server {
    pub(crate) fn start(command: &mut Command) -> Self {
        let mut child = command.spawn().unwrap();
        let mut stderr = BufReader::new(child.stderr.take().unwrap());
        let url = BufReader::new(child.stdout.take().unwrap()).lines().next();
        let url = url.unwrap_or_else(|| panic!("{}", std::io::read_to_string(&mut stderr).unwrap())).unwrap();
        let address = url.split('/').nth(2).unwrap().to_owned();
        Self { child, url, address, stderr, link_address: None }
    }

    /// A new connection to the link port.
    pub(crate) fn link(&mut self) -> Link {
        let mut announced =
            || (&mut self.stderr).lines().find_map(|line| Some(line.ok()?.strip_prefix("link: ")?.to_owned()));
        Link(BufReader::new(connect(self.link_address.get_or_insert_with(|| announced().unwrap()))))
    }

    /// Gives the status and the whole response. `headers` may replace `Host`.
    pub(crate) fn http(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &[u8]) -> (u16, String) {
        let host = [("Host", &*self.address)].into_iter().filter(|_| headers.iter().all(|(name, _)| *name != "Host"));
        let lines: Vec<_> =
            host.chain(headers.iter().copied()).map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let (lines, length) = (lines.concat(), body.len());
        let mut stream = connect(&self.address);
        write!(stream, "{method} {path} HTTP/1.1\r\n{lines}Connection: close\r\nContent-Length: {length}\r\n\r\n")
            .unwrap();
        // A refusal may come, and the connection close, before all of the body is sent.
        let _ = stream.write_all(body);
        let mut response = Vec::new();
        let _ = stream.read_to_end(&mut response);
        let response = String::from_utf8_lossy(&response).into_owned();
        (response[9..12].parse().unwrap(), response)
    }

    /// Drops a file on the page, and gives the status and the body.
    pub(crate) fn open(&self, query: &str, contents: impl AsRef<[u8]>) -> (u16, String) {
        let (status, response) = self.http("POST", &format!("/api/open?{query}"), &[], contents.as_ref());
        (status, response.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    /// A page's connection, or the status that refused it.
    pub(crate) fn try_page(&self, query: &str, headers: &[(&'static str, &str)]) -> Result<Page, u16> {
        let mut request = format!("ws://{}/ws?{query}", self.address).into_client_request().unwrap();
        for (name, value) in headers {
            request.headers_mut().insert(*name, value.parse().unwrap());
        }
        match tungstenite::client(request, connect(&self.address)) {
            Ok((socket, _)) => Ok(Page(socket)),
            Err(HandshakeError::Failure(tungstenite::Error::Http(response))) => Err(response.status().as_u16()),
            Err(error) => panic!("{error}"),
        }
    }

    pub(crate) fn page(&self, query: &str) -> Page {
        self.try_page(query, &[]).unwrap()
    }

    /// Ctrl-C.
    #[cfg(unix)]
    pub(crate) fn interrupt(&mut self) -> ExitStatus {
        self.signal("INT");
        self.child.wait().unwrap()
    }

    #[cfg(unix)]
    pub(crate) fn signal(&self, name: &str) {
        let kill = format!("kill -s {name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn connect(address: &str) -> TcpStream {
    let stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.set_nodelay(true).unwrap();
    stream
}

/// The server is never silent for long, so a socket's own timeout would not end a wait.
fn patiently<T>(next: impl FnMut() -> T) -> impl Iterator<Item = T> {
    let began = Instant::now();
    std::iter::repeat_with(next).take_while(move |_| began.elapsed() < PATIENCE)
}

pub(crate) fn request(method: &str, params: Value) -> String {
    format!("{}\n", json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}))
}

/// Either transport of the link.
pub(crate) trait Client {
    fn send(&mut self, text: &str);

    /// The next reply or notification.
    fn receive(&mut self) -> Value;

    /// The whole reply.
    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(&request(method, params));
        patiently(|| self.receive()).find(|message| message.get("id").is_some()).unwrap()
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        let mut reply = self.ask(method, params);
        assert!(reply.get("error").is_none(), "{method}: {reply}");
        reply["result"].take()
    }

    /// The parameters of the next notification with this method.
    fn notified(&mut self, method: &str) -> Value {
        patiently(|| self.receive()).find(|message| message["method"] == method).unwrap()["params"].take()
    }
}

pub(crate) struct Link(pub BufReader<TcpStream>);

impl Client for Link {
    fn send(&mut self, text: &str) {
        self.0.get_mut().write_all(text.as_bytes()).unwrap();
    }

    fn receive(&mut self) -> Value {
        serde_json::from_str(&(&mut self.0).lines().next().expect("the link closed").unwrap()).unwrap()
    }
}

#[derive(Debug)]
pub(crate) struct Page(WebSocket<TcpStream>);

/// A packet for the tube.
#[derive(Debug)]
pub(crate) struct Frame {
    /// `None` if it only says that the last picture was drawn again.
    pub strokes: Option<usize>,
    pub still: bool,
    pub seconds: f64,
}

impl Page {
    pub(crate) fn next(&mut self, is_wanted: fn(&Message) -> bool) -> Message {
        patiently(|| self.0.read().unwrap()).find(is_wanted).expect("it never came")
    }

    pub(crate) fn frame(&mut self) -> Frame {
        let bytes = self.next(Message::is_binary).into_data();
        let strokes = (bytes[1] != 1).then_some((bytes.len() - 16) / 12);
        Frame { strokes, still: bytes[1] == 2, seconds: f64::from_le_bytes(bytes[8..16].try_into().unwrap()) }
    }

    /// Waits for a picture of so many strokes.
    pub(crate) fn await_picture(&mut self, strokes: usize) {
        assert!((0..2_000).any(|_| self.frame().strokes == Some(strokes)), "no picture of {strokes} strokes came");
    }
}

impl Client for Page {
    fn send(&mut self, text: &str) {
        self.0.send(Message::text(text)).unwrap();
    }

    fn receive(&mut self) -> Value {
        serde_json::from_slice(&self.next(Message::is_text).into_data()).unwrap()
    }
}

/// The most memory that a running process has held, on Linux.
#[allow(dead_code, reason = "the benchmarks use it")]
pub(crate) fn peak_megabytes(child: &Child) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB"))?;
    Some(kilobytes.parse::<f64>().ok()? * 1.024e-3)
}
