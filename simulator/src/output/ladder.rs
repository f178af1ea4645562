//! The ladder diagram as text: narrow lanes, with the words at the right.

use super::{Diagram, Rung, Shape};

const MIN_LANE: usize = 7;

pub(super) fn draw(Diagram { about, columns: names, rungs }: &Diagram) -> String {
    let lane = names.iter().map(|name| name.len() + 2).fold(MIN_LANE, usize::max);
    let margin = rungs.iter().map(|it| it.time.len()).fold("m:ss".len(), usize::max);

    let heads: String = names.iter().map(|name| format!("{name:^lane$}")).collect();
    let mut text = if about.is_empty() { String::new() } else { format!("{about}\n\n") };
    text += &format!("{:>margin$}{}\n", "m:ss", heads.trim_end());
    let mut previous = "";
    for rung in rungs {
        let time = if rung.time == previous { "" } else { &rung.time };
        let (lanes, name) = (lanes(rung, names.len(), lane), &names[rung.from]);
        let words = match rung.shape {
            Shape::Arrow { .. } => rung.text.clone(),
            Shape::Deed => format!("[{name} {}]", rung.text),
            Shape::Note => format!("{name}: {}", rung.text),
            Shape::Transition => format!("  {}", rung.text),
        };
        text += &format!("{time:>margin$}{lanes}  {words}\n");
        previous = &rung.time;
    }
    text
}

fn lanes(rung: &Rung, count: usize, width: usize) -> String {
    let centre = |column| column * width + (width - 1) / 2;
    let mut cells = vec![' '; centre(count - 1) + 1];
    (0..count).for_each(|column| cells[centre(column)] = '|');
    let start = centre(rung.from);
    match &rung.shape {
        Shape::Arrow { to, is_lost } => {
            let ends = || to.iter().map(|&column| centre(column));
            for end in ends() {
                cells[start.min(end) + 1..start.max(end)].fill('-');
            }
            for end in ends() {
                let (at, head) = if end > start { (end - 1, '>') } else { (end + 1, '<') };
                (cells[end], cells[at]) = ('|', if *is_lost { 'x' } else { head });
            }
        }
        Shape::Deed => cells[start] = '*',
        Shape::Note => cells[start] = 'o',
        Shape::Transition => cells[start] = '.',
    }
    cells.into_iter().collect()
}
