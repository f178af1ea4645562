//! The manual's list of diagnostics, from the comment on each `Code` and from its test cases.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use ringback_codegen::decode_text;
use ringback_interpreter::Spec;
use walkdir::WalkDir;

use crate::workspace;

const INTRODUCTION: &str = "\
<!-- Written by `cargo regen`, from the comment on each `Code` and from codegen/tests/diagnostics. -->

# Diagnostics

Each fault in a spec has a code that does not change. A report also quotes the faulty line, points at
the other party to a clash, and gives a hint where the fix is known. An error stops all output, and a
warning does not. Each code below has a smallest spec that raises it, and the report's first line.
";

/// Where the page is checked in.
pub fn checked_in() -> PathBuf {
    workspace().join("docs/diagnostics.md")
}

/// The page as it should be.
pub fn page() -> Result<String, Box<dyn Error>> {
    let mut page = INTRODUCTION.to_owned();
    for (code, meanings) in meanings()? {
        let (example, report) = example(&code)?;
        page += &format!(
            "\n## `{code}`\n\n{}\n\n```text\n{example}```\n\n    {report}\n",
            meanings.join("\n")
        );
    }
    Ok(page)
}

/// The comment on each constant that declares a code. Both languages may declare the same one.
fn meanings() -> Result<BTreeMap<String, Vec<String>>, Box<dyn Error>> {
    let mut meanings = BTreeMap::<_, Vec<_>>::new();
    for path in files(&workspace().join("model/src"), usize::MAX)? {
        let text = fs::read_to_string(path)?;
        let lines: Vec<_> = text.lines().map(str::trim).collect();
        for (at, line) in lines.iter().enumerate().filter(|(_, line)| line.contains("const ")) {
            let declared = line.split_once("= Code(\"").or(line.split_once("Self = Self(\""));
            let Some((code, _)) = declared.and_then(|(_, rest)| rest.split_once('"')) else {
                continue;
            };
            let above = lines[..at].iter().rev().map_while(|line| line.strip_prefix("/// "));
            let comment = above.map(str::to_owned).reduce(|below, line| line + " " + &below);
            let comment = comment.ok_or(format!("the code `{code}` has no doc comment"))?;
            meanings.entry(code.to_owned()).or_default().push(comment);
        }
    }
    Ok(meanings)
}

/// The shortest single file that raises `code`, and the line that reports it.
fn example(code: &str) -> Result<(String, String), Box<dyn Error>> {
    let mut cases = Vec::new();
    for path in files(&workspace().join("codegen/tests/diagnostics").join(code), 1)? {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if name.starts_with("fault") {
            cases.push((without_expectations(&decode_text(&fs::read(&path)?)), path));
        }
    }
    let (text, path) = (cases.into_iter().min_by_key(|(text, _)| text.len()))
        .ok_or(format!("the code `{code}` has no case of one file"))?;
    let builder = Spec::builder().keep_going(code == "left-out");
    let is_amendment = path.extension().is_some_and(|extension| extension == "amend");
    let builder =
        if is_amendment { builder.bundled_specs().amend(&path) } else { builder.spec(&path) };
    let report = match builder.check() {
        Ok(warnings) => warnings.to_string(),
        Err(error) => error.to_string(),
    };
    let line = report.lines().find(|line| line.contains(&format!("[{code}]: ")));
    Ok((text, line.ok_or(format!("{} does not raise `{code}`", path.display()))?.to_owned()))
}

fn without_expectations(text: &str) -> String {
    let spec = |line: &'_ str| {
        let end = line.find("// expect: ").or(line.find("-- expect: ")).unwrap_or(line.len());
        line[..end].trim_end().to_owned()
    };
    text.lines().map(spec).filter(|line| !line.is_empty()).map(|line| line + "\n").collect()
}

fn files(folder: &Path, depth: usize) -> walkdir::Result<Vec<PathBuf>> {
    let entries = WalkDir::new(folder).max_depth(depth).sort_by_file_name().into_iter();
    let paths: Vec<_> =
        entries.map(|entry| Ok(entry?.into_path())).collect::<walkdir::Result<_>>()?;
    Ok(paths.into_iter().filter(|path| path.is_file()).collect())
}
