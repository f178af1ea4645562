//! Timers, machines and interworking tables.

pub mod interworking;
pub mod machine;
pub mod signals;
pub mod timer;

use super::{Node, Path, Rule, number, path};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Name;

#[derive(Debug)]
pub enum Item {
    Timer(timer::Timer),
    Limit(Limit),
    Machine(machine::Machine),
    Vocabulary(interworking::Vocabulary),
    Signals(signals::Set),
    Leg(interworking::Leg),
    Interworking(interworking::Interworking),
}

/// `limit NAME { range 0..=5  default 5 }`
#[derive(Debug)]
pub struct Limit {
    pub name: Name,
    /// The least, the most and the default.
    pub values: Vec<(u64, Span)>,
}

/// A message, event or element: `name`, or `CARRIER(what it holds)`.
#[derive(Clone, Debug)]
pub struct Signal {
    pub head: Path,
    pub contents: Option<Vec<Path>>,
    pub span: Span,
}

impl Signal {
    /// Its spelling without the modules' names, which is what identifies it.
    pub fn name(&self) -> Name {
        let last = |path: &Path| path.parts.last().map_or(String::new(), |it| it.text.clone());
        let mut text = last(&self.head);
        if let Some(contents) = &self.contents {
            text += &format!("({})", contents.iter().map(last).collect::<Vec<_>>().join(" "));
        }
        Name { text, span: self.span }
    }
}

/// Gives `None` for an item of another family.
pub(super) fn parse(node: &Node) -> Result<Option<Item>, Diagnostic> {
    Ok(Some(match node.rule() {
        Rule::timer => Item::Timer(timer::parse(node)?),
        Rule::limit => {
            let values = each(node, Rule::number, |it| Ok((number(it)?, it.span())))?;
            Item::Limit(Limit { name: name(node), values })
        }
        Rule::machine => Item::Machine(machine::parse(node)?),
        Rule::vocabulary => Item::Vocabulary(interworking::vocabulary(node)?),
        Rule::signal_set => Item::Signals(signals::parse(node)?),
        Rule::leg => Item::Leg(interworking::leg(node)?),
        Rule::interworking => Item::Interworking(interworking::parse(node)?),
        _ => return Ok(None),
    }))
}

fn signal(node: &Node) -> Signal {
    let head = node.first();
    let is_carrier = node.span().end > head.span().end;
    let contents = is_carrier.then(|| node.all(Rule::path).skip(1).map(|it| path(&it)).collect());
    Signal { head: path(&head), contents, span: node.span() }
}

fn signals(node: &Node) -> Vec<Signal> {
    node.children().map(|it| signal(&it)).collect()
}

fn name(node: &Node) -> Name {
    node.get(Rule::name).name()
}

fn names(node: &Node) -> Vec<Name> {
    node.all(Rule::name).map(|it| it.name()).collect()
}

fn each<T>(
    node: &Node,
    rule: Rule,
    parse: impl Fn(&Node) -> Result<T, Diagnostic>,
) -> Result<Vec<T>, Diagnostic> {
    node.all(rule).map(|it| parse(&it)).collect()
}
