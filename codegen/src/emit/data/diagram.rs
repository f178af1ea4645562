//! A layout drawn in text, with bits from 8 to 1 as standards draw them.

use crate::model::data::{Contents, Field, Figure, Member, Presence, Role, Slot};

/// The columns that one bit takes, with the border at its left.
const BIT: usize = 11;

const WIDTH: usize = 8 * BIT - 1;

/// The cells of one row, each with its width in bits, and what stands at the row's right.
struct Row {
    cells: Vec<(String, usize)>,
    remark: String,
}

pub(super) fn draw(members: &[Member]) -> String {
    let heading: String =
        (1..=8).rev().map(|bit| format!(" {bit:^width$}", width = BIT - 1)).collect();
    let border = format!("+{}+", "-".repeat(WIDTH));
    let mut lines = vec![heading.trim_end().to_owned(), border.clone()];
    for row in members.iter().flat_map(rows) {
        let wrapped: Vec<_> =
            row.cells.iter().map(|(text, bits)| wrap(text, bits * BIT - 1)).collect();
        for line in 0..wrapped.iter().map(Vec::len).max().unwrap_or(0) {
            let cells = wrapped.iter().zip(&row.cells).map(|(lines, (_, bits))| {
                let text = lines.get(line).map_or("", String::as_str);
                format!("|{text:^width$}", width = bits * BIT - 1)
            });
            let remark = if line == 0 { &row.remark } else { "" };
            lines.push(format!("{}| {remark}", cells.collect::<String>()).trim_end().to_owned());
        }
        lines.push(border.clone());
    }
    lines.join("\n")
}

fn rows(member: &Member) -> Vec<Row> {
    let whole =
        |text: String, remark: &str| Row { cells: vec![(text, 8)], remark: remark.to_owned() };
    match member {
        Member::Figure(figure) => (0..figure.octets.len()).map(|at| octet(figure, at)).collect(),
        Member::Filler { docs, octets } => {
            let size = if *octets == 1 { String::new() } else { format!("{octets} octets") };
            vec![whole(docs.spelling.clone(), &size)]
        }
        Member::Literal { docs, text } => {
            vec![whole(format!("{} = \"{text}\"", docs.spelling), "")]
        }
        Member::Field(field) => {
            let remark =
                if matches!(field.presence, Presence::Always) { "" } else { "may be absent" };
            vec![whole(field.docs.spelling.clone(), remark)]
        }
        Member::Pointers(fields) => {
            let pointer = |field: &Field| whole(format!("pointer to {}", field.docs.spelling), "");
            let part = |field: &Field| {
                let name = &field.docs.spelling;
                match field.contents {
                    Contents::List { end: Some(end), .. } => [
                        whole(name.clone(), "may be absent"),
                        whole(format!("end of {name} = {end}"), ""),
                    ],
                    _ => [whole(format!("length of {name}"), ""), whole(name.clone(), "")],
                }
            };
            fields.iter().map(pointer).chain(fields.iter().flat_map(part)).collect()
        }
    }
}

fn octet(figure: &Figure, at: usize) -> Row {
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
            _ if (top, bottom) == (slot.high, slot.low) => name.clone(),
            _ => format!("{name} ({}..{})", top - slot.low + 1, bottom - slot.low + 1),
        };
        (text, (top - bottom + 1) as usize)
    };
    Row { cells: slots.into_iter().map(cell).collect(), remark: figure.octets[at].clone() }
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
