//! What a word becomes between two ports.

use ringback_protocols::interworking::words::{Detail, Word};
use ringback_runtime::machine::Direction;

use super::port::Side;
use super::{Exchange, PortId};

impl Exchange {
    /// The word that the other of the `ports` hears, and the details that go with it if not all do.
    /// The port that faces user A comes first.
    pub(super) fn interwork(
        &mut self,
        ports: [PortId; 2],
        speaker: Side,
        said: Word,
    ) -> (Word, Option<&'static [Detail]>) {
        let [left, right] = ports.map(|port| self.core.profile(port).leg);
        let direction = if speaker == Side::A { Direction::Forward } else { Direction::Backward };
        let table = left.joined_to(right);
        let Some((row, record)) = table.and_then(|table| table.select(direction, said)) else {
            return (said, None);
        };
        self.core.clock.log_transition(|| record);
        (row.heard, row.details)
    }
}
