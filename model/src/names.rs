//! All naming: casing, and two spec names that become one identifier.

use std::collections::{HashMap, HashSet};
use std::fmt;

/// Words that get a trailing underscore, since generated code has no way to escape them.
const RESERVED: &[&str] = &["Self", "crate", "self", "super"];

/// A name of ASCII letters, digits and underscores. A back end escapes its own keywords.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Identifier(String);

impl Identifier {
    /// `name`, which was read back from generated code or is valid for another reason.
    pub fn exact(name: &str) -> Self {
        Self(name.to_owned())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Identifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// Types and variants: `CallLinkageId`.
    Camel,
    /// Fields, functions and modules: `call_linkage_id`.
    Snake,
    /// Constants: `CALL_LINKAGE_ID`.
    Screaming,
}

impl Case {
    /// The name a programmer would have typed for `spelling`.
    pub fn apply(self, spelling: &str) -> Identifier {
        self.join(&words(spelling))
    }

    fn join(self, words: &[&str]) -> Identifier {
        let mut name = String::new();
        for word in words {
            let digits_meet = name.ends_with(|it: char| it.is_ascii_digit())
                && word.starts_with(|it: char| it.is_ascii_digit());
            if !name.is_empty() && (self != Self::Camel || digits_meet) {
                name.push('_');
            }
            name += &match self {
                Self::Camel => word[..1].to_uppercase() + &word[1..].to_lowercase(),
                Self::Snake => word.to_lowercase(),
                Self::Screaming => word.to_uppercase(),
            };
        }
        if !name.starts_with(|it: char| it.is_ascii_alphabetic()) {
            name.insert(0, if self == Self::Snake { 'n' } else { 'N' });
        }
        if RESERVED.contains(&name.as_str()) {
            name.push('_');
        }
        Identifier(name)
    }
}

/// Splits at punctuation and at changes of case, keeping acronyms whole.
fn words(spelling: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for part in spelling.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty()) {
        let mut start = 0;
        for at in (1..part.len()).filter(|&at| starts_word(part.as_bytes(), at)) {
            words.push(&part[start..at]);
            start = at;
        }
        words.push(&part[start..]);
    }
    words
}

fn starts_word(part: &[u8], at: usize) -> bool {
    let lower = |at| part.get(at).is_some_and(u8::is_ascii_lowercase);
    let upper = |at| part.get(at).is_some_and(u8::is_ascii_uppercase);
    if !upper(at) {
        false
    } else if upper(at - 1) {
        let plural = part.get(at + 1) == Some(&b's') && !lower(at + 2);
        lower(at + 1) && !plural
    } else {
        // ASN.1 makes a value's first letter small, even in an acronym: `iSDNNumber`.
        !(at == 1 && lower(0) && !lower(2) && part.len() > 2)
    }
}

/// Hands out names that are unique in one scope.
#[derive(Clone, Debug, Default)]
pub struct Namespace {
    taken: HashSet<Identifier>,
    /// For each name that was claimed again, the number that it last got.
    last_numbers: HashMap<Identifier, usize>,
    acronyms: Vec<String>,
}

impl Namespace {
    /// A namespace that knows the acronyms in a module's name, and so can tell where one ends in a
    /// longer run of capitals: `ISDNBChannel` in `ISDN-Types` is `IsdnBChannel`.
    pub fn within(module: &str) -> Self {
        let is_acronym =
            |word: &&str| word.len() > 2 && word.bytes().all(|it| it.is_ascii_uppercase());
        let acronyms = words(module).into_iter().filter(is_acronym).map(str::to_owned).collect();
        Self { acronyms, ..Self::default() }
    }

    /// The name for `spelling`, whether or not it is free.
    pub fn spell(&self, case: Case, spelling: &str) -> Identifier {
        let split = |word| -> [&str; 2] {
            let word: &str = word;
            let leads = |acronym: &&String| {
                word.split_at_checked(acronym.len()).is_some_and(|(head, tail)| {
                    head.eq_ignore_ascii_case(acronym) && tail.starts_with(char::is_uppercase)
                })
            };
            word.split_at(self.acronyms.iter().find(leads).map_or(0, String::len)).into()
        };
        let words = words(spelling).into_iter().flat_map(split).filter(|it| !it.is_empty());
        case.join(&words.collect::<Vec<_>>())
    }

    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(&Identifier::exact(name))
    }

    /// Takes the name for `spelling`, if it is free.
    pub fn try_claim(&mut self, case: Case, spelling: &str) -> Option<Identifier> {
        let name = self.spell(case, spelling);
        self.taken.insert(name.clone()).then_some(name)
    }

    /// Takes the name for `spelling`, numbered from 2 if an earlier claim has it.
    pub fn claim(&mut self, case: Case, spelling: &str) -> Identifier {
        let plain = self.spell(case, spelling);
        let mut name = plain.clone();
        while !self.taken.insert(name.clone()) {
            let number = self.last_numbers.entry(plain.clone()).or_insert(1);
            *number += 1;
            let numbered = format!("{spelling}-{number}");
            name = self.spell(case, &numbered);
        }
        name
    }
}

/// The variant for values that a later version of the spec adds, beside the variants `taken`.
pub fn unknown_variant<'n>(taken: impl IntoIterator<Item = &'n Identifier>) -> Identifier {
    let mut names =
        Namespace { taken: taken.into_iter().cloned().collect(), ..Namespace::default() };
    names
        .try_claim(Case::Camel, "Unknown")
        .unwrap_or_else(|| names.claim(Case::Camel, "Unrecognized"))
}

#[cfg(test)]
mod tests {
    use super::{Case, Namespace};

    #[test]
    fn names_are_what_a_programmer_would_type() {
        let names = Namespace::within("ISDN-Types");
        for (spelling, camel, snake) in [
            ("ISDNRequest", "IsdnRequest", "isdn_request"),
            ("iSDNRequest", "IsdnRequest", "isdn_request"),
            ("iSDNBChannel", "IsdnBChannel", "isdn_b_channel"),
            ("iSDN-T-Request", "IsdnTRequest", "isdn_t_request"),
            ("callLinkageID", "CallLinkageId", "call_linkage_id"),
            ("userIDs", "UserIds", "user_ids"),
            ("addressOfB", "AddressOfB", "address_of_b"),
            ("pAbortCause", "PAbortCause", "p_abort_cause"),
            ("x25InfoElement", "X25InfoElement", "x25_info_element"),
            ("TO-03", "To03", "to_03"),
            ("v1-2", "V1_2", "v1_2"),
            ("64k", "N64k", "n64k"),
            ("type", "Type", "type"),
            ("self", "Self_", "self_"),
        ] {
            assert_eq!(names.spell(Case::Camel, spelling).to_string(), camel);
            assert_eq!(names.spell(Case::Snake, spelling).to_string(), snake);
        }
    }

    #[test]
    fn a_clash_is_numbered() {
        let mut names = Namespace::default();
        assert_eq!(names.claim(Case::Camel, "Call-Id").as_str(), "CallId");
        assert_eq!(names.claim(Case::Camel, "CallID").as_str(), "CallId2");
    }
}
