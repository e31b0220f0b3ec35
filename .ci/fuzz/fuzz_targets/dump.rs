//! Any file as a dump for each system. What is read must survive as source, which is how it is loaded.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(dump) = text::decode(bytes) else { return };
    asm::is_dump(&dump);
    for image in asm::Device::ALL.into_iter().filter_map(|device| asm::read_dump("fuzz.txt", &dump, device).ok()) {
        let again = asm::assemble("again.s", &asm::disassemble(&image), None).unwrap();
        assert_eq!(again.image.bytes, image.bytes);
    }
});
