//! The example answers as EN 300 196-1 and X.880 say, the compiler refuses slips in its spec, and
//! the tutorial quotes it.

use std::fs;
use std::path::Path;
use std::process::Command;

use ringback_codegen::Builder;

const ACTIVATION: &str = "0800621c1b91a11802010102010730100a01000a010130068004323030310500";
const DEACTIVATION: &str = "0800621c1391a11002010202010830080a01000a01010500";
const ASKED: &str = "may 1001 forward to 2001?";

fn run(inputs: &[&str]) -> Vec<String> {
    let output = Command::new(env!("CARGO_BIN_EXE_call-forwarding")).args(inputs).output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn forwarding_is_activated_and_deactivated() {
    let results = ["to 1001: 0800621c0691a203020101", "to 1001: 0800621c0691a203020102"];
    assert_eq!(run(&[ACTIVATION, "ok"]), [ASKED, results[0], "1001 is Active"]);
    assert_eq!(
        run(&[ACTIVATION, "ok", DEACTIVATION]),
        [ASKED, results[0], results[1], "1001 is Idle"]
    );
    assert_eq!(run(&[ACTIVATION, "ok", "+3600"]), [ASKED, results[0], "1001 is Idle"]);
}

#[test]
fn errors_answer_their_own_invokes() {
    let (invalid_number, not_activated) =
        ("to 1001: 0800621c0991a30602010102010c", "to 1001: 0800621c0991a30602010202012e");
    assert_eq!(run(&[DEACTIVATION]), [not_activated, "1001 is Idle"]);
    assert_eq!(
        run(&[ACTIVATION, "+2", DEACTIVATION, "+1"]),
        [ASKED, not_activated, invalid_number, "1001 is Idle"]
    );
}

#[test]
fn faulty_components_are_rejected() {
    let mistyped_argument = "to 1001: 0800621c0991a406020103810102";
    assert_eq!(run(&["0800621c0991a106020103020108"]), [mistyped_argument, "1001 is Idle"]);
    let duplicate_invocation = "to 1001: 0800621c0991a406020101810100";
    assert_eq!(run(&[ACTIVATION, ACTIVATION]), [ASKED, duplicate_invocation, "1001 is Checking"]);
}

/// What the compiler says if `right` is replaced by `wrong`: its warnings, or its errors.
fn check(name: &str, right: &str, wrong: &str) -> Result<String, String> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    for file in ["diversion.asn", "forwarding.spec"] {
        let text = fs::read_to_string(Path::new("specs").join(file)).unwrap();
        fs::write(folder.join(file), text.replacen(right, wrong, 1)).unwrap();
    }
    let outcome = Builder::new().spec(folder).check();
    outcome.map(|warnings| warnings.to_string()).map_err(|error| error.to_string())
}

#[test]
fn each_slip_is_refused() {
    for (right, wrong, said) in [
        (
            "FACILITY(cf.deact",
            "FACILTY(cf.deact",
            "did you mean `FACILITY(deactivationDiversion)`?",
        ),
        (
            "ERROR(general.notSubscribed)",
            "ERROR(cf.notActivated)",
            "is no answer that `ActivationDiversion` has",
        ),
        (
            "ERROR(cf.invalidDivertedToNr); ",
            "ERROR(cf.notActivated); ",
            "is no answer that `ActivationDiversion` has",
        ),
        ("ERROR(cf.notActivated)", "RESULT(cf.notActivated)", "is an error, and has no result"),
        (" | deactivationDiversion }", " }", "`Component` cannot hold `deactivationDiversion`"),
        ("start T-LEASE", "strat T-LEASE", "did you mean `start`?"),
    ] {
        let report = check("slip", right, wrong).expect_err(wrong);
        assert!(report.contains(said), "{wrong}:\n{report}");
    }
}

#[test]
fn only_the_rows_get_a_hint_when_they_and_a_declaration_differ() {
    let report = check("action", "action forget", "action forgot").unwrap_err();
    assert!(report.contains("no row uses `forgot`"), "{report}");
    assert_eq!(report.matches("did you mean").count(), report.matches("declares no").count());
}

#[test]
fn an_activation_that_would_go_unanswered_is_warned_of() {
    assert_eq!(check("unanswered", "", "").unwrap(), "0 errors, 0 warnings");
    let row = "on FACILITY(cf.activationDiversion) -> Checking { remember; check_number }";
    let warnings = check("unanswered", row, "").unwrap();
    assert!(warnings.contains("`ActivationDiversion` expects an answer, and `Active` has no row"));
}

#[test]
fn the_tutorial_quotes_the_example() {
    let tutorial = fs::read_to_string("../../docs/tutorial.md").unwrap();
    let spec = fs::read_to_string("specs/forwarding.spec").unwrap();
    let line = fs::read_to_string("src/line.rs").unwrap();
    assert!(line.lines().count() <= 40);
    for quoted in [&spec[spec.find("use dss1").unwrap()..], &line[line.find("#[derive").unwrap()..]]
    {
        assert!(tutorial.contains(quoted), "the tutorial lacks:\n{quoted}");
    }
}
