//! What rustc takes for the code of large schemas: beside rasn's, and beside the first release's.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::schemas::large_set;
use super::{Cost, cargo, ringback, run};
use crate::report::{Report, workspace};

const RELEASE: &str = "3c71244";
const PACKAGE: &str =
    "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n";

/// Builds a crate whose `main` has this body beside the module `codec`. Its dependencies are not counted.
fn build(root: &Path, dependency: &str, body: &str, profile: &str) -> Cost {
    let build = || {
        run(cargo(root, &root.join("target")).env("CARGO_INCREMENTAL", "0").args([
            "build",
            "--profile",
            profile,
        ]))
    };
    fs::write(root.join("Cargo.toml"), format!("{PACKAGE}{dependency}")).unwrap();
    fs::write(root.join("src/main.rs"), "fn main() {}").unwrap();
    build();
    let main =
        format!("#![allow(warnings)] mod codec; use std::hint::black_box; fn main() {{ {body} }}");
    fs::write(root.join("src/main.rs"), main).unwrap();
    build()
}

/// The same for a program that decodes and encodes `ty` with the Ringback in `checkout`.
fn ours(checkout: &Path, command: &Path, specs: &str, ty: &str, profile: &str) -> Cost {
    let root = tempfile::tempdir().unwrap();
    run(Command::new(command)
        .arg("generate")
        .arg(large_set(specs))
        .arg("--out")
        .arg(root.path().join("src/codec")));
    let body = format!(
        "use ringback_runtime::*; black_box(codec::{ty}::decode(black_box(&[])).unwrap().encode(black_box(&mut [])));"
    );
    build(
        root.path(),
        &format!("ringback-runtime.path = {:?}", checkout.join("runtime")),
        &body,
        profile,
    )
}

fn rasn() -> Cost {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir(root.path().join("src")).unwrap();
    let mut schemas = cargo(&workspace().join("tests/peers/schemas"), &workspace().join("target"));
    fs::write(
        root.path().join("src/codec.rs"),
        schemas.args(["run", "--release", "--", "--rasn-source"]).output().unwrap().stdout,
    )
    .unwrap();
    let body = "black_box(rasn::ber::encode(&rasn::ber::decode::<codec::tap_0312::DataInterChange>(black_box(&[])).unwrap()));";
    build(root.path(), "rasn = \"0.30\"", body, "dev")
}

pub fn measure(report: &mut Report) {
    let (today, released) = (ringback(), tempfile::tempdir().unwrap());
    let (archive, old) = (released.path().join("release.tar"), released.path());
    run(Command::new("git")
        .args(["archive", RELEASE, "-o"])
        .arg(&archive)
        .current_dir(workspace()));
    run(Command::new("tar").arg("-xf").arg(&archive).current_dir(old));
    let old_target = workspace().join("target/released");
    run(cargo(old, &old_target).arg("build"));

    let mut row = |profile: &str, message: &str, codec: &str, cost: Cost| {
        report.time(&format!("{profile}-build"), message, codec, cost.cpu_seconds * 1e9);
        println!(
            "{profile:8} {message:9} {codec:9} {:5.1} s of CPU, {:.0} MiB",
            cost.cpu_seconds, cost.peak_mib
        );
    };
    row(
        "dev",
        "tap3",
        "ringback",
        ours(&workspace(), &today, "tap3/TAP-0312.asn", "tap_0312::DataInterChange", "dev"),
    );
    row("dev", "tap3", "rasn", rasn());
    for profile in ["dev", "release"] {
        for (codec, checkout, command) in [
            ("ringback", &*workspace(), &today),
            ("released", old, &old_target.join("debug/ringback")),
        ] {
            row(
                profile,
                "tcap-map",
                codec,
                ours(
                    checkout,
                    command,
                    "gsm-map-tcap",
                    "tcap_map_messages::TcapMapMessage",
                    profile,
                ),
            );
        }
    }
}
