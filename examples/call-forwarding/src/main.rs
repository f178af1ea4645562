//! Call forwarding for one subscribed line. Each argument is a Q.931 message in hex, `ok` or `bad`
//! for the switch's verdict on a number, or a count of seconds to wait, as in `+3`.

mod line;

ringback_runtime::include_generated!();

use std::collections::BTreeMap;
use std::time::Duration;

use forwarding::{Network, NetworkEvent, Timers};
use ringback_runtime::driver::Driver;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    const LINE: u32 = 1001;
    let mut lines =
        BTreeMap::from([(LINE, line::Line { is_subscribed: true, ..Default::default() })]);
    let mut driver = Driver::<Network, u32>::new(Timers::default());
    let mut now = Duration::ZERO;
    for input in std::env::args().skip(1) {
        if let Some(seconds) = input.strip_prefix('+') {
            now += Duration::from_secs(seconds.parse::<u32>()?.into());
            driver.handle_timeout(now, &mut lines);
        } else if input == "ok" || input == "bad" {
            let verdict =
                if input == "ok" { NetworkEvent::NumberOk } else { NetworkEvent::NumberBad };
            driver.handle_event(now, LINE, verdict, &mut lines);
        } else {
            driver.handle(now, LINE, &hex::decode(input)?, &mut lines)?;
        }
        while let Some((line, octets)) = driver.poll_transmit() {
            println!("to {line}: {}", hex::encode(octets));
        }
        for (number, line) in &mut lines {
            if std::mem::take(&mut line.awaits_check) {
                println!(
                    "may {number} forward to {}?",
                    line.forwarded_to.as_deref().unwrap_or("nowhere")
                );
            }
        }
    }
    println!("{LINE} is {:?}", driver.state(&LINE));
    Ok(())
}
