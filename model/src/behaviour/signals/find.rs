//! Finding what a machine's row or a leg means by the name of a signal.

use super::remote::rejects;
use super::set::{key, lowerer};
use super::types::Types;
use super::{Apdu, BAD_PATTERN, Carrier, Form, Pattern, Set, Signal};
use crate::behaviour::lookup::{Entry, undefined};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::Path;
use crate::syntax::spec::behaviour as written;
use crate::syntax::spec::behaviour::signals::{self as syntax, Component};
use crate::{Context, ModuleId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::behaviour) enum Use {
    Trigger,
    Send,
    /// A leg's signal goes either way, and need not be whole.
    Leg,
}

pub(in crate::behaviour) struct Finder<'f, 's, 'd> {
    pub(in crate::behaviour) context: &'f mut Context<'s, 'd>,
    pub(in crate::behaviour) types: Types<'f>,
    pub(in crate::behaviour) set: &'f Set,
    pub(in crate::behaviour) entry: &'f Entry<'f, syntax::Set>,
    /// Where the signal is written.
    pub(in crate::behaviour) module: ModuleId,
}

/// A name, taken apart.
struct Parsed {
    carrier: Option<usize>,
    /// The words of the contents. There are none for a carrier alone.
    words: Vec<Path>,
}

impl Set {
    fn parse(&self, signal: &written::Signal) -> Parsed {
        let inside = signal.contents.clone().unwrap_or_default();
        if let Some(&carrier) = self.carrier_places.get(&key(signal)) {
            Parsed { carrier: Some(carrier), words: Vec::new() }
        } else if let Some(&carrier) = self.carrier_places.get(last(&signal.head))
            && !self.row_places.contains_key(&key(signal))
        {
            Parsed { carrier: Some(carrier), words: inside }
        } else {
            Parsed { carrier: None, words: [vec![signal.head.clone()], inside].concat() }
        }
    }

    /// Whether a name is meant for this set, though it may be faulty.
    pub(in crate::behaviour) fn claims(&self, types: Types, signal: &written::Signal) -> bool {
        let Parsed { carrier, words } = self.parse(signal);
        carrier.is_some()
            || self.row_places.contains_key(&join(&words))
            || self.implies(types, &words)
    }

    /// Whether `words` name a component that needs no row.
    fn implies(&self, types: Types, words: &[Path]) -> bool {
        let Some(dialect) = &self.dialect else { return false };
        let is_remote = |path: &Path| {
            path.parts.len() > 1 || dialect.rows(types).any(|row| row.docs.spelling == last(path))
        };
        match words {
            [only] => last(only) == "reject" || is_remote(only),
            [first, second] => component(first).is_some() && is_remote(second),
            _ => false,
        }
    }

    /// The name of a leg's signal in a machine: a trigger without its carrier, and a message
    /// without the default one.
    pub(in crate::behaviour) fn shortened(
        &self,
        signal: &written::Signal,
        usage: Use,
    ) -> written::Signal {
        let Parsed { carrier, words } = self.parse(signal);
        let is_dropped =
            carrier.is_some_and(|at| usage == Use::Trigger || self.carriers[at].is_default);
        match words.split_first() {
            Some((head, rest)) if is_dropped => written::Signal {
                head: head.clone(),
                contents: (!rest.is_empty()).then(|| rest.to_vec()),
                span: signal.span,
            },
            _ => signal.clone(),
        }
    }

    /// All that may stand where `signal` does, for a suggestion.
    pub(in crate::behaviour) fn spellings(
        &self,
        types: Types,
        signal: &written::Signal,
    ) -> Vec<String> {
        let written = signal.name().text;
        let (head, inside) = written.split_at(written.find('(').unwrap_or(written.len()));
        let carriers =
            self.carriers.iter().map(|carrier| match carrier.docs.spelling.contains('(') {
                true => carrier.docs.spelling.clone(),
                false => format!("{}{inside}", carrier.docs.spelling),
            });
        let remotes = self.dialect.iter().flat_map(|dialect| dialect.rows(types));
        let contents = (self.rows.iter().map(|row| &row.docs.spelling))
            .chain(remotes.map(|row| &row.docs.spelling));
        if self.carrier_places.contains_key(head) && !inside.is_empty() {
            let carried =
                |name: &String| format!("{head}({})", name.replace('(', " ").replace(')', ""));
            contents.map(carried).collect()
        } else {
            contents.cloned().chain(carriers).collect()
        }
    }
}

