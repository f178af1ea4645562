//! Whole processes: the command beside asn1c and tshark, and cargo builds.

pub mod build;
pub mod capture;
pub mod compile;
pub mod generate;
pub mod growth;
pub mod schemas;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::report::workspace;

/// What one process took.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    peak_mib: f64,
}

/// Runs `command`, which must succeed, and discards its output.
#[expect(clippy::zombie_processes, reason = "wait4 reaps it, and also tells what it used")]
fn run(command: &mut Command) -> Cost {
    let start = Instant::now();
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    // SAFETY: zero is a valid `rusage`, and both pointers are to live variables.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    let reaped = unsafe { libc::wait4(child.id().cast_signed(), &mut status, 0, &mut usage) };
    assert!(reaped > 0 && status == 0, "{command:?} failed");
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Cost {
        seconds: start.elapsed().as_secs_f64(),
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_mib: usage.ru_maxrss as f64 / 1024.0,
    }
}

fn cargo(folder: &Path, target: &Path) -> Command {
    let mut cargo = Command::new("cargo");
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", target);
    cargo
}

/// The release build of the command.
fn ringback() -> PathBuf {
    let target = workspace().join("target");
    run(cargo(&workspace(), &target).args(["build", "--release"]));
    target.join("release/ringback")
}
