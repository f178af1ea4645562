//! TAP3 and certificates: generated code beside other crates, and the interpreter beside asn1c and asn1tools.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use super::{cargo, ringback, run};
use crate::report::{Report, workspace};
use crate::timing::median;

const TO_JSON: &str = "\
import asn1tools, json, sys
spec = asn1tools.compile_files(sys.argv[1], 'ber')
print(json.dumps(spec.decode('DataInterChange', open(sys.argv[2], 'rb').read()), default=bytes.hex))";

pub(super) fn large_set(path: &str) -> PathBuf {
    Path::new(&env::var_os("RINGBACK_CORPUS").unwrap()).join("asn1-large").join(path)
}

pub fn measure(report: &mut Report) {
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join("batch.ber");
    // A package of its own, so that the other parts need not wait for its build.
    let mut codecs = cargo(&workspace().join("tests/peers/schemas"), &workspace().join("target"));
    let output = codecs.args(["run", "--release", "--"]).arg(&file).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut ours = 0.0;
    let mut row = |work: &str, message: &str, codec: &str, ns: f64| {
        ours = if codec == "ringback" { ns } else { ours };
        report.time(work, message, codec, ns);
        println!("{work:9} {message:16} {codec:12} {:10.1} us ({:.1}x)", ns / 1e3, ns / ours);
    };
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let [work, message, codec, ns] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        row(work, message, codec, ns.parse().unwrap());
    }

    let module = large_set("tap3/TAP-0312.asn");
    let mut commands = [
        Command::new(ringback()),
        Command::new(converter(&module, scratch.path())),
        Command::new("python3"),
    ];
    commands[0].args(["decode", "--json", "--type", "DataInterChange", "--spec"]).arg(&module);
    commands[1].arg("-oxer");
    commands[2].args(["-c", TO_JSON]).arg(&module);
    commands.iter_mut().for_each(|command| _ = command.arg(&file));
    let rounds: Vec<_> =
        (0..5).map(|_| commands.each_mut().map(|command| run(command).cpu_seconds * 1e9)).collect();
    for (place, codec) in ["ringback", "asn1c", "asn1tools"].into_iter().enumerate() {
        row("interpret", "tap3", codec, median(rounds.iter().map(|round| round[place]).collect()));
    }
}

/// Builds asn1c's converter for `module` in `folder`.
fn converter(module: &Path, folder: &Path) -> PathBuf {
    run(Command::new("asn1c").arg(module).current_dir(folder));
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let sources = files.filter(|path| path.extension().is_some_and(|extension| extension == "c"));
    let options = [
        "-O2",
        "-w",
        "-I.",
        "-DPDU=DataInterChange",
        "-DNDEBUG",
        "-DASN_DEBUG(...)=",
        "-o",
        "converter",
    ];
    run(Command::new("gcc").args(options).args(sources).arg("-lm").current_dir(folder));
    folder.join("converter")
}