impl Finder<'_, '_, '_> {
    /// What `signal` names: one signal for each row of that name. Gives `None` once the fault is
    /// reported.
    pub(in crate::behaviour) fn find(
        &mut self,
        signal: &written::Signal,
        usage: Use,
    ) -> Option<Vec<Signal>> {
        let (set, span) = (self.set, signal.span);
        let Parsed { carrier, words } = set.parse(signal);
        let contents = |row, forms, content| Signal {
            carriers: Vec::new(),
            forms,
            carrier,
            row,
            content,
            span,
        };
        let found = if words.is_empty() {
            vec![contents(None, Vec::new(), String::new())]
        } else if let Some(places) = set.row_places.get(&join(&words)) {
            let places =
                places.iter().filter(|&&at| usage != Use::Trigger || set.rows[at].is_received);
            places.map(|&at| contents(Some(at), set.rows[at].forms.clone(), join(&words))).collect()
        } else if set.implies(self.types, &words) {
            let forms = self.implied(&words, carrier.map(|at| &set.carriers[at]))?;
            let is_result = matches!(forms[0].apdu, Some(Apdu::Result(_)));
            let name = words.last().map_or("", last);
            vec![contents(
                None,
                forms,
                if is_result { format!("result {name}") } else { name.to_owned() },
            )]
        } else {
            let known = set.spellings(self.types, signal);
            let fault = undefined("signal", &signal.name(), known, self.context.diagnostics);
            self.context.diagnostics.push(fault);
            return None;
        };
        if found.is_empty() {
            return self.fail(span, "this signal is only sent, and never recognised".to_owned());
        }
        let found = found.into_iter().take(if usage == Use::Send { 1 } else { usize::MAX });
        found.map(|signal| self.completed(signal, usage)).collect()
    }

    /// A reject in the first carrier that can hold one, the default one before the others.
    pub(in crate::behaviour) fn reject(&mut self, span: Span) -> Option<Signal> {
        let set = self.set;
        let forms = rejects(set.dialect.as_ref()?, &Pattern::Problem);
        let can_hold = |carrier: &Carrier| {
            let is_fit = |(pattern, only): &(Pattern, Option<_>)| {
                only.is_none() && pattern.slot().is_some() && pattern.obstacle().is_none()
            };
            carrier.alternatives.iter().any(is_fit)
        };
        let places = (0..set.carriers.len()).filter(|&at| can_hold(&set.carriers[at]));
        let carrier = places.min_by_key(|&at| !set.carriers[at].is_default);
        if carrier.is_none() && !set.carriers.is_empty() {
            let message = format!("no carrier of `{}` can send a reject", set.docs.spelling);
            return self.fail(span, message);
        }
        let content = "reject".to_owned();
        self.completed(
            Signal { carriers: Vec::new(), forms, carrier, row: None, content, span },
            Use::Send,
        )
    }

    fn implied(&mut self, words: &[Path], carrier: Option<&Carrier>) -> Option<Vec<Form>> {
        let dialect = self.set.dialect.as_ref()?;
        let (component, name) = match words {
            [only] if last(only) == "reject" => return Some(rejects(dialect, &Pattern::Problem)),
            [first, second] => (component(first), second),
            _ => (carrier.and_then(Carrier::only_component), words.first()?),
        };
        let mut lowerer = lowerer(self.context, self.types, self.entry, Some(dialect));
        lowerer.module = self.module;
        Some(vec![lowerer.implied(component, name)?])
    }

    /// Adds the carriers, and keeps for sending only what can be built.
    fn completed(&mut self, mut signal: Signal, usage: Use) -> Option<Signal> {
        let set = self.set;
        let default = || set.carriers.iter().position(|carrier| carrier.is_default);
        let carrier = signal.carrier.or_else(|| default().filter(|_| usage == Use::Send));
        if let Some(carrier) = carrier {
            signal.carriers = self.carriers(&set.carriers[carrier], &signal, usage)?;
        } else if usage == Use::Send && !set.carriers.is_empty() {
            let example = format!("{}({})", set.carriers[0].docs.spelling, signal.content);
            return self
                .fail(signal.span, format!("this signal needs a carrier, as in `{example}`"));
        }
        if usage == Use::Send {
            let span = signal.span;
            self.keep_buildable(&mut signal.carriers, span, |carrier| carrier)?;
            self.keep_buildable(&mut signal.forms, span, |form| &form.pattern)?;
            // An identifier is taken before the form is known, so all must need the same.
            let first = signal.forms.first().and_then(|form| form.apdu.clone());
            signal.forms.retain(|form| match (&first, &form.apdu) {
                (Some(Apdu::Invoke(first)), Some(Apdu::Invoke(own))) => first == own,
                (Some(first), Some(own)) => first.component() == own.component(),
                _ => true,
            });
        }
        Some(signal)
    }

    fn carriers(&mut self, carrier: &Carrier, signal: &Signal, usage: Use) -> Option<Vec<Pattern>> {
        let (rows, set) = (&self.entry.syntax.rows, self.set);
        let own = signal.row.iter().flat_map(|&at| &rows[set.rows[at].place].fillings);
        let fillings: Vec<&(Name, _)> = own.chain(&rows[carrier.place].fillings).collect();
        let component = signal.apdus().next().and_then(Apdu::component);
        let mut patterns = Vec::new();
        for (syntax, (plain, only)) in
            rows[carrier.place].alternatives.iter().zip(&carrier.alternatives)
        {
            let is_empty = signal.forms.is_empty();
            if !is_empty
                && (plain.slot().is_none() || only.is_some_and(|only| component != Some(only)))
            {
                continue;
            }
            let mut lowerer = lowerer(self.context, self.types, self.entry, None);
            lowerer.fillings.clone_from(&fillings);
            lowerer.content = Some(&set.content);
            let pattern = lowerer.pattern(syntax, &set.message)?;
            let is_filled = usage == Use::Send && !is_empty;
            let any = || Pattern::Any("its contents".to_owned());
            patterns.push(if is_filled { pattern } else { pattern.emptied().unwrap_or_else(any) });
        }
        if patterns.is_empty() {
            let message = format!("`{}` cannot hold `{}`", carrier.docs.spelling, signal.content);
            return self.fail(signal.span, message);
        }
        Some(patterns)
    }

    fn keep_buildable<T>(
        &mut self,
        all: &mut Vec<T>,
        span: Span,
        pattern: fn(&T) -> &Pattern,
    ) -> Option<()> {
        let obstacle = all.first().and_then(|first| pattern(first).obstacle());
        all.retain(|one| pattern(one).obstacle().is_none());
        match obstacle.filter(|_| all.is_empty()) {
            Some(obstacle) => self.fail(span, format!("this signal cannot be sent: {obstacle}")),
            None => Some(()),
        }
    }

    fn fail<T>(&mut self, span: Span, message: String) -> Option<T> {
        self.context.diagnostics.push(BAD_PATTERN.error(span, message));
        None
    }
}

impl Carrier {
    /// The kind of component that all its alternatives are limited to.
    fn only_component(&self) -> Option<Component> {
        let (_, first) = self.alternatives.first()?;
        first.filter(|_| self.alternatives.iter().all(|(_, only)| only == first))
    }
}

fn last(path: &Path) -> &str {
    path.parts.last().map_or("", |name| &name.text)
}

fn join(words: &[Path]) -> String {
    words.iter().map(last).collect::<Vec<_>>().join(" ")
}

fn component(word: &Path) -> Option<Component> {
    match last(word) {
        "invoke" => Some(Component::Invoke),
        "result" => Some(Component::Result),
        "error" => Some(Component::Error),
        _ => None,
    }
}
