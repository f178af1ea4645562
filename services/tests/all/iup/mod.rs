//! Two IUP nodes back to back, with the octets between them in the test's hands.

mod flood;
mod operation;

use std::iter;
use std::time::{Duration, Instant};

use ringback_protocols::dss1::q931::Cause;
use ringback_protocols::iup::messages::{
    Aci, CallPath, CalledAddress, Frame, Information, InformationKind, InitialAddress,
    LineIdentity, LineInformation, Message, Reason,
};
use ringback_protocols::ss7::isup::{
    self, CalledPartyNumber, Iam, InformationRequestIndicators, NatureOfAddress, NumberingPlan,
    Parameter, TransmissionMedium,
};
use ringback_runtime::layout::Digits;
use ringback_runtime::{Decode, Encode};
use ringback_services::iup::{
    Call, Caller, Command, Destination, Host, LineState, LinkSize, Mappings, Node, Notice, Options,
    Route, RouteId, Setup, Turn,
};
use ringback_services::{Capacity, Error, Number};

/// Speech to 0123, with no optional parameter.
const IAM: &str = "01 00 0000 0a 00 02 00 04 03101032";

struct Switch {
    /// Where every number leads; without it, to a line here.
    route: Option<RouteId>,
    /// How every line stands.
    lines: LineState,
    /// What its IFAMs say.
    indicators: InitialAddress<'static>,
}

impl Host for Switch {
    fn destination(&self, digits: &str) -> Destination {
        self.route.map_or_else(|| Destination::Line(number(&digits[1..])), Destination::Route)
    }

    fn line_state(&self, _: Number) -> LineState {
        self.lines
    }

    fn terminates_enveloped_isup(&self, _: &str) -> Option<bool> {
        Some(true)
    }

    fn mappings(&self) -> Option<&dyn Mappings> {
        Some(self)
    }
}

impl Mappings for Switch {
    fn initial_address<'a>(&self, iam: &Iam<'a>) -> InitialAddress<'a> {
        let digits = iam.called_party_number.digits;
        InitialAddress {
            called_address: CalledAddress { digits, ..Default::default() },
            ..self.indicators
        }
    }

    fn is_isup_essential(&self, _: &Iam) -> bool {
        false
    }

    fn call_path(&self, medium: TransmissionMedium) -> CallPath {
        match medium {
            TransmissionMedium::Audio3_1Khz => CallPath::Audio3_1Khz,
            _ => CallPath::AnyRoute,
        }
    }

    fn called_party_number<'a>(&self, digits: Digits<'a>) -> CalledPartyNumber<'a> {
        CalledPartyNumber {
            nature_of_address: NatureOfAddress::National,
            internal_number_barred: false,
            numbering_plan: NumberingPlan::E164,
            digits,
        }
    }

    fn cause(&self, _: Reason) -> Cause<'static> {
        Cause::decode(&[0x80, 0xA9]).unwrap()
    }

    fn information<'a>(&self, _: Parameter<'a>) -> Option<Information<'a>> {
        None
    }

    fn information_request(&self, _: InformationKind) -> Option<InformationRequestIndicators> {
        None
    }
}

struct End {
    node: Node,
    route: RouteId,
    switch: Switch,
    now: Instant,
}

impl End {
    fn turn(&mut self) -> Turn<'_> {
        self.node.at(self.now, &self.switch)
    }

    fn sent(&mut self) -> Vec<Vec<u8>> {
        iter::from_fn(|| self.node.poll_transmit()).map(|it| it.octets).collect()
    }

    fn take(&mut self, frames: &[Vec<u8>]) -> Vec<Notice> {
        let route = self.route;
        frames.iter().for_each(|it| self.turn().handle_message(route, it).unwrap());
        iter::from_fn(|| self.node.poll_notice()).collect()
    }

    fn wait(&mut self, time: Duration) {
        self.now += time;
        self.turn().handle_timeout();
    }
}

fn number(digits: &str) -> Number {
    digits.parse().unwrap()
}

fn octets(hex: &str) -> Vec<u8> {
    hex::decode(hex.replace(' ', "")).unwrap()
}

