//! Connectionless SCCP under the dialogues: addresses, segments and returned messages.

use std::collections::HashMap;

use ringback_protocols::dss1::q931::TypeOfNumber;
use ringback_protocols::ss7::sccp::{
    self, Address, FullTitle, GlobalTitle, Message, Parameter, ProtocolClass, Segmentation,
};
use ringback_protocols::ss7::transport::{
    Reassembly, ReassemblyAction as Action, ReassemblyEvent as Event, ReassemblyGuard as Guard,
};
use ringback_runtime::Decode;
use ringback_runtime::layout::{Carried, Digits, List};
use ringback_runtime::machine::Trigger;

use super::Ss7;
use crate::engine::{Clock, Effect, Expiry, Instance, Procedure};
use crate::exchange::Core;
use crate::{Capacity, Error, Number, PortId, encoded};

/// In sequence, and returned if it cannot be delivered (EN 300 356-20 7.4.3).
const CLASS: ProtocolClass = ProtocolClass { return_on_error: true, class: 1 };
/// The most that the hop counter may start at (Q.713 3.18).
const HOPS: u8 = 15;

/// An encoded SCCP address.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Peer(Box<[u8]>);

impl Peer {
    /// The address of EN 300 356-20 7.4.1 for the exchange that serves `number`.
    pub(super) fn serving(number: &Number) -> Self {
        Self::new(&Address {
            national_use: false,
            route_on_subsystem: false,
            point_code: None,
            subsystem: Some(sccp::Subsystem::IsdnSupplementaryServices),
            global_title: GlobalTitle::Full(FullTitle {
                translation_type: sccp::TranslationType::IsdnSupplementaryServices,
                numbering_plan: sccp::NumberingPlan::E164,
                nature_of_address: match number.kind {
                    TypeOfNumber::International => sccp::NatureOfAddress::International,
                    TypeOfNumber::National => sccp::NatureOfAddress::National,
                    TypeOfNumber::Subscriber => sccp::NatureOfAddress::Subscriber,
                    _ => sccp::NatureOfAddress::Unknown,
                },
                digits: Digits::new(number.digits()),
            }),
        })
    }

    fn new(address: &Address) -> Self {
        Self(encoded(address).unwrap_or_default().into())
    }
}

/// What SCCP hands up.
pub(super) enum Delivery {
    Data {
        from: Peer,
        data: Vec<u8>,
    },
    /// One of our own messages, which could not be delivered.
    Returned(Vec<u8>),
    /// Likewise, a segment with this local reference.
    ReturnedSegment(u32),
}

/// The messages that carry `data`. Segments are told apart by the low 24 bits of `reference`.
pub(super) fn messages(
    config: &Ss7,
    to: &Peer,
    reference: u32,
    data: &[u8],
) -> Option<Vec<Vec<u8>>> {
    let own = Peer::serving(&config.title);
    let called_party_address = Address::decode(&to.0).ok()?;
    let calling_party_address = Address::decode(&own.0).ok()?;
    let segments = data.chunks(config.segment_size.into());
    let count = u8::try_from(segments.len()).ok()?;
    if count == 1 {
        let whole = sccp::Udt {
            protocol_class: CLASS,
            called_party_address,
            calling_party_address,
            data: Carried::from_octets(data),
        };
        return Some(vec![encoded(&Message::Udt(whole))?]);
    }
    let [_, local_reference @ ..] = reference.to_be_bytes();
    let segment = |(data, remaining)| {
        let first = remaining == count - 1;
        let segmentation = Segmentation { first, in_sequence: true, remaining, local_reference };
        encoded(&Message::Xudt(sccp::Xudt {
            protocol_class: ProtocolClass { return_on_error: first, ..CLASS },
            hop_counter: HOPS,
            called_party_address,
            calling_party_address,
            data: Carried::opaque(data),
            parameters: List::new(&[Parameter::Segmentation(segmentation)]),
        }))
    };
    segments.zip((0..count).rev()).map(segment).collect()
}

/// The messages of which some segments have come.
#[derive(Default)]
pub(super) struct Reassembler {
    numbers: HashMap<Sequence, u64>,
    unfinished: HashMap<u64, Unfinished>,
    started: u64,
}

/// A sender and its local reference.
type Sequence = (Peer, [u8; 3]);

struct Unfinished {
    machine: Instance<Reassembly>,
    sequence: Sequence,
    remaining: u8,
    data: Vec<u8>,
}

