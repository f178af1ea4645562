//! Timing several jobs in turn, so that whatever else the machine does slows them alike.

use std::time::{Duration, Instant};

const ROUNDS: usize = 301;
const ROUND: Duration = Duration::from_millis(1);

/// Long jobs get only as many rounds as fit in this time, but no fewer than these.
const PATIENCE: Duration = Duration::from_secs(3);
const MIN_ROUNDS: usize = 21;

/// Does its work the given number of times.
pub type Job = Box<dyn FnMut(u32)>;

/// Each turn is a call of its own, as it is for a host that handles one message at a time.
pub fn job(mut once: impl FnMut() + 'static) -> Job {
    #[inline(never)]
    fn turn(once: &mut impl FnMut()) {
        once();
    }
    Box::new(move |count| (0..count).for_each(|_| turn(&mut once)))
}

/// The median nanoseconds of each job.
pub fn interleaved(jobs: &mut [&mut Job]) -> Vec<f64> {
    let time = |job: &mut Job, count| {
        let start = Instant::now();
        job(count);
        start.elapsed()
    };
    let fill_a_round =
        |job: &mut &mut Job| (0..).map(|power| 1 << power).find(|&count| time(job, count) >= ROUND);
    let counts: Vec<u32> = jobs.iter_mut().filter_map(fill_a_round).collect();
    let mut samples = vec![Vec::new(); jobs.len()];
    let start = Instant::now();
    for _ in (0..ROUNDS).take_while(|round| *round < MIN_ROUNDS || start.elapsed() < PATIENCE) {
        for ((job, &count), samples) in jobs.iter_mut().zip(&counts).zip(&mut samples) {
            samples.push(time(job, count).as_nanos() as f64 / f64::from(count));
        }
    }
    samples.into_iter().map(median).collect()
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}
