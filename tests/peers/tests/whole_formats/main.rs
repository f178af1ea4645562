//! Every Q.931 and ISUP message, element, parameter and cause that tshark names has a name here,
//! and the two read the same values from it.
//!
//! A row of a table has a name, octets, and pairs such as `number/digits=redirection_number`: a
//! path into our JSON, and tshark's field. Where we show a name and tshark a code, the pair is
//! `reason:no_reply=redirection_reason:2`. A row has no pair if tshark has no field for a part of
//! its contents. The same form records the two known differences: tshark adds 1 to a range, and
//! reads a point code with its high octet first.

use std::collections::BTreeSet;

use ringback_peers::tshark::{self, Layer};
use ringback_protocols::dss1::q931;
use ringback_protocols::ss7::isup;
use ringback_runtime::{Decode, Encode};
use serde::Serialize;
use serde_json::Value;

/// The service information octet, a routing label and a circuit.
const BEFORE_ISUP: [u8; 7] = [0x85, 2, 0x40, 0, 0x50, 1, 0];

struct Row {
    name: &'static str,
    octets: Vec<u8>,
    pairs: Vec<(&'static str, &'static str)>,
}

fn rows(table: &'static str) -> Vec<Row> {
    let row = |line: &'static str| {
        let mut cells = line.split('\t');
        let (name, octets) = (cells.next().unwrap(), cells.next().unwrap().replace(' ', ""));
        let pairs = cells.flat_map(str::split_whitespace).map(|pair| pair.split_once('=').unwrap());
        Row { name, octets: hex::decode(octets).unwrap(), pairs: pairs.collect() }
    };
    table.lines().skip(1).map(row).collect()
}

/// The JSON of `octets`, which must encode back.
fn ours<'a, T: Decode<'a> + Encode + Serialize>(octets: &'a [u8]) -> Value {
    let value = T::decode(octets).unwrap_or_else(|error| panic!("{octets:02x?}: {error}"));
    let mut written = vec![0; value.encoded_len()];
    value.encode(&mut written).unwrap();
    assert_eq!(written, octets);
    serde_json::to_value(value).unwrap()
}

/// Whether tshark's `shown` is the same number, flag, octets or text as `value`.
fn is_same(value: &Value, shown: &str) -> bool {
    let number = shown
        .strip_prefix("0x")
        .map_or(shown.parse().ok(), |hex| u64::from_str_radix(hex, 16).ok());
    match value {
        Value::Number(own) => number.is_some() && own.as_u64() == number,
        Value::Bool(own) => number == Some((*own).into()),
        Value::String(own) => own == shown || shown.strip_prefix("0x") == Some(own),
        _ => false,
    }
}

