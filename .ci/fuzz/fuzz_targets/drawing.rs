//! Any file as a drawing in each format. What is read must be written in every format, and survive as our own.
#![no_main]

use drafting::{Document, Format};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (document, _) in ["a.json", "a.svg", "a.dxf"].iter().filter_map(|name| Document::read(name, bytes).ok()) {
        document.write(Format::Svg);
        document.write(Format::Dxf);
        let (text, _) = document.write(Format::Json);
        let (again, _) = Document::read("again.json", text.as_bytes()).unwrap();
        assert_eq!(again.write(Format::Json).0, text);
    }
});
