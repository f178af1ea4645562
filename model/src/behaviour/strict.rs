//! Strict machines: each trigger and message is a signal or is declared, as is each guard and action.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::lookup::{Directory, Entry, all_distinct, undefined};
use super::machine::{Machine, Step, Trigger};
use super::signals::{Apdu, Finder, Part, Signal, Types, Use, distinct_parts};
use super::{Model, claim};
use crate::diagnostic::Code;
use crate::names::{Case, Identifier, Namespace};
use crate::syntax::Name;
use crate::syntax::spec::behaviour as written;
use crate::syntax::spec::behaviour::machine::{self as syntax, Declared};
use crate::{Context, ItemPath, ModuleId};

/// A vocabulary, with the event of each of its words that has one.
pub type SharedEvents = (usize, Vec<(usize, usize)>);

/// What a strict machine has beside its table.
pub struct Strict {
    /// A place in [`Model::signal_sets`].
    pub set: Option<usize>,
    /// A place in [`Model::legs`].
    pub leg: Option<usize>,
    /// The trait of its guards, actions and open parts.
    pub handler: ItemPath,
    /// The events that are signals, in the order in which they are tried.
    pub triggers: Vec<(usize, Signal)>,
    /// In the order of the machine's messages.
    pub messages: Vec<Message>,
    /// What the driver sends for a faulty component, if the machine takes components.
    pub reject: Option<Signal>,
    /// In the order of the machine's guards.
    pub guards: Vec<Method>,
    /// In the order of the machine's actions.
    pub actions: Vec<Method>,
    /// The open parts that its messages ask for, each with its method.
    pub asked: Vec<(Part, Identifier)>,
    /// The open parts that its guards and actions are given, each with its name as a parameter.
    pub given: Vec<(Part, Identifier)>,
    /// The vocabularies whose words are events.
    pub shared_events: Vec<SharedEvents>,
    /// The events that its leg has a word for, each with the word.
    pub words: Vec<(usize, usize)>,
    /// For each group, the method that says whether a state is in it.
    pub group_tests: Vec<Identifier>,
    /// The events that only come in a state with a row for them.
    pub(super) routed: BTreeSet<usize>,
    /// The leg's signals that its rows name by their words.
    pub(super) leg_uses: BTreeSet<usize>,
}

pub enum Message {
    Signal(Signal),
    /// The handler sends it, by this method.
    Declared(Identifier),
}

pub struct Method {
    pub name: Identifier,
    pub parameters: Vec<Parameter>,
}

pub struct Parameter {
    /// A place in [`Strict::given`].
    pub part: usize,
    /// Each signal that leads to the method has a value for it.
    pub is_certain: bool,
}

/// What the rows of a machine have named, for a strict one to be held to.
#[derive(Default)]
pub(super) struct Mentions {
    pub(super) signals: Vec<SignalMention>,
    pub(super) methods: Vec<(Declared, Name)>,
    pub(super) routed: Vec<Name>,
    pub(super) leg_uses: BTreeSet<usize>,
}

pub(super) struct SignalMention {
    /// An event or a message.
    pub(super) kind: Declared,
    pub(super) place: usize,
    pub(super) signal: written::Signal,
    /// The machine's, or that of its leg.
    pub(super) module: ModuleId,
}

pub(super) struct Binder<'b, 's, 'd> {
    pub(super) context: &'b mut Context<'s, 'd>,
    pub(super) directory: &'b Directory<'b>,
    pub(super) types: Types<'b>,
    pub(super) model: &'b Model,
    pub(super) entry: &'b Entry<'b, syntax::Machine>,
    pub(super) machine: &'b Machine,
    pub(super) set: Option<usize>,
    pub(super) leg: Option<usize>,
}