impl Reassembler {
    pub(super) fn len(&self) -> usize {
        self.unfinished.len()
    }

    pub(super) fn receive(
        &mut self,
        (port, config): (PortId, &Ss7),
        core: &mut Core,
        octets: &[u8],
    ) -> Result<Option<Delivery>, Error> {
        let segmentation = |it: List<Parameter>| it.find(Parameter::as_segmentation);
        let (from, data, segmentation) = match Message::decode(octets)? {
            Message::Udt(it) => (it.calling_party_address, it.data, None),
            Message::Xudt(it) => (it.calling_party_address, it.data, segmentation(it.parameters)),
            Message::Udts(it) => {
                return Ok(Some(Delivery::Returned(it.data.octets().unwrap_or_default().to_vec())));
            }
            Message::Xudts(it) => {
                return Ok(Some(match segmentation(it.parameters).map(|it| it.local_reference) {
                    Some([a, b, c]) => Delivery::ReturnedSegment(u32::from_be_bytes([0, a, b, c])),
                    None => Delivery::Returned(it.data.octets().unwrap_or_default().to_vec()),
                }));
            }
            _ => return Err(Error::UnexpectedMessage),
        };
        let (from, data) = (Peer::new(&from), data.octets().unwrap_or_default());
        let Some(segmentation) = segmentation else {
            return Ok(Some(Delivery::Data { from, data: data.to_vec() }));
        };
        let is_overloaded = self.len() >= config.max_reassemblies;
        let sequence = (from.clone(), segmentation.local_reference);
        let number = *self.numbers.entry(sequence.clone()).or_insert_with(|| {
            self.started += 1;
            let machine = Instance::new(port.owner(self.started));
            self.unfinished.insert(
                self.started,
                Unfinished { machine, sequence, remaining: 0, data: Vec::new() },
            );
            self.started
        });
        let event = if segmentation.first { Event::FirstSegment } else { Event::NextSegment };
        let segment = Segment { remaining: segmentation.remaining, data, is_overloaded };
        let whole = self.run(core, number, Trigger::Event(event), segment);
        Ok(whole.map(|data| Delivery::Data { from, data }))
    }

    pub(super) fn expire(&mut self, core: &mut Core, expiry: Expiry) {
        if let Some(trigger) = expiry.of() {
            self.run(core, expiry.owner.key, trigger, Segment::default());
        }
    }

    pub(super) fn link_lost(&mut self, core: &mut Core) {
        let numbers: Vec<_> = self.unfinished.keys().copied().collect();
        for number in numbers {
            self.run(core, number, Trigger::Event(Event::LinkLost), Segment::default());
        }
    }

    fn run(
        &mut self,
        core: &mut Core,
        number: u64,
        trigger: Trigger<Reassembly>,
        segment: Segment,
    ) -> Option<Vec<u8>> {
        let unfinished = self.unfinished.get_mut(&number)?;
        let mut procedure = Collecting { core, unfinished, segment, whole: None };
        let machine = procedure.unfinished.machine.run(trigger, &mut procedure);
        let Collecting { unfinished, whole, .. } = procedure;
        unfinished.machine = machine;
        if machine.is_idle() {
            self.numbers.remove(&unfinished.sequence);
            self.unfinished.remove(&number);
        }
        whole
    }
}

#[derive(Default)]
struct Segment<'a> {
    remaining: u8,
    data: &'a [u8],
    is_overloaded: bool,
}

struct Collecting<'p> {
    core: &'p mut Core,
    unfinished: &'p mut Unfinished,
    segment: Segment<'p>,
    whole: Option<Vec<u8>>,
}

impl Procedure for Collecting<'_> {
    type Machine = Reassembly;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }

    fn holds(&self, guard: Guard) -> bool {
        match guard {
            Guard::Last => self.segment.remaining == 0,
            Guard::InSequence => self.segment.remaining + 1 == self.unfinished.remaining,
            Guard::Overloaded => self.segment.is_overloaded,
        }
    }

    fn apply(&mut self, Effect::Do(action): Effect<Reassembly>) {
        match action {
            Action::Keep => {
                self.unfinished.remaining = self.segment.remaining;
                self.unfinished.data.extend(self.segment.data);
            }
            Action::ReportOverload => self.core.report_overload(Capacity::Reassemblies),
            Action::Deliver => self.whole = Some(std::mem::take(&mut self.unfinished.data)),
        }
    }
}
