//! A machine: an enum for each kind of name, and its table.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::ItemPath;
use ringback_model::behaviour::Symbols;
use ringback_model::behaviour::machine::{Condition, Machine, Owner, Row, Step, Trigger};
use ringback_model::behaviour::timer::TimerId;

use super::super::docs::code;
use super::{
    Scope, citation, code_cell, markdown_table, place, source_cell, symbol_enum, vocabulary_type,
    word,
};

pub(super) fn items(scope: &Scope, machine: &Machine) -> TokenStream {
    let writer = Writer { scope, machine };
    let (names, enums, name) = (&machine.names, &machine.enums, &machine.path.name);
    let kinds = [
        (&enums.states, &names.states, "state"),
        (&enums.events, &names.events, "event"),
        (&enums.timers, &names.timers, "timer"),
        (&enums.guards, &names.guards, "guard"),
        (&enums.actions, &names.actions, "action"),
        (&enums.messages, &names.messages, "message"),
    ];
    let definitions = kinds.iter().filter_map(|&(path, symbols, noun)| {
        let docs =
            scope.companion_docs(&format!("The {noun}s of [`{name}`]."), &machine.docs.notes);
        let about = |at| (noun == "timer").then(|| writer.about_timer(at)).into_iter().collect();
        Some(symbol_enum(scope, path.as_ref()?, docs, symbols, noun, about))
    });
    let [state, event, timer, guard, action, message] = kinds
        .map(|(path, ..)| path.as_ref().map_or(quote!(rt::machine::Nothing), |it| scope.path(it)));
    let word = vocabulary_type(scope, machine.vocabulary);
    let summary = format!("The machine {}.", code(&machine.docs.spelling));
    let docs = scope.docs(name, &machine.docs, &summary, &writer.about());
    let table = writer.table();
    let strict = machine.strict.as_ref().map(|strict| super::strict::items(scope, machine, strict));
    quote! {
        #docs
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum #name {}

        #(#definitions)*

        impl rt::machine::Machine for #name {
            type State = #state;
            type Event = #event;
            type Word = #word;
            type Timer = #timer;
            type Guard = #guard;
            type Action = #action;
            type Message = #message;
            const TABLE: &'static rt::machine::Table<Self> = &#table;
        }

        #strict
    }
}

struct Writer<'w> {
    scope: &'w Scope<'w>,
    machine: &'w Machine,
}

