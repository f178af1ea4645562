//! Lists every generated type of the bundled specs, of the language samples and of the corpus's cases.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use quote::quote;
use ringback_model::source::Origin;
use ringback_model::{Inputs, ItemPath, Model, asn1};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("bundled.rs"), subjects(Path::new("../../specs"), "ringback_protocols")?)?;
    let samples = subjects(Path::new("../language/specs"), "ringback_language_tests")?;
    fs::write(out.join("language.rs"), samples)?;

    println!("cargo::rerun-if-env-changed=RINGBACK_CORPUS");
    let mut cases = String::new();
    let corpus = env::var_os("RINGBACK_CORPUS").map(PathBuf::from);
    for folder in
        corpus.iter().flat_map(|corpus| ["cases", "cases-published"].map(|name| corpus.join(name)))
    {
        for entry in fs::read_dir(folder)? {
            let table = entry?.path();
            if table.extension().is_some_and(|extension| extension == "tsv") {
                let name =
                    table.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_");
                let root = format!("ringback_published_tests::{name}");
                cases +=
                    &format!("({table:?}, {}),", subjects(&table.with_extension("asn"), &root)?);
            }
        }
    }
    Ok(fs::write(out.join("cases.rs"), format!("&[{cases}]"))?)
}

/// An expression for the types of the specs at `path`, whose Rust is at `root`.
fn subjects(path: &Path, root: &str) -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed={}", path.display());
    let inputs = Inputs { paths: vec![path.to_owned()], keeps_going: true, ..Inputs::default() };
    let (rows, _) = inputs.compile(inputs.read()?, |model| {
        Ok(types(model).map(|path| subject(model, path, root)).collect::<String>())
    })?;
    Ok(format!("&[{rows}]"))
}

fn types<'m>(model: &'m Model) -> impl Iterator<Item = &'m ItemPath> {
    let modules = model.modules.ids().filter(|id| model.modules[*id].origin == Origin::User);
    modules.flat_map(|module| {
        let has_codec = |id: &&asn1::TypeId| {
            let is_table =
                matches!(model.asn1[model.asn1.unaliased(**id)].shape, asn1::Shape::Table(_));
            !is_table && model.asn1.as_coded_result(**id).is_none()
        };
        let asn1 = model.asn1.contents(module).into_iter().flat_map(|contents| &contents.types);
        let layouts = model.data.ids(module).filter(|id| model.data.is_decodable(*id));
        asn1.filter(has_codec)
            .map(|id| &model.asn1[*id].path)
            .chain(layouts.map(|id| &model.data[id].path))
    })
}

fn subject(model: &Model, ItemPath { module, name }: &ItemPath, root: &str) -> String {
    let module = &model.modules[*module];
    let folders: String = module.folders.iter().map(|folder| format!("{folder}/")).collect();
    let (spelling, path) = (format!("{folders}{}.{name}", module.syntax.name()), &module.path);
    format!("subject!({spelling:?}, {root}::{}),\n", quote!(#(#path::)* #name))
}
