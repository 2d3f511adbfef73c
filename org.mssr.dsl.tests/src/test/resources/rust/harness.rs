// Runs the programs of FREE and STUCK, which follow this text, and prints those that do not finish.
#![allow(warnings)]
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{mpsc, Barrier, Condvar, Mutex, Once};
use std::thread;
use std::time::{Duration, Instant};

const ROUNDS: usize = 20;
const SOON: Duration = Duration::from_micros(200);

// Shakes the schedule.
fn pause() {
    static DRAWS: AtomicU64 = AtomicU64::new(0);
    let draw = DRAWS.fetch_add(1, Ordering::Relaxed).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 54;
    if draw % 2 == 0 {
        thread::sleep(Duration::from_micros(draw));
    }
}

fn report(kind: &str, programs: &'static [fn()], patience: Duration) {
    let runs: Vec<_> = programs.iter().map(|program| thread::spawn(move || (0..ROUNDS).for_each(|_| program()))).collect();
    let start = Instant::now();
    while start.elapsed() < patience && !runs.iter().all(|run| run.is_finished()) {
        thread::sleep(Duration::from_millis(10));
    }
    for (number, run) in runs.into_iter().enumerate() {
        if run.is_finished() {
            run.join().unwrap();
        } else {
            println!("{kind} {number}");
        }
    }
}

fn main() {
    report("free", FREE, Duration::from_secs(60));
    report("stuck", STUCK, Duration::from_secs(1));
}
