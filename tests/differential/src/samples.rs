//! Random JSON values of ASN.1 types, made from the model alone.

use std::path::Path;

use fastrand::Rng;
use ringback_model::Inputs;
use ringback_model::asn1::{
    Carries, Charset, CodedKeys, Entry, Held, Key, KeyForm, Kind, Member, Model, Presence, Ranges,
    Row, Shape, Text, Type, TypeId,
};
use serde_json::{Map, Value, json};

/// Below this many levels, whatever may be absent is.
const MAX_DEPTH: usize = 14;

/// Which optional parts a sample has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fullness {
    /// None of them.
    Least,
    /// Each by chance.
    Random,
    /// All of them, down to a depth.
    Most,
}

/// Makes samples of the types of some specs.
pub struct Samples<'m> {
    /// The specs.
    pub model: &'m ringback_model::Model<'m>,
    /// Which optional parts the next samples have.
    pub fullness: Fullness,
    rng: Rng,
    depth: usize,
}

/// Lets `work` make samples of the specs at `path`.
///
/// # Panics
///
/// If the specs cannot be read.
pub fn with_samples<T: Send>(path: &Path, work: impl FnOnce(&mut Samples) -> T + Send) -> T {
    let inputs = Inputs { paths: vec![path.to_owned()], keeps_going: true, ..Inputs::default() };
    let compiled = inputs.compile(inputs.read().expect("the specs can be read"), |model| {
        Ok(work(&mut Samples {
            model,
            fullness: Fullness::Random,
            rng: Rng::with_seed(1),
            depth: 0,
        }))
    });
    compiled.expect("what is faulty is left out").0
}

