//! The model as one module of plain X.680, for compilers that know no macros, classes or
//! parameters. Every type has a name of its own, and every tag its mode.

mod twins;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Write;

pub(crate) use twins::twins;

use ringback_model::asn1::{
    Carries, Integer, Key, KeyForm, Kind, Member, Members, Presence, Ranges, Remote, Shape,
    StringType, Tag, Type, TypeId, Value, Wire,
};
use ringback_model::names::{Case, Identifier, Namespace};
use ringback_model::{ItemPath, Model};

/// The module's text, and the name that each of our types has in it.
pub(crate) struct Plain {
    pub(crate) text: String,
    names: BTreeMap<TypeId, Identifier>,
}

/// The name of the module, in ASN.1 and in Rust.
pub(crate) const MODULE: &str = "Owned";

/// Names that rasn's prelude or its generated code has a use for.
const RESERVED: &[&str] = &[
    "Any",
    "AsnType",
    "BitString",
    "BmpString",
    "Box",
    "Class",
    "Constraints",
    "ConversionError",
    "Date",
    "Decode",
    "Decoder",
    "Default",
    "Encode",
    "Encoder",
    "Err",
    "GeneralString",
    "GeneralizedTime",
    "GraphicString",
    "Ia5String",
    "Identifier",
    "Integer",
    "None",
    "NumericString",
    "ObjectIdentifier",
    "OctetString",
    "Oid",
    "Ok",
    "Option",
    "PrintableString",
    "Result",
    "Self",
    "SequenceOf",
    "SetOf",
    "Some",
    "String",
    "Tag",
    "TeletexString",
    "UniversalString",
    "UtcTime",
    "Utf8String",
    "Vec",
    "VisibleString",
];

/// Lowers the types among `generated`, and the operations and errors among them.
pub(crate) fn plain(model: &Model, generated: &BTreeSet<ItemPath>) -> Plain {
    let contents = || model.modules.ids().filter_map(|id| model.asn1.contents(id));
    let remotes: Vec<_> =
        contents().flat_map(|it| &it.remotes).filter(|it| generated.contains(&it.path)).collect();
    let is_wanted = |id: &TypeId| {
        generated.contains(&model.asn1[*id].path)
            && !matches!(model.asn1[*id].shape, Shape::Table(_))
    };
    let types: Vec<_> = contents().flat_map(|it| &it.types).copied().filter(is_wanted).collect();

    let mut uses = HashMap::<_, usize>::new();
    for path in
        types.iter().map(|id| &model.asn1[*id].path).chain(remotes.iter().map(|it| &it.path))
    {
        *uses.entry(&path.name).or_default() += 1;
    }
    let mut writer = PlainWriter {
        model,
        uses,
        taken: Namespace::default(),
        names: HashMap::new(),
        pending: Vec::new(),
        text: String::new(),
    };
    RESERVED.iter().for_each(|name| drop(writer.taken.try_claim(Case::Camel, name)));
    let names = types.iter().map(|&id| (id, writer.name(id))).collect();
    remotes.iter().for_each(|remote| writer.remote(remote));
    while let Some(id) = writer.pending.pop() {
        writer.definition(id);
    }
    Plain {
        text: format!("{MODULE} DEFINITIONS EXPLICIT TAGS ::= BEGIN\n\n{}\nEND\n", writer.text),
        names,
    }
}

struct PlainWriter<'m> {
    model: &'m Model<'m>,
    /// How many modules use each name.
    uses: HashMap<&'m Identifier, usize>,
    taken: Namespace,
    names: HashMap<TypeId, Identifier>,
    pending: Vec<TypeId>,
    text: String,
}

