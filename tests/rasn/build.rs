//! Generates both families of types for the bundled ASN.1 modules, and lists the pairs.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use ringback_codegen::Builder;

fn main() -> Result<(), Box<dyn Error>> {
    let mut builder = Builder::new().spec("../../specs").spec("specs").rasn(true).only("Packed");
    for folder in ["dss1", "qsig", "ss7"] {
        for file in fs::read_dir(format!("../../specs/{folder}"))? {
            let file = file?.path();
            // This one has only a class and a parameterized type.
            let module = file
                .file_stem()
                .and_then(|it| it.to_str())
                .filter(|it| !it.starts_with("Manufacturer"));
            if let Some(module) = module.filter(|_| file.extension().is_some_and(|it| it == "asn"))
            {
                builder = builder.only(module);
            }
        }
    }
    builder.generate()?;

    let out = PathBuf::from(env::var("OUT_DIR")?);
    let code = fs::read_to_string(out.join("ringback/owned.rs"))?;
    let lines: Vec<_> = code.lines().collect();
    let paired =
        lines.windows(2).filter(|it| it[1].contains("The same value as the borrowed type"));
    let names: Vec<_> = paired.filter_map(|it| it[0].split(' ').nth(1)).collect();
    Ok(fs::write(out.join("pairs.rs"), format!("pairs![{}]", names.join(", ")))?)
}
