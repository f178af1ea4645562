//! The syntax tree of an ASN.1 module.

use super::Block;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Name, Notes};

#[derive(Debug)]
pub struct Module {
    pub name: Name,
    pub notes: Notes,
    /// From its name to its END.
    pub span: Span,
    /// If so, the tagging is not known.
    pub header_is_broken: bool,
    /// What its `holds` notes name.
    pub held_types: Vec<String>,
    pub tagging: Tagging,
    pub extensibility_implied: bool,
    pub imports: Vec<Import>,
    /// If so, a name that seems undefined is no second fault.
    pub imports_are_broken: bool,
    pub definitions: Vec<Definition>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tagging {
    Explicit,
    Implicit,
    Automatic,
}

#[derive(Debug)]
pub struct Import {
    pub symbols: Vec<Name>,
    pub module: Name,
}

#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub body: Body,
    pub notes: Notes,
    pub span: Span,
}

#[derive(Debug)]
pub struct Parameter {
    pub governor: Option<Type>,
    pub name: Name,
}

#[derive(Debug)]
pub enum Body {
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
pub struct Signature {
    pub keyword: Name,
    /// Or an error's parameter.
    pub argument: Option<Type>,
    /// `Some(None)` is a bare RESULT.
    pub result: Option<Option<Type>>,
    /// Whether a comment says so.
    pub is_argument_optional: bool,
    pub is_result_optional: bool,
    pub errors: Option<Block>,
    pub linked: Option<Block>,
}

#[derive(Clone, Debug)]
pub struct Type {
    /// Outermost first.
    pub tags: Vec<Tag>,
    pub base: Base,
    pub constraints: Vec<Constraint>,
    pub span: Span,
}

impl Type {
    /// The reference, if the type is nothing else.
    pub fn as_reference(&self) -> Option<&Reference> {
        match &self.base {
            Base::Reference(it) if self.tags.is_empty() && self.constraints.is_empty() => Some(it),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Tag {
    pub class: TagClass,
    pub number: Value,
    /// `None` follows the module's default.
    pub explicit: Option<bool>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TagClass {
    Universal,
    Application,
    Context,
    Private,
}

#[derive(Clone, Debug)]
pub enum Base {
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
pub enum Structure {
    Sequence,
    Set,
    Choice,
}

#[derive(Clone, Debug)]
pub enum Item {
    Member(Box<Member>),
    ComponentsOf(Type),
    Group(Vec<Item>, Span),
    ExtensionMarker,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub name: Name,
    pub ty: Type,
    pub optional: bool,
    pub default: Option<Value>,
    pub notes: Notes,
}

#[derive(Clone, Debug)]
pub struct NamedNumber {
    pub name: Name,
    pub number: Option<Value>,
    pub notes: Notes,
}

/// `Module.name{arguments}.&field.&field`
#[derive(Clone, Debug)]
pub struct Reference {
    pub module: Option<Name>,
    pub name: Name,
    pub arguments: Vec<Setting>,
    pub fields: Vec<Name>,
    pub span: Span,
}

impl Reference {
    pub fn to(name: Name) -> Self {
        Self { module: None, span: name.span, name, arguments: Vec::new(), fields: Vec::new() }
    }

    /// The name, if the reference is nothing else.
    pub fn as_name(&self) -> Option<&str> {
        (self.module.is_none() && self.arguments.is_empty() && self.fields.is_empty())
            .then_some(self.name.text.as_str())
    }
}

/// What is given for a parameter or for a field of an object.
#[derive(Clone, Debug)]
pub enum Setting {
    Type(Type),
    Value(Value),
}

#[derive(Clone, Debug)]
pub struct Value {
    pub kind: ValueKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ValueKind {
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
pub struct Constraint {
    pub set: ElementSet,
    /// The paths after `@` in a table constraint.
    pub relation: Vec<Vec<Name>>,
    /// The type after CONTAINING, unless another encoding is named.
    pub contents: Option<Box<Type>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ElementSet {
    pub elements: Element,
    pub extensible: bool,
}

#[derive(Clone, Debug)]
pub enum Element {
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
pub struct End {
    /// `None` is MIN or MAX.
    pub value: Option<Value>,
    pub excluded: bool,
}

/// One arc of an object identifier: a name, a number, or both.
#[derive(Debug)]
pub struct Arc {
    pub name: Option<Reference>,
    pub number: Option<Value>,
}

#[derive(Debug)]
pub struct Class {
    pub fields: Vec<Field>,
    /// `None` is the default syntax, `{ &field setting, ... }`.
    pub syntax: Option<Vec<Syntax>>,
}

#[derive(Debug)]
pub struct Field {
    /// With its `&`.
    pub name: Name,
    pub governor: Option<Type>,
    pub optional: bool,
    pub default: Option<Setting>,
}

#[derive(Debug)]
pub enum Syntax {
    Literal(String),
    Field(Name),
    Optional(Vec<Syntax>),
}