impl PlainWriter<'_> {
    /// A name that several modules use, or that rasn does, begins with its module's.
    fn spelling(&self, path: &ItemPath) -> String {
        let name = path.name.as_str().trim_end_matches('_');
        let is_shared =
            self.uses.get(&path.name).is_some_and(|&count| count > 1) || RESERVED.contains(&name);
        match self.model.modules[path.module].path.last().filter(|_| is_shared) {
            Some(module) => format!("{}-{name}", module.as_str()),
            None => name.to_owned(),
        }
    }

    fn claim(&mut self, spelling: &str) -> Identifier {
        // An ASN.1 name has no `_`, which ours get between two digits.
        let mut number = 1;
        loop {
            let numbered =
                if number == 1 { spelling.to_owned() } else { format!("{spelling}-No{number}") };
            let plain = Case::Camel.apply(&numbered).as_str().replace('_', "x");
            if self.taken.try_claim(Case::Camel, &plain).is_some() {
                return Identifier::exact(&plain);
            }
            number += 1;
        }
    }

    fn name(&mut self, id: TypeId) -> Identifier {
        let id = self.model.asn1.unaliased(id);
        if let Some(name) = self.names.get(&id) {
            return name.clone();
        }
        let name = self.claim(&self.spelling(&self.model.asn1[id].path));
        self.names.insert(id, name.clone());
        self.pending.push(id);
        name
    }

    fn assign(&mut self, name: &Identifier, body: &str) {
        let _ = writeln!(self.text, "{name} ::= {body}");
    }

    fn named(&mut self, spelling: &str, body: &str) -> String {
        let name = self.claim(spelling);
        self.assign(&name, body);
        name.to_string()
    }

    /// A value for the code, and a type for each argument, result or parameter that has no name.
    fn remote(&mut self, remote: &Remote) {
        let spelling = self.spelling(&remote.path);
        let value = Case::Snake
            .apply(self.claim(&format!("{spelling}-Code")).as_str())
            .as_str()
            .replace('_', "-");
        let _ = match &remote.code {
            Key::Local(number) => writeln!(self.text, "{value} INTEGER ::= {number}"),
            code => writeln!(
                self.text,
                "{value} OBJECT IDENTIFIER ::= {{ {} }}",
                code.to_string().replace('.', " ")
            ),
        };
        let first = if remote.answers.is_some() { "Argument" } else { "Parameter" };
        let result = remote.answers.as_ref().and_then(|it| it.result.as_ref());
        for (part, carries) in [(first, Some(&remote.carries)), ("Result", result)] {
            if let Some(ty) = carries.and_then(Carries::ty).filter(|ty| ty.as_alias().is_none()) {
                let site = format!("{spelling}-{part}");
                let name = self.claim(&site);
                let body = self.ty(ty, &site);
                self.assign(&name, &body);
            }
        }
    }

    fn definition(&mut self, id: TypeId) {
        let (asn1, name) = (&self.model.asn1, self.name(id));
        let (natural, body) = match &asn1[id].shape {
            Shape::Newtype(ty) => {
                let body = self.ty(ty, name.as_str());
                return self.assign(&name, &body);
            }
            Shape::Unknown | Shape::Table(_) => (None, "ANY".to_owned()),
            Shape::Enumerated { items, extension_point } => {
                let mut items: Vec<_> = items
                    .iter()
                    .map(|it| {
                        format!("{} ({})", identifier(&it.docs.spelling, &it.name), it.number)
                    })
                    .collect();
                extension_point.iter().for_each(|&at| items.insert(at, "...".to_owned()));
                (Some(10), format!("ENUMERATED {{ {} }}", items.join(", ")))
            }
            Shape::Choice(members) => (None, format!("CHOICE {}", self.members(members, &name))),
            Shape::Sequence(members) => {
                (Some(16), format!("SEQUENCE {}", self.members(members, &name)))
            }
            Shape::Set(members) => (Some(17), format!("SET {}", self.members(members, &name))),
        };
        let body = self.tagged(&asn1.wire_of(id), natural.map(Tag::universal), body, name.as_str());
        self.assign(&name, &body);
    }

    fn members(&mut self, members: &Members, owner: &Identifier) -> String {
        let mut items = Vec::new();
        for run in members.list.chunk_by(|a, b| a.group.is_some() && a.group == b.group) {
            let texts: Vec<_> = run.iter().map(|member| self.member(member, owner)).collect();
            let text = texts.join(", ");
            items.push((
                run.len(),
                run[0].is_addition,
                if run[0].group.is_some() { format!("[[ {text} ]]") } else { text },
            ));
        }
        let mut texts = Vec::new();
        let (mut count, mut is_marked) = (0, false);
        for (len, is_addition, text) in items {
            let is_past = members.extension_point.is_some_and(|point| count >= point);
            if !is_marked && (is_addition || is_past) {
                texts.push("...".to_owned());
                is_marked = true;
            }
            if members.extension_point == Some(count) {
                texts.push("...".to_owned());
            }
            texts.push(text);
            count += len;
        }
        texts.extend((members.extension_point.is_some() && !is_marked).then(|| "...".to_owned()));
        format!("{{ {} }}", texts.join(", "))
    }

    fn member(&mut self, member: &Member, owner: &Identifier) -> String {
        let ty = self.ty(&member.ty, &format!("{owner}-{}", member.name.as_str()));
        let presence = match &member.presence {
            Presence::Mandatory => String::new(),
            Presence::Optional if member.is_needed_in_group => String::new(),
            Presence::Default(Value::Boolean(flag)) => {
                format!(" DEFAULT {}", flag.to_string().to_uppercase())
            }
            Presence::Default(Value::Integer(number)) => format!(" DEFAULT {number}"),
            Presence::Default(Value::Identifier(item)) => format!(" DEFAULT {item}"),
            // Every encoding treats these alike, but for leaving out the default.
            Presence::Optional | Presence::Default(_) => " OPTIONAL".to_owned(),
        };
        format!("{} {ty}{presence}", identifier(&member.docs.spelling, &member.name))
    }

    fn ty(&mut self, ty: &Type, site: &str) -> String {
        let limit = |ranges: &Ranges| match &ty.root {
            Some(root) => Some(format!("({root}, ...)")),
            None => (!ranges.is_all()).then(|| format!("({ranges})")),
        };
        let size = |ranges: &Ranges| {
            limit(ranges)
                .map(|it| format!(" (SIZE {})", it.replace("MIN", "0")))
                .unwrap_or_default()
        };
        let integer = |range: &Ranges| {
            limit(range).map_or("INTEGER".to_owned(), |limit| format!("INTEGER {limit}"))
        };
        let body = match &ty.kind {
            Kind::Defined(id) => self.name(*id).to_string(),
            Kind::Integer(Integer { range, .. })
            | Kind::Key { form: KeyForm::Local, range, .. } => integer(range),
            Kind::Octets { size: it } | Kind::Bits { size: it, .. } => {
                format!("{}{}", ty.kind.keyword(), size(it))
            }
            Kind::Text(text) => {
                let (name, tag) = common_string(text.string);
                let body = format!("{name}{}{}", size(&text.size), alphabet(&text.alphabet));
                return self.tagged(
                    &self.model.asn1.wire(ty),
                    Some(Tag::universal(tag)),
                    body,
                    site,
                );
            }
            Kind::List { item, size: it, is_set } => {
                format!(
                    "{}{} OF {}",
                    if *is_set { "SET" } else { "SEQUENCE" },
                    size(it),
                    self.name(*item)
                )
            }
            Kind::Key { form: KeyForm::Global, .. } => "OBJECT IDENTIFIER".to_owned(),
            Kind::Key { form: KeyForm::Either { local, global }, range, .. } => {
                self.code(*local, *global, &integer(range), site)
            }
            Kind::Code => self.code(Tag::INTEGER, Tag::OID, "INTEGER", site),
            other => other.keyword().to_owned(),
        };
        self.tagged(&self.model.asn1.wire(ty), self.model.asn1.natural_tag(&ty.kind), body, site)
    }

    fn code(&mut self, local: Tag, global: Tag, integer: &str, site: &str) -> String {
        let tag = |tag: Tag, natural| {
            if tag == natural { String::new() } else { format!("{tag} IMPLICIT ") }
        };
        let (local, global) = (tag(local, Tag::INTEGER), tag(global, Tag::OID));
        self.named(
            &format!("{site}-Code"),
            &format!("CHOICE {{ local {local}{integer}, global {global}OBJECT IDENTIFIER }}"),
        )
    }

    /// `body` with the tags of `wire`. A second tag goes on a type of its own.
    fn tagged(&mut self, wire: &Wire, natural: Option<Tag>, body: String, site: &str) -> String {
        let implicit = wire.own.filter(|_| wire.own != natural).map(|tag| (tag, "IMPLICIT"));
        let tags =
            implicit.into_iter().chain(wire.wrappers.iter().rev().map(|&tag| (tag, "EXPLICIT")));
        tags.enumerate().fold(body, |inner, (at, (tag, mode))| {
            let inner = if at == 0 { inner } else { self.named(&format!("{site}-Inner"), &inner) };
            format!("{tag} {mode} {inner}")
        })
    }
}

