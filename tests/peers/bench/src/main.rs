//! `tests/peers/run bench [PART...]`: measures Ringback beside its peers, in one run.

mod codecs;
mod heap;
mod layouts;
mod nesting;
mod report;
mod services;
mod timing;
mod tools;

use std::process::ExitCode;

use report::Report;

type Part = (&'static str, fn(&mut Report));

const PARTS: &[Part] = &[
    ("codecs", codecs::measure),
    ("schemas", tools::schemas::measure),
    ("compile", tools::compile::measure),
    ("layouts", layouts::measure),
    ("generate", tools::generate::measure),
    ("growth", tools::growth::measure),
    ("nesting", nesting::measure),
    ("capture", tools::capture::measure),
    ("build", tools::build::measure_time),
    ("size", tools::build::measure_size),
    ("cycles", services::measure_cycles),
    ("scale", services::measure_scale),
    ("memory", services::measure_memory),
    ("restart", services::measure_restart),
];

fn main() -> ExitCode {
    let wanted: Vec<_> = std::env::args().skip(1).collect();
    if let [command, case @ ..] = wanted.as_slice()
        && command == "repeat"
    {
        return codecs::repeat(case);
    }
    if let Some(unknown) = wanted.iter().find(|name| PARTS.iter().all(|(part, _)| part != name)) {
        let names: Vec<_> = PARTS.iter().map(|(name, _)| *name).collect();
        eprintln!("there is no part `{unknown}`; the parts are {}", names.join(", "));
        return ExitCode::from(2);
    }
    let mut report = Report::default();
    for (name, measure) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            println!("\n== {name}");
            measure(&mut report);
        }
    }
    report.write();
    ExitCode::SUCCESS
}
