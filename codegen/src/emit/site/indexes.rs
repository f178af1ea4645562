//! What is gathered from all pages: uses, clauses, assumptions, timers and names to search for.

use std::collections::{BTreeMap, HashMap};
use std::iter;

use ringback_model::cite;

use super::behaviour::TIMERS;
use super::content::{Block, Citation, Entry, Link, Page, Remarks, Row, Table};

/// A module, an item of it, or a row of that.
#[derive(Clone, Copy)]
pub(super) struct Spot<'p> {
    pub(super) page: &'p Page,
    pub(super) entry: Option<&'p Entry>,
    pub(super) row: Option<&'p Row>,
}

impl<'p> Spot<'p> {
    pub(super) fn remarks(&self) -> &'p Remarks {
        let of_entry = self.entry.map(|it| &it.remarks);
        self.row.map(|it| &it.remarks).or(of_entry).unwrap_or(&self.page.remarks)
    }

    /// The item, or the module if it is no item.
    pub(super) fn owner(&self) -> &'p Link {
        self.entry.map_or(&self.page.link, |it| &it.link)
    }

    pub(super) fn href(&self) -> String {
        match self.row.and_then(|it| it.anchor.clone()) {
            Some(anchor) => Link { anchor, ..self.page.link.clone() }.href(),
            None => self.owner().href(),
        }
    }
}

fn spots(page: &Page) -> impl Iterator<Item = Spot<'_>> {
    let within = page.entries.iter().flat_map(move |entry| {
        let rows = iter::once(None).chain(entry.rows().map(Some));
        rows.map(move |row| Spot { page, entry: Some(entry), row })
    });
    iter::once(Spot { page, entry: None, row: None }).chain(within)
}

/// Tells each item and row which other items link to it.
pub(super) fn note_uses(pages: &mut [Page]) {
    let mut users = HashMap::<_, Vec<Link>>::new();
    // What has no text of its own only repeats the links of other items.
    for entry in pages.iter().flat_map(|page| &page.entries).filter(|it| it.excerpt.is_some()) {
        for link in entry.links() {
            let item = link.anchor.split('.').next();
            let users = users.entry((link.module, link.anchor.clone())).or_default();
            let is_own = link.module == entry.link.module && item == Some(&entry.link.anchor);
            if !is_own && users.last() != Some(&entry.link) {
                users.push(entry.link.clone());
            }
        }
    }
    let mut take =
        |module, anchor: &str| users.remove(&(module, anchor.to_owned())).unwrap_or_default();
    for entry in pages.iter_mut().flat_map(|page| &mut page.entries) {
        entry.remarks.used_by = take(entry.link.module, &entry.link.anchor);
        for block in &mut entry.blocks {
            let Block::Table(table) = block else { continue };
            for row in &mut table.rows {
                row.remarks.used_by =
                    row.anchor.as_ref().map(|it| take(entry.link.module, it)).unwrap_or_default();
            }
        }
    }
}

pub(super) struct Standard<'p> {
    pub(super) name: &'p str,
    pub(super) clauses: Vec<Clause<'p>>,
}

pub(super) struct Clause<'p> {
    pub(super) citation: &'p Citation,
    /// All that cite it, with the rows of one item together.
    pub(super) spots: Vec<Vec<Spot<'p>>>,
}

impl Clause<'_> {
    pub(super) fn title(&self) -> String {
        self.citation.clause.as_deref().map_or("no clause".to_owned(), cite)
    }
}

