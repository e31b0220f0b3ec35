//! The operator's switches and the meters ("Controls and Indicators", Figures 21 and 22).
//!
//! Assumed: the CPU is in the Wait state whenever it has no transfer going with the 2840. So its cluster meter runs
//! only then, and it never keeps a unit from being disabled at other times.

use beam::Time;

use crate::{Ibm2250, timing};

/// A cabinet with its own switches and meters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// The 2840.
    Control,
    /// A 2250.
    Display(u8),
}

/// A switch on a [`Unit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Switch {
    /// POWER ON and POWER OFF. A 2250 then takes 25 seconds to warm up; the 2840 is reset.
    Power,
    /// ENABLE/DISABLE. Disabling waits until no command, chain or status is outstanding.
    Enable,
    /// The customer engineer's key, which chooses the meter.
    CeKey,
    /// The 2840's CHECK STOP switch at DEVICE STOP, which with the CE key allows Read Output Registers.
    DeviceStop,
}

/// A unit's switches and meters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Panel {
    /// Whether it has power.
    pub power: bool,
    /// Where the enable switch stands.
    pub enable_switch: bool,
    /// Whether it is logically enabled.
    pub enabled: bool,
    /// Whether the CE key is turned.
    pub ce_key: bool,
    /// The customer meter.
    pub customer_meter: Time,
    /// The customer engineer's meter.
    pub ce_meter: Time,
}

impl Default for Panel {
    fn default() -> Self {
        let (customer_meter, ce_meter) = (Time::ZERO, Time::ZERO);
        Self { power: true, enable_switch: true, enabled: true, ce_key: false, customer_meter, ce_meter }
    }
}

impl Panel {
    /// The READY lamp.
    pub const fn is_ready(&self) -> bool {
        self.power && self.enabled
    }

    fn record(&mut self, time: Time) {
        if self.is_ready() {
            *if self.ce_key { &mut self.ce_meter } else { &mut self.customer_meter } += time;
        }
    }

    fn follow_switch(&mut self, may_disable: bool) {
        self.enabled = self.enable_switch || (self.enabled && !may_disable);
    }
}

impl Ibm2250 {
    /// A unit's switches and meters.
    pub fn panel(&self, unit: Unit) -> Option<Panel> {
        match unit {
            Unit::Control => Some(self.panel),
            Unit::Display(console) => self.displays.get(usize::from(console)).map(|display| display.panel),
        }
    }

    /// Whether the 2840's CHECK STOP switch is at DEVICE STOP.
    pub fn is_at_device_stop(&self) -> bool {
        self.device_stop
    }

    /// Works a switch.
    pub fn set_switch(&mut self, unit: Unit, switch: Switch, on: bool) {
        self.advance_meters();
        let panel = match unit {
            Unit::Control => &mut self.panel,
            Unit::Display(console) if usize::from(console) < self.displays.len() => {
                &mut self.displays[usize::from(console)].panel
            }
            Unit::Display(_) => return,
        };
        match switch {
            Switch::Enable => panel.enable_switch = on,
            Switch::CeKey => panel.ce_key = on,
            Switch::DeviceStop if unit == Unit::Control => self.device_stop = on,
            Switch::Power if panel.power != on => {
                panel.power = on;
                self.power_changed(unit);
            }
            Switch::Power | Switch::DeviceStop => {}
        }
        self.follow_switches(false);
        self.poll_soon();
    }

    fn power_changed(&mut self, unit: Unit) {
        let Unit::Display(console) = unit else { return self.reset() };
        self.disconnect(console);
        self.put_out_indicators(console.into());
        let display = &mut self.displays[usize::from(console)];
        display.stacked = self.interface.withdraw(console).or(display.stacked);
        display.keys.reset();
        display.warm_at = self.now + timing::WARM_UP;
        display.panel.follow_switch(true);
    }

    /// Whether a 2250 is attached, and both it and the 2840 are ready.
    pub fn is_operational(&self, console: u8) -> bool {
        self.panel.is_ready() && self.panel(Unit::Display(console)).is_some_and(|panel| panel.is_ready())
    }

    /// Enables and disables the units, and suspends the displays that cannot operate. A reset overrides the interlocks.
    ///
    /// Assumed: the 2840 keeps a suspended display's registers, so that its picture comes back with it. The manual says
    /// only that a disabled unit does not operate, and that disabling ends JUMP's search.
    pub(crate) fn follow_switches(&mut self, reset: bool) {
        self.advance_meters();
        let outstanding = self.displays.iter().any(|display| {
            self.is_operational(display.console) && (display.transfer.is_some() || display.stacked.is_some())
        });
        let busy = self.interface.free_at.max(self.chain_ends()) > self.now;
        let may_disable = reset || !(outstanding || busy || self.interface.pending.is_some());
        self.panel.follow_switch(may_disable);
        for display in &mut self.displays {
            display.panel.follow_switch(may_disable);
            if !(self.panel.is_ready() && display.panel.is_ready()) {
                display.due = Time::NEVER;
                display.break_cycle(self.now);
                display.end_search();
            } else if display.due == Time::NEVER {
                display.due = self.now;
                self.interface.poll_at = self.interface.free_at.max(self.now);
            }
        }
    }

    /// Brings the meters up to now. Call it before changing anything that they depend on.
    pub(crate) fn advance_meters(&mut self) {
        let since = std::mem::replace(&mut self.metered, self.now);
        let running = self.displays.iter().any(|display| display.running && display.panel.is_ready());
        let time = if running { self.now } else { self.now.min(self.interface.free_at) } - since;
        self.panel.record(time);
        if self.panel.is_ready() && !self.panel.ce_key {
            self.displays.iter_mut().for_each(|display| display.panel.record(time));
        }
    }
}
