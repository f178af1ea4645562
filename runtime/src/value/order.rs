//! An order for each value, so that generated types can derive one. It compares values, not the
//! form they were sent in.

use core::cmp::Ordering;

use crate::ber::Value;
use crate::{Any, Bits, Code, InlineList, Integer, ListOf, Nested, Octets, Oid, RelativeOid, Text};

macro_rules! ordered {
    ($([$($generics:tt)*] $ty:ty: |$ours:ident, $theirs:ident| $order:expr;)*) => {$(
        impl<$($generics)*> Ord for $ty {
            fn cmp(&self, $theirs: &Self) -> Ordering {
                let $ours = self;
                $order
            }
        }

        impl<$($generics)*> PartialOrd for $ty {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }
    )*};
}

ordered! {
    [] Any<'_>: |a, b| a.as_bytes().cmp(b.as_bytes());
    [] Bits<'_>: |a, b| a.iter().cmp(b.iter());
    [] Octets<'_>: |a, b| a.iter().cmp(b.iter());
    [] Text<'_>: |a, b| a.chars().cmp(b.chars());
    [] Oid<'_>: |a, b| a.arcs().cmp(b.arcs());
    [] RelativeOid<'_>: |a, b| a.arcs().cmp(b.arcs());
    [] Integer<'_>: |a, b| a.with_be_bytes(|a| b.with_be_bytes(|b| signed_key(a).cmp(&signed_key(b))));
    [] Code<'_>: |a, b| match (a, b) {
        (Code::Local(a), Code::Local(b)) => a.cmp(b),
        (Code::Global(a), Code::Global(b)) => a.cmp(b),
        (Code::Local(_), Code::Global(_)) => Ordering::Less,
        (Code::Global(_), Code::Local(_)) => Ordering::Greater,
    };
    ['a, T: Value<'a> + Ord] ListOf<'a, T>: |a, b| a.iter().cmp(b.iter());
    ['a, T: Value<'a> + Ord] Nested<'a, T>: |a, b| a.get().cmp(&b.get());
    [T: Copy + Ord, const N: usize] InlineList<T, N>: |a, b| a.iter().cmp(b.iter());
}

/// In shortest two's complement, a longer number is further from zero.
fn signed_key(octets: &[u8]) -> (isize, &[u8]) {
    let len = octets.len().cast_signed();
    (if octets.first().is_some_and(|&first| first >= 0x80) { -len } else { len }, octets)
}

#[cfg(test)]
mod tests {
    use crate::Integer;

    #[test]
    fn integers_are_in_the_order_of_their_values() {
        assert!([i128::MIN, -129, -128, -1, 0, 127, 128, i128::MAX].map(Integer::new).is_sorted());
        assert!(Integer::from_be_bytes(&[0x80; 17]) < Some(Integer::new(i128::MIN)));
    }
}
