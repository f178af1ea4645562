//! From a capture file to the messages in its frames.

mod adaptation;
mod container;
mod ip;
pub(crate) mod links;
mod retransmissions;
mod sctp;
mod sip;

pub(crate) use container::Container;
use container::{Parser, Step};

use crate::decoder::Decoder;
use crate::{Error, Input};

/// A capture, part of the way through it.
pub(crate) struct Capture {
    parser: Parser,
    frames: u64,
    transports: Transports,
}

/// What the layers below the messages remember from one frame to the next.
#[derive(Default)]
struct Transports {
    ip: ip::Fragments,
    sctp: sctp::Fragments,
    sip: sip::Streams,
    retransmissions: retransmissions::Retransmissions,
}

impl Capture {
    pub(crate) fn new(container: Container) -> Self {
        Self { parser: Parser::new(container), frames: 0, transports: Transports::default() }
    }

    /// Reads one block or one more piece of the input. Tells whether there is more.
    pub(crate) fn advance(
        &mut self,
        input: &mut Input,
        decoder: &mut Decoder,
    ) -> Result<bool, Error> {
        let place = |frames| match frames {
            0 => "before its first frame".to_owned(),
            _ => format!("after frame {frames}"),
        };
        match self.parser.next(input.pending(), &mut decoder.names) {
            Step::Block(length, frame) => {
                if let Some(mut frame) = frame {
                    self.frames += 1;
                    frame.place.frame = Some(self.frames);
                    self.transports.frame(&frame, decoder);
                }
                input.consume(length);
                Ok(true)
            }
            Step::Damaged(why) => {
                Err(Error::Input(format!("is damaged {}: {why}", place(self.frames))))
            }
            Step::Incomplete => {
                input.check_room(|| format!("a record {}", place(self.frames)))?;
                match input.refill()? {
                    true => Ok(true),
                    false if !input.pending().is_empty() => {
                        Err(Error::Input(format!("is cut off {}", place(self.frames))))
                    }
                    false if decoder.has_only_unknown_links() => {
                        Err(Error::Input("has no link type that can be read".into()))
                    }
                    false => Ok(false),
                }
            }
        }
    }
}
