//! From the octets of one message to its record. What carries what is in the specs.

mod departures;
mod findings;
pub(crate) mod formats;
mod segments;

use std::collections::HashMap;

use ringback_interpreter::{Type, Value};
use ringback_protocols::capture::q931_segments;
use ringback_protocols::iup::messages as iup;
use ringback_protocols::ss7::tcap_messages::PAbortCause;
use ringback_protocols::ss7::{mtp3, tcap_call_completion as tcap, tcap_dialogue};
use ringback_runtime::{Decode, ber};

use crate::recent::Fingerprint;
use crate::{Formats, Layer, Place, Record, Variant};
use findings::Findings;
use formats::{Body, Dialect, Format};
use segments::{Reassembly, Segment};

pub(crate) struct Messages<'s> {
    pub(crate) formats: &'s Formats<'s>,
    /// Whether messages are only tried, so that no other reading of them is sought.
    pub(crate) is_trial: bool,
    types: HashMap<(Format, Dialect), Result<Type<'s>, String>>,
    reassembly: Reassembly,
    /// The variant that the latest message was of, if that was not ITU's.
    suspected: Option<Variant>,
}

/// One value, as one dialect has it.
struct Reading<'s> {
    body: Body<'s>,
    findings: Findings,
    segment: Option<Segment>,
}

/// A message with all that is shown beside it, before reassembly.
struct Draft<'s> {
    record: Record<'s>,
    is_national: bool,
    route: [u64; 3],
    segment: Option<Segment>,
}

impl<'s> Messages<'s> {
    pub(crate) fn new(formats: &'s Formats<'s>) -> Self {
        Self {
            formats,
            is_trial: false,
            types: HashMap::new(),
            reassembly: Reassembly::new(),
            suspected: None,
        }
    }

    /// How many segments have not become part of a whole message.
    pub(crate) fn unused(&self) -> usize {
        self.reassembly.unused
    }

    pub(crate) fn of_type(ty: &Type<'s>, octets: &[u8]) -> Record<'s> {
        match ty.decode_leniently(octets) {
            Ok(decoded) => Record {
                fault: decoded.faults.first().map(ToString::to_string),
                parts: vec![("value", Body::Interpreted(decoded.value))],
                ..Record::default()
            },
            Err(fault) => Record::faulty(fault),
        }
    }

    pub(crate) fn record(&mut self, format: Format, octets: &[u8], place: &Place) -> Record<'s> {
        let is_segment = format == Format::Q931 && q931_segments::Segment::decode(octets).is_ok();
        let format = if is_segment { Format::Q931Segment } else { format };
        let mut draft = self.draft(format, self.formats.dialect(), octets);
        if !self.is_trial {
            if let Some(advice) = self.other_variants(format, octets, &draft) {
                return Record::faulty(advice);
            }
            if draft.record.fault.is_some() {
                draft = self.with_departure(format, octets, &draft).unwrap_or(draft);
            }
        }
        let Draft { mut record, route, segment, .. } = draft;
        if record.fault.is_some() {
            record.treatment = treatment(format, octets);
        }
        let segment = if format == Format::Sua { Segment::in_sua(octets) } else { segment };
        if let Some(segment) = segment {
            // Only SS7 has a label, and its segments may take several links.
            let link = (route == [0; 3]).then(|| (place.link(), place.tei, place.side));
            self.reassemble(
                Fingerprint::of((route, link, segment.key)),
                &segment,
                format,
                &mut record,
            );
        }
        record
    }

    fn reassemble(
        &mut self,
        key: Fingerprint,
        segment: &Segment,
        carrier: Format,
        record: &mut Record<'s>,
    ) {
        let whole = self.reassembly.add(key, segment);
        let is_alone = matches!(whole, Some((_, 1)));
        record.segment = (!is_alone).then_some(key);
        let Some((octets, _)) = whole else { return };
        let format = match segment.format {
            Format::Tcap if !ber::has_tag_of::<tcap::Message>(&octets) => Format::UserData,
            format => format,
        };
        if is_alone && format == Format::UserData && !self.formats.has_layer(Layer::Sccp) {
            return;
        }
        let dialect = self.formats.dialect();
        let Reading { body, findings, .. } = self.read(format, dialect, &octets);
        record.parts.push(match carrier {
            Format::Sua if is_alone => (format.key(), body),
            _ => ("reassembled", Body::Under(format.key(), Box::new(body))),
        });
        self.add_beside(findings, dialect, record);
    }

