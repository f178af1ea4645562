//! IUP users who act at any moment, on links that do anything.

use ringback_simulator::Scenario;

const NETWORK: &str = r#"
base = "enveloped-isup"
until = "30h"
node.OLE.lines.A.withheld = true
node.DLE.lines.B2 = { voice-messaging = "aci", dpnss = true, operator = 1 }
node.DLE.platform = "123"
node.VMS = { kind = "iup", number = "944123", mailboxes = ["1614960002"] }
link.platform = { kind = "iup", ends = ["DLE", "VMS"] }
link.long.circuits = 3
never = ["DLE: from 2079460001", "VMS: from 2079460001"]
"#;

/// One of the first `kinds` of deed: 21 for ring back alone, 29 with other calls, 32 with failures.
fn line_of_script(random: &mut fastrand::Rng, kinds: u8) -> String {
    let (user, others) = match random.usize(..4) {
        at @ 0..2 => (["OLE A", "OLE A2"][at], ["01614960001", "01614960002"]),
        at => (["DLE B", "DLE B2"][at - 2], ["02079460001", "02079460002"]),
    };
    let other = others[random.usize(..2)];
    match random.u8(..kinds) {
        0..6 => format!("{user} ring-back {other}"),
        6..12 => format!("{user} hang-up"),
        12..17 => format!("{user} answer"),
        17..20 => format!("{user} off-hook"),
        20 => format!("{user} cancel"),
        21 => format!("{user} call {other}"),
        22 | 23 => format!("{user} call-isup {other} data {}", random.u8(..240)),
        24 => format!("{user} call-isup {} overlap", &other[..4]),
        25 => format!("{user} dial-last {}", &other[4..]),
        26 => format!("{user} call-dpnss {other} 00102a3123"),
        27 => format!("{user} call-operator {other} 1"),
        28 => "VMS control 1614960002 12s".to_owned(),
        29 => ["OLE restart", "TE restart", "DLE restart"][random.usize(..3)].to_owned(),
        30 => ["fail OLE TE", "cut OLE TE"][random.usize(..2)].to_owned(),
        _ => "restore OLE TE".to_owned(),
    }
}

/// `RINGBACK_RUNS` asks for more runs than the usual few.
#[test]
fn the_nodes_come_to_rest_and_show_no_withheld_number() {
    let runs = std::env::var("RINGBACK_RUNS").map_or(100, |it| it.parse().unwrap());
    let mut completed = 0;
    for seed in 0..runs {
        let (mut random, mut time) = (fastrand::Rng::with_seed(seed), 0);
        let mut text = format!("{NETWORK}script = [\n");
        let kinds = [21, 29, 32][random.usize(..3)];
        for _ in 0..60 {
            let longest_pause = [30, 2000, 15_000][random.usize(..3)];
            time += random.u32(..longest_pause);
            text += &format!("    \"{time}ms {}\",\n", line_of_script(&mut random, kinds));
        }
        let rate = [0.0, 0.01, 0.05][random.usize(..3)];
        text += &format!(
            "]\nnoise = {{ seed = {seed}, loss = {rate}, duplication = {rate}, delay = {rate}, corruption = {rate} }}\n"
        );
        let run = Scenario::parse("random", &text).unwrap().run();
        run.outcome().unwrap_or_else(|error| panic!("{text}\n{error}"));
        completed += run.transitions().filter(|(.., it)| it.trigger == "EEM(CBC)").count() as u64;
    }
    assert!(completed > runs / 10, "only {completed} ring backs were completed");
}
