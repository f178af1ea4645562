//! Every scenario meets its expectations and leaves nothing behind, and together they take every
//! row of every table.
//!
//! A file of `tests/cases` holds many scenarios, with `# ---` between them.

use std::collections::BTreeSet;
use std::fs;

use ringback_protocols::dss1::{network_a, network_b, private_network, transport, user};
use ringback_protocols::interworking::{completion, q699, qsig_gateway, routing};
use ringback_protocols::qsig;
use ringback_protocols::{iup, ss7};
use ringback_runtime::machine::{Interworking, Machine, Symbol};
use ringback_simulator::Scenario;

/// A table's name, and each of its rows in words.
type Table = (&'static str, Vec<String>);

fn tables() -> Vec<Table> {
    vec![
        machine::<user::UserA>(),
        machine::<user::Interrogation>(),
        machine::<user::User>(),
        machine::<transport::StrayComponent>(),
        machine::<transport::Connection>(),
        machine::<network_a::Retention>(),
        machine::<network_a::NetworkA>(),
        machine::<network_a::Interrogated>(),
        machine::<network_b::CallToB>(),
        machine::<network_b::ChannelRelease>(),
        machine::<network_b::NetworkB>(),
        machine::<private_network::CallAtT>(),
        machine::<private_network::Requesting>(),
        machine::<private_network::Serving>(),
        machine::<ss7::procedures::IsupCall>(),
        machine::<ss7::procedures::OriginatingExchange>(),
        machine::<ss7::procedures::CallerInRequest>(),
        machine::<ss7::procedures::DestinationExchange>(),
        machine::<ss7::transport::StrayTransaction>(),
        machine::<ss7::transport::Reassembly>(),
        machine::<iup::bearer::Bearer>(),
        machine::<iup::bearer::Admission>(),
        machine::<iup::enveloped_dpnss::EnvelopedDpnss>(),
        machine::<iup::enveloped_dpnss::OperatorCall>(),
        machine::<iup::enveloped_isup::EnvelopedIsup>(),
        machine::<iup::enveloped_isup::IntermediateNode>(),
        machine::<iup::segmentation::Segmentation>(),
        machine::<iup::segmentation::EismReassembly>(),
        machine::<iup::ring_back::RingBackOutgoing>(),
        machine::<iup::ring_back::RingBackIncoming>(),
        machine::<iup::ring_back::RingBackQueue>(),
        machine::<iup::voice_messaging::PlatformCall>(),
        machine::<iup::voice_messaging::LineControlCall>(),
        machine::<qsig::originating::OriginatingPinx>(),
        machine::<qsig::originating::Cancellation>(),
        machine::<qsig::originating::Negotiation>(),
        machine::<qsig::terminating::TerminatingPinx>(),
        machine::<qsig::terminating::Unmatched>(),
        machine::<qsig::terminating::CallAtQ>(),
        machine::<qsig::transport::UnknownOperation>(),
        machine::<qsig::transport::SignallingConnection>(),
        machine::<qsig::transport::TransitPinx>(),
        machine::<routing::Routing>(),
        machine::<completion::CallCompletion>(),
        interworking(&qsig_gateway::INCOMING_GATEWAY),
        interworking(&qsig_gateway::OUTGOING_GATEWAY),
        interworking(&q699::ORIGINATING_COINCIDENT),
        interworking(&q699::ORIGINATING_T),
        interworking(&q699::DESTINATION_T),
    ]
}

fn machine<M: Machine>() -> Table {
    let row = |(at, row): (usize, &ringback_runtime::machine::Row<M>)| {
        let states =
            M::State::ALL.iter().filter(|it| M::TABLE.states[it.index()].rows.contains(&at));
        format!("in {:?} on {:?} {:?}", states.collect::<Vec<_>>(), row.triggers, row.conditions)
    };
    (M::TABLE.name, M::TABLE.rows.iter().enumerate().map(row).collect())
}

fn interworking<Word, Detail>(table: &Interworking<Word, Detail>) -> Table {
    (table.name, table.rows.iter().map(|row| row.signals.join(" to ")).collect())
}

/// The name and the text of each. A case keeps the line numbers of its file.
pub(crate) fn scenarios() -> Vec<(String, String)> {
    let mut all: Vec<_> =
        Scenario::built_in().map(|(name, text)| (name.to_owned(), text.to_owned())).collect();
    let mut files: Vec<_> =
        fs::read_dir("tests/cases").unwrap().map(|it| it.unwrap().path()).collect();
    files.sort();
    for path in files {
        let mut lines_before = 0;
        for case in fs::read_to_string(&path).unwrap().split("# ---") {
            all.push((path.display().to_string(), "\n".repeat(lines_before) + case));
            lines_before += case.matches('\n').count();
        }
    }
    all
}

#[test]
fn the_scenarios_end_as_they_expect_and_take_every_row() {
    let (mut taken, mut failures) = (BTreeSet::new(), Vec::new());
    for (name, text) in scenarios() {
        assert!(
            text.contains("\nexpect = [") && !text.contains("\nexpect = []"),
            "{name} expects nothing:{text}"
        );
        let scenario = Scenario::parse(&name, &text).unwrap();
        failures.extend(scenario.warnings().iter().map(ToString::to_string));
        let run = scenario.run();
        match run.outcome() {
            Ok(()) => taken.extend(run.transitions().filter_map(|it| Some((it.table, it.row?)))),
            Err(error) => failures.push(format!("{}\n{error}\n", run.ladder())),
        }
    }
    for (table, rows) in tables() {
        let untaken = rows.iter().enumerate().filter(|(at, _)| !taken.contains(&(table, *at)));
        failures.extend(
            untaken.map(|(_, row)| format!("no scenario takes this row of {table}: {row}")),
        );
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_table_of_the_specs_is_listed_here() {
    let lines = ringback_specs::FILES.iter().flat_map(|file| file.text.lines());
    let heads =
        lines.filter_map(|it| it.strip_prefix("machine ").or(it.strip_prefix("interworking ")));
    let mut declared: Vec<_> = heads.filter_map(|it| it.split([' ', ':']).next()).collect();
    declared.sort_unstable();
    let listed: BTreeSet<_> = tables().into_iter().map(|it| it.0).collect();
    assert_eq!(
        declared,
        Vec::from_iter(listed),
        "each table needs a name of its own, and a line in `tables`"
    );
}
