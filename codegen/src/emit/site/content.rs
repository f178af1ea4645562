//! What a page holds. All of it is plain text: only the templates write markup.

use askama::Template;
use ringback_model::{ModuleId, cite};

use super::bits::BitDiagram;
use super::states::StateDiagram;

/// One ASN.1 module or `.spec` file.
pub(super) struct Page {
    pub(super) link: Link,
    pub(super) folder: String,
    pub(super) is_imported: bool,
    pub(super) remarks: Remarks,
    pub(super) amendments: Vec<Amendment>,
    pub(super) entries: Vec<Entry>,
}

/// One change that an amendment made.
pub(super) struct Amendment {
    /// The definition that it is to or in; empty if it is to none.
    pub(super) subject: String,
    pub(super) reason: String,
    pub(super) removed: String,
    pub(super) added: String,
}

/// One item of a spec.
pub(super) struct Entry {
    pub(super) link: Link,
    pub(super) kind: &'static str,
    /// Its path in the generated code.
    pub(super) rust: Option<String>,
    /// The code of an operation or error, which a search also finds.
    pub(super) code: Option<String>,
    pub(super) remarks: Remarks,
    pub(super) blocks: Vec<Block>,
    pub(super) excerpt: Option<String>,
}

pub(super) enum Block {
    Paragraph(Text),
    Facts(Vec<(&'static str, Text)>),
    Table(Table),
    Bits(BitDiagram),
    States(StateDiagram),
}

#[derive(Clone, Template)]
#[template(path = "table.html")]
pub(super) struct Table {
    /// A column of remarks follows these.
    pub(super) heads: Vec<String>,
    pub(super) rows: Vec<Row>,
}

#[derive(Clone, Default)]
pub(super) struct Row {
    pub(super) anchor: Option<String>,
    /// What the indexes call it.
    pub(super) label: String,
    /// If a search finds it by its label: what it is.
    pub(super) kind: Option<&'static str>,
    pub(super) rank: Rank,
    pub(super) cells: Vec<Text>,
    pub(super) remarks: Remarks,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Rank {
    /// Its one cell spans the table, and the rows after it belong to it.
    Heading,
    #[default]
    Plain,
    /// Spare bits, reserved codes, or a part of the row before.
    Minor,
}

/// What the author says about a module, item or row.
#[derive(Clone, Default, Template)]
#[template(path = "remarks.html")]
pub(super) struct Remarks {
    pub(super) paragraphs: Vec<String>,
    /// What follows from the spec, such as a constraint that is not enforced.
    pub(super) findings: Vec<Text>,
    pub(super) citation: Option<Citation>,
    pub(super) assumed: Option<String>,
    pub(super) examples: Vec<String>,
    pub(super) used_by: Vec<Link>,
}

#[derive(Clone)]
pub(super) struct Citation {
    pub(super) standard: Option<String>,
    pub(super) clause: Option<String>,
    /// Whether the page names this standard at its top, so that a row need not.
    pub(super) is_brief: bool,
}

#[derive(Clone, Default, Template)]
#[template(path = "text.html")]
pub(super) struct Text(pub(super) Vec<Inline>);

#[derive(Clone)]
pub(super) enum Inline {
    Words(String),
    Code(String),
    Link(Link),
    Break,
}

#[derive(Clone, PartialEq)]
pub(super) struct Link {
    pub(super) text: String,
    pub(super) module: ModuleId,
    pub(super) file: String,
    /// Empty for the top of the page.
    pub(super) anchor: String,
}

impl Link {
    pub(super) fn href(&self) -> String {
        let Self { file, anchor, .. } = self;
        if anchor.is_empty() { file.clone() } else { format!("{file}#{anchor}") }
    }

    /// Tells it from a namesake in another module.
    fn module_path(&self) -> &str {
        self.file.trim_start_matches("module.").trim_end_matches(".html")
    }

    /// A link to the part of this item that has `key`.
    pub(super) fn part(&self, key: &str, text: &str) -> Self {
        Self { text: text.to_owned(), anchor: format!("{}.{key}", self.anchor), ..self.clone() }
    }
}

impl Entry {
    pub(super) fn add_paragraph(&mut self, text: Text) {
        self.blocks.push(Block::Paragraph(text));
    }

    /// Adds those of `facts` that say anything.
    pub(super) fn add_facts(&mut self, facts: impl IntoIterator<Item = (&'static str, Text)>) {
        let facts: Vec<_> = facts.into_iter().filter(|(_, text)| !text.is_empty()).collect();
        self.blocks.extend((!facts.is_empty()).then_some(Block::Facts(facts)));
    }

    /// Adds a table without its empty columns, and gives each row an anchor.
    pub(super) fn add_table(&mut self, heads: &[&str], rows: impl IntoIterator<Item = Row>) {
        let mut rows: Vec<_> = rows.into_iter().collect();
        let is_filled = |column: usize| {
            rows.iter().any(|row| row.rank != Rank::Heading && !row.cells[column].is_empty())
        };
        let kept: Vec<_> = (0..heads.len()).filter(|&column| is_filled(column)).collect();
        let earlier = self.rows().count();
        for (at, row) in rows.iter_mut().enumerate() {
            let number = earlier + at + 1;
            row.anchor.get_or_insert_with(|| format!("{}.row-{number}", self.link.anchor));
            if row.rank != Rank::Heading {
                row.cells = kept.iter().map(|&column| row.cells[column].clone()).collect();
            }
        }
        let heads = kept.iter().map(|&column| heads[column].to_owned()).collect();
        self.blocks.extend((!rows.is_empty()).then_some(Block::Table(Table { heads, rows })));
    }

    pub(super) fn tables(&self) -> impl Iterator<Item = &Table> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Table(table) => Some(table),
            _ => None,
        })
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &Row> {
        self.tables().flat_map(|table| &table.rows)
    }

    /// All that it links to.
    pub(super) fn links(&self) -> impl Iterator<Item = &Link> {
        let texts = self.blocks.iter().flat_map(|block| match block {
            Block::Paragraph(text) => vec![text],
            Block::Facts(facts) => facts.iter().map(|(_, text)| text).collect(),
            Block::Table(table) => table.rows.iter().flat_map(|row| &row.cells).collect(),
            Block::Bits(_) | Block::States(_) => Vec::new(),
        });
        let rows = self.blocks.iter().flat_map(|block| match block {
            Block::Table(table) => table.rows.as_slice(),
            _ => &[],
        });
        let remarks = rows.map(|row| &row.remarks).chain([&self.remarks]);
        let texts = texts.chain(remarks.flat_map(|remarks| &remarks.findings));
        texts.flat_map(|text| &text.0).filter_map(|inline| match inline {
            Inline::Link(link) => Some(link),
            _ => None,
        })
    }
}

impl Table {
    fn has_remarks(&self) -> bool {
        self.rows.iter().any(|row| row.rank != Rank::Heading && !row.remarks.is_empty())
    }

    fn columns(&self) -> usize {
        (self.heads.len() + usize::from(self.has_remarks())).max(1)
    }
}

impl Row {
    pub(super) fn new(label: impl Into<String>, cells: Vec<Text>, remarks: Remarks) -> Self {
        Self { label: label.into(), cells, remarks, ..Self::default() }
    }

    /// The row that `link` leads to. A search finds it as a `kind`.
    pub(super) fn named(
        kind: &'static str,
        link: Link,
        cells: Vec<Text>,
        remarks: Remarks,
    ) -> Self {
        Self { anchor: Some(link.anchor), kind: Some(kind), ..Self::new(link.text, cells, remarks) }
    }

    pub(super) fn ranked(self, rank: Rank) -> Self {
        Self { rank, ..self }
    }
}

impl Remarks {
    pub(super) fn finding(mut self, findings: impl IntoIterator<Item = Text>) -> Self {
        self.findings.extend(findings);
        self
    }

    pub(super) fn summary(&self) -> &str {
        self.paragraphs.first().map_or("", String::as_str)
    }

    fn is_empty(&self) -> bool {
        self.paragraphs.is_empty()
            && self.findings.is_empty()
            && self.citation.is_none()
            && self.assumed.is_none()
            && self.examples.is_empty()
            && self.used_by.is_empty()
    }
}

impl Citation {
    pub(super) fn words(&self) -> String {
        let standard = self.standard.clone().filter(|_| !self.is_brief);
        let parts = standard.into_iter().chain(self.clause.as_deref().map(cite));
        parts.collect::<Vec<_>>().join(", ")
    }

    /// Its place in the index of clauses. No two standards or clauses share one.
    pub(super) fn anchor(&self) -> String {
        let spell = |octet: u8| match octet {
            b' ' => "_".to_owned(),
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'.' | b'-' => char::from(octet).to_string(),
            _ => format!("~{octet:02x}"),
        };
        let standard: String = self.standard.iter().flat_map(|it| it.bytes()).map(spell).collect();
        format!("in-{standard}:{}", self.clause.as_deref().unwrap_or_default())
    }
}

pub(super) fn words(text: impl Into<String>) -> Text {
    Text::default().words(text)
}

pub(super) fn code(text: impl Into<String>) -> Text {
    Text::default().code(text)
}

impl Text {
    pub(super) fn words(self, text: impl Into<String>) -> Self {
        self.with(text.into(), Inline::Words)
    }

    pub(super) fn code(self, text: impl Into<String>) -> Self {
        self.with(text.into(), Inline::Code)
    }

    fn with(mut self, text: String, style: fn(String) -> Inline) -> Self {
        self.0.extend(Some(text).filter(|it| !it.is_empty()).map(style));
        self
    }

    pub(super) fn then(mut self, next: impl Into<Self>) -> Self {
        self.0.extend(next.into().0);
        self
    }

    pub(super) fn joined<T: Into<Self>>(items: impl IntoIterator<Item = T>, between: &str) -> Self {
        Self::separated(items, &words(between))
    }

    pub(super) fn lines<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::separated(items, &Self(vec![Inline::Break]))
    }

    fn separated<T: Into<Self>>(items: impl IntoIterator<Item = T>, between: &Self) -> Self {
        let items = items.into_iter().map(T::into).filter(|it| !it.is_empty());
        items.reduce(|all, next| all.then(between.clone()).then(next)).unwrap_or_default()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl From<Link> for Text {
    fn from(link: Link) -> Self {
        Self(vec![Inline::Link(link)])
    }
}
