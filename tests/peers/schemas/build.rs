//! Generates both codecs for TAP3 and ours for certificates, with code that visits each of our fields.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use quote::quote;
use rasn_compiler::prelude::{Compiler, RasnBackend};
use ringback_codegen::Builder;
use syn::{Item, Member};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=RINGBACK_CORPUS");
    let corpus =
        env::var_os("RINGBACK_CORPUS").ok_or("set RINGBACK_CORPUS to the corpus folder")?;
    let (sets, out) =
        (PathBuf::from(corpus).join("asn1-large"), PathBuf::from(env::var("OUT_DIR")?));
    let tap = sets.join("tap3/TAP-0312.asn");
    Builder::new()
        .spec(&tap)
        .spec(sets.join("pkix-1988"))
        .only("DataInterChange")
        .only("Certificate")
        .generate()?;
    let visits =
        ["tap_0312", "pkix1_explicit88"].map(|module| visits(&out.join("ringback"), module));
    fs::write(out.join("visits.rs"), visits.into_iter().collect::<Result<String, _>>()?)?;

    // rasn-compiler does not know that the tag of a CHOICE is always explicit.
    let module =
        ringback_codegen::decode_text(&fs::read(tap)?).replace("] CHOICE", "] EXPLICIT CHOICE");
    let compiled = Compiler::<RasnBackend, _>::new().add_asn_literal(module).compile_to_string();
    Ok(fs::write(out.join("rasn.rs"), compiled.map_err(|error| error.to_string())?.generated)?)
}

/// An `impl Visit` for each struct and enum of a generated module.
fn visits(folder: &Path, module: &str) -> Result<String, Box<dyn Error>> {
    let file = syn::parse_file(&fs::read_to_string(folder.join(module).with_extension("rs"))?)?;
    let module = quote::format_ident!("{module}");
    let visit = |item: &Item| {
        let (name, generics, body) = match item {
            Item::Struct(item) => {
                let members: Vec<Member> = item.fields.members().collect();
                (
                    &item.ident,
                    &item.generics,
                    quote!(0_u64 #(.wrapping_add(self.#members.visit()))*),
                )
            }
            Item::Enum(item) => {
                let arms = item.variants.iter().map(|syn::Variant { ident, fields, .. }| {
                    match fields.len() {
                        0 => quote!(Self::#ident => 1),
                        _ => quote!(Self::#ident(value) => value.visit()),
                    }
                });
                (&item.ident, &item.generics, quote!(match self { #(#arms,)* }))
            }
            _ => return None,
        };
        Some(quote!(impl #generics Visit for crate::#module::#name #generics { fn visit(&self) -> u64 { #body } }).to_string())
    };
    Ok(file.items.iter().filter_map(visit).collect())
}
