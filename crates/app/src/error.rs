use std::fmt::Display;

/// Why something was refused, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    cause: Cause,
    message: String,
    /// The line and column of a source or dump where reading stopped.
    place: (u32, u32),
}

/// What kind of refusal it is, for an exit status or an HTTP status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The file is wrong.
    Input,
    /// The source could be for several machines.
    Ambiguous,
    /// What was asked for makes no sense, whatever the file holds.
    Usage,
    /// There is no such machine or console.
    NotFound,
    /// A kiosk does not allow it.
    Forbidden,
    /// The file is past the limit.
    TooLarge,
    /// There is no room for another machine.
    Unavailable,
}

impl Error {
    /// A refusal of this kind.
    pub fn new(cause: Cause, message: impl Display) -> Self {
        Self { cause, message: message.to_string(), place: (0, 0) }
    }

    /// Its kind.
    pub fn cause(&self) -> Cause {
        self.cause
    }

    pub(crate) fn place(&self) -> (u32, u32) {
        self.place
    }

    pub(crate) fn input(message: impl Display) -> Self {
        Self::new(Cause::Input, message)
    }

    pub(crate) fn in_file(name: &str, message: impl Display) -> Self {
        Self::input(format_args!("{name}: {message}"))
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self::new(Cause::Usage, message)
    }
}

impl From<asm::Error> for Error {
    fn from(error: asm::Error) -> Self {
        // Only the doubt about the machine is of no line.
        let ambiguous = error.diagnostics().first().is_some_and(|diagnostic| diagnostic.line == 0);
        let place = error.diagnostics().first().map_or((0, 0), |diagnostic| (diagnostic.line, diagnostic.column));
        Self { place, ..Self::new(if ambiguous { Cause::Ambiguous } else { Cause::Input }, error) }
    }
}

impl From<import::Error> for Error {
    fn from(error: import::Error) -> Self {
        Self::new(if matches!(error, import::Error::Request(_)) { Cause::Usage } else { Cause::Input }, error)
    }
}
