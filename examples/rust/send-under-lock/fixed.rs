use std::sync::{mpsc, Mutex};
use std::thread;

fn main() {
    let total = Mutex::new(0);
    let (tx, rx) = mpsc::sync_channel(0);
    thread::scope(|scope| {
        scope.spawn(|| {
            let seen = *total.lock().unwrap();
            tx.send(seen).unwrap();
        });
        *total.lock().unwrap() += 1;
        println!("{}", rx.recv().unwrap());
    });
}
