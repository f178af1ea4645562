//! The driver runs strict machines. The octets are worked out from X.690 and Q.773.

use std::collections::BTreeMap;
use std::time::Duration;

use ringback_language_tests::driven::{
    Lamp, LampHandler, LampState, News, Reader, ReaderEvent, ReaderHandler, ReaderState, Timer,
    Timers,
};
use ringback_runtime::Octets;
use ringback_runtime::driver::{Driver, saved};
use ringback_runtime::signal::SendErrorKind;

const NOW: Duration = Duration::ZERO;

#[derive(Default)]
struct Meter {
    note: Option<Vec<u8>>,
    readings: Vec<Option<bool>>,
}

impl ReaderHandler for Meter {
    fn keep(&mut self, is_lit: bool) {
        self.readings.push(Some(is_lit));
    }

    fn fail(&mut self) {
        self.readings.push(None);
    }

    fn note(&self) -> Option<Octets<'_>> {
        self.note.as_deref().map(Octets::new)
    }
}

struct Meters {
    driver: Driver<Reader, u8>,
    meters: BTreeMap<u8, Meter>,
}

impl Meters {
    /// Meter 1 has been asked, with the invoke identifier 1.
    fn asked() -> Self {
        let mut timers = Timers::default();
        timers.set(Timer::TRead, Duration::from_secs(5)).unwrap();
        let mut this = Self { driver: Driver::new(timers), meters: BTreeMap::new() };
        assert!(this.driver.handle_event(NOW, 1, ReaderEvent::Ask, &mut this.meters));
        assert_eq!(this.sent(), ["610f6c0da10b0201010201013003020109"]);
        this
    }

    fn sent(&mut self) -> Vec<String> {
        std::iter::from_fn(|| self.driver.poll_transmit())
            .map(|(_, octets)| hex::encode(octets))
            .collect()
    }

    /// Gives meter 1 a message with these components, and returns the components that it sends.
    fn take(&mut self, components: &str) -> Vec<String> {
        let length = components.len() / 2;
        let message =
            hex::decode(format!("61{:02x}6c{length:02x}{components}", length + 2)).unwrap();
        self.driver.handle(NOW, 1, &message, &mut self.meters).unwrap();
        self.sent().iter().map(|message| message[8..].to_owned()).collect()
    }
}

#[test]
fn a_result_reaches_its_action_once() {
    let mut meters = Meters::asked();
    assert_eq!(meters.take("a20b02010130060201010101ff"), [""; 0]);
    assert_eq!(
        (&meters.meters[&1].readings[..], meters.driver.poll_timeout()),
        (&[Some(true)][..], None)
    );
    assert_eq!(meters.take("a20b02010130060201010101ff"), ["a406020101820100"]);
    assert_eq!(meters.driver.instances().count(), 0);
}

#[test]
fn a_faulty_component_is_rejected_and_spoils_no_other() {
    let mut meters = Meters::asked();
    for (component, reject) in [
        ("a203020107", "a406020107820100"),
        ("a203020101", "a406020101820102"),
        ("a306020101020102", "a406020101830103"),
        ("a306020101020163", "a406020101830102"),
        ("a106020105020163", "a406020105810101"),
        ("a10b0201050201013003020109", "a406020105810101"),
        ("a109020105800101020102", "a406020105810105"),
        ("a903020105", "a4050500800100"),
    ] {
        assert_eq!(meters.take(component), [reject], "{component}");
    }
    assert_eq!(meters.take("a903020105a106020105020102"), ["a4050500800100", "a106020102020102"]);
    assert_eq!(meters.driver.state(&1), ReaderState::Reading);
}

#[test]
fn an_error_a_reject_and_the_timer_each_end_the_wait() {
    for component in ["a306020101020101", "a406020101810101"] {
        let mut meters = Meters::asked();
        assert_eq!(meters.take(component), [""; 0]);
        assert_eq!(meters.meters[&1].readings, [None]);
    }
    let Meters { mut driver, mut meters } = Meters::asked();
    assert_eq!(driver.poll_timeout(), Some(Duration::from_secs(5)));
    driver.set_observed(true);
    driver.handle_timeout(Duration::from_secs(5), &mut meters);
    assert_eq!(meters[&1].readings, [None]);
    assert_eq!(driver.poll_transition().unwrap().to_string(), "Reader: Reading on T-READ -> Idle");
}

