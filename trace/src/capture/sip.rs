//! The ISUP bodies of SIP messages (RFC 3204), over UDP and TCP.

use std::mem;

use memchr::memmem;
use serde_json::json;

use super::Transports;
use super::ip::OTHER_PACKETS;
use crate::Place;
use crate::decoder::Decoder;
use crate::limits::MAX_INCOMPLETE;
use crate::messages::formats::{Body, Format};
use crate::recent::{Fingerprint, Recent};

const MAX_MESSAGE: usize = 64 << 10;
const MAX_HEADERS: usize = 256;
const VERSION: &str = "SIP/2.0";

/// Each direction of each TCP connection.
pub(super) struct Streams(Recent<Stream>);

#[derive(Default)]
struct Stream {
    next_sequence: u32,
    /// The start of a message that is not yet whole.
    incomplete: Vec<u8>,
    /// How many segments brought it.
    segments: usize,
}

impl Default for Streams {
    fn default() -> Self {
        Self(Recent::new(MAX_INCOMPLETE))
    }
}

/// The headers and the body of a message, or of one part of a body.
struct Entity<'a> {
    headers: Vec<httparse::Header<'a>>,
    body: &'a [u8],
}

impl<'a> Entity<'a> {
    fn parse(octets: &'a [u8]) -> Option<Self> {
        let mut headers = vec![httparse::EMPTY_HEADER; MAX_HEADERS];
        let httparse::Status::Complete((length, found)) =
            httparse::parse_headers(octets, &mut headers).ok()?
        else {
            return None;
        };
        Some(Self { headers: found.to_vec(), body: &octets[length..] })
    }

    /// The header with either of `names`, the full and the compact one (RFC 3261 7.3.3).
    fn header(&self, names: [&str; 2]) -> Option<&'a str> {
        let header = self
            .headers
            .iter()
            .find(|header| names.iter().any(|name| name.eq_ignore_ascii_case(header.name)))?;
        str::from_utf8(header.value).ok().map(str::trim)
    }

    fn content_length(&self) -> Option<usize> {
        self.header(["Content-Length", "l"])?.parse().ok()
    }

    /// The media type in lower case, and the boundary of a multipart body.
    fn content_type(&self) -> (String, Option<&'a str>) {
        let mut parts =
            self.header(["Content-Type", "c"]).unwrap_or_default().split(';').map(str::trim);
        let media_type = parts.next().unwrap_or_default().to_ascii_lowercase();
        let boundary = parts
            .filter_map(|part| part.split_once('='))
            .find(|(name, _)| name.trim().eq_ignore_ascii_case("boundary"));
        (media_type, boundary.map(|(_, value)| value.trim().trim_matches('"')))
    }

    fn isup(&self) -> Option<&'a [u8]> {
        let own =
            |entity: &Self| (entity.content_type().0 == "application/isup").then_some(entity.body);
        let Some(boundary) = self.content_type().1 else { return own(self) };
        let delimiter = format!("--{boundary}");
        let starts: Vec<_> = memmem::find_iter(self.body, &delimiter).collect();
        starts.windows(2).find_map(|ends| {
            // The line ends around a delimiter belong to it (RFC 2046 5.1.1).
            let part = &self.body[ends[0] + delimiter.len()..ends[1]];
            own(&Self::parse(part.strip_prefix(b"\r\n")?.strip_suffix(b"\r\n")?)?)
        })
    }
}

/// The start line of a SIP message, and all that follows it.
fn start_line(octets: &[u8]) -> Option<(&str, &[u8])> {
    let end = memchr::memchr(b'\n', octets)?;
    let line = str::from_utf8(&octets[..end]).ok()?.trim_end();
    (line.starts_with(VERSION) || line.ends_with(VERSION)).then(|| (line, &octets[end + 1..]))
}

impl Transports {
    pub(super) fn sip_datagram(&mut self, octets: &[u8], place: Place, decoder: &mut Decoder) {
        let Some((line, rest)) = start_line(octets) else { return decoder.skip(OTHER_PACKETS) };
        let Some(mut message) = Entity::parse(rest) else {
            return decoder.skip("SIP messages whose headers cannot be read");
        };
        let whole = message.body.get(..message.content_length().unwrap_or(message.body.len()));
        message.body = whole.unwrap_or(message.body);
        let Some(isup) = message.isup() else { return decoder.skip("SIP messages without ISUP") };
        if whole.is_none() {
            return decoder.fault(place, "SIP: the body is shorter than its Content-Length");
        }
        if self.retransmissions.repeats_packet((place.addresses, octets)) {
            return decoder.skip("retransmissions");
        }
        let name = match line.strip_prefix(VERSION) {
            Some(status) => status.trim(),
            None => line.split(' ').next().unwrap_or_default(),
        };
        let sip = json!({"message": name, "call_id": message.header(["Call-ID", "i"])});
        let mut record = decoder.messages.record(Format::IsupMessage, isup, &place);
        record.parts.insert(0, ("sip", Body::Json(sip)));
        decoder.push(record, place);
    }

    /// After a gap in a stream, reading starts again at a segment that starts a message.
    pub(super) fn sip_segment(
        &mut self,
        sequence: u32,
        octets: &[u8],
        place: Place,
        decoder: &mut Decoder,
    ) {
        if octets.is_empty() {
            return decoder.skip(OTHER_PACKETS);
        }
        let (key, end) =
            (Fingerprint::of(place.addresses), sequence.wrapping_add(octets.len() as u32));
        let seen =
            self.sip.0.get(key).map(|stream| stream.next_sequence.wrapping_sub(sequence) as usize);
        let (mut stream, fresh) = match seen {
            Some(seen) if (octets.len()..=MAX_MESSAGE).contains(&seen) => {
                return decoder.skip("retransmissions");
            }
            Some(seen) if seen < octets.len() => {
                (self.sip.0.remove(key).unwrap_or_default(), &octets[seen..])
            }
            _ if start_line(octets.trim_ascii_start()).is_some() => (Stream::default(), octets),
            _ => return decoder.skip(OTHER_PACKETS),
        };
        stream.incomplete.extend_from_slice(fresh);
        let mut rest = stream.incomplete.trim_ascii_start();
        while let Some(length) = message_length(rest).filter(|length| *length <= rest.len()) {
            self.sip_datagram(&rest[..length], place, decoder);
            decoder.unused_fragments -= mem::take(&mut stream.segments);
            rest = rest[length..].trim_ascii_start();
        }
        if rest.len() > MAX_MESSAGE {
            decoder.unused_fragments -= stream.segments;
            return decoder.skip("SIP messages larger than the limit of 64 KiB");
        }
        let held = rest.len();
        if held > 0 {
            stream.segments += 1;
            decoder.unused_fragments += 1;
        }
        if held < stream.incomplete.len() {
            stream.incomplete = rest.to_vec();
        }
        stream.next_sequence = end;
        let capacity = stream.incomplete.capacity();
        self.sip.0.insert(key, stream, capacity);
    }
}

/// The length of the message at the start of a stream, once its headers are there.
fn message_length(stream: &[u8]) -> Option<usize> {
    let head = memmem::find(stream, b"\r\n\r\n")? + 4;
    let entity = start_line(&stream[..head]).and_then(|(_, headers)| Entity::parse(headers));
    Some(head.saturating_add(entity.and_then(|entity| entity.content_length()).unwrap_or(0)))
}
