//! Reading every field of one of our values: each number, and each string's length and ends.

use ringback_runtime::{Any, Asn1, Bits, Integer, ListOf, Octets, Oid, Text};

pub(crate) trait Visit {
    fn visit(&self) -> u64;
}

include!(concat!(env!("OUT_DIR"), "/visits.rs"));

fn string(octets: &[u8]) -> u64 {
    let ends = octets.first().zip(octets.last());
    octets.len() as u64 + ends.map_or(0, |(first, last)| u64::from(*first) + u64::from(*last))
}

macro_rules! visits {
    ($($ty:ty, $value:ident => $digest:expr;)*) => {$(
        impl Visit for $ty {
            fn visit(&self) -> u64 {
                let $value = self;
                $digest
            }
        }
    )*};
}

visits! {
    bool, flag => u64::from(*flag);
    i64, number => number.cast_unsigned();
    Integer<'_>, number => number.get::<i64>().map_or_else(|| number.with_be_bytes(string), i64::cast_unsigned);
    Octets<'_>, octets => octets.as_slice().map_or(0, string);
    Text<'_>, text => text.octets().visit();
    Bits<'_>, bits => bits.len() as u64 + u64::from(bits.is_set(0));
    Oid<'_>, oid => string(oid.contents());
    Any<'_>, any => string(any.as_bytes());
}

impl<T: Visit> Visit for Option<T> {
    fn visit(&self) -> u64 {
        self.as_ref().map_or(0, T::visit)
    }
}

impl<'a, T: Visit + Asn1<'a>> Visit for ListOf<'a, T> {
    fn visit(&self) -> u64 {
        self.iter().fold(0, |sum, item| sum.wrapping_add(item.visit()))
    }
}
