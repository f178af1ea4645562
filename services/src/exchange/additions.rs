//! What call completion adds to a message of a basic call.

use ringback_protocols::dss1::q931::{self, CauseValue, Element};
use ringback_runtime::layout::List;
use ringback_runtime::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::{Error, encoded};

/// Elements or parameters for one of the host's own messages. Often there are none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Additions {
    /// Whole Q.931 elements.
    elements: Vec<u8>,
    /// ISUP messages that hold only what is to be added.
    indicators: Vec<Vec<u8>>,
}

impl Additions {
    /// Whether there is nothing to add.
    pub fn is_empty(&self) -> bool {
        self.elements.is_empty() && self.indicators.is_empty()
    }

    /// The message with the additions in their places. It is a whole Q.931 message, or an ISUP
    /// message from its circuit code on, according to the port that it is for.
    pub fn apply(&self, message: &[u8]) -> Result<Vec<u8>, Error> {
        if self.is_empty() {
            return Ok(message.to_vec());
        } else if self.elements.is_empty() {
            return crate::ss7::add_indicators(message, &self.indicators);
        }
        let message = q931::Message::decode(message)?;
        let mut elements: Vec<_> = message.elements.into_iter().collect();
        for addition in List::<Element>::decode(&self.elements)? {
            // Identifiers ascend within a codeset, but those of one octet may stand anywhere.
            let follows = |element: &Element| match element {
                Element::Shift(_) => true,
                _ => {
                    element.kind().code() > addition.kind().code()
                        && List::new(&[*element]).encoded_len() > 1
                }
            };
            elements.insert(elements.iter().position(follows).unwrap_or(elements.len()), addition);
        }
        Self::write(&q931::Message { elements: List::new(&elements), ..message })
    }

    /// For a host that builds its Q.931 messages element by element: those to add, each with its
    /// identifier and length.
    pub fn q931_elements(&self) -> &[u8] {
        &self.elements
    }

    pub(crate) fn of<'a>(elements: impl IntoIterator<Item = Element<'a>>) -> Self {
        let elements: Vec<_> = elements.into_iter().collect();
        Self { elements: encoded(&List::new(&elements)).unwrap_or_default(), ..Self::default() }
    }

    /// The elements of a Q.931 message that a machine has built.
    pub(crate) fn from_built(message: &[u8]) -> Self {
        Self::of(crate::dss1::read_built(message).elements)
    }

    /// The cause among the `elements` of a clearing message, and the others.
    pub(crate) fn beside_cause(elements: List<Element>) -> (Option<CauseValue>, Self) {
        let others = elements.iter().filter(|element| element.as_cause().is_none());
        (elements.find(Element::as_cause).map(|cause| cause.value), Self::of(others))
    }

    pub(crate) fn elements(&self) -> List<'_, Element<'_>> {
        List::decode(&self.elements).unwrap_or_default()
    }

    pub(crate) fn add_element(&mut self, element: Element) {
        self.elements.extend(encoded(&List::new(&[element])).unwrap_or_default());
    }

    pub(crate) fn add_indicator(&mut self, indicator: Vec<u8>) {
        self.indicators.push(indicator);
    }

    pub(crate) fn write(message: &impl Encode) -> Result<Vec<u8>, Error> {
        let mut octets = vec![0; message.encoded_len()];
        message.encode(&mut octets)?;
        Ok(octets)
    }
}
