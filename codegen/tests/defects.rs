//! Amendments, keeping going, and `only` past a fault.

use ringback_codegen::Builder;
use ringback_interpreter::{Spec, SpecBuilder};

const MODULE: &str = "\
Shop DEFINITIONS IMPLICIT TAGS ::= BEGIN
IMPORTS OPERATION, ERROR FROM Remote-Operations-Information-Objects
        Components{} FROM Facility-Information-Element-Components;
Price ::= INTEGER (0..99)
Order ::= SEQUENCE { price Price, -- In pence.
    note [0] IA5String OPTIONAL, gift [1] BOOLEAN OPTIONAL }
Code ::= OCTET STRING
buy OPERATION ::= { ARGUMENT Order ERRORS { closed } CODE local : 1 }
closed ERROR ::= { CODE local : 1 }
All OPERATION ::= { buy }
Component ::= Components {{All}, {All.&Errors}}
END";

const TABLES: &str = "\
enum Colour: 8 bits {
    1 red
    /// The second.
    2 green  @4.2 assumed \"it is not legible\"
    _ invalid
}
enum Lamp: 8 bits { 1 stop; 2 go; _ invalid }
map lamp: Colour -> Lamp { red -> stop; green -> go }
timer T1 { range 1s..=5s default 2s }
machine Door {
    state Shut { on push -> Open  on pull {} }
    state Open { on pull -> Shut  on push {} }
}";

fn amended(changes: &str) -> SpecBuilder {
    Spec::builder()
        .spec_text("shop.asn", MODULE)
        .spec_text("tables.spec", TABLES)
        .spec_text("a.amend", changes)
}

/// The JSON of `hex` as the type `name`, or why there is none.
fn read(builder: &SpecBuilder, name: &str, hex: &str) -> String {
    let spec = builder.load().unwrap();
    let octets: Vec<_> =
        hex.split(' ').map(|octet| u8::from_str_radix(octet, 16).unwrap()).collect();
    match spec.find(name) {
        Ok(ty) => {
            ty.decode(&octets).map_or_else(|fault| fault.to_string(), |value| value.to_string())
        }
        Err(_) => "no such type".to_owned(),
    }
}

fn rust(builder: Builder) -> String {
    builder.expand().unwrap().code
}

