//! Finding the definition that a name refers to.

use std::collections::{HashMap, HashSet};

use super::{LANGUAGE_MODULE, Lowering, ROSE_MODULE, types};
use crate::ModuleId;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{Origin, Span};
use crate::syntax::{Name, asn1 as ast};

/// One definition of one module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Target {
    pub(super) module: ModuleId,
    index: usize,
}

/// The names that a module can use.
pub(super) struct Scope<'s> {
    pub(super) syntax: &'s ast::Module,
    defined: HashMap<&'s str, usize>,
    /// Parameterized definitions may share a name if they differ in their number of parameters.
    overloads: HashMap<(&'s str, usize), usize>,
    /// Each symbol as it stands in IMPORTS, with its module.
    imported: HashMap<&'s str, Vec<(&'s Name, &'s Name)>>,
    /// The symbols and modules in IMPORTS whose faults are reported.
    reported: HashSet<Span>,
}

impl<'s> Scope<'s> {
    pub(super) fn new(syntax: &'s ast::Module, diagnostics: &mut Diagnostics) -> Self {
        let mut scope = Self {
            syntax,
            defined: HashMap::new(),
            overloads: HashMap::new(),
            imported: HashMap::new(),
            reported: HashSet::new(),
        };
        for (index, definition) in syntax.definitions.iter().enumerate() {
            let name = &definition.name;
            let first = *scope.defined.entry(&name.text).or_insert(index);
            let is_read =
                |it: usize| !matches!(syntax.definitions[it].body, ast::Body::Unread { .. });
            let count = definition.parameters.len();
            let is_overload = count > 0
                && !syntax.definitions[first].parameters.is_empty()
                && *scope.overloads.entry((&name.text, count)).or_insert(index) == index;
            if first != index && is_read(first) && is_read(index) && !is_overload {
                let fault = Code::DUPLICATE_NAME
                    .error(name.span, format!("`{}` is defined twice", name.text));
                diagnostics.push(fault.also(syntax.definitions[first].name.span, "first here"));
            }
        }
        for import in &syntax.imports {
            for symbol in &import.symbols {
                scope.imported.entry(&symbol.text).or_default().push((symbol, &import.module));
            }
        }
        scope
    }

    fn names(&self) -> impl Iterator<Item = &'s str> {
        self.defined.keys().chain(self.imported.keys()).copied()
    }
}

pub(super) enum Found {
    Definition(Target),
    /// A type that needs no definition, such as IA5String.
    BuiltIn(super::Kind),
}

/// Why a name was not found.
enum Miss {
    Undefined,
    /// An import that leads nowhere, in the module that has it.
    Import(ModuleId, Box<Diagnostic>),
    Ambiguous(Span, Span),
    /// The module's imports did not parse.
    Unknowable,
}

impl<'s> Lowering<'_, 's, '_> {
    pub(super) fn definitions(
        &self,
        module: ModuleId,
    ) -> impl Iterator<Item = (Target, &'s ast::Definition)> + use<'s> {
        let definitions = self.scopes[&module].syntax.definitions.iter().enumerate();
        definitions.map(move |(index, definition)| (Target { module, index }, definition))
    }

    pub(super) fn definition(&self, target: Target) -> &'s ast::Definition {
        &self.scopes[&target.module].syntax.definitions[target.index]
    }

    pub(super) fn defined_in(&self, module: ModuleId, name: &str) -> Option<Target> {
        self.scopes.get(&module)?.defined.get(name).map(|&index| Target { module, index })
    }

    /// Finds the name of `reference`, and reports if there is none.
    pub(super) fn find(&mut self, reference: &ast::Reference, from: ModuleId) -> Option<Found> {
        let name = &reference.name;
        let module = match &reference.module {
            Some(module) => {
                self.module_called(module, from).map_err(|fault| self.report(fault)).ok()?
            }
            None => from,
        };
        let fault = match self.search(module, &name.text) {
            Ok(Found::Definition(Target { module, index })) => {
                let (scope, count) = (&self.scopes[&module], reference.arguments.len());
                let name = scope.syntax.definitions[index].name.text.as_str();
                let index = scope.overloads.get(&(name, count)).copied().unwrap_or(index);
                return Some(Found::Definition(Target { module, index }));
            }
            Ok(found) => return Some(found),
            Err(Miss::Unknowable) => return None,
            Err(Miss::Import(importer, fault)) => {
                let is_new = self.scopes.get_mut(&importer)?.reported.insert(fault.span());
                Some(*fault).filter(|_| is_new)?
            }
            Err(Miss::Ambiguous(first, second)) => Code::AMBIGUOUS_NAME
                .error(name.span, format!("`{}` is imported from two modules", name.text))
                .also(first, "here")
                .also(second, "and here")
                .help(format!("write `Module.{}`", name.text)),
            Err(Miss::Undefined) => {
                let fault = Code::UNDEFINED_NAME
                    .error(name.span, format!("`{}` is not defined", name.text));
                self.hint(fault.label("not defined or imported in this module"), module, name)
            }
        };
        self.fail(fault)
    }

