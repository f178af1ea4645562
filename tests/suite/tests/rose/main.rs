//! The components of DSS1, QSIG and TCAP, against octets from libpri, real equipment and the standards.

mod built;
mod rejects;
mod vectors;

use ringback_runtime::Encode;

fn octets(hex: &str) -> Vec<u8> {
    hex::decode(hex.replace(' ', "")).unwrap()
}

fn encoded(value: &impl Encode) -> Vec<u8> {
    let mut buffer = vec![0; value.encoded_len()];
    assert_eq!(value.encode(&mut buffer), Ok(buffer.len()));
    buffer
}
