//! Boxes and labelled arrows, laid out from top to bottom.
//!
//! The layout puts boxes and labels in rows, and gives each arrow a place in every row that it
//! passes. An arrow runs straight through a row and bends only between two, so it crosses no text.

use std::collections::HashMap;

use askama::Template;
use dagre::graph::GraphOptions;
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

use super::content::Link;

/// In pixels. The font has a fixed pitch, so widths can be worked out.
const NAME_SIZE: f64 = 13.0;
const LABEL_SIZE: f64 = 11.0;
const PITCH: f64 = 0.62;
const LINE_HEIGHT: f64 = 14.0;
const MARGIN: f64 = 4.0;
const ROW_GAP: f64 = 38.0;
const ARROWHEAD: f64 = 7.0;

#[derive(Default, Template)]
#[template(path = "graph.svg", escape = "html")]
pub(super) struct Graph {
    width: f64,
    height: f64,
    pub(super) nodes: Vec<Node>,
    pub(super) arrows: Vec<Arrow>,
}

pub(super) struct Node {
    link: Link,
    /// Its look, in `site.css`.
    class: &'static str,
    label: Label,
}

pub(super) struct Arrow {
    /// Places among the nodes.
    ends: [usize; 2],
    tooltip: String,
    label: Label,
    /// Where it passes each row, with both ends.
    points: Vec<(f64, f64)>,
    line: String,
    head: String,
}

/// Lines of text in a rectangle around `x` and `y`.
struct Label {
    lines: Vec<String>,
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

impl Node {
    /// A box with the name of `link`, and `lines` under that.
    pub(super) fn new(link: Link, class: &'static str, mut lines: Vec<String>) -> Self {
        let width = width(&lines, LABEL_SIZE).max(width(&[&link.text], NAME_SIZE)) + 20.0;
        lines.insert(0, link.text.clone());
        Self { link, class, label: Label::new(lines, width, 14.0) }
    }
}

impl Arrow {
    pub(super) fn new(ends: [usize; 2], lines: Vec<String>, tooltip: String) -> Self {
        let width = width(&lines, LABEL_SIZE) + 4.0;
        let (points, line, head) = <_>::default();
        Self { ends, tooltip, label: Label::new(lines, width, 2.0), points, line, head }
    }
}

impl Graph {
    pub(super) fn laid_out(mut self) -> Option<Self> {
        self.place()?;
        self.spread_ends();
        self.route();
        let corners = self.labels().map(|it| (it.left() + it.width, it.top() + it.height));
        let points = self.arrows.iter().flat_map(|it| it.points.iter().copied());
        (self.width, self.height) = (corners.chain(points)).fold((0.0, 0.0), |far, (x, y)| {
            (f64::max(far.0, x + MARGIN), f64::max(far.1, y + MARGIN))
        });
        Some(self)
    }

    fn place(&mut self) -> Option<()> {
        // The layout turns some arrows round, and may then have two between the same boxes.
        let options = GraphOptions { directed: true, multigraph: true, compound: true };
        let mut graph = dagre::graph::Graph::with_options(options);
        for (at, Node { label: Label { width, height, .. }, .. }) in self.nodes.iter().enumerate() {
            let node = NodeLabel { width: *width, height: *height, ..NodeLabel::default() };
            graph.set_node(at.to_string(), Some(node));
        }
        for Arrow { ends: [from, to], label, .. } in &self.arrows {
            let (width, height, labelpos) = (label.width, label.height, LabelPos::Center);
            let edge = EdgeLabel { width, height, labelpos, ..EdgeLabel::default() };
            graph.set_edge(from.to_string(), to.to_string(), Some(edge), None);
        }
        let options = LayoutOptions {
            nodesep: 16.0,
            edgesep: 12.0,
            ranksep: 2.0 * ROW_GAP,
            marginx: MARGIN,
            marginy: MARGIN,
            ..LayoutOptions::default()
        };
        dagre::layout(&mut graph, Some(options));

        for (at, Node { label, .. }) in self.nodes.iter_mut().enumerate() {
            let node = graph.node(&at.to_string())?;
            (label.x, label.y) = (node.x?.round(), node.y?.round());
        }
        for Arrow { ends, label, points, .. } in &mut self.arrows {
            let edge = graph.edge(&ends[0].to_string(), &ends[1].to_string(), None)?;
            let [_, between @ .., _] = edge.points.as_slice() else { return None };
            let [from, to] = ends.map(|it| (self.nodes[it].label.x, self.nodes[it].label.y));
            let between = between.iter().map(|it| (it.x.round(), it.y.round()));
            *points = [from].into_iter().chain(between).chain([to]).collect();
            (label.x, label.y) = (edge.x?.round(), edge.y?.round());
        }
        Some(())
    }

