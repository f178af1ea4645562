//! A saved state is refused, or else its node runs on without a panic or a hang.
//!
//! An input is an octet that selects the kind of node, a state, [`SEPARATOR`], and a script as for
//! [`services`](crate::services::services). The header and the checksum are added here, so every
//! mutation reaches the state itself.

use std::collections::{BTreeSet, HashSet};
use std::time::Duration;

use ringback_runtime::driver::saved::Format;
use ringback_services::{Filter, SaveError, iup};
use serde::ser::{Serialize, SerializeTuple, Serializer};

use crate::services::Nodes;

/// A length would not do, since a mutation may lengthen the state.
pub const SEPARATOR: &[u8] = b"\xfeRUN";

/// A timer may start itself again and again in a state that no run can reach. That is no hang.
const MOST_DEADLINES: usize = 200;
/// How much of its script a seed keeps.
const SEED_SCRIPT: usize = 400;
const CHECKSUM_LENGTH: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum NodeKind {
    Exchange,
    Terminal,
    Iup,
}

const NODE_KINDS: [NodeKind; 3] = [NodeKind::Exchange, NodeKind::Terminal, NodeKind::Iup];

impl NodeKind {
    /// The file that holds `state`, with the right length and checksum.
    fn file(self, state: &[u8]) -> Vec<u8> {
        let name = match self {
            Self::Exchange => "exchange",
            Self::Terminal => "terminal",
            Self::Iup => "iup",
        };
        let mut file = Vec::new();
        Format::new(name, 1).write(&Verbatim(state), &mut file).unwrap();
        file
    }

    /// What the node saves, without the header and the checksum.
    fn state(self, nodes: &Nodes) -> Vec<u8> {
        let mut file = Vec::new();
        let saved = match self {
            Self::Exchange => nodes.exchange.save(nodes.now, &mut file),
            Self::Terminal => nodes.terminal.save(nodes.now, &mut file),
            Self::Iup => nodes.iup.save(nodes.now, &mut file),
        };
        saved.unwrap();
        file[self.file(&[]).len() - CHECKSUM_LENGTH..file.len() - CHECKSUM_LENGTH].to_vec()
    }

    fn restore(self, nodes: &mut Nodes, away: Duration, file: &[u8]) -> Result<(), SaveError> {
        match self {
            Self::Exchange => nodes.exchange.restore(nodes.now, away, file),
            Self::Terminal => nodes.terminal.restore(nodes.now, away, file),
            Self::Iup => nodes.iup.restore(nodes.now, away, file),
        }
    }

    /// What the node holds, in words that are the same for states that are much alike.
    fn summary(self, nodes: &Nodes) -> String {
        match self {
            Self::Exchange => {
                let requests = nodes.exchange.requests(nodes.now, Filter::All);
                let legs =
                    requests.iter().flat_map(|request| [request.towards_a, request.towards_b]);
                let states: BTreeSet<_> =
                    legs.flatten().map(|leg| (leg.machine, leg.state)).collect();
                format!("{:?} {states:?}", nodes.exchange.usage())
            }
            Self::Terminal => format!("{:?}", nodes.terminal.usage()),
            Self::Iup => {
                let requests = nodes.iup.requests(nodes.now, iup::Filter::All);
                let states: BTreeSet<_> = requests.iter().map(|request| request.state).collect();
                format!("{:?} {states:?}", nodes.iup.usage())
            }
        }
    }
}

/// Octets that are serialized as they are, with no length before them.
struct Verbatim<'a>(&'a [u8]);

impl Serialize for Verbatim<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        self.0.iter().try_for_each(|octet| tuple.serialize_element(octet))?;
        tuple.end()
    }
}

/// Restores a state, and then gives its node a script and lets its timers run. A state that is
/// refused leaves the node as it was.
pub fn saved(input: &[u8]) -> bool {
    let Some((&selector, input)) = input.split_first() else { return false };
    let (selector, count) = (usize::from(selector), NODE_KINDS.len());
    let (kind, away) =
        (NODE_KINDS[selector % count], Duration::from_secs((selector / count) as u64));
    let end = input.windows(SEPARATOR.len()).position(|octets| octets == SEPARATOR);
    let (state, script) =
        end.map_or((input, &[][..]), |end| (&input[..end], &input[end + SEPARATOR.len()..]));

    let mut nodes = Nodes::new().unwrap();
    let before = kind.state(&nodes);
    if let Err(error) = kind.restore(&mut nodes, away, &kind.file(state)) {
        assert!(!matches!(error, SaveError::Damaged | SaveError::OtherKind), "{error}");
        assert_eq!(kind.state(&nodes), before);
        return false;
    }
    kind.summary(&nodes);
    nodes.run(script);
    kind.state(&nodes);
    nodes.wind_down(MOST_DEADLINES);
    true
}

/// One seed for each sort of state that the `scripts` pass through, with what follows in its script.
pub fn seeds(scripts: &BTreeSet<Vec<u8>>) -> BTreeSet<Vec<u8>> {
    let (mut seeds, mut seen) = (BTreeSet::new(), HashSet::new());
    for script in scripts {
        let (mut nodes, mut rest) = (Nodes::new().unwrap(), &script[..]);
        while let Some(outcome) = nodes.step(&mut rest) {
            for kind in NODE_KINDS {
                if outcome.is_ok() && seen.insert((kind, kind.summary(&nodes))) {
                    let script = &rest[..rest.len().min(SEED_SCRIPT)];
                    seeds.insert(
                        [&[kind as u8], &kind.state(&nodes)[..], SEPARATOR, script].concat(),
                    );
                }
            }
        }
    }
    seeds
}
