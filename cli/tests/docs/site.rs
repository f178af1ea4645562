//! Reading a site back. Its text has no raw quotation mark or angle bracket, so splitting will do.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use tempfile::TempDir;

pub(crate) struct Site(BTreeMap<String, String>);

impl Site {
    pub(crate) fn of(specs: &Path) -> Self {
        let out = TempDir::new().unwrap();
        let output = crate::run("docs", specs, out.path());
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let file = |entry: fs::DirEntry| {
            (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
        };
        Self(fs::read_dir(out.path()).unwrap().map(Result::unwrap).map(file).collect())
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, text)| (name.as_str(), text.as_str()))
    }

    pub(crate) fn text(&self, page: &str) -> String {
        visible(&self.0[page].replace('<', " <"))
    }

    /// The text of the section or row that has `id`.
    pub(crate) fn part(&self, page: &str, id: &str) -> String {
        let (before, after) = self.0[page].split_once(&format!(" id=\"{id}\"")).expect(id);
        let end = format!("</{}>", before.rsplit('<').next().unwrap());
        visible(&format!("<{}", after.split(&end).next().unwrap()).replace('<', " <"))
    }

    /// The name, kind, place, address and summary of all that a search can find.
    pub(crate) fn search_list(&self) -> Vec<[String; 5]> {
        let lines = self.0["search-list.js"].lines().filter_map(|line| line.strip_suffix(','));
        lines.map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Also that no link leaves the site, no anchor stands twice, and the index leads to each page.
    pub(crate) fn assert_no_dead_link(&self) {
        let pages = || self.files().filter(|(name, _)| name.ends_with(".html"));
        let mut places: BTreeSet<_> = self.0.keys().cloned().collect();
        for (name, text) in pages() {
            for id in values(text, " id=\"") {
                assert!(places.insert(format!("{name}#{id}")), "{name} has the anchor {id} twice");
            }
        }
        let links = pages().flat_map(|(name, text)| {
            let links = values(text, " href=\"").chain(values(text, " src=\""));
            links.map(
                move |it| if it.starts_with('#') { format!("{name}{it}") } else { it.to_owned() },
            )
        });
        let found = self.search_list().into_iter().map(|[.., address, _]| address);
        let dead: BTreeSet<_> = links.chain(found).filter(|it| !places.contains(it)).collect();
        assert!(dead.is_empty(), "dead links: {dead:#?}");

        let listed: BTreeSet<_> = values(&self.0["index.html"], " href=\"").collect();
        assert!(listed.iter().any(|it| it.starts_with("module.")));
        pages().for_each(|(name, _)| assert!(listed.contains(name), "the index lacks {name}"));
    }
}

fn values<'t>(html: &'t str, attribute: &'t str) -> impl Iterator<Item = &'t str> {
    html.split(attribute).skip(1).filter_map(|rest| rest.split('"').next())
}

/// What a reader sees of `html`, with each run of blanks as one.
pub(crate) fn visible(html: &str) -> String {
    let between_tags: String =
        html.split('<').map(|it| it.split_once('>').map_or(it, |it| it.1)).collect();
    let mut parts = between_tags.split('&');
    let start = parts.next().unwrap().to_owned();
    let text = parts.fold(start, |mut text, part| {
        let (entity, rest) = part.split_once(';').expect("a raw ampersand");
        text.push(match entity {
            "lt" => '<',
            "gt" => '>',
            "amp" => '&',
            "quot" => '"',
            _ => entity
                .strip_prefix('#')
                .and_then(|it| char::from_u32(it.parse().ok()?))
                .unwrap_or('?'),
        });
        text + rest
    });
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
