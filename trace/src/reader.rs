//! The records of an input, one after another.

use ringback_interpreter::Type;

use crate::capture::{Capture, Container};
use crate::decoder::{Decoder, Told};
use crate::pasted::Text;
use crate::{Error, Formats, Input, Place, Protocol, Record};

/// Gives the records of a capture or of lines of hex. After an error it gives no more.
pub struct Reader<'r, 's> {
    stage: Stage<'r>,
    decoder: Decoder<'s>,
}

enum Stage<'r> {
    Unread(Input<'r>),
    Hex(String),
    Capture(Input<'r>, Box<Capture>),
    Text(Input<'r>, Box<Text>),
    Ended,
}

impl<'r, 's> Reader<'r, 's> {
    /// Reads a capture, or a text with one message a line.
    pub fn new(input: Input<'r>, formats: &'s Formats<'s>) -> Self {
        Self { stage: Stage::Unread(input), decoder: Decoder::new(formats) }
    }

    /// Reads one message, whose hex may take several lines.
    pub fn from_hex(hex: impl Into<String>, formats: &'s Formats<'s>) -> Self {
        Self { stage: Stage::Hex(hex.into()), decoder: Decoder::new(formats) }
    }

    /// Says what hex is, and what the frames of a private link type are.
    #[must_use]
    pub fn protocol(mut self, protocol: Protocol) -> Self {
        self.decoder.told = Some(Told::Protocol(protocol));
        self
    }

    /// Says that hex is of the type `ty`. Each record has its value under `value`.
    #[must_use]
    pub fn of_type(mut self, ty: Type<'s>) -> Self {
        self.decoder.told = Some(Told::Type(ty));
        self
    }

    /// What has been passed over so far: one line for each kind, with its count.
    pub fn notes(&self) -> Vec<String> {
        self.decoder.notes()
    }

    /// Reads one more frame or line. An error leaves the stage ended.
    fn advance(&mut self) -> Result<(), Error> {
        let decoder = &mut self.decoder;
        let has_more = match &mut self.stage {
            Stage::Capture(input, capture) => capture.advance(input, decoder),
            Stage::Text(input, text) => text.advance(input, decoder),
            _ => return self.begin(),
        };
        if !matches!(has_more, Ok(true)) {
            self.stage = Stage::Ended;
        }
        has_more.map(drop)
    }

    fn begin(&mut self) -> Result<(), Error> {
        match std::mem::replace(&mut self.stage, Stage::Ended) {
            Stage::Unread(input) => {
                input.kind()?;
                self.stage = match Container::of(input.pending()) {
                    Some(container) => Stage::Capture(input, Box::new(Capture::new(container))),
                    None => {
                        let text = Text::new(&input)?;
                        self.decoder.told.as_ref().ok_or(Error::NoProtocol)?;
                        Stage::Text(input, Box::new(text))
                    }
                };
            }
            Stage::Hex(hex) => {
                self.decoder.told.as_ref().ok_or(Error::NoProtocol)?;
                crate::pasted::one_message(&hex, Place::default(), &mut self.decoder);
            }
            _ => {}
        }
        Ok(())
    }
}

impl<'s> Iterator for Reader<'_, 's> {
    type Item = Result<Record<'s>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.decoder.records.is_empty() && !matches!(self.stage, Stage::Ended) {
            if let Err(error) = self.advance() {
                return Some(Err(error));
            }
        }
        self.decoder.records.pop_front().map(Ok)
    }
}
