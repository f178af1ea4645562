//! From a machine as it is written to one whose names are resolved.

use std::slice;

use super::lookup::{self, Directory, Entry, UNUSED_NAME, all_distinct, undefined};
use super::machine::{
    Condition, Gaps, Group, Kinds, Machine, Owner, Row, State, Step, TimerChoice, Trigger,
};
use super::signals::{Types, Use};
use super::strict::{Binder, Mentions, SignalMention};
use super::timer::TimerId;
use super::{Context, Docs, ItemPath, Model, ModuleId, Symbols, claim};
use crate::diagnostic::Code;
use crate::names::Case;
use crate::syntax::Name;
use crate::syntax::spec::behaviour::Signal;
use crate::syntax::spec::behaviour::machine::{self as syntax, Declared};

const MAX_STATES: usize = 256;
pub(super) const MAX_GROUPS: usize = 64;
const MAX_ROWS: usize = 4096;
/// The proof keeps the running timers in one word.
pub(super) const MAX_TIMERS: usize = 64;

pub(super) fn machines(
    context: &mut Context,
    directory: &Directory,
    model: &Model,
    types: Types,
) -> Vec<Machine> {
    let machine = |entry: &Entry<syntax::Machine>| {
        check_size(entry.syntax, context)?;
        let head = Head::find(context, directory, model, entry)?;
        let resolver = Resolver {
            context,
            directory,
            model,
            types,
            head,
            mentions: Mentions::default(),
            module: entry.module,
            words: head.vocabulary.map(|it| &model.vocabularies[it].words),
            names: Kinds::default(),
            timers: Vec::new(),
            gaps: Gaps::default(),
        };
        resolver.machine(entry)
    };
    directory.machines.entries.iter().filter_map(machine).collect()
}

/// What a machine names after its colon. Each is a place in a list of the model.
#[derive(Clone, Copy, Default)]
struct Head {
    vocabulary: Option<usize>,
    leg: Option<usize>,
    set: Option<usize>,
}

impl Head {
    fn find(
        context: &mut Context,
        directory: &Directory,
        model: &Model,
        entry: &Entry<syntax::Machine>,
    ) -> Option<Self> {
        let (mut head, module) = (Self::default(), entry.module);
        for path in &entry.syntax.speaks {
            let (parts, is_first) = (&path.parts, head.vocabulary.is_none() && head.set.is_none());
            let is_vocabulary = directory.vocabularies.peek(context, module, parts).is_some();
            let is_leg = directory.legs.peek(context, module, parts).is_some();
            let is_set = directory.signal_sets.peek(context, module, parts).is_some();
            if head.set.is_some() {
                let fault = Code::SYNTAX.error(path.span, "nothing follows a machine's signals");
                context.diagnostics.push(
                    fault.help("name its vocabulary or its leg, and then one set of signals"),
                );
                return None;
            } else if is_first && is_leg && !is_vocabulary {
                let leg = directory.legs.find(context, module, parts)?;
                head.vocabulary = Some(model.legs[leg].words?);
                head.leg = Some(leg);
            } else if is_first && (is_vocabulary || !is_set) {
                head.vocabulary = Some(directory.vocabularies.find(context, module, parts)?);
            } else {
                let set = directory.signal_sets.find(context, module, parts);
                head.set = Some(set.filter(|&set| model.signal_sets[set].is_some())?);
            }
        }
        Some(head)
    }
}

fn check_size(machine: &syntax::Machine, context: &mut Context) -> Option<()> {
    let regions = machine.states.iter().chain(&machine.groups);
    let rows = machine.rows.len() + regions.map(|it| it.rows.len()).sum::<usize>();
    let (states, span) = (machine.states.len(), machine.name.span);
    let fault = if states == 0 {
        Code::SYNTAX.error(span, "a machine needs at least one state")
    } else if states > MAX_STATES || machine.groups.len() > MAX_GROUPS || rows > MAX_ROWS {
        let limits = format!("{MAX_STATES} states, {MAX_GROUPS} groups and {MAX_ROWS} rows");
        Code::LIMIT.error(span, format!("a machine may have at most {limits}"))
    } else {
        return Some(());
    };
    context.diagnostics.push(fault);
    None
}

struct Resolver<'r, 's, 'd> {
    context: &'r mut Context<'s, 'd>,
    directory: &'r Directory<'r>,
    model: &'r Model,
    types: Types<'r>,
    head: Head,
    mentions: Mentions,
    module: ModuleId,
    words: Option<&'r Symbols>,
    names: Kinds<Symbols>,
    /// `None` where a declared timer could not be found.
    timers: Vec<Option<TimerChoice>>,
    gaps: Gaps,
}

