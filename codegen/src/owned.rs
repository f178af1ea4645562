//! The rasn back end: owned types with rasn's other encodings, made by rasn-compiler.

use quote::quote;
use rasn_compiler::prelude::{Compiler, RasnBackend};
use ringback_model::Model;

use crate::Error;
use crate::emit::plain::{self, MODULE};
use crate::emit::{self, Tree};

/// Adds the module `owned` to `tree`, and returns the plain ASN.1 that it was made from.
pub(crate) fn add(model: &Model, tree: &mut Tree) -> Result<String, Error> {
    let plain = plain::plain(model, &tree.types);
    let refused = |why: &dyn std::fmt::Display| {
        Error::usage(format!("rasn-compiler cannot compile these types: {why}"))
    };
    let compiled = Compiler::<RasnBackend, _>::new()
        .add_asn_literal(&plain.text)
        .compile_to_string()
        .map_err(|it| refused(&it))?;
    // With a warning it has left something out.
    if let Some(warning) = compiled.warnings.first() {
        return Err(refused(warning));
    }
    let file = syn::parse_file(&compiled.generated).map_err(|it| refused(&it))?;
    let Some(syn::Item::Mod(syn::ItemMod { content: Some((_, items)), .. })) = file.items.first()
    else {
        return Err(refused(&"its output has no module"));
    };
    let twins = plain::twins(model, &plain);
    let text = emit::file(quote! {
        #![doc = " The same types as owned values, with all of rasn's encodings."]
        #![allow(missing_docs, non_camel_case_types, non_snake_case, non_upper_case_globals, unused, clippy::all)]
        #(#items)*
        #twins
    });
    let name = MODULE.to_lowercase();
    tree.add(&name, text).ok_or_else(|| {
        Error::usage(format!("rasn's types need the module name `{name}`, which a spec has"))
    })?;
    Ok(plain.text)
}
