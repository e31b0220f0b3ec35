//! The real server's peak memory while all of the largest drawing is moved again and again. It needs Linux, for `/proc`.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/cli/rig.rs"]
mod rig;

use rig::{BINARY, Client, Folder, Server};
use serde_json::json;

const ENTITIES: u32 = 400_000;

fn main() {
    let line = |n: u32| {
        let (x, y) = (n % 1000, n / 1000);
        json!({"address": n + 1, "type": "line", "from": [x, y], "to": [f64::from(x) + 0.5, y]}).to_string()
    };
    let entities = (0..ENTITIES).map(line).collect::<Vec<_>>().join(",\n");
    let head = r#""format":"lightpen drawing","version":1,"name":"Large","unit":"mm""#;
    let folder = Folder::with("large.json", format!("{{{head},\"entities\":[{entities}]}}"));
    // The second run begins by taking up the first one's work.
    for run in ["from the file", "from kept work"] {
        let flags = ["draft", "large.json", "--port=0", "--link-port=0", "--no-open"];
        let mut server = Server::start(folder.command(BINARY).args(flags));
        let mut link = server.link();
        for moves in 1..=60 {
            for text in ["all", "move", "@1,0"] {
                link.call("draft_type", json!({"text": text}));
            }
            link.call("run", json!({"us": 1_000_000}));
            if [1, 20, 60].contains(&moves) {
                println!("{run}, after move {moves}: {:.0} MB", rig::peak_megabytes(&server.child).unwrap_or_default());
            }
        }
    }
}
