//! The words that a line of the ladder can have.
//!
//! The lists err on the side of too many words: they serve a warning, which must not be a false one.

use ringback_specs::{FILES, File};

use crate::link::Framing;

/// What the labels of messages add to the names in the specs.
const OF_LABELS: &str = "\
    (lost) (duplicated) (delayed) (corrupted) malformed cause to with restricted caller retention \
    result error reject problem free busy keep let-go reservation \
    UnrecognizedComponent MistypedComponent BadlyStructuredComponent DuplicateInvocation \
    UnrecognizedOperation MistypedArgument UnrecognizedLinkedId UnrecognizedResultInvocation \
    ResultUnexpected MistypedResult UnrecognizedErrorInvocation ErrorUnexpected UnrecognizedError \
    UnexpectedError MistypedParameter";

/// What those of SS7 and IUP add.
const OF_MTP3_LABELS: &str = "\
    ISUP-required CCSS-call CCBS-possible CCBS-not-possible CCNR-possible CCNR-not-possible \
    TC-BEGIN TC-CONTINUE TC-END TC-UNI TC-P-ABORT TC-U-ABORT AARQ AARE ABRT accepted refused \
    first next segment come SHP PRI asks gives type NSI";

/// The keys that the JSON of a message adds to the names in the specs.
const OF_JSON: &str = "\
    unknown code value octets contents fault error operation argument invokeId direct-reference \
    single-ASN1-type";

/// What any node may note.
const OF_NOTES: &str = "\
    link failed holds nothing request requests reference references dialogue dialogues reservation \
    reservations timer timers overloaded max_requests max_reassemblies";

/// A note with one of these holds the text of an error, which may have any word.
pub(crate) const OF_ERRORS: [&str; 4] = ["cannot", "discarded", "fault", "could"];

/// The words of the messages on a link, and the keys of their fields.
pub(crate) fn of_messages(framing: Framing) -> Vec<&'static str> {
    let (folders, own): (&[_], _) = match framing {
        Framing::Lapd => (&["dss1", "qsig"], ""),
        Framing::Mtp3 => (&["ss7", "iup"], OF_MTP3_LABELS),
    };
    // ISUP takes its causes from Q.931, and the label of a Q.931 message has spaces in its type.
    let q931 = || names(|file| file.name == "q931.spec");
    let types =
        q931().filter(|name| framing == Framing::Lapd && !name.contains(char::is_lowercase));
    (names(|file| folders.contains(&file.folder)).chain(q931()))
        .chain(types.flat_map(|name| name.split('_')))
        .chain([OF_LABELS, own].into_iter().flat_map(str::split_whitespace))
        .collect()
}

/// The keys of the fields of those messages.
pub(crate) fn of_fields(framing: Framing) -> Vec<&'static str> {
    of_messages(framing).into_iter().chain(OF_JSON.split_whitespace()).collect()
}

/// The words of a node's notes, if these are its `own`.
pub(crate) fn of_notes(own: &'static str) -> impl Iterator<Item = &'static str> {
    OF_NOTES.split_whitespace().chain(own.split_whitespace())
}

/// The names of the errors that a terminal can be sent.
pub(crate) fn of_dss1_errors() -> impl Iterator<Item = &'static str> {
    names(|file| file.folder == "dss1" && file.name.ends_with("Errors.asn"))
}

/// Each name outside the comments of those `wanted` files that describe messages.
fn names(wanted: impl Fn(&File) -> bool) -> impl Iterator<Item = &'static str> {
    let has_behaviour = |file: &File| {
        let heads = ["machine ", "signals ", "timer "];
        file.text.lines().any(|line| heads.iter().any(|head| line.starts_with(head)))
    };
    let files = FILES.iter().filter(move |file| wanted(file) && !has_behaviour(file));
    let code = files.flat_map(|file| {
        let comment = if file.name.ends_with(".asn") { "--" } else { "//" };
        file.text.lines().map(move |line| line.split_once(comment).map_or(line, |(code, _)| code))
    });
    let is_separator = |character: char| !(character.is_alphanumeric() || "-_".contains(character));
    code.flat_map(move |line| line.split(is_separator)).filter(|name| !name.is_empty())
}
