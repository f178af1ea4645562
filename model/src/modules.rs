//! The modules of one run: their paths, and how they find each other.

use std::collections::{BTreeMap, HashMap};
use std::ops::{Index, IndexMut};

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::names::{Case, Identifier, Namespace};
use crate::source::{Origin, Sources, Span};
use crate::syntax::{self, ModulePath, Name, spec};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(usize);

pub struct Module<'s> {
    pub syntax: &'s syntax::Module,
    pub folders: &'s [String],
    pub origin: Origin,
    /// From the root of the generated code, ending in the module's own name.
    pub path: Vec<Identifier>,
    /// The names of its generated items.
    pub names: Namespace,
    /// What each `use` of a `.spec` file stands for; `None` if it was faulty.
    aliases: BTreeMap<&'s str, Option<ModuleId>>,
}

pub struct Modules<'s> {
    modules: Vec<Module<'s>>,
    by_name: HashMap<&'s str, Vec<ModuleId>>,
}

impl<'s> Modules<'s> {
    pub(super) fn new(
        syntax: &'s [syntax::Module],
        sources: &'s Sources,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let folders_of = |module: &syntax::Module| &sources[module.file()].folders;
        let folder_names = |module| -> Vec<_> {
            folders_of(module).iter().map(|folder| Case::Snake.apply(folder)).collect()
        };
        let mut siblings = HashMap::<Vec<Identifier>, Namespace>::new();
        for mut path in syntax.iter().map(folder_names) {
            while let Some(folder) = path.pop() {
                siblings.entry(path.clone()).or_default().try_claim(Case::Snake, folder.as_str());
            }
        }

        let mut this = Self { modules: Vec::new(), by_name: HashMap::new() };
        for module in syntax {
            let folders = folders_of(module);
            let namesakes = this.by_name.entry(module.name()).or_default();
            if let Some(twin) = namesakes.iter().find(|it| {
                let other = &this.modules[it.0];
                other.folders == folders && other.origin == sources[module.file()].origin
            }) {
                let message = format!("there are two modules called `{}`", module.name());
                let first = this.modules[twin.0].syntax.declared_name().span;
                let fault = Code::DUPLICATE_NAME.error(module.declared_name().span, message);
                diagnostics.push(fault.also(first, "the first is here"));
                continue;
            }
            namesakes.push(ModuleId(this.modules.len()));
            let mut path = folder_names(module);
            let siblings = siblings.entry(path.clone()).or_default();
            // `mod.rs` is the folder's own file.
            siblings.try_claim(Case::Snake, "mod");
            path.push(siblings.claim(Case::Snake, module.name()));
            this.modules.push(Module {
                syntax: module,
                folders,
                origin: sources[module.file()].origin,
                path,
                names: Namespace::within(module.name()),
                aliases: BTreeMap::new(),
            });
        }
        this.resolve_uses(diagnostics);
        this
    }

    fn resolve_uses(&mut self, diagnostics: &mut Diagnostics) {
        for (id, file) in self.specs() {
            for import in &file.uses {
                let found = self.find(id, &import.path, import.span);
                let found = found.map_err(|fault| diagnostics.push(fault)).ok();
                if self[id].aliases.insert(&import.alias.text, found).is_some() {
                    let message = format!("`{}` already names a module here", import.alias.text);
                    let fault = Code::DUPLICATE_NAME.error(import.alias.span, message);
                    diagnostics.push(fault.help("give this one another name with `as`"));
                }
            }
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.modules.len()).map(ModuleId)
    }

    /// The `.spec` files.
    pub fn specs(&self) -> Vec<(ModuleId, &'s spec::Module)> {
        let spec = |id| match self[id].syntax {
            syntax::Module::Spec(file) => Some((id, file)),
            syntax::Module::Asn1(_) => None,
        };
        self.ids().filter_map(spec).collect()
    }

    /// The module that `from` means by `path`: one of its own origin, and best in its own folder;
    /// else a bundled one.
    pub fn find(
        &self,
        from: ModuleId,
        path: &ModulePath,
        span: Span,
    ) -> Result<ModuleId, Diagnostic> {
        let here = &self[from];
        let distance = |id: &ModuleId| {
            (self[*id].origin != here.origin, self[*id].folders != here.folders, self[*id].origin)
        };
        let mut found: Vec<_> =
            (self.by_name.get(path.name.as_str()).into_iter().flatten().copied())
                .filter(|id| path.matches(self[*id].folders, &path.name))
                .collect();
        found.sort_by_key(distance);
        match found.as_slice() {
            [] => {
                let bundled =
                    ringback_specs::FILES.iter().filter_map(|it| it.name.split('.').next());
                Err(Code::UNKNOWN_MODULE
                    .error(span, format!("no module called `{}` was given", path.name))
                    .help("add the file that holds it")
                    .suggest(&path.name, self.by_name.keys().copied().chain(bundled)))
            }
            [first, second, ..] if distance(first) == distance(second) => {
                let place = |id: &ModuleId| self[*id].syntax.declared_name().span;
                Err(Code::AMBIGUOUS_NAME
                    .error(span, format!("more than one module is called `{}`", path.name))
                    .also(place(first), "this one")
                    .also(place(second), "and this one"))
            }
            [nearest, ..] => Ok(*nearest),
        }
    }

    /// The module that a `use` in `from` calls `alias`. Gives `None` once the fault is reported.
    pub fn aliased(
        &self,
        from: ModuleId,
        alias: &Name,
        diagnostics: &mut Diagnostics,
    ) -> Option<ModuleId> {
        let aliases = &self[from].aliases;
        aliases.get(alias.text.as_str()).copied().unwrap_or_else(|| {
            let fault = Code::UNKNOWN_MODULE
                .error(alias.span, format!("this file uses no module called `{}`", alias.text))
                .help(format!("add `use {}`", alias.text));
            diagnostics.push(fault.suggest(&alias.text, aliases.keys()));
            None
        })
    }
}

impl<'s> Index<ModuleId> for Modules<'s> {
    type Output = Module<'s>;

    fn index(&self, id: ModuleId) -> &Module<'s> {
        &self.modules[id.0]
    }
}

impl IndexMut<ModuleId> for Modules<'_> {
    fn index_mut(&mut self, id: ModuleId) -> &mut Self::Output {
        &mut self.modules[id.0]
    }
}
