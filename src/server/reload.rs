//! Loads a file again whenever it is saved.

use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use anyhow::Result;
use app::{Handle, List};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::runner::{Command, Runner};
use crate::{files, load, tell};

/// An editor saves in several steps, and is taken to be done when the file has been quiet for this long.
const QUIET: Duration = Duration::from_millis(60);

/// Watches for as long as the result is kept. If it cannot, it says so, and the machine runs all the same.
pub(super) fn watch(file: &Path, runner: Runner) -> Option<RecommendedWatcher> {
    let warn = |cause: &anyhow::Error| tell(format_args!("warning: {} will not reload: {cause:#}", file.display()));
    start(file, runner).inspect_err(warn).ok()
}

fn start(file: &Path, runner: Runner) -> Result<RecommendedWatcher> {
    let target = file.canonicalize()?;
    let name = target.file_name().map(ToOwned::to_owned);
    let (changed, changes) = mpsc::channel();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        let concerns_us = |event: &Event| event.paths.iter().any(|path| path.file_name() == name.as_deref());
        if event.is_ok_and(|event| !matches!(event.kind, EventKind::Access(_)) && concerns_us(&event)) {
            let _ = changed.send(());
        }
    })?;
    // The folder, since many editors save by putting a new file in the old one's place.
    watcher.watch(target.parent().unwrap_or(&target), RecursiveMode::NonRecursive)?;
    let file = file.to_owned();
    std::thread::spawn(move || {
        while changes.recv().is_ok() {
            while changes.recv_timeout(QUIET).is_ok() {}
            reload(&file, &runner);
        }
    });
    Ok(watcher)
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
