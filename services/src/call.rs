//! The details of a call, in a form that every signalling system can give and take.

use std::fmt;
use std::str::FromStr;

use arrayvec::{ArrayString, ArrayVec};
use ringback_protocols::dss1::q931::{
    self, BearerCapability, Element, NumberingPlan, Presentation, TransferCapability, TypeOfNumber,
    TypeOfSubaddress,
};
use ringback_protocols::interworking::words::{Detail, Word};
use ringback_runtime::layout::{Digits, List};
use ringback_runtime::{Decode, Encode};
use serde::{Deserialize, Deserializer, Serialize, de};

use crate::saved::plain;
use crate::{Error, encoded};

/// The longest number that an operation can carry.
pub(crate) const MAX_DIGITS: usize = 20;
const MAX_SUBADDRESS: usize = 20;
/// Room for two of each element at its longest, and yet for any operation in one Facility element.
const MAX_SERVICE: usize = 96;

/// Which call completion service a request is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Service {
    /// Completion of calls to busy subscriber.
    Ccbs,
    /// Completion of calls on no reply.
    Ccnr,
}

impl Service {
    /// The service that `word` asks for, if it is a request.
    pub(crate) fn requested_by(word: Word) -> Option<Self> {
        let is_request = matches!(word, Word::CcbsRequest | Word::CcnrRequest);
        is_request.then_some(if word == Word::CcnrRequest { Self::Ccnr } else { Self::Ccbs })
    }
}

/// A party number of 1 to 20 decimal digits. `"2001".parse()` gives one of unknown type in E.164.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Number {
    /// Its type.
    #[serde(with = "plain")]
    pub kind: TypeOfNumber,
    /// Its numbering plan.
    #[serde(with = "plain")]
    pub plan: NumberingPlan,
    #[serde(deserialize_with = "decimal")]
    digits: ArrayString<MAX_DIGITS>,
}

impl Number {
    /// Its digits.
    pub fn digits(&self) -> &str {
        &self.digits
    }

    /// `None` if call completion cannot carry these digits.
    pub(crate) fn new(
        kind: TypeOfNumber,
        plan: NumberingPlan,
        characters: impl Iterator<Item = char>,
    ) -> Option<Self> {
        let mut digits = ArrayString::new();
        for character in characters {
            digits.try_push(Some(character).filter(char::is_ascii_digit)?).ok()?;
        }
        (!digits.is_empty()).then_some(Self { kind, plan, digits })
    }

    pub(crate) fn key(&self) -> ArrayString<MAX_DIGITS> {
        self.digits
    }

    pub(crate) fn as_called(&self) -> q931::CalledPartyNumber<'_> {
        let digits = Digits::new(&self.digits);
        q931::CalledPartyNumber { type_of_number: self.kind, numbering_plan: self.plan, digits }
    }
}

fn decimal<'de, D: Deserializer<'de>>(from: D) -> Result<ArrayString<MAX_DIGITS>, D::Error> {
    let digits = ArrayString::<MAX_DIGITS>::deserialize(from)?;
    let is_decimal = !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit());
    if is_decimal { Ok(digits) } else { Err(de::Error::custom(Error::BadNumber)) }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(digits: &str) -> Result<Self, Error> {
        Self::new(TypeOfNumber::Unknown, NumberingPlan::E164, digits.chars())
            .ok_or(Error::BadNumber)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.digits)
    }
}

/// A subaddress of 1 to 20 octets.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Subaddress {
    #[serde(with = "plain")]
    kind: TypeOfSubaddress,
    odd: bool,
    information: ArrayVec<u8, MAX_SUBADDRESS>,
}

impl Subaddress {
    /// Copies the contents of a subaddress element, unless they are empty or too long.
    pub fn new(element: q931::Subaddress) -> Option<Self> {
        let information = element.information.try_into().ok()?;
        let this = Self { kind: element.type_of_subaddress, odd: element.odd, information };
        (!this.information.is_empty()).then_some(this)
    }

    /// As the contents of an element.
    pub fn as_element(&self) -> q931::Subaddress<'_> {
        let information = &self.information;
        q931::Subaddress { type_of_subaddress: self.kind, odd: self.odd, information }
    }
}

/// The address of one end of a call.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Party {
    /// Its number, if the call has one that call completion can carry.
    pub number: Option<Number>,
    /// Its subaddress.
    pub subaddress: Option<Subaddress>,
}

