//! Connectionless SCCP under the dialogues: addresses, segments and returned messages.

use std::collections::HashMap;
use std::time::Instant;

use ringback_protocols::ss7::sccp::{Address, Ludt, Ludts, Message, Parameter, Xudt, Xudts};
use ringback_protocols::ss7::sccp_return::{self, Returned};
use ringback_protocols::ss7::ss7_signals::{Addresses, Segments, Unitdata, nature_of_title};
use ringback_protocols::ss7::transport::{Reassembly, ReassemblyEvent, ReassemblyHandler};
use ringback_runtime::driver::{Context, Instance};
use ringback_runtime::layout::{Carried, Digits, List};
use ringback_runtime::machine::{Input, Trigger};
use ringback_runtime::signal::Received;
use ringback_runtime::{Decode, Encode};
use serde::{Deserialize, Serialize};

use super::Ss7;
use crate::counting::Serials;
use crate::exchange::Core;
use crate::{Capacity, Clock, Error, Number, PortId, encoded};

/// An encoded SCCP address.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Peer(#[serde(with = "serde_bytes")] Box<[u8]>);

impl Peer {
    /// The exchange that serves `number`.
    pub(super) fn serving(number: &Number) -> Self {
        Self::new(&address(number))
    }

    fn new(address: &Address) -> Self {
        Self(encoded(address).unwrap_or_default().into())
    }
}

fn address(number: &Number) -> Address<'_> {
    Addresses::serving(nature_of_title(number.kind), Digits::new(number.digits()))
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
    ReturnedSegment([u8; 3]),
}

/// The messages that carry `data`. Its segments are told from others by `reference`.
pub(super) fn messages(
    config: &Ss7,
    to: &Peer,
    reference: [u8; 3],
    data: &[u8],
) -> Result<Vec<Vec<u8>>, ringback_runtime::Error> {
    let (to, from) = (Address::decode(&to.0)?, address(&config.title));
    let write = |message: Message| {
        let mut octets = vec![0; message.encoded_len()];
        message.encode(&mut octets)?;
        Ok(octets)
    };
    let segments = data.chunks(config.segment_size.into());
    // The encoder refuses a count that is too great for its field.
    let count = u8::try_from(segments.len()).unwrap_or(u8::MAX);
    if count == 1 {
        return Ok(vec![write(Unitdata::whole(to, from, Carried::from_octets(data)))?]);
    }
    let segment = |(data, remaining)| {
        let data = Carried::opaque(data);
        if remaining == count - 1 {
            let first = [Parameter::Segmentation(Segments::first_segment(remaining, reference))];
            write(Unitdata::first_part(to, from, data, List::new(&first)))
        } else {
            let next = [Parameter::Segmentation(Segments::next_segment(remaining, reference))];
            write(Unitdata::later_part(to, from, data, List::new(&next)))
        }
    };
    segments.zip((0..count).rev()).map(segment).collect()
}

/// What takes back unitdata with an address that cannot be read, if its sender has asked for that.
fn returned(octets: &[u8]) -> Option<Vec<u8>> {
    use sccp_return::Message::{Ludt, Udt, Xudt};

    let (class, returned) = match Decode::decode(octets).ok()? {
        Udt(sent) => {
            let (to, from) = (sent.calling_party_address, sent.called_party_address);
            (sent.protocol_class, Returned::unitdata(to, from, sent.data))
        }
        Xudt(sent) => {
            let (to, from) = (sent.calling_party_address, sent.called_party_address);
            (sent.protocol_class, Returned::extended(to, from, sent.data, sent.parameters))
        }
        Ludt(sent) => {
            let (to, from) = (sent.calling_party_address, sent.called_party_address);
            (sent.protocol_class, Returned::long(to, from, sent.data, sent.parameters))
        }
        _ => return None,
    };
    encoded(&returned).filter(|_| class.return_on_error)
}