impl<'b, 's, 'd> Binder<'b, 's, 'd> {
    /// Gives `None` once a fault is reported.
    pub(super) fn bind(mut self, mentions: Mentions) -> Option<Strict> {
        let (entry, machine) = (self.entry, self.machine);
        let declarations = entry.syntax.declarations.iter();
        let declared: HashMap<_, _> =
            declarations.map(|one| ((one.kind, &one.name.text), one)).collect();
        let shared_events = self.shared_events()?;
        let shared: BTreeSet<_> =
            shared_events.iter().flat_map(|(_, events)| events).map(|&(_, event)| event).collect();

        let mut is_sound = true;
        for (kind, name) in &mentions.methods {
            if !declared.contains_key(&(*kind, &name.text)) {
                self.undeclared(*kind, name);
                is_sound = false;
            }
        }
        let mut found = BTreeMap::<_, Vec<Signal>>::new();
        for mention in &mentions.signals {
            let is_shared = mention.kind == Declared::Event && shared.contains(&mention.place);
            if !is_shared && !declared.contains_key(&(mention.kind, &mention.signal.name().text)) {
                let signals = self.signals(mention, &shared_events);
                is_sound &= signals.is_some_and(|signals| {
                    let first =
                        found.entry((mention.kind, mention.place)).or_insert(signals.clone());
                    self.are_namesakes(&first[0], &signals[0])
                });
            }
        }
        let routed: Vec<_> = mentions.routed.iter().map(|name| self.event(name)).collect();
        let routed = routed.into_iter().collect::<Option<_>>().filter(|_| is_sound)?;

        let mut methods = Namespace::default();
        let mut message = |(place, symbol): (usize, &super::Symbol)| match found
            .remove(&(Declared::Message, place))
            .and_then(|mut signals| signals.pop())
        {
            Some(signal) => Message::Signal(signal),
            None => Message::Declared(
                methods.claim(Case::Snake, &format!("send {}", symbol.name.as_str())),
            ),
        };
        let messages = machine.names.messages.iter().enumerate().map(&mut message).collect();
        let each = |((_, event), signals): (_, Vec<_>)| {
            signals.into_iter().map(move |signal| (event, signal))
        };
        let mut triggers: Vec<(usize, Signal)> = found.into_iter().flat_map(each).collect();
        triggers.sort_by_key(|(_, signal)| signal.rank());
        let mut groups = Namespace::default();
        let mut strict = Strict {
            set: self.set,
            leg: self.leg,
            handler: claim(
                self.context,
                entry.module,
                Case::Camel,
                &format!("{} Handler", entry.name.text),
            ),
            reject: self.reject(&triggers)?,
            words: self.words(&triggers),
            triggers,
            messages,
            guards: Vec::new(),
            actions: Vec::new(),
            asked: Vec::new(),
            given: Vec::new(),
            shared_events,
            group_tests: (machine.groups.iter())
                .map(|group| groups.claim(Case::Snake, &format!("is {}", group.docs.spelling)))
                .collect(),
            routed,
            leg_uses: mentions.leg_uses,
        };
        let mut parameters = Parameters::new(machine, &strict.triggers);
        for (kind, symbols) in
            [(Declared::Guard, &machine.names.guards), (Declared::Action, &machine.names.actions)]
        {
            for (place, symbol) in symbols.iter().enumerate() {
                let names = &declared.get(&(kind, &symbol.docs.spelling))?.parameters;
                all_distinct("parameter", names, self.context.diagnostics).then_some(())?;
                let each = |name| parameters.find(self.context, self.types, (kind, place), name);
                let method = Method {
                    name: methods.claim(Case::Snake, &symbol.docs.spelling),
                    parameters: names.iter().map(each).collect::<Option<_>>()?,
                };
                if kind == Declared::Guard { &mut strict.guards } else { &mut strict.actions }
                    .push(method);
            }
        }
        let given = parameters.given;
        let sent = strict.sent().chain(&strict.reject).flat_map(Signal::patterns);
        let asked =
            distinct_parts(self.context, self.types, sent.flat_map(|pattern| pattern.parts()));
        let named = |part: Part| {
            let name = methods.claim(Case::Snake, &part.spelling);
            (part, name)
        };
        Some(Strict { asked: asked.into_iter().map(named).collect(), given, ..strict })
    }

