//! Compiles the sample specs, and one of them with each of the builder's options.

use std::env;
use std::path::Path;

use ringback_codegen::{Builder, Error};

fn main() -> Result<(), Error> {
    Builder::new().spec("specs").generate()?;

    let out = env::var_os("OUT_DIR").unwrap_or_default();
    let options = |name| Builder::new().spec("options").out_dir(Path::new(&out).join(name));
    options("narrowed").only("Forward").only("Component").serde(false).generate()?;
    options("ordered")
        .only("Rule")
        .derive("*", "PartialOrd, Ord, Hash")
        .derive("Rule", "Ord")
        .generate()?;
    let calls = |name| Builder::new().spec("lenient").out_dir(Path::new(&out).join(name));
    calls("strict").keep_octets("Body").generate()?;
    calls("lenient").lenient(true).generate()?;
    options("shared").use_protocols_crate(true).generate()
}
