//! The rows of `samples.tsv`, and captures made of frames.

use std::fmt::Write as _;

pub(crate) struct Sample {
    pub(crate) name: &'static str,
    pub(crate) variant: &'static str,
    pub(crate) capture: Vec<u8>,
    pub(crate) summary: &'static str,
    pub(crate) checks: Vec<&'static str>,
}

pub(crate) fn samples() -> impl Iterator<Item = Sample> {
    include_str!("../samples.tsv").lines().filter(|line| !line.starts_with('#')).map(|line| {
        let [name, variant, link, frames, summary, checks] =
            line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{line}");
        };
        let capture = pcap(link.parse().unwrap(), frames.split(' '));
        Sample { name, variant, capture, summary, checks: checks.split(' ').collect() }
    })
}

/// A capture of frames in hex, a millisecond apart.
pub(crate) fn pcap(link: u32, frames: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<u8> {
    let mut file = format!("a1b2c3d4 00020004 00000000 00000000 0000ffff {link:08x}");
    for (number, frame) in frames.into_iter().enumerate() {
        let frame = frame.as_ref().replace(' ', "");
        let (seconds, micros, length) = (number / 1000, number % 1000 * 1000, frame.len() / 2);
        write!(file, "{seconds:08x}{micros:08x}{length:08x}{length:08x}{frame}").unwrap();
    }
    hex::decode(file.replace(' ', "")).unwrap()
}

/// The field of tshark's, the key of ours and the value in a check. Only tshark's have a dot.
pub(crate) fn parts(check: &str) -> Option<(Option<&str>, Option<&str>, &str)> {
    let (names, value) = check.split_once('=')?;
    let named = |is_field| names.split(':').find(|name| name.contains('.') == is_field);
    Some((named(true), named(false), value))
}
