//! Telling a retransmission from a message that is sent twice.

use std::collections::VecDeque;
use std::hash::Hash;
use std::time::Duration;

use crate::limits::MAX_INCOMPLETE;
use crate::recent::{Fingerprint, Recent};

/// How many SCTP chunks and SIP messages are remembered.
const MAX_PACKETS: usize = 1 << 17;

/// How many frames of a link are remembered. A sequence number comes round again after 128.
const WINDOW: usize = 100;

/// LAPD and MTP2 give a frame up sooner than this. It guards against a capture with gaps.
const PATIENCE: Duration = Duration::from_secs(10);

pub(super) struct Retransmissions {
    packets: Recent<()>,
    /// For each link, its latest frames with their times.
    frames: Recent<VecDeque<(Fingerprint, Option<Duration>)>>,
}

impl Default for Retransmissions {
    fn default() -> Self {
        Self { packets: Recent::new(MAX_PACKETS), frames: Recent::new(MAX_INCOMPLETE) }
    }
}

impl Retransmissions {
    /// `contents` must have a number that its sender does not use again.
    pub(super) fn repeats_packet(&mut self, contents: impl Hash) -> bool {
        self.packets.insert(Fingerprint::of(contents), (), 0).is_some()
    }

    /// `contents` must have the frame's sequence number.
    pub(super) fn repeats_frame(
        &mut self,
        link: Fingerprint,
        contents: impl Hash,
        time: Option<Duration>,
    ) -> bool {
        let (frame, mut latest) =
            (Fingerprint::of(contents), self.frames.remove(link).unwrap_or_default());
        let is_recent = |then: Option<Duration>| {
            time.zip(then).is_none_or(|(now, then)| now.abs_diff(then) < PATIENCE)
        };
        let repeats = latest.iter().any(|(earlier, then)| *earlier == frame && is_recent(*then));
        if !repeats {
            latest.truncate(WINDOW - 1);
            latest.push_front((frame, time));
        }
        self.frames.insert(link, latest, 0);
        repeats
    }

    /// The link's numbering may start again.
    pub(super) fn reset(&mut self, link: Fingerprint) {
        self.frames.remove(link);
    }
}
