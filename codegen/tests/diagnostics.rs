//! Each folder of `tests/diagnostics` is named for a code. In it, every `fault*` raises that code
//! and no other, and every `pass*` is a near miss that raises nothing. Each is a file or a folder.
//! An amendment is to the bundled specs, and the cases of `left-out` keep going.
//!
//! A line with `expect: TEXT` in a fault file asks for TEXT in the report.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use ringback_interpreter::Spec;

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn texts(path: &Path) -> Vec<String> {
    if path.is_dir() {
        entries(path).iter().flat_map(|entry| texts(entry)).collect()
    } else {
        vec![ringback_codegen::decode_text(&fs::read(path).unwrap())]
    }
}

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn report(case: &Path) -> String {
    let builder = Spec::builder().keep_going(case.starts_with("tests/diagnostics/left-out"));
    let is_amendment = case.extension().is_some_and(|extension| extension == "amend");
    match if is_amendment { builder.bundled_specs().amend(case) } else { builder.spec(case) }
        .check()
    {
        Ok(warnings) if warnings.is_empty() => String::new(),
        Ok(warnings) => warnings.to_string(),
        Err(error) => error.to_string(),
    }
}

fn is_as_named(code: &str, case: &Path, report: &str) -> bool {
    if name(case).starts_with("pass") {
        return report.is_empty();
    }
    let raised: BTreeSet<_> = (report.lines())
        .filter_map(|line| line.strip_prefix("error[").or(line.strip_prefix("warning[")))
        .filter_map(|line| line.split(']').next())
        .collect();
    // An excerpt may quote the line that states the expectation.
    let said: Vec<_> = report.lines().filter_map(|line| line.split("expect: ").next()).collect();
    let texts = texts(case);
    let mut expected =
        texts.iter().flat_map(|it| it.lines()).filter_map(|it| it.split_once("expect: "));
    // What is left out has a fault of some other kind.
    (raised == BTreeSet::from([code]) || (code == "left-out" && raised.contains(code)))
        && expected.all(|(_, text)| said.iter().any(|line| line.contains(text.trim())))
}

#[test]
fn each_fault_raises_its_code_and_each_near_miss_passes() {
    let mut failures = Vec::new();
    for folder in entries(Path::new("tests/diagnostics")) {
        let cases = entries(&folder);
        for kind in ["fault", "pass"] {
            if !cases.iter().any(|case| name(case).starts_with(kind)) {
                failures.push(format!("{} has no {kind} case", folder.display()));
            }
        }
        for case in cases {
            let report = report(&case);
            if !is_as_named(name(&folder), &case, &report) {
                failures.push(format!("{} gave:\n{report}", case.display()));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn each_code_has_its_cases() {
    let sources = texts(Path::new("../model/src"));
    let constants = sources.iter().flat_map(|it| it.lines()).filter(|it| it.contains("const "));
    let declared: BTreeSet<_> = constants
        .filter_map(|line| line.split_once("= Code(\"").or(line.split_once("Self = Self(\"")))
        .filter_map(|(_, rest)| rest.split('"').next())
        .collect();
    let folders = entries(Path::new("tests/diagnostics"));
    assert_eq!(declared, folders.iter().map(|folder| name(folder)).collect());
}
