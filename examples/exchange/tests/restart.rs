//! The README's session, with both processes on loopback.

use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader, Lines};
use tokio::process::{Child, ChildStdout, Command};

struct Process {
    child: Child,
    output: Lines<BufReader<ChildStdout>>,
}

impl Process {
    fn start(role: &str, address: &str, folder: &Path) -> Self {
        let mut child = Command::new(env!("CARGO_BIN_EXE_exchange"))
            .args([role, address])
            .arg(folder.join(role))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .kill_on_drop(true)
            .spawn()
            .unwrap();
        let output = BufReader::new(child.stdout.take().unwrap()).lines();
        Self { child, output }
    }

    async fn enter(&mut self, command: &str) {
        let input = self.child.stdin.as_mut().unwrap();
        input.write_all(format!("{command}\n").as_bytes()).await.unwrap();
    }

    /// Waits for a line with this beginning, and gives the rest of it.
    async fn expect(&mut self, start: &str) -> String {
        loop {
            let next = tokio::time::timeout(Duration::from_secs(60), self.output.next_line()).await;
            let Ok(Ok(Some(line))) = next else { panic!("`{start}` was not printed: {next:?}") };
            println!("{line}");
            if let Some(rest) = line.strip_prefix(start) {
                return rest.to_owned();
            }
        }
    }

    async fn requests(&mut self) -> String {
        self.enter("list").await;
        self.expect("requests: ").await
    }
}

#[tokio::test]
async fn a_request_outlasts_the_destination() {
    let folder = tempfile::tempdir().unwrap();
    let mut origin = Process::start("origin", "127.0.0.1:0", folder.path());
    let address = origin.expect("listening on ").await;
    let mut destination = Process::start("destination", &address, folder.path());
    destination.enter("off-hook").await;
    destination.expect("busy").await;
    origin.enter("call").await;
    origin.expect("telephone: Activated").await;

    destination.child.kill().await.unwrap();
    let mut destination = Process::start("destination", &address, folder.path());
    assert_eq!(destination.requests().await, "1");

    destination.enter("hang-up").await;
    origin.expect("telephone: Recalled").await;
    origin.expect("connected").await;
    origin.expect("exchange: Ended").await;
    assert_eq!([origin.requests().await, destination.requests().await], ["0", "0"]);
}
