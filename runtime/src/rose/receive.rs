//! Reading components one at a time, so that a faulty one spoils no other.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::Problem;
use crate::ber::{self, Failure, Full, Part};
use crate::{Any, Asn1, Decode, Error, ErrorKind};

/// Every ROSE dialect tags its reject so (X.880 9.2).
const REJECT: ber::Tag = ber::context(4);

/// Reads `octets` as a run of components of the type `T`.
///
/// Reading goes on after a faulty component, unless its end cannot be found.
pub fn receive<'a, T: Asn1<'a>>(octets: &'a [u8]) -> Received<'a, T> {
    Received { rest: octets, offset: 0, component: PhantomData }
}

/// The components that [`receive`] reads.
#[derive(Clone, Debug)]
pub struct Received<'a, T> {
    rest: &'a [u8],
    offset: usize,
    component: PhantomData<T>,
}

impl<'a, T: Asn1<'a>> Iterator for Received<'a, T> {
    type Item = Result<T, Rejection>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let input = Some(self.rest).filter(|rest| !rest.is_empty())?;
        let mut component = T::blank();
        let item;
        (item, self.rest) = match ber::read_prefix(&mut component, input, T::TAG) {
            Ok(rest) => (Ok(component), rest),
            Err(failure) => {
                let rest = Any::decode_prefix(input).map_or(&[][..], |(_, rest)| rest);
                (Err(Rejection::new(input, self.offset, failure)), rest)
            }
        };
        self.offset += input.len() - self.rest.len();
        Some(item)
    }
}

impl<'a, T: Asn1<'a>> FusedIterator for Received<'a, T> {}

/// A faulty component, and what to tell its sender.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rejection {
    /// Its invoke identifier, if that could be read.
    pub invoke_id: Option<i64>,
    /// The problem to report.
    pub problem: Problem,
    /// Whether it was itself a reject, which is never answered.
    pub was_reject: bool,
    /// The fault in detail.
    pub error: Error,
}

impl Rejection {
    #[cold]
    fn new(component: &[u8], offset: usize, Failure { error, part }: Failure) -> Self {
        use ErrorKind::{BadLength, BadTag, TooDeep, Truncated, Unexpected};

        let problem = match (part, error.kind()) {
            (Some(Part::Argument), _) => Problem::MistypedArgument,
            (Some(Part::Result), _) => Problem::MistypedResult,
            (Some(Part::Parameter), _) => Problem::MistypedParameter,
            (None, Unexpected) if error.offset() == 0 => Problem::UnrecognizedComponent,
            (None, BadLength | BadTag | TooDeep | Truncated) => Problem::BadlyStructuredComponent,
            (None, _) => Problem::MistypedComponent,
        };
        let tag = ber::first_tag(component);
        let invoke_id =
            Full::run(component, &"", |r| r.enter(tag).and_then(|_| r.integer(ber::INTEGER, ..)));
        Self {
            invoke_id: invoke_id.ok().filter(|_| problem != Problem::UnrecognizedComponent),
            problem,
            was_reject: tag == REJECT,
            error: error.shifted(offset),
        }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl core::error::Error for Rejection {}