/// The messages of which some segments have come.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Reassembler {
    numbers: HashMap<Sequence, u64>,
    unfinished: HashMap<u64, Unfinished>,
    started: Serials,
}

/// A sender and its local reference.
type Sequence = (Peer, [u8; 3]);

#[derive(Serialize, Deserialize)]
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
        let message = Message::decode(octets).inspect_err(|_| {
            if let Some(returned) = returned(octets) {
                core.transmit(port.into(), returned);
            }
        })?;
        let segmentation =
            |parameters: List<Parameter>| parameters.find(Parameter::as_segmentation);
        let (from, data, segmentation) = match message {
            Message::Udt(body) => (body.calling_party_address, body.data, None),
            Message::Xudt(Xudt { calling_party_address, data, parameters, .. })
            | Message::Ludt(Ludt { calling_party_address, data, parameters, .. }) => {
                (calling_party_address, data, segmentation(parameters))
            }
            Message::Udts(body) => {
                return Ok(Some(Delivery::Returned(
                    body.data.octets().unwrap_or_default().to_vec(),
                )));
            }
            Message::Xudts(Xudts { data, parameters, .. })
            | Message::Ludts(Ludts { data, parameters, .. }) => {
                return Ok(Some(match segmentation(parameters).map(|part| part.local_reference) {
                    Some(reference) => Delivery::ReturnedSegment(reference),
                    None => Delivery::Returned(data.octets().unwrap_or_default().to_vec()),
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
            let number = self.started.next();
            let machine = Instance::new(port.owner(number));
            self.unfinished
                .insert(number, Unfinished { machine, sequence, remaining: 0, data: Vec::new() });
            number
        });
        let input = Input::signal(Received::content(&segmentation));
        let segment = Segment { data, is_overloaded };
        let whole = input.and_then(|input| self.run(core, number, input, segment));
        Ok(whole.map(|data| Delivery::Data { from, data }))
    }

    pub(super) fn expire(&mut self, core: &mut Core, number: u64, timer: Trigger<Reassembly>) {
        self.run(core, number, timer.into(), Segment::default());
    }

    pub(super) fn link_lost(&mut self, core: &mut Core) {
        let numbers: Vec<_> = self.unfinished.keys().copied().collect();
        for number in numbers {
            self.run(core, number, Input::event(ReassemblyEvent::LinkLost), Segment::default());
        }
    }

    /// Gives the message, once it is whole.
    fn run(
        &mut self,
        core: &mut Core,
        number: u64,
        input: Input<Reassembly>,
        segment: Segment,
    ) -> Option<Vec<u8>> {
        let unfinished = self.unfinished.get_mut(&number)?;
        let mut transition = Transition { core, unfinished, segment, whole: None };
        let machine = transition.unfinished.machine.run(input, &mut transition);
        let Transition { unfinished, whole, .. } = transition;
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
    data: &'a [u8],
    is_overloaded: bool,
}

struct Transition<'t> {
    core: &'t mut Core,
    unfinished: &'t mut Unfinished,
    segment: Segment<'t>,
    whole: Option<Vec<u8>>,
}

impl Context<Reassembly> for Transition<'_> {
    type Time = Instant;

    fn clock(&mut self) -> &mut Clock {
        &mut self.core.clock
    }
}

impl ReassemblyHandler for Transition<'_> {
    fn last(&self, remaining: u8) -> bool {
        remaining == 0
    }

    fn in_sequence(&self, remaining: u8) -> bool {
        remaining + 1 == self.unfinished.remaining
    }

    fn overloaded(&self) -> bool {
        self.segment.is_overloaded
    }

    fn keep(&mut self, remaining: u8) {
        self.unfinished.remaining = remaining;
        self.unfinished.data.extend(self.segment.data);
    }

    fn deliver(&mut self) {
        self.whole = Some(std::mem::take(&mut self.unfinished.data));
    }

    fn report_overload(&mut self) {
        self.core.report_overload(Capacity::Reassemblies);
    }
}
