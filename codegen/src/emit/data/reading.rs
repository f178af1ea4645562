//! The function that reads a layout.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::data::{
    CodePart, Contents, Field, FieldId, Figure, Joined, Layout, Length, Measure, Member, Part,
    Piece, Presence, Role, Scalar, Slot,
};
use ringback_model::names::Identifier;

use super::conditions::Fields;
use super::contents::{self, Known};
use super::layouts::{Locals, type_of};
use super::{Scope, context, hex, number, ok, order, range, scale, signed, unsigned};

struct Reading<'r> {
    scope: &'r Scope<'r>,
    layout: &'r Layout,
    fields: Fields<'r>,
    locals: Locals,
    /// For a value or a code in several places: each part so far, moved to its own bits.
    pieces: HashMap<FieldId, Vec<TokenStream>>,
    /// By extent, the calls that name its length in an error.
    extents: HashMap<usize, TokenStream>,
}

pub(super) fn body(scope: &Scope, layout: &Layout) -> TokenStream {
    let mut locals = Locals::new();
    let named: Vec<_> = layout
        .parts()
        .map(|part| &layout[part.id()].name)
        .map(|name| (name, locals.get(name, "")))
        .collect();
    let initializers = named
        .iter()
        .map(|(name, local)| if *name == local { quote!(#name) } else { quote!(#name: #local) });
    let value =
        ok(if named.is_empty() { quote!(Self) } else { quote!(Self { #(#initializers),* }) });
    let fields = Fields {
        scope,
        layout,
        locals: Some(named.iter().map(|(_, local)| quote!(#local)).collect()),
    };
    let mut reading =
        Reading { scope, layout, fields, locals, pieces: HashMap::new(), extents: HashMap::new() };
    let steps: TokenStream =
        (0..layout.members.len()).map(|at| reading.member_in_extents(at)).collect();
    let is_padded = layout.members.iter().any(|member| matches!(member, Member::Padding { .. }));
    let start = (layout.is_confined || is_padded).then(|| quote!(let start = input.position();));
    let finish =
        (layout.is_confined && !layout.has_uncounted_padding()).then(|| quote!(input.finish()?;));
    quote!(#start #steps #finish #value)
}

impl Reading<'_> {
    fn local(&mut self, field: FieldId, aspect: &str) -> Identifier {
        self.locals.get(&self.layout[field].name, aspect)
    }

    fn extent_local(&mut self, extent: usize, aspect: &str) -> Identifier {
        self.locals.own(&format!("extent-{}-{aspect}", extent + 1))
    }

    fn member_in_extents(&mut self, at: usize) -> TokenStream {
        let mut steps = TokenStream::new();
        for extent in self.layout.opening(at) {
            let (outside, length) =
                (self.extent_local(extent, "outside"), self.extent_local(extent, "length"));
            let context = &self.extents[&extent];
            steps.extend(
                quote!(let #outside = input; let input = &mut #outside.split(#length) #context?;),
            );
        }
        steps.extend(self.member(&self.layout.members[at]));
        for extent in self.layout.closing(at) {
            let (outside, context) = (self.extent_local(extent, "outside"), &self.extents[&extent]);
            let is_needed = at + 1 < self.layout.members.len()
                || self.layout.is_confined
                || self.layout.closing(at).last() != Some(&extent);
            let back = is_needed.then(|| quote!(let input = #outside;));
            steps.extend(quote!(input.finish() #context?; #back));
        }
        steps
    }

    fn member(&mut self, member: &Member) -> TokenStream {
        match member {
            Member::Figure(figure) => self.figure(figure),
            Member::Filler { octets, .. } => {
                let octets = number(*octets as u64);
                quote!(input.take(#octets)?;)
            }
            Member::Padding { octets, is_counted, .. } => {
                let octets = number(*octets as u64);
                if *is_counted {
                    return quote!(input.pad(start, #octets)?;);
                }
                let outside = self.locals.own("outside");
                quote!(input.finish()?; #outside.pad(start, #octets)?;)
            }
            Member::Literal { docs, text } => {
                let context = context(&docs.spelling, None);
                quote!(input.literal(#text) #context?;)
            }
            Member::Field(field) => self.field(field),
            Member::Pointers(fields) => {
                let count = number(fields.len() as u64);
                let parts = fields.iter().map(|field| self.part(field));
                let new = match fields[0].pointer_octets {
                    1 => quote!(new(input, #count)),
                    _ => quote!(with_width(input, #count, 2)),
                };
                quote! {
                    let mut pointers = wire::PointerReader::#new?;
                    #(#parts)*
                    pointers.finish(input)?;
                }
            }
        }
    }

    fn figure(&mut self, figure: &Figure) -> TokenStream {
        let (octets, order) = (number(figure.octets.len() as u64), order(figure.low_first));
        let context = figure.first_named().map(|slot| context(&slot.docs.spelling, None));
        let word = quote!(input.word(#octets, #order) #context?);
        if let Some(((field, part), slot)) = figure.optional_part.zip(figure.first_named()) {
            let (present, local) = (self.presence_of(field, part), self.piece(field, part.shift));
            let (high, low) = (number(slot.high), number(slot.low));
            return quote!(let #local = if #present { #word.bits(#high, #low) } else { 0 };);
        }
        let steps: TokenStream =
            figure.read_order().into_iter().map(|slot| self.slot(slot)).collect();
        if steps.is_empty() {
            return quote!(input.take(#octets)?;);
        }
        quote!(let word = #word; #steps)
    }

    fn presence_of(&mut self, field: FieldId, part: CodePart) -> Identifier {
        self.local(field, &format!("has-bit-{}", part.shift + 1))
    }

    /// The variable for the part of `field`, or of its code, that has `shift` bits below it.
    fn piece(&mut self, field: FieldId, shift: u32) -> Identifier {
        let local = self.local(field, &format!("from-bit-{}", shift + 1));
        let bits = number(shift);
        self.pieces.entry(field).or_default().push(if shift == 0 {
            quote!(#local)
        } else {
            quote!((#local << #bits))
        });
        local
    }

    /// All the parts of `field`, or of its code, as one number.
    fn joined(&mut self, field: FieldId) -> Option<TokenStream> {
        self.pieces.remove(&field).map(|pieces| quote!(#(#pieces)|*))
    }

    fn value_piece(&mut self, field: FieldId, piece: Piece, bits: TokenStream) -> TokenStream {
        let local = self.piece(field, piece.shift);
        if !piece.is_last {
            return quote!(let #local = #bits;);
        }
        let is_sole = self.pieces[&field].len() == 1;
        let joined = self.joined(field);
        let value = match self.layout.joined(field) {
            Joined::Number { bits: 33.. } => quote!(#joined),
            Joined::Number { bits } => {
                let ty = unsigned(bits);
                if is_sole { quote!(#joined as #ty) } else { quote!((#joined) as #ty) }
            }
            Joined::Digits { count, filler } => {
                let (count, filler) = (number(count), contents::optional_octet(filler));
                quote!(wire::Reader::gathered(#joined, #count, #filler))
            }
        };
        let whole = self.local(field, "");
        quote!(let #local = #bits; let #whole = #value;)
    }

    fn slot(&mut self, slot: &Slot) -> TokenStream {
        let (high, low) = (number(slot.high), number(slot.low));
        let context = context(&slot.docs.spelling, slot.treatment.as_ref());
        let bits = quote!(word.bits(#high, #low));
        let ranged = |ty: TokenStream, codes| {
            let range = range(codes);
            quote!(word.number::<#ty>(#high, #low, #range) #context?)
        };
        let octets = |length: &Length| {
            let (range, scale) = (range(&length.codes), scale(length));
            if length.is_plain() {
                quote!(word.number::<usize>(#high, #low, #range) #context?)
            } else {
                quote!(word.length(#high, #low, #range, #scale) #context?)
            }
        };
        let (local, value) = match &slot.role {
            Role::Spare => return TokenStream::new(),
            Role::Constant(code) => {
                let code = hex(*code);
                return quote!(word.expect(#high, #low, #code) #context?;);
            }
            Role::Extension { last, next } => {
                let goes_on =
                    if *last { quote!(!word.flag(#low)) } else { quote!(word.flag(#low)) };
                let Some(next) = next else {
                    return quote!(if #goes_on { input.extension(#low, #last)?; });
                };
                (self.local(*next, "present"), goes_on)
            }
            Role::TotalLength(length) => {
                let total = octets(length);
                let outside =
                    self.layout.has_uncounted_padding().then(|| self.locals.own("outside"));
                let keep = outside.as_ref().map(|outside| quote!(let #outside = input;));
                let outside = outside.map_or_else(|| quote!(input), |outside| quote!(#outside));
                return quote! {
                    let total = #total;
                    #keep
                    let input = &mut #outside.confine(start, total) #context?;
                };
            }
            Role::ExtentLength(extent, length) => {
                self.extents.insert(*extent, context.clone());
                (self.extent_local(*extent, "length"), octets(length))
            }
            Role::Piece(field, piece) => return self.value_piece(*field, *piece, bits),
            Role::Value(field, scalar) => {
                let value = match scalar {
                    Scalar::Flag => quote!(word.flag(#low)),
                    Scalar::Number(codes) => ranged(unsigned(slot.bits()), codes),
                    Scalar::Signed => {
                        let ty = signed(slot.bits());
                        quote!(word.signed::<#ty>(#high, #low) #context?)
                    }
                    Scalar::Enum(id) => {
                        let ty = contents::named(self.scope, *id);
                        quote!(word.code::<#ty>(#high, #low) #context?)
                    }
                    Scalar::Layout(id) => {
                        let ty = contents::named(self.scope, *id);
                        quote!(word.layout::<#ty>(#high, #low) #context?)
                    }
                };
                (self.local(*field, ""), value)
            }
            &Role::Measure(field, ref measure) => match measure {
                Measure::Length(length) => (self.local(field, "length"), octets(length)),
                Measure::HalfOctets(codes) => {
                    (self.local(field, "half-octets"), ranged(quote!(usize), codes))
                }
                Measure::Count(codes) => (self.local(field, "count"), ranged(quote!(usize), codes)),
                Measure::Parity { odd, even } => {
                    let (odd, even) = (number(*odd), number(*even));
                    (
                        self.local(field, "odd"),
                        quote!(word.is_odd(#high, #low, #odd, #even) #context?),
                    )
                }
                Measure::FirstDigit => (self.local(field, "first"), quote!(#bits as u8)),
                Measure::Presence => (self.local(field, "present"), quote!(word.flag(#low))),
                Measure::Kind => {
                    (self.local(field, "kind"), quote!(word.code(#high, #low) #context?))
                }
                Measure::KindPart(part) => (self.piece(field, part.shift), bits),
                Measure::PartPresence(part) => {
                    (self.presence_of(field, *part), quote!(word.flag(#low)))
                }
            },
        };
        quote!(let #local = #value;)
    }

    fn field(&mut self, field: &Field) -> TokenStream {
        let code = self.joined(field.id);
        let mut local = |aspect, wanted: fn(&Measure) -> bool| {
            field.has(wanted).then(|| self.local(field.id, aspect)).map(|local| quote!(#local))
        };
        let known = Known {
            count: local("count", |measure| matches!(measure, Measure::Count(_))),
            odd: local("odd", |measure| matches!(measure, Measure::Parity { .. })),
            first_digit: local("first", |measure| *measure == Measure::FirstDigit),
            half_octets: local("half-octets", |measure| matches!(measure, Measure::HalfOctets(_))),
        };
        let length = local("length", |measure| matches!(measure, Measure::Length(_)));
        let read = match (local("kind", |measure| *measure == Measure::Kind), code) {
            (Some(kind), _) => quote!(wire::Choice::read_contents(#kind, input)),
            (_, Some(code)) => quote!(input.selected(#code)),
            _ => contents::read(self.scope, &field.contents, known),
        };
        let mut read = self.fields.knowing(&field.answers, read);
        if let Some(length) = length {
            read = quote!(input.within(#length, |input| #read));
        }
        let context = context(&field.docs.spelling, field.treatment.as_ref());
        let present = match (&field.presence, &field.contents) {
            (Presence::Always, _) => return self.bind(field, quote!(#read #context?)),
            (Presence::Optional(allowed), contents) => {
                let allowed = allowed.iter().map(|allowed| self.fields.condition(allowed));
                let there = match contents {
                    Contents::Named(id) => {
                        let ty = contents::named(self.scope, *id);
                        quote!(input.is_at::<#ty>())
                    }
                    _ => quote!(!input.is_empty()),
                };
                quote!(#(#allowed &&)* #there)
            }
            (Presence::Announced, _) => {
                let present = self.local(field.id, "present");
                quote!(#present)
            }
            (Presence::When(due), _) => self.fields.condition(due),
        };
        let value = quote! {
            if #present {
                ::core::option::Option::Some(#read #context?)
            } else {
                ::core::option::Option::None
            }
        };
        self.bind(field, value)
    }

    fn part(&mut self, field: &Field) -> TokenStream {
        let read = match &field.contents {
            Contents::List(list) if let Some(end) = list.end => {
                let end = hex(end.into());
                match contents::list_rules(self.scope, list) {
                    None if field.answers.is_empty() => quote!(pointers.terminated(#end)),
                    _ => {
                        let read = contents::read(self.scope, &field.contents, Known::default());
                        let read = self.fields.knowing(&field.answers, read);
                        let empty = contents::list_rules(self.scope, list)
                            .unwrap_or_else(|| quote!(&wire::ListRules::NONE));
                        quote!(pointers.ruled(#empty, |input| #read))
                    }
                }
            }
            other => {
                let read = contents::read(self.scope, other, Known::default());
                let read = self.fields.knowing(&field.answers, read);
                // The closure is shared by each place that the layout is inlined in.
                match field.length_octets {
                    1 => quote!(pointers.sized(#[inline(always)] |input| #read)),
                    _ => quote!(pointers.with_length(2, #[inline(always)] |input| #read)),
                }
            }
        };
        let context = context(&field.docs.spelling, field.treatment.as_ref());
        self.bind(field, quote!(#read #context?))
    }

    fn bind(&mut self, field: &Field, value: TokenStream) -> TokenStream {
        let (local, ty) = (self.local(field.id, ""), type_of(self.scope, Part::Field(field)));
        quote!(let #local: #ty = #value;)
    }
}
