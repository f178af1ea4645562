//! Books a wake-up call.

use ringback_runtime::{Decode, Encode, Error};
use wake_up::{Component, Invoke, Operation, OperationResult, ReturnResult};

ringback_runtime::include_generated!();

fn main() -> Result<(), Error> {
    let received = b"\xa1\x10\x02\x01\x01\x02\x01\x47\x30\x08\x02\x01\x07\x12\x03214";
    let Component::Invoke(Invoke { invoke_id, operation: Operation::BookAlarm(alarm), .. }) =
        Component::decode(received)?
    else {
        return Ok(());
    };
    println!("wake room {} at {}", alarm.room, alarm.hour.0);

    let answer = ReturnResult { invoke_id, result: Some(OperationResult::BookAlarm(9)) };
    let mut buffer = [0; 32];
    let len = Component::ReturnResult(answer).encode(&mut buffer)?;
    println!("{:02x?}", &buffer[..len]);
    Ok(())
}
