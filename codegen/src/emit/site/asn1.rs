//! The entries for ASN.1 types, values, operations and errors.

use std::iter;

use ringback_model::ItemPath;
use ringback_model::asn1::{
    Carries, Constant, Held, Key, Kind, Member, Members, Model, NamedNumber, Part, Presence,
    Ranges, Remote, Shape, Table, Tag, TagClass, Type, TypeId, Value, Wire,
};
use ringback_model::source::Span;

use super::author::{Author, Placed};
use super::content::{Entry, Link, Rank, Remarks, Row, Text, code, words};
use crate::emit::asn1::describe::{NARROWED, caveat, is_narrowed, quoted};

pub(super) fn entries(author: Author) -> Vec<Placed> {
    let Some(contents) = author.model.asn1.contents(author.module) else { return Vec::new() };
    let top = author.model.modules[author.module].syntax.declared_name().span;
    let remotes = contents.remotes.iter().map(|it| (it.docs.excerpt, remote(author, it)));
    let constants = contents.constants.iter().map(|it| (it.docs.excerpt, constant(author, it)));
    let types = contents.types.iter().map(|&id| {
        let definition = &author.model.asn1[id];
        (definition.docs.excerpt.or(Some(definition.span)), self::definition(author, id))
    });
    remotes.chain(constants).chain(types).map(|(span, it)| (span.unwrap_or(top), it)).collect()
}

fn remote(author: Author, remote: &Remote) -> Entry {
    let kind = if remote.answers.is_some() { "operation" } else { "error" };
    let mut entry = author.entry(kind, &remote.path, &remote.docs);
    entry.code = Some(remote.code.to_string());
    let carried = |carries: &Carries| match carries.ty() {
        Some(ty) => Text::lines(iter::once(carried(author, carries)).chain(findings(author, ty))),
        None => words("empty"),
    };
    let links = |items: &[(ItemPath, Key)]| {
        Text::joined(items.iter().map(|(path, _)| remote_link(author, path)), ", ")
    };
    let scope = if matches!(remote.code, Key::Local(_)) { " (local)" } else { " (global)" };
    let mut facts = vec![("Code", code(remote.code.to_string()).words(scope))];
    match &remote.answers {
        None => facts.push(("Parameter", carried(&remote.carries))),
        Some(answers) => facts.extend([
            ("Argument", carried(&remote.carries)),
            ("Result", answers.result.as_ref().map_or(words("success is not reported"), carried)),
            ("Errors", links(&answers.errors)),
            ("Linked", links(&answers.linked)),
        ]),
    }
    entry.add_facts(facts);
    entry
}

fn remote_link(author: Author, path: &ItemPath) -> Link {
    let mut remotes =
        author.model.asn1.contents(path.module).into_iter().flat_map(|it| &it.remotes);
    let spelling = remotes.find(|it| it.path == *path).map(|it| it.docs.spelling.as_str());
    author.link(path, spelling.unwrap_or(path.name.as_str()))
}

fn constant(author: Author, constant: &Constant) -> Entry {
    let mut entry = author.entry("value", &constant.path, &constant.docs);
    let (ty, value) = (notation(author, &constant.ty), code(spell(&constant.value)));
    entry.add_facts([("Type", ty), ("Value", value)]);
    entry
}

fn definition(author: Author, id: TypeId) -> Entry {
    let model = &author.model.asn1;
    let definition = &model[id];
    let kind = match &definition.shape {
        Shape::Unknown | Shape::Newtype(_) => "type",
        Shape::Enumerated { .. } => "enumerated",
        Shape::Choice(_) => "choice",
        Shape::Sequence(_) => "sequence",
        Shape::Set(_) => "set",
        Shape::Table(table) => match table.part {
            Some(Part::Argument) => "operations",
            Some(Part::Result) => "results",
            Some(Part::Parameter) => "errors",
            None => "objects",
        },
    };
    let mut entry = author.entry(kind, &definition.path, &definition.docs);
    entry.rust.take_if(|_| model.as_coded_result(id).is_some());
    entry.remarks.findings.extend(unchecked(author, &definition.unchecked));
    let (own, tag) =
        (entry.link.clone(), ("Tag", tags(&model.wire_of(id), holds_values(model, id))));
    let number = |it: &NamedNumber| {
        let cells = vec![code(it.number.to_string()), code(&it.docs.spelling)];
        let link = own.part(it.name.as_str(), &it.docs.spelling);
        Row::named("value", link, cells, author.remarks(&it.docs.notes))
    };
    match &definition.shape {
        Shape::Unknown => {}
        Shape::Newtype(ty) => {
            entry.remarks.findings.extend(findings(author, ty));
            entry.add_facts([("Type", notation(author, ty)), tag]);
            match &ty.kind {
                Kind::Integer(it) => {
                    entry.add_table(&["Number", "Name"], it.names.0.iter().map(number))
                }
                Kind::Bits { names, .. } => {
                    entry.add_table(&["Bit", "Name"], names.0.iter().map(number))
                }
                _ => {}
            }
        }
        Shape::Enumerated { items, extension_point } => {
            entry.add_facts([tag]);
            let rows = extensible(items.iter().map(number).collect(), *extension_point, 2);
            entry.add_table(&["Number", "Name"], rows);
        }
        Shape::Choice(Members { list, extension_point })
        | Shape::Sequence(Members { list, extension_point })
        | Shape::Set(Members { list, extension_point }) => {
            entry.add_facts([tag]);
            let head = if kind == "choice" { "Alternative" } else { "Member" };
            let rows = list.iter().map(|it| member(author, &own, list, it)).collect();
            entry.add_table(
                &[head, "Tag", "Type", "Presence"],
                extensible(rows, *extension_point, 4),
            );
        }
        Shape::Table(table) => objects(author, table, &mut entry),
    }
    entry
}

