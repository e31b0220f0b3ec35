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
    /// One visitor, whose machine ends with their page: a demonstration, or a tube in someone's article.
    Private,
}

impl Mode {
    pub(crate) fn is_for_visitors(self) -> bool {
        self != Self::Workbench
    }

    pub(crate) fn idle(self) -> Option<Duration> {
        if let Self::Kiosk { idle } = self { Some(idle) } else { None }
    }

    /// What to try, with the sentence about what only a workbench has.
    pub(crate) fn hint(self, hint: &str, workbench_hint: Option<&str>) -> String {
        match workbench_hint.filter(|_| !self.is_for_visitors()) {
            Some(more) => format!("{hint} {more}").trim_start().to_owned(),
            None => hint.to_owned(),
        }
    }

    pub(crate) fn role_at(self, console: u8) -> Role {
        if self.is_for_visitors() { Role::Visitor(console) } else { Role::Operator(console) }
    }

    pub(crate) fn opens_files(self) -> bool {
        !self.is_for_visitors()
    }

    /// A kiosk's visitors leave nothing behind.
    pub(crate) fn keeps_work(self) -> bool {
        !self.is_for_visitors()
    }
}