/// The calling end, whose first circuit is 33, and the called one.
fn ends(link_size: LinkSize, options: Options) -> [End; 2] {
    [Route::new(2, 1, 33..4096, 0..0), Route::new(1, 2, 0..0, 33..4096)].map(|mut settings| {
        settings.link_size = link_size;
        let (mut node, is_calling) = (Node::new(options.clone()).unwrap(), settings.own_point == 2);
        let route = node.add_route(settings).unwrap();
        let switch = Switch {
            route: is_calling.then_some(route),
            lines: LineState::Busy,
            indicators: Default::default(),
        };
        End { node, route, switch, now: Instant::now() }
    })
}

fn isup_messages(notices: Vec<Notice>) -> Vec<(Call, Vec<u8>)> {
    let message = |notice| match notice {
        Notice::Isup { call, message } => (call, message.octets().to_vec()),
        other => panic!("{other:?}"),
    };
    notices.into_iter().map(message).collect()
}

/// Makes an enveloped call. Gives it, the IFAM, the EIM, and what the called end delivers.
fn offer([a, b]: &mut [End; 2], iam: &str) -> (Call, Vec<u8>, Vec<u8>, (Call, Vec<u8>)) {
    let iam = octets(iam);
    let iam = isup::Message::decode(&iam).unwrap().as_iam().unwrap();
    let call = a.turn().call(Setup::EnvelopedIsup { iam, overlap: false }).unwrap();
    let mut ifam = a.sent();
    b.take(&ifam);
    a.take(&b.sent());
    let mut eim = a.sent();
    let delivered = isup_messages(b.take(&eim)).remove(0);
    (call, ifam.remove(0), eim.remove(0), delivered)
}

fn answered_call(link_size: LinkSize) -> ([End; 2], Call) {
    let mut ends = ends(link_size, Options::default());
    let (call, _, _, (offered, _)) = offer(&mut ends, IAM);
    let [a, b] = &mut ends;
    b.turn().command(offered, Command::Isup(isup::Message::Con(Default::default()))).unwrap();
    a.take(&b.sent());
    (ends, call)
}

/// A message of `length` octets, and the frames that carry it.
fn send(
    a: &mut End,
    call: Call,
    length: usize,
    random: &mut fastrand::Rng,
) -> (Vec<u8>, Vec<Vec<u8>>) {
    // A charge information message, which may hold anything.
    let message: Vec<_> =
        iter::once(0x31).chain(iter::repeat_with(|| random.u8(..))).take(length).collect();
    a.turn().command(call, Command::Isup(Decode::decode(&message).unwrap())).unwrap();
    (message, a.sent())
}

fn delivered(b: &mut End, frames: &[Vec<u8>]) -> Vec<Vec<u8>> {
    isup_messages(b.take(frames)).into_iter().map(|it| it.1).collect()
}

/// Each size, its longest signalling information field, and its longest EIM's message (2.4.37).
const SIZES: [(LinkSize, usize, usize); 2] =
    [(LinkSize::Octets62, 61, 52), (LinkSize::Octets272, 272, 263)];
/// The longest ISUP message (6.3.6.1.1).
const LONGEST: usize = 266;

#[test]
fn a_message_of_any_length_survives_on_both_link_sizes() {
    let mut random = fastrand::Rng::with_seed(1104);
    for (size, longest_field, longest_whole) in SIZES {
        let ([mut a, mut b], call) = answered_call(size);
        for length in 1..=LONGEST {
            let (message, frames) = send(&mut a, call, length, &mut random);
            let count = if length <= longest_whole { 1 } else { length.div_ceil(52) };
            assert_eq!(frames.len(), count, "{size:?} {length}");
            assert!(frames.iter().all(|it| it.len() <= longest_field));
            for (at, (frame, part)) in frames.iter().zip(message.chunks(52)).enumerate() {
                let segmentation = if at == 0 { 0x80 } else { 0 } | (count - 1 - at) as u8;
                let expected = [&[8, 130, segmentation, part.len() as u8], part].concat();
                assert!(count == 1 || frame[5..] == expected, "{size:?} {length} {at}");
            }
            assert_eq!(delivered(&mut b, &frames), [message], "{size:?} {length}");
            assert_eq!((b.node.usage().reassemblies, b.node.usage().timers), (0, 0));
        }
    }
}

