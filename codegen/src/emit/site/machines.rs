//! The entry for a machine: its diagram, its transition table and the names that it explains.

use std::iter;

use ringback_model::behaviour::machine::{self, Condition, Machine, Owner, Step, Trigger};

use super::author::Author;
use super::behaviour::{leg_link, timer_link, vocabulary_link, word_link};
use super::content::{Block, Entry, Link, Rank, Remarks, Row, Text, code, words};
use super::signals;
use super::states::StateDiagram;

pub(super) fn entry(author: Author, machine: &Machine) -> Entry {
    let mut entry = author.entry("machine", &machine.path, &machine.docs);
    let writer = Writer { author, machine, link: entry.link.clone() };
    entry.add_facts([
        ("Speaks", Text::lines(machine.vocabulary.map(|it| vocabulary_link(author, it)))),
        (
            "Leg",
            Text::lines(machine.leg.map(|leg| leg_link(author, &author.model.behaviour.legs[leg]))),
        ),
        ("Signals", Text::lines(writer.set().and_then(|set| signals::link(author, set)))),
        ("Timers", Text::joined((0..machine.timers.len()).map(|it| writer.timer(it)), ", ")),
    ]);
    if machine.states.len() > 1 {
        let too_large = || Block::Paragraph(words("This machine is too large to draw."));
        let diagram = StateDiagram::new(&author.model.behaviour, machine, &entry.link);
        entry.blocks.push(diagram.map_or_else(too_large, Block::States));
    }
    let owners = ((0..machine.states.len()).map(Owner::State))
        .chain((0..machine.groups.len()).map(Owner::Group))
        .chain(machine.rows.iter().any(|it| it.owner == Owner::Machine).then_some(Owner::Machine));
    entry.add_table(&["On", "If", "Does", "Next"], owners.flat_map(|it| writer.section(it)));
    entry.add_table(&["Name", "Is"], writer.glossary());
    entry
}

/// The heading of the rows that `owner` has in the table of `machine`, which is at `link`.
pub(super) fn heading(link: &Link, machine: &Machine, owner: Owner) -> Link {
    let (kind, spelling) = match owner {
        Owner::State(at) => ("state", machine.names.states.spelling(at)),
        Owner::Group(at) => ("group", machine.groups[at].docs.spelling.as_str()),
        Owner::Machine => return link.part("any-state", "Any state"),
    };
    link.part(&format!("{kind}.{spelling}"), spelling)
}

struct Writer<'w> {
    author: Author<'w>,
    machine: &'w Machine,
    link: Link,
}

