//! Any file as assembler source. What assembles must disassemble to the same bytes.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = text::decode(bytes) else { return };
    let Ok(assembly) = asm::assemble("fuzz.s", &source, None) else { return };
    let again = asm::assemble("again.s", &asm::disassemble(&assembly.image), None).unwrap();
    assert_eq!(again.image.bytes, assembly.image.bytes);
});
