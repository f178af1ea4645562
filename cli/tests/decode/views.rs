//! Summaries, ladders and drawings of captures.

use crate::{RELEASE, corpus, run, subcommand};

fn simulated(folder: &tempfile::TempDir) -> String {
    let path = folder.path().join("ccbs.pcapng").to_str().unwrap().to_owned();
    assert!(subcommand("simulate", &["ccbs", "--pcap", &path]).output().unwrap().status.success());
    path
}

#[test]
fn the_manual_shows_part_of_the_real_ladder() {
    let manual = std::fs::read_to_string("../docs/decode.md").unwrap();
    let shown =
        manual.split("--number 2001 ccbs.pcapng\n").nth(1).unwrap().split("```").next().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let ladder = run(&["--ladder", "--number", "2001", &simulated(&folder)], b"").stdout;
    shown.split("...\n").for_each(|part| assert!(ladder.contains(part), "{part}\n{ladder}"));
    assert!(ladder.contains("user_busy") && ladder.contains("ANM"));
}

#[test]
fn a_summary_has_one_line_for_each_message() {
    let run = run(&["--as", "mtp3", "--summary", "-"], format!("{RELEASE}\n05\n").as_bytes());
    let lines: Vec<_> = run.stdout.lines().collect();
    assert_eq!(lines[0], "     1  PC 1 -> PC 2  REL cic 1 cause user_busy ccbs_possible");
    assert!(run.status == 1 && lines[1].contains("(fault: input ends too early"), "{}", lines[1]);
}

#[test]
fn text_from_a_message_stays_text_in_each_view() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("drawing.svg");
    // The called number is `<b>&` and an escape.
    let setup = "08 01 01 05 70 06 81 3c 62 3e 26 1b";
    for view in ["--summary", "--ladder"] {
        let run = run(&["--as", "q931", view, "--svg", path.to_str().unwrap(), setup], b"");
        assert!(run.stdout.contains(r"to <b>&\u001b"), "{}", run.stdout);
    }
    assert!(std::fs::read_to_string(path).unwrap().contains(r"&lt;b&gt;&amp;\u001b"));
}

#[test]
fn a_drawing_is_whole_or_not_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("drawing.svg");
    let many = run(
        &["--as", "isup", "--svg", path.to_str().unwrap(), "-"],
        "0100 13\n".repeat(10_001).as_bytes(),
    );
    assert!(many.status == 1 && many.stderr.contains("limit of 10000 messages"), "{}", many.stderr);
    let none = run(&["--number", "7", "--svg", path.to_str().unwrap(), &simulated(&folder)], b"");
    assert!(
        none.status == 1 && none.stderr.contains("no message has the number 7"),
        "{}",
        none.stderr
    );
    assert!(!path.exists());
}

#[test]
#[ignore = "needs RINGBACK_CORPUS"]
fn each_kind_of_trace_from_real_networks_gives_its_values() {
    const BENT: [&str; 5] = [
        "sccp-gt-scheme",
        "isup-trailing-octets",
        "isup-no-end-octet",
        "m2ua-unpadded",
        "tcap-result-no-parameter",
    ];
    let (table, mut failures) =
        (std::fs::read_to_string(corpus("captures/networks/expected.tsv")).unwrap(), Vec::new());
    for row in table.lines().skip(1) {
        let [file, options, expected, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let path = corpus(&format!("captures/networks/{file}"));
        let arguments: Vec<_> =
            options.split(' ').filter(|word| *word != "-").chain(["--json", &path]).collect();
        let read = run(&arguments, b"");
        let leaves: Vec<_> = read.stdout.split(['{', '}', '[', ']', ',', ':', '"']).collect();
        let is_bent = BENT.iter().any(|name| file.starts_with(name));
        if read.status != 0
            || !expected.split(' ').all(|value| leaves.contains(&value))
            || leaves.contains(&"warning") != is_bent
        {
            failures.push(format!("{file}: {}{}", read.stdout, read.stderr));
        }
        if let Some(variant) = options.strip_prefix("--variant ") {
            let unsaid = run(&["--json", &path], b"");
            assert!(
                unsaid.status == 1
                    && unsaid.stderr.contains(variant)
                    && !unsaid.stdout.contains("opc"),
                "{file}"
            );
        }
    }
    assert!(failures.is_empty() && table.lines().count() == 44, "{}", failures.join("\n"));
}
