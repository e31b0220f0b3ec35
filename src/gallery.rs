//! A curator's file, for the server and for the site.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use app::{Curation, MOST_UPLOAD_BYTES};
use clap::Args;

use crate::{files, load};

/// Reads it, and the files that it names from its own folder.
pub(crate) fn read(path: &Path) -> Result<Curation> {
    let (bytes, folder) = (files::read_up_to(path, Curation::MOST_BYTES as u64)?, path.parent().unwrap_or(path));
    let fetch = |file: &str| {
        // So that a file that was written on Windows serves anywhere.
        let path = folder.join(file.replace('\\', "/"));
        files::read_up_to(&path, MOST_UPLOAD_BYTES as u64).map_err(|cause| format!("{cause:#}"))
    };
    let (curation, warnings) = Curation::read(&path.display().to_string(), &bytes, fetch)?;
    load::warn(&warnings);
    Ok(curation)
}

#[derive(Debug, Args)]
pub(crate) struct CurateArgs {
    /// The curator's file (.toml)
    gallery: PathBuf,
    /// A copy of the site, as scripts/site builds it
    site: PathBuf,
}

pub(crate) fn curate(args: &CurateArgs) -> Result<()> {
    let (curation, folder) = (read(&args.gallery)?, args.site.join("site/gallery"));
    let index = folder.join("index.json");
    ensure!(index.is_file(), "{}: this is not a copy of the site: {} is missing", args.site.display(), index.display());
    let mut written = Vec::new();
    for (name, contents) in curation.files() {
        written.push(folder.join(format!("{name}.bin")));
        files::write(&written[written.len() - 1], contents)?;
    }
    files::write(&index, &serde_json::to_vec(&curation)?)?;
    // What an earlier file showed must not stay on the web unseen.
    for entry in fs::read_dir(&folder).with_context(|| folder.display().to_string())? {
        let path = entry?.path();
        if app::ends_in(&path, "bin") && !written.contains(&path) {
            fs::remove_file(&path).with_context(|| path.display().to_string())?;
        }
    }
    Ok(())
}
