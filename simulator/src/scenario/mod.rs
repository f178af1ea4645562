//! Scenario files: the network, who does what when, and what must come of it.

mod expectation;
mod field;
mod futile;
pub(crate) mod pattern;
pub(crate) mod table;
mod window;
pub(crate) mod words;

use std::fmt;
use std::time::Duration;

use crate::error::{Error, Fault, Span, Warning, printable};
use crate::fault::{Disturbance, Noise};
use crate::network::Network;
use crate::run::Run;
use crate::world::{Happening, World};
use expectation::Expectation;
use pattern::Pattern;
use table::{Table, Text};
use words::Words;

/// Each file of `scenarios/`, by its name.
static BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/scenarios.rs"));

/// How long a run goes on after the script's last line, unless it says `until`.
const AFTERMATH: Duration = Duration::from_secs(60);
const MAX_TEXT: usize = 1 << 20;

/// A network and a script, checked and ready to run.
pub struct Scenario {
    name: String,
    text: String,
    plan: Plan,
}

struct Plan {
    about: String,
    world: World,
    until: Duration,
    /// Where to point if something is left at the end.
    end: Span,
    expected: Vec<Expectation>,
    never: Vec<Expectation>,
}

impl Scenario {
    /// Reads the `text` of a scenario file. Diagnostics call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        match Plan::parse(text) {
            Ok(plan) => Ok(Self { name: name.to_owned(), text: text.to_owned(), plan }),
            Err(faults) => Err(Error::new(name, text, faults)),
        }
    }

    /// The name and the text of each scenario that ships with the simulator, for
    /// [`parse`](Self::parse).
    pub fn built_in() -> impl Iterator<Item = (&'static str, &'static str)> {
        BUILT_IN.iter().copied()
    }

    /// Its `about` line, which is empty if it has none.
    pub fn about(&self) -> &str {
        &self.plan.about
    }

    /// The lines of its `never` that cannot fail, such as those with a misspelt word. It gives the
    /// first 20.
    pub fn warnings(&self) -> Vec<Warning> {
        let Plan { never, world, until, .. } = &self.plan;
        let faults = futile::find(never, &world.network, *until).into_iter();
        faults.map(|fault| Warning::new(&self.name, &self.text, fault)).collect()
    }

    /// Runs it to its end. The same scenario always gives the same run.
    pub fn run(self) -> Run {
        let Plan { about, world, until, end, expected, never } = self.plan;
        let (mut run, troubles) = world.run(until);
        let mut faults = expectation::check(&run, &expected, &never);
        faults.extend(troubles.into_iter().map(|trouble| Fault::new(&end, trouble)));
        run.about = about;
        run.error = (!faults.is_empty()).then(|| Error::new(&self.name, &self.text, faults));
        run
    }
}

impl fmt::Debug for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scenario").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Plan {
    /// Reports the first fault in the network, or else those of all the lines.
    fn parse(text: &str) -> Result<Self, Vec<Fault>> {
        let mut faults = Vec::new();
        match Self::read(text, &mut faults) {
            Ok(plan) if faults.is_empty() => return Ok(plan),
            Ok(_) => {}
            Err(fault) => faults.push(fault),
        }
        Err(faults)
    }

    fn read(text: &str, faults: &mut Vec<Fault>) -> Result<Self, Fault> {
        if text.len() > MAX_TEXT {
            return Err(Fault::new(
                &(0..0),
                format!("a scenario may have at most {MAX_TEXT} bytes"),
            ));
        }
        let mut top = Table::parse(text, true)?;
        let about = top.take::<Text>("about")?.map_or(String::new(), |it| printable(&it.text));
        let [nodes, links] = network_tables(&mut top)?;
        let mut lines = |key| top.take::<Vec<Text>>(key).map(Option::unwrap_or_default);
        let (script, expected, never) = (lines("script")?, lines("expect")?, lines("never")?);
        let until = top.take::<(Duration, Span)>("until")?;
        let noise = top.take("noise")?.map(Noise::read).transpose()?;
        let saved_restarts = top.take("saved-restarts")?.unwrap_or_default();
        let is_exact = top.take("exact")?.unwrap_or(false);
        top.finish()?;

        let mut world = World::new(Network::read(nodes, links)?, noise);
        world.saved_restarts = saved_restarts;
        let mut last = (Duration::ZERO, 0..0);
        for line in &script {
            match step(line, last.0, &mut world) {
                Ok(at) => last = (at, line.span.clone()),
                Err(fault) => faults.push(fault),
            }
        }
        let (until, end) = until.unwrap_or((last.0 + AFTERMATH, last.1));
        if until < last.0 {
            faults.push(Fault::new(&end, "the run would end before the script does"));
        }
        // An exact `never` would forbid less.
        let patterns = [if is_exact { Pattern::exact } else { Pattern::loose }, Pattern::loose];
        let [expected, never] =
            [(expected, patterns[0]), (never, patterns[1])].map(|(lines, pattern)| {
                let names = &world.network.names;
                let parsed = lines.iter().map(|line| Expectation::parse(line, names, pattern));
                parsed.filter_map(|it| it.map_err(|fault| faults.push(fault)).ok()).collect()
            });
        Ok(Self { about, world, until, end, expected, never })
    }
}

/// The `node` and `link` tables, laid over those of the `base`.
fn network_tables(top: &mut Table) -> Result<[Table; 2], Fault> {
    let mut tables = match top.take::<Text>("base")? {
        Some(base) => {
            network_tables(&mut Table::parse(base.choose("scenario", BUILT_IN)?, false)?)?
        }
        None => Default::default(),
    };
    for (table, key) in tables.iter_mut().zip(["node", "link"]) {
        top.take(key)?.into_iter().for_each(|own| table.merge(own));
    }
    Ok(tables)
}

/// Schedules `TIME NODE deed…` or `TIME fault FROM TO…`, and gives its time.
fn step(line: &Text, previous: Duration, world: &mut World) -> Result<Duration, Fault> {
    let mut words = Words::new(line);
    let at = words.duration()?;
    if at < previous {
        return Err(Fault::new(&line.span, "this line is earlier than the one before it"));
    }
    let subject = words.next("node or fault")?;
    let network = &mut world.network;
    let happening = match network.names.iter().position(|name| *name == subject.text) {
        Some(node) if words.skip("audit") => Happening::Audit(node),
        Some(node) if words.skip_both(["restart", "saved"]) => Happening::RestartSaved(node),
        Some(node) => {
            let text = line.text.split_whitespace().skip(2).collect::<Vec<_>>().join(" ");
            Happening::Deed { node, ticket: network.nodes[node].plan(&mut words)?, text }
        }
        None => Happening::Disturbance(Disturbance::parse(&subject, &mut words, network)?),
    };
    words.finish()?;
    world.schedule(at, happening);
    Ok(at)
}
