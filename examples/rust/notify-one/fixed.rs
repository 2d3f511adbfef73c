use std::sync::{Condvar, Mutex};
use std::thread;

fn main() {
    let (open, changed) = (Mutex::new(false), Condvar::new());
    thread::scope(|scope| {
        for _ in 1..=2 {
            scope.spawn(|| drop(changed.wait_while(open.lock().unwrap(), |open| !*open).unwrap()));
        }
        thread::sleep(std::time::Duration::from_millis(50));
        *open.lock().unwrap() = true;
        changed.notify_all();
    });
}