impl Party {
    pub(crate) fn digits(&self) -> Option<&str> {
        self.number.as_ref().map(Number::digits)
    }

    /// One address may be written with different types of number.
    pub(crate) fn identity(&self) -> (Option<&str>, Option<&Subaddress>) {
        (self.digits(), self.subaddress.as_ref())
    }

    fn is(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

/// The bearer capability and the high and low layer compatibility of a call.
#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct BasicService(#[serde(with = "serde_bytes")] Box<[u8]>);

impl BasicService {
    /// Keeps those of `elements` that describe a basic service.
    pub fn new<'a>(elements: impl IntoIterator<Item = Element<'a>>) -> Self {
        let describes = |element: &Element| {
            matches!(element, Element::BearerCapability(_) | Element::LowLayerCompatibility(_))
                || matches!(element, Element::HighLayerCompatibility(_))
        };
        let mut kept: Vec<_> = elements.into_iter().filter(describes).collect();
        kept.sort_by_key(|element| element.kind().code());
        let mut length = 0;
        kept.retain(|element| {
            length += List::new(&[*element]).encoded_len();
            length <= MAX_SERVICE
        });
        Self(encoded(&List::new(&kept)).unwrap_or_default().into())
    }

    /// A circuit of 64 kbit/s with this capability, in A-law if it carries sound.
    pub fn circuit(capability: TransferCapability) -> Self {
        let is_sound =
            matches!(capability, TransferCapability::Speech | TransferCapability::Audio3_1Khz);
        let a_law = q931::Layer1 { protocol: q931::Layer1Protocol::ALaw, rate_adaption: None };
        Self::new([Element::BearerCapability(BearerCapability {
            transfer_capability: capability,
            transfer_rate: q931::TransferRate::Kbit64,
            layer_1: is_sound.then_some(a_law),
            ..BearerCapability::default()
        })])
    }

    /// Its elements, in the order of a message.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        List::decode(&self.0).unwrap_or_default().into_iter()
    }

    /// Whether a terminal with this service can take a call for `offered`: they share a bearer's
    /// transfer capability, mode and rate, and a high and a low layer where both name one.
    pub fn accepts(&self, offered: &Self) -> bool {
        fn agree<T: PartialEq>([own, wanted]: [Vec<T>; 2]) -> bool {
            own.is_empty() || wanted.is_empty() || wanted.iter().any(|item| own.contains(item))
        }
        let transfer = |bearer: BearerCapability| {
            (bearer.transfer_capability, bearer.transfer_mode, bearer.transfer_rate)
        };
        let high_layers = [self, offered].map(|service| {
            let elements = service.elements().filter_map(Element::as_high_layer_compatibility);
            elements.map(|layer| layer.characteristics).collect()
        });
        let low_layers = [self, offered].map(|service| {
            service.elements().filter_map(Element::as_low_layer_compatibility).collect()
        });
        offered
            .bearers()
            .map(transfer)
            .any(|bearer| self.bearers().map(transfer).any(|own| own == bearer))
            && agree(high_layers)
            && agree(low_layers)
    }

    pub(crate) fn read(octets: &[u8]) -> Self {
        Self::new(List::decode(octets).unwrap_or_default())
    }

    pub(crate) fn octets(&self) -> &[u8] {
        &self.0
    }

    /// The one to fall back to comes first.
    pub(crate) fn bearers(&self) -> impl Iterator<Item = BearerCapability<'_>> {
        self.elements().filter_map(Element::as_bearer_capability)
    }

    /// The service with each of its bearers alone.
    pub(crate) fn alternatives(&self) -> impl Iterator<Item = Self> {
        let bearers = self.bearers().map(Element::BearerCapability);
        bearers.map(|bearer| Self::new(self.compatibility().chain([bearer])))
    }

    pub(crate) fn capabilities(&self) -> impl Iterator<Item = TransferCapability> {
        self.bearers().map(|bearer| bearer.transfer_capability)
    }

    pub(crate) fn compatibility(&self) -> impl Iterator<Item = Element<'_>> {
        self.elements().filter(|element| element.as_bearer_capability().is_none())
    }
}

impl fmt::Debug for BasicService {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.elements()).finish()
    }
}

/// What it takes to make a call again.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CallInfo {
    /// User B.
    pub called: Party,
    /// User A.
    pub calling: Party,
    /// User A's address must not be shown to user B.
    pub restricted: bool,
    /// What kind of call it is.
    pub service: BasicService,
}

