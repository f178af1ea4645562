//! Finding the item that a name means.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::super::{Context, ItemPath, ModuleId, asn1};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::behaviour::interworking::{Interworking, Leg, Vocabulary};
use crate::syntax::spec::behaviour::machine::Machine;
use crate::syntax::spec::behaviour::signals::Set;
use crate::syntax::spec::behaviour::timer::Timer;
use crate::syntax::spec::behaviour::{Item, Limit, Signal};
use crate::syntax::spec::{self, Path};

/// A machine declares an event, guard, action or signal that none of its rows uses, or a leg has a
/// row that none of its machines bears out.
pub(super) const UNUSED_NAME: Code = Code("unused-name");

/// How many names a help lists, where none is close to the one that was written.
const MAX_LISTED: usize = 12;

/// Every item of each kind, without those whose name was taken. The model keeps this order.
pub(super) struct Directory<'s> {
    pub(super) timers: Shelf<'s, Timer>,
    pub(super) limits: Shelf<'s, Limit>,
    pub(super) vocabularies: Shelf<'s, Vocabulary>,
    pub(super) signal_sets: Shelf<'s, Set>,
    pub(super) machines: Shelf<'s, Machine>,
    pub(super) legs: Shelf<'s, Leg>,
    pub(super) interworkings: Shelf<'s, Interworking>,
}

pub(super) struct Shelf<'s, T> {
    noun: &'static str,
    pub(super) entries: Vec<Entry<'s, T>>,
    places: HashMap<(ModuleId, &'s str), usize>,
}

pub(super) struct Entry<'s, T> {
    pub(super) module: ModuleId,
    pub(super) name: &'s Name,
    pub(super) item: &'s spec::Item<Item>,
    pub(super) syntax: &'s T,
}

impl<'s> Directory<'s> {
    pub(super) fn new(context: &mut Context<'s, '_>) -> Self {
        let mut this = Self {
            timers: Shelf::new("timer"),
            limits: Shelf::new("limit"),
            vocabularies: Shelf::new("vocabulary"),
            signal_sets: Shelf::new("set of signals"),
            machines: Shelf::new("machine"),
            legs: Shelf::new("leg"),
            interworkings: Shelf::new("interworking table"),
        };
        for (module, file) in context.modules.specs() {
            for item in &file.behaviour {
                let place = (module, item);
                let added = match &item.kind {
                    Item::Timer(it) => this.timers.add(place, &it.name, it),
                    Item::Limit(it) => this.limits.add(place, &it.name, it),
                    Item::Vocabulary(it) => this.vocabularies.add(place, &it.name, it),
                    Item::Machine(it) => this.machines.add(place, &it.name, it),
                    Item::Signals(it) => this.signal_sets.add(place, &it.name, it),
                    Item::Leg(it) => this.legs.add(place, &it.name, it),
                    Item::Interworking(it) => this.interworkings.add(place, &it.name, it),
                };
                added.unwrap_or_else(|fault| context.diagnostics.push(fault));
            }
        }
        this
    }
}

impl<'s, T> Shelf<'s, T> {
    fn new(noun: &'static str) -> Self {
        Self { noun, entries: Vec::new(), places: HashMap::new() }
    }

