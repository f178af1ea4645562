//! The timer values of one node.

use std::time::Duration;

use ringback_protocols::{dss1, iup, qsig, ss7};
use ringback_runtime::timer::{Spec, Values};

/// A value for every timer, by the spec that declares it. Each refuses a value out of its range.
///
/// ```
/// use std::time::Duration;
/// use ringback_protocols::dss1::timers::Timer;
///
/// let mut timers = ringback_services::Timers::default();
/// assert!(timers.dss1.set(Timer::TCcbs4, Duration::from_secs(2)).is_ok());
/// assert!(timers.dss1.set(Timer::TCcbs4, Duration::from_secs(16)).is_err());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timers {
    /// Those of EN 300 359-1.
    pub dss1: dss1::timers::Timers,
    /// Those of EN 300 356-20.
    pub ss7: ss7::timers::Timers,
    /// Those of ETS 300 366.
    pub qsig: qsig::timers::Timers,
    /// Those of the IUP bearer call.
    pub iup: iup::timers::Timers,
    /// Those of Ring Back When Free.
    pub rbwf: iup::rbwf_timers::Timers,
}

impl Values for Timers {
    fn find(&self, spec: &Spec) -> Option<Duration> {
        (self.dss1.find(spec))
            .or_else(|| self.ss7.find(spec))
            .or_else(|| self.qsig.find(spec))
            .or_else(|| self.iup.find(spec))
            .or_else(|| self.rbwf.find(spec))
    }
}
