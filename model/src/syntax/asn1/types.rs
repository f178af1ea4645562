//! From pest's matches to types.

use super::ast::*;
use super::{Node, Rule, TreeBuilder};
use crate::diagnostic::Code;
use crate::syntax::Name;
use crate::syntax::tree::MAX_NESTING;

/// The type that is just a reference to `name`.
pub(super) fn named(name: Name) -> Type {
    let span = name.span;
    Type {
        tags: Vec::new(),
        base: Base::Reference(Reference::to(name)),
        constraints: Vec::new(),
        span,
    }
}

impl TreeBuilder<'_> {
    pub(super) fn ty(&mut self, node: &Node) -> Type {
        let is_prefix =
            |it: &Node| matches!(it.rule(), Rule::tag | Rule::list_of | Rule::selection);
        node.all(Rule::instruction).for_each(|instruction| self.check_instruction(&instruction));
        let parts = node.children().filter(|part| part.rule() != Rule::instruction);
        let (mut prefixes, rest): (Vec<_>, Vec<_>) = parts.partition(is_prefix);
        self.limit_chain(&mut prefixes);
        let end = node.span();
        let mut ty = Type {
            tags: Vec::new(),
            base: self.base(&rest[0]),
            constraints: rest[1..].iter().map(|it| self.constraint(it)).collect(),
            span: rest[0].span().to(end),
        };
        if rest[0].rule() == Rule::instance_of {
            // Its constraint is a set of objects (X.682 A.2), and is not tested.
            ty.constraints
                .iter_mut()
                .for_each(|constraint| constraint.set.elements = Element::Other);
        }
        for prefix in prefixes.iter().rev() {
            let span = prefix.span().to(end);
            let around = |base, constraints| Type { tags: Vec::new(), base, constraints, span };
            ty = match prefix.rule() {
                Rule::tag => {
                    ty.tags.insert(0, self.tag(prefix));
                    Type { span, ..ty }
                }
                Rule::selection => {
                    around(Base::Selection(prefix.first().name(), Box::new(ty)), Vec::new())
                }
                _ => {
                    let size = prefix.find(Rule::size).map(|size| self.size_alone(&size));
                    let constraint = prefix.find(Rule::constraint).map(|it| self.constraint(&it));
                    let base = Base::List { is_set: prefix.has(Rule::kw_set), item: Box::new(ty) };
                    around(base, size.into_iter().chain(constraint).collect())
                }
            };
        }
        ty
    }

    fn check_instruction(&mut self, node: &Node) {
        let words = node.text().trim_start_matches(['[', ' ', '\t', '\n']);
        let after_first = words
            .trim_start_matches(|letter: char| letter.is_ascii_alphanumeric() || letter == '-');
        if !self.has_instructions && !after_first.trim_start().starts_with(':') {
            let fault = Code::SYNTAX.error(node.span(), "this is no tag");
            let help = "an encoding instruction names its encoding, as in `[XER: ATTRIBUTE]`, unless the module does";
            self.diagnostics.push(fault.help(help));
        }
    }

    pub(super) fn limit_chain(&mut self, links: &mut Vec<Node>) {
        if let Some(excess) = links.get(MAX_NESTING) {
            let message = format!("this nests deeper than the limit of {MAX_NESTING}");
            self.diagnostics.push(Code::LIMIT.error(excess.span(), message));
            links.clear();
        }
    }

    fn tag(&mut self, node: &Node) -> Tag {
        let class = match node.first().rule() {
            Rule::kw_universal => TagClass::Universal,
            Rule::kw_application => TagClass::Application,
            Rule::kw_private => TagClass::Private,
            _ => TagClass::Context,
        };
        let number = node.find(Rule::number).unwrap_or_else(|| node.get(Rule::value_reference));
        let explicit = node.has(Rule::kw_explicit);
        Tag {
            class,
            number: self.simple_value(&number),
            explicit: (explicit || node.has(Rule::kw_implicit)).then_some(explicit),
            span: node.span(),
        }
    }

    fn base(&mut self, node: &Node) -> Base {
        let built_in = |text: &str| named(Name { text: text.to_owned(), span: node.span() }).base;
        match node.rule() {
            Rule::kw_null => Base::Null,
            Rule::kw_boolean => Base::Boolean,
            Rule::integer => Base::Integer(self.named_numbers(node).0),
            Rule::bit_string => Base::BitString(self.named_numbers(node).0),
            Rule::enumerated => {
                let (items, marker) = self.named_numbers(node);
                Base::Enumerated(items, marker)
            }
            Rule::octet_string => Base::OctetString,
            Rule::object_identifier => Base::ObjectIdentifier,
            Rule::any => Base::Any,
            Rule::instance_of => built_in("INSTANCE-OF"),
            Rule::embedded_pdv => built_in("EMBEDDED-PDV"),
            Rule::character_string_type => built_in("CHARACTER-STRING"),
            Rule::structure => {
                let structure = match node.first().rule() {
                    Rule::kw_sequence => Structure::Sequence,
                    Rule::kw_set => Structure::Set,
                    _ => Structure::Choice,
                };
                Base::Structure(structure, self.items(node))
            }
            _ => Base::Reference(self.reference(node)),
        }
    }

    fn named_numbers(&mut self, node: &Node) -> (Vec<NamedNumber>, Option<usize>) {
        let (mut items, mut marker) = (Vec::new(), None);
        for item in node.find(Rule::named_numbers).iter().flat_map(Node::children) {
            match item.rule() {
                Rule::ellipsis => marker = marker.or(Some(items.len())),
                Rule::named_number => items.push(NamedNumber {
                    name: item.first().name(),
                    number: item.children().nth(1).map(|number| self.simple_value(&number)),
                    notes: self.scanned.notes_after(item.span().end),
                }),
                _ => {}
            }
        }
        (items, marker)
    }

    fn items(&mut self, node: &Node) -> Vec<Item> {
        let item = |it: Node| match it.rule() {
            Rule::ellipsis => Some(Item::ExtensionMarker),
            Rule::group => Some(Item::Group(self.items(&it), it.span())),
            Rule::components_of => Some(Item::ComponentsOf(self.ty(&it.get(Rule::type_)))),
            Rule::member => Some(Item::Member(Box::new(self.member(&it)))),
            _ => None,
        };
        node.children().filter_map(item).collect()
    }

    fn member(&mut self, node: &Node) -> Member {
        let ty = self.ty(&node.get(Rule::type_));
        let label = node.first();
        let name = match label.rule() {
            Rule::value_name => label.name(),
            Rule::misspelt_label => {
                let name = label.first().name();
                let message = format!("the name `{}` must begin with a small letter", name.text);
                let fault = Code::SYNTAX.error(name.span, message);
                self.diagnostics
                    .push(fault.help("or, if it is a type, a comma is missing after it"));
                name
            }
            // X.208 lets a member go without a name.
            _ => Name { text: implied_name(&ty), span: ty.span },
        };
        Member {
            name,
            ty,
            optional: node.has(Rule::kw_optional),
            default: node.find(Rule::value).map(|value| self.value(&value)),
            notes: self.scanned.notes_after(node.span().end),
        }
    }

    pub(super) fn reference(&mut self, node: &Node) -> Reference {
        let arguments = node.find(Rule::arguments);
        Reference {
            module: node.find(Rule::module_prefix).map(|prefix| prefix.first().name()),
            name: node.find(Rule::type_name).unwrap_or_else(|| node.get(Rule::value_name)).name(),
            arguments: arguments
                .iter()
                .flat_map(Node::children)
                .map(|it| self.setting(&it))
                .collect(),
            fields: node.all(Rule::field_name).map(|field| field.name()).collect(),
            span: node.span(),
        }
    }

    pub(super) fn setting(&mut self, node: &Node) -> Setting {
        match node.first() {
            value if value.rule() == Rule::value => Setting::Value(self.value(&value)),
            ty => Setting::Type(self.ty(&ty)),
        }
    }
}

fn implied_name(ty: &Type) -> String {
    let name = match &ty.base {
        Base::Reference(reference) => &reference.name.text,
        Base::Selection(name, _) => &name.text,
        Base::Null => "null",
        Base::Boolean => "boolean",
        Base::Integer(_) => "integer",
        Base::Enumerated(..) => "enumerated",
        Base::BitString(_) => "bitString",
        Base::OctetString => "octetString",
        Base::ObjectIdentifier => "objectIdentifier",
        Base::Any => "any",
        Base::Structure(Structure::Choice, _) => "choice",
        Base::Structure(..) => "sequence",
        Base::List { .. } => "list",
    };
    let name = name[..1].to_lowercase() + &name[1..];
    match ty.tags.first().map(|tag| &tag.number.kind) {
        Some(ValueKind::Integer(number)) => format!("{name}-{number}"),
        _ => name,
    }
}
