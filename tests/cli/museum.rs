//! A curator's file, and machines for other sites' pages.

use serde_json::{Value, json};

use crate::TRIANGLE;
use crate::rig::{Client, Folder};

const GALLERY: &str = "title = 'Ours'\n[[exhibit]]\nname = 'three'\nfile = 'own\\three.s'\n";

fn curator() -> Folder {
    let folder = Folder::new();
    std::fs::create_dir_all(folder.path().join("museum/own")).unwrap();
    folder.write("museum/gallery.toml", GALLERY);
    folder.write("museum/own/three.s", TRIANGLE);
    folder
}

#[test]
fn the_server_shows_a_curators_exhibits_and_no_others() {
    let folder = curator();
    let server = folder.serve(&["--gallery", "museum/gallery.toml"]);
    server.page("machine=three").await_picture(3);
    assert_eq!(server.try_page("machine=duel", &[]).err(), Some(404));

    folder.write("museum/own/three.s", "TOP GSRT\n GTRU NOWHERE\n");
    let (status, _, error) = folder.run(&["run", "--gallery", "museum/gallery.toml", "--port=0", "--no-open"]);
    assert!(status == 1 && error.contains("museum/gallery.toml: line 4: ") && error.contains("NOWHERE"), "{error}");
}

#[test]
fn the_example_is_a_gallery() {
    let server = Folder::new().serve(&["--gallery", concat!(env!("CARGO_MANIFEST_DIR"), "/examples/museum.toml")]);
    assert!(server.http("GET", "/api/gallery", &[], b"").1.contains(r#""tour":["invoice","sketch","stern"]"#));
}

#[test]
fn curate_writes_into_a_site_and_takes_out_what_is_no_longer_shown() {
    let (folder, curate) = (curator(), ["curate", "museum/gallery.toml", "www"]);
    let (status, _, error) = folder.run(&curate);
    assert!(status == 1 && error.contains("www: this is not a copy of the site"), "{error}");

    std::fs::create_dir_all(folder.path().join("www/site/gallery")).unwrap();
    folder.write("www/site/gallery/index.json", "null");
    assert_eq!((folder.run(&curate).0, folder.read("www/site/gallery/three.bin")), (0, TRIANGLE.into()));
    folder.write("museum/gallery.toml", "title = 'Later'");
    assert_eq!(folder.run(&curate).0, 0);
    let index: Value = serde_json::from_slice(&folder.read("www/site/gallery/index.json")).unwrap();
    assert!(index["texts"]["title"] == "Later" && !folder.path().join("www/site/gallery/three.bin").exists());
}

#[test]
fn a_private_machine_is_nobody_elses_and_there_are_only_so_many() {
    let folder = Folder::new();
    let server = folder.serve(&[]);
    let mut pages = Vec::from_iter((0..32).map(|_| server.page("machine=invoice&private=1")));
    assert_eq!(server.try_page("machine=invoice&private=1", &[]).err(), Some(503));
    assert_eq!(pages[0].ask("pause", json!({}))["error"]["code"], -32601);
    pages[0].call("key", json!({"key": "~"}));
    pages.push(server.page("machine=invoice"));
    let has_it = [0, 1, 32].map(|page| pages[page].call("panel", json!({})).to_string().contains('~'));
    assert_eq!(has_it, [true, false, false]);
}

#[test]
fn an_embedder_is_one_plain_origin() {
    for origin in ["news.example", "https://*.example", "https://a;b"] {
        assert_eq!(Folder::new().run(&["run", "--embed-origin", origin, "--port=0", "--no-open"]).0, 2, "{origin}");
    }
}
