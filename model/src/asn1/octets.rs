//! The contents octets of values that a spec writes out.

/// The contents octets of a RELATIVE-OID (X.690 8.20).
pub fn relative_oid_contents(arcs: impl IntoIterator<Item = u128>) -> Vec<u8> {
    let digits = |arc: u128| {
        let groups = arc.max(1).ilog2() / 7;
        (0..=groups)
            .rev()
            .map(move |at| (arc >> (7 * at)) as u8 & 0x7f | if at > 0 { 0x80 } else { 0 })
    };
    arcs.into_iter().flat_map(digits).collect()
}

/// The contents octets of an OBJECT IDENTIFIER, whose first two arcs share a number (X.690 8.19).
pub fn oid_contents(arcs: &[u128]) -> Vec<u8> {
    let (first_two, rest) = arcs.split_at(arcs.len().min(2));
    let first = first_two.iter().fold(0, |sum, arc| sum * 40 + arc);
    relative_oid_contents([first].into_iter().chain(rest.iter().copied()))
}

/// Whether `arcs` begin as an OBJECT IDENTIFIER must (X.660 A.2), with a first number of 128 bits.
pub fn is_oid(arcs: &[u128]) -> bool {
    match arcs {
        [0 | 1, second, ..] => *second < 40,
        [2, second, ..] => second.checked_add(80).is_some(),
        _ => false,
    }
}

/// `bits` followed by zeros, in the octets that `len` bits take.
pub fn packed_bits(bits: &[bool], len: usize) -> Vec<u8> {
    let octet = |at: usize| {
        (0..8).fold(0, |sum, bit| sum << 1 | u8::from(bits.get(at * 8 + bit) == Some(&true)))
    };
    (0..len.div_ceil(8)).map(octet).collect()
}
