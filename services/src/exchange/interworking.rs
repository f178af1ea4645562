//! What a word becomes between two ports.

use ringback_protocols::interworking::words::{Detail, Word};
use ringback_protocols::interworking::{q699, qsig_gateway};
use ringback_runtime::machine::{Direction, Interworking};

use super::port::Side;
use super::{Exchange, PortId};

/// Each has the leg that faces user A on its left. Between other pairs of legs, words pass as they
/// are.
static TABLES: &[&Interworking<Word, Detail>] = &[
    &q699::ORIGINATING_COINCIDENT,
    &q699::ORIGINATING_T,
    &q699::DESTINATION_T,
    &qsig_gateway::INCOMING_GATEWAY,
    &qsig_gateway::OUTGOING_GATEWAY,
];

impl Exchange {
    /// The word that the other of the `ports` hears, and the details that go with it if not all do.
    pub(super) fn interwork(
        &mut self,
        ports: [PortId; 2],
        speaker: Side,
        said: Word,
    ) -> (Word, Option<&'static [Detail]>) {
        let legs = ports.map(|port| self.core.profile(port).leg);
        let direction = if speaker == Side::A { Direction::Forward } else { Direction::Backward };
        let table = TABLES.iter().find(|table| table.legs == legs);
        let Some((row, record)) = table.and_then(|table| table.select(direction, said)) else {
            return (said, None);
        };
        self.core.clock.observe(|| record);
        (row.heard, row.details)
    }
}
