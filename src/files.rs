//! Reading within a limit, and writing all or nothing.

use std::fs::{self, File, TryLockError};
use std::io::{BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use app::ends_in;
use tempfile::NamedTempFile;

/// The longest file that is not a recording.
const MOST_BYTES: u64 = 32 << 20;
const MOST_RECORDING_BYTES: u64 = 256 << 20;
const MOST_LINKS: usize = 40;
/// How an unfinished file's name begins and ends.
const DRAFT: [&str; 2] = [".lightpen-", ".part"];
/// Where files cannot be locked, one that is unfinished after this long is taken to be abandoned.
const LONGEST_DRAFT: Duration = Duration::from_secs(24 * 3600);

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
        let existing = fs::metadata(path).ok();
        ensure!(!existing.as_ref().is_some_and(fs::Metadata::is_dir), "this is a folder, not a file");
        ensure!(!is_read_only(path), "the file is read-only");
        let (file, draft) = match &existing {
            // A device or a pipe cannot be replaced, and holds nothing to lose.
            Some(existing) if !existing.is_file() => (File::create(path)?, None),
            _ => {
                let target = end_of_links(path)?;
                let (file, draft) = draft_beside(&target, existing.as_ref())?.into_parts();
                (file, Some((draft, target)))
            }
        };
        let mut writer = BufWriter::new(file);
        fill(&mut writer)?;
        let file = writer.into_inner().map_err(|error| error.into_error())?;
        if let Some((draft, target)) = draft {
            file.sync_all()?;
            draft.persist(&target).map_err(|error| error.error)?;
            let _ = file.unlock();
        }
        Ok(file)
    };
    write().with_context(|| path.display().to_string())
}

/// Its folder may allow it to be replaced all the same, which its owner does not want.
fn is_read_only(path: &Path) -> bool {
    let is_denied =
        || File::options().append(true).open(path).is_err_and(|it| it.kind() == ErrorKind::PermissionDenied);
    fs::metadata(path).is_ok_and(|it| it.is_file() && (it.permissions().readonly() || is_denied()))
}

/// A file is written through a symbolic link and not over it, even if the link leads to nothing yet.
fn end_of_links(path: &Path) -> Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(&path).join(next);
    }
    bail!("its symbolic links go round, or are more than {MOST_LINKS}")
}

/// Removes the unfinished files of writers that were killed. A living writer holds a lock on its own.
pub(crate) fn sweep(folder: &Path) {
    let is_draft = |name: &str| name.starts_with(DRAFT[0]) && name.ends_with(DRAFT[1]);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(is_draft)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::open(entry.path())
        {
            let age = || file.metadata().ok()?.modified().ok()?.elapsed().ok();
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => {}
                Err(TryLockError::Error(_)) if age() < Some(LONGEST_DRAFT) => {}
                _ => drop(fs::remove_file(entry.path())),
            }
        }
    }
}

fn draft_beside(target: &Path, existing: Option<&fs::Metadata>) -> Result<NamedTempFile> {
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "there is no folder {}", folder.display());
    sweep(folder);
    let make = |path: &Path| {
        // Made as any new file is, since a temporary file's permissions are for its owner alone.
        let file = File::create_new(path)?;
        // Another writer's sweep may have come before the lock. This error has a new name tried.
        if file.lock().is_ok() && !path.exists() { Err(ErrorKind::AlreadyExists.into()) } else { Ok(file) }
    };
    let draft = tempfile::Builder::new().prefix(DRAFT[0]).suffix(DRAFT[1]).make_in(folder, make)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    Ok(draft)
}
