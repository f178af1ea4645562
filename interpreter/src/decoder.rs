//! What decoding ASN.1 and decoding layouts share: the path, the faults, and carried values.

use std::mem;

use ringback_runtime::{ErrorKind, ber};

use crate::codec::{Scope, Segment, TypeId};
use crate::fault::Details;
use crate::path::Path;
use crate::{Fault, MAX_NESTING, Spec, Type, Value, asn1, layout};

/// What becomes of a value that breaks a size, range or alphabet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tolerance {
    /// It is refused, as by generated code.
    Strict,
    /// It is kept with its fault.
    Lenient,
}

/// In each method, `start` is the offset of `octets` in the whole input.
pub(crate) struct Decoder<'t, 's> {
    scope: &'t Scope<'s>,
    pub(crate) tolerance: Tolerance,
    pub(crate) path: Path<'s>,
    /// Those that reading went on after.
    pub(crate) faults: Vec<Fault>,
    pub(crate) segment: Option<Segment>,
    /// How many named types lie around the value that is being read.
    nesting: usize,
}

impl<'t, 's> Decoder<'t, 's> {
    pub(crate) fn new(scope: &'t Scope<'s>, tolerance: Tolerance) -> Self {
        Self {
            scope,
            tolerance,
            path: Path::default(),
            faults: Vec::new(),
            segment: None,
            nesting: 0,
        }
    }

    pub(crate) fn spec(&self) -> &'s Spec {
        self.scope.spec
    }

    /// Reads one value from the start of `octets`, and tells how many it took.
    pub(crate) fn prefix(
        &mut self,
        id: TypeId,
        octets: &[u8],
        start: u64,
    ) -> Result<(Value<'s>, usize), Fault> {
        match id {
            TypeId::Asn1(id) => asn1::decode_prefix(self, id, octets, start),
            TypeId::Layout(id) => layout::decode_prefix(self, id, octets, start),
        }
    }

    /// Reads one value that fills `octets`.
    pub(crate) fn whole(
        &mut self,
        id: TypeId,
        octets: &[u8],
        start: u64,
    ) -> Result<Value<'s>, Fault> {
        let (value, size) = self.prefix(id, octets, start)?;
        if size == octets.len() {
            return Ok(value);
        }
        let fault = self.fault(ErrorKind::TrailingOctets, start + size as u64);
        Err(match id {
            TypeId::Asn1(id) => fault.in_field(self.spec().asn1.name(id)),
            TypeId::Layout(_) => fault,
        })
    }

    /// Runs `read` for a value of the carried type `declared`, or of the type that replaces it.
    /// The value is at the start of `octets`.
    pub(crate) fn in_layer<T>(
        &mut self,
        declared: TypeId,
        octets: &[u8],
        read: impl FnOnce(&mut Self, TypeId) -> T,
    ) -> T {
        let tag = ber::first_tag(octets);
        let fits = |instead: &&Type| {
            instead.scope.may_start_with(instead.id, tag)
                || !self.scope.has_first_tag(declared, tag)
        };
        let Some(instead) = self.scope.layer(declared).filter(fits) else {
            return read(self, declared);
        };
        let outside = mem::replace(&mut self.scope, &instead.scope);
        let outcome = read(self, instead.id);
        self.scope = outside;
        outcome
    }

    /// Whether `octets` start as the carried type `declared` may, or the type that replaces it.
    pub(crate) fn knows_tag(&self, declared: TypeId, octets: &[u8]) -> bool {
        let (tag, instead) = (ber::first_tag(octets), self.scope.layer(declared));
        self.scope.has_first_tag(declared, tag)
            || instead.is_some_and(|instead| instead.scope.may_start_with(instead.id, tag))
    }

    /// Notes that a named type begins at `offset`. Call [`leave_type`](Self::leave_type) after it.
    pub(crate) fn enter_type(&mut self, offset: u64) -> Result<(), Fault> {
        if self.nesting == MAX_NESTING {
            let limit = format!("the limit is {MAX_NESTING} types inside each other");
            return Err(self.fault(ErrorKind::TooDeep, offset).explained(limit));
        }
        self.nesting += 1;
        Ok(())
    }

    pub(crate) fn leave_type(&mut self) {
        self.nesting -= 1;
    }

    /// A fault of the value at the end of the path.
    #[cold]
    pub(crate) fn fault(&self, kind: ErrorKind, offset: u64) -> Fault {
        let path = self.path.to_string();
        Fault(Box::new(Details { kind, offset, path, field: None, tag: None, explanation: None }))
    }

    /// Notes a broken constraint, unless decoding is strict.
    pub(crate) fn tolerate(&mut self, fault: Fault) -> Result<Fault, Fault> {
        if self.tolerance == Tolerance::Strict {
            return Err(fault);
        }
        self.faults.push(fault.clone());
        Ok(fault)
    }

    /// `value` with the `fault` of its broken constraint, unless decoding is strict.
    pub(crate) fn broken(&mut self, fault: Fault, value: Value<'s>) -> Result<Value<'s>, Fault> {
        self.tolerate(fault).map(|fault| Value::Broken(fault, Box::new(value)))
    }
}