#[test]
fn a_lost_repeated_or_reordered_segment_is_discarded_and_the_call_goes_on() {
    let mut random = fastrand::Rng::with_seed(1104);
    for (size, _, longest_whole) in SIZES {
        let ([mut a, mut b], call) = answered_call(size);
        for length in longest_whole + 1..=LONGEST {
            let (message, frames) = send(&mut a, call, length, &mut random);
            let (whole, last): (Vec<_>, _) = ((0..frames.len()).collect(), frames.len() - 1);
            // Each order of segments, and whether the message survives it.
            let mut orders = Vec::new();
            for at in 0..=last {
                orders.push(([&whole[..at], &whole[at + 1..]].concat(), false));
                // A first segment starts anew (6.3.6.3.7), and a second last one is a stray (.5).
                orders.push(([&whole[..=at], &whole[at..]].concat(), at == 0 || at == last));
                let mut swapped = whole.clone();
                swapped.swap(at, (at + 1) % whole.len());
                orders.push((swapped, false));
                let mut shuffled = whole.clone();
                random.shuffle(&mut shuffled);
                orders.push((shuffled.clone(), shuffled == whole));
            }
            for (order, survives) in orders {
                let damaged: Vec<_> = order.iter().map(|&at| frames[at].clone()).collect();
                let expected = Vec::from_iter(survives.then(|| message.clone()));
                assert_eq!(delivered(&mut b, &damaged), expected, "{size:?} {length} {order:?}");
                b.wait(Duration::from_millis(1500));
                let usage = b.node.usage();
                assert_eq!((usage.calls, usage.reassemblies, usage.timers), (1, 0, 0));
                assert!(b.sent().is_empty());
                assert_eq!(delivered(&mut b, &frames), std::slice::from_ref(&message));
            }
        }
    }
}

#[test]
fn the_iam_travels_without_its_digits_and_the_cpi_follows_the_medium_prime() {
    let iam = "01 00 0000 0a 06 02 06 04 03101032 3e0103 00";
    let (_, ifam, eim, _) = offer(&mut ends(LinkSize::Octets272, Options::default()), iam);
    assert_eq!(ifam[5..], octets("0001 00 00 0000 20 24 1032"));
    assert_eq!(eim[9..], octets("01 00 0000 0a 06 02 05 03 039000 3e0103 00"));
}

#[test]
fn the_iam_is_restored_from_the_ifam() {
    let (clear, open) =
        (InitialAddress::default(), InitialAddress { cli_blocking: true, ..Default::default() });
    let iam = |connection: &str, forward: &str, parameters: &str| {
        format!("01 {connection} {forward}00 0a 00 02 06 04 03101032 {parameters} 00")
    };
    let national = |bits: &str| iam("00", "00", &format!("fe02 {bits}00"));
    // The IFAM, the IAM that is sent and the one that comes out, by item of 6.3.1.40.1 b.
    let cases = [
        ("i", clear, national("00"), national("00")),
        (
            "ii",
            InitialAddress { long_propagation_delay: true, ..clear },
            national("00"),
            iam("01", "00", "fe020000"),
        ),
        (
            "ii",
            InitialAddress { long_propagation_delay: true, ..clear },
            iam("02", "00", "fe020000"),
            iam("02", "00", "fe020000"),
        ),
        (
            "iii",
            InitialAddress { echo_control: true, ..clear },
            national("00"),
            iam("10", "00", "fe020000"),
        ),
        (
            "iv",
            InitialAddress { international: true, ..clear },
            national("00"),
            iam("00", "01", "fe020000"),
        ),
        ("v", InitialAddress { protection: true, ..open }, IAM.to_owned(), national("09")),
        ("vi", clear, national("01"), national("00")),
        ("vi", open, national("00"), national("00")),
        ("vi", open, national("01"), national("01")),
        (
            "vii",
            InitialAddress { network_translated_address: true, ..clear },
            national("00"),
            national("02"),
        ),
        ("viii", InitialAddress { priority_access: true, ..clear }, national("08"), national("0c")),
        ("ix", InitialAddress { protection: true, ..clear }, national("f0"), national("f8")),
    ];
    for (item, indicators, sent, expected) in cases {
        let mut ends = ends(LinkSize::Octets272, Options::default());
        ends[0].switch.indicators = indicators;
        assert_eq!(offer(&mut ends, &sent).3.1, octets(&expected), "{item}");
    }
}

#[test]
fn an_excluded_parameter_is_dropped_and_its_message_goes_on() {
    let ([_, mut b], _) = answered_call(LinkSize::Octets272);
    let release = octets("0180001002 0802 0d00 0c 0204 028090 270101 200155 00");
    let Notice::Isup { message, .. } = &b.take(&[release])[0] else { panic!() };
    assert_eq!(message.octets(), octets("0c 0204 028090 200155 00"));
}

