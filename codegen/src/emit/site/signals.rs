//! The entry for a set of signals, and the links from a row's signals to what they are.

use std::collections::BTreeSet;

use ringback_model::behaviour::signals::{Apdu, Form, Set, Signal, Type};
use ringback_model::data::Contents;
use ringback_model::{Docs, ItemPath, asn1};

use super::author::Author;
use super::content::{Entry, Link, Row, Text, code};

pub(super) fn entry(author: Author, set: &Set) -> Entry {
    let mut entry = author.entry("signals", &set.path, &set.docs);
    let content = type_link(author, &set.content).filter(|_| !set.carriers.is_empty());
    entry.add_facts([
        ("Messages", Text::lines(type_link(author, &set.message))),
        ("Contents", Text::lines(content)),
    ]);
    let row = |kind, link: Link, docs: &Docs, about: Option<Text>| {
        let cells = [code(&docs.spelling), pattern(author, docs)].into_iter().chain(about);
        Row::named(kind, link, cells.collect(), author.remarks(&docs.notes))
    };
    let carriers = set.carriers.iter().enumerate();
    let carriers =
        carriers.map(|(at, own)| row("carrier", carrier_link(author, set, at), &own.docs, None));
    entry.add_table(&["Carrier", "Pattern"], carriers);
    let rows = set.rows.iter().enumerate().map(|(at, own)| {
        let about = set.dialect.as_ref().map(|_| Text::lines(remote_links(author, &own.forms)));
        row("signal", row_link(author, set, at), &own.docs, about)
    });
    if set.dialect.is_some() {
        entry.add_table(&["Signal", "Pattern", "Operation or error"], rows);
    } else {
        entry.add_table(&["Signal", "Pattern"], rows);
    }
    entry
}

pub(super) fn link(author: Author, set: usize) -> Option<Link> {
    let set = author.model.behaviour.signal_sets[set].as_ref()?;
    Some(author.link(&set.path, &set.docs.spelling))
}

/// A signal as a row spells it. It links to its operation or error, or else to its pattern.
pub(super) fn text(
    author: Author,
    set: Option<usize>,
    signal: Option<&Signal>,
    spelling: &str,
) -> Text {
    let set = set.and_then(|set| author.model.behaviour.signal_sets[set].as_ref());
    let target = set.zip(signal).and_then(|(set, signal)| {
        (remote_links(author, &signal.forms).into_iter().next())
            .or(signal.row.map(|at| row_link(author, set, at)))
            .or(signal.carrier.map(|at| carrier_link(author, set, at)))
    });
    target.map_or_else(|| code(spelling), |link| Link { text: spelling.to_owned(), ..link }.into())
}

fn carrier_link(author: Author, set: &Set, at: usize) -> Link {
    author.link(&set.path, "").part(&format!("carrier.{at}"), &set.carriers[at].docs.spelling)
}

fn row_link(author: Author, set: &Set, at: usize) -> Link {
    author.link(&set.path, "").part(&format!("signal.{at}"), &set.rows[at].docs.spelling)
}

fn remote_links(author: Author, forms: &[Form]) -> Vec<Link> {
    let link = |path: &ItemPath| {
        let remotes = &author.model.asn1.contents(path.module)?.remotes;
        Some(author.link(path, &remotes.iter().find(|remote| remote.path == *path)?.docs.spelling))
    };
    let mut seen = BTreeSet::new();
    let paths = forms.iter().filter_map(|form| form.apdu.as_ref().and_then(Apdu::remote));
    paths.filter(|path| seen.insert(*path)).filter_map(link).collect()
}

fn type_link(author: Author, ty: &Type) -> Option<Link> {
    let (path, docs) = match ty {
        Type::Asn1(asn1::Type { kind: asn1::Kind::Defined(id), .. }) => {
            (&author.model.asn1[*id].path, &author.model.asn1[*id].docs)
        }
        Type::Layout(Contents::Named(id)) => {
            (&author.model.data[*id].path, &author.model.data[*id].docs)
        }
        _ => return None,
    };
    Some(author.link(path, &docs.spelling))
}

/// The patterns of a row as they are written, on one line.
fn pattern(author: Author, docs: &Docs) -> Text {
    let written =
        docs.excerpt.map_or("", |span| &author.model.sources[span.file].text[span.range()]);
    code(written.split_whitespace().collect::<Vec<_>>().join(" "))
}
