//! Any file as assembler source. What assembles must disassemble to the same bytes.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(source) = asm::decode_ebcdic(bytes).or_else(|| text::decode(bytes).ok()) else { return };
    let Ok(assembly) = asm::assemble("fuzz.s", &source, None) else { return };
    let again = asm::assemble("again.s", &asm::disassemble(&assembly.image), None).unwrap();
    assert_eq!(again.image.bytes, assembly.image.bytes);
});