#[test]
fn an_excluded_parameter_is_dropped_from_the_rarer_messages_too() {
    // FAC, FOT and APM, which have only an optional part (Q.763 table 4).
    for code in ["33", "08", "41"] {
        let ([_, mut b], _) = answered_call(LinkSize::Octets272);
        let sent = octets(&format!("0180001002 0802 0900 {code} 01 270101 200155 00"));
        let Notice::Isup { message, .. } = &b.take(&[sent])[0] else { panic!("{code}") };
        assert_eq!(message.octets(), octets(&format!("{code} 01 200155 00")));
    }
}

#[test]
fn a_ring_back_request_has_the_octets_of_clause_5_2() {
    let [mut a, mut b] = ends(LinkSize::Octets62, Options::default());
    let caller = Caller { number: number("2079460001"), withheld: false };
    a.turn().request_ring_back(caller, number("02079460002")).unwrap();
    let mut frames = Vec::new();
    for _ in 0..2 {
        let forward = a.sent();
        b.take(&forward);
        let backward = b.sent();
        a.take(&backward);
        frames.extend(forward.into_iter().chain(backward).map(|it| it[5..].to_vec()));
    }
    let need = |head: &str, text: &str| [octets(head), text.into()].concat();
    let expected = [
        octets("0001 01 03 03 03 10 0b 207049060002 a2 0297640010"),
        octets("0704 0a 00 00 00 80 00"),
        need("070b 02 00 18 00 10", "*1#*10#*50*2079460001#"),
        need("070b 02 00 15 08 14", "*65#*50*2079460002#"),
        octets("0304 30 00"),
    ];
    assert_eq!(frames, expected);
}

#[test]
fn a_calling_line_that_is_asked_for_is_withheld_if_the_ifam_says_so() {
    for withheld in [false, true] {
        let [mut a, mut b] = ends(LinkSize::Octets272, Options::default());
        let caller = Caller { number: number("1"), withheld };
        a.turn().call(Setup::Basic { caller, called: number("02") }).unwrap();
        let ifam = a.sent();
        b.take(&ifam);
        // An ACI of type 1, whose own qualifier lets the number be shown.
        let line = LineIdentity { digits: Digits::new("1"), ..Default::default() };
        let contained =
            Information::CallingLine(LineInformation { operator_involved: false, line });
        let message = Message::Aci(Aci { requested: InformationKind::None, contained });
        let (frame, mut aci) = (Frame { message, ..Frame::decode(&ifam[0]).unwrap() }, [0; 64]);
        let aci = frame.encode(&mut aci).map(|_| aci[..frame.encoded_len()].to_vec()).unwrap();
        let [Notice::Message { message, .. }] = &b.take(&[aci])[..] else { panic!() };
        let given = message.get().as_aci().unwrap().contained.as_calling_line().unwrap();
        assert_eq!(given.line.withheld, withheld);
    }
}

#[test]
fn a_call_without_a_free_circuit_meets_congestion() {
    let [mut a, _] = ends(LinkSize::Octets272, Options::default());
    let caller = Caller { number: number("1"), withheld: false };
    let setup = Setup::Basic { caller, called: number("02") };
    let made = iter::from_fn(|| a.turn().call(setup).ok()).count();
    assert_eq!((made, a.turn().call(setup)), (4063, Err(Error::Refused(Reason::Congestion))));
}

#[test]
fn what_cannot_be_sent_is_refused_and_holds_nothing() {
    let [mut a, _] = ends(LinkSize::Octets272, Options::default());
    let caller = Caller { number: number("1234567890123456"), withheld: false };
    assert!(matches!(
        a.turn().call(Setup::Basic { caller, called: number("02") }),
        Err(Error::Codec(_))
    ));
    assert!(matches!(a.turn().request_ring_back(caller, number("02")), Err(Error::Codec(_))));
    assert_eq!(a.turn().answer_ring_back(number("1")), Err(Error::WrongState));
    assert!(a.node.usage().is_empty() && a.sent().is_empty());
    for route in [
        Route::new(1, 2, 0..9, 8..20),
        Route::new(1, 2, 0..4097, 0..0),
        Route::new(1 << 14, 2, 0..1, 0..0),
    ] {
        assert!(matches!(a.node.add_route(route), Err(Error::BadSetting(_))));
    }
}
