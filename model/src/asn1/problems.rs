//! Recognising the problem type of a ROSE reject, whose names differ a little in each dialect.

use super::{Kind, Member, Model, NamedNumber, Shape, TagClass, TypeId};

/// For each of the four alternatives: the runtime's problems, and how their names begin or end.
const PROBLEMS: [&[(&str, &str)]; 4] = [
    &[
        ("UnrecognizedComponent", "unrecogni*"),
        ("MistypedComponent", "mistyped*"),
        ("BadlyStructuredComponent", "badly*"),
    ],
    &[
        ("DuplicateInvocation", "duplicate*"),
        ("UnrecognizedOperation", "unrecogni*operation"),
        ("MistypedArgument", "mistyped*"),
        ("ResourceLimitation", "resource*"),
        ("ReleaseInProgress", "*release|release*|*releasing"),
        ("UnrecognizedLinkedId", "unrecogni*id"),
        ("LinkedResponseUnexpected", "linked*"),
        ("UnexpectedLinkedOperation", "unexpected*"),
    ],
    &[
        ("UnrecognizedResultInvocation", "unrecogni*"),
        ("ResultUnexpected", "*unexpected"),
        ("MistypedResult", "mistyped*"),
    ],
    &[
        ("UnrecognizedErrorInvocation", "unrecogni*invocation|unrecogni*id"),
        ("ErrorUnexpected", "*unexpected"),
        ("UnrecognizedError", "unrecogni*error"),
        ("UnexpectedError", "unexpected*"),
        ("MistypedParameter", "mistyped*"),
    ],
];

/// What one variant of the runtime's `Problem` becomes.
pub struct ProblemRow<'m> {
    pub problem: &'static str,
    pub alternative: &'m Member,
    pub integer: TypeId,
    pub number: &'m NamedNumber,
}

impl Model {
    /// If `id` is the CHOICE of a reject's problems: a row for each.
    pub fn as_reject_problem(&self, id: TypeId) -> Option<Vec<ProblemRow<'_>>> {
        let Shape::Choice(members) = &self[id].shape else { return None };
        let alternatives: &[Member; 4] = members.list.as_slice().try_into().ok()?;
        let mut rows = Vec::new();
        for (alternative, problems) in alternatives.iter().zip(PROBLEMS) {
            alternative.ty.tags.first().filter(|it| it.tag.class == TagClass::Context)?;
            let Kind::Defined(integer) = alternative.ty.kind else { return None };
            let Shape::Newtype(ty) = &self[integer].shape else { return None };
            let Kind::Integer(numbers) = &ty.kind else { return None };
            for (problem, patterns) in problems {
                let number =
                    numbers.names.0.iter().find(|it| matches(&it.docs.spelling, patterns))?;
                rows.push(ProblemRow { problem, alternative, integer, number });
            }
        }
        Some(rows)
    }
}

fn matches(name: &str, patterns: &str) -> bool {
    let name = name.to_lowercase();
    let mut patterns = patterns.split('|').filter_map(|pattern| pattern.split_once('*'));
    patterns.any(|(start, end)| name.starts_with(start) && name.ends_with(end))
}
