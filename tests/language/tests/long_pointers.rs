//! The octets are worked out from Q.713 2.3.

use ringback_language_tests::long_pointers::Long;
use ringback_runtime::layout::Carried;
use ringback_runtime::{Decode, Encode};
use serde_json::json;

#[test]
fn each_pointer_counts_from_its_second_octet() {
    let (data, mut buffer) = ([0x55; 300], [0; 400]);
    let length = Long { port: 7, data: Carried::from_octets(&data) }.encode(&mut buffer).unwrap();
    assert_eq!((length, &buffer[..9]), (308, &[3, 0, 3, 0, 1, 7, 0x2C, 1, 0x55][..]));
    assert_eq!(Long::decode(&buffer[..length]).unwrap().data.octets(), Some(&data[..]));
}

#[test]
fn only_octets_with_the_types_tag_are_read_as_it() {
    let data = |tail: [u8; 3]| {
        json!(Long::decode(&[&[3, 0, 3, 0, 1, 7, 3, 0][..], &tail].concat()).unwrap())["data"]
            .clone()
    };
    assert_eq!((data([0x80, 1, 5]), data([0x81, 1, 5])), (json!({"short": 5}), json!("810105")));
    assert!(data([0x80, 1, 24])["fault"].is_string());
}
