//! A faulty scenario, or a run that misses its expectations, is reported with its line.

use ringback_simulator::Scenario;

/// Each follows a line that takes the network of `ccbs`.
const FAULTS: &[(&str, &str)] = &[
    ("script = [", "unclosed array"),
    ("scritp = []", "did you mean `script`?"),
    ("script = \"1s A call 2001\"", "expected a list"),
    ("script = [\"1 A call 2001\"]", "`1` is no time"),
    ("script = [\"1e9h A call 2001\"]", "up to 1000h"),
    ("script = [\"1s Z call 2001\"]", "unknown node or fault `Z`"),
    ("script = [\"1s A cal 2001\"]", "did you mean `call`?"),
    ("script = [\"1s A call\"]", "this line lacks its number"),
    ("script = [\"1s A call 20o1\"]", "`20o1` is no number"),
    ("script = [\"1s A answer now\"]", "`now` was not expected here"),
    ("script = [\"2s A answer\", \"1s A answer\"]", "earlier than the one before"),
    ("script = [\"1s drop A DLE\"]", "no link joins `A` and `DLE`"),
    ("script = [\"1s inject A OLE 080\"]", "whole octets in hex"),
    ("script = [\"1s OLE bar DLE\"]", "unknown terminal `DLE`"),
    ("expect = [\"OEL -> A SETUP\"]", "did you mean `OLE`?"),
    ("expect = [\"3s..2s A: recalled\"]", "this window ends before it begins"),
    ("expect = [\"2s..3 A: recalled\"]", "`3` is no time"),
    ("expect = [\"A -> OLE SETUP digits = 2001\"]", "expected `FIELD=VALUE`"),
    ("node.OLE.retension = true", "did you mean `retention`?"),
    ("node.OLE.kind = \"switch\"", "expected one of: terminal, exchange"),
    ("node.OLE.timers.dss1.T-CCBS2 = \"1h\"", "from 15min to 45min (EN 300 359-1, clause 12)"),
    ("node.OLE.timers.ss7.CCBS-T7 = \"30min\"", "must be longer than CCBS-T3"),
    ("node.OLE.timers.dss1.T-CCBS9 = \"1s\"", "unknown timer `T-CCBS9`"),
    ("node.B.number = \"1001\"", "`A` has this number too"),
    ("node.\"\\u001b[2J\".kind = \"terminal\"", "a node's name is"),
    ("link.b.queue-b = 6", "QueueB is 6, but must be from 0 to 5 (EN 300 359-1, clause 8.5.2.1)"),
    ("link.b.ends = [\"B\", \"DLE\"]", "the exchange comes first"),
    ("link.trunk.recall = \"global\"", "unknown key `recall`"),
    ("noise.loss = 2", "a number from 0 to 1"),
    ("expect = [\"A: recalled\"]", "this did not happen"),
    (
        "never = [\"B: ringing\"]\nscript = [\"1s A call 2001\", \"2s B answer\"]",
        "this happened, at 1.03s",
    ),
    (
        "expect = [\"A: connected\", \"B: ringing\"]\nscript = [\"1s A call 2001\", \"2s B answer\"]",
        "it came out of turn",
    ),
    (
        "script = [\"0s B off-hook\", \"1s A call 2001\", \"2s A request ccbs\"]",
        "OLE still holds 1 request, 1 reference, 1 dialogue, 2 timers",
    ),
];

#[test]
fn each_fault_is_reported_with_its_line() {
    for (line, expected) in FAULTS {
        let parsed = Scenario::parse("mine.toml", &format!("base = \"ccbs\"\n{line}"));
        let report = parsed.and_then(|it| it.run().outcome()).expect_err(line).to_string();
        assert!(
            report.contains(expected) && report.contains("mine.toml:2:"),
            "{line} gave:\n{report}"
        );
        assert!(!report.contains('\u{1b}'), "{report:?}");
    }
}

#[test]
fn text_from_a_scenario_stays_text() {
    let text =
        "base = \"ccbs\"\nabout = \"<script>&\\u001b\"\nscript = [\"1s A call 2001 <b>\\u0007\"]";
    let run = Scenario::parse("mine.toml", text).unwrap().run();
    let svg = run.svg();
    assert!(
        svg.contains(r"&lt;script&gt;&amp;\u001b") && svg.contains(r"&lt;b&gt;\u0007"),
        "{svg}"
    );
    assert!(!run.ladder().contains(['\u{1b}', '\u{7}']));
}
