//! The entries for layouts, enums, choices and maps.

use std::iter;

use ringback_model::data::{
    Body, Choice, Codes, Condition, Contents, Definition, Embedded, Enum, Field, FieldId, Figure,
    Framing, Id, Key, Layout, Map, Measure, Member, Presence, Reading, Role, Scalar, Selector,
    Slot, Test, Treatment, Unnamed, largest,
};

use super::asn1::type_link;
use super::author::{Author, Placed};
use super::bits::BitDiagram;
use super::content::{Block, Entry, Link, Rank, Row, Text, code, words};
use crate::emit::data::spell;

/// A row with more ranges of codes than this stands for all that the others leave.
const LISTED_RANGES: usize = 3;

pub(super) fn entries(author: Author) -> Vec<Placed> {
    let entry = |definition: &Definition| {
        let start = |kind| author.entry(kind, &definition.path, &definition.docs);
        let entry = match &definition.body {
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

/// The choice whose codes are the enum `kind`. Its entry serves both.
fn choice_of<'m>(author: Author<'m>, kind: &Definition) -> Option<&'m Definition> {
    let data = &author.model.data;
    data.definitions(kind.path.module).find(|it| match &it.body {
        Body::Choice(choice) => choice.selector.kind().is_some_and(|id| data[id].path == kind.path),
        _ => false,
    })
}

fn link(author: Author, id: Id) -> Link {
    let definition = &author.model.data[id];
    author
        .link(&choice_of(author, definition).unwrap_or(definition).path, &definition.docs.spelling)
}

fn embedded(author: Author, embedded: &Embedded) -> Link {
    type_link(author, embedded.named)
}

/// The value at `place` in the enum `id`.
fn value(author: Author, id: Id, place: usize) -> Text {
    author
        .model
        .data
        .enum_(id)
        .map_or_else(Text::default, |it| code(&it.values[place].docs.spelling))
}

fn treated(treatment: Option<&Treatment>) -> Option<Text> {
    treatment.map(|it| words("If faulty: ").code(&it.spelling).words("."))
}

fn layout(author: Author, layout: &Layout, mut entry: Entry) -> Entry {
    if layout.members.is_empty() {
        entry.add_paragraph(words("It has no octets."));
        return entry;
    }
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
                minor(&docs.spelling, words("always ").code(text), &docs.notes)
            }
            Member::Field(field) => vec![self.field(field)],
            Member::Pointers(fields) => fields.iter().map(|field| self.field(field)).collect(),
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
            Role::Value(_, Scalar::Enum(id)) => link(self.author, *id).into(),
            Role::TotalLength(codes) | Role::Measure(_, Measure::Length(codes)) => {
                within("octets", codes)
            }
            Role::Measure(_, Measure::Count(codes)) => within("digits", codes),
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
            Role::Value(field, _) => Row::named(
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

    fn condition(&self, Condition { field, test }: &Condition) -> Text {
        self.name(field).words(" is ").then(match test {
            Test::IsSet => words("set"),
            Test::Numbers(numbers) => {
                Text::joined(numbers.iter().map(|it| words(it.to_string())), " or ")
            }
            Test::Values(id, places) => {
                Text::joined(places.iter().map(|&it| value(self.author, *id, it)), " or ")
            }
        })
    }

    fn name(&self, field: &FieldId) -> Text {
        code(&self.layout[*field].key)
    }
}

fn contents(author: Author, held: &Contents) -> Text {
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
        Contents::Text { stops, size } => {
            let end = if stops.is_empty() { "" } else { ", up to any of " };
            sized(size.as_ref(), "IA5 characters").words(end).code(stops)
        }
        Contents::Digits { packed, decimal, count, size } => {
            let which = if *decimal { "decimal digits" } else { "digits" };
            let coding = if *packed { " in BCD, low half first" } else { " in IA5" };
            sized(count.map(|it| it..=it).as_ref().or(size.as_ref()), which).words(coding)
        }
        Contents::List { item, end } => {
            let end =
                end.map(|it| words(", up to ").code(format!("{it:#04X}"))).unwrap_or_default();
            words("a list of ").then(link(author, *item)).then(end)
        }
        Contents::Carried(inner) => contents(author, inner).words(", decoded on request"),
        Contents::CarriedList(it) => {
            words("a list of ").then(embedded(author, it)).words(", decoded on request")
        }
    }
}

fn count(count: usize, noun: &str) -> Text {
    words(format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
}

/// A code of `bits` bits: in hex if it has a whole octet, else in decimal.
fn number(value: u64, bits: u32) -> Text {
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
            entry.kind = "elements";
            entry.add_facts(framing_facts(framing));
        }
    }
    let own = entry.link.clone();
    let named = choice.variants.iter().enumerate().map(|(place, it)| {
        let value = kinds.and_then(|kinds| kinds.values[place].code);
        let cells = vec![
            value.map(|it| selecting(&choice.selector, it, bits)).unwrap_or_default(),
            code(&it.docs.spelling),
            it.contents.as_ref().map(|it| contents(author, it)).unwrap_or_default(),
        ];
        let link = own.part(it.name.as_str(), &it.docs.spelling);
        Row::named("alternative", link, cells, author.remarks(&it.docs.notes))
    });
    let rest =
        kinds.iter().flat_map(|body| body.unnamed.iter().map(|it| unnamed(author, body, it)));
    entry.add_table(&["Code", "Name", "Holds"], named.chain(rest));
    entry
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

fn framing_facts(framing: &Framing) -> [(&'static str, Text); 6] {
    let codes = |codes: &Option<Codes>| {
        codes.as_ref().map(|it| range(it, framing.code_bits)).unwrap_or_default()
    };
    let counts = if framing.inclusive { ", which count the code and themselves" } else { "" };
    let padding = (framing.alignment > 1)
        .then(|| words("a multiple of ").then(count(framing.alignment, "octet")));
    [
        ("Code", count(framing.code_bits as usize, "bit")),
        ("Length", count(framing.length_bits as usize, "bit").words(counts)),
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
