//! A short message on its way to a mobile.
//!
//! This is an example, and is partial: it has SMS-DELIVER only, and leaves user data as octets if
//! it has a header or another alphabet than the default.

standard "3GPP TS 23.040"
    assumed "from memory, without the text; tshark confirms the messages that the tests build, but not every listed value, and no clause"

layout Message @9.2.2.1 {
    octet 1 {
        bit  8     reply_path        flag
        bit  7     has_header        flag
        bit  6     status_report     flag
        bit  5     spare
        bit  4     loop_prevention   flag
        bit  3     no_more_messages  flag
        bits 2..1  message_type = 0
    }
    originator  Address
    protocol    8 bits  @9.2.3.9
    coding      8 bits  @"3GPP TS 23.038" 4
    timestamp   Timestamp
    /// These codings have the default alphabet, without compression.
    text        Text  if not has_header and coding =
        0x00..=0x03 | 0x10..=0x13 | 0x40..=0x43 | 0x50..=0x53 | 0xC0..=0xDF | 0xF0..=0xF3
    other_data  OtherData  optional
}

choice Address @9.1.2.5 {
    alphanumeric:  Name
    number:        Number
}

layout Name @9.1.2.5 {
    octet 1 { bits 8..1  length of name in half octets  0..=20 }
    octet 2 { bit 8  last = 1;  bits 7..5  type_of_number = 5;  bits 4..1  spare }
    name  gsm7 text
}

layout Number @9.1.2.5 {
    octet 1 { bits 8..1  count of digits  0..=20 }
    octet 2 {
        bit  8     last = 1
        bits 7..5  type_of_number  TypeOfNumber
        bits 4..1  numbering_plan  number
    }
    digits  tbcd digits
}

enum TypeOfNumber: 3 bits @9.1.2.5 {
    0  unknown
    1  international
    2  national
    3  network_specific
    4  subscriber
    /// That is a name.
    5  invalid
    6  abbreviated
    7  reserved
}

type TwoDigits = 2 bcd decimal digits

/// When the service centre got the message, in its local time.
layout Timestamp @9.2.3.11 {
    year    TwoDigits
    month   TwoDigits
    day     TwoDigits
    hour    TwoDigits
    minute  TwoDigits
    second  TwoDigits
    /// The zone, in quarters of an hour.
    octet 7 {
        bits 8..5  zone_units  0..=9
        bit  4     zone_west   flag
        bits 3..1  zone_tens   number
    }
}

layout Text @9.2.3.24 {
    octet 1 { bits 8..1  count of text  0..=160 }
    text  gsm7 text
}

layout OtherData @9.2.3.24 {
    /// In septets or in octets, as the coding says.
    length  8 bits  @9.2.3.16
    data    octets size 0..=140
}
