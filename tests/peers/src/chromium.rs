//! Headless Chromium, driven over its DevTools pipe. It opens no port and reads only local files.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(60);

const FLAGS: [&str; 8] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--remote-debugging-pipe",
];

/// A browser with one tab.
pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    last_id: u64,
    session: Option<Value>,
    has_loaded: bool,
    _profile: TempDir,
}

impl Browser {
    /// Starts the `chromium` on the path, with the page at `path`.
    pub fn start(path: &Path) -> Self {
        let profile = TempDir::new().unwrap();
        let is_root = fs::metadata(profile.path()).unwrap().uid() == 0;
        // It reads commands from descriptor 3 and answers on 4.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh"])
            .args(FLAGS)
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .arg(address(path))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, messages) = mpsc::channel();
        let answers = BufReader::new(process.stdout.take().unwrap()).split(0).map_while(Result::ok);
        thread::spawn(move || {
            answers
                .map_while(|it| serde_json::from_slice(&it).ok())
                .try_for_each(|it| sender.send(it))
        });
        let mut browser = Self {
            process,
            messages,
            last_id: 0,
            session: None,
            has_loaded: false,
            _profile: profile,
        };
        let tab = browser.call("Target.createTarget", json!({ "url": address(path) }));
        let mut attached = browser
            .call("Target.attachToTarget", json!({ "targetId": tab["targetId"], "flatten": true }));
        browser.session = Some(attached["sessionId"].take());
        browser.call("Page.enable", json!({}));
        browser.open(path);
        browser
    }

    /// Shows the page at `path`.
    pub fn open(&mut self, path: &Path) {
        let loader = self.call("Page.navigate", json!({ "url": address(path) }));
        assert!(loader.get("errorText").is_none(), "{loader}");
        self.await_page(path);
    }

    /// Waits until the page at `path` is shown whole.
    pub fn await_page(&mut self, path: &Path) {
        let test =
            format!("location.pathname == {} && document.readyState == 'complete'", json!(path));
        loop {
            self.has_loaded = false;
            // Between two pages there is none to ask.
            let answer = self.try_call("Runtime.evaluate", json!({ "expression": test }));
            if answer["result"]["result"]["value"] == true {
                return;
            }
            while !self.has_loaded {
                self.receive();
            }
        }
    }

    /// Gives the window this size, in CSS pixels.
    pub fn resize(&mut self, width: u32, height: u32) {
        let size =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", size);
    }

    /// Presses the key for each character, and Enter for `\r`.
    pub fn type_keys(&mut self, keys: &str) {
        for text in keys.chars().map(String::from) {
            let key = if text == "\r" { "Enter" } else { &text };
            self.call(
                "Input.dispatchKeyEvent",
                json!({ "type": "keyDown", "key": key, "text": text }),
            );
        }
    }

    /// The value of a JavaScript expression in the page.
    pub fn evaluate(&mut self, expression: &str) -> Value {
        let mut answer = self
            .call("Runtime.evaluate", json!({ "expression": expression, "returnByValue": true }));
        assert!(answer.get("exceptionDetails").is_none(), "{answer}");
        answer["result"]["value"].take()
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        let mut answer = self.try_call(method, parameters);
        assert!(answer.get("error").is_none(), "{method}: {answer}");
        answer["result"].take()
    }

    fn try_call(&mut self, method: &str, parameters: Value) -> Value {
        self.last_id += 1;
        let mut command = json!({ "id": self.last_id, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        write!(self.process.stdin.as_ref().unwrap(), "{command}\0")
            .expect("chromium is not running");
        loop {
            let message = self.receive();
            if message["id"] == self.last_id {
                return message;
            }
        }
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).expect("chromium is missing or silent");
        self.has_loaded |= message["method"] == "Page.loadEventFired";
        message
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // It quits when its pipe closes, and the pipe of answers ends when it has.
        drop(self.process.stdin.take());
        while self.messages.recv_timeout(PATIENCE).is_ok() {}
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn address(path: &Path) -> String {
    format!("file://{}", path.display())
}