    fn finder(&mut self, module: ModuleId) -> Option<Finder<'_, 's, 'd>> {
        let set = self.model.signal_sets[self.set?].as_ref()?;
        let entry = &self.directory.signal_sets.entries[self.set?];
        Some(Finder { context: self.context, types: self.types, set, entry, module })
    }

    fn shared_events(&mut self) -> Option<Vec<SharedEvents>> {
        let mut vocabularies = BTreeSet::new();
        for path in &self.entry.syntax.shared_events {
            vocabularies.insert(self.directory.vocabularies.find(
                self.context,
                self.entry.module,
                &path.parts,
            )?);
        }
        let events = |vocabulary: usize| {
            let words = self.model.vocabularies[vocabulary].words.spellings().enumerate();
            let event = |(word, spelling)| Some((word, self.machine.names.events.find(spelling)?));
            (vocabulary, words.filter_map(event).collect())
        };
        Some(vocabularies.into_iter().map(events).collect())
    }

    fn declared(&self, kind: Declared) -> impl Iterator<Item = &'b str> + use<'b> {
        let declarations = self.entry.syntax.declarations.iter();
        declarations.filter(move |one| one.kind == kind).map(|one| one.name.text.as_str())
    }

    fn undeclared(&mut self, kind: Declared, name: &Name) {
        let (noun, steps) = match kind {
            Declared::Guard => ("guard", &[][..]),
            _ => ("action", &["start", "stop", "send", "tell"][..]),
        };
        let message = format!("this machine declares no {noun} called `{}`", name.text);
        let fault = (Code::UNDEFINED_NAME.error(name.span, message))
            .help(format!("add `{noun} {}`", name.text))
            .suggest(&name.text, self.declared(kind).chain(steps.iter().copied()));
        self.context.diagnostics.push(fault);
    }

    fn signals(
        &mut self,
        mention: &SignalMention,
        shared: &[(usize, Vec<(usize, usize)>)],
    ) -> Option<Vec<Signal>> {
        let SignalMention { kind, signal, module, .. } = mention;
        let (types, model) = (self.types, self.model);
        let set = self.set.and_then(|set| model.signal_sets[set].as_ref());
        if set.is_some_and(|set| set.claims(types, signal)) {
            let usage = if *kind == Declared::Event { Use::Trigger } else { Use::Send };
            return self.finder(*module)?.find(signal, usage);
        }
        let mut known = set.map(|set| set.spellings(types, signal)).unwrap_or_default();
        known.extend(self.declared(*kind).map(str::to_owned));
        let spoken =
            self.machine.vocabulary.filter(|_| *kind == Declared::Event || self.leg.is_some());
        let shared =
            shared.iter().map(|(vocabulary, _)| *vocabulary).filter(|_| *kind == Declared::Event);
        let words = spoken
            .into_iter()
            .chain(shared)
            .flat_map(|at| model.vocabularies[at].words.spellings());
        known.extend(words.map(str::to_owned));
        let noun = if *kind == Declared::Event {
            known.extend(self.machine.names.timers.spellings().map(str::to_owned));
            "signal, word, timer or declared event"
        } else {
            "signal"
        };
        self.context.diagnostics.push(undefined(
            noun,
            &signal.name(),
            known,
            self.context.diagnostics,
        ));
        None
    }

    /// A name is spelled without its module, so two modules must not both supply it.
    fn are_namesakes(&mut self, first: &Signal, other: &Signal) -> bool {
        let [one, two] = [first, other].map(|signal| signal.apdus().next().and_then(Apdu::remote));
        if one != two {
            let fault = Code::AMBIGUOUS_NAME
                .error(other.span, "this machine has two signals of this name")
                .also(first.span, "the other is here");
            self.context
                .diagnostics
                .push(fault.help("give one of them a row with a name of its own"));
        }
        one == two
    }

    fn event(&mut self, name: &Name) -> Option<usize> {
        let events = &self.machine.names.events;
        let found = events.find(&name.text);
        if found.is_none() {
            let fault =
                undefined("trigger of a row", name, events.spellings(), self.context.diagnostics);
            self.context.diagnostics.push(fault);
        }
        found
    }

    /// The inner `None` is for a machine that takes no components.
    fn reject(&mut self, triggers: &[(usize, Signal)]) -> Option<Option<Signal>> {
        if triggers.iter().all(|(_, signal)| signal.apdus().next().is_none()) {
            return Some(None);
        }
        let Entry { module, name, .. } = *self.entry;
        self.finder(module)?.reject(name.span).map(Some)
    }

    fn words(&self, triggers: &[(usize, Signal)]) -> Vec<(usize, usize)> {
        let Some((leg, set)) = self.leg.zip(self.set) else { return Vec::new() };
        let word = |(event, signal): &(usize, Signal)| {
            let mut own = self.model.legs[leg].signals.iter();
            Some((*event, own.find(|own| own.is(set, signal))?.word))
        };
        triggers.iter().filter_map(word).collect::<BTreeMap<_, _>>().into_iter().collect()
    }
}

