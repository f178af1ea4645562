//! Has rasn-compiler and asn1c compile the same plain ASN.1, and builds asn1c's C.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    ringback_codegen::Builder::new().spec("Peers.asn").rasn(true).generate()?;

    let out = PathBuf::from(env::var("OUT_DIR")?);
    ringback_codegen::Builder::new().spec("Nesting.asn").out_dir(out.join("nesting")).generate()?;

    let c = out.join("asn1c");
    fs::create_dir_all(&c)?;
    let asn1c = Command::new("asn1c").arg("../ringback/owned.asn").current_dir(&c).output()?;
    if !asn1c.status.success() {
        return Err(String::from_utf8_lossy(&asn1c.stderr).into());
    }
    let mut build = cc::Build::new();
    for file in fs::read_dir(&c)? {
        let file = file?.path();
        if file.extension().is_some_and(|it| it == "c") && !file.ends_with("converter-sample.c") {
            build.file(file);
        }
    }
    println!("cargo::rerun-if-changed=src/codecs/asn1c.c");
    // As shipped, it spends most of its time on debug messages that it never prints.
    build
        .file("src/codecs/asn1c.c")
        .include(&c)
        .define("ASN_DEBUG(...)", "")
        .define("NDEBUG", None);
    build.opt_level(2).warnings(false).flag("-w").try_compile("asn1c_codec")?;
    Ok(())
}
