//! The entry for a layout, and the words for what a field or an alternative holds.

use std::iter;

use ringback_model::data::{
    Codes, Condition, Contents, Digits, Field, FieldId, FieldPath, Figure, Joined, Layout, Length,
    List, Measure, Member, Packing, Piece, Presence, Role, Scalar, SegmentEnd, Slot, Subject, Term,
    Test, escaped, largest,
};

use super::author::Author;
use super::bits::BitDiagram;
use super::content::{Block, Entry, Link, Rank, Row, Text, code, words};
use super::data::{count, embedded, link, number, treated, value};
use crate::emit::data::{counted_unit, spell};

pub(super) fn layout(author: Author, layout: &Layout, mut entry: Entry) -> Entry {
    if layout.members.is_empty() {
        entry.add_paragraph(words("It has no octets."));
        return entry;
    }
    entry.add_facts(layout.width.map(|bits| ("Width", count(bits as usize, "bit"))));
    entry.blocks.push(Block::Bits(BitDiagram::new(&entry.link, layout)));
    let table = Table { author, layout, link: entry.link.clone() };
    let rows = layout.members.iter().flat_map(|member| table.rows(member));
    entry.add_table(&["Field", "Octet", "Bits", "Holds", "Present"], rows);
    entry
}

/// The table of a layout's fields.
struct Table<'l> {
    author: Author<'l>,
    layout: &'l Layout,
    link: Link,
}