/// The standards by name, each with its clauses in their order.
pub(super) fn standards(pages: &[Page]) -> Vec<Standard<'_>> {
    let mut cited = BTreeMap::<_, BTreeMap<_, (_, Vec<_>)>>::new();
    for spot in pages.iter().flat_map(spots) {
        let Some(citation) = &spot.remarks().citation else { continue };
        let clauses = cited.entry(citation.standard.as_deref()).or_default();
        let key = (citation.clause.is_none(), citation.clause.as_deref().map(clause_order));
        let (_, spots) = clauses.entry(key).or_insert((citation, Vec::new()));
        // The module stands for those of its items that have no clause.
        let is_inherited = spot.entry.is_some()
            && spot.row.is_none()
            && citation.clause.is_none()
            && spot
                .page
                .remarks
                .citation
                .as_ref()
                .is_some_and(|it| it.anchor() == citation.anchor());
        if !is_inherited {
            spots.push(spot);
        }
    }
    let clause = |(citation, spots): (_, Vec<_>)| Clause { citation, spots: by_owner(&spots) };
    let standard = |(name, clauses): (Option<_>, BTreeMap<_, _>)| Standard {
        name: name.unwrap_or("No standard named"),
        clauses: clauses.into_values().map(clause).collect(),
    };
    cited.into_iter().map(standard).collect()
}

fn by_owner<'p>(spots: &[Spot<'p>]) -> Vec<Vec<Spot<'p>>> {
    spots.chunk_by(|a, b| a.owner() == b.owner()).map(<[_]>::to_vec).collect()
}

/// Puts 9 before 10, and clauses before annexes and tables.
fn clause_order(clause: &str) -> (Vec<(u64, &str)>, &str) {
    (
        clause.split(['.', '-']).map(|part| (part.parse().unwrap_or(u64::MAX), part)).collect(),
        clause,
    )
}

/// Each page that assumes anything, with where it does.
pub(super) fn assumptions(pages: &[Page]) -> Vec<(&Page, Vec<Spot<'_>>)> {
    let assumed =
        |page| (page, spots(page).filter(|it| it.remarks().assumed.is_some()).collect::<Vec<_>>());
    pages.iter().map(assumed).filter(|(_, spots)| !spots.is_empty()).collect()
}

/// Each page's table of timers. The anchors stay on that page.
pub(super) fn timers(pages: &[Page]) -> Vec<(&Page, Table)> {
    let of_page = |page: &Page| {
        let mut table = page.entries.iter().find(|it| it.kind == TIMERS)?.tables().next()?.clone();
        table.rows.iter_mut().for_each(|row| row.anchor = None);
        Some(table)
    };
    pages.iter().filter_map(|page| Some((page, of_page(page)?))).collect()
}

/// The script that gives `search.js` its list: name, kind, place, address and summary.
pub(super) fn search_list(pages: &[Page], standards: &[Standard]) -> String {
    let named = pages.iter().flat_map(spots).filter_map(|spot| {
        let (module, summary) = (&spot.page.link.text, spot.remarks().summary());
        let module =
            [spot.page.folder.as_str(), module].join("/").trim_start_matches('/').to_owned();
        let (name, kind, place) = match (spot.entry, spot.row) {
            (Some(entry), Some(row)) => {
                (&row.label, row.kind?, format!("{module} › {}", entry.link.text))
            }
            (Some(entry), None) => (&entry.link.text, entry.kind, module),
            (None, _) => (&spot.page.link.text, "module", spot.page.folder.clone()),
        };
        let code = spot.entry.and_then(|it| it.code.as_ref()).map(|it| format!("Code {it}. "));
        Some([
            name.clone(),
            kind.to_owned(),
            place,
            spot.href(),
            code.unwrap_or_default() + summary,
        ])
    });
    let clauses = standards.iter().flat_map(|standard| {
        standard.clauses.iter().filter_map(|Clause { citation, .. }| {
            let href = format!("clauses.html#{}", citation.anchor());
            Some([
                citation.clause.clone()?,
                "clause".to_owned(),
                standard.name.to_owned(),
                href,
                String::new(),
            ])
        })
    });
    // Items come before their parts, so that they win among equal names.
    let mut list: Vec<_> = named.chain(clauses).collect();
    list.sort_by_key(|[_, kind, place, ..]| kind != "timer" && place.contains('›'));
    let lines: String =
        list.into_iter().map(|it| format!("{},\n", serde_json::Value::from(it))).collect();
    format!("const searchList = [\n{lines}];\n")
}
