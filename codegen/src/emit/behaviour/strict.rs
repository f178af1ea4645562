//! What a strict machine has beside its table: its handler's trait, and the code of its signals.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::ItemPath;
use ringback_model::behaviour::Symbols;
use ringback_model::behaviour::machine::Machine;
use ringback_model::behaviour::signals::{Apdu, Part, Pattern, Signal};
use ringback_model::behaviour::strict::{Message, Method, Strict};
use ringback_model::names::Identifier;

use super::super::docs::{attributes, code};
use super::machine::variant;
use super::patterns::{self, allowed_lints, elided_type, rust_type};
use super::signals::first_found;
use super::{Scope, place, word};

pub(super) fn items(scope: &Scope, machine: &Machine, strict: &Strict) -> TokenStream {
    let set = strict.set.and_then(|set| scope.model.behaviour.signal_sets[set].as_ref());
    let signals = set.map_or(quote!(rt::machine::Nothing), |set| scope.path(&set.path));
    let asked = strict.asked.iter().map(|(part, name)| (part.spelling.as_str(), name)).collect();
    let writer = Writer { scope, machine, strict, signals, asked };
    let items = [writer.handler(), writer.strict(), writer.handled_by(), writer.given_parts()];
    items.into_iter().chain([writer.groups(), writer.words(), writer.shared_events()]).collect()
}

struct Writer<'w> {
    scope: &'w Scope<'w>,
    machine: &'w Machine,
    strict: &'w Strict,
    /// The type of its set.
    signals: TokenStream,
    /// The method for each open part of its messages.
    asked: HashMap<&'w str, &'w Identifier>,
}

