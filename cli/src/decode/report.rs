//! Each record in the chosen view, and an account of the faults.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ringback_simulator::Diagram;
use ringback_trace::{Follower, Ladder, Page, Record};

use super::output::Output;
use super::{Step, Stop, json, tree};
use crate::files;

/// How many messages and nodes a page of the text ladder has at most.
const PAGE: (usize, usize) = (1000, 12);

/// The same for the SVG file, which has one page.
const DRAWING: (usize, usize) = (10_000, 64);

/// How to show the messages.
#[derive(clap::Args)]
pub(super) struct ViewOptions {
    /// Print one JSON object a line, instead of a tree.
    #[arg(long, group = "view")]
    pub(super) json: bool,
    /// Print one line for each message.
    #[arg(long, group = "view", conflicts_with = "type_name")]
    summary: bool,
    /// Print a ladder diagram.
    #[arg(long, group = "view", conflicts_with = "type_name")]
    ladder: bool,
    /// Write a ladder diagram to this file. Nothing is printed unless another view is given.
    #[arg(long, value_name = "FILE", conflicts_with = "type_name")]
    svg: Option<PathBuf>,
    /// Show only the calls, dialogues and call completion requests of this number.
    #[arg(long, value_name = "DIGITS", value_parser = parse_number, conflicts_with = "type_name")]
    number: Option<String>,
}

fn parse_number(text: &str) -> Result<String, &'static str> {
    let is_number = text.contains(|digit: char| digit.is_ascii_digit())
        && text.chars().all(|digit| digit.is_ascii_digit() || "*#+-() ".contains(digit));
    is_number.then(|| text.to_owned()).ok_or("a number has digits, and no letters")
}

pub(super) struct Report<'o, 's> {
    pub(super) options: &'o ViewOptions,
    pub(super) output: &'o RefCell<Output>,
    follower: Option<Follower<'s>>,
    ladder: Ladder,
    drawing: Ladder,
    messages: u64,
    faults: u64,
    first_fault: Option<String>,
}

impl<'o, 's> Report<'o, 's> {
    pub(super) fn new(options: &'o ViewOptions, output: &'o RefCell<Output>) -> Self {
        Self {
            options,
            output,
            follower: options.number.as_deref().map(Follower::new),
            ladder: Ladder::new(PAGE.0, PAGE.1),
            drawing: Ladder::new(DRAWING.0, DRAWING.1),
            messages: 0,
            faults: 0,
            first_fault: None,
        }
    }

    pub(super) fn add(&mut self, record: Record<'s>) -> Step {
        match &mut self.follower {
            Some(follower) => follower.add(record).iter().try_for_each(|record| self.show(record)),
            None => self.show(&record),
        }
    }

    fn show(&mut self, record: &Record) -> Step {
        if self.options.svg.is_some() && self.drawing.add(record).is_some() {
            self.drawing.finish();
            let (messages, nodes) = DRAWING;
            return Err(Stop::Input(format!(
                "a drawing has a limit of {messages} messages and {nodes} nodes: choose some with --number"
            )));
        }
        self.print(record).map_err(Stop::Output)?;
        self.count(record.place(), record.fault())
    }

    fn print(&mut self, record: &Record) -> io::Result<()> {
        let (ViewOptions { json, summary, ladder, svg, .. }, place) =
            (self.options, record.place());
        let output = &mut self.output.borrow_mut().pending;
        if *ladder {
            return self
                .ladder
                .add(record)
                .map_or(Ok(()), |page| writeln!(output, "{}", diagram(page, "").text()));
        } else if *json {
            json::write(output, record)?;
        } else if *summary {
            place.frame.or(place.line).map_or(Ok(()), |number| write!(output, "{number:>6}  "))?;
            place.time.map_or(Ok(()), |time| {
                write!(output, "{}.{:06}  ", time.as_secs(), time.subsec_micros())
            })?;
            write!(output, "{}", record.summary())?;
        } else if svg.is_none() {
            self.separate(output);
            tree::write(output, record)?;
        } else {
            return Ok(());
        }
        writeln!(output)
    }

    /// Trees have an empty line between them.
    pub(super) fn separate(&self, output: &mut Vec<u8>) {
        output.extend((!self.options.json && self.messages > 0).then_some(b'\n'));
    }

    /// Ends a record.
    pub(super) fn count(&mut self, place: &dyn Display, fault: Option<&str>) -> Step {
        self.messages += 1;
        if let Some(fault) = fault {
            self.faults += 1;
            self.first_fault.get_or_insert_with(|| format!("{place}{fault}"));
        }
        self.output.borrow_mut().check().map_err(Stop::Output)
    }

    /// Prints and writes what has waited for the end of the input called `name`.
    pub(super) fn finish(&mut self, name: &str) -> Step {
        let mut output = self.output.borrow_mut();
        output.pending.extend(
            self.ladder.finish().map(|page| diagram(page, "").text()).unwrap_or_default().bytes(),
        );
        output.send();
        output.check().map_err(Stop::Output)?;
        let Some(path) = &self.options.svg else { return Ok(()) };
        let page = self
            .drawing
            .finish()
            .ok_or(Stop::Input(format!("{path:?} is not written: there is no message to draw")))?;
        let file = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
        let about = self
            .options
            .number
            .as_ref()
            .map_or(file.to_string(), |number| format!("{number} in {file}"));
        files::write(path, diagram(page, &about).svg().as_bytes())
            .map_err(|error| Stop::Input(error.to_string()))
    }

    pub(super) fn notes(&self) -> Option<String> {
        self.options
            .number
            .as_ref()
            .filter(|_| self.messages == 0)
            .map(|number| format!("no message has the number {number}"))
    }

    /// The faults in one line, if there were any.
    pub(super) fn faults(&self) -> Option<String> {
        let (fault, Self { messages, faults, .. }) = (self.first_fault.as_ref()?, self);
        Some(match (messages, faults) {
            (1, _) => fault.clone(),
            (_, 1) => format!("1 of {messages} messages is faulty: {fault}"),
            _ => format!("{faults} of {messages} messages are faulty, first {fault}"),
        })
    }
}

fn diagram(page: Page, about: &str) -> Diagram {
    let mut diagram = Diagram::new(about, &page.columns);
    page.rungs
        .into_iter()
        .for_each(|rung| diagram.arrow(rung.time, rung.from, rung.to, &rung.text));
    diagram
}