impl Table<'_> {
    fn rows(&self, member: &Member) -> Vec<Row> {
        let minor = |name: &str, holds, notes| {
            let cells = vec![words(name), Text::default(), Text::default(), holds, Text::default()];
            vec![Row::new(name, cells, self.author.remarks(notes)).ranked(Rank::Minor)]
        };
        match member {
            Member::Figure(figure) => self.figure(figure),
            Member::Filler { docs, octets } => {
                minor(&docs.spelling, count(*octets, "octet"), &docs.notes)
            }
            Member::Literal { docs, text } => {
                minor(&docs.spelling, words("always ").code(escaped(text)), &docs.notes)
            }
            Member::Padding { docs, octets, is_counted } => {
                let counted = if *is_counted { "" } else { ", which the total length leaves out" };
                minor(
                    &docs.spelling,
                    words("to a multiple of ").then(count(*octets, "octet")).words(counted),
                    &docs.notes,
                )
            }
            Member::Field(_) | Member::Pointers(_) => {
                let rows = |field| iter::once(self.field(field)).chain(self.carried(field));
                member.fields().iter().flat_map(rows).collect()
            }
        }
    }

    fn figure(&self, figure: &Figure) -> Vec<Row> {
        let octets = match figure.octets.as_slice() {
            [first, .., last] => format!("{first}–{last}"),
            one => one.concat(),
        };
        let heading = (figure.docs.notes != <_>::default()).then(|| {
            let label = format!("Octet {octets}");
            let remarks = self.author.remarks(&figure.docs.notes);
            Row::new(&label, vec![words(&label)], remarks).ranked(Rank::Heading)
        });
        heading.into_iter().chain(figure.slots.iter().map(|it| self.slot(&octets, it))).collect()
    }

    fn slot(&self, octets: &str, slot: &Slot) -> Row {
        let within = |what: &str, codes: &Codes| words(format!("{what}, {}", spell(codes)));
        let holds = match &slot.role {
            Role::Spare => words("sent as 0, ignored on reading"),
            Role::Constant(value) => words("always ").then(number(*value, slot.bits())),
            Role::Extension { last, .. } => words(format!("{} ends the group", u8::from(*last))),
            Role::Value(_, Scalar::Flag) => words("a flag"),
            Role::Value(_, Scalar::Number(codes)) => within("a number", codes),
            Role::Value(_, Scalar::Signed) => words("a signed number"),
            Role::Value(_, Scalar::Enum(id) | Scalar::Layout(id)) => link(self.author, *id).into(),
            Role::Piece(field, piece) => match self.layout.joined(*field) {
                Joined::Number { .. } => {
                    words(format!("its bits {}–{}", piece.shift + slot.bits(), piece.shift + 1))
                }
                Joined::Digits { count, filler } => {
                    let place = piece.shift / 4 + 1;
                    let filler = filler
                        .filter(|_| place == u32::from(count))
                        .map(|filler| format!(", or {filler:#X} if it has none"));
                    words(format!("its digit {place}{}", filler.unwrap_or_default()))
                }
            },
            Role::TotalLength(length)
            | Role::ExtentLength(_, length)
            | Role::Measure(_, Measure::Length(length)) => {
                within(&length_unit(length), &length.codes)
            }
            Role::Measure(_, Measure::HalfOctets(codes)) => within("half octets", codes),
            Role::Measure(field, Measure::Count(codes)) => {
                within(self.layout.part(*field).contents().as_ref().map_or("", counted_unit), codes)
            }
            Role::Measure(field, Measure::FirstDigit) => {
                words("the first digit of ").then(self.name(field))
            }
            Role::Measure(field, Measure::KindPart(_)) => {
                words("a part of the code of ").then(self.name(field))
            }
            Role::Measure(_, Measure::PartPresence(_)) => {
                words("1 if that part is there; if not, it is 0")
            }
            Role::Measure(_, Measure::Parity { odd, even }) => {
                words(format!("{odd} if the number of digits is odd, else {even}"))
            }
            Role::Measure(field, Measure::Presence) => {
                words("1 if ").then(self.name(field)).words(" is there")
            }
            Role::Measure(field, Measure::Kind) => words("the code of ").then(self.name(field)),
        };
        let bits = match slot.bits() {
            1 => slot.high.to_string(),
            _ => format!("{}–{}", slot.high, slot.low),
        };
        let spelling = &slot.docs.spelling;
        let cells = |name| vec![name, words(octets), words(bits), holds, Text::default()];
        let remarks =
            self.author.remarks(&slot.docs.notes).finding(treated(slot.treatment.as_ref()));
        match &slot.role {
            Role::Value(field, _) | Role::Piece(field, Piece { is_first: true, .. }) => Row::named(
                "field",
                self.link.part(self.layout[*field].name.as_str(), spelling),
                cells(code(spelling)),
                remarks,
            ),
            _ => Row::new(spelling, cells(words(spelling)), remarks).ranked(Rank::Minor),
        }
    }

    fn field(&self, field: &Field) -> Row {
        let presence = match &field.presence {
            Presence::Always => Text::default(),
            Presence::Optional(None) => words("optionally"),
            Presence::Optional(Some(it)) => words("optionally, if ").then(self.condition(it)),
            Presence::When(it) => words("if ").then(self.condition(it)),
            Presence::Announced if field.has(|it| *it == Measure::Presence) => {
                words("if its presence bit is 1")
            }
            Presence::Announced => words("if the octet before is extended"),
        };
        let (spelling, holds) = (&field.docs.spelling, contents(self.author, &field.contents));
        let cells = vec![code(spelling), Text::default(), Text::default(), holds, presence];
        let remarks =
            self.author.remarks(&field.docs.notes).finding(treated(field.treatment.as_ref()));
        Row::named(
            "field",
            self.link.part(self.layout[field.id].name.as_str(), spelling),
            cells,
            remarks,
        )
    }

    /// The rows for the cases and the segments of `field`.
    fn carried(&self, field: &Field) -> Vec<Row> {
        let row = |name: &str, holds, present, notes| {
            let cells = vec![words(name), Text::default(), Text::default(), holds, present];
            Row::new(name, cells, self.author.remarks(notes)).ranked(Rank::Minor)
        };
        let cases = field.cases.iter().map(|case| {
            let holds = case
                .carried
                .as_ref()
                .map_or_else(|| words("octets"), |held| contents(self.author, held));
            let name = format!("{} as {}", field.docs.spelling, case.docs.spelling);
            row(&name, holds, words("if ").then(self.condition(&case.condition)), &case.docs.notes)
        });
        let no_notes = <_>::default();
        let segments = field.segmentation.iter().map(|segmentation| {
            let told = |what: &str, path: &FieldPath| words(what).code(&path.spelling);
            let end = match segmentation.end.0 {
                SegmentEnd::Remaining => "the number that follow is ",
                SegmentEnd::More => "others follow if ",
                SegmentEnd::Last => "it is the last if ",
            };
            let facts =
                iter::once(words("a part of ").then(contents(self.author, &segmentation.whole)))
                    .chain(
                        segmentation.first.iter().map(|first| told("it is the first if ", first)),
                    )
                    .chain([told(end, &segmentation.end.1)])
                    .chain(segmentation.key.iter().map(|key| told("all have the same ", key)));
            row(
                &format!("{} as a segment", field.docs.spelling),
                Text::lines(facts),
                Text::default(),
                &no_notes,
            )
        });
        cases.chain(segments).collect()
    }

    fn condition(&self, condition: &Condition) -> Text {
        Text::joined(condition.terms.iter().map(|term| self.term(term)), " and ")
    }

    fn term(&self, Term { subject, is_negated }: &Term) -> Text {
        let (name, test) = match subject {
            Subject::Own(path, test) => (code(&path.spelling), test),
            Subject::Outer(bit) => {
                let outer = self.author.model.data.outer_test(self.author.module, *bit);
                (
                    code(&outer.path.spelling).words(" of ").then(link(self.author, outer.outer)),
                    &outer.test,
                )
            }
        };
        name.words(if *is_negated { " is not " } else { " is " }).then(match test {
            Test::IsSet => words("set"),
            Test::Numbers(numbers) => {
                Text::joined(numbers.iter().map(|codes| words(spell(codes))), " or ")
            }
            Test::Values(id, places) => {
                Text::joined(places.iter().map(|place| value(self.author, *id, *place)), " or ")
            }
        })
    }

    fn name(&self, field: &FieldId) -> Text {
        code(&self.layout[*field].key)
    }
}

