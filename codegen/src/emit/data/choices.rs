//! Choices, elements and families of messages, as enums that hold their contents.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::data::{
    AddedVariant, Choice, Codes, Contents, Definition, ElementFormat, Enum, Format, Framing, Id,
    Selector, Variant, largest,
};

use super::contents::{self, Known, Place};
use super::enums::pattern;
use super::{
    Heads, Scope, codec, context, enum_link, hex, inline, inlining, mentions, number, ok,
    parameter, result, stands_alone, unsigned,
};
use crate::emit::docs::code;

/// A choice whose variants have codes.
struct Coded<'c> {
    scope: &'c Scope<'c>,
    choice: &'c Choice,
    /// The path of the enum of its kinds.
    kind: TokenStream,
    kinds: &'c Enum,
    bits: u32,
    framing: Option<&'c Framing>,
}

pub(super) fn items(scope: &Scope, definition: &Definition, choice: &Choice) -> TokenStream {
    let data = &scope.model.data;
    let coded = choice.selector.kind().and_then(|id| {
        let (kind, kinds) = (scope.path(&data[id].path), data.enum_(id)?);
        Some(Coded { scope, choice, kind, kinds, bits: kinds.bits?, framing: choice.framing() })
    });
    let Heads { generics, named, elided, .. } = Heads::of(definition);
    let summary = format!("The alternatives of {}.", code(&definition.docs.spelling));
    let details = [details(scope, &choice.selector)];
    let is_decodable = stands_alone(definition)
        && coded.as_ref().is_none_or(|it| it.framing.is_some() || it.bits.is_multiple_of(8));
    let docs =
        scope.type_docs(&definition.path.name, &definition.docs, &summary, &details, is_decodable);
    let variants = choice.variants.iter().enumerate().map(|(place, variant)| {
        let remarks = (coded.iter().filter_map(|it| it.remark(place)))
            .chain(variant.contents.iter().flat_map(|held| contents::constraints(scope, held)))
            .chain(variant.is_mandatory.then(|| "Each list of these must have one.".to_owned()));
        let remarks = remarks.reduce(|all, remark| format!("{all} {remark}"));
        let summary = format!("{}.", code(&variant.docs.spelling));
        let docs = scope.docs(&variant.name, &variant.docs, &summary, remarks.as_slice());
        let (name, ty) =
            (&variant.name, variant.contents.iter().map(|it| contents::type_of(scope, it)));
        quote!(#docs #name #((#ty))*)
    });
    let extra = coded.as_ref().map(Coded::extra_variants);
    let kind = coded.as_ref().map(Coded::kind_function);
    let is_sole = choice.variants.len() == 1 && extra.as_ref().is_none_or(TokenStream::is_empty);
    let accessors = choice.variants.iter().filter_map(|variant| accessor(scope, variant, is_sole));
    let conversions = conversions(scope, definition, choice);
    let codec =
        coded.as_ref().map_or_else(|| trial(scope, definition, choice), |it| it.codec(definition));
    scope.serialize(elided.clone(), serialize(choice));
    let may_grow = coded.as_ref().is_none_or(|it| it.kinds.may_grow());
    let non_exhaustive = may_grow.then(|| quote!(#[non_exhaustive]));
    let methods: TokenStream = kind.into_iter().chain(accessors).collect();
    // Only an accessor of borrowed contents has a use for the lifetime.
    let head =
        if mentions(&methods, "a") { quote!(impl #generics #named) } else { quote!(impl #elided) };
    quote! {
        #docs
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #non_exhaustive
        pub enum #named { #(#variants,)* #extra }
        #head { #methods }
        #conversions
        #codec
    }
}

fn details(scope: &Scope, selector: &Selector) -> String {
    let link = |kind: &Id| enum_link(scope, *kind);
    match selector {
        Selector::Trial => "The first alternative that decodes is taken.".to_owned(),
        Selector::Code { kind, .. } => format!("{} has the codes.", link(kind)),
        Selector::Element { kind, framing } => format!(
            "Each has a code of {} bits, a length of {} bits and its contents. {} has the codes{}.",
            framing.code_bits,
            framing.length_bits,
            link(kind),
            if framing.shift.is_some() { ", with the codeset in the bits above them" } else { "" },
        ),
    }
}

fn accessor(scope: &Scope, variant: &Variant, is_sole: bool) -> Option<TokenStream> {
    let Variant { name, accessor, contents, .. } = variant;
    let ty = contents::type_of(scope, contents.as_ref()?);
    let docs = format!(" The contents, if this is a [`Self::{name}`].");
    let lint = is_sole.then(|| quote!(#[allow(irrefutable_let_patterns)]));
    Some(quote! {
        #[doc = #docs]
        #lint
        pub const fn #accessor(self) -> ::core::option::Option<#ty> {
            if let Self::#name(value) = self {
                ::core::option::Option::Some(value)
            } else {
                ::core::option::Option::None
            }
        }
    })
}

/// `From` for each type of the spec that just one variant holds.
fn conversions(scope: &Scope, definition: &Definition, choice: &Choice) -> TokenStream {
    let held = |variant: &Variant| match variant.contents {
        Some(Contents::Named(id)) => Some(id),
        _ => None,
    };
    let mut uses = HashMap::<Id, usize>::new();
    choice.variants.iter().filter_map(held).for_each(|id| *uses.entry(id).or_default() += 1);
    let Heads { generics, named, elided, .. } = Heads::of(definition);
    let conversion = |variant: &Variant| {
        let id = held(variant).filter(|id| uses[id] == 1)?;
        let (name, ty) = (&variant.name, contents::named(scope, id));
        let (generics, target) = if scope.model.data[id].shape.borrows {
            (Some(&generics), &named)
        } else {
            (None, &elided)
        };
        Some(quote! {
            impl #generics ::core::convert::From<#ty> for #target {
                fn from(value: #ty) -> Self {
                    Self::#name(value)
                }
            }
        })
    };
    choice.variants.iter().filter_map(conversion).collect()
}

fn read_variant(scope: &Scope, variant: &Variant) -> TokenStream {
    let (name, context) = (&variant.name, context(&variant.docs.spelling, None));
    match variant.contents.as_ref().map(|it| contents::read(scope, it, Known::default())) {
        Some(read) => quote!(#read.map(Self::#name) #context),
        None => ok(quote!(Self::#name)),
    }
}

fn write_variant(scope: &Scope, variant: &Variant) -> TokenStream {
    let (name, context) = (&variant.name, context(&variant.docs.spelling, None));
    match variant.contents.as_ref().map(|it| contents::write(scope, it, &Place::bound(), false)) {
        Some(write) => quote!(Self::#name(value) => #write #context,),
        None => {
            let done = ok(quote!(()));
            quote!(Self::#name => #done,)
        }
    }
}

fn trial(scope: &Scope, definition: &Definition, choice: &Choice) -> TokenStream {
    let Some((last, others)) = choice.variants.split_last() else { return TokenStream::new() };
    let attempts = others.iter().map(|variant| {
        let (name, read) = (
            &variant.name,
            variant.contents.iter().map(|it| contents::read(scope, it, Known::default())),
        );
        let found = ok(quote!(Self::#name(value)));
        quote! {
            if let ::core::option::Option::Some(value) = input.attempt(|input| #(#read)*) {
                return #found;
            }
        }
    });
    let (last, arms) = (
        read_variant(scope, last),
        choice.variants.iter().map(|variant| write_variant(scope, variant)),
    );
    codec(definition, quote!(#(#attempts)* #last), quote!(match self { #(#arms)* }), quote!())
}

impl Coded<'_> {
    /// The sentence that gives a variant's code.
    fn remark(&self, place: usize) -> Option<String> {
        let mut rest = self.kinds.values[place].code?;
        let Selector::Code { fields, .. } = &self.choice.selector else {
            return Some(format!("Code `{rest:#04X}`."));
        };
        let mut parts = Vec::new();
        for (name, bits) in fields.iter().rev() {
            parts.insert(0, format!("{} is {}", code(name), rest & largest(*bits)));
            rest = rest.unbounded_shr(*bits);
        }
        Some(if parts.is_empty() { format!("Code {rest}.") } else { parts.join(" and ") + "." })
    }

    fn extra_variants(&self) -> TokenStream {
        let (kind, repr, unknown) =
            (&self.kind, unsigned(self.bits), self.choice.unknown.iter().map(|added| &added.name));
        let malformed = self.choice.malformed.iter().map(|added| &added.name);
        let shift =
            self.framing.and_then(|framing| Some(&framing.shift.as_ref()?.name)).into_iter();
        quote! {
            #(
                /// A change of codeset.
                #shift(rt::layout::Shift),
            )*
            #(
                /// One whose code has no name here. It is encoded as it came.
                #unknown {
                    /// Its code. A later spec may name it, so test for one with `kind().code()`.
                    code: #repr,
                    /// Its contents.
                    contents: &'a [u8],
                },
            )*
            #(
                /// One whose contents do not decode. It is encoded as it came.
                #malformed {
                    /// Which it is.
                    kind: #kind,
                    /// Its contents.
                    contents: &'a [u8],
                    /// The fault, with an offset into the contents.
                    error: rt::Error,
                },
            )*
        }
    }

    fn kind_function(&self) -> TokenStream {
        let (kind, other) = (&self.kind, &self.kinds.other);
        let arms = self.choice.variants.iter().zip(&self.kinds.values).map(|(variant, value)| {
            let (name, value, rest) =
                (&variant.name, &value.name, variant.contents.iter().map(|_| quote!((_))));
            quote!(Self::#name #(#rest)* => #kind::#value)
        });
        let unknown = self.choice.unknown.iter().map(|added| &added.name);
        let malformed = self.choice.malformed.iter().map(|added| &added.name);
        let shift =
            self.framing.and_then(|framing| Some(&framing.shift.as_ref()?.name)).into_iter();
        // No codeset is this high, so encoding refuses it.
        let invalid = hex(largest(self.bits));
        quote! {
            /// Which alternative this is.
            #[inline]
            pub fn kind(&self) -> #kind {
                match self {
                    #(#arms,)*
                    #(Self::#shift(shift) => #kind::#other(Self::FRAMING.shift_code(*shift, #invalid)),)*
                    #(Self::#unknown { code, .. } => #kind::#other(*code),)*
                    #(Self::#malformed { kind, .. } => *kind,)*
                }
            }
        }
    }

    fn codec(&self, definition: &Definition) -> TokenStream {
        let element =
            self.choice.malformed.as_ref().map(|malformed| self.element(definition, malformed));
        let Some(framing) = self.framing else {
            let contents = self.contents_codec(definition);
            let (bits, name) = (number(self.bits), context(&definition.docs.spelling, None));
            let read = quote!(wire::Choice::read_contents(input.code(#bits) #name?, input));
            let write = quote! {
                output.code(self.kind(), #bits) #name?;
                wire::Choice::write_contents(self, output)
            };
            let codec =
                self.bits.is_multiple_of(8).then(|| codec(definition, read, write, quote!()));
            return quote!(#element #contents #codec);
        };
        let (read, skipped, inline) =
            (quote!(Self::FRAMING.read(input)), result(quote!(())), inline(true));
        let skip = quote! {
            #inline
            fn read_item(input: &mut wire::Reader<'a>) -> ::core::option::Option<Self> {
                Self::FRAMING.read_item(input)
            }

            #inline
            fn skip(input: &mut wire::Reader<'a>) -> #skipped {
                Self::FRAMING.split(input).map(|_| ())
            }
        };
        let codec = codec(definition, read, self.write_element(framing), skip);
        let (elided, framing) = (Heads::of(definition).elided, framing_value(framing));
        quote! {
            impl #elided {
                const FRAMING: &'static wire::Framing<'static> = &#framing;
            }
            #element
            #codec
        }
    }

    fn write_element(&self, framing: &Framing) -> TokenStream {
        let named = self.choice.variants.iter().zip(&self.kinds.values).filter_map(|(variant, value)| {
            let (name, code, context) = (&variant.name, hex(value.code?), context(variant.key(), None));
            Some(match &variant.contents {
                Some(held) => {
                    let write = contents::write(self.scope, held, &Place::bound(), false);
                    quote!(Self::#name(value) => Self::FRAMING.write(#code, output, |output| #write #context),)
                }
                None => quote!(Self::#name => Self::FRAMING.write(#code, output, |_| ::core::result::Result::Ok(())),),
            })
        });
        let shift = framing.shift.iter().map(|added| &added.name);
        let kept =
            self.choice.unknown.iter().chain(&self.choice.malformed).map(|added| &added.name);
        quote! {
            match self {
                #(#named)*
                #(Self::#shift(_) => Self::FRAMING.write_kept(self.kind(), &[], output),)*
                #(Self::#kept { contents, .. })|* => Self::FRAMING.write_kept(self.kind(), contents, output),
            }
        }
    }

    /// The body of `Choice::read_contents`, for a choice that is no element.
    fn read_contents(&self) -> TokenStream {
        let (kind, other) = (&self.kind, &self.kinds.other);
        let reads = self.choice.variants.iter().zip(&self.kinds.values).map(|(variant, value)| {
            let (value, read) = (&value.name, read_variant(self.scope, variant));
            quote!(#kind::#value => #read,)
        });
        let unknown = self.choice.unknown.as_ref().map(|AddedVariant { name, .. }| {
            let value = ok(quote!(Self::#name { code, contents: input.rest() }));
            quote!(#kind::#other(code) => #value,)
        });
        quote!(match kind { #(#reads)* #unknown })
    }

    fn element(&self, definition: &Definition, malformed: &AddedVariant) -> TokenStream {
        let (kind, malformed, variants) = (&self.kind, &malformed.name, &self.choice.variants);
        let read = |(place, variant): (usize, &Variant)| {
            let (value, name) = (&self.kinds.values[place], &variant.name);
            let code = value.code?;
            let codes = match variant.format {
                _ if place + 1 == variants.len() && self.choice.unknown.is_none() => quote!(_),
                Format::Half => pattern(&[code..=code | 0xF]),
                Format::Usual | Format::WithoutLength => pattern(&[code..=code]),
            };
            let (read, variant) = match &variant.contents {
                Some(held) => {
                    let (read, context) = (
                        contents::read(self.scope, held, Known::default()),
                        context(variant.key(), None),
                    );
                    (quote!(|input| #read #context), quote!(Self::#name))
                }
                None => (quote!(|_| ::core::result::Result::Ok(())), quote!(|()| Self::#name)),
            };
            let value = &value.name;
            Some(quote!(#codes => contents.read(#kind::#value, #read, #variant),))
        };
        let reads = variants.iter().enumerate().filter_map(read);
        let unknown = self.choice.unknown.as_ref().map(|AddedVariant { name, .. }| {
            let narrowed = (self.bits <= 32).then(|| unsigned(self.bits)).into_iter();
            let unknown = quote!(Self::#name { code #(: code as #narrowed)*, contents: octets });
            match self.framing.and_then(|framing| Some(&framing.shift.as_ref()?.name)) {
                Some(shift) => quote!(_ => (contents.wrap)(Self::FRAMING.shift(code).map_or(#unknown, Self::#shift)),),
                None => quote!(_ => (contents.wrap)(#unknown),),
            }
        });
        let lint = variants.is_empty().then(|| quote!(#[allow(clippy::match_single_binding)]));
        let named = Heads::of(definition).named;
        quote! {
            impl<'a> wire::Element<'a> for #named {
                type Kind = #kind;

                #[inline]
                #lint
                fn from_contents<__R>(
                    code: u64,
                    octets: &'a [u8],
                    surroundings: wire::Surroundings,
                    wrap: impl ::core::ops::FnOnce(Self) -> __R,
                ) -> __R {
                    let contents = wire::Contents { octets, surroundings, wrap };
                    match code { #(#reads)* #unknown }
                }

                #[inline]
                fn malformed(kind: #kind, contents: &'a [u8], error: rt::Error) -> Self {
                    Self::#malformed { kind, contents, error }
                }
            }
        }
    }

    fn contents_codec(&self, definition: &Definition) -> TokenStream {
        let kind = &self.kind;
        let read = match self.choice.malformed {
            Some(_) => quote!(wire::Element::from_contents(
                wire::Coded::to_bits(kind),
                input.rest(),
                input.surroundings,
                ::core::result::Result::Ok
            )),
            None => self.read_contents(),
        };
        let [inline_read, _] = inlining(definition);
        let writes = self.choice.variants.iter().map(|variant| write_variant(self.scope, variant));
        let kept =
            self.choice.unknown.iter().chain(&self.choice.malformed).map(|added| &added.name);
        let write = quote! {
            match self {
                #(#writes)*
                #(Self::#kept { contents, .. } => output.octets(contents, wire::ANY_SIZE),)*
            }
        };
        let (input, output) = (parameter("input", &read), parameter("output", &write));
        let Heads { generics, lifetime, named, .. } = Heads::of(definition);
        let (read_result, written) = (result(quote!(Self)), result(quote!(())));
        quote! {
            impl #generics wire::Choice<#lifetime> for #named {
                type Kind = #kind;

                #inline_read
                fn read_contents(kind: #kind, #input: &mut wire::Reader<#lifetime>) -> #read_result {
                    #read
                }

                #[inline]
                fn write_contents(&self, #output: &mut wire::Writer) -> #written {
                    #write
                }
            }
        }
    }
}

fn framing_value(framing: &Framing) -> TokenStream {
    let codes = |codes: &Option<Codes>| {
        let (start, end) = codes.as_ref().map_or((0, 0), |it| (*it.start(), it.end() + 1));
        let (start, end) = (hex(start), hex(end));
        quote!(#start..#end)
    };
    let (code_bits, length_bits) = (number(framing.code_bits), number(framing.length_bits));
    let (inclusive, alignment) = (framing.inclusive, number(framing.alignment as u64));
    let [alone, locking, single] =
        [&framing.alone, &framing.locking_shifts, &framing.single_shifts].map(codes);
    let formats = framing.formats.iter().map(|(kinds, format)| {
        let (first, last) = (hex(*kinds.start()), hex(*kinds.end()));
        let (name, size) = match *format {
            ElementFormat::Length(bits) => (quote!(Length), Some(number(bits))),
            ElementFormat::Fixed(octets) => (quote!(Fixed), Some(number(octets))),
            ElementFormat::Half => (quote!(Half), None),
        };
        let size = size.into_iter();
        quote!((#first..=#last, wire::Format::#name #((#size))*))
    });
    quote! {
        wire::Framing {
            code_bits: #code_bits,
            length_bits: #length_bits,
            inclusive: #inclusive,
            alignment: #alignment,
            alone: #alone,
            locking_shifts: #locking,
            single_shifts: #single,
            formats: &[#(#formats),*],
        }
    }
}

fn serialize(choice: &Choice) -> TokenStream {
    let arms = choice.variants.iter().map(|variant| {
        let (name, key) = (&variant.name, variant.key());
        match variant.contents.as_ref().map(|it| contents::serialized(it, &Place::bound())) {
            Some(value) => quote!(Self::#name(value) => wire::tagged(serializer, #key, #value)),
            None => quote!(Self::#name => wire::tagged(serializer, #key, &())),
        }
    });
    let shift = choice.framing().and_then(|framing| framing.shift.as_ref());
    let shift = shift.map(|AddedVariant { name, key }| {
        quote!(Self::#name(shift) => wire::tagged(serializer, #key, shift),)
    });
    let unknown = choice.unknown.as_ref().map(|AddedVariant { name, key }| {
        quote! {
            Self::#name { code, contents } => {
                wire::tagged(serializer, #key, &wire::Unknown(code, contents))
            }
        }
    });
    let malformed = choice.malformed.as_ref().map(|AddedVariant { name, key }| {
        quote! {
            Self::#name { kind, contents, error } => {
                wire::tagged(serializer, #key, &wire::Malformed(kind, contents, *error))
            }
        }
    });
    quote!(match self { #(#arms,)* #shift #unknown #malformed })
}
