//! Prints one row for each work, message and codec, with its nanoseconds. Given a path, it also
//! writes the TAP file there. With `--rasn-source` it only prints rasn's code for TAP3.
//!
//! Only Ringback visits the fields that it has decoded, which favours the others. Encoding starts from
//! a decoded value and must give the input.

mod certificates;
mod tap;
#[path = "../../bench/src/timing.rs"]
mod timing;
mod visit;

use timing::Job;

ringback_runtime::include_generated!();

/// Times the `jobs` of several codecs in turn.
fn race(work: &str, message: &str, mut jobs: Vec<(&str, Job)>) {
    let times = timing::interleaved(&mut jobs.iter_mut().map(|(_, job)| job).collect::<Vec<_>>());
    for ((codec, _), ns) in jobs.iter().zip(times) {
        println!("{work}\t{message}\t{codec}\t{ns:.1}");
    }
}

fn main() {
    if std::env::args().any(|argument| argument == "--rasn-source") {
        return print!("{}", include_str!(concat!(env!("OUT_DIR"), "/rasn.rs")));
    }
    let file = tap::file();
    if let Some(path) = std::env::args_os().nth(1) {
        std::fs::write(path, file).unwrap();
    }
    tap::measure(file);
    certificates::measure();
}
