//! `bind MODULE.wasm FOLDER`: writes the module and its JavaScript into the folder, as the `wasm-bindgen` command would.
//! That command must have the very version of the library, and this way it always has.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else { return Err("usage: bind MODULE.wasm FOLDER".into()) };
    let mut tool = wasm_bindgen_cli_support::Bindgen::new();
    tool.input_path(module).web(true)?.typescript(false).remove_name_section(true).remove_producers_section(true);
    Ok(tool.generate(folder)?)
}
