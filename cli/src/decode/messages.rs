//! Decoding one message. What carries what, and in which segments, is in the specs.

use ringback_interpreter::{Fault, Type, Value};
use ringback_protocols::dss1::q931;
use ringback_protocols::iup::{dpnss, messages as iup};
use ringback_protocols::ss7::{isup, m3ua, mtp3, sccp, tcap_call_completion as tcap};
use ringback_runtime::{Decode, Encode, Error};
use serde::Serialize;

use super::Step;
use super::layers::Layers;
use super::reassembly::Reassembly;
use super::report::{Extras, Place, Report};
use crate::protocol::Protocol;

pub(super) struct Decoder<'s> {
    pub(super) report: Report,
    /// What `--as` says.
    pub(super) protocol: Option<Protocol>,
    /// What `--type` says.
    pub(super) own_type: Option<Type<'s>>,
    pub(super) layers: Option<Layers<'s>>,
    /// By originating point code, calling party address and local reference.
    unitdata: Reassembly<(u32, Vec<u8>, [u8; 3])>,
    /// By the two point codes and the circuit.
    enveloped: Reassembly<[u16; 3]>,
}

/// What a message's last segment completes.
pub(super) enum Whole<'s> {
    /// A TCAP message of the user's type, and its first fault.
    Interpreted(Value<'s>, Option<String>),
    Tcap(Vec<u8>),
    Isup(Vec<u8>),
}

impl Serialize for Whole<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Interpreted(value, _) => serializer.collect_map([("tcap", value)]),
            Self::Tcap(octets) => serializer.collect_map([("tcap", sccp::Xudt::whole(octets))]),
            Self::Isup(octets) => serializer.collect_map([("isup", iup::Eism::whole(octets))]),
        }
    }
}

impl<'s> Decoder<'s> {
    pub(super) fn new(report: Report, protocol: Option<Protocol>) -> Self {
        let (unitdata, enveloped) = (Reassembly::new(), Reassembly::new());
        Self { report, protocol, own_type: None, layers: None, unitdata, enveloped }
    }

    /// The notes for standard error, and a summary of the faults if there were any.
    pub(super) fn finish(self) -> (Vec<String>, Option<String>) {
        let (mut notes, faults) = self.report.finish();
        let unused = self.unitdata.unused() + self.enveloped.unused();
        notes.extend((unused > 0).then(|| format!("segments of no complete message: {unused}")));
        (notes, faults)
    }

    /// Whether `--as` or `--type` says what octets are that do not say so themselves.
    pub(super) fn is_told(&self) -> bool {
        self.protocol.is_some() || self.own_type.is_some()
    }

    pub(super) fn as_told(&mut self, octets: &[u8], place: Place) -> Step {
        match (&self.own_type, self.protocol) {
            (Some(ty), _) => self.report.interpreted(place, "value", ty.decode_leniently(octets)),
            (None, Some(protocol)) => self.message(protocol, octets, place),
            (None, None) => self.report.skip("messages of no known protocol"),
        }
    }

    pub(super) fn message(&mut self, protocol: Protocol, octets: &[u8], place: Place) -> Step {
        let (key, none) = (protocol.key(), Extras::default());
        match protocol {
            Protocol::Q931 => self.layered(key, octets, q931::Message::decode(octets), place, none),
            Protocol::Tcap => self.layered(key, octets, tcap::Message::decode(octets), place, none),
            Protocol::Isup => {
                self.layered(key, octets, isup::CircuitMessage::decode(octets), place, none)
            }
            Protocol::Dpnss => {
                self.layered(key, octets, dpnss::Message::decode(octets), place, none)
            }
            Protocol::Sccp => {
                let message = sccp::Message::decode(octets);
                let extras = self.sccp(0, message);
                self.layered(key, octets, message, place, extras)
            }
            Protocol::Mtp3 => self.mtp3(octets, place),
            Protocol::Iup => self.bare_iup(octets, place),
        }
    }

    /// Reports `message`, or what `octets` are with the user's layers if there are any.
    fn layered(
        &mut self,
        key: &str,
        octets: &[u8],
        message: Result<impl Serialize, Error>,
        place: Place,
        extras: Extras,
    ) -> Step {
        match self.layers.as_ref().and_then(|layers| layers.get(key)) {
            Some(ty) if extras.reassembled.is_none() => {
                self.report.interpreted(place, key, ty.decode_leniently(octets))
            }
            _ => self.report.message(place, key, message, extras),
        }
    }