impl Resolver<'_, '_, '_> {
    fn machine(mut self, entry: &Entry<syntax::Machine>) -> Option<Machine> {
        let syntax = entry.syntax;
        let regions = syntax.states.iter().chain(&syntax.groups).map(|it| &it.name);
        let timers = syntax.timers.iter().map(|it| &it.name);
        let distinct = all_distinct("state or group", regions, self.context.diagnostics)
            & all_distinct("timer", timers, self.context.diagnostics);
        distinct.then_some(())?;
        for state in &syntax.states {
            self.names.states.add(Docs::new(&state.name.text, &state.notes));
        }
        syntax.timers.iter().for_each(|it| self.timer_choice(it));

        let mut states: Vec<_> = syntax.states.iter().map(|it| self.state(it)).collect();
        let groups: Vec<_> = syntax.groups.iter().map(|it| self.group(it)).collect();
        let blocks =
            (syntax.states.iter().enumerate().map(|(at, it)| (Owner::State(at), &it.rows)))
                .chain(
                    syntax.groups.iter().enumerate().map(|(at, it)| (Owner::Group(at), &it.rows)),
                )
                .chain([(Owner::Machine, &syntax.rows)]);
        let mut rows = Vec::new();
        for (owner, row) in blocks.flat_map(|(owner, rows)| rows.iter().map(move |it| (owner, it)))
        {
            let members = match owner {
                Owner::State(state) => vec![state],
                Owner::Group(group) => groups[group].states.clone(),
                Owner::Machine => (0..states.len()).collect(),
            };
            members.into_iter().for_each(|state| states[state].rows.push(rows.len()));
            rows.push(self.row(owner, row));
        }
        for routed in &syntax.routed {
            let signals = self.trigger_signals(routed);
            self.mentions.routed.extend(signals.iter().map(|(signal, _)| signal.name()));
        }
        let has_strict_parts = !syntax.shared_events.is_empty()
            || !syntax.routed.is_empty()
            || syntax.declarations.iter().any(|declaration| !declaration.parameters.is_empty());
        let is_strict =
            syntax.is_strict || self.head.leg.or(self.head.set).is_some() || has_strict_parts;
        for declaration in &syntax.declarations {
            self.declaration(declaration, is_strict);
        }
        if self.timers.len() > MAX_TIMERS {
            let message = format!("a machine may have at most {MAX_TIMERS} timers");
            self.context.diagnostics.push(Code::LIMIT.error(entry.name.span, message));
            return None;
        }

        let Self {
            context,
            directory,
            model,
            types,
            head,
            mentions,
            module,
            names,
            timers,
            mut gaps,
            ..
        } = self;
        let path = claim(context, module, Case::Camel, &entry.name.text);
        let mut claim = |symbols: &Symbols, kind| {
            let spelling = format!("{} {kind}", entry.name.text);
            (!symbols.is_empty()).then(|| claim(context, module, Case::Camel, &spelling))
        };
        let enums = Kinds {
            states: claim(&names.states, "State"),
            events: claim(&names.events, "Event"),
            timers: claim(&names.timers, "Timer"),
            guards: claim(&names.guards, "Guard"),
            actions: claim(&names.actions, "Action"),
            messages: claim(&names.messages, "Message"),
        };
        gaps.in_timers |= timers.iter().any(Option::is_none);
        let timers = timers.into_iter().flatten().collect();
        let docs = Docs::new(&entry.name.text, &entry.item.notes).quoting(entry.item.span);
        let Head { vocabulary, leg, set } = head;
        let mut machine = Machine {
            path,
            docs,
            vocabulary,
            leg,
            strict: None,
            names,
            enums,
            states,
            groups,
            timers,
            rows,
            gaps,
        };
        if is_strict {
            let binder =
                Binder { context, directory, types, model, entry, machine: &machine, set, leg };
            machine.strict = binder.bind(mentions);
        }
        Some(machine)
    }

    fn state(&mut self, state: &syntax::Region) -> State {
        let (entry, exit) = (self.steps(&state.entry), self.steps(&state.exit));
        State { span: state.name.span, entry, exit, rows: Vec::new() }
    }

    fn group(&mut self, group: &syntax::Region) -> Group {
        all_distinct("member", &group.members, self.context.diagnostics);
        let mut states: Vec<_> =
            group.members.iter().filter_map(|it| self.find_state(it)).collect();
        states.sort_unstable();
        states.dedup();
        let (entry, exit) = (self.steps(&group.entry), self.steps(&group.exit));
        Group { docs: Docs::new(&group.name.text, &group.notes), states, entry, exit }
    }

    fn row(&mut self, owner: Owner, row: &syntax::Row) -> Row {
        Row {
            notes: row.notes.clone(),
            span: row.span,
            owner,
            triggers: row.triggers.iter().flat_map(|trigger| self.triggers(trigger)).collect(),
            conditions: self.conditions(&row.conditions),
            steps: self.steps(&row.steps),
            target: row.target.as_ref().and_then(|it| self.find_state(it)),
        }
    }

    fn find_state(&mut self, name: &Name) -> Option<usize> {
        let found = self.names.states.find(&name.text);
        if found.is_none() {
            let known = self.names.states.spellings();
            let fault = undefined("state", name, known, self.context.diagnostics);
            self.context.diagnostics.push(fault);
            self.gaps.in_states = true;
        }
        found
    }

    fn triggers(&mut self, trigger: &syntax::Trigger) -> Vec<Trigger> {
        if let syntax::Trigger::Named(signal) = trigger {
            return self.trigger(signal).into_iter().collect();
        }
        let signals = self.trigger_signals(trigger);
        self.gaps.in_states |= signals.is_empty();
        signals.into_iter().map(|(signal, module)| self.event(signal, module)).collect()
    }

    /// The signals that `trigger` stands for, each with the module that spells it.
    fn trigger_signals(&mut self, trigger: &syntax::Trigger) -> Vec<(Signal, ModuleId)> {
        let word = match trigger {
            syntax::Trigger::Named(signal) => return vec![(signal.clone(), self.module)],
            syntax::Trigger::Received(word) => word,
        };
        let signals = self.leg_signals(word, Use::Trigger);
        if signals.is_empty() {
            let leg = self.head.leg.into_iter().flat_map(|leg| &self.model.legs[leg].signals);
            let known = leg.filter_map(|signal| Some(self.words?.spelling(signal.word)));
            let fault = undefined(
                "word of this machine's leg and signals",
                word,
                known,
                self.context.diagnostics,
            );
            self.context.diagnostics.push(fault);
        }
        signals
    }

    /// The signals of this machine's set that its leg has for `word`. Only the first is sent.
    fn leg_signals(&mut self, word: &Name, usage: Use) -> Vec<(Signal, ModuleId)> {
        let (model, mut signals) = (self.model, Vec::new());
        let Some((leg, place)) = self.head.leg.zip(self.head.set) else { return signals };
        let (leg, word) = (&model.legs[leg], self.words.and_then(|words| words.find(&word.text)));
        for (at, own) in leg.signals.iter().enumerate() {
            if let Some(set) = &model.signal_sets[place]
                && Some(own.word) == word
                && own.typed.as_ref().is_some_and(|(set, _)| *set == place)
                && (usage == Use::Trigger || signals.is_empty())
            {
                self.mentions.leg_uses.insert(at);
                signals.push((set.shortened(&own.written, usage), leg.module));
            }
        }
        signals
    }

    /// A name is a word or a timer if there is one so called, and else an event.
    fn trigger(&mut self, signal: &Signal) -> Option<Trigger> {
        let name = signal.name();
        if signal.head.parts.len() == 1 {
            if let Some(word) = self.words.and_then(|words| words.find(&name.text)) {
                return Some(Trigger::Word(word));
            }
            let declared = self.directory.timers.candidates(self.context, self.module, &name.text);
            if !declared.is_empty() || self.names.timers.find(&name.text).is_some() {
                return self.timer(&name).map(Trigger::Expiry);
            }
        }
        Some(self.event(signal.clone(), self.module))
    }

    fn event(&mut self, signal: Signal, module: ModuleId) -> Trigger {
        let object = self.object(&signal, module);
        let place = self.names.events.mention_signal(&signal.name().text, object.as_ref());
        self.mentions.signals.push(SignalMention { kind: Declared::Event, place, signal, module });
        Trigger::Event(place)
    }

    /// A word of the machine's leg stands for the leg's signal.
    fn message(&mut self, signal: &Signal) -> usize {
        let of_leg = self.leg_signals(&signal.name(), Use::Send).pop();
        let (signal, module) = of_leg.unwrap_or_else(|| (signal.clone(), self.module));
        let object = self.object(&signal, module);
        let place = self.names.messages.mention_signal(&signal.name().text, object.as_ref());
        self.mentions.signals.push(SignalMention {
            kind: Declared::Message,
            place,
            signal,
            module,
        });
        place
    }

    /// Checks the operations and errors in `signal`, and gives the one that is all of it.
    fn object(&mut self, signal: &Signal, module: ModuleId) -> Option<ItemPath> {
        let mut objects = lookup::objects(self.context, self.types.asn1, module, signal);
        objects.pop().filter(|_| signal.contents.is_none())
    }

    fn conditions(&mut self, conditions: &[syntax::Condition]) -> Vec<Condition> {
        let guards = conditions.iter().map(|condition| (Declared::Guard, condition.guard.clone()));
        self.mentions.methods.extend(guards);
        let condition = |it: &syntax::Condition| Condition {
            guard: self.names.guards.mention(&it.guard.text),
            holds: it.holds,
        };
        conditions.iter().map(condition).collect()
    }

    fn steps(&mut self, steps: &[syntax::Step]) -> Vec<Step> {
        let step = |step: &syntax::Step| match step {
            syntax::Step::Start(name) => self.timer(name).map(Step::Start),
            syntax::Step::Stop(name) => self.timer(name).map(Step::Stop),
            syntax::Step::Tell(name) => self.word(name).map(Step::Tell),
            syntax::Step::Do(name) => self.action(name).map(Step::Do),
            syntax::Step::Send(signal) => Some(Step::Send(self.message(signal))),
        };
        steps.iter().filter_map(step).collect()
    }

    fn action(&mut self, name: &Name) -> Option<usize> {
        if ["start", "stop", "send", "tell"].contains(&name.text.as_str()) {
            let message = format!("expected a name after `{}`", name.text);
            self.context.diagnostics.push(Code::SYNTAX.error(name.span, message));
            self.gaps.in_timers = true;
            return None;
        }
        self.mentions.methods.push((Declared::Action, name.clone()));
        Some(self.names.actions.mention(&name.text))
    }

    fn word(&mut self, name: &Name) -> Option<usize> {
        let found = self.words.and_then(|words| words.find(&name.text));
        if found.is_none() {
            let known = self.words.into_iter().flat_map(Symbols::spellings);
            let fault = undefined("word", name, known, self.context.diagnostics);
            self.context.diagnostics.push(match self.words {
                Some(_) => fault,
                None => fault.help("name the machine's vocabulary: `machine Name: Vocabulary`"),
            });
        }
        found
    }

    fn timer(&mut self, name: &Name) -> Option<usize> {
        self.names.timers.find(&name.text).or_else(|| {
            let otherwise = self.declared_timer(slice::from_ref(name))?;
            self.timers.push(Some(TimerChoice { cases: Vec::new(), otherwise }));
            Some(self.names.timers.mention(&name.text))
        })
    }

    fn timer_choice(&mut self, choice: &syntax::TimerChoice) {
        let cases: Vec<_> = (choice.cases.iter())
            .map(|(when, path)| Some((self.conditions(when), self.declared_timer(&path.parts)?)))
            .collect();
        let otherwise = self.declared_timer(&choice.otherwise.parts);
        let whole = cases.into_iter().collect::<Option<_>>().zip(otherwise);
        self.timers.push(whole.map(|(cases, otherwise)| TimerChoice { cases, otherwise }));
        self.names.timers.add(Docs::new(&choice.name.text, &choice.notes));
    }

    fn declared_timer(&mut self, path: &[Name]) -> Option<TimerId> {
        let found = self.directory.timers.find(self.context, self.module, path);
        self.gaps.in_timers |= found.is_none();
        let entry = &self.directory.timers.entries[found?];
        let set = self.model.timers.iter().position(|it| it.path.module == entry.module)?;
        Some(TimerId { set, place: self.model.timers[set].names.find(&entry.name.text)? })
    }

    fn declaration(&mut self, declaration: &syntax::Declaration, is_strict: bool) {
        let syntax::Declaration { kind, name, notes, .. } = declaration;
        let symbols = match kind {
            Declared::Event => &mut self.names.events,
            Declared::Guard => &mut self.names.guards,
            Declared::Action => &mut self.names.actions,
            Declared::Message => &mut self.names.messages,
        };
        match symbols.find(&name.text) {
            Some(place) => symbols.list[place].docs.notes = notes.clone(),
            None => {
                let fault = UNUSED_NAME.error(name.span, format!("no row uses `{}`", name.text));
                // In a strict machine, the row that misspells the name gets the hint.
                let used = symbols.spellings().filter(|_| !is_strict);
                self.context.diagnostics.push(fault.suggest(&name.text, used));
            }
        }
    }
}