    /// As [`Self::find`], for a question whose answer may be no.
    pub(super) fn try_find(&self, name: &str, module: ModuleId) -> Option<Target> {
        match self.search(module, name) {
            Ok(Found::Definition(target)) => Some(target),
            _ => None,
        }
    }

    fn hint(&self, fault: Diagnostic, module: ModuleId, name: &Name) -> Diagnostic {
        if !self.context.diagnostics.has_room() {
            return fault;
        }
        let mut modules = self.context.modules.ids();
        if let Some(other) = modules.find(|&it| self.defined_in(it, &name.text).is_some()) {
            return fault
                .help(format!("import it from `{}`", self.context.modules[other].syntax.name()));
        }
        let known = self.scopes.get(&module).into_iter().flat_map(Scope::names);
        let keywords = ["BOOLEAN", "INTEGER", "NULL", "EXTERNAL", "REAL"].into_iter();
        fault.suggest(
            &name.text,
            known.chain(keywords).chain(types::STRING_TYPES.iter().map(|it| it.name)),
        )
    }

    fn search(&self, module: ModuleId, name: &str) -> Result<Found, Miss> {
        let found = self.search_imports(module, name, &mut HashSet::new());
        // A module may give the MACRO definition of these two, or import them from anywhere.
        let is_macro = |target| matches!(self.definition(target).body, ast::Body::Macro);
        match found {
            Ok(target) if !(matches!(name, "OPERATION" | "ERROR") && is_macro(target)) => {
                Ok(Found::Definition(target))
            }
            _ => self.built_in(name).map_or(found.map(Found::Definition), Ok),
        }
    }

    fn built_in(&self, name: &str) -> Option<Found> {
        let module = match name {
            "OPERATION" | "ERROR" => ROSE_MODULE,
            _ if !name.contains(char::is_lowercase) => LANGUAGE_MODULE,
            _ => "",
        };
        let modules = &self.context.modules;
        let is_it = |id: &ModuleId| {
            modules[*id].origin == Origin::BuiltIn && modules[*id].syntax.name() == module
        };
        types::built_in(name)
            .map(Found::BuiltIn)
            .or_else(|| self.defined_in(modules.ids().find(is_it)?, name).map(Found::Definition))
    }

    pub(super) fn rose_class(&self, name: &str) -> Option<Target> {
        match self.built_in(name)? {
            Found::Definition(target) => Some(target),
            Found::BuiltIn(_) => None,
        }
    }

    fn search_imports(
        &self,
        module: ModuleId,
        name: &str,
        seen: &mut HashSet<ModuleId>,
    ) -> Result<Target, Miss> {
        if let Some(target) = self.defined_in(module, name) {
            return Ok(target);
        }
        let scope = self.scopes.get(&module).ok_or(Miss::Undefined)?;
        let Some([first, others @ ..]) =
            scope.imported.get(name).map(Vec::as_slice).filter(|_| seen.insert(module))
        else {
            return Err(if scope.syntax.imports_are_broken {
                Miss::Unknowable
            } else {
                Miss::Undefined
            });
        };
        let target = self.follow(module, *first, seen)?;
        match others
            .iter()
            .find(|other| self.follow(module, **other, seen).is_ok_and(|it| it != target))
        {
            Some(other) => Err(Miss::Ambiguous(first.0.span, other.0.span)),
            None => Ok(target),
        }
    }

    fn follow(
        &self,
        importer: ModuleId,
        (symbol, from): (&Name, &Name),
        seen: &mut HashSet<ModuleId>,
    ) -> Result<Target, Miss> {
        let miss = |fault| Miss::Import(importer, Box::new(fault));
        let source = self.module_called(from, importer).map_err(miss)?;
        self.search_imports(source, &symbol.text, seen).map_err(|why| match why {
            Miss::Undefined => {
                let fault = Code::UNDEFINED_NAME
                    .error(symbol.span, format!("`{}` has no `{}`", from.text, symbol.text));
                let known =
                    self.scopes.get(&source).filter(|_| self.context.diagnostics.has_room());
                miss(fault.suggest(&symbol.text, known.into_iter().flat_map(Scope::names)))
            }
            other => other,
        })
    }

    fn module_called(&self, name: &Name, from: ModuleId) -> Result<ModuleId, Diagnostic> {
        self.context.modules.find(from, &name.as_module(), name.span)
    }

    /// An import that leads nowhere is only a warning while nothing uses it.
    pub(super) fn unused_imports(&mut self, module: ModuleId) {
        for import in &self.scopes[&module].syntax.imports {
            for symbol in &import.symbols {
                if let Err(Miss::Import(importer, fault)) =
                    self.follow(module, (symbol, &import.module), &mut HashSet::new())
                    && self.built_in(&symbol.text).is_none()
                    && self
                        .scopes
                        .get_mut(&importer)
                        .is_some_and(|scope| scope.reported.insert(fault.span()))
                {
                    self.report(
                        fault.into_warning().label("nothing that is compiled uses this import"),
                    );
                }
            }
        }
    }
}