fn length_unit(length: &Length) -> String {
    let unit = if length.unit == 1 {
        "octets".to_owned()
    } else {
        format!("units of {} octets", length.unit)
    };
    match length.offset {
        0 => unit,
        offset @ 1.. => format!("{unit} plus {offset}"),
        offset => format!("{unit} minus {}", -offset),
    }
}

pub(super) fn contents(author: Author, held: &Contents) -> Text {
    let sized = |size: Option<&Codes>, what: &str| {
        words(size.map_or(what.to_owned(), |it| format!("{} {what}", spell(it))))
    };
    match held {
        Contents::Named(id) => link(author, *id).into(),
        Contents::Embedded(it) => embedded(author, it).into(),
        Contents::Decimal(id) => Text::from(link(author, *id)).words(", in decimal characters"),
        Contents::Number { bits, low_first, range } => {
            let order = low_first.then(|| words("low octet first"));
            let range = (*range != (0..=largest(*bits))).then(|| words(spell(range)));
            Text::joined(
                iter::once(words(format!("a number of {bits} bits"))).chain(order).chain(range),
                ", ",
            )
        }
        Contents::Array(octets) => count(*octets, "octet"),
        Contents::Octets { size } => sized(size.as_ref(), "octets"),
        Contents::ExtensionOctets { bit, last } => {
            words(format!("octets, up to one whose bit {bit} is {}", u8::from(*last)))
        }
        Contents::Signed { bits, low_first } => words(format!("a signed number of {bits} bits"))
            .words(if *low_first { ", low octet first" } else { "" }),
        Contents::Text { stops, is_ended, is_utf8, size } => {
            let end = match (stops.is_empty(), is_ended) {
                (true, _) => "",
                (false, true) => ", and then ",
                (false, false) => ", up to any of ",
            };
            let unit = if *is_utf8 { "octets of UTF-8" } else { "IA5 characters" };
            sized(size.as_ref(), unit).words(end).code(escaped(stops))
        }
        Contents::Septets { size } => sized(size.as_ref(), "septets of the GSM 7-bit alphabet"),
        Contents::Digits(Digits { packing, decimal, count, size }) => {
            let which = if *decimal { "decimal digits" } else { "digits" };
            let coding = match packing {
                Some(Packing { is_telephony: true, .. }) => " in TBCD",
                Some(_) => " in BCD, low half first",
                None => " in IA5",
            };
            let filler = packing.filter(|packing| packing.filler != 0 || packing.ends_at_filler);
            let filler = filler.map(|packing| format!(", with the filler {:#X}", packing.filler));
            sized(count.map(|count| count..=count).as_ref().or(size.as_ref()), which)
                .words(coding)
                .words(filler.unwrap_or_default())
        }
        Contents::List(List { item, end, size, required, .. }) => {
            let size = size.as_ref().map(|size| format!("{} ", spell(size))).unwrap_or_default();
            let end = end.map(|end| words(", up to ").code(format!("{end:#04X}")));
            let required = required.as_ref().map(|required| {
                let names =
                    required.places.iter().map(|place| value(author, required.kind, *place));
                words(", which must have ").then(Text::joined(names, ", "))
            });
            words(format!("a list of {size}"))
                .then(link(author, *item))
                .then(end.unwrap_or_default())
                .then(required.unwrap_or_default())
        }
        Contents::Carried(inner) => contents(author, inner).words(", decoded on request"),
        Contents::CarriedList(it) => {
            words("a list of ").then(embedded(author, it)).words(", decoded on request")
        }
    }
}
