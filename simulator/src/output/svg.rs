//! The ladder diagram as SVG.

use super::{Diagram, Rung, Shape};

/// The advance of the 12-pixel monospace font, rounded up.
const CHARACTER: f32 = 7.3;
const LINE: usize = 15;
/// A label is wrapped after this many characters, which a lane has room for.
const WRAP: usize = 34;
const LANE: usize = 280;
const MARGIN: usize = 90;

const STYLE: &str = "text{font:12px ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace;\
fill:#1c2330;text-anchor:middle}.time{fill:#667085;text-anchor:end}\
.title{font-size:14px;text-anchor:start}.name{font-weight:bold;fill:#fff}.node{fill:#28416b}\
.life{stroke:#b4bccb}.arrow{stroke:#28416b;stroke-width:1.3;fill:none}.lost{stroke:#c0362c}\
.back{fill:#fff}.deed{fill:#fdf1cf;stroke:#d9b44a}.note{fill:#e2f3e6;stroke:#6fb181}";

pub(super) fn draw(Diagram { about, columns, rungs }: &Diagram) -> String {
    let width = MARGIN + LANE * columns.len();
    let mut body = String::new();
    let mut y = 10;
    for line in wrap(about, width / 9) {
        y += 20;
        body += &text("title", 16, y, &line);
    }
    let top = y + 16;
    for (column, name) in columns.iter().enumerate() {
        let x = centre(column);
        body += &plate("node", x, top, name.len().max(8), 26);
        body += &text("name", x, top + 17, name);
    }
    y = top + 38;
    let mut previous = "";
    for rung in rungs {
        let height = draw_rung(rung, y, &mut body);
        if rung.time != previous {
            body += &text("time", MARGIN - 6, y + height - 2, &rung.time);
        }
        (y, previous) = (y + height + 10, &rung.time);
    }
    let lifeline = |x| format!("<path class=\"life\" d=\"M{x} {top}V{y}\"/>\n");
    let lifelines: String = (0..columns.len()).map(centre).map(lifeline).collect();
    let height = y + 12;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\">\n<title>{}</title>\n<style>{STYLE}</style>\n\
         <rect class=\"back\" width=\"{width}\" height=\"{height}\"/>\n{lifelines}{body}</svg>\n",
        escape(about),
    )
}

/// Draws below `top`, and gives the height that it took.
fn draw_rung(rung: &Rung, top: usize, body: &mut String) -> usize {
    let lines = wrap(&rung.text, WRAP);
    let (start, height) = (centre(rung.from), LINE * lines.len() + 5);
    let mut x = start;
    if let Shape::Arrow { to, is_lost } = &rung.shape {
        let y = top + height;
        for end in to.iter().copied().map(centre) {
            let back = if end > start { -8 } else { 8 };
            let (class, head) = match is_lost {
                true => ("arrow lost", format!("m{back} -5l{} 10m{back} 0l{} -10", -back, -back)),
                false => ("arrow", format!("m{back} -4l{} 4l{back} 4", -back)),
            };
            *body += &format!("<path class=\"{class}\" d=\"M{start} {y}H{end}{head}\"/>\n");
            // The label stands in the first gap, so that it crosses no lifeline.
            x = if end > start { start + LANE / 2 } else { start - LANE / 2 };
        }
    } else {
        let class = if matches!(rung.shape, Shape::Deed) { "deed" } else { "note" };
        let longest = lines.iter().map(|it| it.chars().count()).max().unwrap_or(0);
        *body += &plate(class, x, top, longest, height);
    }
    for (index, line) in lines.iter().enumerate() {
        *body += &text("", x, top + LINE * (index + 1) - 1, line);
    }
    height
}

fn centre(column: usize) -> usize {
    MARGIN + LANE * column + LANE / 2
}

fn plate(class: &str, centre: usize, y: usize, characters: usize, height: usize) -> String {
    let width = (characters as f32 * CHARACTER) as usize + 16;
    let x = centre - width / 2;
    format!(
        "<rect class=\"{class}\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"4\"/>\n"
    )
}

fn text(class: &str, x: usize, y: usize, text: &str) -> String {
    let class = if class.is_empty() { String::new() } else { format!(" class=\"{class}\"") };
    format!("<text{class} x=\"{x}\" y=\"{y}\">{}</text>\n", escape(text))
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in text.split_whitespace() {
        for piece in word.chars().collect::<Vec<_>>().chunks(width) {
            match lines.last_mut() {
                Some(line) if line.chars().count() + piece.len() < width => {
                    line.extend([' '].iter().chain(piece));
                }
                _ => lines.push(piece.iter().collect()),
            }
        }
    }
    lines
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
