//! The entries for layouts, enums, choices and maps.

use std::iter;

use ringback_model::data::{
    Body, Choice, Codes, Definition, ElementFormat, Embedded, Enum, Format, Framing, Id, Key, Map,
    Reading, Selector, Treatment, Unnamed, Variant, largest,
};

use super::asn1::type_link;
use super::author::{Author, Placed};
use super::content::{Entry, Link, Rank, Row, Text, code, words};
use super::layouts::{contents, layout};

/// A row with more ranges of codes than this stands for all that the others leave.
const LISTED_RANGES: usize = 3;

pub(super) fn entries(author: Author) -> Vec<Placed> {
    let entry = |definition: &Definition| {
        let start = |kind| author.entry(kind, &definition.path, &definition.docs);
        let entry = match &definition.body {
            Body::Alias(target) => alias(link(author, *target).into(), start("type")),
            Body::Layout(body) if body.is_transparent => {
                alias(contents(author, &body.fields().next()?.contents), start("type"))
            }
            Body::Layout(body) => layout(author, body, start("layout")),
            Body::Enum(_) if choice_of(author, definition).is_some() => return None,
            Body::Enum(body) => enum_(author, body, start("enum")),
            Body::Choice(body) => choice(author, body, start("choice")),
            Body::Map(body) => map(author, body, start("map")),
            Body::Missing => return None,
        };
        Some((definition.span, entry))
    };
    author.model.data.definitions(author.module).filter_map(entry).collect()
}

fn alias(target: Text, mut entry: Entry) -> Entry {
    entry.add_facts([("Stands for", target)]);
    entry
}

/// The choice whose codes are the enum `kind`. Its entry serves both.
fn choice_of<'m>(author: Author<'m>, kind: &Definition) -> Option<&'m Definition> {
    let data = &author.model.data;
    data.definitions(kind.path.module).find(|it| match &it.body {
        Body::Choice(choice) => choice.selector.kind().is_some_and(|id| data[id].path == kind.path),
        _ => false,
    })
}

pub(super) fn link(author: Author, id: Id) -> Link {
    let definition = &author.model.data[id];
    author
        .link(&choice_of(author, definition).unwrap_or(definition).path, &definition.docs.spelling)
}

pub(super) fn embedded(author: Author, embedded: &Embedded) -> Link {
    type_link(author, embedded.named)
}

/// The value at `place` in the enum `id`.
pub(super) fn value(author: Author, id: Id, place: usize) -> Text {
    author
        .model
        .data
        .enum_(id)
        .map_or_else(Text::default, |it| code(&it.values[place].docs.spelling))
}

pub(super) fn treated(treatment: Option<&Treatment>) -> Option<Text> {
    treatment.map(|it| words("If faulty: ").code(&it.spelling).words("."))
}