    fn draft(&mut self, format: Format, dialect: Dialect, octets: &[u8]) -> Draft<'s> {
        let Reading { body, findings, segment } = self.read(format, dialect, octets);
        let mut record = Record { is_unknown: findings.is_unknown, ..Record::default() };
        match format {
            _ if findings.is_unreadable => {}
            Format::IupMessage | Format::IsupMessage => {
                record.parts.push((format.key(), Body::Under("message", Box::new(body))))
            }
            _ => record.parts.push((format.key(), body)),
        }
        let (is_national, route) = (findings.is_national, findings.route);
        self.add_beside(findings, dialect, &mut record);
        Draft { record, is_national, route, segment }
    }

    /// Adds the fault of a value, and what its own type shows only as hex or as a number.
    fn add_beside(&mut self, findings: Findings, dialect: Dialect, record: &mut Record<'s>) {
        record.fault = record.fault.take().or(findings.fault);
        if let Some((format, octets)) = findings.management {
            let Reading { body, findings, .. } = self.read(format, dialect, &octets);
            record.parts.push((format.key(), body));
            record.is_unknown |= findings.is_unknown;
            record.fault = record.fault.take().or(findings.fault);
        }
        for (key, title) in ["called_title", "calling_title"].into_iter().zip(findings.titles) {
            let reading = title.map(|octets| self.read(Format::TitleDigits, dialect, &octets));
            let digits = reading.filter(|reading| reading.findings.fault.is_none());
            record.parts.extend(digits.map(|digits| {
                (key, Body::Under(Format::TitleDigits.key(), Box::new(digits.body)))
            }));
        }
        if let (Some(reference), Some(octets)) = findings.dialogue {
            let known = [
                (tcap_dialogue::DIALOGUE_AS_ID, Format::Dialogue),
                (tcap_dialogue::UNI_DIALOGUE_AS_ID, Format::UniDialogue),
            ];
            if let Some((_, format)) = known.into_iter().find(|(id, _)| id.to_string() == reference)
            {
                match self.read(format, dialect, &octets) {
                    Reading { findings: Findings { fault: Some(fault), .. }, .. } => {
                        record.warning =
                            Some(format!("the dialogue portion cannot be read: {fault}"));
                    }
                    Reading { body, .. } => record.parts.push((format.key(), body)),
                }
            }
        }
        let cause = findings.abort_cause.and_then(abort_cause);
        record.parts.extend(cause.map(|name| ("abort_cause", Body::Json(name.into()))));
    }

    fn read(&mut self, format: Format, dialect: Dialect, octets: &[u8]) -> Reading<'s> {
        if self.formats.is_generated(format, dialect) {
            let body = Body::Generated(format, octets.to_vec());
            return Reading {
                findings: Findings::of(&body),
                body,
                segment: Segment::in_message(format, octets),
            };
        }
        let formats = self.formats;
        let ty =
            self.types.entry((format, dialect)).or_insert_with(|| formats.find(format, dialect));
        let outcome = ty
            .as_ref()
            .map_err(String::clone)
            .and_then(|ty| ty.decode_leniently(octets).map_err(|fault| fault.to_string()));
        match outcome {
            Ok(decoded) => {
                // A field of the user's may be called `fault`.
                let mut findings = Findings::of(&decoded.value);
                (findings.fault, findings.is_unreadable) =
                    (decoded.faults.first().map(ToString::to_string), false);
                let segment = decoded.segment.and_then(|segment| {
                    let is_whole = |format: &Format| {
                        formats
                            .declared(format.type_name(), dialect)
                            .is_ok_and(|ty| segment.is_part_of(&ty))
                    };
                    let format = [Format::Tcap, Format::UserData, Format::IsupMessage]
                        .into_iter()
                        .find(is_whole)?;
                    Some(Segment::with_format(&segment.parts(), format))
                });
                Reading { body: Body::Interpreted(decoded.value), findings, segment }
            }
            Err(fault) => {
                let body =
                    Body::Interpreted(Value::Unreadable(fault.as_str().into(), octets.into()));
                Reading { findings: Findings::of(&body), body, segment: None }
            }
        }
    }
}

/// What ND1104 3.2.6 has the receiver of a faulty IUP message do.
fn treatment(format: Format, octets: &[u8]) -> Option<iup::Treatment> {
    let error = match format {
        Format::Mtp3 => mtp3::Message::decode(octets).ok()?.user_part.as_iup()?.get().err(),
        Format::Iup => iup::Frame::decode(octets).err(),
        Format::IupMessage => iup::Message::decode(octets).err(),
        _ => None,
    };
    iup::Treatment::of(&error?)
}

fn abort_cause(number: i64) -> Option<&'static str> {
    Some(match PAbortCause(number.try_into().ok()?) {
        PAbortCause::UNRECOGNIZED_MESSAGE_TYPE => "unrecognizedMessageType",
        PAbortCause::UNRECOGNIZED_TRANSACTION_ID => "unrecognizedTransactionID",
        PAbortCause::BADLY_FORMATTED_TRANSACTION_PORTION => "badlyFormattedTransactionPortion",
        PAbortCause::INCORRECT_TRANSACTION_PORTION => "incorrectTransactionPortion",
        PAbortCause::RESOURCE_LIMITATION => "resourceLimitation",
        _ => return None,
    })
}