impl Strict {
    /// The messages that are signals.
    pub fn sent(&self) -> impl Iterator<Item = &Signal> {
        self.messages.iter().filter_map(Message::signal)
    }

    /// The signals that are this event.
    pub fn received(&self, event: usize) -> impl Iterator<Item = &Signal> {
        self.triggers.iter().filter(move |(own, _)| *own == event).map(|(_, signal)| signal)
    }
}

impl Message {
    pub fn signal(&self) -> Option<&Signal> {
        if let Self::Signal(signal) = self { Some(signal) } else { None }
    }
}

/// Finds the open parts that guards and actions are given.
struct Parameters<'p> {
    triggers: &'p [(usize, Signal)],
    /// The events that lead to each method. `None` stands for any other way there.
    causes: HashMap<(Declared, usize), BTreeSet<Option<usize>>>,
    given: Vec<(Part, Identifier)>,
    names: Namespace,
}

impl<'p> Parameters<'p> {
    fn new(machine: &Machine, triggers: &'p [(usize, Signal)]) -> Self {
        let action = |step: &Step| {
            if let Step::Do(at) = step { Some((Declared::Action, *at)) } else { None }
        };
        let mut causes = HashMap::<_, BTreeSet<_>>::new();
        for row in &machine.rows {
            let event =
                |trigger: &Trigger| if let Trigger::Event(at) = trigger { Some(*at) } else { None };
            let guards = row.conditions.iter().map(|condition| (Declared::Guard, condition.guard));
            for method in guards.chain(row.steps.iter().filter_map(action)) {
                causes.entry(method).or_default().extend(row.triggers.iter().map(event));
            }
        }
        let states = machine.states.iter().flat_map(|state| [&state.entry, &state.exit]);
        let groups = machine.groups.iter().flat_map(|group| [&group.entry, &group.exit]);
        let choices =
            machine.timers.iter().flat_map(|timer| &timer.cases).flat_map(|(when, _)| when);
        let elsewhere = (states.chain(groups).flatten().filter_map(action))
            .chain(choices.map(|condition| (Declared::Guard, condition.guard)));
        for method in elsewhere {
            causes.entry(method).or_default().insert(None);
        }
        let mut names = Namespace::default();
        for taken in ["handler", "received"] {
            names.claim(Case::Snake, taken);
        }
        Self { triggers, causes, given: Vec::new(), names }
    }

    fn find(
        &mut self,
        context: &mut Context,
        types: Types,
        method: (Declared, usize),
        name: &Name,
    ) -> Option<Parameter> {
        let patterns = || self.triggers.iter().flat_map(|(_, signal)| signal.patterns());
        let parts = patterns().filter_map(|pattern| pattern.received_part(&name.text));
        let Some(part) = distinct_parts(context, types, parts).pop() else {
            let known = patterns().flat_map(|pattern| pattern.parts()).map(|part| &part.spelling);
            let fault = undefined("open part of a trigger", name, known, context.diagnostics);
            context.diagnostics.push(fault);
            return None;
        };
        let is_certain = self.causes.get(&method).into_iter().flatten().all(|cause| {
            let mut signals =
                self.triggers.iter().filter(|(event, _)| Some(*event) == *cause).peekable();
            signals.peek().is_some() && signals.all(|(_, signal)| always_has(signal, &name.text))
        });
        let known = self.given.iter().position(|(own, _)| own.spelling == name.text);
        let part = known.unwrap_or_else(|| {
            self.given.push((part, self.names.claim(Case::Snake, &name.text)));
            self.given.len() - 1
        });
        Some(Parameter { part, is_certain })
    }
}

fn always_has(signal: &Signal, spelling: &str) -> bool {
    let has = |pattern: &super::signals::Pattern| {
        pattern.received_part(spelling).is_some_and(|part| !part.is_optional)
    };
    let (carriers, forms) = (&signal.carriers, &signal.forms);
    !carriers.is_empty() && carriers.iter().all(has)
        || !forms.is_empty() && forms.iter().all(|form| has(&form.pattern))
}
