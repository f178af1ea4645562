//! How another crate names the generated modules. A doctest is such a crate.

use std::{env, fs};

/// The files that [`of_library`] reads, from the package's root.
pub(crate) const READ: [&str; 2] = ["Cargo.toml", "src/lib.rs"];

/// In a build script: the name of the package's library, if its root includes the modules.
pub(crate) fn of_library() -> Option<String> {
    let [manifest, root] = READ.map(|file| fs::read_to_string(file).ok());
    let name = env::var("CARGO_PKG_NAME").ok()?.replace('-', "_");
    (!has_lib_table(&manifest?) && includes_generated(&root?) && is_valid(&name)).then_some(name)
}

pub(crate) fn is_valid(path: &str) -> bool {
    path.split("::").all(|part| part.trim() == part && syn::parse_str::<syn::Ident>(part).is_ok())
}

/// That table may give the library another name or root.
fn has_lib_table(manifest: &str) -> bool {
    let is_separator = |it| matches!(it, '[' | ']' | '.' | '=' | ' ' | '\t' | '"' | '\'');
    manifest.lines().any(|line| line.split(is_separator).find(|it| !it.is_empty()) == Some("lib"))
}

fn includes_generated(root: &str) -> bool {
    let is_it = |item: &syn::Item| match item {
        syn::Item::Macro(call) if call.attrs.is_empty() => {
            call.mac.path.segments.last().is_some_and(|it| it.ident == "include_generated")
        }
        _ => false,
    };
    syn::parse_file(root).is_ok_and(|file| file.items.iter().any(is_it))
}

#[cfg(test)]
mod tests {
    use super::{has_lib_table, includes_generated};

    #[test]
    fn only_a_plain_library_is_trusted() {
        assert!(includes_generated("#![no_std]\nringback_runtime::include_generated!();"));
        assert!(!includes_generated("mod specs { ringback_runtime::include_generated!(); }"));
        assert!(!includes_generated("#[cfg(test)]\nringback_runtime::include_generated!();"));
        assert!(has_lib_table("[package]\n[lib]\nname = \"other\""));
        assert!(!has_lib_table("[dependencies]\nlibc = \"0.2\""));
    }
}
