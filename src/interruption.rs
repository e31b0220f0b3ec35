//! The ways of being told to stop that leave time to finish writing.

use std::io;

/// Ends at Ctrl-C, when asked to stop, or when the terminal closes. The signals are caught from this call on.
#[cfg(unix)]
pub(crate) fn interruption() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};

    let outlives_terminal = ignores_hangup();
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    let mut hangup = signal(SignalKind::hangup())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
            _ = hangup.recv(), if !outlives_terminal => {}
        }
    })
}

/// As under `nohup`. Only unsafe code can ask, but a child inherits the answer, and shows it by living or dying.
#[cfg(unix)]
fn ignores_hangup() -> bool {
    let mut child = std::process::Command::new("/bin/sh");
    child.args(["-c", "kill -s HUP $$"]).output().is_ok_and(|output| output.status.success())
}

/// Ends at Ctrl-C, or when the console closes or the computer shuts down. They are caught from this call on.
#[cfg(windows)]
pub(crate) fn interruption() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::windows::{ctrl_break, ctrl_c, ctrl_close, ctrl_shutdown};

    let (mut interrupt, mut pause, mut close, mut shutdown) =
        (ctrl_c()?, ctrl_break()?, ctrl_close()?, ctrl_shutdown()?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = pause.recv() => {}
            _ = close.recv() => {}
            _ = shutdown.recv() => {}
        }
    })
}