/// Puts in a row for the extension marker, if there is one.
fn extensible(mut rows: Vec<Row>, extension_point: Option<usize>, columns: usize) -> Vec<Row> {
    if let Some(at) = extension_point {
        let mut cells = vec![Text::default(); columns];
        cells[0] = code("...");
        let remarks = Remarks::default().finding([words("Later versions may add more here.")]);
        rows.insert(at.min(rows.len()), Row::new("...", cells, remarks).ranked(Rank::Minor));
    }
    rows
}

fn member(author: Author, owner: &Link, all: &[Member], member: &Member) -> Row {
    let model = &author.model.asn1;
    let other = |at: usize| all.get(at).map_or_else(Text::default, |it| code(&it.docs.spelling));
    let ty = match member.ty.kind {
        Kind::Key { open, .. } => words("the code that selects ").then(other(open)),
        Kind::Open { key, .. } => notation(author, &member.ty).words(", by ").then(other(key)),
        _ => notation(author, &member.ty),
    };
    let presence = match &member.presence {
        Presence::Default(value) => words("default ").code(spell(value)),
        _ if member.is_addition => words("an extension"),
        Presence::Optional => words("optional"),
        Presence::Mandatory => Text::default(),
    };
    let spelling = &member.docs.spelling;
    let cells = vec![
        code(spelling),
        tags(&model.wire(&member.ty), is_constructed(model, &member.ty.kind)),
        ty,
        presence,
    ];
    let remarks = author.remarks(&member.docs.notes).finding(findings(author, &member.ty));
    Row::named("member", owner.part(member.name.as_str(), spelling), cells, remarks)
}

fn objects(author: Author, table: &Table, entry: &mut Entry) {
    let heads = match table.part {
        Some(Part::Argument) => ["Code", "Operation", "Argument"],
        Some(Part::Result) => ["Code", "Operation", "Result"],
        Some(Part::Parameter) => ["Code", "Error", "Parameter"],
        None => ["Code", "Object", "Type"],
    };
    let rows = table.rows.iter().map(|row| {
        let (spelling, remarks) = (&row.docs.spelling, author.remarks(&row.docs.notes));
        let (name, remarks) = match &row.remote {
            // Its own entry has the rest, which the indexes should list once.
            Some(path) => (
                author.link(path, spelling).into(),
                Remarks { paragraphs: remarks.paragraphs, ..Remarks::default() },
            ),
            None => (code(spelling), remarks),
        };
        let optional = if row.without_value.is_some() { ", optional" } else { "" };
        let findings = row.carries.ty().into_iter().flat_map(|ty| findings(author, ty));
        let cells =
            vec![code(row.code.to_string()), name, carried(author, &row.carries).words(optional)];
        Row::new(spelling, cells, remarks.finding(findings))
    });
    entry.add_table(&heads, rows);
}

fn carried(author: Author, carries: &Carries) -> Text {
    match carries {
        Carries::Nothing => Text::default(),
        Carries::Always(ty) => notation(author, ty),
        Carries::Optionally(ty) => notation(author, ty).words(", optional"),
    }
}

pub(super) fn type_link(author: Author, id: TypeId) -> Link {
    let definition = &author.model.asn1[id];
    author.link(&definition.path, &definition.docs.spelling)
}

/// The type with the constraints that are enforced.
fn notation(author: Author, ty: &Type) -> Text {
    let limit = |ranges: &Ranges, what: &str| match (ranges.is_all(), &ty.root) {
        (_, Some(root)) => Some(format!("{what}({root}, ...)")),
        (false, None) => Some(format!("{what}({ranges})")),
        (true, None) => None,
    };
    let size = |size| limit(size, "SIZE ").map(|it| format!(" ({it})")).unwrap_or_default();
    let keyword = ty.kind.keyword();
    match &ty.kind {
        Kind::Defined(id) | Kind::Open { table: id, .. } => type_link(author, *id).into(),
        Kind::Integer(it) => code(keyword.to_owned() + &limit(&it.range, " ").unwrap_or_default()),
        Kind::Octets { size: it } | Kind::Bits { size: it, .. } => {
            code(keyword.to_owned() + &size(it))
        }
        Kind::Text(text) => code(keyword.to_owned() + &size(&text.size)),
        Kind::List { item, size: it, is_set } => {
            let list = if *is_set { "SET" } else { "SEQUENCE" };
            code(format!("{list}{} OF ", size(it))).then(type_link(author, *item))
        }
        Kind::Code | Kind::Key { .. } => words("a local or global code"),
        _ => code(keyword),
    }
}