impl Writer<'_> {
    fn table(&self) -> TokenStream {
        let name = &self.machine.docs.spelling;
        let states = self.machine.states.iter().map(|state| {
            let (entry, exit) = (self.steps(&state.entry), self.steps(&state.exit));
            let rows = state.rows.iter().copied().map(place);
            quote!(rt::machine::StateRows { entry: #entry, exit: #exit, rows: &[#(#rows),*] })
        });
        let groups = self.machine.groups.iter().map(|group| {
            let (entry, exit) = (self.steps(&group.entry), self.steps(&group.exit));
            let (name, states) = (&group.docs.spelling, group.states.iter().map(|&it| self.state(it)));
            quote! {
                rt::machine::Group { name: #name, states: &[#(#states),*], entry: #entry, exit: #exit }
            }
        });
        let timers = self.machine.timers.iter().map(|choice| {
            let cases = choice.cases.iter().map(|(conditions, timer)| {
                let (conditions, spec) = (self.conditions(conditions), self.spec(*timer));
                quote!((#conditions, #spec))
            });
            let otherwise = self.spec(choice.otherwise);
            quote!(rt::machine::TimerChoice { cases: &[#(#cases),*], otherwise: #otherwise })
        });
        let rows = self.machine.rows.iter().map(|row| self.row(row));
        quote! {
            rt::machine::Table {
                name: #name,
                states: &[#(#states),*],
                groups: &[#(#groups),*],
                timers: &[#(#timers),*],
                rows: &[#(#rows),*],
            }
        }
    }

    fn row(&self, row: &Row) -> TokenStream {
        let Machine { names, enums, .. } = self.machine;
        let triggers = row.triggers.iter().map(|trigger| {
            let (kind, value) = match *trigger {
                Trigger::Event(it) => (quote!(Event), variant(&enums.events, &names.events, it)),
                Trigger::Expiry(it) => (quote!(Expiry), variant(&enums.timers, &names.timers, it)),
                Trigger::Word(it) => (quote!(Word), self.word(it)),
            };
            quote!(rt::machine::Trigger::#kind(#value))
        });
        let (conditions, steps) = (self.conditions(&row.conditions), self.steps(&row.steps));
        let target = row.target.map(|it| self.state(it));
        let target = target.map_or(
            quote!(::core::option::Option::None),
            |target| quote!(::core::option::Option::Some(#target)),
        );
        let citation = citation(self.scope, &row.notes, &self.machine.docs.notes);
        quote! {
            rt::machine::Row {
                triggers: &[#(#triggers),*],
                conditions: #conditions,
                steps: #steps,
                target: #target,
                citation: #citation,
            }
        }
    }

    fn conditions(&self, conditions: &[Condition]) -> TokenStream {
        let conditions = conditions.iter().map(|condition| {
            let kind = if condition.holds { quote!(If) } else { quote!(Unless) };
            let Machine { names, enums, .. } = self.machine;
            let guard = variant(&enums.guards, &names.guards, condition.guard);
            quote!(rt::machine::Condition::#kind(#guard))
        });
        quote!(&[#(#conditions),*])
    }

    fn steps(&self, steps: &[Step]) -> TokenStream {
        let Machine { names, enums, .. } = self.machine;
        let steps = steps.iter().map(|step| {
            let (kind, value) = match *step {
                Step::Start(it) => (quote!(Start), variant(&enums.timers, &names.timers, it)),
                Step::Stop(it) => (quote!(Stop), variant(&enums.timers, &names.timers, it)),
                Step::Send(it) => (quote!(Send), variant(&enums.messages, &names.messages, it)),
                Step::Do(it) => (quote!(Do), variant(&enums.actions, &names.actions, it)),
                Step::Tell(it) => (quote!(Tell), self.word(it)),
            };
            quote!(rt::machine::Step::#kind(#value))
        });
        quote!(&[#(#steps),*])
    }

    fn state(&self, state: usize) -> TokenStream {
        variant(&self.machine.enums.states, &self.machine.names.states, state)
    }

    fn word(&self, at: usize) -> TokenStream {
        self.machine.vocabulary.map(|it| word(self.scope, it, at)).unwrap_or_default()
    }

    fn spec(&self, timer: TimerId) -> TokenStream {
        let set = &self.scope.model.behaviour.timers[timer.set];
        let (path, name) = (self.scope.path(&set.path), &set.names[timer.place].name);
        quote!(#path::#name.spec())
    }

    fn about_timer(&self, timer: usize) -> String {
        let link = |timer: TimerId| {
            let set = &self.scope.model.behaviour.timers[timer.set];
            let path = self.scope.path(&set.path).to_string().replace(' ', "");
            let symbol = &set.names[timer.place];
            format!("[{}]({path}::{})", code(&symbol.docs.spelling), symbol.name)
        };
        let choice = &self.machine.timers[timer];
        let case = |(when, timer): &(Vec<Condition>, TimerId)| {
            format!("{} if {}, else ", link(*timer), code(&self.machine.spell_conditions(when)))
        };
        let cases: String = choice.cases.iter().map(case).collect();
        format!("It runs for {cases}{}.", link(choice.otherwise))
    }

    /// The transition table, after a table of the groups, entries and exits.
    fn about(&self) -> Vec<String> {
        let (machine, model) = (self.machine, &self.scope.model.behaviour);
        let state = |state: usize| machine.names.states.spelling(state);
        let steps =
            |steps: &[Step]| code_cell(steps.iter().map(|&it| machine.spell_step(model, it)));
        let states = (machine.states.iter().enumerate())
            .filter(|(_, it)| !it.entry.is_empty() || !it.exit.is_empty())
            .map(|(at, it)| [code(state(at)), String::new(), steps(&it.entry), steps(&it.exit)]);
        let groups = machine.groups.iter().map(|it| {
            let members = code_cell(it.states.iter().map(|&it| state(it)));
            [code(&it.docs.spelling), members, steps(&it.entry), steps(&it.exit)]
        });
        let regions: Vec<_> = states.chain(groups).collect();
        let regions = (!regions.is_empty())
            .then(|| markdown_table(["State or group", "Members", "Entry", "Exit"], regions));
        let rows = machine.rows.iter().map(|row| {
            [
                match row.owner {
                    Owner::State(at) => code(state(at)),
                    Owner::Group(at) => code(&machine.groups[at].docs.spelling),
                    Owner::Machine => "any".to_owned(),
                },
                code_cell(row.triggers.iter().map(|&it| machine.spell_trigger(model, it))),
                code_cell([machine.spell_conditions(&row.conditions)]),
                steps(&row.steps),
                code_cell(row.target.map(state)),
                source_cell(&row.notes),
            ]
        });
        let rows = markdown_table(["In", "On", "If", "Does", "Next", "Source"], rows);
        regions.into_iter().chain([rows]).collect()
    }
}

pub(super) fn variant(path: &Option<ItemPath>, symbols: &Symbols, at: usize) -> TokenStream {
    let (path, name) = (path.as_ref().map(|it| &it.name), &symbols[at].name);
    quote!(#path::#name)
}
