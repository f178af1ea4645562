//! Each form of expectation holds where it should, and fails where it should.

use ringback_simulator::Scenario;

/// User A asks for CCBS at 2 s, is answered at 2.04 s, and deactivates at 5 s.
fn scenario(lines: &str) -> Scenario {
    let script = r#"["0s B off-hook", "1s A call 2001", "2s A request ccbs", "5s A deactivate"]"#;
    Scenario::parse("mine.toml", &format!("base = 'ccbs'\nscript = {script}\n{lines}")).unwrap()
}

/// Each has the `lines` of a scenario, and what its report says; nothing if it is to pass.
fn check(cases: &[(&str, &str)]) {
    for (lines, expected) in cases {
        match scenario(lines).run().outcome().map_err(|error| error.to_string()) {
            Ok(()) => assert!(expected.is_empty(), "{lines} has passed"),
            Err(report) => {
                assert!(
                    !expected.is_empty() && report.contains(expected),
                    "{lines} gave:\n{report}"
                )
            }
        }
    }
}

#[test]
fn an_exact_expectation_allows_other_words_only_at_a_gap() {
    check(&[
        ("expect = ['OLE -> A FACILITY CCBSRequest']", ""),
        (
            "exact = true\nexpect = ['OLE -> A FACILITY CCBSRequest']",
            "has more words: OLE -> A FACILITY result CCBSRequest",
        ),
        ("exact = true\nexpect = ['OLE -> A FACILITY result CCBSRequest']", ""),
        ("exact = true\nexpect = ['OLE -> DLE TC-BEGIN']", "did not happen"),
        ("exact = true\nexpect = ['A: activated']", "has more words: A: request 1 activated"),
        ("exact = true\nexpect = ['A: ... activated', 'A: request ...']", ""),
        ("exact = true\nexpect = ['OLE -> A ... FACILITY ... result ... CCBSRequest ...']", ""),
        ("exact = true\nexpect = ['OLE -> A ... result ... FACILITY ...']", "did not happen"),
        ("exact = true\nexpect = ['A: request 1 ... 1 activated']", "did not happen"),
        ("exact = true\nexpect = ['A: ... request']", "did not happen"),
        ("exact = true\nnever = ['A: activated']", "this happened"),
    ]);
}

#[test]
fn a_field_must_have_its_value() {
    check(&[
        ("expect = ['OLE -> DLE IAM called_party_number.digits=2001']", ""),
        (
            "expect = ['OLE -> DLE IAM called_party_number.digits=1001']",
            "has `called_party_number.digits=2001`",
        ),
        ("expect = ['OLE -> DLE IAM called_number.digits=2001']", "has no `called_number.digits`"),
        ("expect = ['OLE -> DLE ccbsRequest retainSupported=false digits=2001']", ""),
        ("expect = ['OLE -> DLE ccbsRequest digits=2001 retainSupported=true']", "=false`"),
        ("exact = true\nexpect = ['OLE -> A FACILITY result CCBSRequest cCBSReference=1']", ""),
        ("expect = ['OLE -> A FACILITY result cCBSReference=2']", "has `cCBSReference=1`"),
        ("expect = ['A -> OLE SETUP calling_party_number.digits=1001']", ""),
        ("never = ['OLE -> DLE digits=3001']", ""),
        ("never = ['OLE -> DLE digits=1001']", "this happened"),
    ]);
}

#[test]
fn a_window_takes_in_both_its_ends_and_no_more() {
    check(&[
        ("expect = ['2s..2.04s A: activated']", ""),
        ("expect = ['2.04s..1h A: activated']", ""),
        ("expect = ['..3s A: activated', '3s.. A: deactivated']", ""),
        ("expect = ['2s..2039ms A: activated']", "it came at another time, 2.04s"),
        ("expect = ['2041ms.. A: activated']", "it came at another time, 2.04s"),
        ("expect = ['1041ms A: activated']", ""),
        ("expect = ['1040ms A: activated']", "did not happen"),
        ("never = ['..5s A: deactivated']", ""),
        ("never = ['..6s A: deactivated']", "this happened"),
    ]);
}

#[test]
fn a_never_that_cannot_fail_gets_a_warning() {
    for (line, expected) in [
        ("A: recaled", "did you mean `recalled`?"),
        ("A: alerting", "no note of this node has the word `alerting`"),
        ("OLE: recalled", "no note of this node has the word `recalled`"),
        ("OLE -> DLE TC-END ccbsCancle", "did you mean `ccbsCancel`?"),
        ("OLE -> A TC-END", "no message on this link has the word `TC-END`"),
        ("OLE -> DLE IAM digts=1", "no message on this link has the field `digts`"),
        ("A -> B SETUP", "no link carries such a message"),
        ("1h A: recalled", "the run ends at 65s"),
    ] {
        let scenario = scenario(&format!("never = ['{line}']"));
        let [warning] = &scenario.warnings()[..] else { panic!("{line} needs one warning") };
        let text = warning.to_string();
        assert!(text.starts_with("warning") && text.contains("mine.toml:3:"), "{text}");
        assert!(text.contains(expected), "{text}");
        scenario.run().outcome().unwrap();
    }
    let sound = "never = ['A: recalled', 'OLE -> DLE TC-END ccbsCancel cCBS-T3-Timeout digits=1']";
    assert!(scenario(sound).warnings().is_empty());
}