    fn add(
        &mut self,
        (module, item): (ModuleId, &'s spec::Item<Item>),
        name: &'s Name,
        syntax: &'s T,
    ) -> Result<(), Diagnostic> {
        if let Some(first) = self.place(module, &name.text) {
            return Err(duplicate(self.noun, name, self.entries[first].name.span));
        }
        self.places.insert((module, &name.text), self.entries.len());
        self.entries.push(Entry { module, name, item, syntax });
        Ok(())
    }

    pub(super) fn place(&self, module: ModuleId, name: &str) -> Option<usize> {
        self.places.get(&(module, name)).copied()
    }

    /// The entries that a bare `name` may mean: the file's own, else those of the files it uses.
    pub(super) fn candidates(&self, context: &Context, from: ModuleId, name: &str) -> Vec<usize> {
        match self.place(from, name) {
            Some(own) => vec![own],
            None => used(context, from).iter().filter_map(|&it| self.place(it, name)).collect(),
        }
    }

    /// An entry that `path` may mean. It reports nothing.
    pub(super) fn peek(&self, context: &Context, from: ModuleId, path: &[Name]) -> Option<usize> {
        match path {
            [name] => self.candidates(context, from, &name.text).first().copied(),
            [alias, name] => {
                let module = context.modules.aliased(from, alias, &mut Diagnostics::default())?;
                self.place(module, &name.text)
            }
            _ => None,
        }
    }

    /// The entry called `name` or `module.name`. Gives `None` once the fault is reported.
    pub(super) fn find(
        &self,
        context: &mut Context,
        from: ModuleId,
        path: &[Name],
    ) -> Option<usize> {
        let (name, homes, found) = match path {
            [name] => {
                let mut homes = used(context, from);
                homes.insert(from);
                (name, homes, self.candidates(context, from, &name.text))
            }
            _ => {
                let (module, name) = qualified(context, from, path)?;
                (name, [module].into(), self.place(module, &name.text).into_iter().collect())
            }
        };
        let fault = match found[..] {
            [only] => return Some(only),
            [first, second, ..] => Code::AMBIGUOUS_NAME
                .error(name.span, format!("more than one {} is called `{}`", self.noun, name.text))
                .also(self.entries[first].name.span, "this one")
                .also(self.entries[second].name.span, "and this one")
                .help("put the module's name and a dot before it"),
            [] if homes.iter().any(|&home| is_broken(context, home, name)) => return None,
            [] => {
                let near = self.entries.iter().filter(|it| homes.contains(&it.module));
                undefined(self.noun, name, near.map(|it| &it.name.text), context.diagnostics)
            }
        };
        context.diagnostics.push(fault);
        None
    }
}

fn file<'s>(context: &Context<'s, '_>, module: ModuleId) -> Option<&'s spec::Module> {
    match context.modules[module].syntax {
        crate::syntax::Module::Spec(file) => Some(file),
        crate::syntax::Module::Asn1(_) => None,
    }
}

pub(super) fn is_broken(context: &Context, module: ModuleId, name: &Name) -> bool {
    file(context, module).is_some_and(|file| file.broken.contains(&name.text))
}

fn used(context: &Context, from: ModuleId) -> BTreeSet<ModuleId> {
    let uses = file(context, from).into_iter().flat_map(|file| &file.uses);
    uses.filter_map(|it| context.modules.aliased(from, &it.alias, &mut Diagnostics::default()))
        .collect()
}

pub(super) fn qualified<'n>(
    context: &mut Context,
    from: ModuleId,
    path: &'n [Name],
) -> Option<(ModuleId, &'n Name)> {
    match path {
        [alias, name] => Some((context.modules.aliased(from, alias, context.diagnostics)?, name)),
        _ => {
            let span = path.first()?.span.to(path.last()?.span);
            context.diagnostics.push(Code::SYNTAX.error(span, "expected `name` or `module.name`"));
            None
        }
    }
}

/// The operations and errors that `signal` names with their module.
pub(super) fn objects(
    context: &mut Context,
    asn1: &asn1::Model,
    from: ModuleId,
    signal: &Signal,
) -> Vec<ItemPath> {
    let paths = [&signal.head].into_iter().chain(signal.contents.iter().flatten());
    let object = |path: &Path| {
        let (module, name) = qualified(context, from, &path.parts)?;
        asn1.find_object(module, name, context.diagnostics)
    };
    paths.filter(|path| path.parts.len() > 1).filter_map(object).collect()
}

pub(super) fn duplicate(noun: &str, name: &Name, first: Span) -> Diagnostic {
    Code::DUPLICATE_NAME
        .error(name.span, format!("there is already a {noun} called `{}`", name.text))
        .also(first, "the first is here")
}

pub(super) fn undefined<S: AsRef<str>>(
    noun: &str,
    name: &Name,
    known: impl IntoIterator<Item = S>,
    diagnostics: &Diagnostics,
) -> Diagnostic {
    let message = format!("there is no {noun} called `{}`", name.text);
    let fault = Code::UNDEFINED_NAME.error(name.span, message);
    if !diagnostics.has_room() {
        return fault;
    }
    let mut seen = HashSet::new();
    let known: Vec<_> =
        known.into_iter().filter(|own| seen.insert(own.as_ref().to_owned())).collect();
    let listed: Vec<_> =
        known.iter().take(MAX_LISTED).map(|own| format!("`{}`", own.as_ref())).collect();
    let help = match known.len().saturating_sub(MAX_LISTED) {
        _ if listed.is_empty() => return fault,
        0 => format!("write one of {}", listed.join(", ")),
        others => format!("write one of {}, or of {others} others", listed.join(", ")),
    };
    fault.help(help).suggest(&name.text, known)
}

/// Reports each of `names` that repeats an earlier one, and says whether all were new.
pub(super) fn all_distinct<'n>(
    noun: &str,
    names: impl IntoIterator<Item = &'n Name>,
    diagnostics: &mut Diagnostics,
) -> bool {
    let mut seen = HashMap::new();
    let mut distinct = true;
    for name in names {
        let first = *seen.entry(&name.text).or_insert(name.span);
        if first != name.span {
            diagnostics.push(duplicate(noun, name, first));
            distinct = false;
        }
    }
    distinct
}
