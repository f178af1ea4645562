//! An example for each kind of type. Each that has whole octets becomes a doctest of this crate.

enum Whole: 8 bits example "01" { 1 one; _ reserved }

enum Half: 4 bits example "01" { 1 one; _ reserved }

choice Coded: 8 bits example "02 01" { 2 whole: Whole; _ invalid }

elements Element: 8 bits example "28 02 68 69" {
    length 8 bits
    0x28 display: text
}
