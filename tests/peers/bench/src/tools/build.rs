//! What Ringback adds to a user's build: time and code.

use std::fs;
use std::path::Path;
use std::process::Command;

use ringback_codegen::Builder;
use tempfile::tempdir;

use super::{Cost, cargo, run};
use crate::report::{Report, workspace};

fn write(root: &Path, files: &[(&str, &str)]) {
    for (name, text) in files {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), text).unwrap();
    }
}

/// A debug build of a crate of these `files` from nothing, without the downloads.
fn cold_build(files: &[(&str, &str)]) -> Cost {
    let root = tempdir().unwrap();
    write(root.path(), files);
    let cargo = || cargo(root.path(), &root.path().join("target"));
    run(cargo().arg("fetch"));
    run(cargo().args(["build", "--offline"]))
}

const PACKAGE: &str = "[package]\nname = \"user\"\nedition = \"2024\"\n";

pub fn measure_time(report: &mut Report) {
    let (root, plain) = (workspace(), tempdir().unwrap());
    let example = |name| fs::read_to_string(root.join("tests/downstream").join(name)).unwrap();
    let ours = cold_build(&[
        ("Cargo.toml", &example("Cargo.toml").replace("../..", &root.to_string_lossy())),
        ("build.rs", &example("build.rs")),
        ("specs/wake-up.asn", &example("specs/wake-up.asn")),
        ("src/main.rs", &example("src/main.rs")),
    ]);
    Builder::new()
        .spec(root.join("tests/downstream/specs"))
        .rasn(true)
        .out_dir(plain.path())
        .generate()
        .unwrap();
    let theirs = cold_build(&[
        (
            "Cargo.toml",
            &format!(
                "{PACKAGE}[dependencies]\nrasn = \"0.30\"\n[build-dependencies]\nrasn-compiler = \"0.16\"\n"
            ),
        ),
        ("plain.asn", &fs::read_to_string(plain.path().join("owned.asn")).unwrap()),
        (
            "build.rs",
            r#"use rasn_compiler::prelude::*;
            fn main() {
                let compiled = Compiler::<RasnBackend, _>::new().add_asn_by_path("plain.asn").compile_to_string();
                std::fs::write(std::env::var("OUT_DIR").unwrap() + "/types.rs", compiled.unwrap().generated).unwrap();
            }"#,
        ),
        (
            "src/main.rs",
            r#"include!(concat!(env!("OUT_DIR"), "/types.rs"));
            fn main() {
                let component: owned::Component = rasn::ber::decode(b"\xa1\x06\x02\x01\x01\x02\x01\x47").unwrap();
                println!("{:02x?}", rasn::ber::encode(&component));
            }"#,
        ),
    ]);
    for (codec, cost) in [("ringback", ours), ("rasn", theirs)] {
        report.time("cold-build", "wake-up", codec, cost.seconds * 1e9);
        println!("{codec}: {:.0} s, {:.0} s of CPU", cost.seconds, cost.cpu_seconds);
    }
}

/// Each feature with the outermost types of its protocol.
const FEATURES: &[(&str, &[&str])] = &[
    ("dss1", &["dss1::q931::Message", "dss1::dss1_components::Component"]),
    ("qsig", &["qsig::qsig_components::FacilityItem"]),
    ("ss7", &["ss7::isup::Message", "ss7::sccp::Message", "ss7::tcap_call_completion::Message"]),
    ("iup", &["iup::messages::Frame", "iup::dpnss::Message"]),
];

/// How much a program grows when it decodes and encodes the messages of one protocol.
pub fn measure_size(_: &mut Report) {
    let (root, crate_root) = (workspace(), tempdir().unwrap());
    let size = |feature: &str, types: &[&str]| {
        let manifest = format!(
            "{PACKAGE}[dependencies]\nringback-runtime.path = {:?}\n\
             ringback-protocols = {{ path = {:?}, default-features = false, features = [{feature:?}] }}\n\
             [profile.release]\nlto = \"fat\"\npanic = \"abort\"\n",
            root.join("runtime"),
            root.join("generated"),
        );
        let uses = types.iter().map(|ty| {
            format!("black_box(ringback_protocols::{ty}::decode(black_box(&[])).map(|it| it.encode(black_box(&mut []))).is_ok_and(|it| black_box(it).is_ok()));")
        });
        let main = format!(
            "use ringback_runtime::*; use std::hint::black_box; fn main() {{ {} }}",
            uses.collect::<String>()
        );
        write(crate_root.path(), &[("Cargo.toml", &manifest), ("src/main.rs", &main)]);
        let target = crate_root.path().join("target");
        run(cargo(crate_root.path(), &target).args(["build", "--release"]));
        let table = Command::new("size").arg(target.join("release/user")).output().unwrap().stdout;
        let row = String::from_utf8(table).unwrap().lines().nth(1).unwrap().to_owned();
        row.split_whitespace().take(2).map(|it| it.parse::<u64>().unwrap()).sum::<u64>()
    };
    let empty = size("dss1", &[]);
    for (feature, types) in FEATURES {
        println!("{feature}: {} KiB", (size(feature, types) - empty).div_ceil(1024));
    }
}
