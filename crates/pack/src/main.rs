//! `pack MODULE.wasm FOLDER`: writes the module's JavaScript into the folder, and the module itself as `MODULE.wasm.gz`.
//!
//! The `wasm-bindgen` command must have the very version of the library, and this way it always has. The module is packed
//! here because not every host packs what it serves, and Zopfli makes it 4% smaller than `gzip` does.

use std::error::Error;
use std::fs::{self, File};
use std::num::NonZeroU64;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [module, folder] = &arguments[..] else { return Err("usage: pack MODULE.wasm FOLDER".into()) };
    let mut tool = wasm_bindgen_cli_support::Bindgen::new();
    tool.input_path(module).web(true)?.typescript(false).remove_name_section(true).remove_producers_section(true);
    tool.generate(folder)?;
    let name = tool.stem()?;
    let (bound, packed) = (folder.join(format!("{name}_bg.wasm")), folder.join(format!("{name}.wasm.gz")));
    let options = zopfli::Options { iteration_count: NonZeroU64::MIN, ..Default::default() };
    zopfli::compress(options, zopfli::Format::Gzip, File::open(&bound)?, File::create(packed)?)?;
    Ok(fs::remove_file(bound)?)
}
