//! The reference site: static pages that need no server.
//!
//! The model becomes [`content`], which is plain text in tables and diagrams. The indexes are
//! gathered from that, and the templates escape all of it.

mod asn1;
mod author;
mod behaviour;
mod bits;
mod content;
mod data;
mod graph;
mod indexes;
mod layouts;
mod machines;
mod signals;
mod states;

use std::collections::BTreeMap;

use askama::Template;
use ringback_model::Model;
use ringback_model::source::Origin;
use ringback_model::text::printable;

use crate::output::Files;
use author::Author;
use content::{Block, Entry, Page, Table};
use indexes::{Spot, Standard};

pub(crate) fn files(model: &Model) -> Files {
    let pages = &pages(model);
    let (standards, assumptions) = (&indexes::standards(pages), &indexes::assumptions(pages));
    let shared = [
        ("index.html", Index { pages, standards, assumptions }.to_string()),
        ("clauses.html", Clauses { standards }.to_string()),
        ("assumptions.html", Assumptions { assumptions }.to_string()),
        ("timers.html", Timers { timers: indexes::timers(pages) }.to_string()),
        ("search-list.js", indexes::search_list(pages, standards)),
        ("search.js", include_str!("../../../templates/search.js").to_owned()),
        ("site.css", include_str!("../../../templates/site.css").to_owned()),
    ];
    let modules = pages.iter().map(|page| (page.link.file.as_str(), Module { page }.to_string()));
    shared
        .into_iter()
        .chain(modules)
        .map(|(name, text)| (name.to_owned(), printable(&text)))
        .collect()
}

/// The user's modules, and then the others that they lead to.
fn pages(model: &Model) -> Vec<Page> {
    let mut pending: Vec<_> =
        model.modules.ids().filter(|id| model.modules[*id].origin == Origin::User).collect();
    let mut pages = BTreeMap::new();
    while let Some(module) = pending.pop() {
        pages.entry(module).or_insert_with(|| {
            let page = Author { model, module }.page();
            pending.extend(page.entries.iter().flat_map(Entry::links).map(|link| link.module));
            page
        });
    }
    let mut pages: Vec<_> = pages.into_values().collect();
    pages.sort_by_key(|page| (page.is_imported, page.folder.clone()));
    indexes::note_uses(&mut pages);
    pages
}

#[derive(Template)]
#[template(path = "index.html")]
struct Index<'p> {
    pages: &'p [Page],
    standards: &'p [Standard<'p>],
    assumptions: &'p [(&'p Page, Vec<Spot<'p>>)],
}

impl Index<'_> {
    fn folders(&self) -> impl Iterator<Item = &[Page]> {
        self.pages.chunk_by(|a, b| (a.is_imported, &a.folder) == (b.is_imported, &b.folder))
    }

    fn machines(&self, folder: &[Page]) -> content::Text {
        let machines = folder.iter().flat_map(|it| &it.entries).filter(|it| it.kind == "machine");
        content::Text::joined(machines.map(|it| it.link.clone()), ", ")
    }

    fn item_count(&self) -> usize {
        self.pages.iter().map(|page| page.entries.len()).sum()
    }

    fn assumption_count(&self) -> usize {
        self.assumptions.iter().map(|(_, spots)| spots.len()).sum()
    }
}

#[derive(Template)]
#[template(path = "module.html")]
struct Module<'p> {
    page: &'p Page,
}

#[derive(Template)]
#[template(path = "clauses.html")]
struct Clauses<'p> {
    standards: &'p [Standard<'p>],
}

#[derive(Template)]
#[template(path = "assumptions.html")]
struct Assumptions<'p> {
    assumptions: &'p [(&'p Page, Vec<Spot<'p>>)],
}

#[derive(Template)]
#[template(path = "timers.html")]
struct Timers<'p> {
    timers: Vec<(&'p Page, Table)>,
}
