//! What must hold for any input. `tests/fuzz` and the seeded tests here run the same properties.

pub mod codecs;
pub mod generator;
pub mod grammars;
pub mod interpreter;
pub mod saved;
#[cfg(feature = "seeds")]
pub mod seeds;
pub mod services;
pub mod traces;

/// Panics if a property does not hold for the input, and tells whether the input was accepted.
pub type Property = fn(&[u8]) -> bool;

/// Each property by the name of its fuzz target.
pub const TARGETS: &[(&str, Property)] = &[
    ("q931", codecs::q931),
    ("isup", codecs::isup),
    ("sccp", codecs::sccp),
    ("tcap", codecs::tcap),
    ("mtp3", codecs::mtp3),
    ("iup", codecs::iup),
    ("dpnss", codecs::dpnss),
    ("asn1", grammars::asn1),
    ("spec", grammars::spec),
    ("services", services::services),
    ("emitter", generator::emitter),
    ("constructs", interpreter::constructs),
    ("amendment", grammars::amendment),
    ("interpreter", interpreter::octets),
    ("json", interpreter::json),
    ("capture", traces::capture),
    ("pasted", traces::pasted),
    ("saved", saved::saved),
];
