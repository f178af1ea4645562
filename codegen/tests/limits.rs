//! Specs built to exhaust the generator are refused by the name of a limit.

use ringback_codegen::Builder;

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|at| line(at, at + 1) + "\n").collect()
}

#[test]
fn each_limit_is_named() {
    let lists = "SEQUENCE OF ".repeat(60);
    for (body, limit) in [
        (
            format!("A ::= {}NULL{}", "SEQUENCE { a ".repeat(10_000), "}".repeat(10_000)),
            "nest deeper than the limit of 64",
        ),
        (format!("A ::= {}NULL", "SEQUENCE OF ".repeat(1000)), "nests deeper than the limit of 64"),
        (
            format!("A ::= {}NULL{}", format!("{lists}SEQUENCE {{ a ").repeat(5), "}".repeat(5)),
            "the limit of 200",
        ),
        (lines(300, |at, next| format!("A{at} ::= A{next}")) + "A300 ::= NULL", "the limit of 200"),
        (
            lines(300, |at, next| format!("A{at} ::= [0] A{next}")) + "A300 ::= NULL",
            "the limit of 256",
        ),
        (
            lines(30, |at, next| format!("A{at} ::= SEQUENCE {{ a A{next}, b A{next} }}"))
                + "A30 ::= NULL",
            "the limit of 100000 fields",
        ),
        (
            lines(30, |at, next| format!("v{at} L ::= {{ v{next}, v{next} }}"))
                + "v30 L ::= {} L ::= SEQUENCE OF L",
            "the limit of 10000 parts",
        ),
        (
            lines(30, |at, next| {
                format!("A{at} ::= SEQUENCE {{ a SEQUENCE OF A{next} DEFAULT {{ {{}}, {{}} }} }}")
            }) + "A30 ::= SEQUENCE {}",
            "the limit of 10000 parts",
        ),
        (
            "P {T} ::= CHOICE { a [0] P {[0] T}, b [1] P {[1] T} } A ::= P {NULL}".to_owned(),
            "the limit of 20000 instances",
        ),
        ("P {T} ::= CHOICE { a [0] P {[0] T} } A ::= P {NULL}".to_owned(), "the limit of 32"),
    ] {
        let text = format!("M DEFINITIONS ::= BEGIN\n{body}\nEND");
        let report = Builder::new().spec_text("m.asn", text).check().unwrap_err().to_string();
        assert!(
            report.starts_with("error[limit]") && report.contains(limit),
            "{limit}: {report:.300}"
        );
    }
}

#[test]
fn a_file_over_the_limit_is_not_read() {
    let file = tempfile::Builder::new().suffix(".asn").tempfile().unwrap();
    file.as_file().set_len(1 << 32).unwrap();
    let report = Builder::new().spec(file.path()).check().unwrap_err().to_string();
    assert!(report.contains("the limit of 16 MiB"), "{report}");
}

#[test]
fn a_fault_in_a_very_long_line_gets_its_place_and_no_excerpt() {
    let text = format!("M DEFINITIONS ::= BEGIN\n{}A ::= Missing END", " ".repeat(10_000));
    let report = Builder::new().spec_text("m.asn", text).check().unwrap_err().to_string();
    assert!(report.contains("m.asn:2:10007") && report.len() < 600, "{report}");
}

#[test]
fn both_parties_to_a_distant_clash_are_quoted() {
    let text =
        format!("M DEFINITIONS ::= BEGIN\nA ::= NULL{}A ::= BOOLEAN END", "\n".repeat(10_000));
    let report = Builder::new().spec_text("m.asn", text).check().unwrap_err().to_string();
    assert!(
        report.contains("10002 | A ::= BOOLEAN") && report.contains(" 2 | A ::= NULL"),
        "{report}"
    );
}