    fn mtp3(&mut self, octets: &[u8], place: Place) -> Step {
        let message = mtp3::Message::decode(octets);
        let extras = match message.map(|message| message.user_part) {
            Ok(mtp3::UserPart::Sccp(part)) => self.sccp(part.label.opc.into(), part.message.get()),
            Ok(mtp3::UserPart::Iup(frame)) => self.iup(frame.get()),
            _ => Extras::default(),
        };
        self.layered("mtp3", octets, message, place, extras)
    }

    pub(super) fn m3ua(&mut self, data: m3ua::ProtocolData, place: Place) -> Step {
        let mut octets = Vec::new();
        if self.layers.is_some() {
            octets.resize(data.encoded_len(), 0);
            if let Err(error) = data.encode(&mut octets) {
                return self.report.fault(place, &error);
            }
        }
        let extras = match data.user_part {
            m3ua::UserPart::Sccp(carried) => self.sccp(data.opc, carried.get()),
            _ => Extras::default(),
        };
        self.layered("m3ua", &octets, Ok(data), place, extras)
    }

    fn whole_tcap(&self, octets: Vec<u8>) -> Whole<'s> {
        let Some(ty) = self.layers.as_ref().and_then(|layers| layers.get("tcap")) else {
            return Whole::Tcap(octets);
        };
        match ty.decode_leniently(&octets) {
            Ok(decoded) => {
                Whole::Interpreted(decoded.value, decoded.faults.first().map(Fault::to_string))
            }
            Err(fault) => {
                let fault = fault.to_string();
                Whole::Interpreted(
                    Value::Unreadable(fault.as_str().into(), octets.into()),
                    Some(fault),
                )
            }
        }
    }

    /// Collects a segment. One that is returned to its sender is no part of a sequence.
    fn sccp(&mut self, opc: u32, message: Result<sccp::Message, Error>) -> Extras<'s> {
        let segment = message.ok().and_then(|message| message.as_xudt()?.segment());
        let whole = segment.and_then(|segment| {
            let (sender, local_reference) = segment.key;
            let mut address = vec![0; sender.encoded_len()];
            sender.encode(&mut address).ok()?;
            self.unitdata.add((opc, address, local_reference), segment)
        });
        Extras { reassembled: whole.map(|octets| self.whole_tcap(octets)), treatment: None }
    }

    fn iup(&mut self, frame: Result<iup::Frame, Error>) -> Extras<'s> {
        let whole = match frame {
            Ok(iup::Frame { label, message: iup::Message::Eism(message) }) => {
                let circuit = [label.opc, label.dpc, label.cic];
                match message.segment() {
                    Some(segment) => self.enveloped.add(circuit, segment),
                    None => {
                        self.enveloped.abandon(&circuit);
                        Some(message.segment.to_vec())
                    }
                }
            }
            _ => None,
        };
        let treatment = frame.err().as_ref().and_then(iup::Treatment::of);
        Extras { reassembled: whole.map(Whole::Isup), treatment }
    }

    /// Documents quote IUP both with and without its label. The reading that fits better is taken.
    fn bare_iup(&mut self, octets: &[u8], place: Place) -> Step {
        let fit = |octets: &[u8]| {
            let kind = iup::MessageKind::decode_prefix(octets);
            let is_known = kind.is_ok_and(|(kind, _)| !matches!(kind, iup::MessageKind::Other(_)));
            (is_known, iup::Message::decode(octets).is_ok())
        };
        let after_label = iup::Label::decode_prefix(octets).map_or(&[][..], |(_, rest)| rest);
        if fit(after_label) >= fit(octets) {
            let frame = iup::Frame::decode(octets);
            let extras = self.iup(frame);
            return self.layered("iup", octets, frame, place, extras);
        }
        let message = iup::Message::decode(octets);
        let extras =
            self.iup(message.map(|message| iup::Frame { label: iup::Label::default(), message }));
        let unlabelled = message.map(|it| std::collections::BTreeMap::from([("message", it)]));
        self.report.message(place, "iup", unlabelled, extras)
    }
}
