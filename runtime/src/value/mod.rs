//! The borrowed values that generated ASN.1 types are made of.

pub(crate) mod any;
pub(crate) mod bits;
pub(crate) mod code;
pub(crate) mod inline_list;
pub(crate) mod integer;
pub(crate) mod list;
pub(crate) mod octets;
pub(crate) mod oid;
pub(crate) mod packed_digits;
pub(crate) mod real;
pub(crate) mod scan;
pub(crate) mod text;
pub(crate) mod with_octets;

mod order;
