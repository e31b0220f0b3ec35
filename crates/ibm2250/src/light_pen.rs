//! The light pen's logic ("Light Pen Mode Orders").

use beam::Pen;

/// The radius of the pen's field of view, in raster units.
///
/// Assumed: the manual gives none. IBM's tracking programs lose a pen of 4 and lag behind one of 10.
pub const PEN_RADIUS: f32 = 6.0;

/// Which light makes a detect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PenMode {
    /// The first that is seen after the switch closes and a GSRT passes.
    #[default]
    Switch,
    /// Any that is seen.
    NoSwitch,
    /// None.
    Disabled,
}

/// How far one closure of the tip switch has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Closure {
    #[default]
    Unsynchronised,
    /// A GSRT has passed, so a normal detect can occur.
    Armed,
    /// Its one detect has occurred.
    Spent,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LightPen {
    pub(crate) hand: Pen,
    pub(crate) mode: PenMode,
    pub(crate) deferring: bool,
    /// A deferred detect is remembered. Only GTDD, GTND and GPDI forget it.
    pub(crate) pending: bool,
    closure: Closure,
    /// The "light-pen detect occurrence condition" of no-switch mode.
    occurred: bool,
    /// GTND has made its one transfer of this cycle in switch mode.
    transferred: bool,
}

impl LightPen {
    pub(crate) fn hold(&mut self, pen: Pen) {
        self.hand = pen;
        if !pen.switch {
            self.closure = Closure::Unsynchronised;
        }
    }

    pub(crate) fn reset(&mut self) {
        *self = Self { hand: self.hand, ..Self::default() };
    }

    /// Whether light in the field of view would be a detect.
    #[inline]
    pub(crate) fn is_enabled(&self) -> bool {
        match self.mode {
            PenMode::Switch => self.closure == Closure::Armed,
            PenMode::NoSwitch => true,
            PenMode::Disabled => false,
        }
    }

    /// Records a detect, and tells whether it interrupts now.
    pub(crate) fn detect(&mut self) -> bool {
        match self.mode {
            PenMode::Switch => self.closure = Closure::Spent,
            _ => self.occurred |= !self.deferring,
        }
        self.pending |= self.deferring;
        !self.deferring
    }

    /// GSRT.
    pub(crate) fn start_cycle(&mut self) {
        if self.hand.switch && self.closure == Closure::Unsynchronised {
            self.closure = Closure::Armed;
        }
        self.mode = PenMode::Switch;
        (self.deferring, self.occurred, self.transferred) = (false, false, false);
    }

    /// GENSD.
    pub(crate) fn enable_no_switch(&mut self) {
        self.mode = PenMode::NoSwitch;
        self.occurred = false;
    }

    /// GDRD, which is not executed while the pen is disabled.
    pub(crate) fn defer(&mut self) {
        if self.mode != PenMode::Disabled {
            self.deferring = true;
            self.occurred = false;
        }
    }

    /// GPDI: whether it interrupts.
    pub(crate) fn permit(&mut self) -> bool {
        self.deferring = false;
        self.take_pending()
    }

    /// GTDD: whether it transfers.
    pub(crate) fn take_pending(&mut self) -> bool {
        std::mem::take(&mut self.pending)
    }

    /// GTND: whether it transfers.
    ///
    /// Assumed: no-switch mode has no limit on transfers. The text allows one to each "section", but the manual's own
    /// Table 12 takes two after a single GENSD.
    pub(crate) fn no_detect(&mut self) -> bool {
        if self.take_pending() {
            return false;
        }
        match self.mode {
            PenMode::Switch => self.closure == Closure::Armed && !std::mem::replace(&mut self.transferred, true),
            PenMode::NoSwitch => self.deferring || !self.occurred,
            PenMode::Disabled => false,
        }
    }
}
