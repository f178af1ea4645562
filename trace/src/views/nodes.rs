//! Who sent a message, and to whom.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::json::Layers;
use crate::{Record, Sender};

const BROADCAST: u8 = 127;
const MAX_NAMES: usize = 256;
const MAX_NAME_LENGTH: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    Network,
    Terminal(u8),
    PointCode(u64),
}

/// The names that the comments on a capture's interfaces give to nodes, as the simulator writes them:
/// `node network OLE`, `node tei 64 A` and `node pc 2 OLE`.
#[derive(Clone, Debug, Default)]
pub(crate) struct NodeNames(BTreeMap<(u32, Node), String>);

impl NodeNames {
    pub(crate) fn learn(
        names: &mut Option<Arc<Self>>,
        interface: u32,
        comment: &[u8],
    ) -> Option<()> {
        let words: Vec<_> = str::from_utf8(comment).ok()?.splitn(5, ' ').collect();
        let (node, name) = match words[..] {
            ["node", "network", name] => (Node::Network, name),
            ["node", "tei", tei, name] => (Node::Terminal(tei.parse().ok()?), name),
            ["node", "pc", code, name] => (Node::PointCode(code.parse().ok()?), name),
            _ => return None,
        };
        let names = &mut Arc::make_mut(names.get_or_insert_default()).0;
        (names.len() < MAX_NAMES && name.len() <= MAX_NAME_LENGTH)
            .then(|| _ = names.insert((interface, node), name.to_owned()))
    }
}

/// The sender, and the receivers. Only a broadcast has several.
pub(super) fn ends(record: &Record, layers: &Layers) -> (String, Vec<String>) {
    let place = &record.place;
    let [from, to] = match (layers.point_codes(), place.addresses, place.side.zip(place.tei)) {
        (Some(codes), ..) => codes.map(Node::PointCode),
        (None, Some([from, to]), _) if from.ip() == to.ip() => {
            return (from.to_string(), vec![to.to_string()]);
        }
        (None, Some([from, to]), _) => return (from.ip().to_string(), vec![to.ip().to_string()]),
        (None, None, Some((Sender::Network, tei))) => [Node::Network, Node::Terminal(tei)],
        (None, None, Some((Sender::User, tei))) => [Node::Terminal(tei), Node::Network],
        (None, None, None) => {
            let [from, to] = match layers.call_reference() {
                Some((_, false)) => ["caller", "called"],
                Some((_, true)) => ["called", "caller"],
                None => ["sender", "receiver"],
            };
            return (from.to_owned(), vec![to.to_owned()]);
        }
    };
    let interface = place.interface.unwrap_or(0);
    let name = |node| {
        let given =
            record.names.as_ref().and_then(|names| names.0.get(&(interface, node)).cloned());
        let suffix = || place.interface.map(|number| format!("/{number}")).unwrap_or_default();
        given.unwrap_or_else(|| match node {
            Node::Network => format!("network{}", suffix()),
            Node::Terminal(BROADCAST) => format!("all{}", suffix()),
            Node::Terminal(tei) => format!("TEI {tei}{}", suffix()),
            Node::PointCode(code) => format!("PC {code}"),
        })
    };
    let terminals = (interface, Node::Terminal(0))..(interface, Node::Terminal(BROADCAST));
    let named = record
        .names
        .iter()
        .filter(|_| to == Node::Terminal(BROADCAST))
        .flat_map(|names| names.0.range(terminals.clone()));
    let receivers: Vec<_> = named.map(|(_, name)| name.clone()).collect();
    (name(from), if receivers.is_empty() { vec![name(to)] } else { receivers })
}
