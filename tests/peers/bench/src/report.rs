//! The files that a run writes.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

/// The root of the checkout.
pub fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(3).unwrap().to_owned()
}

#[derive(Default)]
pub struct Report {
    rows: String,
}

impl Report {
    /// Records that `codec` takes `ns` nanoseconds for `work` on `message`.
    pub fn time(&mut self, work: &str, message: &str, codec: &str, ns: f64) {
        writeln!(self.rows, "{work}\t{message}\t{codec}\t{ns:.1}").unwrap();
    }

    pub fn write(self) {
        let target = workspace().join("target");
        fs::create_dir_all(&target).unwrap();
        fs::write(target.join("bench.tsv"), format!("work\tmessage\tcodec\tns\n{}", self.rows))
            .unwrap();
        println!("\nwrote target/bench.tsv");
    }
}
