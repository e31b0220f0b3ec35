//! Loads a file again whenever it is saved.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, SystemTime};

use anyhow::Result;
use app::{Handle, List};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::runner::{Command, Runner};
use crate::{files, load};

/// An editor saves in several steps, and is taken to be done when the file has been quiet for this long.
const QUIET: Duration = Duration::from_millis(60);
/// A watch ends unseen when a folder above the file is made anew or a link is moved, and some file systems have none. So
/// the file is also looked at this often.
const LOOK: Duration = Duration::from_millis(500);

/// Where a file really is, and what tells one version of it from the next.
type Stamp = (PathBuf, Option<SystemTime>, u64);

fn stamp(file: &Path) -> Option<Stamp> {
    let metadata = file.metadata().ok()?;
    Some((file.canonicalize().ok()?, metadata.modified().ok(), metadata.len()))
}

/// Follows the file until the program ends.
pub(super) fn follow(file: PathBuf, runner: Runner) {
    let (changed, changes) = mpsc::channel();
    let mut seen = stamp(&file);
    let mut watcher = watch(seen.as_ref(), changed.clone());
    std::thread::spawn(move || {
        loop {
            if changes.recv_timeout(LOOK).is_ok() || stamp(&file) != seen {
                while changes.recv_timeout(QUIET).is_ok() {}
                seen = stamp(&file);
                drop(std::mem::replace(&mut watcher, watch(seen.as_ref(), changed.clone())));
                reload(&file, &runner);
            }
        }
    });
}

fn watch(stamp: Option<&Stamp>, changed: Sender<()>) -> Option<RecommendedWatcher> {
    let (target, ..) = stamp?;
    let name = target.file_name().map(ToOwned::to_owned);
    let notice = move |event: notify::Result<Event>| {
        let concerns_us = |event: &Event| event.paths.iter().any(|path| path.file_name() == name.as_deref());
        if event.is_ok_and(|event| !matches!(event.kind, EventKind::Access(_)) && concerns_us(&event)) {
            let _ = changed.send(());
        }
    };
    let mut watcher = notify::recommended_watcher(notice).ok()?;
    // The folder, since many editors save by putting a new file in the old one's place.
    watcher.watch(target.parent()?, RecursiveMode::NonRecursive).ok().map(|()| watcher)
}

fn reload(file: &Path, runner: &Runner) {
    let name = file.display().to_string();
    let read = || -> Result<_> {
        let list = List::read(&name, &files::read(file)?, Some(runner.description().device))?;
        load::warn(&list.warnings);
        Ok(list.load(&name))
    };
    runner.send(Command::Reload(read().map_err(|error| format!("{error:#}"))));
}
