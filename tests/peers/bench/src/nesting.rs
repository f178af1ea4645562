//! Whether indefinite lengths inside each other make decoding cost more than their size.

use std::hint::black_box;

use ringback_runtime::Decode;

use crate::report::Report;
use crate::timing::{interleaved, job};

mod generated {
    include!(concat!(env!("OUT_DIR"), "/nesting/mod.rs"));
}
use generated::nesting::{Extensible, Segmented, Tree};

const SEQUENCE: u8 = 0x30;
const SEGMENTS: u8 = 0x24;

/// How deep, and how many strings of one octet lie at the bottom.
const SHAPES: [(usize, usize); 3] = [(2, 1_000), (60, 1_000), (60, 10_000)];

fn nested(tag: u8, (depth, strings): (usize, usize)) -> &'static [u8] {
    let parts = [[tag, 0x80].repeat(depth), [4, 1, 7].repeat(strings), [0, 0].repeat(depth)];
    parts.concat().leak()
}

pub fn measure(report: &mut Report) {
    row::<Tree>(report, "recursive", SEQUENCE);
    row::<Extensible>(report, "skipped", SEQUENCE);
    row::<Segmented>(report, "segmented", SEGMENTS);
}

fn row<T: Decode<'static>>(report: &mut Report, name: &str, tag: u8) {
    let inputs = SHAPES.map(|shape| nested(tag, shape));
    let mut jobs = inputs.map(|it| job(move || _ = black_box(T::decode(black_box(it)).unwrap())));
    print!("{name:10}");
    for ((ns, input), (depth, _)) in
        interleaved(&mut jobs.each_mut()).into_iter().zip(inputs).zip(SHAPES)
    {
        report.time("nesting", &format!("{name}-{depth}-{}", input.len()), "ringback", ns);
        print!("  {} octets {depth} deep: {:.1} ns an octet", input.len(), ns / input.len() as f64);
    }
    println!();
}
