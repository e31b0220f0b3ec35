//! The link on TCP.

use std::time::Duration;

use app::Seat;
use link::MAX_MESSAGE_BYTES;
use serde_json::json;
use tokio::io::{self, AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::tcp::{OwnedReadHalf, OwnedWriteHalf};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use super::connection::{self, Outgoing, Receiver, Sender};
use super::runner::Runner;

const MOST_CONNECTIONS: usize = 32;
/// A client that has closed its sending side, as `nc` does, has this long to get its replies. It may be gone altogether.
const LAST_REPLIES: Duration = Duration::from_secs(10);

pub(super) async fn accept(listener: TcpListener, runner: Runner) {
    static PLACES: Semaphore = Semaphore::const_new(MOST_CONNECTIONS);
    loop {
        let Ok((mut stream, _)) = listener.accept().await else {
            // Out of file descriptors, most likely, until some connection ends.
            sleep(Duration::from_millis(100)).await;
            continue;
        };
        let Ok(place) = PLACES.try_acquire() else {
            let message = format!("the link has {MOST_CONNECTIONS} connections, which is the limit");
            let refusal = json!({"jsonrpc": "2.0", "id": null, "error": {"code": -32000, "message": message}});
            let _ = stream.write_all(format!("{refusal}\n").as_bytes()).await;
            continue;
        };
        let runner = runner.clone();
        tokio::spawn(async move {
            attend(stream, runner).await;
            drop(place);
        });
    }
}

async fn attend(stream: TcpStream, runner: Runner) {
    let _ = stream.set_nodelay(true);
    let (reader, writer) = stream.into_split();
    let (sender, receiver) = connection::connect(runner, Seat::program());
    let mut writing = std::pin::pin!(write(writer, receiver));
    tokio::select! {
        _ = read(BufReader::new(reader), sender) => drop(timeout(LAST_REPLIES, writing).await),
        _ = &mut writing => {}
    }
}

async fn read(mut reader: BufReader<OwnedReadHalf>, sender: Sender) -> io::Result<()> {
    let mut overlong = false;
    loop {
        let mut line = Vec::new();
        // One byte too many is enough for the session to refuse the message.
        if (&mut reader).take(MAX_MESSAGE_BYTES as u64 + 1).read_until(b'\n', &mut line).await? == 0 {
            return Ok(timeout(LAST_REPLIES, sender.drain()).await?);
        }
        let is_tail = std::mem::replace(&mut overlong, line.pop_if(|last| *last == b'\n').is_none());
        if is_tail || line.trim_ascii().is_empty() {
            continue;
        }
        if speaks_http(&line) {
            return Ok(());
        }
        sender.send(line.into()).await;
    }
}

/// Any web page can have the browser send a request here, with link messages in its body.
fn speaks_http(line: &[u8]) -> bool {
    const TLS_HANDSHAKE: &[u8] = b"\x16\x03";
    let last_word = line.trim_ascii_end().rsplit(|&byte| byte == b' ').next().unwrap_or_default();
    line.starts_with(TLS_HANDSHAKE) || line[0].is_ascii_alphabetic() && last_word.starts_with(b"HTTP/")
}

async fn write(mut writer: OwnedWriteHalf, mut receiver: Receiver) -> io::Result<()> {
    while let Some(Outgoing::Text(mut text)) = receiver.next().await {
        text.push('\n');
        writer.write_all(text.as_bytes()).await?;
    }
    Ok(())
}
