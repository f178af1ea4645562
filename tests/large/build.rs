//! Compiles each large set whose feature is on into a module of its own, unedited.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use ringback_codegen::Builder;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=RINGBACK_CORPUS");
    let corpus =
        env::var_os("RINGBACK_CORPUS").ok_or("set RINGBACK_CORPUS to the corpus folder")?;
    let (sets, out) =
        (PathBuf::from(corpus).join("asn1-large"), PathBuf::from(env::var("OUT_DIR")?));
    let mut modules = String::new();
    for name in env::var("CARGO_CFG_FEATURE")?.split_terminator(',') {
        let mut builder = Builder::new().spec(sets.join(name)).out_dir(out.join(name));
        if name.starts_with("pkix") {
            builder = builder.keep_octets("TBSCertificate");
        }
        builder.generate()?;
        let module = name.replace('-', "_");
        writeln!(modules, "#[doc = {name:?}] pub mod {module} {{ include!(\"{name}/mod.rs\"); }}")?;
    }
    Ok(fs::write(out.join("sets.rs"), modules)?)
}