impl Writer<'_> {
    fn event(&self, event: usize) -> TokenStream {
        variant(&self.machine.enums.events, &self.machine.names.events, event)
    }

    fn message(&self, message: usize) -> TokenStream {
        variant(&self.machine.enums.messages, &self.machine.names.messages, message)
    }

    fn definition(&self, operation: &ItemPath) -> TokenStream {
        let operation = self.scope.path(operation);
        quote!(<#operation as rose::Operation>::DEFINITION)
    }

    fn handler(&self) -> TokenStream {
        let (Self { scope, strict, .. }, names) = (self, &self.machine.names);
        let guards =
            self.methods("guard", &names.guards, &strict.guards, &quote!(&self), &quote!(-> bool));
        let actions =
            self.methods("action", &names.actions, &strict.actions, &quote!(&mut self), &quote!());
        let declared =
            names.messages.iter().zip(&strict.messages).filter_map(|(symbol, message)| {
                let Message::Declared(name) = message else { return None };
                let docs = self.method_docs(
                    name,
                    symbol,
                    &format!("Sends {}.", code(&symbol.docs.spelling)),
                );
                Some(quote!(#docs fn #name(&mut self);))
            });
        let parts = strict.asked.iter().map(|(part, name)| {
            let (docs, ty) = (attributes(&self.about_part(part)), elided_type(scope, &part.ty));
            quote!(#docs fn #name(&self) -> ::core::option::Option<#ty>;)
        });
        let summary =
            format!("The guards, actions and open parts of [`{}`].", self.machine.path.name);
        let (docs, name) =
            (scope.companion_docs(&summary, &self.machine.docs.notes), &strict.handler.name);
        quote! {
            #docs
            #[allow(clippy::wrong_self_convention, clippy::too_many_arguments)]
            pub trait #name { #guards #actions #(#declared)* #(#parts)* }
        }
    }

    fn method_docs(
        &self,
        name: &Identifier,
        symbol: &ringback_model::behaviour::Symbol,
        summary: &str,
    ) -> TokenStream {
        // The spelling is an alias for searches, which only the variant needs.
        let docs = ringback_model::Docs::new("", &symbol.docs.notes);
        self.scope.docs(name, &docs, summary, &[])
    }

    fn methods(
        &self,
        noun: &str,
        symbols: &Symbols,
        methods: &[Method],
        receiver: &TokenStream,
        output: &TokenStream,
    ) -> TokenStream {
        let method = |(symbol, Method { name, parameters }): (
            &ringback_model::behaviour::Symbol,
            &Method,
        )| {
            let docs = self.method_docs(
                name,
                symbol,
                &format!("The {noun} {}.", code(&symbol.docs.spelling)),
            );
            let parameters = parameters.iter().map(|parameter| {
                let (part, name) = &self.strict.given[parameter.part];
                match elided_type(self.scope, &part.ty) {
                    ty if parameter.is_certain => quote!(#name: #ty),
                    ty => quote!(#name: ::core::option::Option<#ty>),
                }
            });
            quote!(#docs fn #name(#receiver #(, #parameters)*) #output;)
        };
        symbols.iter().zip(methods).map(method).collect()
    }

    fn about_part(&self, part: &Part) -> String {
        let asks = |signal: &Signal| {
            signal.patterns().flat_map(Pattern::parts).any(|own| own.spelling == part.spelling)
        };
        let messages = self.machine.names.messages.iter().zip(&self.strict.messages);
        let messages = messages.filter(|(_, message)| message.signal().is_some_and(asks));
        let mut names: Vec<_> = messages.map(|(symbol, _)| code(&symbol.docs.spelling)).collect();
        names.extend(
            self.strict.reject.iter().filter(|reject| asks(reject)).map(|_| "a reject".to_owned()),
        );
        format!(
            "The open part {}, for {}.\n\nWith `None`, the part is left out if it is optional, or the \
             signal's next alternative is tried.",
            code(&part.spelling),
            names.join(", "),
        )
    }

    fn strict(&self) -> TokenStream {
        let (name, signals, lints) = (&self.machine.path.name, &self.signals, allowed_lints());
        let timers = place(self.machine.timers.len());
        let triggers = self.strict.triggers.iter().map(|(event, signal)| {
            let (test, event) = (self.test(signal), self.event(*event));
            quote!(_ if #test && wanted(#event) => #event,)
        });
        let event = (!self.strict.triggers.is_empty()).then(|| quote! {
            fn event(
                received: &rt::signal::Received<'_, '_, #signals>,
                wanted: &dyn ::core::ops::Fn(Self::Event) -> bool,
            ) -> ::core::option::Option<Self::Event> {
                ::core::option::Option::Some(match () { #(#triggers)* _ => return ::core::option::Option::None })
            }
        });
        let roles = self.strict.messages.iter().enumerate().filter_map(|(at, message)| {
            let (role, message) = (self.role(message.signal()?), self.message(at));
            Some(quote!(#message => rt::signal::Role::#role,))
        });
        let role = self.strict.sent().next().map(|_| quote! {
            fn role(message: Self::Message) -> ::core::option::Option<rt::signal::Role> {
                ::core::option::Option::Some(match message { #(#roles)* _ => return ::core::option::Option::None })
            }
        });
        quote! {
            #lints
            impl rt::machine::Strict for #name {
                type Signals = #signals;
                type Handles = [::core::option::Option<rt::timer::Handle>; #timers];
                const NO_HANDLES: Self::Handles = [::core::option::Option::None; #timers];
                #event
                #role
            }
        }
    }

    /// Whether `received` is the signal.
    fn test(&self, signal: &Signal) -> TokenStream {
        let held = |field: TokenStream, test: Option<TokenStream>| match test {
            Some(test) => {
                quote!(matches!(received.#field, ::core::option::Option::Some(&#field) if #test))
            }
            None => quote!(received.#field.is_some()),
        };
        let carriers = signal
            .carriers
            .iter()
            .map(|carrier| patterns::test(self.scope, carrier, &quote!(message)));
        let carrier =
            (!signal.carriers.is_empty()).then(|| held(quote!(message), patterns::any(carriers)));
        let forms = signal.forms.iter().map(|form| {
            let answered = match &form.apdu {
                Some(Apdu::Result(operation)) => Some(operation),
                Some(Apdu::Error { operations, is_stated: true, .. }) => operations.first(),
                _ => None,
            };
            let answered = answered.map(|operation| self.definition(operation));
            let test = patterns::test(self.scope, &form.pattern, &quote!(content));
            patterns::all([
                test,
                answered.map(|operation| quote!(received.is_answer_to(#operation))),
            ])
        });
        let content = match signal.forms.is_empty() {
            true => quote!(received.content.is_none()),
            false => held(quote!(content), patterns::any(forms)),
        };
        patterns::all([Some(content), carrier]).unwrap_or_default()
    }

    fn role(&self, signal: &Signal) -> TokenStream {
        match signal.apdus().next() {
            None => quote!(Plain),
            Some(Apdu::Reject) => quote!(Reject),
            Some(Apdu::Invoke(operation)) => {
                let operation = self.definition(operation);
                quote!(Invoke(#operation))
            }
            Some(_) => {
                let operations =
                    signal.apdus().flat_map(Apdu::answers).map(|own| self.definition(own));
                quote!(Answer(&[#(#operations),*]))
            }
        }
    }

    fn handled_by(&self) -> TokenStream {
        let Self { machine: Machine { names, enums, path, .. }, strict, signals, .. } = self;
        let guards = strict.guards.iter().enumerate().map(|(at, method)| {
            let (guard, call) =
                (variant(&enums.guards, &names.guards, at), self.call(method, quote!(false)));
            quote!(#guard => #call,)
        });
        let actions = strict.actions.iter().enumerate().map(|(at, method)| {
            let (action, call) =
                (variant(&enums.actions, &names.actions, at), self.call(method, quote!({})));
            quote!(#action => #call,)
        });
        let (mut declared, mut built) = (Vec::new(), Vec::new());
        for (at, message) in strict.messages.iter().enumerate() {
            match (self.message(at), message) {
                (variant, Message::Declared(name)) => {
                    declared.push(quote!(#variant => handler.#name(),))
                }
                (variant, Message::Signal(signal)) => {
                    let encoded = self.encode(signal);
                    built.push(quote!(#variant => { #encoded }));
                }
            }
        }
        let send = (!declared.is_empty()).then(|| {
            quote! {
                fn send(handler: &mut __H, message: Self::Message) {
                    match message { #(#declared)* _ => {} }
                }
            }
        });
        let output = quote!(::core::result::Result<&'b [u8], rt::signal::SendErrorKind>);
        let halves = quote!(let (buffer, scratch) = rt::signal::halves(buffer););
        let build = (!built.is_empty()).then(|| quote! {
            fn build<'b>(handler: &__H, message: Self::Message, reference: rt::signal::Reference, buffer: &'b mut [u8]) -> #output {
                #halves
                ::core::result::Result::Ok(match message {
                    #(#built)*
                    _ => return ::core::result::Result::Err(rt::signal::SendErrorKind::NoInvoke),
                })
            }
        });
        let reject = strict.reject.as_ref().map(|signal| self.encode(signal)).map(|encoded| quote! {
            fn reject<'b>(handler: &__H, reference: rt::signal::Reference, buffer: &'b mut [u8]) -> #output {
                #halves
                let encoded = { #encoded };
                ::core::result::Result::Ok(encoded)
            }
        });
        let (name, handler, lints) = (&path.name, &strict.handler.name, allowed_lints());
        quote! {
            #lints
            impl<__H: #handler> rt::machine::HandledBy<__H> for #name {
                fn holds(handler: &__H, guard: Self::Guard, received: &rt::signal::Received<#signals>) -> bool {
                    match guard { #(#guards)* }
                }

                fn perform(handler: &mut __H, action: Self::Action, received: &rt::signal::Received<#signals>) {
                    match action { #(#actions)* }
                }

                #send
                #build
                #reject
            }
        }
    }

    /// The call of a guard or action. It is `otherwise` if its event was raised without a message.
    fn call(&self, Method { name, parameters }: &Method, otherwise: TokenStream) -> TokenStream {
        let names: Vec<_> =
            parameters.iter().map(|parameter| &self.strict.given[parameter.part].1).collect();
        if names.is_empty() {
            return quote!(handler.#name());
        }
        let bindings =
            parameters.iter().zip(&names).map(|(parameter, name)| match parameter.is_certain {
                true => quote!(::core::option::Option::Some(#name)),
                false => quote!(#name),
            });
        quote! {
            match (#(Self::#names(received),)*) {
                (#(#bindings,)*) => handler.#name(#(#names),*),
                _ => #otherwise,
            }
        }
    }

    fn given_parts(&self) -> TokenStream {
        let (scope, signals) = (self.scope, &self.signals);
        let function = |(part, name): &(Part, Identifier)| {
            let within = |field: TokenStream, pattern| {
                let found = patterns::extract(scope, pattern, &field, &part.spelling)?;
                Some(quote!(received.#field.and_then(|&#field| #found)))
            };
            let triggers = self.strict.triggers.iter().map(|(_, signal)| signal);
            let forms = triggers.clone().flat_map(|signal| &signal.forms);
            let body = first_found(
                (forms.filter_map(|form| within(quote!(content), &form.pattern))).chain(
                    triggers
                        .flat_map(|signal| &signal.carriers)
                        .filter_map(|carrier| within(quote!(message), carrier)),
                ),
            );
            let ty = rust_type(scope, &part.ty);
            quote!(fn #name<'a>(received: &rt::signal::Received<'_, 'a, #signals>) -> ::core::option::Option<#ty> { #body })
        };
        let (name, lints, functions) =
            (&self.machine.path.name, allowed_lints(), self.strict.given.iter().map(function));
        if self.strict.given.is_empty() {
            quote!()
        } else {
            quote!(#lints impl #name { #(#functions)* })
        }
    }

    /// Statements whose value is the signal's octets. The contents are encoded first, so that a
    /// carrier can hold them whatever type its own spec gives them.
    fn encode(&self, signal: &Signal) -> TokenStream {
        let forms = signal.forms.iter().map(|form| {
            let answered = form.apdu.iter().flat_map(Apdu::answers);
            let about = answered
                .map(|operation| self.definition(operation))
                .map(|own| Some(quote!(reference.is_about(#own))));
            let is_answer = matches!(form.apdu, Some(Apdu::Result(_) | Apdu::Error { .. }));
            let has_id =
                matches!(form.apdu, Some(Apdu::Reject)).then(|| quote!(reference.has_id()));
            (&form.pattern, if is_answer { patterns::any(about) } else { has_id })
        });
        let carriers = signal.carriers.iter().map(|carrier| (carrier, None));
        match (signal.carriers.is_empty(), signal.forms.is_empty()) {
            (true, _) => self.first_built(forms, &quote!(buffer)),
            (_, true) => self.first_built(carriers, &quote!(buffer)),
            _ => {
                let contents = self.first_built(forms, &quote!(scratch));
                let carrier = self.first_built(carriers, &quote!(buffer));
                quote!(let contents = #contents; #carrier)
            }
        }
    }

    /// Encodes the first alternative whose condition holds and whose open parts are all given.
    fn first_built<'p>(
        &self,
        alternatives: impl Iterator<Item = (&'p Pattern, Option<TokenStream>)>,
        room: &TokenStream,
    ) -> TokenStream {
        let source = |part: &Part| {
            let (spelling, method) = (&part.spelling, self.asked.get(part.spelling.as_str()));
            let needed = quote!(.ok_or(rt::signal::SendErrorKind::MissingPart(#spelling))?);
            let needed = (!part.is_optional).then_some(needed);
            quote!(handler.#method() #needed)
        };
        let alternatives: Vec<_> = alternatives.collect();
        let chained = alternatives.into_iter().rev().fold(None, |later, (pattern, condition)| {
            let value = patterns::build(self.scope, pattern, &source);
            let encoded = quote!(rt::signal::encode(&#value, #room)?);
            let needed = pattern.parts().into_iter().filter(|part| !part.is_optional);
            let given = needed.map(|part| {
                self.asked
                    .get(part.spelling.as_str())
                    .map(|method| quote!(handler.#method().is_some()))
            });
            Some(match patterns::all([condition].into_iter().chain(given)).zip(later) {
                Some((condition, later)) => quote!(if #condition { #encoded } else { #later }),
                None => encoded,
            })
        });
        chained.unwrap_or_default()
    }

    fn groups(&self) -> TokenStream {
        let Machine { groups, enums, names, .. } = self.machine;
        let tests = groups.iter().zip(&self.strict.group_tests).map(|(group, name)| {
            let docs =
                attributes(&format!("Whether it is in the group {}.", code(&group.docs.spelling)));
            let states = group.states.iter().map(|&state| &names.states[state].name);
            quote!(#docs pub const fn #name(self) -> bool { matches!(self, #(Self::#states)|*) })
        });
        let name = enums.states.as_ref().map(|path| &path.name);
        if groups.is_empty() { quote!() } else { quote!(impl #name { #(#tests)* }) }
    }

    fn words(&self) -> TokenStream {
        let Some(vocabulary) = self.machine.vocabulary.filter(|_| !self.strict.words.is_empty())
        else {
            return quote!();
        };
        let arms = self.strict.words.iter().map(|&(event, at)| {
            let (event, word) =
                (&self.machine.names.events[event].name, word(self.scope, vocabulary, at));
            quote!(Self::#event => #word,)
        });
        let name = self.machine.enums.events.as_ref().map(|path| &path.name);
        let words = super::vocabulary_type(self.scope, Some(vocabulary));
        quote! {
            impl #name {
                /// The word that the machine's leg has for this signal.
                #[allow(unreachable_patterns)]
                pub const fn word(self) -> ::core::option::Option<#words> {
                    ::core::option::Option::Some(match self { #(#arms)* _ => return ::core::option::Option::None })
                }
            }
        }
    }

    fn shared_events(&self) -> TokenStream {
        let name = self.machine.enums.events.as_ref().map(|path| &path.name);
        let conversion = |(vocabulary, events): &(usize, Vec<(usize, usize)>)| {
            let words = super::vocabulary_type(self.scope, Some(*vocabulary));
            let arms = events.iter().map(|&(at, event)| {
                let (word, event) = (word(self.scope, *vocabulary, at), self.event(event));
                quote!(#word => ::core::result::Result::Ok(#event),)
            });
            quote! {
                #[allow(unreachable_patterns, clippy::infallible_try_from)]
                impl ::core::convert::TryFrom<#words> for #name {
                    type Error = #words;

                    fn try_from(word: #words) -> ::core::result::Result<Self, #words> {
                        match word { #(#arms)* _ => ::core::result::Result::Err(word) }
                    }
                }
            }
        };
        self.strict.shared_events.iter().filter(|_| name.is_some()).map(conversion).collect()
    }
}
