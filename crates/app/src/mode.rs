//! The kiosk's rules. Which link methods a visitor may call is in each method's declaration.

use std::time::Duration;

use link::Role;

/// Who the machines are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// People at work, who have the debugger and files, and whose work is kept.
    Workbench,
    /// Visitors.
    Kiosk {
        /// A machine starts again when it has been used and then left alone for this long.
        idle: Duration,
    },
}

impl Mode {
    pub(crate) fn is_kiosk(self) -> bool {
        self.idle().is_some()
    }

    pub(crate) fn idle(self) -> Option<Duration> {
        if let Self::Kiosk { idle } = self { Some(idle) } else { None }
    }

    pub(crate) fn role_at(self, console: u8) -> Role {
        if self.is_kiosk() { Role::Visitor(console) } else { Role::Operator(console) }
    }

    pub(crate) fn opens_files(self) -> bool {
        !self.is_kiosk()
    }

    /// A kiosk's visitors leave nothing behind.
    pub(crate) fn keeps_work(self) -> bool {
        !self.is_kiosk()
    }
}