#[test]
fn a_long_message_is_sent_and_one_beyond_the_limit_is_reported() {
    let Meters { mut driver, mut meters } = Meters::asked();
    for (key, length) in [(2, 60_000), (3, 70_000)] {
        meters.insert(key, Meter { note: Some(vec![0; length]), ..Meter::default() });
        driver.handle_event(NOW, key, ReaderEvent::Ask, &mut meters);
    }
    assert_eq!(driver.poll_transmit().map(|(key, octets)| (key, octets.len())), Some((2, 60_029)));
    assert_eq!(driver.poll_transmit(), None);
    let error = driver.poll_send_error().unwrap();
    assert!(matches!(
        (error.machine, error.signal, error.kind),
        ("Reader", "Read", SendErrorKind::Encoding(_))
    ));
}

#[test]
fn a_restored_driver_knows_its_invoke_and_its_time_left() {
    let seconds = Duration::from_secs;
    let mut file = Vec::new();
    Meters::asked().driver.save(seconds(1), &"the host's", &mut file).unwrap();

    let mut meters = Meters { driver: Driver::new(Timers::default()), meters: BTreeMap::new() };
    let mut restore = |file: &[u8]| meters.driver.restore::<String>(NOW, seconds(3), file);
    assert!(restore(&file[..file.len() - 1]).is_err());
    assert_eq!(restore(&file).unwrap(), "the host's");
    assert!(matches!(restore(&file), Err(saved::Error::InUse)));
    assert_eq!(meters.driver.poll_timeout(), Some(seconds(1)));
    assert_eq!(meters.take("a20b02010130060201010101ff"), [""; 0]);
    assert_eq!(meters.meters[&1].readings, [Some(true)]);

    assert!(Driver::<Lamp, u8>::new(()).restore::<String>(NOW, NOW, &file[..]).is_err());
}

/// The file was saved as in the test above. Every later release must open it.
#[test]
fn a_driver_opens_a_file_of_format_1() {
    let file = std::fs::File::open("tests/saved-reader-1.bin").unwrap();
    let mut meters = Meters { driver: Driver::new(Timers::default()), meters: BTreeMap::new() };
    assert_eq!(meters.driver.restore::<String>(NOW, NOW, file).unwrap(), "the host's");
    assert_eq!(meters.driver.poll_timeout(), Some(Duration::from_secs(4)));
    assert_eq!(meters.take("a20b02010130060201010101ff"), [""; 0]);
    assert_eq!(meters.meters[&1].readings, [Some(true)]);
}

#[derive(Default)]
struct Dimmer(Option<u8>);

impl LampHandler for Dimmer {
    fn is_bright(&self, level: Option<u8>) -> bool {
        level > Some(100)
    }

    fn level(&self) -> Option<u8> {
        self.0
    }
}

#[test]
fn signals_over_a_layout_go_both_ways() {
    let (mut driver, mut lamps) =
        (Driver::<Lamp, u8>::new(()), BTreeMap::from([(1, Dimmer(Some(7)))]));
    let mut answer = |key, octets: &[u8]| {
        driver.handle(NOW, key, octets, &mut lamps).unwrap();
        driver.poll_transmit().map(|(_, octets)| octets)
    };
    assert_eq!(answer(1, &[1, 2, 1, 200, 1, 1, 1]), Some(vec![2]));
    assert_eq!(answer(1, &[1, 1, 1, 3, 2, 1, 50]), Some(vec![1, 1, 1, 2, 2, 1, 7]));
    assert_eq!(answer(2, &[1]), Some(vec![1]));
    assert_eq!(answer(1, &[1, 1, 1, 3, 2, 1, 200]), None);
    assert_eq!((driver.state(&1), driver.poll_word()), (LampState::Lit, Some((1, News::Lit))));
    assert!(driver.handle(NOW, 1, &[], &mut lamps).is_err());
    assert!(driver.handle_word(NOW, 1, News::Dark, &mut lamps));
    assert!(!driver.handle_word(NOW, 1, News::Dark, &mut lamps));
}
