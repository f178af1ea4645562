//! Which items are generated for their own sake. Others are generated if these name them.

use std::collections::HashSet;

use super::asn1::{Shape, TypeId};
use super::{ItemPath, Model, ModuleId};
use crate::source::{FileId, Origin};
use crate::syntax;

/// What is generated whole or not at all. They sort in the order of a generated file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    /// An operation or error, by its place in the module's contents. The others likewise.
    Remote(usize),
    Type(usize),
    Constant(usize),
    /// All of a `.spec` file.
    Spec,
}

/// A name that matches nothing, and all that would have.
type Unmatched<'n> = (&'n str, Vec<String>);

impl Model<'_> {
    /// Each unit of `module`, with the item that it defines if it is ASN.1.
    pub fn units(&self, module: ModuleId) -> Vec<(Unit, Option<&ItemPath>)> {
        if let syntax::Module::Spec(_) = self.modules[module].syntax {
            return vec![(Unit::Spec, None)];
        }
        let Some(contents) = self.asn1.contents(module) else { return Vec::new() };
        let remotes =
            contents.remotes.iter().enumerate().map(|(at, it)| (Unit::Remote(at), &it.path));
        let types = contents
            .types
            .iter()
            .enumerate()
            .map(|(at, id)| (Unit::Type(at), &self.asn1[*id].path));
        let constants =
            contents.constants.iter().enumerate().map(|(at, it)| (Unit::Constant(at), &it.path));
        remotes.chain(types).chain(constants).map(|(unit, path)| (unit, Some(path))).collect()
    }

    /// The units that `names` ask for: modules, operations or types. No name asks for all of the
    /// user's modules.
    pub fn select<'n>(
        &mut self,
        names: &'n [String],
    ) -> Result<Vec<(ModuleId, Unit)>, Unmatched<'n>> {
        let mut known = Vec::new();
        for id in self.modules.ids().filter(|id| self.modules[*id].origin == Origin::User) {
            let module = self.modules[id].syntax.name();
            for (unit, path) in self.units(id) {
                let spelling = self.spelling(id, unit).or(path.map(|it| it.name.as_str()));
                known.push(((id, unit), [Some(module), spelling, path.map(|it| it.name.as_str())]));
            }
        }
        let is_named = |name: &String, spellings: &[Option<&str>]| spellings.contains(&Some(name));
        if let Some(unknown) =
            names.iter().find(|name| !known.iter().any(|(_, it)| is_named(name, it)))
        {
            return Err((
                unknown,
                known.iter().flat_map(|(_, it)| it).flatten().map(|it| (*it).to_owned()).collect(),
            ));
        }
        let wanted = known
            .iter()
            .filter(|(_, it)| names.is_empty() || names.iter().any(|name| is_named(name, it)));
        let mut units: Vec<_> = wanted.map(|(unit, _)| *unit).collect();
        let picks_operations = known.iter().any(|((_, unit), it)| {
            matches!(unit, Unit::Remote(_)) && names.iter().any(|name| is_named(name, &it[1..]))
        });
        if picks_operations {
            self.narrow_sets(&mut units);
        }
        Ok(units)
    }

    /// Whether each of `names` is there with all that it needs, although faulty definitions are left
    /// out. `losses` has the `.spec` files that lack an item.
    pub(crate) fn has_whole(&self, names: &[String], losses: &HashSet<FileId>) -> bool {
        let (mut types, mut remotes, mut are_narrowed) = (Vec::new(), Vec::new(), false);
        for wanted in names {
            let (wanted_module, name) = wanted.rsplit_once('.').unwrap_or(("", wanted));
            let mut is_found = false;
            for id in self.modules.ids().filter(|id| self.modules[*id].origin == Origin::User) {
                let module = self.modules[id].syntax;
                let is_module = module.name() == wanted;
                if is_module && (losses.contains(&module.file()) || self.asn1.lacks_definitions(id))
                {
                    return false;
                }
                let is_within = wanted_module.is_empty()
                    || wanted_module.rsplit('/').next() == Some(module.name());
                is_found |= is_module
                    || (is_within
                        && self.data.definitions(id).any(|item| item.docs.spelling == name));
                let Some(contents) = self.asn1.contents(id) else { continue };
                for (unit, path) in self.units(id) {
                    let is_named = is_within
                        && [self.spelling(id, unit), path.map(|path| path.name.as_str())]
                            .contains(&Some(name));
                    is_found |= is_named;
                    are_narrowed |= is_named && matches!(unit, Unit::Remote(_));
                    match unit {
                        Unit::Type(at) if is_named || is_module => types.push(contents.types[at]),
                        Unit::Remote(at) if is_named || is_module => {
                            remotes.push(&contents.remotes[at])
                        }
                        _ => {}
                    }
                }
            }
            if !is_found {
                return false;
            }
        }
        self.asn1.are_whole(&types, &remotes, are_narrowed)
    }

    fn spelling(&self, module: ModuleId, unit: Unit) -> Option<&str> {
        let contents = self.asn1.contents(module)?;
        Some(match unit {
            Unit::Remote(at) => &contents.remotes[at].docs.spelling,
            Unit::Type(at) => &self.asn1[contents.types[at]].docs.spelling,
            Unit::Constant(at) => &contents.constants[at].docs.spelling,
            Unit::Spec => return None,
        })
    }

    /// Leaves in each set only the operations among `units` and their errors, and adds the user's
    /// sets that still have any.
    fn narrow_sets(&mut self, units: &mut Vec<(ModuleId, Unit)>) {
        let mut kept = HashSet::new();
        for (module, unit) in units.iter() {
            if let (Unit::Remote(at), Some(contents)) = (unit, self.asn1.contents(*module)) {
                let remote = &contents.remotes[*at];
                let errors = remote.answers.iter().flat_map(|it| &it.errors).map(|(path, _)| path);
                kept.extend(errors.chain([&remote.path]).cloned());
            }
        }
        for module in self.modules.ids().filter(|id| self.modules[*id].origin == Origin::User) {
            let types: Vec<TypeId> =
                self.asn1.contents(module).map(|it| it.types.clone()).unwrap_or_default();
            for (at, id) in types.into_iter().enumerate() {
                if let Shape::Table(table) = &mut self.asn1[id].shape
                    && table.part.is_some()
                {
                    table
                        .rows
                        .retain(|row| row.remote.as_ref().is_some_and(|it| kept.contains(it)));
                    units.extend((!table.rows.is_empty()).then_some((module, Unit::Type(at))));
                }
            }
        }
    }
}
