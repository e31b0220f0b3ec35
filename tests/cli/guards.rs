//! What keeps other web pages and other people out. `src/server/guard.rs` tests the token off loopback.

use std::io::Read;

use serde_json::json;

use crate::TRIANGLE;
use crate::rig::{Client, Folder, request};

#[test]
fn a_foreign_host_or_origin_is_refused() {
    let folder = Folder::new();
    let server = folder.serve(&["box"]);
    let own = format!("http://{}", server.address);
    let by_name = server.address.replace("127.0.0.1", "LocalHost");
    let cases = [
        ("Host", &*by_name, 200),
        ("Origin", &own, 200),
        ("Host", "other.example", 403),
        ("Host", "localhost.other.example", 403),
        ("Host", "127.0.0.1.other.example", 403),
        ("Host", "192.0.2.7", 403),
        ("Origin", "http://other.example", 403),
        ("Origin", "http://127.0.0.1:1", 403),
        ("Origin", "null", 403),
    ];
    for (name, value, status) in cases {
        let headers = [(name, value)];
        assert_eq!(server.http("GET", "/", &headers, b"").0, status, "{name}: {value}");
        assert_eq!(server.http("POST", "/api/open?name=a.s", &headers, TRIANGLE.as_bytes()).0, status);
        assert_eq!(server.try_page("", &headers).err().unwrap_or(200), status);
    }
}

#[test]
fn a_proxy_is_served_under_the_name_that_was_allowed() {
    let folder = Folder::new();
    let server = folder.serve(&["box", "--origin", "https://Museum.example/tubes/"]);
    let origin = ("Origin", "https://museum.example");
    assert!(server.try_page("", &[origin]).is_ok());
    assert!(server.try_page("", &[origin, ("Host", "museum.example")]).is_ok());
    assert!(server.try_page("", &[("Origin", "https://museum.example:8443"), ("Host", "museum.example")]).is_err());
}

#[test]
fn the_token_is_needed_everywhere_and_becomes_a_cookie() {
    let folder = Folder::new();
    let server = folder.serve(&["box", "--token", "correct-horse-battery"]);
    for path in ["/", "/console", "/gallery.js", "/api/gallery", "/?token=correct-horse-batter"] {
        assert_eq!(server.http("GET", path, &[], b"").0, 401, "{path}");
    }
    assert_eq!(server.try_page("", &[]).err(), Some(401));
    assert_eq!(server.open("name=a.s", TRIANGLE).0, 401);

    let (status, response) = server.http("GET", server.url.split_once(&server.address).unwrap().1, &[], b"");
    assert_eq!(status, 200);
    let cookie = response.lines().find_map(|line| line.strip_prefix("set-cookie: ")).unwrap();
    assert!(cookie.contains("HttpOnly"));
    assert!(server.try_page("", &[("Cookie", cookie.split(';').next().unwrap())]).is_ok());
}

#[test]
fn the_link_port_drops_http_and_obeys_nothing_in_it() {
    let folder = Folder::new();
    let mut server = folder.serve(&["box", "--link-port", "0"]);
    let (mut host, mut browser) = (server.link(), server.link());
    browser.send(&format!("POST / HTTP/1.1\r\nHost: localhost\r\n\r\n{}", request("pause", json!({}))));
    let mut answer = String::new();
    let _ = browser.0.read_to_string(&mut answer);
    assert_eq!(answer, "");
    assert_eq!(host.call("clock", json!({}))["paused"], false);
}

#[test]
fn markup_in_a_name_comes_back_as_plain_text_and_no_other_file_is_served() {
    let folder = Folder::new();
    let server = folder.serve(&[]);
    let (status, response) = server.http("POST", "/api/open?name=%3Cb%3Ex.s", &[], b" NOSUCH 1\n");
    assert_eq!(status, 400);
    let expected = ["<b>x.s", "content-type: text/plain", "nosniff", "content-security-policy: default-src 'self'"];
    assert!(expected.iter().all(|part| response.contains(part)), "{response}");
    for path in ["/../Cargo.toml", "/%2e%2e/Cargo.toml", "/css/..%2f..%2fCargo.toml"] {
        assert_eq!(server.http("GET", path, &[], b"").0, 404, "{path}");
    }
}
