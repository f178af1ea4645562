//! Every scenario gives the ladder and the octets that are stored for it in `tests/stored`.
//!
//! `RINGBACK_REFRESH=1 cargo test -p ringback-simulator stored` rewrites them.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ringback_simulator::{EventKind, Run, Scenario};

use crate::coverage::scenarios;

const FOLDER: &str = "tests/stored";

/// The whole ladder, and then each message as it left its node.
fn output(run: &Run) -> String {
    let mut text = run.ladder() + "\n";
    for event in run.events() {
        if let EventKind::Sent { link, octets, .. } = event.kind {
            let hex: String = octets.iter().map(|octet| format!("{octet:02x}")).collect();
            writeln!(text, "{} on {link}: {hex}", event.node).unwrap();
        }
    }
    text
}

/// A built-in scenario has a file of its own. The cases of one file share one.
fn outputs() -> BTreeMap<PathBuf, String> {
    let mut files = BTreeMap::<_, Vec<_>>::new();
    for (name, text) in scenarios() {
        let file = name.trim_start_matches("tests/").trim_end_matches(".toml").to_owned() + ".txt";
        let run = Scenario::parse(&name, &text).unwrap().run();
        files.entry(Path::new(FOLDER).join(file)).or_default().push(output(&run));
    }
    files.into_iter().map(|(path, outputs)| (path, outputs.join("\n# ---\n\n"))).collect()
}

fn first_difference(stored: &str, fresh: &str) -> String {
    let same = stored.lines().zip(fresh.lines()).take_while(|(old, new)| old == new).count();
    let [old, new] = [stored, fresh].map(|text| text.lines().nth(same).unwrap_or("(the end)"));
    format!("line {}\n  stored: {old}\n  now:    {new}", same + 1)
}

#[test]
fn the_scenarios_give_their_stored_ladders_and_octets() {
    let mut changes = Vec::new();
    for (path, fresh) in outputs() {
        if env::var_os("RINGBACK_REFRESH").is_some() {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, &fresh).unwrap();
        }
        let stored = fs::read_to_string(&path).unwrap_or_default();
        if stored != fresh {
            changes.push(format!("{}, {}", path.display(), first_difference(&stored, &fresh)));
        }
    }
    assert!(
        changes.is_empty(),
        "{}\nIf that is meant, run `RINGBACK_REFRESH=1 cargo test -p ringback-simulator stored`.",
        changes.join("\n")
    );
}

#[test]
fn they_give_the_same_if_each_node_restarts_from_its_saved_state_after_each_input() {
    for (name, text) in scenarios() {
        let [plain, restarted] = ["", "saved-restarts = 1\n"].map(|setting| {
            let run = Scenario::parse(&name, &format!("{setting}{text}")).unwrap().run();
            output(&run) + &run.traced_ladder()
        });
        assert!(plain == restarted, "{name}, {}", first_difference(&plain, &restarted));
    }
}
