//! Saving an exchange's state, and restoring it after a restart.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use ringback_protocols::dss1::network_a::{NetworkA, Retention};
use ringback_protocols::dss1::network_b::NetworkB;
use ringback_protocols::dss1::private_network::{Requesting, Serving};
use ringback_protocols::dss1::transport::Connection;
use ringback_protocols::qsig::originating::OriginatingPinx;
use ringback_protocols::qsig::terminating::TerminatingPinx;
use ringback_protocols::qsig::transport::SignallingConnection;
use ringback_protocols::ss7::procedures::{DestinationExchange, OriginatingExchange};
use ringback_protocols::ss7::transport::Reassembly;
use ringback_runtime::driver::MachineId;
use ringback_runtime::driver::saved::{Format, Timers};
use serde_bytes::ByteBuf;

use super::port::Call;
use super::requests::Requests;
use super::{Core, Exchange};
use crate::SaveError;
use crate::counting::{Reading, Stopwatch};
use crate::saved::{ensure, sorted};

const FORMAT: Format = Format::new("exchange", 1);

/// The machines of an exchange that have timers.
const MACHINES: &[&MachineId] = &[
    MachineId::of::<Retention>(),
    MachineId::of::<NetworkA>(),
    MachineId::of::<NetworkB>(),
    MachineId::of::<Requesting>(),
    MachineId::of::<Serving>(),
    MachineId::of::<Connection>(),
    MachineId::of::<OriginatingPinx>(),
    MachineId::of::<TerminatingPinx>(),
    MachineId::of::<SignallingConnection>(),
    MachineId::of::<OriginatingExchange>(),
    MachineId::of::<DestinationExchange>(),
    MachineId::of::<Reassembly>(),
];

/// Each port is stored with the name of its leg.
type State = (Vec<(String, ByteBuf)>, Vec<Call>, Requests, Reading, Timers);

impl Exchange {
    /// Writes all its requests, offers, dialogues, calls and timers, but not its settings and routes.
    /// The file holds restricted numbers.
    ///
    /// Drain the messages, the notices and the path orders first.
    pub fn save(&self, now: Instant, to: impl Write) -> Result<(), SaveError> {
        let Core { clock, requests, transmits, notices, path_orders, .. } = &self.core;
        if !(transmits.is_empty() && notices.is_empty() && path_orders.is_empty()) {
            return Err(SaveError::Undrained);
        }
        let ports = (self.ports.iter())
            .map(|port| Ok((port.profile().leg.name, ByteBuf::from(port.save()?))))
            .collect::<Result<Vec<_>, SaveError>>()?;
        let reading = requests.stopwatch.read(now);
        let calls: Vec<_> =
            sorted::entries(&self.calls).into_iter().map(|(_, call)| call).collect();
        FORMAT.write(&(ports, calls, requests, reading, clock.save(now)), to)
    }

    /// Takes up what was [saved](Self::save). Each timer goes on with the time that it had left,
    /// less the time `away`. On an error, nothing changes.
    ///
    /// First add ports of the same kinds, in the same order. Their settings may differ, and more
    /// ports may follow them. The calls that the host has lost, it must report as
    /// [ended](Self::call_ended).
    pub fn restore(
        &mut self,
        now: Instant,
        away: Duration,
        from: impl Read,
    ) -> Result<(), SaveError> {
        let (saved, calls, mut requests, reading, timers): State = FORMAT.read(from)?;
        let mut ports = Vec::with_capacity(self.ports.len());
        for (index, (leg, state)) in saved.iter().enumerate() {
            let port = self.ports.get(index).filter(|port| port.profile().leg.name == leg);
            ports.push(port.ok_or(SaveError::OtherPorts { index })?.restored(state, &requests)?);
        }
        requests.reopen(&ports)?;
        for call in &calls {
            let mut own_ports = call.to.iter().chain([&call.from]);
            ensure(own_ports.all(|port| port.index() < ports.len()))?;
        }
        if !self.usage().is_empty() || !self.calls.is_empty() {
            return Err(SaveError::InUse);
        }
        self.core.clock.restore(timers, now, away, MACHINES)?;
        self.ports.splice(..ports.len(), ports);
        self.calls = calls.into_iter().map(|call| (call.id, call)).collect();
        self.core.requests = requests;
        self.core.requests.stopwatch = Stopwatch::restored(reading, now, away);
        Ok(())
    }
}
