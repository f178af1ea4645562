//! The nodes and links of a scenario, and the ways between them.

use std::collections::VecDeque;
use std::time::Duration;

use crate::error::Fault;
use crate::link::{self, End, Link, LinkId, MAX_TERMINALS};
use crate::node::{self, Attachment, Node, Site};
use crate::scenario::table::{Table, Text};

const LATENCY: Duration = Duration::from_millis(10);
const MAX_NODES: usize = 64;
const MAX_NAME: usize = 24;

pub(crate) struct Network {
    pub(crate) names: Vec<String>,
    pub(crate) nodes: Vec<Box<dyn Node>>,
    pub(crate) links: Vec<Link>,
}

impl Network {
    pub(crate) fn read(nodes: Table, links: Table) -> Result<Self, Fault> {
        let (span, mut nodes) = (nodes.span.clone(), nodes.into_entries::<Table>()?);
        if nodes.is_empty() || nodes.len() > MAX_NODES {
            let fault = Fault::new(&span, format!("a scenario needs from 1 to {MAX_NODES} nodes"));
            return Err(
                fault.help("add `[node.NAME]` tables, or take a network with `base = \"ccbs\"`")
            );
        }
        let names = nodes.iter().map(|it| node_name(&it.0)).collect::<Result<Vec<_>, _>>()?;
        let mut link_tables = links.into_entries::<Table>()?;
        let links = link_tables.iter_mut().map(|it| read_link(&it.0, &mut it.1, &names));
        let links = links.collect::<Result<Vec<_>, _>>()?;
        let numbers = nodes.iter_mut().map(|it| it.1.take::<Text>("number"));
        let numbers = numbers.collect::<Result<Vec<_>, _>>()?;
        check_numbers(&numbers, &names)?;

        let mut built = Vec::new();
        for (node, (_, table)) in nodes.iter_mut().enumerate() {
            let ways = ways(&links, node, names.len());
            let attach = |(id, (_, table)): (usize, &'_ mut (Text, Table))| {
                let (link, id): (&Link, _) = (&links[id], LinkId(id));
                let beyond = (0..names.len()).filter(|&it| ways[it].is_some_and(|it| it.0 == id));
                let numbers = beyond.filter_map(|it| Some(numbers[it].as_ref()?.text.clone()));
                let (end, numbers) = (link.end_of(node)?, numbers.collect());
                let peers = link.ends.iter().filter(|it| **it != node).map(|&it| names[it].clone());
                let attachment =
                    Attachment { id, link: link.clone(), end, peers: peers.collect(), numbers };
                Some((attachment, std::mem::take(table)))
            };
            let links = link_tables.iter_mut().enumerate().filter_map(attach).collect();
            let mut site = Site { number: numbers[node].clone(), table, links };
            let build = site.table.require::<Text>("kind")?.choose("kind of node", node::KINDS)?;
            built.push(build(&mut site)?);
            site.table.finish()?;
            for (attachment, table) in site.links {
                link_tables[attachment.id.0].1 = table;
            }
        }
        link_tables.iter().try_for_each(|it| it.1.finish())?;
        Ok(Self { names, nodes: built, links })
    }

    /// The link between two nodes that talk to each other, with their ends.
    pub(crate) fn link_between(&self, from: &Text, to: &Text) -> Result<(LinkId, End, End), Fault> {
        let (a, b) = (find_node(from, &self.names)?, find_node(to, &self.names)?);
        let joins = |(id, link): (usize, &Link)| {
            let (from, to) = link.way(a, b)?;
            Some((LinkId(id), from, to))
        };
        self.links.iter().enumerate().find_map(joins).ok_or_else(|| {
            Fault::new(&to.span, format!("no link joins `{}` and `{}`", from.text, to.text))
        })
    }

    /// The nodes from left to right: the first, its neighbours on a bus, then by their distance.
    pub(crate) fn columns(&self) -> Vec<usize> {
        let ways = ways(&self.links, 0, self.names.len());
        let shares_bus =
            |node| self.links.iter().any(|it| [0, node].iter().all(|n| it.ends[1..].contains(n)));
        let mut nodes: Vec<_> = (0..self.names.len()).collect();
        nodes.sort_by_key(|&node| match ways[node] {
            _ if node == 0 || shares_bus(node) => 0,
            way => way.map_or(usize::MAX, |it| it.1),
        });
        nodes
    }
}

fn node_name(name: &Text) -> Result<String, Fault> {
    let permitted = |it: char| it.is_ascii_alphanumeric() || it == '-' || it == '_';
    if (1..=MAX_NAME).contains(&name.text.len()) && name.text.chars().all(permitted) {
        return Ok(name.text.clone());
    }
    let message = format!("a node's name is up to {MAX_NAME} ASCII letters, digits, `-` and `_`");
    Err(Fault::new(&name.span, message))
}

fn find_node(name: &Text, names: &[String]) -> Result<usize, Fault> {
    (names.iter().position(|it| *it == name.text)).ok_or_else(|| {
        Fault::unknown(&name.span, "node", &name.text, names.iter().map(String::as_str))
    })
}

fn check_numbers(numbers: &[Option<Text>], names: &[String]) -> Result<(), Fault> {
    for (node, number) in numbers.iter().enumerate() {
        let Some(number) = number else { continue };
        let same = |it: &Option<Text>| it.as_ref().is_some_and(|it| it.text == number.text);
        if let Some(first) = numbers[..node].iter().position(same) {
            return Err(Fault::new(
                &number.span,
                format!("`{}` has this number too", names[first]),
            ));
        }
    }
    Ok(())
}

fn read_link(name: &Text, table: &mut Table, names: &[String]) -> Result<Link, Fault> {
    let kind_name = table.require::<Text>("kind")?;
    let kind = kind_name.choose("kind of link", link::KINDS)?;
    let (named, span) = table.require::<(Vec<Text>, _)>("ends")?;
    let ends = named.iter().map(|it| find_node(it, names)).collect::<Result<Vec<_>, _>>()?;
    if (1..ends.len()).any(|at| ends[..at].contains(&ends[at])) {
        return Err(Fault::new(&span, "a node stands twice among these ends"));
    } else if kind.is_bus && !(2..=1 + MAX_TERMINALS).contains(&ends.len()) {
        return Err(Fault::new(
            &span,
            format!("a bus joins an exchange to 1 to {MAX_TERMINALS} terminals"),
        ));
    } else if !kind.is_bus && ends.len() != 2 {
        return Err(Fault::new(&span, "this kind of link has two ends"));
    }
    let latency = table.take("latency")?.unwrap_or(LATENCY);
    Ok(Link { name: name.text.clone(), kind_name: kind_name.text, kind, ends, latency })
}

/// For each node, the first link of the shortest way to it from `start`, and that way's length.
fn ways(links: &[Link], start: usize, nodes: usize) -> Vec<Option<(LinkId, usize)>> {
    let mut ways = vec![None; nodes];
    let mut pending = VecDeque::from([start]);
    while let Some(node) = pending.pop_front() {
        for (id, link) in links.iter().enumerate().filter(|(_, it)| it.ends.contains(&node)) {
            let (first, length) = ways[node].unwrap_or((LinkId(id), 0));
            for &next in &link.ends {
                if next != start && ways[next].is_none() {
                    ways[next] = Some((first, length + 1));
                    pending.push_back(next);
                }
            }
        }
    }
    ways
}
