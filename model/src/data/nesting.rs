//! Which types stand in which: the cycles that lists allow, and the tests of outer layouts.

use super::resolver::Resolver;
use super::{
    BAD_CONDITION, Body, Contents, Field, Id, Member, Model, Part, Presence, RECURSIVE_LAYOUT,
    Scalar, Selector, Subject, Term,
};
use crate::graph;
use crate::source::Span;

/// One type in another.
struct Edge {
    inner: Id,
    span: Span,
    way: Way,
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Direct,
    /// The octets may be read several times: by trial, or through pointers that overlap.
    Repeated,
    /// The octets are read on request, with nothing known of the layouts around them.
    Carried,
}

/// By definition.
pub(super) struct Nesting {
    /// Types that hold each other have the same number.
    pub(super) components: Vec<usize>,
    pub(super) outer_tests: Vec<u32>,
}

fn edges(model: &Model, id: Id) -> Vec<Edge> {
    let edge = |contents: &Contents, span, way| {
        let way = if matches!(contents, Contents::Carried(_)) { Way::Carried } else { way };
        Some(Edge { inner: contents.inner()?, span, way })
    };
    let mut edges = Vec::new();
    match &model[id].body {
        Body::Layout(layout) => {
            for member in &layout.members {
                let way =
                    if matches!(member, Member::Pointers(_)) { Way::Repeated } else { Way::Direct };
                for field in member.fields() {
                    edges.extend(edge(&field.contents, field.span, way));
                    let cases = field.cases.iter().flat_map(|case| &case.carried);
                    let carried = cases
                        .chain(field.segmentation.iter().map(|segmentation| &segmentation.whole));
                    edges.extend(
                        carried.filter_map(|contents| edge(contents, field.span, Way::Carried)),
                    );
                }
            }
            edges.extend(layout.parts().filter_map(|part| match part {
                Part::Bits(_, Scalar::Layout(inner), _) => {
                    Some(Edge { inner: *inner, span: model[id].span, way: Way::Direct })
                }
                _ => None,
            }));
        }
        Body::Choice(choice) => {
            let way = if matches!(choice.selector, Selector::Trial) {
                Way::Repeated
            } else {
                Way::Direct
            };
            edges.extend(
                choice
                    .variants
                    .iter()
                    .filter_map(|variant| edge(variant.contents.as_ref()?, variant.span, way)),
            );
        }
        Body::Alias(inner) => {
            edges.push(Edge { inner: *inner, span: model[id].span, way: Way::Direct })
        }
        Body::Enum(_) | Body::Map(_) | Body::Missing => {}
    }
    edges
}

/// A bit for each outer test in the condition of `field`.
fn own_tests(field: &Field) -> u32 {
    let (Presence::When(condition) | Presence::Optional(Some(condition))) = &field.presence else {
        return 0;
    };
    let bit = |term: &Term| if let Subject::Outer(bit) = term.subject { 1 << bit } else { 0 };
    condition.terms.iter().fold(0, |all, term| all | bit(term))
}

impl Resolver<'_, '_, '_> {
    pub(super) fn find_nesting(&mut self) -> Nesting {
        let count = self.model.definitions.len();
        let edges: Vec<_> = (0..count).map(|at| edges(&self.model, Id(at))).collect();
        let mut nesting = Nesting { components: vec![0; count], outer_tests: vec![0; count] };
        let components =
            graph::components(count, |at| edges[at].iter().map(|edge| edge.inner.0).collect());
        for (number, component) in components.iter().enumerate() {
            component.members.iter().for_each(|at| nesting.components[*at] = number);
            let mut has_changed = true;
            while has_changed {
                has_changed = false;
                for &at in &component.members {
                    let tests = self.open_tests(Id(at), &edges[at], &nesting);
                    has_changed |= tests != nesting.outer_tests[at];
                    nesting.outer_tests[at] = tests;
                }
            }
        }
        for (at, edges) in edges.iter().enumerate() {
            edges.iter().for_each(|edge| self.check_edge(Id(at), edge, &nesting));
        }
        self.answer_outer_tests(&nesting);
        nesting
    }

    /// The outer tests that `id` and the types in it make, less those that it answers itself.
    fn open_tests(&self, id: Id, edges: &[Edge], nesting: &Nesting) -> u32 {
        let module = self.model[id].path.module;
        let is_reached =
            |edge: &&Edge| edge.way != Way::Carried && self.model[edge.inner].path.module == module;
        let inner = edges
            .iter()
            .filter(is_reached)
            .fold(0, |all, edge| all | nesting.outer_tests[edge.inner.0]);
        let own = self
            .model
            .layout(id)
            .into_iter()
            .flat_map(|layout| layout.fields())
            .fold(0, |all, field| all | own_tests(field));
        let tests = self.model.outer_tests.get(&module).into_iter().flatten().enumerate();
        let answered =
            tests.filter(|(_, test)| test.outer == id).fold(0, |all, (bit, _)| all | 1 << bit);
        inner & !answered | own
    }

    fn check_edge(&mut self, id: Id, edge: &Edge, nesting: &Nesting) {
        let inner = &self.model[edge.inner];
        let name = &inner.docs.spelling;
        if edge.way != Way::Direct && nesting.components[id.0] == nesting.components[edge.inner.0] {
            let fault = RECURSIVE_LAYOUT.error(edge.span, format!("`{name}` contains itself"));
            let help = "a type may do so in a list, but not by way of `carries`, `pointers` or a choice without codes";
            self.report(fault.also(inner.span, "it is defined here").help(help));
        } else if nesting.outer_tests[edge.inner.0] != 0
            && (edge.way == Way::Carried || inner.path.module != self.model[id].path.module)
        {
            let message = format!(
                "`{name}` tests an outer layout, so it cannot be carried or used in another file"
            );
            self.report(BAD_CONDITION.error(edge.span, message));
        }
    }

    /// Gives each field the tests that its contents make of its layout.
    fn answer_outer_tests(&mut self, nesting: &Nesting) {
        let all = std::mem::take(&mut self.model.outer_tests);
        for (bit, test) in all.values().flat_map(|tests| (0..).zip(tests)) {
            let definition = &mut self.model.definitions[test.outer.0];
            let Body::Layout(layout) = &mut definition.body else { continue };
            let (span, spelling) = (definition.span, &test.path.spelling);
            let members: Vec<_> = layout.fields().map(|field| layout[field.id].member).collect();
            let (tested, mut faults, mut is_asked) =
                (layout[test.path.field].member, Vec::new(), false);
            for (field, member) in layout.fields_mut().zip(members) {
                if field
                    .contents
                    .inner()
                    .is_none_or(|inner| nesting.outer_tests[inner.0] >> bit & 1 == 0)
                {
                    continue;
                }
                if member <= tested {
                    let message =
                        format!("this field's type tests `{spelling}`, which is no earlier field");
                    faults.push(BAD_CONDITION.error(field.span, message));
                }
                let subject = Subject::Own(Box::new(test.path.clone()), test.test.clone());
                field.answers.push((bit, Term { subject, is_negated: false }));
                is_asked = true;
            }
            if !is_asked && !self.context.diagnostics.has_errors() {
                let message =
                    format!("a layout that does not stand in this one tests its `{spelling}`");
                faults.push(BAD_CONDITION.error(span, message));
            }
            faults.into_iter().for_each(|fault| self.report(fault));
        }
        self.model.outer_tests = all;
    }
}
