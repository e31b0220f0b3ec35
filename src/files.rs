//! Reading within a limit, and writing all or nothing.

use std::fs::{self, File};
use std::io::{BufWriter, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use app::ends_in;
use tempfile::NamedTempFile;

/// The longest file that is not a recording.
const MOST_BYTES: u64 = 32 << 20;
const MOST_RECORDING_BYTES: u64 = 256 << 20;

/// Reads a user's file, which must hold something and not too much.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    read_up_to(path, if ends_in(path, "lprec") { MOST_RECORDING_BYTES } else { MOST_BYTES })
}

pub(crate) fn read_up_to(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let read = || {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        ensure!(!metadata.is_dir(), "this is a folder, not a file");
        let mut bytes = Vec::new();
        // A pipe does not know its length.
        if metadata.len() > limit || file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
            bail!("the file is longer than the limit of {} MiB", limit >> 20);
        }
        ensure!(!bytes.is_empty(), "the file is empty");
        Ok(bytes)
    };
    read().with_context(|| path.display().to_string())
}

/// Refuses an output that would replace the input that it is made from.
pub(crate) fn check_distinct(input: &Path, output: &Path) -> Result<()> {
    let same = input.is_file() && fs::canonicalize(input).ok() == fs::canonicalize(output).ok();
    ensure!(!same, "{}: this is the input, and would be lost; name another output", output.display());
    Ok(())
}

/// Puts `bytes` at `path`, or else leaves what is there alone.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_with(path, |file| Ok(file.write_all(bytes)?)).map(drop)
}

/// Puts at `path` what `fill` writes, or else leaves what is there alone. Returns the file, still open at its end.
pub(crate) fn write_with(path: &Path, fill: impl FnOnce(&mut BufWriter<File>) -> Result<()>) -> Result<File> {
    let write = || {
        // Through a symbolic link, and not over it.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        ensure!(!existing.as_ref().is_some_and(fs::Metadata::is_dir), "this is a folder, not a file");
        let (file, draft) = match &existing {
            // A device or a pipe cannot be replaced, and holds nothing to lose.
            Some(existing) if !existing.is_file() => (File::create(&target)?, None),
            _ => {
                let (file, draft) = draft_beside(&target, existing.as_ref())?.into_parts();
                (file, Some(draft))
            }
        };
        let mut writer = BufWriter::new(file);
        fill(&mut writer)?;
        let file = writer.into_inner().map_err(|error| error.into_error())?;
        if let Some(draft) = draft {
            file.sync_all()?;
            draft.persist(&target).map_err(|error| error.error)?;
        }
        Ok(file)
    };
    write().with_context(|| path.display().to_string())
}

fn draft_beside(target: &Path, existing: Option<&fs::Metadata>) -> Result<NamedTempFile> {
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "there is no folder {}", folder.display());
    // Made as any new file is, since a temporary file's permissions are for its owner alone.
    let make = |path: &Path| File::create_new(path);
    let draft = tempfile::Builder::new().prefix(".lightpen-").suffix(".part").make_in(folder, make)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    Ok(draft)
}
