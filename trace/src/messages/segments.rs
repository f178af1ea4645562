//! Finding the segment in a message, and putting segments together in bounded memory.

use std::hash::Hash;

use ringback_protocols::capture::q931_segments;
use ringback_protocols::dss1::q931;
use ringback_protocols::iup::messages as iup;
use ringback_protocols::ss7::{m3ua, mtp3, sccp, sua};
use ringback_runtime::layout::{self, Carried};
use ringback_runtime::{Decode, Encode};

use super::formats::{Format, HasFormat};
use crate::limits::{MAX_INCOMPLETE, MAX_LENGTH};
use crate::recent::{Fingerprint, Recent};

pub(super) struct Segment {
    /// What the segments of one message have in common, on one route.
    pub(super) key: Fingerprint,
    pub(super) is_first: Option<bool>,
    pub(super) remaining: Option<u64>,
    pub(super) is_last: bool,
    pub(super) octets: Vec<u8>,
    /// That of the whole message.
    pub(super) format: Format,
}

impl Segment {
    /// `_whole` is how the spec reads the joined octets.
    fn new<'a, T: HasFormat>(
        segment: Option<layout::Segment<'a, impl Hash>>,
        _whole: fn(&'a [u8]) -> Carried<'a, T>,
    ) -> Option<Self> {
        segment.map(|segment| Self::with_format(&segment, T::FORMAT))
    }

    pub(super) fn with_format(segment: &layout::Segment<impl Hash>, format: Format) -> Self {
        let &layout::Segment { ref key, is_first, remaining, is_last, octets, .. } = segment;
        Self {
            key: Fingerprint::of(key),
            is_first,
            remaining,
            is_last,
            octets: octets.to_vec(),
            format,
        }
    }

    /// The segment in a message that generated code reads.
    pub(super) fn in_message(format: Format, octets: &[u8]) -> Option<Self> {
        match format {
            Format::Mtp3 => match mtp3::Message::decode(octets).ok()?.user_part {
                mtp3::UserPart::Sccp(part) => Self::in_sccp(part.message.get().ok()?),
                mtp3::UserPart::Iup(frame) => Self::in_iup(frame.get().ok()?.message),
                _ => None,
            },
            Format::M3ua => Self::in_sccp(
                m3ua::ProtocolData::decode(octets).ok()?.user_part.as_sccp()?.get().ok()?,
            ),
            Format::Sccp => Self::in_sccp(sccp::Message::decode(octets).ok()?),
            Format::Iup => Self::in_iup(iup::Frame::decode(octets).ok()?.message),
            Format::IupMessage => Self::in_iup(iup::Message::decode(octets).ok()?),
            Format::Q931Segment => Self::in_q931(q931_segments::Segment::decode(octets).ok()?),
            _ => None,
        }
    }

    fn in_sccp(message: sccp::Message) -> Option<Self> {
        match message {
            sccp::Message::Xudt(message) => Self::new(message.segment(), sccp::Xudt::whole),
            sccp::Message::Ludt(message) => Self::new(message.segment(), sccp::Ludt::whole),
            sccp::Message::Dt1(message) => Self::new(message.segment(), sccp::Dt1::whole),
            sccp::Message::Dt2(message) => Self::new(message.segment(), sccp::Dt2::whole),
            _ => None,
        }
    }

    fn in_iup(message: iup::Message) -> Option<Self> {
        let message = message.as_eism()?;
        Self::new(message.segment(), iup::Eism::whole)
            .or_else(|| Some(Self::only(message.segment, Format::IsupMessage)))
    }

    /// The first segment gets the header that the whole message had.
    fn in_q931(message: q931_segments::Segment) -> Option<Self> {
        let only = || Self::only(message.elements, Format::Q931);
        let mut segment = message
            .segment()
            .map_or_else(only, |segment| Self::with_format(&segment, Format::Q931));
        if message.first {
            let q931_segments::Segment { call_reference, message_type, .. } = message;
            let header =
                q931::Message { call_reference, message_type, elements: Default::default() };
            let mut octets = vec![0; header.encoded_len()];
            header.encode(&mut octets).ok()?;
            segment.octets.splice(..0, octets);
        }
        Some(segment)
    }

    /// The data of a SUA message, which is its only segment unless it says otherwise.
    pub(super) fn in_sua(octets: &[u8]) -> Option<Self> {
        let parameters = sua::Message::decode(octets).ok()?.parameters;
        let whole = Self::only(parameters.find(sua::Parameter::as_data)?, Format::Tcap);
        let Some(sua::Segmentation { first, remaining, reference }) =
            parameters.find(sua::Parameter::as_segmentation)
        else {
            return Some(whole);
        };
        Some(Self {
            key: Fingerprint::of((
                parameters.find(sua::Parameter::as_calling_party_address),
                reference,
            )),
            is_first: Some(first),
            remaining: Some(remaining.into()),
            is_last: remaining == 0,
            ..whole
        })
    }

    fn only(octets: &[u8], format: Format) -> Self {
        Self {
            key: Fingerprint::of(()),
            is_first: Some(true),
            remaining: Some(0),
            is_last: true,
            octets: octets.to_vec(),
            format,
        }
    }
}

#[derive(Default)]
struct Partial {
    octets: Vec<u8>,
    segments: usize,
    /// What the latest segment said, and where its octets start.
    remaining: Option<u64>,
    latest: usize,
}

pub(super) struct Reassembly {
    pending: Recent<Partial>,
    /// Segments that were taken, less those that went into a whole message.
    pub(super) unused: usize,
}

impl Reassembly {
    pub(super) fn new() -> Self {
        Self { pending: Recent::new(MAX_INCOMPLETE), unused: 0 }
    }

    /// Gives the whole message and the number of its segments, if `segment` completes the one called `key`.
    pub(super) fn add(&mut self, key: Fingerprint, segment: &Segment) -> Option<(Vec<u8>, usize)> {
        let repeats = |earlier: &Partial| {
            segment.remaining.is_some()
                && earlier.remaining == segment.remaining
                && earlier.octets[earlier.latest..] == segment.octets
        };
        if self.pending.get(key).is_some_and(repeats) {
            return None;
        }
        self.unused += 1;
        let earlier = self.pending.remove(key);
        let mut partial = match segment.is_first {
            Some(true) => Partial::default(),
            Some(false) => earlier.filter(|earlier| {
                earlier.remaining == segment.remaining.map(|count| count.saturating_add(1))
            })?,
            None => earlier.unwrap_or_default(),
        };
        partial.segments += 1;
        // Beyond the limit only the count goes on, so that the rest is not taken for a new message.
        let fits = partial.octets.len() <= MAX_LENGTH;
        (partial.remaining, partial.latest) = (segment.remaining, partial.octets.len());
        partial.octets.extend(segment.octets.iter().filter(|_| fits));
        if !segment.is_last {
            let held = partial.octets.capacity();
            self.pending.insert(key, partial, held);
            return None;
        }
        (partial.octets.len() <= MAX_LENGTH).then(|| {
            self.unused -= partial.segments;
            (partial.octets, partial.segments)
        })
    }
}
