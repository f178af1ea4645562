//! A node's `timers` table.

use ringback_runtime::timer::{Settings, Timer};
use ringback_services::Timers;

use crate::error::Fault;
use crate::scenario::table::Table;

/// `timers.dss1.T-CCBS2 = "15min"`
pub(super) fn read(node: &mut Table) -> Result<Timers, Fault> {
    let mut timers = Timers::default();
    let mut table: Table = node.take("timers")?.unwrap_or_default();
    set(&mut timers.dss1, table.take("dss1")?)?;
    set(&mut timers.ss7, table.take("ss7")?)?;
    set(&mut timers.qsig, table.take("qsig")?)?;
    set(&mut timers.iup, table.take("iup")?)?;
    set(&mut timers.rbwf, table.take("rbwf")?)?;
    table.finish().map(|()| timers)
}

fn set<T: Timer, const N: usize>(
    settings: &mut Settings<T, N>,
    table: Option<Table>,
) -> Result<(), Fault> {
    let entries = table.unwrap_or_default().into_entries()?;
    let mut changes = Vec::new();
    for (name, value) in &entries {
        let unknown = || Fault::unknown(&name.span, "timer", &name.text, T::NAMES.iter().copied());
        changes.push((T::named(&name.text).ok_or_else(unknown)?, *value));
    }
    settings.set_all(changes).map_err(|error| {
        let culprit = entries.iter().find(|it| it.0.text == error.timer().name);
        Fault::new(&culprit.unwrap_or(&entries[0]).0.span, error)
    })
}
