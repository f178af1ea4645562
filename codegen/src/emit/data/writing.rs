//! The function that writes a layout.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::data::{
    CodePart, Condition, Contents, Field, FieldId, Figure, Joined, Layout, Length, Measure, Member,
    Part, Presence, Role, Scalar, Slot, largest,
};
use ringback_model::names::Identifier;

use super::conditions::Fields;
use super::contents::{self, Place};
use super::layouts::Locals;
use super::{Scope, context, hex, number, ok, order, range, scale};

/// What a length covers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Measured {
    Field(FieldId),
    Extent(usize),
    Layout,
}

struct Writing<'w> {
    scope: &'w Scope<'w>,
    layout: &'w Layout,
    fields: Fields<'w>,
    locals: Locals,
    /// The steps that fill in each length, once what it covers is written.
    lengths: HashMap<Measured, TokenStream>,
    /// For each field whose end only the next octet tells: its member's place, the variable for
    /// that end, and the calls that name the field.
    boundaries: Vec<(usize, Identifier, TokenStream)>,
}

pub(super) fn body(scope: &Scope, layout: &Layout) -> TokenStream {
    let mut writing = Writing {
        scope,
        layout,
        fields: Fields { scope, layout, locals: None },
        locals: Locals::new(),
        lengths: HashMap::new(),
        boundaries: Vec::new(),
    };
    let is_padded = layout.members.iter().any(|member| matches!(member, Member::Padding { .. }));
    let start = (layout.is_confined || is_padded).then(|| quote!(let total = output.position();));
    let split: TokenStream = layout.parts().filter_map(|part| writing.split(part)).collect();
    let steps: TokenStream =
        (0..layout.members.len()).map(|at| writing.member_in_extents(at)).collect();
    let total = writing.lengths.remove(&Measured::Layout).map(|total| {
        let delimit = writing.delimit(&layout.members);
        quote!(#total #delimit)
    });
    let checks = writing
        .boundaries
        .iter()
        .map(|(_, end, context)| quote!(output.check_boundary(#end) #context?;));
    let done = ok(quote!(()));
    quote!(#start #split #steps #total #(#checks)* #done)
}

impl<'w> Writing<'w> {
    fn name(&self, field: FieldId) -> &'w Identifier {
        &self.layout[field].name
    }

    /// The variable for all the bits of a value or a code that goes into several places.
    fn bits_of(&mut self, field: FieldId) -> Identifier {
        self.locals.get(self.name(field), "bits")
    }

    /// Binds that variable, if `part` needs one.
    fn split(&mut self, part: Part) -> Option<TokenStream> {
        let name = self.name(part.id());
        let bits = match part {
            Part::Joined(_, Joined::Number { bits }, _) => {
                let bits = number(bits);
                quote!(output.split(self.#name, #bits))
            }
            Part::Joined(_, Joined::Digits { count, filler }, _) => {
                let (count, filler) = (number(count), contents::optional_octet(filler));
                quote!(output.scattered(self.#name, #count, #filler))
            }
            Part::Field(field) if field.has(|measure| matches!(measure, Measure::KindPart(_))) => {
                quote!(output.split_code(self.#name.kind()))
            }
            _ => return None,
        };
        let (local, context) = (self.bits_of(part.id()), context(&part.docs().spelling, None));
        Some(quote!(let #local = #bits #context?;))
    }

    fn has_part(&mut self, field: FieldId, part: CodePart) -> TokenStream {
        let (code, mask) = (self.bits_of(field), hex(largest(part.bits) << part.shift));
        quote!(#code & #mask != 0)
    }

    fn extent_start(&mut self, extent: usize) -> Identifier {
        self.locals.own(&format!("extent-{}-start", extent + 1))
    }

    /// Tells the writer that a length ends `members`, if it could otherwise take their end for open.
    fn delimit(&self, members: &[Member]) -> Option<TokenStream> {
        let is_open = |field| self.scope.model.data.ends_openly(field);
        members.iter().flat_map(Member::fields).any(is_open).then(|| quote!(output.delimit();))
    }

    /// Ends what a length covers, which is the members from `first` to `last`, while more follows.
    fn close(&mut self, measured: Measured, first: usize, last: usize) -> TokenStream {
        let (length, delimit) =
            (self.lengths.remove(&measured), self.delimit(&self.layout.members[first..=last]));
        let inside = self.boundaries.iter().filter(|(at, ..)| *at >= first).map(|(_, end, _)| end);
        let inside = inside.map(|end| quote!(let #end = output.passed(#end);));
        quote!(#length #delimit #(#inside)*)
    }

    fn member_in_extents(&mut self, at: usize) -> TokenStream {
        let starts: Vec<_> =
            self.layout.opening(at).into_iter().map(|extent| self.extent_start(extent)).collect();
        let mut steps = self.member(at);
        for extent in self.layout.closing(at) {
            steps.extend(self.close(
                Measured::Extent(extent),
                self.layout.extents[extent].first,
                at,
            ));
        }
        quote!(#(let #starts = output.position();)* #steps)
    }

    fn member(&mut self, at: usize) -> TokenStream {
        match &self.layout.members[at] {
            Member::Figure(figure) => self.figure(figure),
            Member::Filler { octets, .. } => spare(*octets),
            Member::Padding { octets, is_counted, .. } => {
                let total = (!is_counted).then(|| self.close(Measured::Layout, 0, at));
                let octets = number(*octets as u64);
                quote!(#total output.pad(total, #octets);)
            }
            Member::Literal { text, .. } => {
                let text = proc_macro2::Literal::byte_string(text.as_bytes());
                quote!(output.put(#text);)
            }
            Member::Field(field) => {
                let is_last = at + 1 == self.layout.members.len();
                let write = self.field(field, is_last);
                if is_last || !self.scope.model.data.ends_openly(field) {
                    return write;
                }
                let end = self.locals.get(self.name(field.id), "end");
                self.boundaries.push((at, end.clone(), context(&field.docs.spelling, None)));
                quote!(#write let #end = output.boundary();)
            }
            Member::Pointers(fields) => {
                let count = number(fields.len() as u64);
                let parts = fields.iter().map(|field| self.part(field));
                let new = match fields[0].pointer_octets {
                    1 => quote!(new(output, #count)),
                    _ => quote!(with_width(output, #count, 2)),
                };
                quote!(let mut pointers = wire::PointerWriter::#new; #(#parts)*)
            }
        }
    }

    fn figure(&mut self, figure: &Figure) -> TokenStream {
        if figure.slots.iter().all(|slot| matches!(slot.role, Role::Spare)) {
            return spare(figure.octets.len());
        }
        // A word that holds a length is stored once that is known, and so needs a name of its own.
        let awaited = figure.slots.iter().find_map(|slot| match &slot.role {
            Role::Measure(field, Measure::Length(_)) => {
                Some(self.locals.get(self.name(*field), "word"))
            }
            Role::ExtentLength(extent, _) => {
                Some(self.locals.own(&format!("extent-{}-word", extent + 1)))
            }
            Role::TotalLength(_) => Some(self.locals.own("total-length-word")),
            _ => None,
        });
        let store = awaited.is_none().then(|| quote!(output.store(word);));
        let word = awaited.map_or_else(|| quote!(word), |name| quote!(#name));
        let (octets, order) = (number(figure.octets.len() as u64), order(figure.low_first));
        let steps = figure.slots.iter().filter_map(|slot| self.slot(slot, &word));
        let steps = quote!(let mut #word = output.word(#octets, #order); #(#steps)* #store);
        match figure.optional_part.map(|(field, part)| self.has_part(field, part)) {
            Some(is_there) => quote!(if #is_there { #steps }),
            None => steps,
        }
    }

    /// Notes how to fill in `length`, once what it covers is written from the variable `start`.
    fn await_length(
        &mut self,
        measured: Measured,
        length: &Length,
        slot: &Slot,
        word: &TokenStream,
    ) {
        let start = match measured {
            Measured::Field(_) => quote!(start),
            Measured::Layout => quote!(total),
            Measured::Extent(extent) => {
                let start = self.extent_start(extent);
                quote!(#start)
            }
        };
        let (low, range, scale) = (number(slot.low), range(&length.codes), scale(length));
        let call = if length.is_plain() {
            quote!(set_size(#low, output.position() - #start, #range))
        } else {
            quote!(set_length(#low, output.position() - #start, #range, #scale))
        };
        let context = context(&slot.docs.spelling, None);
        self.lengths.insert(measured, quote!(#word.#call #context?; output.store(#word);));
    }

    fn slot(&mut self, slot: &Slot, word: &TokenStream) -> Option<TokenStream> {
        let (high, low) = (number(slot.high), number(slot.low));
        let context = context(&slot.docs.spelling, None);
        let name = slot.role.field().map(|field| self.name(field));
        let piece = |bits: Identifier, shift: u32| {
            let shift = (shift > 0).then(|| number(shift)).into_iter();
            quote!(set_piece(#high, #low, #bits #(>> #shift)*))
        };
        let mut await_length = |measured, length| {
            self.await_length(measured, length, slot, word);
            None
        };
        let call = match &slot.role {
            Role::Spare => return None,
            Role::TotalLength(length) => return await_length(Measured::Layout, length),
            Role::ExtentLength(extent, length) => {
                return await_length(Measured::Extent(*extent), length);
            }
            Role::Measure(field, Measure::Length(length)) => {
                return await_length(Measured::Field(*field), length);
            }
            Role::Constant(code) => {
                let code = hex(*code);
                quote!(set(#low, #code))
            }
            Role::Extension { last, next: None } => quote!(set_flag(#low, #last)),
            Role::Extension { last: true, .. } => quote!(set_flag(#low, self.#name.is_none())),
            Role::Extension { .. } | Role::Measure(_, Measure::Presence) => {
                quote!(set_flag(#low, self.#name.is_some()))
            }
            Role::Value(_, Scalar::Flag) => quote!(set_flag(#low, self.#name)),
            Role::Value(_, Scalar::Number(codes)) => {
                let range = range(codes);
                quote!(set_number(#low, self.#name, #range) #context?)
            }
            Role::Value(_, Scalar::Signed) => quote!(set_signed(#high, #low, self.#name) #context?),
            Role::Value(_, Scalar::Enum(_)) => quote!(set_code(#low, self.#name) #context?),
            Role::Value(_, Scalar::Layout(_)) => quote!(set_layout(#low, &self.#name) #context?),
            Role::Piece(field, held) => piece(self.bits_of(*field), held.shift),
            Role::Measure(field, Measure::KindPart(part)) => {
                piece(self.bits_of(*field), part.shift)
            }
            Role::Measure(field, Measure::PartPresence(part)) => {
                let is_there = self.has_part(*field, *part);
                quote!(set_flag(#low, #is_there))
            }
            Role::Measure(_, Measure::Count(codes)) => {
                let range = range(codes);
                quote!(set_size(#low, self.#name.len(), #range) #context?)
            }
            Role::Measure(_, Measure::HalfOctets(codes)) => {
                let range = range(codes);
                quote!(set_size(#low, wire::SeptetCount::half_octets(self.#name), #range) #context?)
            }
            Role::Measure(_, Measure::Parity { odd, even }) => {
                let (odd, even) = (number(*odd), number(*even));
                quote!(set_parity(#low, self.#name.len(), #odd, #even))
            }
            Role::Measure(field, Measure::FirstDigit) => {
                let Contents::Digits(digits) = self.layout.part(*field).contents()? else {
                    return None;
                };
                let packing = contents::packing(&digits);
                quote!(set_first_digit(#low, self.#name, #packing) #context?)
            }
            Role::Measure(_, Measure::Kind) => quote!(set_code(#low, self.#name.kind()) #context?),
        };
        Some(quote!(#word.#call;))
    }

    /// A `Result` of writing the contents of `field`, which are at `place`.
    fn contents(&self, field: &Field, place: &Place) -> TokenStream {
        let name = self.name(field.id);
        let is_counted =
            field.has(|measure| matches!(measure, Measure::Count(_) | Measure::HalfOctets(_)));
        let write = if field.is_selected() {
            quote!(wire::Choice::write_contents(&self.#name, output))
        } else {
            contents::write(self.scope, &field.contents, place, is_counted)
        };
        self.fields.knowing(&field.answers, write)
    }

    fn field(&mut self, field: &Field, is_last: bool) -> TokenStream {
        let (name, context) = (self.name(field.id), context(&field.docs.spelling, None));
        let (check, otherwise) = match &field.presence {
            Presence::Always => {
                let write = self.contents(field, &Place::field(name));
                let Some(length) = self.lengths.remove(&Measured::Field(field.id)) else {
                    return quote!(#write #context?;);
                };
                let delimit = self
                    .scope
                    .model
                    .data
                    .has_open_boundary(&field.contents)
                    .then(|| quote!(output.delimit();));
                return quote!(let start = output.position(); #write #context?; #length #delimit);
            }
            Presence::When(due) => {
                let due = self.fields.condition(due);
                (Some(quote!(output.expect_presence(self.#name.is_some(), #due) #context?;)), None)
            }
            Presence::Optional(allowed) => {
                let check = allowed.as_ref().map(|allowed| self.fields.condition(allowed));
                let check = check.map(|allowed| quote!(output.allow_presence(self.#name.is_some(), #allowed) #context?;));
                (check, self.absent(field, allowed.as_ref(), is_last))
            }
            Presence::Announced => (None, None),
        };
        let write = self.contents(field, &Place::bound());
        quote! {
            #check
            if let ::core::option::Option::Some(value) = &self.#name {
                #write #context?;
            } #otherwise
        }
    }

    /// The `else` of an optional field, which notes the octets that would be taken for it.
    fn absent(
        &self,
        field: &Field,
        allowed: Option<&Condition>,
        is_last: bool,
    ) -> Option<TokenStream> {
        let (mask, bits) = self.scope.model.data.start(&field.contents);
        // The model lets nothing follow a layout that ends in a field with no constant start.
        if is_last && mask == 0 {
            return None;
        }
        let (mask, bits) = (hex(mask.into()), hex(bits.into()));
        let allowed = allowed.map(|allowed| self.fields.condition(allowed)).into_iter();
        Some(
            quote!(else #(if #allowed)* { output.absent(const { wire::OctetSet::matching((#mask, #bits)) }); }),
        )
    }

    fn part(&self, field: &Field) -> TokenStream {
        let (name, context) = (self.name(field.id), context(&field.docs.spelling, None));
        let write = match &field.contents {
            Contents::List(list) if let Some(end) = list.end => {
                let end = hex(end.into());
                let write = match contents::list_rules(self.scope, list) {
                    Some(rules) => quote!(pointers.ruled(output, &self.#name, #rules)),
                    None => quote!(pointers.terminated(output, &self.#name, #end)),
                };
                self.fields.knowing(&field.answers, write)
            }
            _ => {
                let write = self.contents(field, &Place::field(name));
                match field.length_octets {
                    1 => quote!(pointers.sized(output, |output| #write)),
                    _ => quote!(pointers.with_length(output, 2, |output| #write)),
                }
            }
        };
        quote!(#write #context?;)
    }
}

fn spare(octets: usize) -> TokenStream {
    let octets = number(octets as u64);
    quote!(output.spare(#octets);)
}
