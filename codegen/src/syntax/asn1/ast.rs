//! The syntax tree of an ASN.1 module.

use super::Block;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Name, Notes};

#[derive(Debug)]
pub(crate) struct Module {
    pub(crate) name: Name,
    pub(crate) notes: Notes,
    pub(crate) tagging: Tagging,
    pub(crate) extensibility_implied: bool,
    pub(crate) imports: Vec<Import>,
    /// If so, a name that seems undefined is no second fault.
    pub(crate) imports_are_broken: bool,
    pub(crate) definitions: Vec<Definition>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tagging {
    Explicit,
    Implicit,
    Automatic,
}

#[derive(Debug)]
pub(crate) struct Import {
    pub(crate) symbols: Vec<Name>,
    pub(crate) module: Name,
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) body: Body,
    pub(crate) notes: Notes,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) governor: Option<Type>,
    pub(crate) name: Name,
}

#[derive(Debug)]
pub(crate) enum Body {
    /// A type, or another name for a class.
    Type(Type),
    Class(Class),
    /// `Name ::= OPERATION ...` or `Name ::= ERROR ...`
    Signature(Signature),
    /// A value, an object, or a set of either: the governor and the name's case tell which.
    Governed(Type, Value),
    /// `name OPERATION ... ::= code`, with at least one clause.
    Coded(Signature, Value),
    Macro,
    /// Did not parse. That is no error if it is an instance of a macro, which `head` would name.
    Unread {
        head: Option<Name>,
        fault: Box<Diagnostic>,
    },
}

#[derive(Debug)]
pub(crate) struct Signature {
    pub(crate) keyword: Name,
    /// Or an error's parameter.
    pub(crate) argument: Option<Type>,
    /// `Some(None)` is a bare RESULT.
    pub(crate) result: Option<Option<Type>>,
    pub(crate) errors: Option<Block>,
    pub(crate) linked: Option<Block>,
}

#[derive(Clone, Debug)]
pub(crate) struct Type {
    /// Outermost first.
    pub(crate) tags: Vec<Tag>,
    pub(crate) base: Base,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) span: Span,
}

impl Type {
    /// The reference, if the type is nothing else.
    pub(crate) fn as_reference(&self) -> Option<&Reference> {
        match &self.base {
            Base::Reference(it) if self.tags.is_empty() && self.constraints.is_empty() => Some(it),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Tag {
    pub(crate) class: TagClass,
    pub(crate) number: Value,
    /// `None` follows the module's default.
    pub(crate) explicit: Option<bool>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum TagClass {
    Universal,
    Application,
    Context,
    Private,
}

#[derive(Clone, Debug)]
pub(crate) enum Base {
    Null,
    Boolean,
    Integer(Vec<NamedNumber>),
    /// The items, and where among them an extension marker stands.
    Enumerated(Vec<NamedNumber>, Option<usize>),
    BitString(Vec<NamedNumber>),
    OctetString,
    ObjectIdentifier,
    Any,
    Structure(Structure, Vec<Item>),
    List {
        is_set: bool,
        item: Box<Type>,
    },
    Selection(Name, Box<Type>),
    Reference(Reference),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Structure {
    Sequence,
    Set,
    Choice,
}

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Member(Box<Member>),
    ComponentsOf(Type),
    Group(Vec<Item>, Span),
    ExtensionMarker,
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) name: Name,
    pub(crate) ty: Type,
    pub(crate) optional: bool,
    pub(crate) default: Option<Value>,
    pub(crate) notes: Notes,
}

#[derive(Clone, Debug)]
pub(crate) struct NamedNumber {
    pub(crate) name: Name,
    pub(crate) number: Option<Value>,
    pub(crate) notes: Notes,
}

/// `Module.name{arguments}.&field.&field`
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    pub(crate) module: Option<Name>,
    pub(crate) name: Name,
    pub(crate) arguments: Vec<Setting>,
    pub(crate) fields: Vec<Name>,
    pub(crate) span: Span,
}

impl Reference {
    pub(crate) fn to(name: Name) -> Self {
        Self { module: None, span: name.span, name, arguments: Vec::new(), fields: Vec::new() }
    }

    /// The name, if the reference is nothing else.
    pub(crate) fn as_name(&self) -> Option<&str> {
        (self.module.is_none() && self.arguments.is_empty() && self.fields.is_empty())
            .then_some(self.name.text.as_str())
    }
}

/// What is given for a parameter or for a field of an object.
#[derive(Clone, Debug)]
pub(crate) enum Setting {
    Type(Type),
    Value(Value),
}

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) kind: ValueKind,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ValueKind {
    Null,
    Boolean(bool),
    Integer(i128),
    Real,
    Text(String),
    Bits(Vec<bool>),
    Block(Block),
    Chosen(Name, Box<Value>),
    Reference(Box<Reference>),
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub(crate) set: ElementSet,
    /// The paths after `@` in a table constraint.
    pub(crate) relation: Vec<Vec<Name>>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct ElementSet {
    pub(crate) elements: Element,
    pub(crate) extensible: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Element {
    All,
    Union(Vec<Element>),
    Intersection(Vec<Element>),
    Except(Box<Element>, Box<Element>),
    Value(Value),
    Range(Box<[End; 2]>),
    Type(Box<Type>),
    Size(Box<Constraint>),
    Alphabet(Box<Constraint>),
    /// A constraint that no generated code tests: CONSTRAINED BY, WITH COMPONENTS and the like.
    Other,
}

#[derive(Clone, Debug)]
pub(crate) struct End {
    /// `None` is MIN or MAX.
    pub(crate) value: Option<Value>,
    pub(crate) excluded: bool,
}

/// One arc of an object identifier: a name, a number, or both.
#[derive(Debug)]
pub(crate) struct Arc {
    pub(crate) name: Option<Reference>,
    pub(crate) number: Option<Value>,
}

#[derive(Debug)]
pub(crate) struct Class {
    pub(crate) fields: Vec<Field>,
    /// `None` is the default syntax, `{ &field setting, ... }`.
    pub(crate) syntax: Option<Vec<Syntax>>,
}

#[derive(Debug)]
pub(crate) struct Field {
    /// With its `&`.
    pub(crate) name: Name,
    pub(crate) governor: Option<Type>,
    pub(crate) optional: bool,
    pub(crate) default: Option<Setting>,
}

#[derive(Debug)]
pub(crate) enum Syntax {
    Literal(String),
    Field(Name),
    Optional(Vec<Syntax>),
}
