//! A layout drawn in text, with bits from 8 to 1 as standards draw them.

use ringback_model::data::{
    Contents, Field, FieldId, Figure, Joined, Layout, List, Member, Presence, Role, Slot, escaped,
};

/// The columns that one bit takes, with the border at its left.
const BIT: usize = 11;

const WIDTH: usize = 8 * BIT - 1;

/// One octet, or a field of any number of them.
pub(in crate::emit) struct Row {
    pub(in crate::emit) cells: Vec<Cell>,
    /// What stands at its right, such as the octet's number.
    remark: String,
    pub(in crate::emit) is_optional: bool,
}

pub(in crate::emit) struct Cell {
    pub(in crate::emit) text: String,
    pub(in crate::emit) bits: usize,
    /// The field whose value it holds.
    #[cfg_attr(not(feature = "site"), expect(dead_code))]
    pub(in crate::emit) field: Option<FieldId>,
}

impl Row {
    fn whole(text: String, field: Option<FieldId>) -> Self {
        let cells = vec![Cell { text, bits: 8, field }];
        Self { cells, remark: String::new(), is_optional: false }
    }

    fn of_field(field: &Field, is_optional: bool) -> Self {
        Self { is_optional, ..Self::whole(field.docs.spelling.clone(), Some(field.id)) }
    }

    pub(in crate::emit) fn margin(&self) -> &str {
        if self.is_optional { "may be absent" } else { &self.remark }
    }
}

pub(super) fn draw(layout: &Layout) -> String {
    let heading: String =
        (1..=8).rev().map(|bit| format!(" {bit:^width$}", width = BIT - 1)).collect();
    let border = format!("+{}+", "-".repeat(WIDTH));
    let mut lines = vec![heading.trim_end().to_owned(), border.clone()];
    for row in layout.members.iter().flat_map(|member| rows(layout, member)) {
        let wrapped: Vec<_> =
            row.cells.iter().map(|it| wrap(&it.text, it.bits * BIT - 1)).collect();
        for line in 0..wrapped.iter().map(Vec::len).max().unwrap_or(0) {
            let cells = wrapped.iter().zip(&row.cells).map(|(lines, cell)| {
                let text = lines.get(line).map_or("", String::as_str);
                format!("|{text:^width$}", width = cell.bits * BIT - 1)
            });
            let margin = if line == 0 { row.margin() } else { "" };
            lines.push(format!("{}| {margin}", cells.collect::<String>()).trim_end().to_owned());
        }
        lines.push(border.clone());
    }
    lines.join("\n")
}

pub(in crate::emit) fn rows(layout: &Layout, member: &Member) -> Vec<Row> {
    let framing = |text: String| Row::whole(text, None);
    match member {
        Member::Figure(figure) => {
            (0..figure.octets.len()).map(|at| octet(layout, figure, at)).collect()
        }
        Member::Filler { docs, octets } => {
            let remark = if *octets == 1 { String::new() } else { format!("{octets} octets") };
            vec![Row { remark, ..framing(docs.spelling.clone()) }]
        }
        Member::Literal { docs, text } => {
            vec![framing(format!("{} = \"{}\"", docs.spelling, escaped(text)))]
        }
        Member::Padding { octets, .. } => {
            vec![framing(format!("padding to a multiple of {octets} octets"))]
        }
        Member::Field(field) => {
            vec![Row::of_field(field, !matches!(field.presence, Presence::Always))]
        }
        Member::Pointers(fields) => {
            let width = |octets| if octets == 1 { "" } else { " (two octets, low first)" };
            let pointer = |field: &Field| {
                framing(format!(
                    "pointer to {}{}",
                    field.docs.spelling,
                    width(field.pointer_octets)
                ))
            };
            let part = |field: &Field| {
                let name = &field.docs.spelling;
                match field.contents {
                    Contents::List(List { end: Some(end), .. }) => {
                        [Row::of_field(field, true), framing(format!("end of {name} = {end}"))]
                    }
                    _ => [
                        framing(format!("length of {name}{}", width(field.length_octets))),
                        Row::of_field(field, false),
                    ],
                }
            };
            fields.iter().map(pointer).chain(fields.iter().flat_map(part)).collect()
        }
    }
}

fn octet(layout: &Layout, figure: &Figure, at: usize) -> Row {
    let rank = if figure.low_first { at } else { figure.octets.len() - 1 - at } as u32;
    let (high, low) = (8 * rank + 8, 8 * rank + 1);
    let mut slots: Vec<_> =
        figure.slots.iter().filter(|it| it.low <= high && it.high >= low).collect();
    slots.sort_by_key(|slot| std::cmp::Reverse(slot.high));
    let cell = |slot: &Slot| {
        let (top, bottom) = (slot.high.min(high), slot.low.max(low));
        let name = &slot.docs.spelling;
        let text = match slot.role {
            Role::Spare => name.clone(),
            Role::Constant(code) => format!("{name} = {code}"),
            Role::Piece(field, piece) => match layout.joined(field) {
                Joined::Digits { .. } => format!("digit {} of {name}", piece.shift / 4 + 1),
                Joined::Number { .. } => {
                    let [top, bottom] = [top, bottom].map(|bit| piece.shift + bit - slot.low + 1);
                    format!("{name} ({top}..{bottom})")
                }
            },
            _ if (top, bottom) == (slot.high, slot.low) => name.clone(),
            _ => format!("{name} ({}..{})", top - slot.low + 1, bottom - slot.low + 1),
        };
        let field = match &slot.role {
            Role::Value(field, _) | Role::Piece(field, _) => Some(*field),
            _ => None,
        };
        Cell { text, bits: (top - bottom + 1) as usize, field }
    };
    // A layout of bits is drawn in the lowest of an octet.
    let above = layout.width.filter(|width| *width < high).map(|width| (high - width) as usize);
    let above = above.map(|bits| Cell { text: String::new(), bits, field: None });
    let cells = above.into_iter().chain(slots.into_iter().map(cell)).collect();
    Row { cells, remark: figure.octets[at].clone(), is_optional: figure.optional_part.is_some() }
}

/// Breaks ASCII `text` between words where it can, and anywhere if it must.
fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    let words = text.split([' ', '_']).flat_map(|word| word.as_bytes().chunks(width));
    for word in words.map(String::from_utf8_lossy) {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() <= width => line.extend([" ", &word]),
            _ => lines.push(word.into_owned()),
        }
    }
    lines
}
