//! A whole CCBS between a real terminal and a real exchange, replayed against each of our sides.
//!
//! Each side chooses its own invoke identifiers, so answers are renumbered, and messages are
//! compared with those identifiers cleared.

use std::fs::File;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{env, iter};

use pcap_file::pcap::PcapReader;
use ringback_protocols::dss1::dss1_components::{Component, Operation};
use ringback_protocols::dss1::facility_information_element_components::InvokeId;
use ringback_protocols::dss1::q921::Frame;
use ringback_protocols::dss1::q931::{
    CauseValue, Element, Facility, Message, MessageType, TransferCapability, TypeOfNumber,
};
use ringback_runtime::layout::{CarriedList, List};
use ringback_runtime::{Decode, Encode};
use ringback_services::{
    Access, BasicService, CallId, Exchange, Number, Options, Progress, Service, Tei, Terminal,
    TerminalNotice, Timers, Verdict,
};

/// The capture lacks it: DISCONNECT with cause 17, and CallInfoRetain with linkage 1.
const DISCONNECT: &str = "08018145080282911c1191a10e0201010606040082670101020101";
const COOKED_HEADER: usize = 16;

struct Captured {
    at: Duration,
    is_from_network: bool,
    tei: Tei,
    message: Vec<u8>,
}

fn capture() -> Vec<Captured> {
    let corpus = PathBuf::from(env::var_os("RINGBACK_CORPUS").expect("set RINGBACK_CORPUS"));
    let file = File::open(corpus.join("captures/field/dss1-ccbs-complete-2000.pcap")).unwrap();
    let mut reader = PcapReader::new(file).unwrap();
    let mut frames = Vec::new();
    while let Some(packet) = reader.next_packet() {
        let packet = packet.unwrap();
        let frame = Frame::decode(&packet.data[COOKED_HEADER..]).unwrap();
        let (tei, message) = (Tei(frame.tei), frame.information.to_vec());
        frames.push(Captured {
            at: packet.timestamp,
            is_from_network: frame.command_response,
            tei,
            message,
        });
    }
    frames
}

fn component(message: &[u8]) -> Option<Component<'_>> {
    let facility = Message::decode(message).unwrap().elements.find(Element::as_facility)?;
    Some(facility.as_remote_operations()?.iter().next()?.unwrap())
}

/// The message with `id` in its result, or also in its invoke.
fn renumbered(octets: &[u8], id: InvokeId, invokes_too: bool) -> Vec<u8> {
    let Some(mut component) = component(octets) else { return octets.to_vec() };
    match &mut component {
        Component::ReturnResult(it) => it.invoke_id = id,
        Component::Invoke(it) if invokes_too => it.invoke_id = id,
        _ => {}
    }
    let (message, components) = (Message::decode(octets).unwrap(), [component]);
    let facility = Element::Facility(Facility::RemoteOperations(CarriedList::new(&components)));
    let elements: Vec<_> = message
        .elements
        .iter()
        .map(|it| if it.as_facility().is_some() { facility } else { it })
        .collect();
    let message = Message { elements: List::new(&elements), ..message };
    let mut octets = vec![0; message.encoded_len()];
    message.encode(&mut octets).unwrap();
    octets
}

fn last_invoke(sent: &[Vec<u8>]) -> InvokeId {
    let id = |it| {
        if let Some(Component::Invoke(it)) = component(it) { Some(it.invoke_id) } else { None }
    };
    sent.iter().map(Vec::as_slice).rev().find_map(id).unwrap_or(InvokeId(0))
}

fn assert_same(ours: &[Vec<u8>], frames: &[Captured], is_from_network: bool, count: usize) {
    let theirs = frames
        .iter()
        .filter(|it| it.is_from_network == is_from_network && component(&it.message).is_some());
    let cleared = |message: &Vec<u8>| hex::encode(renumbered(message, InvokeId(0), true));
    let theirs: Vec<_> = theirs.map(|it| cleared(&it.message)).collect();
    assert_eq!(ours.iter().map(cleared).collect::<Vec<_>>(), theirs);
    assert_eq!(theirs.len(), count);
}

