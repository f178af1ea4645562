//! Random values as BER, made straight from the plain ASN.1 text, so by neither codec.

use std::collections::HashMap;

pub struct Values {
    types: HashMap<&'static str, &'static str>,
    random: fastrand::Rng,
}

/// An encoding's identifier octet and contents.
struct Encoding(u8, Vec<u8>);

impl Encoding {
    fn octets(self) -> Vec<u8> {
        let length = match self.1.len() {
            len @ ..128 => vec![len as u8],
            len @ 128..256 => vec![0x81, len as u8],
            len => vec![0x82, (len >> 8) as u8, len as u8],
        };
        [vec![self.0], length, self.1].concat()
    }
}

impl Values {
    /// `module` has one definition a line, and no type in braces inside another.
    pub fn new(module: &'static str, seed: u64) -> Self {
        Self {
            types: module.lines().filter_map(|line| line.split_once(" ::= ")).collect(),
            random: fastrand::Rng::with_seed(seed),
        }
    }

    pub fn of(&mut self, ty: &str) -> Vec<u8> {
        self.encoding(ty).octets()
    }

    fn encoding(&mut self, ty: &str) -> Encoding {
        if let Some((tag, rest)) = ty.strip_prefix('[').and_then(|it| it.split_once("] ")) {
            let (class, number) = tag.split_once(' ').unwrap_or(("", tag));
            let class = ["UNIVERSAL", "APPLICATION", "", "PRIVATE"]
                .iter()
                .position(|it| *it == class)
                .unwrap();
            let tag = (class as u8) << 6 | number.parse::<u8>().unwrap();
            let (mode, inner) = rest.split_once(' ').unwrap();
            let inner = self.encoding(inner);
            return if mode == "IMPLICIT" {
                Encoding(tag | inner.0 & 0x20, inner.1)
            } else {
                Encoding(tag | 0x20, inner.octets())
            };
        }
        let (keyword, rest) = ty.split_once(' ').unwrap_or((ty, ""));
        let items: Vec<_> =
            rest.trim_matches(['{', '}', ' ']).split(", ").filter(|it| *it != "...").collect();
        match keyword {
            "NULL" | "ANY" => Encoding(5, Vec::new()),
            "BOOLEAN" => Encoding(1, vec![if self.random.bool() { 0xff } else { 0 }]),
            // An unbounded one may be a code, and must then be none that has a type of its own.
            "INTEGER" => Encoding(2, integer(self.within(rest, (2000, 100_000)))),
            "OBJECT" => Encoding(6, vec![0x88, 0x37, self.random.u8(..128)]),
            "OCTET" => Encoding(4, self.string(rest, 0..=255)),
            "BIT" => Encoding(3, [vec![0], self.string(rest, 0..=255)].concat()),
            "NumericString" => Encoding(18, self.string(rest, b'0'..=b'9')),
            "ObjectDescriptor" | "GraphicString" => Encoding(
                if keyword == "GraphicString" { 25 } else { 7 },
                self.string(rest, b'a'..=b'z'),
            ),
            "ENUMERATED" => {
                let item = self.random.choice(items).unwrap();
                Encoding(10, integer(item.split(['(', ')']).nth(1).unwrap().parse().unwrap()))
            }
            "CHOICE" => {
                let alternative = self.random.choice(items).unwrap();
                self.encoding(alternative.split_once(' ').unwrap().1)
            }
            "SEQUENCE" if rest.starts_with('{') => {
                Encoding(0x30, items.iter().flat_map(|it| self.member(it)).collect())
            }
            "SEQUENCE" => {
                let (size, item) = rest.split_once("OF ").unwrap();
                Encoding(0x30, (0..self.within(size, (0, 3))).flat_map(|_| self.of(item)).collect())
            }
            name => self.encoding(self.types[name]),
        }
    }

    fn member(&mut self, member: &str) -> Vec<u8> {
        let ty = member.split_once(' ').unwrap().1;
        let present = ty.trim_end_matches(" OPTIONAL").trim_end_matches(" DEFAULT FALSE");
        let octets = self.of(present);
        let is_default = ty.ends_with("DEFAULT FALSE") && octets.ends_with(&[0]);
        if is_default || (present != ty && self.random.bool()) { Vec::new() } else { octets }
    }

    fn string(&mut self, size: &str, alphabet: std::ops::RangeInclusive<u8>) -> Vec<u8> {
        (0..self.within(size, (0, 12))).map(|_| self.random.u8(alphabet.clone())).collect()
    }

    /// A number that `constraint` permits, often at an end of its range.
    fn within(&mut self, constraint: &str, open: (i64, i64)) -> i64 {
        let range = constraint.rsplit_once('(').map(|(_, it)| it.split([')', ',']).next().unwrap());
        let (low, high) = range.map_or(open, |range| {
            let (low, high) = range.split_once("..").unwrap_or((range, range));
            (low.parse().unwrap(), high.parse().unwrap_or(open.1))
        });
        [low, high, self.random.i64(low..=high), self.random.i64(low..=high)]
            [self.random.usize(..4)]
    }
}

fn integer(value: i64) -> Vec<u8> {
    let len = (1..8)
        .find(|len| (-(1 << (8 * len - 1))..1 << (8 * len - 1)).contains(&value))
        .unwrap_or(8);
    value.to_be_bytes()[8 - len..].to_vec()
}