    /// Gives each arrow its own place on the top or bottom of a box, in the order they arrive.
    fn spread_ends(&mut self) {
        let mut sides = HashMap::<_, Vec<_>>::new();
        for (at, Arrow { ends, points, .. }) in self.arrows.iter().enumerate() {
            let last = points.len() - 1;
            for (node, end, next) in [(ends[0], 0, 1), (ends[1], last, last - 1)] {
                let is_below = points[next].1 > points[end].1;
                sides.entry((node, is_below)).or_default().push((points[next].0, at, end));
            }
        }
        for ((node, _), mut ends) in sides {
            ends.sort_by(|a, b| a.0.total_cmp(&b.0));
            let label = &self.nodes[node].label;
            let step = label.width / (ends.len() + 1) as f64;
            for (order, (_, arrow, end)) in ends.into_iter().enumerate() {
                self.arrows[arrow].points[end].0 =
                    (label.left() + step * (order + 1) as f64).round();
            }
        }
    }

    fn route(&mut self) {
        let boxes = self.nodes.iter().map(|it| (&it.label, ARROWHEAD));
        let rows = boxes.chain(self.arrows.iter().map(|it| (&it.label, 2.0)));
        let rows: Vec<_> = rows.map(|(it, room)| (it.y, it.height / 2.0 + room)).collect();
        // How far above and below its middle a row keeps arrows straight.
        let reach = |y: f64| rows.iter().filter(|it| it.0 == y).map(|it| it.1).fold(0.0, f64::max);
        for Arrow { ends, points, line, head, .. } in &mut self.arrows {
            let [from, to] = ends.map(|it| &self.nodes[it].label);
            let sense = (to.y - from.y).signum();
            let tip = to.y - sense * to.height / 2.0;
            let base = tip - sense * ARROWHEAD;
            *line = format!("M{},{}", points[0].0, from.y + sense * from.height / 2.0);
            for [(x, y), (next_x, next_y)] in points.array_windows().copied() {
                let (leave, enter) = (y + sense * reach(y), next_y - sense * reach(next_y));
                let middle = leave.midpoint(enter);
                *line += &format!("V{leave}C{x},{middle} {next_x},{middle} {next_x},{enter}");
            }
            *line += &format!("V{base}");
            *head = format!("M{},{tip}l-3.5,{}h7z", points[points.len() - 1].0, base - tip);
        }
    }

    fn labels(&self) -> impl Iterator<Item = &Label> {
        self.nodes.iter().map(|it| &it.label).chain(self.arrows.iter().map(|it| &it.label))
    }

    /// Narrower than this its labels cannot be read, so it scrolls instead.
    fn least_width(&self) -> f64 {
        (self.width * 0.75).round()
    }
}

impl Label {
    fn new(lines: Vec<String>, width: f64, padding: f64) -> Self {
        Self { height: lines.len() as f64 * LINE_HEIGHT + padding, lines, width, x: 0.0, y: 0.0 }
    }

    fn left(&self) -> f64 {
        self.x - self.width / 2.0
    }

    fn top(&self) -> f64 {
        self.y - self.height / 2.0
    }

    /// Each line, after the height of its middle.
    fn placed(&self) -> impl Iterator<Item = (f64, &String)> {
        let first = self.y - (self.lines.len() as f64 - 1.0) * LINE_HEIGHT / 2.0;
        self.lines.iter().enumerate().map(move |(at, line)| (first + at as f64 * LINE_HEIGHT, line))
    }
}

fn width(lines: &[impl AsRef<str>], size: f64) -> f64 {
    let longest = lines.iter().map(|it| it.as_ref().chars().count()).max().unwrap_or(0);
    (longest as f64 * size * PITCH).ceil()
}
