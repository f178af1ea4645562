//! `ringback decode` beside `tshark -V`, on calls over MTP3.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use super::{ringback, run};
use crate::report::Report;

const MTP3: u32 = 141;

/// IAM, ACM, ANM, REL and RLC, from the type code on.
const CALL: [&str; 5] = [
    "0100a0010a00020604031002100a04031301101d038090a303047d0291814b010139034b408300",
    "061614017a010139037a408300",
    "0900",
    "0c0200028490",
    "1000",
];

fn write_capture(path: &Path, messages: u32) {
    let mut file = BufWriter::new(File::create(path).unwrap());
    let words = |words: &[u32]| words.iter().flat_map(|it| it.to_le_bytes()).collect::<Vec<_>>();
    file.write_all(&words(&[0xa1b2_c3d4, 0x0004_0002, 0, 0, 65_535, MTP3])).unwrap();
    let call = CALL.map(|it| hex::decode(it).unwrap());
    for number in 0..messages {
        let circuit = (number / 5 % 4096) as u16;
        let frame = [
            &[0x05, 0x02, 0x40, 0x00, 0x50][..],
            &circuit.to_le_bytes(),
            &call[number as usize % 5],
        ]
        .concat();
        let len = frame.len() as u32;
        file.write_all(&[words(&[number / 1000, number % 1000 * 1000, len, len]), frame].concat())
            .unwrap();
    }
    file.flush().unwrap();
}

pub fn measure(report: &mut Report) {
    let (program, scratch) = (ringback(), tempfile::tempdir().unwrap());
    let [tenth, whole] = [100_000, 1_000_000].map(|messages| {
        let path = scratch.path().join(format!("{messages}.pcap"));
        write_capture(&path, messages);
        path
    });
    let [tenth, ours] =
        [&tenth, &whole].map(|path| run(Command::new(&program).arg("decode").arg(path)));
    let theirs = run(Command::new("tshark").args(["-n", "-V", "-r"]).arg(&whole));
    report.time("decode-capture", "isup", "ringback", ours.cpu_seconds * 1e9);
    report.time("decode-capture", "isup", "tshark", theirs.cpu_seconds * 1e9);
    println!(
        "ringback: {:.2} s of CPU, {:.0} MiB ({:.0} MiB for a tenth)",
        ours.cpu_seconds, ours.peak_mib, tenth.peak_mib
    );
    println!(
        "tshark: {:.1} s of CPU ({:.1}x), {:.0} MiB",
        theirs.cpu_seconds,
        theirs.cpu_seconds / ours.cpu_seconds,
        theirs.peak_mib
    );
}