impl<'m> Samples<'m> {
    fn asn1(&self) -> &'m Model {
        &self.model.asn1
    }

    /// The type with the generated `name`, after its module's as in `Module.Name`.
    pub fn find(&self, name: &str) -> Option<TypeId> {
        let (module, name) = name.rsplit('/').next()?.split_once('.')?;
        self.asn1().ids().find(|id| {
            let path = &self.asn1()[*id].path;
            path.name.as_str() == name && self.model.modules[path.module].syntax.name() == module
        })
    }

    /// A value of the definition `id`.
    pub fn defined(&mut self, id: TypeId) -> Value {
        self.depth += 1;
        let value = match &self.asn1()[id].shape {
            Shape::Newtype(ty) => self.value(ty),
            Shape::Enumerated { items, .. } => {
                json!(items[self.rng.usize(..items.len())].docs.spelling)
            }
            Shape::Choice(members) => match self.rng.choice(&members.list) {
                Some(member) => json!({ &member.docs.spelling: self.value(&member.ty) }),
                None => json!({ "...": "0500" }),
            },
            Shape::Sequence(members) | Shape::Set(members) => {
                let mut map = Map::new();
                members.list.iter().for_each(|member| self.member(member, &members.list, &mut map));
                map.into()
            }
            Shape::Unknown | Shape::Table(_) => Value::Null,
        };
        self.depth -= 1;
        value
    }

    fn takes_optional(&mut self) -> bool {
        match self.fullness {
            _ if self.depth > MAX_DEPTH => false,
            Fullness::Least => false,
            Fullness::Random => self.rng.bool(),
            Fullness::Most => true,
        }
    }

    fn member(&mut self, member: &'m Member, siblings: &'m [Member], map: &mut Map<String, Value>) {
        let name = member.docs.spelling.clone();
        let is_present = member.presence == Presence::Mandatory || self.takes_optional();
        match (self.asn1().entry(member, siblings), &member.ty.kind) {
            (Entry::Key, _) => {}
            (Entry::Coded(keys), &Kind::Open { table, key }) => {
                let Shape::Table(table) = &self.asn1()[table].shape else { return };
                let is_needed = member.presence == Presence::Mandatory;
                let rows: Vec<_> = table
                    .rows
                    .iter()
                    .filter(|row| !is_needed || row.carries.ty().is_some())
                    .collect();
                match self.rng.choice(rows) {
                    Some(row) => self.row(row, keys, is_present, map),
                    None => {
                        map.insert(keys.code.into(), self.value(&siblings[key].ty));
                        map.insert(keys.value.into(), json!("0500"));
                    }
                }
            }
            _ if !is_present => {}
            (Entry::Coded(_), _) => {
                map.extend(self.value(&member.ty).as_object().cloned().unwrap_or_default())
            }
            (Entry::InvokeId { alternatives, .. }, _) => {
                drop(map.insert(name, self.value(&alternatives[0].ty)))
            }
            (Entry::Value, _) => drop(map.insert(name, self.value(&member.ty))),
        }
    }

    /// Adds the code of `row` to `map`, and its value if it needs one or `may_have_value`.
    pub fn row(
        &mut self,
        row: &'m Row,
        keys: CodedKeys,
        may_have_value: bool,
        map: &mut Map<String, Value>,
    ) {
        let code = if let Key::Local(number) = row.code {
            json!(number)
        } else {
            json!(row.code.to_string())
        };
        map.insert(keys.code.into(), code);
        if let Some(ty) =
            row.carries.ty().filter(|_| may_have_value || matches!(row.carries, Carries::Always(_)))
        {
            map.insert(keys.value.into(), self.value(ty));
        }
    }

    /// A value of one use of a type.
    pub fn value(&mut self, ty: &'m Type) -> Value {
        let root = |ranges: &'m Ranges| ty.root.as_ref().unwrap_or(ranges);
        match &ty.kind {
            Kind::Octets { size }
                if let Some(holds) = self.asn1().holds(ty).filter(|holds| holds.is_shown) =>
            {
                let len = self.size(root(size));
                match holds.contents {
                    Held::Digits { .. } => {
                        json!((0..2 * len).map(|_| self.rng.digit(10)).collect::<String>())
                    }
                    Held::Text => json!("x".repeat(len)),
                    Held::Type(id) if size.is_all() => self.defined(id),
                    _ => json!({ "fault": "", "contents": "81".repeat(len) }),
                }
            }
            Kind::Null => Value::Null,
            Kind::Boolean => json!(self.rng.bool()),
            Kind::Integer(integer) => {
                json!(self.number(&root(&integer.range).intersection(&integer.representable())))
            }
            Kind::Octets { size } => {
                json!(hex::encode(
                    (0..self.size(root(size))).map(|_| self.rng.u8(..)).collect::<Vec<_>>()
                ))
            }
            Kind::Bits { size, .. } => {
                json!(
                    (0..self.size(root(size)))
                        .map(|_| self.rng.char('0'..='1'))
                        .collect::<String>()
                )
            }
            Kind::Text(text) => json!(self.text(text, root(&text.size))),
            Kind::Oid | Kind::RelativeOid | Kind::Key { form: KeyForm::Global, .. } => {
                json!(format!("2.999.{}", self.rng.u32(..)))
            }
            Kind::Real => json!(f64::from(self.rng.i32(..)) / 64.0),
            Kind::Opaque => Value::Null,
            Kind::Any | Kind::Open { .. } => json!("0401ff"),
            Kind::Code => json!(self.rng.i16(..)),
            Kind::Key { range, .. } => json!(self.number(range)),
            Kind::List { item, size, .. } => {
                let least = root(size).least_from(0);
                let len = if self.takes_optional() {
                    self.size(root(size)).min(least.max(2))
                } else {
                    least
                };
                (0..len).map(|_| self.defined(*item)).collect()
            }
            Kind::Defined(id) => self.defined(*id),
        }
    }

    /// A number of `ranges` that fits in 64 bits, and is often at an end of one.
    fn number(&mut self, ranges: &Ranges) -> i64 {
        let ranges = ranges.intersection(&Ranges::between(i64::MIN.into(), i64::MAX.into()));
        let (low, high) = self.rng.choice(ranges.iter().collect::<Vec<_>>()).unwrap_or_default();
        let small = self.rng.i128(-300..300).clamp(low, high);
        self.rng.choice([low, high, small]).unwrap_or(small) as i64
    }

    fn size(&mut self, sizes: &Ranges) -> usize {
        let least = sizes.least_from(0) as i128;
        self.number(&sizes.intersection(&Ranges::between(least, least + 5))) as usize
    }

    fn text(&mut self, text: &Text, sizes: &Ranges) -> String {
        let letters = match text.string.charset {
            Charset::Numeric => "0123456789 ",
            Charset::Printable | Charset::Visible | Charset::Ia5 => "0123456789 ABCXYZabcxyz+-",
            _ => "0123456789 ABCXYZabcxyz\u{e9}",
        };
        let mut letters: Vec<_> = letters
            .chars()
            .filter(|&letter| text.alphabet.contains(u32::from(letter).into()))
            .collect();
        if letters.is_empty() {
            letters.extend(char::from_u32(self.number(&text.alphabet) as u32));
        }
        (0..self.size(sizes)).filter_map(|_| self.rng.choice(&letters)).collect()
    }
}