#[test]
fn definitions_and_members_are_added_replaced_and_removed() {
    let builder = amended(
        r#"amend Shop
        replace Price with { Price ::= INTEGER (0..999) } because "Prices rose."
        in Order remove { note [0] IA5String OPTIONAL } because "Nobody reads it."
        in Order add { code [2] Code OPTIONAL -- A voucher.
        } because "Vouchers are taken."
        let Code hold "tbcd digits" because "A code has digits."
        add { sell OPERATION ::= { ARGUMENT Price CODE local : 2 } } because "We sell too."
        in All replace { buy } with { buy | sell } because "We sell too."
        "#,
    );
    assert_eq!(
        read(&builder, "Order", "30 07 02 02 01 2c 82 01 21"),
        r#"{"price":300,"code":"12"}"#
    );
    assert!(read(&builder, "Order", "30 05 02 01 01 80 00").ends_with("found [0]"));
    assert!(
        read(&builder, "Component", "a1 09 02 01 01 02 01 02 02 01 05")
            .contains(r#""sell","argument":5"#)
    );
    assert_eq!(
        read(&amended(r#"amend Shop remove Code because "Unused.""#), "Shop.Code", "04 00"),
        "no such type"
    );
}

#[test]
fn rows_timers_and_transitions_are_amended() {
    let changes = r#"amend tables
        in Colour remove { 2 green } because "It is amber here."
        in Colour add { 3 amber } before { _ invalid } because "It is amber here."
        in lamp replace { green -> go } with { amber -> stop } because "Amber means stop."
        in T1 replace { 1s..=5s } with { 1s..=9s } because "Doors are slow."
        in Door.Open replace { on push {} } with { on push -> Shut } because "It swings."
    "#;
    assert_eq!(read(&amended(changes), "Colour", "03"), r#""amber""#);
    let code = rust(Builder::new().spec_text("tables.spec", TABLES).spec_text("a.amend", changes));
    for expected in [
        "Colour :: Amber => Lamp :: Stop",
        "from_secs (9)",
        "| `Open` | `push` |  |  | `Shut` |",
        "It swings.",
    ] {
        assert!(code.contains(expected), "{expected}");
    }
    assert!(!code.contains("The second") && !code.contains("not legible"));
}

#[test]
fn a_fault_is_shown_where_its_author_wrote_it() {
    let changes = "amend Shop\nreplace Price with {\n    Price ::= Pennies } because \"A slip.\"\nremove closed because \"A slip.\"";
    let report = amended(changes).check().unwrap_err().to_string();
    assert!(
        report.contains("--> a.amend:3:15") && report.contains("--> shop.asn:8:45"),
        "{report}"
    );
}

#[test]
fn a_change_needs_its_reason() {
    let report = amended("amend Shop remove Code").check().unwrap_err().to_string();
    assert!(report.contains("expected `because`"), "{report}");
}

const DEFECTIVE: &str = "\
Shop DEFINITIONS AUTOMATIC TAGS ::= BEGIN
IMPORTS OPERATION, ERROR FROM Remote-Operations-Information-Objects
        Components{} FROM Facility-Information-Element-Components;
Broken ::= SEQUENCE { part Nowhere }
Garbled ::= SEQUENCE { part INTEGER INTEGER INTEGER }
Clash ::= CHOICE { one [0] NULL, other [0] NULL }
Colour ::= ENUMERATED { red (nowhere), green (1) }
Needs ::= SEQUENCE OF SEQUENCE { broken Broken }
Copes ::= SEQUENCE { broken Broken OPTIONAL, garbled Garbled OPTIONAL, count INTEGER }
Sound ::= SEQUENCE { count INTEGER }
buy  OPERATION ::= { ARGUMENT Sound CODE local : 1 }
sell OPERATION ::= { ARGUMENT Nowhere CODE local : 2 }
rent OPERATION ::= { ARGUMENT Broken CODE local : 3 }
All OPERATION ::= { buy | sell | rent | lease }
Component ::= Components {{All}, {All.&Errors}}
END";

#[test]
fn keeping_going_leaves_out_only_what_cannot_do_without_a_fault() {
    let builder = Spec::builder().spec_text("shop.asn", DEFECTIVE).keep_going(true);
    let warnings = builder.check().unwrap().to_string();
    for name in ["Broken", "Garbled", "Clash", "Colour", "Needs", "sell", "rent"] {
        assert!(warnings.contains(&format!("`{name}` is left out")), "{name}: {warnings}");
        assert_eq!(read(&builder, name, "30 00"), "no such type");
    }
    // The members after a faulty one keep their automatic tags.
    assert_eq!(read(&builder, "Copes", "30 05 a0 00 82 01 05"), r#"{"broken":"a000","count":5}"#);
    let invoke =
        |code| read(&builder, "Component", &format!("a1 0b 02 01 01 02 01 {code} 30 03 80 01 05"));
    assert_eq!(
        invoke("01"),
        r#"{"invoke":{"invokeId":1,"code":1,"operation":"buy","argument":{"count":5}}}"#
    );
    assert_eq!(invoke("02"), r#"{"invoke":{"invokeId":1,"code":2,"argument":"3003800105"}}"#);
    assert!(
        rust(Builder::new().spec_text("shop.asn", DEFECTIVE).keep_going(true))
            .contains("pub struct Copes")
    );
}

#[test]
fn only_ignores_a_fault_just_if_nothing_wanted_needs_it() {
    let only = |names: &[&str]| {
        names
            .iter()
            .copied()
            .fold(Builder::new().spec_text("shop.asn", DEFECTIVE), Builder::only)
            .expand()
            .is_ok()
    };
    assert!(only(&["Sound"]) && only(&["buy"]) && only(&["buy", "Component"]));
    for needy in ["Broken", "Needs", "Copes", "rent", "Component", "Shop"] {
        assert!(!only(&[needy]), "{needy}");
    }
}

#[test]
fn a_layout_that_needs_a_faulty_asn1_type_is_left_out() {
    let layouts = "use Shop as shop\nlayout Bad { body shop.Broken }\nlayout Worse { bad Bad }\nlayout Good { count 8 bits }";
    let builder = Spec::builder()
        .spec_text("shop.asn", DEFECTIVE)
        .spec_text("frames.spec", layouts)
        .keep_going(true);
    assert_eq!(
        ["Bad", "Worse", "Good"].map(|name| read(&builder, name, "07")),
        ["no such type", "no such type", r#"{"count":7}"#]
    );
}

#[test]
#[cfg(feature = "site")]
fn the_site_shows_what_was_amended_and_why() {
    let folder = tempfile::tempdir().unwrap();
    let changes =
        r#"amend tables in Colour replace { 1 red } with { 7 red } because "Lights have <three>.""#;
    Builder::new()
        .spec_text("tables.spec", TABLES)
        .spec_text("a.amend", changes)
        .docs(folder.path())
        .unwrap();
    let page = std::fs::read_to_string(folder.path().join("module.tables.html")).unwrap();
    assert!(page.contains("Amended: Lights have") && !page.contains("<three>"), "{page}");
}