/// A string type that other compilers have, with the same characters, and its tag.
fn common_string(string: &StringType) -> (&'static str, u32) {
    match string.tag {
        7 | 21 => ("GraphicString", 25),
        14 | 26 | 31..=34 => ("VisibleString", 26),
        20 => ("TeletexString", 20),
        35 | 36 => ("UTF8String", 12),
        tag => (string.name, tag),
    }
}

/// The standard's spelling, unless two items share it or other compilers would refuse it.
fn identifier(spelling: &str, name: &Identifier) -> String {
    let is_own =
        Case::Camel.apply(spelling).as_str().eq_ignore_ascii_case(&name.as_str().replace('_', ""));
    let is_valid = spelling.starts_with(char::is_lowercase) && !spelling.contains('_');
    if is_valid && (is_own || !name.as_str().ends_with(char::is_numeric)) {
        return spelling.to_owned();
    }
    Case::Snake.apply(name.as_str()).as_str().trim_end_matches('_').replace('_', "-")
}

fn alphabet(ranges: &Ranges) -> String {
    let quoted = |number| {
        let character = u32::try_from(number).ok().and_then(char::from_u32).unwrap_or(char::MAX);
        format!("\"{}\"", character.to_string().replace('"', "\"\""))
    };
    let range = |(low, high)| {
        if low == high { quoted(low) } else { format!("{}..{}", quoted(low), quoted(high)) }
    };
    if ranges.is_all() {
        String::new()
    } else {
        format!(" (FROM ({}))", ranges.iter().map(range).collect::<Vec<_>>().join(" | "))
    }
}
