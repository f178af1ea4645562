//! Generated timers, machines and interworking tables, run by the executor.

use std::time::Duration;

use ringback_language_tests::tables::{
    Detail, GATEWAY, Timer, Timers, Watcher, WatcherAction as Action, WatcherEvent as Event,
    WatcherGuard as Guard, WatcherMessage, WatcherState as State, WatcherTimer, Word,
};
use ringback_runtime::machine::Step::{Do, Send, Start, Stop, Tell};
use ringback_runtime::machine::{Direction, Machine, Record, Step, Trigger};

fn run(state: State, trigger: Trigger<Watcher>, holding: &[Guard]) -> (State, Vec<Step<Watcher>>) {
    let transition = Watcher::select(state, trigger, |guard| holding.contains(&guard)).unwrap();
    (transition.target(), transition.steps().collect())
}

#[test]
fn exits_come_before_the_row_and_entries_after_it() {
    let (guard, life) = (WatcherTimer::Guard, WatcherTimer::Life);
    assert_eq!(
        run(Watcher::IDLE, Trigger::Word(Word::Ask), &[]),
        (State::Monitoring, vec![Do(Action::Enqueue), Start(life)])
    );
    let notify = Send(WatcherMessage::NotifyFree);
    assert_eq!(
        run(State::Guarding, Trigger::Expiry(guard), &[Guard::BIsFree]),
        (State::Idle, vec![Stop(guard), Stop(life), Do(Action::Dequeue), notify, Tell(Word::Quit)])
    );
}

#[test]
fn a_state_is_entered_again_but_its_group_is_not() {
    let guard = WatcherTimer::Guard;
    assert_eq!(
        run(State::Guarding, Trigger::Event(Event::BFree), &[]).1,
        [Stop(guard), Start(guard)]
    );
    assert_eq!(
        run(State::Guarding, Trigger::Event(Event::Status), &[]),
        (State::Guarding, vec![Send(WatcherMessage::Status)])
    );
}

#[test]
fn guards_choose_rows_and_timer_values() {
    let expiry = Trigger::Expiry(WatcherTimer::Guard);
    assert_eq!(run(State::Guarding, expiry, &[Guard::BIsFree, Guard::Barred]).0, State::Monitoring);
    assert_eq!(Watcher::setting(WatcherTimer::Life, |_| true).name, "Long");
    assert_eq!(Watcher::setting(WatcherTimer::Life, |_| false).name, "Short");
}

#[test]
fn transitions_and_refusals_have_names() {
    let free = Trigger::Event(Event::BFree);
    let record = Watcher::select(State::Monitoring, free, |_| false).unwrap().record();
    assert_eq!(
        record.to_string(),
        "Watcher: Monitoring on b_free -> Guarding (Sample 1, clause 5.2)"
    );
    assert_eq!(Watcher::select(State::Idle, free, |_| true), None);
    assert_eq!(Record::refusal(State::Idle, free).to_string(), "Watcher: Idle refuses b_free");
}

#[test]
fn timer_values_keep_to_their_ranges_and_relations() {
    let (mut timers, minutes) = (Timers::default(), |count: u64| Duration::from_secs(60 * count));
    assert_eq!(timers.get(Timer::Guard), Duration::from_millis(1500));
    assert_eq!(
        timers.set(Timer::Guard, Duration::from_millis(15_001)).unwrap_err().to_string(),
        "Guard is 15.001s, but must be from 1s to 15s (Sample 1, clause 4.1)"
    );
    assert_eq!(
        timers.set(Timer::Short, minutes(2)).unwrap_err().to_string(),
        "Long is 2min, but must be longer than Short, which is 2min (Sample 1, Table 2)"
    );
    assert_eq!(timers, Timers::default());
    timers.set_all([(Timer::Short, minutes(5)), (Timer::Long, minutes(6))]).unwrap();
    assert_eq!(timers.find(Watcher::setting(WatcherTimer::Life, |_| true)), Some(minutes(6)));
}

#[test]
fn a_row_says_what_a_word_becomes_and_what_it_carries() {
    let becomes =
        |direction, word| GATEWAY.select(direction, word).map(|(row, _)| (row.heard, row.details));
    assert_eq!(
        becomes(Direction::Forward, Word::Ask),
        Some((Word::Ask, Some(&[Detail::Number][..])))
    );
    assert_eq!(becomes(Direction::Forward, Word::Quit), Some((Word::Wait, None)));
    assert_eq!(becomes(Direction::Backward, Word::Quit), Some((Word::Quit, None)));
    assert_eq!(becomes(Direction::Backward, Word::Ask), None);
}
