//! The generator's speed, beside asn1c's and as its input grows.

use std::fs;
use std::path::Path;
use std::process::Command;

use ringback_codegen::Builder;
use tempfile::tempdir;

use super::{Cost, ringback, run};
use crate::report::{Report, workspace};
use crate::timing::median;

/// The median wall time and the greatest memory of each command, run in turn into fresh folders.
fn in_turn<const N: usize>(
    rounds: usize,
    commands: [&dyn Fn(&Path) -> Command; N],
) -> [(f64, f64); N] {
    let mut costs = [const { Vec::<Cost>::new() }; N];
    for _ in 0..rounds {
        for (command, costs) in commands.iter().zip(&mut costs) {
            costs.push(run(&mut command(tempdir().unwrap().path())));
        }
    }
    costs.map(|it| {
        (
            median(it.iter().map(|it| it.seconds).collect()),
            it.iter().map(|it| it.peak_mib).fold(0.0, f64::max),
        )
    })
}

pub fn measure(report: &mut Report) {
    let (program, scratch) = (ringback(), tempdir().unwrap());
    let generate = |input: &Path, out: &Path| {
        let mut command = Command::new(&program);
        command.arg("generate").arg(input).arg("--out").arg(out);
        command
    };
    let module = workspace().join("specs/dss1/CCBS-Operations-and-Errors.asn");
    Builder::new()
        .spec(&module)
        .rasn(true)
        .out_dir(scratch.path().join("plain"))
        .generate()
        .unwrap();
    let asn1c = |out: &Path| {
        let mut command = Command::new("asn1c");
        command.arg(scratch.path().join("plain/owned.asn")).current_dir(out);
        command
    };
    let [(ours, _), (theirs, _)] = in_turn(31, [&|out| generate(&module, out), &asn1c]);
    report.time("generate", "ccbs", "ringback", ours * 1e9);
    report.time("generate", "ccbs", "asn1c", theirs * 1e9);
    println!(
        "the CCBS module: ringback {:.1} ms, asn1c {:.1} ms ({:.2}x)",
        ours * 1e3,
        theirs * 1e3,
        theirs / ours
    );

    let [small, large] = [20, 200].map(|copies| {
        let path = scratch.path().join(format!("{copies}.asn"));
        fs::write(&path, enlarged(&fs::read_to_string(&module).unwrap(), copies)).unwrap();
        path
    });
    let [small, large] = in_turn(5, [&|out| generate(&small, out), &|out| generate(&large, out)]);
    report.time("generate", "ccbs-20", "ringback", small.0 * 1e9);
    report.time("generate", "ccbs-200", "ringback", large.0 * 1e9);
    println!(
        "20 copies in one module: {:.0} ms, {:.0} MiB; 200: {:.0} ms ({:.1}x), {:.0} MiB ({:.1}x)",
        small.0 * 1e3,
        small.1,
        large.0 * 1e3,
        large.0 / small.0,
        large.1,
        large.1 / small.1,
    );
}

/// One module with the definitions of `module` many times over, each time under new names and codes.
fn enlarged(module: &str, copies: usize) -> String {
    let (head, body) = module.split_at(
        module.find("embedded-q931-types(7)};").unwrap() + "embedded-q931-types(7)};".len(),
    );
    let body = body.trim_end().trim_end_matches("END");
    let heads =
        body.lines().filter(|line| line.contains("::=") && line.starts_with(char::is_alphabetic));
    let defined: Vec<_> = heads.filter_map(|line| line.split(' ').next()).collect();
    let copy = |number: usize| -> String {
        let in_word = |it: char| it.is_alphanumeric() || it == '-';
        let renamed = body.split_inclusive(|it| !in_word(it)).map(|piece| {
            let word = piece.trim_end_matches(|it| !in_word(it));
            if defined.contains(&word) {
                format!("{word}No{number}{}", &piece[word.len()..])
            } else {
                piece.to_owned()
            }
        });
        renamed.collect::<String>().replace("359 operations", &format!("359 {number} operations"))
    };
    format!("{head}{}\nEND\n", (0..copies).map(copy).collect::<String>())
}
