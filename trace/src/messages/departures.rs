//! Other readings of a message that does not fit: another variant of SS7, or a departure from the
//! standard that real equipment makes.

use ringback_protocols::ss7::{isup, m3ua, mtp3};
use ringback_runtime::{Decode, Encode, ErrorKind};

use super::formats::{DEPARTURES, Dialect, Format};
use super::{Draft, Messages};
use crate::Variant;

/// The most octets after an ISUP message that are passed over.
const MAX_TRAILING: usize = 64;

/// An optional parameter of national use without contents, and the end of the optional part.
const ONE_MORE_PARAMETER: [u8; 3] = [0xFE, 0, 0];

impl<'s> Messages<'s> {
    /// Says which variants to give, if no variant is given and the message is not ITU's.
    pub(super) fn other_variants(
        &mut self,
        format: Format,
        octets: &[u8],
        itu: &Draft,
    ) -> Option<String> {
        if self.formats.variant.is_some() || !format.has_variants() {
            return None;
        }
        let is_doubtful = !itu.record.is_sound() || itu.is_national || hides_octets(format, octets);
        // Once a message was of another variant, one that reads differently in that is not trusted.
        let suspected = self.suspected;
        let candidates =
            Variant::ALL[1..].iter().filter(|variant| is_doubtful || suspected == Some(**variant));
        let (mut fitting, mut agrees) = (Vec::new(), false);
        for &variant in candidates {
            let record = self.draft(format, Dialect { variant, departure: None }, octets).record;
            match record.is_sound() {
                true if record.json() == itu.record.json() => agrees = true,
                true => fitting.push(variant),
                false => {}
            }
        }
        if itu.record.is_sound() && !agrees {
            self.suspected = None;
        }
        self.suspected = fitting.first().copied().or(self.suspected);
        let names: Vec<_> = fitting.iter().map(|variant| variant.name()).collect();
        (!names.is_empty()).then(|| {
            format!("this is not ITU's SS7; it reads with --variant {}", names.join(" or "))
        })
    }

    /// The message with a warning, if one departure is all that is wrong with it.
    pub(super) fn with_departure(
        &mut self,
        format: Format,
        octets: &[u8],
        strict: &Draft,
    ) -> Option<Draft<'s>> {
        let fault = strict.record.fault.as_deref()?;
        let (mut draft, warning) = if fault.starts_with(&ErrorKind::TrailingOctets.to_string()) {
            self.without_trailing_octets(format, octets)
        } else {
            self.with_end_octet(format, octets).or_else(|| self.amended(format, octets, fault))
        }?;
        draft.record.warning = Some(warning);
        Some(draft)
    }

    /// The reading of `octets` if they are a faultless ISUP message. That ends its carrier too.
    fn as_isup(&mut self, format: Format, octets: &[u8]) -> Option<Draft<'s>> {
        let draft = self.draft(format, self.formats.dialect(), octets);
        let is_isup = || match format {
            Format::Mtp3 | Format::M3ua => {
                let user_part = &draft.record.json()[format.key()]["user_part"];
                [Format::Isup, Format::Bicc].iter().any(|user| user_part.get(user.key()).is_some())
            }
            _ => matches!(format, Format::Isup | Format::IsupMessage | Format::Bicc),
        };
        (draft.record.is_sound() && is_isup()).then_some(draft)
    }

    fn without_trailing_octets(
        &mut self,
        format: Format,
        octets: &[u8],
    ) -> Option<(Draft<'s>, String)> {
        (octets.len().saturating_sub(MAX_TRAILING)..octets.len()).rev().find_map(|end| {
            let draft = self.as_isup(format, &octets[..end])?;
            Some((
                draft,
                format!(
                    "these octets follow the end of the message: {}",
                    hex::encode(&octets[end..])
                ),
            ))
        })
    }

    /// Were the missing octet anything but the end of the optional part, no parameter could follow.
    fn with_end_octet(&mut self, format: Format, octets: &[u8]) -> Option<(Draft<'s>, String)> {
        self.as_isup(format, &[octets, &ONE_MORE_PARAMETER].concat())?;
        let draft = self.as_isup(format, &[octets, &[0]].concat())?;
        Some((draft, "the optional part lacks the octet that ends it".to_owned()))
    }

    fn amended(
        &mut self,
        format: Format,
        octets: &[u8],
        fault: &str,
    ) -> Option<(Draft<'s>, String)> {
        if !matches!(
            format,
            Format::Mtp3 | Format::M3ua | Format::Sccp | Format::Tcap | Format::Q931
        ) {
            return None;
        }
        DEPARTURES.iter().enumerate().find_map(|(place, (kind, amendment))| {
            fault.starts_with(&kind.to_string()).then_some(())?;
            let draft = self.draft(
                format,
                Dialect { departure: Some(place), ..self.formats.dialect() },
                octets,
            );
            let reason = amendment.split("because \"").nth(1)?.split('"').next()?;
            draft.record.fault.is_none().then(|| (draft, reason.to_owned()))
        })
    }
}

/// Whether ITU's reading of an ISUP message passes over something that ANSI's has a use for: the
/// octets before the first part of an IAM, or the spare bits of a circuit between wide point codes.
fn hides_octets(format: Format, octets: &[u8]) -> bool {
    let has_gap = |octets: &[u8]| {
        matches!(isup::MessageKind::decode_prefix(octets), Ok((isup::MessageKind::Iam, _)))
            && isup::Message::decode(octets)
                .is_ok_and(|message| message.encoded_len() < octets.len())
    };
    let with_circuit = |octets: Option<&[u8]>, is_wide: bool| {
        let (circuit, message) = isup::Circuit::decode_prefix(octets?).ok()?;
        let mut written = [0; 2];
        let has_spare_bits =
            is_wide && circuit.encode(&mut written).is_ok() && !octets?.starts_with(&written);
        Some(has_spare_bits || has_gap(message))
    };
    let hides = || match format {
        Format::Mtp3 => with_circuit(
            mtp3::Message::decode(octets).ok()?.user_part.as_isup()?.message.octets(),
            false,
        ),
        Format::M3ua => {
            let data = m3ua::ProtocolData::decode(octets).ok()?;
            let label = u16::try_from(data.opc.max(data.dpc))
                .map(|opc| mtp3::Label { opc, ..Default::default() });
            with_circuit(
                data.user_part.as_isup()?.octets(),
                !label.is_ok_and(|label| label.encode(&mut [0; 4]).is_ok()),
            )
        }
        Format::Isup => with_circuit(Some(octets), false),
        Format::IsupMessage => Some(has_gap(octets)),
        _ => None,
    };
    hides() == Some(true)
}
