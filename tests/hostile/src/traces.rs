//! Whatever is read as a trace can be shown in every view.

use std::io::sink;
use std::sync::LazyLock;

use ringback_trace::{Follower, Formats, Input, Ladder, Protocol, Reader};

static FORMATS: LazyLock<Formats> = LazyLock::new(Formats::default);

/// Tells whether any message was sound.
fn shows(input: &[u8], protocol: Protocol) -> bool {
    let Ok(input) = Input::new(input) else { return false };
    let (mut follower, mut ladder, mut has_sound) =
        (Follower::new("2001"), Ladder::new(20, 4), false);
    for record in Reader::new(input, &FORMATS).protocol(protocol).flatten() {
        serde_json::to_writer(sink(), &record).unwrap();
        assert!(!record.summary().to_string().contains(char::is_control));
        has_sound |= record.fault().is_none();
        ladder.add(&record);
        follower.add(record);
    }
    ladder.finish();
    has_sound
}

/// A capture file.
pub fn capture(input: &[u8]) -> bool {
    shows(input, Protocol::Mtp3)
}

/// Pasted hex, after an octet that picks its protocol.
pub fn pasted(input: &[u8]) -> bool {
    input.split_first().is_some_and(|(pick, text)| {
        shows(text, Protocol::ALL[usize::from(*pick) % Protocol::ALL.len()])
    })
}
