//! Compiles each input of the corpus into a module of its own, if `RINGBACK_CORPUS` is set.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ringback_codegen::Builder;

/// These have faults, which `tests/published.rs` looks for.
const FAULTY: [&str; 2] = ["tcap-1993-macro", "ambiguous-optional"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    println!("cargo::rerun-if-env-changed=RINGBACK_CORPUS");
    let Some(corpus) = env::var_os("RINGBACK_CORPUS").map(PathBuf::from) else { return Ok(()) };
    println!("cargo::rustc-cfg=corpus");

    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut modules = String::new();
    let mut generate = |builder: Builder, name: &str| -> Result<(), Box<dyn Error>> {
        builder.out_dir(out.join(name)).generate()?;
        let module = name.replace('-', "_");
        Ok(writeln!(
            modules,
            "#[doc = {name:?}] pub mod {module} {{ include!(\"{name}/mod.rs\"); }}"
        )?)
    };
    let [sets, cases, reductions] =
        ["asn1", "cases", "cases-published"].map(|name| fs::read_dir(corpus.join(name)));
    for input in sets?.chain(cases?).chain(reductions?) {
        let input = input?.path();
        let name = input.file_stem().and_then(|it| it.to_str()).ok_or("a name is not Unicode")?;
        let is_asn1 = input.is_dir() || input.extension().is_some_and(|it| it == "asn");
        if !is_asn1 || FAULTY.contains(&name) {
            continue;
        }
        let mut builder = Builder::new().spec(&input);
        let components = Path::new("specs").join(name).with_extension("asn");
        if components.exists() {
            builder = builder.spec(components);
        }
        if name == "only-past-fault" {
            builder = builder.only("Wanted");
        }
        generate(builder, name)?;
    }
    let tcap = Builder::new().spec(corpus.join("asn1/tcap-1993-macro"));
    generate(tcap.clone().amend("specs/tcap-1993.amend"), "tcap-1993-amended")?;
    generate(tcap.keep_going(true), "tcap-1993-kept-going")?;
    Ok(fs::write(out.join("corpus.rs"), modules)?)
}
