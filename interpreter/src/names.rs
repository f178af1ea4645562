//! Finding a type by the name that a user gives.

use std::collections::BTreeSet;

use ringback_model::diagnostic::nearest;
use ringback_model::source::Origin;
use ringback_model::{Model, ModuleId, asn1, data};

use crate::codec::TypeId;
use crate::value::quoted;
use crate::{Error, layout};

/// How many of the types that a name could mean are listed.
const MAX_LISTED: usize = 8;

pub(crate) struct Names(Vec<Named>);

struct Named {
    /// The folders and the name of its module, as in `ss7/sccp`.
    module: String,
    name: String,
    /// The user's own types come first, and a name that the spec assigns before a made one.
    rank: (Origin, Naming),
    /// Otherwise, why it has no encoding of its own.
    id: Result<TypeId, &'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Naming {
    Assigned,
    Generated,
}

impl Names {
    pub(crate) fn new(model: &Model) -> Self {
        let mut names = Vec::new();
        for module in model.modules.ids() {
            let ringback_model::Module { folders, syntax, origin, .. } = &model.modules[module];
            let path = folders.iter().map(|folder| format!("{folder}/")).collect::<String>();
            names.extend(types(model, module).into_iter().map(|(name, naming, id)| Named {
                module: format!("{path}{}", syntax.name()),
                name: name.to_owned(),
                rank: (*origin, naming),
                id,
            }));
        }
        Self(names)
    }

    pub(crate) fn find(&self, wanted: &str) -> Result<TypeId, Error> {
        let (module, name) = wanted.rsplit_once('.').unwrap_or(("", wanted));
        let is_in_module = |named: &&Named| {
            let before = named.module.strip_suffix(module);
            module.is_empty() || before.is_some_and(|rest| rest.is_empty() || rest.ends_with('/'))
        };
        let mut found: Vec<_> =
            self.0.iter().filter(is_in_module).filter(|named| named.name == name).collect();
        let best = found.iter().map(|named| named.rank).min();
        found.retain(|named| Some(named.rank) == best);
        match found.as_slice() {
            [] => Err(self.undefined(wanted, name)),
            [first, others @ ..] if others.iter().all(|other| other.id == first.id) => {
                first.id.map_err(|why| Error::usage(format!("`{wanted}` {why}")))
            }
            _ => Err(Error::usage(format!("`{wanted}` could mean {}", alternatives(&found)))),
        }
    }

    fn undefined(&self, wanted: &str, name: &str) -> Error {
        let known = self.0.iter().filter(|named| named.id.is_ok());
        let namesakes: Vec<_> = known.clone().filter(|named| named.name == name).collect();
        let hint = if namesakes.is_empty() {
            nearest(name, known.map(|named| &named.name)).map(|name| format!("`{name}`"))
        } else {
            Some(alternatives(&namesakes))
        };
        let hint = hint.map(|hint| format!("; did you mean {hint}?")).unwrap_or_default();
        Error::usage(format!("the specs have no type called {}{hint}", quoted(wanted)))
    }
}

fn alternatives(types: &[&Named]) -> String {
    let names: BTreeSet<_> =
        types.iter().map(|named| format!("`{}.{}`", named.module, named.name)).collect();
    let more = (names.len() > MAX_LISTED).then(|| "others".to_owned());
    names.into_iter().take(MAX_LISTED).chain(more).collect::<Vec<_>>().join(" or ")
}

fn types<'m>(
    model: &'m Model,
    module: ModuleId,
) -> Vec<(&'m str, Naming, Result<TypeId, &'static str>)> {
    let asn1_type = |id| match model.asn1[model.asn1.unaliased(id)].shape {
        asn1::Shape::Table(_) => Err("is a set of objects: name a type that holds one of them"),
        _ => Ok(TypeId::Asn1(model.asn1.unaliased(id))),
    };
    let layout_type =
        |id: data::Id| layout::check_is_type(&model.data, id).map(|()| TypeId::Layout(id));
    let mut types = Vec::new();
    if let Some(contents) = model.asn1.contents(module) {
        types.extend(
            contents.named_types().map(|(name, id)| (name, Naming::Assigned, asn1_type(id))),
        );
        for &id in &contents.types {
            types.push((model.asn1[id].path.name.as_str(), Naming::Generated, asn1_type(id)));
        }
    }
    for id in model.data.ids(module) {
        let data::Definition { docs, path, .. } = &model.data[id];
        types.push((&docs.spelling, Naming::Assigned, layout_type(id)));
        types.push((path.name.as_str(), Naming::Generated, layout_type(id)));
    }
    types
}