/// Compares each of `rows` with tshark's reading of the message that `wrap` puts it in. `decode`
/// gives our JSON of the row's octets, which has the row's name as its key.
fn compare(
    protocol: &str,
    layer: Layer,
    rows: &[Row],
    wrap: fn(&[u8]) -> Vec<u8>,
    decode: fn(&[u8]) -> Value,
) {
    let field = |theirs: &str| {
        let name = theirs.split([':', '[']).next().unwrap();
        if name.starts_with("q931.") { name.to_owned() } else { format!("{protocol}.{name}") }
    };
    let fields: Vec<_> =
        rows.iter().flat_map(|row| &row.pairs).map(|(_, theirs)| field(theirs)).collect();
    let messages: Vec<_> = rows.iter().map(|row| wrap(&row.octets)).collect();
    let readings =
        tshark::read(layer, &messages, &fields.iter().map(String::as_str).collect::<Vec<_>>(), &[]);
    let mut differences = Vec::new();
    for (row, reading) in rows.iter().zip(readings) {
        let whole = decode(&row.octets);
        let value = whole.get(row.name).unwrap_or_else(|| panic!("{}: {whole}", row.name));
        differences
            .extend(reading.get("_ws.malformed").map(|fault| format!("{}: {fault}", row.name)));
        for (own, theirs) in &row.pairs {
            let (path, name) =
                own.split_once(':').map_or((*own, None), |(path, name)| (path, Some(name)));
            let own =
                value.pointer(format!("/{path}").trim_end_matches('/')).unwrap_or(&Value::Null);
            let mut shown = reading.get(&field(theirs)).cloned().unwrap_or_default();
            if let Some((_, index)) = theirs.split_once('[') {
                shown = format!(
                    "0x{}",
                    &shown[2 * index.trim_end_matches(']').parse::<usize>().unwrap()..][..2]
                );
            }
            let agree = match name.zip(theirs.split_once(':')) {
                Some((name, (_, code))) => {
                    is_same(own, name) && is_same(&code.parse().unwrap(), &shown)
                }
                None => is_same(own, &shown),
            };
            differences.extend(
                (!agree).then(|| format!("{} {path}: {own}, but {theirs} is {shown}", row.name)),
            );
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    let bare = rows.iter().filter(|row| row.pairs.is_empty()).count();
    println!(
        "{protocol}: {} rows, {} values, {bare} rows by their code alone",
        rows.len(),
        fields.len()
    );
}

/// Checks that `rows` have all the `names`, which are the JSON of kinds.
fn assert_covers(rows: &[Row], kinds: impl Iterator<Item = impl Serialize>) {
    let names =
        kinds.filter_map(|kind| Some(serde_json::to_value(kind).ok()?.as_str()?.to_owned()));
    let covered: BTreeSet<_> = rows.iter().map(|row| row.name.to_owned()).collect();
    assert_eq!(names.collect::<BTreeSet<_>>(), covered);
}

/// The words of a name, each cut to its first letters, since tshark abbreviates some.
fn initials(name: &str, letters: usize) -> Vec<String> {
    let words = name
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    words.map(|word| word.chars().take(letters).collect::<String>().to_lowercase()).collect()
}

#[test]
fn q931_message_types() {
    let named = tshark::values("q931.message_type");
    assert_eq!(named.len(), 43);
    for (code, name) in named {
        let message = ours::<q931::Message>(&[8, 1, 1, code as u8]);
        assert_eq!(
            message["message_type"].as_str().map(|own| initials(own, 3)),
            Some(initials(&name, 3)),
            "{name}"
        );
    }
}

/// tshark has national meanings for a few causes, where Q.850's are given here.
#[test]
fn q931_causes() {
    let named = tshark::values("q931.cause_value");
    assert_eq!(named.len(), 87);
    let messages: Vec<_> =
        named.keys().map(|code| vec![8, 1, 1, 0x45, 8, 2, 0x82, 0x80 | *code as u8]).collect();
    let readings = tshark::read(Layer::Q931, &messages, &["q931.cause_value"], &[]);
    let mut unlike = Vec::new();
    for ((message, reading), (code, name)) in messages.iter().zip(readings).zip(&named) {
        let cause =
            q931::Message::decode(message).unwrap().elements.find(q931::Element::as_cause).unwrap();
        assert_eq!(reading["q931.cause_value"], cause.value.code().to_string());
        let own = serde_json::to_value(cause.value).unwrap();
        let own = initials(own.as_str().unwrap_or_else(|| panic!("{name} has no name")), 4);
        let shared = own.iter().filter(|word| initials(name, 4).contains(word)).count();
        unlike.extend((2 * shared < own.len()).then_some(*code));
    }
    assert_eq!(unlike, [8, 9, 23, 24, 25, 39, 40, 90]);
}

#[test]
fn q931_elements() {
    let rows = rows(include_str!("q931.tsv"));
    assert_covers(&rows, (0..0x800).filter_map(|code| q931::ElementKind::from_code(code).ok()));
    let wrap =
        |element: &[u8]| [&[8, 1, 1, if element[0] == 0 { 0x60 } else { 5 }], element].concat();
    compare("q931", Layer::Q931, &rows, wrap, |element| {
        // Each is encoded alone too, since a list would only copy its octets.
        if element[0] >> 4 != 9 {
            return ours::<q931::Element>(element);
        }
        ours::<ringback_runtime::layout::List<q931::Element>>(element)[1].clone()
    });
}

#[test]
fn each_element_of_codeset_0_that_tshark_names_has_a_name() {
    let messages: Vec<_> = (0..0x80).map(|code| vec![8, 1, 1, 5, code, 1, 0x80]).collect();
    let trees = tshark::trees(Layer::Q931, &messages);
    let named: Vec<_> = (0..0x80)
        .filter(|code| !trees[usize::from(*code)].contains("Unknown information element"))
        .collect();
    assert_eq!(named.len(), 45);
    let is_unnamed =
        |code: &u16| matches!(q931::ElementKind::from_code(*code), Ok(q931::ElementKind::Other(_)));
    assert_eq!(named.into_iter().filter(is_unnamed).collect::<Vec<_>>(), [0; 0]);
}

#[test]
fn isup_messages() {
    let rows = rows(include_str!("isup_messages.tsv"));
    assert_covers(&rows, (0..=255).filter_map(|code| isup::MessageKind::from_code(code).ok()));
    compare(
        "isup",
        Layer::Mtp3,
        &rows,
        |message| [&BEFORE_ISUP, message].concat(),
        |message| ours::<isup::Message>(message),
    );

    let messages: Vec<_> =
        (0..=255).map(|code| [&BEFORE_ISUP[..], &[code, 0, 0, 0]].concat()).collect();
    let mut named = Vec::new();
    for (code, reading) in
        (0..=255).zip(tshark::read(Layer::Mtp3, &messages, &["_ws.col.Info"], &[]))
    {
        let theirs = reading["_ws.col.Info"].split(' ').next().unwrap().to_owned();
        if theirs.bytes().all(|letter| letter.is_ascii_uppercase()) {
            let own = serde_json::to_value(isup::MessageKind::from_code(code).unwrap()).unwrap();
            named.push((
                own.as_str().unwrap_or_else(|| panic!("{theirs} has no name")).to_owned(),
                theirs,
            ));
        }
    }
    assert_eq!(named.len(), rows.len());
    let unlike: Vec<_> = named
        .iter()
        .filter(|(own, theirs)| own != theirs)
        .map(|(own, theirs)| format!("{own} {theirs}"))
        .collect();
    assert_eq!(unlike, ["UBA UBLA", "USR UUI", "IRS IDS", "SDM SDN"]);
}

#[test]
fn isup_parameters() {
    let rows = rows(include_str!("isup_parameters.tsv"));
    assert_covers(&rows, (0..=255).filter_map(|code| isup::ParameterKind::from_code(code).ok()));
    let in_answer = |parameter: &[u8]| [&BEFORE_ISUP[..], &[9, 1], parameter, &[0]].concat();
    compare("isup", Layer::Mtp3, &rows, in_answer, |parameter| ours::<isup::Parameter>(parameter));

    let named = tshark::values("isup.parameter_type");
    let named: Vec<_> =
        named.into_iter().filter(|(code, name)| *code != 0 && name != "Not used").collect();
    assert_eq!(named.len(), 86);
    for (code, name) in named {
        let own = rows
            .iter()
            .find(|row| u32::from(row.octets[0]) == code)
            .unwrap_or_else(|| panic!("{name} has no row"));
        assert!(
            initials(own.name, 3).iter().any(|word| initials(&name, 3).contains(word)),
            "{} is {name}",
            own.name
        );
    }
}
