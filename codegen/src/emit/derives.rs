//! Derive macros that the user adds.

use syn::Attribute;
use syn::parse::Parser;
use syn::punctuated::Punctuated;

type Paths = Punctuated<syn::Path, syn::Token![,]>;

#[derive(Clone, Debug)]
pub(crate) struct Derive {
    /// A Rust name, or `*`.
    pub(crate) type_name: String,
    /// With commas between them.
    pub(crate) paths: String,
}

impl Derive {
    pub(crate) fn suits(&self, name: &str) -> bool {
        self.type_name == "*" || self.type_name == name
    }

    pub(crate) fn is_valid(&self) -> bool {
        let is_path = |path| syn::Path::parse_mod_style.parse_str(path).is_ok();
        self.macros().next().is_some() && self.macros().all(is_path)
    }

    fn macros(&self) -> impl Iterator<Item = &str> {
        self.paths.split(',').map(str::trim).filter(|it| !it.is_empty())
    }
}

/// Gives the type `name` each macro of `derives` that suits it and that it does not have yet.
pub(super) fn add(derives: &[Derive], name: &str, attributes: &mut Vec<Attribute>) {
    let mut added = Vec::new();
    for path in derives.iter().filter(|it| it.suits(name)).flat_map(Derive::macros) {
        if !added.contains(&path) && !is_derived(path, attributes) {
            added.push(path);
        }
    }
    if !added.is_empty() {
        let attribute = format!("#[derive({})]", added.join(", "));
        attributes.extend(Attribute::parse_outer.parse_str(&attribute).into_iter().flatten());
    }
}

fn is_derived(path: &str, attributes: &[Attribute]) -> bool {
    let name = path.rsplit_once("::").map_or(path, |(_, name)| name);
    let lists = attributes.iter().filter(|it| it.path().is_ident("derive"));
    let lists = lists.filter_map(|it| it.parse_args_with(Paths::parse_terminated).ok());
    lists.flatten().any(|it| it.is_ident(name))
}