fn findings(author: Author, ty: &Type) -> Vec<Text> {
    let alphabet = match &ty.kind {
        Kind::Text(text) => characters(&text.alphabet),
        _ => None,
    };
    (alphabet.map(|it| words("Characters: ").code(it)).into_iter())
        .chain(is_narrowed(ty).then(|| words(NARROWED)))
        .chain(caveat(ty).map(|it| words(format!("Not enforced: {it}."))))
        .chain(held(author, ty).map(|held| words("Holds ").then(held).words(".")))
        .chain(unchecked(author, &ty.unchecked))
        .collect()
}

fn held(author: Author, ty: &Type) -> Option<Text> {
    Some(match &author.model.asn1.holds(ty)?.contents {
        Held::Real => return None,
        Held::Digits { is_high_first: false } => words("TBCD digits"),
        Held::Digits { is_high_first: true } => words("BCD digits, the high half first"),
        Held::Text => words("text"),
        Held::Type(id) | Held::Coded { table: id, .. } => type_link(author, *id).into(),
        Held::Layout(id) => {
            let layout = &author.model.data[*id];
            author.link(&layout.path, &layout.docs.spelling).into()
        }
    })
}

/// A permitted alphabet, unless it has no bounds.
fn characters(alphabet: &Ranges) -> Option<String> {
    let spell = |number: i128| match char::from_u32(number.try_into().ok()?)? {
        visible @ ' '..='~' => Some(format!("\"{visible}\"")),
        _ => Some(format!("U+{number:04X}")),
    };
    let range = |(low, high)| {
        if low == high { spell(low) } else { Some(format!("{}..{}", spell(low)?, spell(high)?)) }
    };
    alphabet.iter().map(range).collect::<Option<Vec<_>>>().map(|it| it.join(" | "))
}

fn unchecked(author: Author, constraints: &[Span]) -> Vec<Text> {
    let finding = |span: &Span| words("Not enforced: ").code(quoted(author.model.sources, *span));
    constraints.iter().map(finding).collect()
}

/// The tags as they are sent, outermost first. `is_constructed` is about the innermost.
fn tags(wire: &Wire, is_constructed: bool) -> Text {
    let wrappers = wire.wrappers.iter().map(|it| tag(*it, true).words(" explicit"));
    Text::lines(wrappers.chain(wire.own.map(|it| tag(it, is_constructed))))
}

/// A tag, after its identifier if that is one octet (X.690 8.1.2).
fn tag(tag: Tag, is_constructed: bool) -> Text {
    let class = match tag.class {
        TagClass::Universal => 0x00,
        TagClass::Application => 0x40,
        TagClass::Context => 0x80,
        TagClass::Private => 0xC0,
    };
    let form = if is_constructed { 0x20 } else { 0 };
    code(match tag.number {
        number @ ..31 => format!("{:#04X} {tag}", class | form | number),
        _ => tag.to_string(),
    })
}

/// Whether the outermost encoding of `kind` holds other encodings.
fn is_constructed(model: &Model, kind: &Kind) -> bool {
    match *kind {
        Kind::Defined(id) => !model.wire_of(id).wrappers.is_empty() || holds_values(model, id),
        _ => matches!(kind, Kind::List { .. }),
    }
}

/// The same for a definition, inside its own explicit tags.
fn holds_values(model: &Model, id: TypeId) -> bool {
    match &model[id].shape {
        Shape::Newtype(ty) => is_constructed(model, &ty.kind),
        shape => matches!(shape, Shape::Sequence(_) | Shape::Set(_)),
    }
}

/// In ASN.1 value notation.
fn spell(value: &Value) -> String {
    let braced = |parts: Vec<String>, between| format!("{{ {} }}", parts.join(between));
    match value {
        Value::Null => "NULL".to_owned(),
        Value::Boolean(flag) => flag.to_string().to_uppercase(),
        Value::Integer(number) => number.to_string(),
        Value::Identifier(name) => name.clone(),
        Value::Bits(bits) => {
            format!("'{}'B", bits.iter().map(|&it| if it { '1' } else { '0' }).collect::<String>())
        }
        Value::Text(text) => format!("\"{}\"", text.replace('"', "\"\"")),
        Value::Oid(arcs) => braced(arcs.iter().map(u128::to_string).collect(), " "),
        Value::Choice(name, inner) => format!("{name} : {}", spell(inner)),
        Value::Members(members) => {
            braced(members.iter().map(|(name, it)| format!("{name} {}", spell(it))).collect(), ", ")
        }
        Value::List(items) => braced(items.iter().map(spell).collect(), ", "),
        Value::Unsupported => "…".to_owned(),
    }
}