#[test]
#[ignore = "needs RINGBACK_CORPUS"]
fn our_user_a_sends_what_the_terminal_sent() {
    let (frames, start) = (capture(), Instant::now());
    let mut terminal =
        Terminal::new([BasicService::circuit(TransferCapability::Speech)], Timers::default());
    let disconnect = Captured { message: hex::decode(DISCONNECT).unwrap(), ..capture().remove(1) };
    // The recall's SETUP is the real one, less its Facility element.
    let bare_setup = hex::decode("0801010504038090a36c07018039363031307d0291817e0104").unwrap();
    let mut sent = Vec::new();
    for frame in
        [&frames[1], &disconnect].into_iter().chain(&frames[2..]).filter(|it| it.is_from_network)
    {
        let now = start + (frame.at - frames[0].at);
        terminal
            .handle_message(now, frame.tei, &renumbered(&frame.message, last_invoke(&sent), false))
            .unwrap();
        while let Some(notice) = terminal.poll_notice() {
            match notice {
                TerminalNotice::Offered { linkage, service } => {
                    assert_eq!(service, Service::Ccbs);
                    terminal.request(now, service, linkage).unwrap();
                }
                TerminalNotice::Recalled { reference, .. } => {
                    let recall = terminal.accept_recall(now, reference).unwrap();
                    sent.push(recall.additions.apply(&bare_setup).unwrap());
                }
                _ => {}
            }
        }
        sent.extend(iter::from_fn(|| terminal.poll_transmit()));
    }
    assert_same(&sent, &frames, false, 3);
    assert!(terminal.usage().is_empty());
}

#[test]
#[ignore = "needs RINGBACK_CORPUS"]
fn our_network_a_sends_what_the_exchange_sent() {
    let (frames, start) = (capture(), Instant::now());
    let national = |digits: &str| {
        let mut number: Number = digits.parse().unwrap();
        number.kind = TypeOfNumber::National;
        Some(number)
    };
    let mut exchange = Exchange::new(Options::default()).unwrap();
    let mut one_channel = Access::default();
    one_channel.channels = 1;
    let (a, b) = (
        exchange.add_access(Access::default()).unwrap(),
        exchange.add_access(one_channel).unwrap(),
    );
    exchange.add_route("1632960202", b).unwrap();
    let (of_b, first, recall) = (CallId(0), CallId(1), CallId(2));
    let _ = exchange.call_arrived(start, of_b, b, &frames[0].message).unwrap();

    let mut sent = Vec::new();
    for frame in &frames {
        let now = start + (frame.at - frames[0].at);
        exchange.handle_timeout(now);
        sent.extend(iter::from_fn(|| exchange.poll_transmit()).map(|it| it.octets));
        let is_recall = matches!(component(&frame.message), Some(Component::Invoke(it)) if matches!(it.operation, Operation::CcbsCall(_)));
        match (frame.is_from_network, Message::decode(&frame.message).unwrap().message_type) {
            (false, MessageType::Setup) if is_recall => {
                let _ = exchange.call_arrived(now, recall, a, &frame.message).unwrap();
                assert_eq!(
                    exchange.call_info(recall).unwrap().called.number,
                    national("1632960202")
                );
                assert!(matches!(exchange.call_routed(now, recall, b), Ok(Verdict::Proceed(_))));
                exchange.call_progressed(now, recall, Progress::Answered).unwrap();
            }
            (false, MessageType::Setup) => {
                let _ = exchange.call_arrived(now, first, a, &frame.message).unwrap();
                let info = exchange.call_info_mut(first).unwrap();
                (info.calling.number, info.called.number) =
                    (national("163296010"), national("1632960202"));
                let Ok(Verdict::Refuse { cause: CauseValue::UserBusy, additions }) =
                    exchange.call_routed(now, first, b)
                else {
                    panic!("user B is busy");
                };
                assert_eq!(
                    hex::encode(
                        additions.apply(&hex::decode("0801814508028291").unwrap()).unwrap()
                    ),
                    DISCONNECT
                );
            }
            (false, MessageType::Facility) => {
                let message = renumbered(&frame.message, last_invoke(&sent), false);
                exchange.handle_message(now, a.terminal(frame.tei), &message).unwrap();
            }
            // The capture does not show when user B hung up.
            (false, MessageType::Release) => exchange.call_ended(now, of_b).unwrap(),
            _ => {}
        }
    }
    assert_same(&sent, &frames, true, 5);
    assert!(exchange.usage().is_empty());
}