impl CallInfo {
    /// Reads the elements of a SETUP message.
    pub fn from_elements<'a>(elements: impl IntoIterator<Item = Element<'a>> + Clone) -> Self {
        let mut info = Self { service: BasicService::new(elements.clone()), ..Self::default() };
        for element in elements {
            match element {
                Element::CalledPartyNumber(number) => {
                    info.called.number = Number::new(
                        number.type_of_number,
                        number.numbering_plan,
                        number.digits.chars(),
                    );
                }
                Element::CallingPartyNumber(number) => {
                    info.calling.number = Number::new(
                        number.type_of_number,
                        number.numbering_plan,
                        number.digits.chars(),
                    );
                    info.restricted |= number
                        .indicators
                        .is_some_and(|marks| marks.presentation != Presentation::Allowed);
                }
                Element::CalledPartySubaddress(subaddress) => {
                    info.called.subaddress = Subaddress::new(subaddress)
                }
                Element::CallingPartySubaddress(subaddress) => {
                    info.calling.subaddress = Subaddress::new(subaddress)
                }
                _ => {}
            }
        }
        info
    }

    /// The elements of a SETUP message for it, in their order.
    pub fn elements(&self) -> Vec<Element<'_>> {
        let presentation =
            if self.restricted { Presentation::Restricted } else { Presentation::Allowed };
        let calling = self.calling.number.as_ref().map(|number| q931::CallingPartyNumber {
            type_of_number: number.kind,
            numbering_plan: number.plan,
            indicators: Some(q931::NumberIndicators { presentation, ..Default::default() }),
            digits: Digits::new(number.digits()),
        });
        let mut elements: Vec<_> = (self.service.elements().chain(self.subaddresses()))
            .chain(calling.map(Element::CallingPartyNumber))
            .chain(
                self.called
                    .number
                    .iter()
                    .map(|number| Element::CalledPartyNumber(number.as_called())),
            )
            .collect();
        elements.sort_by_key(|element| element.kind().code());
        elements
    }

    pub(crate) fn subaddresses(&self) -> impl Iterator<Item = Element<'_>> {
        let calling = self.calling.subaddress.iter().map(Subaddress::as_element);
        let called = self.called.subaddress.iter().map(Subaddress::as_element);
        calling
            .map(Element::CallingPartySubaddress)
            .chain(called.map(Element::CalledPartySubaddress))
    }

    /// The comparison of EN 300 359-1 8.5.4.1.
    pub(crate) fn has_same_destination(&self, other: &Self) -> bool {
        self.service == other.service && self.called.is(&other.called)
    }

    /// The comparison of EN 300 359-1 8.1.2.
    pub(crate) fn is_identical(&self, other: &Self) -> bool {
        self.has_same_destination(other) && self.calling.is(&other.calling)
    }

    /// Drops what an interworking table does not carry over.
    pub(crate) fn keep_only(&mut self, details: &[Detail]) {
        let lacks = |detail| !details.contains(&detail);
        self.called.number.take_if(|_| lacks(Detail::CalledNumber));
        self.called.subaddress.take_if(|_| lacks(Detail::CalledSubaddress));
        self.calling.number.take_if(|_| lacks(Detail::CallingNumber));
        self.calling.subaddress.take_if(|_| lacks(Detail::CallingSubaddress));
        self.restricted |= lacks(Detail::Presentation);
        let bearers = self.service.bearers().zip([Detail::Bearer, Detail::PreferredBearer]);
        let bearers = bearers.filter(|(_, detail)| !lacks(*detail));
        let bearers = bearers.map(|(bearer, _)| Element::BearerCapability(bearer));
        let compatibility = self.service.compatibility().filter(|_| !lacks(Detail::Compatibility));
        self.service = BasicService::new(bearers.chain(compatibility));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// EN 300 359-1 8.7.1.
    #[test]
    fn compatibility_takes_in_the_rate_and_the_low_layer() {
        let plain = BasicService::read(b"\x04\x02\x88\x90");
        let at_384 = BasicService::read(b"\x04\x02\x88\x93");
        let v110 = BasicService::read(b"\x04\x02\x88\x90\x7c\x03\x88\x90\xa1");
        let v120 = BasicService::read(b"\x04\x02\x88\x90\x7c\x03\x88\x90\xa8");
        assert!(v110.accepts(&v110) && v110.accepts(&plain) && plain.accepts(&v120));
        assert!(!v110.accepts(&v120) && !plain.accepts(&at_384));
    }
}