impl Writer<'_> {
    fn section(&self, owner: Owner) -> Vec<Row> {
        let Machine { states, groups, names, rows, .. } = self.machine;
        let own = self.heading(owner);
        let (heading, entry, exit) = match owner {
            Owner::State(at) => {
                let within = (0..groups.len()).filter(|&it| groups[it].states.contains(&at));
                let within = Text::joined(within.map(|it| self.heading(Owner::Group(it))), ", ");
                let title = Text::joined([code(&own.text), within], " is in ");
                let remarks = self.author.remarks(&names.states[at].docs.notes);
                let heading = Row::named("state", own.clone(), vec![title], remarks);
                (heading, &states[at].entry[..], &states[at].exit[..])
            }
            Owner::Group(at) => {
                let members = groups[at].states.iter().map(|&it| self.heading(Owner::State(it)));
                let title = code(&own.text).words(" is any of ").then(Text::joined(members, ", "));
                let remarks = self.author.remarks(&groups[at].docs.notes);
                let heading = Row::named("group", own.clone(), vec![title], remarks);
                (heading, &groups[at].entry[..], &groups[at].exit[..])
            }
            Owner::Machine => {
                let heading = Row::new(&own.text, vec![code(&own.text)], Remarks::default());
                (Row { anchor: Some(own.anchor.clone()), ..heading }, &[][..], &[][..])
            }
        };
        let passages = [("entry", entry), ("exit", exit)].into_iter().filter(|it| !it.1.is_empty());
        let passages = passages.map(|(when, steps)| {
            let cells = vec![words(when), Text::default(), self.steps(steps), Text::default()];
            Row::new(when, cells, Remarks::default()).ranked(Rank::Minor)
        });
        let rows = rows.iter().filter(|it| it.owner == owner).map(|it| self.row(&own.text, it));
        iter::once(heading.ranked(Rank::Heading)).chain(passages).chain(rows).collect()
    }

    fn row(&self, owner: &str, row: &machine::Row) -> Row {
        let trigger = |trigger: &Trigger| match *trigger {
            Trigger::Event(it) => self.event(it),
            Trigger::Word(it) => self.word(it),
            Trigger::Expiry(it) => self.timer(it).into(),
        };
        let cells = vec![
            Text::lines(row.triggers.iter().map(trigger)),
            self.conditions(&row.conditions),
            if row.steps.is_empty() && row.target.is_none() {
                words("nothing")
            } else {
                self.steps(&row.steps)
            },
            Text::lines(row.target.map(|it| self.heading(Owner::State(it)))),
        ];
        let spell = |it: &Trigger| self.machine.spell_trigger(&self.author.model.behaviour, *it);
        let triggers: Vec<_> = row.triggers.iter().map(spell).collect();
        let mut label = format!("{owner}: {}", triggers.join(" | "));
        if !row.conditions.is_empty() {
            label = format!("{label} if {}", self.machine.spell_conditions(&row.conditions));
        }
        Row::new(label, cells, self.author.remarks(&row.notes))
    }

    fn conditions(&self, conditions: &[Condition]) -> Text {
        let condition = |it: &Condition| {
            words(if it.holds { "" } else { "not " })
                .code(self.machine.names.guards.spelling(it.guard))
        };
        Text::joined(conditions.iter().map(condition), " and ")
    }

    fn steps(&self, steps: &[Step]) -> Text {
        let names = &self.machine.names;
        Text::lines(steps.iter().map(|step| match *step {
            Step::Start(it) => words("start\u{a0}").then(self.timer(it)),
            Step::Stop(it) => words("stop\u{a0}").then(self.timer(it)),
            Step::Send(it) => words("send\u{a0}").then(self.message(it)),
            Step::Tell(it) => words("tell\u{a0}").then(self.word(it)),
            Step::Do(it) => code(names.actions.spelling(it)),
        }))
    }

    /// The timers that are chosen by guards, and each other name that has any note.
    fn glossary(&self) -> Vec<Row> {
        let Machine { names, timers, .. } = self.machine;
        let chosen = timers.iter().enumerate().filter(|(at, _)| self.is_own_timer(*at));
        let chosen = chosen.map(|(at, choice)| {
            let cases = choice.cases.iter().map(|(conditions, timer)| {
                Text::from(timer_link(self.author, *timer))
                    .words(" if ")
                    .then(self.conditions(conditions))
            });
            let cases = cases.chain([timer_link(self.author, choice.otherwise).into()]);
            let cells = vec![code(names.timers.spelling(at)), Text::joined(cases, ", else ")];
            Row::named(
                "timer",
                self.timer(at),
                cells,
                self.author.remarks(&names.timers[at].docs.notes),
            )
        });
        let kinds = [
            ("event", "an event", &names.events),
            ("guard", "a guard", &names.guards),
            ("action", "an action", &names.actions),
            ("signal", "a signal", &names.messages),
        ];
        let explained = kinds.into_iter().flat_map(|(kind, what, symbols)| {
            symbols.iter().filter(|it| it.docs.notes != <_>::default()).map(move |it| {
                let link =
                    self.link.part(&format!("{kind}.{}", it.name.as_str()), &it.docs.spelling);
                let cells = vec![code(&it.docs.spelling), words(what)];
                Row::named(kind, link, cells, self.author.remarks(&it.docs.notes))
            })
        });
        chosen.chain(explained).collect()
    }

    /// Whether the machine declares it, and does not just run a module's timer.
    fn is_own_timer(&self, at: usize) -> bool {
        let (choice, docs) = (&self.machine.timers[at], &self.machine.names.timers[at].docs);
        !choice.cases.is_empty()
            || docs.notes != <_>::default()
            || docs.spelling != timer_link(self.author, choice.otherwise).text
    }

    fn timer(&self, at: usize) -> Link {
        let symbol = &self.machine.names.timers[at];
        if self.is_own_timer(at) {
            self.link.part(&format!("timer.{}", symbol.name.as_str()), &symbol.docs.spelling)
        } else {
            timer_link(self.author, self.machine.timers[at].otherwise)
        }
    }

    fn set(&self) -> Option<usize> {
        self.machine.strict.as_ref()?.set
    }

    fn event(&self, event: usize) -> Text {
        let signal = self.machine.strict.as_ref().and_then(|strict| strict.received(event).next());
        signals::text(self.author, self.set(), signal, self.machine.names.events.spelling(event))
    }

    fn message(&self, message: usize) -> Text {
        let signal =
            self.machine.strict.as_ref().and_then(|strict| strict.messages[message].signal());
        signals::text(
            self.author,
            self.set(),
            signal,
            self.machine.names.messages.spelling(message),
        )
    }

    fn word(&self, word: usize) -> Text {
        Text::lines(self.machine.vocabulary.map(|it| word_link(self.author, it, word)))
    }

    fn heading(&self, owner: Owner) -> Link {
        heading(&self.link, self.machine, owner)
    }
}