pub(super) fn count(count: usize, noun: &str) -> Text {
    words(format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
}

/// A code of `bits` bits: in hex if it has a whole octet, else in decimal.
pub(super) fn number(value: u64, bits: u32) -> Text {
    let width = 2 + bits.div_ceil(4) as usize;
    code(if bits < 8 { value.to_string() } else { format!("{value:#0width$X}") })
}

/// A code as standards print it, in groups of four bits. Nothing for a wide one.
fn binary(value: u64, bits: u32) -> Text {
    code(match bits as usize {
        width @ ..=4 => format!("{value:0width$b}"),
        width @ ..=8 => {
            format!("{:0high$b}\u{a0}{:04b}", value >> 4, value & 0xF, high = width - 4)
        }
        _ => String::new(),
    })
}

fn enum_(author: Author, body: &Enum, mut entry: Entry) -> Entry {
    let own = entry.link.clone();
    let named = body.values.iter().map(|it| {
        let coded = it.code.zip(body.bits);
        let [number, binary] =
            [number, binary].map(|form| coded.map(|(it, bits)| form(it, bits)).unwrap_or_default());
        let (link, cells) = (
            own.part(it.name.as_str(), &it.docs.spelling),
            vec![number, code(&it.docs.spelling), binary],
        );
        Row::named("value", link, cells, author.remarks(&it.docs.notes))
    });
    entry.add_facts(body.bits.map(|bits| ("Width", count(bits as usize, "bit"))));
    let rows = named.chain(body.unnamed.iter().map(|it| unnamed(author, body, it)));
    entry.add_table(&["Code", "Name", "Bits"], rows);
    entry
}

/// The row, of three cells, for reserved or invalid codes.
fn unnamed(author: Author, body: &Enum, unnamed: &Unnamed) -> Row {
    let codes = match unnamed.codes.len() {
        ..=LISTED_RANGES => {
            Text::lines(unnamed.codes.iter().map(|it| range(it, body.bits.unwrap_or(0))))
        }
        _ => words("all others"),
    };
    let (meaning, treatment) = match &unnamed.reading {
        Reading::Kept => (words("reserved, and passed on unchanged"), None),
        Reading::As(place) => {
            (words("reserved, and read as ").code(&body.values[*place].docs.spelling), None)
        }
        Reading::Refused(treatment) => (words("refused"), treated(treatment.as_ref())),
    };
    let remarks = author.remarks(&unnamed.docs.notes).finding(treatment);
    Row::new("codes without a name", vec![codes, meaning, Text::default()], remarks)
        .ranked(Rank::Minor)
}

fn range(codes: &Codes, bits: u32) -> Text {
    let last = (codes.start() != codes.end()).then(|| number(*codes.end(), bits));
    Text::joined(iter::once(number(*codes.start(), bits)).chain(last), "–")
}

fn choice(author: Author, choice: &Choice, mut entry: Entry) -> Entry {
    let kinds = choice.selector.kind().and_then(|id| author.model.data.enum_(id));
    let bits = kinds.and_then(|it| it.bits).unwrap_or(0);
    match &choice.selector {
        Selector::Trial => {
            entry.add_paragraph(words("The first alternative that decodes is taken."))
        }
        Selector::Code { fields, .. } if fields.is_empty() => {
            entry.add_facts([("Code", count(bits as usize, "bit"))])
        }
        Selector::Code { fields, .. } => {
            let field = |(name, bits): &(String, u32)| {
                code(name).words(" of ").then(count(*bits as usize, "bit"))
            };
            entry.kind = "messages";
            entry.add_facts([("Header", Text::joined(fields.iter().map(field), ", "))]);
        }
        Selector::Element { framing, .. } => {
            entry.add_facts(framing_facts(framing));
        }
    }
    if choice.malformed.is_some() {
        entry.kind = "elements";
    }
    let own = entry.link.clone();
    let named = choice.variants.iter().enumerate().map(|(place, it)| {
        let value = kinds.and_then(|kinds| kinds.values[place].code);
        let cells = vec![
            value.map(|code| row_code(&choice.selector, it, code, bits)).unwrap_or_default(),
            code(&it.docs.spelling),
            holds(author, it),
        ];
        let link = own.part(it.name.as_str(), &it.docs.spelling);
        Row::named("alternative", link, cells, author.remarks(&it.docs.notes))
    });
    // The other codes of an element of half an octet are its contents.
    let is_shown =
        |row: &&Unnamed| choice.framing().is_none() || !matches!(row.reading, Reading::As(_));
    let rest = kinds.iter().flat_map(|body| {
        body.unnamed.iter().filter(is_shown).map(|row| unnamed(author, body, row))
    });
    entry.add_table(&["Code", "Name", "Holds"], named.chain(rest));
    entry
}

fn holds(author: Author, variant: &Variant) -> Text {
    let held = variant.contents.iter().map(|held| contents(author, held));
    let format = (variant.format == Format::WithoutLength).then(|| words("without a length"));
    Text::joined(held.chain(format).chain(variant.is_mandatory.then(|| words("mandatory"))), "; ")
}

fn row_code(selector: &Selector, variant: &Variant, value: u64, bits: u32) -> Text {
    match variant.format {
        Format::Half => selecting(selector, value, bits).words(", in the high half of its octet"),
        Format::Usual | Format::WithoutLength => selecting(selector, value, bits),
    }
}

/// The code `value` of a choice, divided as its selector divides it.
fn selecting(selector: &Selector, value: u64, bits: u32) -> Text {
    match selector {
        Selector::Code { fields, .. } if fields.len() > 1 => {
            let mut below = bits;
            let parts = fields.iter().map(|(name, bits)| {
                below -= bits;
                code(format!("{name}\u{a0}=\u{a0}{}", value >> below & largest(*bits)))
            });
            Text::joined(parts, ", ")
        }
        Selector::Element { framing, .. } => {
            let bits = framing.code_bits;
            let codeset = Some(value.unbounded_shr(bits)).filter(|it| *it > 0);
            let codeset = codeset.map(|it| format!(" in codeset {it}")).unwrap_or_default();
            number(value & largest(bits), bits).words(codeset)
        }
        _ => number(value, bits),
    }
}

fn framing_facts(framing: &Framing) -> [(&'static str, Text); 7] {
    let codes = |codes: &Option<Codes>| {
        codes.as_ref().map(|it| range(it, framing.code_bits)).unwrap_or_default()
    };
    let counts = if framing.inclusive { ", which count the code and themselves" } else { "" };
    let other_lengths = framing.formats.iter().filter_map(|(codes, format)| match format {
        ElementFormat::Length(bits) => {
            Some(count(*bits as usize, "bit").words(" for ").then(range(codes, framing.code_bits)))
        }
        ElementFormat::Fixed(_) | ElementFormat::Half => None,
    });
    let padding = (framing.alignment > 1)
        .then(|| words("a multiple of ").then(count(framing.alignment, "octet")));
    [
        ("Code", count(framing.code_bits as usize, "bit")),
        ("Length", count(framing.length_bits as usize, "bit").words(counts)),
        ("Other lengths", Text::lines(other_lengths)),
        ("Padded to", padding.unwrap_or_default()),
        ("Without length", codes(&framing.alone)),
        ("Locking shifts", codes(&framing.locking_shifts)),
        ("Single shifts", codes(&framing.single_shifts)),
    ]
}

fn map(author: Author, map: &Map, mut entry: Entry) -> Entry {
    let [from, to] = [map.from, map.to].map(|id| link(author, id));
    let heads = [from.text.clone(), to.text.clone()];
    entry.add_facts([("From", from.into()), ("To", to.into())]);
    let bits = author.model.data.enum_(map.from).and_then(|it| it.bits).unwrap_or(0);
    let rows = map.rows.iter().map(|row| {
        let keys = row.from.iter().map(|key| match *key {
            Key::Value(place) => value(author, map.from, place),
            Key::Other(code) => number(code, bits),
        });
        let from = if row.from.is_empty() { words("all others") } else { Text::joined(keys, ", ") };
        let result =
            author.model.data.enum_(map.to).map_or("", |it| &it.values[row.to].docs.spelling);
        Row::new(format!("to {result}"), vec![from, code(result)], author.remarks(&row.docs.notes))
    });
    entry.add_table(&[&heads[0], &heads[1]], rows);
    entry
}
