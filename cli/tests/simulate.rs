//! `ringback simulate`, as a user runs it.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit status, standard output and standard error.
fn ringback(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_ringback"))
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    let text = |octets| String::from_utf8(octets).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn the_call_is_completed_and_its_capture_decodes() {
    let folder = tempfile::tempdir().unwrap();
    for (name, request) in [("ccbs", "CCBSRequest"), ("ccnr", "CCNRRequest")] {
        let (status, ladder, errors) =
            ringback(folder.path(), &["simulate", name, "--pcap", "x.pcapng", "--svg", "x.svg"]);
        assert_eq!((status, errors.as_str()), (0, ""));
        assert!(ladder.contains("A: connected") && ladder.contains(request), "{ladder}");
        assert!(fs::read_to_string(folder.path().join("x.svg")).unwrap().contains(">connected<"));

        let (status, decoded, errors) = ringback(folder.path(), &["decode", "--json", "x.pcapng"]);
        assert_eq!((status, errors.as_str()), (0, ""));
        assert_eq!(decoded.lines().count(), ladder.lines().filter(|it| it.contains("---")).count());
        assert!(
            decoded.contains(request)
                && decoded.contains("RemoteUserFree")
                && !decoded.contains("\"fault\"")
        );
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_built_in_scenario_can_be_copied_and_saved_by_any_editor() {
    let folder = tempfile::tempdir().unwrap();
    let (_, list, _) = ringback(folder.path(), &["simulate", "--list"]);
    assert!(
        list.lines().any(|it| it.starts_with("ccnr ") && it.ends_with("DSS1, SS7 and DSS1")),
        "{list}"
    );

    let (_, source, _) = ringback(folder.path(), &["simulate", "ccbs", "--source"]);
    let saved = format!("\u{feff}{}", source.replace('\n', "\r\n"));
    fs::write(
        folder.path().join("mine.toml"),
        saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    )
    .unwrap();
    assert_eq!(
        ringback(folder.path(), &["simulate", "mine.toml"]),
        ringback(folder.path(), &["simulate", "ccbs"])
    );

    let (_, traced, _) = ringback(folder.path(), &["simulate", "mine.toml", "--trace"]);
    assert!(
        traced
            .contains("NetworkA: Requested on accepted -> Activated (EN 300 359-1, clause 8.1.1)")
    );
}

#[test]
fn faults_are_named_and_leave_earlier_output_alone() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text| fs::write(folder.path().join(name), text).unwrap();
    write("x.svg", "earlier");
    write("faulty.toml", "base = \"ccbs\"\nscript = [\n    \"1s A dial 2001\",\n]\n");
    write(
        "unmet.toml",
        "base = \"ccbs\"\nscript = [\"1s A call 2001\", \"2s A hang-up\"]\nexpect = [\"A: connected\"]\n",
    );
    for (arguments, expected_status, expected) in [
        (&["faulty.toml", "--svg", "x.svg"][..], 1, "faulty.toml:3:11"),
        (&["unmet.toml"], 1, "unmet.toml:3:11"),
        (&["cbbs"], 1, "neither a file nor a built-in scenario"),
        (&["ccbs", "--pcap", "absent/x.pcapng"], 1, "cannot write"),
        (&[], 2, "<SCENARIO>"),
    ] {
        let (status, _, errors) = ringback(folder.path(), &[&["simulate"], arguments].concat());
        assert!(
            status == expected_status && errors.contains(expected),
            "{arguments:?}: {status} {errors}"
        );
    }
    assert_eq!(fs::read_to_string(folder.path().join("x.svg")).unwrap(), "earlier");
}

#[test]
fn the_captures_of_iup_decode_down_to_dpnss_strings_and_isup_parameters() {
    let folder = tempfile::tempdir().unwrap();
    for (name, parts) in [
        ("rbwf", &[r#""identifier":"CBWF-FN""#, r#""parameters":[{"value":"2079460001"}]"#][..]),
        ("enveloped-isup", &[r#""reassembled":{"isup":{"IAM""#, r#""digits":"2079460001""#]),
        ("voice-messaging", &[r#""dial_tone":"variant""#, r#""last_diverting_line""#]),
        ("operator", &[r#""condition":"operator_in_circuit","qualifier":"path_split""#]),
    ] {
        let (status, _, errors) = ringback(folder.path(), &["simulate", name, "--pcap", "x"]);
        assert_eq!((status, errors.as_str()), (0, ""));
        let (status, decoded, errors) = ringback(folder.path(), &["decode", "--json", "x"]);
        assert_eq!((status, errors.as_str()), (0, ""));
        assert!(parts.iter().all(|part| decoded.contains(part)), "{name}: {decoded}");
    }
}

#[test]
fn the_readme_quotes_the_ladder_as_it_is_printed() {
    let (_, ladder, _) = ringback(Path::new("."), &["simulate", "ccbs"]);
    let readme = fs::read_to_string("../README.md").unwrap();
    let quoted = readme.split("```ladder\n").nth(1).unwrap().split("```").next().unwrap();
    let (heading, middle) = quoted.split_once('\n').unwrap();
    assert!(ladder.contains(heading) && ladder.contains(middle), "{ladder}");
}

#[test]
fn a_never_that_cannot_fail_is_warned_of_and_the_run_passes() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.toml"), "base = 'ccbs'\nnever = ['A: recaled']").unwrap();
    let (status, _, errors) = ringback(folder.path(), &["simulate", "mine.toml"]);
    assert!(status == 0 && errors.contains("did you mean `recalled`?"), "{errors}");
}
